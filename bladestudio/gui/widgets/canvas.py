"""A `Figure` in the window, drawn by pyqtgraph, with a legend, a hover read-out and picking."""

import html
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPalette, QPen, QPolygonF
from PySide6.QtWidgets import QGraphicsItem, QGraphicsPolygonItem, QLabel, QWidget

from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.theme import faded
from bladestudio.gui.widgets.basics import Label, column
from bladestudio.model.units import UnitSystem
from bladestudio.presentation.axis import Axis, order_labels
from bladestudio.presentation.context import Pick
from bladestudio.presentation.figure import Annotation, Area, Boxes, Figure, Item, Look, Rule, Series

_STROKES = {
    "solid": (Qt.PenStyle.SolidLine, "━━"),
    "dashed": (Qt.PenStyle.DashLine, "╍╍"),
    "dotted": (Qt.PenStyle.DotLine, "┈┈"),
    "dash-dot": (Qt.PenStyle.DashDotLine, "━·━"),
}
_SYMBOLS = {
    "circle": ("o", "●○"),
    "triangle": ("t1", "▲△"),
    "diamond": ("d", "◆◇"),
    "square": ("s", "■□"),
    "star": ("star", "★☆"),
}
_REACH_PX = 10

pg.setConfigOptions(antialias=True)


class _Scale(pg.AxisItem):
    """Takes its ticks from an `Axis`, as the report does."""

    def __init__(self, side: str) -> None:
        self.axis = Axis("")
        self.units: UnitSystem = "mm"
        self._labels: dict[float, str] = {}
        super().__init__(side)
        self.enableAutoSIPrefix(False)

    def tickValues(self, minVal: float, maxVal: float, size: float) -> list[tuple[float, list[float]]]:
        pitch = 58 if self.orientation == "bottom" else 32
        self._labels = self.axis.ticks(minVal, maxVal, size / pitch, self.units)
        return [(1, list(self._labels))]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [self._labels.get(value, "") for value in values]


@dataclass(frozen=True)
class _Targets:
    """The places (k, 2) at which an item can be hovered over and clicked."""

    places: np.ndarray
    item: Series | Boxes


