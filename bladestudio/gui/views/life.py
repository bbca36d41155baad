"""The duty as editable tables, and the damage that it does."""

from typing import Any

from bladestudio.analysis.fatigue.tables import damage_table, life_verdict
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.widgets.basics import row
from bladestudio.gui.widgets.binding import bound
from bladestudio.gui.widgets.record_table import NewRow, RecordTable, Rows
from bladestudio.gui.widgets.result_table import TableView
from bladestudio.gui.widgets.view import View
from bladestudio.model.fatigue import Dwell, Transit
from bladestudio.presentation.context import Unavailable


class DutyTables(View):
    title = "Duty"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        dwells, transits = bound(session, "duty", "dwells"), bound(session, "duty", "transits")
        self.dwells = RecordTable(session, tr("Hours at speed"), Dwell, dwells, self._new_dwell)
        self.transits = RecordTable(
            session, tr("Passes through resonance"), Transit, transits, self._new_transit
        )
        self.body.setLayout(row(self.dwells, self.transits))

    def _top_rpm(self) -> float:
        project = self.session.project
        return max(
            (band.high_rpm for band in project.operation.bands), default=project.sweep.to_rpm or 1000.0
        )

    def _new_dwell(self, rows: Rows, after: int) -> NewRow:
        return after + 1, dict(Dwell(name=tr("Dwell {0}").format(len(rows) + 1), speed_rpm=self._top_rpm()))

    def _new_transit(self, rows: Rows, after: int) -> NewRow:
        name = tr("Pass {0}").format(len(rows) + 1)
        return after + 1, dict(Transit(name=name, to_rpm=self._top_rpm(), rate_rpm_per_s=100))


class DamageTable(TableView):
    title = "Damage in one duty"

    def content(self) -> tuple[Any, ...]:
        if not (result := self.session.result("life")).rows:
            raise Unavailable(life_verdict(result))
        return (result,)

    def draw(self, *content: Any) -> None:
        self.fill(damage_table(content[0]))
