"""The Campbell diagram."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtGui import QColor

from bladestudio.analysis.modes.interference import engine_orders
from bladestudio.analysis.modes.order_spectrum import source_orders
from bladestudio.analysis.modes.results import EngineOrder, SweepResult
from bladestudio.analysis.modes.tables import frequency_table
from bladestudio.analysis.modes.tracking import CERTAIN_MATCH
from bladestudio.analysis.resonance.results import Resonance
from bladestudio.gui.state.derived import Unavailable
from bladestudio.gui.state.session import Pick, Session, resonance_pick
from bladestudio.gui.text import at_speed, diameter_name, mode_name, tr
from bladestudio.gui.theme import faded
from bladestudio.gui.views.families import family_colours, floor_of
from bladestudio.gui.views.waves import WaveTags, waves_of
from bladestudio.gui.widgets.basics import Choice, Label
from bladestudio.gui.widgets.plot import DASH_DOT, DASHED, DOTTED, SOLID, PlotView
from bladestudio.model.settings import Operation
from bladestudio.presentation.table import Table

Diameters = tuple[int | None, ...]

_MARKERS = {
    "no band": ("Crossing", "o", 8, False),
    "clear": ("Clear", "o", 8, False),
    "margin too small": ("Margin too small", "t1", 13, True),
    "in band": ("In band", "d", 14, True),
}
_TARGETS_ALONG = 60
_MOST_NAMED_SOURCES = 6
_MOST_LABELS = 120


def _describe(row: Resonance, split: bool) -> str:
    kind = tr(row.verdict) if row.crossing else tr("near miss, {0}").format(tr(row.verdict))
    return "\n".join(
        (
            f"{tr('EO')} {row.order}, {', '.join(row.sources)[:60]}: {kind}",
            mode_name(row.nodal_diameter, row.mode, row.label, row.wave if split else ""),
            at_speed(row.frequency_hz, row.speed_rpm),
        )
    )


def shown_diameters(solved: Diameters, orders: Sequence[EngineOrder], chosen: Any) -> set[int | None]:
    """For a choice in the diagram's list."""
    diameters = set(solved)
    if isinstance(chosen, int):
        diameters = {chosen}
    elif chosen == "excited" and orders:
        diameters = {order.nodal_diameter for order in orders}
    # The wave that an order does not excite is drawn too, to show how far the two have parted.
    return diameters | {-each for each in diameters if each and -each in solved}


