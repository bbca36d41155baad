"""The plots along the rotor: its side view, its mode shapes, and the search for the best planes."""

from functools import partial

import numpy as np

from bladestudio.analysis.balancing import tables
from bladestudio.analysis.balancing.layout import extent, named, shaft_ends
from bladestudio.analysis.balancing.results import BestPlanes, CriticalResult, PlanesResult
from bladestudio.analysis.balancing.search import with_planes
from bladestudio.model.balancing import Balancing
from bladestudio.model.project import Project
from bladestudio.model.rotor import Rotor
from bladestudio.presentation.axis import Axis
from bladestudio.presentation.colours import Colour
from bladestudio.presentation.context import Context, Edit, Unavailable
from bladestudio.presentation.figure import Figure
from bladestudio.presentation.table import Column, Table

_POSITION = Axis("Position", "length")


def _planes(settings: Balancing) -> dict[str, float]:
    """By their letters. C1 and C2 are one plane C where they coincide."""
    planes, split = settings.planes, settings.rotor.split
    c1, c2 = (split if z is None or split is None else z for z in (planes.c1, planes.c2))
    marks = {"A": planes.a, **({"C": c1} if c1 == c2 else {"C1": c1, "C2": c2}), "B": planes.b}
    return {name: place for name, place in marks.items() if place is not None}


def _add_planes(figure: Figure, settings: Balancing) -> None:
    for name, position in _planes(settings).items():
        figure.rule("x", position, "Correction plane", "text", label=name)


def _length(rotor: Rotor) -> float:
    positions = [part.position for part in rotor.parts] + [joint.position for joint in rotor.joints]
    return float(np.ptp([*positions, *rotor.supports, *shaft_ends(rotor)])) or 0.1


def _shaft_radius(rotor: Rotor, positions: list[float]) -> np.ndarray:
    radii = [segment.outer_diameter / 2 for segment in rotor.shaft] or [0.02 * _length(rotor)]
    return np.array(radii)[np.searchsorted(shaft_ends(rotor)[1:-1], positions)]


def _add_block(
    figure: Figure, start: float, end: float, radius: float, name: str, colour: Colour, opacity: float
) -> None:
    x, y = [start, end, end, start, start], radius * np.array([-1, -1, 1, 1, -1])
    figure.area(x, y, name, colour, opacity)
    figure.line(x, y, "", colour if name else "muted", width=1)


def _add_bodies(figure: Figure, rotor: Rotor) -> np.ndarray:
    """Returns the parts' radii. Each is drawn as the thin disk that has its mass and diametral inertia."""
    ends = shaft_ends(rotor)
    for start, end, segment in zip(ends, ends[1:], rotor.shaft, strict=False):
        _add_block(figure, start, end, segment.outer_diameter / 2, "Shaft", "muted", 0.43)
        if segment.inner_diameter:
            _add_block(figure, start, end, segment.inner_diameter / 2, "", "base", 0.75)
    z, mass, inertia = np.reshape([(p.position, p.mass, p.diametral_inertia) for p in rotor.parts], (-1, 3)).T
    half = _length(rotor) * (0.004 + 0.011 * mass / mass.max(initial=1e-9))
    radii: np.ndarray = np.maximum(2 * np.sqrt(inertia / mass), 1.3 * _shaft_radius(rotor, z.tolist()))
    for start, end, radius in zip(z - half, z + half, radii, strict=True):
        _add_block(figure, start, end, radius, "Part", 0, 0.67)
    return radii


