"""The conditions that contact puts on a platform, in a wave that runs round the ring.

A platform moves by u (tangential) and v (axial) and twists by θ about the radius, so its point (y, z)
moves by (u − θz, v + θy). The hinge is its point (y, z) and the next platform's point (y − pitch, z),
and the next platform moves as this one does times exp(iα).
"""

import numpy as np

from bladestudio.analysis.classical.ring.results import RingPlatform


def conditions(platform: RingPlatform, waves: int) -> np.ndarray:
    """Independent unit rows (m, 6) whose product with the platform's motion vanishes; m is 0 to 3.

    The motion is its displacements along X, Y and Z, and its rotations about them times the pitch.
    """
    turn = np.exp(2j * np.pi * waves / platform.blade_count)
    in_plane = _in_plane(platform, waves, turn)
    gaps = np.zeros((len(in_plane), 6), complex)
    gaps[:, 1:4] = in_plane
    if platform.contact == "hinge" and platform.radial_hold:
        y = platform.hinge[0]
        gaps = np.vstack([gaps, turn * _outward(platform, y - platform.pitch) - _outward(platform, y)])
    return np.asarray(gaps / np.linalg.norm(gaps, axis=1, keepdims=True))


def _in_plane(platform: RingPlatform, waves: int, turn: complex) -> np.ndarray:
    """Rows (m, 3) for (u, v, θ × pitch)."""
    angle = np.radians(platform.contact_angle_deg)
    if platform.contact == "free" or (waves == 0 and platform.contact == "sliding" and angle == 0):
        return np.zeros((0, 3))
    if waves == 0:
        # Moving alike, the platforms part only by twisting: by θ × pitch, axially.
        return np.array([[0, 0, 1]])
    y, z = np.array(platform.hinge) / platform.pitch
    gaps = turn * np.array([[1, 0, -z], [0, 1, y - 1]]) - np.array([[1, 0, -z], [0, 1, y]])
    held = np.array([[np.cos(angle), -np.sin(angle)]]) if platform.contact == "sliding" else np.eye(2)
    return np.asarray(held @ gaps)


def _outward(platform: RingPlatform, arc: float) -> np.ndarray:
    """(6,): the radial motion of the hinge at `arc`. The ring's curvature matters here, so it is kept."""
    cos, sin = np.cos(arc / platform.radius), np.sin(arc / platform.radius)
    z, radius = platform.hinge[1] / platform.pitch, platform.radius / platform.pitch
    return np.array([cos, sin, 0, -z * sin, z * cos, -radius * sin])
