"""The small model that gives a nodal diameter's modes at any speed, and what a solver must supply."""

from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from bladestudio.fem.dofs import Sector
from bladestudio.fem.linalg.lapack import NotPositive
from bladestudio.fem.solvers.gyroscopic import whirling
from bladestudio.fem.solvers.interpolation import SpeedGrid
from bladestudio.fem.solvers.prestress import State, Unstable, free_shift

_DROPPED_ENERGY = 1e-8
_KEPT_BYTES = 2**29


class NotConverged(Exception):
    """A solver could not prove its answer. The message says what failed."""


@dataclass(frozen=True)
class Problem:
    """What is to be solved. `shift` × mass is added to every stiffness, and taken off the eigenvalues."""

    sector: Sector
    count: int
    large: bool
    coriolis: bool = False
    shift: float = 0.0


@dataclass(frozen=True)
class Pencil:
    """Shifted stiffness (samples, q, q) on the `grid`, in coordinates in which the mass is the identity.

    `coefficients` (m, q) express those coordinates in the solver's real basis. `gyroscopic` (q, q) is
    H of `gyroscopic`, or None without Coriolis forces. The lowest `rigid` modes are those of a rigid
    body; their eigenvalues count as zero below `noise`.
    """

    grid: SpeedGrid
    stiffness: np.ndarray
    coefficients: np.ndarray
    gyroscopic: np.ndarray | None = None
    shift: float = 0.0
    rigid: int = 0
    noise: float = 0.0

    def shifted_values(self, speed_sq: float, coarser: bool = False) -> np.ndarray:
        return self.grid.eigenvalues(self.stiffness, speed_sq, coarser)

    def _unshifted(self, shifted: np.ndarray) -> np.ndarray:
        values = shifted - self.shift
        values[: self.rigid] *= np.abs(values[: self.rigid]) > self.noise
        return values

    def values(self, speed_sq: float) -> np.ndarray:
        """Squares of the angular frequencies, rising."""
        if self.gyroscopic is not None:
            return self.modes(speed_sq)[0]
        return self._stable(self._unshifted(self.shifted_values(speed_sq)), speed_sq)

    def modes(self, speed_sq: float) -> tuple[np.ndarray, np.ndarray]:
        """The same with their vectors (q, q), of unit modal mass."""
        shifted, vectors = self.grid.modes(self.stiffness, speed_sq)
        values = self._unshifted(shifted)
        if self.gyroscopic is None or not speed_sq:
            return self._stable(values, speed_sq), vectors
        try:
            omegas, mixes = whirling(values, vectors.conj().T @ self.gyroscopic @ vectors, np.sqrt(speed_sq))
        except NotPositive:
            raise Unstable(speed_sq) from None
        order = len(values) + np.argsort(np.abs(omegas[len(values) :]))
        return omegas[order] ** 2, vectors @ mixes[:, order]

    def _stable(self, values: np.ndarray, speed_sq: float) -> np.ndarray:
        """Without Coriolis forces, a spinning free body's sideways drift is negative: show it as 0."""
        if values[self.rigid] <= 0:
            raise Unstable(speed_sq)
        return np.maximum(values, 0)

    def rigid_share(self, vectors: np.ndarray) -> np.ndarray:
        """How much of each vector (q, k) lies in the rigid-body modes."""
        if not self.rigid:
            return np.zeros(vectors.shape[1])
        rigid = self.grid.modes(self.stiffness, self.grid.speeds_sq[0])[1][:, : self.rigid]
        return np.asarray((np.abs(rigid.conj().T @ vectors) ** 2).sum(axis=0))

    def mirrored(self) -> "Pencil":
        """The waves that run the other way."""
        gyroscopic = None if self.gyroscopic is None else -self.gyroscopic.conj()
        return replace(
            self,
            stiffness=self.stiffness.conj(),
            coefficients=self.coefficients.conj(),
            gyroscopic=gyroscopic,
        )

    def share(self, part: np.ndarray) -> np.ndarray:
        """K^-½ P K^-½ at each sample, for a part P (samples, m, m) of the stiffness in the real basis.

        Its quadratic form on a mode is that part's share of the energy; unlike P it interpolates well.
        """
        values, vectors = np.linalg.eigh(self.stiffness)
        scales = np.exp(-values / 2) if self.grid.logarithmic else values**-0.5
        weights = self.coefficients @ (vectors * scales[:, None, :] @ vectors.conj().swapaxes(1, 2))
        return weights.conj().swapaxes(1, 2) @ (part @ weights.view(float)).view(complex)

    def logarithm(self, stiffening_sq: float) -> "Pencil":
        """The same samples, interpolated through their logarithms.

        When a thin blade turns, a small error in its stiffness leaks membrane energy into its bending
        modes. The logarithm shrinks that contrast from millions to tens.
        """
        values, vectors = np.linalg.eigh(self.stiffness)
        logarithms = vectors * np.log(values)[:, None, :] @ vectors.conj().swapaxes(1, 2)
        return replace(
            self, grid=replace(self.grid, stiffening_sq=stiffening_sq, logarithmic=True), stiffness=logarithms
        )


