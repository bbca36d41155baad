"""A section cut: the surface on one side of it, closed by the cut face of the solid elements."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import sparse

from bladestudio.core.elements import groups
from bladestudio.core.vectors import radius_of, unit
from bladestudio.gui.scene.surface import TRIANGLES, DrawnSurface
from bladestudio.model.mesh import SectorMesh

Coordinate = Literal["radius", "Z", "Y"]


@dataclass(frozen=True)
class Cut:
    """Where a coordinate of the undeformed sector has gone through `share` of its range.

    The part towards the standard view is taken away or, if `flipped`, the other.
    """

    coordinate: Coordinate
    share: float
    flipped: bool = False

    @property
    def needs_one_sector(self) -> bool:
        """A plane along the axis does not repeat from sector to sector."""
        return self.coordinate == "Y"

    def position(self, mesh: SectorMesh) -> float:
        """In m."""
        along = self._along(mesh.nodes)[mesh.elements]
        return float(along.min() + self.share * np.ptp(along))

    def heights(self, mesh: SectorMesh) -> np.ndarray:
        """(n,) in m: above zero at the nodes that are taken away."""
        return self._sense * (self._along(mesh.nodes) - self.position(mesh))

    def normals(self, points: np.ndarray) -> np.ndarray:
        """Of the cut face at points (p, 3), out of the metal."""
        if self.coordinate == "radius":
            return self._sense * unit(points * (1, 1, 0))
        return self._sense * np.tile(np.eye(3)["XYZ".index(self.coordinate)], (len(points), 1))

    @property
    def _sense(self) -> int:
        return 1 if (self.coordinate == "radius") != self.flipped else -1

    def _along(self, points: np.ndarray) -> np.ndarray:
        return radius_of(points) if self.coordinate == "radius" else points[:, "XYZ".index(self.coordinate)]


def _crossings(heights: np.ndarray, one: np.ndarray, other: np.ndarray) -> sparse.csr_array:
    """Weights (c, len(heights)) of the places of height zero, each between two points (c,)."""
    share, rows = heights[one] / (heights[one] - heights[other]), np.tile(np.arange(len(one)), 2)
    entries = np.concatenate([1 - share, share]), (rows, np.concatenate([one, other]))
    return sparse.csr_array(entries, shape=(len(one), len(heights)))


def _crossed(triangles: np.ndarray, gone: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The indices (c,) of those that the cut crosses, and their corners (c, 3) from the one that is alone."""
    counts = gone[triangles].sum(axis=1)
    which = np.flatnonzero(counts % 3)
    alone = (gone[triangles[which]] == (counts[which] == 1)[:, None]).argmax(axis=1)
    return which, triangles[which[:, None], (alone[:, None] + np.arange(3)) % 3]


