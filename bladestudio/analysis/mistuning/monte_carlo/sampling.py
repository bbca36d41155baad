"""Random wheels. Sample k depends on the seed and k alone, whoever computes it and in whatever batch."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from bladestudio.analysis.mistuning.model import Deviations, ReducedModel
from bladestudio.analysis.mistuning.monte_carlo.results import Baseline
from bladestudio.analysis.mistuning.monte_carlo.stacked import stackable, stacked_peaks
from bladestudio.analysis.mistuning.solution import LEAST_DAMPING, BladePeak, respond
from bladestudio.core.errors import InputError, SolveError
from bladestudio.core.parallel import serial_blas, spread
from bladestudio.model.mistuning_studies import MonteCarlo

_CUT_OFF = 4.0
_BATCH_WORK = 3e7
_LARGEST_BATCH = 50


def stiffness_of(deviations: np.ndarray, quantity: str) -> np.ndarray:
    """From fractions of `quantity`, which is "frequency" or "stiffness", to fractions of stiffness."""
    return deviations * (2 + deviations) if quantity == "frequency" else deviations


def percent_of(stiffness: np.ndarray, quantity: str) -> np.ndarray:
    """From fractions of stiffness to percent of `quantity`."""
    return 100 * (np.sqrt(1 + stiffness) - 1 if quantity == "frequency" else stiffness)


def stiffened(wheel: Deviations, extra: np.ndarray) -> Deviations:
    """With each blade's modulus times 1 + extra (N,)."""
    return replace(
        wheel,
        stiffness=wheel.stiffness + extra * (1 + wheel.stiffness),
        modal=None if wheel.modal is None else wheel.modal + extra[:, None] * (1 + wheel.modal),
        stress=None if wheel.stress is None else wheel.stress + extra * (1 + wheel.stress),
    )


@dataclass(frozen=True)
class Scatter:
    """`level` is the standard deviation of `quantity`, as a fraction. All levels scale the same draws."""

    level: float
    quantity: str
    seed: int
    distribution: str = "normal"

    @classmethod
    def of(cls, settings: MonteCarlo, percent: float) -> "Scatter":
        return cls(percent / 100, settings.quantity, settings.seed, settings.distribution)

    def sample(self, index: int, blades: int) -> np.ndarray:
        """The deviations of stiffness (N,)."""
        from scipy.special import ndtr, ndtri

        # NumPy keeps the raw stream the same between its releases, but not its distributions.
        bits = np.random.PCG64([self.seed, index]).random_raw(blades)
        even = (bits >> np.uint64(11)) * 2.0**-52 - 1
        normal = self.distribution == "normal"
        draws = ndtri(0.5 + even * (ndtr(_CUT_OFF) - 0.5)) if normal else even * 3**0.5
        return stiffness_of(self.level * draws, self.quantity)

    def wheel(self, index: int, base: Deviations) -> Deviations:
        return stiffened(base, self.sample(index, len(base.stiffness)))

    def extremes(self, base: Deviations) -> tuple[float, float]:
        """As those of `Deviations`, over every possible sample."""
        reach = self.level * (_CUT_OFF if self.distribution == "normal" else 3**0.5)
        low, high = (1 + stiffness_of(np.array([-reach, reach]), self.quantity)) * base.extremes
        return float(low), float(high)


@dataclass(frozen=True)
class Judge:
    """Rates wheels by their peak amplitude, or `stress`, over that of the tuned wheel."""

    model: ReducedModel
    stress: bool
    tuned: BladePeak

    @classmethod
    def of(cls, model: ReducedModel, measure: str) -> "Judge":
        """Raises unless the tuned wheel has a steady peak to compare with."""
        # A view would reach a cluster as a copy, on which BLAS may round differently.
        arrays: Any = {each.name: getattr(model, each.name) for each in fields(model)}
        arrays = {k: np.ascontiguousarray(v) for k, v in arrays.items() if isinstance(v, np.ndarray)}
        model = replace(model, **arrays)
        response = respond(model, model.tuned)
        if response.least_damping_ratio <= -LEAST_DAMPING:
            raise SolveError("The tuned wheel flutters, so there is no amplification factor. Add damping.")
        if response.least_damping_ratio < LEAST_DAMPING:
            raise InputError("A mode of the band has no damping. State a loss factor under Mistuning.")
        tuned = response.peak(measure == "stress")
        if not tuned.value > 0:
            raise InputError("The force moves no blade of the tuned wheel. Check the force and its order.")
        return cls(model, measure == "stress", tuned)

    @property
    def baseline(self) -> Baseline:
        return Baseline(
            blades=self.model.blades,
            speed_rpm=self.model.speed_rpm,
            order=self.model.order,
            band_hz=self.model.band_hz,
            measure="stress" if self.stress else "amplitude",
            tuned_hz=self.tuned.frequency_hz,
            model_error_percent=100 * self.model.amplitude_error,
        )

    def warnings(self) -> Iterator[str]:
        yield from self.model.warnings
        if not self.model.band_hz[0] * (1 + 1e-9) < self.tuned.frequency_hz < self.model.band_hz[1]:
            yield (
                "The tuned wheel's largest response lies on an end of the band, so the factors do not "
                "compare resonances. Widen the band or change the order, under Mistuning."
            )

    def peak(self, wheel: Deviations) -> BladePeak:
        """Its value is the amplification factor: infinite if the wheel flutters."""
        try:
            peak = respond(self.model, wheel).peak(self.stress)
        except SolveError:
            return BladePeak(np.inf, np.nan, 0)
        return BladePeak(peak.value / self.tuned.value, peak.frequency_hz, peak.blade)

    def factor(self, wheel: Deviations) -> float:
        return self.peak(wheel).value

    def peaks(self, wheels: list[Deviations]) -> np.ndarray:
        """(wheels, 2): the factor and the frequency of each. They differ only in their moduli or order."""
        if stackable(self.model, wheels[0]):
            return np.asarray(stacked_peaks(self.model, wheels, self.stress) / (self.tuned.value, 1))
        return np.array([(peak.value, peak.frequency_hz) for peak in map(self.peak, wheels)])

    def factors(
        self, wheel: Callable[[int], Deviations], samples: range, tick: Callable[[], None]
    ) -> np.ndarray:
        """Of the wheels with these numbers, on this computer."""

        def rate(batch: range) -> np.ndarray:
            tick()
            return self.peaks([wheel(index) for index in batch])[:, 0]

        return np.concatenate([np.zeros(0), *spread(rate, batches(self.model, samples))])


def batches(model: ReducedModel, samples: range) -> Iterator[range]:
    """Each takes a fraction of a second, so that a study shows progress and stops promptly."""
    work = model.size**3 * (1 if model.coupling is None and model.gyroscopic is None else 40)
    size = int(np.clip(_BATCH_WORK / work, 1, _LARGEST_BATCH))
    return (samples[start : start + size] for start in range(0, len(samples), size))


def solve_batch(study: tuple[Judge, Deviations], batch: tuple[Scatter, range]) -> np.ndarray:
    """(samples, 2): each one's amplification factor, and the frequency of its peak in Hz."""
    (judge, base), (scatter, samples) = study, batch
    with serial_blas():
        return judge.peaks([scatter.wheel(index, base) for index in samples])
