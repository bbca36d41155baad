"""The edits of one source's forces. A new kind of forces keeps what it can of the old one."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from bladestudio.analysis.structure.load_pages import next_speed
from bladestudio.core.errors import InputError
from bladestudio.core.vectors import radius_of
from bladestudio.geometry.presets import blade_outline
from bladestudio.model import forcing as kinds
from bladestudio.model.base import Record, field
from bladestudio.model.loads import SpeedLaw
from bladestudio.model.mesh import ImportedMesh
from bladestudio.model.project import Project
from bladestudio.model.settings import Source
from bladestudio.presentation.context import Context, Edit, FieldPath, Unavailable
from bladestudio.presentation.page import Draft, NewRow

NO_FORCES = "This source has no forces yet. Choose their kind on the left."
BLANK_STATIONS = kinds.LoadStation(span_percent=0), kinds.LoadStation(span_percent=100)
_TYPED_KINDS: dict[str, type[kinds.SpanForcing]] = {
    "wakes": kinds.Wakes,
    "admission": kinds.PartialAdmission,
    "series": kinds.FourierSeries,
}


class VaneAngle(Record):
    angle_deg: float = field("Angle", "In the direction of rotation.", 0.0, "angle", ge=-720, le=720)


def _tip_force(context: Context) -> kinds.PointForce:
    geometry, nodes = context.project.geometry, np.zeros((1, 3))
    if meshed := context.current("mesh"):
        nodes = meshed.solid.mesh.nodes
    elif isinstance(geometry, ImportedMesh):
        nodes = geometry.sector.nodes
    elif geometry:
        with suppress(InputError):
            nodes = np.insert(blade_outline(geometry.blade)[:, ::-1], 1, 0.0, axis=1)
    x, y, z = nodes[radius_of(nodes).argmax()].round(6).tolist()
    return kinds.PointForce(x=x, y=y, z=z, force_z=1)


@dataclass(frozen=True)
class SourceEdits:
    """Of the source in row `index`, counted from 0."""

    index: int

    @property
    def path(self) -> FieldPath:
        return "operation", "sources", self.index

    def source(self, project: Project) -> Source:
        if self.index >= len(project.operation.sources):
            raise Unavailable("The source has been removed.")
        return project.operation.sources[self.index]

    def forcing(self, project: Project) -> kinds.AnyForcing:
        if (forcing := self.source(project).forcing) is None:
            raise Unavailable(NO_FORCES)
        return forcing

    def kind(self, project: Project) -> str:
        """Empty if it has no forces."""
        try:
            return self.forcing(project).kind
        except Unavailable:
            return ""

    def take_kind(self, context: Context, kind: str) -> Edit | None:
        project = context.project
        if kind == self.kind(project):
            return None
        if kind == "points":
            return self._replaced(project, kinds.PointForces(forces=(_tip_force(context),)))
        if kind not in _TYPED_KINDS:
            return Edit((*self.path, "forcing"), None)
        return self.take_span_forcing(project, _TYPED_KINDS[kind](stations=BLANK_STATIONS))

    def take_span_forcing(self, project: Project, new: kinds.SpanForcing, path: Path | None = None) -> Edit:
        """Its load along the span is the present one or, failing that, the steady gas load."""
        old, gas = self.source(project).forcing, project.loads.gas
        if isinstance(old, kinds.SpanForcing):
            return self._replaced(project, new, stations=old.stations, lean_deg=old.lean_deg)
        if gas and any(station.lift or station.drag or station.moment for station in gas.stations):
            stations = [station.model_dump(exclude={"pressure"}) for station in gas.stations]
            return self._replaced(project, new, stations=stations, law=gas.law)
        return self._replaced(project, new)

    def take_pressures(self, project: Project, new: kinds.PressureField, path: Path) -> Edit:
        """A further file becomes the next multiple, and one that is read again keeps its own."""
        if not isinstance(old := self.source(project).forcing, kinds.Pressures):
            return self._replaced(project, kinds.Pressures(fields=(new,)))
        others = [each for each in old.fields if each.file != new.file]
        same = [each.multiple for each in old.fields if each.file == new.file]
        multiple = same[0] if same else max(each.multiple for each in others) + 1
        return Edit((*self.path, "forcing", "fields"), (*others, new.replace(multiple=multiple)))

    def take_nozzle_law(self, project: Project, lift: float) -> Edit:
        """`lift` is in N/m."""
        checked = kinds.LoadStation.checked({"span_percent": 0, "lift": lift})
        return self._replaced(project, kinds.FourierSeries.nozzle_law(checked.lift))

    def toggle_spacing(self, context: Context) -> Edit:
        source, path = self.source(context.project), (*self.path, "angles_deg")
        if source.angles_deg:
            return Edit(path, ())
        angles = tuple(360 * n / source.count for n in range(source.count))
        return Edit(path, angles, "Edit the angles in the table Spacing and speed.")

    def angles(self, project: Project) -> tuple[VaneAngle, ...]:
        sources = project.operation.sources[self.index : self.index + 1]
        return tuple(VaneAngle(angle_deg=angle) for source in sources for angle in source.angles_deg)

    def with_angles(self, project: Project, rows: tuple[VaneAngle, ...]) -> Source:
        source = self.source(project)
        return source.replace(
            angles_deg=tuple(row.angle_deg for row in rows), count=len(rows) or source.count
        )

    def new_speed(self, project: Project, rows: Draft, after: int) -> NewRow:
        return next_speed(self.forcing(project).law, rows)

    def _replaced(self, project: Project, new: kinds.Forcing, **changes: object) -> Edit:
        old = self.source(project).forcing
        kept = {"law": old.law, "clocking_deg": old.clocking_deg} if old else {}
        if isinstance(new, kinds.Wakes) and (old is None or old.law == new.law):
            # Wakes are a share of the gas load, which goes with the square of the speed.
            top_rpm = project.operation.top_rpm or project.static.speed_rpm or project.sweep.to_rpm
            kept["law"] = SpeedLaw(reference_rpm=top_rpm) if top_rpm else SpeedLaw()
        return Edit((*self.path, "forcing"), new.replace(**kept | changes))
