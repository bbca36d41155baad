"""What to solve, and how the machine runs."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from bladestudio.model.base import Record, field
from bladestudio.model.forcing import AnyForcing, PartialAdmission, Profile

Prestress = Literal["large", "linear"]
Speed = Annotated[float, Field(ge=0, le=1e7)]

_PRESTRESS = "Large deflection follows the blade as it untwists. Linear keeps the shape at rest."


class StaticSettings(Record):
    """The steady load case."""

    speed_rpm: float = field("Speed", "At which the stress is computed.", 10000.0, "speed", ge=0, le=1e7)
    prestress: Prestress = field("Deflection", _PRESTRESS, "large")


class SweepSettings(Record):
    """Natural modes of every nodal diameter over a range of speeds."""

    from_rpm: float = field("From", "Lowest speed of the diagram.", 0.0, "speed", ge=0, le=1e7)
    to_rpm: float = field(
        "To", "Go past the operating bands by their margin.", 12000.0, "speed", ge=0, le=1e7
    )
    speed_count: int = field("Speeds", "Evenly spaced. Crossings are solved between them.", 13, ge=1, le=201)
    modes: int = field("Modes", "For each nodal diameter; a double mode counts once.", 6, ge=1, le=100)
    prestress: Prestress = field("Prestress", _PRESTRESS, "large")
    method: Literal["fast", "plain"] = field(
        "Method", "Plain solves each nodal diameter and speed in full: a slow cross-check.", "fast"
    )
    coriolis: bool = field(
        "Coriolis forces", "They split each wave into a forward and a backward one.", False
    )

    @model_validator(mode="after")
    def _check_range(self) -> Self:
        if self.to_rpm < self.from_rpm:
            raise ValueError("the speed range runs backwards; make To at least as large as From")
        return self

    @property
    def speeds_rpm(self) -> tuple[float, ...]:
        """The grid. A range always has both of its ends."""
        if self.to_rpm == self.from_rpm:
            return (self.from_rpm,)
        steps = max(self.speed_count - 1, 1)
        return (
            *(self.from_rpm + (self.to_rpm - self.from_rpm) * i / steps for i in range(steps)),
            self.to_rpm,
        )


def _gaps(angles: list[float], period: float) -> list[float]:
    """Between neighbours round a circle; the least first."""
    return sorted(above - below for below, above in pairwise([*sorted(angles), min(angles) + period]))


class Source(Record):
    """Something fixed in the casing that each blade passes `count` times a turn."""

    name: str = field(
        "Name", "Shown on the diagram and in the table.", "Source", min_length=1, max_length=200
    )
    kind: Literal["vanes", "struts", "burners", "distortion"] = field("Kind", "What it is.", "vanes")
    count: int = field("Count", "How many round the annulus: the lowest engine order.", 1, ge=1, le=2000)
    multiples: int = field("Multiples", "Orders count × 1 up to count × this number.", 1, ge=1, le=50)
    angles_deg: tuple[Annotated[float, Field(ge=-720, le=720)], ...] = field(
        "Angles", "Of each vane or strut, in the direction of rotation. None for even spacing.", ()
    )
    threshold_percent: float = field(
        "Threshold",
        "Uneven spacing, partial admission and profiles add every order with this share of their strongest.",
        10.0,
        "percent",
        ge=1,
        le=100,
    )
    forcing: AnyForcing | None = field("Forces", "None if they are not known.", None, discriminator="kind")

    @model_validator(mode="after")
    def _check_pattern(self) -> Self:
        if self.angles_deg and len(self.angles_deg) != self.count:
            raise ValueError(
                f"the count is {self.count} but {len(self.angles_deg)} angles are given; edit the angles"
            )
        gap = (
            _gaps([angle % 360 for angle in self.angles_deg], 360)[0] if self.angles_deg else 360 / self.count
        )
        if gap < 1e-6:
            raise ValueError("two of the angles name the same place; remove one")
        if isinstance(arcs := self.forcing, PartialAdmission):
            width = 3.6 * arcs.admitted_percent / self.count
            if arcs.ramp_deg > min(width, gap - width) + 1e-9:
                raise ValueError("the arcs or their ramps overlap; lower the admission or the ramp")
        if isinstance(profile := self.forcing, Profile):
            period = profile.period_deg(self.count)
            if self.angles_deg:
                raise ValueError("a profile holds its own spacing; remove the angles")
            if _gaps(profile.angles_deg.tolist(), period)[-1] > period / 4 * (1 + 1e-4):
                raise ValueError(
                    f"the profile has no point in more than a quarter of {period:g}°; it must cover the "
                    "annulus or one pitch of the count, in degrees"
                )
        return self


class Band(Record):
    """Speeds at which the machine dwells."""

    name: str = field("Name", "Such as idle or cruise.", "Band", min_length=1, max_length=200)
    low_rpm: float = field("From", "Lowest speed of the band.", quantity="speed", gt=0, le=1e7)
    high_rpm: float = field("To", "Highest speed of the band.", quantity="speed", gt=0, le=1e7)

    @model_validator(mode="after")
    def _check_range(self) -> Self:
        if self.high_rpm < self.low_rpm:
            raise ValueError("the band runs backwards; make To at least as large as From")
        return self


class Operation(Record):
    """What excites the wheel, where it runs, and how far a resonance must stay away."""

    sources: tuple[Source, ...] = field("Sources", "They give the engine orders.", (), max_length=100)
    bands: tuple[Band, ...] = field("Operating bands", "Margins are measured from them.", (), max_length=100)
    required_margin_percent: float = field(
        "Required margin", "In both speed and frequency.", 10.0, "percent", ge=0, le=100
    )

    @property
    def top_rpm(self) -> float | None:
        """The highest speed of any band."""
        return max((band.high_rpm for band in self.bands), default=None)

    def with_margin(self, band: Band) -> tuple[float, float]:
        """The ends of a band in rpm, each moved out by the required margin."""
        margin = self.required_margin_percent / 100
        return band.low_rpm * (1 - margin), band.high_rpm * (1 + margin)
