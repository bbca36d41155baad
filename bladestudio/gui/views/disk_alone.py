"""The disk alone: its frequencies and shapes, and the error of plate theory."""

from typing import Any

import numpy as np
from PySide6.QtWidgets import QCheckBox

from bladestudio.analysis.classical.disk.results import ElasticityResult, ElasticMode
from bladestudio.analysis.classical.disk.tables import elasticity_table, plate_shape_table, plate_table
from bladestudio.analysis.modes.results import SweepResult
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tip, tr
from bladestudio.gui.widgets.basics import Choice, column
from bladestudio.gui.widgets.binding import bound
from bladestudio.gui.widgets.plot import PlotView
from bladestudio.gui.widgets.record_table import NewRow, RecordTable, Rows
from bladestudio.gui.widgets.result_table import TableView
from bladestudio.gui.widgets.view import View
from bladestudio.model.wheel import DiskStation
from bladestudio.presentation.table import Table


def _circles_name(circles: int) -> str:
    return tr("1 circle") if circles == 1 else tr("{0} circles").format(circles)


def _describe(mode: ElasticMode) -> str:
    text = tr("{0:.1f} Hz by elasticity, nodal diameter {1}").format(mode.frequency_hz, mode.nodal_diameter)
    if mode.circles is None:
        return f"{text}\n{tr('{0:.0%} axial motion').format(mode.axial_share)}"
    return f"{text}\n{_circles_name(mode.circles)}, {tr('plate theory')} {mode.plate_error_percent:+.2f} %"


class _DiskPlot(PlotView):
    def colour(self, circles: int) -> str:
        series = self.session.theme.series
        return series[circles % len(series)]

    def whole_numbers(self, highest: int) -> None:
        self.plot.getAxis("bottom").setTickSpacing(levels=[(1 + highest // 16, 0)])


class DiskFrequencyPlot(_DiskPlot):
    title = "Disk frequencies"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.overlay = QCheckBox(tr("Bladed wheel in 3D"))
        self.overlay.setToolTip(tip(tr("Lay the solved modes of the whole wheel over those of its disk.")))
        self.overlay.toggled.connect(self.refresh)
        self.controls.addWidget(self.overlay)

    def content(self) -> tuple[Any, ...]:
        sweep = self.session.current("modes")
        usable = sweep is not None and None not in sweep.nodal_diameters
        self.overlay.setEnabled(usable)
        wheel = sweep if usable and self.overlay.isChecked() else None
        return self.session.result("disk_rings"), self.session.current("disk_elasticity"), wheel

    def draw(self, *content: Any) -> None:
        self._rings, self._elastic, sweep = content
        hertz = self._rings.frequencies_hz
        self.begin((tr("Nodal diameter"), ""), (tr("Frequency"), "frequency"))
        self.whole_numbers(len(hertz))
        for circles, family in enumerate(hertz.T):
            name = f"{tr('Plate')}, {_circles_name(circles)}"
            self.curve(np.flatnonzero(family), family[family > 0], self.colour(circles), name)
        if self._elastic:
            self._draw_elastic(self._elastic)
        if sweep:
            self._draw_wheel(sweep)
        self.frame((-0.3, len(hertz) - 0.7), (0, 1.05 * hertz.max() or 1))

    def _draw_elastic(self, result: ElasticityResult) -> None:
        theme = self.session.theme
        for paired, style in (
            (True, (theme.text, tr("Elasticity"), "o", 11)),
            (False, (theme.muted, tr("Elasticity alone"), "d", 8)),
        ):
            if modes := [mode for mode in result.modes if (mode.circles is not None) == paired]:
                x, y = [mode.nodal_diameter for mode in modes], [mode.frequency_hz for mode in modes]
                self.dots(x, y, *style, filled=False)
                self.targets(x, y, [_describe(mode) for mode in modes].__getitem__)

    def _draw_wheel(self, sweep: SweepResult) -> None:
        hertz = sweep.frequencies_hz[:, 0]
        x, y = np.repeat(np.abs(np.array(sweep.nodal_diameters)), hertz.shape[1]), hertz.ravel()
        name = tr("Bladed wheel at {0:.0f} rpm").format(sweep.speeds_rpm[0])
        self.dots(x, y, self.session.theme.text, name, "t1", 8)
        self.targets(x, y, lambda index: f"{name}\n{y[index]:.1f} Hz")

    def table(self) -> Table:
        return elasticity_table(self._elastic) if self._elastic else plate_table(self._rings)


class PlateErrorPlot(_DiskPlot):
    title = "Error of plate theory"

    def content(self) -> tuple[Any, ...]:
        return (self.session.result("disk_elasticity"),)

    def draw(self, *content: Any) -> None:
        self._result = content[0]
        self.begin((tr("Nodal diameter"), ""), (tr("Plate theory over elasticity"), "percent"))
        modes = self._result.modes
        self.whole_numbers(modes[-1].nodal_diameter)
        for circles in sorted({mode.circles for mode in modes} - {None}):
            family = [(m.nodal_diameter, m.plate_error_percent) for m in modes if m.circles == circles]
            x, y = np.transpose(family)
            self.curve(x, y, self.colour(circles), _circles_name(circles))
        self.fit()

    def table(self) -> Table:
        return elasticity_table(self._result)


class DiskShapePlot(_DiskPlot):
    title = "Disk shapes"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.diameter = Choice(tr("Nodal diameter"), lambda _: self.refresh(), 16)
        self.controls.addWidget(self.diameter)

    def content(self) -> tuple[Any, ...]:
        result = self.session.result("disk_rings")
        titles = {n: tr("Nodal diameter {0}").format(n) for n in range(len(result.shapes))}
        self.diameter.offer(titles, self.diameter.value)
        return result, self.diameter.value

    def draw(self, *content: Any) -> None:
        self._shown = result, diameter = content
        self.begin((tr("Radius"), "length"), (tr("Deflection of the plate, over its peak"), ""))
        for circles, hertz in enumerate(result.frequencies_hz[diameter]):
            name = f"{_circles_name(circles)}, {hertz:.1f} Hz"
            self.line(
                self.shown(result.radius, "length"),
                result.shapes[diameter, circles],
                self.colour(circles),
                name,
            )
        self.fit()

    def table(self) -> Table:
        return plate_shape_table(*self._shown)


class ElasticityTable(TableView):
    title = "Elasticity and plate"

    def content(self) -> tuple[Any, ...]:
        return (self.session.result("disk_elasticity"),)

    def draw(self, *content: Any) -> None:
        self.fill(elasticity_table(content[0]))


class PlateTable(TableView):
    title = "Ring elements"

    def content(self) -> tuple[Any, ...]:
        return (self.session.result("disk_rings"),)

    def draw(self, *content: Any) -> None:
        self.fill(plate_table(content[0]))


def _new_station(rows: Rows, after: int) -> NewRow:
    if not rows:
        return 0, {"radius": 0.05, "front": -0.005, "back": 0.005}
    if after + 1 < len(rows):
        return after + 1, {key: (value + rows[after + 1][key]) / 2 for key, value in rows[after].items()}
    return after + 1, {**rows[after], "radius": rows[after]["radius"] + 0.05}


class OwnProfileEditor(View):
    title = "Own profile"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        title = tr("Used in place of the project's disk")
        self.editor = RecordTable(
            session, title, DiskStation, bound(session, "disk_alone", "profile"), _new_station
        )
        self.body.setLayout(column(self.editor))
