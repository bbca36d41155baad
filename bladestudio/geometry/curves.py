"""Polylines and splines: the small tools that the rest of the package is drawn with."""

from typing import Any

import numpy as np

from bladestudio.core.vectors import length


def cubic(knots: np.ndarray, values: np.ndarray, monotone: bool = False) -> Any:
    """A piecewise cubic through `values` (k, ...). A monotone one never overshoots them."""
    # Imported late: it takes longer than a draft mesh, and solving a deck never needs it.
    from scipy.interpolate import CubicSpline, PchipInterpolator

    return (PchipInterpolator if monotone else CubicSpline)(knots, values)


def lerp(start: Any, end: Any, fraction: Any) -> np.ndarray:
    return start + (end - start) * fraction


def arc_lengths(line: np.ndarray) -> np.ndarray:
    """Distance (p,) of each point of a polyline (p, d) from its start."""
    return np.concatenate([[0], np.cumsum(length(np.diff(line, axis=0)))])


def interpolate(at: Any, knots: np.ndarray, line: np.ndarray) -> np.ndarray:
    """Points on the polyline (p, d) whose vertices have the parameters `knots` (p,)."""
    return np.stack([np.interp(at, knots, column) for column in line.T], axis=-1)


def along(line: np.ndarray, fractions: Any) -> np.ndarray:
    """Points at fractions of a polyline's length."""
    knots = arc_lengths(line)
    return interpolate(np.asarray(fractions) * knots[-1], knots, line)


def subdivide(knots: np.ndarray, parts: Any) -> np.ndarray:
    """`knots` (k,) with each interval cut into its number of equal `parts`."""
    index = np.concatenate([[0], np.cumsum(np.broadcast_to(parts, len(knots) - 1))])
    return np.interp(np.arange(index[-1] + 1), index, knots)


def mm(metres: Any) -> str:
    """A length as messages give it."""
    return f"{round(float(metres) * 1e3, 6) + 0.0:.5g} mm"
