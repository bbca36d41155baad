"""What the design tools read of a project, and what the user must still state for them."""

from bladestudio.analysis.design.dimensions import reference_speed, vane_source, why_fixed, within_range
from bladestudio.analysis.modes import sweep as campbell
from bladestudio.analysis.resonance import search as resonances
from bladestudio.analysis.static import equilibrium as static
from bladestudio.analysis.structure import load_case, meshing
from bladestudio.model.project import Project

_MOST_VANE_COUNTS = 101


def design_inputs(project: Project) -> object:
    """What a solved design depends on."""
    parts = (meshing, static, campbell, resonances)
    return [each.inputs(project) for each in parts], reference_speed(project)


def varied_inputs(project: Project) -> object:
    return design_inputs(project), project.operation.sources, vane_source(project)


def speed_lacks(project: Project) -> str:
    sweep, speed = project.sweep, reference_speed(project)
    if sweep.from_rpm <= speed <= sweep.to_rpm:
        return ""
    return (
        f"The speed under Sensitivity, {speed:g} rpm, is outside the sweep, {sweep.from_rpm:g} to "
        f"{sweep.to_rpm:g} rpm. Change it, or clear it."
    )


def _design_lacks(project: Project) -> str:
    return meshing.lacks(project) or load_case.lacks(project) or speed_lacks(project)


def sweep_lacks(project: Project) -> str:
    if reason := _design_lacks(project):
        return reason
    for parameter in (parameters := project.detuning.sweep.parameters):
        name, wanted = parameter.dimension, (parameter.low, parameter.high)
        if reason := why_fixed(project, name):
            return reason
        if within_range(project, name, *wanted) != wanted:
            low, high = within_range(project, name, -80, 200)
            return f"The {name} can change by {low:g} to {high:g} only. Narrow its range in the table."
    return "" if parameters else "There is nothing to sweep. Add one or two parameters to the table."


def comparison_lacks(project: Project) -> str:
    none = "There is no saved design. Save the present one, change it, and compare."
    return _design_lacks(project) or ("" if project.detuning.designs else none)


def detuning_lacks(project: Project) -> str:
    if reason := _design_lacks(project) or resonances.lacks(project):
        return reason
    operation, sweep = project.operation, project.sweep
    if not operation.bands:
        return "There is no operating band to clear. Add one under Operation."
    margin = operation.required_margin_percent / 100
    low = min(band.low_rpm for band in operation.bands) * (1 - margin)
    high = max(band.high_rpm for band in operation.bands) * (1 + margin)
    if low < sweep.from_rpm * (1 - 1e-9) or high > sweep.to_rpm * (1 + 1e-9):
        return (
            f"The sweep must cover the bands with their margin, {low:.0f} to {high:.0f} rpm. "
            "Widen it under Modes."
        )
    bounds = [bound for bound in project.detuning.limits.bounds if bound.high > bound.low]
    for bound in bounds:
        if reason := why_fixed(project, bound.dimension):
            return f"{reason} Remove the bounds of the {bound.dimension}."
        if bound.dimension == "vane count" and bound.high - bound.low >= _MOST_VANE_COUNTS:
            return f"The bounds hold more than {_MOST_VANE_COUNTS} vane counts. Narrow them."
    return "" if bounds else "Nothing may change yet. Add the bounds of one dimension or more to the table."
