"""The plots and tables of the Monte Carlo study, which follow it while it runs."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import pyqtgraph as pg

from bladestudio.analysis.mistuning.model import whitehead_bound
from bladestudio.analysis.mistuning.monte_carlo import tables as scatter_tables
from bladestudio.analysis.mistuning.monte_carlo.tally import Tally
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.theme import faded
from bladestudio.gui.widgets.plot import DASH_DOT, DASHED, DOTTED, PlotView
from bladestudio.gui.widgets.result_table import TableView
from bladestudio.presentation.context import Unavailable
from bladestudio.presentation.table import Table


def on_request(session: Session, analysis: str) -> Any:
    """The result so far of an analysis that Solve leaves out. Raises `Unavailable`."""
    if (interim := session.solver.interim(analysis)) is not None:
        return interim
    advice = {
        "unsolved": tr("This study runs on request. Press Run on the left."),
        "out of date": tr("Out of date: the inputs have changed. Press Run on the left."),
    }
    if text := advice.get(session.solver.state(analysis)):
        raise Unavailable(text)
    return session.result(analysis)


def _spelled(key: str) -> str:
    for suffix, unit in (("_percent", "%"), ("_hz", "Hz"), ("_deg", "°"), ("_kg_m", "kg·m")):
        key = f"{key.removesuffix(suffix)} ({unit})" if key.endswith(suffix) else key
    return key[0].upper() + key[1:].replace("_", " ")


class StudyPlot(PlotView):
    analysis = "monte_carlo"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        session.solver.advanced.connect(self.refresh)

    def content(self) -> tuple[Any, ...]:
        return (on_request(self.session, self.analysis),)


class StudyTable(TableView):
    analysis = "monte_carlo"
    make: Callable[[Any], Table]

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        session.solver.advanced.connect(self.refresh)

    def content(self) -> tuple[Any, ...]:
        return (on_request(self.session, self.analysis),)

    def draw(self, *content: Any) -> None:
        table = type(self).make(content[0])
        if table.columns[0].key == "quantity":  # The keys of a summary are written for programs.
            table = replace(table, rows=[(tr(_spelled(key)), value) for key, value in table.rows])
        self.fill(table)


def table_view(title: str, analysis: str, make: Callable[[Any], Table]) -> type[StudyTable]:
    return type("StudyTable", (StudyTable,), {"title": title, "analysis": analysis, "make": make})


class HistogramPlot(StudyPlot):
    """The bars are a density, so that histograms of any size and bar width can share the axes."""

    title = "Histogram"

    def histograms(self, measure: str, tallies: dict[str, Tally], marks: dict[str, float | None]) -> None:
        theme, tops, ends = self.session.theme, [1.0], [1.0]
        self._tallies = {name: tally for name, tally in tallies.items() if tally.size}
        self.begin(
            (tr("Largest {0} over the tuned wheel's").format(tr(measure)), ""),
            (tr("Probability density"), ""),
        )
        for (name, tally), colour in zip(self._tallies.items(), theme.series, strict=False):
            edges, counts = tally.histogram()
            heights = counts / tally.size / np.diff(edges)
            self._bars(edges, heights, counts, colour)
            self.name(f"{name} ({tally.size})", "■", colour)
            tops.append(heights.max())
            ends += [edges[0], edges[-1]]
        shown = {name: value for name, value in marks.items() if value}
        for (name, value), style in zip(shown.items(), (DASHED, DOTTED, DASH_DOT), strict=False):
            self.line([value] * 2, [0, 1.08 * max(tops)], theme.text, f"{name}: {value:.2f}", style)
        low, high = min([*ends, *shown.values()]), max([*ends, *shown.values()])
        margin = 0.04 * (high - low) + 1e-3
        self.frame((low - margin, high + margin), (0, 1.08 * max(tops)))

    def _bars(self, edges: np.ndarray, heights: np.ndarray, counts: np.ndarray, colour: str) -> None:
        pen, brush = pg.mkPen(colour, width=0.6), faded(colour, 130)
        self.plot.addItem(pg.BarGraphItem(x0=edges[:-1], x1=edges[1:], height=heights, pen=pen, brush=brush))
        text = tr("{0} wheels from {1:.3f} to {2:.3f}")
        self.targets(
            (edges[:-1] + edges[1:]) / 2, heights, lambda k: text.format(counts[k], *edges[k : k + 2])
        )

    def draw(self, *content: Any) -> None:
        result = content[0]
        factors, law = result.main.factors, result.weibull
        marks = {tr("95th percentile"): factors.percentile(95), tr("Largest"): result.main.worst_factor}
        self.histograms(result.baseline.measure, {tr("Random wheels"): factors}, marks)
        if law:
            edges = np.linspace(0.97 * factors.values[0], 1.03 * factors.values[-1], 300)
            density = np.diff(law.probability(edges)) / np.diff(edges)
            name = tr("Weibull law up to Whitehead's {0:.2f}").format(law.limit)
            self.line((edges[:-1] + edges[1:]) / 2, density, self.session.theme.series[2], name, width=2)

    def table(self) -> Table:
        return scatter_tables.histogram_of(f"{self.analysis}_histogram", self._tallies)


class LevelPlot(StudyPlot):
    title = "Against scatter"

    def draw(self, *content: Any) -> None:
        self._result = result = content[0]
        levels, theme = scatter_tables.rising_levels(result), self.session.theme
        scatter = [0.0, *(level.scatter_percent for level in levels)]
        self.begin(
            (tr("Scatter of {0}").format(tr(result.quantity)), "percent"), (tr("Amplification factor"), "")
        )
        curves = {tr("Largest"): [level.worst_factor for level in levels]}
        for name, percent in ((tr("95th percentile"), 95), (tr("Median"), 50), (tr("5th percentile"), 5)):
            curves[name] = [level.factors.percentile(percent) for level in levels]
        for (name, values), colour in zip(curves.items(), theme.series, strict=False):
            self.curve(scatter, [1.0, *values], colour, name)
        bound = whitehead_bound(result.baseline.blades)
        self.line([0, 1.04 * scatter[-1]], [bound] * 2, theme.text, tr("Whitehead's limit"), DASHED)
        values = [1.0, bound, *(value for each in curves.values() for value in each)]
        self.frame((0, 1.04 * scatter[-1]), (min(values) - 0.05, 1.04 * max(values)))

    def table(self) -> Table:
        return scatter_tables.level_table(self._result)


TABLES = (
    table_view("Percentiles", "monte_carlo", scatter_tables.percentile_table),
    table_view("By scatter", "monte_carlo", scatter_tables.level_table),
    table_view("Summary", "monte_carlo", scatter_tables.summary_table),
)
