"""The unknowns of one sector: interior first, then the low cyclic face, then the high one.

For the phase φ = 2π × nodal diameter / sectors, the cyclic condition is u_high = exp(iφ) tie u_low.
Nodes on the axis count with the low face; each phase leaves them only some of their freedoms.
A contact makes one node of a face depend on the other nodes of that face too. That node then counts as
high and all the others as low, and the condition becomes u_high = (exp(iφ) tie + stay) u_low.
"""

from collections.abc import Callable
from functools import cached_property
from typing import Any, Protocol

import numpy as np
from scipy import sparse

from bladestudio.core.parallel import slices, spread
from bladestudio.core.progress import Ticker
from bladestudio.fem.body import Body
from bladestudio.fem.constraints.boundary import Boundary, rigid_counts
from bladestudio.fem.linalg import dissection

_ABOUT_Z = np.array([[0.0, -1, 0], [1, 0, 0], [0, 0, 0]])


class Loading(Protocol):
    """Steady loads beside the spin."""

    laws: tuple[Callable[[float], float], ...]
    """The size at any spin of each load that is not a polynomial in it."""
    corners: list[float]
    """Spins at which their course may bend sharply."""

    def body(self, spin: float) -> Body:
        """The body at its temperatures of this speed."""

    def force(self, displacement: np.ndarray, spin: float) -> np.ndarray:
        """(t, 3). It may follow the displacement, but its own stiffness is left out of the tangent."""


