"""What the report says of one analysis, and what that may draw on."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from bladestudio.analysis.modes import tables
from bladestudio.analysis.resonance.tables import resonance_table
from bladestudio.analysis.response.tables import response_tables
from bladestudio.analysis.static.tables import span_table, summary_table
from bladestudio.export.report.document import Block, Tone
from bladestudio.model.units import UnitSystem
from bladestudio.presentation.table import Table
from bladestudio.presentation.wording import amount
from bladestudio.study import catalogue
from bladestudio.study.study import Study

if TYPE_CHECKING:
    from bladestudio.export.report.chart import Axis, Chart
    from bladestudio.export.report.surfaces import Painter

_SOLID_TABLES: tuple[Any, ...] = (
    (lambda static, mesh: summary_table(mesh, static), "static", "mesh"),
    (span_table, "static"),
    (tables.frequency_table, "modes"),
    (resonance_table, "resonances"),
    (tables.convergence_table, "convergence"),
)


class Subject:
    """A study as the report sees it: `results` holds only those that match the inputs."""

    def __init__(self, study: Study, units: UnitSystem) -> None:
        self.study, self.project, self.units = study, study.project, units
        self.results = catalogue.current_results(study)

    @cached_property
    def tables(self) -> dict[str, list[Table]]:
        """By analysis: all that `bladestudio run` writes."""
        found = defaultdict(list, response=response_tables(self.study))
        for make, *names in (*_SOLID_TABLES, *catalogue.declared("TABLES")):
            if all(name in self.results for name in names):
                found[names[0]].append(make(*map(self.results.get, names)))
        return found

    @cached_property
    def painter(self) -> "Painter":
        from bladestudio.export.report.surfaces import Painter

        return Painter(self.results["mesh" if "mesh" in self.results else "modes"].solid.mesh)

    def amount(self, stored: float, quantity: str, figures: int = 4) -> str:
        return amount(stored, quantity, self.units, figures)

    def chart(self, x: "Axis", y: "Axis", log: str = "", height: float = 2.7) -> "Chart":
        from bladestudio.export.report.chart import Chart  # The workbook does without Matplotlib.

        return Chart(self.units, x, y, log, height)

    def table(self, name: str) -> Table:
        return next(table for each in self.tables.values() for table in each if table.name == name)

    def curves(self, name: str, x: str, *ys: str, by: str = "", title: str = "", **look: str) -> "Chart":
        """Columns of a table against its column `x`, with a curve for each value in the column `by`.

        `title` replaces that of the first of `ys` on the axis. `look` takes `log` and `style`.
        """
        table = self.table(name)
        columns = {column.key: column for column in table.columns}
        rows = [dict(zip(columns, row, strict=True)) for row in table.rows]
        axes = (
            (columns[x].title, columns[x].quantity),
            (title or columns[ys[0]].title, columns[ys[0]].quantity),
        )
        chart = self.chart(*axes, look.get("log", ""))
        for group in dict.fromkeys(row.get(by) for row in rows):
            own = [row for row in rows if row.get(by) == group]
            label = group or ""
            if isinstance(group, int | float):
                label = f"{columns[by].title} {self.amount(group, columns[by].quantity, 6)}"
            for y in ys:
                legend = ", ".join(filter(None, (label, columns[y].title * (len(ys) > 1))))
                chart.points([(row[x], row[y]) for row in own], legend, "", look.get("style", "-"))
        if all(isinstance(row[x], int) for row in rows):
            chart.whole_numbers()
        return chart


@dataclass(frozen=True)
class Topic:
    """The functions take the subject and the analysis's result.

    `finding` is the result in a sentence or two, and `tone` says whether it meets its requirement.
    `figures` come before the tables, and `pictures` after them.
    `plotted` names tables that are left to the workbook, because a
    figure shows them; `in_full` those that are printed although they are long.
    """

    name: str
    finding: Callable[[Subject, Any], str]
    figures: Callable[[Subject, Any], Iterable[Block]] = lambda subject, result: ()
    tone: Callable[[Subject, Any], Tone] = lambda subject, result: ""
    assumes: tuple[str, ...] = ()
    plotted: tuple[str, ...] = ()
    in_full: tuple[str, ...] = ()
    pictures: Callable[[Subject, Any], Iterable[Block]] = lambda subject, result: ()


def said(in_words: Callable[[Any], str]) -> Callable[[Subject, Any], str]:
    """A finding from words that need only the result."""
    return lambda subject, result: in_words(result)
