"""The tables of the forced response."""

from collections.abc import Sequence
from typing import get_args

import numpy as np

from bladestudio.analysis.modes.order_spectrum import pattern, searched_orders, source_orders
from bladestudio.analysis.response.frequency import FrequencyResponse, frequency_response
from bladestudio.analysis.response.passage import Passage, passage
from bladestudio.analysis.response.results import Flutter, Placement, ResponseResult
from bladestudio.core.errors import InputError
from bladestudio.model.damping import Measure, in_measure
from bladestudio.model.forcing import Wakes
from bladestudio.model.settings import Source
from bladestudio.presentation.table import Column, Table
from bladestudio.study.study import Study

_ORDER = Column("order", "Order")
_DIAMETER = Column("nodal_diameter", "Nodal diameter")
_MODE, _LABEL = Column("mode", "Mode"), Column("label", "Shape")
_SPEED = Column("rpm", "Speed", "speed", 0)
_FREQUENCY = Column("frequency_hz", "Frequency", "frequency", 1)
_AMPLITUDE = Column("amplitude_m", "Amplitude", "amplitude", 4)
_RATIO = Column("damping_ratio", "Damping ratio", "", 5)
_NOTE = Column("note", "Note")
_MEASURES = (
    Column("log_decrement", "Log. decrement", "", 4),
    Column("absorption", "Absorption coefficient", "", 4),
    _RATIO,
    Column("q_factor", "Q", "", 0),
    Column("loss_factor", "Loss factor", "", 5),
)
_SHOWN_PAST = 1.25


def peak_table(result: ResponseResult) -> Table:
    """In the order of the resonance table. The speed is the peak's own, or else the resonance's."""
    columns = (Column("verdict", "Verdict"), _ORDER, Column("sources", "Source"), _DIAMETER, _MODE, _LABEL)
    rows = [
        (
            *(row.verdict, row.order, ", ".join(row.sources), peak.nodal_diameter, row.mode, row.label),
            *(peak.speed_rpm or row.speed_rpm, peak.frequency_hz or row.frequency_hz),
            *(peak.amplitude, peak.damping_ratio, peak.message or ("" if row.crossing else "near miss")),
        )
        for peak, row in ((peak, peak.resonance) for peak in result.peaks)
    ]
    return Table("response_peaks", "Peaks", (*columns, _SPEED, _FREQUENCY, _AMPLITUDE, _RATIO, _NOTE), rows)


def curve_table(result: ResponseResult) -> Table:
    rows = [
        (curve.order, speed, curve.order * speed / 60, amplitude)
        for curve in result.orders
        for speed, amplitude in zip(curve.speeds_rpm.tolist(), curve.amplitude.tolist(), strict=True)
    ]
    return Table("response_curves", "Response against speed", (_ORDER, _SPEED, _FREQUENCY, _AMPLITUDE), rows)


def run_up_table(result: ResponseResult, acceleration_rpm_s: float) -> Table:
    """One row for each peak, empty where it cannot be passed through."""
    columns = [_ORDER, _MODE, _LABEL, _SPEED, Column("steady_m", "Steady amplitude", "amplitude", 4)]
    for key, title in (("run_up", "Run-up"), ("run_down", "Run-down")):
        columns += [Column(f"{key}_m", f"{title} amplitude", "amplitude", 4)]
        columns += [Column(f"{key}_rpm", f"{title} peak", "speed", 0)]
    rows = []
    for peak in result.peaks:
        row = peak.resonance
        tops: Sequence[float | None] = [None] * 4
        if peak.natural_hz is not None:
            both = (passage(result, peak, sign * acceleration_rpm_s) for sign in (1, -1))
            tops = [value for each in both for value in (each.peak_amplitude, each.peak_rpm)]
        rows.append((row.order, row.mode, row.label, peak.speed_rpm or row.speed_rpm, peak.amplitude, *tops))
    return Table("run_up", "Run-up and run-down", tuple(columns), rows)


