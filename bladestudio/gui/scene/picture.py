"""A scene as arrays for the sector or the whole wheel, at any phase of its motion."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from bladestudio.analysis.structure.stress import peak_length
from bladestudio.core.vectors import turned
from bladestudio.gui.scene.cut import Cut, cut_surface
from bladestudio.gui.scene.regions import ColouredRegion
from bladestudio.gui.scene.surface import surface_of
from bladestudio.model.mesh import SectorMesh

WAVES = {"backward": "Backward wave", "forward": "Forward wave", "standing": "Standing wave"}
_MOST_POINTS = 3_000_000


@dataclass(frozen=True, eq=False)
class Scene:
    """What to draw. `key` changes whenever the arrays do.

    displacement (n, 3), in m, is complex for a mode. `values` gives the colours at the nodes (n,) for a
    phase of the wave; for a mode it must be a norm of the real part of the shape or of its stress.
    `element_values` (e,) colours the elements instead. With neither, blade and disk get their own colours.
    `wave` is given for a mode that can run only one way, as with Coriolis forces.
    With `regions` the spin axis is drawn too. `triad` (3, 3) has as columns the X, Y and Z to show, if
    they are not the mesh's. `marks` are labels with their points (3,).
    """

    key: Any
    mesh: SectorMesh
    caption: str
    title: str = ""
    quantity: str = ""
    values: Callable[[float], np.ndarray] | None = None
    element_values: np.ndarray | None = None
    displacement: np.ndarray | None = None
    nodal_diameter: int | None = None
    wave: str = ""
    regions: tuple[ColouredRegion, ...] = ()
    triad: np.ndarray | None = None
    marks: tuple[tuple[str, np.ndarray], ...] = ()
    each_sector: np.ndarray | None = None
    """Of a mistuned wheel: every sector's motion (N, n, 3) along its own axes, coloured by its amplitude."""
    required: float | None = None
    """Of a safety factor: values below it fail."""

    @property
    def graded(self) -> bool:
        """Its colours stand for values, not for parts."""
        return self.values is not None or self.element_values is not None

    @property
    def moves(self) -> bool:
        return self.displacement is not None and np.iscomplexobj(self.displacement)

    @property
    def travels(self) -> bool:
        """With none, or half as many nodal diameters as blades, a wave can only stand."""
        return self.moves and 2 * (self.nodal_diameter or 0) % self.mesh.sectors != 0

    @property
    def waves(self) -> list[str]:
        """The keys of `WAVES` that it can be shown as."""
        return [self.wave] if self.wave else list(WAVES) if self.travels else ["standing"]


@dataclass(frozen=True, eq=False)
class Spot:
    """A place on a mesh: an element, the nodes (3,) of a triangle on it, and the nearest of them."""

    element: int
    corners: np.ndarray
    node: int


