"""The page of a built-up rotor's balancing, in the steps in which it is stated."""

from collections.abc import Callable
from pathlib import Path

from bladestudio.analysis.balancing.declaration import BALANCING
from bladestudio.analysis.balancing.drawing import rotor_figure
from bladestudio.analysis.balancing.reader import read_rotor_batch
from bladestudio.model.balancing import (
    Balancing,
    CorrectionPlanes,
    CriticalSpeed,
    JointErrors,
    MeasuredRotor,
    RotorBatch,
    RotorModes,
    ShapePoint,
)
from bladestudio.model.base import Record
from bladestudio.model.project import Project
from bladestudio.model.rotor import Bearing, RotorJoint, RotorPart, ShaftSegment
from bladestudio.presentation.context import Context, Edit
from bladestudio.presentation.page import (
    Command,
    Draft,
    Editors,
    Fields,
    Import,
    NewRow,
    Note,
    Page,
    Rows,
    Step,
    continued,
)
from bladestudio.presentation.views import Plot
from bladestudio.presentation.wording import counted

_ERRORS, _BATCH, _MODES = (("balancing", name) for name in ("errors", "batch", "modes"))


def _following(first: Record, step: float, **fresh: object) -> Callable[[Project, Draft, int], NewRow]:
    """A new row copies the current one. Its position lies half-way to the next, or `step` beyond the last."""

    def new_row(project: Project, rows: Draft, after: int) -> NewRow:
        if not rows:
            return 0, dict(first)
        here = rows[after]["position"]
        position = (here + rows[after + 1]["position"]) / 2 if after + 1 < len(rows) else here + step
        return after + 1, rows[after] | fresh | {"position": round(position, 9)}

    return new_row


def _rotor_tab(
    title: str, heading: str, record: type[Record], new_row: Callable[[Project, Draft, int], NewRow]
) -> Editors:
    return Editors(title, (Rows(heading, record, ("balancing", "rotor", title.lower()), new_row),))


def _batch_of(project: Project, rotors: tuple[MeasuredRotor, ...]) -> RotorBatch:
    """A batch without planes of its own starts with the rotor's."""
    batch, planes = project.balancing.batch, project.balancing.planes
    if (batch.plane_a, batch.plane_b) == (None, None):
        batch = batch.replace(plane_a=planes.a, plane_b=planes.b)
    return batch.replace(rotors=rotors)


def _take_batch(project: Project, rotors: tuple[MeasuredRotor, ...], path: Path) -> Edit:
    return Edit(
        _BATCH, _batch_of(project, rotors), f"Read {counted(len(rotors), 'rotor')}. Check their planes."
    )


def _blank_rotor(project: Project, rows: Draft, after: int) -> NewRow:
    return after + 1, dict(MeasuredRotor(unbalance_a=0, angle_a_deg=0, unbalance_b=0, angle_b_deg=0))


def _errors_typed(project: Project) -> bool:
    return project.balancing.errors.source == "typed"


def _next(context: Context) -> str:
    missing = BALANCING.missing(context.project)
    return f"Next: {missing}" if missing else ""


_NEXT = Note(_next)
_ROTOR_STEP = Step(
    (),
    (Fields(CorrectionPlanes, ("balancing", "planes")), _NEXT),
    "1. Rotor",
    (
        _rotor_tab(
            "Parts",
            "Wheels and spacers",
            RotorPart,
            _following(RotorPart(position=0.1, mass=10), 0.1, name=""),
        ),
        _rotor_tab(
            "Joints",
            "Joints, and any errors of their own",
            RotorJoint,
            _following(RotorJoint(position=0.15), 0.1, name="", splits=False),
        ),
        _rotor_tab("Bearings", "The two bearings", Bearing, _following(Bearing(position=0), 1.0)),
        _rotor_tab(
            "Shaft",
            "Segments, from position 0",
            ShaftSegment,
            continued(ShaftSegment(length=1, outer_diameter=0.05)),
        ),
    ),
    plots=(Plot("Rotor", rotor_figure),),
)
_ERRORS_STEP = Step(
    ("initial_unbalance",),
    (
        Fields(JointErrors, _ERRORS, "source"),
        Fields(JointErrors, _ERRORS, "kink_mrad offset", when=_errors_typed),
        Command(
            "Use Gleizer's values",
            lambda context: Edit(_ERRORS, JointErrors(kink_mrad=0.084, offset=0.049e-3)),
            "0.084 mrad and 0.049 mm, as he measured on aero-engine rotors. Your shop's will differ.",
            when=_errors_typed,
        ),
        Fields(Balancing, ("balancing",), "unit"),
        _NEXT,
    ),
    "2. Joint errors",
)
_MEASURED = Rows(
    "Rotors as assembled from balanced halves",
    MeasuredRotor,
    _BATCH,
    _blank_rotor,
    read=lambda project: project.balancing.batch.rotors,
    write=_batch_of,
)
_BATCH_STEP = Step(
    ("joint_errors",),
    (
        Import("Import…", read_rotor_batch, _take_batch, "A CSV table, saved with the project."),
        Fields(RotorBatch, _BATCH),
        Command(
            "Use the estimate",
            lambda context: Edit((*_ERRORS, "source"), "batch"),
            "Take the parameters of all joints from this batch. See the step Joint errors.",
            lambda context: _errors_typed(context.project) and context.current("joint_errors"),
        ),
        _NEXT,
    ),
    "3. Measured batch",
    (Editors("Measured batch", (_MEASURED,)),),
)
_OWN_MODES = (
    Rows("Speeds", CriticalSpeed, (*_MODES, "speeds"), continued(CriticalSpeed(speed_rpm=5000))),
    Rows("Shapes", ShapePoint, (*_MODES, "points"), _following(ShapePoint(position=0, deflection=0), 0.1)),
)
_MODES_STEP = Step(
    ("critical_speeds",),
    (
        Fields(RotorModes, _MODES, "source"),
        Fields(
            RotorModes, _MODES, "count shear", when=lambda project: project.balancing.modes.source == "shaft"
        ),
        _NEXT,
    ),
    "4. Critical speeds",
    (Editors("Own modes", _OWN_MODES, when=lambda project: project.balancing.modes.source == "table"),),
)
_SCHEMES_STEP = Step(
    ("balancing",),
    (Fields(Balancing, ("balancing",), "service_rpm grade damping_percent exceedance_percent unit"), _NEXT),
    "5. Schemes",
)
_PLANES_STEP = Step(
    ("best_planes",), (Fields(Balancing, ("balancing",), "search gap_percent unit"), _NEXT), "6. Best planes"
)
PAGES = (
    Page(
        "balancing",
        "Balancing",
        "Tools",
        "guide/balancing.md",
        (_ROTOR_STEP, _ERRORS_STEP, _BATCH_STEP, _MODES_STEP, _SCHEMES_STEP, _PLANES_STEP),
        rank=50,
        scene="",
        tool=True,
        examples=("built-up-rotor",),
        lead="balancing",
    ),
)
