"""The disk as both methods see it."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class DiskShape:
    """Stations (n,) in m, bore first, and an isotropic material in SI.

    `clamp` is the radius up to which both faces are held; at the bore's radius the bore is held.
    None for a free disk.
    """

    radius: np.ndarray
    front: np.ndarray
    back: np.ndarray
    clamp: float | None
    young: float
    poisson: float
    density: float

    @property
    def start(self) -> float:
        """The radius from which the disk can move."""
        return float(self.radius[0]) if self.clamp is None else self.clamp

    @property
    def span(self) -> float:
        return float(self.radius[-1]) - self.start

    @property
    def shift(self) -> float:
        """In 1/s², about the lowest ω². So much mass added to the stiffness makes a free disk's definite."""
        return float(self.young / self.density * (self.back - self.front).min() ** 2 / self.radius[-1] ** 4)

    def thickness(self, radius: np.ndarray) -> np.ndarray:
        return np.asarray(np.interp(radius, self.radius, self.back - self.front))

    def rigid_bending(self, nodal_diameter: int) -> int:
        """How many modes out of the plane are those of a rigid body. As many lie in the plane."""
        return int(self.clamp is None and nodal_diameter < 2)