class Picture:
    """Points are numbered sector by sector; sector j is turned by j × 2π/N about Z."""

    def __init__(self, scene: Scene, whole: bool, cut: Cut | None = None) -> None:
        mesh = scene.mesh
        self.scene, self.surface = scene, surface_of(mesh, whole)
        self.too_large = whole and len(self.surface.node) * mesh.sectors > _MOST_POINTS
        if self.too_large:
            self.surface = surface_of(mesh, False)
        self.cut = cut
        if cut:
            self.surface = cut_surface(mesh, self.surface, cut)
        self.copies = mesh.sectors if whole and not self.too_large else 1
        self._angles = 2 * np.pi / mesh.sectors * np.arange(self.copies)
        node, at = self.surface.node, self.surface.at
        self.points = self._turned(at(mesh.nodes)).astype(np.float32)
        self.normals = self._turned(self.surface.normals).astype(np.float32)
        self.triangles, self.edges, self.creases = (
            (cells + len(node) * np.arange(self.copies)[:, None, None]).reshape(-1, 3)
            for cells in (self.surface.triangles, self.surface.edges, self.surface.creases)
        )
        lags = np.repeat(np.exp(1j * (scene.nodal_diameter or 0) * self._angles), len(node))
        if scene.displacement is not None:
            self._motion = (self._turned(at(scene.displacement)) * lags[:, None]).astype(np.complex64)
        if scene.each_sector is not None:
            own = np.array([at(sector) for sector in scene.each_sector[: self.copies]])
            self._motion = self._turned(own).astype(np.complex64)
            self._mean = peak_length(own).ravel() ** 2
            self._swing = np.zeros(len(self._mean))
        elif scene.values and scene.moves:
            # The square of such a norm is mean + Re(swing × exp(2iθ)), which three phases settle.
            at_0, at_45, at_90 = (at(scene.values(np.radians(angle)) ** 2) for angle in (0, 45, 90))
            mean = (at_0 + at_90) / 2
            self._mean = np.tile(mean, self.copies)
            self._swing = np.tile(at_0 - mean + 1j * (mean - at_45), self.copies) * lags**2
        elif scene.values:
            self._still = np.tile(at(scene.values(0.0)), self.copies)

    @property
    def cell_values(self) -> np.ndarray:
        """For each triangle: its element's value, or else 0 in the disk, 1 in the blade, 2… in regions."""
        values = self.scene.element_values
        chosen = self.scene.mesh.region("blade") if values is None else values
        cells = chosen[self.surface.element].astype(float)
        for index, region in enumerate(self.scene.regions, 2):
            cells[np.isin(self.surface.node, region.nodes)[self.surface.triangles].all(axis=1)] = index
        return np.tile(cells, self.copies)

    def spot(self, triangle: int, point: int) -> Spot:
        surface, own = self.surface, triangle % len(self.surface.triangles)
        corners = surface.node[surface.triangles[own]]
        return Spot(int(surface.element[own]), corners, int(surface.node[point % len(surface.node)]))

    def displacement(self, phase: float, wave: str) -> np.ndarray:
        """(points, 3) in m, at a phase in radians. The wheel spins about +Z."""
        if self.scene.displacement is None:
            return np.zeros_like(self.points)
        if not self.scene.moves:
            return self._motion.real
        sine = np.sin(phase if self.scene.wave else self._turn(phase, wave))
        return self._motion.real * np.float32(np.cos(phase)) - self._motion.imag * np.float32(sine)

    def values(self, phase: float, wave: str) -> np.ndarray:
        """(points,): of a travelling wave at this instant; of a standing one, its amplitude."""
        if not self.scene.moves:
            return self._still
        swing = (self._swing * np.exp(2j * self._turn(phase, wave))).real
        return np.sqrt(np.maximum(self._mean + swing, 0))

    def extremes(self, wave: str) -> tuple[float, float]:
        """Of the outer surface and of any cut face, over a whole cycle."""
        if self.scene.values is None:
            parts = np.arange(2 + len(self.scene.regions))
            values = self.scene.element_values if self.scene.element_values is not None else parts
        elif self.scene.moves and self._turn(1.0, wave):
            values = np.sqrt(np.maximum(self._mean + np.abs(self._swing) * [[-1], [1]], 0))
        else:
            values = self.values(0.0, wave)
        return float(values.min()), float(values.max())

    def natural_scale(self) -> float:
        """The round magnification at which the deformation is plain to see."""
        mesh, displacement = self.scene.mesh, self.scene.displacement
        peak = 0.0 if displacement is None else float(np.linalg.norm(displacement.real, axis=1).max())
        if not peak:
            return 1.0
        part = mesh.nodes[mesh.region_nodes("blade")] if mesh.region("blade").any() else mesh.nodes
        share = 0.13 if self.scene.moves else 0.06
        return float(f"{share * np.ptp(part, axis=0).max() / peak:.1g}")

    def _turn(self, phase: float, wave: str) -> float:
        if self.scene.wave:  # Its direction lies in the shape and the sign of its nodal diameter.
            return phase * (wave != "standing")
        return phase * {"backward": 1, "forward": -1}.get(wave, 0) if self.scene.travels else 0.0

    def _turned(self, vectors: np.ndarray) -> np.ndarray:
        return turned(vectors, self._angles).reshape(-1, 3)
