"""What the pages of the forced response share: the chosen source, the chosen peak and its frequency sweep."""

from typing import Any

from bladestudio.analysis.resonance.picks import resonance_pick
from bladestudio.analysis.response.frequency import FrequencyResponse, frequency_response
from bladestudio.analysis.response.results import Peak
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.widgets.binding import Binding
from bladestudio.model.settings import Source
from bladestudio.presentation.context import Unavailable

_SOURCE, _ORDER = "source", "order"


def source_index(session: Session) -> int:
    return min(int(session.property(_SOURCE) or 0), len(session.project.operation.sources) - 1)


def choose_source(session: Session, index: int) -> None:
    session.setProperty(_SOURCE, index)
    session.changed.emit()


def chosen_source(session: Session) -> Source:
    """Raises `Unavailable`."""
    if not (sources := session.project.operation.sources):
        raise Unavailable(tr("There is no source yet. Add the vanes, struts or distortion under Operation."))
    return sources[source_index(session)]


def _replaced(record: Any, path: tuple[str, ...], value: Any) -> Any:
    return (
        record.replace(**{path[0]: _replaced(getattr(record, path[0]), path[1:], value)}) if path else value
    )


def in_source(session: Session, *path: str) -> Binding:
    """A field of the chosen source; it reads None if anything on the way is absent."""

    def read() -> Any:
        value: Any = chosen_source(session) if session.project.operation.sources else None
        for name in path:
            value = getattr(value, name, None)
        return value

    def write(value: Any, title: str) -> None:
        sources, index = list(session.project.operation.sources), source_index(session)
        sources[index] = _replaced(sources[index], path, value)
        session.document.edit(("operation", "sources"), tuple(sources), title)

    return Binding(read, write)


def chosen_peak(session: Session) -> Peak | None:
    """That of the picked resonance, if the pick is one. Raises `Unavailable`."""
    peaks, pick = session.result("response").peaks, session.pick
    return next((peak for peak in peaks if resonance_pick(peak.resonance) == pick), None)


def choose_order(session: Session, order: int) -> None:
    """The order to sweep in frequency, until a resonance is picked."""
    session.setProperty(_ORDER, order)


def swept_order(session: Session) -> int:
    """Raises `Unavailable`."""
    orders, pick = [each.order for each in session.result("response").orders if each.loads], session.pick
    if not orders:
        raise Unavailable(tr("No source has forces. Give one its forces under Excitation."))
    if pick and pick.order and pick.order in orders:
        choose_order(session, pick.order)
    return int(order) if (order := session.property(_ORDER)) in orders else orders[0]


def swept(session: Session) -> FrequencyResponse:
    """Against frequency, at the held speed or else the picked one. Raises `Unavailable`."""
    response, settings, study = session.result("response"), session.project.response, session.document.study
    order, pick = swept_order(session) * (-1 if settings.wave == "reversed" else 1), session.pick
    speed = settings.held_rpm if settings.held_rpm is not None else pick.speed_rpm if pick else 0.0
    asked = order, speed, settings.from_hz, settings.to_hz
    return session.derived.get(
        "swept", (response.fingerprint, asked), lambda: frequency_response(study, *asked)
    )
