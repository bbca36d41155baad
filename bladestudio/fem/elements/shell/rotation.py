"""Rodrigues' formula R = I + a K + b K² and its derivatives by the rotation vector ψ, where K = ψ×."""

from functools import cached_property
from math import factorial

import numpy as np

_AXES = np.cross(np.eye(3)[:, None], np.eye(3)).mT
"""(3, 3, 3): K of each unit vector."""
_SERIES = np.array([[(-1) ** term / factorial(2 * term + n) for n in range(7)] for term in range(10)])


def _stumpff(squares: np.ndarray) -> np.ndarray:
    """cₙ = Σ (−θ²)ʲ/(2j + n)! for n from 0 to 6: (7, ...). So a = c₁ = sin θ/θ, and b = c₂."""
    large = np.maximum(squares, 1)
    closed = [np.cos(np.sqrt(large)), np.sin(np.sqrt(large)) / np.sqrt(large)]
    for n in range(5):
        closed.append((1 / factorial(n) - closed[n]) / large)
    return np.where(squares < 1, np.polynomial.polynomial.polyval(np.minimum(squares, 1), _SERIES), closed)


def _derivative(series: np.ndarray) -> np.ndarray:
    """d/dθ² of the cₙ, or of their derivatives, for all but the last two n."""
    return np.array([(n * series[n + 2] - series[n + 1]) / 2 for n in range(len(series) - 2)])


class Rotations:
    """Of rotation vectors (n, 3), in rad."""

    def __init__(self, vectors: np.ndarray) -> None:
        self._vectors = vectors
        self._cross = np.tensordot(vectors, _AXES, 1)
        self._series = _stumpff((vectors**2).sum(axis=1))[..., None, None]

    def _terms(self, series: np.ndarray) -> np.ndarray:
        return series[1] * self._cross + series[2] * (self._cross @ self._cross)

    def _term_slopes(self, series: np.ndarray) -> np.ndarray:
        cross = self._cross[:, None]
        return series[1, :, None] * _AXES + series[2, :, None] * (_AXES @ cross + cross @ _AXES)

    @cached_property
    def change(self) -> np.ndarray:
        """R − I (n, 3, 3), which keeps its digits however small the rotation."""
        return self._terms(self._series)

    @cached_property
    def first(self) -> np.ndarray:
        """∂R/∂ψᵢ (n, i, 3, 3)."""
        growth = self._terms(_derivative(self._series))[:, None]
        return self._term_slopes(self._series) + 2 * self._vectors[..., None, None] * growth

    @cached_property
    def second(self) -> np.ndarray:
        """∂²R/∂ψᵢ∂ψⱼ (n, i, j, 3, 3)."""
        once, vectors = _derivative(self._series), self._vectors[..., None, None]
        inner = self._term_slopes(once) + vectors * self._terms(_derivative(once))[:, None]
        half = 2 * vectors[:, :, None] * inner[:, None]
        half += np.eye(3)[..., None, None] * self._terms(once)[:, None, None]
        half += self._series[2, :, None, None] * (_AXES[:, None] @ _AXES)
        return half + half.swapaxes(1, 2)
