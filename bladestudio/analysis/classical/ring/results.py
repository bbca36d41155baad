"""The platform as it was solved, and the ring's modes."""

from typing import Literal

from bladestudio.analysis.result import Result
from bladestudio.model.base import Floats, Numbers, Record

RingContact = Literal["hinge", "sliding", "free"]


class RingPlatform(Record):
    """A rigid parallelogram, one `pitch` long, centred on the blade's axis at `radius`. SI units.

    It touches the next one at `hinge`, (tangential, axial) from its centre. `inertia`, about the blade's
    axis, is None where it follows from the mass and the shape.
    """

    blade_count: int
    radius: float
    pitch: float
    thickness: float
    width: float
    contact: RingContact
    radial_hold: bool
    contact_angle_deg: float
    hinge: tuple[float, float]
    mass: float
    inertia: float | None


class RingResult(Result):
    """frequencies_hz (waves, modes), for 0 to half the blade count of waves.

    motions (waves, modes, 3), complex: the first platform's tangential and axial displacement and its
    twist times the pitch, the largest being 1. Platform j has them times exp(2πi j waves / blades).
    by_angle_hz (3, angles, modes): of `angle_waves` waves, for hinge, sliding and free contact.
    `as_wheel` tells whether this is the shroud of the 3D model.
    """

    platform: RingPlatform
    speed_rpm: float
    frequencies_hz: Floats
    motions: Numbers
    angle_waves: int
    angles_deg: Floats
    by_angle_hz: Floats
    as_wheel: bool
