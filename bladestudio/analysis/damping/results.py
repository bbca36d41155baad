"""What each damping tool finds. A `decrement` is logarithmic, and a fraction."""

from bladestudio.analysis.result import Result
from bladestudio.model.base import Floats

LEAST_SLOPE = 1e-9
"""Per radian: a lift curve that is no steeper than this does not damp."""


class DecayResult(Result):
    """`envelope` is the mode's amplitude at `time_s`, and `fitted` the exponential through it.

    `local_decrement` holds at `local_amplitude`. `uncertainty` is the decrement's standard error.
    """

    decrement: float
    uncertainty: float
    frequency_hz: float
    offset: float
    time_s: Floats
    envelope: Floats
    fitted: Floats
    local_amplitude: Floats
    local_decrement: Floats


class WidthResult(Result):
    """`decrement` is that of the fitted single mode; `width_decrement` is π Δf / f₀ read off the points."""

    decrement: float
    width_decrement: float
    frequency_hz: float
    lower_hz: float
    upper_hz: float
    half_power: float
    fit_hz: Floats
    fitted: Floats


class LoopResult(Result):
    """`area` of one cycle and `energy`, in the loop's units. tips (2, 2): the points at its ends."""

    decrement: float
    area: float
    energy: float
    cycles: int
    tips: Floats


class LiftResult(Result):
    """Slopes are per radian. `stall_deg` is the nearest turn; `decrement` needs the flow data."""

    decrement: float | None
    slope: float
    lift: float
    stall_deg: float | None
    incidence_deg: Floats
    lifts: Floats
    slopes: Floats


class DamperResult(Result):
    """Amplitudes are in m, at the place that moves most; loads in N.

    response (curves, frequencies) holds at `frequencies_hz` (curves, frequencies) under `curve_loads`: none,
    the stated load, the best, and the least at which the slider sticks. `peaks` and `added_decrements` hold
    at `loads`. `decrement` is what the damper adds at its peak under the stated load.
    """

    decrement: float
    peak: float
    peak_hz: float
    free_peak: float
    free_hz: float
    stuck_hz: float
    best_load: float
    best_peak: float
    best_decrement: float
    modal_mass: float
    motion_ratio: float
    curve_loads: Floats
    frequencies_hz: Floats
    response: Floats
    loads: Floats
    peaks: Floats
    added_decrements: Floats
