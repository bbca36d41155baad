"""The pattern within a tolerance that raises the response most: gradient ascent from several starts."""

import itertools

import numpy as np
import scipy.linalg
from scipy.optimize import minimize

from bladestudio.analysis.mistuning.model import Deviations
from bladestudio.analysis.mistuning.monte_carlo.sampling import Judge
from bladestudio.analysis.mistuning.solution import BladePeak, respond
from bladestudio.analysis.mistuning.studies.operators import BladeForces
from bladestudio.core.errors import SolveError
from bladestudio.core.parallel import spread
from bladestudio.core.progress import Ticker

_DRAWS = 25
_CLIMBS = 3
_ITERATIONS = 300


class _Climb:
    """Raises one watched point's response, with the frequency as one more variable, which keeps it smooth."""

    def __init__(self, judge: Judge, limits: tuple[float, float], tick: Ticker) -> None:
        self._judge, self._model, self._limits, self._tick = judge, judge.model, limits, tick
        self._forces = BladeForces(judge.model)
        self._rows = judge.model.stress_rows if judge.stress else judge.model.amplitude_rows
        self._step = judge.model.loss_factor + 2 * judge.model.damping_ratio + 1e-4

    def slopes(self, stiffness: np.ndarray, omega: float, blade: int, row: int) -> tuple[float, np.ndarray]:
        """ln of the response, and its derivatives (N + 1,) by each deviation and by ln ω.

        Viscous damping enters as iζ(K + ω²), which equals 2iζω√K to second order at a resonance.
        """
        model, point = self._model, self._rows[blade, row]
        elastic, inertia = 1 + 1j * (model.loss_factor + model.damping_ratio), 1 - 1j * model.damping_ratio
        by_speed = 0j * np.eye(model.size) if model.gyroscopic is None else 1j * omega * model.gyroscopic
        matrix = elastic * model.matrices(Deviations(stiffness))[0] + by_speed
        matrix.flat[:: model.size + 1] -= inertia * omega**2
        factor = scipy.linalg.lu_factor(matrix if model.coupling is None else matrix + model.coupling)
        motion = scipy.linalg.lu_solve(factor, model.force)
        value = point @ motion
        adjoint = scipy.linalg.lu_solve(factor, point / value, trans=1)
        slopes = np.append(
            -elastic * adjoint @ self._forces(motion),
            adjoint @ (2 * inertia * omega**2 * motion - by_speed @ motion),
        ).real
        if self._judge.stress:
            value *= 1 + stiffness[blade]
            slopes[blade] += 1 / (1 + stiffness[blade])
        return float(np.log(abs(value))), slopes

    def __call__(self, stiffness: np.ndarray) -> np.ndarray:
        response, step = respond(self._model, stiffness), self._step
        peak = response.peak(self._judge.stress)
        row = int(
            np.abs(self._rows[peak.blade] @ response.coordinates(np.array([peak.frequency_hz]))).argmax()
        )

        def loss(scaled: np.ndarray) -> tuple[float, np.ndarray]:
            self._tick()
            omega = 2 * np.pi * peak.frequency_hz * np.exp(step * scaled[-1])
            value, slopes = self.slopes(step * scaled[:-1], omega, peak.blade, row)
            return -value, -step * slopes

        band = np.log(np.maximum(np.array(self._model.band_hz) / peak.frequency_hz, 1e-3))
        bounds = np.array([self._limits] * len(stiffness) + [band]) / step
        start, options = np.append(stiffness / step, 0), {"maxiter": _ITERATIONS}
        found = minimize(loss, start, jac=True, method="L-BFGS-B", bounds=bounds, options=options)
        return np.asarray(np.clip(step * found.x[:-1], *self._limits))


def steady_peak(judge: Judge, wheel: Deviations) -> BladePeak:
    if not np.isfinite((peak := judge.peak(wheel)).value):
        raise SolveError("A wheel within this tolerance flutters, so the response has no bound. Add damping.")
    return peak


def worst_pattern(
    judge: Judge, limits: tuple[float, float], starts: int, seed: int, tick: Ticker
) -> np.ndarray:
    """Deviations of stiffness (N,) within `limits`. No search can prove that none is worse."""
    climb, blades, begun = _Climb(judge, limits, tick), judge.model.blades, itertools.count()

    def rate(stiffness: np.ndarray) -> float:
        tick()
        return steady_peak(judge, Deviations(stiffness)).value

    def ascend(number: int) -> np.ndarray:
        tick.report(next(begun) / starts, "Climbing to the worst pattern")
        random = np.random.default_rng([seed, number])
        # The worst wheels often have most blades well inside the tolerance.
        draws = random.uniform(*limits, (_DRAWS, blades)) * random.uniform(0.1, 1, (_DRAWS, 1))
        best = max(draws, key=rate)
        for _ in range(_CLIMBS):
            best = max(best, climb(best), key=rate)
        return np.asarray(best)

    return np.asarray(max(spread(ascend, range(starts)), key=rate))
