"""The steady response against frequency at a held speed, as on a rig with travelling-wave excitation."""

from dataclasses import dataclass

import numpy as np

from bladestudio.analysis.modes.results import RIGID
from bladestudio.analysis.response.curves import Displacements, clustered, highest, solved_limit_hz
from bladestudio.analysis.response.damping import fault
from bladestudio.analysis.response.equations import ModalState, ResponseEquations
from bladestudio.analysis.response.motion import order_response
from bladestudio.analysis.response.steady import OrderLoads, wave_of_order
from bladestudio.analysis.result import Solved
from bladestudio.core.errors import InputError


@dataclass(frozen=True)
class FrequencyPeak:
    """The top of the peak of mode `mode`, counted from 1. `motion` (blocks, 3) is complex, in m."""

    mode: int
    label: str
    frequency_hz: float
    damping_ratio: float
    amplitude: float
    motion: np.ndarray


@dataclass(frozen=True)
class FrequencyResponse:
    """`amplitude` (p,) is the largest displacement, in m, at rising `frequencies_hz` (p,)."""

    order: int
    nodal_diameter: int | None
    speed_rpm: float
    frequencies_hz: np.ndarray
    amplitude: np.ndarray
    peaks: tuple[FrequencyPeak, ...]


def _equations(study: Solved, order: int) -> ResponseEquations:
    sweep, response = study.result("modes"), study.result("response")
    curve, wave = order_response(response, abs(order)), wave_of_order(sweep, order)
    if not curve.loads:
        raise InputError(curve.message)
    if order < 0 and wave is None:
        raise InputError("The model is not cyclic, so it has no wave to reverse. Use a positive order.")
    loads = (
        curve.loads if wave == curve.nodal_diameter else OrderLoads(study.project, sweep).of(-order, wave)[0]
    )
    return ResponseEquations.of(sweep, wave, loads, response.damping)


def _band(state: ModalState, count: int, from_hz: float, to_hz: float | None) -> tuple[float, float]:
    limit = solved_limit_hz(state, count)
    high = limit if to_hz is None else to_hz
    if not 0 <= from_hz < high:
        raise InputError(
            f"The band, {from_hz:g} to {high:g} Hz, is empty. Give a lower and a higher frequency."
        )
    if high > limit:
        raise InputError(
            f"The solved modes reach only to {limit:.0f} Hz. End the band there, or solve for more."
        )
    return max(from_hz, 0.01 * high if RIGID in state.labels else 0.0), high


def frequency_response(
    study: Solved, order: int, speed_rpm: float, from_hz: float = 0.0, to_hz: float | None = None
) -> FrequencyResponse:
    """The forces of an order, at their level for this speed, swept in frequency. Needs "response" solved.

    A negative order runs the same forces round the wheel the other way. The band ends by default with the
    solved modes. Raises `InputError` if a mode in it has no positive damping.
    """
    equations = _equations(study, order)
    state, count = equations.at(speed_rpm), equations.sweep.frequencies_hz.shape[2]
    low, high = _band(state, count, from_hz, to_hz)
    displacements, humps, peaks = Displacements(equations), [], []

    def coordinates(frequencies_hz: np.ndarray) -> np.ndarray:
        return np.hstack(equations.solve(state, frequencies_hz))

    def size(frequencies_hz: np.ndarray) -> np.ndarray:
        return displacements.largest(coordinates(frequencies_hz))

    for index, natural in enumerate(state.frequencies_hz[:count].tolist()):
        label, ratio = state.labels[index], state.ratios[index] or 0.0
        inside = low <= natural <= high and label != RIGID
        if inside and ratio <= 0:
            raise InputError(fault(state.ratios[index], label))
        if ratio > 0:
            humps.append((natural, ratio * natural))
        if inside:
            top = highest(size, natural, ratio * natural, low, high)
            motion = equations.motion(coordinates(np.array([top]))[0])
            peaks.append(FrequencyPeak(index + 1, label, top, ratio, float(size(np.array([top]))[0]), motion))
    frequencies = np.union1d(clustered(low, high, humps), [peak.frequency_hz for peak in peaks])
    wave = wave_of_order(equations.sweep, order)
    return FrequencyResponse(order, wave, speed_rpm, frequencies, size(frequencies), tuple(peaks))
