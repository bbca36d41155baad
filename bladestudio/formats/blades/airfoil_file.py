"""An airfoil from a coordinate file in Selig or Lednicer order."""

from pathlib import Path

import numpy as np

from bladestudio.core.errors import InputError
from bladestudio.formats.faults import located
from bladestudio.formats.tables.number_table import NumberTable, read_table
from bladestudio.geometry.blade.airfoils import thickness_ratio
from bladestudio.model.wheel import Airfoil

_LIMIT_MB = 2
_LEVEL = np.radians(5)
_ORDER = (
    "List the points from the trailing edge round the nose and back (Selig), or each side from the nose "
    "(Lednicer)."
)


def read_airfoil(path: Path | str) -> Airfoil:
    """The airfoil in a Selig or Lednicer file of any chord, scaled to a chord of 1.

    Raises `InputError` if the points make no airfoil.
    """
    table = read_table(path, _LIMIT_MB)
    points, lines = _points(table)
    sides = _sides(points, table.source)
    upper, lower = _unit_chord(
        [points[side] for side in sides], [lines[side] for side in sides], table.source
    )
    titles = [text for number, text in table.remarks if number < table.lines[0]]
    named = len(titles) > (table.find("x", "x/c") is not None)
    name = " ".join((titles[0] if named else Path(path).stem).split())[:80]
    with located(table.source):
        shape = Airfoil.checked({"name": name, "upper": upper, "lower": lower})
        thickness_ratio(shape)
    return shape


def _points(table: NumberTable) -> tuple[np.ndarray, np.ndarray]:
    """Points (p, 2) and their lines, without Lednicer's row of counts."""
    if len(table.names) != 2:
        raise InputError(f"{table.source} has {len(table.names)} columns. An airfoil file has two, x and y.")
    columns = (1, 0) if table.find("x", "x/c") == 1 else (0, 1)
    points, lines = np.column_stack([table.numbers(c) for c in columns]), np.array(table.lines)
    if len(points) < 6 or abs(points).max() > 1e9:
        raise InputError(f"{table.source} holds no airfoil. Give six points or more, in shares of the chord.")
    counts = points[0]
    # A Selig file in percent or millimetres may also open with whole numbers, but returns to them.
    returns = np.hypot(*(points[-1] - counts)) < 0.1 * np.ptp(points[1:, 0])
    if (counts >= 2).all() and (counts % 1 == 0).all() and (counts.sum() == len(points) - 1 or not returns):
        if counts.sum() != len(points) - 1:
            raise InputError(
                f"{table.source}, line {lines[0]}: {counts[0]:g} and {counts[1]:g} points are announced, but "
                f"{len(points) - 1} follow. Correct the counts; if the file is cut short, fetch it again."
            )
        return points[1:], lines[1:]
    return points, lines


def _sides(points: np.ndarray, source: str) -> list[np.ndarray]:
    """The rows of the two sides, each from the leading edge."""
    x, rows = points[:, 0], np.arange(len(points))
    chord = np.ptp(x)
    jump = int(np.argmax(abs(np.diff(x)))) + 1
    if abs(x[jump] - x[jump - 1]) > 0.9 * chord:
        sides = [rows[:jump], rows[jump:]]
    else:
        turn = int(np.argmin(x) if x[0] > x.min() + chord / 2 else np.argmax(x))
        blunt = turn + 1 < len(x) and abs(x[turn + 1] - x[turn]) < 1e-9 * chord
        sides = [rows[: turn + 1], rows[turn + int(blunt) :]]
    sides = [side if x[side[0]] < x[side[-1]] else side[::-1] for side in sides]
    if min(np.ptp(x[side]) for side in sides) <= 0.98 * chord:
        raise InputError(f"{source}: the points do not give two sides that span the chord. {_ORDER}")
    # On a cambered nose the foremost point belongs to one side, a little past the file's own division.
    for own, other in ((0, 1), (1, 0)):
        if foremost := int(np.argmin(x[sides[own]])):
            sides[other] = np.concatenate([sides[own][foremost::-1], sides[other]])
            sides[own] = sides[own][foremost:]
    return sides


def _unit_chord(sides: list[np.ndarray], lines: list[np.ndarray], source: str) -> list[np.ndarray]:
    """(upper, lower) from x = 0 to 1. The file's x axis stays the direction of the chord."""
    flat = [side[:, 0] + 1j * side[:, 1] for side in sides]
    nose, tail = ((flat[0][end] + flat[1][end]) / 2 for end in (0, -1))
    if abs(np.angle(tail - nose)) > _LEVEL:
        raise InputError(
            f"{source}: the chord slopes by {np.degrees(np.angle(tail - nose)):.1f}°. Give the airfoil "
            "with its chord along x, and enter the stagger in the section table."
        )
    start = min(side.real.min() for side in flat)
    result = []
    for side, numbers in zip(flat, lines, strict=True):
        side = (side - start - 1j * nose.imag) / (tail.real - start)
        steps = np.diff(side.real)
        if steps.min() < -1e-5:
            raise InputError(f"{source}, line {numbers[np.argmin(steps) + 1]}: x turns back here. {_ORDER}")
        # Repeated points, and those that close a blunt edge, add nothing to the sides.
        side = side[np.concatenate([[True], np.diff(np.maximum.accumulate(side.real)) > 1e-9])]
        result.append(np.column_stack([side.real, side.imag]))
    return sorted(result, key=lambda side: -np.trapezoid(side[:, 1], side[:, 0]))
