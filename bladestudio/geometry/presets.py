"""Ready-made wheels and disks, and the meridional lines with which an editor draws them."""

import numpy as np

from bladestudio.core.errors import InputError
from bladestudio.core.vectors import radius_of
from bladestudio.geometry.blade.clearance import border
from bladestudio.geometry.blade.hub import hub_of
from bladestudio.geometry.blade.loft import Loft
from bladestudio.geometry.blade.sections import Blade, stack_of
from bladestudio.model.wheel import Disk, DiskStation, Section, SectionBlade, Wheel


def root_line(blade: Blade) -> np.ndarray:
    """(z, radius) in m, shape (k, 2), of the rim's surface under the blade, from front to back."""
    hub = hub_of(blade)
    z = np.linspace(hub.front, hub.back, 33)
    return np.column_stack([z, hub.radius(z)])


def blade_outline(blade: Blade) -> np.ndarray:
    """(z, radius) in m, shape (k, 2), round the blade: up its front, over the tip and down its back."""
    stack = stack_of(blade)
    loft = Loft(stack, None, np.linspace(0, 1, 5), np.linspace(0, 1, 17))
    loops = border(loft.at(np.linspace(0, stack.span, 25)[None, None]))
    meridional = np.stack([loops[..., 2], radius_of(loops)], axis=-1)
    levels = np.arange(loops.shape[1])
    front, back = (meridional[pick(loops[..., 2], axis=0), levels] for pick in (np.argmin, np.argmax))
    try:
        root = root_line(blade)
    except InputError:  # A blade that can sit on no rim can still be drawn.
        root = np.stack([front[0], back[0]])
    # A flat section's corners lie further out than its middle; as on a rim, the root is lowered.
    for edge, foot in ((front, root[0]), (back, root[-1])):
        edge[:, 1] += (foot[1] - edge[0, 1]) * np.linspace(1, 0, len(edge))
    return np.vstack([root[:1], front[1:], back[:0:-1], root[::-1]])


def fitted_disk(blade: Blade, blade_count: int, fillet_radius: float = 0.0) -> Disk:
    """A blisk profile with hub, web and rim on which `blade` sits, with room for a fillet.

    It is a starting point in ordinary proportions, not a design for any speed.
    """
    hub, root = hub_of(blade), stack_of(blade).outlines[0]
    chord = float(np.linalg.norm(root.low[-1] - root.low[0]))
    margin = max(0.09 * chord, 1.9 * fillet_radius)
    front, back = hub.front - margin, hub.back + margin
    surface, width, middle = hub.radii(front, back), back - front, (front + back) / 2
    lowest = max(surface.min(), 0.05 * surface.max())
    # The rim carries each blade's load to the web, so it is deeper where the blades are further apart.
    depth = min(0.08 * width + 0.1 * min(2 * np.pi * lowest / blade_count, width), 0.15 * lowest)
    neck = lowest - depth - min(0.3 * width, 0.2 * lowest)
    rows = [
        (0.3 * lowest, 0.7 * width),
        (0.3 * lowest + 0.2 * (neck - 0.3 * lowest), 0.7 * width),
        (0.3 * lowest + 0.5 * (neck - 0.3 * lowest), 0.34 * width),
        (neck, 0.26 * width),
        (lowest - depth, width),
        (hub.radii(hub.front, hub.back).mean(), width),
    ]
    # Round figures read better in the table; the rim's radius must stay exact.
    digits = 2 - int(np.floor(np.log10(min(width, lowest))))
    profile = [
        {
            "radius": round(float(radius), digits if row < len(rows) - 1 else 9),
            "front": round(middle - thickness / 2, digits),
            "back": round(middle + thickness / 2, digits),
        }
        for row, (radius, thickness) in enumerate(rows)
    ]
    return Disk.checked({"profile": profile})


def flat_wheel(
    blade_count: int,
    thickness: float,
    bore_radius: float,
    rim_radius: float,
    tip_radius: float,
    blade_width: float,
) -> Wheel:
    """A wheel cut from one plate, with rectangular blades in its plane and a clamped bore. Lengths in m."""
    section = {"chord": blade_width, "thickness": thickness, "stagger_deg": 90}
    faces = {"front": -thickness / 2, "back": thickness / 2}
    sections = [{"radius": radius, **section} for radius in (rim_radius, tip_radius)]
    return Wheel.checked(
        {
            "blade_count": blade_count,
            "blade": {"kind": "sections", "airfoil": "rectangle", "sections": sections},
            "disk": {"profile": [{"radius": radius, **faces} for radius in (bore_radius, rim_radius)]},
        }
    )


def starter_wheel() -> Wheel:
    """A small axial-compressor blisk, 320 mm across, for a new project."""
    sections = (
        Section(radius=0.100, chord=0.036, thickness=0.0034, camber_deg=38, stagger_deg=26),
        Section(radius=0.130, chord=0.037, thickness=0.0024, camber_deg=22, stagger_deg=42),
        Section(radius=0.160, chord=0.038, thickness=0.0015, camber_deg=11, stagger_deg=54),
    )
    half_widths = {0.030: 0.014, 0.040: 0.014, 0.055: 0.006, 0.084: 0.005, 0.095: 0.020, 0.100: 0.020}
    profile = tuple(
        DiskStation(radius=radius, front=round(0.003 - half, 6), back=round(0.003 + half, 6))
        for radius, half in half_widths.items()
    )
    return Wheel(blade_count=23, blade=SectionBlade(sections=sections), disk=Disk(profile=profile))
