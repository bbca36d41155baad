"""One real basis for every nodal diameter and speed, with its projected matrices and residuals.

Its columns are interior shapes, which vanish on the face, and face shapes, each extended statically in
two columns: the part of the constraint operator that has no phase, and the part that exp(iφ) multiplies.
Tying each such pair by exp(iφ) meets the constraints exactly.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product

import numpy as np
from scipy import sparse

from bladestudio.core.parallel import slices, spread
from bladestudio.fem.dofs import Sector
from bladestudio.fem.solvers.prestress import State

_BLOCK = 64
_SKETCH = 384
"""Rows of the random sketch of the interior residual: its squared norm is kept to about 7 %."""


@dataclass
class _Block:
    """Columns of the basis, and each operator times them: forward-solved, except within a `trial`."""

    columns: slice
    vectors: np.ndarray
    loads: list[np.ndarray]


class SharedBasis:
    """Its operators are the stiffness, the mass and, with `coriolis`, the skew gyroscopic matrix."""

    def __init__(self, sector: Sector, coriolis: bool) -> None:
        self._sector = sector
        self._operators = [sector.mass, sector.gyroscopic] if coriolis else [sector.mass]
        self._blocks: list[_Block] = []
        self.size = 0
        self.face_shapes = np.zeros((sector.face_size, 0))
        self._own = self._following = self._inner = np.zeros(0, int)
        self.mass = np.zeros((0, 0))
        self.gyroscopic = np.zeros((0, 0)) if coriolis else None
        self._stiffness: dict[int, np.ndarray] = {}
        self._sample = 0
        self._trial: tuple[np.ndarray, np.ndarray] | None = None
        self._sketch = _sketch(sector)
        self.sketched = np.zeros((1 + len(self._operators), self._sketch.shape[0], 0))
        """Each operator times the basis, forward-solved: sketched interior rows, then the face's rows."""

    @property
    def stiffness(self) -> np.ndarray:
        """Projected at the current speed."""
        return self._stiffness[self._sample]

    def trial(self, matrices: np.ndarray) -> np.ndarray:
        """The stiffness of the next speed, projected. `move_to` must follow, and reuses the work."""

        def forces(block: _Block) -> np.ndarray:
            block.loads[0] = self._sector.times(matrices, block.vectors)
            return self._gram(block, block.loads[0])

        if self._trial is None or self._trial[0] is not matrices:
            self._regroup()
            columns = spread(forces, self._blocks[::-1])[::-1]
            self._trial = matrices, self._grown(np.zeros((0, 0)), self._blocks, columns)
        return self._trial[1]

    def move_to(self, state: State, sample: int) -> None:
        """Make this new or earlier sample the current speed."""

        def products(block: _Block) -> None:
            block.loads[1:] = [operator @ block.vectors for operator in self._operators]

        self._stiffness[sample] = self.trial(state.matrices)
        self._state, self._sample, self._trial = state, sample, None
        if not state.borrowed:
            spread(products, self._blocks)
        self._solve(self._blocks, 1 if state.borrowed else len(self.sketched))

    def _regroup(self) -> None:
        """The basis grows by narrow blocks, but wide ones solve faster. The stiffness's loads are dropped."""
        for block in self._blocks:
            block.loads[0] = np.empty(0)
        if not self.size or len(self._blocks) <= len(parts := slices(self.size, 2 * _BLOCK)):
            return
        starts = [block.columns.start for block in self._blocks]

        def joined(pieces: list[np.ndarray], part: slice) -> np.ndarray:
            placed = zip(starts, pieces, strict=True)
            return np.hstack(
                [each[:, max(part.start - at, 0) : max(part.stop - at, 0)] for at, each in placed]
            )

        vectors = spread(partial(joined, [block.vectors for block in self._blocks]), parts)
        old = [block.loads for block in self._blocks]
        self._blocks = [_Block(*pair, [np.empty(0)]) for pair in zip(parts, vectors, strict=True)]
        for _ in self._operators:
            loads = spread(partial(joined, [each.pop(1) for each in old]), parts)
            for block, each in zip(self._blocks, loads, strict=True):
                block.loads.append(each)

    def _gram(self, block: _Block, products: np.ndarray) -> np.ndarray:
        """Rows of the basis up to this block's own, against `products`."""
        earlier = [b for b in self._blocks if b.columns.start <= block.columns.start]
        return np.vstack([b.vectors.T @ products for b in earlier])

    def _grown(
        self, matrix: np.ndarray, blocks: list[_Block], columns: Sequence[np.ndarray], sign: int = 1
    ) -> np.ndarray:
        grown = np.pad(matrix, (0, self.size - len(matrix)))
        for block, column in zip(blocks, columns, strict=True):
            grown[: len(column), block.columns], grown[block.columns, : len(column)] = column, sign * column.T
        return grown

    def _solve(self, blocks: list[_Block], operators: int) -> None:
        """Forward-solve and sketch the loads of these blocks, for so many operators."""
        interior = self._state.factor.interior

        def solve(task: tuple[_Block, int]) -> None:
            block, index = task
            self.sketched[index, :, block.columns] = self._sketch @ interior.forward(block.loads[index])

        spread(solve, product(blocks, range(operators)))

    def extend(self, solved_interior: np.ndarray, face_shapes: np.ndarray) -> None:
        """Add interior shapes, given as forward-solved loads (unknowns, i), and face shapes (face, f).

        The first face shapes must be those of the confined DOFs, one each; later ones leave them still.
        """
        sector, inner, faces = self._sector, solved_interior.shape[1], face_shapes.shape[1]
        values = np.zeros((sector.size, inner + 2 * faces))
        values[: sector.inner_size, :inner] = solved_interior[: sector.inner_size]
        values[sector.independent, inner : inner + faces] = face_shapes
        values[sector.dependent, inner : inner + faces] = sector.operator.own @ face_shapes
        values[sector.dependent, inner + faces :] = sector.operator.following @ face_shapes
        interior = self._state.factor.interior

        def make(part: slice) -> _Block:
            vectors = interior.backward(values[:, part].copy())
            loads = [
                sector.times(self._state.matrices, vectors),
                *(each @ vectors for each in self._operators),
            ]
            return _Block(slice(self.size + part.start, self.size + part.stop), vectors, loads)

        blocks = spread(make, slices(values.shape[1], _BLOCK))
        new = np.split(self.size + np.arange(values.shape[1]), [inner, inner + faces])
        self._inner, self._own, self._following = map(
            np.concatenate, zip((self._inner, self._own, self._following), new, strict=True)
        )
        self.face_shapes = np.hstack([self.face_shapes, face_shapes])
        self._blocks += blocks
        self.size += values.shape[1]
        stiffness, mass, *skew = zip(
            *spread(lambda block: [self._gram(block, loads) for loads in block.loads], blocks), strict=True
        )
        self._stiffness[self._sample] = self._grown(self.stiffness, blocks, stiffness)
        self.mass = self._grown(self.mass, blocks, mass)
        if self.gyroscopic is not None:
            self.gyroscopic = self._grown(self.gyroscopic, blocks, skew[0], sign=-1)
        self.sketched = np.pad(self.sketched, ((0, 0), (0, 0), (0, values.shape[1])))
        self._solve(blocks, len(self.sketched))

    def residual(self, weights: np.ndarray) -> np.ndarray:
        """Each operator times the basis times its real `weights` (m, k), summed and forward-solved."""

        def rows(part: slice) -> np.ndarray:
            total = np.zeros((part.stop - part.start, weights.shape[2]))
            for block in self._blocks:
                for solved, each in zip(block.loads, weights, strict=True):
                    total += solved[part] @ each[block.columns]
            return total

        return np.vstack(spread(rows, slices(self._sector.size, 2048)))

    def tied(self, matrix: np.ndarray, phase: complex, filler: float = 0.0) -> np.ndarray:
        """A projected matrix under the constraints, with `filler` where the confined DOFs cannot move."""
        inner = len(self._inner)
        free = np.concatenate([self._inner, self._own])
        rows = matrix[free].astype(complex)
        rows[inner:] += phase.conjugate() * matrix[self._following]
        result = rows[:, free]
        result[:, inner:] += phase * rows[:, self._following]
        self._sector.operator.confine(result, inner, phase, filler)
        return result

    def untied(self, vectors: np.ndarray, phase: complex) -> np.ndarray:
        """From the coordinates of `tied` to weights (m, k) of the columns."""
        inner = len(self._inner)
        weights = np.empty((self.size, vectors.shape[1]), complex)
        weights[self._inner], weights[self._own] = vectors[:inner], vectors[inner:]
        weights[self._following] = phase * vectors[inner:]
        return weights

    def sampled(self, index: int, matrices: Callable[[], np.ndarray]) -> np.ndarray:
        """The projected stiffness of an earlier sample, which catches up with the newer columns."""
        known = len(self._stiffness[index])
        if late := [block for block in self._blocks if block.columns.stop > known]:
            elements = matrices()

            def column(block: _Block) -> np.ndarray:
                return self._gram(block, self._sector.times(elements, block.vectors))

            first = late[0]
            late[0] = _Block(
                slice(known, first.columns.stop), first.vectors[:, known - first.columns.start :], []
            )
            self._stiffness[index] = self._grown(self._stiffness[index], late, spread(column, late))
        return self._stiffness[index]

    def vectors(self) -> np.ndarray:
        return np.hstack([block.vectors for block in self._blocks])


def _sketch(sector: Sector) -> sparse.csr_array:
    """Sums the interior rows into a few buckets with random signs, and passes the face rows on."""
    random = np.random.default_rng(0)
    inner, faces = sector.inner_size, sector.size - sector.inner_size
    buckets = min(_SKETCH, inner)
    rows = np.concatenate([random.permutation(inner) % max(buckets, 1), buckets + np.arange(faces)])
    signs = np.concatenate([random.choice([-1.0, 1.0], inner), np.ones(faces)])
    return sparse.csr_array((signs, (rows, np.arange(sector.size))), shape=(buckets + faces, sector.size))
