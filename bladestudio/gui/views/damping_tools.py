"""The damping tools: each measurement with its fit, the lift curve, and the friction damper's curves."""

from collections.abc import Callable
from typing import Any

import numpy as np

from bladestudio.analysis.damping import tables
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.widgets.basics import column
from bladestudio.gui.widgets.binding import bound
from bladestudio.gui.widgets.plot import DASHED, DOTTED, SOLID, PlotView
from bladestudio.gui.widgets.record_table import NewRow, RecordTable, Rows
from bladestudio.gui.widgets.result_table import TableView
from bladestudio.gui.widgets.view import View
from bladestudio.model.damping_tools import LiftPoint
from bladestudio.presentation.context import Unavailable
from bladestudio.presentation.table import Table
from bladestudio.presentation.wording import amount

_MOST_DRAWN = 1500


def analysis_of(session: Session, tool: str) -> str:
    """The damper is one of two analyses, since only that on a solved mode waits for the sweep."""
    damper = session.project.damping_tools.damper
    return "blade_damper" if tool == "damper" and damper and damper.mode.kind == "solved" else tool


def _thinned(values: np.ndarray) -> np.ndarray:
    """The indices of the extremes of short stretches, which draw the same picture."""
    step = -(-len(values) // _MOST_DRAWN)
    rows = values[: len(values) // step * step].reshape(-1, step)
    return np.unique(step * np.arange(len(rows)) + np.array([rows.argmin(axis=1), rows.argmax(axis=1)]))


class _ToolPlot(PlotView):
    tool = ""
    export: Callable[[Any], Table]

    def content(self) -> tuple[Any, ...]:
        return (self.session.result(analysis_of(self.session, self.tool)),)

    def draw(self, *content: Any) -> None:
        self._result = content[0]
        self.paint(content[0], self.session.theme.series)
        self.fit()

    def paint(self, result: Any, colours: tuple[str, ...]) -> None:
        raise NotImplementedError

    def table(self) -> Table:
        return self.export(self._result)


class DecayPlot(_ToolPlot):
    title, tool, export = "Decay", "decay", staticmethod(tables.envelope_table)

    def content(self) -> tuple[Any, ...]:
        """A record that cannot be fitted is still drawn, so that From and To can be chosen."""
        if self.session.solver.state("decay") == "failed":
            return None, self.session.project.damping_tools.decay.record
        return self.session.result("decay"), None

    def paint(self, result: Any, colours: tuple[str, ...]) -> None:
        record, theme = self.session.project.damping_tools.decay.record, self.session.theme
        assert record is not None
        self.begin((tr("Time"), "time"), (tr("Signal, as recorded"), ""))
        kept = _thinned(record.values)
        self.line(
            record.start_s + kept / record.sample_rate_hz,
            record.values[kept],
            colours[0],
            tr("Record"),
            width=1,
        )
        if result:
            name = tr("Fit, δ = {0:.4g}").format(result.decrement)
            for side in (1, -1):
                self.line(result.time_s, result.offset + side * result.fitted, theme.text, name, width=2)
            self.dots(
                result.time_s, result.offset + result.envelope, theme.caution, tr("Envelope of the mode")
            )

    def table(self) -> Table:
        return super().table() if self._result else Table("decay_envelope", "Envelope of the decay", (), [])


class AmplitudePlot(_ToolPlot):
    title, tool, export = "Against amplitude", "decay", staticmethod(tables.amplitude_table)

    def content(self) -> tuple[Any, ...]:
        if len(self.session.result("decay").local_amplitude) < 2:
            raise Unavailable(
                tr("The record is too noisy or too short to show the decrement against amplitude.")
            )
        return super().content()

    def paint(self, result: Any, colours: tuple[str, ...]) -> None:
        self.begin((tr("Amplitude, as recorded"), ""), (tr("Logarithmic decrement"), ""))
        x, y = result.local_amplitude, result.local_decrement
        self.curve(x, y, colours[0], tr("At this amplitude"))
        self.line([0, x.max()], [result.decrement] * 2, self.session.theme.text, tr("Whole record"), DASHED)
        self.frame((0, 1.05 * x.max()), (min(y.min(), 0), 1.25 * y.max()))


class WidthPlot(_ToolPlot):
    title, tool, export = "Resonance curve", "resonance_width", staticmethod(tables.width_table)

    def paint(self, result: Any, colours: tuple[str, ...]) -> None:
        curve, ink = self.session.project.damping_tools.resonance, self.session.theme.text
        assert curve is not None
        self.begin((tr("Frequency"), "frequency"), (tr("Amplitude, as recorded"), ""))
        kept = _thinned(curve.amplitude)
        self.dots(curve.frequency_hz[kept], curve.amplitude[kept], colours[0], tr("Measured"), size=5)
        self.line(result.fit_hz, result.fitted, ink, tr("Fit, δ = {0:.4g}").format(result.decrement))
        band = [result.lower_hz, result.upper_hz], [result.half_power] * 2
        self.line(*band, self.session.theme.caution, tr("Width at 0.707"), DASHED, 2)


class LoopPlot(_ToolPlot):
    title, tool, export = "Hysteresis loop", "hysteresis", staticmethod(tables.loop_table)

    def paint(self, result: Any, colours: tuple[str, ...]) -> None:
        loop = self.session.project.damping_tools.loop
        assert loop is not None
        self.begin((tr("Displacement, as recorded"), ""), (tr("Force, as recorded"), ""))
        name = tr("Loop, δ = {0:.4g}").format(result.decrement)
        self.line(loop.displacement, loop.force, colours[0], name, width=1)
        (x0, y0), (x1, y1) = result.tips.mean(axis=0), result.tips[1]
        self.line([x0, x1, x1, x0], [y0, y1, y0, y0], self.session.theme.text, tr("Strain energy"), DASHED)


class LiftPlot(_ToolPlot):
    title, tool, export = "Lift curve", "lift_damping", staticmethod(tables.lift_table)

    def paint(self, result: Any, colours: tuple[str, ...]) -> None:
        lift, theme = self.session.project.damping_tools.lift, self.session.theme
        self.begin((tr("Incidence"), "angle"), (tr("Lift coefficient"), ""))
        self.line(result.incidence_deg, result.lifts, colours[0], tr("The flow damps"))
        if (falling := np.append(np.diff(result.lifts) <= 0, False)).any():
            self.line(
                result.incidence_deg,
                result.lifts,
                theme.bad,
                tr("It feeds the vibration"),
                width=4,
                connect=falling,
            )
        self.dots([row.incidence_deg for row in lift.points], [row.lift for row in lift.points], colours[0])
        self.dots([lift.incidence_deg], [result.lift], theme.text, tr("Operating point"), "d", 13)


class DamperResponsePlot(_ToolPlot):
    title, tool, export = "Response", "damper", staticmethod(tables.damper_curve_table)

    def paint(self, result: Any, colours: tuple[str, ...]) -> None:
        self.begin((tr("Frequency"), "frequency"), (tr("Largest amplitude on the blade"), "amplitude"))
        for curve, style in enumerate((DOTTED, SOLID, SOLID, DASHED)):
            load = amount(result.curve_loads[curve], "force", self.session.units, 3)
            name = tr(tables.DAMPER_CURVES[curve]) + f", {load}" * bool(curve)
            y = self.shown(result.response[curve], "amplitude")
            colour = (self.session.theme.muted, *colours)[curve]
            self.line(result.frequencies_hz[curve], y, colour, name, style, 2)


class _LoadPlot(_ToolPlot):
    tool, export = "damper", staticmethod(tables.load_table)

    def against_load(
        self, result: Any, axis: tuple[str, str], values: Any, stated: float, best: float
    ) -> None:
        """The loads span decades, so they are drawn as logarithms."""
        theme = self.session.theme
        self.begin((tr("Normal load"), "force"), axis)
        self.plot.getAxis("bottom").setLogMode(True)
        self.line(np.log10(self.shown(result.loads, "force")), self.shown(values, axis[1]), theme.series[0])
        marks = (1, stated, theme.text, "d"), (2, best, theme.good, "star")
        for curve, value, colour, symbol in marks:
            if load := result.curve_loads[curve]:
                name = f"{tr(tables.DAMPER_CURVES[curve])}, {amount(load, 'force', self.session.units, 3)}"
                self.dots(
                    np.log10(self.shown([load], "force")),
                    self.shown([value], axis[1]),
                    colour,
                    name,
                    symbol,
                    13,
                )

    def _coordinates(self, x: float, y: float) -> str:
        return super()._coordinates(10 ** min(x, 300), y)


class PeakByLoadPlot(_LoadPlot):
    title = "Best normal load"

    def paint(self, result: Any, colours: tuple[str, ...]) -> None:
        self.against_load(
            result, (tr("Peak amplitude"), "amplitude"), result.peaks, result.peak, result.best_peak
        )


class DecrementByLoadPlot(_LoadPlot):
    title = "Added decrement"

    def paint(self, result: Any, colours: tuple[str, ...]) -> None:
        axis = tr("Added decrement at the peak"), ""
        self.against_load(result, axis, result.added_decrements, result.decrement, result.best_decrement)


class _ToolTable(TableView):
    title, tool = "Result", ""
    make: Callable[[Any], Table]

    def content(self) -> tuple[Any, ...]:
        return (self.session.result(analysis_of(self.session, self.tool)),)

    def draw(self, *content: Any) -> None:
        self.fill(self.make(content[0]))


class DecayTable(_ToolTable):
    tool, make = "decay", staticmethod(tables.decay_table)


class WidthTable(_ToolTable):
    tool, make = "resonance_width", staticmethod(tables.width_table)


class LoopTable(_ToolTable):
    tool, make = "hysteresis", staticmethod(tables.loop_table)


class LiftTable(_ToolTable):
    tool, make = "lift_damping", staticmethod(tables.lift_table)


class DamperTable(_ToolTable):
    tool, make = "damper", staticmethod(tables.damper_table)


class ReferenceTable(TableView):
    title = "Specimens (Belousov and Frolov)"

    def draw(self, *content: Any) -> None:
        self.fill(tables.reference_table())


def _new_point(rows: Rows, after: int) -> NewRow:
    if not rows:
        return 0, {"incidence_deg": 0.0, "lift": 0.0}
    if after + 1 < len(rows):
        return after + 1, {key: (value + rows[after + 1][key]) / 2 for key, value in rows[after].items()}
    return after + 1, {**rows[after], "incidence_deg": rows[after]["incidence_deg"] + 2}


class LiftEditor(View):
    title = "Points"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        binding = bound(session, "damping_tools", "lift", "points")
        self.editor = RecordTable(session, tr("Steady lift curve"), LiftPoint, binding, _new_point)
        self.body.setLayout(column(self.editor))
