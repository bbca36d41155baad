"""Physical differences turned into a deviation of each mode of the clamped blade (Do Manh Tung, 2.6.2)."""

from collections.abc import Callable

import numpy as np

from bladestudio.analysis.mistuning.basis import BLADE_MODES
from bladestudio.analysis.mistuning.model import Deviations
from bladestudio.analysis.mistuning.reshape import reshaped, weighted_sector
from bladestudio.analysis.mistuning.watch import tip_of
from bladestudio.analysis.structure.results import Solid
from bladestudio.analysis.structure.solid import clamped_blade, quadrature_of
from bladestudio.core.errors import InputError
from bladestudio.core.progress import Ticker
from bladestudio.fem.solvers.sweep import solve_sweep
from bladestudio.model.blades import Blades

_SPARE_MODES = 3
_SAMPLES = 3


def blade_mass(solid: Solid) -> float:
    rule = quadrature_of(solid.mesh)
    return float(rule.volumes @ (solid.density * solid.mesh.region("blade"))[rule.owners])


def clamped_modes(
    solid: Solid, tip: int, tip_mass: float, tick: Ticker
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """At rest: eigenvalues (k,), shapes (unknowns, k) of unit mass, and the mass times those."""
    sector = weighted_sector(clamped_blade(solid), np.array([tip]), np.array([tip_mass]), tick)
    count = min(BLADE_MODES + _SPARE_MODES, sector.size // 4)
    sweep = solve_sweep(sector, [0.0], count, large=False)
    values, vectors = sweep.pencils[0].modes(0.0)
    shapes = sweep.solver.basis() @ (sweep.pencils[0].coefficients @ vectors[:, :count])
    return values[:count], sector.to_nodes @ shapes, sector.to_nodes @ (sector.mass @ shapes)


def _ratios(solved: Callable[[float], np.ndarray], values: np.ndarray) -> np.ndarray:
    """(N, m): exact for a few kinds of blade, and otherwise interpolated between a few."""
    points = np.unique(values[values != 0])
    if len(points) > _SAMPLES:
        low, high = values.min(initial=0), values.max(initial=0)
        points = np.array([low, high, (high if high > -low else low) / 2])
        points = points[np.abs(points) > 1e-3 * (high - low)]
    scale = np.abs(points).max()
    powers = np.arange(1, len(points) + 1)
    terms = np.linalg.solve((points[:, None] / scale) ** powers, np.log([solved(point) for point in points]))
    return np.asarray(np.exp((values[:, None] / scale) ** powers @ terms))


def shape_ratios(solid: Solid, blades: Blades, tick: Ticker) -> dict[str, np.ndarray]:
    """For thickness, length and tip mass, where they vary: each blade's squared frequencies (N, m) over the
    nominal ones. Modes are matched by their shapes.
    """
    from scipy.optimize import linear_sum_assignment  # Slow to import.

    tip = tip_of(solid.mesh)[0]
    nominal: list[np.ndarray] = []
    if blades.tip_mass.min() < -0.02 * (own := blade_mass(solid)) or blades.tip_mass.max() > own:
        raise InputError(
            f"The blade weighs {1e3 * own:.4g} g, so a tip mass must lie between {-20 * own:.3g} and "
            f"{1e3 * own:.4g} g. Check the unit."
        )

    def solved(thickness: float = 0.0, length: float = 0.0, tip_mass: float = 0.0) -> np.ndarray:
        if not nominal:
            nominal.extend(each[..., :BLADE_MODES] for each in clamped_modes(solid, tip, 0.0, tick))
        changed = solid.replace(mesh=reshaped(solid.mesh, thickness, length))
        values, shapes, _ = clamped_modes(changed, tip, tip_mass, tick)
        same = linear_sum_assignment(np.abs(nominal[2].conj().T @ shapes) ** 2, maximize=True)[1]
        return np.asarray(values[same] / nominal[0])

    return {
        name: _ratios(lambda value, name=name: solved(**{name: value}), values)  # type: ignore[misc]
        for name in ("thickness", "length", "tip_mass")
        if (values := getattr(blades, name)).any()
    }


def deviations_of(blades: Blades, ratios: dict[str, np.ndarray], leading: int) -> Deviations:
    """What the reduced model takes, given the `shape_ratios`. Each clamped mode gets its frequency.

    A change of length or tip mass acts through inertia, so it becomes the change of the blade's whole mass
    that gives the same frequency in its mode `leading`, counted from 0. Stiffness does the rest.
    """
    stiffness, mass, modal = 1 + blades.modulus, 1 + blades.density, 1 + blades.modal
    if ratios:
        every = np.prod(list(ratios.values()), axis=0)
        leading = min(leading, every.shape[1] - 1)
        inertia = 1 + blades.thickness
        for name in ratios.keys() - {"thickness"}:
            inertia = inertia / ratios[name][:, leading]
        modal = np.pad(modal, ((0, 0), (0, BLADE_MODES)), constant_values=1)[:, : every.shape[1]]
        modal = modal * every / every[:, leading, None]
        stiffness, mass = stiffness * inertia * every[:, leading], mass * inertia
    return Deviations(
        stiffness - 1,
        stiffness[:, None] * modal - 1 if modal.size else None,
        mass - 1 if (mass != 1).any() else None,
        blades.damping if blades.damping.any() else None,
        (1 + blades.modulus) * (1 + blades.thickness) / (1 + blades.length) ** 2 - 1,
    )


def mode_deviations(deviations: Deviations, count: int) -> np.ndarray:
    """(N, count): of the squared frequency of each clamped blade's modes at rest; equation (2.107)."""
    stiffness = np.tile(deviations.stiffness[:, None], count)
    if deviations.modal is not None:
        stiffness[:, : deviations.modal.shape[1]] = deviations.modal[:, :count]
    return np.asarray((1 + stiffness) / (1 if deviations.mass is None else 1 + deviations.mass[:, None]) - 1)
