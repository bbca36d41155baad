"""The analysis of one stated set of unequal blades."""

from bladestudio.analysis.declaration import Analysis, Deferred
from bladestudio.analysis.mistuning import figures, tables
from bladestudio.analysis.mistuning.inputs import case_inputs, missing_patterns
from bladestudio.analysis.mistuning.model import whitehead_bound
from bladestudio.analysis.mistuning.picks import picked_index, wheel_pick
from bladestudio.analysis.mistuning.results import MistuningResult
from bladestudio.analysis.modes.declaration import MODES
from bladestudio.presentation.context import Context, Pick
from bladestudio.presentation.finding import Finding, Margin, information
from bladestudio.presentation.views import Listing, Plot

REDUCED = (
    "A reduced model on the tuned wheel's modes carries the differences between blades. The steady "
    "deflection and the disk's stress stay those of the tuned wheel."
)
ONE_BAND = (
    "A factor is the largest response of any blade over that of the tuned wheel. It holds for one order "
    "and one band of frequencies, and not for the other resonances."
)


def _finding(result: MistuningResult, context: Context) -> Finding:
    """Only flutter fails here: the fatigue verdict judges the amplitude."""
    if (least := result.stability.least) < 0:
        return Finding("not met", result.message, Margin("Least damping ratio", 100 * least, 0, "%"))
    if result.response is None:
        return information(result.message)
    worst = result.response.amplitude
    return information(
        f"Under order {result.order}, blade {worst.blade} vibrates {worst.amplification:.2f} times as much "
        f"as the tuned wheel; Whitehead's bound is {whitehead_bound(len(result.slots)):.2f}."
    )


def _picked(context: Context) -> Pick:
    result = context.result("mistuning")
    return wheel_pick(result, picked_index(result, context.chosen))


MISTUNING = Analysis(
    name="mistuning",
    title="Mistuning",
    remedy="A mode flutters with these blades. Add damping, or choose another pattern.",
    result_type=MistuningResult,
    run=Deferred(__package__, "wheel.run"),
    inputs=lambda project: (project.mistuning.replace(in_fatigue=True), case_inputs(project)),
    needs=(MODES,),
    lacks=missing_patterns,
    runs="when stated",
    effort=8,
    finding=_finding,
    plots=(
        Plot("Response", figures.response_figure),
        Plot("Blades", figures.amplification_figure),
        Plot("Pattern", figures.pattern_figure),
        Plot("Frequencies", figures.frequency_figure, printed="no"),
        Plot("Mode", figures.shape_figure, printed="no"),
        Plot("Localization", figures.localization_figure, printed="no"),
        Plot("Flutter", figures.flutter_figure, printed="no"),
    ),
    tables=(
        Listing("Summary", tables.summary_table),
        Listing("Modes", tables.mode_table, focus=_picked),
        Listing("", tables.shape_table, "no"),
        Listing("Blades", tables.blade_table, "in full"),
        Listing("", tables.response_table, "no"),
        Listing("", tables.stability_table, "no"),
        Listing("Spring-mass model", tables.spring_mass_table),
    ),
    paintings=figures.wheel_paintings,
    assumes=(REDUCED, ONE_BAND),
    checks={
        "wheel24-mistuned": Deferred(__package__, "checks.wheel24_mistuned"),
        "spring-mass": Deferred(__package__, "checks.spring_mass"),
    },
)
ANALYSES = (MISTUNING,)
