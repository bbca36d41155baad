"""The lowest frequencies of a whole mistuned wheel, without shapes or response."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bladestudio.analysis.mistuning.cantilever import deviations_of
from bladestudio.analysis.mistuning.case import ForcedCase, require_blades, tip_force
from bladestudio.analysis.mistuning.model import Deviations
from bladestudio.analysis.mistuning.reduction import reduce_wheel, require_moderate
from bladestudio.analysis.mistuning.solution import modes
from bladestudio.analysis.mistuning.whole_wheel import exact_frequencies
from bladestudio.analysis.modes import sweep as campbell
from bladestudio.analysis.modes.frequencies import Frequencies
from bladestudio.analysis.modes.results import SweepResult
from bladestudio.analysis.modes.shapes import frequencies_at
from bladestudio.analysis.structure import load_case, meshing
from bladestudio.analysis.structure.results import MeshResult
from bladestudio.analysis.structure.solid import solving
from bladestudio.core.errors import InputError
from bladestudio.core.progress import Progress, part, silent
from bladestudio.model.blades import blades_of
from bladestudio.model.project import Project

_MOST_MODES = 1000
_MOST_SPEEDS = 2001


def _covering_sweep(
    project: Project,
    meshed: MeshResult,
    speed: float,
    count: int,
    extremes: tuple[float, float],
    progress: Progress,
) -> tuple[SweepResult, float]:
    """Tuned modes that reach past the mistuned mode `count`, and a frequency that this cannot exceed."""
    sectors = meshed.solid.mesh.sectors
    each = count // sectors + 4
    while True:
        settings = project.sweep.replace(from_rpm=speed, to_rpm=speed, modes=min(each, 100))
        sweep = campbell.run(project.replace(sweep=settings), meshed, progress)
        hertz = frequencies_at(sweep, speed)
        copies = [1 if sweep.coriolis or 2 * (d or 0) % sectors == 0 else 2 for d in sweep.nodal_diameters]
        top = 1.001 * np.sort(np.repeat(hertz, copies, axis=0), axis=None)[:count][-1] * extremes[1] ** 0.5
        if top and top / extremes[0] ** 0.5 <= hertz[:, -1].min():
            return sweep, float(top)
        if each >= 100:
            raise InputError(f"{count} modes are too many for a wheel of {sectors} blades. Ask for fewer.")
        each *= 2


def _reduced(
    project: Project, meshed: MeshResult, deviations: Deviations, speed: float, count: int, progress: Progress
) -> tuple[np.ndarray, tuple[str, ...]]:
    extremes = deviations.extremes
    sweep, top = _covering_sweep(project, meshed, speed, count, extremes, part(progress, 0.0, 0.5))
    case = ForcedCase(speed, (0.0, top), 0, 0 * tip_force(meshed.solid.mesh, "normal"))
    model = reduce_wheel(sweep, case, [deviations], extremes, part(progress, 0.5, 1.0)).model
    return modes(model, deviations)[0][:count], (*sweep.warnings, *model.warnings)


def mistuned_frequencies(
    project: Project,
    count: int,
    speeds_rpm: Sequence[float] | None = None,
    *,
    whole_wheel: bool = False,
    progress: Progress = silent,
) -> Frequencies:
    """The lowest `count` frequencies of the wheel with the patterns of `project.mistuning`.

    With `whole_wheel`, or where the blades differ in shape or tip mass, they are solved by finite elements
    without reduction. The only nodal diameter is None.
    """
    speeds = project.sweep.speeds_rpm if speeds_rpm is None else tuple(map(float, speeds_rpm))
    if not 1 <= len(speeds) <= _MOST_SPEEDS or not all(0 <= speed <= 1e7 for speed in speeds):
        raise InputError(f"Give 1 to {_MOST_SPEEDS} speeds, each from 0 to 10000000 rpm.")
    if not 1 <= count <= _MOST_MODES:
        raise InputError(f"Ask for 1 to {_MOST_MODES} modes.")
    if reason := meshing.lacks(project) or load_case.lacks(project):
        raise InputError(reason)
    with solving():
        meshed = meshing.run(project, part(progress, 0.0, 0.02))
        solid, rows, warnings = load_case.loaded(project, meshed.solid), [], list(meshed.warnings)
        require_blades(solid.mesh)
        blades = blades_of(project.mistuning, solid.mesh.sectors)
        exact = whole_wheel or blades.reshaped
        if not exact:
            require_moderate(deviations := replace(deviations_of(blades, {}, 0), damping=None))
        for index, speed in enumerate(speeds):
            share = part(progress, index / len(speeds), (index + 1) / len(speeds))
            if exact:
                rows.append(exact_frequencies(solid, blades, project.sweep, speed, count, share))
            else:
                hertz, doubts = _reduced(project, meshed, deviations, speed, count, share)
                rows.append(hertz)
                warnings += doubts
    return Frequencies(speeds, (None,), np.array([rows]), tuple(dict.fromkeys(warnings)))
