"""The order of a set of blades with the least response: simulated annealing over swaps of two slots."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from bladestudio.analysis.mistuning.model import Deviations
from bladestudio.analysis.mistuning.monte_carlo.sampling import Judge, Scatter
from bladestudio.analysis.mistuning.studies.unbalance import Balance
from bladestudio.core.errors import InputError, SolveError
from bladestudio.core.parallel import spread
from bladestudio.core.progress import Ticker

_CHAINS = 4
_RANDOM_SHARE = 0.1
_HOT, _COLD = 0.015, 0.001
"""The relative rise of the response that a chain accepts with probability 1/e, at its start and end."""
_SHORTLIST = 3
_ERROR_SAMPLES = 24
_BALANCING_TRIES = 200


@dataclass(frozen=True)
class OrderSearch:
    """An order (N,) puts blade `order[j]` of `blades` in slot j. `error` is that of their measurement."""

    judge: Judge
    blades: Deviations
    balance: Balance
    error: Scatter
    tick: Ticker

    def factor(self, order: np.ndarray) -> float:
        return self.judge.factor(self.blades.reordered(order))

    def factors_with_error(self, order: np.ndarray, samples: range) -> np.ndarray:
        """The error belongs to a blade, and moves with it."""
        return self.judge.factors(
            lambda k: self.error.wheel(k, self.blades).reordered(order), samples, self.tick
        )

    def best(self, trials: int, seed: int) -> np.ndarray:
        """Of the best orders that the chains met, the one that suffers least from the measuring error."""
        solved = itertools.count()

        def rate(order: np.ndarray) -> float:
            self.tick.report(0.75 * next(solved) / trials, "Searching the orders")
            return self.factor(order)

        def chain(number: int) -> list[np.ndarray]:
            return self._anneal(np.random.default_rng([seed, number]), trials // _CHAINS, rate, number == 0)

        first = self._balanced(np.random.default_rng([seed, _CHAINS]))
        shortlist = [order for found in spread(chain, range(_CHAINS)) for order in found] or [first]
        self.tick.report(0.75, "Trying the best orders with the measuring error")
        samples = range(_ERROR_SAMPLES if self.error.level else 1)
        best = min(shortlist, key=lambda order: self.factors_with_error(order, samples).mean())
        if not np.isfinite(self.factor(best)):
            raise SolveError("The wheel flutters in every order that was tried. Add damping.")
        return best

    def _shuffled(self, random: np.random.Generator) -> np.ndarray:
        return self.balance.mended(random.permutation(len(self.blades.stiffness)), self.blades.stiffness)

    def _balanced(self, random: np.random.Generator) -> np.ndarray:
        least = np.inf
        for _ in range(_BALANCING_TRIES):
            self.tick()
            if self.balance.holds(order := self._shuffled(random)):
                return order
            least = min(least, abs(self.balance.of(order)))
        raise InputError(
            f"No order was found within the unbalance limit of {1e6 * self.balance.limit:.4g} g·mm; the "
            f"least was {1e6 * least:.4g} g·mm. Raise the limit, or correct the disk's unbalance."
        )

    def _anneal(
        self, random: np.random.Generator, trials: int, rate: Callable[[np.ndarray], float], from_listed: bool
    ) -> list[np.ndarray]:
        """The best few orders within the limit of unbalance, the best first."""
        count, draws = len(self.blades.stiffness), max(round(_RANDOM_SHARE * trials), 1)
        starts = [np.arange(count)] * from_listed + [self._shuffled(random) for _ in range(draws)]
        met = {tuple(order): rate(order) for order in starts if self.balance.holds(order)}
        order = np.array(min(met, key=met.__getitem__, default=starts[-1]))
        factor = met.get(tuple(order), np.inf)
        for heat in np.geomspace(_HOT, _COLD, trials - draws):
            self.tick()
            trial, pair = order.copy(), random.choice(count, 2, replace=False)
            trial[pair] = trial[pair[::-1]]
            trial = self.balance.mended(trial, self.blades.stiffness, tuple(pair))
            if self.balance.holds(trial) and (new := rate(trial)) <= factor * np.exp(
                heat * random.exponential()
            ):
                order, factor, met[tuple(trial)] = trial, new, new
                met = dict(sorted(met.items(), key=lambda item: item[1])[:_SHORTLIST])
        return [np.array(each) for each in sorted(met, key=met.__getitem__)[:_SHORTLIST]]
