"""The crack analyses. Life is one of two, since only a duty with a resonance waits for the response."""

from dataclasses import replace
from functools import partial

from bladestudio.analysis.crack import factors, figures, findings, tables
from bladestudio.analysis.crack.curves import crack_curves
from bladestudio.analysis.crack.life import crack_life, level_of
from bladestudio.analysis.crack.measured import concentrations, fit_growth
from bladestudio.analysis.crack.resonance import linked_levels
from bladestudio.analysis.crack.results import (
    CrackCurvesResult,
    CrackLifeResult,
    DefectResult,
    GrowthFitResult,
)
from bladestudio.analysis.declaration import Analysis, Deferred
from bladestudio.analysis.mistuning.inputs import fatigue_inputs
from bladestudio.analysis.modes.declaration import MODES
from bladestudio.analysis.modes.results import SweepResult
from bladestudio.analysis.response.declaration import RESPONSE
from bladestudio.analysis.response.results import ResponseResult
from bladestudio.core.errors import InputError
from bladestudio.core.progress import Progress, part
from bladestudio.model.crack import GrowthLaw
from bladestudio.model.project import Project
from bladestudio.presentation.views import Listing, Plot


def _law(project: Project) -> GrowthLaw:
    if project.crack.law is None:
        raise InputError("There is no growth law. Choose a steel or own constants under Crack life.")
    return project.crack.law


def _crack_lacks(project: Project) -> str:
    try:
        _law(project)
        factors.growth_span(project.crack)
    except InputError as error:
        return str(error)
    return ""


def _duty_lacks(project: Project) -> str:
    levels = project.crack.levels
    if not levels:
        return _crack_lacks(project) or "The crack has no duty. Add a level under Duty, or take a resonance."
    for row, level in enumerate(levels, 1):
        if len(levels) > 1 and not (level.cycles or level.duration):
            return f"Duty, row {row}: the level has no length. Give its cycles or its duration."
    return _crack_lacks(project)


def _typed_lacks(project: Project) -> str:
    linked = "A level of the crack's duty is a resonance. Run crack_resonance instead."
    return linked if project.crack.linked else _duty_lacks(project)


def _linked_lacks(project: Project) -> str:
    if not project.crack.linked:
        return "No level of the crack's duty is a resonance. Run crack_life instead."
    unplaced = "The crack has no point at which to read a resonance's stress. Pick it under Crack life."
    return _duty_lacks(project) or (unplaced if project.crack.point is None else "")


def _crack_inputs(project: Project) -> object:
    crack = project.crack
    return crack.law, crack.shape, crack.initial_length, crack.final_length


def _life_inputs(project: Project) -> object:
    return _crack_inputs(project), project.crack.levels, project.crack.delay, project.crack.safety_factor


def _linked_inputs(project: Project) -> object:
    mistuning = project.fatigue.mistuning_factor, bool(fatigue_inputs(project))
    return _life_inputs(project), project.crack.point, mistuning


def _fit_inputs(project: Project) -> object:
    data = project.crack.measured
    return data.replace(source=""), project.crack.shape if data.readings else None


def _fit_lacks(project: Project) -> str:
    data = project.crack.measured
    return "" if data.rates or data.readings else "There is no measured growth. Import it, or paste it below."


def _run_curves(project: Project, progress: Progress) -> CrackCurvesResult:
    return crack_curves(_law(project), project.crack)


def _run_life(project: Project, progress: Progress) -> CrackLifeResult:
    levels = [level_of(level, level.stress or 0.0, level.frequency_hz) for level in project.crack.levels]
    return crack_life(_law(project), project.crack, levels, progress)


def _run_linked(
    project: Project, sweep: SweepResult, response: ResponseResult, progress: Progress
) -> CrackLifeResult:
    levels, warnings = linked_levels(project, sweep, response, part(progress, 0.0, 0.8))
    result = crack_life(_law(project), project.crack, levels, part(progress, 0.8, 1.0))
    return result.replace(warnings=(*warnings, *result.warnings))


_GROWTH = (
    "A crack grows by a power of K = Y σ √c while K is above the threshold. Steady stress, temperature and "
    "corrosion count only through the law's constants.",
    "Fast fracture is not checked, and the crack changes neither the frequency nor the amplitude.",
)
_LIFE = Analysis(
    name="crack_life",
    title="Crack life",
    result_type=CrackLifeResult,
    run=_run_life,
    inputs=_life_inputs,
    lacks=_typed_lacks,
    applies=lambda project: not project.crack.linked,
    finding=findings.life_finding,
    plots=(
        Plot("Against cycles", figures.growth_figure),
        Plot("Against hours", partial(figures.growth_figure, hours=True), printed="no"),
    ),
    tables=(
        Listing("Life", tables.life_table),
        Listing("Levels", tables.level_table),
        Listing("", tables.history_table, "no"),
    ),
    assumes=(*_GROWTH, "The inspection interval is the life over the stated safety factor."),
    checks={"crack-blocks": Deferred(__package__, "checks.crack_blocks")},
)
ANALYSES = (
    _LIFE,
    replace(
        _LIFE,
        name="crack_resonance",
        title="Crack life at resonance",
        run=_run_linked,
        inputs=_linked_inputs,
        needs=(MODES, RESPONSE),
        lacks=_linked_lacks,
        applies=lambda project: project.crack.linked,
        finding=findings.linked_finding,
        checks={},
    ),
    Analysis(
        name="crack_curves",
        title="Crack at one stress",
        result_type=CrackCurvesResult,
        run=_run_curves,
        inputs=lambda project: (_crack_inputs(project), project.crack.stress),
        lacks=_crack_lacks,
        finding=findings.curves_finding,
        plots=(
            Plot("Threshold", figures.threshold_figure),
            Plot("Life curves", figures.family_figure),
            Plot("Geometry factor", figures.factor_figure, printed="no"),
        ),
        tables=(
            Listing("Locations", tables.location_table),
            Listing("", tables.threshold_table, "no"),
            Listing("", tables.family_table, "no"),
        ),
        assumes=_GROWTH,
        checks={"crack": Deferred(__package__, "checks.crack")},
    ),
    Analysis(
        name="crack_fit",
        title="Fit of crack growth",
        result_type=GrowthFitResult,
        run=lambda project, _: fit_growth(project.crack.measured, project.crack.shape),
        inputs=_fit_inputs,
        lacks=_fit_lacks,
        finding=findings.fit_finding,
        plots=(Plot("Growth rate", figures.fit_figure),),
        tables=(Listing("Constants", tables.fit_table), Listing("", tables.rate_table)),
        assumes=("The law is the least-squares line in logarithms: a mean, and not a bound.",),
    ),
    Analysis(
        name="crack_defects",
        title="Defects",
        result_type=DefectResult,
        run=lambda project, _: concentrations(project.crack.defects),
        inputs=lambda project: project.crack.defects,
        lacks=lambda project: (
            "" if project.crack.defects else "There are no tests of defects. Add them below."
        ),
        finding=findings.defect_finding,
        plots=(Plot("Concentration", figures.defect_figure, printed="no"),),
        tables=(Listing("Result", tables.defect_table),),
        assumes=("An effective concentration holds for the tested blades and defects alone.",),
    ),
)
