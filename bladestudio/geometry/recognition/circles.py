"""The axes of a surface's sharp edges that are circles or arcs."""

from collections.abc import Iterator

import numpy as np

from bladestudio.geometry.recognition.frame import SpinAxis
from bladestudio.geometry.recognition.surface import Surface

_MOST_CREASES, _MOST_AXES = 200, 8


def principal(points: np.ndarray, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The centroid, and the principal directions as rows, by rising spread."""
    centre = np.average(points, axis=0, weights=weights)
    return centre, np.linalg.eigh((points - centre).T * weights @ (points - centre))[1].T


def arc_axes(surface: Surface) -> list[SpinAxis]:
    """Distinct axes, those of the most bowed arcs first, since these fix theirs best."""
    arcs = [arc for nodes in _creases(surface) if (arc := _arc(surface.points[nodes], surface.rounding))]
    axes: list[SpinAxis] = []
    for _, axis in sorted(arcs, key=lambda arc: -arc[0]):
        if not any(axis.matches(other, surface.size) for other in axes):
            axes.append(axis)
    return axes[:_MOST_AXES]


def _creases(surface: Surface) -> Iterator[np.ndarray]:
    """The nodes along which each two patches meet, longest first. A shell's free edge is a patch."""
    edges, labels = surface.edges, surface.patch_labels[surface.edges[:, 3]]
    sharp = np.flatnonzero(~np.diff(edges[:, :2], axis=0).any(axis=1) & (np.diff(labels) != 0))
    one, other = np.sort([labels[sharp], labels[sharp + 1]], axis=0)
    _, crease, counts = np.unique(one * len(labels) + other, return_inverse=True, return_counts=True)
    for number in np.argsort(-counts)[:_MOST_CREASES]:
        nodes = np.unique(edges[sharp[crease == number], :3])
        yield nodes[nodes >= 0]


def _arc(points: np.ndarray, rounding: float) -> tuple[float, SpinAxis] | None:
    """How far points on a circle bow out from their chord, and its axis; None of other points."""
    if len(points) < 3:
        return None
    centre, directions = principal(points, np.ones(len(points)))
    height, *flat = directions @ (points - centre).T
    terms = np.column_stack([*flat, np.ones(len(points))])
    middle = np.linalg.lstsq(terms, flat[0] ** 2 + flat[1] ** 2, rcond=None)[0][:2] / 2
    distances = np.hypot(flat[0] - middle[0], flat[1] - middle[1])
    bow = float(np.ptp(flat[0]))
    if bow < 4 * rounding or max(np.ptp(distances), np.ptp(height)) > rounding:
        return None
    return bow, SpinAxis.through(centre + middle @ directions[1:], directions[0]).upright()
