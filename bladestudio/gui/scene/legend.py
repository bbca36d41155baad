"""The colour bar under the 3D view."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from bladestudio.gui.scene.bands import Bands, bands_of
from bladestudio.gui.text import tr
from bladestudio.presentation.wording import number

_MARGIN, _BAR, _TICK, _GAP = 22, 10, 3, 10


class Legend(QWidget):
    """`extremes` and `bands` are in the unit that `title` names."""

    def __init__(self) -> None:
        super().__init__()
        self.title, self.extremes, self.bands = "", (0.0, 1.0), bands_of(0, 1)
        self.setFixedHeight(3 * self.fontMetrics().height() + _BAR + _TICK + 4)

    def describe(self, title: str, low: float, high: float, bands: Bands) -> None:
        # What is left of a zero after rounding is not a result.
        noise = 1e-6 * max(abs(low), abs(high))
        self.title, self.extremes = title, (low * (abs(low) > noise), high * (abs(high) > noise))
        self.bands = bands
        self.setAccessibleName(title)
        self.update()

    def labels(self) -> dict[float, str]:
        """By their distance from the left in pixels: evenly spaced ticks, as many as have room."""
        edges, ticks = self.bands.edges.tolist(), self.bands.ticks
        pitch = (self.width() - 2 * _MARGIN) / (len(edges) - 1)
        widest = max(self.fontMetrics().horizontalAdvance(number(tick)) for tick in ticks)
        stride = int((widest + _GAP) // max(pitch, 1)) + 1
        first = ticks.index(0) % stride if 0 in ticks else 0
        return {_MARGIN + pitch * edges.index(tick): number(tick) for tick in ticks[first::stride]}

    def paintEvent(self, event: QPaintEvent) -> None:
        line, (low, high), side = self.fontMetrics().height(), self.extremes, Qt.AlignmentFlag
        bar = QRectF(_MARGIN, line + 2, self.width() - 2 * _MARGIN, _BAR)
        pitch, foot = bar.width() / len(self.bands.colours), bar.bottom() + _TICK
        with QPainter(self) as painter:
            painter.drawText(QRectF(0, 0, self.width(), line), side.AlignCenter, self.title)
            for index, colour in enumerate(self.bands.colours.tolist()):
                painter.fillRect(QRectF(bar.left() + index * pitch, bar.top(), pitch, _BAR), QColor(*colour))
            for place, text in self.labels().items():
                width = self.fontMetrics().horizontalAdvance(text) + 2
                left = min(max(place - width / 2, 0), self.width() - width)
                painter.drawLine(round(place), round(bar.bottom()), round(place), round(foot))
                painter.drawText(QRectF(left, foot, width, line), side.AlignCenter, text)
            below = QRectF(bar.left(), foot + line, bar.width(), line)
            painter.drawText(below, side.AlignLeft, tr("min {0}").format(number(low, 4)))
            painter.drawText(below, side.AlignRight, tr("max {0}").format(number(high, 4)))
            if (required := self.bands.failing_below) is not None:
                text = tr("Red: below the required {0}").format(number(required))
                painter.drawText(below, side.AlignHCenter, text)
