"""The pages of the steady loads beside the spin."""

from collections.abc import Callable
from contextlib import suppress

import numpy as np

from bladestudio.analysis.structure import load_case
from bladestudio.analysis.structure.input_figures import column_figure, records_table, speed_law_figure
from bladestudio.core.errors import InputError
from bladestudio.core.vectors import radius_of
from bladestudio.geometry.presets import blade_outline
from bladestudio.model.loads import (
    GasLoad,
    GasStation,
    SpeedLaw,
    SpeedPoint,
    TemperatureField,
    TemperatureStation,
)
from bladestudio.model.mesh import ImportedMesh
from bladestudio.model.project import Project
from bladestudio.presentation.context import Context, Edit, Unavailable
from bladestudio.presentation.figure import Figure
from bladestudio.presentation.page import Command, Draft, Editors, Fields, NewRow, Note, Page, Rows, Step
from bladestudio.presentation.views import Plot


def midway(project: Project, rows: Draft, after: int) -> NewRow:
    """A `new_row` between the current row and the next or, after the last, the one before."""
    if len(rows) < 2:
        first = next(iter(rows[0]))
        return 1, rows[0] | {first: min(2 * rows[0][first], 100) or 100}
    after = min(after, len(rows) - 2)
    pairs = ((name, value, rows[after + 1][name]) for name, value in rows[after].items())
    return after + 1, {name: None if None in (a, b) else (a + b) / 2 for name, a, b in pairs}


def next_speed(law: SpeedLaw, rows: Draft) -> NewRow:
    """A last row for the law's table, which lies on its power."""
    speed = rows[-1]["speed_rpm"] + law.reference_rpm / 2 if rows else 0.0
    return len(rows), {"speed_rpm": speed, "factor": law.replace(table=()).factor(speed)}


def _new_law(project: Project) -> SpeedLaw:
    return SpeedLaw(reference_rpm=project.static.speed_rpm or 10000.0)


def _new_gas_load(context: Context) -> Edit:
    stations = GasStation(span_percent=0), GasStation(span_percent=100)
    return Edit(("loads", "gas"), GasLoad(stations=stations, law=_new_law(context.project)))


def _radial_extent(project: Project) -> tuple[float, float]:
    """Of bore and tip, in m; a guess while there is no sound geometry."""
    geometry, radii = project.geometry, np.array([0.0, 0.1])
    if isinstance(geometry, ImportedMesh):
        radii = radius_of(geometry.sector.nodes)
    elif geometry:
        bore = [geometry.disk.profile[0].radius] if geometry.disk else []
        with suppress(InputError):
            radii = np.append(blade_outline(geometry.blade)[:, 1], bore)
    return float(radii.min()), float(radii.max())


def _new_field(context: Context) -> Edit:
    """From bore to tip, at the parts' own temperatures."""
    project = context.project
    parts = project.disk_part or project.blade_part, project.blade_part
    stations = [
        {"radius": round(radius, 5), "temperature_c": part.temperature_c if part else 20.0}
        for radius, part in zip(_radial_extent(project), parts, strict=True)
    ]
    # Hot at every speed: a field that fell with speed would flatter each resonance below the top.
    field = TemperatureField.checked({"stations": stations, "law": _new_law(project).replace(exponent=0)})
    return Edit(("loads", "temperature"), field)


def _step(
    name: str, title: str, new: Callable[[Context], Edit], advice: str, absent: str, place: str, keys: str
) -> Step:
    """Of the load in the field `name`. Its stations lie in the `place`, and are exported under `keys`."""
    path = ("loads", name)

    def stated(project: Project) -> bool:
        return getattr(project.loads, name) is not None

    def load(project: Project) -> GasLoad | TemperatureField:
        found: GasLoad | TemperatureField | None = getattr(project.loads, name)
        if found is None:
            raise Unavailable(absent)
        return found

    def stations_figure(project: Project, context: Context) -> Figure:
        return column_figure(records_table(name, place, load(project).stations, keys), "As stated", context)

    def law_figure(project: Project, context: Context) -> Figure:
        return speed_law_figure(load(project).law, max(project.sweep.to_rpm, project.static.speed_rpm))

    def new_speed(project: Project, rows: Draft, after: int) -> NewRow:
        return next_speed(load(project).law, rows)

    controls = (
        Command(f"Add a {title.lower()}", new, when=lambda project: not stated(project)),
        Command(f"Remove the {title.lower()}", lambda context: Edit(path, None), when=stated),
        Fields(TemperatureField, path),
        Fields(SpeedLaw, (*path, "law")),
        Note(advice),
    )
    station = GasStation if name == "gas" else TemperatureStation
    tables = (
        Rows(f"{place}, at the stated speed", station, (*path, "stations"), midway),
        Rows("Factor by speed", SpeedPoint, (*path, "law", "table"), new_speed),
    )
    editors = Editors(title, tables, lambda context: "" if stated(context.project) else absent)
    plots = Plot(place, stations_figure), Plot("With speed", law_figure)
    return Step((), controls, editors=(editors,), plots=plots)


_GAS_STEP = _step(
    "gas",
    "Gas load",
    _new_gas_load,
    advice="Steady pressure, lift, drag and moment along the span. They add up, and enter the static stress "
    "and the modes. Lift is normal to the chord: towards +Y for a chord along the axis.",
    absent="There is no gas load: only the spin acts. Add one on the left.",
    place="Along the span",
    keys="span_percent pressure_pa lift_n_per_m drag_n_per_m moment_n_m_per_m",
)
_TEMPERATURE_STEP = _step(
    "temperature",
    "Temperature field",
    _new_field,
    advice="It replaces the materials' uniform temperatures, and adds thermal strain.",
    absent="Blade and disk are at their uniform temperatures. Add a field on the left.",
    place="By radius",
    keys="radius_m temperature_c",
)
LOAD_PAGES = (
    Page(
        "gas",
        "Gas load",
        "Steady loads",
        "guide/loads.md#gas-load",
        (_GAS_STEP,),
        rank=10,
        state=lambda context: "defined" if context.project.loads.gas else "",
    ),
    Page(
        "temperature",
        "Temperature field",
        "Steady loads",
        "guide/loads.md#temperature-field",
        (_TEMPERATURE_STEP,),
        rank=20,
        state=lambda context: "defined" if context.project.loads.temperature else "",
        fault=lambda context: load_case.lacks(context.project),
    ),
)
