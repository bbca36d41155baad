"""Pictures of a mesh and its modes, as shaded polygons painted from back to front. They need no OpenGL."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection, TriMesh
from matplotlib.colors import LinearSegmentedColormap, Normalize
from matplotlib.tri import Triangulation

from bladestudio.core.vectors import turned, unit, view_axes
from bladestudio.export.report.chart import WIDTH, drawing, page_wide, picture_of
from bladestudio.export.report.document import INK, Illustration, Text
from bladestudio.export.report.grids import printable
from bladestudio.geometry.recognition.surface import outer_surface
from bladestudio.model.mesh import SectorMesh
from bladestudio.presentation.painting import Painting, SectorPanel, WheelPanel

# By a face's number of nodes: eight places round it, corners and midside nodes in turn.
_RINGS = np.zeros((9, 8), int)
_RINGS[[3, 4]] = (0, 0, 1, 1, 2, 2, 0, 0), (0, 0, 1, 1, 2, 2, 3, 3)
_RINGS[[6, 8]] = (0, 3, 1, 4, 2, 5, 0, 0), (0, 4, 1, 5, 2, 6, 3, 7)
_FINE = ((7, 0, 1), (1, 2, 3), (3, 4, 5), (5, 6, 7), (1, 3, 5), (1, 5, 7))
_COARSE = ((0, 2, 4), (0, 4, 6))
_MOST_FINE_FACES = 20_000
_MOST_FACES = 300_000
_LIGHT = np.array([-0.35, 0.45, 0.82])
_COLOURS = LinearSegmentedColormap.from_list("", ["#e4e8ee", "#fee391", "#fe9929", "#e31a1c", "#6b0022"])
"""It darkens steadily, so it reads in grey too, and its pale end lets the shading show."""
_BLADE, _DISK = (0.62, 0.76, 0.89), (0.8, 0.82, 0.85)


@dataclass(frozen=True)
class _Projection:
    """Copies of the sector at `points` (copies, n, 3) on the screen's axes.

    `values` (copies, n) colour them; without those the elements are outlined. The view is of the
    nodes `framed`, or of all.
    """

    title: str
    points: np.ndarray
    values: np.ndarray | None = None
    framed: np.ndarray | None = None


class _Painter:
    def __init__(self, mesh: SectorMesh) -> None:
        surface = outer_surface(mesh.nodes, mesh.elements, mesh.element_kinds)
        kept = surface.sizes > 2
        self.mesh, self._sheets = mesh, surface.sheets[kept]
        self._rings = np.take_along_axis(surface.facets[kept], _RINGS[surface.sizes[kept]], axis=1)
        self._in_blade = mesh.region("blade")[surface.owners[kept]]
        self._cut = np.isin(self._rings, np.r_[mesh.low_face, mesh.high_face]).all(axis=1) & ~self._sheets
        self._shows_wheel = 1 < mesh.sectors <= _MOST_FACES / len(self._rings)
        of_blade = self._in_blade if self._in_blade.any() else ~self._cut
        self._blade_nodes = np.unique(self._rings[of_blade])
        self._blade = mesh.nodes[self._blade_nodes]
        # The sector is seen square to the blade's broad side, with its span upright.
        centre = self._blade.mean(axis=0) * (1, 1, 0)
        off_axis = np.linalg.norm(centre) > 0.1 * np.ptp(self._blade, axis=0).max()
        self._up = centre / np.linalg.norm(centre) if off_axis else np.array([1.0, 0, 0])
        across = np.array([np.cross((0, 0, 1), self._up), (0, 0, 1)])
        normals = (surface.normals * np.sqrt(surface.areas)[:, None])[kept][of_blade] @ across.T
        broad = np.linalg.eigh(normals.T @ normals)[1][:, -1]
        self._broad = broad * np.sign(broad[np.abs(broad).argmax()]) @ across

    def _swing(self, motion: np.ndarray) -> np.ndarray:
        """A motion (..., 3) scaled so that it can be seen beside the blade."""
        largest = np.linalg.norm(motion, axis=-1).max()
        return np.asarray(motion * (0.09 * np.ptp(self._blade, axis=0).max() / (largest or 1)))

    def _sector(self, panel: SectorPanel) -> _Projection:
        """If only the blade moves, it fills the view."""
        title, values, motion = panel.title, panel.values, panel.motion
        turn, aside = np.radians(panel.turn_deg), np.cross(self._up, self._broad)
        frame = view_axes(np.cos(turn) * self._broad + np.sin(turn) * aside + 0.3 * self._up, self._up)
        points = self.mesh.nodes + (0 if motion is None else self._swing(motion))
        still = (
            motion is not None
            and values is not None
            and np.delete(values, self.mesh.region_nodes("blade")).max(initial=0) < 0.15 * values.max()
        )
        framed = self._blade_nodes if still else None
        return _Projection(title, (points @ frame.T)[None], None if values is None else values[None], framed)

    def _wheel(self, panel: WheelPanel) -> _Projection:
        title, motion = panel.title, panel.motion
        count, points, values = self.mesh.sectors, self.mesh.nodes, np.zeros(0)
        if motion is not None:
            points, values = points + self._swing(motion), np.linalg.norm(motion, axis=2)
        frame = view_axes(np.array([-0.5, -0.2, 0.84]), self._up)
        wheel = turned(points, 2 * np.pi * np.arange(count) / count) @ frame.T
        return _Projection(title, wheel, None if motion is None else values / (values.max() or 1))

    def _paint(self, axes: Any, panel: _Projection, scale: ScalarMappable) -> None:
        copies, count = panel.points.shape[:2]
        faces = np.flatnonzero(~self._cut | (copies == 1))
        rings = (self._rings[faces] + count * np.arange(copies)[:, None, None]).reshape(-1, 8)
        faces, points = np.tile(faces, copies), panel.points.reshape(-1, 3)
        normals = unit(np.cross(*(points[rings[:, k + 4]] - points[rings[:, k]] for k in (0, 2))))
        seen = np.flatnonzero((normals[:, 2] > -0.1) | self._sheets[faces])
        seen = seen[np.argsort(points[rings[seen], 2].mean(axis=1))]
        rings, light = rings[seen], 0.55 + 0.45 * np.abs(normals[seen] @ _LIGHT)[:, None]
        if panel.values is None:
            colours = np.where(self._in_blade[faces[seen], None], _BLADE, _DISK) * light
            edges = INK if copies == 1 else colours
            width = min(0.3, 12 / np.sqrt(len(rings)))
            outlines: Any = points[rings, :2]
            shapes: Any = PolyCollection(outlines, facecolors=colours, edgecolors=edges, linewidths=width)
        else:
            pattern = _FINE if len(rings) <= _MOST_FINE_FACES else _COARSE
            colours = scale.to_rgba(panel.values.ravel()[rings])
            colours[..., :3] *= 0.15 + 0.85 * light[..., None]
            triangles = (8 * np.arange(len(rings))[:, None, None] + pattern).reshape(-1, 3)
            nodes = rings.ravel()[triangles]
            triangles = triangles[(nodes != np.roll(nodes, 1, axis=1)).all(axis=1)]
            corners = Triangulation(*points[rings.ravel(), :2].T, triangles)
            shapes = TriMesh(corners, facecolors=colours.reshape(-1, 4))
        axes.add_collection(shapes, autolim=False)
        axes.update_datalim(points[rings.ravel() if panel.framed is None else panel.framed, :2])
        axes.margins(0.02 if panel.framed is None else 0.07)
        axes.set_aspect("equal", "datalim")
        axes.autoscale_view()
        axes.set_axis_off()

    def picture(self, painting: Painting) -> Illustration | Text:
        panels = [
            self._sector(panel) if isinstance(panel, SectorPanel) else self._wheel(panel)
            for panel in painting.panels
            if isinstance(panel, SectorPanel) or self._shows_wheel
        ]
        if not panels:
            return Text(printable(f"{painting.caption} The wheel is too large to be painted here."))
        across, height, legend = painting.across or len(panels), painting.height, painting.legend
        rows = -(-len(panels) // across)
        figure, room = page_wide(rows * height), 0.88 if legend else 1.0
        values = [panel.values for panel in panels if panel.values is not None]
        reach = max((float(np.abs(each).max()) for each in values), default=0.0) or 1.0
        signed = any(each.min() < 0 for each in values)
        scale = ScalarMappable(Normalize(-reach * signed, reach), "coolwarm" if signed else _COLOURS)
        for index, panel in enumerate(panels):
            row, column = divmod(index, across)
            left, bottom, tall = room * column / across, 1 - (row + 1) / rows, (1 - 0.36 / height) / rows
            self._paint(figure.add_axes((left, bottom, room / across, tall)), panel, scale)
            figure.text(
                left + room / across / 2, bottom + tall, panel.title, ha="center", va="bottom", size=7
            )
        if legend:
            tall = min(0.8, 2.0 / (rows * height))
            bar = figure.add_axes((room + 0.1 / WIDTH, (1 - tall) / 2, 0.12 / WIDTH, tall))
            figure.colorbar(scale, bar, label=legend)
        return picture_of(figure, painting.caption)


@drawing()
def painted(painting: Painting) -> Illustration | Text:
    return _Painter(painting.mesh).picture(painting)
