"""The static unbalance of a set of blades in their slots, and swaps that bring it within a limit."""

from dataclasses import dataclass

import numpy as np

_NEIGHBOURS = 4
_MOST_SWAPS = 4


@dataclass(frozen=True)
class Balance:
    """`weights` (N,) are the blades' moment weights and `disk` the bare disk's unbalance, all in kg·m.

    An unbalance is complex: its angle is counted from slot 1 in the direction of the slot numbers.
    """

    weights: np.ndarray
    disk: complex = 0j
    limit: float = np.inf

    @property
    def _slots(self) -> np.ndarray:
        return np.exp(2j * np.pi * np.arange(len(self.weights)) / len(self.weights))

    def of(self, order: np.ndarray) -> complex:
        """With blade `order[j]` in slot j."""
        return complex(self.disk + (self.weights[order] - self.weights.mean()) @ self._slots)

    def holds(self, order: np.ndarray) -> bool:
        return abs(self.of(order)) <= self.limit

    def mended(self, order: np.ndarray, deviations: np.ndarray, held: tuple[int, ...] = ()) -> np.ndarray:
        """The order after a few swaps that spare the slots `held`. It may still be past the limit.

        Of the swaps that suffice it takes those between blades of the most alike `deviations` (N,), which
        disturb the response least.
        """
        if self.holds(order):
            return order
        order, free = order.copy(), np.setdiff1d(np.arange(len(order)), held)
        pairs = free[np.column_stack(np.triu_indices(len(free), 1))]
        for _ in range(_MOST_SWAPS if len(pairs) else 0):
            if self.holds(order):
                break
            for pair in pairs[self._swaps(order, pairs, deviations)]:
                order[pair] = order[pair[::-1]]
        return order

    def _swaps(self, order: np.ndarray, pairs: np.ndarray, deviations: np.ndarray) -> np.ndarray:
        """The indices of one pair of slots, or of two pairs with no slot in common."""
        from scipy.spatial import KDTree

        now, cost = self.of(order), np.abs(np.diff(deviations[order][pairs])[:, 0])
        change = -np.diff(self.weights[order][pairs])[:, 0] * np.diff(self._slots[pairs])[:, 0]
        swaps, left = np.arange(len(pairs))[:, None], np.abs(now + change)
        if left.min() > self.limit and len(pairs) > _NEIGHBOURS:
            points = np.column_stack([change.real, change.imag])
            partners = KDTree(points).query(-points - (now.real, now.imag), _NEIGHBOURS)[1]
            double = np.column_stack([np.repeat(swaps, _NEIGHBOURS), partners.ravel()])
            double = double[(np.diff(np.sort(pairs[double].reshape(-1, 4))) > 0).all(axis=1)]
            after = np.abs(now + change[double].sum(axis=1))
            if after.min(initial=np.inf) < left.min():
                swaps, left = double, after
        if left.min() > self.limit:
            return np.asarray(swaps[left.argmin()] if left.min() < abs(now) else swaps[0, :0])
        enough = swaps[left <= self.limit]
        return np.asarray(enough[cost[enough].sum(axis=1).argmin()])
