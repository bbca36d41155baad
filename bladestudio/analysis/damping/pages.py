"""The page of the damping tools: three measurements, a lift curve, and the friction damper."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from bladestudio.analysis.damping import readers
from bladestudio.analysis.damping.adopting import with_decrement
from bladestudio.analysis.damping.declaration import (
    BLADE_DAMPER,
    DAMPER,
    DECAY,
    LIFT,
    LOOP,
    WIDTH,
    damper_kind,
)
from bladestudio.analysis.damping.figures import record_figure
from bladestudio.analysis.damping.tables import reference_table
from bladestudio.analysis.declaration import Analysis
from bladestudio.model import damping_tools as stated
from bladestudio.model.damping_tools import DampingPart, DampingTools, FrictionDamper, SolvedMode, TypedMode
from bladestudio.model.mesh import SectorMesh
from bladestudio.model.project import Project
from bladestudio.presentation.context import Context, Edit, Unavailable
from bladestudio.presentation.page import (
    Command,
    Control,
    Draft,
    Editors,
    Fields,
    Import,
    Locate,
    NewRow,
    Note,
    Page,
    Rows,
    Select,
    Step,
)
from bladestudio.presentation.views import Listing, Plot

_HOME = "damping_tools"
_MODE = _HOME, "damper", "mode"
_KINDS = {"": "No damper", "typed": "On a typed mode", "solved": "On a solved mode"}
_KEPT = "The data are saved with the project."
_SPECIMENS = Listing(
    "Specimens (Belousov and Frolov)", lambda project: reference_table(), "no", written=False
)


def _tables(*analyses: Analysis) -> tuple[Listing, ...]:
    return *(replace(each.tables[0], when=each.applies) for each in analyses), _SPECIMENS


def _decrement(names: tuple[str, ...], context: Context) -> float | None:
    return next((result.decrement for name in names if (result := context.current(name))), None)


def _adopt(names: tuple[str, ...], own_part: DampingPart | None, context: Context) -> Edit:
    if (decrement := _decrement(names, context)) is None:
        raise Unavailable
    tools = context.project.damping_tools
    part, family = own_part or tools.part, tools.family.strip()
    damping = with_decrement(context.project.damping, family, part, decrement)
    message = f"Under Damping, the {part} part of {family or 'all other modes'} is now δ = {decrement:.4g}."
    if "damper" in names:
        message += " It holds only for this exciting force."
    elif part == "aerodynamic" and damping.by_diameter:
        message += " The table by nodal diameter overrides it where it applies."
    return Edit(("damping",), damping, message)


def _adopting(*names: str, part: DampingPart | None = None) -> tuple[Control, ...]:
    """For the decrement of whichever of these analyses is current. Without a `part`, the user chooses it."""

    def text(context: Context) -> str:
        decrement = _decrement(names, context)
        return "Use this value" if decrement is None else f"Use δ = {decrement:.4g}"

    use = Command(
        text,
        partial(_adopt, names, part),
        "Put it into the table under Damping. Undo takes it back.",
        lambda context: _decrement(names, context) is not None,
    )
    return use, Fields(DampingTools, (_HOME,), "family" if part else "family part")


def _source(data: Callable[[DampingTools], object]) -> Note:
    return Note(lambda context: getattr(data(context.project.damping_tools), "source", "")[:100])


def _importing(field: str, read: Callable[..., object]) -> Import:
    return Import("Import…", read, lambda project, content, path: Edit((_HOME, field), content), _KEPT)


def _new_point(project: Project, rows: Draft, after: int) -> NewRow:
    """Between two rows it lies on their line, so that it adds no stall."""
    if not rows:
        return 0, {"incidence_deg": 0.0, "lift": 0.0}
    if after + 1 < len(rows):
        return after + 1, {key: (value + rows[after + 1][key]) / 2 for key, value in rows[after].items()}
    return after + 1, {**rows[after], "incidence_deg": rows[after]["incidence_deg"] + 2}


def _take_kind(context: Context, kind: str) -> Edit | None:
    """A solved mode starts as the one that is selected."""
    if kind == damper_kind(context.project):
        return None
    mode = TypedMode() if kind == "typed" else SolvedMode()
    if kind == "solved" and (pick := context.pick):
        mode = SolvedMode(
            nodal_diameter=pick.nodal_diameter or 0, number=pick.number, speed_rpm=pick.speed_rpm
        )
    damper = context.project.damping_tools.damper or FrictionDamper()
    return Edit((_HOME, "damper"), damper.replace(mode=mode) if kind else None)


def _place(context: Context, mesh: SectorMesh, node: int, corners: np.ndarray) -> Edit:
    damper = context.project.damping_tools.damper
    if damper is None or damper.mode.kind != "solved":  # Undo has taken it away since the button was pressed.
        raise Unavailable
    x, y, z = mesh.nodes[node].round(7)
    return Edit(_MODE, damper.mode.replace(x=x, y=y, z=z))


_DECAY = Step(
    ("decay",),
    (
        Import(
            "Import…",
            readers.read_decay,
            lambda project, record, path: Edit((_HOME, "decay"), stated.Decay(record=record)),
            _KEPT,
            "csv txt tsv dat wav",
        ),
        _source(lambda tools: tools.decay.record),
        Fields(stated.Decay, (_HOME, "decay"), "from_s to_s frequency_hz"),
        *_adopting("decay"),
    ),
    "Decay record",
    plots=(Plot("Decay", record_figure), *DECAY.plots),
    tables=_tables(DECAY),
)
_WIDTH = Step(
    ("resonance_width",),
    (
        _importing("resonance", readers.read_resonance_curve),
        _source(lambda tools: tools.resonance),
        *_adopting("resonance_width"),
    ),
    "Resonance curve",
    tables=_tables(WIDTH),
)
_LOOP = Step(
    ("hysteresis",),
    (_importing("loop", readers.read_loop), _source(lambda tools: tools.loop), *_adopting("hysteresis")),
    "Hysteresis loop",
    tables=_tables(LOOP),
)
_LIFT = Step(
    ("lift_damping",),
    (
        *_adopting("lift_damping", part="aerodynamic"),
        Fields(
            stated.LiftCurve,
            (_HOME, "lift"),
            "incidence_deg margin_deg gas_density velocity chord line_mass frequency_hz",
        ),
    ),
    "Lift curve",
    (
        Editors(
            "Points", (Rows("Steady lift curve", stated.LiftPoint, (_HOME, "lift", "points"), _new_point),)
        ),
    ),
    tables=_tables(LIFT),
)
_DAMPER = Step(
    ("damper", "blade_damper"),
    (
        *_adopting("damper", "blade_damper", part="structural"),
        Select("The damper's mode", lambda context: (_KINDS, damper_kind(context.project)), _take_kind),
        Locate(
            "Place the damper",
            "Click the damper's place in the 3D view.",
            _place,
            when=lambda project: damper_kind(project) == "solved",
        ),
        Fields(FrictionDamper, (_HOME, "damper"), "normal_load friction stiffness force decrement"),
        Fields(TypedMode, _MODE),
        Fields(SolvedMode, _MODE),
    ),
    "Friction damper",
    tables=_tables(DAMPER, BLADE_DAMPER),
)
PAGES = (
    Page(
        _HOME,
        "Damping tools",
        "Tools",
        "guide/damping-tools.md",
        (_DECAY, _WIDTH, _LOOP, _LIFT, _DAMPER),
        rank=40,
        tool=True,
    ),
)
