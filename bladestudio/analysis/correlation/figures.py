"""Measured peaks over the Campbell diagram."""

from dataclasses import replace
from functools import partial

import numpy as np

from bladestudio.analysis.correlation.picks import peak_cause, peak_pick
from bladestudio.analysis.correlation.results import GaugeResult, NamedPeak
from bladestudio.analysis.correlation.tables import gauge_table, match_of
from bladestudio.analysis.fatigue.figures import marker_size
from bladestudio.analysis.modes.campbell import campbell
from bladestudio.presentation.context import Context
from bladestudio.presentation.figure import Figure, Symbol
from bladestudio.presentation.wording import at_speed, mode_name

_LOOKS: dict[str, tuple[str, str, Symbol]] = {
    "good": ("Measured", "good", "diamond"),
    "in doubt": ("In doubt", "caution", "triangle"),
    "no mode": ("No mode near", "caution", "square"),
}


def _add_peak(figure: Figure, named: NamedPeak, size: int, context: Context) -> None:
    peak, (name, colour, symbol) = named.peak, _LOOKS[match_of(named)]
    lines = [
        f"{context.amount(peak.stress, 'stress')}, {at_speed(peak.frequency_hz, peak.speed_rpm)}",
        peak_cause(named),
        mode_name(named.nodal_diameter, named.mode, named.label) if named.mode else name,
    ]
    if named.safety_factor:
        lines.append(f"Safety factor {named.safety_factor:.2f}")
        if named.safety_factor < context.project.fatigue.required_factor:
            name, colour, symbol = "Factor too small", "bad", "star"
    figure.points(
        peak.speed_rpm,
        peak.frequency_hz,
        name,
        colour,
        symbol,
        size,
        tips=lambda _: "\n".join(lines),
        picks=lambda _: peak_pick(named),
    )


def measured_campbell(result: GaugeResult, context: Context) -> Figure:
    figure, diameters = campbell(context.result("modes"), context.project.operation, context)
    figure.caption = "The measured peaks by how well they match, and the computed modes that they were given."
    figure.table = partial(gauge_table, result, context)
    # Peaks may lie outside the sweep, or above its modes.
    rpm, hertz, readings = np.array(
        [(p.peak.speed_rpm, p.peak.frequency_hz, p.peak.stress) for p in result.peaks]
    ).T
    x, y, most = figure.x, figure.y, readings.max() or 1.0
    figure.x = replace(x, low=min(x.low or 0, 0.98 * rpm.min()), high=max(x.high or 0, 1.02 * rpm.max()))
    figure.y = replace(y, high=max(y.high or 0, 1.05 * hertz.max()))
    if found := context.current("resonances"):
        rows = [row for row in found.resonances if row.crossing and row.nodal_diameter in diameters]
        crossings = [row.speed_rpm for row in rows], [row.frequency_hz for row in rows]
        figure.points(*crossings, "Computed crossing", "text", filled=False)
    for named in result.peaks:
        _add_peak(figure, named, marker_size(named.peak.stress / most), context)
    matched = [p for p in result.peaks if p.computed_hz]
    figure.points(
        [p.peak.speed_rpm for p in matched],
        [p.computed_hz for p in matched],
        "Its computed mode",
        "text",
        size=5,
    )
    figure.key(f"Area by reading, up to {context.amount(most, 'stress', 3)}")
    return figure
