"""A blade from a NUMECA .geomTurbo file, versions 5.3 and 5.5."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from bladestudio.core.errors import InputError
from bladestudio.core.vectors import dot, length, radius_of
from bladestudio.formats.blades.geomturbo_syntax import (
    SIDES,
    BladeRecord,
    Contents,
    Setting,
    number_in,
    parse_geomturbo,
)
from bladestudio.formats.blades.units import CHOOSE_UNITS, UnitsNeeded, metres_in
from bladestudio.formats.faults import located
from bladestudio.formats.text import read_text
from bladestudio.geometry.blade.section_order import oriented_blade
from bladestudio.geometry.blade.sections import stack_of
from bladestudio.geometry.curves import along, mm
from bladestudio.model.units import named_unit
from bladestudio.model.wheel import ImportedBlade

_LIMIT_MB = 32
_USUAL_TIP_RADII = (0.005, 3.0)
_UNIT_NAMES = {"millimet": "mm", "centimet": "cm", "met": "m", "inch": "in", "feet": "ft", "foot": "ft"}


@dataclass(frozen=True)
class BladeFile:
    """A blade, the number of them in its row if the file says, and what the user must be told."""

    blade: ImportedBlade
    blade_count: int | None
    notes: tuple[str, ...]


def read_geomturbo(path: Path, units: str | None = None) -> BladeFile:
    """The main blade of the file's first row. `units`, a length symbol such as "mm", overrides the file's.

    Raises `InputError` for anything else than a sound file.
    """
    path = Path(path)
    contents = parse_geomturbo(read_text(path, _LIMIT_MB), path.name)
    record = _main_blade(contents, path.name)
    scale, notes = _scale(contents, record, units, path.name)
    suction, pressure = ([section * scale for section in record.sides[side]] for side in SIDES)
    notes += size_notes(suction + pressure, path.name)
    with located(path.name):
        blade = oriented_blade(suction, pressure, path.name)
    count, count_notes = _blade_count(contents, record, path.name)
    left_out = tuple(_other_blades(contents, record))
    notes += [*count_notes, *left_out, *_feature_notes(record), *_wall_notes(contents, blade, scale)]
    return BladeFile(blade.replace(left_out=left_out), count, tuple(notes))


def _main_blade(contents: Contents, name: str) -> BladeRecord:
    if not contents.blades:
        raise InputError(
            f"{name} holds no blade sections (a 'suction' and a 'pressure' side, each SECTIONAL). Export a "
            ".geomTurbo file with the blade as sections, not as a link to a CAD file."
        )
    if (cascade := contents.header.get("cascade")) and cascade.value == "yes":
        raise InputError(
            f"{name}, line {cascade.line}: this is a linear cascade. Export a row about an axis."
        )
    record = contents.blades[0]
    suction, pressure = (len(record.sides.get(side, ())) for side in SIDES)
    if suction != pressure:
        raise InputError(
            f"{name}: the suction side has {suction} sections and the pressure side {pressure}. Both need "
            "the same sections; if the file is cut short, export it again."
        )
    return record


def _scale(contents: Contents, record: BladeRecord, units: str | None, name: str) -> tuple[float, list[str]]:
    """Metres for each unit of the coordinates."""
    header = contents.header
    settings = (header.get("units"), header.get("units-factor"), record.settings.get("units"))
    stated = {setting.line: _metres(setting.value) for setting in settings if setting}
    # Exporters write a factor of 1 whatever the units, so any other statement outranks it.
    firm = [_metres(s.value) for s in settings if s and number_in(s.value) != 1]
    telling = firm or list(stated.values())
    factor = telling[0] if telling else None
    agreed = factor and all(other and math.isclose(other, factor, rel_tol=1e-4) for other in telling)
    rescale = header.get("scale-geometry-factor")
    rescaled = rescale and number_in(rescale.value) != 1
    if units:
        scale = named_unit("length", units).factor
        same = not stated or (agreed and factor and math.isclose(factor, scale, rel_tol=1e-4))
        return scale, [] if same and not rescaled else [
            f"The coordinates were read in {units}, not in the file's own scale."
        ]
    lines = " and ".join(map(str, stated))
    tip = float(max(radius_of(section).max() for side in SIDES for section in record.sides[side]))
    if not stated:
        raise UnitsNeeded(f"{name} does not state its units.", tip)
    if not (agreed and factor):
        raise UnitsNeeded(f"{name}, line {lines}: the units are unknown or contradict each other.", tip)
    if rescale and rescaled:
        raise UnitsNeeded(
            f"{name}, line {rescale.line}: a SCALE-GEOMETRY-FACTOR leaves the size in doubt.", tip
        )
    if factor != 1 and len(telling) < len(stated):
        return factor, [
            f"Lines {lines} give different units. One unit was read as {mm(factor)}; check the size."
        ]
    return factor, []


def _metres(value: str) -> float | None:
    """The length of a unit given by its factor, name or symbol."""
    if (factor := number_in(value)) is not None:
        return factor if factor > 0 else None
    return metres_in(value, _UNIT_NAMES)


def size_notes(sides: list[np.ndarray], name: str) -> list[str]:
    """Refuses sides (p, 3), in m, of an impossible size, and remarks on an unusual one."""
    tip = max(radius_of(side).max() for side in sides)
    if not 1e-4 < tip < 30:
        raise InputError(f"{name}: in these units the blade's tip radius is {tip:.4g} m. {CHOOSE_UNITS}")
    usual = _USUAL_TIP_RADII[0] <= tip <= _USUAL_TIP_RADII[1]
    return [] if usual else [f"The tip radius is {tip:.4g} m, which is unusual. Check the units."]


def _blade_count(contents: Contents, record: BladeRecord, name: str) -> tuple[int | None, list[str]]:
    """The row's PERIODICITY or else number_of_blades; exporters leave the one they do not use at 1."""
    settings = (contents.periodicity.get(record.row), record.settings.get("number_of_blades"))
    counts = [count for setting in settings if setting and (count := _whole(setting, name)) > 1]
    if not counts:
        return None, []
    if counts[0] > 500:
        return None, [f"The file's blade count of {counts[0]} is above the limit of 500. Enter the count."]
    if len(set(counts)) > 1:
        return counts[0], [
            f"PERIODICITY is {counts[0]} but number_of_blades {counts[1]}. The first was taken."
        ]
    return counts[0], []


