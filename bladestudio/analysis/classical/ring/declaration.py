"""The declaration."""

from bladestudio.analysis.classical.ring import entry, results
from bladestudio.analysis.declaration import Analysis
from bladestudio.presentation.finding import information

SHROUDED_RING = Analysis(
    name="shrouded_ring",
    title="Shrouded ring",
    result_type=results.RingResult,
    run=entry.run,
    inputs=entry.inputs,
    lacks=entry.lacks,
    finding=lambda result, context: information("See its tables."),
)
ANALYSES = (SHROUDED_RING,)
