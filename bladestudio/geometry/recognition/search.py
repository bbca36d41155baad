"""Searches among points. Importing SciPy's trees would take longer than most searches."""

import numpy as np

_CELLS_A_BOX = 12
_CELLS_A_SIDE = 2**20


def _runs(counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For runs of these lengths laid end to end: each item's run, and its place in it."""
    run = np.repeat(np.arange(len(counts)), counts)
    return run, np.arange(len(run)) - (np.cumsum(counts) - counts)[run]


def in_boxes(points: np.ndarray, low: np.ndarray, high: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Every (point, box) for which a point (p, 3) lies between the corners `low` and `high` (b, 3)."""
    boxes = np.empty(0, np.int64)
    if len(points):
        start, end = points.min(axis=0), points.max(axis=0)
        boxes = np.flatnonzero(((high >= start) & (low <= end)).all(axis=1))
    if not len(boxes):
        return boxes, boxes
    near, far = np.maximum(low[boxes], start) - start, np.minimum(high[boxes], end) - start
    # Cells shaped like the boxes keep the search short in a thin part.
    cell = np.maximum((far - near).mean(axis=0), max((end - start).max(), 1e-200) / _CELLS_A_SIDE)
    while True:
        first = (near / cell).astype(np.int64)
        spans = (far / cell).astype(np.int64) - first + 1
        if spans.prod(axis=1, dtype=float).sum() <= _CELLS_A_BOX * len(boxes):
            break
        cell *= 1.5
    strides = (_CELLS_A_SIDE + 1) ** np.arange(3, dtype=np.int64)
    box, place = _runs(spans.prod(axis=1))
    wanted = (first @ strides)[box]
    for axis in range(3):
        place, step = np.divmod(place, spans[box, axis])
        wanted += step * strides[axis]
    keys = ((points - start) / cell).astype(np.int64) @ strides
    order = np.argsort(keys)
    begin, stop = (np.searchsorted(keys[order], wanted, side) for side in ("left", "right"))
    run, place = _runs(stop - begin)
    point, box = order[begin[run] + place], boxes[box[run]]
    inside = ((points[point] >= low[box]) & (points[point] <= high[box])).all(axis=1)
    return point[inside], box[inside]


def least(groups: np.ndarray, values: np.ndarray) -> np.ndarray:
    """The position of the smallest value in each group, by rising group."""
    order = np.lexsort((values, groups))
    return order[np.diff(groups[order], prepend=-1) != 0]


def close_pairs(points: np.ndarray, others: np.ndarray, reach: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Every (point, other) that lie within `reach` (o,) of each other in each coordinate."""
    # Along a slanting line, the points of a regular grid fall apart.
    slant = np.array([0.4142, 0.2236, 0.3622])
    order = np.argsort(along := points @ slant)
    begin, stop = (np.searchsorted(along[order], others @ slant + side * reach) for side in (-1, 1))
    other, place = _runs(stop - begin)
    point = order[begin[other] + place]
    close = np.abs(points[point] - others[other]).max(axis=1) <= reach[other]
    return point[close], other[close]
