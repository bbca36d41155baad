"""What the analyses of a mistuned wheel read of a project."""

from bladestudio.model.project import Project


def case_inputs(project: Project) -> object:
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


def pattern_inputs(project: Project) -> tuple[object, ...]:
    return project.mistuning.patterns, project.mistuning.arrangement, project.mistuning.teeth


def fatigue_inputs(project: Project) -> list[object]:
    """The stated blades, if the fatigue verdict is to take them; otherwise empty."""
    used = project.mistuning.patterns and project.mistuning.in_fatigue
    return list(pattern_inputs(project)) if used else []


def missing_patterns(project: Project) -> str:
    if project.mistuning.patterns:
        return ""
    return "No mistuning is stated. Add a pattern, or import measured blades."
