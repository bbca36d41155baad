"""The declaration."""

from bladestudio.analysis.declaration import Analysis
from bladestudio.analysis.fatigue import allowables, life, results, verdict
from bladestudio.analysis.modes.declaration import MODES
from bladestudio.analysis.resonance.declaration import RESONANCES
from bladestudio.analysis.response.declaration import RESPONSE
from bladestudio.presentation.finding import information

FATIGUE = Analysis(
    name="fatigue",
    title="Fatigue",
    result_type=results.FatigueResult,
    run=verdict.run,
    inputs=verdict.inputs,
    needs=(
        MODES,
        RESONANCES,
        RESPONSE,
    ),
    runs="always",
    live=True,
    expected=True,
    finding=lambda result, context: information("See its tables."),
)
LIFE = Analysis(
    name="life",
    title="Life",
    result_type=results.LifeResult,
    run=life.run,
    inputs=life.inputs,
    needs=(
        MODES,
        RESONANCES,
        RESPONSE,
    ),
    lacks=life.lacks,
    runs="when stated",
    live=True,
    finding=lambda result, context: information("See its tables."),
)
ALLOWABLES = Analysis(
    name="allowables",
    title="Allowable amplitudes",
    result_type=results.AllowableResult,
    run=allowables.run,
    inputs=allowables.inputs,
    needs=(MODES,),
    lacks=allowables.lacks,
    runs="when stated",
    effort=2,
    finding=lambda result, context: information("See its tables."),
)
ANALYSES = (
    FATIGUE,
    LIFE,
    ALLOWABLES,
)
