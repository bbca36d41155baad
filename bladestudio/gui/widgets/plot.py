"""The base of every plot: titled axes, a legend, a hover read-out, picking, and export."""

import html
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QColor, QImage, QPalette
from PySide6.QtWidgets import QLabel

from bladestudio.gui.exchange import export_image, export_table
from bladestudio.gui.state.session import Pick, Session
from bladestudio.gui.text import number, titled, tr
from bladestudio.gui.widgets.basics import Label, boxed, column, row, tool
from bladestudio.gui.widgets.view import View
from bladestudio.model.units import display_unit
from bladestudio.presentation.table import Table

SOLID, DASHED, DOTTED = Qt.PenStyle.SolidLine, Qt.PenStyle.DashLine, Qt.PenStyle.DotLine
DASH_DOT = Qt.PenStyle.DashDotLine
_LINE_GLYPHS = {SOLID: "━━", DASHED: "╍╍", DOTTED: "┈┈", DASH_DOT: "━·━"}
_SYMBOL_GLYPHS = {"o": "●○", "t1": "▲△", "d": "◆◇", "s": "■□", "star": "★☆"}
_REACH_PX = 10

pg.setConfigOptions(antialias=True)


@dataclass(frozen=True)
class _Targets:
    """Points (k, 2) that can be hovered over and clicked; the functions take an index."""

    points: np.ndarray
    describe: Callable[[int], str]
    pick: Callable[[int], Pick] | None


