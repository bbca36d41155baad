"""The platforms in the unrolled plane of the ring. Points are (tangential, axial) in m."""

import numpy as np

from bladestudio.analysis.classical.ring.results import RingPlatform


def outline(platform: RingPlatform) -> np.ndarray:
    """The closed edge (5, 2) of one platform, whose contact faces pass through its hinges."""
    y, z = platform.hinge
    axial = platform.width / 2 * np.array([-1, 1, 1, -1, -1])
    face = y + (axial - z) * np.tan(np.radians(platform.contact_angle_deg))
    return np.column_stack([face - platform.pitch * np.array([0, 0, 1, 1, 0]), axial])


def hinges(platform: RingPlatform) -> np.ndarray:
    """(3, 2): the hinge with the platform before, the blade's axis, and the hinge with the next."""
    y, z = platform.hinge
    return np.array([[y - platform.pitch, z], [0, 0], [y, z]])


def moved(
    platform: RingPlatform, points: np.ndarray, motion: np.ndarray, waves: int, count: int
) -> np.ndarray:
    """(count, k, 2): `points` on neighbouring platforms; the first moves by Re(u, v, θ × pitch)."""
    places = np.arange(count)[:, None]
    u, v, twist = (motion * np.exp(2j * np.pi * waves * places / platform.blade_count)).real.T[..., None]
    y, z = points.T
    turn = twist / platform.pitch
    return np.stack([places * platform.pitch + y + u - turn * z, z + v + turn * y], axis=-1)
