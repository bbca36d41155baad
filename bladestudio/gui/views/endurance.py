"""A material's fatigue data, as editable tables and as an S-N curve."""

from typing import Any

import numpy as np

from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.views.material import material_binding, part_of
from bladestudio.gui.widgets.basics import column, row
from bladestudio.gui.widgets.binding import Binding
from bladestudio.gui.widgets.form import Form
from bladestudio.gui.widgets.plot import DASHED, PlotView
from bladestudio.gui.widgets.record_table import NewRow, RecordTable, Rows
from bladestudio.gui.widgets.view import View
from bladestudio.model.endurance import EndurancePoint, FatigueData, SnPoint
from bladestudio.presentation.context import Unavailable
from bladestudio.presentation.table import Column, Table
from bladestudio.presentation.wording import amount


def member(parent: Binding, name: str) -> Binding:
    """One field of the record behind `parent`."""
    return Binding(
        lambda: getattr(parent.read(), name, None),
        lambda value, title: parent.write(parent.read().replace(**{name: value}), title),
    )


def fatigue_binding(session: Session, part: str) -> Binding:
    return member(material_binding(session, part), "fatigue")


def _next_limit(rows: Rows, after: int) -> NewRow:
    """The limit is left empty: it is for the user to know."""
    return len(rows), {"temperature_c": rows[-1]["temperature_c"] + 100 if rows else 20.0, "limit": None}


def _next_point(rows: Rows, after: int) -> NewRow:
    return len(rows), {"cycles": 10 * rows[-1]["cycles"] if rows else 1e4, "amplitude": None}


class BladeFatigueData(View):
    title, part = "Fatigue data", "blade_part"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        data = fatigue_binding(session, self.part)
        self.form = Form(session, FatigueData, data, "psi", "limit_cycles", "curve_temperature_c")
        self.limits = RecordTable(
            session, tr("Limit"), EndurancePoint, member(data, "endurance"), _next_limit
        )
        self.points = RecordTable(session, tr("S-N curve"), SnPoint, member(data, "curve"), _next_point)
        self.body.setLayout(row(self.limits, self.points, column(self.form, None, margin=4)))
        self.form.refresh()

    def content(self) -> tuple[Any, ...]:
        return (part_of(self.session, self.part),)


class DiskFatigueData(BladeFatigueData):
    part = "disk_part"


class BladeSnPlot(PlotView):
    title, part = "S-N curve", "blade_part"

    def content(self) -> tuple[Any, ...]:
        data = part_of(self.session, self.part).material.fatigue
        if not (data.curve or data.endurance):
            raise Unavailable(tr("The material has no fatigue data. Enter them under Fatigue data, below."))
        return (data,)

    def draw(self, *content: Any) -> None:
        data, theme = content[0], self.session.theme
        self._rows = [(point.cycles, point.amplitude) for point in data.curve]
        self.begin((tr("Cycles to failure, log₁₀"), ""), (tr("Stress amplitude"), "stress"))
        at = amount(data.curve_temperature_c, "temperature", self.session.units)
        if data.curve:
            cycles, amplitudes = np.transpose(self._rows)
            self.curve(
                np.log10(cycles), self.shown(amplitudes, "stress"), theme.series[0], tr("At {0}").format(at)
            )
        if data.endurance:
            limit, end = (
                self.shown(data.limit(data.curve_temperature_c), "stress"),
                np.log10(data.limit_cycles),
            )
            self.line([min(4, end), end], [limit] * 2, theme.caution, tr("Endurance limit"), DASHED)
            self.dots([end], [limit], theme.caution)
        self.fit()

    def table(self) -> Table:
        columns = Column("cycles", "Cycles"), Column("amplitude_pa", "Amplitude")
        return Table("sn_curve", self.title, columns, self._rows)


class DiskSnPlot(BladeSnPlot):
    part = "disk_part"
