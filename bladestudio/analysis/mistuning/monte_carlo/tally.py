"""Statistics of any number of samples in a fixed amount of memory."""

import math
from bisect import bisect_left

import numpy as np

from bladestudio.model.base import Integers, Record

BIN = 2e-4
"""The width of a bin in the logarithm: every value is kept to within 0.01 %."""
CONFIDENCE = 0.95
_RANGE = (1e-4, 1e4)


class Tally(Record):
    """`counts[k]` values lie in the bin of ln(value) that starts at (first + k) × BIN."""

    first: int = 0
    counts: Integers = np.zeros(0, np.int64)

    def plus(self, values: np.ndarray) -> "Tally":
        """Whole counts add exactly, so the outcome does not depend on how the values were grouped."""
        if not len(values):
            return self
        bins = np.floor(np.log(np.clip(values, *_RANGE)) / BIN).astype(np.int64)
        own = [self.first, self.first + len(self.counts) - 1] if len(self.counts) else []
        first, last = min([int(bins.min()), *own]), max([int(bins.max()), *own])
        counts = np.bincount(bins - first, minlength=last - first + 1)
        if own:
            counts[own[0] - first : own[1] - first + 1] += self.counts
        return Tally(first=first, counts=counts)

    @property
    def size(self) -> int:
        return int(self.counts.sum())

    @property
    def values(self) -> np.ndarray:
        """The middle of each bin."""
        return np.asarray(np.exp((self.first + np.arange(len(self.counts)) + 0.5) * BIN))

    @property
    def mean(self) -> float:
        return float(np.average(self.values, weights=self.counts))

    @property
    def deviation(self) -> float:
        """The sample's standard deviation."""
        return math.sqrt(self.counts @ (self.values - self.mean) ** 2 / max(self.size - 1, 1))

    def ranked(self, rank: int) -> float | None:
        """The value of this rank, counted from 1 for the least. None if there is no such rank."""
        if not 1 <= rank <= self.size:
            return None
        return float(self.values[np.searchsorted(np.cumsum(self.counts), rank)])

    def percentile(self, percent: float) -> float:
        """The least value that `percent` of the samples do not exceed."""
        value = self.ranked(max(math.ceil(round(self.size * percent / 100, 9)), 1))
        return math.nan if value is None else value

    def interval(self, percent: float) -> tuple[float | None, float | None]:
        """Two samples that enclose the true percentile with at least the CONFIDENCE, whatever the law.

        The count of samples below it is binomial. An end is None where there are too few samples.
        """
        from scipy.special import betainc  # The finding cannot wait for scipy.stats to be imported.

        size, tail = self.size, (1 - CONFIDENCE) / 2

        def at_most(count: int) -> float:
            return float(betainc(size - count, count + 1, 1 - percent / 100))

        low, high = (bisect_left(range(size), share, key=at_most) for share in (tail, 1 - tail))
        return self.ranked(low), self.ranked(high + 1)

    def share_above(self, value: float) -> float:
        return float(self.counts[self.values > value].sum() / self.size)

    def histogram(self, bars: int = 50) -> tuple[np.ndarray, np.ndarray]:
        """Edges (b + 1,) and counts (b,) of up to about `bars` bars, each a whole number of bins."""
        width = 2 ** max(math.ceil(math.log2(len(self.counts) / bars)), 0)
        bar = (self.first + np.arange(len(self.counts))) // width
        counts = np.bincount(bar - bar[0], self.counts).astype(np.int64)
        return np.exp((bar[0] + np.arange(len(counts) + 1)) * width * BIN), counts
