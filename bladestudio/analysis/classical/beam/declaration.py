"""The blade as a beam."""

from bladestudio.analysis.classical.beam import figures, inputs, tables
from bladestudio.analysis.classical.beam.results import BeamResult
from bladestudio.analysis.declaration import Analysis, Deferred
from bladestudio.presentation.context import Context
from bladestudio.presentation.finding import Finding, information
from bladestudio.presentation.views import Listing, Plot


def _finding(result: BeamResult, context: Context) -> Finding:
    rest, top = result.frequencies_hz[[0, -1], 0]
    at_speed = f", and {top:.1f} Hz at {result.speeds_rpm[-1]:.0f} rpm" if result.speeds_rpm[-1] else ""
    return information(
        f"As a beam, the blade's lowest mode, {result.labels[0]}, has {rest:.1f} Hz at rest{at_speed}."
    )


BEAM = Analysis(
    name="beam",
    title="Beam blade",
    result_type=BeamResult,
    run=Deferred(__package__, "answer.beam_answer"),
    inputs=inputs.inputs,
    lacks=inputs.lacks,
    finding=_finding,
    plots=(
        Plot("Campbell", figures.campbell_figure),
        Plot("Shapes", figures.shape_figure),
        Plot("Sections", figures.section_figure, printed="no"),
        Plot("Uniform beam", figures.uniform_figure, printed="no"),
        Plot("Iterations", figures.iteration_figure, printed="no"),
        Plot("Effects", figures.effect_figure, printed="no"),
    ),
    tables=(
        Listing("Modes", tables.mode_table),
        Listing(
            "Against 3D",
            lambda result, context: tables.comparison_table(result, context.result("modes")),
            with_context=True,
            empty="No mode of the 3D model has the name of a beam mode. See the diagram.",
        ),
        Listing("Sections", tables.section_table),
        Listing("", tables.campbell_table, "no"),
        Listing("Uniform beam", tables.uniform_table),
        Listing("Methods", tables.method_table),
        Listing("Iterations", tables.iteration_table, "no", empty=figures.NOT_ITERATED),
        Listing("Southwell", tables.southwell_table),
        Listing("Effects", tables.effect_table),
    ),
    assumes=(
        "The blade is a slender beam on a rigid disk, and its sections keep their shape. Untwist, gas "
        "loads, Coriolis forces, a fillet and a shroud are left out.",
    ),
    checks={
        "cantilever": Deferred(__package__, "checks.cantilever"),
        "rotating-beam": Deferred(__package__, "checks.rotating_beam"),
    },
)
ANALYSES = (BEAM,)
