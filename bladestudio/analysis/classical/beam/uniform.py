"""The exact uniform Euler-Bernoulli beam.

A shape is a sum of cos αx, sin αx, exp(−αx) and exp(−α(1 − x)). None of them exceeds 1, so that high
modes lose no digits, as they do with Krylov's functions.
"""

import numpy as np

from bladestudio.analysis.classical.beam.results import UniformBeam
from bladestudio.analysis.classical.beam.stations import Beam
from bladestudio.model.beam import Ends

_ZERO_DERIVATIVES = {"clamped": (0, 1), "hinged": (0, 2), "free": (2, 3), "spring": (2, 3), "guided": (1, 3)}
_POINTS = 401


def _terms(root: np.ndarray, x: np.ndarray | float, order: int) -> np.ndarray:
    """The derivatives (..., 4) of the four functions, divided by α to the power `order`."""
    phase = root * x + order * np.pi / 2
    return np.stack(
        [np.cos(phase), np.sin(phase), (-1) ** order * np.exp(-root * x), np.exp(root * (x - 1))], -1
    )


def _conditions(root: np.ndarray, ends: Ends, spring: float) -> np.ndarray:
    """(roots, 4, 4)."""
    first, last = ends.split("_")
    rows = [_terms(root, x, order) for x, end in ((0, first), (1, last)) for order in _ZERO_DERIVATIVES[end]]
    if last == "spring":
        ratio = (spring / root**3)[:, None]
        rows[3] = (rows[3] - ratio * _terms(root, 1, 0)) / (1 + ratio)
    return np.stack(rows, axis=1)


def elastic_roots(ends: Ends, count: int, spring: float = 0.0) -> np.ndarray:
    """The lowest α above zero, with ω = α² √(EI / m l⁴). `spring` is the tip's, in units of EI / l³."""

    def sign(root: np.ndarray) -> np.ndarray:
        return np.asarray(np.linalg.det(_conditions(root, ends, spring)) > 0)

    grid = np.arange(1.0, (count + 1) * np.pi, 0.5)
    low = grid[np.flatnonzero(np.diff(sign(grid)))[:count]]
    below = sign(low)
    for step in 0.5 ** np.arange(2, 46):
        low = low + step * (sign(low + step) == below)
    return low


def uniform_beam(beam: Beam, ends: Ends, count: int, spring: float = 0.0) -> UniformBeam:
    """With the section and the modulus of the beam's root."""
    swings = ends == "hinged_free"
    roots, x = elastic_roots(ends, max(count - swings, 1), spring), np.linspace(0, 1, _POINTS)
    weights = np.linalg.svd(_conditions(roots, ends, spring))[2][:, -1]
    shapes, bends = (np.einsum("mpk,mk->mp", _terms(roots[:, None], x, order), weights) for order in (0, 2))
    peaks = np.abs(shapes).max(axis=1) * np.sign(shapes[:, 1])
    shapes, bends = shapes / peaks[:, None], bends / peaks[:, None]
    sharpest = np.abs(bends).max(axis=1)
    stresses, curvatures = bends / sharpest[:, None], sharpest * (roots / beam.span) ** 2
    if swings:
        roots, curvatures = np.append(0, roots)[:count], np.append(0, curvatures)[:count]
        shapes, stresses = np.vstack([x, shapes])[:count], np.vstack([0 * x, stresses])[:count]
    s, young = beam.sections, beam.moduli(beam.radius[:1], 0.0)[0][0]
    unit = np.sqrt(young * s.flap_inertia[0] / (beam.density * s.area[0])) / beam.span**2
    return UniformBeam(
        ends=ends,
        roots=roots,
        frequencies_hz=roots**2 * unit / (2 * np.pi),
        shapes=shapes,
        stresses=stresses,
        peak_stress=None if np.isnan(s.fibre[0]) else young * s.fibre[0] * curvatures,
    )
