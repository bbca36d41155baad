"""Solving one design, and what is kept of it."""

from dataclasses import dataclass

from bladestudio.analysis.design.dimensions import reference_speed
from bladestudio.analysis.design.findings import verdict_of
from bladestudio.analysis.design.margins import least_margin
from bladestudio.analysis.design.meshes import Mesher
from bladestudio.analysis.design.results import Design
from bladestudio.analysis.modes import sweep as campbell
from bladestudio.analysis.modes.results import SweepResult
from bladestudio.analysis.modes.shapes import modes_at
from bladestudio.analysis.resonance import search as resonances
from bladestudio.analysis.resonance.results import ResonanceResult
from bladestudio.analysis.static import equilibrium as static
from bladestudio.analysis.static.results import StaticResult
from bladestudio.analysis.structure import meshing
from bladestudio.analysis.structure.results import MeshResult
from bladestudio.analysis.structure.solid import solving
from bladestudio.core.progress import Progress, part, silent
from bladestudio.model.project import Project


def judged(project: Project, sweep: SweepResult) -> tuple[ResonanceResult | None, float | None]:
    """The resonances under the project's sources, if it has any, and the least margin in percent."""
    if resonances.lacks(project):
        return None, None
    with solving():
        found = resonances.run(project, sweep, silent)
        return found, least_margin(found, project.operation, sweep)


@dataclass(frozen=True, eq=False)
class SolvedShape:
    """One shape. It serves for any vane count."""

    meshed: MeshResult
    sweep: SweepResult
    static: StaticResult

    @classmethod
    def of(cls, project: Project, progress: Progress, mesher: Mesher | None = None) -> "SolvedShape":
        """Without a `mesher` it has a mesh of its own, and nothing is taken over from another design."""
        meshed = mesher.meshed(project) if mesher else meshing.run(project, part(progress, 0.0, 0.0))
        with solving():
            sweep = campbell.run(project, meshed, part(progress, 0.0, 0.8))
            return cls(meshed, sweep, static.run(project, meshed, part(progress, 0.8, 1.0)))

    def design(self, project: Project) -> Design:
        (found, margin), speed = judged(project, self.sweep), reference_speed(project)
        frequencies, _, labels = modes_at(self.sweep, speed)
        results = filter(None, (self.meshed, self.static, self.sweep, found))
        return Design(
            verdict=verdict_of(found),
            margin_percent=margin,
            resonances=found,
            mass=self.meshed.total_mass,
            peak_stress=self.static.peak_von_mises,
            speed_rpm=speed,
            nodal_diameters=self.sweep.nodal_diameters,
            frequencies_hz=frequencies,
            labels=tuple(labels),
            speeds_rpm=self.sweep.speeds_rpm,
            campbell_hz=self.sweep.frequencies_hz,
            warnings=tuple(dict.fromkeys(text for each in results for text in each.warnings)),
        )
