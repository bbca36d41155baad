"""Each measurement with its fit, the lift curve, and the friction damper's curves."""

from functools import partial

import numpy as np

from bladestudio.analysis.damping import tables
from bladestudio.analysis.damping.results import (
    DamperResult,
    DecayResult,
    LiftResult,
    LoopResult,
    WidthResult,
)
from bladestudio.model.project import Project
from bladestudio.presentation.axis import Axis
from bladestudio.presentation.colours import Colour
from bladestudio.presentation.context import Context, Unavailable
from bladestudio.presentation.figure import Figure, Stroke

_MOST_DRAWN = 1500
_TIME, _AMPLITUDE = Axis("Time", "time"), "Amplitude, as recorded"
_DAMPER_PENS: tuple[tuple[Colour, Stroke], ...] = (
    ("muted", "dotted"),
    (0, "solid"),
    (1, "solid"),
    (2, "dashed"),
)


def _thinned(values: np.ndarray) -> np.ndarray:
    """The indices of the extremes of short stretches, which draw the same picture."""
    step = -(-len(values) // _MOST_DRAWN)
    rows = values[: len(values) // step * step].reshape(-1, step)
    return np.unique(step * np.arange(len(rows)) + np.array([rows.argmin(axis=1), rows.argmax(axis=1)]))


def _fit_name(result: DecayResult | WidthResult) -> str:
    return f"Fit, δ = {result.decrement:.4g}"


def record_figure(project: Project, context: Context) -> Figure:
    """A record that cannot be fitted is still drawn, so that From and To can be chosen."""
    record = project.damping_tools.decay.record
    result = context.current("decay") if record else context.result("decay")
    assert record is not None
    figure, kept = Figure(_TIME, Axis("Signal, as recorded")), _thinned(record.values)
    figure.line(record.start_s + kept / record.sample_rate_hz, record.values[kept], "Record", width=1)
    if result:
        figure.table = partial(tables.envelope_table, result)
        for side in (1, -1):
            figure.line(
                result.time_s, result.offset + side * result.fitted, _fit_name(result), "text", width=2
            )
        figure.points(result.time_s, result.offset + result.envelope, "Envelope of the mode", 2)
    return figure


def envelope_figure(result: DecayResult, context: Context) -> Figure:
    figure = Figure(
        _TIME,
        Axis(_AMPLITUDE, log=True),
        "The envelope of the decay and the exponential through it.",
        table=partial(tables.envelope_table, result),
    )
    figure.points(result.time_s, result.envelope, "Envelope of the mode", size=5)
    figure.line(result.time_s, result.fitted, _fit_name(result), "text")
    return figure


def amplitude_figure(result: DecayResult, context: Context) -> Figure:
    amplitudes, decrements = result.local_amplitude, result.local_decrement
    if len(amplitudes) < 2:
        raise Unavailable("The record is too noisy or too short to show the decrement against amplitude.")
    figure = Figure(
        Axis(_AMPLITUDE, low=0),
        Axis("Logarithmic decrement", "", min(decrements.min(), 0), 1.3 * max(*decrements, result.decrement)),
        "The decrement against amplitude.",
        height=2.0,
        table=partial(tables.amplitude_table, result),
    )
    figure.line(amplitudes, decrements, "At this amplitude", symbol="circle")
    figure.rule("y", result.decrement, "Whole record", "text")
    return figure


def width_figure(result: WidthResult, context: Context) -> Figure:
    curve = context.project.damping_tools.resonance
    assert curve is not None
    figure = Figure(Axis("Frequency", "frequency"), Axis(_AMPLITUDE), "The resonance curve.")
    kept = _thinned(curve.amplitude)
    figure.points(curve.frequency_hz[kept], curve.amplitude[kept], "Measured", size=5)
    figure.line(result.fit_hz, result.fitted, _fit_name(result), "text")
    figure.line([result.lower_hz, result.upper_hz], result.half_power, "Width at 0.707", 2, "dashed", 2)
    return figure


def loop_figure(result: LoopResult, context: Context) -> Figure:
    loop = context.project.damping_tools.loop
    assert loop is not None
    figure = Figure(Axis("Displacement, as recorded"), Axis("Force, as recorded"), "The hysteresis loop.")
    figure.line(loop.displacement, loop.force, f"Loop, δ = {result.decrement:.4g}", width=1)
    (x0, y0), (x1, y1) = result.tips.mean(axis=0), result.tips[1]
    figure.line([x0, x1, x1, x0], [y0, y1, y0, y0], "Strain energy", "text", "dashed")
    figure.points(result.tips[:, 0], result.tips[:, 1], "Tips", "text")
    return figure


def lift_figure(result: LiftResult, context: Context) -> Figure:
    lift, angles = context.project.damping_tools.lift, result.incidence_deg
    figure = Figure(Axis("Incidence", "angle"), Axis("Lift coefficient"), "The lift curve.")
    figure.line(angles, result.lifts, "The flow damps", 0)
    if len(falling := np.flatnonzero(np.diff(result.lifts) <= 0)):
        on_fall = np.isin(np.arange(len(angles)), [falling, falling + 1])
        figure.line(angles, np.where(on_fall, result.lifts, np.nan), "It feeds the vibration", "bad", width=4)
    figure.points([row.incidence_deg for row in lift.points], [row.lift for row in lift.points], "", 0)
    figure.points(lift.incidence_deg, result.lift, "Operating point", "text", "diamond", 13)
    return figure


def _curve_name(result: DamperResult, curve: int, context: Context) -> str:
    name = tables.DAMPER_CURVES[curve]
    return f"{name}, {context.amount(result.curve_loads[curve], 'force', 3)}" if curve else name


def response_figure(result: DamperResult, context: Context) -> Figure:
    figure = Figure(
        Axis("Frequency", "frequency"),
        Axis("Largest amplitude on the blade", "amplitude", log=True),
        "Response with and without the damper.",
        table=partial(tables.damper_curve_table, result),
    )
    for curve, (colour, stroke) in enumerate(_DAMPER_PENS):
        name = _curve_name(result, curve, context)
        figure.line(result.frequencies_hz[curve], result.response[curve], name, colour, stroke, 2)
    return figure


def _against_load(
    result: DamperResult, context: Context, axis: Axis, values: np.ndarray, stated: float, best: float
) -> Figure:
    figure = Figure(Axis("Normal load", "force", log=True), axis, table=partial(tables.load_table, result))
    figure.line(result.loads, values)
    if load := result.curve_loads[1]:
        figure.points(load, stated, _curve_name(result, 1, context), "text", "diamond", 13)
    figure.points(result.best_load, best, _curve_name(result, 2, context), "good", "star", 16)
    return figure


def peak_figure(result: DamperResult, context: Context) -> Figure:
    axis = Axis("Peak amplitude", "amplitude", log=True)
    figure = _against_load(result, context, axis, result.peaks, result.peak, result.best_peak)
    figure.caption = "The peak against the damper's normal load."
    return figure


def added_decrement_figure(result: DamperResult, context: Context) -> Figure:
    axis, values = Axis("Added decrement at the peak"), result.added_decrements
    return _against_load(result, context, axis, values, result.decrement, result.best_decrement)
