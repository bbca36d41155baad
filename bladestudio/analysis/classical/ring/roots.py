"""The ring's frequency equation, whose roots are counted so that none is missed or invented.

With D(ω) the blade's dynamic stiffness at its platform and C the contact conditions, the contact forces
f open the gaps C D⁻¹ Cᴴ f. A mode needs forces that open none: det(C D⁻¹ Cᴴ) = 0. Its sign also changes
at the poles, and a mode that loads no contact is no zero of it at all. So the roots are found by bisection
on their number below ω: that of the lone blade's, less the negative eigenvalues of C D⁻¹ Cᴴ (Wittrick
and Williams).
"""

from dataclasses import dataclass

import numpy as np

_PRECISION = 1e-11
_BESIDE_ROOT = 1 - 1e-9


@dataclass(frozen=True)
class LoneBlades:
    """D⁻¹(ω) = Σ φ φᵀ / (1 − ω² / ωₖ²), over every mode of a blade that carries its platform.

    inverse_squares (cases, n): 1 / ωₖ², falling. platform (cases, 6, n): φ there, for unit modal stiffness.
    """

    inverse_squares: np.ndarray
    platform: np.ndarray

    @classmethod
    def of(cls, stiffness: np.ndarray, mass: np.ndarray, platform: np.ndarray) -> "LoneBlades":
        """From matrices (cases, n, n); `platform` (6, n) turns the unknowns into the platform's motion."""
        scale = np.linalg.inv(np.linalg.cholesky(stiffness))
        # This way round, the lowest modes are the most accurate ones.
        values, vectors = np.linalg.eigh(scale @ mass @ scale.swapaxes(1, 2))
        return cls(values[:, ::-1], platform @ scale.swapaxes(1, 2) @ vectors[:, :, ::-1])

    def take(self, cases: np.ndarray) -> "LoneBlades":
        return LoneBlades(self.inverse_squares[cases], self.platform[cases])

    def gains(self, squares: np.ndarray) -> np.ndarray:
        """(cases, k, n): each mode's dynamic magnification at ω² = `squares` (cases, k)."""
        distance = 1 - squares[..., None] * self.inverse_squares[:, None]
        return np.asarray(1 / np.where(distance == 0, np.finfo(float).eps, distance))


def _negative_count(entries: np.ndarray) -> np.ndarray:
    """Of the eigenvalues of Hermitian matrices of order 1 to 3, from what `_products` lists."""
    if entries.shape[-1] == 1:
        return np.asarray(entries[..., 0] < 0, int)
    if entries.shape[-1] == 9:
        return np.asarray((np.linalg.eigvalsh(entries.reshape(*entries.shape[:2], 3, 3)) < 0).sum(axis=-1))
    first, second, real, imaginary = entries.transpose(2, 0, 1)
    return np.where(first * second < real**2 + imaginary**2, 1, 2 * (first + second < 0))


def _products(gaps: np.ndarray) -> np.ndarray:
    """(cases, n, m²): each mode's terms in C D⁻¹ Cᴴ; up to order 2, as real numbers, the diagonal first."""
    if gaps.shape[1] == 3:
        return np.asarray(np.einsum("cin,cjn->cnij", gaps, gaps.conj()).reshape(len(gaps), -1, 9))
    rows = list(np.abs(gaps.swapaxes(0, 1)) ** 2)
    if len(rows) == 2:
        cross = gaps[:, 0] * gaps[:, 1].conj()
        rows += [cross.real, cross.imag]
    return np.stack(rows, axis=-1)


def squared_frequencies(blade: LoneBlades, conditions: np.ndarray, count: int) -> np.ndarray:
    """The lowest ω² (cases, count), for conditions (cases, m, 6) of m = 0 to 3 independent rows."""
    rows = conditions.shape[1]
    # Each condition lifts a frequency by at most one place in the lone blade's list.
    poles = 1 / blade.inverse_squares[:, : count + rows]
    low, high = poles[:, :count], poles[:, rows:]
    if rows == 0:
        return np.asarray(low)
    products, places = _products(conditions @ blade.platform), np.arange(count)
    while (high > low * (1 + _PRECISION)).any():
        trial = np.sqrt(low * high)
        gains = blade.gains(trial)
        passed = (gains < 0).sum(axis=-1) - _negative_count(gains @ products) > places
        low, high = np.where(passed, low, trial), np.where(passed, trial, high)
    return np.asarray(np.sqrt(low * high))


def platform_motions(blade: LoneBlades, conditions: np.ndarray, squares: np.ndarray) -> np.ndarray:
    """Complex (cases, count, 6) for unit modal stiffness: the ring's response just beside each root."""
    gaps = conditions @ blade.platform
    gains = blade.gains(squares * _BESIDE_ROOT)
    flexibility = (gaps[:, None] * gains[:, :, None]) @ gaps.conj().swapaxes(1, 2)[:, None]
    # A different load for each mode, so that a double root gets two shapes.
    loads = np.random.default_rng(0).standard_normal(gains.shape[1:])
    motion = np.broadcast_to(loads, gains.shape).astype(complex)
    for _ in range(2):
        motion = gains * motion * blade.inverse_squares[:, None]
        forces = np.linalg.solve(flexibility, (motion @ gaps.swapaxes(1, 2))[..., None])[..., 0]
        motion -= gains * (forces @ gaps.conj())
        motion /= np.linalg.norm(motion, axis=-1, keepdims=True)
    return np.asarray(motion @ blade.platform.swapaxes(1, 2))
