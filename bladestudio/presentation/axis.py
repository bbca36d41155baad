"""An axis of a figure: its scale, its ends and its ticks. Both renderers draw on its plain scale."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from bladestudio.model.units import UnitSystem, display_unit
from bladestudio.presentation.wording import number, titled

_PADDING = 0.05
_POWERS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_MOST_DECADES = 300
# The leading digits that get a tick, by the number of labels for which a decade has room.
_DIGITS = ((12, (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8)), (5, (1, 1.5, 2, 3, 5, 7)), (2.2, (1, 2, 5)))


@dataclass(frozen=True)
class Axis:
    """Values are in stored units. An end that is None follows the data.

    `whole` puts ticks on whole numbers only, and `names` puts only these.
    """

    title: str
    quantity: str = ""
    low: float | None = None
    high: float | None = None
    log: bool = False
    whole: bool = False
    names: Mapping[float, str] | None = None

    def label(self, units: UnitSystem) -> str:
        return titled(self.title, self.quantity, units)

    def placed(self, stored: ArrayLike, units: UnitSystem) -> np.ndarray:
        """In the display unit or, on a logarithmic axis, its logarithm. What has no place becomes NaN."""
        unit = display_unit(self.quantity, units)
        shown = (np.asarray(stored, float) - unit.offset) / unit.factor
        if self.log:
            shown = np.log10(np.where(shown > 0, shown, np.nan))
        return np.where(np.isfinite(shown), shown, np.nan)

    def reading(self, place: float, units: UnitSystem) -> str:
        """The value at a place, with its unit."""
        shown = 10 ** min(place, _MOST_DECADES) if self.log else place
        return f"{number(shown, 5)} {display_unit(self.quantity, units).symbol}".strip()

    def ends(self, places: np.ndarray, units: UnitSystem) -> tuple[float, float]:
        """The range of places to show, given those of the data."""
        low, high = self.placed(np.array([self.low, self.high], float), units)
        known = np.append(places, [low, high])
        known = known[np.isfinite(known)] if np.isfinite(known).any() else np.array([0.0, 1.0])
        first, last = low if np.isfinite(low) else known.min(), high if np.isfinite(high) else known.max()
        room = _PADDING * (last - first) or 0.1 * abs(last) or 1.0
        first -= 0 if np.isfinite(low) else room
        last += 0 if np.isfinite(high) and last > first else room
        return float(first), float(last)

    def ticks(self, low: float, high: float, most: float, units: UnitSystem) -> dict[float, str]:
        """The labels by place, between the places `low` and `high`, where there is room for about `most`."""
        if self.names is not None:
            return dict(zip(self.placed(list(self.names), units).tolist(), self.names.values(), strict=True))
        if not self.log:
            values = round_values(low, high, most, self.whole)
            return dict(zip(values.tolist(), _labels(values), strict=True))
        low, high = np.clip([low, high], -_MOST_DECADES, _MOST_DECADES)
        room, powers = most / max(high - low, 1e-9), np.arange(np.floor(low), high)
        if high - low < 0.35:
            values = round_values(10**low, 10**high, most, False)
        elif digits := next((each for least, each in _DIGITS if room >= least), None):
            values = np.outer(10**powers, digits).ravel()
        else:
            values = 10 ** powers[powers % np.ceil(1 / room) == 0]
        values = values[(values >= 10**low) & (values <= 10**high)]
        return dict(zip(np.log10(values).tolist(), _labels(values), strict=True))


def round_values(low: float, high: float, most: float, whole: bool) -> np.ndarray:
    least = max((high - low) / max(most, 2), 1.0 if whole else 1e-12 * abs(high), 1e-300)
    decade = 10 ** np.floor(np.log10(least))
    step = next(digit * decade for digit in (1, 2, 5, 10) if digit * decade >= least * (1 - 1e-9))
    return np.asarray(step * np.arange(np.ceil(low / step - 1e-9), np.floor(high / step + 1e-9) + 1))


def _labels(values: np.ndarray) -> list[str]:
    """With powers of ten throughout, if any would be a row of zeros."""
    sizes = np.abs(values[values != 0])
    if not len(sizes) or (sizes.min() >= 1e-4 and sizes.max() < 1e6):
        return [number(value, 12).replace("-", "−") for value in values]
    labels = []
    for value in values:
        digits, power = f"{value:.10e}".split("e")
        text = f"{float(digits):.10g}·10{str(int(power)).translate(_POWERS)}".removeprefix("1·")
        labels.append(text.replace("-", "−") if value else "0")
    return labels


def order_labels(
    orders: list[int], corners: tuple[float, float, float, float], gaps: tuple[float, float]
) -> tuple[dict[float, str], dict[float, str]]:
    """Where engine orders leave the frame of a Campbell diagram: by speed at its top, by hertz at its side.

    `corners` are its left, right, bottom and top. An order within `gaps` of an earlier one gets no label.
    """
    left, right, bottom, top = corners
    labels: tuple[dict[float, str], dict[float, str]] = {}, {}
    for order in orders:
        hertz, rpm = order * right / 60, top * 60 / order
        side, place = (1, hertz) if hertz <= top else (0, rpm)
        if hertz >= bottom and rpm >= left and all(abs(place - at) >= gaps[side] for at in labels[side]):
            labels[side][place] = f"EO {order}"
    return labels
