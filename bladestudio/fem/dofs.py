"""A sector's degrees of freedom (DOFs): the interior's, then the face's independent and dependent ones.

The face is every node that an MPC joins to another: the cyclic faces, the axis, a contact. A held DOF
has no number. For the phase φ = 2π × nodal diameter / sectors, the `ConstraintOperator` gives all the
face's DOFs from its independent ones.
"""

from collections.abc import Callable
from functools import cached_property
from typing import Protocol

import numpy as np
from scipy import sparse

from bladestudio.core.parallel import slices, spread
from bladestudio.core.progress import Ticker
from bladestudio.fem.body import Body
from bladestudio.fem.constraints.elimination import Elimination
from bladestudio.fem.constraints.mpc import Constraints, block_diagonal
from bladestudio.fem.constraints.rigid import rigid_counts
from bladestudio.fem.linalg.factorization import METHODS

_ABOUT_Z = np.array([[0.0, -1, 0], [1, 0, 0], [0, 0, 0]])


class Loading(Protocol):
    """Steady loads beside the spin."""

    laws: tuple[Callable[[float], float], ...]
    """The size at any Ω² of each load that is not a polynomial in it."""
    corners: list[float]
    """Values of Ω² at which their course may bend sharply."""

    def body(self, speed_sq: float) -> Body:
        """The body at its temperatures of this speed."""

    def force(self, displacement: np.ndarray, speed_sq: float) -> np.ndarray:
        """(t, 3). It may follow the displacement, but its own stiffness is left out of the tangent."""


