"""The plots of a cracked blade."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pyqtgraph as pg

from bladestudio.analysis.crack import tables
from bladestudio.gui.state.derived import Unavailable
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import amount, number, tr
from bladestudio.gui.widgets.plot import DASHED, DOTTED, SOLID, PlotView
from bladestudio.presentation.table import Table

Axis = tuple[str, str]
_LENGTH: Axis = ("Crack length", "crack_length")
# The leading digits that get a label, by the pixels that a decade takes.
_DIGITS = ((700, (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8)), (260, (1, 1.5, 2, 3, 5, 7)), (0, (1, 2, 5)))
_POWERS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def life_analysis(session: Session) -> str:
    return "crack_resonance" if session.project.crack.linked else "crack_life"


def _tick(value: float) -> str:
    if not value or 1e-3 <= abs(value) < 1e4:
        return number(value)
    digits, power = f"{value:.4e}".split("e")
    return f"{float(digits):g}·10{str(int(power)).translate(_POWERS)}".removeprefix("1·")


class _Scale(pg.AxisItem):
    """Writes large and small values with powers of ten, and labels a logarithmic scale at round values."""

    def tickStrings(self, values: Any, scale: float, spacing: float) -> list[str]:
        return [_tick(10 ** min(value, 300) if self.logMode else value) for value in values]

    def logTickValues(self, minVal: float, maxVal: float, size: float, stdTicks: Any) -> Any:
        per_decade = size / max(maxVal - minVal, 1e-9)
        digits = next(each for least, each in _DIGITS if per_decade >= least)
        powers = np.arange(max(np.floor(minVal), -300), min(maxVal, 300))
        if per_decade < 130:
            return [(1, powers[:: int(1 + 45 // per_decade)].tolist())]
        return [(1, np.add.outer(powers, np.log10(digits)).ravel().tolist())]


class _CrackPlot(PlotView):
    """`logarithmic` says which of its axes are. Its own drawing methods take stored values."""

    analysis = ""
    logarithmic = (False, False)
    export: Callable[[Any], Table]

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.plot.setAxisItems({side: _Scale(side) for side in ("bottom", "left")})

    def content(self) -> tuple[Any, ...]:
        return (self.session.result(self.analysis or life_analysis(self.session)),)

    def draw(self, *content: Any) -> None:
        self._result = content[0]
        self.paint(*content)
        self.fit()

    def paint(self, result: Any) -> None:
        raise NotImplementedError

    def table(self) -> Table:
        return self.export(self._result)

    def axes(self, x: Axis, y: Axis) -> None:
        self.begin((tr(x[0]), x[1]), (tr(y[0]), y[1]))
        for side, logarithmic in zip(("bottom", "left"), self.logarithmic, strict=True):
            self.plot.getAxis(side).setLogMode(logarithmic)

    def placed(self, x: Any, y: Any) -> list[np.ndarray]:
        shown = (
            self.shown(np.atleast_1d(v), quantity)
            for v, quantity in zip((x, y), self._quantities, strict=True)
        )
        return [
            np.log10(v) if logarithmic else v for v, logarithmic in zip(shown, self.logarithmic, strict=True)
        ]

    def trace(self, x: Any, y: Any, colour: str, name: str, style: Any = SOLID, width: float = 1.8) -> None:
        x, y = self.placed(x, y)
        self.line(x, y, colour, name, style, width)
        self._readable(x, y, name)

    def points(
        self, x: Any, y: Any, colour: str, name: str, symbol: str, size: int, filled: bool = True
    ) -> None:
        x, y = self.placed(x, y)
        if len(x):
            self.dots(x, y, colour, name, symbol, size, filled)
            self._readable(x, y, name)

    def length(self, stored: float) -> str:
        return amount(stored, "crack_length", self.session.units, 3)

    def _readable(self, x: np.ndarray, y: np.ndarray, name: str) -> None:
        self.targets(x, y, lambda index: f"{name}\n{self._coordinates(x[index], y[index])}".strip())

    def _coordinates(self, x: float, y: float) -> str:
        x, y = (10 ** min(v, 300) if log else v for v, log in zip((x, y), self.logarithmic, strict=True))
        return super()._coordinates(x, y)


class CyclesPlot(_CrackPlot):
    title, export = "Against cycles", staticmethod(tables.history_table)
    clock: Axis = ("Cycles", "")

    def content(self) -> tuple[Any, ...]:
        (result,) = super().content()
        if result.growth.fate == "never grows":
            raise Unavailable(tables.crack_verdict(result, self.session.units))
        return (result,)

    def times(self, growth: Any) -> tuple[np.ndarray, float | None]:
        """Of its points, and of the inspection."""
        return growth.cycles, growth.inspection_cycles

    def paint(self, result: Any) -> None:
        theme = self.session.theme
        self.axes(self.clock, _LENGTH)
        for (name, growth), colour, style in zip(
            tables.growths(result).items(), theme.series, (SOLID, DASHED), strict=False
        ):
            times, due = self.times(growth)
            self.trace(times, growth.lengths, colour, tr(name), style)
            if due is None:
                self.points(times[-1], growth.lengths[-1], theme.good, tr("It stops"), "s", 10)
            else:
                self.points(due, growth.inspection_length, theme.caution, tr("Inspection"), "d", 12)
        end = self.times(result.growth)[0][-1]
        self.trace([0, end], [result.final_length] * 2, theme.bad, tr("Final crack"), DOTTED)
        self.frame(
            (0, 1.05 * self.placed(end, 1)[0][0]), (0, 1.06 * self.placed(1, result.final_length)[1][0])
        )


class HoursPlot(CyclesPlot):
    title, clock = "Against hours", ("Time", "service_time")

    def content(self) -> tuple[Any, ...]:
        (result,) = super().content()
        if result.growth.seconds is None:
            raise Unavailable(tr("Give every level of the duty its frequency to see the hours."))
        return (result,)

    def times(self, growth: Any) -> tuple[np.ndarray, float | None]:
        return growth.seconds, growth.inspection_hours and 3600 * growth.inspection_hours


class ThresholdPlot(_CrackPlot):
    title, analysis, export = "Threshold", "crack_curves", staticmethod(tables.threshold_table)
    logarithmic = (True, True)

    def paint(self, result: Any) -> None:
        theme, own = self.session.theme, result.locations[0]
        self.axes(_LENGTH, ("Threshold stress", "stress"))
        for each, colour in zip(result.locations, theme.series, strict=False):
            self.trace(each.lengths, each.stresses, colour, tr(each.name), width=2.6 if each is own else 1.4)
        if result.stress:
            self.trace(own.lengths[[0, -1]], [result.stress] * 2, theme.muted, tr("Stated stress"), DASHED)
        if own.harmless_length and not own.note:
            name = tr("Harmless up to {0}").format(self.length(own.harmless_length))
            self.points(own.harmless_length, result.stress, theme.good, name, "s", 10)
        self.points(result.initial_length, own.threshold_stress, theme.text, tr("The crack now"), "d", 12)


class FactorPlot(_CrackPlot):
    title, analysis, export = "Geometry factor", "crack_curves", staticmethod(tables.threshold_table)

    def paint(self, result: Any) -> None:
        self.axes(_LENGTH, ("Y, of K = Yσ√c", ""))
        for index, (each, colour) in enumerate(
            zip(result.locations, self.session.theme.series, strict=False)
        ):
            self.trace(each.lengths, each.factors, colour, tr(each.name), width=1.4 if index else 2.6)


class FamilyPlot(_CrackPlot):
    title, analysis, export = "Life curves", "crack_curves", staticmethod(tables.family_table)
    logarithmic = (True, True)

    def paint(self, result: Any) -> None:
        """Each curve runs out level at its threshold, below which the final length is never reached."""
        theme, far = self.session.theme, 5 * max(each.cycles[0] for each in result.family)
        self.axes(
            (tr("Cycles to {0}").format(self.length(result.final_length)), ""), ("Stress amplitude", "stress")
        )
        for index, each in sorted(enumerate(result.family), key=lambda pair: pair[1].initial_length):
            colour = theme.series[index - 1] if index else theme.text
            name = tr("From {0}" if index else "From {0}, the crack now").format(
                self.length(each.initial_length)
            )
            self.trace(each.cycles, each.stresses, colour, name, width=1.4 if index else 2.6)
            self.trace([each.cycles[0], far], each.stresses[[0, 0]], colour, "", DOTTED)
        self.name(tr("Threshold"), "┈┈", theme.text)
        if cycles := result.locations[0].cycles:
            self.points(cycles, result.stress, theme.caution, tr("Stated stress"), "d", 12)


class FitPlot(_CrackPlot):
    title, analysis, export = "Growth rate", "crack_fit", staticmethod(tables.rate_table)
    logarithmic = (True, True)

    def paint(self, result: Any) -> None:
        theme, law, k, rates = self.session.theme, result.law, result.intensities, result.rates
        title = "Range of K" if law.basis == "range" else "Amplitude of K"
        self.axes((title, "stress_intensity"), ("Growth rate", "growth_rate"))
        aside, ends = ~result.fitted & ~result.stood, np.array([k.min(), k.max()])
        line = law.coefficient * (ends / law.reference) ** law.exponent
        floor = min(line[0], rates[~result.stood].min()) / 5
        self.points(k[result.fitted], rates[result.fitted], theme.series[0], tr("Measured"), "o", 8)
        self.points(k[aside], rates[aside], theme.muted, tr("Left out"), "o", 7, filled=False)
        if result.stood.any():
            x, y = self.placed(k[result.stood], np.full(result.stood.sum(), floor))
            self.dots(x, y, theme.good, tr("Standing, drawn at the foot"), "s", 8)
        self.trace(ends, line, theme.text, tr("Fit, n = {0:.3f}").format(law.exponent))
        if result.threshold_measured:
            self.trace([law.threshold] * 2, [floor, line[1]], theme.caution, tr("Threshold"), DASHED)


class DefectPlot(_CrackPlot):
    title, analysis, export = "Concentration", "crack_defects", staticmethod(tables.defect_table)

    def paint(self, result: Any) -> None:
        series, defects = self.session.theme.series, result.defects
        self.axes(("Row of the tests", ""), ("Effective stress concentration", ""))
        rows, values = np.arange(1, len(defects) + 1), np.array([each.effective for each in defects])
        used = np.array([each.of_service is not None for each in defects])
        self.points(rows[~used], values[~used], series[0], tr("New blades"), "o", 11)
        self.points(rows[used], values[used], series[2], tr("From service"), "s", 11)
        self.targets(rows, values, lambda index: f"{defects[index].name}\n{values[index]:.2f}")
        self.plot.getAxis("bottom").setTicks([[(row, str(row)) for row in rows[:: 1 + len(rows) // 15]]])
        self.frame((0.5, len(rows) + 0.5), (0, 1.15 * values.max()))
