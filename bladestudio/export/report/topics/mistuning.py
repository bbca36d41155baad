"""The mistuned wheel, and the studies of mistuning."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from bladestudio.export.report.topic import Subject, Topic, said

from bladestudio.analysis.mistuning import tables as mistuning_tables
from bladestudio.analysis.mistuning.monte_carlo import tables as scatter_tables
from bladestudio.analysis.mistuning.monte_carlo.results import MonteCarloResult
from bladestudio.analysis.mistuning.monte_carlo.tally import Tally
from bladestudio.analysis.mistuning.results import MistuningResult
from bladestudio.analysis.mistuning.studies import tables as words
from bladestudio.analysis.mistuning.studies.results import (
    BladeOrderResult,
    IdentificationResult,
    IntentionalPatternResult,
)
from bladestudio.export.report.document import BAD, INK, RULE, SERIES, Block, Picture, Tone
from bladestudio.export.report.grids import grid_of

_REDUCED = (
    "A reduced model on the tuned wheel's modes carries the differences between blades. The steady "
    "deflection and the disk's stress stay those of the tuned wheel."
)
_ONE_BAND = (
    "A factor is the largest response of any blade over that of the tuned wheel. It holds for one order "
    "and one band of frequencies, and not for the other resonances."
)
_BEST_FOUND = "A search gives the best or worst that it found, which need not be the best or worst possible."


def _by_blade(subject: Subject, values: Any, axis: tuple[str, str], caption: str, **more: Any) -> Picture:
    chart = subject.chart(("Blade", ""), axis, height=2.0)
    chart.bars(np.arange(1, len(values) + 1), values, **more)
    return chart.picture(caption)


def _histograms(subject: Subject, tallies: dict[str, Tally], marks: dict[str, Any], caption: str) -> Picture:
    chart = subject.chart(("Amplification factor", ""), ("Probability density", ""))
    for name, tally in tallies.items():
        if tally.size:
            edges, counts = tally.histogram(30)
            density = counts / tally.size / np.diff(edges)
            chart.name(name, chart.axes.stairs(density, edges, fill=True, color=chart.colour(), alpha=0.6))
    for (name, value), colour in zip(marks.items(), (BAD, INK), strict=False):
        if value:
            chart.mark(value, f"{name}: {value:.2f}", colour)
    return chart.picture(caption)


def _flutters(subject: Subject, result: MistuningResult) -> Tone:
    return "fails" if result.stability.least < 0 else ""


def _wheel_figures(subject: Subject, result: MistuningResult) -> Iterator[Block]:
    name = f"the blade's mode {result.blade_labels[0]}" if result.blade_labels else "every mode of the blade"
    axis = "Δω²", "percent"
    yield _by_blade(
        subject, 100 * result.deviations[:, 0], axis, f"Deviation of the squared frequency of {name}."
    )
    if response := result.response:
        chart, hertz = (
            subject.chart(("Frequency", "frequency"), ("Amplitude", "amplitude")),
            response.frequencies_hz,
        )
        chart.line(hertz, response.amplitudes.T, "Each blade", RULE, linewidth=0.5)
        chart.line(hertz, response.amplitudes.max(axis=0), "Envelope", SERIES[0])
        chart.line(hertz, response.tuned_amplitudes, "Tuned wheel", INK, "--", linewidth=1)
        scale = "" if response.real_force else " The force is 1 N at each tip, so only ratios have a meaning."
        yield chart.picture(f"Response to order {result.order} at {result.speed_rpm:.0f} rpm.{scale}")
        factors = response.amplitude.on_blades / response.amplitude.tuned
        yield _by_blade(
            subject, factors, ("Amplification", ""), "Each blade's peak over that of the tuned wheel."
        )
    if subject.painter.shows_wheel and len(result.numbers):
        local, panels = int(result.moving_blades.argmin()), []
        shapes = {
            f"Mode {result.numbers[local]}, {result.frequencies_hz[local]:.1f} Hz": result.vectors[:, local]
        }
        if response:
            shapes[f"Peak response, {response.amplitude.frequency_hz:.1f} Hz"] = (
                response.amplitude.coordinates
            )
        for title, coordinates in shapes.items():
            motion = result.motion(coordinates)
            crest = motion.flat[np.abs(motion).argmax()]
            panels.append(subject.painter.wheel(title, (motion * np.conj(crest)).real))
        caption = "The most localised mode" + ", and the wheel at its largest response" * bool(response)
        yield subject.painter.picture(panels, f"{caption}.", "Displacement over its peak", height=3.0)


def _scatter_finding(subject: Subject, result: MonteCarloResult) -> str:
    count = result.main.fluttering
    return scatter_tables.in_words(result) + f" Wheels that flutter, and are left out: {count}." * bool(count)


def _scatter_figures(subject: Subject, result: MonteCarloResult) -> Iterator[Block]:
    main = result.main
    marks = {"95th percentile": main.factors.percentile(95), "Worst": main.worst_factor}
    caption = f"The factors of {main.factors.size} random wheels with {main.scatter_percent:g} % scatter."
    yield _histograms(subject, {"Random wheels": main.factors}, marks, caption)
    if result.curve:
        keys = f"{result.quantity}_scatter_percent", "factor_5", "factor_50", "factor_95", "largest_factor"
        chart = subject.curves("monte_carlo_levels", *keys, title="Amplification factor", style="o-")
        yield chart.picture(f"The factor against the scatter of {result.quantity}.")


def _order_figures(subject: Subject, result: BladeOrderResult) -> Iterator[Block]:
    chart = subject.chart(("Slot", ""), ("Frequency deviation", "percent"), height=2.0)
    chart.bars(np.arange(1, len(result.order) + 1), result.frequency_percent)
    yield chart.picture(
        "The best order found. Slot 1 lies on +X, and the slots rise counter-clockwise about Z."
    )
    tallies = {"Random orders": result.random, "Best, with the measuring error": result.with_error}
    marks = {"Best order": result.best.factor, "As listed": result.listed.factor}
    yield _histograms(subject, tallies, marks, "The best order against random ones.")


def _pattern(caption: str) -> Callable[[Subject, Any], Iterator[Block]]:
    def figures(subject: Subject, result: Any) -> Iterator[Block]:
        yield _by_blade(
            subject, result.percent, (f"{result.quantity.capitalize()} deviation", "percent"), caption
        )

    return figures


def _type_figures(subject: Subject, result: IntentionalPatternResult) -> Iterator[Block]:
    yield from _pattern("The pattern found: type A above, type B below.")(subject, result)
    tallies = {"One type": result.plain, "With the pattern": result.scattered}
    yield _histograms(subject, tallies, {}, "Random wheels that the search never saw.")


def _identified_figures(subject: Subject, result: IdentificationResult) -> Iterator[Block]:
    caption, axis = (
        "The identified blades, with one standard uncertainty.",
        ("Stiffness deviation", "percent"),
    )
    yield _by_blade(subject, 100 * result.stiffness, axis, caption, yerr=100 * result.uncertainty)


def _imitation_figures(subject: Subject, result: Any) -> Iterator[Block]:
    hertz, table = float(result.frequencies_hz[result.peak]), subject.table("imitation_forces")
    caption = f"The force at each tip at the peak, {hertz:.1f} Hz."
    yield _by_blade(subject, np.abs(result.forces[result.peak]), ("Force", "force"), caption)
    rows = [row for row in table.rows if row[0] == hertz]
    yield grid_of(replace(table, title="Forces at the peak", rows=rows), subject.units, len(rows))


TOPICS = (
    Topic(
        "mistuning",
        said(mistuning_tables.in_words),
        _wheel_figures,
        _flutters,
        (_REDUCED, _ONE_BAND),
        plotted=("mistuned_shapes", "mistuned_response", "mistuned_stability"),
        in_full=("mistuned_blades",),
    ),
    Topic(
        "monte_carlo",
        _scatter_finding,
        _scatter_figures,
        lambda subject, result: "open" if result.main.fluttering else "",
        (_REDUCED, _ONE_BAND, "Each blade's modulus deviates independently of the others."),
        plotted=("monte_carlo_histogram",),
    ),
    Topic(
        "blade_order",
        said(words.order_in_words),
        _order_figures,
        assumes=(_REDUCED, _ONE_BAND, _BEST_FOUND, "Design to the 95th percentile with the measuring error."),
        in_full=("assembly_sheet",),
    ),
    Topic(
        "worst_pattern",
        said(words.worst_in_words),
        _pattern("The worst pattern found within the tolerance."),
        assumes=(_REDUCED, _ONE_BAND, _BEST_FOUND),
        in_full=("worst_pattern",),
    ),
    Topic(
        "intentional_pattern",
        said(words.types_in_words),
        _type_figures,
        assumes=(_REDUCED, _ONE_BAND, _BEST_FOUND),
        in_full=("intentional_pattern",),
    ),
    Topic(
        "identification",
        said(words.identified_in_words),
        _identified_figures,
        assumes=(
            _REDUCED,
            "Only the blades' stiffness differs. The fit leaves out damping and Coriolis forces.",
        ),
        in_full=("identified_blades",),
    ),
    Topic(
        "imitation",
        said(words.imitation_in_words),
        _imitation_figures,
        assumes=(
            _REDUCED,
            "The forces reproduce the motion of the tips. Each is amplitude × cos(ωt + phase).",
        ),
        plotted=("imitation_forces",),
    ),
)
