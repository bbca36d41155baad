"""The declaration."""

from bladestudio.analysis.correlation import gauges, results
from bladestudio.analysis.declaration import Analysis
from bladestudio.analysis.modes.declaration import MODES
from bladestudio.presentation.finding import information

GAUGES = Analysis(
    name="gauges",
    title="Test data",
    result_type=results.GaugeResult,
    run=gauges.run,
    inputs=gauges.inputs,
    needs=(MODES,),
    lacks=gauges.lacks,
    runs="when stated",
    live=True,
    finding=lambda result, context: information("See its tables."),
)
ANALYSES = (GAUGES,)
