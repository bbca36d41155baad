"""The steady gas load and the temperature field, as editable tables and as plots."""

from typing import Any

import numpy as np

from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.widgets.basics import Choice, row
from bladestudio.gui.widgets.binding import Binding, bound
from bladestudio.gui.widgets.fields import fields_of
from bladestudio.gui.widgets.plot import PlotView
from bladestudio.gui.widgets.record_table import NewRow, RecordTable, Rows
from bladestudio.gui.widgets.view import View
from bladestudio.model.base import Record
from bladestudio.model.loads import GasStation, SpeedLaw, SpeedPoint, TemperatureStation
from bladestudio.presentation.context import Unavailable
from bladestudio.presentation.table import Column, Table

_ABSENT = {
    "gas": "There is no gas load: only the spin acts. Press Add on the left.",
    "temperature": "Blade and disk are at their uniform temperatures. Press Add on the left.",
}


def _load(session: Session, name: str) -> Any:
    if (load := getattr(session.project.loads, name)) is None:
        raise Unavailable(tr(_ABSENT[name]))
    return load


def next_row(rows: Rows, after: int) -> NewRow:
    """Midway between the current row and the next or, after the last, the one before."""
    if len(rows) < 2:
        first = next(iter(rows[0]))
        return 1, rows[0] | {first: min(2 * rows[0][first], 100) or 100}
    after = min(after, len(rows) - 2)
    return after + 1, {name: (value + rows[after + 1][name]) / 2 for name, value in rows[after].items()}


def next_speed(law: SpeedLaw, rows: Rows) -> NewRow:
    speed = rows[-1]["speed_rpm"] + law.reference_rpm / 2 if rows else 0.0
    return len(rows), {"speed_rpm": speed, "factor": law.replace(table=()).factor(speed)}


class GasTables(View):
    title, load, heading = "Gas load", "gas", "Along the span, at the stated speed"
    station: type[Record] = GasStation

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.stations = RecordTable(session, tr(self.heading), self.station, self._rows("stations"), next_row)
        title, rows = tr("Factor by speed"), self._rows("law", "table")
        self.factors = RecordTable(session, title, SpeedPoint, rows, self._next_speed)
        self.body.setLayout(layout := row(self.stations, self.factors))
        layout.setStretch(0, 2)
        layout.setStretch(1, 1)

    def _rows(self, *path: str) -> Binding:
        binding = bound(self.session, "loads", self.load, *path)
        return Binding(lambda: binding.read() or (), binding.write)

    def _next_speed(self, rows: Rows, after: int) -> NewRow:
        return next_speed(_load(self.session, self.load).law, rows)

    def content(self) -> tuple[Any, ...]:
        _load(self.session, self.load)
        return ()


class TemperatureTables(GasTables):
    title, load, heading = "Temperature field", "temperature", "By radius, at the stated speed"
    station = TemperatureStation


class GasPlot(PlotView):
    title, load = "Along the span", "gas"
    station: type[Record] = GasStation
    keys: tuple[str, ...] = (
        "span_percent",
        "pressure_pa",
        "lift_n_per_m",
        "drag_n_per_m",
        "moment_n_m_per_m",
    )

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._place, *others = fields_of(self.station)
        self._fields = {field.name: field for field in others}
        self.choice = Choice(tr("Quantity"), lambda _: self.refresh(), 12)
        self.choice.offer({name: field.title for name, field in self._fields.items()}, None)
        self.controls.addWidget(self.choice)

    def content(self) -> tuple[Any, ...]:
        return _load(self.session, self.load), self.choice.value

    def draw(self, *content: Any) -> None:
        self._stations, both = content[0].stations, (self._place, self._fields[content[1]])
        self.begin(*((field.title, field.quantity) for field in both))
        x, y = (self.shown([getattr(s, f.name) for s in self._stations], f.quantity) for f in both)
        self.curve(x, y, self.session.theme.series[0], tr("As stated"))
        self.fit()

    def table(self) -> Table:
        rows = [tuple(dict(station).values()) for station in self._stations]
        return Table(self.load, self.title, tuple(Column(key, key) for key in self.keys), rows)


class TemperaturePlot(GasPlot):
    title, load, station, keys = "By radius", "temperature", TemperatureStation, ("radius_m", "temperature_c")


class GasLawPlot(PlotView):
    title, load = "With speed", "gas"

    def content(self) -> tuple[Any, ...]:
        project = self.session.project
        return _load(self.session, self.load).law, max(project.sweep.to_rpm, project.static.speed_rpm, 1.0)

    def draw(self, *content: Any) -> None:
        law, speeds = content[0], np.linspace(0, content[1], 41)
        self._rows = [(speed, law.factor(speed)) for speed in speeds.tolist()]
        self.begin((tr("Speed"), "speed"), (tr("Factor"), ""))
        name = tr("From the table") if law.table else tr("Speed to the power {0:g}").format(law.exponent)
        self.curve(speeds, [factor for _, factor in self._rows], self.session.theme.series[0], name)
        self.fit()

    def table(self) -> Table:
        return Table("speed_law", self.title, (Column("rpm", "rpm"), Column("factor", "factor")), self._rows)


class TemperatureLawPlot(GasLawPlot):
    load = "temperature"
