"""The axis and the sector count of a mesh, from its shape alone."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bladestudio.core.graphs import components
from bladestudio.core.vectors import around, radius_of
from bladestudio.geometry.recognition.circles import arc_axes, principal
from bladestudio.geometry.recognition.faces import find_faces
from bladestudio.geometry.recognition.frame import COORDINATE_AXES, MAX_SECTORS, SpinAxis, widest_gap
from bladestudio.geometry.recognition.motions import candidate_turns
from bladestudio.geometry.recognition.surface import Surface

_MOST_COUNTS = 6


class Symmetry(NamedTuple):
    axis: SpinAxis
    sectors: int
    faces: tuple[np.ndarray, np.ndarray]


def arc_counts(surface: Surface, axis: SpinAxis) -> list[int]:
    """Each N for which a chain of edges runs along a circle about the axis for 360°/N; commonest first.

    Every sector of a wheel has such an arc from face to face. A bar or a tapered blade has none, although
    two of its sides may well turn onto each other.
    """
    points, edges = axis.local(surface.points), surface.edges
    edges = edges[np.diff(edges[:, :2], axis=0, prepend=-1).any(axis=1)]
    section = radius_of(points) + 1j * points[:, 2]
    one, other, middle, _ = edges.T
    tolerance = 1e-3 * np.linalg.norm(points[one] - points[other], axis=1) + 0.05 * surface.rounding
    curved = (middle >= 0) & (np.abs(section[middle] - section[one]) < tolerance)
    angles = np.abs(np.angle(around(points[one]) * np.conj(around(points[other]))))
    on_arc = (np.abs(section[one] - section[other]) < tolerance) & (curved | (angles < np.radians(61)))
    on_arc &= section[one].real > surface.rounding
    chains = components(len(points), one[on_arc], other[on_arc])[one[on_arc]]
    spans = np.bincount(chains, angles[on_arc])
    counts = 2 * np.pi / np.maximum(spans, 1e-9)
    # One straight edge shows no circle. It is believed only of linear elements and a likely count.
    steps = np.bincount(chains, 1 + curved[on_arc])
    believed = np.where(counts < 1.5, steps >= 8, (steps > 1) | ((middle < 0).all() & (counts < 100)))
    whole = (np.abs(counts - counts.round()) < 0.02 + 2e-4 * counts * (steps > 1)) & (
        counts < MAX_SECTORS + 0.5
    )
    votes = Counter(counts[believed & whole & (counts > 0.9)].round().astype(int).tolist())
    return [count for count, _ in votes.most_common()]


def _bends_round(surface: Surface, sectors: int) -> bool:
    """Whether a patch roughly follows a circle about Z across the pitch, as faceted geometry does."""
    labels, pitch, position = surface.patch_labels, 2 * np.pi / sectors, around(surface.centres)
    normals = around(surface.normals) * np.exp(-1j * np.angle(position))
    angles = np.angle(position * np.conj(position @ surface.areas))
    areas = np.maximum(np.bincount(labels, surface.areas), 1e-300)
    radial, tangential, mean, square = (
        np.bincount(labels, surface.areas * values) / areas
        for values in (normals.real**2, normals.imag**2, angles, angles**2)
    )
    # Across a plane, the normal strays from the radius as widely as the position varies.
    spread = square - mean**2
    across = (spread > (0.2 * pitch) ** 2) & (spread < pitch**2)
    return bool((across & (radial > 0.25) & (tangential < 0.3 * radial * np.minimum(spread, 0.1))).any())


def find_symmetry(
    surface: Surface, axis: SpinAxis | None = None, sectors: int | None = None
) -> Symmetry | None:
    """The turn by which the mesh is one sector of a wheel. What is given is taken as known."""
    for line, count in _candidates(surface, axis, sectors):
        if faces := find_faces(surface.about(line), count):
            return Symmetry(line, count, faces)
    return None


def _candidates(
    surface: Surface, axis: SpinAxis | None, sectors: int | None
) -> Iterator[tuple[SpinAxis, int]]:
    """By falling strength of the evidence."""
    known = [axis] if axis else list(COORDINATE_AXES.values())
    for line in known:
        if 1 in (counts := arc_counts(surface, line)):
            return
        yield from ((line, count) for count in counts[:_MOST_COUNTS] if sectors in (None, count))
    turns = []
    for line, count in _distinct_turns(surface, known):
        if sectors in (None, count) and (axis is None or line is axis):
            turns.append((line, count))
            if count > 2 and count in arc_counts(surface, line):
                yield line, count
    for line in () if axis else arc_axes(surface):
        if 1 not in (counts := arc_counts(surface, line)):
            yield from ((line, count) for count in counts[:_MOST_COUNTS] if sectors in (None, count))
    if sectors:
        yield from ((line, sectors) for line in known)
    # Half a turn takes any symmetric plane onto itself, and a quarter one side of a box onto the next.
    for line, count in turns:
        if count > 4 and (sectors or _bends_round(surface.about(line), count)):
            yield line, count


def _distinct_turns(surface: Surface, known: list[SpinAxis]) -> Iterator[tuple[SpinAxis, int]]:
    seen: list[tuple[SpinAxis, int]] = []
    for found, count in candidate_turns(surface):
        line = next((line for line in known if line.matches(found, surface.size, 1e-3)), found)
        if not any(n == count and line.matches(other, surface.size) for other, n in seen):
            seen.append((line, count))
            yield line, count


def wheel_axis(surface: Surface) -> tuple[SpinAxis, str] | None:
    """The axis about which the mesh has a full circle of edges, and what showed it."""
    for axis, sign in _wheel_axes(surface):
        if 1 in arc_counts(surface, axis):
            return axis, sign
    return None


def _wheel_axes(surface: Surface) -> Iterator[tuple[SpinAxis, str]]:
    # Of a wheel with bolt holes, the central hole counts; so the inertia comes before the bores.
    centre, directions = principal(surface.centres, surface.areas)
    inertial = [SpinAxis.through(centre, direction).upright() for direction in directions]
    for axis in COORDINATE_AXES.values():
        if any(axis.matches(other, surface.size, 0.02) for other in inertial):
            yield axis, "its inertia"
    yield from ((axis, "its inertia") for axis in inertial)
    for axis in arc_axes(surface):
        # A cooling hole along a blade, or a pin hole in its root, is no bore.
        offset = radius_of(axis.local(centre[None]))[0]
        if offset < 0.1 * surface.size and np.ptp(axis.local(surface.centres)[:, 2]) < 0.7 * surface.size:
            yield axis, "its bore"


def surrounds(surface: Surface) -> bool:
    """Whether the mesh lies all round Z, as a whole wheel does."""
    return widest_gap(surface.centres) < np.pi / 2


def likely_axis(surface: Surface) -> SpinAxis:
    """For a lone blade: Z if the blade stands clear of it, else whichever of X and Y lies along its chord."""
    clear = [
        axis for axis in COORDINATE_AXES.values() if widest_gap(axis.local(surface.centres)) > 0.99 * np.pi
    ]
    if not clear or clear[0] is COORDINATE_AXES["z"]:
        return COORDINATE_AXES["z"]
    spreads = [np.ptp(surface.centres @ axis.direction) for axis in clear]
    return clear[int(np.argmax(spreads))]
