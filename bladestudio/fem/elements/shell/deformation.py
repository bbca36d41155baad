"""Measures of an element's deformation that no rigid motion changes, however large.

Each is a sum of dot products among these vectors: the mid-surface's two tangents; in a quadrilateral, its
hourglass vector; and the element's three axes as each node has turned them. The 6k − 6 measures are the
three Green strains, then a quadrilateral's three hourglass motions, then each node's three rotations
against the element. For small motions they are the flat element's freedoms less its rigid motion.
"""

import functools
from functools import cached_property

import numpy as np

from bladestudio.core.elements import Kind
from bladestudio.fem.elements.shapes import shape_of
from bladestudio.fem.elements.shell.facet import ShellFacets
from bladestudio.fem.elements.shell.rotation import Rotations

_HOURGLASS = np.array([1.0, -1.0, 1.0, -1.0])


@functools.cache
def _forms(nodes: int) -> np.ndarray:
    """Symmetric matrices C (q, v, v): a measure is the change in ½ Σ Cᵢⱼ vᵢ·vⱼ."""
    triads = range(nodes - 1, 4 * nodes - 1, 3)
    measures = [[(0, 0, 0.5)], [(1, 1, 0.5)], [(0, 1, 1.0)]]
    if nodes == 4:
        measures += [[(2, 0, 1.0)], [(2, 1, 1.0)], [(2, x + 2, 0.25) for x in triads]]
    for x in triads:
        measures += [[(x + 2, 1, -1.0)], [(x + 2, 0, 1.0)], [(x, 1, 0.5), (x + 1, 0, -0.5)]]
    forms = np.zeros((len(measures), 4 * nodes - 1, 4 * nodes - 1))
    for form, products in zip(forms, measures, strict=True):
        for first, second, factor in products:
            form[first, second] = factor
    return forms + forms.mT


def flat_freedoms(facets: ShellFacets) -> np.ndarray:
    """(e, k, 6, q): the flat element's displacements and rotations, in its axes, for each unit measure."""
    count, nodes = facets.heights.shape
    x, y = np.moveaxis(facets.corners, -1, 0)
    freedoms = np.zeros((count, nodes, 6, 6 * nodes - 6))
    freedoms[:, :, 0, 0], freedoms[:, :, 0, 2] = x, y / 2
    freedoms[:, :, 1, 1], freedoms[:, :, 1, 2] = y, x / 2
    freedoms[:, :, 3:, -3 * nodes :] = np.eye(3 * nodes).reshape(nodes, 3, -1)
    if nodes == 4:
        freedoms[:, :, :3, 3:6] = _HOURGLASS[:, None, None] * np.eye(3)
        # Rigid arms join the nodes of a warped element to its mean plane.
        freedoms[:, :, 0] -= facets.heights[..., None] * freedoms[:, :, 4]
        freedoms[:, :, 1] += facets.heights[..., None] * freedoms[:, :, 3]
    return freedoms


class Reference:
    """Elements at rest. `weights` (e, k − 1, k) take node positions to the tangents and hourglass vector."""

    def __init__(self, kind: Kind, facets: ShellFacets, rows: np.ndarray, node_count: int) -> None:
        shape = shape_of(kind)
        local = shape.gradients(shape.nodes.mean(axis=0, keepdims=True))
        self.weights = np.linalg.inv(local @ facets.corners) @ local
        self.axes, spanning = facets.axes, facets.axes[:, :2]
        if kind == Kind.SHELL4:
            hourglass = (_HOURGLASS - (_HOURGLASS @ facets.corners)[:, None] @ self.weights) / 4
            self.weights = np.concatenate([self.weights, hourglass], axis=1)
            warp = hourglass @ facets.heights[..., None] * facets.axes[:, 2:]
            spanning = np.concatenate([spanning, warp], axis=1)
        self.vectors = np.concatenate([spanning, *[facets.axes] * kind.node_count], axis=1)
        used, places = np.unique(rows, return_inverse=True)
        self.rows, self.rotation_rows, self.places = rows, used + node_count, places.reshape(rows.shape)


