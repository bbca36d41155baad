"""The reduced model of a whole wheel at one speed and in one band of frequency. It is plain arrays.

Its n real coordinates are standing waves of the tuned wheel with unit modal mass: the modes in and near
the band, and a few shapes that stand for all others. `reduction.reduce_wheel` builds it, and `solution`
solves it. Blades count from 0, counter-clockwise about Z from the one on +X.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np


@dataclass(frozen=True)
class Deviations:
    """How each of N blades differs from the nominal one, as fractions.

    stiffness (N,): of the elastic stiffness, as from the modulus; centrifugal stiffening is not scaled.
    modal (N, m): takes its place in each of the first m modes of the clamped blade.
    mass (N,): of the mass and its centrifugal stiffening together, as from the density.
    damping (N,): of the blade's structural and viscous damping.
    stress (N,): of the stress at the same motion; None where it follows `stiffness`.
    """

    stiffness: np.ndarray
    modal: np.ndarray | None = None
    mass: np.ndarray | None = None
    damping: np.ndarray | None = None
    stress: np.ndarray | None = None

    def reordered(self, order: np.ndarray) -> "Deviations":
        """The wheel that has blade `order[j]` in slot j."""
        return Deviations(**{name: each[order] for name, each in vars(self).items() if each is not None})

    @property
    def stress_factors(self) -> np.ndarray:
        return 1 + (self.stiffness if self.stress is None else self.stress)

    @property
    def extremes(self) -> tuple[float, float]:
        """Bounds, round 1, on the ratio of any squared frequency of the wheel to the tuned one."""
        stiffness = self.stiffness if self.modal is None else np.append(self.stiffness, self.modal)
        mass = np.zeros(1) if self.mass is None else self.mass
        return (
            float((1 + stiffness.min(initial=0)) / (1 + mass.max(initial=0))),
            float((1 + stiffness.max(initial=0)) / (1 + mass.min(initial=0))),
        )


def as_deviations(deviations: Deviations | np.ndarray) -> Deviations:
    """An array is of stiffness: (N,) for all modes alike, or (N, m), whose mean serves beyond mode m."""
    if isinstance(deviations, Deviations):
        return deviations
    values = np.asarray(deviations, float)
    return Deviations(values) if values.ndim == 1 else Deviations(values.mean(axis=1), values)


@dataclass(frozen=True)
class ReducedModel:
    """(K (1 + i loss_factor) + coupling + iω (C + gyroscopic) − ω² M) x = force, for x exp(iωt).

    Tuned, K = diag(eigenvalues) in (rad/s)² and M = I. C gives every mode the `damping_ratio`.
    Coordinate a moves sector j as Re(w exp(2πi j diameters[a] / N)) with a complex sector shape w.

    blade_stiffness, blade_mass, blade_stiffening (2, n, n): wᴴ A w and wᵀ A w of the blade's elastic
    stiffness, mass, and stress stiffening less spin softening; `on_blades` sums them over the wheel.
    participation (N, m, n): the root of twice the strain energy in each mode of each clamped blade.
    force (n,): complex; blade j carries the first blade's load times exp(2πi j order / N), which for a
    positive order is a wave that runs against the rotation.
    amplitude_rows (N, p, n) in m and stress_rows (N, s, n) in Pa watch a few points of each blade: its
    amplitude, or von Mises stress, is the largest size among its rows.
    coupling (n, n): complex; aerodynamic forces, and damping that differs from mode to mode.
    gyroscopic, blade_gyroscopic: the Coriolis matrix (n, n), and the blade's part as above.
    modes_below: how many modes of the wheel below the band the model has no coordinate for.
    frequency_error, amplitude_error: relative; measured against a richer basis when it was built.
    """

    blades: int
    speed_rpm: float
    band_hz: tuple[float, float]
    order: int
    eigenvalues: np.ndarray
    diameters: np.ndarray
    blade_stiffness: np.ndarray
    blade_mass: np.ndarray
    blade_stiffening: np.ndarray
    participation: np.ndarray
    force: np.ndarray
    amplitude_rows: np.ndarray
    stress_rows: np.ndarray
    loss_factor: float = 0.0
    damping_ratio: float = 0.0
    coupling: np.ndarray | None = None
    gyroscopic: np.ndarray | None = None
    blade_gyroscopic: np.ndarray | None = None
    modes_below: int = 0
    noise: float = 0.0
    frequency_error: float = 0.0
    amplitude_error: float = 0.0
    warnings: tuple[str, ...] = ()

    @property
    def size(self) -> int:
        return len(self.eigenvalues)

    @property
    def tuned(self) -> Deviations:
        return Deviations(np.zeros(self.blades))

    @cached_property
    def harmonics(self) -> np.ndarray:
        """(2, n, n): the difference and the sum of each two coordinates' nodal diameters."""
        own, other = self.diameters[:, None], self.diameters
        return np.array([other - own, other + own]) % self.blades

    def on_blades(self, matrix: np.ndarray, factors: np.ndarray) -> np.ndarray:
        """(n, n): the sum over the blades of factors (N,) times one of the blade's matrices (2, n, n).

        Two waves are coupled only by the harmonics of the pattern at their sum and their difference.
        """
        terms = (np.fft.ifft(factors) * (self.blades / 2))[self.harmonics] * matrix
        return np.asarray(terms[0].real + terms[1].real)

    def matrices(self, deviations: Deviations) -> tuple[np.ndarray, np.ndarray | None]:
        """The real K and M (n, n) of the mistuned wheel. M is None where it is the identity."""
        stiffness = self.on_blades(self.blade_stiffness, deviations.stiffness)
        stiffness.flat[:: self.size + 1] += self.eigenvalues
        if deviations.modal is not None:
            count = min(deviations.modal.shape[1], self.participation.shape[1])
            extra = deviations.modal[:, :count] - deviations.stiffness[:, None]
            rows = self.participation[:, :count].reshape(-1, self.size)
            stiffness += rows.T @ (extra.reshape(-1, 1) * rows)
        if deviations.mass is None:
            return stiffness, None
        stiffness += self.on_blades(self.blade_stiffening, deviations.mass)
        return stiffness, np.eye(self.size) + self.on_blades(self.blade_mass, deviations.mass)


def whitehead_bound(blades: int) -> float:
    """The most by which mistuning can raise the amplitude in one isolated family (Whitehead, 1966)."""
    return (1 + blades**0.5) / 2
