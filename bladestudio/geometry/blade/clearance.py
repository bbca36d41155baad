"""Whether a blade and its fillet leave room for their neighbours."""

import numpy as np

from bladestudio.core.errors import InputError
from bladestudio.core.vectors import angle_of, radius_of
from bladestudio.geometry.blade.hub import Hub, check_seat, hub_of
from bladestudio.geometry.blade.loft import Loft
from bladestudio.geometry.blade.sections import Stack
from bladestudio.geometry.curves import interpolate, lerp, mm
from bladestudio.model.wheel import Wheel


def seated_hub(wheel: Wheel, stack: Stack) -> Hub | None:
    """The hub, if there is a disk. Raises `InputError` unless the blades sit on it and clear each other."""
    hub = None
    if wheel.disk:
        hub = hub_of(wheel.blade)
        check_seat(hub, wheel.disk, stack.span)
    _check_neighbours(stack, hub, wheel.blade_count)
    return hub


def _check_neighbours(stack: Stack, hub: Hub | None, blade_count: int) -> None:
    """Raise `InputError` if the blade takes up a whole pitch on any circle about the axis."""
    loft = Loft(stack, hub, np.linspace(0, 1, 3), (1 - np.cos(np.linspace(0, np.pi, 25))) / 2)
    heights = np.union1d(stack.heights, np.linspace(0, stack.span, 13))
    lines = border(loft.at(heights[None, None]))
    radii = np.maximum.accumulate(radius_of(lines), axis=1)
    cuts = np.concatenate([[radii.min()], np.median(radii, axis=0), [radii.max()]])
    loops = np.stack([interpolate(cuts, *pair) for pair in zip(radii, lines, strict=True)], axis=1)
    widths = np.array([angular_width(loop) for loop in loops])
    if widths.max() >= 2 * np.pi / blade_count:
        most = int(np.ceil(2 * np.pi / widths.max())) - 1
        raise InputError(
            f"The blades intersect: at a radius of {mm(cuts[widths.argmax()])} each takes up "
            f"{np.degrees(widths.max()):.3g}° of the circle, but a blade count of {blade_count} leaves "
            f"{360 / blade_count:.3g}°. Use at most {most} blades, or reduce the thickness, chord or stagger."
        )


def check_fillet(footprint: np.ndarray, radius: float, blade_count: int) -> None:
    """Raise `InputError` if the toe of the fillet round `footprint` (a, b, 3) reaches the next one."""
    width = angular_width(border(footprint))
    if width >= 2 * np.pi / blade_count:
        raise InputError(
            f"Root fillet: with a radius of {mm(radius)} the root takes up {np.degrees(width):.3g}° of the "
            f"circle, but a blade count of {blade_count} leaves {360 / blade_count:.3g}°, so the fillets of "
            "neighbouring blades overlap. Reduce the fillet radius or the blade count."
        )


def border(patch: np.ndarray) -> np.ndarray:
    """The closed loop round a lattice (a, b, ...), without repeating its first point."""
    return np.concatenate([patch[0, :-1], patch[:-1, -1], patch[-1, :0:-1], patch[:0:-1, 0]])


def angular_width(loop: np.ndarray) -> float:
    """The greatest angle in rad that a closed loop (p, 3) spans at any one z."""
    angle, z = angle_of(loop), loop[:, 2]
    next_angle, next_z = np.roll(angle, -1), np.roll(z, -1)
    # The width is linear between vertices, so it is greatest at one of them.
    margin = 1e-6 * np.ptp(z)
    levels = np.clip(z, z.min() + margin, z.max() - margin)[:, None]
    crossed = (z <= levels) != (next_z <= levels)
    angles = lerp(angle, next_angle, (levels - z) / np.where(next_z == z, 1, next_z - z))
    most, least = angles.max(1, where=crossed, initial=-np.pi), angles.min(1, where=crossed, initial=np.pi)
    return float((most - least).max())
