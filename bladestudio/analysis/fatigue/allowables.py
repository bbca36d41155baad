"""The tip amplitude that each mode may have. It needs neither forces nor damping."""

import numpy as np

from bladestudio.analysis.fatigue.results import Allowable, AllowableResult
from bladestudio.analysis.fatigue.search import Limits, StressSearch, singular_warnings
from bladestudio.analysis.fatigue.zones import strength_inputs
from bladestudio.analysis.modes.fields import SweepFields
from bladestudio.analysis.modes.results import RIGID, SweepResult
from bladestudio.analysis.modes.shapes import PEAK_AMPLITUDE, Mode, mode_at
from bladestudio.analysis.structure.solid import parts
from bladestudio.core.progress import Progress
from bladestudio.model.project import Project

_LEAST_TIP_SHARE = 0.3


def speed_of(project: Project) -> float:
    sweep, stated = project.sweep, project.fatigue.allowable_rpm
    top = project.operation.top_rpm or sweep.to_rpm
    return min(max(top, sweep.from_rpm), sweep.to_rpm) if stated is None else stated


def inputs(project: Project) -> object:
    return speed_of(project), project.fatigue.required_factor, strength_inputs(project)


def lacks(project: Project) -> str:
    if not any(part.material.fatigue.endurance for part in parts(project).values()):
        return "The material has no endurance limit. Enter it under Blade material, in the tab Fatigue data."
    if project.sweep.from_rpm <= speed_of(project) <= project.sweep.to_rpm:
        return ""
    return "The speed of the allowable amplitudes lies outside the sweep. Change it, or widen the sweep."


def allowable(search: StressSearch, limits: Limits, mode: Mode) -> Allowable:
    alternating, tip = search.of_mode(mode), search.tip_amplitude(mode.shape)
    found, required = search.worst(limits, alternating), search.project.fatigue.required_factor
    scale = None if found.factor is None else found.factor / required
    still = ""
    if tip < _LEAST_TIP_SHARE * PEAK_AMPLITUDE:
        still = f"The tip moves only {100 * tip / PEAK_AMPLITUDE:.0f} % as far as the mode's peak."
    return Allowable(
        nodal_diameter=mode.nodal_diameter,
        mode=mode.number,
        label=mode.label,
        frequency_hz=mode.frequency_hz,
        amplitude=scale * tip if scale and tip else None,
        stress_per_amplitude=alternating[found.point] / tip if tip else None,
        spot=search.spot(limits, found.point, alternating[found.point] * (scale or 1)),
        note=f"{found.note} {still}".strip(),
    )


def run(project: Project, sweep: SweepResult, progress: Progress) -> AllowableResult:
    search, speed, found = StressSearch(project, SweepFields(sweep)), speed_of(project), []
    limits, places = search.limits(speed), list(np.ndindex(sweep.frequencies_hz[:, 0].shape))
    for done, (row, index) in enumerate(places):
        progress(done / len(places), "Allowable amplitudes")
        mode = mode_at(sweep, sweep.nodal_diameters[row], speed, index + 1)
        if mode.label != RIGID:
            found.append(allowable(search, limits, mode))
    warnings = [*search.warnings, *singular_warnings([each.spot for each in found], "modes")]
    if limits.overloaded and found:
        warnings.append(f"At {speed:.0f} rpm: {search.worst(limits, limits.mean).note}")
    return AllowableResult(
        speed_rpm=speed,
        required_factor=project.fatigue.required_factor,
        allowables=tuple(found),
        warnings=tuple(warnings),
    )
