"""Supports and cyclic faces, and their equations."""

from dataclasses import dataclass, replace

import numpy as np

from bladestudio.core.errors import SolveError
from bladestudio.core.vectors import rotation
from bladestudio.fem.constraints.mpc import Equations, terms


@dataclass(frozen=True)
class Boundary:
    """Of a body's DOF blocks. `fixed` (t, 3) are the held directions, along the columns of `axes` (t, 3, 3).

    Each block of `high` moves as the neighbouring sector's `followed` (h, k) with `weights` (h, k).
    Those belong to `low` or to `on_axis`. All are empty for a model that is not cyclic.
    """

    fixed: np.ndarray
    axes: np.ndarray
    low: np.ndarray
    high: np.ndarray
    followed: np.ndarray
    weights: np.ndarray
    on_axis: np.ndarray
    sectors: int

    @property
    def turn(self) -> np.ndarray:
        return rotation(2 * np.pi / self.sectors)

    def with_rotations(self, fixed_rotation: np.ndarray) -> "Boundary":
        """The same for a body with shells, whose rotations turn from sector to sector as vectors do."""
        count = len(self.fixed)
        low, high, followed, on_axis = (
            np.concatenate([each, each + count])
            for each in (self.low, self.high, self.followed, self.on_axis)
        )
        fixed, axes = np.vstack([self.fixed, fixed_rotation]), np.vstack([self.axes, self.axes])
        weights = np.vstack([self.weights] * 2)
        return Boundary(fixed, axes, low, high, followed, weights, on_axis, self.sectors)

    def shared_supports(self) -> "Boundary":
        """Paired blocks are one point of the wheel, so what holds the high one holds the low one too."""
        if not len(self.high):
            return self
        paired = np.abs(self.weights).max(axis=1, initial=0) > 1 - 1e-9
        high, low = self.high[paired], self.followed[paired, np.abs(self.weights[paired]).argmax(axis=1)]

        def held(dof_blocks: np.ndarray) -> np.ndarray:
            return self.axes[dof_blocks] * self.fixed[dof_blocks, None, :] @ self.axes[dof_blocks].mT

        extents, directions = np.linalg.eigh(held(low) + self.turn.T @ held(high) @ self.turn)
        both = extents > 1e-8
        if (both.sum(axis=1) > np.maximum(self.fixed[low].sum(axis=1), self.fixed[high].sum(axis=1))).any():
            raise SolveError(
                "Partners on the two cyclic faces are held in different directions, such as both along X, "
                "which is not cyclic. Hold them radially, tangentially, axially or fully."
            )
        looser = both.sum(axis=1) > self.fixed[low].sum(axis=1)
        fixed, axes = self.fixed.copy(), self.axes.copy()
        fixed[low[looser]], axes[low[looser]] = both[looser], directions[looser]
        return replace(self, fixed=fixed, axes=axes)

    def equations(self) -> tuple[Equations, ...]:
        """A held direction of the high face follows nothing: `shared_supports` passes its support on."""
        size, one = len(self.fixed), np.ones(1)
        held, axis = np.nonzero(self.fixed)
        supports = terms(held[:, None], one, self.axes[held, :, axis], size)
        row, axis = np.nonzero(~self.fixed[self.high])
        along = self.axes[self.high[row], :, axis]
        high = terms(self.high[row, None], one, along, size)
        followed = terms(self.followed[row], self.weights[row], along, size)
        every = np.tile(np.eye(3), (len(self.on_axis), 1))
        on_axis = terms(np.repeat(self.on_axis, 3)[:, None], one, every, size)
        return (
            Equations("the supports", supports),
            Equations("the cyclic faces", high, -followed, tuple(self.high.tolist())),
            Equations("the axis", on_axis, -on_axis),
        )
