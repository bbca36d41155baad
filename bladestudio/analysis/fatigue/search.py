"""The search of every node for the worst pairing of mean and alternating stress."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bladestudio.analysis.fatigue.criteria import allowed_amplitude, equivalent_mean
from bladestudio.analysis.fatigue.results import WorstPoint
from bladestudio.analysis.fatigue.zones import zones_of
from bladestudio.analysis.modes.fields import SweepFields
from bladestudio.analysis.modes.shapes import Mode
from bladestudio.analysis.structure.blade_sections import BladeSections, has_sections
from bladestudio.analysis.structure.corners import SINGULAR_PLACES, singular_places
from bladestudio.analysis.structure.stress import peak_length, von_mises
from bladestudio.core.vectors import radius_of
from bladestudio.model.project import Project


@dataclass(frozen=True)
class Limits:
    """The steady state at one speed, at each of the search's points (p,). Stresses are in Pa.

    `allowed` is NaN where `gaps` says why, and 0 where the mean stress leaves no strength. `steady` is
    the von Mises stress, to be held against `tensile` and `proof`.
    """

    temperatures: np.ndarray
    mean: np.ndarray
    steady: np.ndarray
    tensile: np.ndarray
    proof: np.ndarray
    allowed: np.ndarray
    gaps: tuple[str, ...]

    @property
    def overloaded(self) -> bool:
        return bool((self.allowed == 0).any())

    def usage(self, alternating: np.ndarray) -> np.ndarray:
        """The inverse of each point's safety factor; 0 where there is none."""
        return np.divide(alternating, self.allowed, out=np.zeros(len(alternating)), where=self.allowed > 0)


@dataclass(frozen=True)
class LeastFactor:
    """The worst point of one vibration, with its factor if one can be given; else `note` says why not."""

    point: int
    factor: float | None
    factor_elsewhere: float | None
    note: str


class StressSearch:
    """A point is a node, or a shell's face there, in one zone. `warnings` gathers those of every speed."""

    def __init__(self, project: Project, fields: SweepFields) -> None:
        self.project, self.fields, self.mesh = project, fields, fields.mesh
        self.zones = zones_of(project, self.mesh)
        self.rows = np.concatenate([zone.rows for zone in self.zones])
        self.zone_of = np.repeat(np.arange(len(self.zones)), [len(zone.rows) for zone in self.zones])
        self.nodes = self.rows % len(self.mesh.nodes)
        self.singular = singular_places(project, self.mesh)[self.nodes]
        self.warnings: dict[str, None] = {}
        self._radius = radius_of(self.mesh.nodes[self.nodes])

    def limits(self, speed_rpm: float) -> Limits:
        stress, criterion = self.fields.mean_stress(speed_rpm), self.project.fatigue.criterion
        mean, steady = equivalent_mean(stress)[self.rows], von_mises(stress)[self.rows]
        field, columns, gaps = self.project.loads.temperature, [], []
        for index, zone in enumerate(self.zones):
            own = self.zone_of == index
            hot = (
                field.at(self._radius[own], speed_rpm)
                if field
                else np.full(own.sum(), zone.part.temperature_c)
            )
            strengths = (zone.material.values(name, hot) for name in ("tensile_strength", "yield_strength"))
            columns.append(
                (hot, *strengths, allowed_amplitude(zone.material, zone.factors, criterion, hot, mean[own]))
            )
            gaps.append(zone.gap(criterion, hot))
            self.warnings |= dict.fromkeys(filter(None, [gaps[-1], *zone.cautions(criterion, hot)]))
        temperatures, tensile, proof, allowed = np.hstack(columns)
        allowed[np.maximum(mean, steady) >= tensile] = 0
        return Limits(temperatures, mean, steady, tensile, proof, allowed, tuple(filter(None, gaps)))

    def alternating(self, nodal_diameter: int | None, speed_rpm: float, motion: np.ndarray) -> np.ndarray:
        """The peak von Mises stress (p,) over one cycle. Every sector sees it, each at its own phase."""
        return np.asarray(von_mises(self.fields.stress(nodal_diameter, speed_rpm, motion))[self.rows])

    def of_mode(self, mode: Mode) -> np.ndarray:
        """The `alternating` stress of a free mode."""
        return self.alternating(mode.nodal_diameter, mode.speed_rpm, mode.motion)

    def worst(self, limits: Limits, alternating: np.ndarray) -> LeastFactor:
        if limits.overloaded:
            return self._overload(limits)
        usage, note = limits.usage(alternating), " ".join(limits.gaps)
        if not usage.any():
            return LeastFactor(
                int(alternating.argmax()), None, None, note or "The vibration causes no stress."
            )
        point, smooth = int(usage.argmax()), usage[self.singular == 0].max(initial=0)
        elsewhere = float(1 / smooth) if self.singular[point] and smooth else None
        return LeastFactor(point, float(1 / usage[point]), elsewhere, note)

    def _overload(self, limits: Limits) -> LeastFactor:
        level = np.maximum(limits.mean, limits.steady)
        point = int((level * (limits.allowed == 0)).argmax())
        tensile, title = limits.tensile[point], self.zones[self.zone_of[point]].title
        fault = "uses up its endurance limit"
        if level[point] >= tensile:
            fault = f"is above its tensile strength of {tensile / 1e6:.0f} MPa"
        note = f"The mean stress in {title}, {level[point] / 1e6:.0f} MPa, {fault}, so there is no margin."
        return LeastFactor(point, None, None, note)

    def spot(self, limits: Limits, point: int, alternating: float) -> WorstPoint:
        zone, node, place = (
            self.zones[self.zone_of[point]],
            self.nodes[point],
            SINGULAR_PLACES[self.singular[point]],
        )
        sections = self._sections if zone.name == "blade" else None
        return WorstPoint(
            part=zone.name,
            node=node,
            face="" if not self.mesh.has_shells else "top" if self.rows[point] == node else "bottom",
            radius=self._radius[point],
            span_percent=100 * float(sections.span(self.mesh.nodes[node])) if sections else None,
            temperature_c=limits.temperatures[point],
            mean=limits.mean[point],
            alternating=alternating,
            allowed=None if np.isnan(limits.allowed[point]) else limits.allowed[point],
            singular=place[0] if place else "",
        )

    def tip_amplitude(self, motion: np.ndarray) -> float:
        """The largest displacement, in m, along the blade's tip or else round the outer edge."""
        return float(peak_length(motion[self._tip]).max())

    @cached_property
    def _tip(self) -> np.ndarray:
        radius = radius_of(self.mesh.nodes)
        outermost = np.flatnonzero(radius >= radius.max() - 0.01 * np.ptp(radius))
        if (sections := self._sections) is None:
            return outermost
        # A tip that slopes is not all at the largest radius.
        return np.union1d(
            outermost, np.setdiff1d(self.mesh.elements[sections.layers[-1]], sections.rings[-1])
        )

    @cached_property
    def _sections(self) -> BladeSections | None:
        return BladeSections(self.mesh) if has_sections(self.mesh) else None


def singular_warnings(spots: list[WorstPoint], what: str = "") -> list[str]:
    """One for each kind of place at which a worst point lies. `what` names the things that have the spots."""
    places = [spot.singular for spot in spots]

    def share(name: str) -> str:
        return f" of {places.count(name)} of the {len(spots)} {what}" if what else ""

    return [
        f"The worst point{share(name)} lies at {name}, "
        f"where stress grows as the mesh is refined. For a true peak, {cure}."
        for name, cure in filter(None, SINGULAR_PLACES)
        if name in places
    ]
