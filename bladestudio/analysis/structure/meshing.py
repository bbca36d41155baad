"""The mesh with its materials, quality and mass properties."""

from typing import Any

import numpy as np

from bladestudio.analysis.structure import wholeness
from bladestudio.analysis.structure.results import MeshResult
from bladestudio.analysis.structure.solid import (
    beyond_table,
    boundary_of,
    constants,
    make_solid,
    parts,
    quadrature_of,
)
from bladestudio.core.progress import Progress
from bladestudio.geometry.quality import check_elements, element_quality
from bladestudio.model.attachment import NOT_ATTACHED
from bladestudio.model.mesh import ImportedMesh, SectorMesh
from bladestudio.model.project import Project


def lacks(project: Project) -> str:
    if project.geometry is None:
        return "There is no geometry. Define a blade or import one."
    return "" if parts(project) else "There is no material. Choose one for the blade."


def inputs(project: Project) -> Any:
    materials = [
        (*constants(part), part.temperature_c, beyond_table(part)) for part in parts(project).values()
    ]
    omissions = wholeness.logged_omissions(project)
    return project.geometry, project.mesh if project.wheel else None, materials, *omissions


def cyclic_sectors(project: Project) -> int | None:
    """How many sectors the mesh will join, known without building it; None if it will not be cyclic."""
    if isinstance(geometry := project.geometry, ImportedMesh):
        return geometry.sector.sectors if geometry.sector.cyclic else None
    if geometry and (geometry.disk or (geometry.shroud and geometry.shroud.contact != "free")):
        return geometry.blade_count
    return None


def sector_mesh(project: Project, density: str) -> SectorMesh:
    if isinstance(project.geometry, ImportedMesh):
        check_elements(project.geometry.sector)
        return project.geometry.sector
    # Slow to import, and a deck does not need them.
    from bladestudio.geometry.mesher import build_mesh
    from bladestudio.geometry.shell.mesher import build_shell_mesh

    assert project.geometry is not None
    return (build_shell_mesh if project.mesh.model == "shell" else build_mesh)(project.geometry, density)


def unknown_count(mesh: SectorMesh) -> int:
    boundary = boundary_of(mesh)
    tied = len(mesh.joints.nodes) * (1 if mesh.joints.slides else 3) if mesh.joints else 0
    return int((~boundary.fixed).sum() - (~boundary.fixed[boundary.high]).sum() - tied)


def _geometry_warnings(project: Project) -> list[str]:
    if isinstance(project.geometry, ImportedMesh):
        # What is loose is found anew, since supports may have been added after the import.
        return [text for text in project.geometry.warnings if not text.startswith(NOT_ATTACHED)]
    if project.mesh.model != "shell" or project.wheel is None:
        return []
    from bladestudio.geometry.shell.mesher import shell_warnings  # Slow to import.

    return shell_warnings(project.wheel)


def model_warnings(project: Project) -> list[str]:
    """Doubts about an imported mesh, and where the shell model or a table is used beyond its range."""
    voiding = [each.text for each in wholeness.reservations(project)]
    return (
        voiding
        + _geometry_warnings(project)
        + [
            f"The {place} is at {part.temperature_c:g} °C, outside its table of moduli. The value at "
            f"{nearest:g} °C is used, so the frequencies may be several percent off. "
            "Add a row for this temperature."
            for place, part in parts(project).items()
            if (nearest := beyond_table(part)) is not None
        ]
    )


def run(project: Project, progress: Progress) -> MeshResult:
    mesh = sector_mesh(project, project.mesh.density)
    progress(0.7, "Mass and quality")
    solid = make_solid(project, mesh)
    rule = quadrature_of(mesh)
    points, masses, in_blade = (
        rule.values @ mesh.nodes,
        rule.volumes * solid.density[rule.owners],
        mesh.region("blade")[rule.owners],
    )
    copies = mesh.sectors
    total = copies * masses.sum()
    polar = copies * (masses * (points[..., :2] ** 2).sum(axis=-1)).sum()
    axial = points[..., 2] - np.average(points[..., 2], weights=masses)
    jacobian_ratio, aspect_ratio = element_quality(mesh)
    return MeshResult(
        solid=solid,
        unknowns=unknown_count(mesh),
        jacobian_ratio=jacobian_ratio,
        aspect_ratio=aspect_ratio,
        blade_mass=masses[in_blade].sum(),
        disk_mass=copies * masses[~in_blade].sum(),
        total_mass=total,
        polar_inertia=polar,
        diametral_inertia=polar / 2 + copies * (masses * axial**2).sum(),
        warnings=tuple(model_warnings(project)),
        reservations=wholeness.reservations(project),
    )