class Sector:
    def __init__(self, body: Body, boundary: Boundary, tick: Ticker, loading: Loading | None = None) -> None:
        self.body, self.sectors, self.tick, self.loading = body, boundary.sectors, tick, loading
        self._boundary = boundary = boundary.shared_supports() if len(boundary.high) else boundary
        self.rigid_counts = rigid_counts(body, boundary)
        free = ~boundary.fixed & np.isin(np.arange(body.size), body.triples)[:, None]
        inner = free.any(axis=1)
        touching = boundary.contact.nodes.ravel() if boundary.contact else np.zeros(0, int)
        inner[np.concatenate([boundary.on_axis, boundary.low, boundary.high, touching])] = False

        self.root = dissection.dissect(np.resize(body.nodes, (body.size, 3)), body.triples, inner)
        leaf_of = dissection.node_order(self.root, body.triples, body.size)
        low, high = (face[np.argsort(leaf_of[face], kind="stable")] for face in (boundary.low, boundary.high))
        order = np.concatenate(
            [*(front.nodes for front in self.root.walk()), boundary.on_axis, low, touching, high]
        )
        freedoms = (3 * order[:, None] + np.arange(3))[free[order]]
        tied = np.zeros(free.shape, bool)
        tied[high] = True
        if boundary.contact:
            tied[boundary.contact.pivots, : boundary.contact.directions] = True
        freedoms = freedoms[np.argsort(tied.flat[freedoms], kind="stable")]

        self.size, self.inner_size = len(freedoms), int(free[inner].sum())
        self.axis_size = int(free[boundary.on_axis].sum())
        self.face_size = self.size - self.inner_size - int((free & tied).sum())
        self.low = slice(self.inner_size, self.inner_size + self.face_size)
        self.high = slice(self.low.stop, self.size)
        numbers = np.full((body.size, 3), self.size)
        numbers.flat[freedoms] = np.arange(self.size)
        unknowns = np.where(body.used[:, :, None], numbers[body.triples], self.size)
        self.element_unknowns = unknowns.transpose(0, 2, 1).reshape(len(unknowns), -1)
        dissection.link(self.root, self.element_unknowns, free.sum(axis=1), self.size)

        blocks = sparse.bsr_array((boundary.axes, np.arange(body.size), np.arange(body.size + 1))).tocsc()
        blocks.eliminate_zeros()
        self.to_nodes = blocks[:, freedoms].tocsr()
        """Turns unknowns into the flattened displacement; its transpose collects forces."""

    @property
    def phases(self) -> list[complex]:
        """exp(iφ) of each nodal diameter from 0 up; a single 1 for a model that is not cyclic."""
        return [complex(np.exp(2j * np.pi * d / self.sectors)) for d in range(len(self.rigid_counts))]

    def body_at(self, spin: float) -> Body:
        return self.loading.body(spin) if self.loading else self.body

    def load(self, displacement: np.ndarray, spin: float) -> np.ndarray:
        """All external forces (t, 3) on the displaced body."""
        force = self.body.centrifugal_force(displacement, spin)
        return force + self.loading.force(displacement, spin) if self.loading else force

    def _on_unknowns(self, between_triples: sparse.sparray, block: np.ndarray) -> sparse.csr_array:
        return (
            self.to_nodes.T @ sparse.kron(between_triples, sparse.csr_array(block), "csr") @ self.to_nodes
        ).tocsr()

    @cached_property
    def mass(self) -> sparse.csr_array:
        return self._on_unknowns(self.body.mass, np.eye(3))

    @cached_property
    def gyroscopic(self) -> sparse.csr_array:
        """Skew: twice the speed times this, times the velocity, is the Coriolis term."""
        return self._on_unknowns(self.body.spinning_mass, _ABOUT_Z)

    @cached_property
    def tie(self) -> sparse.csr_array:
        """(high unknowns, low unknowns)."""
        boundary = self._boundary
        places = np.repeat(boundary.high, boundary.followed.shape[1]), boundary.followed.ravel()
        weights = sparse.csr_array((boundary.weights.ravel(), places), (self.body.size,) * 2)
        if boundary.contact:
            weights += boundary.contact.across(self.body.size)
        return self._on_unknowns(weights, boundary.turn)[self.high, self.low]

    @cached_property
    def stay(self) -> sparse.csr_array:
        """(high unknowns, low unknowns): what a contact adds to `tie` from within the sector."""
        if (contact := self._boundary.contact) is None:
            return sparse.csr_array(self.tie.shape)
        return self._on_unknowns(contact.within(self.body.size), np.eye(3))[self.high, self.low]

    def high_of(self, low: np.ndarray, phase: complex) -> np.ndarray:
        """The high face's displacements (high unknowns, k) that go with those of the low face."""
        return np.asarray(phase * (self.tie @ low) + self.stay @ low)

    def axis_freedom(self, phase: complex) -> np.ndarray:
        """Projects onto what the axis can do: slide for 0 nodal diameters, circle for 1, else nothing."""
        on_axis = slice(self.inner_size, self.inner_size + self.axis_size)
        directions = (
            self.to_nodes[:, on_axis].toarray().reshape(self.body.size, 3, -1)[self._boundary.on_axis]
        )
        mismatch = (directions - phase * self._boundary.turn @ directions).reshape(-1, self.axis_size)
        sizes, motions = np.linalg.eigh(mismatch.conj().T @ mismatch)
        return np.asarray(motions[:, sizes < 1e-10] @ motions[:, sizes < 1e-10].conj().T, type(phase))

    def stiffness(
        self,
        displacement: np.ndarray,
        spin: float,
        large: bool,
        shift: float = 0.0,
        stress: list[Any] | None = None,
    ) -> np.ndarray:
        """Element matrices of `Body.tangent` + shift × mass, along the unknowns' axes."""
        matrices = self._turned(self.body_at(spin).tangent(displacement, spin, large, stress))
        return self.shifted(matrices, shift) if shift else matrices

    def elastic_stiffness(self, spin: float, shift: float) -> np.ndarray:
        """The same without any stress or spin softening, at the temperatures of this speed."""
        body, rest = self.body_at(spin), self.body.at_rest()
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
        skewed = (self._boundary.axes != np.eye(3)).any(axis=(1, 2))
        element, slot = np.nonzero(skewed[self.body.triples])
        rows = element[:, None], slot[:, None] + self.body.width * np.arange(3)
        back = self._boundary.axes[self.body.triples[element, slot]].swapaxes(1, 2)
        for view in (matrices, matrices.swapaxes(1, 2)):
            view[rows] = back @ view[rows]
        return matrices

    @cached_property
    def _patches(self) -> list[tuple[np.ndarray, np.ndarray, sparse.csr_array]]:
        """For each leaf: its elements, its unknowns, and the matrix that sums element rows into those."""
        patches = []
        for front in self.root.walk():
            if not front.children:
                rows, unknowns = self.element_unknowns[front.elements].ravel(), front.unknowns
                kept = np.flatnonzero(rows < self.size)
                entries = (np.ones(len(kept)), (np.searchsorted(unknowns, rows[kept]), kept))
                patches.append(
                    (front.elements, unknowns, sparse.csr_array(entries, (len(unknowns), len(rows))))
                )
        return patches

    def times(self, matrices: np.ndarray, vectors: np.ndarray, only: np.ndarray | None = None) -> np.ndarray:
        """The assembled element matrices, or `only` the flagged ones, times real vectors (size, k)."""
        vectors, result = np.ascontiguousarray(vectors), np.zeros(vectors.shape)
        for elements, unknowns, collect in self._patches:
            if only is not None and not only[elements].any():
                continue
            rows = self.element_unknowns[elements]
            local = vectors.take(rows, axis=0, mode="clip")
            local[rows == self.size if only is None else (rows == self.size) | ~only[elements, None]] = 0
            products = matrices[elements] @ local
            result[unknowns] += collect @ products.reshape(-1, vectors.shape[1])
        self.tick()
        return result

    def project(self, matrices: np.ndarray, basis: np.ndarray, only: np.ndarray | None = None) -> np.ndarray:
        """basisᴴ K basis, for a real or complex basis."""

        def columns(part: slice) -> np.ndarray:
            block = np.ascontiguousarray(basis[:, part])
            return adjoint @ self.times(matrices, block.view(float), only).view(basis.dtype)

        adjoint = basis.conj().T
        return np.hstack(spread(columns, slices(basis.shape[1], 64)))
