"""The page of a blade with a crack: may it keep running, and for how long."""

import numpy as np

from bladestudio.analysis.crack.reader import read_crack_growth
from bladestudio.analysis.resonance.picks import resonance_pick
from bladestudio.analysis.resonance.results import Resonance
from bladestudio.model import crack as stated
from bladestudio.model.crack import STEELS, CrackLevel, CrackLife, CrackPoint, GrowthLaw
from bladestudio.model.crack_shapes import (
    BladeCrack,
    CrackShape,
    EdgeCrack,
    FactorPoint,
    SurfaceCrack,
    TabledCrack,
)
from bladestudio.model.mesh import SectorMesh
from bladestudio.presentation.context import Context, Edit, Pick, Unavailable
from bladestudio.presentation.page import (
    Command,
    Fields,
    Import,
    Locate,
    Note,
    Page,
    Select,
    Step,
    editor,
)

_SHAPES: dict[str, tuple[str, CrackShape]] = {
    "blade": ("A blade of the paper", BladeCrack()),
    "edge": ("Edge crack in a strip", EdgeCrack(width=0.04)),
    "surface": ("Surface crack in a plate", SurfaceCrack(thickness=0.004, width=0.04)),
    "table": ("Own table of Y", TabledCrack()),
}


def _laws(context: Context) -> tuple[dict[str, str], str]:
    """Any edit of a steel's constants makes them the user's own."""
    law = context.project.crack.law
    titles = {name: f"Steel {name}" for name in STEELS} | {"own": "Own constants"}
    return (titles, law.steel_name or "own") if law else ({"": "Choose the steel…"} | titles, "")


def _take_law(context: Context, name: str) -> Edit:
    law = context.project.crack.law
    if name in STEELS:
        law = GrowthLaw.steel(name)
    elif name and (law is None or law.steel_name):
        law = (law or GrowthLaw.steel(next(iter(STEELS)))).replace(fastest_rate=None)
    return Edit(("crack", "law"), law)


def _law_origin(context: Context) -> str:
    if (law := context.project.crack.law) is None:
        return "Not chosen yet."
    return "Measured in reversed bending, with no steady stress." if law.steel_name else ""


def _shapes(context: Context) -> tuple[dict[str, str], str]:
    return {kind: title for kind, (title, _) in _SHAPES.items()}, context.project.crack.shape.kind


def _take_shape(context: Context, kind: str) -> Edit | None:
    return None if kind == context.project.crack.shape.kind else Edit(("crack", "shape"), _SHAPES[kind][1])


def _resonances(context: Context) -> dict[Pick, Resonance]:
    if not ((found := context.current("resonances")) and found.resonances):
        raise Unavailable("Solve the resonances first (F5)")
    return {resonance_pick(row): row for row in found.resonances}


def _name(row: Resonance) -> str:
    return f"EO {row.order}, {row.label or row.mode}, {row.speed_rpm:.0f} rpm"


def _linked(context: Context) -> tuple[str, ...]:
    """The response may not have been asked for yet."""
    return ("crack_resonance",) if context.current("modes") else ()


def _add_level(context: Context) -> Edit:
    rows = _resonances(context)
    row = rows[context.pick] if context.pick in rows else next(iter(rows.values()))
    level = CrackLevel(
        name=_name(row), duration=3600, order=row.order, mode=row.mode, speed_rpm=round(row.speed_rpm)
    )
    message = "Added for one hour in each block. Give its true duration under Duty."
    return Edit(("crack", "levels"), (*context.project.crack.levels, level), message, True, _linked(context))


def _place(context: Context, mesh: SectorMesh, node: int, corners: np.ndarray) -> Edit:
    x, y, z = mesh.nodes[node].round(7)
    return Edit(("crack", "point"), CrackPoint(x=x, y=y, z=z), solve=_linked(context))


