"""The crack analyses. Life is one of two, since only a duty with a resonance waits for the response."""

from typing import Any

from bladestudio.analysis.crack import factors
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
from bladestudio.analysis.declaration import Analysis
from bladestudio.analysis.mistuning.entry import fatigue_inputs
from bladestudio.analysis.modes.results import SweepResult
from bladestudio.analysis.response.results import ResponseResult
from bladestudio.core.errors import InputError
from bladestudio.core.progress import Progress, part, silent
from bladestudio.model.crack import GrowthLaw
from bladestudio.model.project import Project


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
    return _duty_lacks(project) or unplaced * (project.crack.point is None)


def _crack_inputs(project: Project) -> Any:
    crack = project.crack
    return crack.law, crack.shape, crack.initial_length, crack.final_length


def _life_inputs(project: Project) -> Any:
    return _crack_inputs(project), project.crack.levels, project.crack.delay, project.crack.safety_factor


def _linked_inputs(project: Project) -> Any:
    mistuning = project.fatigue.mistuning_factor, bool(fatigue_inputs(project))
    return _life_inputs(project), project.crack.point, mistuning


def _fit_inputs(project: Project) -> Any:
    data = project.crack.measured
    return data.replace(source=""), project.crack.shape if data.readings else None


def _fit_lacks(project: Project) -> str:
    data = project.crack.measured
    return "" if data.rates or data.readings else "There is no measured growth. Import it, or paste it below."


def run_curves(project: Project, progress: Progress = silent) -> CrackCurvesResult:
    return crack_curves(_law(project), project.crack)


def run_life(project: Project, progress: Progress = silent) -> CrackLifeResult:
    levels = [level_of(level, level.stress or 0.0, level.frequency_hz) for level in project.crack.levels]
    return crack_life(_law(project), project.crack, levels, progress)


def _run_linked(
    project: Project, sweep: SweepResult, response: ResponseResult, progress: Progress
) -> CrackLifeResult:
    levels, warnings = linked_levels(project, sweep, response, part(progress, 0.0, 0.8))
    result = crack_life(_law(project), project.crack, levels, part(progress, 0.8, 1.0))
    return result.replace(warnings=(*warnings, *result.warnings))


ANALYSES = (
    Analysis(
        "crack_curves",
        "Crack at one stress",
        CrackCurvesResult,
        run_curves,
        lambda project: (_crack_inputs(project), project.crack.stress),
        lacks=_crack_lacks,
    ),
    Analysis("crack_life", "Crack life", CrackLifeResult, run_life, _life_inputs, lacks=_typed_lacks),
    Analysis(
        "crack_resonance",
        "Crack life at resonance",
        CrackLifeResult,
        _run_linked,
        _linked_inputs,
        ("modes", "response"),
        _linked_lacks,
    ),
    Analysis(
        "crack_fit",
        "Fit of crack growth",
        GrowthFitResult,
        lambda project, _: fit_growth(project.crack.measured, project.crack.shape),
        _fit_inputs,
        lacks=_fit_lacks,
    ),
    Analysis(
        "crack_defects",
        "Defects",
        DefectResult,
        lambda project, _: concentrations(project.crack.defects),
        lambda project: project.crack.defects,
        lacks=lambda project: (
            "" if project.crack.defects else "There are no tests of defects. Add them below."
        ),
    ),
)
