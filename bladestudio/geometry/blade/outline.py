"""A blade section as a four-sided patch: two sides, and a narrow face at either edge."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from bladestudio.core.vectors import dot, length, unit
from bladestudio.geometry.curves import along, arc_lengths, cubic, interpolate, lerp, subdivide

_EDGE_TURNS = np.radians([40, 60])  # a side ends where it has turned this far into a small or large edge
_WIDEST_CORNER = np.radians(168)
_KINK = np.radians(60)  # given points that turn by more than this mark a corner, not a curve
_THINNEST_EDGE = 0.02  # of the greatest thickness; a sharper edge is cut back to it


@dataclass(frozen=True)
class Outline:
    """Four dense polylines (p, 3). The sides run from the leading edge, the edges from the low side."""

    low: np.ndarray
    high: np.ndarray
    leading: np.ndarray
    trailing: np.ndarray

    def patch(self, across: np.ndarray, chordwise: np.ndarray) -> np.ndarray:
        """Points (a, b, 3) of the Coons patch at fractions of the thickness (a,) and the chord (b,)."""
        sides = np.stack([along(self.low, chordwise), along(self.high, chordwise)])
        nose, tail = _bulge(self.leading, sides, across), _bulge(self.trailing, sides[:, ::-1], across)
        share = chordwise[:, None]
        return lerp(sides[0], sides[1], across[:, None, None]) + nose * (1 - share) ** 3 + tail * share**3


def _bulge(edge: np.ndarray, sides: np.ndarray, across: np.ndarray) -> np.ndarray:
    """How far (a, 1, 3) a rounded edge stands out from the straight line between its corners.

    Where the lattice points of the `sides` (2, b, 3) are close enough to follow the rounding, the outline
    is smooth at the corners and the bricks there would have a Jacobian of zero. The bulge is then
    flattened just enough to leave a corner.
    """
    bulge = (along(edge, across) - lerp(edge[0], edge[-1], across[:, None]))[:, None]
    if len(edge) == 2 or sides.shape[1] < 3:
        return bulge
    outwards = unit(edge[-1] - edge[0]) * np.array([[-1], [1]])
    leaving = unit(4 * sides[:, 1] - 3 * sides[:, 0] - sides[:, 2])
    arriving = unit(along(edge, [0.0, 1.0]) - along(edge, [0.02, 0.98]))
    allowed = _WIDEST_CORNER - np.arccos(np.clip(-dot(leaving, outwards), -1, 1))
    slopes = np.arccos(np.clip(dot(arriving, outwards), -1, 1))
    kept = np.tan(np.clip(allowed, 0, 1.5)) / np.tan(np.clip(slopes, 1e-6, 1.5))
    return bulge * min(1, kept.min())


def outline_of(low: np.ndarray, high: np.ndarray) -> Outline:
    """The outline of two dense sides (p, 3) that run from the leading to the trailing edge."""
    middle = np.linspace(0.1, 0.9, 9)
    thinnest = _THINNEST_EDGE * length(along(high, middle) - along(low, middle)).max()
    low, high, leading = _cut_edge(low, high, thinnest)
    low, high, trailing = _cut_edge(low[::-1], high[::-1], thinnest)
    return Outline(low[::-1], high[::-1], leading, trailing)


def distinct(points: np.ndarray) -> np.ndarray:
    """A polyline without its repeated points."""
    steps = length(np.diff(points, axis=0))
    return points[np.concatenate([[True], steps > 1e-9 * steps.sum()])]


def smooth_side(points: np.ndarray) -> np.ndarray:
    """A dense polyline on the spline through distinct points (p, 3), which keeps their corners."""
    tangents = unit(np.diff(points, axis=0))
    corners = np.flatnonzero(dot(tangents[1:], tangents[:-1]) < np.cos(_KINK)) + 1
    step = arc_lengths(points)[-1] / 400
    pieces = [points[:1]]
    for first, last in pairwise([0, *corners, len(points) - 1]):
        piece = points[first : last + 1]
        knots = arc_lengths(piece)
        parts = np.maximum(np.ceil(np.diff(knots) / step), 4 if len(points) < 400 else 1).astype(int)
        pieces.append(cubic(knots, piece)(subdivide(knots, parts))[1:])
    return np.vstack(pieces)


def _cut_edge(low: np.ndarray, high: np.ndarray, thinnest: float) -> tuple[np.ndarray, ...]:
    """Split the edge at which both sides start from them: (low, high, edge).

    The corners are found from the shape, since files divide the sides anywhere near the edge.
    """
    loop = distinct(np.vstack([low[::-1], high]))
    knots = arc_lengths(loop)
    low_length, high_length = arc_lengths(low)[-1], arc_lengths(high)[-1]
    forward = unit(np.sum([unit(np.subtract(*along(side, [0.05, 0.2]))) for side in (low, high)], axis=0))

    def corners(turn: float) -> tuple[float, float]:
        from_end = _corner(loop[::-1], knots[-1] - knots[::-1], forward, 0.8 * high_length, turn)
        return _corner(loop, knots, forward, 0.8 * low_length, turn), knots[-1] - from_end

    # The sides follow a large nose further round, since their elements are small enough to do so.
    first, last = corners(_EDGE_TURNS[0])
    first, last = corners(float(np.interp((last - first) / knots[-1], (0.01, 0.05), _EDGE_TURNS)))
    if last < first:
        first = last = (first + last) / 2
    retreats = np.linspace(0, 1, 200) ** 2 * 0.15 * min(low_length, high_length)
    gaps = length(interpolate(last + retreats, knots, loop) - interpolate(first - retreats, knots, loop))
    retreat = np.interp(thinnest, np.maximum.accumulate(gaps), retreats)
    first, last = first - retreat, last + retreat
    edge = _between(loop, knots, first, last)
    return (
        _between(loop, knots, 0, first)[::-1],
        _between(loop, knots, last, knots[-1]),
        edge[[0, -1]] if retreat > 0 else edge,
    )


def _corner(loop: np.ndarray, knots: np.ndarray, forward: np.ndarray, start: float, turn: float) -> float:
    """The distance along `loop`, past `start`, at which it is first `turn` rad off `forward`."""
    turns = np.arccos(np.clip(unit(np.diff(loop, axis=0)) @ forward, -1, 1))
    middles = (knots[1:] + knots[:-1]) / 2
    step = int(np.argmax((turns > turn) & (middles > start)))
    if step == 0 or turns[step - 1] > turn:
        return start
    if turns[step] - turns[step - 1] > _KINK / 3:
        return float(knots[step])
    return float(np.interp(turn, turns[step - 1 : step + 1], middles[step - 1 : step + 1]))


def _between(line: np.ndarray, knots: np.ndarray, start: float, end: float) -> np.ndarray:
    ends = interpolate([start, end], knots, line)
    return np.vstack([ends[:1], line[(knots > start) & (knots < end)], ends[1:]])
