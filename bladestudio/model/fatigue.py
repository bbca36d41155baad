"""How fatigue is judged, and the duty that the wheel must last."""

from typing import Literal, Self

from pydantic import model_validator

from bladestudio.model.base import Record, field


class StrengthFactors(Record):
    """From the smooth specimen to the part."""

    notch: float = field(
        "Notch",
        "Divides the strength. Only for what the mesh lacks, such as nicks and holes.",
        1.0,
        ge=1,
        le=20,
    )
    surface: float = field("Surface", "Multiplies the strength; above 1 for peening.", 1.0, ge=0.05, le=2)
    size: float = field("Size", "Multiplies the strength.", 1.0, ge=0.05, le=2)
    temperature: float | None = field(
        "Temperature",
        "Multiplies the endurance limit, unless the material's table already covers the heat. "
        "If empty, the limit falls past the table as the tensile strength does.",
        None,
        ge=0.01,
        le=2,
    )


class FatigueSettings(Record):
    """The safety factor is the allowed alternating stress, at the same mean stress, over the actual one."""

    criterion: Literal["psi", "goodman", "gerber"] = field(
        "Mean stress",
        "The allowed amplitude: by the material's sensitivity ψ, as σ₋₁ − ψσm; or Goodman's line or "
        "Gerber's parabola to the tensile strength.",
        "psi",
    )
    required_factor: float = field(
        "Required factor", "The least safety factor that passes.", 2.0, ge=1, le=100
    )
    mistuning_factor: float = field(
        "Mistuning factor", "The worst blade's amplitude over the tuned wheel's.", 1.0, ge=1, le=100
    )
    blade: StrengthFactors = field("Blade", "Factors on its strength.", StrengthFactors())
    disk: StrengthFactors = field("Disk", "Factors on its strength.", StrengthFactors())
    allowable_rpm: float | None = field(
        "Speed",
        "Of the allowable amplitudes. If empty, the top of the bands, or else of the sweep.",
        None,
        "speed",
        ge=0,
        le=1e7,
    )


class Dwell(Record):
    """Steady running."""

    name: str = field("Name", "Such as cruise.", "Dwell", min_length=1, max_length=200)
    speed_rpm: float = field("Speed", "At which the machine runs.", quantity="speed", gt=0, le=1e7)
    spread_percent: float = field(
        "Spread", "All the hours are counted at the worst speed within ± this.", 0.0, "percent", ge=0, le=50
    )
    hours: float = field("Hours", "In one duty.", 1.0, ge=0, le=1e9)


class Transit(Record):
    """A change of speed, through every resonance between its ends."""

    name: str = field("Name", "Such as start.", "Pass", min_length=1, max_length=200)
    from_rpm: float = field("From", "Speed at the start.", 0.0, "speed", ge=0, le=1e7)
    to_rpm: float = field(
        "To", "Speed at the end; the lower one for a run-down.", quantity="speed", ge=0, le=1e7
    )
    rate_rpm_per_s: float = field("Rate, rpm/s", "How fast the speed changes.", ge=1e-3, le=1e7)
    count: float = field("Passes", "In one duty.", 1.0, ge=0, le=1e12)

    @model_validator(mode="after")
    def _check_range(self) -> Self:
        if self.from_rpm == self.to_rpm:
            raise ValueError("the speed does not change; give two speeds, or enter it as hours at a speed")
        return self


class Duty(Record):
    """One block of service, such as a flight or the time between overhauls. Life is counted in these."""

    dwells: tuple[Dwell, ...] = field("Hours at speed", "Steady running.", (), max_length=200)
    transits: tuple[Transit, ...] = field("Passes", "Run-ups and run-downs.", (), max_length=200)

    @property
    def hours(self) -> float:
        changing = sum(t.count * abs(t.to_rpm - t.from_rpm) / t.rate_rpm_per_s for t in self.transits)
        return sum(dwell.hours for dwell in self.dwells) + changing / 3600
