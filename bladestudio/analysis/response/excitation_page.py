"""The page of the forces, which has a step for each source of excitation."""

from collections.abc import Callable
from functools import cache, partial

from bladestudio.analysis.modes.order_spectrum import source_orders
from bladestudio.analysis.response.excitation_figures import profile_figure, spectrum_figure
from bladestudio.analysis.response.forces import Forces
from bladestudio.analysis.response.readers import read_pressures, read_profile
from bladestudio.analysis.response.source_edits import BLANK_STATIONS, NO_FORCES, SourceEdits, VaneAngle
from bladestudio.analysis.response.tables import placement_table
from bladestudio.analysis.structure.input_figures import speed_law_figure
from bladestudio.analysis.structure.load_pages import midway
from bladestudio.core.errors import InputError
from bladestudio.model import forcing as kinds
from bladestudio.model.loads import SpeedLaw, SpeedPoint
from bladestudio.model.project import Project
from bladestudio.model.settings import Source
from bladestudio.presentation.context import Context, Unavailable
from bladestudio.presentation.figure import Figure
from bladestudio.presentation.page import (
    Command,
    Control,
    Draft,
    Editors,
    Fields,
    Import,
    NewRow,
    Note,
    Page,
    Rows,
    Select,
    Step,
    continued,
)
from bladestudio.presentation.table import Table
from bladestudio.presentation.views import Listing, Plot

_KINDS = {
    "": "No forces",
    "wakes": "Wakes",
    "admission": "Partial admission",
    "series": "Fourier series",
    "points": "Point forces",
}
_READ_KINDS = {"profile": "Profile from a file", "pressures": "Pressures from a file"}
_ADVICE = {
    "": "Choose how this source loads the blade, or import it.",
    "pressures": "A further file becomes the next multiple.",
    "points": "Each force acts at the nearest node.",
}
_SPAN_ADVICE = "Enter the blade's undisturbed load in the table. The pattern modulates it."
_PROFILE_FILE = "The file has two columns: angle and value."
_PRESSURE_FILE = "The file has x, y, z, real and imaginary, with units in the header: x (mm), real (Pa)."
_MOST_LISTED = 30


def _fitted(context: Context) -> Forces | str:
    """The point data of all sources on the mesh, or why they do not fit it."""
    sources = context.project.operation.sources
    placed = [each for each in sources if isinstance(each.forcing, kinds.Pressures | kinds.PointForces)]
    if not placed:
        raise Unavailable("Only pressures at points and point forces are mapped onto the mesh.")
    meshed = context.result("mesh")

    def fit() -> Forces | str:
        try:
            return Forces(meshed.solid.mesh, placed)
        except InputError as error:
            return str(error)

    return context.cached("fit of forces", (meshed.fingerprint, tuple(placed)), fit)


def _fit_table(project: Project, context: Context) -> Table:
    if isinstance(fit := _fitted(context), str):
        raise Unavailable(fit)
    return placement_table(fit.placements)


def _fault(context: Context) -> str:
    try:
        return fit if isinstance(fit := _fitted(context), str) else ""
    except Unavailable:
        return ""


def _new_angle(project: Project, rows: Draft, after: int) -> NewRow:
    """Midway to the next one round the annulus."""
    if not rows:
        return 0, {"angle_deg": 0.0}
    here = rows[after]["angle_deg"]
    gap = min((each["angle_deg"] - here) % 360 or 360 for each in rows)
    return after + 1, {"angle_deg": (here + gap / 2) % 360}


def _of_kind(edits: SourceEdits, *names: str) -> Callable[[Project], bool]:
    return lambda project: edits.kind(project) in names


