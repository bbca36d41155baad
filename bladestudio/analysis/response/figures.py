"""The forced response against speed, against frequency, and through a resonance."""

from functools import partial

import numpy as np

from bladestudio.analysis.modes.campbell import add_bands, speed_axis
from bladestudio.analysis.resonance.figures import MARKERS
from bladestudio.analysis.resonance.finding import GRADES
from bladestudio.analysis.resonance.picks import resonance_pick
from bladestudio.analysis.response import tables
from bladestudio.analysis.response.passage import Passage, passage
from bladestudio.analysis.response.picks import peak_name, picked_peak, picked_sweep, picked_top
from bladestudio.analysis.response.results import OrderResponse, ResponseResult
from bladestudio.core.errors import InputError
from bladestudio.presentation.axis import Axis
from bladestudio.presentation.colours import LIGHT
from bladestudio.presentation.context import Context, Pick, Unavailable
from bladestudio.presentation.figure import Figure, Stroke, curves
from bladestudio.presentation.wording import at_speed, mode_name

_DECADES = 4
_RUN_LEVEL = 0.25
_COLOURS = len(LIGHT.series)


def _logarithmic(context: Context) -> bool:
    return context.choose("Scale of the amplitude", {False: "Linear", True: "Logarithmic"})


def _amplitude_axis(highest: float, log: bool) -> Axis:
    top = highest or 1e-3
    low, high = (top / 10**_DECADES, 2 * top) if log else (0, 1.1 * top)
    return Axis("Largest displacement", "amplitude", low, high, log)


def _reading(context: Context, amplitude: float, frequency_hz: float, speed_rpm: float) -> str:
    return f"{context.amount(amplitude, 'amplitude')}, {at_speed(frequency_hz, speed_rpm)}"


def speed_figure(result: ResponseResult, context: Context, on_paper: bool = False) -> Figure:
    """Paper has no zoom, so its scale is logarithmic."""
    if result.to_rpm == result.from_rpm and not on_paper:
        raise Unavailable("The sweep has one speed only. See Against frequency.")
    if not (solved := [curve for curve in result.orders if len(curve.amplitude)]):
        raise Unavailable(min(result.orders, key=lambda curve: not curve.loads).message)
    peaks = [peak for peak in result.peaks if peak.amplitude is not None]
    tops = np.array([(p.amplitude, p.frequency_hz, p.speed_rpm) for p in peaks]).reshape(-1, 3)
    sizes, _, speeds = tops.T
    highest = sizes.max(initial=max(curve.amplitude.max() for curve in solved))
    figure = Figure(
        speed_axis(np.array([result.from_rpm, result.to_rpm])),
        _amplitude_axis(highest, on_paper or _logarithmic(context)),
        "Steady response of identical blades against speed.",
        height=3.2,
        table=partial(tables.curve_table, result),
    )

    def along(curve: OrderResponse, index: int) -> str:
        rpm = curve.speeds_rpm[index]
        return f"EO {curve.order}\n{_reading(context, curve.amplitude[index], curve.order * rpm / 60, rpm)}"

    for index, curve in enumerate(solved):
        name = f"EO {curve.order}" if index < 2 * _COLOURS else ""
        stroke: Stroke = "dashed" if index // _COLOURS % 2 else "solid"
        figure.line(curve.speeds_rpm, curve.amplitude, name, index, stroke, tips=partial(along, curve))
    for verdict, (_, symbol, size) in MARKERS.items():
        own = np.array([peak.resonance.verdict == verdict for peak in peaks], bool)
        colour = "bad" if GRADES[verdict] == "not met" else "text"
        figure.points(speeds[own], sizes[own], f"Peak: {verdict}", colour, symbol, size)
    figure.targets(
        speeds,
        sizes,
        lambda index: f"{peak_name(peaks[index])}\n{_reading(context, *tops[index])}",
        lambda index: resonance_pick(peaks[index].resonance),
    )

    def ring(context: Context) -> tuple[float, float] | None:
        peak = picked_peak(context)
        return (peak.speed_rpm, peak.amplitude) if peak and peak.speed_rpm and peak.amplitude else None

    figure.ring = ring
    add_bands(figure, context.project.operation)
    return figure


