"""What a Monte Carlo study found. A factor is a wheel's peak over that of the tuned wheel."""

import numpy as np

from bladestudio.analysis.mistuning.monte_carlo.tally import Tally
from bladestudio.analysis.mistuning.monte_carlo.weibull import Weibull
from bladestudio.analysis.result import Result
from bladestudio.model.base import Record


class ScatterLevel(Record):
    """The samples at one level of scatter. Those that flutter are counted apart from the `factors`.

    `worst_sample` counts from 0. `at_band_end` wheels have their peak on an end of the band.
    """

    scatter_percent: float
    factors: Tally = Tally()
    worst_factor: float = 0.0
    worst_sample: int = 0
    fluttering: int = 0
    at_band_end: int = 0

    @property
    def samples(self) -> int:
        return self.factors.size + self.fluttering

    def plus(self, peaks: np.ndarray, band_hz: tuple[float, float]) -> "ScatterLevel":
        """With the next samples, as `solve_batch` gives them."""
        steady = np.isfinite(peaks[:, 0])
        factors = np.where(steady, peaks[:, 0], 0)
        worse = factors.max() > self.worst_factor
        return self.replace(
            factors=self.factors.plus(factors[steady]),
            worst_factor=max(float(factors.max()), self.worst_factor),
            worst_sample=self.samples + int(factors.argmax()) if worse else self.worst_sample,
            fluttering=self.fluttering + int((~steady).sum()),
            at_band_end=self.at_band_end
            + int(((peaks[:, 1] <= band_hz[0]) | (peaks[:, 1] >= band_hz[1])).sum()),
        )


class Baseline(Record):
    """The case studied, and the frequency of the tuned wheel's peak of `measure` in it."""

    blades: int
    speed_rpm: float
    order: int
    band_hz: tuple[float, float]
    measure: str
    tuned_hz: float
    model_error_percent: float


class MonteCarloResult(Result):
    """`main` is the level asked for; `curve` holds the others, rising. `quantity` is what scatters.

    `weibull` is None where the law does not apply.
    """

    baseline: Baseline
    quantity: str
    main: ScatterLevel
    curve: tuple[ScatterLevel, ...] = ()
    weibull: Weibull | None = None
