"""The Weibull law of largest values with a given upper limit (Do Manh Tung, section 1.5.1.3)."""

import numpy as np

from bladestudio.analysis.mistuning.monte_carlo.tally import Tally
from bladestudio.model.base import Record

_FEWEST_BINS = 10
_SHAPES = (1e-2, 1e6)


class Weibull(Record):
    """P(X ≤ x) = exp(−((limit − x) / scale) ^ shape). His (1.9) is the density of this.

    `misfit` is the largest difference between that probability and the share of the samples.
    """

    limit: float
    scale: float
    shape: float
    misfit: float = 0.0

    def probability(self, values: np.ndarray) -> np.ndarray:
        with np.errstate(over="ignore"):
            return np.asarray(np.exp(-((np.maximum(self.limit - values, 0) / self.scale) ** self.shape)))

    def percentile(self, percent: float) -> float:
        return float(self.limit - self.scale * (-np.log(percent / 100)) ** (1 / self.shape))


def fit_weibull(tally: Tally, limit: float) -> Weibull | None:
    """By maximum likelihood. None if a sample reaches the limit or the samples hardly differ."""
    from scipy.optimize import brentq

    filled = tally.counts > 0
    values, shares = tally.values[filled], tally.counts[filled] / max(tally.size, 1)
    if len(values) < _FEWEST_BINS or values[-1] >= limit:
        return None
    widest = limit - values[0]
    logs = np.log((limit - values) / widest)

    def slope(shape: float) -> float:
        return float(1 / shape + shares @ logs - np.average(logs, weights=shares * np.exp(shape * logs)))

    if slope(_SHAPES[1]) > 0:
        return None
    shape = brentq(slope, *_SHAPES)
    law = Weibull(limit=limit, scale=widest * (shares @ np.exp(shape * logs)) ** (1 / shape), shape=shape)
    gaps = np.cumsum(shares) - law.probability(values)
    return law.replace(misfit=max(gaps.max(), (shares - gaps).max()))
