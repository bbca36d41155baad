"""The declaration."""

from bladestudio.analysis.classical.disk import entry, results
from bladestudio.analysis.declaration import Analysis
from bladestudio.presentation.finding import information

DISK_RINGS = Analysis(
    name="disk_rings",
    title="Disk by rings",
    result_type=results.PlateResult,
    run=entry.run_rings,
    inputs=entry.inputs,
    lacks=entry.lacks,
    finding=lambda result, context: information("See its tables."),
)
DISK_ELASTICITY = Analysis(
    name="disk_elasticity",
    title="Disk by elasticity",
    result_type=results.ElasticityResult,
    run=entry.run_elasticity,
    inputs=entry.inputs,
    lacks=entry.lacks,
    finding=lambda result, context: information("See its tables."),
)
ANALYSES = (
    DISK_RINGS,
    DISK_ELASTICITY,
)
