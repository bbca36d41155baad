"""Designing with the solver: sensitivities, sweeps over dimensions, saved designs and detuning."""

from typing import Literal, Self

from pydantic import model_validator

from bladestudio.model.base import Record, field
from bladestudio.model.material import Part
from bladestudio.model.mesh import ImportedMesh
from bladestudio.model.settings import Source
from bladestudio.model.wheel import Wheel

Dimension = Literal[
    "thickness",
    "root thickness",
    "mid thickness",
    "tip thickness",
    "chord",
    "tip chord",
    "stagger",
    "tip crop",
    "disk thickness",
    "vane count",
]
"""A change is in percent, but in degrees for the stagger and in vanes for the count."""

MOST_DESIGNS = 625
_UNITS = "In %, but in degrees for the stagger and in vanes for the count."


class Change(Record):
    """How far one dimension differs from the project's."""

    dimension: Dimension
    amount: float


class Bound(Record):
    """How far detuning may change one dimension."""

    dimension: Dimension = field("Dimension", "What may change.")
    low: float = field("Least change", f"0 or below. {_UNITS}", ge=-80, le=0)
    high: float = field("Greatest change", f"0 or above. {_UNITS}", ge=0, le=200)


class DetuningLimits(Record):
    """Within which the smallest change that clears the required margin is sought."""

    bounds: tuple[Bound, ...] = field("Bounds", "A dimension without a row stays as it is.", ())
    mass_rise_percent: float | None = field(
        "Mass rise", "The most that the wheel may gain. Empty for no limit.", 5.0, "percent", ge=0, le=1000
    )
    stress_rise_percent: float | None = field(
        "Stress rise",
        "The most that the peak static von Mises stress may rise. Empty for no limit.",
        5.0,
        "percent",
        ge=0,
        le=1000,
    )
    stress_limit: float | None = field(
        "Stress limit", "On the peak static von Mises stress. Empty for no limit.", None, "stress", gt=0
    )

    @model_validator(mode="after")
    def _check_rows(self) -> Self:
        names = [bound.dimension for bound in self.bounds]
        if twice := [name for name in names if names.count(name) > 1]:
            raise ValueError(f"the {twice[0]} has two rows of bounds; remove one")
        return self


class Parameter(Record):
    """A dimension and the changes of it that a sweep tries."""

    dimension: Dimension = field("Dimension", "What changes.")
    low: float = field("From", f"The first change. {_UNITS}", ge=-80, le=200)
    high: float = field("To", f"The last change. {_UNITS}", ge=-80, le=200)
    steps: int = field("Values", "Evenly spaced, with both ends. Vane counts are rounded.", 5, ge=2, le=101)

    @model_validator(mode="after")
    def _check_range(self) -> Self:
        if self.high <= self.low:
            raise ValueError("the range is empty; make To larger than From")
        return self

    @property
    def values(self) -> tuple[float, ...]:
        even = (self.low + (self.high - self.low) * k / (self.steps - 1) for k in range(self.steps))
        digits = 0 if self.dimension == "vane count" else 9
        return tuple(dict.fromkeys(round(value, digits) + 0.0 for value in even))


class DesignSweep(Record):
    """Every combination of the values of one or two parameters."""

    parameters: tuple[Parameter, ...] = field("Parameters", "One or two.", ())
    density: Literal["draft", "normal", "fine"] = field("Mesh", "Of every design of the sweep.", "draft")

    @model_validator(mode="after")
    def _check_rows(self) -> Self:
        if len(self.parameters) > 2:
            raise ValueError("a sweep has one or two parameters; remove the others")
        if len(self.parameters) == 2:
            first, second = self.parameters
            if first.dimension == second.dimension:
                raise ValueError(f"both parameters are the {first.dimension}; change or remove one")
            if first.steps * second.steps > MOST_DESIGNS:
                raise ValueError(f"that is more than {MOST_DESIGNS} designs; use fewer values")
        return self


class SavedDesign(Record):
    """What a designer changes. Bands, loads and solver settings stay those of the project."""

    name: str = field("Name", "Heads its column in the comparison.", min_length=1, max_length=60)
    geometry: Wheel | ImportedMesh = field("Geometry", "A wheel or a deck.", discriminator="kind")
    blade_part: Part | None = None
    disk_part: Part | None = None
    sources: tuple[Source, ...] = ()


class ChosenMode(Record):
    """One mode of the solved sweep."""

    nodal_diameter: int | None
    number: int = field("Mode", "Counted from 1 in rising order.", ge=1, le=100)
    speed_rpm: float = field("Speed", "Within the sweep.", quantity="speed", ge=0, le=1e7)


class Detuning(Record):
    """The settings of the design tools. Each runs on request."""

    speed_rpm: float | None = field(
        "Speed",
        "At which sensitivities are found and designs are compared. Empty for the static speed.",
        None,
        "speed",
        ge=0,
        le=1e7,
    )
    vane_source: str = field(
        "Vanes", "The name of the source whose count may change; empty for the first.", "", max_length=200
    )
    mode: ChosenMode | None = field("Mode", "Of the metal map; None for the worst resonance.", None)
    limits: DetuningLimits = field("Detuning", "Bounds and limits.", DetuningLimits())
    sweep: DesignSweep = field("Sweep", "Over one or two dimensions.", DesignSweep())
    designs: tuple[SavedDesign, ...] = field("Saved designs", "To compare.", (), max_length=8)
