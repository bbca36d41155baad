"""Miner's sum over a duty. Damage is added node by node, since each mode has its own worst place."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from bladestudio.analysis.fatigue.cut_off import harmful_orders
from bladestudio.analysis.fatigue.results import Damage, LifeResult
from bladestudio.analysis.fatigue.search import Limits, StressSearch, singular_warnings
from bladestudio.analysis.fatigue.sn_curve import SnCurve
from bladestudio.analysis.fatigue.verdict import peak_stresses
from bladestudio.analysis.fatigue.zones import strength_inputs
from bladestudio.analysis.mistuning.inputs import fatigue_inputs
from bladestudio.analysis.modes.fields import SweepFields
from bladestudio.analysis.modes.results import SweepResult
from bladestudio.analysis.resonance.coverage import dwell_gaps
from bladestudio.analysis.resonance.results import ResonanceResult
from bladestudio.analysis.response.motion import order_motion
from bladestudio.analysis.response.passage import passage
from bladestudio.analysis.response.results import Peak, ResponseResult
from bladestudio.analysis.result import Reservation
from bladestudio.analysis.structure.solid import parts
from bladestudio.core.errors import InputError
from bladestudio.core.progress import Progress
from bladestudio.model.fatigue import Dwell, Transit
from bladestudio.model.project import Project

_BATCH_ENTRIES = 2**21
_NEAR_RESONANCE = 0.03


def lacks(project: Project) -> str:
    duty, sweep = project.duty, project.sweep
    if not (duty.dwells or duty.transits):
        return (
            "There is no duty. Add hours at a speed, or passes through the resonances, under Duty and life."
        )
    for dwell in duty.dwells:
        if not sweep.from_rpm <= dwell.speed_rpm <= sweep.to_rpm:
            return f"The duty's '{dwell.name}' lies outside the sweep. Widen it to {dwell.speed_rpm:g} rpm."
    return ""


def inputs(project: Project) -> object:
    curves = [part.material.fatigue.replace(source="") for part in parts(project).values()]
    stated = ["stated blades"] if fatigue_inputs(project) else []
    return project.duty, project.fatigue.mistuning_factor, curves, strength_inputs(project), *stated


def revision(project: Project) -> int:
    """1 where a band may hold a resonance that the duty avoids, or a spread may leave the sweep."""
    sweep = project.sweep
    beyond = any(low < sweep.from_rpm or high > sweep.to_rpm for low, high in map(_span, project.duty.dwells))
    return 1 if beyond or project.operation.bands else 0


def _span(dwell: Dwell) -> tuple[float, float]:
    """In rpm, with the spread."""
    spread = dwell.speed_rpm * dwell.spread_percent / 100
    return dwell.speed_rpm - spread, dwell.speed_rpm + spread


def _distance(dwell: Dwell, speed_rpm: float) -> float:
    """How far a speed lies outside the spread, as a share of the dwell's speed; negative inside."""
    return abs(speed_rpm / dwell.speed_rpm - 1) - dwell.spread_percent / 100 - 1e-5


class _NoSum(Exception):
    """The damage cannot be told; the message says why."""


@dataclass(frozen=True)
class _Share:
    """One row of the sum. At `points` (k,) its `damage` and damaging `cycles`; elsewhere it does none."""

    row: Damage
    points: np.ndarray
    damage: np.ndarray
    cycles: np.ndarray

    def at(self, point: int) -> Damage:
        here = self.points == point
        return self.row.replace(damage=self.damage[here].sum(), cycles=self.cycles[here].sum())


