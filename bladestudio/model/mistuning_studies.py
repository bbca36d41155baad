"""Studies of mistuning that run on request. Speed, band, force and damping are those of `Mistuning`."""

from typing import Literal, Self

from pydantic import model_validator

from bladestudio.model.base import Floats, Record, field
from bladestudio.model.mistuning import MOST_BLADES, Pattern

MOST_MEASURED_MODES = 2000

Measure = Literal["amplitude", "stress"]
Deviating = Literal["frequency", "stiffness"]
_MEASURE = "Whose largest value over all blades and the band is compared with the tuned wheel's."
_DEVIATING = "What the percentages are of. 1 % of frequency is 2 % of stiffness."
_SEED = "The same seed gives the same result."


class MonteCarlo(Record):
    """Every blade deviates independently, in all its modes alike."""

    quantity: Deviating = field("Scatter of", _DEVIATING, "frequency")
    scatter_percent: float = field("Scatter", "Its standard deviation.", 1.0, "percent", gt=0, le=12)
    distribution: Literal["normal", "uniform"] = field(
        "Distribution", "The normal one is cut off at 4 standard deviations.", "normal"
    )
    about: Literal["tuned", "pattern"] = field(
        "About", "Scatter on the tuned wheel, or on top of the project's pattern of mistuning.", "tuned"
    )
    measure: Measure = field("Measure", _MEASURE, "amplitude")
    samples: int = field("Samples", "How many random wheels.", 2000, ge=10, le=100_000_000)
    seed: int = field("Seed", _SEED, 1, ge=0, le=2**31 - 1)
    curve_levels: int = field(
        "Curve levels", "For the curve of amplification against scatter; 0 for none.", 6, ge=0, le=50
    )
    curve_to_percent: float = field(
        "Curve up to", "The largest scatter on the curve.", 3.0, "percent", gt=0, le=12
    )
    curve_samples: int = field("Curve samples", "At each level of the curve.", 400, ge=10, le=10_000_000)


class MeasuredBlade(Record):
    name: str = field("Blade", "Its serial number or name.", min_length=1, max_length=80)
    value: float = field("Value", "Its measured frequency, or its deviation.", ge=-1e9, le=1e9)
    moment_weight: float | None = field(
        "Moment weight", "Mass times the radius of its centre.", None, "unbalance", ge=-1e6, le=1e6
    )


class BladeOrder(Record):
    """A measured set of blades, and what their order must achieve."""

    blades: tuple[MeasuredBlade, ...] = field("Blades", "One for each slot.", (), max_length=MOST_BLADES)
    meaning: Literal[
        "unstated",
        "hertz",
        "frequency_percent",
        "frequency_fraction",
        "stiffness_percent",
        "stiffness_fraction",
    ] = field(
        "Values are", "Frequencies of the blades at rest, or deviations from the nominal blade.", "unstated"
    )
    nominal_hz: float | None = field(
        "Nominal",
        "The frequency that stands for the model's blade. Empty for the mean.",
        None,
        "frequency",
        gt=0,
        le=1e9,
    )
    error_percent: float = field(
        "Measuring error",
        "Standard deviation of a blade's measured frequency. An order must stay good in spite of it.",
        0.05,
        "percent",
        ge=0,
        le=2,
    )
    measure: Measure = field("Measure", _MEASURE, "amplitude")
    unbalance_limit: float | None = field(
        "Unbalance limit", "Of the assembled wheel. Empty for none.", None, "unbalance", gt=0, le=1e6
    )
    disk_unbalance: float = field("Disk unbalance", "Of the bare disk.", 0.0, "unbalance", ge=0, le=1e6)
    disk_angle_deg: float = field(
        "Its angle", "Of the disk's heavy spot, from slot 1 towards slot 2.", 0.0, "angle", ge=-360, le=360
    )
    trials: int = field("Trials", "How many orders the search solves.", 4000, ge=100, le=10_000_000)
    seed: int = field("Seed", _SEED, 1, ge=0, le=2**31 - 1)

    @model_validator(mode="after")
    def _check_names(self) -> Self:
        rows: dict[str, int] = {}
        for row, blade in enumerate(self.blades, 1):
            if (first := rows.setdefault(blade.name.strip(), row)) != row:
                raise ValueError(
                    f"rows {first} and {row} are both blade '{blade.name}'; rename or remove one"
                )
        return self

    def pattern(self, values: tuple[float, ...]) -> Pattern:
        """Blades with these values, slot by slot."""
        if self.meaning == "hertz":
            return Pattern(quantity="frequency", unit="hertz", values=values, nominal_hz=self.nominal_hz)
        quantity, _, unit = self.meaning.partition("_")
        return Pattern.checked({"quantity": quantity, "unit": unit, "values": values})


