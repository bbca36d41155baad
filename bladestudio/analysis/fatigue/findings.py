"""Safety factors, life and allowable amplitudes, judged."""

from bladestudio.analysis.fatigue.results import AllowableResult, FatigueResult, LifeResult
from bladestudio.analysis.fatigue.wording import noted, place_name
from bladestudio.analysis.resonance.coverage import dwell_gaps
from bladestudio.analysis.result import reserved
from bladestudio.presentation.context import Context
from bladestudio.presentation.finding import Finding, Grade, Margin, information, worst
from bladestudio.presentation.wording import counted, mode_name

GRADES: dict[str, Grade] = {
    "flutter": "not met",
    "overloaded": "not met",
    "fails": "not met",
    "factor too small": "not met",
    "not judged": "not judged",
    "passes": "met",
}
"""Of one resonance, by its outcome."""
_MOST_QUOTED = 3


def _headline(result: FatigueResult, grade: Grade) -> str:
    required = f"the required factor of {result.required_factor:g}"
    if not result.margins:
        return "There is no resonance to judge."
    if grade == "met":
        return f"Every resonance meets {required}."
    outcomes, overload = [str(m.outcome) for m in result.margins], "a mean stress that leaves no strength"
    faults = [
        counted(outcomes.count(outcome), f"resonance {one}", f"resonances {many}")
        for outcome, one, many in (
            ("flutter", "flutters", "flutter"),
            ("overloaded", f"has {overload}", f"have {overload}"),
            ("fails", "exceeds the endurance limit", "exceed the endurance limit"),
            ("factor too small", f"falls short of {required}", f"fall short of {required}"),
            ("not judged", "cannot be judged", "cannot be judged"),
        )
        if outcome in outcomes
    ]
    return f"{'; '.join(faults)}." if faults else "No verdict."


def _mistuning(factor: float) -> str:
    if factor > 1:
        return f"Amplitudes include a mistuning factor of {factor:g}."
    return "These figures are for identical blades. Mistuning raises the worst blade's amplitude."


def _blades(result: FatigueResult) -> str:
    if (first := next((m for m in result.margins if m.amplification), None)) is None:
        return _mistuning(result.mistuning_factor)
    least = f", and at least {result.mistuning_factor:g}" if result.mistuning_factor > 1 else ""
    return (
        f"Each resonance takes the worst of the stated blades{least}: in the first, blade "
        f"{first.worst_blade} has {first.amplification:.2f} times the tuned stress."
    )


def fatigue_finding(result: FatigueResult, context: Context) -> Finding:
    """It is met only if something was judged and nothing is missing."""
    grades = [GRADES[m.outcome] for m in result.margins]
    grade = worst([*grades, "not judged"] if result.doubts or not grades else grades)
    lines, margin = [_headline(result, grade)], None
    if least := next((m for m in result.margins if m.safety_factor), None):
        row, factor = least.resonance, least.safety_factor or 0.0
        text = (
            f"The least safety factor is {factor:.2f}: order {row.order}, {row.label or f'mode {row.mode}'} "
            f"at {row.speed_rpm:.0f} rpm ({place_name(least.spot, context)})."
        )
        lines.append(noted(least.spot, text, elsewhere=least.factor_elsewhere))
        # Beside flutter or a gap in the data, an ample factor would read as a pass.
        if grade == "met" or factor < result.required_factor:
            margin = Margin("Least safety factor", factor, result.required_factor)
    lines += list(dict.fromkeys(m.note for m in result.margins if m.note))[:_MOST_QUOTED]
    finding = Finding(grade, " ".join([*lines, *result.doubts, _blades(result)]), margin)
    sweep = context.current("modes")
    return reserved(finding, dwell_gaps(sweep, context.project) if sweep else [])


def _rounded(value: float) -> str:
    return f"{float(f'{value:.3g}'):.7g}"


def _sum_sentence(result: LifeResult, context: Context) -> str:
    if not (result.damage and result.spot):
        if result.doubts or result.reservations:
            return "No life can be given: what could be counted stays below the endurance limit."
        return "No cycle exceeds the endurance limit, and no damage is counted below it."
    beyond = result.state == "above curve"
    at_least, at_most = ("at least ", "at most ") if result.doubts or beyond else ("", "")
    text = (
        f"Miner's sum for one duty is {at_least}{result.damage:.3g} ({place_name(result.spot, context)}), "
        f"so the life is {at_most}{_rounded(1 / result.damage)} duties, or "
        f"{_rounded(result.duty_hours / result.damage)} h, without a safety factor."
    )
    return f"{text} Stresses exceed the top of the S-N curve, which is not extrapolated." if beyond else text


def life_finding(result: LifeResult, context: Context) -> Finding:
    """No life is required, so whether one of more than a duty is long enough is the reader's to judge."""
    if result.state == "unknown":
        return Finding("not judged", f"No life can be given. {result.reason}")
    lines = [_sum_sentence(result, context)]
    if result.doubts:
        lines += ["The sum is incomplete.", *result.doubts[:_MOST_QUOTED]]
    used_up = result.damage is not None and result.damage >= 1
    if result.reservations and not used_up:
        lines.append(result.reservations[-1].text)  # Its own come last.
    sentence, unquoted = " ".join([*lines, _mistuning(result.mistuning_factor)]), result.doubts[_MOST_QUOTED:]
    if result.damage and used_up:
        return Finding("not met", sentence, Margin("Miner's sum", result.damage, 1, at_most=True), unquoted)
    if result.state == "below limit" and not (result.doubts or result.reservations):
        return information(sentence)
    return Finding("not judged", sentence, doubts=unquoted)


def allowable_finding(result: AllowableResult, context: Context) -> Finding:
    if not (known := [each for each in result.allowables if each.amplitude is not None]):
        return information("No mode has an allowable amplitude: see the notes of the table.")
    least = min(known, key=lambda each: each.amplitude or 0)
    name = mode_name(least.nodal_diameter, least.mode, least.label).replace("Mode", "mode", 1)
    text = (
        f"At {result.speed_rpm:.0f} rpm and a factor of {result.required_factor:g}, the least allowable tip "
        f"amplitude is {context.amount(least.amplitude or 0, 'amplitude', 3)}: {name}."
    )
    if lacking := len(result.allowables) - len(known):
        text += f" Modes that have none: {lacking}; see the notes of the table."
    return information(text)
