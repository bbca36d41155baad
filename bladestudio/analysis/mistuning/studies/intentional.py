"""A pattern of two blade types that keeps the response low under random scatter.

Candidates race on the same random wheels: the worse half drops out, and the rest get more wheels.
"""

from dataclasses import dataclass

import numpy as np

from bladestudio.analysis.mistuning.model import Deviations
from bladestudio.analysis.mistuning.monte_carlo.sampling import Judge, Scatter
from bladestudio.core.progress import Ticker

_FIRST_SAMPLES = 8
_FINAL_SAMPLES = 256
_UPPER = 1.645
"""Standard deviations from the mean to the 95th percentile; steadier in a few samples than that itself."""

Types = tuple[bool, ...]
"""True for a blade of type A."""


def _first_turn(types: np.ndarray) -> Types:
    """Patterns that differ only by a turn of the wheel are the same."""
    return max(tuple(np.roll(types, shift).tolist()) for shift in range(len(types)))


def square_waves(blades: int) -> list[Types]:
    """From alternate blades down to one group of each type."""
    slots = np.arange(blades)
    return [_first_turn(2 * (waves * slots % blades) < blades) for waves in range(blades // 2, 0, -1)]


@dataclass(frozen=True)
class TypeSearch:
    """`stiffness` holds the deviations of type A and type B."""

    judge: Judge
    stiffness: tuple[float, float]
    scatter: Scatter
    tick: Ticker

    def wheel(self, types: Types) -> Deviations:
        return Deviations(np.where(types, *self.stiffness))

    def factors(self, base: Deviations, samples: range) -> np.ndarray:
        return self.judge.factors(lambda k: self.scatter.wheel(k, base), samples, self.tick)

    def _race(self, entrants: list[Types], start: float, end: float) -> Types:
        found = {types: np.zeros(0) for types in entrants}
        count, rounds = _FIRST_SAMPLES, int(np.ceil(np.log2(len(found))))
        for done in range(rounds):
            self.tick.report(start + (end - start) * done / rounds, "Racing the patterns")
            for types, known in found.items():
                found[types] = np.append(known, self.factors(self.wheel(types), range(len(known), count)))
            ranked = sorted(found, key=lambda types: _score(found[types]))
            found = {types: found[types] for types in ranked[: (len(ranked) + 1) // 2]}
            count = min(2 * count, _FINAL_SAMPLES)
        return next(iter(found))

    def best(self, candidates: int) -> Types:
        """First square waves and random patterns; then the winner against slight changes of itself."""
        blades, random = self.judge.model.blades, np.random.default_rng(self.scatter.seed)
        first = 2 * candidates // 3
        waves = square_waves(blades)
        waves = [waves[k] for k in np.linspace(0, len(waves) - 1, min(first, len(waves))).round().astype(int)]
        # Runs of like blades of any length, from nearly alternate to long.
        flips = random.random((first - len(waves), blades)) < random.uniform(
            0.15, 0.7, (first - len(waves), 1)
        )
        winner = self._race(waves + _mixed(np.cumsum(flips, axis=1) % 2 == 0), 0.0, 0.55)
        changes = random.random((candidates - first, blades)).argsort() < random.integers(
            1, 3, (candidates - first, 1)
        )
        return self._race([winner, *_mixed(np.array(winner) ^ changes)], 0.55, 0.8)


def _mixed(patterns: np.ndarray) -> list[Types]:
    return [_first_turn(types) for types in patterns if types.any() and not types.all()]


def _score(factors: np.ndarray) -> float:
    return float(factors.mean() + _UPPER * factors.std()) if np.isfinite(factors).all() else np.inf
