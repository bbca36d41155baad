"""The platforms of the shrouded ring in motion, unrolled and seen from outside the wheel."""

from typing import Any

import numpy as np
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QCheckBox, QSlider

from bladestudio.analysis.classical.ring.tables import mode_table
from bladestudio.analysis.classical.ring.top_view import hinges, moved, outline
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.views.shrouded_ring import ring_of
from bladestudio.gui.widgets.basics import Choice
from bladestudio.gui.widgets.plot import DOTTED, PlotView
from bladestudio.presentation.table import Table

_PLATFORMS = 4
_FRAME_MS, _STEP_DEG = 40, 8


class TopView(PlotView):
    title = "Top view"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.waves = Choice(tr("Waves"), lambda _: self._choose())
        self.mode = Choice(tr("Mode"), lambda _: self._choose(), letters=13)
        self.playing = QCheckBox(tr("Play"))
        self.playing.setChecked(True)
        self.phase = QSlider(Qt.Orientation.Horizontal)
        self.phase.setMaximum(359)
        self.phase.setAccessibleName(tr("Phase"))
        self.phase.setToolTip(tr("Phase"))
        self.phase.valueChanged.connect(self._move)
        self.phase.sliderPressed.connect(lambda: self.playing.setChecked(False))
        for widget in (self.waves, self.mode, self.playing, self.phase):
            self.controls.addWidget(widget)
        self._timer = QTimer(self, interval=_FRAME_MS)
        self._timer.timeout.connect(self._tick)
        self._result: Any = None
        self.box.setAspectLocked(True)

    def content(self) -> tuple[Any, ...]:
        return (ring_of(self.session),)

    def draw(self, *content: Any) -> None:
        self._result = ring = content[0]
        theme, platform = self.session.theme, ring.platform
        self.begin((tr("Tangential, unrolled"), "length"), (tr("Axial"), "length"))
        self._count = min(_PLATFORMS, platform.blade_count)
        self._edges, self._joints = outline(platform), hinges(platform)
        x, y = rest = self._lines(moved(platform, self._edges, np.zeros(3), 0, self._count))
        self.line(x, y, theme.muted, tr("At rest"), DOTTED, 1, connect="finite")
        self.platforms = self.line(x, y, theme.series[0], tr("Platforms"), width=2, connect="finite")
        self._arms = self.line(x, y, theme.series[2], tr("Hinge to blade axis to hinge"), connect="finite")
        low, high = np.nanmin(rest, axis=1), np.nanmax(rest, axis=1)
        room = float(self.shown(0.3 * platform.pitch, "length"))
        self.frame((low[0] - room, high[0] + room), (low[1] - room, high[1] + room))
        titles = {waves: tr("Waves: {0}").format(waves) for waves in range(len(ring.frequencies_hz))}
        self.waves.offer(titles, ring.angle_waves if self.waves.value is None else self.waves.value)
        self._choose()

    def table(self) -> Table:
        return mode_table(self._result)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._timer.start()

    def hideEvent(self, event: QHideEvent) -> None:
        self._timer.stop()

    def _choose(self) -> None:
        hertz, text = self._result.frequencies_hz[self.waves.value], tr("Mode {0}: {1:.1f} Hz")
        self.mode.offer({k: text.format(k + 1, each) for k, each in enumerate(hertz)}, self.mode.value)
        self._move()

    def _tick(self) -> None:
        if self.showing and self.playing.isChecked():
            self.phase.setValue((self.phase.value() + _STEP_DEG) % 360)

    def _move(self) -> None:
        ring, waves = self._result, self.waves.value
        size = 0.15 * ring.platform.pitch * np.exp(1j * np.radians(self.phase.value()))
        motion = size * ring.motions[waves, self.mode.value]
        for item, points in ((self.platforms, self._edges), (self._arms, self._joints)):
            x, y = self._lines(moved(ring.platform, points, motion, waves, self._count))
            item.setData(x, y, connect="finite")

    def _lines(self, points: np.ndarray) -> np.ndarray:
        """(2, k) in display units, with a break after each platform."""
        broken = np.pad(points, ((0, 0), (0, 1), (0, 0)), constant_values=np.nan)
        return np.asarray(self.shown(broken.reshape(-1, 2).T, "length"))
