"""What the diagrams show of a verdict: every node of one resonance, and an order's stress against speed.

These are quick to make and large to keep, so results do not hold them.
"""

from dataclasses import dataclass

import numpy as np

from bladestudio.analysis.fatigue.criteria import allowed_amplitude
from bladestudio.analysis.fatigue.results import ResonanceMargin, WorstPoint
from bladestudio.analysis.fatigue.search import Limits, StressSearch
from bladestudio.analysis.fatigue.verdict import peak_stresses
from bladestudio.analysis.modes.fields import SweepFields
from bladestudio.analysis.modes.results import SweepResult
from bladestudio.analysis.modes.shapes import mode_at
from bladestudio.analysis.response.equations import motion_of
from bladestudio.analysis.response.motion import order_response
from bladestudio.analysis.response.results import ResponseResult
from bladestudio.analysis.structure.stress import von_mises
from bladestudio.model.project import Project

_LINE_POINTS = 201
_EVERY = 3


@dataclass(frozen=True)
class ZoneMap:
    """One zone's `nodes` (k,) with their stresses in Pa; `allowed` is NaN where it is not known.

    `line` (2, m) is the allowed against the mean stress at `temperature_c`, that of the zone's worst node.
    """

    name: str
    nodes: np.ndarray
    mean: np.ndarray
    alternating: np.ndarray
    allowed: np.ndarray
    temperature_c: float
    line: np.ndarray


def _zone_maps(
    search: StressSearch, limits: Limits, alternating: np.ndarray, spot: WorstPoint
) -> list[ZoneMap]:
    """The stresses are scaled to those of `spot`, which a free mode has at its allowable amplitude."""
    at_spot = alternating[search.nodes == spot.node].max()
    alternating, maps = alternating * (spot.alternating / at_spot if at_spot else 1), []
    for index, zone in enumerate(search.zones):
        own = np.flatnonzero(search.zone_of == index)
        worst = own[limits.usage(alternating)[own].argmax()]
        mean = np.linspace(
            0, np.nan_to_num(limits.tensile[worst], nan=2 * limits.mean.max() + 1e8), _LINE_POINTS
        )
        hot = np.full(len(mean), limits.temperatures[worst])
        line = np.array(
            [
                mean,
                allowed_amplitude(zone.material, zone.factors, search.project.fatigue.criterion, hot, mean),
            ]
        )
        stresses = limits.mean[own], alternating[own], limits.allowed[own]
        maps.append(ZoneMap(zone.name, search.nodes[own], *stresses, float(hot[0]), line))
    return maps


def margin_maps(
    project: Project, sweep: SweepResult, response: ResponseResult, margin: ResonanceMargin
) -> list[ZoneMap]:
    search = StressSearch(project, SweepFields(sweep))
    peak = next(peak for peak in response.peaks if peak.resonance == margin.resonance)
    return _zone_maps(search, *peak_stresses(search, response, peak), margin.spot)


def mode_maps(
    project: Project, sweep: SweepResult, place: tuple[int | None, float, int], spot: WorstPoint
) -> list[ZoneMap]:
    """Of a free mode, given by its nodal diameter, speed and number."""
    search = StressSearch(project, SweepFields(sweep))
    alternating = search.of_mode(mode_at(sweep, *place))
    return _zone_maps(search, search.limits(place[1]), alternating, spot)


def stress_curve(sweep: SweepResult, response: ResponseResult, order: int) -> np.ndarray:
    """Speeds in rpm and the tuned wheel's largest alternating stress in Pa (2, m), every peak included."""
    curve, fields = order_response(response, order), SweepFields(sweep)
    tops = [peak.speed_rpm for peak in response.peaks if peak.resonance.order == order and peak.speed_rpm]
    kept = np.isin(curve.speeds_rpm, tops)
    kept[::_EVERY] = kept[-1:] = True
    stresses = []
    for speed, coordinates in zip(curve.speeds_rpm[kept], curve.coordinates[kept], strict=True):
        motion = motion_of(sweep, curve.weights, curve.loads, coordinates)
        stresses.append(von_mises(fields.stress(curve.nodal_diameter, speed, motion)).max())
    return np.array([curve.speeds_rpm[kept], stresses])
