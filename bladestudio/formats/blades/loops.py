"""One section's points put in order round it, and cut into two sides at the edges.

The work is done on the section unrolled about the spin axis Z, with each point as one complex number
whose real part runs along the chord, which is 1 long.
"""

import numpy as np

from bladestudio.core.errors import InputError
from bladestudio.core.vectors import radius_of
from bladestudio.formats.blades.axis import misfit
from bladestudio.formats.blades.grouping import FEWEST_POINTS
from bladestudio.model.wheel import MAX_SIDE_POINTS

_SAME_POINT = 2e-6
_OFF_SURFACE = 0.02
_SPIKE = np.radians(120)
_RECOVERED_DENT = np.radians(15)
_BEAM = 48


def section_sides(points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The two sides (p, 3) of a section, each from the edge at the lower Z.

    The first is on the side of the larger angle. Raises `InputError` if the points make no section.
    """
    if not FEWEST_POINTS <= len(np.unique(points, axis=0)) <= MAX_SIDE_POINTS:
        raise InputError(
            f"has {len(points)} points. Give from {FEWEST_POINTS} to {MAX_SIDE_POINTS} different ones."
        )
    flat = _unrolled(points)
    order = _given_order(flat)
    if order is None:
        order = _recovered_order(flat)
    if order is None:
        raise InputError(
            "crosses itself or has a gap, and its points cannot safely be put in order. List them in order "
            "round the section, or one side after the other; if the file is cut short, export it again."
        )
    upper, lower = _cut(flat[order])
    return points[order[upper]], points[order[lower]]


def _unrolled(points: np.ndarray) -> np.ndarray:
    around = points[:, 0] + 1j * points[:, 1]
    radii = radius_of(points)
    flat = points[:, 2] + 1j * np.angle(around * np.conj(around.mean())) * (radii.min() + radii.max()) / 2
    nose = flat[np.lexsort((flat.imag, flat.real))[0]]
    for _ in range(3):
        tail = flat[np.argmax(abs(flat - nose))]
        nose = flat[np.argmax(abs(flat - tail))]
    nose, tail = sorted((nose, tail), key=lambda end: end.real)
    chord = abs(tail - nose)
    if chord > 1e-3 * np.ptp(points, axis=0).max():
        flat = (flat - nose) / (tail - nose)
        surface = np.column_stack([np.vander(flat.real, min(6, len(flat) // 3)), flat.imag])
        if abs(misfit(surface, radii)).max() <= _OFF_SURFACE * chord:
            return flat
    raise InputError(
        "does not lie on one surface across the span. Check its coordinates and the spin axis, and separate "
        "the sections by a section column or blank lines."
    )


def _without_repeats(flat: np.ndarray, order: np.ndarray) -> np.ndarray:
    return order[abs(flat[order] - np.roll(flat[order], 1)) > _SAME_POINT]


def _anticlockwise(flat: np.ndarray, order: np.ndarray) -> np.ndarray:
    loop = flat[order]
    return order if (np.conj(loop) * np.roll(loop, -1)).imag.sum() > 0 else order[::-1]


def _steps(loop: np.ndarray) -> np.ndarray:
    return np.roll(loop, -1) - loop


def _turns(loop: np.ndarray) -> np.ndarray:
    """At each point, in rad; negative where an anticlockwise loop is hollow."""
    return np.angle(_steps(loop) * np.conj(np.roll(_steps(loop), 1)))


def _given_order(flat: np.ndarray) -> np.ndarray | None:
    """The file's order, as a loop or as two sides that run the same way, if that makes a section."""
    order = np.arange(len(flat))
    jump = int(np.argmax(abs(np.diff(flat)))) + 1
    orders = (order, np.concatenate([order[:jump], order[jump:][::-1]]))
    order = min(orders, key=lambda each: round(abs(_steps(flat[each])).sum(), 9))
    order = _anticlockwise(flat, _without_repeats(flat, order))
    return order if _is_section(flat[order], _SPIKE) else None


def _is_section(loop: np.ndarray, deepest_dent: float) -> bool:
    if len(loop) < FEWEST_POINTS:
        return False
    steps, turns = _steps(loop), _turns(loop)
    # At a cusp the loop turns right round, and rounding decides to which side.
    cusps = (abs(turns) > 3.1) & (abs(loop.real - 0.5) > 0.499)
    if turns[~cusps].min() < -deepest_dent or abs(turns).sum() > 8 * np.pi + 0.02 * len(loop):
        return False
    once_round = np.where(cusps, abs(turns), turns).sum() < 3 * np.pi
    return once_round and abs(steps).sum() < 4.5 and not _has_gap(loop) and not _crosses_itself(loop)


def _has_gap(loop: np.ndarray) -> bool:
    """One step far longer than the rest, unless it spans a blunt edge or continues a straight side."""
    steps = _steps(loop)
    second, longest = np.argsort(abs(steps))[-2:]
    step = steps[longest]
    if abs(step) <= max(3 * abs(steps[second]), 0.03) or abs(step.real) < 0.7 * abs(step) < 0.2:
        return False
    return bool(abs(_turns(loop)[[longest, (longest + 1) % len(loop)]]).max() > 0.01)


def _crosses_itself(loop: np.ndarray) -> bool:
    loop = loop[:: len(loop) // 1200 + 1]
    steps = _steps(loop)
    sides = (np.conj(steps)[:, None] * (loop - loop[:, None])).imag
    straddles = sides * np.roll(sides, -1, axis=1) < -1e-24
    return bool((straddles & straddles.T).any())


def _recovered_order(flat: np.ndarray) -> np.ndarray | None:
    """The order of shuffled points, if they make a smooth section whose sides never turn back.

    Nearest neighbours fail on thin sections, where the other side is closer than the next point.
    Instead the points are dealt, along the chord, to two sides so that these turn as little as possible.
    """
    order = _without_repeats(flat, np.lexsort((flat.imag, flat.real.round(9))))
    if len(order) < 4 * FEWEST_POINTS:
        return None
    lower = _deal(flat[order])
    inner = order[1:-1]
    order = _anticlockwise(flat, np.concatenate([order[:1], inner[lower], order[-1:], inner[~lower][::-1]]))
    loop = flat[order]
    # A point on the wrong side leaves a dent between two humps, far deeper than its neighbours'.
    turns = _turns(loop)
    dents = np.minimum(np.roll(turns, 1) + np.roll(turns, -1), -turns)
    return order if dents.max() < _RECOVERED_DENT / 5 and _is_section(loop, _RECOVERED_DENT) else None


def _deal(points: np.ndarray) -> np.ndarray:
    """For points sorted along the chord, whether each inner one is on the lower side: a beam search."""
    last, before = np.zeros((1, 2), int), np.zeros((1, 2), int)
    heading, cost = np.array([[np.pi / 2, -np.pi / 2]]), np.zeros(1)
    history = []
    for index in range(1, len(points) - 1):
        parents, sides = np.divmod(np.arange(2 * len(cost)), 2)
        last, before, heading = last[parents], before[parents], heading[parents]
        grown = (np.arange(len(parents)), sides)
        direction = np.angle(points[index] - points[last[grown]])
        cost = cost[parents] + abs(direction - heading[grown])
        before[grown], last[grown], heading[grown] = last[grown], index, direction
        # Sides with the same last two points have the same future, so only the best of them goes on.
        ranked = np.argsort(cost, kind="stable")
        states = np.hstack([last, before])[ranked] @ len(points) ** np.arange(4, dtype=np.int64)
        kept = ranked[np.sort(np.unique(states, return_index=True)[1])[:_BEAM]]
        last, before, heading, cost = last[kept], before[kept], heading[kept], cost[kept]
        history.append((parents[kept], sides[kept]))
    closing = np.angle(points[-1] - points[last])
    best = np.argmin(cost + (abs(closing - heading) + closing * [1, -1]).sum(axis=1))
    lower = []
    for parents, sides in reversed(history):
        lower.append(sides[best] == 1)
        best = parents[best]
    return np.array(lower[::-1])


def _cut(loop: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Indices of the upper and lower side of an anticlockwise loop."""
    count = len(loop)
    upper_end, lower_start = _edge(loop, int(np.argmin(abs(loop))))
    lower_end, upper_start = _edge(loop, int(np.argmin(abs(loop - 1))))
    upper = (upper_start + np.arange((upper_end - upper_start) % count + 1)) % count
    lower = (lower_start + np.arange((lower_end - lower_start) % count + 1)) % count
    return upper[::-1], lower


def _edge(loop: np.ndarray, tip: int) -> tuple[int, int]:
    """Where one side ends and the next starts: at `tip`, or at the two corners of a blunt edge."""
    count, turns = len(loop), _turns(loop)
    for way in (1, -1):
        onward = (tip + way * np.arange(1, count // 2)) % count
        corner = int(onward[np.argmax(abs(turns[onward]) > 0.02)])
        both = turns[[tip, corner]]
        beyond = turns[[(tip - way) % count, (corner + way) % count]]
        square = both.min() > np.radians(45) and both.sum() > np.radians(135) and abs(beyond).max() < 0.35
        if square and abs(loop[corner] - loop[tip]) < 0.45:
            return (tip, corner) if way == 1 else (corner, tip)
    return tip, tip
