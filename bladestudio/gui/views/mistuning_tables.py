"""The editable patterns of mistuning, and the tables of its results."""

from typing import Any

from bladestudio.analysis.mistuning import tables
from bladestudio.gui.scene.mistuned import picked_index, wheel_pick
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.views.scatter import table_view
from bladestudio.gui.widgets.basics import row
from bladestudio.gui.widgets.binding import Binding, bound
from bladestudio.gui.widgets.record_table import NewRow, RecordTable, Rows
from bladestudio.gui.widgets.result_table import TableView
from bladestudio.gui.widgets.view import View
from bladestudio.model.base import Record, field
from bladestudio.model.mistuning import Pattern
from bladestudio.presentation.context import Pick


class _Value(Record):
    value: float = field("Value", "Of the blade with this row's number, in the pattern's unit.")


class _Measured(Record):
    value: float = field("Frequency", "The first row is for 0 nodal diameters.", quantity="frequency", gt=0)


def _repeated(rows: Rows, after: int) -> NewRow:
    return after + 1, dict(rows[after]) if rows else {"value": 1.0}


class PatternTables(View):
    """Beside the patterns stand the values of the selected list, or else of the first one."""

    title = "Patterns"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._binding = bound(session, "mistuning", "patterns")
        self.patterns = RecordTable(session, tr("Patterns"), Pattern, self._binding, self._new_pattern)
        self.values = RecordTable(session, tr("List"), _Value, Binding(self._read, self._write), _repeated)
        self.patterns.grid.currentCellChanged.connect(lambda *_: self.mark())
        layout = row(self.patterns, self.values)
        layout.setStretch(0, 1)
        self.body.setLayout(layout)

    @staticmethod
    def _new_pattern(rows: Rows, after: int) -> NewRow:
        return after + 1, dict(
            Pattern(quantity="stiffness", unit="percent", law="gaussian", size=2, seed=len(rows) + 1)
        )

    def _listed(self) -> int | None:
        lists = [index for index, each in enumerate(self._binding.read()) if each.law == "list"]
        current = self.patterns.grid.currentRow()
        return current if current in lists else next(iter(lists), None)

    def _read(self) -> tuple[_Value, ...]:
        index = self._listed()
        return (
            () if index is None else tuple(_Value(value=each) for each in self._binding.read()[index].values)
        )

    def _write(self, rows: tuple[_Value, ...], title: str) -> None:
        if (index := self._listed()) is not None:
            patterns = list(self._binding.read())
            patterns[index] = patterns[index].replace(values=[each.value for each in rows])
            self._binding.write(tuple(patterns), title)

    def mark(self) -> None:
        self.values.setVisible(self._listed() is not None)
        self.values.refresh()


class ModeTable(TableView):
    title = "Modes"

    def content(self) -> tuple[Any, ...]:
        return (self.session.result("mistuning"),)

    def draw(self, *content: Any) -> None:
        self._result = content[0]
        self.fill(tables.mode_table(self._result))

    def pick_of(self, index: int) -> Pick | None:
        return wheel_pick(self._result, index)

    def picked(self) -> Pick | None:
        return wheel_pick(self._result, picked_index(self.session, self._result))


class SpringMassTables(View):
    title = "Spring-mass model"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        hertz = bound(session, "mistuning", "measured_hz")
        binding = Binding(
            lambda: tuple(_Measured(value=each) for each in hertz.read()),
            lambda rows, title: hertz.write(tuple(each.value for each in rows), title),
        )
        self.measured = RecordTable(
            session, tr("Measured, from 0 nodal diameters"), _Measured, binding, _repeated
        )
        self.fit = table_view("Fit", "mistuning", tables.spring_mass_table)(session)
        self.body.setLayout(row(self.fit, self.measured))


TABLES = (
    PatternTables,
    ModeTable,
    table_view("Blades", "mistuning", tables.blade_table),
    SpringMassTables,
    table_view("Summary", "mistuning", tables.summary_table),
)
