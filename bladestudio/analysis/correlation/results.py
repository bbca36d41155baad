"""Measured peaks, as they were named and judged. Stresses are in Pa, from zero to peak."""

from bladestudio.analysis.fatigue.results import WorstPoint
from bladestudio.analysis.result import Result
from bladestudio.model.base import Record
from bladestudio.model.gauges import GaugePeak


class NamedPeak(Record):
    """A measured peak with its likely cause. What cannot be told is None or empty, and `doubts` says why.

    `order` is None unless it is synchronous. `worst_stress` is the mode's largest alternating stress
    when the gauge reads as it did; `safety_factor` is that of `spot`, the worst pairing with mean stress.
    """

    peak: GaugePeak
    measured_order: float
    order: int | None = None
    source: str = ""
    nodal_diameter: int | None = None
    mode: int | None = None
    label: str = ""
    computed_hz: float | None = None
    worst_stress: float | None = None
    amplitude: float | None = None
    safety_factor: float | None = None
    spot: WorstPoint | None = None
    doubts: tuple[str, ...] = ()


class GaugeResult(Result):
    peaks: tuple[NamedPeak, ...]
