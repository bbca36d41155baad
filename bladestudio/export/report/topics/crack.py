"""The cracked blade."""

from collections.abc import Iterator

import numpy as np

from bladestudio.analysis.crack.results import (
    CrackCurvesResult,
    CrackLifeResult,
    DefectResult,
    GrowthFitResult,
)
from bladestudio.analysis.crack.tables import crack_verdict
from bladestudio.export.report.document import BAD, INK, Block
from bladestudio.export.report.topic import Subject, Topic

_GROWTH = (
    "A crack grows by a power of K = Y σ √c while K is above the threshold. Steady stress, temperature and "
    "corrosion count only through the law's constants.",
    "Fast fracture is not checked, and the crack changes neither the frequency nor the amplitude.",
)


def _life_figures(subject: Subject, result: CrackLifeResult) -> Iterator[Block]:
    if result.growth.fate != "never grows":
        chart = subject.curves("crack_growth", "cycles", "length_m", by="case")
        chart.level(result.final_length, "Final crack", BAD)
        if result.growth.inspection_cycles:
            chart.mark(result.growth.inspection_cycles, "Inspect", INK)
        yield chart.picture("Growth of the crack under the duty.")


def _curves_finding(subject: Subject, result: CrackCurvesResult) -> str:
    own = result.locations[0]
    text = (
        f"A crack of {subject.amount(result.initial_length, 'crack_length', 3)} stands still up to a stress "
        f"amplitude of {subject.amount(own.threshold_stress, 'stress')}."
    )
    if result.stress is None or own.fate is None:
        return text
    life = f" in {own.cycles:.3g} cycles" if own.cycles else ""
    return f"{text} At {subject.amount(result.stress, 'stress')} it {own.fate}{life}."


def _curves_figures(subject: Subject, result: CrackCurvesResult) -> Iterator[Block]:
    chart = subject.curves("crack_thresholds", "length_m", "threshold_stress_pa", by="location", log="xy")
    chart.line([result.initial_length], [result.locations[0].threshold_stress], "The crack now", INK, "o")
    yield chart.picture("The stress amplitude below which a crack does not grow.")
    chart = subject.chart(("Cycles to the final crack", ""), ("Stress amplitude", "stress"), "x")
    for curve in result.family:
        chart.line(
            curve.cycles, curve.stresses, f"From {subject.amount(curve.initial_length, 'crack_length', 3)}"
        )
    yield chart.picture("Life at a constant amplitude.")


def _fit_finding(subject: Subject, result: GrowthFitResult) -> str:
    law = result.law
    threshold = (
        subject.amount(law.threshold, "stress_intensity", 3) if result.threshold_measured else "not measured"
    )
    return (
        f"The exponent is {law.exponent:.3g} ± {result.exponent_error:.2g}, and the rates scatter about the "
        f"line by a factor of {result.scatter:.2f}. The threshold is {threshold}."
    )


def _fit_figures(subject: Subject, result: GrowthFitResult) -> Iterator[Block]:
    law, chart = result.law, subject.chart(("K", "stress_intensity"), ("Growth rate", "growth_rate"), "xy")
    for name, own, marker in (
        ("Fitted", result.fitted, "o"),
        ("Left out", ~result.fitted & (result.rates > 0), "x"),
    ):
        if own.any():
            chart.line(result.intensities[own], result.rates[own], name, style=marker)
    ends = np.array([result.intensities[result.fitted].min(), result.intensities[result.fitted].max()])
    chart.line(ends, law.coefficient * (ends / law.reference) ** law.exponent, "The law", INK)
    if result.threshold_measured:
        chart.mark(law.threshold, "Threshold", BAD)
    yield chart.picture(f"Measured growth against the {law.basis} of K.")


def _defect_finding(subject: Subject, result: DefectResult) -> str:
    worst = max(result.defects, key=lambda each: each.effective)
    name = f": {worst.name}" if worst.name else ""
    return f"The greatest effective stress concentration is {worst.effective:.2f}{name}."


TOPICS = (
    *(
        Topic(
            name,
            lambda subject, result: crack_verdict(result, subject.units),
            _life_figures,
            # Whether the life is long enough is the reader's to judge.
            lambda subject, result: "open" if result.growth.life_cycles else "",
            (*_GROWTH, "The inspection interval is the life over the stated safety factor."),
            plotted=("crack_growth",),
        )
        for name in ("crack_life", "crack_resonance")
    ),
    Topic(
        "crack_curves",
        _curves_finding,
        _curves_figures,
        assumes=_GROWTH,
        plotted=("crack_thresholds", "crack_life_curves"),
    ),
    Topic(
        "crack_fit",
        _fit_finding,
        _fit_figures,
        assumes=("The law is the least-squares line in logarithms: a mean, and not a bound.",),
    ),
    Topic(
        "crack_defects",
        _defect_finding,
        assumes=("An effective concentration holds for the tested blades and defects alone.",),
    ),
)
