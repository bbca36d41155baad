"""The verdict on a design, and the results of the design tools in words."""

from typing import get_args

import numpy as np

from bladestudio.analysis.design.dimensions import DIMENSIONS, as_mapping, in_words
from bladestudio.analysis.design.results import (
    ComparisonResult,
    DesignSweepResult,
    DetuningResult,
    MetalMap,
    SensitivityResult,
    Verdict,
    percent_rates,
)
from bladestudio.analysis.resonance.finding import GRADES, resonance_finding
from bladestudio.analysis.resonance.results import ResonanceResult
from bladestudio.presentation.context import Context
from bladestudio.presentation.finding import Finding, Grade, information
from bladestudio.presentation.wording import at_speed, mode_name

VERDICT_GRADES: dict[str, Grade] = {word: GRADES.get(word, "not judged") for word in get_args(Verdict)}
"""The worst first."""


def verdict_of(found: ResonanceResult | None) -> Verdict:
    """The grade of the resonances' finding as a word. Where that is not met, it is the worst resonance's."""
    grade = resonance_finding(found).grade if found else "not judged"
    words: list[Verdict] = [word for word in get_args(Verdict) if VERDICT_GRADES[word] == grade]
    present = {row.verdict for row in found.resonances} if found else set()
    return next((word for word in words if word in present), words[0])


def _mode_words(diameter: int | None, number: int, label: str) -> str:
    return mode_name(diameter, number, label).replace("Mode", "mode", 1)


def stiffest_row(result: SensitivityResult) -> int:
    """That of the highest nodal diameter, where the blade's own modes are plainest."""
    return int(np.argmax([each or 0 for each in result.nodal_diameters]))


def sensitivity_finding(result: SensitivityResult, context: Context) -> Finding:
    if not result.dimensions:
        return information("No dimension has a sensitivity. See the warnings.")
    row = stiffest_row(result)
    mode = int((result.frequencies_hz[row] > 0).argmax())
    rates = percent_rates(result)[:, row, mode]
    strongest = int(np.abs(rates).argmax())
    name = result.dimensions[strongest]
    title = _mode_words(result.nodal_diameters[row], mode + 1, result.labels[row][mode])
    return information(
        f"At {result.speed_rpm:.0f} rpm, {title} answers most to the {name}: "
        f"{rates[strongest]:+.2f} % of frequency for 1 {DIMENSIONS[name].unit}."
    )


def mapped_mode(result: MetalMap) -> str:
    name = _mode_words(result.mode.nodal_diameter, result.mode.number, result.label)
    return f"{name}, {at_speed(result.frequency_hz, result.mode.speed_rpm)}"


def metal_finding(result: MetalMap, context: Context) -> Finding:
    rates = 1e-3 * result.hz_per_kg[result.surface]
    return information(
        f"For {mapped_mode(result)}, metal added to every blade moves the frequency by "
        f"{rates.min():+.3g} to {rates.max():+.3g} Hz per gram, depending on its place."
    )


def sweep_finding(result: DesignSweepResult, context: Context) -> Finding:
    clear = sum(VERDICT_GRADES[trial.design.verdict] == "met" for trial in result.trials if trial.design)
    return information(f"Clear on the {result.density} mesh: {clear} of {len(result.trials)} designs.")


def comparison_finding(result: ComparisonResult, context: Context) -> Finding:
    outcomes = (
        f"{each.name}: {each.design.verdict if each.design else 'not solved'}" for each in result.trials
    )
    return information(f"{'; '.join(outcomes)}.")


def detuning_in_words(result: DetuningResult) -> str:
    before, after, changes = result.before, result.after, in_words(as_mapping(result.changes))
    if result.found and not result.changes:
        return f"The present design is already clear on the {result.density} mesh, and within the limits."
    figures = f"Least margin {after.margin_percent:.1f} %, mass {100 * (after.mass / before.mass - 1):+.1f} %"
    if before.peak_stress:
        figures += f", peak stress {100 * (after.peak_stress / before.peak_stress - 1):+.1f} %"
    if result.found:
        return f"Clear on the {result.density} mesh with {changes}. {figures.replace('-', '−')}."
    nearest = f"The nearest has {changes}" if result.changes else "None came nearer than the present one"
    return (
        f"No design within the bounds was found to pass. {nearest}. {figures.replace('-', '−')}. "
        + " ".join(result.shortfalls)
    )


def detuning_finding(result: DetuningResult, context: Context) -> Finding:
    """A design that passes is only a proposal, so it is no pass. If none does, the present one fails too."""
    proposal = "A proposal, not applied. " if result.changes else ""
    return Finding("for information" if result.found else "not met", proposal + detuning_in_words(result))
