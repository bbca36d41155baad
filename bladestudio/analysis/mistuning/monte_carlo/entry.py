"""What the registry needs of the Monte Carlo study. The solver is imported only when it runs."""

from typing import Any

from bladestudio.analysis.mistuning import entry
from bladestudio.analysis.mistuning.monte_carlo.results import MonteCarloResult
from bladestudio.analysis.modes.results import SweepResult
from bladestudio.core.progress import Progress
from bladestudio.model.project import Project


def pattern_inputs(project: Project) -> Any:
    return project.mistuning.patterns, project.mistuning.arrangement, project.mistuning.teeth


def inputs(project: Project) -> Any:
    settings = project.studies.monte_carlo
    return (
        settings,
        entry.case_inputs(project),
        pattern_inputs(project) if settings.about == "pattern" else (),
    )


def lacks(project: Project) -> str:
    return entry.lacks(project) if project.studies.monte_carlo.about == "pattern" else ""


def run(project: Project, sweep: SweepResult, progress: Progress) -> MonteCarloResult:
    from bladestudio.analysis.mistuning.monte_carlo import study as monte_carlo

    return monte_carlo.run(project, sweep, progress)
