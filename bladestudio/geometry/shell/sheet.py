"""A lattice of points with a thickness, and its division into triangles."""

from dataclasses import dataclass

import numpy as np

from bladestudio.core.vectors import length
from bladestudio.geometry.spacing import Density, demand, spread

_WIDEST_CELL = np.radians(8)  # in the draft mesh


@dataclass(frozen=True)
class Sheet:
    """points (a, b, 3) and thickness (a, b) in m. Its normal is the first direction crossed with the second.

    Points may repeat, where a band of the lattice narrows to nothing.
    """

    points: np.ndarray
    thickness: np.ndarray

    def triangles(self) -> np.ndarray:
        """Indices (e, 3) into the flattened lattice. Each cell is cut along its shorter diagonal."""
        numbers, points = np.arange(self.thickness.size).reshape(self.thickness.shape), self.points
        cells = np.stack([numbers[:-1, :-1], numbers[1:, :-1], numbers[1:, 1:], numbers[:-1, 1:]], axis=-1)
        ratios = length(points[1:, 1:] - points[:-1, :-1]) / length(points[1:, :-1] - points[:-1, 1:])
        # Cells that are nearly rectangles are cut in a herringbone, which leans to neither side.
        first_half = np.arange(len(cells))[:, None] < len(cells) / 2
        rising = ratios < np.where(first_half, 1.05, 1 / 1.05)
        cells = np.where(rising[..., None], cells, np.roll(cells, 1, axis=-1))
        return cells[..., [0, 1, 2, 0, 2, 3]].reshape(-1, 3)

    def volume(self) -> float:
        triangles = self.triangles()
        corners = self.points.reshape(-1, 3)[triangles]
        areas = length(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])) / 2
        return float(areas @ self.thickness.ravel()[triangles].mean(axis=1))


def cell_count(draft: float, density: Density) -> int:
    """Cells along a line that deserves `draft` of them in the draft mesh."""
    return max(density.count(draft), density.rank + 1 if draft >= 1 else 1)


def graded(start: float, end: float, first: float, largest: float, density: Density) -> np.ndarray:
    """Places after `start`, up to and with `end`, whose draft cells grow from `first` to `largest`."""
    distances = np.linspace(0, 1, 65) ** 2 * abs(end - start)
    if not distances[-1]:
        return np.zeros(0)
    running = demand(distances, np.minimum(first + 0.4 * distances, largest))
    inner = spread(distances, running, cell_count(running[-1], density))[2:-2:2]
    return np.append(start + np.sign(end - start) * inner, end)


def widest_cell(radius: float, pitch: float) -> float:
    """The longest draft cell round the wheel, in m, at a radius where the pitch is this arc."""
    return min(radius * _WIDEST_CELL, pitch / 4)