class FigureCanvas(QWidget):
    """A place is a point on the plain scales of the figure's axes; see `Axis.placed`."""

    def __init__(self, session: Session, title: str) -> None:
        super().__init__()
        self._session = session
        self.figure = Figure(Axis(""), Axis(""))
        self.view = pg.PlotWidget(enableMenu=False, axisItems={s: _Scale(s) for s in ("bottom", "left")})
        self.view.setAccessibleName(title)
        self.view.setAcceptDrops(False)
        self.view.setAntialiasing(True)
        self.plot = self.view.getPlotItem()
        self.plot.hideButtons()
        self.plot.setContentsMargins(2, 6, 8, 0)
        self.box = self.plot.getViewBox()
        self.heading = Label()
        self.legend = QLabel(wordWrap=True, textFormat=Qt.TextFormat.RichText)
        for label in (self.heading, self.legend):
            label.setMargin(4)
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.readout = Label(wrap=False)
        self.readout.setParent(self.view)
        self.readout.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.readout.hide()
        self.setLayout(column(self.heading, self.view, self.legend, gap=0))
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
        self._targets: list[_Targets] = []
        self._optional: list[pg.TextItem] = []
        self._home: tuple[tuple[float, float], ...] = ()
        self._ring = pg.ScatterPlotItem(size=19, brush=None)
        self._ring.setZValue(50)
        self.view.scene().sigMouseMoved.connect(self._hover)
        self.view.scene().sigMouseClicked.connect(self._click)
        self.box.sigRangeChanged.connect(self._place_labels)
        self.box.sigResized.connect(self._place_labels)

    def draw(self, figure: Figure) -> None:
        """The user's zoom stays while the figure's frame does."""
        self.figure, theme, units = figure, self._session.theme, self._session.units
        self.plot.clear()
        self._targets, self._optional = [], []
        self.readout.hide()
        self.readout.setStyleSheet(
            f"background: {theme.window}; border: 1px solid {theme.line}; padding: 3px"
        )
        self.view.setBackground(theme.base)
        self._draw_axes()
        for item in figure.items:
            self.add(item)
        self._targets.sort(key=lambda each: each.item.picks is None)
        self.heading.say(figure.heading)
        self.legend.setText(" &nbsp; ".join(map(self._entry, figure.legend.values())))
        self._ring.setPen(pg.mkPen(theme.text, width=2))
        self.ring(None)
        self.plot.addItem(self._ring, ignoreBounds=True)
        if (frame := figure.frame(units)) != self._home:
            self._home = frame
            self.fit()
        self._place_labels()

    def add(self, item: Item) -> list[QGraphicsItem]:
        """Draw one more item. Returns what `plot.removeItem` would take back."""
        if isinstance(item, Rule):
            drawn = self._rule(item)
        elif isinstance(item, Annotation):
            drawn = [self._annotation(item)]
        else:
            x, y = self.placed(item.x, item.y)
            drawn = self._shapes(item, x, y)
            if not isinstance(item, Area) and x.size and (item.look.name or item.tips or item.picks):
                places = (x.mean(axis=0), y[1]) if isinstance(item, Boxes) else (x, y)
                self._targets.insert(0, _Targets(np.column_stack(places), item))
        for each in drawn:
            self.plot.addItem(each, ignoreBounds=True)
        return drawn

    def placed(self, x: Any, y: Any) -> tuple[np.ndarray, np.ndarray]:
        """Of stored values."""
        return self.figure.x.placed(x, self._session.units), self.figure.y.placed(y, self._session.units)

    def ring(self, point: tuple[float, float] | None) -> None:
        """Round a point in stored values."""
        self._ring.setData(pos=[np.array(self.placed(*point))] if point else [])

    def point_of(self, pick: Pick | None) -> tuple[float, float] | None:
        """Of the symbol that selects this mode."""
        for item in (each.item for each in self._targets if pick):
            if isinstance(item, Series) and item.picks and item.look.symbol:
                for index in range(len(item.x)):
                    if item.picks(index) == pick:
                        return float(item.x[index]), float(item.y[index])
        return None

    def fit(self) -> None:
        if self._home:
            self.box.setRange(xRange=self._home[0], yRange=self._home[1], padding=0)

    def pixel(self, x: float, y: float) -> QPoint:
        """Where a place lies on the view."""
        return QPoint(self.view.mapFromScene(self.box.mapViewToScene(QPointF(x, y))))

    def image(self) -> QImage:
        """At twice the size on the screen."""
        self.readout.hide()
        image = QImage(self.size() * 2, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(2)
        image.fill(QColor(self._session.theme.base))
        self.render(image)
        return image

    def leaveEvent(self, event: QEvent) -> None:
        self.readout.hide()

    def _draw_axes(self) -> None:
        figure, theme, metrics = self.figure, self._session.theme, self.fontMetrics()
        for side, axis in (("bottom", figure.x), ("left", figure.y)):
            scale = self.plot.getAxis(side)
            scale.axis, scale.units = axis, self._session.units
            scale.setPen(theme.muted)
            scale.setTextPen(theme.text)
            scale.setLabel(html.escape(tr(axis.label(scale.units))), color=theme.text)
        self.plot.showGrid(True, True, 0.14)
        for side in ("right", "top"):
            self.plot.showAxis(side, bool(figure.orders))
            edge = self.plot.getAxis(side)
            edge.setGrid(False)
            edge.setPen(theme.line)
            edge.setTextPen(theme.text)
            edge.setStyle(tickLength=3, hideOverlappingLabels=False)
        if figure.orders:
            self.plot.getAxis("right").setWidth(metrics.horizontalAdvance("EO 000") + 6)
            self.plot.getAxis("top").setHeight(metrics.height() + 3)

    def _colour(self, look: Look, strength: float = 1.0) -> QColor:
        return faded(self._session.theme.hex(look.colour), round(255 * min(strength * look.opacity, 1)))

    def _pen(self, look: Look) -> QPen:
        width = look.width * self.devicePixelRatioF()  # It is in device pixels.
        pen: QPen = pg.mkPen(self._colour(look), width=width, style=_STROKES[look.stroke][0])
        pen.setCapStyle(Qt.PenCapStyle.FlatCap)
        return pen

    def _shapes(self, item: Series | Boxes | Area, x: np.ndarray, y: np.ndarray) -> list[QGraphicsItem]:
        look, colour, known = item.look, self._colour(item.look), np.isfinite(x + y)
        if isinstance(item, Boxes):
            x, y = x[:, known.all(axis=0)], y[:, known.all(axis=0)]
            sides = {"x0": x[0], "x1": x[1], "y0": y[0], "y1": y[1]}
            return [pg.BarGraphItem(**sides, brush=colour, pen=pg.mkPen(None))] if x.size else []
        if isinstance(item, Area):
            polygon = QGraphicsPolygonItem(QPolygonF([*map(QPointF, x[known], y[known])]))
            polygon.setPen(pg.mkPen(None))
            polygon.setBrush(colour)
            return [polygon]
        drawn = [pg.PlotCurveItem(x, y, pen=self._pen(look), connect="finite")] if look.stroke else []
        if look.symbol:
            rim = pg.mkPen(self._session.theme.base, width=0.8) if look.size > 4 else None
            pen, brush = (rim, colour) if look.filled else (pg.mkPen(colour, width=1.4), None)
            symbol = _SYMBOLS[look.symbol][0]
            drawn.append(
                pg.ScatterPlotItem(x[known], y[known], symbol=symbol, size=look.size, pen=pen, brush=brush)
            )
            drawn[-1].setZValue(10 if look.size > 4 else -1)  # A cloud of specks must not hide the lines.
        return drawn

    def _rule(self, rule: Rule) -> list[QGraphicsItem]:
        ends = getattr(self.figure, rule.axis).placed(
            [rule.low, rule.low if rule.high is None else rule.high], self._session.units
        )
        if not np.isfinite(ends).all():
            return []
        pen = self._pen(rule.look) if rule.high is None else pg.mkPen(None)
        line = pg.InfiniteLine(ends.mean(), 90 if rule.axis == "x" else 0, pen)
        if rule.label:
            colour, anchors = self._session.theme.hex(rule.look.colour), [(0.5, 0.5)] * 2
            ground = self._session.theme.base if rule.high is None else None
            text = rule.label[:24].replace("{", "{{").replace("}", "}}")  # It is taken as a format.
            pg.InfLineLabel(line, text, position=0.97, color=colour, anchors=anchors, fill=ground)
        if rule.high is None:
            return [line]
        edge = pg.mkPen(self._colour(rule.look, 2.5) if rule.label else None)
        band = pg.LinearRegionItem(ends, brush=self._colour(rule.look), pen=edge, movable=False)
        band.setZValue(-10)
        return [band, line]

    def _annotation(self, note: Annotation) -> QGraphicsItem:
        anchor = 0.5 - 0.5 * note.side[0], 0.5 + 0.55 * note.side[1]
        text = pg.TextItem(note.text, self._session.theme.hex(note.colour), anchor=anchor)
        text.setPos(*map(float, self.placed(note.x, note.y)))
        text.setZValue(20)
        if note.optional:
            self._optional.append(text)
        return text

    def _entry(self, look: Look) -> str:
        glyph = _STROKES[look.stroke][1] if look.stroke else ""
        glyph = glyph or (_SYMBOLS[look.symbol][1][not look.filled] if look.symbol else "")
        # Without a word joiner, a line may break after a box-drawing glyph.
        sign = "\u2060".join(f"{glyph}\u00a0")
        name = html.escape(tr(look.name)[:60]).replace(" ", "&nbsp;")
        name = f"<nobr>{name}</nobr>" if "-" in name else name
        return (
            f'<span style="color:{self._colour(look, 2).name(QColor.NameFormat.HexArgb)}">{sign}</span>{name}'
        )

    def _place_labels(self) -> None:
        """As far as there is room at the present zoom."""
        taken: list[QRectF] = []
        for text in self._optional:
            room = text.boundingRect().adjusted(4, 4, -4, -4)
            room.moveCenter(self.box.mapViewToScene(text.pos()) + text.textItem.pos() + room.center())
            text.setVisible(fits := not any(map(room.intersects, taken)))
            if fits:
                taken.append(room)
        if self.figure.orders:
            (left, right), (bottom, top) = self.box.viewRange()
            (across, up), metrics = self.box.viewPixelSize(), self.fontMetrics()
            gaps = metrics.horizontalAdvance("EO 000") * across, 0.8 * metrics.height() * up
            labels = order_labels(self.figure.orders, (left, right, bottom, top), gaps)
            for side, own in zip(("top", "right"), labels, strict=True):
                self.plot.getAxis(side).setTicks([list(own.items())])

    def _reading(self, x: float, y: float) -> str:
        units = self._session.units
        return f"{self.figure.x.reading(x, units)},  {self.figure.y.reading(y, units)}"

    def _nearest(self, position: QPointF) -> tuple[_Targets, int] | None:
        point = self.box.mapSceneToView(position)
        for targets in self._targets:
            distances = np.hypot(*((targets.places - (point.x(), point.y())) / self.box.viewPixelSize()).T)
            if (distances <= _REACH_PX).any():
                return targets, int(np.nanargmin(distances))
        return None

    def _pick_at(self, position: QPointF) -> Pick | None:
        found = self._nearest(position)
        return found[0].item.picks(found[1]) if found and found[0].item.picks else None

    def _hover(self, position: QPointF) -> None:
        if not self.box.sceneBoundingRect().contains(position):
            self.readout.hide()
            return
        point = self.box.mapSceneToView(position)
        text = self._reading(point.x(), point.y())
        if found := self._nearest(position):
            item, index = found[0].item, found[1]
            plain = f"{item.look.name}\n{self._reading(*found[0].places[index])}".strip()
            text = item.tips(index) if item.tips else plain
        self.readout.say(text)
        self.readout.adjustSize()
        place, size = self.view.mapFromScene(position), self.readout.size()
        above = place.y() - size.height() - 12
        left = max(min(place.x() + 12, self.view.width() - size.width()), 0)
        self.readout.move(left, above if above > 0 else place.y() + 20)
        shapes = Qt.CursorShape
        self.view.setCursor(shapes.PointingHandCursor if self._pick_at(position) else shapes.ArrowCursor)

    def _click(self, event: Any) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            return
        if pick := self._pick_at(event.scenePos()):
            self._session.choose(pick)
        elif event.double():
            self.fit()
