"""The damped equations of one travelling wave: (K + 2ωΩH + iωC − ω²) x = f, in the pencil's coordinates."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from bladestudio.analysis.modes.results import RIGID, DiameterModel, SweepResult
from bladestudio.analysis.modes.shapes import harmonic_of, pencil_at, spectrum
from bladestudio.analysis.response.damping import mode_damping
from bladestudio.analysis.response.results import OrderLoad
from bladestudio.fem.solvers.prestress import speed_sq_of
from bladestudio.fem.solvers.reduced import Pencil, guard_count
from bladestudio.model.damping import Damping

_BATCH_ENTRIES = 2**20


def wave_model(sweep: SweepResult, nodal_diameter: int | None) -> tuple[Pencil, DiameterModel]:
    """Of a signed nodal diameter. Without Coriolis forces a forward wave mirrors the backward one."""
    mirrored = nodal_diameter is not None and nodal_diameter < 0 and not sweep.coriolis
    solved = -(nodal_diameter or 0) if mirrored else nodal_diameter
    pencil, harmonic = pencil_at(sweep, solved, sweep.sample_rpm[0])[0], harmonic_of(sweep, solved)
    if not mirrored:
        return pencil, harmonic
    parts = {"blade_share": harmonic.blade_share.conj(), "participation": harmonic.participation.conj()}
    return pencil.mirrored(), harmonic.model_copy(update=parts)


def shapes_of(sweep: SweepResult, weights: np.ndarray, loads: Sequence[OrderLoad]) -> np.ndarray:
    """(r + loads, blocks, 3): the columns of `weights` (m, r) on the sweep's basis, then the remainders."""
    parts = np.ascontiguousarray(weights, complex).view(float).astype(sweep.basis.dtype)
    held = (sweep.basis @ parts).astype(float).view(complex).T.reshape(-1, len(sweep.basis) // 3, 3)
    return np.concatenate([held, *(load.remainder[None] for load in loads)])


def motion_of(
    sweep: SweepResult, weights: np.ndarray, loads: Sequence[OrderLoad], coordinates: np.ndarray
) -> np.ndarray:
    """The sum (blocks, 3) of those shapes, each times its coordinate."""
    count = weights.shape[1]
    shapes = shapes_of(sweep, weights @ coordinates[:count, None], loads)
    return np.tensordot(np.append(1, coordinates[count:]), shapes, 1)


def worst_phases(responses: np.ndarray, phased: Sequence[bool]) -> np.ndarray:
    """Unit factors (p, loads) for responses (p, q, loads) that bring loads of unknown phase into step.

    Each is turned to add most to the sum so far. Where one mode prevails, their amplitudes simply add.
    """
    factors = np.ones((len(responses), len(phased)), complex)
    total = responses[:, :, np.array(phased, bool)].sum(axis=2)
    for index in np.flatnonzero(np.logical_not(phased)):
        overlap = (responses[:, :, index].conj() * total).sum(axis=1)
        factors[:, index] = np.where(overlap, np.exp(1j * np.angle(overlap)), 1)
        total = total + factors[:, index, None] * responses[:, :, index]
    return factors


@dataclass(frozen=True)
class ModalState:
    """The solved modes at one speed, a few above them, and the viscous damping matrix that they give.

    `ratios` is None where no damping is stated. `vectors` (q, modes) have unit mass.
    """

    speed_rpm: float
    frequencies_hz: np.ndarray
    vectors: np.ndarray
    labels: tuple[str, ...]
    ratios: tuple[float | None, ...]
    viscous: np.ndarray


@dataclass(frozen=True)
class ResponseEquations:
    """`forces` (q, loads) are those of `loads`; `ratio_of` gives a family's damping."""

    sweep: SweepResult
    pencil: Pencil
    harmonic: DiameterModel
    loads: tuple[OrderLoad, ...]
    forces: np.ndarray
    ratio_of: Callable[[str], float | None]

    @classmethod
    def of(
        cls, sweep: SweepResult, nodal_diameter: int | None, loads: tuple[OrderLoad, ...], damping: Damping
    ) -> "ResponseEquations":
        @cache
        def ratio_of(label: str) -> float | None:
            return mode_damping(damping, label, nodal_diameter, sweep.solid.mesh.sectors)

        forces = np.column_stack([load.generalized for load in loads])
        return cls(sweep, *wave_model(sweep, nodal_diameter), loads, forces, ratio_of)

    def at(self, speed_rpm: float) -> ModalState:
        sweep, pencil = self.sweep, self.pencil
        speed_sq = pencil_at(sweep, sweep.nodal_diameters[0], speed_rpm)[1]
        count = guard_count(sweep.frequencies_hz.shape[2])
        modes = spectrum(pencil, self.harmonic, speed_sq, sweep.blade_mode_labels, count)
        ratios = tuple(map(self.ratio_of, modes.labels))
        elastic = np.array([label != RIGID for label in modes.labels])
        vectors, omegas = modes.vectors[:, elastic], 2 * np.pi * modes.frequencies_hz[elastic]
        duals = vectors.conj().T
        if pencil.gyroscopic is not None:
            # Whirling modes are not orthogonal, and Coriolis forces change the inertia that damping meets.
            omegas = (
                omegas - np.sqrt(speed_sq) * (vectors.conj() * (pencil.gyroscopic @ vectors)).sum(axis=0).real
            )
            duals = np.linalg.pinv(vectors)
        dashpots = 2 * np.abs(omegas) * np.array([max(ratio or 0, 0) for ratio in ratios])[elastic]
        viscous = duals.conj().T * dashpots @ duals
        return ModalState(speed_rpm, modes.frequencies_hz, modes.vectors, modes.labels, ratios, viscous)

    def stiffness(self, speeds_rpm: np.ndarray) -> np.ndarray:
        """(p, q, q), without the solver's shift."""
        pencil = self.pencil
        weights = np.array([pencil.grid.weights(speed_sq_of(speed)) for speed in speeds_rpm])
        matrices = np.tensordot(weights, pencil.stiffness, 1)
        if pencil.grid.logarithmic:
            values, vectors = np.linalg.eigh(matrices)
            matrices = vectors * np.exp(values)[:, None, :] @ vectors.conj().swapaxes(1, 2)
        return np.asarray(matrices - pencil.shift * np.eye(matrices.shape[1]))

    def responses(
        self, speeds_rpm: np.ndarray, frequencies_hz: np.ndarray, stiffness: np.ndarray, viscous: np.ndarray
    ) -> np.ndarray:
        """(p, q, loads), at a level of 1. The matrices are (p, q, q), or one for all points."""
        omegas = 2 * np.pi * frequencies_hz[:, None, None]
        matrices = stiffness + 1j * omegas * viscous - omegas**2 * np.eye(len(self.forces))
        if self.pencil.gyroscopic is not None:
            matrices += omegas * (speeds_rpm * np.pi / 15)[:, None, None] * self.pencil.gyroscopic
        return np.linalg.solve(matrices, self.forces[None])

    def summed(self, speeds_rpm: np.ndarray, responses: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The response (p, q) to all loads together, and the complex level (p, loads) of each."""
        levels = np.array([[load.law.factor(speed) for load in self.loads] for speed in speeds_rpm.tolist()])
        levels = levels * worst_phases(responses * levels[:, None, :], [load.phased for load in self.loads])
        return (responses * levels[:, None, :]).sum(axis=2), levels

    def solve(self, state: ModalState, frequencies_hz: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """`summed` at one speed and any frequencies."""
        speeds = np.full(len(frequencies_hz), state.speed_rpm)
        stiffness = self.stiffness(speeds[:1])
        batches = np.array_split(frequencies_hz, 1 + len(speeds) * stiffness.size // _BATCH_ENTRIES)
        found = [self.responses(speeds[: len(each)], each, stiffness, state.viscous) for each in batches]
        return self.summed(speeds, np.concatenate(found))

    def motion(self, coordinates: np.ndarray) -> np.ndarray:
        """(blocks, 3), of one point's response and levels, joined as (q + loads,)."""
        return motion_of(self.sweep, self.pencil.coefficients, self.loads, coordinates)