class _Miner:
    """`_usage` (p,) is the highest that each point meets, and `_worst` the state in which it does."""

    def __init__(self, search: StressSearch, response: ResponseResult) -> None:
        self.search, self.response = search, response
        self.shares: list[_Share] = []
        self.doubts: dict[str, None] = {}
        self.cycles_run = 0.0
        self._curves = [SnCurve(zone.material.fatigue) for zone in search.zones]
        self._usage, self._worst = np.full(len(search.rows), -1.0), np.zeros((2, len(search.rows)))

    def _meet(self, speed_rpm: float, limits: Limits, alternating: np.ndarray) -> np.ndarray:
        """The usage (p,) of a state that the duty reaches."""
        if limits.overloaded or limits.gaps:
            raise _NoSum(f"At {speed_rpm:.0f} rpm: {self.search.worst(limits, alternating).note}")
        usage = limits.usage(alternating)
        higher = usage > self._usage
        self._usage[higher], self._worst[0, higher], self._worst[1, higher] = (
            usage[higher],
            speed_rpm,
            alternating[higher],
        )
        return usage

    def _sum(self, usage: np.ndarray, levels: np.ndarray, cycles: np.ndarray) -> np.ndarray:
        """Damage and damaging cycles (2, p) of `cycles` (m,) at each of `levels` (m,) times the usage."""
        sums = np.zeros((2, len(usage)))
        for index, (zone, curve) in enumerate(zip(self.search.zones, self._curves, strict=True)):
            points = np.flatnonzero((self.search.zone_of == index) & (usage * levels.max() > curve.floor))
            if len(points) and not curve.known:
                raise _NoSum(
                    f"The endurance limit of {zone.title} is exceeded, and it has no S-N curve. Enter one."
                )
            for some in np.array_split(points, 1 + len(points) * len(levels) // _BATCH_ENTRIES):
                each = curve.damage_per_cycle(np.outer(usage[some], levels))
                sums[:, some] = each @ cycles, (each > 0) @ cycles
        return sums

    def _add(self, name: str, order: int | None, speed_rpm: float, usage: float, sums: np.ndarray) -> None:
        factor, points = 1 / usage if usage else None, np.flatnonzero(sums[0])
        row = Damage(name=name, order=order, speed_rpm=speed_rpm, least_factor=factor, cycles=0, damage=0)
        self.shares.append(_Share(row, points, *sums[:, points]))

    def _all_orders(self, speed_rpm: float) -> tuple[np.ndarray, np.ndarray]:
        """The orders' stresses added at their crests (p,), and how often in Hz their sum crosses zero."""
        search, sums = self.search, np.zeros((3, len(self.search.rows)))
        for curve in self.response.orders:
            try:
                motion = order_motion(search.fields.sweep, self.response, curve.order, speed_rpm)
            except InputError as error:
                self.doubts[str(error)] = None
                continue
            stress = search.alternating(curve.nodal_diameter, speed_rpm, motion)
            sums += stress, stress**2, (stress * curve.order * speed_rpm / 60) ** 2
        return search.project.fatigue.mistuning_factor * sums[0], np.sqrt(
            sums[2] / np.where(sums[1], sums[1], 1)
        )

    def dwell(self, dwell: Dwell) -> None:
        response = self.response
        low, high = np.clip(_span(dwell), response.from_rpm, response.to_rpm)
        peaks = [
            peak.speed_rpm for peak in response.peaks if peak.speed_rpm and low <= peak.speed_rpm <= high
        ]
        worst, highest, most_cycles = np.zeros((2, len(self._usage))), (0.0, dwell.speed_rpm), 0.0
        for speed in sorted({float(low), dwell.speed_rpm, float(high), *peaks}):
            alternating, hertz = self._all_orders(speed)
            usage = self._meet(speed, self.search.limits(speed), alternating)
            sums = self._sum(usage, np.ones(1), np.array([3600 * dwell.hours])) * hertz
            worst, highest = (
                np.where(sums[0] > worst[0], sums, worst),
                max(highest, (float(usage.max()), speed)),
            )
            most_cycles = max(most_cycles, 3600 * dwell.hours * float(hertz[usage.argmax()]))
        self.cycles_run += most_cycles
        self._add(dwell.name, None, highest[1], highest[0], worst)

    def transits(self, peak: Peak, transits: list[Transit]) -> None:
        """Through one crossing. Its shape and mean stress are those of the steady peak throughout."""
        row, state = peak.resonance, None
        for transit in transits:
            low, high = sorted((transit.from_rpm, transit.to_rpm))
            if not peak.amplitude or peak.speed_rpm is None:
                self.doubts |= {peak.message: None} if peak.message and low <= row.speed_rpm <= high else {}
                continue
            run = passage(
                self.response, peak, np.copysign(transit.rate_rpm_per_s, transit.to_rpm - transit.from_rpm)
            )
            inside = (run.speeds_rpm >= low) & (run.speeds_rpm <= high)
            if not inside.any():
                continue
            limits, alternating = state = state or peak_stresses(self.search, self.response, peak)
            top = run.amplitude[inside].max()
            usage = self._meet(peak.speed_rpm, limits, alternating * top / peak.amplitude)
            sums = self._sum(usage, run.amplitude[inside] / top, transit.count * run.cycles[inside])
            self._add(transit.name, row.order, peak.speed_rpm, float(usage.max()), sums)

    def _seconds_at(self, peak: Peak) -> float | None:
        """The life at a steady peak: infinite below the endurance limit, and None without an S-N curve."""
        limits, alternating = peak_stresses(self.search, self.response, peak)
        try:
            damage = self._sum(limits.usage(alternating), np.ones(1), np.array([peak.frequency_hz]))[0].max()
        except _NoSum:
            return None
        return float(1 / damage) if damage else np.inf

    def avoided_resonances(self, dwells: list[Dwell]) -> list[Reservation]:
        """The worst that does damage inside a band, where the machine may stay, and that no dwell counts."""
        lives = [
            (seconds, peak)
            for peak in self.response.peaks
            if peak.amplitude and peak.speed_rpm and peak.resonance.verdict == "in band"
            if all(_distance(dwell, peak.speed_rpm) > 0 for dwell in dwells)
            if (seconds := self._seconds_at(peak)) != np.inf
        ]
        if not lives:
            return []
        seconds, peak = min(lives, key=lambda pair: pair[0] or 0.0)
        fate = "exceeds the endurance limit" if seconds is None else f"fails within {_duration(seconds)}"
        text = (
            f"A dwell at {peak.speed_rpm:.0f} rpm {fate}: order {peak.resonance.order} resonates there, "
            f"inside the band '{peak.resonance.band}', and the duty spends no hours at it. Add such a dwell, "
            "or move the resonance out of the band."
        )
        return [Reservation(text=text, kind="duty")]

    def result(self, doubts: list[str]) -> LifeResult:
        total, search, project = np.zeros(len(self._usage)), self.search, self.search.project
        for share in self.shares:
            total[share.points] += share.damage
        point = int(total.argmax() if total.any() else self._usage.argmax())
        above = total.any() and (self._usage > np.array([c.top for c in self._curves])[search.zone_of]).any()
        speed, alternating = self._worst[:, point]
        spot = search.spot(search.limits(speed), point, alternating) if self.shares else None
        warnings = singular_warnings([spot]) if spot else []
        if self.cycles_run > (tested := self._curves[search.zone_of[point]].tested_cycles):
            warnings.append(
                f"One duty has {self.cycles_run:.1e} cycles, but the endurance limit is known only to "
                f"{tested:.1e}. That lower stresses do no damage is assumed; many alloys go on weakening."
            )
        rows = sorted((s.at(point) for s in self.shares), key=lambda r: (-r.damage, r.least_factor or np.inf))
        return LifeResult(
            state="above curve" if above else "finite" if total.any() else "below limit",
            duty_hours=project.duty.hours,
            mistuning_factor=project.fatigue.mistuning_factor,
            damage=total[point],
            spot=spot,
            rows=tuple(rows),
            doubts=tuple(doubts),
            warnings=(*search.warnings, *warnings, *_near_misses(project, self.response)),
        )


def _duration(seconds: float) -> str:
    if seconds < 120:
        return f"{np.ceil(seconds):.0f} s"
    return f"{np.ceil(seconds / 60):.0f} minutes" if seconds < 7200 else f"{np.ceil(seconds / 3600):.0f} h"


def _check_damping(response: ResponseResult) -> None:
    if response.flutter:
        raise _NoSum("A mode flutters, so its stress has no bound. Remove the flutter first.")
    forced = {curve.order for curve in response.orders if curve.loads}
    for peak in response.peaks:
        if peak.amplitude is None and peak.resonance.order in forced:
            raise _NoSum(peak.message)


def _near_misses(project: Project, response: ResponseResult) -> list[str]:
    """A peak is far narrower than the error of a computed frequency, so a dwell beside one may sit on it."""
    return [
        f"'{dwell.name}' runs within {100 * _NEAR_RESONANCE:g} % of the resonance of order "
        f"{peak.resonance.order} at {peak.speed_rpm:.0f} rpm, and is counted beside it. Widen its spread to "
        "count the peak."
        for dwell in project.duty.dwells
        for peak in response.peaks
        if peak.speed_rpm
        and peak.resonance.crossing
        and dwell.spread_percent / 100 + 1e-5 < abs(peak.speed_rpm / dwell.speed_rpm - 1) < _NEAR_RESONANCE
    ][:3]


def run(
    project: Project, sweep: SweepResult, table: ResonanceResult, response: ResponseResult, progress: Progress
) -> LifeResult:
    duty, miner = project.duty, _Miner(StressSearch(project, SweepFields(sweep)), response)
    dwells, transits = [d for d in duty.dwells if d.hours], [t for t in duty.transits if t.count]
    crossings = [peak for peak in response.peaks if peak.resonance.crossing and transits]
    try:
        _check_damping(response)
        steps = [partial(miner.dwell, dwell) for dwell in dwells]
        steps += [partial(miner.transits, peak, transits) for peak in crossings]
        for done, step in enumerate(steps):
            progress(done / len(steps), "Summing the damage")
            step()
    except _NoSum as reason:
        return LifeResult(state="unknown", reason=str(reason), duty_hours=duty.hours)
    doubts = list(miner.doubts)
    if fatigue_inputs(project):
        doubts.append("Life takes the general mistuning factor, not the stated blades. Set it to cover them.")
    if not table.complete:
        doubts.append("The search for resonances is incomplete.")
    if any(
        not response.from_rpm <= end <= response.to_rpm for t in transits for end in (t.from_rpm, t.to_rpm)
    ):
        doubts.append("A pass runs beyond the sweep, where resonances are not known. Widen the sweep.")
    ranges = [
        *map(_span, dwells),
        *((min(t.from_rpm, t.to_rpm), max(t.from_rpm, t.to_rpm)) for t in transits),
    ]
    reservations = (
        *dwell_gaps(sweep, project),
        *harmful_orders(miner.search, ranges, 1.0),
        *miner.avoided_resonances(dwells),
    )
    return miner.result(doubts).replace(reservations=reservations)
