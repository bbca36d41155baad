"""The declaration."""

from bladestudio.analysis.declaration import Analysis
from bladestudio.analysis.mistuning.monte_carlo import entry, results
from bladestudio.analysis.modes.declaration import MODES
from bladestudio.presentation.finding import information

MONTE_CARLO = Analysis(
    name="monte_carlo",
    title="Monte Carlo",
    result_type=results.MonteCarloResult,
    run=entry.run,
    inputs=entry.inputs,
    needs=(MODES,),
    lacks=entry.lacks,
    effort=40,
    finding=lambda result, context: information("See its tables."),
)
ANALYSES = (MONTE_CARLO,)
