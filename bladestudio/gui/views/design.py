"""The plots and tables of the design tools for mistuning."""

from typing import Any

import numpy as np
import pyqtgraph as pg

from bladestudio.analysis.mistuning.studies import tables as design_tables
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.theme import faded
from bladestudio.gui.views.scatter import HistogramPlot, StudyPlot
from bladestudio.gui.widgets.basics import column
from bladestudio.gui.widgets.binding import bound
from bladestudio.gui.widgets.record_table import NewRow, RecordTable, Rows
from bladestudio.gui.widgets.view import View
from bladestudio.model.mistuning_studies import MeasuredBlade
from bladestudio.presentation.table import Table


def _next_blade(rows: Rows, after: int) -> NewRow:
    names = {row["name"] for row in rows}
    name = next(str(n) for n in range(len(rows) + 1, 2 * len(rows) + 2) if str(n) not in names)
    return after + 1, (rows[after] if rows else {"value": 0.0, "moment_weight": None}) | {"name": name}


class BladeSetTable(View):
    title = "Measured blades"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        rows = bound(session, "studies", "blade_order", "blades")
        self.blades = RecordTable(session, tr(self.title), MeasuredBlade, rows, _next_blade)
        self.body.setLayout(column(self.blades))


class _BladeBars(StudyPlot):
    """One bar for each blade."""

    def bars(
        self, axes: tuple[str, str, str], values: np.ndarray, name: str, labels: list[str] | None = None
    ) -> None:
        """`axes` are the two titles and the values' quantity."""
        numbers, colour = np.arange(len(values)) + 1, self.session.theme.series[0]
        values, labels = self.shown(values, axes[2]), labels or [f"{axes[0]} {n}" for n in numbers]
        self.begin((axes[0], ""), axes[1:])
        self.plot.addItem(
            pg.BarGraphItem(x=numbers, height=values, width=0.7, pen=colour, brush=faded(colour, 150))
        )
        self.name(name, "■", colour)
        self.targets(numbers, values, lambda k: f"{labels[k]}\n{values[k]:.4g}")
        reach = 0.15 * np.abs(values).max() or 1.0
        self.frame((0.3, len(values) + 0.7), (min(values.min() - reach, 0), max(values.max() + reach, 0)))


class OrderPlot(_BladeBars):
    title, analysis = "Best order", "blade_order"

    def draw(self, *content: Any) -> None:
        self._sheet = design_tables.assembly_sheet(content[0])
        labels = [tr("Slot {0}: blade {1}").format(row[0], row[2]) for row in self._sheet.rows]
        axes = tr("Slot"), tr("Frequency deviation"), "percent"
        self.bars(axes, content[0].frequency_percent, tr("In the best order"), labels)

    def table(self) -> Table:
        return self._sheet


class OrderHistogram(HistogramPlot):
    title, analysis = "Against random orders", "blade_order"

    def draw(self, *content: Any) -> None:
        result = content[0]
        marks = {tr("Best order"): result.best.factor, tr("As listed"): result.listed.factor}
        if result.settings.error_percent and result.with_error.size:
            marks[tr("Best with measuring error, 95th percentile")] = result.with_error.percentile(95)
        self.histograms(result.baseline.measure, {tr("Random orders"): result.random}, marks)


class WorstPlot(_BladeBars):
    title, analysis, legend_text = "Worst pattern", "worst_pattern", "The worst pattern found"

    def draw(self, *content: Any) -> None:
        self._result = result = content[0]
        axes = tr("Blade"), tr("Deviation of {0}").format(tr(result.quantity)), "percent"
        self.bars(axes, result.percent, tr(self.legend_text))

    def table(self) -> Table:
        return design_tables.worst_table(self._result)


class TypePlot(WorstPlot):
    title, analysis, legend_text = "Pattern", "intentional_pattern", "Type A up, type B down"

    def table(self) -> Table:
        return design_tables.type_table(self._result)


class TypeHistogram(HistogramPlot):
    title, analysis = "Under scatter", "intentional_pattern"

    def draw(self, *content: Any) -> None:
        tallies = {tr("Two types"): content[0].scattered, tr("One type"): content[0].plain}
        marks: dict[str, float | None] = {
            tr("{0}, 95th percentile").format(name): tally.percentile(95) for name, tally in tallies.items()
        }
        self.histograms(content[0].baseline.measure, tallies, marks)


class IdentifiedPlot(_BladeBars):
    title, analysis = "Identified blades", "identification"

    def draw(self, *content: Any) -> None:
        self._result, colour = content[0], self.session.theme.text
        percent, spread = 100 * self._result.stiffness, 200 * self._result.uncertainty
        self.bars((tr("Blade"), tr("Deviation of stiffness"), "percent"), percent, tr("Identified"))
        numbers = np.arange(len(percent)) + 1
        self.plot.addItem(pg.ErrorBarItem(x=numbers, y=percent, height=2 * spread, beam=0.3, pen=colour))
        self.name(tr("Two standard uncertainties"), "I", colour)
        reach = 1.05 * float((np.abs(percent) + spread).max())
        self.frame((0.3, len(percent) + 0.7), (-reach, reach))

    def table(self) -> Table:
        return design_tables.identified_table(self._result)


class ForcePlot(_BladeBars):
    title, analysis = "Forces at the peak", "imitation"

    def draw(self, *content: Any) -> None:
        self._result = result = content[0]
        forces, name = (
            result.forces[result.peak],
            tr("At {0:.1f} Hz").format(result.frequencies_hz[result.peak]),
        )
        labels = [
            tr("Blade {0}, phase {1:.1f}°").format(*each) for each in enumerate(np.angle(forces, deg=True), 1)
        ]
        self.bars((tr("Blade"), tr("Force at the tip"), "force"), np.abs(forces), name, labels)

    def table(self) -> Table:
        return design_tables.force_table(self._result)
