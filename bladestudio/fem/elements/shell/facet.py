"""An element's own plane, and its material in that plane."""

from dataclasses import dataclass

import numpy as np

from bladestudio.core.errors import InputError
from bladestudio.core.vectors import unit
from bladestudio.fem.elements.tensors import COLUMNS, ROWS

_SHEAR_FACTOR = 5 / 6


@dataclass(frozen=True)
class ShellFacets:
    """axes (e, 3, 3): rows along the first edge, across it, and the normal.

    corners (e, k, 2) in the mean plane, and heights (e, k) above it, in m.
    """

    axes: np.ndarray
    corners: np.ndarray
    heights: np.ndarray

    @classmethod
    def of(cls, points: np.ndarray) -> "ShellFacets":
        """From the nodes' positions (e, k, 3)."""
        offsets = points - points.mean(axis=1, keepdims=True)
        normals = np.cross(offsets, np.roll(offsets, -1, axis=1)).sum(axis=1)
        edges = np.linalg.norm(sides(offsets), axis=2)
        areas, longest = np.linalg.norm(normals, axis=1), edges.max(axis=1)
        collapsed = (areas <= 1e-12 * longest**2) | (edges.min(axis=1) <= 1e-9 * longest)
        if collapsed.any():
            x, y, z = 1e3 * points[collapsed.argmax()].mean(axis=0)
            raise InputError(
                f"The shell element at ({x:.5g}, {y:.5g}, {z:.5g}) mm has no area, or two of its nodes "
                "coincide. Remove it, or write it as a triangle."
            )
        normals /= areas[:, None]
        across = unit(np.cross(normals, offsets[:, 1] - offsets[:, 0]))
        axes = np.stack([np.cross(across, normals), across, normals], axis=1)
        local = offsets @ axes.mT
        return cls(axes, local[..., :2], local[..., 2])


def sides(corners: np.ndarray) -> np.ndarray:
    """The vectors (e, k, d) from each corner to the next."""
    return np.roll(corners, -1, axis=1) - corners


def stretching(vectors: np.ndarray) -> np.ndarray:
    """Rows (..., 3) that take strains xx, yy, xy to the strain along vectors (..., 2), times length²."""
    x, y = np.moveaxis(vectors, -1, 0)
    return np.stack([x * x, y * y, x * y], axis=-1)


def strain_rows(slopes: np.ndarray, directions: np.ndarray) -> np.ndarray:
    """Strains (..., 3, k) of fields with gradients (..., 2, k) that point along directions (..., 2, k)."""
    (dx, dy), (x, y) = np.moveaxis(slopes, -2, 0), np.moveaxis(directions, -2, 0)
    return np.stack([dx * x, dy * y, dy * x + dx * y], axis=-2)


def unit_stresses(axes: np.ndarray) -> np.ndarray:
    """Global stresses (e, 6, 6), one column for each unit stress along the `axes` (e, 3, 3)."""
    first, second = axes[:, ROWS], axes[:, COLUMNS]
    both = first[..., ROWS] * second[..., COLUMNS] + second[..., ROWS] * first[..., COLUMNS]
    return both.mT * [0.5, 0.5, 0.5, 1, 1, 1]


def plane_moduli(elasticity: np.ndarray, axes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Plane-stress moduli (e, 3, 3) for xx, yy, xy, and transverse ones (e, 2, 2) for zx, yz, in Pa."""
    stresses = unit_stresses(axes)
    compliance = stresses.mT @ np.linalg.solve(elasticity, stresses)
    plane, transverse = (np.linalg.inv(compliance[:, rows][:, :, rows]) for rows in ([0, 1, 3], [5, 4]))
    return plane, _SHEAR_FACTOR * transverse
