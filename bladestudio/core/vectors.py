"""Vectors (..., 3), their coordinates about the spin axis Z, and rotations. Angles are in rad."""

import numpy as np


def dot(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    return (first * second).sum(axis=-1)


def length(vectors: np.ndarray) -> np.ndarray:
    return np.sqrt(dot(vectors, vectors))


def unit(vectors: np.ndarray) -> np.ndarray:
    """A vector of no length stays so."""
    return vectors / np.maximum(length(vectors), 1e-300)[..., None]


def radius_of(points: np.ndarray) -> np.ndarray:
    """The distance from the spin axis."""
    return np.hypot(points[..., 0], points[..., 1])


def angle_of(points: np.ndarray) -> np.ndarray:
    """The angle about the spin axis from +X."""
    return np.arctan2(points[..., 1], points[..., 0])


def around(points: np.ndarray) -> np.ndarray:
    """x + iy."""
    return points[..., 0] + 1j * points[..., 1]


def from_cylindrical(radius: np.ndarray, angle: np.ndarray, z: np.ndarray) -> np.ndarray:
    """Points (..., 3) of coordinates that broadcast together."""
    return np.stack(np.broadcast_arrays(radius * np.cos(angle), radius * np.sin(angle), z), axis=-1)


def rotation(angle: float | np.ndarray, axis: int = 2) -> np.ndarray:
    """The matrices (..., 3, 3) that turn a vector about Z, or about the coordinate `axis`."""
    first, second = (axis + 1) % 3, (axis + 2) % 3
    matrices = np.tile(np.eye(3), (*np.shape(angle), 1, 1))
    matrices[..., first, first] = matrices[..., second, second] = np.cos(angle)
    matrices[..., second, first], matrices[..., first, second] = np.sin(angle), -np.sin(angle)
    return matrices


def turned(points: np.ndarray, angle: float | np.ndarray) -> np.ndarray:
    """Turned about Z. Angles (c,) give c copies (c, n, 3) of points (n, 3), or turn one of c copies each."""
    return points @ np.ascontiguousarray(rotation(angle).mT)


def view_axes(towards_eye: np.ndarray, up: np.ndarray) -> np.ndarray:
    """Unit rows (3, 3): to the right, upwards, and towards the eye."""
    right = np.cross(up, towards_eye)
    return unit(np.array([right, np.cross(towards_eye, right), towards_eye]))
