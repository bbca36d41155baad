"""The analysis of random mistuning."""

from bladestudio.analysis.declaration import Analysis, Deferred
from bladestudio.analysis.mistuning.declaration import ONE_BAND, REDUCED
from bladestudio.analysis.mistuning.inputs import case_inputs, missing_patterns, pattern_inputs
from bladestudio.analysis.mistuning.monte_carlo import figures, tables
from bladestudio.analysis.mistuning.monte_carlo.results import MonteCarloResult
from bladestudio.analysis.modes.declaration import MODES
from bladestudio.model.project import Project
from bladestudio.presentation.context import Context
from bladestudio.presentation.finding import Finding, information
from bladestudio.presentation.views import Listing, Plot


def _inputs(project: Project) -> object:
    settings = project.studies.monte_carlo
    return settings, case_inputs(project), pattern_inputs(project) if settings.about == "pattern" else ()


def _finding(result: MonteCarloResult, context: Context) -> Finding:
    main, (low, high) = result.main, result.main.factors.interval(95)
    interval = f"{low:.2f} to {high:.2f}" if low and high else "too few samples for an interval"
    sentence = (
        f"With {main.scatter_percent:g} % scatter of {result.quantity}, 95 % of wheels stay below "
        f"{main.factors.percentile(95):.2f} times the tuned {result.baseline.measure} ({interval}). The "
        f"worst of {main.samples} reaches {main.worst_factor:.2f}."
    )
    if main.fluttering:
        return Finding("not judged", f"{sentence} Wheels that flutter, and are left out: {main.fluttering}.")
    return information(sentence)


MONTE_CARLO = Analysis(
    name="monte_carlo",
    title="Monte Carlo",
    result_type=MonteCarloResult,
    run=Deferred(__package__, "study.run"),
    inputs=_inputs,
    needs=(MODES,),
    lacks=lambda project: missing_patterns(project) if project.studies.monte_carlo.about == "pattern" else "",
    effort=40,
    finding=_finding,
    plots=(Plot("Histogram", figures.histogram_figure), Plot("Against scatter", figures.level_figure)),
    tables=(
        Listing("Percentiles", tables.percentile_table),
        Listing("By scatter", tables.level_table),
        Listing("Summary", tables.summary_table),
        Listing("", tables.histogram_table, "no"),
    ),
    assumes=(REDUCED, ONE_BAND, "Each blade's modulus deviates independently of the others."),
)
ANALYSES = (MONTE_CARLO,)
