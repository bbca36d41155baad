"""The safety factor at every resonance."""

from itertools import combinations

import numpy as np

from bladestudio.analysis.fatigue.cut_off import harmful_orders
from bladestudio.analysis.fatigue.results import FatigueResult, Outcome, ResonanceMargin
from bladestudio.analysis.fatigue.search import LeastFactor, Limits, StressSearch, singular_warnings
from bladestudio.analysis.fatigue.zones import strength_inputs
from bladestudio.analysis.mistuning.inputs import fatigue_inputs
from bladestudio.analysis.modes.fields import SweepFields
from bladestudio.analysis.modes.results import SweepResult
from bladestudio.analysis.modes.shapes import PEAK_AMPLITUDE, mode_at
from bladestudio.analysis.resonance.coverage import stated_blades_gap
from bladestudio.analysis.resonance.results import ResonanceResult
from bladestudio.analysis.response.cancellation import DOUBTFUL, VANISHING, cancelled, possible_gain
from bladestudio.analysis.response.damping import mode_damping
from bladestudio.analysis.response.motion import order_response, peak_motion
from bladestudio.analysis.response.results import Peak, ResponseResult
from bladestudio.analysis.result import Reservation
from bladestudio.core.progress import Progress, part
from bladestudio.model.project import Project

_COINCIDENT = 0.01


def inputs(project: Project) -> object:
    settings = project.fatigue
    return (
        settings.required_factor,
        settings.mistuning_factor,
        strength_inputs(project),
        *fatigue_inputs(project),
    )


def revision(project: Project) -> int:
    """1 where a stated blade may resonate in a band at a speed that no row of the tuned wheel covers."""
    return 1 if fatigue_inputs(project) and project.operation.bands else 0


def peak_stresses(search: StressSearch, response: ResponseResult, peak: Peak) -> tuple[Limits, np.ndarray]:
    """The steady state and the alternating stress (p,) at a peak or, if it has no amplitude, of its mode."""
    sweep, row = search.fields.sweep, peak.resonance
    if not peak.amplitude or peak.speed_rpm is None:
        mode = mode_at(sweep, row.nodal_diameter, row.speed_rpm, row.mode)
        return search.limits(row.speed_rpm), search.of_mode(mode)
    tuned = search.alternating(peak.nodal_diameter, peak.speed_rpm, peak_motion(sweep, response, peak))
    return search.limits(peak.speed_rpm), search.project.fatigue.mistuning_factor * tuned


def _outcome(factor: float | None, required: float, whole: bool) -> Outcome:
    """`whole` is false if a part or a force is missing: what is known can then fail, but not pass."""
    if factor is not None and factor < required:
        return "fails" if factor < 1 else "factor too small"
    return "passes" if factor is not None and whole else "not judged"


def _left_out(response: ResponseResult, peak: Peak) -> str:
    row = peak.resonance
    if peak.amplitude == 0:
        return "The stated forces give this order no amplitude; a real machine will."
    if peak.amplitude and len(order_response(response, row.order).loads) < len(row.sources):
        return "Not every source of this order has its forces."
    return peak.message


def _margin(
    search: StressSearch,
    response: ResponseResult,
    peak: Peak,
    limits: Limits,
    alternating: np.ndarray,
    raised: float,
) -> ResonanceMargin:
    """`alternating` is `raised` beyond the general mistuning factor, for the worst of the stated blades."""
    settings, row, found = search.project.fatigue, peak.resonance, search.worst(limits, alternating)
    amplitude = (peak.amplitude or 0) * settings.mistuning_factor * raised or None
    left_out = _left_out(response, peak)
    to_allowable = found.factor and found.factor / settings.required_factor
    judged = found if amplitude else LeastFactor(found.point, None, None, found.note)
    outcome = _outcome(judged.factor, settings.required_factor, not (limits.gaps or left_out))
    if (mode_damping(response.damping, row.label, peak.nodal_diameter, search.mesh.sectors) or 0) < 0:
        outcome = "flutter"
    elif limits.overloaded:
        outcome = "overloaded"
    return ResonanceMargin(
        resonance=row,
        outcome=outcome,
        speed_rpm=row.speed_rpm if peak.speed_rpm is None else peak.speed_rpm,
        amplitude=amplitude,
        safety_factor=judged.factor,
        factor_elsewhere=judged.factor_elsewhere,
        allowable_amplitude=to_allowable and to_allowable * (amplitude or PEAK_AMPLITUDE),
        spot=search.spot(
            limits, found.point, alternating[found.point] * (1 if amplitude else to_allowable or 1)
        ),
        note=f"{left_out} {found.note}".strip(),
    )


