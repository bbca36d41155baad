"""The editable tables of a built-up rotor, of its measured batch and of its typed modes."""

from collections.abc import Callable
from typing import Any

from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.widgets.basics import row
from bladestudio.gui.widgets.binding import Binding, bound
from bladestudio.gui.widgets.record_table import NewRow, RecordTable, Rows
from bladestudio.gui.widgets.view import View
from bladestudio.model.balancing import CriticalSpeed, MeasuredRotor, ShapePoint
from bladestudio.model.base import Record
from bladestudio.model.rotor import Bearing, RotorJoint, RotorPart, ShaftSegment


def set_batch(session: Session, rotors: tuple[MeasuredRotor, ...], title: str) -> None:
    """A batch without planes of its own starts with the rotor's."""
    batch, planes = session.project.balancing.batch, session.project.balancing.planes
    if (batch.plane_a, batch.plane_b) == (None, None):
        batch = batch.replace(plane_a=planes.a, plane_b=planes.b)
    session.document.edit(("balancing", "batch"), batch.replace(rotors=rotors), title)


def _following(first: Record, step: float = 0.0, **fresh: Any) -> Callable[[Rows, int], NewRow]:
    """A new row copies the current one. Its position lies half-way to the next, or `step` beyond the last."""

    def new_row(rows: Rows, after: int) -> NewRow:
        if not rows:
            return 0, dict(first)
        values = rows[after] | fresh
        if step:
            here = values["position"]
            between = after + 1 < len(rows)
            values["position"] = round(
                (here + rows[after + 1]["position"]) / 2 if between else here + step, 9
            )
        return after + 1, values

    return new_row


class _RotorEditor(View):
    def edit(self, rows: str, heading: str, first: Record, step: float = 0.0, **fresh: Any) -> None:
        """Fill the view with the table of one of the rotor's fields."""
        binding, new_row = bound(self.session, "balancing", "rotor", rows), _following(first, step, **fresh)
        self.editor = RecordTable(self.session, heading, type(first), binding, new_row)
        self.body.setLayout(row(self.editor))


class PartEditor(_RotorEditor):
    title = "Parts"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.edit("parts", tr("Wheels and spacers"), RotorPart(position=0.1, mass=10), 0.1, name="")


class JointEditor(_RotorEditor):
    title = "Joints"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        heading = tr("Joints, and any errors of their own")
        self.edit("joints", heading, RotorJoint(position=0.15), 0.1, name="", splits=False)


class BearingEditor(_RotorEditor):
    title = "Bearings"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.edit("bearings", tr("The two bearings"), Bearing(position=0), 1.0)


class ShaftEditor(_RotorEditor):
    title = "Shaft"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.edit("shaft", tr("Segments, from position 0"), ShaftSegment(length=1, outer_diameter=0.05))


class BatchEditor(View):
    title = "Measured batch"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        rotors = bound(session, "balancing", "batch", "rotors")
        binding = Binding(rotors.read, lambda value, title: set_batch(session, value, title))
        blank = MeasuredRotor(unbalance_a=0, angle_a_deg=0, unbalance_b=0, angle_b_deg=0)
        title = tr("Rotors as assembled from balanced halves")
        self.editor = RecordTable(session, title, MeasuredRotor, binding, _following(blank, **dict(blank)))
        self.body.setLayout(row(self.editor))


class TypedModeEditor(View):
    title = "Own modes"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        speeds, points = (bound(session, "balancing", "modes", name) for name in ("speeds", "points"))
        new_speed = _following(CriticalSpeed(speed_rpm=5000))
        new_point = _following(ShapePoint(position=0, deflection=0), 0.1)
        self.speeds = RecordTable(session, tr("Speeds"), CriticalSpeed, speeds, new_speed)
        self.points = RecordTable(session, tr("Shapes"), ShapePoint, points, new_point)
        self.body.setLayout(row(self.speeds, self.points))
