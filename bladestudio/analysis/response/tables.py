"""The tables of the forced response."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bladestudio.analysis.modes.frequency_rows import DIAMETER, FREQUENCY, LABEL, MODE, NOTE, ORDER, SPEED
from bladestudio.analysis.modes.order_spectrum import pattern, searched_orders, source_orders
from bladestudio.analysis.resonance.picks import resonance_pick
from bladestudio.analysis.resonance.tables import SOURCES, VERDICT
from bladestudio.analysis.response.frequency import FrequencyResponse, frequency_response
from bladestudio.analysis.response.passage import Passage, passage
from bladestudio.analysis.response.results import Placement, ResponseResult
from bladestudio.core.errors import InputError
from bladestudio.model.forcing import Wakes
from bladestudio.model.settings import Source
from bladestudio.presentation.context import Context, Pick, Unavailable
from bladestudio.presentation.table import Column, Table, table_from, table_of

_AMPLITUDE = Column("amplitude_m", "Amplitude", "amplitude", 4)
_RATIO = Column("damping_ratio", "Damping ratio", "", 5)
_CURVE = ORDER, SPEED, FREQUENCY, _AMPLITUDE
_AGAINST_FREQUENCY = Table("frequency_response", "Response against frequency", _CURVE, [])
_SHOWN_PAST = 1.25


def peak_table(result: ResponseResult) -> Table:
    """In the order of the resonance table. The speed is the peak's own, or else the resonance's."""
    peaks, rows = result.peaks, [peak.resonance for peak in result.peaks]
    columns = {
        VERDICT: [row.verdict for row in rows],
        ORDER: [row.order for row in rows],
        SOURCES: [row.source_names for row in rows],
        DIAMETER: [peak.nodal_diameter for peak in peaks],
        MODE: [row.mode for row in rows],
        LABEL: [row.label for row in rows],
        SPEED: [peak.speed_rpm or peak.resonance.speed_rpm for peak in peaks],
        FREQUENCY: [peak.frequency_hz or peak.resonance.frequency_hz for peak in peaks],
        _AMPLITUDE: [peak.amplitude for peak in peaks],
        _RATIO: [peak.damping_ratio for peak in peaks],
        NOTE: [peak.message or ("" if peak.resonance.crossing else "near miss") for peak in peaks],
    }
    return replace(table_of("response_peaks", "Peaks", columns), picks=_picks(result))


def _picks(result: ResponseResult) -> list[Pick]:
    return [resonance_pick(peak.resonance) for peak in result.peaks]


def curve_table(result: ResponseResult) -> Table:
    rows = [
        (curve.order, speed, curve.order * speed / 60, amplitude)
        for curve in result.orders
        for speed, amplitude in zip(curve.speeds_rpm.tolist(), curve.amplitude.tolist(), strict=True)
    ]
    return Table("response_curves", "Response against speed", _CURVE, rows)


def run_up_table(result: ResponseResult, context: Context) -> Table:
    """One row for each peak, empty where it cannot be passed through."""
    columns = [ORDER, MODE, LABEL, SPEED, Column("steady_m", "Steady amplitude", "amplitude", 4)]
    for key, title in (("run_up", "Run-up"), ("run_down", "Run-down")):
        columns += [Column(f"{key}_m", f"{title} amplitude", "amplitude", 4)]
        columns += [Column(f"{key}_rpm", f"{title} peak", "speed", 0)]
    rows, acceleration = [], context.project.response.acceleration_rpm_s
    for peak in result.peaks:
        row = peak.resonance
        tops: Sequence[float | None] = [None] * 4
        if peak.natural_hz is not None:
            both = (passage(result, peak, sign * acceleration) for sign in (1, -1))
            tops = [value for each in both for value in (each.peak_amplitude, each.peak_rpm)]
        rows.append((row.order, row.mode, row.label, peak.speed_rpm or row.speed_rpm, peak.amplitude, *tops))
    return Table("run_up", "Run-up and run-down", tuple(columns), rows, _picks(result))


def passage_table(passes: Sequence[tuple[str, Passage]]) -> Table:
    columns = (Column("run", "Run"), Column("time_s", "Time"), SPEED, _AMPLITUDE)
    rows = [
        (name, *values)
        for name, each in passes
        for values in np.column_stack([each.time_s, each.speeds_rpm, each.amplitude, each.steady]).tolist()
    ]
    return Table(
        "passage", "Pass through resonance", (*columns, Column("steady_m", "Steady", "amplitude")), rows
    )


def frequency_response_table(swept: FrequencyResponse) -> Table:
    points = np.column_stack([swept.frequencies_hz, swept.amplitude]).tolist()
    return replace(_AGAINST_FREQUENCY, rows=[(swept.order, swept.speed_rpm, *point) for point in points])


def flutter_table(result: ResponseResult) -> Table:
    speeds = Column("from_rpm", "From", "speed", 0), Column("to_rpm", "To", "speed", 0)
    rows = [(f.nodal_diameter, f.label, f.damping_ratio, f.from_rpm, f.to_rpm) for f in result.flutter]
    return Table("flutter", "Flutter", (DIAMETER, LABEL, _RATIO, *speeds), rows)


def placement_table(placements: Sequence[Placement]) -> Table:
    columns = {
        Column("source", "Source"): "source",
        Column("item", "Item"): "item",
        Column("distance_m", "Distance to the mesh", "amplitude", 3): "distance",
        Column("error_percent", "Mapping error", "percent", 1): "error_percent",
        Column("covered_percent", "Blade covered", "percent", 0): "covered_percent",
    }
    return table_from("force_mapping", "Fit to the mesh", placements, columns)


def spectrum_table(sources: Sequence[Source]) -> Table:
    """Each order's share of the load, beside that with even spacing, to a little past the last one used."""
    columns = (
        Column("source", "Source"),
        ORDER,
        Column("amplitude_percent", "Amplitude", "percent", 2),
        Column("even_percent", "Evenly spaced", "percent", 2),
        Column("used", "In the diagram"),
    )
    rows = []
    for source in sources:
        used, orders = source_orders(source), searched_orders(source)
        orders = orders[orders <= _SHOWN_PAST * used[-1] + 4]
        if isinstance(source.forcing, Wakes):  # The next multiples show what is being left out.
            orders = np.arange(1, source.count * (source.multiples + 2) + 1)
        sizes = (100 * np.abs(pattern(each, orders)) for each in (source, source.replace(angles_deg=())))
        rows += [
            (source.name, order, size, even, "yes" if order in used else "no")
            for order, size, even in zip(orders.tolist(), *(each.tolist() for each in sizes), strict=True)
            if order in used or max(size, even) > 1e-6
        ]
    return Table("order_spectrum", "Spectrum of orders", columns, rows)


def held_speed_table(result: ResponseResult, context: Context) -> Table:
    """An order that cannot be swept in this band is given a row that says why."""
    settings, rows = context.project.response, []
    if settings.held_rpm is None:
        raise Unavailable("No speed is held.")
    sign = -1 if settings.wave == "reversed" else 1
    for order in (sign * curve.order for curve in result.orders if curve.loads):
        try:
            found = frequency_response(context, order, settings.held_rpm, settings.from_hz, settings.to_hz)
            rows += [(*row, "") for row in frequency_response_table(found).rows]
        except InputError as error:
            rows.append((order, settings.held_rpm, None, None, str(error)))
    return replace(_AGAINST_FREQUENCY, columns=(*_CURVE, NOTE), rows=rows)
