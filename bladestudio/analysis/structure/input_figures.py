"""The plots of what the user states: the wheel's profile, its materials and its steady loads."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from bladestudio.core.errors import InputError
from bladestudio.geometry.blade.hub import Hub, check_seat, hub_of
from bladestudio.geometry.blade.sections import Blade, stack_of
from bladestudio.geometry.blade.shroud import shroud_outline
from bladestudio.geometry.presets import blade_outline
from bladestudio.model.base import Record
from bladestudio.model.loads import SpeedLaw
from bladestudio.model.material import Part
from bladestudio.model.project import Project
from bladestudio.model.wheel import Disk, Wheel
from bladestudio.presentation.axis import Axis
from bladestudio.presentation.context import Context, Unavailable
from bladestudio.presentation.figure import Figure
from bladestudio.presentation.table import Column, Table, table_of

_PART_COLOURS = {"blade": 1, "shroud": 2, "disk": 0}
_MATERIAL_KEYS = "temperature_c young_pa poisson yield_strength_pa tensile_strength_pa expansion_per_k"


def wheel_of(project: Project) -> Wheel:
    """Raises `Unavailable` unless the geometry is a wheel that can be edited."""
    if project.geometry is None:
        raise Unavailable("There is no blade yet. Import one, or start from a section table.")
    if not isinstance(project.geometry, Wheel):
        raise Unavailable("The geometry is an imported mesh, which cannot be edited here.")
    return project.geometry


def disk_outline(disk: Disk) -> np.ndarray:
    """(z, radius) in m, (2 × stations, 2): up the front face and down the back."""
    front = [(station.front, station.radius) for station in disk.profile]
    return np.array(front + [(station.back, station.radius) for station in reversed(disk.profile)])


def _seat(blade: Blade) -> tuple[Hub, float] | None:
    """The surface under the root, and the span in m; None for a blade that can sit on no rim."""
    try:
        return hub_of(blade), stack_of(blade).span
    except InputError:
        return None


def _seated_outline(disk: Disk, hub: Hub, span: float) -> np.ndarray:
    """As it is meshed: the rim's outer surface follows the blade's root."""
    outline, rim = disk_outline(disk), disk.profile[-1]
    try:
        check_seat(hub, disk, span)
    except InputError:  # It is drawn as stated, so that the gap shows.
        return outline
    radii, rows = hub.radii(rim.front, rim.back), len(disk.profile)
    if not np.ptp(radii):
        return outline
    surface = np.column_stack([np.linspace(rim.front, rim.back, len(radii)), radii])
    return np.vstack([outline[: rows - 1], surface, outline[rows + 1 :]])


def profile_figure(project: Project, context: Context) -> Figure:
    """The meridional view."""
    wheel = wheel_of(project)
    blade, seat = context.cached(
        "profile", wheel.blade, lambda: (blade_outline(wheel.blade), _seat(wheel.blade))
    )
    outlines = {"blade": blade}
    if wheel.shroud:
        with suppress(InputError):  # The page's banner says why it cannot exist.
            outlines["shroud"] = shroud_outline(wheel, wheel.shroud)
    if wheel.disk:
        outlines["disk"] = _seated_outline(wheel.disk, *seat) if seat else disk_outline(wheel.disk)
    columns = Column("part", "Part"), Column("z_m", "Z", "length"), Column("radius_m", "Radius", "length")
    rows = [(part, *point) for part, outline in outlines.items() for point in outline.tolist()]
    figure = Figure(Axis("Axial position Z", "length"), Axis("Radius", "length"))
    figure.table = lambda: Table("profile", "Profile", columns, rows)
    for part, outline in outlines.items():
        z, radius = np.vstack([outline, outline[0]]).T
        figure.area(z, radius, part.capitalize(), _PART_COLOURS[part], 0.25)
        figure.line(z, radius, colour=_PART_COLOURS[part])
    if wheel.disk:
        _add_supports(figure, wheel.disk)
    return figure


def airfoil_figure(project: Project, context: Context) -> Figure:
    """The root, middle and tip sections as seen along the span, without fillet or tip crop."""
    blade = wheel_of(project).blade
    stack = context.cached("stack", blade, lambda: stack_of(blade))
    figure = Figure(Axis("Axial position Z", "length"), Axis("Tangential position Y", "length"))
    middle = int(np.abs(stack.heights - stack.span / 2).argmin())
    for index in dict.fromkeys((0, middle, len(stack.outlines) - 1)):
        outline = stack.outlines[index]
        _, y, z = np.vstack([outline.low, outline.trailing, outline.high[::-1], outline.leading[::-1]]).T
        figure.line(z, y, f"{100 * stack.heights[index] / stack.span:.0f} % span")
    return figure


def _add_supports(figure: Figure, disk: Disk) -> None:
    radii, fronts, backs = np.transpose([(each.radius, each.front, each.back) for each in disk.profile])
    if disk.support == "bore":
        figure.line([fronts[0], backs[0]], radii[0], "Clamped", "caution", width=4)
        return
    top = min(disk.clamp_radius or radii[0], radii[-1])
    held = [*radii[radii < top], top]
    for face in (fronts, backs):
        figure.line(np.interp(held, radii, face), held, "Clamped", "caution", width=4)


def records_table(name: str, title: str, records: Sequence[Record], keys: str) -> Table:
    """A column for each field. `keys` lists their keys in a CSV file."""
    columns = []
    for key, info in zip(keys.split(), type(records[0]).model_fields.values(), strict=True):
        assert isinstance(info.json_schema_extra, dict)
        columns.append(Column(key, info.title or key, str(info.json_schema_extra["quantity"])))
    return Table(name, title, tuple(columns), [tuple(dict(record).values()) for record in records])


def column_figure(table: Table, name: str, context: Context, question: str = "Quantity") -> Figure:
    """The column that the user chooses, against the first, through the rows that give it."""
    titles = {place: column.title for place, column in enumerate(table.columns) if place}
    chosen = context.choose(question, titles) if len(titles) > 1 else 1
    x, y = table.columns[0], table.columns[chosen]
    figure = Figure(Axis(x.title, x.quantity), Axis(y.title, y.quantity), table=lambda: table)
    if known := [row for row in table.rows if row[chosen] is not None]:
        figure.line([row[0] for row in known], [row[chosen] for row in known], name, symbol="circle")
    else:
        figure.key("The table has no values of this property.")
    return figure


def property_figure(part: Part, context: Context) -> Figure:
    table = records_table("material", "Against temperature", part.material.table, _MATERIAL_KEYS)
    figure = column_figure(table, part.material.name, context, "Property")
    figure.rule("x", part.temperature_c, "Metal temperature", "caution")
    return figure


def sn_figure(part: Part, context: Context) -> Figure:
    data = part.material.fatigue
    if not (data.curve or data.endurance):
        raise Unavailable("The material has no fatigue data. Enter them under Fatigue data, below.")
    cycles, amplitudes = [point.cycles for point in data.curve], [point.amplitude for point in data.curve]
    columns = {Column("cycles", "Cycles"): cycles, Column("amplitude_pa", "Amplitude", "stress"): amplitudes}
    figure = Figure(Axis("Cycles to failure", log=True), Axis("Stress amplitude", "stress", log=True))
    figure.table = lambda: table_of("sn_curve", "S-N curve", columns)
    if data.curve:
        name = f"At {context.amount(data.curve_temperature_c, 'temperature')}"
        figure.line(cycles, amplitudes, name, symbol="circle")
    if data.endurance:
        limit, end = data.limit(data.curve_temperature_c), data.limit_cycles
        figure.line([min(1e4, end), end], limit, "Endurance limit", "caution", "dashed")
        figure.points(end, limit, colour="caution")
    return figure


def speed_law_figure(law: SpeedLaw, top_rpm: float) -> Figure:
    speeds = np.linspace(0, max(top_rpm, 1.0), 41).tolist()
    factors = [law.factor(speed) for speed in speeds]
    columns = {Column("rpm", "Speed", "speed"): speeds, Column("factor", "Factor"): factors}
    figure = Figure(Axis("Speed", "speed"), Axis("Factor"))
    figure.table = lambda: table_of("speed_law", "With speed", columns)
    figure.line(speeds, factors, "From the table" if law.table else f"Speed to the power {law.exponent:g}")
    return figure
