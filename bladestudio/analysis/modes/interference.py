"""Which engine order excites which nodal diameter, and what the nodal-diameter diagram shows."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from bladestudio.analysis.modes.order_spectrum import source_orders
from bladestudio.analysis.modes.results import EngineOrder, SweepResult
from bladestudio.analysis.modes.shapes import (
    spectrum_at,
)
from bladestudio.model.settings import Operation, Source

_VEERING_GAP = 0.25
_VEERING_EXCHANGE = 0.5
_MOST_ZIGZAG_ORDERS = 5000


def signed_diameter(order: int, blade_count: int) -> int:
    """The nodal diameter d for which order = k × blade_count + d, negative if its wave runs forwards.

    A load fixed in the casing runs backwards round the wheel; too few blades see it run forwards.
    """
    half = (blade_count - 1) // 2
    return (order + half) % blade_count - half


def excited_diameter(order: int, blade_count: int) -> int:
    return abs(signed_diameter(order, blade_count))


def zigzag(blade_count: int, speed_rpm: float, top_hz: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Engine orders from 0 to just past `top_hz`, with the nodal diameter and frequency (Hz) of each."""
    count = min(60 * top_hz / speed_rpm, _MOST_ZIGZAG_ORDERS) + 2 if speed_rpm > 0 else 0
    orders = np.arange(int(count))
    diameters = np.array([excited_diameter(order, blade_count) for order in orders.tolist()], np.int64)
    return orders, diameters, orders * speed_rpm / 60


@dataclass(frozen=True)
class Veering:
    """Modes `lower_mode` and the next are closest at this nodal diameter, and trade shapes round it."""

    nodal_diameter: int
    lower_mode: int
    frequency_hz: float
    gap_percent: float


def veerings(sweep: SweepResult, speed_rpm: float) -> list[Veering]:
    """Where neighbouring families come within 25 % and part again with their characters exchanged."""
    diameters = [diameter for diameter in sweep.nodal_diameters if diameter is not None and diameter >= 0]
    if len(diameters) < 3:
        return []
    spectra = [spectrum_at(sweep, diameter, speed_rpm) for diameter in diameters]
    frequencies = np.array([each.frequencies_hz for each in spectra])
    middles = (frequencies[:, 1:] + frequencies[:, :-1]) / 2
    gaps = np.diff(frequencies, axis=1) / np.where(middles, middles, np.nan)
    characters = []
    for harmonic, each in zip(sweep.harmonics, spectra, strict=False):
        # A mode's character: the split of its energy among the disk and the clamped blade's modes.
        energy = np.abs(harmonic.participation @ each.vectors) ** 2
        split = energy / np.maximum(energy.sum(axis=0), np.finfo(float).tiny) * each.blade_share
        characters.append(np.vstack([split, 1 - each.blade_share]))
    found = []
    padded = np.pad(gaps, ((1, 1), (0, 0)), constant_values=np.inf)
    closest = (gaps < _VEERING_GAP) & (gaps < padded[:-2]) & (gaps <= padded[2:])
    for diameter, lower in np.argwhere(closest).tolist():
        around = np.array(characters[max(diameter - 2, 0) : diameter + 3])
        contrast = around[:, :, lower] - around[:, :, lower + 1]
        lengths = np.maximum(np.linalg.norm(contrast, axis=1), 0.1)
        reversed_ = (
            (contrast / lengths[:, None]) @ (contrast / lengths[:, None]).T
        ).min() < -_VEERING_EXCHANGE
        unmarked = not sweep.blade_mode_labels and 0 < diameter < len(gaps) - 1
        if reversed_ or unmarked:
            found.append(
                Veering(
                    diameter, lower + 1, float(middles[diameter, lower]), 100 * float(gaps[diameter, lower])
                )
            )
    return found


def source_name(source: Source, order: int) -> str:
    """With the multiple of its count that the order is, such as `Vanes ×2`."""
    multiple, between = divmod(order, source.count)
    return f"{source.name} ×{multiple}" if multiple > 1 and not between else source.name


def engine_orders(operation: Operation, blade_count: int | None, coriolis: bool) -> tuple[EngineOrder, ...]:
    """Rising and each once. Without a blade count the model is not cyclic, and any order excites it."""
    diameter_of = signed_diameter if coriolis else excited_diameter
    names: dict[int, list[str]] = defaultdict(list)
    for source in operation.sources:
        for order in source_orders(source):
            names[order].append(source_name(source, order))
    return tuple(
        EngineOrder(
            order=order,
            sources=tuple(sources),
            nodal_diameter=diameter_of(order, blade_count) if blade_count else None,
        )
        for order, sources in sorted(names.items())
    )