def _whole(setting: Setting, name: str) -> int:
    value = number_in(setting.value)
    if value is None or value < 0 or not value.is_integer():
        raise InputError(
            f"{name}, line {setting.line}: '{setting.value[:30]}' is no blade count. Give a whole number."
        )
    return int(value)


def _other_blades(contents: Contents, record: BladeRecord) -> Iterator[str]:
    if splitters := sum(blade.row == record.row for blade in contents.blades) - 1:
        yield (
            f"Only the main blade was read. The row's splitter blades ({splitters}) are left out, so the "
            "model is not the wheel. Import a mesh or a STEP file of a sector with all its blades."
        )
    if (rows := len({blade.row for blade in contents.blades})) > 1:
        yield (
            f"The file has {rows} blade rows. Only the first was read. If the others are on another wheel, "
            "export this row alone; if not, import a mesh or a STEP file with all of them."
        )


def _feature_notes(record: BladeRecord) -> Iterator[str]:
    for feature in sorted(record.features):
        yield f"The file's {feature} is not applied: the blade is taken as its sections give it."


def _wall_notes(contents: Contents, blade: ImportedBlade, scale: float) -> Iterator[str]:
    """Flow solvers trim a blade that overshoots the channel. Here nothing does, so the user must know."""
    stack = stack_of(blade)
    for wall, end, place, effect in (
        ("hub", 0, "first", "is held there"),
        ("shroud", -1, "last", "ends there"),
    ):
        if wall not in contents.walls:
            continue
        side = along(stack.outlines[end].low, np.linspace(0.05, 0.95, 10))
        points = np.column_stack([side[:, 2], radius_of(side)])
        # A blade's own `units` line does not scale the channel, which may then be in metres.
        gap = min(_distance(points, contents.walls[wall], factor) for factor in (scale, 1))
        if gap > 0.02 * stack.span:
            yield (
                f"The {place} section lies up to {mm(gap)} from the file's {wall} line. "
                f"The blade is not trimmed or extended: it {effect}."
            )


def _distance(points: np.ndarray, curves: list[np.ndarray], scale: float) -> float:
    """How far the furthest of `points` (p, 2) lies from the polylines."""
    starts = scale * np.vstack([curve[:-1] for curve in curves])
    steps = scale * np.vstack([np.diff(curve, axis=0) for curve in curves])
    offsets = points[:, None] - starts
    shares = np.clip(dot(offsets, steps) / np.maximum(dot(steps, steps), 1e-30), 0, 1)
    return float(length(offsets - shares[..., None] * steps).min(axis=1).max())
