"""The results of the crack analyses in words."""

from bladestudio.analysis.crack.results import (
    CrackCurvesResult,
    CrackLifeResult,
    DefectResult,
    GrowthFitResult,
)
from bladestudio.presentation.context import Context
from bladestudio.presentation.finding import Finding, Grade, information


def _span(cycles: float, hours: float | None) -> str:
    if hours is None:
        return f"{cycles:.3g} cycles"
    return f"{float(f'{hours:.3g}'):g} h ({cycles:.3g} cycles)"


def life_sentence(result: CrackLifeResult, context: Context) -> str:
    growth = result.growth
    last = context.amount(growth.lengths[-1], "crack_length", 3)
    if growth.life_cycles and growth.inspection_cycles is not None:
        return (
            f"The crack reaches {last} in {_span(growth.life_cycles, growth.life_hours)}. "
            f"Inspect within {_span(growth.inspection_cycles, growth.inspection_hours)}."
        )
    if growth.fate == "stops":
        return f"The crack grows to {last} and stops there."
    threshold = context.amount(result.threshold_stress, "stress")
    return f"The crack never grows: no level exceeds its threshold stress of {threshold}."


def life_finding(result: CrackLifeResult, context: Context) -> Finding:
    """No life is required, so whether a finite one is long enough is the reader's to judge."""
    grade: Grade = "not judged" if result.growth.life_cycles else "for information"
    return Finding(grade, life_sentence(result, context))


def linked_finding(result: CrackLifeResult, context: Context) -> Finding:
    """The level may stand for a near miss, while the resonance itself was never searched for."""
    found, search = life_finding(result, context), context.current("resonances")
    if search and search.complete:
        return found
    doubt = "The search for resonances is incomplete or out of date, so the crack's stress may be far higher."
    return Finding("not judged", found.sentence, doubts=(doubt,))


def curves_finding(result: CrackCurvesResult, context: Context) -> Finding:
    own = result.locations[0]
    text = (
        f"A crack of {context.amount(result.initial_length, 'crack_length', 3)} stands still up to a stress "
        f"amplitude of {context.amount(own.threshold_stress, 'stress')}."
    )
    if result.stress is not None and own.fate is not None:
        life = f" in {own.cycles:.3g} cycles" if own.cycles else ""
        text += f" At {context.amount(result.stress, 'stress')} it {own.fate}{life}."
    return information(text)


def fit_finding(result: GrowthFitResult, context: Context) -> Finding:
    law = result.law
    threshold = context.amount(law.threshold, "stress_intensity", 3)
    return information(
        f"The exponent is {law.exponent:.3g} ± {result.exponent_error:.2g}, and the rates scatter about the "
        f"line by a factor of {result.scatter:.2f}. The threshold is "
        f"{threshold if result.threshold_measured else 'not measured'}."
    )


def defect_finding(result: DefectResult, context: Context) -> Finding:
    worst = max(result.defects, key=lambda each: each.effective)
    name = f": {worst.name}" if worst.name else ""
    return information(f"The greatest effective stress concentration is {worst.effective:.2f}{name}.")
