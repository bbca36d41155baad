"""Interpolation between sampled speeds, in the square of the speed (the spin)."""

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
class Grid:
    """Rising `spins`, and the spin s₀ (`knee`) past which a flexible blade's deflection levels off.

    The interpolant is a quadratic in the spin s plus powers of 1 / (s + s₀), which follows such a
    blade with few samples; as s₀ grows it becomes a polynomial. A `logarithmic` grid takes instead a
    polynomial in log(s + s₀), and is meant for the matrix logarithm of the stiffness.
    `laws` give the size at any spin of loads that are not polynomials in it. The speed then takes the
    spin's place, and the weights are corrected to follow each law exactly.
    """

    spins: np.ndarray
    knee: float
    logarithmic: bool = False
    laws: tuple[Callable[[float], float], ...] = ()

    @property
    def power(self) -> float:
        return 0.5 if self.laws else 1.0

    def _trends(self, spin: float) -> np.ndarray:
        share = spin / self.spins[-1]
        return np.array([1.0, share, *(law(spin) for law in self.laws)])

    @cached_property
    def _sampled_trends(self) -> np.ndarray:
        return np.array([self._trends(spin) for spin in self.spins]).T

    def _corrected(self, plain: np.ndarray, spin: float) -> np.ndarray:
        """The nearest weights, in a norm that spares far samples, that reproduce a constant, the spin
        and the laws.
        """
        freedom = (
            1 / (np.abs(np.sqrt(self.spins / self.spins[-1]) - np.sqrt(spin / self.spins[-1])) + 0.05) ** 2
        )
        missed = self._trends(spin) - self._sampled_trends @ plain
        return np.asarray(plain + freedom * np.linalg.lstsq(self._sampled_trends * freedom, missed, 1e-8)[0])

    def weights(self, spin: float, coarser: bool = False) -> np.ndarray:
        """Of the samples round the interval that holds `spin`; they are continuous in it.

        `coarser` leaves out the farthest sample. The difference between the two estimates the error.
        """
        spins, spin, knee = self.spins**self.power, spin**self.power, self.knee**self.power
        interval = int(np.searchsorted(spins, spin))
        start = max(min(interval - _STENCIL // 2, len(spins) - _STENCIL), 0)
        used = np.arange(len(spins))[start : start + _STENCIL]
        ratios = (spins + knee) / (spin + knee)
        if coarser and len(used) > 1:
            used = np.delete(used, np.abs(np.log(ratios[used])).argmax())
        result = np.zeros(len(spins))
        if self.logarithmic:
            result[used] = weights(np.log(ratios[used]), 0.0)
        else:
            result[used] = weights(spins[used], spin) * ratios[used] ** max(len(used) - 1 - 2 / self.power, 0)
        return self._corrected(result, spin**2) if self.laws and len(spins) > 1 else result

    def interpolate(self, samples: np.ndarray, spin: float, coarser: bool = False) -> np.ndarray:
        """Along the first axis of `samples`."""
        return np.tensordot(self.weights(spin, coarser), samples, 1)

    def eigenvalues(self, matrices: np.ndarray, spin: float, coarser: bool = False) -> np.ndarray:
        """Of the stiffness whose samples, or their logarithms, are `matrices`; rising."""
        values = np.linalg.eigvalsh(self.interpolate(matrices, spin, coarser))
        return np.exp(values) if self.logarithmic else values

    def modes(self, matrices: np.ndarray, spin: float) -> tuple[np.ndarray, np.ndarray]:
        """The same with orthonormal eigenvectors."""
        values, vectors = np.linalg.eigh(self.interpolate(matrices, spin))
        return np.exp(values) if self.logarithmic else values, vectors

    def inside(self, share: float) -> np.ndarray:
        """The spin at this share of each interval, on the scale on which the interpolant is smooth."""
        knee = self.knee**self.power
        shifted = self.spins**self.power + knee
        return np.asarray((shifted[:-1] * (shifted[1:] / shifted[:-1]) ** share - knee) ** (1 / self.power))
