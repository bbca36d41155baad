"""The margins of `analysis.resonance` as conditions on the frequencies at a few speeds round each band.

A mode is clear of an order in one of two ways: above it or below it. Either way it keeps the required
margin inside the band, and does not cross the order within the same margin in speed on either side.
"""

from dataclasses import dataclass

import numpy as np

from bladestudio.analysis.modes.results import EngineOrder, SweepResult
from bladestudio.analysis.modes.shapes import frequencies_at
from bladestudio.analysis.resonance.results import ResonanceResult
from bladestudio.model.settings import Operation

_INSIDE = 9
_BESIDE = np.array([0.5, 1.0])


@dataclass(frozen=True)
class Checkpoints:
    """`speeds` (bands, points) in rpm, with the share `needed` (points,) between frequency and order."""

    speeds: np.ndarray
    needed: np.ndarray

    @classmethod
    def of(cls, operation: Operation, sweep: SweepResult) -> "Checkpoints":
        margin = operation.required_margin_percent / 100
        speeds = [
            [
                *np.linspace(band.low_rpm, band.high_rpm, _INSIDE),
                *band.low_rpm * (1 - 0.999999 * margin * _BESIDE),
                *band.high_rpm * (1 + margin * _BESIDE),
            ]
            for band in operation.bands
        ]
        needed = np.repeat([margin, 0.0], [_INSIDE, 2 * len(_BESIDE)])
        return cls(np.clip(speeds, sweep.speeds_rpm[0], sweep.speeds_rpm[-1]), needed)

    def frequencies(self, sweep: SweepResult) -> np.ndarray:
        """Hz (nodal diameters, modes, bands, points), with 0 for the modes of a rigid body."""
        hertz = np.array([[frequencies_at(sweep, speed) for speed in band] for band in self.speeds])
        rigid = np.arange(hertz.shape[3]) < np.array([[each.rigid] for each in sweep.harmonics])
        return np.where(rigid, 0.0, hertz).transpose(2, 3, 0, 1)

    def over_orders(
        self, hertz: np.ndarray, diameters: tuple[int | None, ...], orders: tuple[EngineOrder, ...]
    ) -> np.ndarray:
        """Of `hertz` (..., diameters, modes, bands, points): what each order excites, over its frequency."""
        rows = [diameters.index(order.nodal_diameter) for order in orders]
        numbers = np.array([order.order for order in orders])[:, None, None, None]
        return np.asarray(hertz[..., rows, :, :, :] * 60 / (numbers * np.maximum(self.speeds, 1e-9)))

    def rooms(self, ratios: np.ndarray) -> np.ndarray:
        """(2, orders, modes, bands, points): the share to spare above each order, and below it."""
        return np.array([ratios - 1 - self.needed, 1 - self.needed - ratios])


def least_margin(found: ResonanceResult, operation: Operation, sweep: SweepResult) -> float | None:
    """In percent, of speed or of frequency, over every order, mode and band. None without a band in range."""
    low, high = sweep.speeds_rpm[[0, -1]]
    bands = [band for band in operation.bands if band.high_rpm >= low and band.low_rpm <= high]
    if not bands:
        return None
    points = Checkpoints.of(operation.replace(bands=bands), sweep)
    ratios = points.over_orders(points.frequencies(sweep), sweep.nodal_diameters, found.orders)
    listed = [m for r in found.resonances for m in (r.speed_margin_percent, r.frequency_margin_percent)]
    return float(min([100 * np.abs(ratios[..., :_INSIDE] - 1).min(), *(m for m in listed if m is not None)]))
