"""The pages of the safety factors, of the duty and its life, and of the allowable amplitudes."""

from bladestudio.analysis.fatigue.declaration import LIFE
from bladestudio.analysis.fatigue.picks import margin_name, picked_allowable, picked_margin
from bladestudio.analysis.fatigue.wording import point_facts
from bladestudio.analysis.resonance.picks import resonance_pick
from bladestudio.model.fatigue import Dwell, FatigueSettings, StrengthFactors, Transit
from bladestudio.model.project import Project
from bladestudio.presentation.context import Context, Pick
from bladestudio.presentation.page import Draft, Editors, Facts, Fields, NewRow, Note, Page, Rows, Solve, Step
from bladestudio.presentation.wording import at_speed, mode_name


def _margin_facts(context: Context) -> dict[str, str]:
    margin = picked_margin(context)
    facts = {"Selected": margin_name(margin)} | point_facts(margin.spot, context, bool(margin.amplitude))
    if margin.safety_factor:
        facts["Safety factor"] = f"{margin.safety_factor:.2f}"
    return facts


def _weakest(context: Context) -> tuple[str, Pick] | None:
    """Elsewhere the first pick is the resonance nearest a band."""
    margins, response = context.result("fatigue").margins, context.result("response")
    return (response.fingerprint, resonance_pick(margins[0].resonance)) if margins else None


def _allowable_facts(context: Context) -> dict[str, str]:
    row = picked_allowable(context)
    facts = {
        "Selected": mode_name(row.nodal_diameter, row.mode, row.label),
        "At": at_speed(row.frequency_hz, context.result("allowables").speed_rpm),
    }
    if row.amplitude:
        facts["Allowable tip"] = context.amount(row.amplitude, "amplitude")
    return facts | point_facts(row.spot, context, bool(row.amplitude))


def _first_mode(context: Context) -> tuple[str, Pick] | None:
    rows, rpm = context.result("allowables").allowables, context.result("allowables").speed_rpm
    key = f"{context.result('modes').fingerprint} {rpm}"
    return (key, Pick(rows[0].nodal_diameter, rpm, rows[0].mode)) if rows else None


def _life_facts(context: Context) -> dict[str, str]:
    spot = context.result("life").spot
    return point_facts(spot, context) if spot else {}


def _top_rpm(project: Project) -> float:
    return project.operation.top_rpm or project.sweep.to_rpm or 1000.0


def _new_dwell(project: Project, rows: Draft, after: int) -> NewRow:
    return after + 1, dict(Dwell(name=f"Dwell {len(rows) + 1}", speed_rpm=_top_rpm(project)))


def _new_transit(project: Project, rows: Draft, after: int) -> NewRow:
    return after + 1, dict(
        Transit(name=f"Pass {len(rows) + 1}", to_rpm=_top_rpm(project), rate_rpm_per_s=100)
    )


_STRENGTH = (
    Note("Factors on the blade's strength", "heading"),
    Fields(StrengthFactors, ("fatigue", "blade")),
    Note("Factors on the disk's strength", "heading"),
    Fields(StrengthFactors, ("fatigue", "disk")),
)
_FATIGUE = Step(
    ("fatigue",),
    (
        Fields(FatigueSettings, ("fatigue",), "criterion required_factor mistuning_factor"),
        Facts(_margin_facts),
        Note(lambda context: picked_margin(context).note, "caution"),
        *_STRENGTH,
        Solve(),
    ),
    first_pick=_weakest,
)
_DUTY = (
    Rows("Hours at speed", Dwell, ("duty", "dwells"), _new_dwell),
    Rows("Passes through resonance", Transit, ("duty", "transits"), _new_transit),
)
_DUTY_ADVICE = (
    "The tables describe one duty, such as a flight. Only the vibration is counted, not the "
    "low-cycle damage of starting and stopping. The factors are those under Fatigue."
)
_LIFE = Step(
    ("life",),
    (Facts(_life_facts), Note(_DUTY_ADVICE), Solve()),
    plots=(*LIFE.tables, *LIFE.plots),
    tables=(Editors("Duty", _DUTY),),
)
_ALLOWABLES = Step(
    ("allowables",),
    (
        Facts(_allowable_facts),
        Note(lambda context: picked_allowable(context).note, "caution"),
        Fields(FatigueSettings, ("fatigue",), "allowable_rpm criterion required_factor"),
        Solve(),
        *_STRENGTH,
    ),
    first_pick=_first_mode,
)
PAGES = (
    Page("fatigue", "Fatigue", "Amplitude and life", "guide/fatigue.md", (_FATIGUE,), rank=40),
    Page("life", "Duty and life", "Amplitude and life", "guide/fatigue.md#duty-and-life", (_LIFE,), rank=50),
    Page(
        "allowables",
        "Allowables",
        "Amplitude and life",
        "guide/fatigue.md#allowable-amplitudes",
        (_ALLOWABLES,),
        rank=60,
    ),
)
