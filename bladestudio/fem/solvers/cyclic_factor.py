"""Solves K(φ) u = f for any phase: a sparse real interior, and a dense Hermitian face."""

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from bladestudio.core.parallel import spread
from bladestudio.fem.dofs import Sector
from bladestudio.fem.linalg.factorization import DenseFactor, PartialFactor, dense_factor
from bladestudio.fem.linalg.lapack import negative_count

_FACE_BYTES = 1_300_000_000
_LARGE_FACTOR = 30_000_000
"""In numbers."""


def is_large(sector: Sector) -> bool:
    """Whether two of its factorizations should not be held at once."""
    return sector.ordering.stored_numbers()[0] > _LARGE_FACTOR


def faces_that_fit(sector: Sector) -> int:
    """How many rough factors of the face may be held at once."""
    return max(_FACE_BYTES // (8 * sector.face_size**2 + 1), 2)


def _simplest(phase: complex) -> complex:
    """A float where the phase is real, since real arithmetic is four times as fast."""
    return phase.real if abs(phase.imag) < 1e-14 else phase


def _symmetric(lower: np.ndarray) -> np.ndarray:
    """In place: mirror the lower triangle."""
    for start in range(0, len(lower), 128):
        rows = slice(start, start + 128)
        lower[:start, rows] = lower[rows, :start].T
        lower[rows, rows] = np.tril(lower[rows, rows]) + np.tril(lower[rows, rows], -1).T
    return lower


class _Condensed(NamedTuple):
    """The face's stiffness at the phase φ is mean + even cos φ + i odd sin φ."""

    interior: PartialFactor
    mean: np.ndarray
    even: np.ndarray
    odd: np.ndarray


class CyclicFactor:
    """Of element matrices from `Sector.stiffness`. Raises `NotPositive` if the interior is unstable.

    `remake` gives those matrices again, for `make_room`.
    """

    def __init__(
        self,
        sector: Sector,
        matrices: np.ndarray,
        count_only: bool = False,
        remake: Callable[[], np.ndarray] | None = None,
    ) -> None:
        self.sector, self._count_only, self._remake = sector, count_only, remake
        self._rough_faces: dict[complex, DenseFactor] = {}
        # Where few fit, those in use take all the room.
        fitting = faces_that_fit(sector)
        self._kept_faces = fitting if fitting >= 8 else 0
        self._kept: _Condensed | None = self._condense(matrices)

    def make_room(self) -> None:
        """Before another factorization: a large one frees its memory, and is made again if need be."""
        if self._remake and is_large(self.sector):
            self._rough_faces.clear()
            self._kept = None
            self.__dict__.pop("periodic_face", None)

    def restore(self) -> _Condensed:
        """Undo `make_room`. Call it before several threads use the factor."""
        if self._kept is None:
            assert self._remake
            self._kept = self._condense(self._remake())
        return self._kept

    def _condense(self, matrices: np.ndarray) -> _Condensed:
        sector, size, operator = self.sector, self.sector.face_size, self.sector.operator
        interior = sector.ordering.factorize(matrices, sector.tick, self._count_only)
        schur, own, back = interior.take_schur(), operator.own, operator.following.T.tocsr()
        direct, passed = spread(_symmetric, (schur[:size, :size], schur[size:, size:]))
        between = schur[size:, :size]
        if own.nnz:
            plain, between = between, between + passed @ own
            direct = direct + own.T @ between + (own.T @ plain).T
        mean, coupling = spread(
            lambda make: make(), (lambda: direct + back @ (back @ passed).T, lambda: back @ between)
        )
        even, odd = spread(lambda join: join(coupling.T, coupling, order="C"), (np.add, np.subtract))
        return _Condensed(interior, mean, even, odd)

    @property
    def interior(self) -> PartialFactor:
        return self.restore().interior

    @property
    def face_mean(self) -> np.ndarray:
        """The face's stiffness averaged over all phases."""
        return self.restore().mean

    def face_matrix(self, phase: complex) -> np.ndarray:
        """Tᴴ S T: the stiffness that the face's independent DOFs feel; real for a real `phase`."""
        self.sector.tick()
        _, mean, even, odd = self.restore()
        matrix = np.empty(mean.shape, type(phase))
        np.multiply(phase.real, even, out=matrix.real)
        matrix.real += mean
        if isinstance(phase, complex):
            np.multiply(phase.imag, odd, out=matrix.imag)
        filler = np.abs(matrix.diagonal()).mean() if matrix.size else 0.0
        self.sector.operator.confine(matrix, 0, phase, filler)
        return matrix

    def face_factor(self, phase: complex) -> DenseFactor:
        """Its Cholesky factor. Raises `NotPositive` if this nodal diameter is unstable."""
        return dense_factor(self.face_matrix(phase))

    def rough_face_factor(self, phase: complex) -> DenseFactor:
        """The same rounded to single precision, which is ample to weigh residuals. Kept, within a budget."""
        if (factor := self._rough_faces.get(phase)) is None:
            exact = self.periodic_face if phase == 1 else self.face_factor(_simplest(phase))
            factor = exact.rough()
            if len(self._rough_faces) < self._kept_faces:
                self._rough_faces[phase] = factor
        return factor

    @cached_property
    def periodic_face(self) -> DenseFactor:
        return self.face_factor(1.0)

    def solve(self, loads: np.ndarray, phase: complex = 1.0, face: DenseFactor | None = None) -> np.ndarray:
        """Displacements (size, k). Without `face`, a `face_factor`, loads are real and all sectors alike."""
        sector, face = self.sector, self.periodic_face if face is None else face
        values = np.array(loads, face.lower.dtype, order="C")
        self.interior.forward(values.view(float))
        independent = face.solve(sector.operator.collect(values[sector.inner_size :], phase))
        values[sector.inner_size :] = sector.operator.expand(independent, phase)
        self.interior.backward(values.view(float))
        return values


def count_below(sector: Sector, matrices: np.ndarray, limit: float, diameters: Iterable[int]) -> list[int]:
    """For these nodal diameters, how many eigenvalues lie below `limit` (Sturm's count)."""
    factor, phases = CyclicFactor(sector, sector.shifted(matrices, -limit), count_only=True), sector.phases
    return spread(
        lambda d: factor.interior.negative + negative_count(factor.face_matrix(_simplest(phases[d]))),
        diameters,
    )
