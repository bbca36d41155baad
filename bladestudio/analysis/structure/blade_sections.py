"""The blade of any mesh as a stack of sections, on which loads along the span can be laid.

The span runs from 0 at the root to 1 at the tip, evenly in radius. Each section has three axes:
outwards; along the chord, towards +Z (or +Y, if the chord is tangential); and normal to it, which is
+Y for a chord along Z. Lift acts along the normal, drag along the chord, and a moment about the
outward axis through the centroid.
"""

from collections.abc import Callable

import numpy as np

from bladestudio.analysis.structure.solid import quadrature_of, root_nodes
from bladestudio.core.errors import InputError
from bladestudio.core.graphs import pieces
from bladestudio.core.vectors import radius_of
from bladestudio.model.mesh import SectorMesh

SpanLaw = Callable[[np.ndarray], np.ndarray]
"""A real or complex value for each span fraction."""


def layers(mesh: SectorMesh) -> list[np.ndarray]:
    """The airfoil's elements, layer by layer from the root."""
    reached, left, found = root_nodes(mesh), np.flatnonzero(mesh.region("airfoil")), []
    while (touching := reached[mesh.elements[left]].any(axis=1)).any():
        found.append(left[touching])
        reached[mesh.elements[found[-1]]] = True
        left = left[~touching]
    return found


def has_sections(mesh: SectorMesh) -> bool:
    """Whether the mesh marks one blade, held at a root and at least two elements long."""
    blade = mesh.elements[mesh.region("blade")]
    return len(layers(mesh)) > 1 and len(np.unique(pieces(len(mesh.nodes), blade)[blade])) == 1


class BladeSections:
    """One section for each layer of elements: `centroids`, `outwards`, `chords`, `normals` (layers, 3).

    `stations` (layers + 1,) are the radii of the root, of the layers' borders and of the tip.
    """

    def __init__(self, mesh: SectorMesh) -> None:
        if not has_sections(mesh):
            raise InputError(
                "The mesh does not mark one blade with a root. Import it again and mark the blade."
            )
        self.mesh, self.layers, rule = mesh, layers(mesh), quadrature_of(mesh)
        self.layer_of = np.full(len(mesh.elements), -1)
        for number, layer in enumerate(self.layers):
            self.layer_of[layer] = number
        inside = np.flatnonzero(self.layer_of[rule.owners] >= 0)
        self.values, self._volumes = rule.values[inside], rule.volumes[inside]
        self._layer, self._points = self.layer_of[rule.owners[inside]], self.values @ mesh.nodes
        self.centroids = self.means(self._points)
        outwards = self.centroids[0] * [1, 1, 0]
        self.outwards = np.tile(outwards / np.linalg.norm(outwards), (len(self.layers), 1))
        offsets = self._points - self.centroids[self._layer]
        self._arms = offsets - (offsets @ self.outwards[0])[:, None] * self.outwards[0]
        self.chords = self._chords()
        self.normals = np.cross(self.chords, self.outwards)
        self.radii = self.means(radius_of(self._points))
        self.stations = self._stations()

    def means(self, at_points: np.ndarray) -> np.ndarray:
        """The mean over each layer of a field at the integration points, such as `values @ nodal_field`."""
        sums = np.zeros((len(self.layers), *at_points.shape[1:]), at_points.dtype)
        np.add.at(sums, self._layer, (at_points.T * self._volumes).T)
        return np.asarray((sums.T / np.bincount(self._layer, self._volumes)).T)

    def _chords(self) -> np.ndarray:
        chords = np.linalg.eigh(self.means(self._arms[:, :, None] * self._arms[:, None, :]))[1][:, :, -1]
        tangential = np.cross([0, 0, 1], self.outwards[0])
        before = np.array([0, 0, 1.0]) + 1e-3 * tangential
        for chord in chords:
            chord *= 1 if chord @ before >= 0 else -1
            before = chord
        return np.asarray(chords)

    def _stations(self) -> np.ndarray:
        radius = radius_of(self.mesh.nodes)
        nodes = [np.unique(self.mesh.elements[layer]) for layer in self.layers]
        self.rings = [np.flatnonzero(root_nodes(self.mesh)), *map(np.intersect1d, nodes, nodes[1:])]
        """The nodes of the root and of each border between layers."""
        # Nodes crowd at the edges, so a ring's plain mean is only a first guess; the layers'
        # centroids are exact.
        guess = np.array([radius[ring].mean() for ring in self.rings])
        guess = np.append(guess, 2 * self.radii[-1] - guess[-1])
        excess = (guess[1:] + guess[:-1]) / 2 - self.radii
        return np.maximum.accumulate(guess - np.convolve(np.pad(excess, 1, "edge"), [0.5, 0.5], "valid"))

    @property
    def length(self) -> float:
        return float(self.stations[-1] - self.stations[0])

    @property
    def root_centroid(self) -> np.ndarray:
        """Carried on from the first two sections."""
        share = (self.stations[0] - self.radii[0]) / (self.radii[1] - self.radii[0])
        return np.asarray(self.centroids[0] + share * (self.centroids[1] - self.centroids[0]))

    def span(self, points: np.ndarray) -> np.ndarray:
        """The span fraction of points (..., 3)."""
        return np.clip((radius_of(points) - self.stations[0]) / self.length, 0, 1)

    def line_load(
        self, lift: SpanLaw | None = None, drag: SpanLaw | None = None, moment: SpanLaw | None = None
    ) -> np.ndarray:
        """Nodal forces (n, 3) of a lift and a drag in N/m and a moment in N·m/m, spread through the
        sections.
        """
        layer, span = self._layer, self.span(self._points)
        lengths = self._volumes * (np.diff(self.stations) / np.bincount(layer, self._volumes))[layer]
        turning = (
            np.cross(self.outwards[layer], self._arms) / self.means((self._arms**2).sum(axis=1))[layer, None]
        )
        forces = np.zeros(self._points.shape)
        for law, direction in ((lift, self.normals[layer]), (drag, self.chords[layer]), (moment, turning)):
            if law is not None:
                forces = forces + (law(span) * lengths)[:, None] * direction
        return np.asarray(self.values.T @ forces)

    def twists(self, displacement: np.ndarray) -> np.ndarray:
        """How far each section turns about the outward axis, in radians, under a displacement (n, 3)."""
        moved = self._arms + self.values @ displacement
        across = self.means(np.cross(self._arms, moved) @ self.outwards[0])
        return np.asarray(np.arctan2(across, self.means((self._arms * moved).sum(axis=1))))
