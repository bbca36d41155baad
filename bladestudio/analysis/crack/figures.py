"""The plots of a cracked blade."""

from functools import partial

import numpy as np

from bladestudio.analysis.crack import tables
from bladestudio.analysis.crack.findings import life_sentence
from bladestudio.analysis.crack.results import (
    CrackCurvesResult,
    CrackLifeResult,
    DefectResult,
    GrowthFitResult,
)
from bladestudio.presentation.axis import Axis
from bladestudio.presentation.context import Context, Unavailable
from bladestudio.presentation.figure import Figure

_BOLD, _THIN = 2.6, 1.4


def growth_figure(result: CrackLifeResult, context: Context, hours: bool = False) -> Figure:
    if result.growth.fate == "never grows":
        raise Unavailable(life_sentence(result, context))
    if hours and result.growth.seconds is None:
        raise Unavailable("Give every level of the duty its frequency to see the hours.")
    end = (result.growth.seconds if hours and result.growth.seconds is not None else result.growth.cycles)[-1]
    figure = Figure(
        Axis("Time", "service_time", 0, 1.05 * end) if hours else Axis("Cycles", "", 0, 1.05 * end),
        Axis("Crack length", "crack_length", 0),
        "Growth of the crack under the duty.",
        table=partial(tables.history_table, result),
    )
    for index, (name, growth) in enumerate(tables.growths(result).items()):
        times, due = growth.cycles, growth.inspection_cycles
        if hours and growth.seconds is not None:
            times, due = growth.seconds, growth.inspection_hours and 3600 * growth.inspection_hours
        figure.line(times, growth.lengths, name, stroke="dashed" if index else "solid")
        if due is None or growth.inspection_length is None:
            figure.points(times[-1], growth.lengths[-1], "It stops", "good", "square", 10)
        else:
            figure.points(due, growth.inspection_length, "Inspection", "caution", "diamond", 12)
    figure.rule("y", result.final_length, "Final crack", "bad", "dotted")
    return figure


def threshold_figure(result: CrackCurvesResult, context: Context) -> Figure:
    own = result.locations[0]
    figure = Figure(
        Axis("Crack length", "crack_length", log=True),
        Axis("Threshold stress", "stress", log=True),
        "The stress amplitude below which a crack does not grow.",
        table=partial(tables.threshold_table, result),
    )
    for each in result.locations:
        figure.line(each.lengths, each.stresses, each.name, width=_BOLD if each is own else _THIN)
    if result.stress:
        figure.rule("y", result.stress, "Stated stress")
    if result.stress and own.harmless_length and not own.note:
        name = f"Harmless up to {context.amount(own.harmless_length, 'crack_length', 3)}"
        figure.points(own.harmless_length, result.stress, name, "good", "square", 10)
    figure.points(result.initial_length, own.threshold_stress, "The crack now", "text", "diamond", 12)
    return figure


def factor_figure(result: CrackCurvesResult, context: Context) -> Figure:
    figure = Figure(Axis("Crack length", "crack_length"), Axis("Y, of K = Yσ√c"))
    figure.table = partial(tables.threshold_table, result)
    for index, each in enumerate(result.locations):
        figure.line(each.lengths, each.factors, each.name, width=_THIN if index else _BOLD)
    return figure


def family_figure(result: CrackCurvesResult, context: Context) -> Figure:
    """Each curve runs out level at its threshold, below which the final length is never reached."""
    far = 5 * max(each.cycles[0] for each in result.family)
    figure = Figure(
        Axis(f"Cycles to {context.amount(result.final_length, 'crack_length', 3)}", log=True),
        Axis("Stress amplitude", "stress", log=True),
        "Life at a constant amplitude.",
        table=partial(tables.family_table, result),
    )
    for index, each in sorted(enumerate(result.family), key=lambda pair: pair[1].initial_length):
        name = f"From {context.amount(each.initial_length, 'crack_length', 3)}"
        if index:
            figure.line(each.cycles, each.stresses, name, index - 1, width=_THIN)
        else:
            figure.line(each.cycles, each.stresses, f"{name}, the crack now", "text", width=_BOLD)
        figure.line([each.cycles[0], far], each.stresses[0], "", index - 1 if index else "text", "dotted")
    figure.key("Threshold", stroke="dotted")
    if result.stress and (cycles := result.locations[0].cycles):
        figure.points(cycles, result.stress, "Stated stress", "caution", "diamond", 12)
    return figure


def fit_figure(result: GrowthFitResult, context: Context) -> Figure:
    law, k, rates, standing = result.law, result.intensities, result.rates, result.stood
    figure = Figure(
        Axis(f"{law.basis.capitalize()} of K", "stress_intensity", log=True),
        Axis("Growth rate", "growth_rate", log=True),
        f"Measured growth against the {law.basis} of K.",
        table=partial(tables.rate_table, result),
    )
    aside, ends = ~result.fitted & ~standing, np.array([k.min(), k.max()])
    line = law.coefficient * (ends / law.reference) ** law.exponent
    foot = min(line[0], rates[~standing].min()) / 5
    figure.points(k[result.fitted], rates[result.fitted], "Measured", size=8)
    figure.points(k[aside], rates[aside], "Left out", "muted", filled=False)
    figure.points(
        k[standing], foot, "Standing, drawn at the foot", "good", "square", 8, tips=lambda _: "No growth"
    )
    figure.line(ends, line, f"Fit, n = {law.exponent:.3f}", "text")
    if result.threshold_measured:
        figure.rule("x", law.threshold, "Threshold", "caution")
    return figure


def defect_figure(result: DefectResult, context: Context) -> Figure:
    defects = result.defects
    rows, values = np.arange(1, len(defects) + 1), np.array([each.effective for each in defects])
    used = np.array([each.of_service is not None for each in defects])
    figure = Figure(
        Axis("Row of the tests", "", 0.5, len(rows) + 0.5, whole=True),
        Axis("Effective stress concentration", low=0),
        table=partial(tables.defect_table, result),
    )
    figure.points(rows[~used], values[~used], "New blades", 0, size=11)
    figure.points(rows[used], values[used], "From service", 2, "square", 11)
    figure.targets(rows, values, lambda index: f"{defects[index].name}\n{values[index]:.2f}")
    return figure
