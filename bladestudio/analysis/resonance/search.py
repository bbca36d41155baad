"""Resonances of the user's engine orders, and their margins from the operating bands.

Speed margin: from the crossing to the band's nearer edge, over that edge's speed.
Frequency margin: the least |natural − excitation| / excitation frequency anywhere in the band.
"""

import functools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, get_args

import numpy as np

from bladestudio.analysis.modes.crossings import roots
from bladestudio.analysis.modes.interference import engine_orders, signed_diameter
from bladestudio.analysis.modes.order_spectrum import further_orders
from bladestudio.analysis.modes.results import RIGID, EngineOrder, SweepResult
from bladestudio.analysis.modes.shapes import (
    diameter_frequencies,
    harmonic_of,
    pencil_at,
    spectrum_at,
    wave_direction,
    wave_of,
)
from bladestudio.analysis.resonance.coverage import run_up_gap
from bladestudio.analysis.resonance.results import Resonance, ResonanceResult, Separation
from bladestudio.analysis.result import Reservation
from bladestudio.core.progress import Progress
from bladestudio.model.project import Project
from bladestudio.model.settings import Band, Operation

_GRID = 41
_MOST_LISTED = 8
_CORIOLIS_PERCENT = 1.0


def lacks(project: Project) -> str:
    if project.operation.sources:
        return ""
    return "There is no source of excitation. Add the vanes, struts, burners or distortion under Operation."


def inputs(project: Project) -> Any:
    operation = project.operation
    sources = [(each.name, each.count, each.multiples, *further_orders(each)) for each in operation.sources]
    return sources, operation.bands, operation.required_margin_percent


@dataclass(frozen=True)
class _Margin:
    """In percent. `closest_rpm` is where in the band the frequency margin is least."""

    band: Band
    speed: float | None
    frequency: float | None
    closest_rpm: float

    @property
    def least(self) -> float:
        return min((m for m in (self.speed, self.frequency) if m is not None), default=np.inf)


def _margin(band: Band, order: int, speeds: np.ndarray, curve: np.ndarray, crossing: float | None) -> _Margin:
    speed = None
    if crossing is not None:
        speed = 100 * max(1 - crossing / band.low_rpm, crossing / band.high_rpm - 1, 0.0)
    inside = (speeds >= band.low_rpm) & (speeds <= band.high_rpm)
    if not inside.any():
        return _Margin(band, speed, None, np.nan)
    detuning = curve[inside] / (order * speeds[inside] / 60) - 1
    closest = np.abs(detuning).argmin()
    crosses = speed == 0 or detuning.min() <= 0 <= detuning.max()
    return _Margin(band, speed, 0.0 if crosses else 100 * abs(detuning[closest]), speeds[inside][closest])


def _verdict(margin: _Margin | None, required: float) -> Separation:
    if margin is None:
        return "no band"
    if margin.speed == 0:
        return "in band"
    return "margin too small" if margin.least < required else "clear"


def _resonance(
    sweep: SweepResult, order: EngineOrder, index: int, speed: float, margin: _Margin | None, required: float
) -> tuple[Resonance, float]:
    """The row, and by how many percent Coriolis forces would move its frequency."""
    modes = spectrum_at(sweep, order.nodal_diameter, speed)
    vector, frequency = modes.vectors[:, index], modes.frequencies_hz[index]
    coupling = np.vdot(vector, harmonic_of(sweep, order.nodal_diameter).gyroscopic @ vector).real
    (pencil, speed_sq), sectors = pencil_at(sweep, order.nodal_diameter, speed), sweep.solid.mesh.sectors
    if order.nodal_diameter is None:
        wave: Any = wave_of(pencil, None, sectors, speed_sq, vector) or "standing"
    else:
        wave = wave_direction(signed_diameter(order.order, sectors), sectors)
    row = Resonance(
        order=order.order,
        sources=order.sources,
        nodal_diameter=order.nodal_diameter,
        mode=index + 1,
        label=modes.labels[index],
        blade_share=modes.blade_share[index],
        speed_rpm=speed,
        frequency_hz=frequency,
        crossing=margin is None or margin.speed is not None,
        wave=wave,
        band=margin.band.name if margin else "",
        speed_margin_percent=margin.speed if margin else None,
        frequency_margin_percent=margin.frequency if margin else None,
        verdict=_verdict(margin, required),
    )
    return row, 0.0 if sweep.coriolis else 100 * abs(coupling) * speed / 60 / frequency


