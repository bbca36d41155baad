"""Interpolation between sampled speeds, in the square of the angular speed, s = Ω²."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

_STENCIL = 8


def weights(points: np.ndarray, at: float) -> np.ndarray:
    """Lagrange's weights of all the distinct `points`."""
    gaps = points[:, None] - points[None, :]
    np.fill_diagonal(gaps, 1.0)
    ratios = (at - points)[None, :] / gaps
    np.fill_diagonal(ratios, 1.0)
    return ratios.prod(axis=1)


@dataclass(frozen=True)
class SpeedGrid:
    """Rising `speeds_sq`, and the s₀ (`stiffening_sq`) past which a flexible blade's deflection levels off.

    The interpolant is a quadratic in s plus powers of 1 / (s + s₀), which follows such a
    blade with few samples; as s₀ grows it becomes a polynomial. A `logarithmic` grid takes instead a
    polynomial in log(s + s₀), and is meant for the matrix logarithm of the stiffness.
    `laws` give the size at any s of loads that are not polynomials in it. The speed then takes the
    place of s, and the weights are corrected to follow each law exactly.
    """

    speeds_sq: np.ndarray
    stiffening_sq: float
    logarithmic: bool = False
    laws: tuple[Callable[[float], float], ...] = ()

    @property
    def power(self) -> float:
        return 0.5 if self.laws else 1.0

    def _trends(self, speed_sq: float) -> np.ndarray:
        share = speed_sq / self.speeds_sq[-1]
        return np.array([1.0, share, *(law(speed_sq) for law in self.laws)])

    @cached_property
    def _sampled_trends(self) -> np.ndarray:
        return np.array([self._trends(speed_sq) for speed_sq in self.speeds_sq]).T

    def _corrected(self, plain: np.ndarray, speed_sq: float) -> np.ndarray:
        """The nearest weights, in a norm that spares far samples, that reproduce 1, s and the laws."""
        distances = np.sqrt(self.speeds_sq / self.speeds_sq[-1]) - np.sqrt(speed_sq / self.speeds_sq[-1])
        freedom = 1 / (np.abs(distances) + 0.05) ** 2
        missed = self._trends(speed_sq) - self._sampled_trends @ plain
        return np.asarray(plain + freedom * np.linalg.lstsq(self._sampled_trends * freedom, missed, 1e-8)[0])

    def weights(self, speed_sq: float, coarser: bool = False) -> np.ndarray:
        """Of the samples round the interval that holds `speed_sq`; they are continuous in it.

        `coarser` leaves out the farthest sample. The difference between the two estimates the error.
        """
        points, at, offset = self.speeds_sq**self.power, speed_sq**self.power, self.stiffening_sq**self.power
        interval = int(np.searchsorted(points, at))
        start = max(min(interval - _STENCIL // 2, len(points) - _STENCIL), 0)
        used = np.arange(len(points))[start : start + _STENCIL]
        ratios = (points + offset) / (at + offset)
        if coarser and len(used) > 1:
            used = np.delete(used, np.abs(np.log(ratios[used])).argmax())
        result = np.zeros(len(points))
        if self.logarithmic:
            result[used] = weights(np.log(ratios[used]), 0.0)
        else:
            result[used] = weights(points[used], at) * ratios[used] ** max(len(used) - 1 - 2 / self.power, 0)
        return self._corrected(result, at**2) if self.laws and len(points) > 1 else result

    def interpolate(self, samples: np.ndarray, speed_sq: float, coarser: bool = False) -> np.ndarray:
        """Along the first axis of `samples`."""
        return np.tensordot(self.weights(speed_sq, coarser), samples, 1)

    def eigenvalues(self, matrices: np.ndarray, speed_sq: float, coarser: bool = False) -> np.ndarray:
        """Of the stiffness whose samples, or their logarithms, are `matrices`; rising."""
        values = np.linalg.eigvalsh(self.interpolate(matrices, speed_sq, coarser))
        return np.exp(values) if self.logarithmic else values

    def modes(self, matrices: np.ndarray, speed_sq: float) -> tuple[np.ndarray, np.ndarray]:
        """The same with orthonormal eigenvectors."""
        values, vectors = np.linalg.eigh(self.interpolate(matrices, speed_sq))
        return np.exp(values) if self.logarithmic else values, vectors

    def inside(self, share: float) -> np.ndarray:
        """The s at this share of each interval, on the scale on which the interpolant is smooth."""
        offset = self.stiffening_sq**self.power
        shifted = self.speeds_sq**self.power + offset
        return np.asarray((shifted[:-1] * (shifted[1:] / shifted[:-1]) ** share - offset) ** (1 / self.power))
