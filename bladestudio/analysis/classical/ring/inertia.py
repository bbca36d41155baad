"""A rigid platform's rotary inertia, and the moments that the centrifugal field puts on it."""

import numpy as np

from bladestudio.analysis.classical.ring.results import RingPlatform


def second_moments(platform: RingPlatform) -> np.ndarray:
    """∫ r rᵀ dm (3, 3) in kg·m², radial, tangential and axial. A typed inertia scales the plan's part."""
    slope, across = np.tan(np.radians(platform.contact_angle_deg)), platform.width**2 / 12
    plan = np.array([[platform.pitch**2 / 12 + slope**2 * across, slope * across], [slope * across, across]])
    moments = np.zeros((3, 3))
    moments[0, 0] = platform.mass * platform.thickness**2 / 12
    moments[1:, 1:] = plan * (platform.mass if platform.inertia is None else platform.inertia / plan.trace())
    return moments


def twist_inertia(platform: RingPlatform) -> float:
    """About the blade's axis, in kg·m²."""
    return float(second_moments(platform)[1:, 1:].trace())


def rotary_matrices(platform: RingPlatform, speed_rad_s: float) -> tuple[np.ndarray, np.ndarray]:
    """Stiffness and mass (3, 3) for rotations about X, Y and Z, at that speed.

    The stiffness is the second variation of −½ Ω² ∫ (x² + y²) dm: the propeller moments.
    """
    moments = second_moments(platform)
    (xx, _, _), (_, yy, yz), (_, _, zz) = moments
    stiffness = np.array([[yy - zz, 0, 0], [0, xx - zz, yz / 2], [0, yz / 2, 0]])
    return speed_rad_s**2 * stiffness, moments.trace() * np.eye(3) - moments
