"""The one VTK interactor: it draws a picture and updates its arrays in place."""

from typing import Any

import numpy as np
import pyvista as pv
from PySide6.QtCore import QEvent, QPoint, Qt, Signal
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QWidget
from pyvistaqt import QtInteractor
from vtkmodules.vtkCommonTransforms import vtkTransform
from vtkmodules.vtkRenderingCore import vtkCellPicker, vtkPolyDataMapper

from bladestudio.core.vectors import view_axes
from bladestudio.gui.scene.marks import mark_actors
from bladestudio.gui.scene.picture import Picture
from bladestudio.gui.scene.regions import BLADE_COLOUR, DISK_COLOUR
from bladestudio.gui.widgets.basics import column
from bladestudio.presentation.colours import Palette

# From the model towards the eye, and which way is up. Blade 1 lies along +X and the gas comes from −Z.
_DIRECTIONS = {
    "oblique": ((0.3, -0.62, -0.72), (1, 0, 0)),
    "front": ((0, 0, -1), (1, 0, 0)),
    "back": ((0, 0, 1), (1, 0, 0)),
    "side": ((0, -1, 0), (1, 0, 0)),
    "tip": ((1, 0, 0), (0, 1, 0)),
}


def _lines(points: Any, edges: np.ndarray) -> Any:
    lines = pv.PolyData()
    lines.SetPoints(points)
    lines.SetLines(pv.CellArray.from_regular_cells(edges, deep=True))
    return lines


def _size(points: np.ndarray) -> np.ndarray:
    return np.array([np.ptp(along) for along in points.T])  # Many times faster than along axis 0.


def _along(points: np.ndarray, axes: np.ndarray) -> list[np.ndarray]:
    """The points' coordinates (p,) on each axis. A matrix product would wake the BLAS threads."""
    x, y, z = points.T
    return [a * x + b * y + c * z for a, b, c in axes.tolist()]


def _broadside(picture: Picture) -> np.ndarray | None:
    """The direction from which one blade shows its side, whatever its stagger."""
    mesh = picture.scene.mesh
    if not mesh.region("blade").any():
        return None
    across = mesh.nodes[mesh.elements[mesh.region("blade")].ravel(), 1:]
    thinnest = np.linalg.eigh(np.cov(across.T))[1][:, 0]
    return np.array([0.3, *(-thinnest if thinnest.sum() > 0 else thinnest)]) + np.array([0, -0.15, -0.15])


def _axis_ends(points: np.ndarray) -> np.ndarray:
    """(2, 3): a stretch of Z that stands out from the model at both ends."""
    reach = 0.22 * _size(points).max()
    return np.array([(0, 0, points[:, 2].min() - reach), (0, 0, points[:, 2].max() + reach)])


