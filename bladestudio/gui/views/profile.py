"""The meridional view of blade and disk, in which the disk's points can be dragged."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QTimer
from PySide6.QtGui import QPolygonF
from PySide6.QtWidgets import QGraphicsPolygonItem

from bladestudio.core.errors import InputError
from bladestudio.geometry.blade.shroud import shroud_outline
from bladestudio.geometry.presets import blade_outline
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.theme import faded
from bladestudio.gui.widgets.basics import Label
from bladestudio.gui.widgets.plot import PlotView
from bladestudio.model.units import display_unit
from bladestudio.model.wheel import Disk, Wheel
from bladestudio.presentation.context import Unavailable
from bladestudio.presentation.table import Column, Table

_FACES = ("front", "back")


def wheel_of(session: Session) -> Wheel:
    """Raises `Unavailable` unless the geometry is a wheel that can be edited."""
    geometry = session.project.geometry
    if geometry is None:
        raise Unavailable(tr("There is no blade yet. Import one, or start from a section table."))
    if not isinstance(geometry, Wheel):
        raise Unavailable(tr("The geometry is an imported mesh, which cannot be edited here."))
    return geometry


def _loop(disk: Disk) -> np.ndarray:
    """(z, radius): up the front face and down the back."""
    front, back = ([(getattr(each, face), each.radius) for each in disk.profile] for face in _FACES)
    return np.array(front + back[::-1])


def _platform(wheel: Wheel) -> np.ndarray:
    """(z, radius) of the shroud's corners; none if it cannot exist, which the page's banner explains."""
    try:
        return shroud_outline(wheel, wheel.shroud) if wheel.shroud else np.zeros((0, 2))
    except InputError:
        return np.zeros((0, 2))


class ProfileView(PlotView):
    title = "Profile"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.box.setAspectLocked(True)
        self.hint = Label("", "muted", wrap=False)
        self.controls.addWidget(self.hint)
        self.handles: dict[tuple[int, str], Any] = {}
        self._dropped: Disk | None = None
        # The edit redraws the plot, which must not delete a handle inside its own event.
        self._apply = QTimer(self, singleShot=True, interval=0)
        self._apply.timeout.connect(self._drop)

    def content(self) -> tuple[Any, ...]:
        wheel = wheel_of(self.session)
        return wheel, self.session.derived.get("outline", wheel.blade, lambda: blade_outline(wheel.blade))

    def draw(self, *content: Any) -> None:
        self._wheel, self._outline = content
        theme, disk = self.session.theme, self._wheel.disk
        self.begin((tr("Axial position Z"), "length"), (tr("Radius"), "length"))
        self._shape(self._outline, theme.series[1], tr("Blade"))
        if len(platform := _platform(self._wheel)):
            self._shape(platform, theme.series[2], tr("Shroud"))
        self.handles = {}
        self.hint.setText(" " + tr("Drag a point to reshape the disk.") if disk else "")
        if disk:
            self._polygon = self._shape(_loop(disk), theme.series[0], tr("Disk"))
            self._supports(disk)
            for index in range(len(disk.profile)):
                for face in _FACES:
                    self._handle(disk, index, face)
        points = self.shown(np.vstack([self._outline, platform, *([_loop(disk)] if disk else [])]), "length")
        low, high = points.min(axis=0), points.max(axis=0)
        room = 0.06 * (high - low).max()
        # Dragging must not move the view from under the pointer.
        if self._dropped is None or self._dropped != disk:
            self.frame((low[0] - room, high[0] + room), (low[1] - room, high[1] + room))

    def table(self) -> Table:
        rows = [("blade", *point) for point in self._outline.tolist()]
        rows += [("shroud", *point) for point in _platform(self._wheel).tolist()]
        rows += [("disk", *point) for point in _loop(self._wheel.disk).tolist()] if self._wheel.disk else []
        return Table("profile", self.title, tuple(Column(k, k) for k in ("part", "z_m", "radius_m")), rows)

    def _points(self, loop: np.ndarray) -> QPolygonF:
        return QPolygonF([QPointF(*point) for point in self.shown(loop, "length")])

    def _shape(self, loop: np.ndarray, colour: str, name: str) -> QGraphicsPolygonItem:
        item = QGraphicsPolygonItem(self._points(loop))
        item.setPen(pg.mkPen(colour, width=1.6))
        item.setBrush(faded(colour, 60))
        self.plot.addItem(item)
        self.name(name, "■", colour)
        return item

    def _supports(self, disk: Disk) -> None:
        bore, radii = disk.profile[0], [station.radius for station in disk.profile]
        lines = [([bore.front, bore.back], [bore.radius] * 2)]
        if disk.support == "faces":
            top = min(disk.clamp_radius or bore.radius, radii[-1])
            held = [*(radius for radius in radii if radius < top), top]
            faces = ([getattr(station, face) for station in disk.profile] for face in _FACES)
            lines = [(np.interp(held, radii, z).tolist(), held) for z in faces]
        for line in lines:
            z, radius = self.shown(line, "length")
            self.line(z, radius, self.session.theme.caution, tr("Clamped"), width=4)

    def _handle(self, disk: Disk, index: int, face: str) -> None:
        theme, station = self.session.theme, disk.profile[index]
        handle = pg.TargetItem(
            tuple(self.shown((getattr(station, face), station.radius), "length")),
            size=9,
            symbol="o",
            pen=theme.series[0],
            brush=theme.base,
            hoverPen=theme.text,
            hoverBrush=theme.series[0],
        )
        handle.setZValue(20)
        handle.sigPositionChanged.connect(lambda: self._drag(disk, index, face))
        handle.sigPositionChangeFinished.connect(lambda: self._apply.start())
        self.plot.addItem(handle)
        self.handles[index, face] = handle

    def _drag(self, disk: Disk, index: int, face: str) -> None:
        """The point stops short of its neighbours, and the rim keeps the radius on which the blade sits."""
        unit, station = display_unit("length", self.session.units), disk.profile[index]
        pixel = self.box.viewPixelSize()[0]
        digits, gap = -int(np.floor(np.log10(pixel))), unit.stored(pixel)
        z, radius = (unit.stored(round(value, digits)) for value in self.handles[index, face].pos())
        z = min(z, station.back - gap) if face == "front" else max(z, station.front + gap)
        if index == len(disk.profile) - 1:
            radius = station.radius
        else:
            below = disk.profile[index - 1].radius if index else 0.0
            radius = min(max(radius, below + gap), disk.profile[index + 1].radius - gap)
        try:
            moved = station.replace(radius=radius, **{face: z})
            self._dropped = disk.replace(profile=(*disk.profile[:index], moved, *disk.profile[index + 1 :]))
        except InputError:  # Its neighbours are less than two pixels apart.
            self._dropped = disk
        self._polygon.setPolygon(self._points(_loop(self._dropped)))

    def _drop(self) -> None:
        if self._dropped is not None:
            self.session.document.edit(("geometry", "disk"), self._dropped, tr("Drag disk point"))
            self.draw(wheel_of(self.session), self._outline)
            self._dropped = None
