"""Whether an order that a source's settings leave out could matter, by the resonance of single modes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from bladestudio.analysis.fatigue.search import StressSearch
from bladestudio.analysis.modes.order_spectrum import cut_off_orders, inclusion
from bladestudio.analysis.modes.results import RIGID
from bladestudio.analysis.modes.shapes import diameter_frequencies, expand, spectrum
from bladestudio.analysis.resonance.coverage import diameter_of
from bladestudio.analysis.response.damping import mode_damping
from bladestudio.analysis.response.equations import wave_model
from bladestudio.analysis.response.forces import Forces
from bladestudio.analysis.response.steady import on_basis, wave_of_order
from bladestudio.analysis.result import Reservation
from bladestudio.fem.solvers.prestress import speed_sq_of

_GRID = 21
_ALLOWANCE = 1.25
"""For what one mode alone misses of the whole response."""
_FAMILY_SPREAD = 4.0
"""How far the usage at equal strain energy is taken to differ within a family of modes."""


@dataclass(frozen=True)
class _Crossing:
    """`weights` (m,) on the sweep's basis give the resonant motion; `size` is its amplitude times ω."""

    order: int
    speed_rpm: float
    family: tuple[int, str]
    weights: np.ndarray
    size: float


class _Screen:
    def __init__(self, search: StressSearch, ranges: Sequence[tuple[float, float]]) -> None:
        self._search, self._ranges = search, ranges
        self._sweep = sweep = search.fields.sweep
        self._forces = Forces(search.mesh, search.project.operation.sources)
        self._speeds = speeds = np.linspace(sweep.speeds_rpm[0], sweep.speeds_rpm[-1], _GRID)
        self._curves = cache(lambda wave: np.array([diameter_frequencies(sweep, wave, s) for s in speeds]))
        self._usage_by_size: dict[tuple[int, str], float] = {}

    def _crossings(self, index: int, order: int) -> Iterator[_Crossing]:
        sweep, speeds, project = self._sweep, self._speeds, self._search.project
        gaps = self._curves(diameter_of(sweep, order)) - order * speeds[:, None] / 60
        places = [
            (float(speeds[i] + (speeds[1] - speeds[0]) * gaps[i, mode] / np.ptp(gaps[i : i + 2, mode])), mode)
            for i, mode in np.argwhere((gaps[:-1] > 0) & (gaps[1:] <= 0)).tolist()
        ]
        places = [place for place in places if any(low <= place[0] <= high for low, high in self._ranges)]
        forcing = project.operation.sources[index].forcing
        if not places or forcing is None or (nodal := self._forces.of(index, order)) is None:
            return
        wave, forces = wave_of_order(sweep, order), on_basis(sweep, nodal)
        pencil, harmonic = wave_model(sweep, wave)
        for speed, mode in places:
            modes = spectrum(pencil, harmonic, speed_sq_of(speed), sweep.blade_mode_labels, mode + 1)
            label, omega = modes.labels[mode], 2 * np.pi * modes.frequencies_hz[mode]
            if label == RIGID:
                continue
            ratio = max(mode_damping(project.damping, label, wave, self._search.mesh.sectors) or 0, 0)
            shape = pencil.coefficients @ modes.vectors[:, mode]
            pull = abs(np.vdot(shape, forces)) * forcing.law.factor(speed) * project.fatigue.mistuning_factor
            if not ratio:
                yield _Crossing(order, speed, (mode, label), shape, np.inf)
            elif amplitude := pull / (2 * ratio * omega**2):
                yield _Crossing(order, speed, (mode, label), amplitude * shape, amplitude * omega)

    def _usage(self, crossing: _Crossing) -> float:
        search, speed = self._search, crossing.speed_rpm
        wave, motion = wave_of_order(self._sweep, crossing.order), expand(self._sweep, crossing.weights)
        usage = float(search.limits(speed).usage(search.alternating(wave, speed, motion)).max())
        known = self._usage_by_size.get(crossing.family, 0.0)
        self._usage_by_size[crossing.family] = max(known, usage / crossing.size)
        return usage

    def worst(self, index: int, orders: Sequence[int], bearable: float) -> tuple[_Crossing, float] | None:
        """The crossing of source `index` with the highest usage, if that is above `bearable`."""
        found, highest = None, bearable
        crossings = [each for order in orders for each in self._crossings(index, order)]
        for crossing in sorted(crossings, key=lambda each: -each.size):
            if crossing.size == np.inf:
                return crossing, np.inf
            # Stresses are slow, so a family's first crossing screens its others.
            likely = self._usage_by_size.get(crossing.family, np.inf) * crossing.size
            if likely * (1 if found else _FAMILY_SPREAD) <= highest:
                continue
            if (usage := self._usage(crossing)) > highest:
                found, highest = crossing, usage
        return (found, highest) if found else None


def harmful_orders(
    search: StressSearch, ranges: Sequence[tuple[float, float]], required_factor: float
) -> list[Reservation]:
    """For each source, the worst order that it leaves out, if that may miss the factor in `ranges` of rpm."""
    sources = search.project.operation.sources
    left_out = {index: shares for index, each in enumerate(sources) if (shares := cut_off_orders(each))}
    if not left_out:
        return []
    found, screen = [], _Screen(search, ranges)
    for index, shares in left_out.items():
        if worst := screen.worst(index, list(shares), 1 / (_ALLOWANCE * required_factor)):
            (crossing, usage), source = worst, sources[index]
            harm = f"with a safety factor of about {1 / usage:.2g}" if usage < np.inf else "without damping"
            text = (
                f"Order {crossing.order} of '{source.name}' was left out. It has "
                f"{100 * shares[crossing.order]:.0f} % of the strongest order's force, and meets "
                f"{crossing.family[1] or 'a mode'} near {crossing.speed_rpm:.0f} rpm, {harm}. "
                f"{inclusion(source, crossing.order)}"
            )
            found.append(Reservation(text=text, kind="orders"))
    return found
