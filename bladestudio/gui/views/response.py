"""The forced response against speed, against frequency and through a resonance, and its tables."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtGui import QColor

from bladestudio.analysis.resonance.picks import resonance_pick
from bladestudio.analysis.response import tables
from bladestudio.analysis.response.passage import passage
from bladestudio.analysis.response.results import Peak
from bladestudio.core.errors import InputError
from bladestudio.gui.forced import choose_order, chosen_peak, swept, swept_order
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.theme import faded
from bladestudio.gui.widgets.basics import Choice
from bladestudio.gui.widgets.plot import DASHED, PlotView
from bladestudio.gui.widgets.result_table import TableView
from bladestudio.presentation.context import Pick, Unavailable
from bladestudio.presentation.table import Table
from bladestudio.presentation.wording import amount, at_speed, mode_name

_DECADES = 4
_RUN_LEVEL = 0.25


class _AmplitudePlot(PlotView):
    """Amplitude on a linear or a logarithmic axis."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.scale = Choice(tr("Scale of the amplitude"), lambda _: self.refresh(), 9)
        self.scale.offer({False: tr("Linear"), True: tr("Logarithmic")}, False)
        self.controls.addWidget(self.scale)

    def start(self, x: tuple[str, str], span: tuple[float, float], highest: float) -> None:
        self.begin(x, (tr("Largest displacement"), "amplitude"))
        self.plot.getAxis("left").setLogMode(self.scale.value)
        self._floor, top = (highest or 1e-3) * 10.0**-_DECADES, highest or 1e-3
        heights = self.heights([self._floor, 2 * top] if self.scale.value else [0, 1.1 * top])
        self.frame(span, (float(heights[0]), float(heights[1])))

    def heights(self, amplitudes: Any) -> Any:
        if self.scale.value:
            return np.log10(self.shown(np.maximum(amplitudes, self._floor / 10), "amplitude"))
        return self.shown(amplitudes, "amplitude")

    def words(self, amplitude: float, frequency_hz: float, speed_rpm: float) -> str:
        return f"{amount(amplitude, 'amplitude', self.session.units)}, {at_speed(frequency_hz, speed_rpm)}"


class SpeedResponsePlot(_AmplitudePlot):
    title = "Against speed"

    def content(self) -> tuple[Any, ...]:
        result = self.session.result("response")
        if result.to_rpm == result.from_rpm:
            raise Unavailable(tr("The sweep has one speed only. See Against frequency."))
        if not any(len(curve.amplitude) for curve in result.orders):
            stated = sorted(result.orders, key=lambda curve: not curve.loads)
            raise Unavailable(stated[0].message)
        return result, self.session.result("resonances").bands, self.scale.value

    def draw(self, *content: Any) -> None:
        self._result, theme = content[0], self.session.theme
        curves = [curve for curve in self._result.orders if len(curve.amplitude)]
        peaks = [peak for peak in self._result.peaks if peak.amplitude is not None]
        highest = max([float(c.amplitude.max()) for c in curves] + [peak.amplitude for peak in peaks])
        self.start((tr("Speed"), "speed"), (self._result.from_rpm, self._result.to_rpm), highest)
        for band in content[1]:
            self._shade(band.low_rpm, band.high_rpm)
        for index, curve in enumerate(curves):
            colour = theme.series[index % len(theme.series)]
            name = f"{tr('EO')} {curve.order}" if index < 2 * len(theme.series) else ""
            style: Any = {"style": DASHED} if index // len(theme.series) % 2 else {}
            self.line(curve.speeds_rpm, self.heights(curve.amplitude), colour, name, **style)
            self._describe(curve)
        x, y = np.array([peak.speed_rpm for peak in peaks]), self.heights([peak.amplitude for peak in peaks])
        for verdict, symbol in (
            ("in band", "d"),
            ("margin too small", "t1"),
            ("clear", "o"),
            ("no band", "o"),
        ):
            if (own := np.array([peak.resonance.verdict == verdict for peak in peaks], bool)).any():
                self.dots(
                    x[own], y[own], theme.verdict(verdict), tr("Peak: {0}").format(tr(verdict)), symbol, 10
                )
        self.targets(x, y, lambda i: self._about(peaks[i]), lambda i: resonance_pick(peaks[i].resonance))

    def _shade(self, low: float, high: float) -> None:
        accent = self.session.theme.accent
        region = pg.LinearRegionItem(
            (low, high), brush=faded(accent, 44), pen=faded(accent, 110), movable=False
        )
        region.setZValue(-10)
        self.plot.addItem(region, ignoreBounds=True)
        self.name(tr("Band"), "█", faded(accent, 90).name(QColor.NameFormat.HexArgb))

    def _describe(self, curve: Any) -> None:
        speeds, sizes = curve.speeds_rpm, curve.amplitude
        self.targets(
            speeds,
            self.heights(sizes),
            lambda i: (
                f"{tr('EO')} {curve.order}\n{self.words(sizes[i], curve.order * speeds[i] / 60, speeds[i])}"
            ),
        )

    def _about(self, peak: Any) -> str:
        row = peak.resonance
        name = f"{tr('EO')} {row.order}, {mode_name(peak.nodal_diameter, row.mode, row.label)}"
        return f"{name}\n{self.words(peak.amplitude, peak.frequency_hz, peak.speed_rpm)}"

    def mark(self) -> None:
        peak = chosen_peak(self.session)
        self.ring((peak.speed_rpm, float(self.heights(peak.amplitude))) if peak and peak.speed_rpm else None)

    def table(self) -> Table:
        return tables.curve_table(self._result)


