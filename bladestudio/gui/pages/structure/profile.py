"""The meridional view of blade and disk, in which the disk's points can be dragged."""

from functools import partial

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QTimer

from bladestudio.analysis.structure.input_figures import airfoil_figure, disk_outline, profile_figure
from bladestudio.analysis.structure.pages import DISK
from bladestudio.core.errors import InputError
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.widgets.basics import Label
from bladestudio.gui.widgets.plot import PlotView
from bladestudio.model.units import display_unit
from bladestudio.model.wheel import Disk
from bladestudio.presentation.views import Plot


class AirfoilView(PlotView):
    title = "Airfoil"

    def __init__(self, session: Session) -> None:
        super().__init__(session, Plot(self.title, airfoil_figure))
        self.canvas.box.setAspectLocked(True)


class ProfileView(PlotView):
    title = "Profile"

    def __init__(self, session: Session) -> None:
        super().__init__(session, Plot(self.title, profile_figure))
        self.canvas.box.setAspectLocked(True)
        self._hint = Label("", "muted", wrap=False)
        self.bar.addWidget(self._hint)
        self._dragged: Disk | None = None
        # The edit redraws the plot, which must not delete a handle inside its own event.
        self._apply = QTimer(self, singleShot=True, interval=0)
        self._apply.timeout.connect(self._drop)

    def draw(self, *content: object) -> None:
        super().draw(*content)
        self._add_handles()

    def _add_handles(self) -> None:
        disk, theme = self.session.document.value(DISK), self.session.theme
        self._hint.setText(" " + tr("Drag a point to reshape the disk.") if disk else "")
        self._outline = pg.PlotCurveItem(pen=pg.mkPen(theme.text, width=1.6))
        self.canvas.plot.addItem(self._outline, ignoreBounds=True)
        for index, station in enumerate(disk.profile if disk else ()):
            for face in ("front", "back"):
                handle = pg.TargetItem(
                    tuple(map(float, self.canvas.placed(getattr(station, face), station.radius))),
                    size=9,
                    symbol="o",
                    pen=theme.series[0],
                    brush=theme.base,
                    hoverPen=theme.text,
                    hoverBrush=theme.series[0],
                )
                handle.setZValue(20)
                handle.sigPositionChanged.connect(partial(self._drag, disk, index, face))
                handle.sigPositionChangeFinished.connect(lambda: self._apply.start())
                self.canvas.plot.addItem(handle, ignoreBounds=True)

    def _drag(self, disk: Disk, index: int, face: str, handle: pg.TargetItem) -> None:
        """The point stops short of its neighbours, and the rim keeps the radius on which the blade sits."""
        unit, station = display_unit("length", self.session.units), disk.profile[index]
        pixel = self.canvas.box.viewPixelSize()[0]
        digits, gap = -int(np.floor(np.log10(pixel))), unit.stored(pixel)
        z, radius = (unit.stored(round(value, digits)) for value in handle.pos())
        z = min(z, station.back - gap) if face == "front" else max(z, station.front + gap)
        if index == len(disk.profile) - 1:
            radius = station.radius
        else:
            below = disk.profile[index - 1].radius if index else 0.0
            radius = min(max(radius, below + gap), disk.profile[index + 1].radius - gap)
        try:
            moved = station.replace(radius=radius, **{face: z})
            self._dragged = disk.replace(profile=(*disk.profile[:index], moved, *disk.profile[index + 1 :]))
        except InputError:  # Its neighbours are less than two pixels apart.
            self._dragged = disk
        outline = disk_outline(self._dragged)
        self._outline.setData(*self.canvas.placed(*np.vstack([outline, outline[0]]).T))

    def _drop(self) -> None:
        disk, self._dragged = self._dragged, None
        if disk is not None:
            x, y = self.canvas.box.viewRange()
            self.session.document.edit(DISK, disk, tr("Drag disk point"))
            self.canvas.draw(
                self.canvas.figure
            )  # A handle goes back to its point, even if that has not moved.
            self._add_handles()
            self.canvas.box.setRange(xRange=x, yRange=y, padding=0)  # The view stays under the pointer.
