"""The disk alone: by ring elements, as a thin plate, and by elasticity."""

import numpy as np

from bladestudio.analysis.classical.disk import figures, inputs, tables
from bladestudio.analysis.classical.disk.results import ElasticityResult, PlateResult
from bladestudio.analysis.declaration import Analysis, Deferred
from bladestudio.presentation.context import Context
from bladestudio.presentation.finding import Finding, information
from bladestudio.presentation.views import Listing, Plot

_LONE_DISK = "The disk is at rest, isotropic, at one temperature, and without its blades."


def _plate_finding(result: PlateResult, context: Context) -> Finding:
    elastic = np.where(result.frequencies_hz > 0, result.frequencies_hz, np.inf)
    if not np.isfinite(elastic).any():
        return information(figures.ONLY_RIGID)
    diameter, circles = np.unravel_index(elastic.argmin(), elastic.shape)
    shape = f"ND {diameter}, nodal circles: {circles}"
    return information(f"As a thin plate, the disk's lowest mode has {elastic.min():.1f} Hz ({shape}).")


def _elasticity_finding(result: ElasticityResult, context: Context) -> Finding:
    if not result.modes:
        return information("No elastic mode was found.")
    errors = [abs(mode.plate_error_percent) for mode in result.modes if mode.plate_error_percent is not None]
    text = f"By elasticity, the disk's lowest mode has {min(m.frequency_hz for m in result.modes):.1f} Hz."
    return information(f"{text} Plate theory is off by up to {max(errors):.1f} %." if errors else text)


DISK_RINGS = Analysis(
    name="disk_rings",
    title="Disk by rings",
    result_type=PlateResult,
    run=Deferred(__package__, "by_rings.run_rings"),
    inputs=inputs.inputs,
    lacks=inputs.lacks,
    finding=_plate_finding,
    plots=(Plot("Disk frequencies", figures.frequency_figure), Plot("Disk shapes", figures.shape_figure)),
    tables=(Listing("Ring elements", tables.plate_table, empty=figures.ONLY_RIGID),),
    assumes=(
        _LONE_DISK,
        "Ring elements follow the theory of thin plates, which overstates a thick disk's frequencies.",
    ),
    checks={"annular-plate": Deferred(__package__, "checks.annular_plate")},
)
DISK_ELASTICITY = Analysis(
    name="disk_elasticity",
    title="Disk by elasticity",
    result_type=ElasticityResult,
    run=Deferred(__package__, "by_elasticity.run_elasticity"),
    inputs=inputs.inputs,
    lacks=inputs.lacks,
    finding=_elasticity_finding,
    plots=(Plot("Error of plate theory", figures.error_figure),),
    tables=(Listing("Elasticity and plate", tables.elasticity_table),),
    assumes=(_LONE_DISK,),
)
ANALYSES = (DISK_RINGS, DISK_ELASTICITY)
