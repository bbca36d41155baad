"""The design tools: sensitivities, the metal map, sweeps, saved designs and detuning."""

from collections.abc import Iterator, Sequence

import numpy as np
from bladestudio.export.report.topic import Subject, Topic, said
from bladestudio.export.report.topics.model import both_sides
from bladestudio.export.report.topics.vibration import mode_title

from bladestudio.analysis.design import tables as words
from bladestudio.analysis.design.dimensions import DIMENSIONS
from bladestudio.analysis.design.results import (
    ComparisonResult,
    DesignSweepResult,
    DetuningResult,
    MetalMap,
    SensitivityResult,
    Trial,
)
from bladestudio.export.report.document import BAD, MUTED, Block

_FIRST_ORDER = "These are rates for small changes. Confirm a change of some size by solving it."
_OTHER_DESIGNS = (
    "Other designs are judged by their resonance margins, mass and peak static stress alone. Every other "
    "chapter, and the verdict, is of the present design."
)
_MOST_BARS = 6


def _stiffest(diameters: Sequence[int | None]) -> int:
    """The row of the highest nodal diameter, where the blade's own modes are plainest."""
    return int(np.argmax([each or 0 for each in diameters]))


def _sensitivity_finding(subject: Subject, result: SensitivityResult) -> str:
    row = _stiffest(result.nodal_diameters)
    rates = words.percent_rates(result)[:, row]
    mode = int((result.frequencies_hz[row] > 0).argmax())
    strongest = int(np.abs(rates[:, mode]).argmax())
    name, title = (
        result.dimensions[strongest],
        mode_title(result.nodal_diameters[row], mode + 1, result.labels[row][mode]),
    )
    return (
        f"At {result.speed_rpm:.0f} rpm, {title} answers most to the {name}: "
        f"{rates[strongest, mode]:+.2f} % of frequency for 1 {DIMENSIONS[name].unit}."
    )


def _sensitivity_figures(subject: Subject, result: SensitivityResult) -> Iterator[Block]:
    row, places = _stiffest(result.nodal_diameters), np.arange(len(result.dimensions))
    rates = words.percent_rates(result)[:, row, :_MOST_BARS].T
    chart = subject.chart(("", ""), ("Change of frequency", "percent"))
    for mode, own in enumerate(rates):
        name, width = mode_title(None, mode + 1, result.labels[row][mode]), 0.8 / len(rates)
        chart.bars(places + (mode + 0.5) * width - 0.4, own, name, width=width)
    chart.axes.set_xticks(places, [name.replace(" ", "\n") for name in result.dimensions], size=6.5)
    chart.axes.set_xlim(-0.6, len(places) - 0.4)
    diameter = result.nodal_diameters[row]
    wave = "" if diameter is None else f", at {diameter} nodal diameters"
    yield chart.picture(f"What 1 % more of each dimension does, or 1° more of stagger{wave}.")


def _metal_title(result: MetalMap) -> str:
    mode = result.mode
    title = mode_title(mode.nodal_diameter, mode.number, result.label)
    return f"{title}, {result.frequency_hz:.1f} Hz at {mode.speed_rpm:.0f} rpm"


def _metal_finding(subject: Subject, result: MetalMap) -> str:
    rates = 1e-3 * result.hz_per_kg[result.surface]
    return (
        f"For {_metal_title(result)}, metal added to every blade moves the frequency by "
        f"{rates.min():+.3g} to {rates.max():+.3g} Hz per gram, depending on its place."
    )


def _metal_figures(subject: Subject, result: MetalMap) -> Iterator[Block]:
    # A few nodes at corners would otherwise take the whole scale.
    reach = np.percentile(np.abs(result.hz_per_kg[result.surface]), 98)
    caption = (
        f"Where added metal raises (red) or lowers (blue) {_metal_title(result)}. The scale leaves out the "
        "largest 2 % of the values."
    )
    yield both_sides(subject, 1e-3 * result.hz_per_kg.clip(-reach, reach), ("Hz per gram", ""), caption)


def _sweep_figures(subject: Subject, result: DesignSweepResult) -> Iterator[Block]:
    keys = [words.change_column(parameter.dimension).key for parameter in result.parameters]
    by = keys[1] if len(keys) > 1 else ""
    designs = [trial.design for trial in result.trials if trial.design]
    if any(design.margin_percent is not None for design in designs):
        chart = subject.curves("design_sweep", keys[0], "least_margin_percent", by=by, style="o-")
        chart.level(subject.project.operation.required_margin_percent, "Required", BAD)
        yield chart.picture("The least margin of each design.")
    if designs:
        chart = subject.curves("design_sweep", keys[0], "peak_von_mises_pa", by=by, style="o-")
        yield chart.picture("The peak static stress of each design.")


def _overlaid(subject: Subject, trials: Sequence[Trial]) -> Iterator[Block]:
    """Their Campbell diagrams, for the nodal diameters of the resonances that any of them has."""
    if not (designs := [(trial.name, trial.design) for trial in trials if trial.design]):
        return
    chart, orders = subject.chart(("Speed", "speed"), ("Frequency", "frequency"), height=3.6), set[int]()
    for name, design in designs:
        colour, found = chart.colour(), design.resonances
        orders.update(each.order for each in (found.orders if found else ()))
        excited = {each.nodal_diameter for each in found.orders} if found else set(design.nodal_diameters)
        for diameter, hertz in zip(design.nodal_diameters, design.campbell_hz, strict=True):
            if diameter in excited:
                chart.line(
                    design.speeds_rpm, hertz, name, colour, "-" if len(hertz) > 1 else "o", linewidth=0.9
                )
        if rows := [(r.speed_rpm, r.frequency_hz) for r in (found.resonances if found else ())]:
            chart.points(rows, "", colour, "o", markeredgecolor=MUTED, zorder=3)
    chart.orders(sorted(orders))
    chart.bands(subject.project.operation)
    yield chart.picture(
        "Campbell diagrams of the designs, for the excited nodal diameters. Dots are resonances."
    )


def _comparison_finding(subject: Subject, result: ComparisonResult) -> str:
    outcomes = (
        f"{each.name}: {each.design.verdict if each.design else 'not solved'}" for each in result.trials
    )
    return f"{'; '.join(outcomes)}."


def _detuning_figures(subject: Subject, result: DetuningResult) -> Iterator[Block]:
    yield from _overlaid(subject, words.before_and_after(result)[: 1 + bool(result.changes)])


TOPICS = (
    Topic(
        "sensitivity",
        _sensitivity_finding,
        _sensitivity_figures,
        assumes=(_FIRST_ORDER,),
        in_full=("sensitivities",),
    ),
    Topic("metal_map", _metal_finding, _metal_figures, assumes=(_FIRST_ORDER,), plotted=("metal_map",)),
    Topic(
        "design_sweep",
        said(words.sweep_in_words),
        _sweep_figures,
        assumes=(_OTHER_DESIGNS,),
        plotted=("design_sweep_frequencies",),
        in_full=("design_sweep",),
    ),
    Topic(
        "comparison",
        _comparison_finding,
        lambda subject, result: _overlaid(subject, result.trials),
        assumes=(_OTHER_DESIGNS,),
    ),
    Topic(
        "detuning",
        lambda subject, result: (
            "A proposal, not applied. " * bool(result.changes) + words.detuning_in_words(result)
        ),
        _detuning_figures,
        assumes=(_OTHER_DESIGNS, "The search is local: a smaller change, or one that it missed, may exist."),
        plotted=("detuning_steps",),
    ),
)
