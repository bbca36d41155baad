"""What the shrouded ring reads of a project, and what it still lacks."""

from bladestudio.analysis.classical.beam import inputs as beam
from bladestudio.model.beam import BeamSettings
from bladestudio.model.project import Project


def blade_settings(project: Project) -> BeamSettings:
    """Those of the beam, without the ones that do not change the blade."""
    unused = ("modes", "ends", "thickness_tolerance")
    return project.beam.model_copy(update={name: BeamSettings.model_fields[name].default for name in unused})


def inputs(project: Project) -> object:
    wheel = project.wheel
    shape = wheel and (wheel.blade, wheel.blade_count, wheel.shroud, wheel.disk is None)
    blade = blade_settings(project), project.blade_part, project.loads.temperature
    return project.shrouded_ring, shape, blade


def lacks(project: Project) -> str:
    typed, wheel = project.shrouded_ring, project.wheel
    if reason := beam.lacks(project):
        return reason
    if not (wheel and wheel.shroud) and None in (typed.thickness, typed.width):
        return "The ring needs a platform. Give the wheel a shroud, or type a Thickness and a Width."
    return "" if wheel or typed.blade_count else "The ring needs a Blade count. Type one."
