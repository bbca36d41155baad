"""Solves the MPCs for dependent DOFs, once for all phases φ. That gives the operator u = T(φ) q.

It is Gauss-Jordan elimination on polynomials in z = exp(iφ). A dependent DOF may hold z to the first
power, so that one real factorization serves every phase. An equation that cannot be solved in that form,
such as that of a node on the axis, is left over, and each phase projects onto its null space.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from bladestudio.core.errors import SolveError
from bladestudio.core.graphs import pieces
from bladestudio.fem.constraints.mpc import NOISE, Constraints

_LEAST_PIVOT = 0.01
_LEAST_SINGULAR_VALUE = 1e-7

_Terms = dict[int, float]
"""Coefficients by DOF + (number of DOFs) × (power of z)."""


@dataclass(frozen=True)
class ConstraintOperator:
    """T(φ) = [I; own + z following] P(φ), from the face's independent DOFs to those and the dependent ones.

    P projects the first c independent DOFs, the `confined` ones, onto the null space of the sum over k of
    zᵏ left_over[k], where `left_over` is (3, r, c).
    """

    own: sparse.csr_array
    following: sparse.csr_array
    left_over: np.ndarray

    @property
    def confined(self) -> int:
        return int(self.left_over.shape[2])

    def _projector(self, phase: complex) -> np.ndarray:
        _, sizes, rows = np.linalg.svd(np.tensordot(phase ** np.arange(3), self.left_over, 1))
        free = rows[(sizes > _LEAST_SINGULAR_VALUE).sum() :]
        return np.asarray(free.conj().T @ free)

    def _projected(self, values: np.ndarray, phase: complex) -> np.ndarray:
        if not self.confined:
            return values
        return np.vstack([self._projector(phase) @ values[: self.confined], values[self.confined :]])

    def expand(self, independent: np.ndarray, phase: complex) -> np.ndarray:
        """T q: the displacements (face DOFs, k) that go with those of the independent DOFs."""
        moved = self._projected(independent, phase)
        return np.vstack([moved, phase * (self.following @ moved) + self.own @ moved])

    def collect(self, forces: np.ndarray, phase: complex) -> np.ndarray:
        """Tᴴ f: forces (face DOFs, k) as forces on the independent DOFs."""
        direct, passed = np.split(forces, [self.own.shape[1]])
        total = direct + phase.conjugate() * (self.following.T @ passed) + self.own.T @ passed
        return self._projected(total, phase)

    def confine(self, matrix: np.ndarray, start: int, phase: complex, filler: float) -> None:
        """In place: P matrix P + filler (I − P), where the confined DOFs begin at row and column `start`."""
        if self.confined:
            rows, projector = slice(start, start + self.confined), self._projector(phase)
            matrix[rows] = projector @ matrix[rows]
            matrix[:, rows] = matrix[:, rows] @ projector
            matrix[rows, rows] += filler * (np.eye(self.confined) - projector)


class Elimination:
    """Sorts the DOFs into flags (3t,) of the `held`, the `dependent` and the `confined` ones.

    The DOFs of blocks that are not `used` (t,) by an element are held. `face` lists the blocks that
    equations join to others. Raises `SolveError` if equations contradict.
    """

    def __init__(self, constraints: Constraints, used: np.ndarray) -> None:
        matrix, self._size = constraints.matrix, 3 * len(used)
        self._preferred = {block for each in constraints.equations for block in each.dependent}
        self._solved: dict[int, _Terms] = {}
        self._users: dict[int, set[int]] = defaultdict(set)
        self._stopped: dict[int, int] = {}
        """For each dependent DOF that cannot move at all, the row that stopped it."""
        self.held, single = np.repeat(~used, 3), np.diff(matrix.indptr) == 1
        self.held[matrix[single].indices % self._size] = True

        rows = matrix[~single] @ sparse.diags_array(np.tile(~self.held, 2) * 1.0)
        rows.sort_indices()
        keys, weights, ends = rows.indices.tolist(), rows.data.tolist(), rows.indptr.tolist()
        left_over = []
        for row, start, stop in zip(np.flatnonzero(~single).tolist(), ends, ends[1:], strict=False):
            equation = self._reduced(dict(zip(keys[start:stop], weights[start:stop], strict=True)))
            if equation and not self._solve(equation, row):
                left_over.append(equation)
        self._left_over = [_normalized(each, self._size) for each in map(self._reduced, left_over) if each]
        self._refuse_contradictions(constraints, used)

        self.held[list(self._stopped)] = True
        self.dependent = self._flags([self._solved]) & ~self.held
        self.confined = self._flags(self._left_over)
        joined = self.dependent | self.confined | self._flags(self._solved.values())
        self.face = np.unique(np.flatnonzero(joined) // 3)

    def _flags(self, groups: Iterable[Iterable[int]]) -> np.ndarray:
        flags = np.zeros(self._size, bool)
        flags[[key % self._size for keys in groups for key in keys]] = True
        return flags

    def _reduced(self, equation: _Terms) -> _Terms:
        """With every dependent DOF replaced by what it follows. Nothing remains of a redundant equation."""
        total: _Terms = defaultdict(float)
        for key, weight in equation.items():
            dof = key % self._size
            for other, share in self._solved.get(dof, {dof: 1.0}).items():
                total[other + key - dof] += weight * share
        return {key: weight for key, weight in total.items() if abs(weight) > NOISE}

    def _solve(self, equation: _Terms, row: int) -> bool:
        """Make one of its DOFs dependent, unless each choice would bring in z² or a division by z."""
        size, equation = self._size, _normalized(equation, self._size)
        phased = max(equation) >= size
        choices = [
            dof
            for dof, weight in equation.items()
            if dof < size and abs(weight) >= _LEAST_PIVOT
            if not (phased and (dof + size in equation or dof + size in self._users))
        ]
        if not choices or max(equation) >= 2 * size:
            return False
        pivot = max(choices, key=lambda dof: (dof // 3 in self._preferred, abs(equation[dof])))
        scale = -equation.pop(pivot)
        self._record(pivot, {key: weight / scale for key, weight in equation.items()}, row)
        for user in self._users.pop(pivot, set()) | self._users.pop(pivot + size, set()):
            self._record(user, self._reduced(self._solved[user]), row)
        return True

    def _record(self, dof: int, followed: _Terms, row: int) -> None:
        self._solved[dof] = followed
        for key in followed:
            self._users[key].add(dof)
        if not followed:
            self._stopped.setdefault(dof, row)

    def _refuse_contradictions(self, constraints: Constraints, used: np.ndarray) -> None:
        """Equations such as a = b and a = 2b stop a DOF to which no chain of equations brings a support."""
        if not self._stopped:
            return
        matrix, supports = constraints.matrix, constraints.supports
        blocks = matrix.indices % self._size // 3
        chain_of = pieces(len(used), np.column_stack([blocks[matrix.indptr[matrix.tocoo().row]], blocks]))
        grounded = {*chain_of[supports[supports >= 0]], *chain_of[~used]}
        for dof, row in self._stopped.items():
            if chain_of[dof // 3] not in grounded:
                raise SolveError(
                    f"The constraints contradict each other: {constraints.describe(row)} and those before "
                    "it can hold together only if a node stands still that nothing supports. Remove one."
                )

    def operator(self, independent: np.ndarray, dependent: np.ndarray) -> ConstraintOperator:
        """For the face's DOFs in this order, in which the confined ones come first."""

        def matrices(rows: list[_Terms], columns: np.ndarray, powers: int) -> list[sparse.csr_array]:
            keys = np.array([key for row in rows for key in row], int)
            weights = np.array([weight for row in rows for weight in row.values()])
            ends = np.cumsum([0, *map(len, rows)])
            matrix = sparse.csr_array((weights, keys, ends), (len(rows), powers * self._size))
            return [matrix[:, columns + power * self._size] for power in range(powers)]

        own, following = matrices([self._solved[dof] for dof in dependent.tolist()], independent, 2)
        left_over = matrices(self._left_over, independent[: self.confined.sum()], 3)
        return ConstraintOperator(own, following, np.array([each.toarray() for each in left_over]))


def _normalized(equation: _Terms, size: int) -> _Terms:
    """Divided by its largest coefficient and by its lowest power of z."""
    shift, scale = min(equation) // size * size, max(map(abs, equation.values()))
    return {key - shift: weight / scale for key, weight in equation.items()}
