"""What the beam reads of a project, and what it still lacks."""

from bladestudio.model.project import Project
from bladestudio.model.wheel import Wheel


def blade_lacks(project: Project) -> str:
    """What is still needed to make a beam of the blade; empty if nothing."""
    if not project.beam.stations and not project.wheel:
        return "The beam needs sections. Define a blade, or fill in the table of stations under Beam blade."
    if len(project.beam.stations) == 1:
        return "A beam needs two stations or more: its root and its tip. Add one."
    return "" if project.blade_part else "The beam needs a material. Choose one under Blade material."


def lacks(project: Project) -> str:
    if project.beam.root == "elastic" and project.beam.root_stiffness is None:
        return blade_lacks(project) or "An elastic root needs its stiffness. Give it under Beam blade."
    return blade_lacks(project)


def own_wheel(project: Project) -> Wheel | None:
    """The wheel whose blade is the beam; None for a table of stations."""
    return None if project.beam.stations else project.wheel


def crop_warnings(project: Project) -> list[str]:
    if (wheel := own_wheel(project)) and wheel.blade.crop.depth_percent:
        return ["The beam leaves out the cropped corner of the tip. Take the frequencies from the 3D model."]
    return []


def inputs(project: Project) -> object:
    wheel = own_wheel(project)
    shape = (wheel.blade, wheel.fillet_radius > 0, wheel.shroud is not None) if wheel else ()
    return project.beam, shape, project.blade_part, project.loads.temperature, project.sweep.to_rpm
