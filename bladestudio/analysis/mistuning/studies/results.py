"""What the design tools found. A factor is a wheel's peak over that of the tuned wheel."""

from bladestudio.analysis.mistuning.monte_carlo.results import Baseline
from bladestudio.analysis.mistuning.monte_carlo.tally import Tally
from bladestudio.analysis.result import Result
from bladestudio.model.base import Flags, Floats, Integers, Numbers, Record
from bladestudio.model.mistuning_studies import BladeOrder, MeasuredBlade


class Fitting(Record):
    """One order of a set. `factor` is None if it flutters; `unbalance` is in kg·m; angles start at slot 1."""

    factor: float | None
    unbalance: float | None = None
    unbalance_deg: float | None = None


class BladeOrderResult(Result):
    """Slot j takes `settings.blades[order[j]]`, whose frequency deviates by `frequency_percent[j]`.

    `random` holds the factors of `random_orders`, balanced or not, of which `beaten` are worse than
    the best. `with_error` holds its own factors when the blades differ from their measurements.
    """

    baseline: Baseline
    settings: BladeOrder
    order: Integers
    frequency_percent: Floats
    best: Fitting
    listed: Fitting
    random: Tally
    random_orders: int
    beaten: int
    with_error: Tally

    @property
    def in_slots(self) -> list[MeasuredBlade]:
        return [self.settings.blades[index] for index in self.order]


class WorstPatternResult(Result):
    """`percent` (N,) are deviations of `quantity`. `blade` counts from 1."""

    baseline: Baseline
    quantity: str
    percent: Floats
    factor: float
    frequency_hz: float
    blade: int


class IntentionalPatternResult(Result):
    """`type_a` (N,) marks those blades, and `percent` (N,) are the deviations of `quantity`.

    `scattered` and `plain` are the factors of random wheels with and without the pattern; the search saw
    none of those wheels. `factor` is that without scatter, or None if that wheel flutters.
    """

    baseline: Baseline
    quantity: str
    type_a: Flags
    percent: Floats
    factor: float | None
    scattered: Tally
    plain: Tally


class IdentificationResult(Result):
    """`stiffness`, its standard `uncertainty` (N,) and the tuned model's `cyclic` errors are fractions.

    `cyclic` is by nodal diameter, and empty unless the model was updated. For each measured mode, the
    fitted wheel's likest mode has `fitted_hz` and `mac`. `misfit` is the root-mean-square residual over the
    stated errors: about 1 or less if all is well.
    """

    stiffness: Floats
    uncertainty: Floats
    cyclic: Floats
    measured_hz: Floats
    fitted_hz: Floats
    mac: Floats
    misfit: float


class ImitationResult(Result):
    """Complex `forces` in N and the tips' `motions` in m, both (f, N), for the time factor exp(iωt).

    `peak` is the index of the frequency at which the imitated wheel responds most.
    """

    speed_rpm: float
    direction: str
    frequencies_hz: Floats
    forces: Numbers
    motions: Numbers
    peak: int
