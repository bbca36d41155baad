"""The lines and coordinate systems that a deck defines by points."""

import numpy as np

from bladestudio.core.vectors import from_cylindrical
from bladestudio.formats.meshes.abaqus.numbers import reals
from bladestudio.formats.meshes.abaqus.scanner import Card
from bladestudio.formats.meshes.mesh_file import Line
from bladestudio.formats.meshes.toolkit.frames import LocalSystem

MAX_COORDINATE = 1e9


def points(card: Card, row: int, fields: list[str], count: int) -> np.ndarray:
    """A data line as `count` points (count, 3)."""
    values = np.array(reals(card, row, fields, 3 * count))
    if np.abs(values).max() > MAX_COORDINATE:
        raise card.error(f"a coordinate is above {MAX_COORDINATE:g}. Correct it.", row)
    return values.reshape(count, 3)


def line_along(card: Card, row: int, point: np.ndarray, direction: np.ndarray) -> Line:
    if (length := np.linalg.norm(direction)) < 1e-30:
        raise card.error("these values do not define an axis. Give six, such as 0, 0, 0, 0, 0, 1.", row)
    return Line(point, direction / length)


def line_through(card: Card, row: int, fields: list[str]) -> Line:
    """The line from the first point of a data line to the second."""
    start, end = points(card, row, fields, 2)
    return line_along(card, row, start, end - start)


def rectangular(card: Card, row: int, first: np.ndarray, in_plane: np.ndarray) -> np.ndarray:
    """Axes as columns (3, 3), from the first and a vector in the plane of the first two."""
    lengths = np.linalg.norm([first, third := np.cross(first, in_plane), in_plane], axis=1)
    if lengths[1] <= max(1e-9 * lengths[0] * lengths[2], 1e-60):
        raise card.error("these points lie on one line, so they define no axes. Correct them.", row)
    first, third = first / lengths[0], third / lengths[1]
    return np.column_stack([first, np.cross(third, first), third])


def cylindrical(axis: Line, positions: np.ndarray) -> np.ndarray:
    """Radial, tangential and axial directions as columns (n, 3, 3). On the axis, any radial one serves."""
    along, offsets = axis.direction, positions - axis.point
    tangential = np.cross(along, offsets)
    on_axis = np.linalg.norm(tangential, axis=1) <= 1e-12 * np.abs(offsets).max(initial=1e-30)
    tangential[on_axis] = np.cross(along, np.eye(3)[np.abs(along).argmin()])
    tangential /= np.linalg.norm(tangential, axis=1, keepdims=True)
    return np.stack([np.cross(tangential, along), tangential, np.broadcast_to(along, offsets.shape)], axis=2)


def rotation_about(direction: np.ndarray, degrees: float) -> np.ndarray:
    """The matrix (3, 3) that turns about a unit vector."""
    cross, angle = np.cross(np.eye(3), direction), np.radians(degrees % 360)
    return np.eye(3) + np.sin(angle) * cross + (1 - np.cos(angle)) * cross @ cross


def nodal_system(card: Card) -> LocalSystem:
    """The frame in which the nodes after a *SYSTEM card are given."""
    if not (rows := list(card.rows())):
        return LocalSystem()
    row, fields = rows[0]
    if len(fields) <= 3:
        return LocalSystem(origin=points(card, row, fields, 1)[0])
    origin, on_x = points(card, row, fields, 2)
    first = on_x - origin
    if len(rows) > 1:
        return LocalSystem(
            origin=origin, axes=rectangular(card, row, first, points(card, *rows[1], 1)[0] - origin)
        )
    # With two points, Z stays as it is.
    return LocalSystem(
        origin=origin, axes=rectangular(card, row, first * [1, 1, 0], np.cross([0, 0, 1], first))
    )


def cartesian(card: Card, values: np.ndarray) -> np.ndarray:
    """The coordinates (n, 3) of a *NODE card as X, Y and Z."""
    if (system := card.option("SYSTEM", "R")) == "R":
        return values
    if system not in ("C", "S"):
        raise card.error("SYSTEM must be R, C or S. Correct it.")
    radius, angle, height = values[:, 0], np.radians(values[:, 1]), values[:, 2]
    if system == "S":
        radius, height = radius * np.cos(np.radians(height)), radius * np.sin(np.radians(height))
    return from_cylindrical(radius, angle, height)