class Samples:
    """The speeds solved so far. Tangents are kept while they fit a budget, and otherwise made again."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self.speeds_sq: list[float] = []
        self.displacements: list[np.ndarray] = []
        self._matrices: list[np.ndarray] = []
        self.stiffening_sq = 1.0

    @property
    def grid(self) -> SpeedGrid:
        loading = self._problem.sector.loading
        return SpeedGrid(np.sort(self.speeds_sq), self.stiffening_sq, laws=loading.laws if loading else ())

    def add(self, state: State) -> None:
        self.speeds_sq.append(state.speed_sq)
        self.displacements.append(state.displacement)
        if len(self.speeds_sq) * state.matrices.nbytes < _KEPT_BYTES:
            self._matrices.append(state.matrices)

    def matrices(self, index: int) -> np.ndarray:
        if index < len(self._matrices):
            return self._matrices[index]
        problem = self._problem
        return problem.sector.stiffness(
            self.displacements[index], self.speeds_sq[index], problem.large, problem.shift
        )

    def pencil(
        self,
        diameter: int,
        stiffness: np.ndarray,
        mass: np.ndarray,
        skew: np.ndarray | None,
        coefficients: np.ndarray,
    ) -> Pencil:
        """From matrices projected on vectors of about unit energy, the pencil on what is independent."""
        energy, directions = np.linalg.eigh(stiffness.mean(axis=0))
        kept = energy > _DROPPED_ENERGY
        directions = directions[:, kept] / np.sqrt(energy[kept])
        inertia, turn = np.linalg.eigh(directions.conj().T @ mass @ directions)
        # What has next to no mass is noise, and would spoil the scaling of the rest.
        kept = inertia > 1e-10 * inertia[-1]
        directions = directions @ (turn[:, kept] / np.sqrt(inertia[kept]))[:, ::-1]
        adjoint, problem = directions.conj().T, self._problem
        return Pencil(
            self.grid,
            adjoint @ stiffness[np.argsort(self.speeds_sq)] @ directions,
            coefficients @ directions,
            None if skew is None else 1j * adjoint @ skew @ directions,
            problem.shift,
            problem.sector.rigid_counts[diameter],
            max(1e-2 * free_shift(problem.sector), 1e-4 * problem.shift),
        )


class ModeSolver(Protocol):
    samples: Samples

    def suits(self, state: State) -> bool:
        """Whether it can solve this speed with the factorization of an earlier one."""

    def add(self, state: State) -> list[np.ndarray]:
        """Converge the modes at one more speed; return each nodal diameter's lowest shifted eigenvalues."""

    def revisit(self, state: State, sample: int) -> None:
        """Return to the speed of this sample, as if it had just been added."""

    def known_values(self, diameter: int, limit: float) -> np.ndarray:
        """The eigenvalues that it can vouch for at the speed just added, if it can to past `limit`."""

    def deepen(self, state: State, counts: dict[int, int]) -> dict[int, np.ndarray]:
        """Converge this many modes of these nodal diameters at the speed just added."""

    def pencils(self) -> list[Pencil]:
        """One for each nodal diameter, through all samples so far."""

    def basis(self) -> np.ndarray:
        """The real vectors (unknowns, m) to which the pencils' coefficients refer."""


def guard_count(count: int) -> int:
    """How many modes to carry so that the highest wanted one has neighbours above it."""
    return count + 2 + count // 8
