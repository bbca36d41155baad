"""The controls of a deformed picture: play, phase, wave and scale."""

import time
from collections.abc import Callable

import numpy as np
from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QDoubleSpinBox, QSlider, QWidget

from bladestudio.gui.scene.picture import WAVES, Picture
from bladestudio.gui.text import tip, tr
from bladestudio.gui.theme import icon
from bladestudio.gui.widgets.basics import Choice, Label, row, tool
from bladestudio.presentation.wording import number

_CYCLE_S = 1.6
_FRAME_MS = 33
_SLOW_FRAME_MS = 50
_LONGEST_STEP_DEG = 30
"""Where drawing is slow the wave slows down too, or it might seem to run the other way."""


class _ScaleBox(QDoubleSpinBox):
    def textFromValue(self, value: float) -> str:
        return number(value, 4).replace(".", self.locale().decimalPoint())


class Playback(QWidget):
    """`changed` asks for a new frame. Where drawing is slow, the motion rests while `solving` holds."""

    changed = Signal()

    def __init__(self, solving: Callable[[], bool]) -> None:
        super().__init__()
        self._solving, self._spent_ms = solving, _SLOW_FRAME_MS
        self.play = tool("pause", tr("Play or pause"), self._toggled, checkable=True)
        self.play.setChecked(True)
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setMaximum(359)
        self.slider.setSingleStep(5)
        self.slider.setPageStep(30)
        self.slider.setAccessibleName(tr("Phase"))
        self.slider.setToolTip(tip(tr("Phase")))
        self.slider.actionTriggered.connect(self.pause)
        self.slider.valueChanged.connect(self._turned)
        self._degrees = Label("0°", wrap=False)
        self._degrees.setFixedWidth(self.fontMetrics().horizontalAdvance("360° "))
        self.wave_choice = Choice(tr("A backward wave runs against the rotation."), self._wave_chosen, 11)
        self.scale_box = _ScaleBox(prefix="× ", decimals=3, maximum=1e9)
        self.scale_box.setKeyboardTracking(False)
        self.scale_box.setStepType(QDoubleSpinBox.StepType.AdaptiveDecimalStepType)
        self.scale_box.setFixedWidth(self.fontMetrics().horizontalAdvance("× 20000") + 30)
        self.scale_box.setAccessibleName(tr("Deformation scale"))
        self.scale_box.setToolTip(tip(tr("Deformation scale: 1 is true size.")))
        self.scale_box.valueChanged.connect(self._scaled)
        self._moving = (self.play, self.slider, self._degrees, self.wave_choice)
        layout = row(*self._moving, None, Label(tr("Scale"), wrap=False), self.scale_box, margin=2)
        layout.setStretch(1, 100)
        self.setLayout(layout)
        self.preferred_wave = "backward"
        self._natural, self._gain, self._moves, self._last_frame = 1.0, 1.0, False, 0.0
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._tick)

    @property
    def phase(self) -> float:
        return float(np.radians(self.slider.value()))

    @property
    def wave(self) -> str:
        return str(self.wave_choice.value)

    @property
    def scale(self) -> float:
        return self.scale_box.value()

    @property
    def running(self) -> bool:
        return self._timer.isActive()

    def adopt(self, picture: Picture | None) -> None:
        """Offer what this picture can do. The user's scale carries over from mode to mode."""
        self.setVisible(picture is not None and picture.scene.displacement is not None)
        moves = picture is not None and picture.scene.moves
        self._gain, self._moves = self._gain if moves == self._moves else 1.0, moves
        if picture:
            for control in self._moving:
                control.setVisible(moves)
            self.wave_choice.offer({key: tr(WAVES[key]) for key in picture.scene.waves}, self.preferred_wave)
            self._natural = picture.natural_scale()
            self.scale_box.blockSignals(True)
            self.scale_box.setValue(self._natural * self._gain)
            self.scale_box.blockSignals(False)
        self._toggled()

    def resume(self) -> None:
        self.play.setChecked(True)
        self._toggled()

    def pause(self) -> None:
        self.play.setChecked(False)
        self._toggled()

    def _toggled(self) -> None:
        self.play.setIcon(icon("pause" if self.play.isChecked() else "play"))
        self._timer.stop()
        if self.play.isChecked() and self._moves:
            self._last_frame = time.monotonic()
            self._timer.start(_FRAME_MS)

    def _tick(self) -> None:
        started = time.monotonic()
        rests = self._spent_ms >= _SLOW_FRAME_MS and self._solving()
        if self.isVisible() and not self.window().isMinimized() and not rests:
            step = min(round((started - self._last_frame) / _CYCLE_S * 360), _LONGEST_STEP_DEG)
            self.slider.setValue((self.slider.value() + step) % 360)
            self._spent_ms = int(1000 * (time.monotonic() - started))
        self._last_frame = started
        # Where drawing is slow, half of the time is still left for the user and the solver.
        spent_ms = int(1000 * (time.monotonic() - started))
        self._timer.start(max(_FRAME_MS - spent_ms, spent_ms))

    def _turned(self, degrees: int) -> None:
        self._degrees.setText(f"{degrees}°")
        self.changed.emit()

    def _wave_chosen(self, wave: str) -> None:
        self.preferred_wave = wave
        self.changed.emit()

    def _scaled(self, scale: float) -> None:
        self._gain = scale / self._natural
        self.changed.emit()
