"""The one way to factorize: a mesh's element matrices by a method from `METHODS`, or an assembled matrix."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy import sparse

from bladestudio.fem.linalg.lapack import cholesky, triangular_solve
from bladestudio.fem.linalg.multifrontal import Multifrontal


class Factor(Protocol):
    def solve(self, loads: np.ndarray, /) -> np.ndarray:
        """K⁻¹ loads (n, k)."""


class PartialFactor(Protocol):
    """K = [L 0; B I] diag(I, S) [L 0; B I]ᵀ: the interior is eliminated, and S is the Schur complement."""

    negative: int
    """The inertia: how many eigenvalues of the interior are negative."""

    def take_schur(self) -> np.ndarray:
        """S, in the lower triangle. It is given away, so that its memory can be freed: ask once."""

    def forward(self, loads: np.ndarray) -> np.ndarray:
        """In place, on real (DOFs, k): the interior rows become L⁻¹ f, the others the loads that S bears."""

    def backward(self, values: np.ndarray) -> np.ndarray:
        """In place: from forward-solved interior rows and the others' displacements to all displacements."""


class Ordering(Protocol):
    """A method's plan for one mesh. The caller numbers the DOFs after it, and then calls `analyse`."""

    interior: np.ndarray
    """The blocks to eliminate, in the order in which their DOFs must be numbered, ahead of all others."""
    places: np.ndarray
    """For each block (t,), a key by which the others are best sorted."""

    def analyse(self, element_dofs: np.ndarray, block_sizes: np.ndarray, size: int) -> None:
        """Of the DOFs (e, k), where `size` marks a held one, and of each block's count (t,) of DOFs."""

    def patches(self) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """Small groups of neighbouring elements that make up the mesh, each with its rising DOFs."""

    def stored_numbers(self) -> tuple[int, int]:
        """How many 8-byte numbers a factor keeps, and how many more it needs while it is made."""

    def factorize(self, matrices: np.ndarray, tick: Callable[[], None], count_only: bool) -> PartialFactor:
        """Of element matrices (e, k, k). With `count_only` they may be indefinite, and nothing is solved;
        otherwise an interior that is not positive definite raises `NotPositive`.
        """


METHODS: dict[str, Callable[[np.ndarray, np.ndarray, np.ndarray], Ordering]] = {"multifrontal": Multifrontal}
"""Each takes the blocks' places (t, 3), the elements' blocks (e, w), and flags (t,) of the interior."""


@dataclass(frozen=True)
class DenseFactor:
    """K = L Lᴴ, real or complex, where the lower triangle of `lower` is L."""

    lower: np.ndarray

    def forward(self, loads: np.ndarray) -> np.ndarray:
        return triangular_solve(self.lower, loads)

    def backward(self, values: np.ndarray) -> np.ndarray:
        return triangular_solve(self.lower, values, adjoint=True)

    def solve(self, loads: np.ndarray) -> np.ndarray:
        return self.backward(self.forward(loads))

    def rough(self) -> "DenseFactor":
        """Rounded to complex numbers of single precision."""
        return DenseFactor(self.lower.astype(np.complex64))


def dense_factor(matrix: np.ndarray) -> DenseFactor:
    """Of a Hermitian matrix, which is overwritten. Raises `NotPositive` unless it is positive definite."""
    return DenseFactor(cholesky(matrix))


def sparse_factor(matrix: sparse.sparray) -> Factor:
    """Of an assembled symmetric matrix, by SuperLU, which takes it to be positive definite unchecked."""
    from scipy.sparse.linalg import splu  # Slow to import, and a sweep does not need it.

    factor: Factor = splu(
        sparse.csc_array(matrix), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True}
    )
    return factor
