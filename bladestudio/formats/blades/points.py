"""The points of one curve file or table, with whatever it says about their sections and units."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from bladestudio.core.errors import InputError
from bladestudio.formats.blades.units import metres_in
from bladestudio.formats.tables.number_table import NumberTable, read_table

LIMIT_MB = 16

_SECTION = (
    "section",
    "profile",
    "sectionid",
    "sectionno",
    "sectionnumber",
    "sec",
    "layer",
    "slice",
    "station",
)
_SECTION_TOO = ("span", "spanfraction", "сечение", "профиль")
_SIDE = ("side", "surface", "сторона")
_RADIUS = ("r", "radius", "радиус")
_ANGLE = ("theta", "θ", "th", "phi", "φ", "angle", "угол")
_LOOKALIKES = {"x": ("х",), "y": ("у",), "z": ()}  # Cyrillic letters
_STATED_UNIT = re.compile(
    r"(?:\bunits?|\bcoordinates|\bdimensions|единицы|координаты|размеры)\W+(?:(?:are|in|в)\s+)*(\w+)",
    re.IGNORECASE,
)
_UNIT_NAMES = {"millimet": "mm", "centimet": "cm", "meter": "m", "metre": "m", "feet": "ft"}


@dataclass(frozen=True)
class PointFile:
    """Points (p, 3) in the file's order and numbers, and their lines (p,)."""

    name: str
    points: np.ndarray
    lines: np.ndarray
    scale: np.ndarray | None
    """Metres for one unit of each coordinate (3,), if the file says."""
    groupings: tuple[np.ndarray, ...]
    """Labels (p,) that may tell the sections apart, the most trusted first."""
    cylindrical: bool
    notes: tuple[str, ...]


def read_points(path: Path) -> PointFile:
    return points_in(read_table(path, LIMIT_MB))


def points_in(table: NumberTable) -> PointFile:
    """Cylindrical coordinates become Cartesian ones about Z."""
    radius, angle = table.find(*_RADIUS), table.find(*_ANGLE)
    named = [table.find(*_aliases(letter)) for letter in "xyz"]
    notes: list[str] = []
    labels = [c for c in (table.find(*_SECTION, *_SECTION_TOO), table.find(*_SIDE)) if c is not None]
    cylindrical = False
    if radius is not None and angle is not None and None in named:
        cylindrical, columns = True, [radius, radius, table.column("z", "x", "axial")]
    elif table.has_header or None not in named:
        columns = [table.column(*_aliases(letter)) for letter in "xyz"]
    else:
        columns, labels = _unnamed_columns(table)
    points = np.column_stack([table.numbers(column) for column in columns])
    if abs(points).max() > 1e9:
        row, column = np.unravel_index(abs(points).argmax(), points.shape)
        raise InputError(
            f"{table.place(int(row), columns[column])}: this is too large for a coordinate. Correct it."
        )
    if cylindrical and angle is not None:
        turn = _radians(table, angle, notes)
        points[:, :2] *= np.column_stack([np.cos(turn), np.sin(turn)])
    scale = _scale(table, columns)
    return PointFile(
        table.source,
        points,
        np.array(table.lines),
        scale,
        _groupings(table, labels),
        cylindrical,
        tuple(notes),
    )


def _aliases(letter: str) -> tuple[str, ...]:
    index = "xyz".index(letter)
    longer = (
        f"{letter}coord",
        f"{letter}coordinate",
        f"coord{letter}",
        f"coordinate{letter}",
        f"points{index}",
    )
    return letter, *longer, *_LOOKALIKES[letter]


def _unnamed_columns(table: NumberTable) -> tuple[list[int], list[int]]:
    """(coordinates, labels). Labels are words or running numbers, before or after the coordinates."""
    width = len(table.names)
    if width < 3:
        raise InputError(
            f"{table.source} has only {width} of the columns x, y and z. A hub or shroud "
            "curve is not needed; an airfoil is loaded as the shape of a section table."
        )
    labels = [column for column in range(width) if width > 3 and _is_label(table, column)]
    for first in range(width - 3, -1, -1):
        columns = [first, first + 1, first + 2]
        others = [column for column in range(width) if column not in columns]
        if set(others) <= set(labels):
            return columns, others
    raise InputError(f"{table.source} has {width} columns and no header. Add one that names x, y and z.")


def _is_label(table: NumberTable, column: int) -> bool:
    cells = {row[column] for row in table.rows}
    numbers = sorted(cell for cell in cells if isinstance(cell, float))
    return not numbers or (numbers[0] in (0, 1) and bool((np.diff(numbers) == 1).all()))


def _radians(table: NumberTable, column: int, notes: list[str]) -> np.ndarray:
    unit = table.units[column].lower()
    if unit:
        return table.numbers(column) * (1 if unit.startswith(("rad", "рад")) else _degree(table, column))
    angles = table.numbers(column)
    # Read as radians, a blade's angles in degrees would scatter round the wheel.
    if abs(angles).max() <= 2 * np.pi and abs(np.exp(1j * angles).mean()) > 0.7:
        raise InputError(
            f"{table.source}: the angle may be in degrees or radians. Name its column "
            f"'{table.names[column]} [deg]' or '{table.names[column]} [rad]'."
        )
    notes.append("The angles were read as degrees, since they are too large for radians.")
    return np.radians(angles)


def _degree(table: NumberTable, column: int) -> float:
    if not table.units[column].lower().startswith(("deg", "°", "град")):
        raise InputError(
            f"{table.source}: '{table.units[column][:30]}' is no unit of angle. Write deg or rad."
        )
    return np.pi / 180


def _scale(table: NumberTable, columns: list[int]) -> np.ndarray | None:
    """From the header or else from a remark such as "units: mm". None if unknown or contradictory."""
    if symbols := [table.units[column] for column in columns if table.units[column]]:
        factors = [metres_in(symbol, _UNIT_NAMES) for symbol in symbols]
        if None in factors:
            return None
        if len(factors) == 3:
            return np.array(factors)
    else:
        words = (word for _, text in table.remarks for word in _STATED_UNIT.findall(text))
        factors = list(filter(None, (metres_in(word, _UNIT_NAMES) for word in words)))
    return np.full(3, factors[0]) if len(set(factors)) == 1 else None


def _groupings(table: NumberTable, labels: list[int]) -> tuple[np.ndarray, ...]:
    """By the label columns, then by remarks between the rows, then by blank lines too."""
    columns = [_labels(table.texts(column)) for column in labels]
    if len(columns) > 1:
        columns.append(np.unique(np.column_stack(columns), axis=0, return_inverse=True)[1].ravel())
    lines = np.array(table.lines)
    headed = np.searchsorted([number for number, _ in table.remarks], lines)
    steps = np.diff(lines, prepend=lines[0])
    # Some programs leave a blank line after every row.
    spaced = np.cumsum(steps > (np.median(steps) if len(steps) > 2 else 1))
    return tuple(grouping for grouping in (*columns, headed, spaced) if np.ptp(grouping))


def _labels(texts: tuple[str, ...]) -> np.ndarray:
    """A label may stand in its section's first row alone."""
    seen: dict[str, int] = {}
    labels = [0]
    for text in texts:
        labels.append(seen.setdefault(text.casefold(), len(seen)) if text else labels[-1])
    return np.array(labels[1:])
