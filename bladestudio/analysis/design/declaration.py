"""What the registry needs of the design tools. The solvers are imported only when they run."""

from collections.abc import Callable
from importlib import import_module
from typing import Any

from bladestudio.analysis.declaration import Analysis
from bladestudio.analysis.design import results
from bladestudio.analysis.design.dimensions import reference_speed, vane_source, why_fixed, within_range
from bladestudio.analysis.modes import sweep as campbell
from bladestudio.analysis.modes.declaration import MODES
from bladestudio.analysis.resonance import search as resonances
from bladestudio.analysis.result import Result
from bladestudio.analysis.static import equilibrium as static
from bladestudio.analysis.structure import load_case, meshing
from bladestudio.model.project import Project
from bladestudio.presentation.finding import information

_MOST_VANE_COUNTS = 101


def _run(module: str, function: str = "run") -> Callable[..., Result]:
    return lambda *given: getattr(import_module(f"{__package__}.{module}"), function)(*given)


def design_inputs(project: Project) -> Any:
    """What a solved design depends on."""
    parts = (meshing, static, campbell, resonances)
    return [each.inputs(project) for each in parts], reference_speed(project)


def _varied_inputs(project: Project) -> Any:
    return design_inputs(project), project.operation.sources, vane_source(project)


def _speed_lacks(project: Project) -> str:
    sweep, speed = project.sweep, reference_speed(project)
    if sweep.from_rpm <= speed <= sweep.to_rpm:
        return ""
    return (
        f"The speed under Sensitivity, {speed:g} rpm, is outside the sweep, {sweep.from_rpm:g} to "
        f"{sweep.to_rpm:g} rpm. Change it, or clear it."
    )


def _design_lacks(project: Project) -> str:
    return meshing.lacks(project) or load_case.lacks(project) or _speed_lacks(project)


def _sweep_lacks(project: Project) -> str:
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


def _comparison_lacks(project: Project) -> str:
    none = "There is no saved design. Save the present one, change it, and compare."
    return _design_lacks(project) or ("" if project.detuning.designs else none)


def _detuning_lacks(project: Project) -> str:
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


def _declared(
    name: str,
    title: str,
    result: Any,
    run: Any,
    inputs: Any,
    needs: Any = (),
    lacks: Any = lambda p: "",
    effort: float = 1,
) -> Analysis:
    known = {"modes": MODES} | {each.name: each for each in _MADE}
    _MADE.append(
        Analysis(
            name=name,
            title=title,
            result_type=result,
            run=run,
            inputs=inputs,
            needs=tuple(known[n] for n in needs),
            lacks=lacks,
            effort=effort,
            finding=lambda result, context: information("See its tables."),
        )
    )
    return _MADE[-1]


_MADE: list[Analysis] = []
ANALYSES = (
    _declared(
        "sensitivity",
        "Sensitivity",
        results.SensitivityResult,
        _run("sensitivity"),
        reference_speed,
        ("modes",),
        lambda project: why_fixed(project, "thickness") or _speed_lacks(project),
        effort=15,
    ),
    _declared(
        "metal_map",
        "Metal map",
        results.MetalMap,
        _run("metal"),
        lambda project: project.detuning.mode or (resonances.inputs(project), reference_speed(project)),
        ("modes",),
        effort=10,
    ),
    _declared(
        "design_sweep",
        "Design sweep",
        results.DesignSweepResult,
        _run("sweeps", "run_sweep"),
        lambda project: (_varied_inputs(project), project.detuning.sweep),
        lacks=_sweep_lacks,
        effort=100,
    ),
    _declared(
        "comparison",
        "Saved designs",
        results.ComparisonResult,
        _run("sweeps", "run_comparison"),
        lambda project: (design_inputs(project), project.detuning.designs),
        lacks=_comparison_lacks,
        effort=60,
    ),
    _declared(
        "detuning",
        "Detuning",
        results.DetuningResult,
        _run("detune"),
        lambda project: (_varied_inputs(project), project.detuning.limits),
        lacks=_detuning_lacks,
        effort=100,
    ),
)
