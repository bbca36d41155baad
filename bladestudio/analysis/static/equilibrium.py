"""Displacement and stress under the spin and the other steady loads."""

from typing import Any

import numpy as np

from bladestudio.analysis.static.results import StaticResult
from bladestudio.analysis.structure import contact, load_case, wholeness
from bladestudio.analysis.structure.blade_sections import BladeSections, has_sections
from bladestudio.analysis.structure.corners import singular_place
from bladestudio.analysis.structure.loading import GasForces, sector_of, thermal_strains
from bladestudio.analysis.structure.results import MeshResult, Solid
from bladestudio.analysis.structure.solid import outside_table, parts, quadrature_of, support_warnings
from bladestudio.analysis.structure.stress import measure, nodal_average, span_stress
from bladestudio.core.progress import Progress, Ticker
from bladestudio.core.vectors import radius_of
from bladestudio.fem.body import Body
from bladestudio.fem.dofs import Sector
from bladestudio.fem.solvers.memory import require_for_sector
from bladestudio.fem.solvers.prestress import LoadPath, free_shift, speed_sq_of, spin_shift
from bladestudio.model.mesh import SectorMesh
from bladestudio.model.project import Project

_LINEAR_LIMIT_DEG = 0.25


def inputs(project: Project) -> Any:
    strengths = [part.material.known("yield_strength") for part in parts(project).values()]
    return project.static, strengths, load_case.inputs(project)


def revision(project: Project) -> int:
    flung = wholeness.is_unsupported(project) and project.static.speed_rpm > 0
    return 1 if flung or contact.joins_blades(project) else 0


def linear_warnings(body: Body, displacement: np.ndarray, speed_rpm: float) -> list[str]:
    """Linear prestress holds only while no part of the body turns much."""
    degrees = np.degrees(body.largest_rotation(displacement))
    if degrees <= _LINEAR_LIMIT_DEG:
        return []
    return [
        f"At {speed_rpm:.0f} rpm the structure turns by up to {degrees:.1f}°, which linear prestress "
        "ignores. Frequencies and stresses may be several percent off; use large deflection."
    ]


def _strength_warnings(project: Project, mesh: SectorMesh, equivalent: np.ndarray) -> list[str]:
    warnings = []
    for place, part, nodes, temperatures in load_case.part_nodes(project, mesh, project.static.speed_rpm):
        strengths = part.material.values("yield_strength", temperatures)
        worst = np.nan_to_num(equivalent[nodes] / strengths).argmax()
        if equivalent[nodes[worst]] > strengths[worst]:
            warnings.append(
                f"The stress in the {place} reaches "
                f"{equivalent[nodes[worst]] / 1e6:.0f} MPa, above its yield "
                f"strength of {strengths[worst] / 1e6:.0f} MPa. The "
                "solution is elastic and does not hold there."
            )
        elif outside := outside_table(part, "yield_strength", temperatures):
            warnings.append(
                f"The yield strength of the {place} is not known at {outside[0]:.0f} °C. "
                f"Its stress was compared with the value at {outside[1]:g} °C."
            )
    return warnings


def _corner_warnings(project: Project, mesh: SectorMesh, peak_node: int) -> list[str]:
    if (found := singular_place(project, mesh, peak_node)) is None:
        return []
    return [
        f"The peak stress lies at {found[0]}, where it grows as the "
        f"mesh is refined. For a true peak, {found[1]}."
    ]


def _blade_figures(
    solid: Solid, sector: Sector, displacement: np.ndarray, speed_rpm: float, large: bool
) -> dict[str, Any]:
    """Untwist, and the root's force and moment from the blade's loads and the forces of its neighbours."""
    if not has_sections(solid.mesh):
        return {}
    sections, rule, nodes = BladeSections(solid.mesh), quadrature_of(solid.mesh), solid.mesh.nodes
    translation = displacement[: len(nodes)]
    moved, couple = translation * large, np.zeros(3)
    masses = rule.volumes * (solid.density * solid.mesh.region("blade"))[rule.owners]
    forces = (
        rule.values.T
        @ (masses[:, None] * (rule.values @ (nodes + moved)) * [1, 1, 0])
        * speed_sq_of(speed_rpm)
    )
    if solid.loads.gas:
        forces += GasForces(solid.loads.gas, sections).forces(moved, speed_rpm)
    if len(joined := contact.joined_nodes(solid.mesh)):
        passed = contact.constraint_forces(sector, displacement, speed_sq_of(speed_rpm), large)
        forces[joined] += passed[joined]
        if sector.body.has_shells:
            couple = passed[len(nodes) + joined].sum(axis=0)
    centre = sections.root_centroid + moved[sections.rings[0]].mean(axis=0)
    built_twist = np.cross(sections.chords[:-1], sections.chords[1:]).sum(axis=0) @ sections.outwards[0]
    return {
        "untwist_deg": float(np.degrees(sections.twists(translation)[-1]))
        * (-1 if built_twist > 1e-6 else 1),
        "root_force": forces.sum(axis=0),
        "root_moment": np.cross(nodes + moved - centre, forces).sum(axis=0) + couple,
    }


def run(project: Project, meshed: MeshResult, progress: Progress) -> StaticResult:
    settings, mesh, tick = project.static, meshed.solid.mesh, Ticker(progress)
    large = settings.prestress == "large"
    solid = load_case.loaded(project, meshed.solid)
    sector = sector_of(solid, tick)
    require_for_sector(sector, 0)
    tick.report(0.1, f"Equilibrium at {settings.speed_rpm:.0f} rpm")
    speed_sq, shift = speed_sq_of(settings.speed_rpm), free_shift(sector)
    with wholeness.naming_loose_parts(solid, settings.speed_rpm):
        path = LoadPath(sector, large, shift and shift + spin_shift(speed_sq))
        displacement = path.at(speed_sq).displacement
    del path  # Its factorization is large.
    tick.report(0.9, "Stress")
    stress = nodal_average(mesh, sector.body, sector.body_at(speed_sq).stress(displacement, large))
    equivalent = measure("von_mises", stress, mesh.nodes)
    peak_node = int(equivalent.argmax())
    warnings = support_warnings(sector) + _strength_warnings(project, mesh, equivalent)
    warnings += load_case.warnings(project, mesh, [settings.speed_rpm])
    if equivalent.any():
        warnings += _corner_warnings(project, mesh, peak_node)
    if not large:
        warnings += linear_warnings(sector.body, displacement, settings.speed_rpm)
    pulling = contact.reservations(mesh, sector, [(speed_sq, displacement)], large)
    figures = _blade_figures(solid, sector, displacement, settings.speed_rpm, large)
    displacement = displacement[: len(mesh.nodes)]
    if solid.loads.temperature:
        displacement = (
            displacement + thermal_strains(solid, solid.loads.temperature, settings.speed_rpm)[1] * mesh.nodes
        )
    return StaticResult(
        mesh=mesh,
        speed_rpm=settings.speed_rpm,
        displacement=displacement,
        stress=stress,
        span=span_stress(mesh, stress),
        peak_von_mises=equivalent[peak_node],
        peak_node=peak_node,
        peak_principal=measure("max_principal", stress, mesh.nodes).max(),
        tip_growth=radius_of(mesh.nodes + displacement).max() - radius_of(mesh.nodes).max(),
        warnings=tuple(warnings),
        reservations=(*wholeness.flung_off(solid, settings.speed_rpm), *pulling),
        **figures,
    )
