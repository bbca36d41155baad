"""The speeds at which a frequency meets an engine order.

The search runs on frequencies in rising order, which are continuous in speed whatever the shapes do,
so no crossing is invented or lost where branches swap.
"""

from collections.abc import Callable

import numpy as np


def roots(gap: Callable[[float], float], speeds: np.ndarray, gaps: np.ndarray) -> list[float]:
    """Every speed at which `gap` is zero, given its values `gaps` on the rising grid `speeds`."""
    from scipy.optimize import brentq, minimize_scalar  # Slow to import; the command line can do without.

    brackets = [(speeds[i], speeds[i + 1]) for i in np.flatnonzero(gaps[:-1] * gaps[1:] < 0)]
    # A curve may also dip across the line and back between two points of the grid.
    size = np.abs(gaps)
    dips = (gaps[:-2] * gaps[1:-1] > 0) & (gaps[1:-1] * gaps[2:] > 0)
    dips &= (size[1:-1] < size[:-2]) & (size[1:-1] <= size[2:]) & (3 * size[1:-1] < size[:-2] + size[2:])
    for i in np.flatnonzero(dips):
        low, high, sign = speeds[i], speeds[i + 2], np.sign(gaps[i])
        nearest = minimize_scalar(lambda speed, sign=sign: sign * gap(speed), bounds=(low, high))
        if nearest.fun < 0:
            brackets += [(low, nearest.x), (nearest.x, high)]
    found = [brentq(gap, low, high, xtol=1e-9 * high) for low, high in brackets]
    return sorted([*found, *speeds[gaps == 0].tolist()])
