"""Measured peaks as things to select."""

from bladestudio.analysis.correlation.results import NamedPeak
from bladestudio.presentation.context import Pick


def peak_pick(peak: NamedPeak) -> Pick | None:
    return None if peak.mode is None else Pick(peak.nodal_diameter, peak.peak.speed_rpm, peak.mode)


def peak_cause(peak: NamedPeak) -> str:
    if peak.order is None:
        return f"not synchronous, order {peak.measured_order:.2f}"
    return f"EO {peak.order}, {peak.source[:60] or 'unknown source'}"
