"""From deviations to the modes and the forced response of a reduced model.

With even damping one real eigensolution gives the whole frequency sweep as a matrix product. Aerodynamic
coupling, uneven damping or Coriolis forces need one complex eigensolution of twice the size instead.
"""

from dataclasses import dataclass

import numpy as np
import scipy.linalg

from bladestudio.analysis.mistuning.model import Deviations, ReducedModel, as_deviations
from bladestudio.core.errors import SolveError
from bladestudio.fem.linalg.lapack import NotPositive
from bladestudio.fem.solvers.gyroscopic import whirling

LEAST_DAMPING = 1e-9
AROUND = np.arange(-3, 4)
CLOSER = np.array([-0.5, -0.25, 0.0, 0.25, 0.5])


def _real_modes(model: ReducedModel, deviations: Deviations) -> tuple[np.ndarray, np.ndarray]:
    stiffness, mass = model.matrices(deviations)
    values, vectors = np.linalg.eigh(stiffness) if mass is None else scipy.linalg.eigh(stiffness, mass)
    return values * (np.abs(values) > model.noise), vectors


def _coriolis(model: ReducedModel, deviations: Deviations) -> np.ndarray | None:
    if model.gyroscopic is None or model.blade_gyroscopic is None or deviations.mass is None:
        return model.gyroscopic
    return np.asarray(model.gyroscopic + model.on_blades(model.blade_gyroscopic, deviations.mass))


