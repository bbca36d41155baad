"""The outer facets of a mesh, and the nodal forces of a pressure on them."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from bladestudio.core.elements import outer_faces
from bladestudio.fem.elements.shapes import face_rule, to_points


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
    values, first, second, owners, sides = [], [], [], [], []
    for _, side, indices, rows in outer_faces(elements, kinds):
        kept = chosen[indices]
        functions, gradients, weights = face_rule(rows.shape[1])
        values.append(to_points(functions, rows[kept], node_count))
        first.append(to_points(gradients[:, 0] * weights[:, None], rows[kept], node_count))
        second.append(to_points(gradients[:, 1], rows[kept], node_count))
        owners.append(np.repeat(indices[kept], len(weights)))
        sides.append(np.full(len(owners[-1]), side))
    slopes = sparse.vstack(first, "csr"), sparse.vstack(second, "csr")
    return Facets(sparse.vstack(values, "csr"), slopes, np.concatenate(owners), np.concatenate(sides))
