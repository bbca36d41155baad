"""The balancing analyses: from the joints' errors and the critical speeds to the schemes and their planes."""

from functools import partial

from bladestudio.analysis.balancing import drawing, figures, findings, inputs, tables
from bladestudio.analysis.balancing.batch import estimate
from bladestudio.analysis.balancing.comparison import compare
from bladestudio.analysis.balancing.initial import initial_unbalance
from bladestudio.analysis.balancing.layout import check_rotor
from bladestudio.analysis.balancing.results import (
    BalancingResult,
    BatchResult,
    CriticalResult,
    PlanesResult,
    UnbalanceResult,
)
from bladestudio.analysis.balancing.search import best_planes
from bladestudio.analysis.balancing.shaft import shaft_modes
from bladestudio.analysis.declaration import Analysis, Deferred
from bladestudio.core.progress import Progress
from bladestudio.model.project import Project
from bladestudio.presentation.views import Listing, Plot

_ERRORS = (
    "Each joint's kink and offset are independent, have no preferred direction, and follow Rayleigh's law. "
    "The balancing machine and each part's own balance are perfect."
)


def _run_criticals(project: Project, progress: Progress) -> CriticalResult:
    rotor, modes = project.balancing.rotor, project.balancing.modes
    check_rotor(rotor)
    if modes.source == "table":
        from bladestudio.analysis.balancing.typed_modes import typed_modes  # Slow to import.

        return typed_modes(rotor, modes)
    return shaft_modes(rotor, modes.count, modes.shear)


JOINT_ERRORS = Analysis(
    name="joint_errors",
    title="Joint errors",
    result_type=BatchResult,
    run=lambda project, _: estimate(project.balancing.rotor, project.balancing.batch),
    inputs=lambda project: (project.balancing.rotor, project.balancing.batch),
    lacks=inputs.batch_lacks,
    finding=findings.batch_finding,
    plots=(Plot("Fit to the batch", figures.batch_figure, printed="each"),),
    tables=(Listing("Estimate", tables.estimate_table), Listing("", tables.batch_table)),
    assumes=(_ERRORS,),
)
INITIAL_UNBALANCE = Analysis(
    name="initial_unbalance",
    title="Initial unbalance",
    result_type=UnbalanceResult,
    run=lambda project, _: initial_unbalance(project.balancing),
    inputs=inputs.initial_inputs,
    lacks=inputs.initial_lacks,
    finding=findings.initial_finding,
    plots=(
        Plot("Initial unbalance", figures.initial_figure),
        Plot("Joints' shares", figures.share_figure, printed="no"),
    ),
    tables=(
        Listing("Initial unbalance", tables.initial_table),
        Listing("", tables.distribution_table, "no"),
        Listing("Joints' shares", tables.share_table),
    ),
    assumes=(
        _ERRORS,
        "The permissible unbalance, G M / Ω, is a rigid rotor's limit. It is a yardstick here.",
    ),
    checks={"unbalance": Deferred(__package__, "checks.unbalance")},
)
CRITICAL_SPEEDS = Analysis(
    name="critical_speeds",
    title="Critical speeds",
    result_type=CriticalResult,
    run=_run_criticals,
    inputs=lambda project: (project.balancing.rotor, project.balancing.modes),
    lacks=inputs.modes_lack,
    finding=findings.critical_finding,
    plots=(Plot("Mode shapes", drawing.shape_figure),),
    tables=(Listing("Critical speeds", tables.critical_table), Listing("", tables.shape_table, "no")),
    assumes=("The speeds are of forward synchronous whirl, on bearings equally stiff in all directions.",),
    checks={"uniform-shaft": Deferred(__package__, "checks.uniform_shaft")},
)
BALANCING = Analysis(
    name="balancing",
    title="Balancing",
    result_type=BalancingResult,
    run=lambda project, initial, modes, _: compare(project.balancing, initial, modes),
    inputs=lambda project: (project.balancing.planes, project.balancing.damping_percent),
    needs=(INITIAL_UNBALANCE, CRITICAL_SPEEDS),
    lacks=inputs.planes_lack,
    finding=findings.scheme_finding,
    plots=(
        Plot("Exceedance", figures.scheme_figure, printed="each"),
        Plot("Vibration", figures.vibration_figure, printed="no"),
    ),
    tables=(
        Listing("Modal unbalance", tables.scheme_table),
        Listing("Vibration", tables.vibration_table),
        Listing("", tables.exceedance_table, "no"),
        Listing(
            "Trim of scheme 4", tables.trim_table, empty="Scheme 4 needs a rotor that splits between A and B."
        ),
    ),
    assumes=(
        "Amplitudes are those of steady running at a critical speed, with the stated damping.",
        "The modal trim is made for each critical speed in turn, so its figures do not hold together.",
    ),
    checks={"two-disk-rotor": Deferred(__package__, "checks.two_disk_rotor")},
)
BEST_PLANES = Analysis(
    name="best_planes",
    title="Best planes",
    result_type=PlanesResult,
    run=lambda project, initial, modes, progress: best_planes(project.balancing, initial, modes, progress),
    inputs=lambda project: (
        project.balancing.planes,
        project.balancing.search,
        project.balancing.gap_percent,
    ),
    needs=(INITIAL_UNBALANCE, CRITICAL_SPEEDS),
    finding=findings.planes_finding,
    plots=(
        Plot("Best planes", drawing.search_figure, printed="no"),
        Plot("Best planes", partial(drawing.search_figure, overall=True), printed="each", shown=False),
    ),
    tables=(Listing("Best planes", tables.planes_table),),
    assumes=("The search tries a finite set of places, and judges by modal unbalance alone.",),
)
ANALYSES = (JOINT_ERRORS, INITIAL_UNBALANCE, CRITICAL_SPEEDS, BALANCING, BEST_PLANES)
