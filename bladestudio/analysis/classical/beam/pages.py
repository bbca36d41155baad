"""The page of the blade as a beam."""

from bladestudio.analysis.classical.beam.declaration import BEAM
from bladestudio.analysis.classical.beam.inputs import blade_lacks, own_wheel
from bladestudio.analysis.classical.beam.stations import project_beam, stations_of
from bladestudio.analysis.structure.load_pages import midway
from bladestudio.model.beam import BeamSettings, BeamStation
from bladestudio.model.project import Project
from bladestudio.presentation.context import Context, Edit
from bladestudio.presentation.page import Command, Draft, Editors, Fields, NewRow, Note, Page, Rows, Step

_STRIP = BeamStation(
    radius=0.1, area=6e-5, flap_inertia=4.5e-11, edge_inertia=2e-9, torsion_constant=1.63e-10, fibre=0.0015
)
"""20 × 3 mm."""


def _next_station(project: Project, rows: Draft, after: int) -> NewRow:
    if not rows:
        return 0, dict(_STRIP)
    if after + 1 < len(rows):
        return midway(project, rows, after)
    step = rows[-1]["radius"] - rows[-2]["radius"] if len(rows) > 1 else 0.1
    return len(rows), rows[-1] | {"radius": rows[-1]["radius"] + step}


def _source(context: Context) -> str:
    source = "The project's blade" if own_wheel(context.project) else "Own stations"
    return f"{source}, on a rigid disk."


_CONTROLS = (
    Note(_source),
    Fields(BeamSettings, ("beam",), "modes shear root"),
    Fields(BeamSettings, ("beam",), "root_stiffness", when=lambda project: project.beam.root == "elastic"),
    Fields(
        BeamSettings,
        ("beam",),
        "thickness_tolerance taper tip_mass turn_deg root_temperature_c tip_temperature_c ends",
    ),
    Fields(BeamSettings, ("beam",), "tip_spring", when=lambda project: project.beam.ends == "clamped_spring"),
    Command(
        "Copy the blade to own stations",
        lambda context: Edit(("beam", "stations"), stations_of(project_beam(context.project))),
        "To edit its sections. A table leaves out lean, warping and the shear centre's offset.",
        when=lambda project: own_wheel(project) and not blade_lacks(project),
    ),
)
_STATIONS = Rows(
    "Stations, root to tip. With none, the beam is the project's blade",
    BeamStation,
    ("beam", "stations"),
    _next_station,
)
_RESULTS = [each for each in BEAM.tables if each.title]
_STEP = Step(("beam",), _CONTROLS, tables=(*_RESULTS, Editors("Own stations", (_STATIONS,))))
PAGES = (
    Page(
        "beam",
        "Beam blade",
        "Tools",
        "guide/beam.md",
        (_STEP,),
        rank=10,
        tool=True,
        examples=("slender-blade",),
    ),
)