def _cancellation(
    project: Project, response: ResponseResult, peak: Peak, margin: ResonanceMargin
) -> tuple[ResonanceMargin, list[Reservation]]:
    """A resonance does not pass on a force that is small by accident."""
    loads, factor = order_response(response, peak.resonance.order).loads, margin.safety_factor
    gain = possible_gain(project.operation.sources, loads, peak)
    if margin.outcome != "passes" or factor is None or gain <= DOUBTFUL:
        return margin, []
    if gain <= VANISHING and factor / gain >= project.fatigue.required_factor:
        return margin, []
    doubt = cancelled(loads, peak.resonance.order)
    return margin.replace(outcome="not judged", safety_factor=None, factor_elsewhere=None, note=doubt.text), [
        doubt
    ]


def _rank(margin: ResonanceMargin) -> tuple[bool, float, float]:
    stress = margin.spot.alternating if margin.amplitude else 0.0
    return margin.outcome not in ("flutter", "overloaded"), margin.safety_factor or np.inf, -stress


def _coincidences(margins: list[ResonanceMargin], required: float) -> list[str]:
    """Each order is judged alone, but two at one speed add."""
    passing = [(m, 1 / m.safety_factor) for m in margins if m.outcome == "passes" and m.safety_factor]
    return [
        f"Orders {one.resonance.order} and {other.resonance.order} resonate together near "
        f"{one.speed_rpm:.0f} rpm; added, their safety factor may fall to {1 / (first + second):.2f}."
        for (one, first), (other, second) in combinations(passing, 2)
        if one.resonance.order != other.resonance.order
        and abs(one.speed_rpm - other.speed_rpm) <= _COINCIDENT * one.speed_rpm
        and (first + second) * required > 1
    ][:3]


def _doubts(search: StressSearch, table: ResonanceResult, response: ResponseResult) -> list[str]:
    """What keeps passing margins from clearing the wheel."""
    doubts = []
    if response.flutter:
        doubts.append("A mode flutters: its vibration grows without any force, and no margin covers that.")
    if not table.complete:
        doubts.append("The search for resonances is incomplete, so worse ones may be missing.")
    top = float(np.clip(search.project.operation.top_rpm or np.inf, response.from_rpm, response.to_rpm))
    if (limits := search.limits(top)).overloaded:
        doubts.append(f"At {top:.0f} rpm: {search.worst(limits, limits.mean).note}")
    return doubts


def _worst_blades(
    project: Project, sweep: SweepResult, response: ResponseResult, progress: Progress
) -> tuple[list[tuple[float, int] | None], list[str]]:
    if not fatigue_inputs(project):
        return [None] * len(response.peaks), []
    from bladestudio.analysis.mistuning.crossing import worst_blades  # Slow to import.

    return worst_blades(project, sweep, response.peaks, part(progress, 0.0, 0.9))


def run(
    project: Project, sweep: SweepResult, table: ResonanceResult, response: ResponseResult, progress: Progress
) -> FatigueResult:
    search, settings, margins, yielding = StressSearch(project, SweepFields(sweep)), project.fatigue, [], 0
    stated, unknown = _worst_blades(project, sweep, response, progress)
    reservations = harmful_orders(search, [(0.0, response.to_rpm)], settings.required_factor)
    for done, (peak, worst) in enumerate(zip(response.peaks, stated, strict=True)):
        progress(0.9 * any(stated) + (1 - 0.9 * any(stated)) * done / len(response.peaks), "Safety factors")
        limits, alternating = peak_stresses(search, response, peak)
        raised = max(worst[0] / settings.mistuning_factor, 1.0) if worst else 1.0
        margin = _margin(search, response, peak, limits, alternating := raised * alternating, raised)
        margin, accidents = _cancellation(project, response, peak, margin)
        reservations += accidents
        margins.append(margin.replace(amplification=worst[0], worst_blade=worst[1]) if worst else margin)
        yielding += bool(peak.amplitude and (limits.steady + alternating > limits.proof).any())
    margins.sort(key=_rank)
    doubts = _doubts(search, table, response) + _coincidences(margins, settings.required_factor) + unknown
    warnings = [*search.warnings, *singular_warnings([m.spot for m in margins], "resonances")]
    if fatigue_inputs(project):
        reservations += stated_blades_gap(sweep, project)
    if yielding:
        warnings.append(
            f"At {yielding} of the resonances, mean and alternating stress together exceed the yield "
            "strength. The solution is elastic and does not hold there."
        )
    return FatigueResult(
        margins=tuple(margins),
        required_factor=settings.required_factor,
        mistuning_factor=settings.mistuning_factor,
        doubts=tuple(doubts),
        warnings=tuple(warnings),
        reservations=tuple(dict.fromkeys(reservations)),
    )
