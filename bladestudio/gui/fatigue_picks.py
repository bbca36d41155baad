"""What the fatigue pages share: the picked row of each result, and the stresses at all its nodes."""

from dataclasses import dataclass

from bladestudio.analysis.correlation.results import NamedPeak
from bladestudio.analysis.fatigue.maps import ZoneMap, margin_maps, mode_maps
from bladestudio.analysis.fatigue.results import Allowable, Margin, Spot
from bladestudio.analysis.resonance.picks import resonance_pick
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.presentation.context import Pick, Unavailable
from bladestudio.presentation.wording import amount, mode_name


@dataclass(frozen=True, eq=False)
class Judged:
    """One vibration at every node. `key` changes whenever it does."""

    key: object
    caption: str
    zones: list[ZoneMap]
    spot: Spot
    required_factor: float


def margin_name(margin: Margin) -> str:
    row = margin.resonance
    return tr("EO {0}, {1}, {2:.0f} rpm").format(
        row.order, mode_name(row.nodal_diameter, row.mode, row.label), row.speed_rpm
    )


def place_name(session: Session, spot: Spot) -> str:
    height = tr("radius {0}").format(amount(spot.radius, "length", session.units))
    if spot.span_percent is not None:
        height = tr("{0:.0f} % span").format(spot.span_percent)
    face = [tr("{0} face").format(tr(spot.face))] * bool(spot.face)
    return ", ".join([tr(spot.part), *face, height, tr("node {0}").format(spot.node + 1)])


def picked_margin(session: Session) -> Margin:
    """Or else the worst. Raises `Unavailable`."""
    if not (margins := session.result("fatigue").margins):
        raise Unavailable(tr("There is no resonance to judge in the range solved."))
    pick = session.pick
    found: Margin = next((m for m in margins if resonance_pick(m.resonance) == pick), margins[0])
    return found


def picked_allowable(session: Session) -> Allowable:
    """Or else the first. Raises `Unavailable`."""
    if not (rows := session.result("allowables").allowables):
        raise Unavailable(tr("Only rigid-body modes were solved. Solve for more modes."))
    place = (pick := session.pick) and (pick.nodal_diameter, pick.number)
    found: Allowable = next((row for row in rows if (row.nodal_diameter, row.mode) == place), rows[0])
    return found


def peak_pick(peak: NamedPeak) -> Pick | None:
    return None if peak.mode is None else Pick(peak.nodal_diameter, peak.peak.speed_rpm, peak.mode)


def judged_margin(session: Session) -> Judged:
    """Raises `Unavailable`."""
    result, margin, project = session.result("fatigue"), picked_margin(session), session.project
    sweep, response = session.result("modes"), session.result("response")
    caption, key = margin_name(margin), (result.fingerprint, resonance_pick(margin.resonance))
    if margin.amplitude is None:
        size = tr("its allowable amplitude") if margin.allowable_amplitude else tr("1 mm")
        caption += tr(": no response, so shown at {0}").format(size)

    def judged() -> Judged:
        return Judged(
            key, caption, margin_maps(project, sweep, response, margin), margin.spot, result.required_factor
        )

    return session.derived.get("judged margin", key, judged)


def judged_allowable(session: Session) -> Judged:
    """Raises `Unavailable`."""
    result, row, project = session.result("allowables"), picked_allowable(session), session.project
    sweep, place = session.result("modes"), (row.nodal_diameter, result.speed_rpm, row.mode)
    size = tr("its allowable amplitude") if row.amplitude else tr("1 mm")
    caption = tr("{0}, {1:.0f} rpm, at {2}").format(
        mode_name(row.nodal_diameter, row.mode, row.label), place[1], size
    )
    key = result.fingerprint, place

    def judged() -> Judged:
        return Judged(
            key, caption, mode_maps(project, sweep, place, row.spot), row.spot, result.required_factor
        )

    return session.derived.get("judged mode", key, judged)