def _segments(starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """As rows of `DrawnSurface.edges`."""
    return np.column_stack([starts, starts, ends])


def _clipped(surface: DrawnSurface, node_heights: np.ndarray) -> DrawnSurface:
    """The points that are taken away stay, unused, so that the frame and the colours hold still."""
    heights = surface.at(node_heights)
    gone, blends = heights > 0, [sparse.eye_array(len(heights), format="csr")]

    def between(one: np.ndarray, other: np.ndarray) -> np.ndarray:
        first = sum(blend.shape[0] for blend in blends)
        blends.append(_crossings(heights, one, other))
        return first + np.arange(len(one))

    def shortened(lines: np.ndarray) -> np.ndarray:
        pairs = np.vstack([lines[:, :2], lines[:, 1:]])
        kept, crossed = pairs[~gone[pairs].any(axis=1)], pairs[gone[pairs].sum(axis=1) == 1]
        return np.vstack([_segments(*kept.T), _segments(crossed[~gone[crossed]], between(*crossed.T))])

    whole = np.flatnonzero(~gone[surface.triangles].any(axis=1))
    which, corners = _crossed(surface.triangles, gone)
    a, b, c = corners.T
    ab, ac, tip = between(a, b), between(a, c), ~gone[a]
    pieces = np.column_stack([a, ab, ac])[tip], *(np.column_stack(t)[~tip] for t in ([ab, b, c], [ab, c, ac]))
    edges, creases = shortened(surface.edges), np.vstack([shortened(surface.creases), _segments(ab, ac)])
    blend = sparse.vstack(blends, format="csr")
    return DrawnSurface(
        surface.node[blend.argmax(axis=1)],
        unit(blend @ surface.normals),
        np.vstack([surface.triangles[whole], *pieces]),
        surface.element[np.concatenate([whole, which[tip], which[~tip], which[~tip]])],
        edges,
        creases,
        blend @ surface.weights,
    )


def _element_skins(mesh: SectorMesh, gone: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Triangles of nodes (t, 3) round each solid element that the cut crosses, and their elements (t,)."""
    by_size: dict[int, list[tuple[np.ndarray, np.ndarray]]] = {}
    for kind, indices, rows in groups(mesh.elements, mesh.element_kinds):
        crossed = gone[rows].any(axis=1) & ~gone[rows].all(axis=1)
        for face in () if kind.is_shell else kind.faces:
            by_size.setdefault(len(face), []).append((rows[crossed][:, face], indices[crossed]))
    triangles, owners = [np.zeros((0, 3), int)], [np.zeros(0, int)]
    for size, found in by_size.items():
        faces, elements = map(np.concatenate, zip(*found, strict=True))
        # Two neighbours must split their common face alike, or a curved one leaves a slit between them.
        _, firsts, same = np.unique(np.sort(faces), axis=0, return_index=True, return_inverse=True)
        first = firsts[same.ravel()]
        split, second = faces[first][:, TRIANGLES[size]], first != np.arange(len(faces))
        split[second] = split[second][..., ::-1]
        triangles.append(split.reshape(-1, 3))
        owners.append(np.repeat(elements, len(TRIANGLES[size])))
    return np.vstack(triangles), np.concatenate(owners)


def _face(mesh: SectorMesh, heights: np.ndarray) -> tuple[sparse.csr_array, np.ndarray, np.ndarray]:
    """The cut face as a fan in each element: weights (p, n), triangles (t, 3) and their elements (t,)."""
    gone = heights > 0
    sides, owners = _element_skins(mesh, gone)
    which, corners = _crossed(sides, gone)
    elements, (a, b, c) = owners[which], corners.T
    start, end = np.where(np.asarray(gone[a]), [b, c], [c, b])
    starts, ends = _crossings(heights, a, start), _crossings(heights, a, end)
    _, fan, sizes = np.unique(elements, return_inverse=True, return_counts=True)
    own = np.arange(len(fan))
    means = sparse.csr_array((1 / sizes[fan], (fan, own)), shape=(len(sizes), len(fan)))
    triangles = np.column_stack([own, len(fan) + own, 2 * len(fan) + fan])
    return sparse.vstack([starts, ends, means @ starts], format="csr"), triangles, elements


def cut_surface(mesh: SectorMesh, surface: DrawnSurface, cut: Cut) -> DrawnSurface:
    heights = cut.heights(mesh)
    skin = _clipped(surface, heights)
    weights, triangles, elements = _face(mesh, heights)
    if not len(triangles):
        return skin
    triangles = triangles + len(skin.node)
    return DrawnSurface(
        np.concatenate([skin.node, weights.argmax(axis=1)]),
        np.vstack([skin.normals, cut.normals(weights @ mesh.nodes)]),
        np.vstack([skin.triangles, triangles]),
        np.concatenate([skin.element, elements]),
        np.vstack([skin.edges, _segments(triangles[:, 0], triangles[:, 1])]),
        skin.creases,
        sparse.vstack([skin.weights, weights], format="csr"),
    )
