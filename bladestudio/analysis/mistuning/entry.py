"""What the registry needs of the mistuning analysis. The solver is imported only when it runs."""

from typing import Any

from bladestudio.analysis.mistuning.results import MistuningResult
from bladestudio.analysis.modes.results import SweepResult
from bladestudio.core.progress import Progress
from bladestudio.model.project import Project


def case_inputs(project: Project) -> Any:
    """What the reduced model depends on, beside the sweep and the blades."""
    settings = project.mistuning
    own_damping = (settings.loss_factor, settings.damping_ratio) != (None, None)
    return (
        settings.replace(
            patterns=(), arrangement="given", teeth=4, measured_hz=(), in_fatigue=True, whole_wheel=False
        ),
        project.damping.by_diameter if own_damping else project.damping,
        [source for source in project.operation.sources if source.forcing]
        if settings.force == "sources"
        else (),
    )


def inputs(project: Project) -> Any:
    return project.mistuning.replace(in_fatigue=True), case_inputs(project)


def lacks(project: Project) -> str:
    return (
        ""
        if project.mistuning.patterns
        else "No mistuning is stated. Add a pattern, or import measured blades."
    )


def fatigue_inputs(project: Project) -> list[Any]:
    """The stated blades, if the fatigue verdict is to take them; otherwise empty."""
    settings = project.mistuning
    used = settings.patterns and settings.in_fatigue
    return [settings.patterns, settings.arrangement, settings.teeth] if used else []


def run(project: Project, sweep: SweepResult, progress: Progress) -> MistuningResult:
    from bladestudio.analysis.mistuning import wheel

    return wheel.run(project, sweep, progress)