def frequency_figure(result: ResponseResult, context: Context) -> Figure:
    """Of the selected order."""
    swept = picked_sweep(context)
    hertz, sizes, peaks, rpm = swept.frequencies_hz, swept.amplitude, swept.peaks, swept.speed_rpm
    diameter = swept.nodal_diameter
    if diameter and diameter not in context.result("modes").nodal_diameters:
        diameter = -diameter

    def ring(context: Context) -> tuple[float, float] | None:
        top = picked_top(swept, context)
        return (top.frequency_hz, top.amplitude) if top else None

    def tip(index: int) -> str:
        peak = peaks[index]
        name = mode_name(swept.nodal_diameter, peak.mode, peak.label)
        return f"{name}\n{_reading(context, peak.amplitude, peak.frequency_hz, rpm)}"

    figure = Figure(
        Axis("Frequency", "frequency", hertz[0], hertz[-1]),
        _amplitude_axis(sizes.max(), _logarithmic(context)),
        table=partial(tables.frequency_response_table, swept),
        ring=ring,
    )
    name = f"Forces of order {swept.order} at {rpm:.0f} rpm"
    figure.line(hertz, sizes, name, tips=lambda index: _reading(context, sizes[index], hertz[index], rpm))
    x, y = [peak.frequency_hz for peak in peaks], [peak.amplitude for peak in peaks]
    figure.points(x, y, "Peak", "text", size=10)
    figure.targets(x, y, tip, lambda index: Pick(diameter, rpm, peaks[index].mode, abs(swept.order)))
    return figure


def held_speed_figure(result: ResponseResult, context: Context) -> Figure:
    """Of every order."""
    table = tables.held_speed_table(result, context)
    if not (highest := max((row["amplitude_m"] or 0 for row in table.records()), default=0)):
        raise Unavailable("No order has a response in this band of frequency.")
    figure, rpm = curves(table, "frequency_hz", "amplitude_m", by="order"), context.project.response.held_rpm
    figure.y = _amplitude_axis(highest, log=True)
    figure.caption = f"Response against frequency, with the speed held at {rpm:.0f} rpm."
    return figure


def run_up_figure(result: ResponseResult, context: Context) -> Figure:
    if (peak := picked_peak(context)) is None:
        raise Unavailable("Choose a peak in the table below.")
    rate, row, centre = context.project.response.acceleration_rpm_s, peak.resonance, peak.speed_rpm or 0.0
    try:
        runs = {"Run-up": passage(result, peak, rate), "Run-down": passage(result, peak, -rate)}
    except InputError as error:
        raise Unavailable(str(error)) from None
    steady = np.hstack([[run.speeds_rpm, run.steady] for run in runs.values()])
    strong = [run.speeds_rpm[run.amplitude >= _RUN_LEVEL * run.peak_amplitude] for run in runs.values()]
    reach = 1.3 * float(np.abs(np.concatenate(strong) - centre).max())
    figure = Figure(
        Axis("Speed", "speed", centre - reach, centre + reach),
        _amplitude_axis(steady[1].max(), log=False),
        table=partial(tables.passage_table, list(runs.items())),
    )
    speeds, sizes = steady[:, steady[0].argsort()]
    figure.line(speeds, sizes, f"Steady: order {row.order}, {row.label or row.mode}", "muted", "dashed")

    def tip(run: Passage, index: int) -> str:
        size = context.amount(run.amplitude[index], "amplitude")
        return f"{size}, {run.speeds_rpm[index]:.1f} rpm, {run.time_s[index]:.4g} s"

    for (title, run), colour in zip(runs.items(), (0, 2), strict=True):
        name = f"{title} at {rate:g} rpm/s: {100 * run.peak_amplitude / (peak.amplitude or 1):.0f} %"
        figure.line(run.speeds_rpm, run.amplitude, name, colour, tips=partial(tip, run))
        figure.points(run.peak_rpm, run.peak_amplitude, "", colour, size=9)
    return figure
