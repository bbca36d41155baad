"""The platforms of the shrouded ring in motion, unrolled and seen from outside the wheel."""

from functools import partial

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QCheckBox, QSlider

from bladestudio.analysis.classical.ring.results import RingResult
from bladestudio.analysis.classical.ring.tables import mode_table
from bladestudio.analysis.classical.ring.top_view import hinges, moved, outline
from bladestudio.gui.pages.page import PageWidget, Views
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.widgets.plot import PlotView
from bladestudio.presentation.axis import Axis
from bladestudio.presentation.context import Context
from bladestudio.presentation.figure import Figure, Look
from bladestudio.presentation.views import Plot

_PLATFORMS = 4
_FRAME_MS, _STEP_DEG = 40, 8
_MOVING = Look("Platforms", 0, "solid", width=2), Look("Hinge to blade axis to hinge", 2, "solid")


def _lines(ring: RingResult, points: np.ndarray, motion: np.ndarray, waves: int) -> np.ndarray:
    """(2, k) in m: `points` on neighbouring platforms, with a break after each."""
    places = moved(ring.platform, points, motion, waves, min(_PLATFORMS, ring.platform.blade_count))
    return np.pad(places, ((0, 0), (0, 1), (0, 0)), constant_values=np.nan).reshape(-1, 2).T


class TopView(PlotView):
    """The figure holds what stands still. `platforms` and the arms are curves that move over it."""

    title = "Top view"

    def __init__(self, session: Session) -> None:
        super().__init__(session, Plot(self.title, self._at_rest, analysis="shrouded_ring"))
        self.playing = QCheckBox(tr("Play"))
        self.playing.setChecked(True)
        self.phase = QSlider(Qt.Orientation.Horizontal)
        self.phase.setMaximum(359)
        self.phase.setAccessibleName(tr("Phase"))
        self.phase.setToolTip(tr("Phase"))
        self.phase.valueChanged.connect(self._move)
        self.phase.sliderPressed.connect(lambda: self.playing.setChecked(False))
        self._timer = QTimer(self, interval=_FRAME_MS)
        self._timer.timeout.connect(self._tick)
        self.platforms, self._arms = pg.PlotCurveItem(), pg.PlotCurveItem()
        self.canvas.box.setAspectLocked(True)

    def _at_rest(self, ring: RingResult, context: Context) -> Figure:
        first = "Waves" not in self.controls
        waves = context.choose("Waves", {n: f"Waves: {n}" for n in range(len(ring.frequencies_hz))})
        if first:
            self.controls["Waves"].setCurrentIndex(waves := ring.angle_waves)
        titles = {n: f"Mode {n + 1}: {hertz:.1f} Hz" for n, hertz in enumerate(ring.frequencies_hz[waves])}
        self._mode = ring, waves, context.choose("Mode", titles)
        if first:
            self.bar.addWidget(self.playing)
            self.bar.addWidget(self.phase)
        x, y = _lines(ring, outline(ring.platform), np.zeros(3), 0)
        room = 0.3 * ring.platform.pitch
        figure = Figure(
            Axis("Tangential, unrolled", "length", np.nanmin(x) - room, np.nanmax(x) + room),
            Axis("Axial", "length", np.nanmin(y) - room, np.nanmax(y) + room),
            table=partial(mode_table, ring),
        )
        figure.line(x, y, "At rest", "muted", "dotted", 1)
        figure.legend |= {look.name: look for look in _MOVING}
        return figure

    def draw(self, *content: Figure) -> None:
        super().draw(*content)
        for curve, look in zip((self.platforms, self._arms), _MOVING, strict=True):
            curve.setPen(self.session.theme.hex(look.colour), width=look.width * self.devicePixelRatioF())
            self.canvas.plot.addItem(curve, ignoreBounds=True)
        self._move()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._timer.start()

    def hideEvent(self, event: QHideEvent) -> None:
        self._timer.stop()

    def _tick(self) -> None:
        if self.showing and self.playing.isChecked():
            self.phase.setValue((self.phase.value() + _STEP_DEG) % 360)

    def _move(self) -> None:
        ring, waves, mode = self._mode
        size = 0.15 * ring.platform.pitch * np.exp(1j * np.radians(self.phase.value()))
        for curve, points in ((self.platforms, outline(ring.platform)), (self._arms, hinges(ring.platform))):
            x, y = _lines(ring, points, size * ring.motions[waves, mode], waves)
            curve.setData(*self.canvas.placed(x, y), connect="finite")


class RingPage(PageWidget):
    def views(self) -> tuple[Views, Views]:
        plots, tables = super().views()
        return (*plots, TopView), tables


WIDGETS = {"shrouded_ring": RingPage}
