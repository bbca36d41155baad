"""The outer surface of a sector, as triangles with smooth normals."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from bladestudio.model.mesh import SectorMesh

# By the number of a face's nodes: its corners, anticlockwise from outside, then any mid-side nodes.
_TRIANGLES = {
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
_CREASE = np.cos(np.radians(35))


@dataclass(frozen=True)
class DrawnSurface:
    """p points, of which a node on a crease has one for each side.

    node (p,): of the mesh. normals (p, 3). triangles (t, 3): points. element (t,): of the mesh.
    edges (k, 3): the points along each side of an element. creases: those that are sharp or free.
    """

    node: np.ndarray
    normals: np.ndarray
    triangles: np.ndarray
    element: np.ndarray
    edges: np.ndarray
    creases: np.ndarray


def _unit(vectors: np.ndarray) -> np.ndarray:
    return vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), np.finfo(float).tiny)


def _outer_faces(mesh: SectorMesh, whole: bool) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Nodes (f, k) and elements (f,), for each size k. In a whole wheel the cyclic faces lie inside."""
    by_size = defaultdict(list)
    for kind, indices, nodes in mesh.groups():
        for face in kind.faces:
            by_size[len(face), kind.is_shell].append(np.column_stack([nodes[:, face], indices]))
    for (_, are_shells), blocks in by_size.items():
        rows = np.vstack(blocks)
        if are_shells:
            yield rows[:, :-1], rows[:, -1]
            continue
        _, first, counts = np.unique(np.sort(rows[:, :-1]), axis=0, return_index=True, return_counts=True)
        rows = rows[first[counts == 1]]
        for cut in (mesh.low_face, mesh.high_face) if whole else ():
            rows = rows[~np.isin(rows[:, :-1], cut).all(axis=1)]
        yield rows[:, :-1], rows[:, -1]


def _loose(mesh: SectorMesh, faces: np.ndarray, elements: np.ndarray, first: int) -> tuple[np.ndarray, ...]:
    """Faces with points of their own, numbered from `first`: nodes, normals, triangles, elements, sides."""
    size = faces.shape[1]
    points = first + np.arange(faces.size).reshape(faces.shape)
    a, b, c = np.moveaxis(mesh.nodes[faces[:, _TRIANGLES[size]]], 2, 0)
    return (
        faces.ravel(),
        np.repeat(_unit(np.cross(b - a, c - a).sum(axis=1)), size, axis=0),
        points[:, _TRIANGLES[size]].reshape(-1, 3),
        np.repeat(elements, len(_TRIANGLES[size])),
        points[:, _SIDES[size]].reshape(-1, 3),
    )


def surface_of(mesh: SectorMesh, whole: bool) -> DrawnSurface:
    pieces: list[tuple[np.ndarray, ...]] = []
    for faces, elements in _outer_faces(mesh, whole):
        pieces.append(_loose(mesh, faces, elements, sum(len(piece[0]) for piece in pieces)))
    nodes, normals, triangles, elements, sides = map(np.concatenate, zip(*pieces, strict=True))

    # Where two faces meet smoothly, they share the points of that side.
    ends = np.sort(nodes[sides[:, ::2]]) @ (len(mesh.nodes), 1)
    order = np.argsort(ends, kind="stable")
    meets = ends[order[1:]] == ends[order[:-1]]
    one, other = order[:-1][meets], order[1:][meets]
    smooth = (normals[sides[one, 0]] * normals[sides[other, 0]]).sum(axis=1) > _CREASE
    links = np.array([sides[one[smooth]].ravel(), sides[other[smooth], ::-1].ravel()])
    links = links[:, nodes[links[0]] == nodes[links[1]]]
    graph = coo_array((np.ones(links.shape[1]), tuple(links)), shape=(len(nodes),) * 2)
    count, point = connected_components(graph, directed=False)

    node, sums = np.zeros(count, int), np.zeros((count, 3))
    node[point] = nodes
    np.add.at(sums, point, normals)
    creases = np.delete(sides, np.concatenate([one[smooth], other]), axis=0)
    for cut in (mesh.low_face, mesh.high_face) if whole else ():
        creases = creases[~np.isin(nodes[creases], cut).all(axis=1)]
    edges = np.delete(sides, other, axis=0)
    return DrawnSurface(node, _unit(sums), point[triangles], elements, point[edges], point[creases])
