"""Measured peaks: each is named, and its reading is scaled to the worst stress of its mode."""

from functools import cache

from bladestudio.analysis.correlation.naming import name_peak
from bladestudio.analysis.correlation.results import GaugeResult, NamedPeak
from bladestudio.analysis.correlation.surface_point import MountedGauge, mount
from bladestudio.analysis.fatigue.search import StressSearch, singular_warnings
from bladestudio.analysis.fatigue.zones import strength_inputs
from bladestudio.analysis.modes.fields import SweepFields
from bladestudio.analysis.modes.order_spectrum import source_orders
from bladestudio.analysis.modes.results import SweepResult
from bladestudio.analysis.modes.shapes import mode_at
from bladestudio.analysis.structure.stress import von_mises
from bladestudio.core.errors import InputError
from bladestudio.core.progress import Progress
from bladestudio.model.gauges import Gauge
from bladestudio.model.project import Project

# Of the mode's worst stress: below the first a gauge is blind, and below the second it is in doubt.
_BLIND_SHARE, _WEAK_SHARE = 0.01, 0.1
_MISPLACED_M, _STEEP_CHANGE = 1e-3, 0.25


def lacks(project: Project) -> str:
    return "" if project.test.peaks else "There are no strain-gauge peaks. Import them under Test data."


def inputs(project: Project) -> object:
    sources = [(s.name, s.count, s.multiples, list(source_orders(s))) for s in project.operation.sources]
    return project.test.replace(source=""), sources, strength_inputs(project)


def _doubted(named: NamedPeak, *doubts: str) -> NamedPeak:
    return named.replace(doubts=(*named.doubts, *filter(None, doubts)))


def _scaled(search: StressSearch, named: NamedPeak, gauge: MountedGauge) -> NamedPeak:
    speed = named.peak.speed_rpm
    mode = mode_at(search.fields.sweep, named.nodal_diameter, speed, named.mode or 0)
    stress = search.fields.stress(mode.nodal_diameter, speed, mode.motion)
    (reading, gradient), alternating = gauge.read(stress), von_mises(stress)[search.rows]
    share = reading / alternating.max()
    if share < _BLIND_SHARE:
        return _doubted(
            named, "The gauge lies on a nodal line of this mode's stress, so it cannot be scaled."
        )
    doubt = ""
    if share < _WEAK_SHARE or gradient * _MISPLACED_M > _STEEP_CHANGE * reading:
        doubt = (
            f"The gauge lies near a nodal line or on a steep slope of stress: it sees {100 * share:.0f} % "
            f"of the worst, and 1 mm aside that changes by {100 * gradient * _MISPLACED_M / reading:.0f} %."
        )
    scale, limits = named.peak.stress / reading, search.limits(speed)
    found = search.worst(limits, scale * alternating)
    return _doubted(named, doubt, found.note).replace(
        worst_stress=scale * alternating.max(),
        amplitude=scale * search.tip_amplitude(mode.shape),
        safety_factor=found.factor,
        spot=search.spot(limits, found.point, scale * alternating[found.point]),
    )


def run(project: Project, sweep: SweepResult, progress: Progress) -> GaugeResult:
    test, search, found = project.test, StressSearch(project, SweepFields(sweep)), []

    @cache
    def mounted(gauge: Gauge | None, name: str) -> MountedGauge | str:
        if gauge is None:
            which = f"the gauge '{name}'" if name else "its gauge, and name it in the peak's row,"
            return f"Give the place and direction of {which} to scale the reading."
        try:
            return mount(sweep.solid, gauge)
        except InputError as error:
            return str(error)

    for done, peak in enumerate(test.peaks):
        progress(done / len(test.peaks), "Naming the measured peaks")
        named = name_peak(sweep, project.operation.sources, test, peak)
        if named.mode:
            gauge = mounted(test.gauge_of(peak), peak.gauge)
            named = _doubted(named, gauge) if isinstance(gauge, str) else _scaled(search, named, gauge)
        found.append(named)
    warnings = [*search.warnings, *singular_warnings([p.spot for p in found if p.spot], "scaled peaks")]
    return GaugeResult(peaks=tuple(found), warnings=tuple(warnings))
