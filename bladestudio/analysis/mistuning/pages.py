"""The page of one stated set of unequal blades."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from bladestudio.analysis.mistuning.declaration import MISTUNING
from bladestudio.analysis.mistuning.reader import UnstatedMeaning, patterns_in, read_mistuning
from bladestudio.analysis.resonance.picks import resonance_name
from bladestudio.analysis.resonance.results import Resonance
from bladestudio.core.errors import ChoiceNeeded, InputError
from bladestudio.formats.tables.number_table import table_in
from bladestudio.model.base import Record, field
from bladestudio.model.mistuning import Mistuning, Pattern, Quantity, Scale
from bladestudio.model.project import Project
from bladestudio.presentation.context import Context, Edit
from bladestudio.presentation.page import (
    Command,
    Editors,
    Facts,
    Fields,
    Import,
    Note,
    Page,
    Paste,
    Rows,
    Solve,
    Step,
    continued,
)

_Meaning = tuple[Quantity | None, Scale | None]
_MEANINGS: dict[str, _Meaning] = {
    "Hertz": ("frequency", "hertz"),
    "Frequency, %": ("frequency", "percent"),
    "Frequency, fraction": ("frequency", "fraction"),
    "Stiffness, %": ("stiffness", "percent"),
    "Stiffness, fraction": ("stiffness", "fraction"),
}
_MOST_PASTED = 1_000_000


class _Measured(Record):
    value: float = field("Frequency", "The first row is for 0 nodal diameters.", quantity="frequency", gt=0)


@contextmanager
def _asking_meaning() -> Iterator[None]:
    try:
        yield
    except UnstatedMeaning as error:
        question = "What are these numbers: measured frequencies, or deviations?"
        raise ChoiceNeeded(str(error), question, _MEANINGS) from None


def _imported(path: Path, meaning: _Meaning = (None, None)) -> tuple[Pattern, ...]:
    with _asking_meaning():
        return read_mistuning(path, *meaning)


def _pasted(text: str, meaning: _Meaning = (None, None)) -> tuple[Pattern, ...]:
    if len(text) > _MOST_PASTED:
        raise InputError("That is too much text. Copy one row for each blade.")
    with _asking_meaning():
        return patterns_in(table_in("\n".join(text.splitlines()), "The clipboard"), *meaning)


def _take(project: Project, new: tuple[Pattern, ...], source: object) -> Edit:
    """New patterns replace those of the same quantity, so that no blade is counted twice."""
    subjects = {each.subject for each in new}
    kept = [each for each in project.mistuning.patterns if each.subject not in subjects]
    message = f"The numbers are read as {'; '.join(each.meaning for each in new)}."
    return Edit(("mistuning", "patterns"), (*new, *kept), message)


def _facts(context: Context) -> dict[str, str]:
    result = context.result("mistuning")
    facts = {"Solved": f"{result.speed_rpm:.0f} rpm, {result.band_hz[0]:.0f} to {result.band_hz[1]:.0f} Hz"}
    if result.response:
        stress = result.response.stress
        size = f", {context.amount(stress.value, 'stress', 3)}" if result.response.real_force else ""
        facts["Worst stress"] = f"× {stress.amplification:.2f}{size}, blade {stress.blade}"
    hertz, amplitude = 100 * result.frequency_error, 100 * result.amplitude_error
    return facts | {"Model error": f"{hertz:.3f} % in Hz, {amplitude:.2f} % in size"}


def _worst_resonance(context: Context) -> Resonance | None:
    found = context.current("resonances")
    return found.resonances[0] if found and found.resonances else None


def _at_worst_resonance(context: Context) -> Edit:
    row = _worst_resonance(context)
    assert row
    stated = {"order": row.order, "family": row.mode, "speed_rpm": row.speed_rpm}
    settings = context.project.mistuning.replace(**stated, from_hz=None, to_hz=None)
    return Edit(("mistuning",), settings, f"Set to {resonance_name(row)}, at {row.speed_rpm:.0f} rpm.")


def _order_note(context: Context) -> str:
    found, order = context.current("resonances"), context.project.mistuning.order
    if not found or not found.resonances or any(row.order == order for row in found.resonances):
        return ""
    return f"Order {order} meets none of this project's resonances, so its amplification is not theirs."


_KINDS = "One row for each blade: measured frequencies, or deviations of frequency or stiffness."
_CONTROLS = (
    (
        Import("Import…", _imported, _take, _KINDS),
        Paste("Paste blades", _pasted, _take, _KINDS),
        Solve("Run"),
    ),
    Command(
        "Use the worst resonance",
        _at_worst_resonance,
        "Takes the order, mode and speed of the resonance with the least margin.",
        _worst_resonance,
    ),
    Note(_order_note, "caution"),
    Facts(_facts),
    Fields(
        Mistuning,
        ("mistuning",),
        "order family speed_rpm from_hz to_hz loss_factor damping_ratio force amplitude arrangement teeth "
        "in_fatigue whole_wheel",
    ),
)
_MEASURED = Rows(
    "Of the tuned wheel, from 0 nodal diameters, for the spring-mass model",
    _Measured,
    ("mistuning", "measured_hz"),
    continued(_Measured(value=1)),
    read=lambda project: tuple(_Measured(value=hertz) for hertz in project.mistuning.measured_hz),
    write=lambda project, rows: tuple(row.value for row in rows),
)
_LISTINGS = [each for each in MISTUNING.tables if each.title]
PAGES = (
    Page(
        "mistuning",
        "Mistuning",
        "Unequal blades",
        "guide/mistuning.md",
        (
            Step(
                ("mistuning",), _CONTROLS, tables=(*_LISTINGS, Editors("Measured frequencies", (_MEASURED,)))
            ),
        ),
        rank=10,
        examples=("model-wheel-24-mistuned",),
    ),
)
