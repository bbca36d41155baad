"""A blade from any file of coordinates: geomTurbo, curve files, a table of all sections or one for each."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from bladestudio.core.errors import InputError
from bladestudio.core.vectors import radius_of
from bladestudio.formats.blades.airfoil_file import read_airfoil
from bladestudio.formats.blades.axis import checked_axis
from bladestudio.formats.blades.geomturbo import BladeFile, read_geomturbo, size_notes
from bladestudio.formats.blades.grouping import is_open
from bladestudio.formats.blades.points import LIMIT_MB, PointFile, points_in, read_points
from bladestudio.formats.blades.series import files_in, series_among, series_notes, siblings
from bladestudio.formats.blades.stacking import OneSection, stacked_sides
from bladestudio.formats.blades.units import UnitsNeeded
from bladestudio.formats.faults import located
from bladestudio.formats.tables.number_table import table_in
from bladestudio.formats.text import read_text
from bladestudio.geometry.blade.section_order import oriented_blade
from bladestudio.model.units import named_unit
from bladestudio.model.wheel import MAX_IMPORTED_SECTIONS

__all__ = [
    "AIRFOIL_SUFFIXES",
    "BLADE_SUFFIXES",
    "BladeFile",
    "UnitsNeeded",
    "is_airfoil_file",
    "is_blade_file",
    "read_airfoil",
    "read_blade",
]

BLADE_SUFFIXES = (".geomturbo", ".curve", ".crv", ".csv", ".tsv", ".dat", ".txt")
AIRFOIL_SUFFIXES = (".dat", ".txt", ".csv")
_SHARED_SUFFIXES = (".dat", ".txt")
_SNIFFED_LINES = 200


def read_blade(
    paths: Path | str | Sequence[Path | str], units: str | None = None, *, axis: str | None = None
) -> BladeFile:
    """The blade in a file, several files or a folder. One section of a numbered series brings the rest.

    `units`, a length symbol such as "mm", overrides the file's; without either, `UnitsNeeded` is raised.
    `axis` is the file's spin axis, "X", "Y" or "Z" with an optional minus sign; by default it is found
    from the sections. Raises `InputError` if the files make no blade.
    """
    chosen, notes = _chosen(paths)
    axis = checked_axis(axis) if axis else None
    if any(path.suffix.lower() == ".geomturbo" for path in chosen):
        if len(chosen) > 1 or axis not in (None, "Z"):
            raise InputError(
                "A geomTurbo file holds a whole blade about Z. Import it alone, with no other axis."
            )
        return read_geomturbo(chosen[0], units)
    try:
        return _read(chosen, units, axis, notes)
    except OneSection:
        if len(chosen) > 1 or not (series := siblings(chosen[0])):
            raise
    return _read(series, units, axis, series_notes(series))


def is_blade_file(path: Path | str) -> bool:
    """Whether `read_blade` is the reader for it. A .dat or .txt file must open with a table of points."""
    path = Path(path)
    if path.is_dir():
        return any(is_blade_file(file) for file in files_in(path))
    if path.suffix.lower() not in _SHARED_SUFFIXES:
        return path.suffix.lower() in BLADE_SUFFIXES and not is_airfoil_file(path)
    try:
        head = read_text(path, LIMIT_MB).split("\n", _SNIFFED_LINES)[:_SNIFFED_LINES]
        table = table_in("\n".join(head), path.name)
        # Nastran cards open with their names, which would pass for labels.
        cards = (
            str(table.rows[0][0]).upper().startswith(("GRID", "CORD", "CHEXA", "CTETRA", "CQUAD", "CTRIA"))
        )
        return not cards and (table.find("theta") is not None or len(points_in(table).points) > 2)
    except InputError:
        return False


def is_airfoil_file(path: Path | str) -> bool:
    """Whether it holds the two columns of an airfoil."""
    try:
        return Path(path).suffix.lower() in AIRFOIL_SUFFIXES and bool(read_airfoil(path))
    except InputError:
        return False


def _chosen(paths: Path | str | Sequence[Path | str]) -> tuple[list[Path], list[str]]:
    chosen = list(dict.fromkeys(map(Path, [paths] if isinstance(paths, Path | str) else paths)))
    if not chosen:
        raise InputError("No blade file was given. Choose one, or one for each section.")
    if len(chosen) > 1 or not chosen[0].is_dir():
        return chosen, []
    files = [path for path in files_in(chosen[0]) if is_blade_file(path)]
    series = series_among(files)
    if not files or len(series) > 1:
        holds = "several numbered series" if files else "no blade coordinates"
        raise InputError(f"The folder {chosen[0].name} holds {holds}. Choose the blade's files themselves.")
    if not series:
        return files, []
    others = ", ".join(path.name for path in files if path not in series[0])
    return series[0], series_notes(series[0]) + ([f"Not read: {others}."] if others else [])


def _read(paths: list[Path], units: str | None, axis: str | None, notes: list[str]) -> BladeFile:
    files, wall_notes = _blade_points(paths)
    source = files[0].name + (f" and {len(files) - 1} more" if len(files) > 1 else "")
    scales, unit_notes = _scales(files, units)
    if scales:
        files = [replace(file, points=file.points * scale) for file, scale in zip(files, scales, strict=True)]
    if any(file.cylindrical for file in files):
        axis = "-Z" if axis and axis[0] == "-" else "Z"
    sides = stacked_sides(files, axis)
    if not scales:
        name = next(file.name for file in files if file.scale is None)
        tip = max(radius_of(side).max() for side in sides.suction + sides.pressure)
        raise UnitsNeeded(f"{name} does not state its units.", float(tip))
    unit_notes += size_notes(sides.suction + sides.pressure, source)
    with located(source):
        blade = oriented_blade(sides.suction, sides.pressure, source)
    own = dict.fromkeys(note for file in files for note in file.notes)
    return BladeFile(blade, None, (*notes, *wall_notes, *own, *sides.notes, *unit_notes))


def _blade_points(paths: list[Path]) -> tuple[list[PointFile], list[str]]:
    """The files' points, without the hub and shroud curves that are exported beside them."""
    if len(paths) > 2 * MAX_IMPORTED_SECTIONS:
        raise InputError(
            f"{len(paths)} files are past the limit of {MAX_IMPORTED_SECTIONS} sections. Choose fewer."
        )
    if is_airfoil_file(paths[0]):
        raise InputError(
            f"{paths[0].name} is an airfoil, not a blade. Load it as the shape of a section table."
        )
    files = [read_points(path) for path in paths]
    walls = [file.name for file in files if _is_wall(file.points)]
    if len(walls) == len(files):
        raise InputError(
            f"{walls[0]} is a hub or shroud curve: one open line in a plane through the axis. Choose the "
            "file with the blade's profiles."
        )
    notes = [f"{name} is a hub or shroud curve and was left out: the blade is not trimmed." for name in walls]
    return [file for file in files if not _is_wall(file.points)], notes


def _is_wall(points: np.ndarray) -> bool:
    spreads = (np.linalg.svd(np.delete(points, axis, axis=1), compute_uv=False) for axis in range(3))
    return len(points) > 1 and is_open(points) and any(least <= 1e-6 * most for most, least in spreads)


def _scales(files: list[PointFile], units: str | None) -> tuple[list[np.ndarray], list[str]]:
    """Metres for one unit (3,) of each file; nothing if one of them is not known."""
    stated = [file.scale for file in files if file.scale is not None]
    if not units:
        return stated if len(stated) == len(files) else [], []
    scale = np.full(3, named_unit("length", units).factor)
    differs = any(not np.allclose(own, scale, atol=0) for own in stated)
    return [scale] * len(files), (
        [f"The coordinates were read in {units}, not in the file's own units."] if differs else []
    )