def _controls(edits: SourceEdits) -> tuple[Control | tuple[Control, ...], ...]:
    def kind_titles(context: Context) -> tuple[dict[str, str], str]:
        kind = edits.kind(context.project)
        return (_KINDS if kind in _KINDS else _KINDS | {kind: _READ_KINDS[kind]}), kind

    def spacing(context: Context) -> str:
        source = edits.source(context.project)
        if source.count == 1 or isinstance(source.forcing, kinds.Profile):
            return ""
        return "Space evenly" if source.angles_deg else "Space unevenly"

    def orders(context: Context) -> str:
        found = source_orders(edits.source(context.project))
        listed = ", ".join(map(str, found[:_MOST_LISTED]))
        return f"Orders: {listed}…" if len(found) > _MOST_LISTED else f"Orders: {listed}"

    path, profile = (*edits.path, "forcing"), partial(read_profile, stations=BLANK_STATIONS)
    return (
        Select("Kind of forces", kind_titles, edits.take_kind),
        (
            Import("Import profile…", profile, edits.take_span_forcing, _PROFILE_FILE),
            Import("Import pressures…", read_pressures, edits.take_pressures, _PRESSURE_FILE),
        ),
        Fields(kinds.Wakes, path, "depth_percent width_percent ramp_percent"),
        Fields(kinds.PartialAdmission, path, "admitted_percent ramp_deg"),
        Fields(kinds.Profile, path, "meaning"),
        Fields(kinds.Pressures, path, "time_factor scale"),
        Fields(kinds.SpanForcing, path, "lean_deg"),
        Fields(kinds.Forcing, path, "clocking_deg"),
        Fields(SpeedLaw, (*path, "law")),
        Command(spacing, edits.toggle_spacing),
        Fields(Source, edits.path, "threshold_percent"),
        Note(orders, ""),
        Note(lambda context: _ADVICE.get(edits.kind(context.project), _SPAN_ADVICE)),
    )


def _editors(edits: SourceEdits) -> tuple[Editors, ...]:
    path, only = (*edits.path, "forcing"), partial(_of_kind, edits)
    stations = Rows("Undisturbed load along the span", kinds.LoadStation, (*path, "stations"), midway)
    terms = Rows("Harmonics", kinds.HarmonicTerm, (*path, "terms"), continued(kinds.HarmonicTerm()))
    points = Rows("Point forces", kinds.PointForce, (*path, "forces"), continued(kinds.PointForce()))
    fields = Rows("Pressure fields", kinds.PressureField, (*path, "fields"), None, "file multiple")
    angles = Rows(
        "Uneven angles (optional)", VaneAngle, edits.path, _new_angle, "", edits.angles, edits.with_angles
    )
    factors = Rows("Factor by speed", SpeedPoint, (*path, "law", "table"), edits.new_speed)
    return (
        Editors("Forces", (), lambda context: NO_FORCES, when=only("")),
        Editors("Forces", (stations,), when=only("wakes", "admission", "profile")),
        Editors("Forces", (stations, terms), when=only("series")),
        Editors("Forces", (points,), when=only("points")),
        Editors("Forces", (fields,), when=only("pressures")),
        Editors("Spacing and speed", (angles,), when=only("")),
        Editors("Spacing and speed", (angles, factors), when=edits.kind),
    )


@cache
def source_step(index: int) -> Step:
    edits = SourceEdits(index)

    def law(project: Project, context: Context) -> Figure:
        return speed_law_figure(edits.forcing(project).law, project.sweep.to_rpm)

    def profile(project: Project, context: Context) -> Figure:
        if not isinstance(forcing := edits.forcing(project), kinds.Profile):
            raise Unavailable("This source has no profile.")
        return profile_figure(forcing)

    plots = (
        Plot("Spectrum", lambda project, context: spectrum_figure(edits.source(project))),
        Plot("With speed", law),
        Plot("Profile", profile, when=_of_kind(edits, "profile")),
    )
    fit = Listing(
        "Fit to the mesh", _fit_table, with_context=True, when=_of_kind(edits, "points", "pressures")
    )
    return Step((), _controls(edits), editors=_editors(edits), plots=plots, tables=(fit,))


EXCITATION_PAGE = Page(
    "excitation",
    "Excitation",
    "Amplitude and life",
    "guide/response.md#excitation",
    (Step((), (Note("There is no source yet. Add the vanes, struts or distortion under Operation."),)),),
    rank=10,
    state=lambda context: (
        "defined" if any(each.forcing for each in context.project.operation.sources) else ""
    ),
    fault=_fault,
    warnings=lambda context: () if isinstance(fit := _fitted(context), str) else tuple(fit.warnings),
)
