"""A mesh of 20-node bricks, subdivided."""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from bladestudio.core.elements import Kind
from bladestudio.core.vectors import rotation
from bladestudio.fem.elements.shapes import shape_of


def subdivided(mesh, counts):
    """Each brick as counts[0] × counts[1] × counts[2] bricks, along its own axes."""
    shape = shape_of(Kind.BRICK20)
    cells = np.array(list(np.ndindex(*counts)))
    local = ((2 * cells[:, None] + 1 + shape.nodes) / counts - 1).reshape(-1, 3)
    points = (shape.values(local) @ mesh.nodes[mesh.elements]).reshape(-1, 3)
    pairs = KDTree(points).query_pairs(1e-8, output_type="ndarray")
    numbers = connected_components(coo_array((np.ones(len(pairs)), pairs.T), (len(points),) * 2))[1]
    first = np.unique(numbers, return_index=True)[1]
    nodes, corners = points[first], shape_of(Kind.BRICK8).values(local)

    def among(old):
        """The new nodes that lie between these old ones alone."""
        share = np.isin(mesh.elements[:, :8], old) @ corners.T
        return np.unique(numbers[share.ravel() > 1 - 1e-9])

    fixed = np.zeros(nodes.shape, bool)
    fixed[among(np.flatnonzero(mesh.fixed.all(axis=1)))] = True
    low = among(mesh.low_face)
    high = KDTree(nodes).query(nodes[low] @ rotation(2 * np.pi / mesh.sectors).T)[1]
    in_blade = np.repeat(mesh.in_blade, len(cells))
    elements = numbers.reshape(-1, 20)
    return mesh.replace(
        nodes=nodes, elements=elements, in_blade=in_blade, fixed=fixed, low_face=low, high_face=high
    )
