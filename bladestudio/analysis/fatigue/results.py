"""The results of the fatigue analyses. Stresses are in Pa and amplitudes in m, from zero to peak."""

from typing import Literal

from bladestudio.analysis.resonance.results import Resonance
from bladestudio.analysis.result import Result
from bladestudio.model.base import Record

Outcome = Literal["flutter", "overloaded", "fails", "factor too small", "not judged", "passes"]
"""The worst first. "overloaded" is a mean stress that leaves no strength for vibration."""


class WorstPoint(Record):
    """A node and its stresses. `face` is that of a shell.

    `span_percent` is None in the disk. `allowed` is the alternating stress at a safety factor of 1, if
    that is known. `singular` names the clamp or corner, if any, at which stress does not converge.
    """

    part: Literal["blade", "disk"]
    node: int
    face: Literal["", "top", "bottom"]
    radius: float
    span_percent: float | None
    temperature_c: float
    mean: float
    alternating: float
    allowed: float | None
    singular: str


class ResonanceMargin(Record):
    """One resonance judged at its worst spot. `speed_rpm` is that of the response's peak.

    Where `amplitude` is None, `spot` is that of the free mode at the allowable amplitude, or at 1 mm if
    there is none. `allowable_amplitude` just meets the required factor. `factor_elsewhere` leaves out
    clamps and corners, if the spot lies at one. `note` says why a value is missing or in doubt.
    """

    resonance: Resonance
    outcome: Outcome
    speed_rpm: float
    amplitude: float | None
    safety_factor: float | None
    factor_elsewhere: float | None
    allowable_amplitude: float | None
    spot: WorstPoint
    note: str
    amplification: float | None = None
    """The stress of `worst_blade` over the tuned wheel's, where the project states its blades."""
    worst_blade: int | None = None


class FatigueResult(Result):
    """Margins, the worst first. Unless `doubts` is empty, passing margins do not clear the wheel."""

    margins: tuple[ResonanceMargin, ...]
    required_factor: float
    mistuning_factor: float
    doubts: tuple[str, ...]


class Allowable(Record):
    """The amplitude at which a free mode just meets the required factor, and its spot at that amplitude.

    `stress_per_amplitude`, in Pa/m, is that of the spot. Without an amplitude the spot is given for 1 mm.
    """

    nodal_diameter: int | None
    mode: int
    label: str
    frequency_hz: float
    amplitude: float | None
    stress_per_amplitude: float | None
    spot: WorstPoint
    note: str


class AllowableResult(Result):
    speed_rpm: float
    required_factor: float
    allowables: tuple[Allowable, ...]


class Damage(Record):
    """What one dwell, or one transit's passes through one resonance, does in one duty.

    `least_factor` is the lowest safety factor at any node; `cycles` and `damage` are at the result's node.
    """

    name: str
    order: int | None
    speed_rpm: float
    least_factor: float | None
    cycles: float
    damage: float


class LifeResult(Result):
    """Miner's sum for one duty, at the node where it is greatest.

    "below limit": no cycle exceeds the endurance limit. "above curve": some exceed the S-N curve's top,
    so `damage` is a lower bound and the life an upper one. "unknown": `reason` says why; there is no sum.
    """

    state: Literal["finite", "below limit", "above curve", "unknown"]
    reason: str = ""
    duty_hours: float
    mistuning_factor: float = 1.0
    damage: float | None = None
    spot: WorstPoint | None = None
    rows: tuple[Damage, ...] = ()
    doubts: tuple[str, ...] = ()

    @property
    def life_duties(self) -> float | None:
        return 1 / self.damage if self.damage else None

    @property
    def life_hours(self) -> float | None:
        return self.duty_hours / self.damage if self.damage else None
