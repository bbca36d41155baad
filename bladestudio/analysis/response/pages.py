"""The excitation, the damping, and the forced response that follows from the two."""

from bladestudio.analysis.response.damping_page import DAMPING_PAGE
from bladestudio.analysis.response.excitation_page import EXCITATION_PAGE
from bladestudio.analysis.response.picks import forced_orders, peak_name, picked_peak
from bladestudio.model.response import ResponseSettings
from bladestudio.presentation.context import Context, Pick, Unavailable
from bladestudio.presentation.page import Facts, Fields, Note, Page, Select, Solve, Step
from bladestudio.presentation.wording import at_speed, number


def _picked(context: Context) -> dict[str, str]:
    if (peak := picked_peak(context)) is None:
        return {}
    if peak.amplitude is None:
        return {"Selected": peak_name(peak), "No amplitude": peak.message}
    return {
        "Selected": peak_name(peak),
        "At": at_speed(peak.frequency_hz or 0, peak.speed_rpm or 0),
        "Amplitude": context.amount(peak.amplitude, "amplitude"),
        "Damping ratio": number(peak.damping_ratio or 0, 3),
    }


def _orders(context: Context) -> tuple[dict[int, str], int]:
    try:
        return forced_orders(context)
    except Unavailable:
        raise Unavailable("No order has a response yet") from None


def _take_order(context: Context, order: int) -> Pick | None:
    """Without a wave it is no resonance, so the 3D view shows the peak of the sweep in frequency."""
    if (pick := context.pick) is None or pick.order == order:
        return None
    return Pick(pick.nodal_diameter, pick.speed_rpm, pick.number, order)


_CONTROLS = (
    Facts(_picked),
    Fields(ResponseSettings, ("response",), "acceleration_rpm_s"),
    Note("Against frequency", "heading"),
    Select("Engine order", _orders, _take_order, labelled=True),
    Fields(ResponseSettings, ("response",), "held_rpm from_hz to_hz wave"),
    Solve(),
)
PAGES = (
    EXCITATION_PAGE,
    DAMPING_PAGE,
    Page(
        "response",
        "Forced response",
        "Amplitude and life",
        "guide/response.md#results",
        (Step(("response",), _CONTROLS),),
        rank=30,
    ),
)
