"""The surface of revolution on which a blade stands, and the rule by which it must sit on the rim."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Polynomial

from bladestudio.core.errors import InputError
from bladestudio.core.vectors import radius_of
from bladestudio.geometry.blade.sections import Blade, Stack, stack_of
from bladestudio.geometry.curves import mm
from bladestudio.model.wheel import Disk, SectionBlade

RADIAL_TOLERANCE = 0.01  # of the span
AXIAL_TOLERANCE = 0.005  # of the root's axial extent


@dataclass(frozen=True)
class Hub:
    """Radius against z in m: `line` under the root, from `front` to `back`, and its tangents beyond."""

    line: Polynomial
    front: float
    back: float

    def radius(self, z: np.ndarray) -> np.ndarray:
        under = np.clip(z, self.front, self.back)
        return self.line(under) + self.line.deriv()(under) * (z - under)

    def height(self, points: np.ndarray) -> np.ndarray:
        """Radial distance of points (..., 3) above the surface."""
        return radius_of(points) - self.radius(points[..., 2])

    def radii(self, front: float, back: float) -> np.ndarray:
        """Radii at close, even steps from `front` to `back`."""
        return self.radius(np.linspace(front, back, 65))

    @property
    def slack(self) -> float:
        """How far, in m, the root may miss a face of the rim and still count as reaching it."""
        return AXIAL_TOLERANCE * (self.back - self.front)


def hub_of(blade: Blade) -> Hub:
    """The cylinder of a flat root section, or else the surface through the root's points."""
    stack = stack_of(blade)
    root = stack.outlines[0]
    z = np.concatenate([line[:, 2] for line in (root.low, root.high, root.leading, root.trailing)])
    if isinstance(blade, SectionBlade):
        line = Polynomial([blade.sections[0].radius])
    else:
        line = _fitted_line(root.patch(np.array([0.0, 1.0]), np.linspace(0, 1, 61)).reshape(-1, 3), stack)
    return Hub(line, float(z.min()), float(z.max()))


def _fitted_line(points: np.ndarray, stack: Stack) -> Polynomial:
    x, y, z = points.T
    plane = Polynomial.fit(y, x, 1)
    slope = plane.deriv()(0)
    if abs(slope) < 0.6 and np.abs(plane(y) - x).max() < 2e-4 * np.ptp(y):
        return Polynomial([plane(0) / np.hypot(1, slope)])
    radii = radius_of(points)
    fits = [Polynomial.fit(z, radii, degree) for degree in range(7)]
    misses = np.array([np.abs(fit(z) - radii).max() for fit in fits])
    line = fits[int(np.argmax(misses <= max(2e-4 * stack.span, 1.5 * misses.min())))]
    if misses.min() > 2 * RADIAL_TOLERANCE * stack.span or np.abs(line.deriv()(z)).max() > np.sqrt(3):
        raise InputError(
            "The blade's first section does not lie on a surface of revolution about Z that slopes by "
            "less than 60°, so it cannot sit on a rim. Start the blade with a section on the hub, or "
            "analyse it without a disk."
        )
    return line


def check_seat(hub: Hub, disk: Disk, span: float) -> None:
    """Raise `InputError` unless the root stands on the rim and the profile stays below it."""
    rim, below, row = disk.profile[-1], disk.profile[-2], len(disk.profile)
    root, tolerance = hub.radii(hub.front, hub.back), RADIAL_TOLERANCE * span
    if not root.min() - tolerance <= rim.radius <= root.max() + tolerance:
        place = mm(root.min()) if np.ptp(root) < tolerance / 10 else f"{mm(root.min())} to {mm(root.max())}"
        raise InputError(
            f"The blade does not sit on the rim: its root is at a radius of {place}, but the disk profile "
            f"ends at {mm(rim.radius)} (row {row}). Make them agree within {mm(tolerance)}, or fit the "
            "disk to the blade."
        )
    if rim.front > hub.front + hub.slack or rim.back < hub.back - hub.slack:
        raise InputError(
            f"The blade does not sit on the rim: its root reaches from z = {mm(hub.front)} to "
            f"{mm(hub.back)}, but the rim (disk profile, row {row}) only from {mm(rim.front)} to "
            f"{mm(rim.back)}. Widen or move the rim, or fit the disk to the blade."
        )
    lowest = hub.radii(rim.front, rim.back).min()
    if below.radius >= lowest * (1 - 1e-6):
        raise InputError(
            f"Disk profile, row {row - 1}: its radius of {mm(below.radius)} is not below the rim's outer "
            f"surface, which follows the blade's root and comes down to {mm(lowest)}. Reduce that radius."
        )
    bore, clamp = disk.profile[0].radius, disk.clamp_radius
    if disk.support == "faces" and not bore * (1 + 1e-5) < (clamp or 0) < lowest * (1 - 1e-6):
        raise InputError(
            f"Clamp radius: clamped faces need one between the bore ({mm(bore)}) and the rim's outer "
            f"surface ({mm(lowest)}). Enter such a radius, or clamp the bore."
        )