def modes(model: ReducedModel, deviations: Deviations | np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Undamped frequencies (n,) in Hz, rising, and vectors (n, n) of unit mass; complex with Coriolis forces.

    Only those within `model.band_hz` are modes of the wheel. Index k is its mode `modes_below` + k + 1.
    """
    deviations = as_deviations(deviations)
    values, vectors = _real_modes(model, deviations)
    if (coriolis := _coriolis(model, deviations)) is None:
        return np.sqrt(np.maximum(values, 0)) / (2 * np.pi), vectors
    try:
        omegas, mixes = whirling(values, 0.5j * vectors.T @ coriolis @ vectors / _speed(model), _speed(model))
    except NotPositive:
        raise SolveError("The mistuned wheel is unstable at this speed. Lower the speed.") from None
    return np.abs(omegas[model.size :]) / (2 * np.pi), vectors @ mixes[:, model.size :]


def _speed(model: ReducedModel) -> float:
    return model.speed_rpm * np.pi / 30


@dataclass(frozen=True)
class BladePeak:
    """The largest value over all blades and the band. `blade` counts from 0."""

    value: float
    frequency_hz: float
    blade: int


@dataclass(frozen=True)
class Response:
    """One wheel's steady response as a sum over k poles: x = vectors @ (loads / polynomial in ω).

    `poles` (k,) are complex angular frequencies, whose imaginary part is the rate of decay.
    """

    model: ReducedModel
    deviations: Deviations
    poles: np.ndarray
    vectors: np.ndarray
    loads: np.ndarray
    polynomial: tuple[np.ndarray, np.ndarray | float, float]

    def _gains(self, hertz: np.ndarray) -> np.ndarray:
        (constant, linear, square), omega = self.polynomial, 2 * np.pi * np.asarray(hertz, float)
        below = constant[:, None] + square * omega**2
        if np.any(linear):
            below += np.multiply.outer(linear, omega)
        return np.asarray(self.loads[:, None] / below)

    def coordinates(self, hertz: np.ndarray) -> np.ndarray:
        """The complex x (n, f) at frequencies (f,)."""
        return self.vectors @ self._gains(hertz)

    def _rows(self, stress: bool) -> np.ndarray:
        rows = self.model.stress_rows if stress else self.model.amplitude_rows
        if stress:
            rows = rows * self.deviations.stress_factors[:, None, None]
        return rows.reshape(-1, self.model.size) @ self.vectors

    def _sizes(self, rows: np.ndarray, hertz: np.ndarray) -> np.ndarray:
        gains = self._gains(hertz)
        values = rows @ gains if np.iscomplexobj(rows) else (rows @ gains.view(float)).view(complex)
        return np.asarray(np.abs(values).reshape(self.model.blades, -1, len(hertz)).max(axis=1))

    def curves(self, hertz: np.ndarray, stress: bool = False) -> np.ndarray:
        """Each blade's amplitude in m, or its stress in Pa, at frequencies (f,): (N, f)."""
        return self._sizes(self._rows(stress), hertz)

    @property
    def band_poles(self) -> np.ndarray:
        low, high = self.model.band_hz
        hertz = self.poles.real / (2 * np.pi)
        return np.asarray(self.poles[(hertz >= low) & (hertz <= high) & (hertz > 0)])

    @property
    def least_damping_ratio(self) -> float:
        """Among the modes of the band; below zero the wheel flutters. Infinite if the band has no mode."""
        poles = self.band_poles
        return float((poles.imag / np.abs(poles)).min(initial=np.inf))

    def _search_points(self) -> tuple[np.ndarray, np.ndarray]:
        """Frequencies half a half-width apart round every resonance, and each one's spacing."""
        if self.least_damping_ratio < LEAST_DAMPING:
            raise SolveError(
                "A mode in the band has no damping, or flutters, so there is no steady response. Add damping."
            )
        low, high = self.model.band_hz
        poles = self.poles[self.poles.real > 0] / (2 * np.pi)
        # On a lattice of powers of two, close resonances share their points.
        steps = 2 ** np.floor(np.log2(np.maximum(0.7 * poles.imag, LEAST_DAMPING * poles.real)))[:, None]
        points = (np.round(poles.real[:, None] / steps) + AROUND) * steps
        hertz, first = np.unique(points, return_index=True)
        inside = (hertz > low) & (hertz < high)
        ends = [max(low, 1e-6 * high), high]
        return np.append(hertz[inside], ends), np.append(steps[first[inside] // len(AROUND), 0], [0, 0])

    def peak(self, stress: bool = False) -> BladePeak:
        """The largest amplitude, or stress, of any blade in the band, found to 0.05 %."""
        rows, (hertz, steps) = self._rows(stress), self._search_points()
        for share in (0.9, 0.99):
            envelope = self._sizes(rows, hertz).max(axis=0)
            near = envelope >= share * envelope.max()
            hertz = np.clip((hertz[near, None] + steps[near, None] * CLOSER).ravel(), *self.model.band_hz)
            steps = np.repeat(steps[near] / 4, len(CLOSER))
        sizes = self._sizes(rows, hertz)
        blade, index = divmod(int(sizes.argmax()), len(hertz))
        return BladePeak(float(sizes[blade, index]), float(hertz[index]), blade)

    def plot_frequencies(self, even: int = 300) -> np.ndarray:
        """Frequencies in Hz that span the band and draw every peak to within about 1 %."""
        hertz, steps = self._search_points()
        low, high = hertz[-2:]
        points = np.concatenate([hertz, hertz + steps / 2, np.linspace(low, high, even)])
        return np.unique(np.clip(points, low, high))


def respond(model: ReducedModel, deviations: Deviations | np.ndarray) -> Response:
    """Solve one wheel. Ask the result for `peak()`, `curves(hertz)` or `least_damping_ratio`."""
    deviations = as_deviations(deviations)
    values, vectors = _real_modes(model, deviations)
    loads, structural = vectors.T @ model.force, values + 1j * model.loss_factor * np.abs(values)
    viscous = 2j * model.damping_ratio * np.sqrt(np.abs(values))
    coriolis = _coriolis(model, deviations)
    if model.coupling is None and coriolis is None and deviations.damping is None:
        poles = viscous / 2 + np.sqrt(structural + viscous**2 / 4)
        return Response(model, deviations, poles, vectors, loads, (structural, viscous, -1.0))

    stiffness, velocity = np.diag(structural), np.diag(viscous)
    if model.coupling is not None:
        stiffness += vectors.T @ model.coupling @ vectors
    if deviations.damping is not None:
        uneven = model.on_blades(model.blade_stiffness, deviations.damping * (1 + deviations.stiffness))
        stiffness += 1j * (model.loss_factor + 2 * model.damping_ratio) * (vectors.T @ uneven @ vectors)
    if coriolis is not None:
        velocity += 1j * (vectors.T @ coriolis @ vectors)
    # With y = (scale × x, ω x), the equation becomes (A − ω) y = (0, force).
    size, scale = model.size, np.sqrt(np.abs(values) + (0.02 * np.pi * model.band_hz[1]) ** 2)
    poles, states = np.linalg.eig(
        np.block([[np.zeros((size, size)), np.diag(scale)], [stiffness / scale, velocity]])
    )
    loads = np.linalg.solve(states, np.append(np.zeros(size), loads))
    shapes = vectors @ (states[:size] / scale[:, None])
    return Response(model, deviations, poles, shapes, loads, (poles, -np.ones(2 * size), 0.0))
