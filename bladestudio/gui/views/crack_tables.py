"""The tables of a cracked blade: those that are typed, and those of its results."""

from collections.abc import Callable
from typing import Any

from bladestudio.analysis.crack import tables
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.views.crack_plots import life_analysis
from bladestudio.gui.widgets.basics import column
from bladestudio.gui.widgets.binding import bound
from bladestudio.gui.widgets.record_table import NewRow, RecordTable, Rows
from bladestudio.gui.widgets.result_table import TableView
from bladestudio.gui.widgets.view import View
from bladestudio.model.base import Record
from bladestudio.model.crack import CrackLevel, DefectTest, GrowthRate, GrowthReading
from bladestudio.model.crack_shapes import FactorPoint
from bladestudio.presentation.table import Table


class _Result(TableView):
    analysis = ""
    make: Callable[[Any], Table]

    def content(self) -> tuple[Any, ...]:
        return (self.session.result(self.analysis or life_analysis(self.session)),)

    def draw(self, *content: Any) -> None:
        self.fill(self.make(content[0]))


class LifeTable(_Result):
    title, make = "Life", staticmethod(tables.life_table)


class LevelTable(_Result):
    title, make = "Levels", staticmethod(tables.level_table)


class LocationTable(_Result):
    title, analysis, make = "Locations", "crack_curves", staticmethod(tables.location_table)


class FitTable(_Result):
    title, analysis, make = "Constants", "crack_fit", staticmethod(tables.fit_table)


class DefectTable(_Result):
    title, analysis, make = "Result", "crack_defects", staticmethod(tables.defect_table)


class _Editor(View):
    """A new row is `first`, or a copy of the one before in which `rising` has moved on."""

    heading, rising = "", ""
    path: tuple[str, ...]
    first: Record

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        binding = bound(session, "crack", *self.path)
        self.editor = RecordTable(session, tr(self.heading), type(self.first), binding, self._new_row)
        self.body.setLayout(column(self.editor))

    def _new_row(self, rows: Rows, after: int) -> NewRow:
        if not rows:
            return 0, dict(self.first)
        values = dict(rows[after])
        if key := self.rising:
            beyond = rows[after + 1][key] if after + 1 < len(rows) else 2 * values[key] or 2e5
            values[key] = (values[key] + beyond) / 2
        return after + 1, values


class DutyEditor(_Editor):
    title, heading, path = "Duty", "One block of the duty, in order; it repeats", ("levels",)
    first = CrackLevel(stress=100e6, cycles=1e6)


class FactorEditor(_Editor):
    title, heading, path = "Own Y", "Geometry factor against crack length", ("shape", "points")
    first, rising = FactorPoint(length=1e-4, factor=2), "length"


class RateEditor(_Editor):
    title, heading, path = "Rates", "Growth rate against K", ("measured", "rates")
    first, rising = GrowthRate(intensity=1e7, rate=1e-9), "intensity"


class ReadingEditor(_Editor):
    title, heading, path = (
        "Readings",
        "Length against cycles, for the crack shape chosen",
        ("measured", "readings"),
    )
    first, rising = GrowthReading(cycles=0, length=1e-3, stress=200e6), "cycles"


class DefectEditor(_Editor):
    title, heading, path = "Tests", "Blades that broke from a defect", ("defects",)
    first = DefectTest(nominal=400e6, local=400e6)
