"""The results of the crack analyses, in SI. Stresses are amplitudes."""

from typing import Literal

from bladestudio.analysis.result import Result
from bladestudio.model.base import Flags, Floats, Record
from bladestudio.model.crack import GrowthLaw

Fate = Literal["never grows", "stops", "reaches the final length"]


class ThresholdCurve(Record):
    """One location: Y and the threshold stress at `lengths`, and what becomes of the stated crack.

    `harmless_length`, `note`, `fate` and `cycles` are at the stated constant stress, if there is one.
    """

    name: str
    lengths: Floats
    factors: Floats
    stresses: Floats
    threshold_stress: float
    harmless_length: float | None = None
    note: str = ""
    fate: Fate | None = None
    cycles: float | None = None


class LifeCurve(Record):
    """`cycles` to the final length at rising `stresses`. At or below the first, it is never reached."""

    initial_length: float
    stresses: Floats
    cycles: Floats


class CrackCurvesResult(Result):
    """The stated location comes first in `locations`, and the stated crack first in `family`."""

    initial_length: float
    final_length: float
    stress: float | None
    locations: tuple[ThresholdCurve, ...]
    family: tuple[LifeCurve, ...]


class Level(Record):
    """A level as it was used. `intensity` is the amplitude of K at the initial length."""

    name: str
    stress: float
    cycles: float
    frequency_hz: float | None
    resonance: str = ""
    mean_stress: float | None = None
    intensity: float = 0.0
    harmless_length: float | None = None
    note: str = ""


class Growth(Record):
    """`lengths` (k,) against `cycles` (k,) and, if every level has a frequency, `seconds` (k,).

    There is a life and an inspection interval only if the crack reaches the final length.
    `inspection_length` is that at the later of the interval's cycles and its hours.
    """

    fate: Fate
    cycles: Floats
    seconds: Floats | None
    lengths: Floats
    life_cycles: float | None = None
    life_hours: float | None = None
    life_blocks: float | None = None
    inspection_cycles: float | None = None
    inspection_hours: float | None = None
    inspection_length: float | None = None


class CrackLifeResult(Result):
    """`growth` is as stated, and `without_delay` for comparison. `threshold_stress` is the crack's now."""

    growth: Growth
    without_delay: Growth
    delay_counted: bool
    levels: tuple[Level, ...]
    final_length: float
    threshold_stress: float
    safety_factor: float


class GrowthFitResult(Result):
    """The fitted `law`, and the points (k,) with flags of those that `fitted` it and those that `stood`.

    `scatter` is the factor on the rate of one standard deviation about the line. Unless
    `threshold_measured`, the law's threshold is only the least that can be typed.
    """

    law: GrowthLaw
    threshold_measured: bool
    exponent_error: float
    scatter: float
    intensities: Floats
    rates: Floats
    fitted: Flags
    stood: Flags


class Concentration(Record):
    """`of_place` is σa / σp, and `of_service` the strength of new blades over that of used ones."""

    name: str
    of_place: float
    of_service: float | None
    effective: float


class DefectResult(Result):
    defects: tuple[Concentration, ...]
