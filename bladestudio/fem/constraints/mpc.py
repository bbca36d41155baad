"""Linear multi-point constraints (MPCs): the one form in which anything holds or joins a body."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from bladestudio.core.vectors import rotation

NOISE = 1e-10
"""Of an equation's largest coefficient: a smaller one is rounding."""


@dataclass(frozen=True)
class Equations:
    """own u + following u⁺ = 0, for the flattened displacements (3t,) of this sector and of the next one.

    Both matrices are (r, 3t), and act on components along this sector's X, Y and Z. The equations are
    solved for DOFs of the `dependent` blocks where that is possible, and otherwise for the largest term.
    """

    name: str
    own: sparse.csr_array
    following: sparse.csr_array | None = None
    dependent: tuple[int, ...] = ()


def terms(blocks: np.ndarray, weights: np.ndarray, directions: np.ndarray, size: int) -> sparse.csr_array:
    """(r, 3 size): in each row, the motion of `blocks` (r, k) along a direction (r, 3), summed with
    `weights` (r, k).
    """
    values = np.broadcast_to(weights, blocks.shape)[:, :, None] * directions[:, None]
    rows = np.repeat(np.arange(len(blocks)), 3 * blocks.shape[1])
    columns = 3 * blocks[:, :, None] + np.arange(3)
    return sparse.csr_array((values.ravel(), (rows, columns.ravel())), (len(blocks), 3 * size))


@dataclass(frozen=True)
class Constraints:
    """All equations of one of so many `sectors`; a model that is not `cyclic` has no next sector.

    The DOFs are the components along the columns of `axes` (t, 3, 3). Any axes give the same motion, but a
    support along one of them just removes a DOF, which costs nothing. The groups of blocks in `numbering`
    come first in the face. The fast solver's random start follows that order, and so do its last digits.
    """

    equations: tuple[Equations, ...]
    axes: np.ndarray
    sectors: int
    cyclic: bool
    numbering: tuple[np.ndarray, ...] = ()

    @property
    def phases(self) -> list[complex]:
        """exp(iφ) of each nodal diameter from 0 up; a single 1 for a model that is not cyclic."""
        count = self.sectors // 2 + 1 if self.cyclic else 1
        return [complex(np.exp(2j * np.pi * diameter / self.sectors)) for diameter in range(count)]

    @cached_property
    def matrix(self) -> sparse.csr_array:
        """[A B] (r, 6t) of (A + exp(iφ) B) x = 0 for the DOFs x. Each row's largest entry is ±1."""
        own = sparse.vstack([each.own for each in self.equations]) @ block_diagonal(self.axes)
        parts = [
            sparse.csr_array(each.own.shape) if each.following is None else each.following
            for each in self.equations
        ]
        following = sparse.vstack(parts) @ block_diagonal(rotation(2 * np.pi / self.sectors) @ self.axes)
        matrix = sparse.hstack([own, following], "csr").sorted_indices()
        rows, largest = matrix.tocoo().row, np.full(matrix.shape[0], np.finfo(float).tiny)
        np.maximum.at(largest, rows, np.abs(matrix.data))
        matrix.data /= largest[rows]
        matrix.data[np.abs(matrix.data) < NOISE] = 0
        matrix.eliminate_zeros()
        return matrix

    @cached_property
    def supports(self) -> np.ndarray:
        """For each row (r,), the one block that it holds to the ground, or -1 if it does anything else."""
        filled, ends = np.diff(self.matrix.indptr) > 0, self.matrix.indptr
        first, last = (self.matrix.indices[at[filled]] // 3 for at in (ends[:-1], ends[1:] - 1))
        blocks = np.full(len(filled), -1)
        blocks[filled] = np.where(first == last, first % len(self.axes), -1)
        return blocks

    def describe(self, row: int) -> str:
        names = [(each.name, number + 1) for each in self.equations for number in range(each.own.shape[0])]
        return "equation {1} of {0}".format(*names[row])


def block_diagonal(axes: np.ndarray) -> sparse.csr_array:
    """(3t, 3t) of blocks (t, 3, 3)."""
    matrix = sparse.bsr_array((axes, np.arange(len(axes)), np.arange(len(axes) + 1))).tocsr(copy=True)
    matrix.eliminate_zeros()
    return matrix
