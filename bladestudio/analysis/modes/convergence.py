"""How far the frequencies move on the next finer mesh."""

from typing import Any

import numpy as np

from bladestudio.analysis.modes.frequencies import solid_frequencies
from bladestudio.analysis.modes.results import ConvergenceResult
from bladestudio.analysis.structure import load_case
from bladestudio.analysis.structure.meshing import sector_mesh, unknown_count
from bladestudio.analysis.structure.results import MeshResult
from bladestudio.analysis.structure.solid import make_solid
from bladestudio.core.progress import Progress, part
from bladestudio.model.project import Project

_FINER = {"draft": "normal", "normal": "fine", "fine": "finest"}
ACCEPTED_PERCENT = 1.0


def lacks(project: Project) -> str:
    if project.wheel:
        return load_case.lacks(project)
    return "An imported mesh cannot be refined here. Refine it in the program that made it, and compare."


def inputs(project: Project) -> Any:
    sweep = project.sweep
    return (
        sweep.from_rpm,
        sweep.to_rpm,
        sweep.modes,
        sweep.prestress,
        sweep.coriolis,
        load_case.inputs(project),
    )


def run(project: Project, meshed: MeshResult, progress: Progress) -> ConvergenceResult:
    settings = project.sweep.replace(method="fast")
    speeds = sorted({settings.from_rpm, settings.to_rpm})
    finer_solid = make_solid(project, sector_mesh(project, _FINER[project.mesh.density]))
    present = solid_frequencies(
        load_case.loaded(project, meshed.solid), settings, speeds, part(progress, 0.0, 0.2)
    )
    finer = solid_frequencies(
        load_case.loaded(project, finer_solid), settings, speeds, part(progress, 0.2, 1.0)
    )
    change = 100 * np.abs(finer.frequencies_hz / present.frequencies_hz - 1).max()
    warnings = finer.warnings
    if change > ACCEPTED_PERCENT:
        warnings += (
            f"Frequencies move by up to {change:.1f} % on the finer mesh. Refine the mesh, or add this "
            "to the required margin.",
        )
    return ConvergenceResult(
        speeds_rpm=np.array(speeds),
        nodal_diameters=present.nodal_diameters,
        unknowns=meshed.unknowns,
        finer_unknowns=unknown_count(finer_solid.mesh),
        frequencies_hz=present.frequencies_hz,
        finer_frequencies_hz=finer.frequencies_hz,
        largest_change_percent=change,
        warnings=warnings,
    )
