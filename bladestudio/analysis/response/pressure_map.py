"""Pressures given at points, carried onto the blade's surface.

Each given point takes the normal of the surface that it lies on. Neighbours are then sought in position
and normal together, so that no value crosses a thin blade, and a plane is fitted through them.
"""

from dataclasses import dataclass

import numpy as np

from bladestudio.core.errors import InputError
from bladestudio.fem.elements.facets import outer_facets
from bladestudio.model.mesh import SectorMesh

_NEIGHBOURS = 10
_CANDIDATES = 40
_CELL = 1.5
"""In standard deviations of a facet: how far its surface reaches from the nearest integration point."""
_BATCH = 5000
_SAME_SIDE = 0.2
_REACH = 0.15
"""Of the blade's size: a part of the surface farther than this from every point gets no pressure."""
_FARTHEST = 0.1
_MOST_CHECKED = 20_000


@dataclass(frozen=True)
class _Cloud:
    points: np.ndarray
    normals: np.ndarray

    def keys(self, size: float) -> np.ndarray:
        """(p, 6), in which the two sides of a blade of this size lie far apart."""
        return np.hstack([self.points, 0.1 * size * self.normals])


@dataclass(frozen=True)
class Mapped:
    """Nodal `forces` (n, 3), and the figures of `results.Placement`."""

    forces: np.ndarray
    distance: float
    error_percent: float
    covered_percent: float


def _nearest(among: np.ndarray, points: np.ndarray, count: int) -> np.ndarray:
    from scipy.spatial import KDTree  # Slow to import.

    return np.reshape(KDTree(among).query(points, min(count, len(among)))[1], (len(points), -1))


def _carried(
    source: _Cloud, values: np.ndarray, target: _Cloud, size: float
) -> tuple[np.ndarray, np.ndarray]:
    """The values at the target's points, and which of those are within reach of any on their side."""
    near = _nearest(source.keys(size), target.keys(size), _NEIGHBOURS)
    offsets = (source.points[near] - target.points[:, None]) / size
    distances = np.linalg.norm(offsets, axis=2)
    usable = (np.einsum("pki,pi->pk", source.normals[near], target.normals) > _SAME_SIDE) & (
        distances < _REACH
    )
    reached = usable.any(axis=1)
    weights = usable / (distances**2 + 1e-12)
    weights /= np.where(reached, weights.sum(axis=1), 1)[:, None]
    offsets -= np.einsum("pki,pi,pj->pkj", offsets, target.normals, target.normals)
    centres, means = np.einsum("pk,pki->pi", weights, offsets), (weights * values[near]).sum(axis=1)
    arms = offsets - centres[:, None]
    spread = np.einsum("pk,pki,pkj->pij", weights, arms, arms)
    # Where the neighbours lie in a row, the slope across it is unknown and is left level.
    ridge = 1e-3 * np.einsum("pk,pk->p", weights, distances**2) + 1e-18
    moments = np.einsum("pk,pki,pk->pi", weights, arms, values[near])
    slopes = np.linalg.solve(spread + ridge[:, None, None] * np.eye(3), moments[..., None])[..., 0]
    return means - (slopes * centres).sum(axis=1), reached


