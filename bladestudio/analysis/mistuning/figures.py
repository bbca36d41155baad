"""The plots and pictures of a mistuned wheel."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from bladestudio.analysis.mistuning import tables
from bladestudio.analysis.mistuning.model import whitehead_bound
from bladestudio.analysis.mistuning.picks import picked_index, wheel_pick
from bladestudio.analysis.mistuning.results import MistunedResponse, MistuningResult, Stability
from bladestudio.presentation.axis import Axis
from bladestudio.presentation.context import Context, Unavailable
from bladestudio.presentation.figure import Figure
from bladestudio.presentation.painting import Painting, WheelPanel
from bladestudio.presentation.table import Table

_SHOWN_SHARE = 0.05
_SHOWN_BLADE_MODES = 3


def by_blade(
    count: int, y: Axis, table: Callable[[], Table], caption: str = "", title: str = "Blade"
) -> tuple[Figure, np.ndarray]:
    """An empty figure with a place for each blade, and their numbers."""
    x = Axis(title, low=0.3, high=count + 0.7, whole=True)
    return Figure(x, y, caption, height=2.0, table=table), np.arange(1, count + 1)


def _response(result: MistuningResult) -> MistunedResponse:
    if result.response is None:
        raise Unavailable(result.message)
    return result.response


def response_figure(result: MistuningResult, context: Context) -> Figure:
    response = _response(result)
    hertz, curves, worst = response.frequencies_hz, response.amplitudes, response.amplitude
    names = {0: "Worst blade"} | {number: f"Blade {number}" for number in range(1, len(curves) + 1)}
    blade, envelope = context.choose("Blade", names) or worst.blade, curves.max(axis=0)
    lively = hertz[np.maximum(envelope, response.tuned_amplitudes) > _SHOWN_SHARE * worst.value]
    scale = "" if response.real_force else " The force is 1 N at each tip, so only ratios have a meaning."
    figure = Figure(
        Axis("Frequency", "frequency", lively[0], lively[-1]),
        Axis("Amplitude" if response.real_force else "Amplitude under 1 N at each tip", "amplitude", 0),
        f"Response to order {result.order} at {result.speed_rpm:.0f} rpm.{scale}",
        table=partial(tables.response_table, result),
    )
    gapped = np.pad(curves, ((0, 0), (0, 1)), constant_values=np.nan)
    figure.line(np.append(hertz, np.nan), gapped, "Each blade", "line", width=1)
    figure.line(hertz, envelope, "Envelope", 0, width=2.4)
    figure.line(hertz, curves[blade - 1], names[blade], 2)
    figure.line(hertz, response.tuned_amplitudes, "Tuned", "text", "dashed")
    tip = f"Blade {worst.blade}: {context.amount(worst.value, 'amplitude')} at {worst.frequency_hz:.2f} Hz"
    peak = wheel_pick(result, None)
    figure.points(worst.frequency_hz, worst.value, colour=0, size=9, tips=lambda _: tip, picks=lambda _: peak)
    return figure


def amplification_figure(result: MistuningResult, context: Context) -> Figure:
    response, count = _response(result), len(result.slots)
    figure, blades = by_blade(
        count,
        Axis("Amplification", low=0),
        partial(tables.blade_table, result),
        "Each blade's peak over that of the tuned wheel.",
    )
    for name, worst, colour in (("Amplitude", response.amplitude, 0), ("Stress", response.stress, 2)):
        figure.line(blades, worst.on_blades / worst.tuned, name, colour, symbol="circle")
    figure.rule("y", 1, "Tuned", "text")
    figure.rule("y", whitehead_bound(count), "Whitehead's bound", stroke="dotted")
    return figure


def pattern_figure(result: MistuningResult, context: Context) -> Figure:
    figure, blades = by_blade(
        len(result.slots),
        Axis("Deviation of ω²", "percent"),
        partial(tables.blade_table, result),
        "Deviation of the squared frequencies of the clamped blade.",
    )
    alike = np.allclose(result.deviations, result.deviations[:, :1])
    names = ("Every mode of the clamped blade",) if alike else result.blade_labels[:_SHOWN_BLADE_MODES]
    width = 0.7 / len(names)
    for mode, name in enumerate(names):
        percent = 100 * result.deviations[:, mode]
        tips = [f"Blade {number}\n{name}: {value:.4g} %" for number, value in enumerate(percent, 1)]
        places = blades + width * (mode - (len(names) - 1) / 2)
        figure.bars(places, percent, name, width=width, tips=tips.__getitem__)
    return figure


def _add_modes(figure: Figure, result: MistuningResult, x: np.ndarray, y: np.ndarray, name: str) -> None:
    """A point for each mode of the band, which selects it."""

    def tip(index: int) -> str:
        return (
            f"Mode {result.numbers[index]}: {result.frequencies_hz[index]:.2f} Hz, tuned "
            f"{result.tuned_hz[index]:.2f} Hz\n{result.moving_blades[index]:.1f} moving blades"
        )

    def ring(context: Context) -> tuple[float, float] | None:
        index = picked_index(result, context.chosen)
        return None if index is None else (x[index], y[index])

    figure.points(x, y, name, 0, tips=tip, picks=partial(wheel_pick, result))
    figure.ring, figure.table = ring, partial(tables.mode_table, result)


def frequency_figure(result: MistuningResult, context: Context) -> Figure:
    figure = Figure(Axis("Mode of the wheel", whole=True), Axis("Frequency", "frequency"))
    figure.points(result.numbers, result.tuned_hz, "Tuned", "text", "square", 9, filled=False)
    if result.exact_hz is not None:
        figure.points(result.numbers, result.exact_hz, "Finite elements", 2, "diamond", 14, filled=False)
    _add_modes(figure, result, result.numbers, result.frequencies_hz, "Mistuned")
    return figure


def localization_figure(result: MistuningResult, context: Context) -> Figure:
    count, name = len(result.slots), "Mistuned modes: the fewer blades, the more localized"
    figure = Figure(
        Axis("Frequency", "frequency", *result.band_hz), Axis("Moving blades", "", 0, 1.05 * count)
    )
    _add_modes(figure, result, result.frequencies_hz, result.moving_blades, name)
    figure.rule("y", 2 * count / 3, "Tuned standing wave", "text")
    return figure


def shape_figure(result: MistuningResult, context: Context) -> Figure:
    """While the forced peak is picked, it shows the mode nearest to that."""
    hertz = result.frequencies_hz
    if (index := picked_index(result, context.chosen)) is None:
        index = int(np.abs(hertz - _response(result).amplitude.frequency_hz).argmin())
    axis, moving = Axis("Amplitude over the largest", low=0), result.moving_blades[index]
    figure, blades = by_blade(len(result.slots), axis, partial(tables.shape_table, result))
    name = f"Mode {result.numbers[index]}, {hertz[index]:.1f} Hz: {moving:.1f} moving blades"
    figure.line(blades, result.blade_amplitudes[index], name, symbol="circle")
    return figure


def flutter_figure(result: MistuningResult, context: Context) -> Figure:
    def points(modes: Stability) -> tuple[np.ndarray, np.ndarray]:
        return modes.frequencies_hz, 100 * modes.damping_ratios

    figure = Figure(Axis("Frequency", "frequency", *result.band_hz), Axis("Damping ratio", "percent"))
    figure.table = partial(tables.stability_table, result)
    figure.points(*points(result.tuned_stability), "Tuned", "text", "square", 9, filled=False)
    figure.points(*points(result.stability), "Mistuned", 0)
    figure.rule("y", 0, "Flutter below this line", "bad")
    return figure


def wheel_paintings(result: MistuningResult, context: Context) -> Iterator[Painting]:
    def panel(name: str, hertz: float, coordinates: np.ndarray) -> WheelPanel:
        motion = result.motion(coordinates)
        crest = motion.flat[np.abs(motion).argmax()]
        return WheelPanel(f"{name}, {hertz:.1f} Hz", (motion * np.conj(crest)).real)

    if (sweep := context.current("modes")) is None:
        return
    local, caption = int(result.moving_blades.argmin()), "The most localised mode"
    panels = [panel(f"Mode {result.numbers[local]}", result.frequencies_hz[local], result.vectors[:, local])]
    if result.response:
        worst = result.response.amplitude
        panels.append(panel("Peak response", worst.frequency_hz, worst.coordinates))
        caption += ", and the wheel at its largest response"
    yield Painting(sweep.solid.mesh, panels, f"{caption}.", "Displacement over its peak", height=3.0)
