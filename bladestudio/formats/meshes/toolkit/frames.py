"""Local coordinate systems, and the axes that they give to nodes and materials."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from bladestudio.core.elements import Kind
from bladestudio.core.vectors import from_cylindrical, rotation, unit
from bladestudio.formats.meshes.mesh_file import Line
from bladestudio.formats.meshes.toolkit.draft import Draft

Shape = Literal["rectangular", "cylindrical", "spherical"]


@dataclass(frozen=True)
class LocalSystem:
    """`axes` has x, y and z as columns. Spherical coordinates are R, θ from z, and φ about z, in degrees."""

    shape: Shape = "rectangular"
    origin: np.ndarray = field(default_factory=lambda: np.zeros(3))
    axes: np.ndarray = field(default_factory=lambda: np.eye(3))

    @property
    def z_axis(self) -> Line:
        return Line(self.origin, self.axes[:, 2])

    def to_global(self, coordinates: np.ndarray) -> np.ndarray:
        """(n, 3) to (n, 3)."""
        if self.shape == "rectangular":
            return self.origin + coordinates @ self.axes.T
        a, b, c = coordinates.T
        if self.shape == "spherical":
            a, b, c = a * np.sin(np.radians(b)), c, a * np.cos(np.radians(b))
        return self.origin + from_cylindrical(a, np.radians(b), c) @ self.axes.T

    def directions(self, points: np.ndarray) -> np.ndarray:
        """As columns (n, 3, 3), the directions in which the three coordinates grow at global points."""
        if self.shape == "rectangular":
            return np.broadcast_to(self.axes, (len(points), 3, 3))
        x, y, z = ((points - self.origin) @ self.axes).T
        # On the axis, rounding must not pick the direction.
        around = np.where(np.hypot(x, y) > 1e-12 * np.abs(points).max(axis=1), np.arctan2(y, x), 0)
        local = rotation(around, 2)
        if self.shape == "spherical":
            local = (local @ rotation(np.arctan2(np.hypot(x, y), z), 1))[:, :, [2, 0, 1]]
        return self.axes @ local


def centres(draft: Draft, chosen: np.ndarray) -> np.ndarray:
    """The mean (c, 3) of the corners of the chosen elements."""
    counts = np.array([kind.corner_count for kind in Kind])[draft.kinds[chosen]]
    corners = draft.rows[chosen, :8]
    weights = (np.arange(corners.shape[1]) < counts[:, None]) / counts[:, None]
    return np.einsum("ek,eki->ei", weights, draft.points[corners])


def shell_axes(draft: Draft, chosen: np.ndarray, along: np.ndarray | None, degrees: float) -> np.ndarray:
    """Material axes (c, 3, 3): 1 is `along` (c, 3), or the first edge, laid in the shell and then turned."""
    corners = draft.points[draft.rows[chosen, :4]]
    edge = corners[:, 1] - corners[:, 0]
    return laid_in_shells(corners, edge if along is None else along, edge, 1e-9) @ rotation(
        np.radians([degrees]), 2
    )


def laid_in_shells(corners: np.ndarray, first: np.ndarray, spare: np.ndarray, least: float) -> np.ndarray:
    """Axes (c, 3, 3) of shells with these corners (c, k, 3): 3 is the normal, and 1 the projection of
    `first` (c, 3), or of `spare` where that is shorter than `least`.
    """
    # A triangle's row is filled up with its first node, so the diagonals serve both kinds.
    last = corners[:, 3 % corners.shape[1]]
    normal = unit(np.cross(corners[:, 2] - corners[:, 0], last - corners[:, 1]))
    upright = np.linalg.norm(np.cross(normal, first), axis=1) < least
    second = unit(np.cross(normal, np.where(upright[:, None], spare, first)))
    return np.stack([np.cross(second, normal), second, normal], axis=2)
