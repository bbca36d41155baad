"""Measure and mend a plane lattice of 8-node quadrilaterals that repeats along its first axis.

The energy is each element's distortion from a rectangle of its first size. Its barrier against folding
is the regularised determinant of Escobar et al. (2003): finite for folded elements, and sharpened step
by step. Newton's method minimises it, with the concave part of the Hessian left out.
"""

from functools import cache

import numpy as np
from scipy import sparse

from bladestudio.core.elements import Kind
from bladestudio.fem.elements.shapes import shape_of
from bladestudio.fem.linalg.factorization import sparse_factor
from bladestudio.geometry.spacing import Place

_BRICK = shape_of(Kind.BRICK20)
_ON_FACE = _BRICK.nodes[:, 2] == -1
_SAMPLES = (-1, -0.65, 0, 0.65, 1)
_KEEP_AREA = 0.5  # the weight of an element's size against that of its shape
_MOST_STEPS = 60
SQUARE_ENOUGH = 0.25  # the sine of the worst angle


def squareness(points: np.ndarray, held: Place) -> np.ndarray:
    """Sines of the angles in the lattice (a, b, 2) outside the block `held`; negative where it folds."""
    tangents = _slopes() @ points.reshape(-1, 2)[_quads(points.shape, held)][:, None]
    directions = tangents[..., 0] + 1j * tangents[..., 1]
    return np.sin(np.angle(directions[..., 0].conj() * directions[..., 1]))


def untangled(points: np.ndarray, held: Place, faces_held: bool = False) -> np.ndarray:
    """The lattice (a, b, 2) with its skew and folds relaxed.

    The block `held` stays, the first and last columns slide along the first axis, and the last row
    moves with the first, unless both are held.
    """
    relaxation = _Relaxation(points, held, faces_held)
    smallest = relaxation.areas().min()
    softness = 0.1 * smallest if smallest > 0 else 0.3
    for _ in range(_MOST_STEPS):
        gain = relaxation.step(softness)
        smallest = relaxation.areas().min()
        if gain < 0.01 and softness < 0.2 * smallest:
            break
        if gain < 0.3:
            softness = max(softness / 2.5, 0.1 * abs(smallest), 1e-4)
    return relaxation.points.reshape(points.shape)


@cache
def _slopes() -> np.ndarray:
    """Derivatives (25 points, 2, 8 nodes) of the shape functions: those of the brick's bottom face."""
    points = np.array([(a, b, -1.0) for a in _SAMPLES for b in _SAMPLES])
    return _BRICK.gradients(points)[:, :2, _ON_FACE]


def _quads(shape: tuple[int, ...], held: Place) -> np.ndarray:
    """Indices (e, 8) into the flattened lattice of the elements outside `held`."""
    centres = np.zeros(shape[:2], bool)
    centres[1::2, 1::2] = True
    centres[held] = False
    return np.flatnonzero(centres)[:, None] + _BRICK.nodes[_ON_FACE, :2].astype(int) @ [shape[1], 1]


class _Relaxation:
    """`points` is the flattened lattice: x and y of each point in turn."""

    def __init__(self, points: np.ndarray, held: Place, faces_held: bool) -> None:
        quads = _quads(points.shape, held)
        self.points = points.flatten()
        sizes = np.linalg.norm(_slopes() @ points.reshape(-1, 2)[quads][:, None], axis=-1).mean(axis=1)
        # (e, 25, 4, 16): from an element's coordinates to its two tangents, each over its first length.
        self._stretch = np.kron(_slopes() / np.maximum(sizes, 1e-12)[:, None, :, None], np.eye(2))
        self._places = (2 * quads[..., None] + [0, 1]).reshape(-1, 16)
        free = np.isin(np.arange(points.size), self._places).reshape(points.shape)
        free[held], free[:, [0, -1], 1], free[-1] = False, False, False
        free[0] &= not faces_held
        # Whatever is held takes the number past the last unknown.
        self._count = int(free.sum())
        numbers = np.where(free, np.cumsum(free).reshape(free.shape) - 1, self._count)
        numbers[-1] = numbers[0]
        self._numbers = numbers.ravel()

    def areas(self) -> np.ndarray:
        return _area(self._tangents(self.points))

    def step(self, softness: float) -> float:
        """Move the points downhill, and return the share of the energy that this saved."""
        before = self._energy(self.points, softness)
        move = self._newton(softness)
        for halvings in range(20):
            trial = self.points - move / 2**halvings
            after = self._energy(trial, softness)
            if after < before:
                self.points = trial
                return 1 - after / before
        return 0.0

    def _tangents(self, points: np.ndarray) -> np.ndarray:
        return np.einsum("epij,ej->epi", self._stretch, points[self._places])

    def _energy(self, points: np.ndarray, softness: float) -> float:
        return float((_distortion(self._tangents(points), softness)[0] ** 2).sum())

    def _newton(self, softness: float) -> np.ndarray:
        slope, curvature = _derivatives(self._tangents(self.points), softness)
        numbers, size = self._numbers[self._places], self._count + 1
        stretch = self._stretch.reshape(len(numbers), -1, 16)
        forces = np.bincount(numbers.ravel(), (slope.reshape(len(numbers), 1, -1) @ stretch).ravel(), size)
        blocks = stretch.swapaxes(1, 2) @ (curvature @ self._stretch).reshape(len(numbers), -1, 16)
        places = np.repeat(numbers, 16), np.tile(numbers, 16).ravel()
        matrix = sparse.csc_array((blocks.ravel(), places), shape=(size, size))[:-1, :-1]
        matrix.setdiag(matrix.diagonal() * (1 + 1e-9))
        return np.append(sparse_factor(matrix).solve(forces[:-1]), 0)[self._numbers]


def _area(tangents: np.ndarray) -> np.ndarray:
    return tangents[..., 0] * tangents[..., 3] - tangents[..., 1] * tangents[..., 2]


def _distortion(tangents: np.ndarray, softness: float) -> tuple[np.ndarray, np.ndarray]:
    """The distortion of tangents (..., 4), and the softened area by which it is divided."""
    area = _area(tangents)
    root = np.hypot(area, softness)
    softened = np.where(area > 0, root + area, softness**2 / (root + np.abs(area))) / 2
    return ((tangents**2).sum(axis=-1) + _KEEP_AREA * (1 + area**2)) / softened, softened


def _derivatives(tangents: np.ndarray, softness: float) -> tuple[np.ndarray, np.ndarray]:
    """The gradient (..., 4) and a positive definite Hessian (..., 4, 4) of half the squared distortion."""
    value, softened = (part[..., None] for part in _distortion(tangents, softness))
    area = _area(tangents)[..., None]
    by_area = tangents[..., ::-1] * [1, -1, -1, 1]
    by_softened = by_area / np.hypot(area, softness)
    slope = 2 * (tangents + _KEEP_AREA * area * by_area) / softened - value * by_softened
    curvature = 2 * (np.eye(4) + _KEEP_AREA * _outer(by_area, by_area)) / softened[..., None]
    curvature -= _outer(slope, by_softened) + _outer(by_softened, slope)
    return value * slope, value[..., None] * curvature + _outer(slope, slope)


def _outer(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    return first[..., :, None] * second[..., None, :]
