"""The order of a measured set of blades, with a step for each of the other design tools."""

from pathlib import Path

from bladestudio.analysis.mistuning.blade_readers import read_blade_set, read_measured_modes
from bladestudio.analysis.mistuning.monte_carlo.pages import SHARED_CASE, adoption, case_note, percent_pattern
from bladestudio.analysis.mistuning.studies.tables import assembly_sheet
from bladestudio.model import mistuning_studies as studies
from bladestudio.model.base import Record
from bladestudio.model.mistuning import Pattern
from bladestudio.model.project import Project
from bladestudio.presentation.context import Context, Edit
from bladestudio.presentation.page import (
    Command,
    Control,
    Draft,
    Editors,
    Facts,
    Fields,
    Import,
    NewRow,
    Note,
    Page,
    Rows,
    Solve,
    Step,
)


def _head(name: str, purpose: str) -> tuple[Note, tuple[Control, ...]]:
    """What the tool is for, until it has an answer, and its buttons."""

    def patterns(context: Context) -> tuple[Pattern, ...]:
        result = context.result(name)
        if name == "blade_order":
            return (result.settings.pattern(tuple(blade.value for blade in result.in_slots)),)
        if name == "identification":
            return (percent_pattern("stiffness", 100 * result.stiffness),)
        return (percent_pattern(result.quantity, result.percent),)

    note = Note(lambda context: "" if context.current(name) else purpose)
    if name == "imitation":
        return note, (Solve("Run"),)
    help_text = "Make these blades, in these slots, the pattern under Mistuning."
    return note, (Solve("Run"), adoption(name, patterns, "Use in Mistuning", help_text))


def _search(name: str, title: str, purpose: str, settings: type[Record]) -> Step:
    return Step((name,), (*_head(name, purpose), case_note(name), Fields(settings, ("studies", name))), title)


def _unbalance(context: Context) -> dict[str, str]:
    best = context.result("blade_order").best
    if best.unbalance is None:
        return {}
    return {"Unbalance": f"{context.amount(best.unbalance, 'unbalance', 3)} at {best.unbalance_deg:.0f}°"}


def _take_set(project: Project, found: studies.BladeOrder, path: Path) -> Edit:
    settings = project.studies.blade_order.replace(blades=found.blades, meaning=found.meaning)
    return Edit(("studies", "blade_order"), settings)


def _next_blade(project: Project, rows: Draft, after: int) -> NewRow:
    names = {row["name"] for row in rows}
    name = next(str(n) for n in range(len(rows) + 1, 2 * len(rows) + 2) if str(n) not in names)
    return after + 1, (rows[after] if rows else {"value": 0.0, "moment_weight": None}) | {"name": name}


def _measured_modes(context: Context) -> str:
    modes = context.project.studies.identification.modes
    return "{} modes of {} blades. {}".format(*modes.amplitudes.shape, modes.file) if modes else ""


_BLADES = Rows("Measured blades", studies.MeasuredBlade, ("studies", "blade_order", "blades"), _next_blade)
_ORDER = Step(
    ("blade_order",),
    (
        *_head("blade_order", "The order of a measured set of blades with the least response."),
        case_note("blade_order"),
        Facts(_unbalance),
        (
            Import(
                "Import blades…",
                read_blade_set,
                _take_set,
                "A table such as: serial, frequency_hz, moment_weight_g_mm.",
            ),
            Command(
                "Export sheet…",
                lambda context: assembly_sheet(context.result("blade_order")),
                "Write the assembly sheet as CSV.",
                lambda context: context.current("blade_order"),
            ),
        ),
        Fields(studies.BladeOrder, ("studies", "blade_order")),
    ),
    "Order of a measured set",
    (Editors("Measured blades", (_BLADES,)),),
)
_WORST = _search(
    "worst_pattern",
    "Worst pattern",
    "The pattern within a tolerance that raises the response most.",
    studies.WorstPattern,
)
_TYPES = _search(
    "intentional_pattern",
    "Two types of blade, A and B",
    "A pattern of two blade types that keeps the response low under random scatter.",
    studies.IntentionalPattern,
)
_IDENTIFY = Step(
    ("identification",),
    (
        *_head("identification", "Each blade's deviation, from measured modes of the whole wheel."),
        Import(
            "Import modes…",
            read_measured_modes,
            lambda project, modes, path: Edit(("studies", "identification", "modes"), modes),
            "A table such as: frequency_hz, blade_1, blade_2 and so on.",
        ),
        Note(_measured_modes, ""),
        Fields(studies.Identification, ("studies", "identification")),
    ),
    "Identify the blades",
)
_IMITATE = Step(
    ("imitation",),
    (
        *_head("imitation", "The forces at the tips that make a test wheel move as the mistuned one does."),
        Note(SHARED_CASE),
        Fields(studies.Imitation, ("studies", "imitation")),
    ),
    "Imitate on a test wheel",
)
PAGES = (
    Page(
        "blade_order",
        "Blade order",
        "Unequal blades",
        "guide/mistuning-studies.md#blade-order",
        (_ORDER, _WORST, _TYPES, _IDENTIFY, _IMITATE),
        rank=30,
    ),
)
