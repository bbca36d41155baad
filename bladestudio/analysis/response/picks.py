"""The peak that the user has selected, and the sweep in frequency that goes with the selection."""

from bladestudio.analysis.resonance.picks import resonance_pick
from bladestudio.analysis.response.frequency import FrequencyPeak, FrequencyResponse, frequency_response
from bladestudio.analysis.response.results import Peak
from bladestudio.presentation.context import Context, Unavailable
from bladestudio.presentation.wording import mode_name


def peak_name(peak: Peak) -> str:
    row = peak.resonance
    return f"EO {row.order}, {mode_name(peak.nodal_diameter, row.mode, row.label)}"


def picked_peak(context: Context) -> Peak | None:
    """None if the selected mode is no resonance."""
    peaks, pick = context.result("response").peaks, context.pick
    return next((peak for peak in peaks if resonance_pick(peak.resonance) == pick), None)


def forced_orders(context: Context) -> tuple[dict[int, str], int]:
    """The titles of the orders that have forces, and the one that is selected."""
    orders = {curve.order: f"EO {curve.order}" for curve in context.result("response").orders if curve.loads}
    if not orders:
        raise Unavailable("No source has forces. Give one its forces under Excitation.")
    wanted = [pick.order for pick in (context.pick, context.chosen) if pick and pick.order]
    return orders, next(order for order in (*wanted, *orders) if order in orders)


def picked_sweep(context: Context) -> FrequencyResponse:
    """Of the selected order, at the held speed or else the selected one."""
    results = {name: context.result(name) for name in ("response", "modes")}
    settings, pick = context.project.response, context.pick
    order = forced_orders(context)[1] * (-1 if settings.wave == "reversed" else 1)
    speed = settings.held_rpm if settings.held_rpm is not None else pick.speed_rpm if pick else 0.0
    asked = order, speed, settings.from_hz, settings.to_hz
    solved = Context(context.project, results, context.units)
    key = results["response"].fingerprint, asked
    return context.cached("frequency response", key, lambda: frequency_response(solved, *asked))


def picked_top(sweep: FrequencyResponse, context: Context) -> FrequencyPeak | None:
    pick = context.pick
    return next((peak for peak in sweep.peaks if pick and peak.mode == pick.number), None)
