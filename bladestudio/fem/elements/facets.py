"""The outer facets of a mesh, and the nodal forces of a pressure on them."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from bladestudio.core.elements import Kind, groups
from bladestudio.fem.elements.shapes import face_rule


@dataclass(frozen=True)
class Facets:
    """Integration points (p,) on outer facets; a shell has one facet, facing along its normal.

    `values` (p, n) takes a nodal field to the points. `owners` is each point's element and `sides` its
    face in `Kind.faces`. The two `slopes` give the weighted tangents.
    """

    values: sparse.csr_array
    slopes: tuple[sparse.csr_array, sparse.csr_array]
    owners: np.ndarray
    sides: np.ndarray

    def areas(self, nodes: np.ndarray) -> np.ndarray:
        """The outward area vector (p, 3) that each point stands for."""
        return np.cross(self.slopes[0] @ nodes, self.slopes[1] @ nodes)

    def forces(self, nodes: np.ndarray, pressure: np.ndarray) -> np.ndarray:
        """Nodal forces (n, 3) of a real or complex pressure (p,) that pushes on the facets."""
        return np.asarray(self.values.T @ (-pressure[:, None] * self.areas(nodes)))


def outer_facets(node_count: int, elements: np.ndarray, kinds: np.ndarray, chosen: np.ndarray) -> Facets:
    """Those facets of the `chosen` (e,) elements that no other element shares."""
    faces = [
        (kind, side, indices, rows[:, face])
        for kind, indices, rows in groups(elements, kinds)
        for side, face in enumerate(kind.faces)
    ]
    keys = np.vstack([_key(kind, rows) for kind, _, _, rows in faces])
    _, same, counts = np.unique(keys, axis=0, return_inverse=True, return_counts=True)
    lone = np.split(counts[same.ravel()] == 1, np.cumsum([len(rows) for *_, rows in faces])[:-1])
    matrices: list[list[sparse.csr_array]] = [[], [], []]
    owners, sides = [], []
    for (_, side, indices, rows), outer in zip(faces, lone, strict=True):
        kept = outer & chosen[indices]
        values, gradients, weights = face_rule(rows.shape[1])
        columns = np.repeat(rows[kept], len(weights), axis=0)
        starts = np.arange(len(columns) + 1) * rows.shape[1]
        for each, factors in zip(
            matrices, (values, gradients[:, 0] * weights[:, None], gradients[:, 1]), strict=True
        ):
            entries = np.tile(factors.ravel(), kept.sum()), columns.ravel(), starts
            each.append(sparse.csr_array(entries, (len(columns), node_count)))
        owners.append(np.repeat(indices[kept], len(weights)))
        sides.append(np.full(len(columns), side))
    at_points, first, second = (sparse.vstack(each, "csr") for each in matrices)
    return Facets(at_points, (first, second), np.concatenate(owners), np.concatenate(sides))


def _key(kind: Kind, rows: np.ndarray) -> np.ndarray:
    """A facet's three lowest corners identify it."""
    corners = rows.shape[1] if kind.node_count == kind.corner_count else rows.shape[1] // 2
    return np.sort(rows[:, :corners], axis=1)[:, :3]
