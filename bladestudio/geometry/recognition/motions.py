"""Turns that take one patch of a surface onto another, face to face: candidates for a sector's symmetry."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from bladestudio.geometry.recognition.frame import MAX_SECTORS, SpinAxis
from bladestudio.geometry.recognition.surface import SMOOTH_DEG, Surface

# A cyclic face may run smoothly into a neighbour at one angle, and fall into pieces at another.
_BENDS_DEG = (SMOOTH_DEG, 12.0, 60.0, 1.0)
_MOST_PATCHES, _MOST_PAIRS, _MOST_MARKS = 60, 80, 100
_ALIKE = 0.05

Motion = tuple[np.ndarray, np.ndarray]
"""A rotation (3, 3) and the shift (3,) that follows it."""


@dataclass(frozen=True)
class _Patch:
    """`marks` (m, 3) are its corners, which two different meshes of one face have in common."""

    area: float
    centre: np.ndarray
    normal: np.ndarray
    marks: np.ndarray
    reach: float

    def resembles(self, other: "_Patch") -> bool:
        sizes = np.array([self.area / other.area, self.reach / other.reach])
        return bool(np.abs(sizes - 1).max() < _ALIKE and self.normal @ other.normal > np.cos(np.pi - 2e-3))

    def frames(self, count: int) -> Iterator[np.ndarray]:
        """Axes (3, 3) as columns: the normal, then towards each of the farthest marks."""
        arms = self.marks - self.centre
        arms -= np.outer(arms @ self.normal, self.normal)
        lengths = np.linalg.norm(arms, axis=1)
        left = lengths > (1 - _ALIKE) * lengths.max()
        for _ in range(count):
            if not left.any():
                return
            arm = arms[(lengths * left).argmax()]
            left &= np.linalg.norm(arms - arm, axis=1) > 1e-3 * self.reach
            arm = arm / np.linalg.norm(arm)
            yield np.column_stack([self.normal, arm, np.cross(self.normal, arm)])


def candidate_turns(surface: Surface) -> Iterator[tuple[SpinAxis, int]]:
    """Axes and sector counts, those of the largest patches first. Each is still to be verified."""
    for bend in _BENDS_DEG:
        patches = _largest_patches(surface, bend)
        pairs = [
            (one, other) for i, one in enumerate(patches) for other in patches[i:] if one.resembles(other)
        ]
        for one, other in pairs[:_MOST_PAIRS]:
            for start in one.frames(1):
                for end in other.frames(4):
                    motion = _fitted(one, other, (end * [-1, 1, -1]) @ start.T, surface.rounding)
                    if motion and (found := _as_turn(motion, surface.rounding)):
                        yield found


def _largest_patches(surface: Surface, bend: float) -> list[_Patch]:
    labels = surface.patches(bend)
    areas = np.bincount(labels, surface.areas * ~surface.sheets)
    meetings = np.unique(surface.corners * len(areas) + labels[:, None]) // len(areas)
    is_corner = np.bincount(meetings, minlength=len(surface.points)) >= 3
    patches = []
    for label in np.argsort(-areas)[: min(_MOST_PATCHES, np.count_nonzero(areas))]:
        own = np.flatnonzero(labels == label)
        shares = surface.areas[own] / areas[label]
        centre, normal = shares @ surface.centres[own], shares @ surface.normals[own]
        if (flatness := np.linalg.norm(normal)) > 0.2:
            nodes = np.unique(surface.corners[own])
            enough = is_corner[nodes].sum() >= min(surface.sizes[own[0]], 3)
            marks = surface.points[nodes[is_corner[nodes]] if enough else nodes]
            arms = np.linalg.norm(marks - centre, axis=1)
            marks = marks[np.argsort(-arms)[:_MOST_MARKS]]
            patches.append(_Patch(areas[label], centre, normal / flatness, marks, arms.max()))
    return patches


def _fitted(one: _Patch, other: _Patch, rotation: np.ndarray, rounding: float) -> Motion | None:
    """The motion near this rotation that takes marks exactly onto marks, by Kabsch's least squares."""
    moved = (one.marks - one.centre) @ rotation.T + other.centre
    distances = np.linalg.norm(moved[:, None] - other.marks, axis=2)
    near = distances.min(axis=1) < 2 * _ALIKE * one.reach
    starts, ends = one.marks[near], other.marks[distances.argmin(axis=1)[near]]
    while len(starts) >= max(min(len(one.marks), 3), len(one.marks) // 4, 2):
        start, end = starts.mean(axis=0), ends.mean(axis=0)
        # The edge of a shell has two marks only; its bow, or else its normal, settles the roll about them.
        hints = 1e-4 * np.outer(other.centre - end, one.centre - start)
        hints -= 1e-9 * one.reach**2 * np.outer(other.normal, one.normal)
        left, _, right = np.linalg.svd((ends - end).T @ (starts - start) + hints)
        rotation = (left * [1, 1, np.linalg.det(left @ right)]) @ right
        misses = np.linalg.norm((starts - start) @ rotation.T + end - ends, axis=1)
        if misses.max() <= rounding:
            return rotation, end - rotation @ start
        kept = misses < max(0.8 * misses.max(), rounding)
        starts, ends = starts[kept], ends[kept]
    return None


def _as_turn(motion: Motion, rounding: float) -> tuple[SpinAxis, int] | None:
    """The axis and count, if the motion is a whole fraction of a turn with no slide along its axis."""
    rotation, shift = motion
    count = 2 * np.pi / max(np.arccos(np.clip((np.trace(rotation) - 1) / 2, -1, 1)), 1e-9)
    if abs(count - round(count)) > 0.1 or count > MAX_SECTORS:
        return None
    direction = np.linalg.svd(rotation - np.eye(3))[2][2]
    if abs(direction @ shift) > 2 * rounding:
        return None
    point = np.linalg.solve(np.eye(3) - rotation + np.outer(direction, direction), shift)
    return SpinAxis.through(point, direction).upright(), round(count)
