"""A shroud's platform seen from outside: blocks from the blade's section out to a parallelogram.

The platform is unrolled to (arc, z) in m. As on the rim, the first index runs across the pitch from the
low contact face to the high one, and the second from the front to the back.
"""

import numpy as np

from bladestudio.core.errors import InputError
from bladestudio.core.vectors import length
from bladestudio.geometry.curves import arc_lengths, lerp, mm
from bladestudio.geometry.spacing import WIDEST_BRICK, Density, Place, growing, place_of, with_midpoints
from bladestudio.geometry.untangle import SQUARE_ENOUGH, squareness, untangled
from bladestudio.model.shroud import STEEPEST_CONTACT_DEG, Shroud

_LEAST_ROOM = 0.02  # of the pitch, or of the section's axial extent
_FLUSH = 1e-3  # of that extent


class PlatformPlan:
    """Round the blade's `patches` (k, p, q, 2), one for each level, unrolled at `radius`.

    `points` (k, a, b, 2) has the patches at `place`.
    """

    def __init__(
        self, patches: np.ndarray, shroud: Shroud, radius: float, blade_count: int, density: Density
    ) -> None:
        self._pitch, self._slope = (
            2 * np.pi * radius / blade_count,
            np.tan(np.radians(shroud.contact_angle_deg)),
        )
        _check_pitch(patches, shroud.contact_angle_deg, self._pitch)
        self._centre = _middle(patches[..., 0] - self._slope * patches[..., 1])
        middle, sides = (
            patches[len(patches) // 2],
            _middle(patches[..., 1]) + shroud.width * np.array([-0.5, 0.5]),
        )
        first = np.ptp(middle, axis=(0, 1)).max() / 7
        self._margins = [
            (side, growing(room, first, np.inf, density)[1:] if room else np.zeros(0))
            for side, room in zip(sides, _rooms(patches, sides), strict=True)
        ]
        self._face = self._low_face(middle, sides)
        self._high_face = self._face + np.array([self._pitch, 0])
        gap = float(length(middle[0] - self._face).mean() + length(self._high_face - middle[-1]).mean())
        self._steps = growing(gap / 2, first, radius * WIDEST_BRICK, density)[1:, None, None]
        self.place: Place = place_of(middle, len(self._steps), len(self._margins[0][1]))
        self.points = self._relaxed(np.array([self._surround(patch) for patch in patches]))

    def _low_arc(self, z: np.ndarray) -> np.ndarray:
        return np.asarray(self._centre + self._slope * z - self._pitch / 2)

    def _low_face(self, patch: np.ndarray, sides: np.ndarray) -> np.ndarray:
        """Its points (q, 2) beside the blade."""
        camber = patch[[0, -1]].mean(axis=0)
        shares = arc_lengths(camber[::2]) / arc_lengths(camber[::2])[-1]
        # Where the platform is much wider than the section, the face's elements spread over more of it.
        ends = lerp(camber[[0, -1], 1], sides, 0.3)
        z = with_midpoints(lerp(ends[0], ends[1], shares))
        return np.column_stack([self._low_arc(z), z])

    def _surround(self, patch: np.ndarray) -> np.ndarray:
        low, high = (
            lerp(patch[0], self._face, self._steps),
            lerp(patch[-1], self._high_face, self._steps),
        )
        strip = np.concatenate([low[::-1], patch, high])
        ahead, behind = (self._margin(strip[:, end], *self._margins[end]) for end in (0, -1))
        return np.concatenate([ahead[:, ::-1], strip, behind], axis=1)

    def _margin(self, border: np.ndarray, side: float, steps: np.ndarray) -> np.ndarray:
        """The block (a, m, 2) from a `border` (a, 2) of the strip to the platform's front or back."""
        shares = (border[:, 0] - self._low_arc(border[:, 1])) / self._pitch
        evenly, room = np.linspace(0, 1, len(border)), np.abs(side - border[:, 1]).min()
        fan = min(1, 0.7 * room / (self._pitch * max(np.abs(evenly - shares).max(), 1e-9)))
        z = np.full(len(border), side)
        outer = np.column_stack([self._low_arc(z) + self._pitch * lerp(shares, evenly, fan), z])
        return lerp(border[:, None], outer[:, None], steps[:, None])

    def _relaxed(self, points: np.ndarray) -> np.ndarray:
        """Every level moves as the middle one does, so that the bricks stand upright."""
        middle = points[len(points) // 2]
        if (worst := squareness(middle, self.place).min()) >= SQUARE_ENOUGH:
            return points
        relaxed = untangled(middle, self.place, faces_held=True)
        return points + (relaxed - middle) if squareness(relaxed, self.place).min() > worst else points


def _middle(values: np.ndarray) -> float:
    return float(values.min() + values.max()) / 2


def _rooms(patches: np.ndarray, sides: np.ndarray) -> list[float]:
    """The mean distance from each edge of the blade to the platform's side; 0 where they are flush."""
    z = patches[..., 1]
    extent, rooms = np.ptp(z), [z[:, :, 0] - sides[0], sides[1] - z[:, :, -1]]
    if np.abs(rooms).max() <= _FLUSH * extent:
        return [0.0, 0.0]
    if np.ptp(sides) < (least := (1 + 2 * _LEAST_ROOM) * extent):
        raise InputError(
            f"Shroud width: {mm(np.ptp(sides))} does not cover the blade, which takes up {mm(extent)} along "
            f"the axis there. Make it at least {mm(np.ceil(least * 1e5) / 1e5)}."
        )
    return [float(room.mean()) for room in rooms]


def _fitting_angles(patches: np.ndarray, pitch: float) -> np.ndarray:
    """The whole degrees of contact angle at which the faces pass between the blades' `patches` (..., 2)."""
    angles = np.arange(-STEEPEST_CONTACT_DEG, STEEPEST_CONTACT_DEG + 1)
    return angles[[_fits(patches, angle, pitch) for angle in angles]]


def _fits(patches: np.ndarray, angle_deg: float, pitch: float) -> bool:
    taken = np.ptp(patches[..., 0] - np.tan(np.radians(angle_deg)) * patches[..., 1])
    return bool(taken <= (1 - 2 * _LEAST_ROOM) * pitch)


def _check_pitch(patches: np.ndarray, angle_deg: float, pitch: float) -> None:
    if _fits(patches, angle_deg, pitch):
        return
    angles = _fitting_angles(patches, pitch)
    cure = (
        f"Use an angle from {angles[0]:g}° to {angles[-1]:g}°, or fewer blades."
        if len(angles)
        else "No straight face passes between these blades: use fewer blades, or less camber or chord there."
    )
    raise InputError(f"Shroud contact angle: at {angle_deg:g}° the contact faces would cut the blade. {cure}")
