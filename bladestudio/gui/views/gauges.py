"""Measured peaks over the Campbell diagram and as a table, and the editors of gauges and peaks."""

from typing import Any

from bladestudio.analysis.correlation.results import NamedPeak
from bladestudio.analysis.fatigue.tables import gauge_table
from bladestudio.analysis.resonance.results import Resonance
from bladestudio.gui.fatigue_picks import peak_pick
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.views.campbell import CampbellView
from bladestudio.gui.views.fatigue import marker_size
from bladestudio.gui.widgets.basics import column
from bladestudio.gui.widgets.binding import bound
from bladestudio.gui.widgets.record_table import NewRow, RecordTable, Rows
from bladestudio.gui.widgets.result_table import TableView
from bladestudio.gui.widgets.view import View
from bladestudio.model.gauges import Gauge, GaugePeak
from bladestudio.presentation.context import Pick
from bladestudio.presentation.table import Table
from bladestudio.presentation.wording import amount, at_speed, mode_name


def free_name(taken: list[str]) -> str:
    names = (f"G{number}" for number in range(1, len(taken) + 2))
    return next(name for name in names if name.casefold() not in {each.strip().casefold() for each in taken})


def peak_cause(peak: NamedPeak) -> str:
    if peak.order is None:
        return tr("not synchronous, order {0:.2f}").format(peak.measured_order)
    return f"{tr('EO')} {peak.order}, {peak.source[:60] or tr('unknown source')}"


class MeasuredCampbellView(CampbellView):
    title = "Measured peaks"

    def content(self) -> tuple[Any, ...]:
        return self.session.result("gauges"), *super().content()

    def draw(self, *content: Any) -> None:
        self._result = content[0]
        super().draw(*content[1:])

    def frame(self, x: tuple[float, float], y: tuple[float, float]) -> None:
        """Wide enough for peaks outside the sweep or above its modes."""
        speeds, hertz = zip(
            *((p.peak.speed_rpm, p.peak.frequency_hz) for p in self._result.peaks), strict=True
        )
        super().frame(
            (min(x[0], 0.98 * min(speeds)), max(x[1], 1.02 * max(speeds))),
            (y[0], max(y[1], 1.05 * max(hertz))),
        )

    def _crossings(self, resonances: list[Resonance]) -> None:
        theme, peaks = self.session.theme, self._result.peaks
        if crossings := [row for row in resonances if row.crossing]:
            x, y = [row.speed_rpm for row in crossings], [row.frequency_hz for row in crossings]
            self.dots(x, y, theme.text, tr("Computed crossing"), "o", 7, False)
        most = max(each.peak.stress for each in peaks) or 1.0
        for each in peaks:
            style = (
                (theme.good, tr("Measured"), "d")
                if not each.doubts
                else (theme.caution, tr("In doubt"), "t1")
            )
            style = style if each.mode else (theme.bad, tr("No mode near"), "s")
            self.dots(
                [each.peak.speed_rpm], [each.peak.frequency_hz], *style, marker_size(each.peak.stress / most)
            )
        self.name(
            tr("Area by reading, up to {0}").format(amount(most, "stress", self.session.units, 3)),
            "",
            theme.text,
        )
        self._peak_targets([each for each in peaks if not each.mode], pick=False)
        self._peak_targets([each for each in peaks if each.mode], pick=True)

    def _peak_targets(self, peaks: list[NamedPeak], pick: bool) -> None:
        def describe(index: int) -> str:
            each, peak = peaks[index], peaks[index].peak
            mode = mode_name(each.nodal_diameter, each.mode, each.label) if each.mode else tr("No mode near")
            reading = amount(peak.stress, "stress", self.session.units)
            return f"{reading}, {at_speed(peak.frequency_hz, peak.speed_rpm)}\n{peak_cause(each)}\n{mode}"

        picks = [each for each in map(peak_pick, peaks) if each]
        x, y = [each.peak.speed_rpm for each in peaks], [each.peak.frequency_hz for each in peaks]
        self.targets(x, y, describe, picks.__getitem__ if pick else None)

    def table(self) -> Table:
        return gauge_table(self._result)


class NamedPeakTable(TableView):
    title = "Named peaks"

    def content(self) -> tuple[Any, ...]:
        return (self.session.result("gauges"),)

    def draw(self, *content: Any) -> None:
        self._peaks = content[0].peaks
        self.fill(gauge_table(content[0]))

    def pick_of(self, index: int) -> Pick | None:
        return peak_pick(self._peaks[index])


def _new_gauge(rows: Rows, after: int) -> NewRow:
    return after + 1, dict(Gauge(name=free_name([each["name"] for each in rows])))


def _new_peak(rows: Rows, after: int) -> NewRow:
    blank = {"speed_rpm": None, "frequency_hz": None, "stress": None, "gauge": ""}
    return after + 1, dict(rows[after]) if rows else blank


class GaugeEditor(View):
    title = "Gauges"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.editor = RecordTable(
            session, tr("Places and directions"), Gauge, bound(session, "test", "gauges"), _new_gauge
        )
        self.body.setLayout(column(self.editor))


class PeakEditor(View):
    title = "Readings"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.editor = RecordTable(
            session, tr("Peaks as measured"), GaugePeak, bound(session, "test", "peaks"), _new_peak
        )
        self.body.setLayout(column(self.editor))
