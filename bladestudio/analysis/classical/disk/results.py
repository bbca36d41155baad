"""The frequencies of the disk alone."""

from bladestudio.analysis.result import Result
from bladestudio.model.base import Floats, Record


class PlateResult(Result):
    """frequencies_hz (nodal diameters, circles), both from 0; a rigid body has 0 Hz.

    shapes (nodal diameters, circles, radii): the deflection at `radius` in m, with a peak of 1.
    """

    frequencies_hz: Floats
    radius: Floats
    shapes: Floats


class ElasticMode(Record):
    """`axial_share` is that of the kinetic energy. `circles` and `plate_hz` are those of the plate's
    mode of the same shape, and None if it has none.
    """

    nodal_diameter: int
    frequency_hz: float
    axial_share: float
    circles: int | None
    plate_hz: float | None

    @property
    def plate_error_percent(self) -> float | None:
        return None if self.plate_hz is None else 100 * (self.plate_hz / self.frequency_hz - 1)


class ElasticityResult(Result):
    """By nodal diameter, rising; none is left out below the last of each."""

    modes: tuple[ElasticMode, ...]
