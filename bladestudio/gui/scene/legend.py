"""The colour bar under the 3D view."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QLinearGradient, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from bladestudio.gui.text import tr
from bladestudio.presentation.wording import number


def colour_scale() -> np.ndarray:
    """(256, 3) bytes: viridis without its darkest end, on which shading cannot be seen."""
    return np.asarray(pg.colormap.get("viridis").getLookupTable(0.22, 1.0, 256, alpha=False))


class Legend(QWidget):
    """`extremes` are in the unit that `title` names."""

    def __init__(self) -> None:
        super().__init__()
        self.title, self.extremes = "", (0.0, 1.0)
        self._colours = colour_scale()
        self.setFixedHeight(2 * self.fontMetrics().height() + 16)

    def describe(self, title: str, low: float, high: float) -> None:
        # What is left of a zero after rounding is not a result.
        noise = 1e-6 * max(abs(low), abs(high))
        self.title, self.extremes = title, (low * (abs(low) > noise), high * (abs(high) > noise))
        self.setAccessibleName(title)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        line, (low, high) = self.fontMetrics().height(), self.extremes
        bar = QRectF(14, line + 2, self.width() - 28, 9)
        gradient = QLinearGradient(bar.topLeft(), bar.topRight())
        for index in range(0, 256, 15):
            gradient.setColorAt(index / 255, QColor(*self._colours[index].tolist()))
        side, below = Qt.AlignmentFlag, QRectF(bar.left(), bar.bottom() + 2, bar.width(), line)
        with QPainter(self) as painter:
            painter.fillRect(bar, gradient)
            painter.drawText(QRectF(0, 0, self.width(), line), side.AlignCenter, self.title)
            painter.drawText(below, side.AlignLeft, tr("min {0}").format(number(low, 4)))
            painter.drawText(below, side.AlignHCenter, number((low + high) / 2, 4))
            painter.drawText(below, side.AlignRight, tr("max {0}").format(number(high, 4)))
