"""The declaration."""

from bladestudio.analysis.declaration import Analysis
from bladestudio.analysis.modes.declaration import MODES
from bladestudio.analysis.resonance.declaration import RESONANCES
from bladestudio.analysis.response import results, steady
from bladestudio.presentation.finding import information

RESPONSE = Analysis(
    name="response",
    title="Forced response",
    result_type=results.ResponseResult,
    run=steady.run,
    inputs=steady.inputs,
    needs=(
        MODES,
        RESONANCES,
    ),
    lacks=steady.lacks,
    runs="always",
    effort=3,
    finding=lambda result, context: information("See its tables."),
)
ANALYSES = (RESPONSE,)