def _adopt_fit(context: Context) -> Edit:
    fit = context.result("crack_fit")
    if fit.threshold_measured:
        return Edit(("crack", "law"), fit.law, "The fitted constants are now the growth law.")
    return Edit(
        ("crack", "law"), fit.law, "They are now the growth law, with no threshold. Type one there.", True
    )


_CRACK = Select("Growth law", _laws, _take_law), Fields(CrackLife, ("crack",), "initial_length final_length")
_SHAPE = (
    Note("Crack shape", "heading"),
    Select("Crack shape", _shapes, _take_shape),
    *(Fields(type(shape), ("crack", "shape")) for _, shape in _SHAPES.values()),
)
_LAW = Note("Growth law", "heading"), Note(_law_origin), Fields(GrowthLaw, ("crack", "law"))
_RESONANCE = (
    Note("Stress from a resonance", "heading"),
    Select(
        "Resonance",
        lambda context: ({pick: _name(row) for pick, row in _resonances(context).items()}, context.pick),
        lambda context, pick: pick,
    ),
    (
        Locate("Pick the point", "Click the crack's place in the 3D view.", _place),
        Command("Add to the duty", _add_level, "At its steady peak.", _resonances),
    ),
    Fields(CrackPoint, ("crack", "point")),
)
_OWN_FACTORS = editor(
    "Own Y",
    "Geometry factor against crack length",
    ("crack", "shape", "points"),
    FactorPoint(length=1e-4, factor=2),
    "length",
    when=lambda project: project.crack.shape.kind == "table",
)
_LIFE = Step(
    ("crack_life", "crack_resonance"),
    (
        *_CRACK,
        Fields(CrackLife, ("crack",), "safety_factor"),
        *_SHAPE,
        *_RESONANCE,
        *_LAW,
        Note("Delay after an overload", "heading"),
        Fields(stated.GrowthDelay, ("crack", "delay")),
    ),
    "Life under a duty",
    (
        _OWN_FACTORS,
        editor(
            "Duty",
            "One block of the duty, in order; it repeats",
            ("crack", "levels"),
            CrackLevel(stress=100e6, cycles=1e6),
        ),
    ),
)
_CURVES = Step(
    ("crack_curves",),
    (*_CRACK, Fields(CrackLife, ("crack",), "stress"), *_SHAPE, *_LAW),
    "Threshold, and life at one stress",
    (_OWN_FACTORS,),
)
_FIT = Step(
    ("crack_fit",),
    (
        (
            Import(
                "Import…",
                read_crack_growth,
                lambda project, data, path: Edit(("crack", "measured"), data),
                "K and rate; or cycles, length and stress.",
            ),
            Command(
                "Use the constants",
                _adopt_fit,
                "They become the growth law.",
                lambda c: c.current("crack_fit"),
            ),
        ),
        Fields(stated.GrowthData, ("crack", "measured")),
        *_SHAPE,
    ),
    "Fit to measured growth",
    (
        _OWN_FACTORS,
        editor(
            "Rates",
            "Growth rate against K",
            ("crack", "measured", "rates"),
            stated.GrowthRate(intensity=1e7, rate=1e-9),
            "intensity",
        ),
        editor(
            "Readings",
            "Length against cycles, for the crack shape chosen",
            ("crack", "measured", "readings"),
            stated.GrowthReading(cycles=0, length=1e-3, stress=200e6),
            "cycles",
        ),
    ),
)
_TESTS = editor(
    "Tests",
    "Blades that broke from a defect",
    ("crack", "defects"),
    stated.DefectTest(nominal=400e6, local=400e6),
)
PAGES = (
    Page(
        "crack",
        "Crack life",
        "Amplitude and life",
        "guide/crack-life.md",
        (_LIFE, _CURVES, _FIT, Step(("crack_defects",), (), "Stress concentration of defects", (_TESTS,))),
        rank=80,
        tool=True,
        examples=("cracked-blade",),
    ),
)
