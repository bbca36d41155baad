"""The 20-node bricks of a lattice with 2n + 1 points for n elements along each axis."""

import numpy as np

from bladestudio.core.elements import Kind
from bladestudio.fem.elements.shapes import shape_of


def numbered(lattice: np.ndarray) -> np.ndarray:
    """Running numbers (a, b, k) for points (a, b, k, 3)."""
    return np.arange(lattice[..., 0].size).reshape(lattice.shape[:3])


def bricks(numbers: np.ndarray) -> np.ndarray:
    """The point numbers (e, 20) of the elements of a numbered lattice."""
    centres = np.indices(numbers.shape)[:, 1::2, 1::2, 1::2].reshape(3, -1, 1)
    return numbers[tuple(centres + shape_of(Kind.BRICK20).nodes.T[:, None].astype(int))]
