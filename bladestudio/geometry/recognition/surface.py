"""The outer facets of a mesh, and the smooth patches that they form."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from bladestudio.core.elements import filled, groups
from bladestudio.core.graphs import components, flags
from bladestudio.core.vectors import radius_of, unit
from bladestudio.geometry.recognition.frame import SpinAxis

SMOOTH_DEG = 35.0
"""Facets that meet at a smaller angle belong to one patch."""

_ROUNDING = 5e-5
_CORNERS = np.array([[0, 0, 0, 0]] * 2 + [[0, 1, 1, 0], [0, 1, 2, 0], [0, 1, 2, 3]] + [[0, 1, 2, 0]] * 3)


@dataclass(frozen=True)
class Surface:
    """The free faces of solids, the shells themselves (`sheets`), and the free edges of shells.

    points (n, 3): all nodes. facets (f, 8): corners counter-clockwise from outside, then midside nodes,
    filled up with the first. sizes (f,): 2, 3, 4, 6 or 8 nodes. owners (f,): elements. normals (f, 3):
    outward; an edge's lies in its shell. areas (f,): an edge counts as a narrow strip.
    rounding: the distance within which two places are one, for coordinates of five or six digits.
    """

    points: np.ndarray
    facets: np.ndarray
    sizes: np.ndarray
    owners: np.ndarray
    sheets: np.ndarray
    normals: np.ndarray
    areas: np.ndarray
    rounding: float

    def about(self, axis: SpinAxis) -> "Surface":
        """The same surface in the frame in which `axis` is Z."""
        moved = replace(self, points=axis.local(self.points), normals=self.normals @ axis.rotation.T)
        kept = ("corners", "nodes", "edges", "links", "reach", "slack", "patch_labels")
        vars(moved).update({name: value for name, value in vars(self).items() if name in kept})
        return moved

    @cached_property
    def corners(self) -> np.ndarray:
        """(f, 4), round each facet; a triangle or an edge repeats some."""
        return _corners(self.facets, self.sizes)

    @cached_property
    def nodes(self) -> np.ndarray:
        return self.nodes_of(slice(None))

    def nodes_of(self, facets: np.ndarray | slice) -> np.ndarray:
        """The nodes, rising, of the facets chosen by index or by flag."""
        return np.flatnonzero(flags(len(self.points), self.facets[facets]))

    @cached_property
    def centres(self) -> np.ndarray:
        """(f, 3), on the facets even where these are curved."""
        weights = np.zeros((9, 8))
        for size in (2, 3, 4):
            weights[size, :size] = 1 / size
        weights[6, :6], weights[8] = np.repeat([-1 / 9, 4 / 9], 3), np.repeat([-1 / 4, 1 / 2], 4)
        return np.einsum("fk,fki->fi", weights[self.sizes], self.points[self.facets])

    @cached_property
    def edges(self) -> np.ndarray:
        """(k, 4): lower corner, higher corner, midside node or -1, and facet; sorted by corners."""
        ends = np.sort(np.stack([self.corners, np.roll(self.corners, -1, axis=1)], axis=2), axis=2)
        sizes = self.sizes[:, None]
        middles = np.where(sizes == 8, self.facets[:, 4:], np.where(sizes == 6, self.facets[:, 3:7], -1))
        table = np.column_stack([ends.reshape(-1, 2), middles.ravel(), np.arange(middles.size) // 4])
        table = table[table[:, 0] != table[:, 1]]
        return table[np.argsort(table[:, 0] * len(self.points) + table[:, 1])]

    @cached_property
    def reach(self) -> np.ndarray:
        """(n,): how far from a node another may lie and be at the same place."""
        reach, ends = np.full(len(self.points), self.rounding), self.edges[:, :2]
        lengths = np.linalg.norm(self.points[ends[:, 0]] - self.points[ends[:, 1]], axis=1)
        short = np.flatnonzero(0.05 * lengths < self.rounding)
        for nodes in (*ends[short].T, self.edges[short, 2]):
            np.minimum.at(reach, nodes[nodes >= 0], 0.05 * lengths[short][nodes >= 0])
        return reach

    @cached_property
    def links(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Pairs of neighbouring facets of one sort, and the angle between them in radians."""
        lines = np.flatnonzero(self.sizes == 2)
        edges = self.edges[self.sizes[self.edges[:, 3]] > 2]
        joints = np.concatenate(
            [edges[:, 0] * len(self.points) + edges[:, 1], ~self.facets[lines, :2].ravel()]
        )
        order = np.argsort(joints, kind="stable")
        joints, facets = joints[order], np.concatenate([edges[:, 3], np.repeat(lines, 2)])[order]
        # Three or four shells may meet at an edge.
        pairs = [np.array([facets[k:], facets[:-k]])[:, joints[k:] == joints[:-k]] for k in (1, 2, 3)]
        one, other = np.hstack(pairs)
        alike = self.sheets[one] == self.sheets[other]
        one, other = one[alike], other[alike]
        cosines = (self.normals[one] * self.normals[other]).sum(axis=1)
        return one, other, np.arccos(np.where(self.sheets[one], np.abs(cosines), cosines).clip(-1, 1))

    @cached_property
    def slack(self) -> np.ndarray:
        """(f,): how far each facet may stand off the curved surface that it models; twice the sagitta."""
        one, other, angles = self.links
        spacing = np.linalg.norm(self.centres[one] - self.centres[other], axis=1)
        slack, each = np.zeros(len(self.facets)), spacing * angles / 4 * (angles < np.radians(SMOOTH_DEG))
        for side in (one, other):
            np.maximum.at(slack, side, each)
        return slack

    def patches(self, angle_deg: float) -> np.ndarray:
        """Labels (f,) that are equal where facets are connected without a bend of this angle or more."""
        one, other, angles = self.links
        smooth = angles < np.radians(angle_deg)
        return components(len(self.facets), one[smooth], other[smooth])

    @cached_property
    def patch_labels(self) -> np.ndarray:
        """(f,): the smooth patch of each facet."""
        return self.patches(SMOOTH_DEG)

    @cached_property
    def size(self) -> float:
        """The model's largest extent along a coordinate axis."""
        return float(np.ptp(self.points[self.nodes], axis=0).max())

    @cached_property
    def radius(self) -> float:
        """The largest distance from Z."""
        return float(radius_of(self.points[self.nodes]).max())