class Sector:
    def __init__(
        self,
        body: Body,
        constraints: Constraints,
        tick: Ticker,
        loading: Loading | None = None,
        method: str = "multifrontal",
    ) -> None:
        self.body, self.tick, self.loading = body, tick, loading
        self.sectors, self.phases, self._axes = constraints.sectors, constraints.phases, constraints.axes
        self.rigid_counts = rigid_counts(body, constraints)
        solved = Elimination(constraints, body.in_use)
        free = ~solved.held.reshape(-1, 3)
        groups = *constraints.numbering, solved.face
        inner = free.any(axis=1) & ~np.isin(np.arange(body.size), np.concatenate(groups))

        self.ordering = METHODS[method](np.resize(body.nodes, (body.size, 3)), body.dof_blocks, inner)
        places = self.ordering.places
        listed = np.concatenate([group[np.argsort(places[group], kind="stable")] for group in groups])
        listed = listed[np.sort(np.unique(listed, return_index=True)[1])]
        interior, face = (
            (3 * blocks[:, None] + np.arange(3))[free[blocks]] for blocks in (self.ordering.interior, listed)
        )
        dependent, independent = face[solved.dependent[face]], face[~solved.dependent[face]]
        independent = independent[np.argsort(~solved.confined[independent], kind="stable")]
        self.operator = solved.operator(independent, dependent)
        dofs = np.concatenate([interior, independent, dependent])

        self.size, self.inner_size, self.face_size = len(dofs), len(interior), len(independent)
        self.independent = slice(self.inner_size, self.inner_size + self.face_size)
        self.dependent = slice(self.independent.stop, self.size)
        numbers = np.full((body.size, 3), self.size)
        numbers.flat[dofs] = np.arange(self.size)
        of_elements = np.where(body.used[:, :, None], numbers[body.dof_blocks], self.size)
        self.element_dofs = of_elements.transpose(0, 2, 1).reshape(len(of_elements), -1)
        self.ordering.analyse(self.element_dofs, free.sum(axis=1), self.size)
        self.to_nodes = block_diagonal(self._axes)[:, dofs].sorted_indices()
        """Turns DOFs into the flattened displacement; its transpose collects forces."""

    def body_at(self, speed_sq: float) -> Body:
        return self.loading.body(speed_sq) if self.loading else self.body

    def load(self, displacement: np.ndarray, speed_sq: float) -> np.ndarray:
        """All external forces (t, 3) on the displaced body."""
        force = self.body.centrifugal_force(displacement, speed_sq)
        return force + self.loading.force(displacement, speed_sq) if self.loading else force

    def _on_dofs(self, between_blocks: sparse.sparray, block: np.ndarray) -> sparse.csr_array:
        return (
            self.to_nodes.T @ sparse.kron(between_blocks, sparse.csr_array(block), "csr") @ self.to_nodes
        ).tocsr()

    @cached_property
    def mass(self) -> sparse.csr_array:
        return self._on_dofs(self.body.mass, np.eye(3))

    @cached_property
    def gyroscopic(self) -> sparse.csr_array:
        """Skew: twice the speed times this, times the velocity, is the Coriolis term."""
        return self._on_dofs(self.body.spinning_mass, _ABOUT_Z)

    def stiffness(
        self,
        displacement: np.ndarray,
        speed_sq: float,
        large: bool,
        shift: float = 0.0,
        stress: list[np.ndarray] | None = None,
    ) -> np.ndarray:
        """Element matrices of `Body.tangent` + shift × mass, along the DOFs' axes."""
        matrices = self._turned(self.body_at(speed_sq).tangent(displacement, speed_sq, large, stress))
        return self.shifted(matrices, shift) if shift else matrices

    def elastic_stiffness(self, speed_sq: float, shift: float) -> np.ndarray:
        """The same without any stress or spin softening, at the temperatures of this speed."""
        body, rest = self.body_at(speed_sq), self.body.at_rest()
        no_stress = body.point_stress(rest, rest, 0.0) if self.loading else None
        matrices = self._turned(body.tangent(rest, 0.0, False, no_stress))
        return self.shifted(matrices, shift) if shift else matrices

    def shifted(self, matrices: np.ndarray, shift: float) -> np.ndarray:
        """A copy of element matrices with shift × mass added."""
        mass, width = shift * self.body.element_mass, self.body.width
        result = np.zeros((len(mass), 3 * width, 3 * width))
        for start in range(0, 3 * width, width):
            result[:, start : start + width, start : start + width] = mass
        result = self._turned(result)
        result += matrices
        return result

    def _turned(self, matrices: np.ndarray) -> np.ndarray:
        skewed = (self._axes != np.eye(3)).any(axis=(1, 2))
        element, slot = np.nonzero(skewed[self.body.dof_blocks])
        rows = element[:, None], slot[:, None] + self.body.width * np.arange(3)
        back = self._axes[self.body.dof_blocks[element, slot]].swapaxes(1, 2)
        for view in (matrices, matrices.swapaxes(1, 2)):
            view[rows] = back @ view[rows]
        return matrices

    @cached_property
    def _patches(self) -> list[tuple[np.ndarray, np.ndarray, sparse.csr_array]]:
        """For each patch: its elements, its DOFs, and the matrix that sums element rows into those."""
        patches = []
        for elements, dofs in self.ordering.patches():
            rows = self.element_dofs[elements].ravel()
            kept = np.flatnonzero(rows < self.size)
            entries = (np.ones(len(kept)), (np.searchsorted(dofs, rows[kept]), kept))
            patches.append((elements, dofs, sparse.csr_array(entries, (len(dofs), len(rows)))))
        return patches

    def times(self, matrices: np.ndarray, vectors: np.ndarray, only: np.ndarray | None = None) -> np.ndarray:
        """The assembled element matrices, or `only` the flagged ones, times real vectors (size, k)."""
        vectors, result = np.ascontiguousarray(vectors), np.zeros(vectors.shape)
        for elements, dofs, collect in self._patches:
            if only is not None and not only[elements].any():
                continue
            rows = self.element_dofs[elements]
            local = vectors.take(rows, axis=0, mode="clip")
            local[rows == self.size if only is None else (rows == self.size) | ~only[elements, None]] = 0
            products = matrices[elements] @ local
            result[dofs] += collect @ products.reshape(-1, vectors.shape[1])
        self.tick()
        return result

    def project(self, matrices: np.ndarray, basis: np.ndarray, only: np.ndarray | None = None) -> np.ndarray:
        """basisᴴ K basis, for a real or complex basis."""

        def columns(part: slice) -> np.ndarray:
            block = np.ascontiguousarray(basis[:, part])
            return adjoint @ self.times(matrices, block.view(float), only).view(basis.dtype)

        adjoint = basis.conj().T
        return np.hstack(spread(columns, slices(basis.shape[1], 64)))
