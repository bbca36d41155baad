"""The measured peaks as a table."""

from dataclasses import replace

from bladestudio.analysis.correlation.picks import peak_pick
from bladestudio.analysis.correlation.results import GaugeResult, NamedPeak
from bladestudio.analysis.fatigue.tables import place_columns
from bladestudio.analysis.fatigue.wording import noted
from bladestudio.analysis.modes.frequency_rows import DIAMETER, FREQUENCY, LABEL, MODE, NOTE, ORDER, SPEED
from bladestudio.presentation.context import Context
from bladestudio.presentation.table import Column, Table, table_of

_MATCH = Column("match", "Match", grades={"no mode": "not judged", "in doubt": "not judged", "good": "met"})


def match_of(peak: NamedPeak) -> str:
    return "no mode" if peak.mode is None else "in doubt" if peak.doubts else "good"


def _computed_error(peak: NamedPeak) -> float | None:
    return None if peak.computed_hz is None else 100 * (peak.computed_hz / peak.peak.frequency_hz - 1)


def gauge_table(result: GaugeResult, context: Context) -> Table:
    peaks, required = result.peaks, context.project.fatigue.required_factor
    columns = {
        _MATCH: map(match_of, peaks),
        SPEED: [p.peak.speed_rpm for p in peaks],
        FREQUENCY: [p.peak.frequency_hz for p in peaks],
        Column("reading_pa", "Reading", "stress", 1): [p.peak.stress for p in peaks],
        Column("measured_order", "Measured order", "", 2): [p.measured_order for p in peaks],
        ORDER: [p.order for p in peaks],
        Column("source", "Likely source"): [p.source for p in peaks],
        LABEL: [p.label for p in peaks],
        Column("computed_error_percent", "Model off", "percent", 1): map(_computed_error, peaks),
        Column("worst_stress_pa", "Worst stress", "stress", 1): [p.worst_stress for p in peaks],
        Column("safety_factor", "Safety factor", "", 2, least=required): [p.safety_factor for p in peaks],
        Column("tip_amplitude_m", "Tip amplitude", "amplitude", 3): [p.amplitude for p in peaks],
        Column("gauge", "Gauge"): [p.peak.gauge for p in peaks],
        DIAMETER: [p.nodal_diameter for p in peaks],
        MODE: [p.mode for p in peaks],
        **place_columns([p.spot for p in peaks]),
        NOTE: [noted(p.spot, *p.doubts) for p in peaks],
    }
    return replace(table_of("measured_peaks", "Measured peaks", columns), picks=[*map(peak_pick, peaks)])