class BladeSurface:
    """The integration points of the blade's outer facets; a shell has them on both of its faces."""

    def __init__(self, mesh: SectorMesh) -> None:
        chosen = mesh.region("airfoil" if mesh.region("blade").any() else "disk")
        self._mesh = mesh
        self._facets = facets = outer_facets(len(mesh.nodes), mesh.elements, mesh.element_kinds, chosen)
        points, areas = facets.values @ mesh.nodes, facets.areas(mesh.nodes)
        half = np.zeros(len(mesh.elements))
        for kind, indices, _ in mesh.groups():
            if kind.is_shell and mesh.thickness is not None:
                half[indices] = mesh.thickness[indices, : kind.node_count].mean(axis=1) / 2
        # A clamped root and the cyclic faces are cuts, which the gas does not touch.
        cut = np.array(mesh.fixed.all(axis=1))
        cut[mesh.low_face] = cut[mesh.high_face] = True
        wetted = (abs(facets.values) @ ~cut > 1e-9) & areas.any(axis=1)
        tops, bottoms = np.flatnonzero(wetted), np.flatnonzero(wetted & (half[facets.owners] > 0))
        self._rows, self._signs = np.append(tops, bottoms), np.repeat([1, -1], [len(tops), len(bottoms)])
        self._areas = np.linalg.norm(areas[self._rows], axis=1)
        self._half = half[facets.owners[self._rows]]
        normals = areas[self._rows] * (self._signs / self._areas)[:, None]
        self._cloud = _Cloud(points[self._rows] + self._half[:, None] * normals, normals)
        self.size = float(np.linalg.norm(np.ptp(mesh.nodes[np.unique(mesh.elements[chosen])], axis=0)))

    def _cell_shapes(self) -> np.ndarray:
        """(p, 3, 3): the form that is 1 on the ellipse of surface that each integration point stands for."""
        facets, areas = self._facets, self._areas
        keys = (6 * facets.owners + facets.sides)[self._rows] * 2 + (self._signs > 0)
        facet, points = np.unique(keys, return_inverse=True)[1], self._cloud.points
        shares = areas / np.bincount(facet, areas)[facet]
        centres, spreads = np.zeros((facet.max() + 1, 3)), np.zeros((facet.max() + 1, 3, 3))
        np.add.at(centres, facet, shares[:, None] * points)
        arms = points - centres[facet]
        np.add.at(spreads, facet, np.einsum("p,pi,pj->pij", shares, arms, arms))
        return np.linalg.inv(_CELL**2 * spreads[facet] + 1e-4 * areas[:, None, None] * np.eye(3))

    def _seated(self, points: np.ndarray, normals: np.ndarray | None) -> tuple[np.ndarray, np.ndarray]:
        """For each point, the integration point in whose cell it lies, and its distance from the surface."""
        cloud, cells, seats, distances = self._cloud, self._cell_shapes(), [], []
        if normals is None:
            candidates = _nearest(cloud.points, points, _CANDIDATES)
        else:
            candidates = _nearest(cloud.keys(self.size), _Cloud(points, normals).keys(self.size), _CANDIDATES)
        for some in np.array_split(np.arange(len(points)), 1 + len(points) // _BATCH):
            near = candidates[some]
            offsets, outward = points[some, None] - cloud.points[near], cloud.normals[near]
            above = (offsets * outward).sum(axis=2)
            along = offsets - above[..., None] * outward
            radii = np.sqrt(np.einsum("pki,pkij,pkj->pk", along, cells[near], along))
            lengths = np.linalg.norm(along, axis=2)
            gaps = np.hypot(above, lengths * (1 - 1 / np.maximum(radii, 1)))
            opposed = False if normals is None else (outward * normals[some, None]).sum(axis=2) < _SAME_SIDE
            best = np.arange(len(some)), (gaps + 1e-3 * lengths + self.size * opposed).argmin(axis=1)
            seats.append(near[best])
            distances.append(gaps[best])
        return np.concatenate(seats), np.concatenate(distances)

    def _require_sides(self, points: np.ndarray, seats: np.ndarray) -> None:
        half = self._half[seats]
        heights = ((points - self._cloud.points[seats]) * self._cloud.normals[seats]).sum(axis=1) + half
        if ((half > 0) & (np.abs(heights) < 0.2 * half)).mean() > 0.5:
            raise InputError(
                "The points lie on the shell's middle surface, so their side is not known. Add the columns "
                "nx, ny and nz of the outward normal."
            )

    def mapped(self, points: np.ndarray, pressure: np.ndarray, normals: np.ndarray | None = None) -> Mapped:
        """Of a complex `pressure` (p,) at `points` (p, 3). Raises `InputError` if they miss the blade."""
        if normals is not None:
            normals = normals / np.linalg.norm(normals, axis=1, keepdims=True)
        seats, distances = self._seated(points, normals)
        if np.median(distances) > _FARTHEST * self.size:
            raise InputError(
                f"The points lie about {1e3 * np.median(distances):.3g} mm off the blade. Check their unit, "
                "and give them in the mesh's axes, on the meshed blade."
            )
        if normals is None:
            self._require_sides(points, seats)
        given = _Cloud(points, self._cloud.normals[seats])
        values, reached = _carried(given, pressure, self._cloud, self.size)
        net = np.zeros(len(self._facets.owners), complex)
        np.add.at(net, self._rows, self._signs * values)
        some = slice(None, None, 1 + len(points) // _MOST_CHECKED)
        back = _carried(self._cloud, values, _Cloud(points[some], given.normals[some]), self.size)[0]
        return Mapped(
            self._facets.forces(self._mesh.nodes, net),
            float(distances.max()),
            float(100 * np.linalg.norm(back - pressure[some]) / (np.linalg.norm(pressure[some]) or 1)),
            float(100 * self._areas[reached].sum() / self._areas.sum()),
        )
