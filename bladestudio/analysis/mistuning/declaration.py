"""The declaration."""

from bladestudio.analysis.declaration import Analysis
from bladestudio.analysis.mistuning import entry, results
from bladestudio.analysis.modes.declaration import MODES
from bladestudio.presentation.finding import information

MISTUNING = Analysis(
    name="mistuning",
    title="Mistuning",
    result_type=results.MistuningResult,
    run=entry.run,
    inputs=entry.inputs,
    needs=(MODES,),
    lacks=entry.lacks,
    runs="when stated",
    effort=8,
    finding=lambda result, context: information("See its tables."),
)
ANALYSES = (MISTUNING,)