class WorstPattern(Record):
    quantity: Deviating = field("Tolerance of", _DEVIATING, "frequency")
    tolerance_percent: float = field(
        "Tolerance ±", "No blade deviates by more than this.", 2.0, "percent", gt=0, le=25
    )
    measure: Measure = field("Measure", _MEASURE, "amplitude")
    starts: int = field("Starts", "How many random wheels the search climbs from.", 8, ge=1, le=1000)
    seed: int = field("Seed", _SEED, 1, ge=0, le=2**31 - 1)


class IntentionalPattern(Record):
    """Type A lies half the difference above the nominal blade, and type B half of it below."""

    quantity: Deviating = field("Percent of", _DEVIATING, "frequency")
    difference_percent: float = field("A above B by", "Between the two types.", 6.0, "percent", gt=0, le=30)
    scatter_percent: float = field(
        "Scatter", "Standard deviation of the random mistuning that remains.", 1.0, "percent", gt=0, le=6
    )
    measure: Measure = field("Measure", _MEASURE, "amplitude")
    candidates: int = field("Candidates", "How many patterns are tried.", 120, ge=8, le=100_000)
    seed: int = field("Seed", _SEED, 1, ge=0, le=2**31 - 1)


class MeasuredModes(Record):
    """`amplitudes` (k, N) are signed, at the middle of each blade's tip, in any scale for each mode."""

    file: str = ""
    frequencies_hz: Floats
    amplitudes: Floats

    @model_validator(mode="after")
    def _check_shapes(self) -> Self:
        hertz, amplitudes = self.frequencies_hz, self.amplitudes
        if amplitudes.ndim != 2 or hertz.shape != amplitudes.shape[:1]:
            raise ValueError("every mode needs a frequency and an amplitude for each blade")
        if not 2 <= len(hertz) <= MOST_MEASURED_MODES or amplitudes.shape[1] > MOST_BLADES:
            raise ValueError(f"give 2 to {MOST_MEASURED_MODES} modes of up to {MOST_BLADES} blades")
        if hertz.min() <= 0 or hertz.max() > 1e9 or not amplitudes.any(axis=1).all():
            raise ValueError("every mode needs a frequency above 0 and a blade that moves")
        return self


class Identification(Record):
    modes: MeasuredModes | None = field("Measured modes", "Of the whole wheel.", None)
    direction: Literal["normal", "axial", "tangential"] = field(
        "Direction", "In which the tips were measured; normal is across the chord.", "normal"
    )
    speed_rpm: float = field("Speed", "At which the modes were measured.", 0.0, "speed", ge=0, le=1e7)
    frequency_error_percent: float = field(
        "Frequency error", "Standard deviation of a measured frequency.", 0.02, "percent", ge=1e-4, le=2
    )
    amplitude_error_percent: float = field(
        "Amplitude error",
        "Standard deviation, of a mode's largest amplitude.",
        2.0,
        "percent",
        ge=0.01,
        le=30,
    )
    update_model: bool = field(
        "Update the model",
        "Also fit the tuned frequency of each nodal diameter. The blades' mean deviation is then zero.",
        True,
    )


class Imitation(Record):
    """The wheel to imitate is the project's mistuned one."""

    test_wheel: Literal["tuned", "identified"] = field(
        "Test wheel", "Perfectly tuned, or as identified from the measured modes.", "tuned"
    )
    frequencies: int = field("Frequencies", "How many, evenly over the resonance.", 101, ge=2, le=2000)


class MistuningStudies(Record):
    monte_carlo: MonteCarlo = field("Monte Carlo", "Random wheels.", MonteCarlo())
    blade_order: BladeOrder = field("Blade order", "For a measured set.", BladeOrder())
    worst_pattern: WorstPattern = field("Worst pattern", "Within a tolerance.", WorstPattern())
    intentional_pattern: IntentionalPattern = field("Two types", "Of blade.", IntentionalPattern())
    identification: Identification = field("Identification", "From measured modes.", Identification())
    imitation: Imitation = field("Rig forces that mimic mistuning", "By forces on a test wheel.", Imitation())
