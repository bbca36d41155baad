"""The resonances, judged."""

from bladestudio.analysis.resonance.coverage import (
    dwell_gaps,
    run_up_gap,
    stated_blades_gap,
    strong_orders_cut_off,
)
from bladestudio.analysis.resonance.picks import resonance_name
from bladestudio.analysis.resonance.results import ResonanceResult
from bladestudio.analysis.result import reserved
from bladestudio.presentation.context import Context
from bladestudio.presentation.finding import Finding, Grade, Margin
from bladestudio.presentation.wording import at_speed, counted

GRADES: dict[str, Grade] = {
    "in band": "not met",
    "margin too small": "not met",
    "clear": "met",
    "no band": "for information",
}
"""Of one resonance, by its verdict."""


def _count(result: ResonanceResult) -> str:
    verdicts = [row.verdict for row in result.resonances]
    inside, close = verdicts.count("in band"), verdicts.count("margin too small")
    margin = f"the required margin of {result.required_margin_percent:g} %"
    if not result.bands:
        return f"{counted(len(verdicts), 'crossing')} found. Add a band to get margins."
    if inside:
        more = f", and {close} more within {margin}" if close else ""
        return f"{counted(inside, 'resonance lies', 'resonances lie')} inside an operating band{more}."
    if any(row.verdict == "margin too small" and not row.crossing for row in result.resonances):
        some = counted(close, "resonance comes", "resonances come")
        return f"{some} closer, in speed or frequency, than {margin}."
    if close:
        return f"{counted(close, 'resonance lies', 'resonances lie')} outside the bands but within {margin}."
    return (
        f"Every resonance is clear of the operating bands by {margin}."
        if result.complete
        else "No verdict yet."
    )


def resonance_finding(result: ResonanceResult) -> Finding:
    """It is never met after an incomplete search."""
    sentence = _count(result)
    if not result.complete:
        sentence += " The search is incomplete: see the warnings."
    if result.resonances and result.bands:
        row = result.resonances[0]
        sentence += (
            f" The {'nearest' if row.verdict == 'clear' else 'worst'} is {resonance_name(row)}: "
            f"{at_speed(row.frequency_hz, row.speed_rpm)}, from {row.source_names}."
        )
    if failing := [row for row in result.resonances if GRADES[row.verdict] == "not met"]:
        margins = (m for row in failing for m in (row.speed_margin_percent, row.frequency_margin_percent))
        least = min(each for each in margins if each is not None)
        return Finding(
            "not met", sentence, Margin("Least margin", least, result.required_margin_percent, "%")
        )
    # A near miss that keeps the margin is not listed, so the least margin of a clear wheel is not known here.
    return Finding("met" if result.bands and result.complete else "not judged", sentence)


def covered_finding(result: ResonanceResult, context: Context) -> Finding:
    """The `resonance_finding`, which is met only if the search covers the duty, the forces and the blades."""
    finding, project = resonance_finding(result), context.project
    if finding.grade != "met" or (sweep := context.current("modes")) is None:
        return finding
    fatigue = context.current("fatigue")
    return reserved(
        finding,
        [
            *run_up_gap(sweep, project.operation, by_forces=True),
            *dwell_gaps(sweep, project),
            *strong_orders_cut_off(sweep, project.operation),
            *stated_blades_gap(sweep, project),
            *(each for each in (fatigue.reservations if fatigue else ()) if each.kind == "orders"),
        ],
    )
