"""The lattice on the rim's outer surface: the blade's footprint and the blocks round it.

The rim is unrolled to (arc, z) in m. The first index runs across the pitch from the low cyclic face to
the high one, the second from the front face to the back.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from bladestudio.core.vectors import angle_of, length, radius_of
from bladestudio.geometry.blade.hub import Hub
from bladestudio.geometry.curves import lerp
from bladestudio.geometry.spacing import WIDEST_BRICK, Density, Place, growing, place_of
from bladestudio.geometry.untangle import SQUARE_ENOUGH, squareness, untangled


@dataclass(frozen=True)
class Rim:
    """points (a, b, 2): arc and z. heights (a, b): of the fillet above the hub.

    footprint (p, q): the index into the flattened lattice of each point of the footprint.
    The arc is measured at `radius`, where one sector is `pitch` long.
    """

    points: np.ndarray
    heights: np.ndarray
    footprint: np.ndarray
    radius: float
    pitch: float


def flush_borders(root: np.ndarray, faces: tuple[float, float], hub: Hub) -> np.ndarray:
    """Which of the root's two sides and two edges (2, 2) lie wholly in a face of the rim."""
    z = root[..., 2]
    return np.array(
        [
            [any(np.abs(line - face).max() <= hub.slack for face in faces) for line in pair]
            for pair in ((z[0], z[-1]), (z[:, 0], z[:, -1]))
        ]
    )


def rim_layouts(
    footprint: np.ndarray, hub: Hub, faces: tuple[float, float], blade_count: int, density: Density
) -> Iterator[Rim]:
    """Ways to surround `footprint` (p, q, 3) out to the rim's `faces` and half a pitch, the best first.

    The chord may run from face to face, with the cyclic faces along the camber line, or round the rim,
    as in a flat wheel.
    """
    radius = float(radius_of(footprint).mean())
    unrolled = np.stack([radius * angle_of(footprint), footprint[..., 2]], axis=-1)
    numbers = np.arange(unrolled[..., 0].size).reshape(unrolled.shape[:2])
    pitch = 2 * np.pi * radius / blade_count
    for flush, sliver in ((1.001 * hub.slack, hub.slack), (1e-3 * hub.slack, 3 * hub.slack)):
        blocks = _Blocks(faces, flush, sliver, pitch, radius * WIDEST_BRICK, density)
        trials = [
            (*blocks.surround(np.rot90(unrolled, turns)), np.rot90(numbers, turns))
            for turns in range(4)
            if _runs_with_rim(np.rot90(unrolled, turns))
        ]
        for first_try, place, order in sorted(trials, key=lambda trial: -squareness(*trial[:2]).mean()):
            index = np.empty(numbers.size, int)
            index[order] = np.arange(first_try[..., 0].size).reshape(first_try.shape[:2])[place]
            heights = np.zeros(first_try.shape[:2])
            heights.flat[index] = hub.height(footprint).ravel()
            for points in _unfolded(first_try, place):
                yield Rim(points, heights, index.reshape(numbers.shape), radius, pitch)


def _runs_with_rim(patch: np.ndarray) -> bool:
    return bool(
        (patch[-1, :, 0] - patch[0, :, 0]).mean() > 0 and (patch[:, -1, 1] - patch[:, 0, 1]).mean() > 0
    )


def _unfolded(points: np.ndarray, place: Place) -> list[np.ndarray]:
    """The lattice as it is and, if it is skewed, relaxed: those that do not fold, the squarer first."""
    worst = squareness(points, place).min()
    scored = [(worst, points)]
    if worst < SQUARE_ENOUGH:
        relaxed = untangled(points, place)
        scored.append((squareness(relaxed, place).min(), relaxed))
    return [lattice for score, lattice in sorted(scored, key=lambda pair: -pair[0]) if score > 0]


@dataclass(frozen=True)
class _Blocks:
    """Lengths in m. A border within `flush` of a face lies in it; any other keeps `sliver` away from it."""

    faces: tuple[float, float]
    flush: float
    sliver: float
    pitch: float
    widest: float
    density: Density

    def surround(self, patch: np.ndarray) -> tuple[np.ndarray, Place]:
        """The whole lattice round a `patch` (p, q, 2), and the patch's place in it."""
        extent = np.ptp(patch, axis=(0, 1))
        first = max(extent.min() / 6, extent.max() / 10)
        shift = np.array([self.pitch, 0])
        face = (patch[-1] + patch[0] + shift) / 2
        gap = float(length(face - patch[-1]).mean())
        steps = growing(gap, first, self.widest, self.density)[1:, None, None]
        strip = np.concatenate(
            [lerp(patch[0], face - shift, steps)[::-1], patch, lerp(patch[-1], face, steps)]
        )
        ahead = self._margin(strip[:, :2], self.faces[0], -1, first)[:, ::-1]
        behind = self._margin(strip[:, :-3:-1], self.faces[1], 1, first)
        return np.concatenate([ahead, strip, behind], axis=1), place_of(patch, len(steps), ahead.shape[1])

    def _margin(self, rows: np.ndarray, face: float, sign: int, first: float) -> np.ndarray:
        """The block (a, m, 2) from the outer of two `rows` (a, 2, 2) to a face; none if it lies there."""
        border = rows[:, 0]
        room = sign * (face - border[:, 1])
        if np.abs(room).max() <= self.flush:
            return rows[:, :0]
        # A root that only touches the face is given a sliver of rim, or the element there would collapse.
        room += max(self.sliver - room.min(), 0)
        arcs = border[:, 0]
        evenly = np.linspace(arcs[0], arcs[-1], len(arcs))
        evenly += (arcs - evenly).mean()
        fan = min(1, 0.7 * room.min() / max(np.abs(evenly - arcs).max(), self.sliver))
        heading = (border - rows[:, 1]).mean(axis=0)
        drift = room.min() * heading[0] / (np.hypot(*heading) + abs(heading[1]))
        outer = np.column_stack([lerp(arcs, evenly, fan) + drift, border[:, 1] + sign * room])
        steps = growing(float(room.mean()), first, np.inf, self.density)[1:, None]
        return lerp(border[:, None], outer[:, None], steps)
