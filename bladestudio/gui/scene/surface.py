"""The outer surface of a sector, as triangles with smooth normals."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from bladestudio.core.graphs import components
from bladestudio.core.vectors import unit
from bladestudio.geometry.recognition.surface import SMOOTH_DEG, outer_surface
from bladestudio.model.mesh import SectorMesh

# By the number of a face's nodes: its corners, anticlockwise from outside, then any mid-side nodes.
TRIANGLES = {
    3: [(0, 1, 2)],
    4: [(0, 1, 2), (0, 2, 3)],
    6: [(0, 3, 5), (3, 1, 4), (4, 2, 5), (3, 4, 5)],
    8: [(0, 4, 7), (4, 1, 5), (5, 2, 6), (6, 3, 7), (4, 5, 6), (4, 6, 7)],
}
_SIDES = {
    3: [(0, 0, 1), (1, 1, 2), (2, 2, 0)],
    4: [(0, 0, 1), (1, 1, 2), (2, 2, 3), (3, 3, 0)],
    6: [(0, 3, 1), (1, 4, 2), (2, 5, 0)],
    8: [(0, 4, 1), (1, 5, 2), (2, 6, 3), (3, 7, 0)],
}
_CREASE = np.cos(np.radians(SMOOTH_DEG))


@dataclass(frozen=True)
class DrawnSurface:
    """p points, of which a node on a crease has one for each side.

    node (p,): of the mesh. normals (p, 3). triangles (t, 3): points. element (t,): of the mesh.
    edges (k, 3): the points along each side of an element. creases: those that are sharp or free.
    weights (p, n): of the nodes in each point. On a section cut a point lies between nodes, and `node` is
    the nearest.
    """

    node: np.ndarray
    normals: np.ndarray
    triangles: np.ndarray
    element: np.ndarray
    edges: np.ndarray
    creases: np.ndarray
    weights: sparse.csr_array

    def at(self, nodal: np.ndarray) -> np.ndarray:
        """Values (n,) or (n, k) at the points."""
        return np.asarray(self.weights @ nodal)


def _off_cuts(rows: np.ndarray, cuts: tuple[np.ndarray, ...]) -> np.ndarray:
    """Flags (r,) of the rows (r, k) of nodes that do not lie wholly in one of the `cuts`."""
    kept = np.ones(len(rows), bool)
    for cut in cuts:
        kept &= ~np.isin(rows, cut).all(axis=1)
    return kept


def _loose(mesh: SectorMesh, faces: np.ndarray, elements: np.ndarray, first: int) -> tuple[np.ndarray, ...]:
    """Faces with points of their own, numbered from `first`: nodes, normals, triangles, elements, sides."""
    size = faces.shape[1]
    points = first + np.arange(faces.size).reshape(faces.shape)
    a, b, c = np.moveaxis(mesh.nodes[faces[:, TRIANGLES[size]]], 2, 0)
    return (
        faces.ravel(),
        np.repeat(unit(np.cross(b - a, c - a).sum(axis=1)), size, axis=0),
        points[:, TRIANGLES[size]].reshape(-1, 3),
        np.repeat(elements, len(TRIANGLES[size])),
        points[:, _SIDES[size]].reshape(-1, 3),
    )


def surface_of(mesh: SectorMesh, whole: bool) -> DrawnSurface:
    """In a `whole` wheel the cyclic faces lie inside."""
    outer = outer_surface(mesh.nodes, mesh.elements, mesh.element_kinds)
    cuts = (mesh.low_face, mesh.high_face) if whole else ()
    shown = outer.sheets | _off_cuts(outer.facets, cuts)
    pieces: list[tuple[np.ndarray, ...]] = []
    for size in TRIANGLES:
        own, first = shown & (outer.sizes == size), sum(len(piece[0]) for piece in pieces)
        pieces.append(_loose(mesh, outer.facets[own, :size], outer.owners[own], first))
    nodes, normals, triangles, elements, sides = map(np.concatenate, zip(*pieces, strict=True))

    # Where two faces meet smoothly, they share the points of that side.
    ends = np.sort(nodes[sides[:, ::2]]) @ (len(mesh.nodes), 1)
    order = np.argsort(ends, kind="stable")
    meets = ends[order[1:]] == ends[order[:-1]]
    one, other = order[:-1][meets], order[1:][meets]
    smooth = (normals[sides[one, 0]] * normals[sides[other, 0]]).sum(axis=1) > _CREASE
    links = np.array([sides[one[smooth]].ravel(), sides[other[smooth], ::-1].ravel()])
    links = links[:, nodes[links[0]] == nodes[links[1]]]
    point = components(len(nodes), *links)
    node, sums = np.zeros(point.max() + 1, int), np.zeros((point.max() + 1, 3))
    node[point] = nodes
    np.add.at(sums, point, normals)
    creases = np.delete(sides, np.concatenate([one[smooth], other]), axis=0)
    creases = creases[_off_cuts(nodes[creases], cuts)]
    edges = np.delete(sides, other, axis=0)
    weights = sparse.eye_array(len(mesh.nodes), format="csr")[node]
    return DrawnSurface(node, unit(sums), point[triangles], elements, point[edges], point[creases], weights)
