"""Critical speeds of forward synchronous whirl, for a stepped shaft with disks on two flexible bearings.

Two bearings make the shaft statically determinate, so the unit-load method gives its flexibility exactly,
however short a segment or stiff a bearing is.
"""

import numpy as np

from bladestudio.analysis.balancing.layout import extent, gauss_points, masses_of, shaft_ends, tubes_at
from bladestudio.analysis.balancing.results import CriticalResult
from bladestudio.core.errors import SolveError
from bladestudio.model.rotor import Rotor

STATIONS = 301
_POISSON = 0.3
_SHEAR_MATTERS = 0.05


def _reactions(rotor: Rotor, stations: np.ndarray) -> np.ndarray:
    """(2 bearings, loads): for a unit force at each station, then a unit couple at each."""
    left, right = rotor.supports
    share = np.r_[stations - left, np.ones_like(stations)] / (right - left)
    return np.array([share - np.repeat([1, 0], len(stations)), -share])


def _energy_roots(rotor: Rotor, stations: np.ndarray, shear: bool) -> np.ndarray:
    """G (rows, loads), such that GᵀG is the flexibility. The stations include every step and bearing."""
    points, lengths = gauss_points(stations)
    outer, inner, young, _ = tubes_at(rotor, points)
    reactions, arms = _reactions(rotor, stations), points[:, None] - stations
    levers = points[:, None] - np.array(rotor.supports)
    moments = np.c_[np.maximum(arms, 0), -1.0 * (arms > 0)] + np.maximum(levers, 0) @ reactions
    bearings = sorted(rotor.bearings, key=lambda bearing: bearing.position)
    rows = [
        np.sqrt(lengths / (young * np.pi / 64 * (outer**4 - inner**4)))[:, None] * moments,
        np.sqrt([[1 / (bearing.stiffness or np.inf)] for bearing in bearings]) * reactions,
    ]
    if shear:
        bore = (inner / outer) ** 2
        hollow = bore / (1 + bore) ** 2
        cowper = 6 * (1 + _POISSON) / (7 + 6 * _POISSON + (20 + 12 * _POISSON) * hollow)
        rigidity = cowper * young / (2 + 2 * _POISSON) * np.pi / 4 * (outer**2 - inner**2)
        forces = np.c_[arms > 0, 0 * arms] + (levers > 0) @ reactions
        rows.append(np.sqrt(lengths / rigidity)[:, None] * forces)
    return np.vstack(rows)


def _whirl(rotor: Rotor, count: int, shear: bool) -> CriticalResult:
    masses = masses_of(rotor)
    even = np.linspace(*extent(rotor), STATIONS)
    stations = np.unique(np.r_[even, masses.positions, rotor.supports, shaft_ends(rotor)])
    where = np.searchsorted(stations, masses.positions)
    tilting = masses.tilting + masses.section if shear else masses.tilting
    inertia = np.concatenate([np.bincount(where, each, len(stations)) for each in (masses.mass, tilting)])
    roots, heavy = _energy_roots(rotor, stations, shear), inertia != 0
    # Gyroscopic moments make the inertia indefinite; a negative eigenvalue is a whirl that no speed reaches.
    basis, factor = np.linalg.qr(roots[:, heavy])
    values, vectors = np.linalg.eigh((factor * inertia[heavy]) @ factor.T)
    kept = np.flatnonzero(values > max(1e-10 * np.abs(values).max(), 1e-18))[::-1][:count]
    if not len(kept):
        raise SolveError(
            "The rotor has no critical speed: none of its mass can whirl. Give the shaft a density, or the "
            "bearings a stiffness."
        )
    loads = inertia[heavy, None] * (factor.T @ vectors[:, kept]) / values[kept]
    motions = (basis @ vectors[:, kept]).T @ roots
    shapes, slopes = np.hsplit(motions, 2)
    peaks = shapes[np.arange(len(kept)), np.abs(shapes).argmax(axis=1)]
    return CriticalResult(
        speeds_rpm=30 / np.pi / np.sqrt(values[kept]),
        modal_masses=values[kept] / peaks**2,
        positions=stations,
        shapes=shapes / peaks[:, None],
        slopes=slopes / peaks[:, None],
        bearing_forces=np.abs(_reactions(rotor, stations)[:, heavy] @ loads / peaks).max(axis=0),
    )


def shaft_modes(rotor: Rotor, count: int, shear: bool) -> CriticalResult:
    """The lowest `count` critical speeds, or as many as there are."""
    found, warnings = _whirl(rotor, count, shear), []
    if len(found.speeds_rpm) < count:
        warnings.append(f"The rotor's masses give only {len(found.speeds_rpm)} of {count} critical speeds.")
    if not shear:
        pairs = zip(found.speeds_rpm, _whirl(rotor, count, True).speeds_rpm, strict=False)
        changes = np.array([thick / slender - 1 for slender, thick in pairs])
        if abs(changes[worst := np.abs(changes).argmax()]) > _SHEAR_MATTERS:
            warnings.append(
                f"The shaft is too thick for slender-beam theory: shear would change critical speed "
                f"{worst + 1} by {changes[worst]:+.0%}. Switch Shear on."
            )
    return found.replace(warnings=warnings)