def outer_surface(points: np.ndarray, elements: np.ndarray, kinds: np.ndarray) -> Surface:
    """The surface of elements (e, w) of these kinds (e,) on points (n, 3)."""
    facets, sizes, owners, sheets = _free_facets(len(points), elements, kinds)
    a, b, c, d = points[_corners(facets, sizes)].transpose(1, 0, 2)
    normals = np.cross(c - a, d - b) / 2
    used = points[flags(len(points), elements)]
    extent = float(np.ptp(used, axis=0).max())
    if len(lines := np.flatnonzero(sizes == 2)):
        sheet = np.zeros(len(elements), np.int64)
        sheet[owners[sheets]] = np.flatnonzero(sheets)
        normals[lines] = 0.01 * extent * np.cross((b - a)[lines], unit(normals[sheet[owners[lines]]]))
    rounding = _ROUNDING * max(extent, min(float(np.abs(used).max()), 20 * extent))
    areas = np.linalg.norm(normals, axis=1)
    return Surface(points, facets, sizes, owners, sheets, unit(normals), areas, rounding)


def _corners(facets: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    return np.take_along_axis(facets, _CORNERS[np.where(sizes == 8, 4, sizes)], axis=1)


def _free_facets(count: int, elements: np.ndarray, kinds: np.ndarray) -> list[np.ndarray]:
    # A face is known by the sum of its corners' scrambled numbers, whatever their order.
    codes = np.arange(1, count + 1, dtype=np.uint64)
    for factor in (0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9, 0x94D049BB133111EB):
        codes *= np.uint64(factor)
        codes ^= codes >> np.uint64(29)
    blocks, keys = [], []
    for kind, indices, rows in groups(elements, kinds):
        for face in kind.faces + (kind.edges if kind.is_shell else ()):
            corners = rows[:, [node for node in face if node < kind.corner_count]]
            distinct = corners != np.roll(corners, 1, axis=1)
            keys.append((codes[corners] * distinct).sum(axis=1))
            has_area = distinct.sum(axis=1) >= min(len(face), 3)
            blocks.append((indices, rows, face, kind.is_shell and len(face) > 2, has_area))
    _, which, uses = np.unique(np.concatenate(keys), return_inverse=True, return_counts=True)
    alone = np.split(uses[which] == 1, np.cumsum([len(block) for block in keys])[:-1])
    found = []
    for (indices, rows, face, sheet, has_area), single in zip(blocks, alone, strict=True):
        free = np.flatnonzero((single | sheet) & has_area)
        size, sheets = np.full(len(free), len(face)), np.full(len(free), sheet)
        found.append((filled(rows[free][:, face], 8), size, indices[free], sheets))
    return [np.concatenate(column) for column in zip(*found, strict=True)]