def _order_resonances(
    sweep: SweepResult, operation: Operation, order: EngineOrder, speeds: np.ndarray, curves: np.ndarray
) -> list[tuple[Resonance, float]]:
    required, found = operation.required_margin_percent, []
    for index, curve in enumerate(curves.T):
        if curve[0] == 0 and spectrum_at(sweep, order.nodal_diameter, speeds[0]).labels[index] == RIGID:
            continue

        def gap(speed: float, index: int = index) -> float:
            return diameter_frequencies(sweep, order.nodal_diameter, speed)[index] - order.order * speed / 60

        crossings: list[float | None] = [*roots(gap, speeds, curve - order.order * speeds / 60)]
        for crossing in crossings or [None]:
            margins = [_margin(band, order.order, speeds, curve, crossing) for band in operation.bands]
            margin = min(margins, key=lambda m: (m.least, m.speed or 0), default=None)
            if crossing is not None:
                found.append(_resonance(sweep, order, index, crossing, margin, required))
            elif margin and margin.least < required:
                found.append(_resonance(sweep, order, index, margin.closest_rpm, margin, required))
    return found


def listed(items: Sequence[int | str]) -> str:
    text = ", ".join(map(str, items[:_MOST_LISTED]))
    return f"{text} and more" if len(items) > _MOST_LISTED else text


def _speed_gaps(sweep: SweepResult, operation: Operation) -> list[str]:
    low, high = sweep.speeds_rpm[0], sweep.speeds_rpm[-1]
    needs = [(band, *operation.with_margin(band)) for band in operation.bands]
    return [
        f"The sweep, {low:g} to {high:g} rpm, does not cover the band '{band.name}' with its margin, "
        f"{start:.0f} to {end:.0f} rpm, so resonances may be missing. Widen the sweep."
        for band, start, end in needs
        if start < low * (1 - 1e-9) or end > high * (1 + 1e-9)
    ]


def run(project: Project, sweep: SweepResult, progress: Progress) -> ResonanceResult:
    operation, mesh = project.operation, sweep.solid.mesh
    orders = engine_orders(operation, mesh.sectors if mesh.cyclic else None, sweep.coriolis)
    low, high = sweep.speeds_rpm[0], sweep.speeds_rpm[-1]
    edges = [edge for band in operation.bands for edge in (band.low_rpm, band.high_rpm)]
    speeds = np.unique(np.clip([*np.linspace(low, high, _GRID), *edges], low, high))
    top_speed, reach = min(max(edges, default=high), high), 1 + operation.required_margin_percent / 100

    @functools.cache
    def curves(diameter: int | None) -> np.ndarray:
        return np.array([diameter_frequencies(sweep, diameter, speed) for speed in speeds])

    found, short = [], []
    for done, order in enumerate(orders):
        progress(done / len(orders), f"Crossings of order {order.order}")
        found += _order_resonances(sweep, operation, order, speeds, curves(order.nodal_diameter))
        highest = diameter_frequencies(sweep, order.nodal_diameter, max(top_speed, low))[-1]
        if highest < order.order * top_speed / 60 * (reach if edges else 1):
            short.append(order.order)

    warnings = _speed_gaps(sweep, operation)
    reservations = [
        *run_up_gap(sweep, operation, by_forces=False),
        *(Reservation(text=t, kind="speeds") for t in warnings),
    ]
    if short:
        warnings.append(
            f"By {top_speed:g} rpm, {'orders' if len(short) > 1 else 'order'} {listed(short)} can reach "
            f"modes above the {sweep.frequencies_hz.shape[2]} that were solved, so resonances may be "
            "missing. Solve for more modes."
        )
    complete = not warnings
    if moved := [(shift, row) for row, shift in found if shift > _CORIOLIS_PERCENT]:
        shift, row = max(moved, key=lambda pair: pair[0])
        warnings.append(
            f"Coriolis forces are left out. They would move {len(moved)} of these resonances by more than "
            f"{_CORIOLIS_PERCENT:g} %: most, by about {shift:.1f} %, order {row.order} "
            f"at {row.speed_rpm:.0f} rpm. Switch them on under Modes."
        )
    return ResonanceResult(
        orders=orders,
        bands=operation.bands,
        required_margin_percent=operation.required_margin_percent,
        resonances=tuple(sorted((row for row, _ in found), key=_rank)),
        complete=complete,
        warnings=tuple(warnings),
        reservations=tuple(reservations),
    )


def _rank(row: Resonance) -> tuple[int, float, float]:
    margins = [m for m in (row.speed_margin_percent, row.frequency_margin_percent) if m is not None]
    return get_args(Separation).index(row.verdict), min(margins, default=0.0), row.speed_rpm
