"""The design tools. Their solvers are imported only when they run."""

from functools import partial

from bladestudio.analysis.declaration import Analysis, Deferred
from bladestudio.analysis.design import figures, findings, inputs, overlays, results, sweep_figures, tables
from bladestudio.analysis.design.dimensions import reference_speed, restored, why_fixed
from bladestudio.analysis.design.focus import sensitivity_row
from bladestudio.analysis.modes.declaration import MODES
from bladestudio.analysis.resonance import search as resonances
from bladestudio.model.mesh import ImportedMesh
from bladestudio.presentation.views import Listing, Plot

_FIRST_ORDER = "These are rates for small changes. Confirm a change of some size by solving it."
_OTHER_DESIGNS = (
    "Other designs are judged by their resonance margins, mass and peak static stress alone. Every other "
    "chapter, and the verdict, is of the present design."
)

SENSITIVITY = Analysis(
    name="sensitivity",
    title="Sensitivity",
    result_type=results.SensitivityResult,
    run=Deferred(__package__, "sensitivity.run"),
    inputs=reference_speed,
    needs=(MODES,),
    lacks=lambda project: why_fixed(project, "thickness") or inputs.speed_lacks(project),
    applies=lambda project: not isinstance(project.geometry, ImportedMesh),
    effort=15,
    finding=findings.sensitivity_finding,
    plots=(Plot("Sensitivity", figures.sensitivity_figure),),
    tables=(Listing("Sensitivities", tables.sensitivity_table, "in full", focus=sensitivity_row),),
    assumes=(_FIRST_ORDER,),
)
METAL_MAP = Analysis(
    name="metal_map",
    title="Effect of added metal",
    result_type=results.MetalMap,
    run=Deferred(__package__, "metal.run"),
    inputs=lambda project: project.detuning.mode or (resonances.inputs(project), reference_speed(project)),
    needs=(MODES,),
    effort=10,
    finding=findings.metal_finding,
    tables=(Listing("", tables.metal_table, "no"),),
    paintings=figures.metal_paintings,
    assumes=(_FIRST_ORDER,),
)
DESIGN_SWEEP = Analysis(
    name="design_sweep",
    title="Design sweep",
    result_type=results.DesignSweepResult,
    run=Deferred(__package__, "sweeps.run_sweep"),
    inputs=lambda project: (inputs.varied_inputs(project), project.detuning.sweep),
    lacks=inputs.sweep_lacks,
    effort=100,
    finding=findings.sweep_finding,
    plots=(
        Plot("Margin, mass and stress", sweep_figures.outcome_figure, "each"),
        Plot("Frequencies", sweep_figures.frequency_figure, "no"),
    ),
    tables=(
        Listing("Designs", tables.sweep_table, "in full"),
        Listing("", tables.sweep_frequency_table, "no"),
    ),
    assumes=(_OTHER_DESIGNS,),
)
COMPARISON = Analysis(
    name="comparison",
    title="Saved designs",
    result_type=results.ComparisonResult,
    run=Deferred(__package__, "sweeps.run_comparison"),
    inputs=lambda project: (inputs.design_inputs(project), project.detuning.designs),
    lacks=inputs.comparison_lacks,
    effort=60,
    finding=findings.comparison_finding,
    plots=(Plot("Campbell diagram", overlays.comparison_figure),),
    tables=(
        Listing("Outcome", tables.comparison_table),
        Listing("Frequencies", tables.comparison_frequency_table),
    ),
    assumes=(_OTHER_DESIGNS,),
    cases=lambda project: [
        (each.name, partial(restored, project, each)) for each in project.detuning.designs
    ],
)
DETUNING = Analysis(
    name="detuning",
    title="Detuning",
    remedy="Widen the bounds, or let more dimensions vary.",
    result_type=results.DetuningResult,
    run=Deferred(__package__, "detune.run"),
    inputs=lambda project: (inputs.varied_inputs(project), project.detuning.limits),
    lacks=inputs.detuning_lacks,
    effort=100,
    finding=findings.detuning_finding,
    plots=(Plot("Campbell diagram", overlays.detuned_figure),),
    tables=(
        Listing("Outcome", tables.detuning_table),
        Listing("", tables.change_table),
        Listing("Resonances", tables.detuned_resonance_table),
        Listing("Draft steps", tables.step_table, "no"),
    ),
    assumes=(_OTHER_DESIGNS, "The search is local: a smaller change, or one that it missed, may exist."),
)
ANALYSES = (SENSITIVITY, METAL_MAP, DESIGN_SWEEP, COMPARISON, DETUNING)
