"""Damping as editable tables, in all its measures, and against the nodal diameter."""

from typing import Any

import numpy as np

from bladestudio.analysis.response.damping import mode_damping
from bladestudio.analysis.response.tables import damping_table
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.widgets.basics import column
from bladestudio.gui.widgets.binding import bound
from bladestudio.gui.widgets.plot import DASHED, PlotView
from bladestudio.gui.widgets.record_table import NewRow, RecordTable, Rows
from bladestudio.gui.widgets.result_table import TableView
from bladestudio.gui.widgets.view import View
from bladestudio.model.damping import Damping, DiameterDamping, FamilyDamping, family_key
from bladestudio.presentation.context import Unavailable
from bladestudio.presentation.table import Table

_USUAL_FAMILIES = ("", "1F", "1T", "2F", "1E", "3F", "2T", "disk", "mixed")


def _stated(session: Session) -> tuple[Damping, int, bool]:
    """The damping, the count of sectors, and whether they form a cyclic wheel. Raises `Unavailable`."""
    damping = session.project.damping
    if not (damping.families or damping.by_diameter):
        raise Unavailable(tr("No damping is stated. Add a row below; with no family it holds for all modes."))
    if not damping.by_diameter:
        return damping, 1, False
    mesh = session.preview()
    return damping, mesh.sectors, mesh.cyclic


def _totals(damping: Damping, sectors: int, cyclic: bool) -> list[tuple[str, int | None, float | None]]:
    names = [row.family for row in damping.families] + [row.family for row in damping.by_diameter]
    waves: Any = range(-((sectors - 1) // 2), sectors // 2 + 1) if cyclic else [None]
    return [
        (name or tr("All others"), wave, mode_damping(damping, name, wave, sectors))
        for name in {family_key(name): name for name in names}.values()
        for wave in waves
    ]


class FamilyDampingTable(View):
    title = "By mode family"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        binding = bound(session, "damping", "families")
        self.editor = RecordTable(session, tr("Damping by mode family"), FamilyDamping, binding, self._next)
        self.body.setLayout(column(self.editor))

    @staticmethod
    def _next(rows: Rows, after: int) -> NewRow:
        taken = {family_key(each["family"]) for each in rows}
        family = next((name for name in _USUAL_FAMILIES if family_key(name) not in taken), f"{len(rows)}F")
        return after + 1, (rows[after] if rows else dict(FamilyDamping())) | {"family": family}


class DiameterDampingTable(View):
    title = "Aerodynamic, by nodal diameter"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        binding, title = bound(session, "damping", "by_diameter"), tr("Aerodynamic damping (optional)")
        self.editor = RecordTable(session, title, DiameterDamping, binding, self._next)
        self.body.setLayout(column(self.editor))

    @staticmethod
    def _next(rows: Rows, after: int) -> NewRow:
        if not rows:
            return 0, dict(DiameterDamping())
        return len(rows), rows[-1] | {"nodal_diameter": max(each["nodal_diameter"] for each in rows) + 1}


class TotalDampingTable(TableView):
    title = "In every measure"

    def content(self) -> tuple[Any, ...]:
        return _stated(self.session)

    def draw(self, *content: Any) -> None:
        table = damping_table(_totals(*content))
        if not content[2]:
            rows = [(each[0], *each[2:]) for each in table.rows]
            table = Table(table.name, table.title, (table.columns[0], *table.columns[2:]), rows)
        self.fill(table)


class DampingPlot(PlotView):
    title = "By nodal diameter"

    def content(self) -> tuple[Any, ...]:
        if not (stated := _stated(self.session))[2]:
            raise Unavailable(tr("Damping varies with the wave only on a cyclic wheel with a table for it."))
        return stated

    def draw(self, *content: Any) -> None:
        self._totals, theme = _totals(*content), self.session.theme
        self.begin(
            (tr("Nodal diameter; positive runs backwards"), ""), (tr("Total damping ratio"), "percent")
        )
        for index, name in enumerate(dict.fromkeys(each[0] for each in self._totals)):
            own = [
                (wave, 100 * ratio)
                for family, wave, ratio in self._totals
                if family == name and ratio is not None
            ]
            waves, ratios = np.array(own, float).reshape(-1, 2).T
            self.curve(waves, ratios, theme.series[index % len(theme.series)], name)
            if (ratios < 0).any():
                self.dots(waves[ratios < 0], ratios[ratios < 0], theme.bad, tr("Flutter"), "d", 13)
        self.line([-content[1] / 2, content[1] / 2], [0, 0], theme.muted, "", DASHED, 1)
        self.fit()

    def table(self) -> Table:
        return damping_table(self._totals)
