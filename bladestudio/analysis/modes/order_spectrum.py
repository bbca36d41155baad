"""The engine orders of a source: the Fourier series of its pattern round the annulus.

The pattern multiplies the load by its mean + Σ Re(c exp(ikθ)), where k is the order.
"""

from functools import lru_cache

import numpy as np

from bladestudio.model.forcing import (
    FourierSeries,
    PartialAdmission,
    PointForces,
    Pressures,
    Profile,
    Wakes,
)
from bladestudio.model.settings import Source

HIGHEST_ORDER = 2000
_NOTHING = 1e-9
_MOST_MULTIPLES = 50
_LEAST_SHARE = 0.01
_OFF = 0.1


def nearest_multiple(source: Source, orders: np.ndarray) -> np.ndarray:
    return np.maximum((2 * orders + source.count - 1) // (2 * source.count), 1)


def spacing_factor(source: Source, orders: np.ndarray) -> np.ndarray:
    """The mean of exp(−ikθ) over the source's positions: 1 or 0 if they are even."""
    if not source.angles_deg:
        return (orders % source.count == 0).astype(complex)
    angles = np.radians(source.angles_deg)
    return np.array([np.exp(-1j * order * angles).mean() for order in orders.tolist()])


def _pulse(source: Source, orders: np.ndarray, share: float, ramp_turns: float) -> np.ndarray:
    """Of trapezoids of unit height that together cover a `share` of the annulus at half height."""
    return np.asarray(2 * share * np.sinc(orders * share / source.count) * np.sinc(orders * ramp_turns))


@lru_cache(maxsize=32)
def _profile_series(profile: Profile, count: int) -> np.ndarray:
    """c for the orders from 0 up. Evenly spaced samples are read as a sum of waves, others as a polygon."""
    period, angles = np.radians(profile.period_deg(count)), np.radians(profile.angles_deg)
    values = profile.values ** (2 if profile.meaning == "velocity" else 1)
    if np.ptp(angles) >= period * (1 - 1e-4):
        angles, values = angles[:-1], np.append((values[0] + values[-1]) / 2, values[1:-1])
    repeats, steps = round(2 * np.pi / period), np.diff(angles, append=angles[0] + period)
    orders, ahead = np.arange(0, HIGHEST_ORDER + 1, repeats), np.roll(values, -1)
    series = np.zeros(HIGHEST_ORDER + 1, complex)
    if np.ptp(steps) < 0.02 * steps.mean():
        orders = orders[: len(values) // 2 + 1]
        series[orders] = (
            2 * np.fft.rfft(values)[: len(orders)] / len(values) * np.exp(-1j * orders * angles[0])
        )
        series[orders[2 * orders == repeats * len(values)]] /= 2
    else:
        slopes = (ahead - values) / steps
        bends = slopes - np.roll(slopes, 1)
        series[orders[1:]] = [-2 / (period * k**2) * bends @ np.exp(-1j * k * angles) for k in orders[1:]]
    mean = (values + ahead) @ steps / (2 * period)
    series[np.abs(series) < _NOTHING * np.abs(values).max()] = 0
    return series if profile.meaning == "factor" else series / mean


def stated_multiples(source: Source) -> list[int]:
    """Those for which the forcing gives values one by one."""
    match source.forcing:
        case FourierSeries(terms=terms):
            return list(range(1, len(terms) + 1))
        case Pressures(fields=fields):
            return sorted({each.multiple for each in fields})
        case PointForces(forces=forces):
            return sorted({each.multiple for each in forces})
    return []


def pattern(source: Source, orders: np.ndarray) -> np.ndarray:
    """c for each of the positive `orders`, before any clocking.

    Where the forcing is known only at the multiples of the count, an order between them takes that of the
    nearest multiple. Pressures, point forces and a source without forces count as 1 there.
    """
    forcing = source.forcing
    single: np.ndarray = np.ones(len(orders))
    match forcing:
        case Profile():
            return np.append(_profile_series(forcing, source.count), 0)[np.minimum(orders, HIGHEST_ORDER + 1)]
        case Wakes():
            ramp = forcing.ramp_percent / 100 / source.count
            single = -forcing.depth_percent / 100 * _pulse(source, orders, forcing.width_percent / 100, ramp)
        case PartialAdmission():
            single = _pulse(source, orders, forcing.admitted_percent / 100, forcing.ramp_deg / 360)
        case FourierSeries():
            terms = [t.amplitude_percent / 100 * np.exp(1j * np.radians(t.phase_deg)) for t in forcing.terms]
            single = np.array([*terms, 0])[np.minimum(nearest_multiple(source, orders) - 1, len(terms))]
        case Pressures() | PointForces():
            single = 1.0 * np.isin(nearest_multiple(source, orders), stated_multiples(source))
    return np.asarray(single * spacing_factor(source, orders))


def searched_orders(source: Source) -> np.ndarray:
    """All orders among which the source's own are chosen."""
    highest = source.count * max([source.multiples, *stated_multiples(source)])
    if isinstance(source.forcing, PartialAdmission | Profile):
        return np.arange(1, max(highest, HIGHEST_ORDER) + 1)
    return np.arange(1, highest + source.count // 2 + 1)


def further_orders(source: Source) -> list[int]:
    """The source's orders beside its first `multiples`: those stated, and those that reach its threshold."""
    found = {source.count * multiple for multiple in stated_multiples(source)}
    if source.angles_deg or isinstance(source.forcing, PartialAdmission | Profile):
        orders = searched_orders(source)
        sizes = np.abs(pattern(source, orders))
        strong = sizes >= max(sizes.max() * source.threshold_percent / 100 * (1 - 1e-9), _NOTHING)
        found |= set(orders[strong].tolist())
    return sorted(order for order in found if order % source.count or order > source.count * source.multiples)


def source_orders(source: Source) -> list[int]:
    """Rising."""
    return sorted(
        [*range(source.count, source.count * source.multiples + 1, source.count), *further_orders(source)]
    )


def cut_off_orders(source: Source) -> dict[int, float]:
    """Rising: the orders that the source's force holds and its settings leave out, with their shares of
    the strongest. Only those count that a setting can take in."""
    if source.forcing is None:
        return {}
    orders = searched_orders(source.replace(multiples=_MOST_MULTIPLES))
    sizes, taken = np.abs(pattern(source, orders)), set(source_orders(source))
    shares = sizes / max(sizes.max(), _NOTHING)
    held = shares >= _LEAST_SHARE
    pairs = zip(orders[held].tolist(), shares[held].tolist(), strict=True)
    return {order: share for order, share in pairs if order not in taken}


def inclusion(source: Source, order: int) -> str:
    """The step that takes in one of the `cut_off_orders`."""
    steps, multiple = [], int(nearest_multiple(source, np.array([order]))[0])
    by_threshold = isinstance(source.forcing, PartialAdmission | Profile)
    if not by_threshold and multiple > source.multiples:
        steps.append(f"Multiples to {multiple}")
    # The threshold is named only if it still shuts the order out: a higher one would drop other orders.
    if not steps or order not in source_orders(source.replace(multiples=multiple)):
        steps.append(f"Threshold to {int(100 * cut_off_orders(source)[order])} %")
    return f"Set the source's {' and its '.join(steps)}."


def notch_gain(source: Source, order: int) -> float:
    """How many times stronger an order gets if the width or the ramp is a little off; large at a zero."""
    match source.forcing:
        case Wakes(width_percent=width, ramp_percent=ramp):
            ramp_turns = ramp / 100 / source.count
        case PartialAdmission(admitted_percent=width, ramp_deg=ramp):
            ramp_turns = ramp / 360
        case _:
            return 1.0
    pitches, gain = order / source.count, 1.0
    pulse, flank = pitches * width / 100, order * ramp_turns
    for lobes, scale in ((pulse, min(pulse, pitches - pulse)), (flank, flank)):
        shift = _OFF * min(scale, 1.0)
        gain *= np.abs(np.sinc([lobes - shift, lobes, lobes + shift])).max() / abs(np.sinc(lobes))
    return float(gain)