class FrequencyResponsePlot(_AmplitudePlot):
    title = "Against frequency"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.order = Choice(tr("Engine order"), self._choose, 7)
        self.controls.addWidget(self.order)

    def _choose(self, order: int) -> None:
        choose_order(self.session, order)
        if pick := self.session.pick:  # It no longer stands for a resonance, whose order would prevail.
            self.session.choose(Pick(pick.nodal_diameter, pick.speed_rpm, pick.number))

    def content(self) -> tuple[Any, ...]:
        orders = [curve.order for curve in self.session.result("response").orders if curve.loads]
        self.order.offer({order: f"{tr('EO')} {order}" for order in orders}, swept_order(self.session))
        return swept(self.session), self.scale.value

    def draw(self, *content: Any) -> None:
        self._held = held = content[0]
        hertz, sizes, peaks, colour = (
            held.frequencies_hz,
            held.amplitude,
            held.peaks,
            self.session.theme.series[0],
        )
        self.start((tr("Frequency"), "frequency"), (float(hertz[0]), float(hertz[-1])), float(sizes.max()))
        name = tr("Forces of order {0} at {1:.0f} rpm").format(held.order, held.speed_rpm)
        self.line(hertz, self.heights(sizes), colour, name)
        self.targets(hertz, self.heights(sizes), lambda i: self.words(sizes[i], hertz[i], held.speed_rpm))
        x, y = [peak.frequency_hz for peak in peaks], self.heights([peak.amplitude for peak in peaks])
        self.dots(x, y, self.session.theme.text, tr("Peak"), size=10)
        solved = self.session.result("modes").nodal_diameters
        diameter = held.nodal_diameter if held.nodal_diameter in solved else -held.nodal_diameter
        self.targets(
            x,
            y,
            lambda i: (
                f"{mode_name(held.nodal_diameter, peaks[i].mode, peaks[i].label)}\n"
                f"{self.words(peaks[i].amplitude, x[i], held.speed_rpm)}"
            ),
            lambda i: Pick(diameter, held.speed_rpm, peaks[i].mode),
        )

    def mark(self) -> None:
        pick = self.session.pick
        tops = [peak for peak in self._held.peaks if pick and peak.mode == pick.number]
        self.ring((tops[0].frequency_hz, float(self.heights(tops[0].amplitude))) if tops else None)

    def table(self) -> Table:
        return tables.frequency_response_table([self._held])


