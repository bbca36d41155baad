"""One mode with a spring and a Coulomb slider in series, by balance of the first harmonic."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from bladestudio.analysis.damping.results import DamperResult
from bladestudio.model.damping_tools import FrictionDamper, TypedMode

_LARGE_SHIFT = 1.2


def _root(excess: Callable[[np.ndarray], np.ndarray], high: np.ndarray) -> np.ndarray:
    """Where a rising function of the amplitude passes zero, below `high`."""
    low = 1e-14 * high
    for _ in range(42):
        middle = np.sqrt(low * high)
        over = excess(middle) > 0
        low, high = np.where(over, low, middle), np.where(over, middle, high)
    return np.asarray(np.sqrt(low * high))


@dataclass(frozen=True)
class Oscillator:
    """x'' + 2 ζ x' + x + slider = cos(r t), with the `damping` ratio ζ and the frequency `ratio` r:
    amplitudes over the static one, forces over the exciting one, and the damper's `spring` over the mode's
    stiffness.
    """

    damping: float
    spring: float

    def slider(self, amplitude: np.ndarray, slip_force: np.ndarray) -> np.ndarray:
        """The first harmonic of the damper's force over the amplitude: stiffness + i × loss."""
        stuck = np.minimum(slip_force / (self.spring * amplitude), 1)
        angle = np.arccos(1 - 2 * stuck)
        return np.asarray(self.spring / np.pi * (angle - np.sin(2 * angle) / 2 + 4j * stuck * (1 - stuck)))

    def response(self, ratio: np.ndarray, slip_force: np.ndarray) -> np.ndarray:
        own = 1 - ratio**2 + 2j * self.damping * ratio
        return _root(lambda x: x * np.abs(own + self.slider(x, slip_force)) - 1, 1 / own.imag)

    def _at_peak(self, amplitude: np.ndarray, slip_force: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The frequency ratio at which this amplitude takes the least force, and that force."""
        total = 1 + self.slider(amplitude, slip_force)
        ratio = np.sqrt(total.real)
        for _ in range(4):
            ratio = np.sqrt(total.real - self.damping * (2 * self.damping + total.imag / ratio))
        return ratio, amplitude * np.abs(total - ratio**2 + 2j * self.damping * ratio)

    def peak(self, slip_force: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The resonant amplitude, its frequency ratio, and the decrement that the damper adds there."""
        high = np.full(np.shape(slip_force), 1 / self.damping)
        amplitude = _root(lambda x: self._at_peak(x, slip_force)[1] - 1, high)
        total = 1 + self.slider(amplitude, slip_force)
        return amplitude, self._at_peak(amplitude, slip_force)[0], np.pi * total.imag / total.real


def _best(oscillator: Oscillator, forces: np.ndarray) -> float:
    for _ in range(3):
        least = int(oscillator.peak(forces)[0].argmin())
        forces = np.geomspace(forces[max(least - 1, 0)], forces[min(least + 1, len(forces) - 1)], 21)
    return float(forces[10])


def damper_response(damper: FrictionDamper, mode: TypedMode, flexibility: float = 0.0) -> DamperResult:
    """`flexibility` in m/N is that of the blade's other modes at the damper, in series with its spring."""
    stiffness = mode.mass * (2 * np.pi * mode.frequency_hz) ** 2
    spring = mode.motion_ratio**2 / (1 / damper.stiffness + flexibility) / stiffness
    oscillator, static = Oscillator(damper.decrement / (2 * np.pi), spring), damper.force / stiffness
    per_newton, stuck_ratio = damper.friction * mode.motion_ratio / damper.force, np.sqrt(1 + spring)
    sticking = spring * float(oscillator.peak(np.array(np.inf))[0])
    forces = np.geomspace(min(0.05, sticking / 50), 1.5 * sticking, 121)
    shown = np.array([0, damper.normal_load * per_newton, _best(oscillator, forces), sticking])
    peaks, ratios, added = oscillator.peak(shown)
    reach = min(max(0.6 * (stuck_ratio - 1), 12 * oscillator.damping), 0.7)
    even = np.linspace(1 - reach, stuck_ratio + reach, 240)
    close = ratios[:, None] + np.minimum(0.5 / peaks[:, None], reach / 8) * np.linspace(-8, 8, 81)
    grid = np.sort(np.hstack([np.tile(even, (len(shown), 1)), np.maximum(close, even[0])]), axis=1)
    all_peaks, _, all_added = oscillator.peak(forces)
    warnings = []
    if stuck_ratio > _LARGE_SHIFT:
        warnings.append(
            f"The stuck damper raises the frequency by {100 * (stuck_ratio - 1):.0f} %. So stiff a damper "
            "changes the mode's shape and adds harmonics, which one mode and one harmonic leave out."
        )
    if shown[1] >= sticking:
        warnings.append("At this normal load the damper never slips, so it adds no damping. Lower the load.")
    return DamperResult(
        decrement=added[1],
        peak=static * peaks[1],
        peak_hz=mode.frequency_hz * ratios[1],
        free_peak=static * peaks[0],
        free_hz=mode.frequency_hz,
        stuck_hz=mode.frequency_hz * stuck_ratio,
        best_load=shown[2] / per_newton,
        best_peak=static * peaks[2],
        best_decrement=added[2],
        modal_mass=mode.mass,
        motion_ratio=mode.motion_ratio,
        curve_loads=shown / per_newton,
        frequencies_hz=mode.frequency_hz * grid,
        response=static * oscillator.response(grid, shown[:, None]),
        loads=forces / per_newton,
        peaks=static * all_peaks,
        added_decrements=all_added,
        warnings=tuple(warnings),
    )