class CampbellView(PlotView):
    title = "Campbell diagram"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.filter = Choice(tr("Nodal diameters"), lambda _: self.refresh(), 15)
        self.controls.addWidget(Label(" " + tr("Nodal diameters"), wrap=False))
        self.controls.addWidget(self.filter)
        self._labelled: list[int] = []
        self._waves: np.ndarray | None = None
        self._tags = WaveTags(self)
        self.plot.setContentsMargins(2, 4, 4, 0)
        self.box.sigRangeChanged.connect(self._place_labels)
        self.box.sigResized.connect(self._place_labels)

    def content(self) -> tuple[Any, ...]:
        sweep, operation = self.session.result("modes"), self.session.project.operation
        chosen = self._offer(sweep.nodal_diameters, operation)
        return sweep, operation, self.session.current("resonances"), chosen, waves_of(self.session)

    def _offer(self, diameters: Diameters, operation: Operation) -> Any:
        """Fill the list of nodal diameters, and return the user's choice."""
        choices: dict[Any, str] = {"excited": tr("Excited by the sources"), "all": tr("All")}
        choices |= {d: diameter_name(d) for d in diameters if d is not None and d >= 0}
        if not operation.sources:
            choices["excited"] = tr("All (no sources yet)")
            del choices["all"]
        cyclic = None not in diameters
        self.filter.offer(choices if cyclic else {"excited": tr("None: not cyclic")}, self.filter.value)
        self.filter.setEnabled(cyclic)
        return self.filter.value

    def draw(self, *content: Any) -> None:
        sweep, operation, found, chosen, self._waves = content
        mesh = sweep.solid.mesh
        orders = engine_orders(operation, mesh.sectors if mesh.cyclic else None, sweep.coriolis)
        diameters = shown_diameters(sweep.nodal_diameters, orders, chosen)
        rows = [index for index, each in enumerate(sweep.nodal_diameters) if each in diameters]
        drawn = [order for order in orders if order.nodal_diameter in diameters]
        resonances = [row for row in found.resonances if row.nodal_diameter in diameters] if found else []
        top = self._top(1.1 * float(sweep.frequencies_hz[rows].max()) or 1.0)
        self.begin((tr("Speed"), "speed"), (tr("Frequency"), "frequency"))
        self._branches(sweep, rows)
        self._excitation(sweep.speeds_rpm, (floor_of(sweep, top), top), drawn, operation, resonances)
        self._sweep, self._diameters = sweep, diameters

    def _top(self, needed: float) -> float:
        """Where the frequency axis ends."""
        return needed

    def _excitation(
        self,
        speeds: np.ndarray,
        hertz: tuple[float, float],
        orders: list[EngineOrder],
        operation: Operation,
        resonances: list[Resonance],
    ) -> None:
        """All of the diagram but its branches, over these speeds and this range of frequency."""
        low, high = float(speeds[0]), float(speeds[-1])
        room = 0.01 * (high - low) or max(0.1 * high, 100.0)
        low, high = max(low - room, 0), high + room
        self._orders(orders, operation, low, high)
        self._bands(operation, hertz[1])
        self._crossings(resonances)
        self._frame_orders(orders, resonances)
        self.frame((low, high), hertz)
        self._place_labels()

    def table(self) -> Table:
        table = frequency_table(self._sweep)
        rows = [row for row in table.rows if row[1] in self._diameters]
        return Table("campbell", table.title, table.columns, rows)

    def mark(self) -> None:
        try:
            mode = self.session.mode()
        except Unavailable:
            self.ring(None)
        else:
            self.ring((mode.speed_rpm, mode.frequency_hz) if mode.nodal_diameter in self._diameters else None)

    def _branches(self, sweep: SweepResult, rows: list[int]) -> None:
        """Each step of a branch takes the colour of its shape at the higher speed."""
        branches, speeds = sweep.branches[rows], sweep.speeds_rpm
        hertz = np.take_along_axis(sweep.frequencies_hz[rows], branches, axis=2)
        labels = np.take_along_axis(np.array(sweep.labels)[rows], branches, axis=2)
        rpm = np.broadcast_to(speeds[None, :, None], hertz.shape)
        certain = sweep.match[rows] >= CERTAIN_MATCH
        waves = np.full(hertz.shape, "") if self._waves is None else self._waves[rows]
        waves = np.take_along_axis(waves, branches, axis=2)
        width = 1.7 if len(rows) <= 8 else 1.0

        def ends(values: np.ndarray, chosen: np.ndarray) -> np.ndarray:
            return np.column_stack([values[:, :-1][chosen], values[:, 1:][chosen]]).ravel()

        for label, colour in family_colours(sweep, self.session.theme).items():
            own, name = labels == label, label or tr("Mode")
            if len(speeds) == 1 and own.any():
                self.dots(rpm[own], hertz[own], colour, name)
            for style, way in ((SOLID, waves != "forward"), (DASH_DOT, waves == "forward")):
                if (steps := (own & way)[:, 1:] & certain).any():
                    self.line(ends(rpm, steps), ends(hertz, steps), colour, "", style, width, connect="pairs")
                    self.name(name, "━━", colour)
            if (steps := own[:, 1:] & ~certain).any():
                self.line(ends(rpm, steps), ends(hertz, steps), colour, "", DOTTED, width, connect="pairs")
                self.name(name, "━━", colour)
        if not certain.all():
            self.name(tr("Uncertain match"), "┈┈", self.session.theme.text)
        self._tags.draw(float(speeds[-1]), hertz[:, -1].ravel(), waves[:, -1].ravel())
        self._branch_targets(sweep, rows, hertz)

    def _branch_targets(self, sweep: SweepResult, rows: list[int], hertz: np.ndarray) -> None:
        """Anywhere on a branch stands for its nearest solved speed, so that no value is read off a line."""
        last = len(sweep.speeds_rpm) - 1
        along = np.linspace(0, last, last * -(-_TARGETS_ALONG // max(last, 1)) + 1)
        below, share = along.astype(int), (along % 1)[None, :, None]
        y = hertz[:, below] * (1 - share) + hertz[:, np.minimum(below + 1, last)] * share
        x = np.broadcast_to(np.interp(along, np.arange(last + 1), sweep.speeds_rpm)[None, :, None], y.shape)

        def place(index: int) -> tuple[int, int, int]:
            row, step, branch = np.unravel_index(index, y.shape)
            d, s = rows[row], round(float(along[step]))
            return d, s, int(sweep.branches[d, s, branch])

        def pick(index: int) -> Pick:
            d, s, m = place(index)
            return Pick(sweep.nodal_diameters[d], float(sweep.speeds_rpm[s]), m + 1)

        def describe(index: int) -> str:
            d, s, m = place(index)
            wave = "" if self._waves is None else self._waves[d, s, m]
            name = mode_name(sweep.nodal_diameters[d], m + 1, sweep.labels[d][s][m], wave)
            return f"{name}\n{at_speed(sweep.frequencies_hz[d, s, m], sweep.speeds_rpm[s])}"

        self.targets(x.ravel(), y.ravel(), describe, pick)

    def _orders(self, orders: list[EngineOrder], operation: Operation, low: float, high: float) -> None:
        if not orders:
            return
        colour, numbers = self.session.theme.muted, [order.order for order in orders]
        self.line(
            [0, 2 * high] * len(orders),
            np.outer(numbers, (0, high / 30)).ravel(),
            colour,
            "",
            DASHED,
            1,
            connect="pairs",
        )
        for source in operation.sources[:_MOST_NAMED_SOURCES]:
            own = [str(n) for n in source_orders(source) if n in numbers]
            if own:
                listed = ", ".join(own if len(own) < 6 else [*own[:2], "…", own[-1]])
                self.name(f"{tr('EO')} {listed}: {source.name}", "╍╍", colour)
        along = np.linspace(low, high, 2 * _TARGETS_ALONG)

        def describe(index: int) -> str:
            order = orders[index // len(along)]
            excites = "" if order.nodal_diameter is None else f"\n{diameter_name(order.nodal_diameter)}"
            return f"{tr('EO')} {order.order}, {', '.join(order.sources)[:60]}{excites}"

        self.targets(np.tile(along, len(orders)), np.outer(numbers, along / 60).ravel(), describe)

    def _place_labels(self) -> None:
        """Outside the frame, where each order's line leaves it, as far as there is room."""
        self._tags.thin_out()
        (left, right), (bottom, top) = self.box.viewRange()
        across, up = self.box.viewPixelSize()
        metrics = self.fontMetrics()
        gaps = {"right": 0.8 * metrics.height() * up, "top": metrics.horizontalAdvance("EO 000") * across}
        ticks: dict[str, list[tuple[float, str]]] = {"right": [], "top": []}
        for order in self._labelled:
            hertz, rpm = order * right / 60, top * 60 / order
            side, place = ("right", hertz) if hertz <= top else ("top", rpm)
            if (
                hertz >= bottom
                and rpm >= left
                and all(abs(place - at) >= gaps[side] for at, _ in ticks[side])
            ):
                ticks[side].append((place, f"{tr('EO')} {order}"))
        for side, labels in ticks.items():
            self.plot.getAxis(side).setTicks([labels])

    def _frame_orders(self, orders: list[EngineOrder], resonances: list[Resonance]) -> None:
        # Where labels would collide, the order of the worse resonance keeps its own.
        numbers = [row.order for row in resonances] + [order.order for order in orders]
        self._labelled = list(dict.fromkeys(numbers))[:_MOST_LABELS]
        theme, metrics = self.session.theme, self.fontMetrics()
        for side in ("right", "top"):
            self.plot.showAxis(side, bool(orders))
            axis = self.plot.getAxis(side)
            axis.setGrid(False)
            axis.setPen(theme.line)
            axis.setTextPen(theme.text)
            axis.setStyle(tickLength=3, hideOverlappingLabels=False)
        if orders:
            self.plot.getAxis("right").setWidth(metrics.horizontalAdvance("EO 00") + 10)
            self.plot.getAxis("top").setHeight(metrics.height() + 3)

    def _bands(self, operation: Operation, top: float) -> None:
        theme, margin = self.session.theme, operation.required_margin_percent / 100
        for band in operation.bands:
            for spread, alpha in ((margin, 22), (0.0, 44)):
                limits = band.low_rpm * (1 - spread), band.high_rpm * (1 + spread)
                pen = pg.mkPen(faded(theme.accent, 0 if spread else 110))
                region = pg.LinearRegionItem(limits, brush=faded(theme.accent, alpha), pen=pen, movable=False)
                region.setZValue(-10)
                self.plot.addItem(region, ignoreBounds=True)
            name = pg.TextItem(band.name[:24], theme.accent, anchor=(0.5, 0))
            name.setPos((band.low_rpm + band.high_rpm) / 2, top)
            self.plot.addItem(name, ignoreBounds=True)
        if operation.bands:
            for title, alpha in ((tr("Band"), 90), (tr("Margin"), 40)):
                self.name(title, "█", faded(theme.accent, alpha).name(QColor.NameFormat.HexArgb))

    def _crossings(self, resonances: list[Resonance]) -> None:
        for verdict, (name, symbol, size, filled) in _MARKERS.items():
            for crossing in (True, False):
                if rows := [r for r in resonances if r.verdict == verdict and r.crossing == crossing]:
                    x, y = [r.speed_rpm for r in rows], [r.frequency_hz for r in rows]
                    colour, title = self.session.theme.verdict(verdict), tr(name if crossing else "Near miss")
                    self.dots(x, y, colour, title, symbol, size, filled and crossing)
        self.targets(
            [row.speed_rpm for row in resonances],
            [row.frequency_hz for row in resonances],
            lambda index: _describe(resonances[index], self._waves is not None),
            lambda index: resonance_pick(resonances[index]),
        )