class RunUpPlot(PlotView):
    title = "Run-up"

    def content(self) -> tuple[Any, ...]:
        if (peak := chosen_peak(self.session)) is None:
            raise Unavailable(tr("Choose a peak in the table below."))
        result, rate = self.session.result("response"), self.session.project.response.acceleration_rpm_s
        try:
            self._passes = [
                (name, passage(result, peak, sign * rate)) for name, sign in (("Run-up", 1), ("Run-down", -1))
            ]
        except InputError as error:
            raise Unavailable(str(error)) from None
        return peak, rate

    def draw(self, *content: Any) -> None:
        (peak, rate), theme = content, self.session.theme
        self.begin((tr("Speed"), "speed"), (tr("Largest displacement"), "amplitude"))
        steady = np.hstack([[each.speeds_rpm, each.steady] for _, each in self._passes])
        steady = steady[:, steady[0].argsort()]
        name = tr("Steady: order {0}, {1}").format(
            peak.resonance.order, peak.resonance.label or peak.resonance.mode
        )
        self.line(steady[0], self.shown(steady[1], "amplitude"), theme.muted, name, DASHED)
        reach = 0.0
        for (title, each), colour in zip(self._passes, theme.series[::2], strict=False):
            share = 100 * each.peak_amplitude / (peak.amplitude or 1)
            name = tr("{0} at {1:g} rpm/s: {2:.0f} %").format(tr(title), rate, share)
            self._trace(each, colour, name)
            strong = each.speeds_rpm[each.amplitude >= _RUN_LEVEL * each.peak_amplitude]
            reach = max(reach, 1.3 * float(np.abs(strong - peak.speed_rpm).max()))
        top = 1.1 * float(self.shown(steady[1].max(), "amplitude"))
        self.frame((peak.speed_rpm - reach, peak.speed_rpm + reach), (0, top or 1))

    def _trace(self, each: Any, colour: str, name: str) -> None:
        x, y = each.speeds_rpm, self.shown(each.amplitude, "amplitude")
        self.line(x, y, colour, name)
        self.dots([each.peak_rpm], [y.max()], colour, size=9)
        units = self.session.units
        self.targets(
            x,
            y,
            lambda i: (
                f"{amount(each.amplitude[i], 'amplitude', units)}, {x[i]:.1f} rpm, {each.time_s[i]:.4g} s"
            ),
        )

    def table(self) -> Table:
        return tables.passage_table(self._passes)


class PeakTable(TableView):
    title = "Peaks"

    def peaks(self) -> tuple[Peak, ...]:
        if not (peaks := self.session.result("response").peaks):
            raise Unavailable(tr("No order meets a mode that it can excite in the range solved."))
        return tuple(peaks)

    def content(self) -> tuple[Any, ...]:
        self._peaks = self.peaks()
        return (self.session.result("response"),)

    def draw(self, *content: Any) -> None:
        self.fill(tables.peak_table(content[0]))

    def pick_of(self, index: int) -> Pick:
        return resonance_pick(self._peaks[index].resonance)


class RunUpTable(PeakTable):
    title = "Run-up and run-down"

    def content(self) -> tuple[Any, ...]:
        return *super().content(), self.session.project.response.acceleration_rpm_s

    def draw(self, *content: Any) -> None:
        self.fill(tables.run_up_table(*content))


class FlutterTable(TableView):
    title = "Flutter"

    def content(self) -> tuple[Any, ...]:
        if not (unstable := self.session.result("response").flutter):
            raise Unavailable(tr("No solved mode has a negative total of the damping that you stated."))
        return (unstable,)

    def draw(self, *content: Any) -> None:
        self.fill(tables.flutter_table(content[0]))
