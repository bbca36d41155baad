"""The declaration."""

from bladestudio.analysis.classical.beam import entry, results
from bladestudio.analysis.declaration import Analysis
from bladestudio.presentation.finding import information

BEAM = Analysis(
    name="beam",
    title="Beam blade",
    result_type=results.BeamResult,
    run=entry.run,
    inputs=entry.inputs,
    lacks=entry.lacks,
    finding=lambda result, context: information("See its tables."),
)
ANALYSES = (BEAM,)
