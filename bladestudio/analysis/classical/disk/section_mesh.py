"""Triangles over the disk's meridional section, small where stress gathers."""

from itertools import pairwise

import numpy as np
from scipy.spatial import Delaunay, KDTree

from bladestudio.analysis.classical.disk.shape import DiskShape
from bladestudio.core.errors import InputError

_SHARP_TURN = np.radians(20)
_MOST_POINTS = 5000


def _outline(disk: DiskShape) -> np.ndarray:
    """Corners (n, 2) as radius and z, anticlockwise from the bore's front."""
    radius = disk.radius
    if np.abs(radius - disk.start).min() > 1e-6 * disk.start:
        radius = np.union1d(radius, [disk.start])
    front, back = (np.c_[radius, np.interp(radius, disk.radius, z)] for z in (disk.front, disk.back))
    return np.vstack([front, back[::-1]])


class _Sizes:
    """The wanted length of an edge at points (n, 2)."""

    def __init__(self, disk: DiskShape, outline: np.ndarray, largest: float, fineness: float) -> None:
        self._disk, self._largest, self._fineness = disk, largest, fineness
        sides = (np.roll(outline, -1, axis=0) - outline) @ [1, 1j]
        singular = np.angle(sides / np.roll(sides, 1)) < -_SHARP_TURN
        held = np.isclose(outline[:, 0], disk.start, rtol=2e-6, atol=0) & (disk.clamp is not None)
        self._corners = outline[singular | held]
        thinnest = np.minimum((disk.back - disk.front).min(), largest)
        self._least = np.where(held, 0.03, 0.1)[singular | held] * thinnest

    def __call__(self, points: np.ndarray) -> np.ndarray:
        slender = np.maximum(3 * self._disk.thickness(points[:, 0]), self._disk.span / 300)
        away = self._least + np.linalg.norm(points[:, None] - self._corners, axis=2)
        sizes = np.minimum(np.minimum(slender, 0.7 * points[:, 0]), away.min(axis=1, initial=self._largest))
        return np.asarray(sizes / self._fineness)


def _require_few(points: np.ndarray) -> None:
    if len(points) > _MOST_POINTS:
        raise InputError(
            f"The disk's section would need more than {_MOST_POINTS} points for the elasticity solution. "
            "Use fewer rows in the profile, or fewer nodal diameters and circles."
        )


def _halved(loop: np.ndarray, which: np.ndarray) -> np.ndarray:
    _require_few(loop)
    middles = (loop + np.roll(loop, -1, axis=0)) / 2
    return np.insert(loop, np.flatnonzero(which) + 1, middles[which], axis=0)


def _boundary(loop: np.ndarray, sizes: _Sizes) -> np.ndarray:
    while True:
        ahead = np.roll(loop, -1, axis=0)
        long = np.linalg.norm(ahead - loop, axis=1) > 1.2 * sizes((loop + ahead) / 2)
        if not long.any():
            return loop
        loop = _halved(loop, long)


def _inside(disk: DiskShape, points: np.ndarray) -> np.ndarray:
    r, z = points.T
    between = (z > np.interp(r, disk.radius, disk.front)) & (z < np.interp(r, disk.radius, disk.back))
    return np.asarray(between & (r > disk.radius[0]) & (r < disk.radius[-1]))


def _interior(disk: DiskShape, loop: np.ndarray, sizes: _Sizes) -> np.ndarray:
    """The centres of a quadtree's cells, clear of the boundary."""
    fence = KDTree(_halved(loop, np.ones(len(loop), bool)))
    cells, side = (loop.min(axis=0) + loop.max(axis=0))[None] / 2, np.ptp(loop, axis=0).max()
    found = []
    while len(cells):
        inside, clear = _inside(disk, cells), fence.query(cells)[0]
        split = side > 1.2 * sizes(np.clip(cells, loop.min(axis=0), loop.max(axis=0)))
        found.append(cells[~split & inside & (clear > 0.5 * side)])
        cells, side = cells[split & (inside | (clear < side))], side / 2
        _require_few(cells)
        cells = (cells[:, None] + side / 2 * np.array([[1, 1], [1, -1], [-1, 1], [-1, -1]])).reshape(-1, 2)
    return np.vstack(found)


def section_mesh(disk: DiskShape, largest: float, fineness: float = 1.0) -> tuple[np.ndarray, np.ndarray]:
    """Points (n, 2) as radius and z in m, and triangles (e, 3) with edges up to about `largest`."""
    outline = _outline(disk)
    sizes = _Sizes(disk, outline, largest, fineness)
    loop = _boundary(outline, sizes)
    inner = _interior(disk, loop, sizes)
    # Far corners keep the boundary off the convex hull, where points in line would give flat triangles.
    frame = loop.mean(axis=0) + 3 * np.ptp(loop, axis=0).max() * np.array(
        [[1, 1], [1, -1], [-1, 1], [-1, -1]]
    )
    while True:
        points = np.vstack([loop, inner, frame])
        triangles = Delaunay(points).simplices
        edges = {frozenset(pair) for row in triangles.tolist() for pair in pairwise([*row, row[0]])}
        lost = np.array([frozenset((i, (i + 1) % len(loop))) not in edges for i in range(len(loop))])
        if not lost.any():
            return points, triangles[_inside(disk, points[triangles].mean(axis=1))]
        loop = _halved(loop, lost)
