"""The smallest change that a linear model of the design says will do.

Each mode may pass above or below each order, so the choice is a mixed-integer linear programme. Its
variables are the rises and falls of the dimensions, each as a share of its bound, and what is missed.
"""

from dataclasses import dataclass

import numpy as np

_MARGIN_WEIGHT = 1000.0
"""Where no design passes, missing a margin by 0.1 % counts as much as taking one dimension to its bound."""
_LIMIT_WEIGHT = 3000.0
_FAILING = 20.0
"""More than the size of any design, so that one that passes beats any that does not."""
_SURE = 2e-4
"""The share to spare beyond which a margin counts as kept: more than the solver's error."""
_AIM = 1.2e-3
"""Beyond each margin, so that a small error of the model does not leave it short."""
_CUSHION = 1e-3
"""Inside each limit, for each bound's worth of change."""
_MOST_SECONDS = 2.0


@dataclass(frozen=True)
class Linear:
    """Values at the design `centre` (n,), and slopes with the n dimensions along their first axis.

    `rooms` (2, pairs, points) are the shares to spare above and below an order, of which one side must be
    positive at every point; `may_fall` (pairs,) is false where only the upper one counts. `excesses`
    (rows,) are the shares by which limits are passed, and `limit_of` (rows,) says which limit each is.
    """

    centre: np.ndarray
    rooms: np.ndarray
    room_slopes: np.ndarray
    may_fall: np.ndarray
    excesses: np.ndarray
    excess_slopes: np.ndarray
    limit_of: np.ndarray

    def merit(self, design: np.ndarray) -> float:
        """Its size, plus the `shortfall` that the model expects of it."""
        step, excesses = design - self.centre, np.full(self.limit_of.max(initial=-1) + 1, -np.inf)
        np.maximum.at(excesses, self.limit_of, self.excesses + step @ self.excess_slopes)
        rooms = self.rooms + np.tensordot(step, self.room_slopes, 1)
        return float(np.abs(design).sum()) + shortfall(rooms, self.may_fall, excesses)


def missed(rooms: np.ndarray, may_fall: np.ndarray, aim: float = _SURE) -> np.ndarray:
    """(pairs,): by how much each pair's better side falls short of `aim`."""
    above, below = rooms.min(axis=-1)
    return np.asarray(np.maximum(aim - np.where(may_fall, np.maximum(above, below), above), 0))


def shortfall(rooms: np.ndarray, may_fall: np.ndarray, excesses: np.ndarray) -> float:
    """The weight of all that a design misses, with one excess for each limit; 0 if it passes."""
    weight = (
        _MARGIN_WEIGHT * missed(rooms, may_fall).sum() + _LIMIT_WEIGHT * np.maximum(excesses - 1e-9, 0).sum()
    )
    return float(weight and weight + _FAILING)


def propose(model: Linear, low: np.ndarray, high: np.ndarray) -> np.ndarray:
    """The smallest design (n,) between `low` and `high` that passes or, without one, the nearest."""
    from scipy import sparse
    from scipy.optimize import LinearConstraint, milp

    count = len(low)
    at_zero = model.rooms - np.tensordot(model.centre, model.room_slopes, 1) - _AIM
    slopes = np.moveaxis(model.room_slopes, 0, -1)
    worst = at_zero + np.minimum(slopes * low, slopes * high).sum(axis=-1)
    pairs = np.flatnonzero(missed(worst, model.may_fall, 0.0))
    at_zero, slopes, worst = at_zero[:, pairs], slopes[:, pairs], np.minimum(worst[:, pairs], 0)

    # Columns: rises, falls, what each pair misses, whether it passes below, what each limit is missed by.
    # The side that is not chosen is excused by the most that it could miss.
    side, pair, _ = np.indices(at_zero.shape).reshape(3, -1)
    slopes, own = slopes.reshape(len(side), count), np.eye(len(pairs))[pair]
    limits = np.eye(model.limit_of.max(initial=-1) + 1)[model.limit_of]
    excused = own * (worst.ravel() * (2 * side - 1))[:, None]
    spare, gains = np.zeros((len(limits), 2 * len(pairs))), model.excess_slopes.T
    matrix = np.block(
        [
            [slopes, -slopes, own, excused, np.zeros((len(side), limits.shape[1]))],
            [-gains - _CUSHION, gains - _CUSHION, spare, limits],
        ]
    )
    least = np.concatenate([worst.ravel() * side - at_zero.ravel(), model.excesses - gains @ model.centre])
    sizes = (count, count, len(pairs), len(pairs), limits.shape[1])
    if not count:
        return low
    costs = np.repeat([1, 1, _MARGIN_WEIGHT, 0, _LIMIT_WEIGHT], sizes)
    floors, ceilings = np.zeros(len(costs)), np.full(len(costs), np.inf)
    floors[: 2 * count], ceilings[: 2 * count] = np.maximum([[*low, *-high], [*high, *-low]], 0)
    whole = np.repeat([0, 0, 0, 1, 0], sizes)
    ceilings[whole == 1] = model.may_fall[pairs]
    passing = np.minimum(ceilings, np.repeat([np.inf, np.inf, (_AIM - _SURE) / 2, 1, 0], sizes))
    rules = [LinearConstraint(sparse.csr_array(matrix), least)] if len(least) else []
    for most in (passing, ceilings):
        options = {"time_limit": _MOST_SECONDS}
        found = milp(costs, integrality=whole, bounds=(floors, most), constraints=rules, options=options).x
        if found is not None:
            return np.clip(found[:count] - found[count : 2 * count], low, high)
    return model.centre