class Deformation:
    """The elements of `reference` under a displacement (2n, 3). Freedoms are ordered as in `Group`."""

    def __init__(self, reference: Reference, displacement: np.ndarray) -> None:
        self._rest, (self._count, self._nodes) = reference, reference.rows.shape
        self._forms = _forms(self._nodes)
        self._turns = Rotations(displacement[reference.rotation_rows])
        turned = reference.axes[:, None] @ self._turns.change[reference.places].mT
        moved = reference.weights @ displacement[reference.rows]
        self._changes = np.concatenate([moved, turned.reshape(self._count, -1, 3)], axis=1)
        self.vectors = reference.vectors + self._changes

    def _of_products(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        return (first @ second.mT).reshape(self._count, -1) @ self._forms.reshape(len(self._forms), -1).T

    @property
    def measures(self) -> np.ndarray:
        """(e, q). Formed from the changes, so that a tiny strain is not lost in rounding."""
        return self._of_products(self._rest.vectors + self._changes / 2, self._changes)

    @cached_property
    def _axis_slopes(self) -> np.ndarray:
        """(e, node, ψ component, axis, 3)."""
        return self._rest.axes[:, None, None] @ self._turns.first[self._rest.places].mT

    def change(self, step: np.ndarray) -> np.ndarray:
        """The measures' change (e, q), to first order in a real or complex `step` (2n, 3)."""
        rest = self._rest
        turned = np.einsum("eki,ekiac->ekac", step[rest.rotation_rows][rest.places], self._axis_slopes)
        changes = np.concatenate([rest.weights @ step[rest.rows], turned.reshape(self._count, -1, 3)], axis=1)
        return self._of_products(self.vectors, changes)

    def _pulls(self, forces: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Σ f C (e, v, v), and the gradient of f·measures by the spanning vectors and by the nodes' axes."""
        coupling = np.tensordot(forces, self._forms, 1)
        spanning, axes = np.split(coupling @ self.vectors, [self._nodes - 1], axis=1)
        return coupling, spanning, axes.reshape(self._count, self._nodes, 3, 3)

    def nodal_forces(self, forces: np.ndarray) -> np.ndarray:
        """Forces, then moments (e, 2k, 3), that do the work of `forces` (e, q) on the measures."""
        _, spanning, axes = self._pulls(forces)
        moments = np.einsum("ekac,ekiac->eki", axes, self._axis_slopes)
        return np.concatenate([self._rest.weights.mT @ spanning, moments], axis=1)

    def hessian(self, stiffness: np.ndarray, forces: np.ndarray) -> np.ndarray:
        """(e, 6k, 6k), of an energy whose derivatives by the measures are `forces` and `stiffness`."""
        count, nodes = self._count, self._nodes
        coupling, _, axes = self._pulls(forces)
        second = self._turns.second[self._rest.places].reshape(count, nodes, 9, 9)
        turning = second @ (axes.mT @ self._rest.axes[:, None]).reshape(count, nodes, 9, 1)
        matrices = np.empty((count, 6 * nodes, 6 * nodes))
        for start in range(0, count, 256):  # The slopes are large, and mostly zero: keep them in the cache.
            part = slice(start, start + 256)
            slopes = self._vector_slopes(part)
            flat = slopes.reshape(len(slopes), -1, 6 * nodes)
            rates = (self._forms.reshape(-1, 4 * nodes - 1) @ self.vectors[part]).reshape(
                len(flat), 6 * nodes - 6, -1
            ) @ flat
            coupled = (coupling[part] @ slopes.reshape(len(flat), 4 * nodes - 1, -1)).reshape(flat.shape)
            matrices[part] = rates.mT @ stiffness[part] @ rates + flat.mT @ coupled
        for node in range(nodes):
            own = slice(nodes + node, None, 2 * nodes)
            matrices[:, own, own] += turning[:, node].reshape(count, 3, 3)
        return matrices

    def _vector_slopes(self, part: slice) -> np.ndarray:
        """(e, v, 3, 3, 2k): each vector's derivative by each freedom."""
        weights, nodes = self._rest.weights[part], self._nodes
        slopes = np.zeros((len(weights), 4 * nodes - 1, 3, 3, 2 * nodes))
        for axis in range(3):
            slopes[:, : nodes - 1, axis, axis, :nodes] = weights
        for node in range(nodes):
            triad = slice(nodes - 1 + 3 * node, nodes + 2 + 3 * node)
            slopes[:, triad, :, :, nodes + node] = np.moveaxis(self._axis_slopes[part, node], 1, -1)
        return slopes
