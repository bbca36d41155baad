"""The order, source and mode behind a measured peak."""

from itertools import combinations

import numpy as np

from bladestudio.analysis.correlation.results import NamedPeak
from bladestudio.analysis.modes.interference import excited_diameter, signed_diameter, source_name
from bladestudio.analysis.modes.order_spectrum import source_orders
from bladestudio.analysis.modes.results import SweepResult
from bladestudio.analysis.modes.shapes import diameter_frequencies, spectrum_at
from bladestudio.model.gauges import GaugePeak, GaugeTest
from bladestudio.model.settings import Source

_WIDEST_ORDER_ERROR = 0.25
_FARTHEST_MULTIPLE = 2


def whole_order(measured: float, tolerance_percent: float) -> int | None:
    order = round(measured)
    near = abs(measured - order) <= min(order * tolerance_percent / 100, _WIDEST_ORDER_ERROR)
    return order if order and near else None


def likely_source(order: int, sources: tuple[Source, ...]) -> tuple[str, str]:
    """The source, and any doubt. A low multiple is likelier than a high one, and than two sources' beat."""

    def named(chosen: list[Source]) -> str:
        return " or ".join(source_name(each, order) for each in sorted(chosen, key=lambda s: -s.count))

    if stated := [source for source in sources if order in source_orders(source)]:
        return named(stated), ""
    dividing = [source for source in sources if order % source.count == 0]
    if higher := [s for s in dividing if order <= s.count * (s.multiples + _FARTHEST_MULTIPLE)]:
        return named(
            higher
        ), "The order is a higher multiple of its source than those listed under Operation."
    for few, many in combinations(sorted((s for s in sources if s.count > 1), key=lambda s: s.count), 2):
        for sign, made in (("−", many.count - few.count), ("+", many.count + few.count)):
            if made == order:
                return f"{many.name} {sign} {few.name}", "The order fits only the interaction of two sources."
    return "", "No listed source makes this order."


def _errors(sweep: SweepResult, diameter: int | None, peak: GaugePeak) -> np.ndarray:
    """How far, in percent of the measured frequency, each mode lies."""
    return np.asarray(
        100 * np.abs(diameter_frequencies(sweep, diameter, peak.speed_rpm) / peak.frequency_hz - 1)
    )


def _nearest_diameter(sweep: SweepResult, peak: GaugePeak) -> int | None:
    return min(sweep.nodal_diameters, key=lambda diameter: _errors(sweep, diameter, peak).min())


def _diameter(
    sweep: SweepResult, peak: GaugePeak, order: int | None, tolerance: float
) -> tuple[int | None, str]:
    mesh = sweep.solid.mesh
    if not mesh.cyclic:
        return None, ""
    if order is None:
        return _nearest_diameter(sweep, peak), "The nodal diameter is only that of the nearest frequency."
    excited = (signed_diameter if sweep.coriolis else excited_diameter)(order, mesh.sectors)
    if _errors(sweep, excited, peak).min() <= tolerance:
        return excited, ""
    if _errors(sweep, other := _nearest_diameter(sweep, peak), peak).min() > tolerance:
        return excited, ""
    return other, (
        f"The order excites nodal diameter {excited}, which has no mode near; only a mistuned wheel "
        "responds in another."
    )


def name_peak(sweep: SweepResult, sources: tuple[Source, ...], test: GaugeTest, peak: GaugePeak) -> NamedPeak:
    measured, tolerance = 60 * peak.frequency_hz / peak.speed_rpm, test.mode_tolerance_percent
    order = whole_order(measured, test.order_tolerance_percent)
    source, doubt = "", "Not synchronous: flutter, rotating stall or an acoustic resonance."
    if order:
        source, doubt = likely_source(order, sources)

    def named(*doubts: str, **mode: object) -> NamedPeak:
        known = {"peak": peak, "measured_order": measured, "order": order, "source": source}
        return NamedPeak.checked({**known, **mode, "doubts": list(filter(None, (doubt, *doubts)))})

    if not sweep.covers(peak.speed_rpm):
        return named("The speed lies outside the sweep; widen it.")
    diameter, diameter_doubt = _diameter(sweep, peak, order, tolerance)
    modes, errors = spectrum_at(sweep, diameter, peak.speed_rpm), _errors(sweep, diameter, peak)
    best, *others = np.argsort(errors).tolist()
    if errors[best] > tolerance:
        too_high = peak.frequency_hz > modes.frequencies_hz[-1]
        above = " It lies above all that were solved: solve for more." if too_high else ""
        return named(f"No mode lies within {tolerance:g} %.{above}")
    rivals = [
        f"Mode {i + 1} lies about as near."
        for i in others[:1]
        if errors[i] <= min(tolerance, 2 * errors[best] + 2)
    ]
    return named(
        diameter_doubt,
        *rivals,
        nodal_diameter=diameter,
        mode=best + 1,
        label=modes.labels[best],
        computed_hz=modes.frequencies_hz[best],
    )
