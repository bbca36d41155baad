"""The modes over the speed range, and the check of their convergence."""

from functools import partial

from bladestudio.analysis.declaration import Analysis, Deferred
from bladestudio.analysis.modes import convergence, figures, tables
from bladestudio.analysis.modes import sweep as sweeping
from bladestudio.analysis.modes.diameters import diameter_figure
from bladestudio.analysis.modes.results import ConvergenceResult, SweepResult
from bladestudio.analysis.structure import load_case
from bladestudio.analysis.structure.declaration import MESH
from bladestudio.presentation.context import Context
from bladestudio.presentation.finding import Finding, Margin, information
from bladestudio.presentation.table import Table
from bladestudio.presentation.views import Listing, Plot
from bladestudio.presentation.wording import counted


def _modes_finding(sweep: SweepResult, context: Context) -> Finding:
    hertz, count = sweep.frequencies_hz, len({abs(each or 0) for each in sweep.nodal_diameters})
    speeds = " to ".join(dict.fromkeys(f"{speed:.0f}" for speed in sweep.speeds_rpm[[0, -1]]))
    scope = f" for each of {count} nodal diameters" if sweep.solid.mesh.cyclic else ""
    return information(
        f"{counted(hertz.shape[2], 'mode')}{scope} at {speeds} rpm, from {hertz.min():.1f} to "
        f"{hertz.max():.1f} Hz. Coriolis forces are {'included' if sweep.coriolis else 'left out'}."
    )


def _frequencies(sweep: SweepResult, context: Context) -> Table:
    return context.cached("frequencies", sweep.fingerprint, lambda: tables.frequency_table(sweep))


def _convergence_finding(result: ConvergenceResult, context: Context) -> Finding:
    """A change above the limit gives a warning. With any warning, the two meshes may be wrong alike."""
    change, limit = result.largest_change_percent, convergence.ACCEPTED_PERCENT
    return Finding(
        "not judged" if change > limit or result.warnings else "met",
        f"With {result.finer_unknowns} unknowns in place of {result.unknowns}, no frequency moves by more "
        f"than {change:.2f} %.",
        Margin("Largest change", change, limit, "%", at_most=True),
    )


MODES = Analysis(
    name="modes",
    title="Modes",
    result_type=SweepResult,
    run=sweeping.run,
    inputs=sweeping.inputs,
    needs=(MESH,),
    lacks=load_case.lacks,
    runs="always",
    revision=sweeping.revision,
    effort=20,
    finding=_modes_finding,
    plots=(
        Plot("Campbell diagram", figures.plain_campbell, "in front", shown=False),
        Plot("Nodal diameters", diameter_figure),
        Plot("Modal stress", figures.modal_span_figure, printed="no"),
    ),
    tables=(
        Listing("Frequencies", _frequencies, "no", with_context=True),
        Listing("", partial(tables.frequency_grid, end=0), "in full", written=False),
        Listing("", partial(tables.frequency_grid, end=-1), "in full", written=False),
    ),
    paintings=figures.lowest_shapes,
    assumes=(
        "Frequencies are those seen on the wheel, as a strain gauge sees them, and in vacuum. A double "
        "mode is listed once.",
        "Shapes are named after the clamped blade's: F flapwise, E edgewise, T torsion, A stretching. "
        "A disk mode has under half of its strain energy in the blade. The names are a guide.",
    ),
    checks={
        "wheel24-solid": Deferred(__package__, "checks.wheel24_solid"),
        "wheel24-shell": Deferred(__package__, "checks.wheel24_shell"),
        "cantilever-plate": Deferred(__package__, "checks.cantilever_plate"),
        "wheel8-rotating": Deferred(__package__, "checks.wheel8_rotating"),
    },
)
CONVERGENCE = Analysis(
    name="convergence",
    title="Mesh convergence",
    result_type=ConvergenceResult,
    run=convergence.run,
    inputs=convergence.inputs,
    needs=(MESH,),
    lacks=convergence.lacks,
    expected=True,
    judges_design=False,
    effort=60,
    finding=_convergence_finding,
    plots=(Plot("Convergence", figures.convergence_figure),),
    tables=(
        Listing("Convergence", tables.convergence_table, "no"),
        Listing("", tables.largest_changes, written=False),
    ),
    assumes=("Frequencies, not stresses, are compared at the ends of the sweep. A change of 1 % passes.",),
)
ANALYSES = (MODES, CONVERGENCE)
