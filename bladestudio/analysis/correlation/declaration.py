"""Strain-gauge peaks, named and judged."""

from bladestudio.analysis.correlation import gauges
from bladestudio.analysis.correlation.figures import measured_campbell
from bladestudio.analysis.correlation.results import GaugeResult
from bladestudio.analysis.correlation.tables import gauge_table
from bladestudio.analysis.declaration import Analysis
from bladestudio.analysis.modes.declaration import MODES
from bladestudio.presentation.context import Context
from bladestudio.presentation.finding import Finding, Margin
from bladestudio.presentation.views import Listing, Plot


def _finding(result: GaugeResult, context: Context) -> Finding:
    """It is never met: a test sees only the blades that carry gauges, at the speeds that were run."""
    peaks, required = result.peaks, context.project.fatigue.required_factor
    named = [peak for peak in peaks if peak.mode is not None]
    doubted = sum(bool(peak.doubts) for peak in named)
    text = f"Of {len(peaks)} measured peaks, {len(named)} match a mode; of those, in doubt: {doubted}."
    least = min((peak.safety_factor for peak in peaks if peak.safety_factor is not None), default=None)
    if least is not None:
        text += f" The least safety factor from a reading is {least:.2f}, where {required:g} is required."
        if least < required:
            return Finding("not met", text, Margin("Least safety factor", least, required))
    return Finding("not judged" if any(peak.doubts for peak in peaks) else "for information", text)


GAUGES = Analysis(
    name="gauges",
    title="Test data",
    remedy="The test shows too high a stress. Detune that resonance or damp it, and test again.",
    result_type=GaugeResult,
    run=gauges.run,
    inputs=gauges.inputs,
    needs=(MODES,),
    lacks=gauges.lacks,
    runs="when stated",
    live=True,
    finding=_finding,
    plots=(Plot("Measured peaks", measured_campbell),),
    tables=(Listing("Named peaks", gauge_table, "in full", with_context=True),),
    assumes=("A gauge is taken as a point, and its result holds for the blade that carries it.",),
)
ANALYSES = (GAUGES,)