def passage_table(passes: Sequence[tuple[str, Passage]]) -> Table:
    columns = (Column("run", "Run"), Column("time_s", "Time"), _SPEED, _AMPLITUDE)
    rows = [
        (name, *values)
        for name, each in passes
        for values in np.column_stack([each.time_s, each.speeds_rpm, each.amplitude, each.steady]).tolist()
    ]
    return Table(
        "passage", "Pass through resonance", (*columns, Column("steady_m", "Steady", "amplitude")), rows
    )


def frequency_response_table(responses: Sequence[FrequencyResponse]) -> Table:
    rows = [
        (each.order, each.speed_rpm, *values)
        for each in responses
        for values in np.column_stack([each.frequencies_hz, each.amplitude]).tolist()
    ]
    columns = (_ORDER, _SPEED, _FREQUENCY, _AMPLITUDE)
    return Table("frequency_response", "Response against frequency", columns, rows)


def damping_table(totals: Sequence[tuple[str, int | None, float | None]]) -> Table:
    """Each (family, nodal diameter, damping ratio) in all five measures."""
    rows = [
        (
            family,
            wave,
            *(None if ratio is None else in_measure(ratio, measure) for measure in get_args(Measure)),
        )
        for family, wave, ratio in totals
    ]
    return Table("damping", "Total damping", (Column("family", "Family"), _DIAMETER, *_MEASURES), rows)


def flutter_table(unstable: Sequence[Flutter]) -> Table:
    speeds = Column("from_rpm", "From", "speed", 0), Column("to_rpm", "To", "speed", 0)
    rows = [(f.nodal_diameter, f.label, f.damping_ratio, f.from_rpm, f.to_rpm) for f in unstable]
    return Table("flutter", "Flutter", (_DIAMETER, _LABEL, _RATIO, *speeds), rows)


def placement_table(placements: Sequence[Placement]) -> Table:
    columns = (
        *(Column("source", "Source"), Column("item", "Item")),
        Column("distance_m", "Distance to the mesh", "amplitude", 3),
        Column("error_percent", "Mapping error", "percent", 1),
        Column("covered_percent", "Blade covered", "percent", 0),
    )
    rows = [(p.source, p.item, p.distance, p.error_percent, p.covered_percent) for p in placements]
    return Table("force_mapping", "Fit to the mesh", columns, rows)


def spectrum_table(sources: Sequence[Source]) -> Table:
    """Each order's share of the load, beside that with even spacing, to a little past the last one used."""
    columns = (
        *(Column("source", "Source"), _ORDER, Column("amplitude_percent", "Amplitude", "percent", 2)),
        *(Column("even_percent", "Evenly spaced", "percent", 2), Column("used", "In the diagram")),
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


def _held_speed_table(study: Study) -> Table:
    """An order that cannot be swept in this band is given a row that says why."""
    settings, rows = study.project.response, []
    sign, table = -1 if settings.wave == "reversed" else 1, frequency_response_table([])
    for order in (sign * curve.order for curve in study.result("response").orders if curve.loads):
        try:
            found = frequency_response(study, order, settings.held_rpm or 0, settings.from_hz, settings.to_hz)
            rows += [(*row, "") for row in frequency_response_table([found]).rows]
        except InputError as error:
            rows.append((order, settings.held_rpm, None, None, str(error)))
    return Table(table.name, table.title, (*table.columns, _NOTE), rows)


def response_tables(study: Study) -> list[Table]:
    """All of them, if the response matches the inputs. An empty one is kept, to replace an earlier run's."""
    if study.state("response") != "solved":
        return []
    result, project = study.result("response"), study.project
    return [
        spectrum_table(project.operation.sources),
        placement_table(result.placements),
        flutter_table(result.flutter),
        peak_table(result),
        curve_table(result),
        run_up_table(result, project.response.acceleration_rpm_s),
        *([] if project.response.held_rpm is None else [_held_speed_table(study)]),
    ]
