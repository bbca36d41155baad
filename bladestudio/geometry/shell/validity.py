"""Where the shell model departs from the solid one. The limits are measured in docs/theory/validation.md."""

import numpy as np

from bladestudio.core.vectors import length
from bladestudio.geometry.blade.hub import hub_of
from bladestudio.geometry.blade.sections import Stack, stack_of
from bladestudio.geometry.curves import mm
from bladestudio.geometry.shell.blade import camber_sheet
from bladestudio.geometry.shell.disk import MidSurface
from bladestudio.geometry.spacing import Density
from bladestudio.model.wheel import Disk, Wheel

_THICK_BLADE = 0.25  # of the chord or the span
_THICK_DISK = 0.15  # of the distance from the support to the rim
_WIDE_RIM = 2.5  # of the web's thickness
_STEEP_CONE = 1.0  # dz/dr
_CURE = "Confirm the results with the solid model."


def shell_warnings(wheel: Wheel) -> list[str]:
    """What the user must know before trusting a shell model of this wheel."""
    stack = stack_of(wheel.blade)
    warnings = _blade_warnings(stack)
    if wheel.fillet_radius:
        warnings.append(
            f"The shell model leaves out the root fillet of {mm(wheel.fillet_radius)}, so blade frequencies "
            f"come out low and the root's stress is nominal. {_CURE}"
        )
    return warnings + (_disk_warnings(wheel, wheel.disk, stack) if wheel.disk else [])


def _blade_warnings(stack: Stack) -> list[str]:
    patches = stack.patches(np.array([0.0, 1.0]), np.linspace(0, 1, 17))
    chords = length(np.diff(patches.mean(axis=1), axis=1)).sum(axis=1)
    ratio = (length(patches[:, 1] - patches[:, 0]).max(axis=1) / np.minimum(chords, stack.span)).max()
    if ratio <= _THICK_BLADE:
        return []
    return [
        f"The blade is too thick for the shell model: {ratio:.0%} of its chord or span, against a limit of "
        f"{_THICK_BLADE:.0%}. {_CURE}"
    ]


def _disk_warnings(wheel: Wheel, disk: Disk, stack: Stack) -> list[str]:
    hub, warnings = hub_of(wheel.blade), []
    profile = MidSurface(disk, hub)
    radii = np.linspace(profile.clamp, profile.radii[-1], 101)
    thickness = profile.thickness(radii)
    if thickness.mean() > _THICK_DISK * np.ptp(radii):
        warnings.append(
            f"The disk is too thick for the shell model: {mm(thickness.mean())} on average, over "
            f"{mm(np.ptp(radii))} from support to rim. Disk modes may be 5 % or more off. {_CURE}"
        )
    if thickness[-1] > _WIDE_RIM * thickness.min():
        warnings.append(
            f"The rim is {thickness[-1] / thickness.min():.1f} times as wide as the web, and the shell model "
            f"does not let its flanges bend. Disk modes may be 10 % off. {_CURE}"
        )
    if np.abs(profile.mid_surface(radii)[1]).max() > _STEEP_CONE:
        warnings.append(
            f"The disk's mid-surface slopes by more than 45°, which the shell model follows poorly. {_CURE}"
        )
    if (
        camber_sheet(wheel, stack, Density(0, 1.0), hub, profile.middle).points[:, 0, 2] != profile.middle
    ).any():
        warnings.append(
            "The blade's root leaves the disk's plane, and the shell model joins the two by thin sheets in "
            "place of the solid rim. Modes that strain the rim, edgewise and disk modes above all, may be "
            f"off by 20 % or more, and the rim's stress is only a guide. {_CURE}"
        )
    return warnings
