"""The damping tools. The damper is one of two, since only that on a solved mode waits for the sweep."""

from dataclasses import replace

from bladestudio.analysis.damping import figures, findings, tables
from bladestudio.analysis.damping.friction import damper_response
from bladestudio.analysis.damping.results import (
    DamperResult,
    DecayResult,
    LiftResult,
    LoopResult,
    WidthResult,
)
from bladestudio.analysis.damping.solved_mode import damper_on_sweep
from bladestudio.analysis.declaration import Analysis, Deferred
from bladestudio.analysis.modes.declaration import MODES
from bladestudio.analysis.modes.results import SweepResult
from bladestudio.core.progress import Progress
from bladestudio.model.damping_tools import SolvedMode, TypedMode
from bladestudio.model.project import Project
from bladestudio.presentation.views import Listing, Plot

_fit_decay = Deferred(__package__, "decay.fit_decay")
_fit_width = Deferred(__package__, "curves.fit_width")
_fit_loop = Deferred(__package__, "curves.fit_loop")
_lift_damping = Deferred(__package__, "lift.lift_damping")
_MEASURED = "A measured decrement includes every loss of the test rig. The relations hold for light damping."


def damper_kind(project: Project) -> str:
    """That of its mode, "typed" or "solved"; empty without a damper."""
    damper = project.damping_tools.damper
    return damper.mode.kind if damper else ""


def _unless(stated: object, advice: str) -> str:
    return "" if stated else advice


def _run_typed(project: Project, progress: Progress) -> DamperResult:
    damper = project.damping_tools.damper
    assert damper is not None and isinstance(damper.mode, TypedMode)
    return damper_response(damper, damper.mode)


def _run_solved(project: Project, sweep: SweepResult, progress: Progress) -> DamperResult:
    damper = project.damping_tools.damper
    assert damper is not None and isinstance(damper.mode, SolvedMode)
    return damper_on_sweep(damper, damper.mode, sweep)


DECAY = Analysis(
    name="decay",
    title="Decay record",
    result_type=DecayResult,
    run=lambda project, _: _fit_decay(project.damping_tools.decay),
    inputs=lambda project: project.damping_tools.decay,
    lacks=lambda project: _unless(
        project.damping_tools.decay.record,
        "Import a decay record: a CSV table of time and signal, or a WAV file.",
    ),
    finding=findings.decay_finding,
    plots=(Plot("Envelope", figures.envelope_figure), Plot("Against amplitude", figures.amplitude_figure)),
    tables=(
        Listing("Result", tables.decay_table),
        Listing("", tables.envelope_table, "no"),
        Listing("", tables.amplitude_table, "no"),
    ),
    assumes=(_MEASURED,),
)
WIDTH = Analysis(
    name="resonance_width",
    title="Resonance curve",
    result_type=WidthResult,
    run=lambda project, _: _fit_width(project.damping_tools.resonance),
    inputs=lambda project: project.damping_tools.resonance,
    lacks=lambda project: _unless(
        project.damping_tools.resonance, "Import a resonance curve: a table of frequency and amplitude."
    ),
    finding=findings.width_finding,
    plots=(Plot("Resonance curve", figures.width_figure),),
    tables=(Listing("Result", tables.width_table),),
    assumes=(_MEASURED,),
)
LOOP = Analysis(
    name="hysteresis",
    title="Hysteresis loop",
    result_type=LoopResult,
    run=lambda project, _: _fit_loop(project.damping_tools.loop),
    inputs=lambda project: project.damping_tools.loop,
    lacks=lambda project: _unless(
        project.damping_tools.loop, "Import a hysteresis loop: a table of displacement and force."
    ),
    finding=findings.loop_finding,
    plots=(Plot("Hysteresis loop", figures.loop_figure),),
    tables=(Listing("Result", tables.loop_table),),
    assumes=(_MEASURED,),
)
LIFT = Analysis(
    name="lift_damping",
    title="Lift curve",
    result_type=LiftResult,
    run=lambda project, _: _lift_damping(project.damping_tools.lift),
    inputs=lambda project: project.damping_tools.lift,
    lacks=lambda project: _unless(
        len(project.damping_tools.lift.points) > 1, "Type or paste at least two rows of the lift curve."
    ),
    finding=findings.lift_finding,
    plots=(Plot("Lift curve", figures.lift_figure),),
    tables=(Listing("Result", tables.lift_table),),
    assumes=(
        "One airfoil bends in quasi-steady flow, without torsion, shocks or neighbours. Positive damping "
        "here does not rule out flutter.",
    ),
)
DAMPER = Analysis(
    name="damper",
    title="Friction damper",
    result_type=DamperResult,
    run=_run_typed,
    inputs=lambda project: project.damping_tools.damper,
    lacks=lambda project: _unless(damper_kind(project) == "typed", "Add a friction damper on a typed mode."),
    applies=lambda project: damper_kind(project) != "solved",
    finding=findings.damper_finding,
    plots=(
        Plot("Response", figures.response_figure),
        Plot("Best normal load", figures.peak_figure),
        Plot("Added decrement", figures.added_decrement_figure, printed="no"),
    ),
    tables=(
        Listing("Result", tables.damper_table),
        Listing("", tables.load_table, "no"),
        Listing("", tables.damper_curve_table, "no"),
    ),
    assumes=(
        "The damper is a spring in series with a Coulomb slider on a support at rest, taken by its first "
        "harmonic. The added decrement and the best load hold for the stated exciting force only.",
    ),
)
BLADE_DAMPER = replace(
    DAMPER,
    name="blade_damper",
    run=_run_solved,
    needs=(MODES,),
    lacks=lambda project: _unless(
        damper_kind(project) == "solved", "Add a friction damper on a solved mode."
    ),
    applies=lambda project: damper_kind(project) == "solved",
)
ANALYSES = (DECAY, WIDTH, LOOP, LIFT, DAMPER, BLADE_DAMPER)
