"""The decrement from the width of a resonance curve and from the area of a hysteresis loop."""

from itertools import pairwise

import numpy as np
from scipy.ndimage import median_filter, uniform_filter1d
from scipy.optimize import least_squares

from bladestudio.analysis.damping.results import LoopResult, WidthResult
from bladestudio.core.errors import InputError
from bladestudio.model.damping_tools import HysteresisLoop, ResonanceCurve

_HEAVY = 0.6
_TOO_HEAVY = "The damping is heavy, and the relation to the decrement holds only for light damping."


def _half_power(hertz: np.ndarray, amplitude: np.ndarray) -> tuple[float, float, float]:
    """The frequencies either side of the peak at which the curve falls to 0.707, and that level."""
    peak, level, ends = int(amplitude.argmax()), amplitude.max() / np.sqrt(2), []
    for side, name in ((slice(peak, None, -1), "below"), (slice(peak, None), "above")):
        if not len(under := np.flatnonzero(amplitude[side] < level)):
            raise InputError(
                f"The curve does not fall to 0.707 of its peak {name} {hertz[peak]:g} Hz. Sweep wider."
            )
        pair = [under[0], under[0] - 1]
        ends.append(float(np.interp(level, amplitude[side][pair], hertz[side][pair])))
    return ends[0], ends[1], float(level)


def _single_mode(hertz: np.ndarray, natural: float, ratio: float) -> np.ndarray:
    """The amplitude over that at the natural frequency."""
    return np.asarray(2 * ratio / np.hypot(1 - (hertz / natural) ** 2, 2 * ratio * hertz / natural))


def fit_width(curve: ResonanceCurve) -> WidthResult:
    """Of the highest peak: δ = π Δf / f₀, and a single mode fitted over twice that width."""
    hertz, amplitude = curve.frequency_hz, curve.amplitude
    # On a dense curve, noise would otherwise raise the peak and cut the band short.
    dense = int((amplitude > amplitude.max() / 2).sum()) // 30
    lower, upper, level = _half_power(hertz, median_filter(amplitude, 2 * min(dense, 50) + 1, mode="nearest"))
    middle, width = (lower + upper) / 2, upper - lower
    if ((hertz > lower) & (hertz < upper)).sum() < 3:
        raise InputError("Fewer than 3 points lie above 0.707 of the peak. Measure it in finer steps.")
    near, top = np.abs(hertz - middle) <= width, level * np.sqrt(2)

    def model(p: np.ndarray, at: np.ndarray) -> np.ndarray:
        return np.asarray(p[0] * _single_mode(at, middle + p[1] * width, np.exp(p[2]) * width / (2 * middle)))

    fit = least_squares(lambda p: model(p, hertz[near]) - amplitude[near] / top, [1.0, 0, 0])
    decrement, by_width = np.pi * np.exp(fit.x[2]) * width / middle, np.pi * width / middle
    warnings = [_TOO_HEAVY] if decrement > _HEAVY else []
    if abs(by_width / decrement - 1) > 0.1 or np.sqrt(np.mean(fit.fun**2)) > 0.06:
        warnings.append(
            "The peak is not that of one linear mode: it is noisy, leans, or holds two modes. "
            "Compare the fit with the points before using it."
        )
    drawn = np.linspace(max(middle - 2 * width, hertz[0]), min(middle + 2 * width, hertz[-1]), 201)
    return WidthResult(
        decrement=decrement,
        width_decrement=by_width,
        frequency_hz=middle + fit.x[1] * width,
        lower_hz=lower,
        upper_hz=upper,
        half_power=level,
        fit_hz=drawn,
        fitted=top * model(fit.x, drawn),
        warnings=tuple(warnings),
    )


def _crossings(x: np.ndarray) -> np.ndarray:
    """The samples at which `x`, from -1 to 1, has swung over to the other side."""
    far = np.flatnonzero(np.abs(x) > 0.3)
    return far[1:][np.diff(np.sign(x[far])) != 0]


def _whole_cycles(x: np.ndarray) -> np.ndarray:
    """The samples at which whole cycles start and end."""
    if len(swings := _crossings(x)) >= 3:
        return swings[::2]
    turns = np.unique([0, x.argmin(), x.argmax(), len(x) - 1])
    if x[0] * x[-1] > 0 and len(swings) == 2:  # It is on the same side twice, and may turn there twice.
        side = np.sign(x[0]) * x
        turns = np.unique([*turns, side[: swings[0]].argmax(), swings[1] + side[swings[1] :].argmax()])
    travel = np.concatenate([[0], np.cumsum(np.abs(np.diff(x[turns])))])
    if travel[-1] < 4 - max(1.5 * np.abs(np.diff(x)).max(), 0.1):
        raise InputError("The loop is not closed. Give at least one whole cycle, in the order of time.")
    # The last whole cycle, which leaves out the first loading from rest.
    return np.array([int(np.interp(travel[-1] - 4, travel, turns)), len(x) - 1])


def fit_loop(loop: HysteresisLoop) -> LoopResult:
    """Ψ = area / energy = 2 δ, the energy being the triangle under the line from the centre to a tip."""
    points = np.c_[loop.displacement, loop.force]
    scaled = 2 * (loop.displacement - loop.displacement.min()) / np.ptp(loop.displacement) - 1
    ends = _whole_cycles(scaled)
    cycles, smooth = len(ends) - 1, points
    if np.median(np.abs(np.diff(scaled, 3))) > 0.005:
        # Noise would push the tips outwards.
        reach = int(np.ptp(ends) / cycles / 50)
        smooth = uniform_filter1d(points, 2 * reach + 1, axis=0, mode="nearest")
    each = [smooth[a : b + 1] for a, b in pairwise(ends)]
    tips = np.mean([cycle[[cycle[:, 0].argmin(), cycle[:, 0].argmax()]] for cycle in each], axis=0)
    x, force = (points[ends[0] : ends[-1] + 1] - tips.mean(axis=0)).T
    area = abs(x @ np.roll(force, -1) - force @ np.roll(x, -1)) / (2 * cycles)
    energy = abs(np.prod(tips[1] - tips[0])) / 8
    if not 1e-9 * energy < area < 25 * energy:
        raise InputError(
            "The points form no loop round a sloping line. Check the columns and their order in time."
        )
    warnings = [_TOO_HEAVY] if area / energy / 2 > _HEAVY else []
    if len(x) < 20 * cycles:
        warnings.append(
            "With fewer than 20 points in a cycle, the area of a rounded loop comes out too small."
        )
    if np.ptp([np.ptp(cycle[:, 0]) for cycle in each]) > 0.2 * np.ptp(tips[:, 0]):
        warnings.append("The cycles differ in amplitude, and the decrement is a mean over them.")
    return LoopResult(
        decrement=area / energy / 2,
        area=area,
        energy=energy,
        cycles=cycles,
        tips=tips,
        warnings=tuple(warnings),
    )