def rotor_figure(project: Project, context: Context) -> Figure:
    """Drawn from the inputs alone, so that a mistake shows at once."""
    rotor, planes = project.balancing.rotor, _planes(project.balancing)
    places = named("Part", rotor.parts) | named("Joint", rotor.joints) | named("Bearing", rotor.bearings)
    places |= {f"Plane {name}": position for name, position in planes.items()}
    if not (places or rotor.shaft):
        raise Unavailable(
            "Add or paste the parts, joints, bearings and shaft below, and they are drawn here."
        )
    columns = Column("item", "Item"), Column("position_m", "Position", "length")
    figure = Figure(_POSITION, Axis("Radius", "length"))
    figure.table = lambda: Table("rotor", "The rotor", columns, list(places.items()))
    radii = _add_bodies(figure, rotor)
    top = max([*(segment.outer_diameter / 2 for segment in rotor.shaft), *radii, 0.05 * _length(rotor)])
    figure.y = Axis("Radius", "length", -1.15 * top, 1.3 * top)
    seams = _shaft_radius(rotor, [joint.position for joint in rotor.joints]) + 0.1 * top
    for number, (joint, height) in enumerate(zip(rotor.joints, seams, strict=True), 1):
        name, colour, width = ("Splitting joint", 2, 4) if joint.splits else ("Joint", 1, 2)
        figure.line([joint.position] * 2, [-height, height], name, colour, width=width)
        figure.annotate(joint.position, -height, str(number), colour, (0, -1))
    bearings = [bearing.position for bearing in rotor.bearings]
    under = -_shaft_radius(rotor, bearings) - 0.07 * top
    figure.points(bearings, under, "Bearing", "text", "triangle", 15)
    _add_planes(figure, project.balancing)
    figure.rule("x", 0, stroke="dotted")
    figure.rule("y", 0, stroke="dotted")
    texts = [f"{title}\n{context.amount(position, 'length')}" for title, position in places.items()]
    for index, part in enumerate(rotor.parts):
        texts[index] += f", {context.amount(part.mass, 'mass')}"
    heights = np.r_[radii, seams, under, np.full(len(planes), 1.15 * top)]
    figure.targets(list(places.values()), heights, texts.__getitem__)
    return figure


def shape_figure(result: CriticalResult, context: Context) -> Figure:
    settings = context.project.balancing
    figure = Figure(
        _POSITION,
        Axis("Deflection, over its peak", "", -1.1, 1.3),
        "The rotor's shape at each critical speed.",
        table=partial(tables.shape_table, result),
    )
    for number, (speed, shape) in enumerate(zip(result.speeds_rpm, result.shapes, strict=True), 1):
        figure.line(result.positions, shape, f"{number}: {speed:.0f} rpm", width=2)
    figure.points(settings.rotor.supports, 0, "Bearing", "text", "triangle", 15)
    _add_planes(figure, settings)
    return figure


def _search_name(best: BestPlanes) -> str:
    return f"Scheme {best.scheme}, {f'critical speed {best.critical}' if best.critical else 'worst of all'}"


def search_figure(result: PlanesResult, context: Context, overall: bool = False) -> Figure:
    """How low each plane can bring the modal unbalance, place by place."""
    found = {_search_name(best): best for best in (result.overall if overall else result.best)}
    best = found[context.choose("Search", {name: name for name in found})]
    context.offer(
        "Use these planes", lambda project: Edit(("balancing",), with_planes(project.balancing, best))
    )
    settings, scale, values = context.project.balancing, tables.per_kg_m(result.unit), best.profile[:, 2]
    start, end = extent(settings.rotor)
    # A plane at a very poor place must not flatten the rest.
    highest = max(best.present or 0, min(values.max(), 3 * np.median(values)))
    figure = Figure(
        Axis("Position of one plane, with the others at their best", "length", start - 0.02, end + 0.02),
        Axis(f"Modal unbalance ({result.unit})", "", 0, 1.15 * highest * scale or 1),
        f"{tables.SCHEMES[best.scheme]}: the least that can be reached with one plane held at a place.",
        height=2.2,
        table=partial(tables.planes_table, result),
    )
    for index, name in enumerate(("A", "B") if best.scheme == 2 else ("A", "C1", "C2", "B")):
        _, places, least = best.profile[best.profile[:, 0] == index].T
        figure.line(places, least * scale, f"Plane {name}", symbol="circle")
    figure.points(best.planes, best.parameter * scale, "Best", "text", size=14, filled=False)
    if best.present is not None:
        figure.rule("y", best.present * scale, "With stated planes", stroke="dotted")
    _add_planes(figure, settings)
    return figure