class PlotView(View):
    """A subclass's `draw` calls `begin`, then adds items in display units."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.canvas = pg.PlotWidget(enableMenu=False)
        self.canvas.setAccessibleName(tr(self.title))
        self.canvas.setAcceptDrops(False)
        self.canvas.setAntialiasing(True)
        self.plot = self.canvas.getPlotItem()
        self.plot.hideButtons()
        self.plot.setContentsMargins(2, 8, 12, 0)
        self.box = self.plot.getViewBox()
        self.legend = QLabel(wordWrap=True, textFormat=Qt.TextFormat.RichText, margin=4)
        self.legend.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.readout = Label(wrap=False)
        self.readout.setParent(self.canvas)
        self.readout.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.readout.hide()
        self.figure = boxed(column(self.canvas, self.legend, gap=0))
        self.figure.setBackgroundRole(QPalette.ColorRole.Base)
        self.figure.setAutoFillBackground(True)
        self.controls = row()
        tools = (
            tool("fit", tr("Show everything"), self.fit),
            tool("image", tr("Export as image"), self._export_image),
            tool("table", tr("Export as CSV"), lambda: export_table(self, session, self.table())),
        )
        self.body.setLayout(column(row(self.controls, None, *tools, margin=2, gap=0), self.figure, gap=0))
        self._entries: dict[str, str] = {}
        self._targets: list[_Targets] = []
        self._quantities = ("", "")
        self._home: Any = None
        self._ring = pg.ScatterPlotItem(size=19, brush=None)
        self._ring.setZValue(50)
        self.canvas.scene().sigMouseMoved.connect(self._hover)
        self.canvas.scene().sigMouseClicked.connect(self._click)

    def table(self) -> Table:
        """The numbers on show, for export."""
        raise NotImplementedError

    def begin(self, x: tuple[str, str], y: tuple[str, str]) -> None:
        """Clear the plot. Each axis is given as a title and a quantity."""
        theme = self.session.theme
        self.plot.clear()
        self._entries, self._targets, self._quantities = {}, [], (x[1], y[1])
        self.legend.clear()
        self.readout.hide()
        self.readout.setStyleSheet(
            f"background: {theme.window}; border: 1px solid {theme.line}; padding: 3px"
        )
        self.canvas.setBackground(theme.base)
        for side, (title, quantity) in (("bottom", x), ("left", y)):
            axis = self.plot.getAxis(side)
            axis.enableAutoSIPrefix(False)
            axis.autoSIPrefixScale = 1.0  # That very call scales the ticks by the range last on show.
            axis.labelUnitPrefix = ""
            axis.setPen(theme.muted)
            axis.setTextPen(theme.text)
            axis.setStyle(maxTickLevel=1)
            axis.setLabel(html.escape(titled(title, quantity, self.session.units)), color=theme.text)
        self.plot.showGrid(True, True, 0.14)
        self._ring.setPen(pg.mkPen(theme.text, width=2))
        self.ring(None)
        self.plot.addItem(self._ring, ignoreBounds=True)

    def shown(self, stored: Any, quantity: str) -> Any:
        return display_unit(quantity, self.session.units).shown(np.asarray(stored, float))  # type: ignore[arg-type]

    def name(self, text: str, glyph: str, colour: str) -> None:
        """Add an entry to the legend."""
        if text:
            # Without a word joiner, a line may break after a box-drawing glyph.
            words = "\u2060".join(f"{glyph}\u00a0")
            plain = html.escape(text[:60]).replace(" ", "&nbsp;")
            plain = f"<nobr>{plain}</nobr>" if "-" in plain else plain
            self._entries.setdefault(text, f'<span style="color:{colour}">{words}</span>{plain}')
            self.legend.setText(" &nbsp; ".join(self._entries.values()))

    def line(
        self, x: Any, y: Any, colour: str, name: str = "", style: Any = SOLID, width: float = 1.6, **more: Any
    ) -> Any:
        pen = pg.mkPen(colour, width=width * self.devicePixelRatioF(), style=style)  # Else in device pixels.
        pen.setCapStyle(Qt.PenCapStyle.FlatCap)
        item = pg.PlotCurveItem(np.asarray(x, float), np.asarray(y, float), pen=pen, **more)
        self.plot.addItem(item)
        self.name(name, _LINE_GLYPHS[style], colour)
        return item

    def dots(
        self,
        x: Any,
        y: Any,
        colour: str,
        name: str = "",
        symbol: str = "o",
        size: int = 7,
        filled: bool = True,
    ) -> None:
        pen = pg.mkPen(self.session.theme.base, width=0.8) if filled else pg.mkPen(colour, width=1.4)
        item = pg.ScatterPlotItem(x, y, symbol=symbol, size=size, pen=pen, brush=colour if filled else None)
        item.setZValue(10)
        self.plot.addItem(item)
        self.name(name, _SYMBOL_GLYPHS[symbol][not filled], colour)

    def curve(self, x: Any, y: Any, colour: str, name: str) -> None:
        """A line with dots whose values the pointer reads out."""
        self.line(x, y, colour, name)
        self.dots(x, y, colour)
        self.targets(x, y, lambda index: f"{name}\n{self._coordinates(x[index], y[index])}")

    def targets(
        self, x: Any, y: Any, describe: Callable[[int], str], pick: Callable[[int], Pick] | None = None
    ) -> None:
        """Targets added later win over earlier ones, and any that pick a mode over those that do not."""
        if len(x):
            self._targets.insert(0, _Targets(np.column_stack([x, y]), describe, pick))
            self._targets.sort(key=lambda each: each.pick is None)

    def ring(self, point: tuple[float, float] | None) -> None:
        self._ring.setData(pos=[point] if point else [])

    def frame(self, x: tuple[float, float], y: tuple[float, float]) -> None:
        """The range that shows everything. The user's zoom stays while this does."""
        if (x, y) != self._home:
            self._home = x, y
            self.fit()

    def fit(self) -> None:
        if self._home:
            self.box.setRange(xRange=self._home[0], yRange=self._home[1], padding=0)
        else:
            self.box.enableAutoRange()

    def pixel(self, x: float, y: float) -> QPoint:
        """Where a point of the plot lies on the canvas."""
        return QPoint(self.canvas.mapFromScene(self.box.mapViewToScene(QPointF(x, y))))

    def image(self) -> QImage:
        """At twice the size on the screen."""
        self.readout.hide()
        image = QImage(self.figure.size() * 2, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(2)
        image.fill(QColor(self.session.theme.base))
        self.figure.render(image)
        return image

    def leaveEvent(self, event: QEvent) -> None:
        self.readout.hide()

    def _export_image(self) -> None:
        export_image(self, self.session, self.image(), self.title.lower().replace(" ", "-"))

    def _coordinates(self, x: float, y: float) -> str:
        symbols = (display_unit(quantity, self.session.units).symbol for quantity in self._quantities)
        return ",  ".join(f"{number(v, 5)} {s}".strip() for v, s in zip((x, y), symbols, strict=True))

    def _nearest(self, position: QPointF) -> tuple[_Targets, int] | None:
        point = self.box.mapSceneToView(position)
        for targets in self._targets:
            distances = np.hypot(*((targets.points - (point.x(), point.y())) / self.box.viewPixelSize()).T)
            if distances.min() <= _REACH_PX:
                return targets, int(distances.argmin())
        return None

    def _hover(self, position: QPointF) -> None:
        if not self.box.sceneBoundingRect().contains(position):
            self.readout.hide()
            return
        found, point = self._nearest(position), self.box.mapSceneToView(position)
        self.readout.say(found[0].describe(found[1]) if found else self._coordinates(point.x(), point.y()))
        self.readout.adjustSize()
        place, size = self.canvas.mapFromScene(position), self.readout.size()
        above = place.y() - size.height() - 12
        left = max(min(place.x() + 12, self.canvas.width() - size.width()), 0)
        self.readout.move(left, above if above > 0 else place.y() + 20)
        clickable = found and found[0].pick
        self.canvas.setCursor(Qt.CursorShape.PointingHandCursor if clickable else Qt.CursorShape.ArrowCursor)

    def _click(self, event: Any) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            return
        found = self._nearest(event.scenePos())
        if found and found[0].pick:
            self.session.choose(found[0].pick(found[1]))
        elif event.double():
            self.fit()