class Canvas(QWidget):
    """`probed` carries the indices of the triangle and the point that were clicked; −1 for the background."""

    probed = Signal(int, int)

    def __init__(self) -> None:
        super().__init__()
        self.plotter = QtInteractor(self, auto_update=False, multi_samples=0)
        self.plotter.setAcceptDrops(False)  # It would add any dropped mesh to the scene.
        self.plotter.installEventFilter(self)
        self.plotter.renderer.enable_parallel_projection()
        self.setLayout(column(self.plotter))
        self.skin: Any = None
        self._actors: dict[str, Any] = {}
        self._axes = self.plotter.add_axes(line_width=2, viewport=(0, 0, 0.2, 0.24), label_size=(0.2, 0.08))
        self._rest: np.ndarray = np.zeros((0, 3))
        self._broadside: Any = None
        self._direction, self._untouched = "oblique", True
        self._pressed, self._drawn = QPoint(), True

    def load(self, picture: Picture, theme: Palette) -> None:
        for actor in self._actors.values():
            self.plotter.renderer.RemoveActor(actor)
        self.skin = skin = pv.PolyData.from_regular_faces(picture.points.copy(), picture.triangles)
        skin.point_data.active_normals = picture.normals
        self._marker = pv.PolyData(np.zeros((1, 3)))
        rest = pv.vtk_points(picture.points)
        self._actors = {
            "skin": self._actor(skin, ambient=0.36, diffuse=0.78, specular=0.12, interpolation="gouraud"),
            "edges": self._actor(_lines(skin.GetPoints(), picture.edges), color="#26303a", lighting=False),
            "outline": self._actor(_lines(rest, picture.creases), color=theme.muted, lighting=False),
            "marker": self._actor(self._marker, color="#ff3b30", point_size=9, lighting=False),
        }
        self._colour(picture)
        self._mark_regions(picture, theme)
        for index, actor in enumerate(mark_actors(picture.scene.marks, theme)):
            self._actors[f"mark {index}"] = actor
            self.plotter.renderer.AddActor(actor)
        # Multisampling keeps thin lines whole, but without a graphics card it is too slow for a moving wheel.
        hurried = picture.scene.moves and picture.copies > 1
        self.plotter.render_window.SetMultiSamples(0 if hurried else 4)
        self.plotter.renderer.SetUseFXAA(hurried)
        self.plotter.set_background(theme.base)
        for axis in "XYZ":
            label = getattr(self._axes, f"Get{axis}AxisCaptionActor2D")().GetCaptionTextProperty()
            label.SetColor(pv.Color(theme.text).float_rgb)
        before, self._rest = self._rest, picture.points
        if picture.scene.regions:
            # An axis far from a lone blade is left out of the frame, or the blade would be a speck.
            framed = np.vstack([self._rest, _axis_ends(self._rest)])
            self._rest = framed if _size(framed).max() < 1.8 * _size(self._rest).max() else self._rest
        self._broadside = _broadside(picture) if picture.copies == 1 else None
        # The user's own view stays from mode to mode, but not for a model of another size.
        if self._untouched or not len(before) or not np.allclose(_size(before), _size(self._rest), rtol=0.2):
            self._aim()

    def set_bands(self, colours: np.ndarray, cells: np.ndarray | None = None) -> None:
        """A value from i to i + 1 gets `colours[i]`. `cells` are the values of the triangles, if any."""
        mapper, opaque = self._actors["skin"].GetMapper(), np.full(len(colours), 255)
        mapper.SetLookupTable(pv.LookupTable(values=np.column_stack([colours, opaque]).astype(np.uint8)))
        mapper.SetScalarRange(0, len(colours))
        if cells is not None:
            self.skin.cell_data["values"] = cells

    def set_visible(self, **parts: bool) -> None:
        for name, visible in parts.items():
            self._actors[name].SetVisibility(visible)

    def show_frame(self, points: np.ndarray, values: np.ndarray | None, probe: int, at_once: bool) -> None:
        """Unless `at_once`, it is drawn with the next repaint, when the layout has settled."""
        self.skin.points[:] = points
        self.skin.GetPoints().Modified()
        if values is not None:
            self.skin.point_data["values"][:] = values
        self._actors["marker"].SetVisibility(probe >= 0)
        self._marker.points[:] = points[probe]
        self.plotter.renderer.ResetCameraClippingRange()
        self._drawn = at_once
        self.plotter.render() if at_once else self.plotter.update()

    def look(self, direction: str) -> None:
        self._direction, self._untouched = direction, True
        self.fit()

    def fit(self) -> None:
        self._aim()
        self.plotter.render()

    def _aim(self) -> None:
        """Fill the view with the model, from the standard direction unless the user has turned it."""
        if not len(self._rest):
            return
        camera = self.plotter.renderer.GetActiveCamera()
        eye, up = _DIRECTIONS[self._direction]
        if not self._untouched:
            eye, up = camera.GetViewPlaneNormal(), camera.GetViewUp()
        elif self._direction == "oblique" and self._broadside is not None:
            eye = self._broadside
        axes = view_axes(np.array(eye), np.array(up))
        low, high = np.array([(seen.min(), seen.max()) for seen in _along(self._rest, axes)], float).T
        centre, size = (low + high) / 2 @ axes, high - low
        camera.SetFocalPoint(*centre)
        camera.SetPosition(*(centre + 4 * size.max() * axes[2]))
        camera.SetViewUp(*axes[1])
        camera.SetParallelScale(0.55 * max(size[1], size[0] * self.height() / max(self.width(), 1)))
        self.plotter.renderer.ResetCameraClippingRange()
        self.plotter.camera_set = True

    def image(self) -> QImage:
        if not self._drawn:
            self.plotter.render()
        pixels = np.ascontiguousarray(self.plotter.screenshot(return_img=True)[..., :3])
        height, width = pixels.shape[:2]
        return QImage(pixels.data, width, height, 3 * width, QImage.Format.Format_RGB888).copy()

    def release(self) -> None:
        """Without this, real graphics drivers crash at exit."""
        self.plotter.removeEventFilter(self)
        self.plotter.close()

    def eventFilter(self, watched: Any, event: Any) -> bool:
        kind = event.type()
        if kind == QEvent.Type.MouseButtonPress:
            self._pressed = event.position().toPoint()
        elif kind == QEvent.Type.MouseButtonRelease:
            if (event.position().toPoint() - self._pressed).manhattanLength() > 3:
                self._untouched = False
            elif event.button() == Qt.MouseButton.LeftButton:
                self.probed.emit(*self._found_at(self._pressed))
        elif kind == QEvent.Type.Wheel:
            self._untouched = False
        elif kind == QEvent.Type.Resize and self._untouched:
            self._aim()
        # VTK's own keys would switch to wireframe or stereo, or close the view.
        return kind in (QEvent.Type.KeyPress, QEvent.Type.KeyRelease) and event.key() != Qt.Key.Key_Tab

    def _found_at(self, place: QPoint) -> tuple[int, int]:
        if self.skin is None:
            return -1, -1
        picker, ratio = vtkCellPicker(), self.devicePixelRatioF()
        picker.SetTolerance(1e-6)
        picker.AddPickList(self._actors["skin"])
        picker.PickFromListOn()
        picker.Pick(place.x() * ratio, (self.height() - 1 - place.y()) * ratio, 0, self.plotter.renderer)
        return (picker.GetCellId(), picker.GetPointId()) if picker.GetCellId() >= 0 else (-1, -1)

    def _actor(self, data: Any, **looks: Any) -> Any:
        mapper = vtkPolyDataMapper()
        mapper.SetInputData(data)
        mapper.SetScalarVisibility(False)
        mapper.SetResolveCoincidentTopologyToPolygonOffset()
        mapper.SetRelativeCoincidentTopologyPolygonOffsetParameters(1, 4)
        actor = pv.Actor()
        actor.SetMapper(mapper)
        for name, value in looks.items():
            setattr(actor.prop, name, value)
        self.plotter.renderer.AddActor(actor)
        return actor

    def _mark_regions(self, picture: Picture, theme: Palette) -> None:
        """Dots show a region that has no facets of its own, as on shells, or that faces away."""
        scene, turn, frame = picture.scene, np.eye(4), vtkTransform()
        turn[:3, :3] = np.eye(3) if scene.triad is None else scene.triad
        frame.SetMatrix(turn.ravel())
        self._axes.SetUserTransform(frame)
        kept = picture.cut.heights(scene.mesh) <= 0 if picture.cut else np.ones(len(scene.mesh.nodes), bool)
        for region in scene.regions:
            if len(nodes := region.nodes[kept[region.nodes]]):
                dots = pv.PolyData(scene.mesh.nodes[nodes])
                self._actors[region.title] = self._actor(
                    dots, color=region.colour, point_size=5, lighting=False
                )
        if scene.regions:
            start, end = _axis_ends(picture.points)
            length, size = end[2] - start[2], _size(picture.points).max()
            shares = {"tip_length": 0.06, "tip_radius": 0.014, "shaft_radius": 0.003}
            arrow = pv.Arrow(
                start=start,
                direction=(0, 0, 1),
                scale=length,
                **{k: v * size / length for k, v in shares.items()},
            )
            self._actors["axis"] = self._actor(arrow, color=theme.text, lighting=False)

    def _colour(self, picture: Picture) -> None:
        scene, mapper = picture.scene, self._actors["skin"].GetMapper()
        if scene.values:
            self.skin.point_data["values"] = np.zeros(len(picture.points), np.float32)
            mapper.SetScalarModeToUsePointData()
        else:
            mapper.SetScalarModeToUseCellData()
        if not scene.graded:
            parts = [DISK_COLOUR, BLADE_COLOUR, *(region.colour for region in scene.regions)]
            self.set_bands(np.array([pv.Color(each).int_rgb for each in parts]), picture.cell_values + 0.5)
        mapper.SetUseLookupTableScalarRange(False)
        mapper.SetInterpolateScalarsBeforeMapping(scene.values is not None)
        mapper.SetScalarVisibility(True)
