"""The platform from the wheel's shroud and what the user typed over it, and the limits of the method."""

import numpy as np

from bladestudio.analysis.classical.beam.stations import Beam
from bladestudio.analysis.classical.ring.inputs import blade_settings
from bladestudio.analysis.classical.ring.results import RingPlatform
from bladestudio.core.errors import InputError
from bladestudio.model.beam import BeamSettings
from bladestudio.model.project import Project
from bladestudio.model.shroud import Shroud

_SHAPE = ("span_percent", "thickness", "width", "contact_angle_deg")
_NEARLY_AXIAL_DEG = 5.0
_FEWEST_BLADES = 12
_CANTILEVER = 3.516  # α² of its first mode


def _shroud(project: Project) -> Shroud:
    typed, wheel = project.shrouded_ring, project.wheel
    changes: dict[str, object] = {
        name: value for name in _SHAPE if (value := getattr(typed, name)) is not None
    }
    if typed.contact != "wheel's":
        changes["contact"] = typed.contact
    return wheel.shroud.replace(**changes) if wheel and wheel.shroud else Shroud.checked(changes)


def platform_of(project: Project, beam: Beam) -> RingPlatform:
    typed, wheel, shroud = project.shrouded_ring, project.wheel, _shroud(project)
    count = typed.blade_count or (wheel.blade_count if wheel else 0)
    if shroud.thickness >= beam.span / 2:
        raise InputError("Thickness: the platform takes up half of the blade's length or more. Reduce it.")
    if abs(typed.hinge_axial) > shroud.width / 2:
        raise InputError("Hinge, axial: the point lies off the platform. Keep it within half the width.")
    radius = (
        beam.radius[0] + shroud.span_percent / 100 * (beam.span - shroud.thickness) + shroud.thickness / 2
    )
    pitch = 2 * np.pi * radius / count
    if abs(typed.hinge_tangential) > pitch / 2:
        raise InputError("Hinge, tangential: the point lies beyond a blade. Keep it within half the pitch.")
    # The beam already holds the piece of blade that passes through the platform.
    plan = max(pitch * shroud.width - beam.at(np.array([radius])).area[0], 0)
    return RingPlatform(
        blade_count=count,
        radius=radius,
        pitch=pitch,
        thickness=shroud.thickness,
        width=shroud.width,
        contact="hinge" if shroud.contact == "bonded" else shroud.contact,
        radial_hold=typed.radial_hold,
        contact_angle_deg=shroud.contact_angle_deg,
        hinge=(pitch / 2 + typed.hinge_tangential, typed.hinge_axial),
        mass=beam.density * shroud.thickness * plan if typed.mass is None else typed.mass,
        inertia=typed.inertia,
    )


def is_wheels(project: Project) -> bool:
    """Whether the ring stands for the same blades and shroud as the 3D model."""
    typed, wheel, shroud = project.shrouded_ring, project.wheel, _shroud(project)
    return bool(
        wheel
        and wheel.shroud == shroud
        and shroud.contact != "bonded"
        and (shroud.contact != "hinge" or typed.radial_hold)
        and typed.blade_count in (None, wheel.blade_count)
        and (typed.mass, typed.inertia, typed.hinge_tangential, typed.hinge_axial) == (None, None, 0, 0)
        and blade_settings(project) == BeamSettings(shear=project.beam.shear)
    )


def platform_warnings(project: Project, platform: RingPlatform) -> list[str]:
    wheel = project.wheel
    hinged = bool(wheel and wheel.shroud and wheel.shroud.contact == platform.contact == "hinge")
    spinning_hinge = platform.contact == "hinge" and project.shrouded_ring.speed_rpm > 0
    cases = {
        "The ring leaves out steady contact forces. Hinges that stick at speed carry hoop tension, which "
        "can raise the frequencies greatly: check them with the 3D model.": spinning_hinge,
        "Ivanov's hinge lets the platforms part radially; that of the 3D model does not, and is stiffer. "
        "Turn on Radial hold to compare the two.": hinged and not platform.radial_hold,
        "The ring's equation has no bonded contact, so it is solved for a hinge. A bonded shroud is "
        "stiffer: take its frequencies from the 3D model.": _shroud(project).contact == "bonded",
        f"A sliding contact within {_NEARLY_AXIAL_DEG:g}° of the spin axis is degenerate for zero waves: "
        "rigid platforms twist freely at 0° and not at all at any other angle. A real shroud lies "
        "between.": platform.contact == "sliding" and abs(platform.contact_angle_deg) < _NEARLY_AXIAL_DEG,
        f"The ring is unrolled into a plane, which is rough for fewer than {_FEWEST_BLADES} "
        "blades.": platform.blade_count < _FEWEST_BLADES,
        "The ring takes the disk as rigid. A flexible disk lowers the frequencies, most of all for few "
        "waves.": bool(wheel and wheel.disk),
    }
    return [text for text, holds in cases.items() if holds]


def bending_warnings(platform: RingPlatform, beam: Beam, highest_hz: float) -> list[str]:
    """Each half of the platform is a cantilever; well below its frequency it moves as a rigid body."""
    young = beam.moduli(np.array([platform.radius]), 0.0)[0][0]
    wave = min(platform.thickness, platform.width) * np.sqrt(young / (12 * beam.density))
    limit = _CANTILEVER * wave / (platform.pitch / 2) ** 2 / (2 * np.pi) / 3
    text = (
        f"Above about {limit:.0f} Hz the platform bends, which the ring leaves out. Use the 3D model there."
    )
    return [text] if highest_hz > limit else []
