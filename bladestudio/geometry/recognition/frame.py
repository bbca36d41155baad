"""An axis, and coordinates about it."""

from typing import NamedTuple, Self

import numpy as np

from bladestudio.core.vectors import around

MAX_SECTORS = 2000


class SpinAxis(NamedTuple):
    """A line by its point (3,) nearest the origin and its unit direction (3,)."""

    point: np.ndarray
    direction: np.ndarray

    @classmethod
    def through(cls, point: np.ndarray, direction: np.ndarray) -> Self:
        unit = direction / np.linalg.norm(direction)
        return cls(point - (point @ unit) * unit, unit)

    def upright(self) -> "SpinAxis":
        """The same line, pointing the positive way along the nearest coordinate axis."""
        return SpinAxis(self.point, self.direction * np.sign(self.direction[np.abs(self.direction).argmax()]))

    def matches(self, other: "SpinAxis", size: float, tolerance: float = 1e-4) -> bool:
        """Whether two axes are one line, for a model of this size."""
        tilt = np.linalg.norm(np.cross(self.direction, other.direction))
        return bool(tilt < tolerance and np.linalg.norm(self.point - other.point) <= tolerance * size)

    @property
    def rotation(self) -> np.ndarray:
        """(3, 3): its rows are the new X, Y and Z. A coordinate axis gives an exact permutation."""
        x = np.eye(3)[(np.abs(self.direction).argmax() + 1) % 3]
        x = x - x.dot(self.direction) * self.direction
        x /= np.linalg.norm(x)
        return np.array([x, np.cross(self.direction, x), self.direction])

    def local(self, points: np.ndarray) -> np.ndarray:
        """Points (n, 3) in the frame in which this axis is Z."""
        return (points - self.point) @ self.rotation.T


COORDINATE_AXES = {name: SpinAxis(np.zeros(3), np.eye(3)["xyz".index(name)]) for name in "zxy"}


def widest_gap(points: np.ndarray) -> float:
    """The largest angle about Z, in radians, in which none of the points (n, 3) lies."""
    angles = np.sort(np.angle(around(points)))
    return float(np.diff(angles, append=angles[0] + 2 * np.pi).max())
