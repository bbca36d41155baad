"""What the mistuning analysis finds. SI unless a name says otherwise; blades are numbered from 1."""

import numpy as np

from bladestudio.analysis.mistuning.spring_mass import SpringMass
from bladestudio.analysis.mistuning.waves import sector_weights
from bladestudio.analysis.result import Result
from bladestudio.model.base import Floats, Integers, Numbers, Record


class WorstBlade(Record):
    """The largest amplitude in m, or von Mises stress in Pa, of any blade in the band, and the tuned one.

    `coordinates` (n,) are the wheel's at that frequency. `on_blades` (N,) is each blade's own largest value.
    """

    value: float
    frequency_hz: float
    blade: int
    tuned: float
    tuned_hz: float
    on_blades: Floats
    coordinates: Numbers

    @property
    def amplification(self) -> float:
        return self.value / self.tuned


class MistunedResponse(Record):
    """At rising `frequencies_hz` (f,): each blade's `amplitudes` (N, f), and the tuned wheel's (f,).

    With `real_force` false the force is 1 N at each tip, and only the ratios matter.
    """

    frequencies_hz: Floats
    amplitudes: Floats
    tuned_amplitudes: Floats
    amplitude: WorstBlade
    stress: WorstBlade
    real_force: bool


class Stability(Record):
    """The damped modes of the band: frequencies and damping ratios, which are negative for flutter."""

    frequencies_hz: Floats
    damping_ratios: Floats

    @property
    def least(self) -> float:
        return float(self.damping_ratios.min(initial=1.0))


class SpringMassFit(Record):
    """`misfit` is the largest relative error of the fit to `target_hz`; `mistuned_hz` (N,) is its family."""

    model: SpringMass
    target_hz: Floats
    misfit: float
    mistuned_hz: Floats
    amplification: float | None


class MistuningResult(Result):
    """The k modes of the band, on N blades.

    deviations (N, m): of the squared frequency of the clamped blades' modes, named by `blade_labels`.
    slots (N,): which of the listed blades each slot holds.
    numbers (k,): among all modes of the wheel. tuned_hz and tuned_diameters are of the same numbers.
    blade_amplitudes (k, N): over the largest of each mode. moving_blades (k,): (Σa²)² / Σa⁴, which is N
    for a travelling wave, 2N/3 for a standing one and 1 for a single blade.
    exact_hz (k,): by finite elements on a sector of `exact_blades` blades, if that was asked for.
    Sector j moves as basis (3 × nodes, r) @ Re(shapes (r, n) × exp(2πi j diameters / N)) @ coordinates, and
    `vectors` (n, k) are the modes' coordinates. Without a steady response, `message` says why.
    """

    speed_rpm: float
    order: int
    band_hz: tuple[float, float]
    deviations: Floats
    blade_labels: tuple[str, ...]
    slots: Integers
    numbers: Integers
    frequencies_hz: Floats
    tuned_hz: Floats
    tuned_diameters: Integers
    blade_amplitudes: Floats
    moving_blades: Floats
    frequency_error: float
    amplitude_error: float
    basis: Numbers
    shapes: Numbers
    diameters: Integers
    vectors: Numbers
    stability: Stability
    tuned_stability: Stability
    response: MistunedResponse | None = None
    message: str = ""
    spring_mass: SpringMassFit | None = None
    exact_hz: Floats | None = None
    exact_blades: int | None = None

    def motion(self, coordinates: np.ndarray) -> np.ndarray:
        """The complex displacement (N, nodes, 3) of every sector along its own axes, for coordinates (n,)."""
        weights = sector_weights(self.shapes, self.diameters, len(self.slots), coordinates)
        moved = weights.real @ self.basis.T + 1j * (weights.imag @ self.basis.T)
        return np.asarray(moved).reshape(len(weights), -1, 3)
