"""How the frequencies, the mass and the static stress follow each dimension, with no new eigensolution.

A mode's Rayleigh quotient is stationary, so to first order the old shape serves on the moved mesh. The
prestress is not: its change takes one solve with the factorization at hand.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from bladestudio.analysis.design.dimensions import reference_speed, shape_dimensions
from bladestudio.analysis.design.equilibrium import Equilibrium, Spinning
from bladestudio.analysis.design.meshes import Mesher, Motion
from bladestudio.analysis.design.results import SensitivityResult
from bladestudio.analysis.modes.results import SweepResult
from bladestudio.analysis.modes.shapes import modes_at
from bladestudio.analysis.structure.results import Solid
from bladestudio.analysis.structure.solid import quadrature_of
from bladestudio.core.progress import Progress, Ticker, part
from bladestudio.model.project import Project

_STEP = 0.005  # of a unit of the dimension
_TWIN_GAP = 1e-3


def _either_side(state: Equilibrium, motion: Motion) -> Iterator[tuple[Spinning, np.ndarray]]:
    """The solid a step ahead and a step back, each with its own static displacement."""
    ahead, back = (state.on(motion.times(step).applied(state.solid)) for step in (_STEP, -_STEP))
    shift = np.zeros(state.displacement.shape)
    if state.loaded:
        shift = state.response(ahead.unbalance(state.displacement) - back.unbalance(state.displacement)) / 2
    yield ahead, state.displacement + shift
    yield back, state.displacement - shift


def frequency_rates(
    sweep: SweepResult,
    state: Equilibrium,
    motions: Sequence[Motion],
    diameters: Sequence[int | None],
    progress: Progress,
) -> np.ndarray:
    """Hz per unit of each motion: (motions, diameters, modes), at the speed of `state`."""
    omega, shapes = map(np.concatenate, zip(*(state.modes(sweep, each) for each in diameters), strict=True))
    speed, rates = state.speed_rpm * np.pi / 30 * sweep.coriolis, np.zeros((len(motions), len(omega)))
    for index, motion in enumerate(motions):
        progress(index / len(motions), f"Sensitivities at {state.speed_rpm:.0f} rpm")
        ahead, back = (solid.forms(static, shapes) for solid, static in _either_side(state, motion))
        change = (ahead.mismatch(omega, speed) - back.mismatch(omega, speed)).sum(axis=0)
        inertia = ahead.inertia(omega, speed) + back.inertia(omega, speed)
        np.divide(change, 2 * np.pi * _STEP * inertia, out=rates[index], where=omega > 0)
    return rates.reshape(len(motions), len(diameters), sweep.frequencies_hz.shape[2])


def stress_rates(state: Equilibrium, motion: Motion) -> np.ndarray:
    """Of the von Mises stress at each node, in Pa per unit."""
    ahead, back = (solid.von_mises(static) for solid, static in _either_side(state, motion))
    return np.asarray((ahead - back) / (2 * _STEP))


def element_masses(solid: Solid) -> np.ndarray:
    rule = quadrature_of(solid.mesh)
    return np.bincount(rule.owners, rule.volumes) * solid.density


def mass_rate(solid: Solid, motion: Motion) -> float:
    """As a share of the mass, per unit."""
    ahead, back = (element_masses(motion.times(step).applied(solid)).sum() for step in (_STEP, -_STEP))
    return float((ahead - back) / (_STEP * (ahead + back)))


def has_twin(frequencies_hz: np.ndarray) -> np.ndarray:
    """Which of these rising frequencies (..., modes) lie so near a neighbour that any change mixes them."""
    close = np.diff(frequencies_hz) < _TWIN_GAP * frequencies_hz[..., 1:]
    edge = np.zeros((*close.shape[:-1], 1), bool)
    return np.concatenate([edge, close], axis=-1) | np.concatenate([close, edge], axis=-1)


def run(project: Project, sweep: SweepResult, progress: Progress) -> SensitivityResult:
    speed, mesher, motions, warnings = reference_speed(project), Mesher(project), {}, []
    frequencies, _, labels = modes_at(sweep, speed)
    for done, name in enumerate(names := shape_dimensions(project)):
        progress(0.2 * done / len(names), f"Meshing a change of the {name}")
        if motion := mesher.rates(name, sweep.solid.mesh, {}):
            motions[name] = motion
        else:
            warnings.append(
                f"The {name} has no sensitivity: the least change of it needs another layout of the mesh, or "
                "cannot be built. Try it in a design sweep."
            )
    if has_twin(frequencies).any():
        warnings.append(
            "Two modes of one nodal diameter lie within 0.1 % of each other. A change mixes them, so their "
            "sensitivities hold for a very small change only."
        )
    progress(0.2, f"Equilibrium at {speed:.0f} rpm")
    state = Equilibrium(sweep.solid, speed, sweep.prestress == "large", Ticker(part(progress, 0.2, 0.5)))
    rates = frequency_rates(sweep, state, [*motions.values()], sweep.nodal_diameters, part(progress, 0.5, 1))
    return SensitivityResult(
        speed_rpm=speed,
        dimensions=tuple(motions),
        nodal_diameters=sweep.nodal_diameters,
        frequencies_hz=frequencies,
        labels=tuple(labels),
        hz_per_unit=rates,
        mass_percent=np.array([100 * mass_rate(sweep.solid, motion) for motion in motions.values()]),
        warnings=tuple(warnings),
    )
