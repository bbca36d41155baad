"""The selected row of each result, and the stresses at all its nodes. Each function raises `Unavailable`."""

from collections.abc import Hashable
from dataclasses import dataclass

from bladestudio.analysis.fatigue.maps import ZoneMap, margin_maps, mode_maps
from bladestudio.analysis.fatigue.results import Allowable, ResonanceMargin, WorstPoint
from bladestudio.analysis.resonance.picks import resonance_name, resonance_pick
from bladestudio.presentation.context import Context, Unavailable
from bladestudio.presentation.wording import mode_name

NO_RESONANCE = "There is no resonance to judge in the range solved."
NO_MODE = "Only rigid-body modes were solved. Solve for more modes."


@dataclass(frozen=True, eq=False)
class StressMap:
    """One vibration at every node. `key` changes whenever it does."""

    key: Hashable
    name: str
    zones: list[ZoneMap]
    spot: WorstPoint
    required_factor: float


def margin_name(margin: ResonanceMargin) -> str:
    return f"{resonance_name(margin.resonance)}, {margin.resonance.speed_rpm:.0f} rpm"


def picked_margin(context: Context) -> ResonanceMargin:
    """Or else that with the least factor."""
    margins: tuple[ResonanceMargin, ...] = context.result("fatigue").margins
    if not margins:
        raise Unavailable(NO_RESONANCE)
    pick, least = context.pick, next((m for m in margins if m.safety_factor), margins[0])
    return next((m for m in margins if resonance_pick(m.resonance) == pick), least)


def picked_allowable(context: Context) -> Allowable:
    """Or else the first."""
    rows: tuple[Allowable, ...] = context.result("allowables").allowables
    if not rows:
        raise Unavailable(NO_MODE)
    place = (pick := context.pick) and (pick.nodal_diameter, pick.number)
    return next((row for row in rows if (row.nodal_diameter, row.mode) == place), rows[0])


def _size(allowable_amplitude: float | None) -> str:
    return "its allowable amplitude" if allowable_amplitude else "1 mm"


def margin_map(context: Context) -> StressMap:
    result, margin, project = context.result("fatigue"), picked_margin(context), context.project
    sweep, response = context.result("modes"), context.result("response")
    name, key = margin_name(margin), (result.fingerprint, resonance_pick(margin.resonance))
    if margin.amplitude is None:
        name += f": no response, so shown at {_size(margin.allowable_amplitude)}"
    zones = context.cached("margin maps", key, lambda: margin_maps(project, sweep, response, margin))
    return StressMap(key, name, zones, margin.spot, result.required_factor)


def allowable_map(context: Context) -> StressMap:
    result, row, project = context.result("allowables"), picked_allowable(context), context.project
    sweep, place = context.result("modes"), (row.nodal_diameter, result.speed_rpm, row.mode)
    mode, key = mode_name(row.nodal_diameter, row.mode, row.label), (result.fingerprint, place)
    zones = context.cached("mode maps", key, lambda: mode_maps(project, sweep, place, row.spot))
    name = f"{mode}, {result.speed_rpm:.0f} rpm, at {_size(row.amplitude)}"
    return StressMap(key, name, zones, row.spot, result.required_factor)
