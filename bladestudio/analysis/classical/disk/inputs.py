"""What the disk alone reads of a project, and what it still lacks."""

import numpy as np

from bladestudio.analysis.classical.disk.shape import DiskShape
from bladestudio.analysis.structure.solid import beyond_table, constants
from bladestudio.core.errors import InputError
from bladestudio.model.material import Part
from bladestudio.model.project import Project
from bladestudio.model.wheel import Disk


def _disk(project: Project) -> Disk | None:
    if profile := project.disk_alone.profile:
        return Disk(profile=profile) if len(profile) > 1 else None
    return project.wheel.disk if project.wheel else None


def _part(project: Project) -> Part | None:
    return project.disk_part or project.blade_part


def lacks(project: Project) -> str:
    if len(project.disk_alone.profile) == 1:
        return "The disk's own profile needs at least two rows: the bore and the rim."
    if _disk(project) is None:
        return "The project has no disk profile. Add one under Disk, or type one under Disk alone."
    if (part := _part(project)) is None:
        return "Choose a material for the disk."
    if part.material.symmetry != "isotropic":
        return "The disk alone needs an isotropic material. Choose one under Disk material."
    return ""


def inputs(project: Project) -> object:
    part = _part(project)
    material = part and (constants(part), beyond_table(part))
    return project.disk_alone, _disk(project), material, project.loads.temperature is None


def shape_of(project: Project) -> DiskShape:
    disk, part, support = _disk(project), _part(project), project.disk_alone.support
    assert disk is not None and part is not None
    radius, front, back = np.array([(row.radius, row.front, row.back) for row in disk.profile]).T
    clamp = None if support == "free" else float(radius[0])
    if support == "as_stated" and disk.support == "faces":
        clamp = disk.clamp_radius
        if clamp is None or not radius[0] < clamp < radius[-1]:
            raise InputError("Clamp radius: it must lie between the bore and the rim. Set it under Disk.")
    density, young, poisson = constants(part)
    return DiskShape(radius, front, back, clamp, young, poisson, density)


def material_warnings(project: Project) -> list[str]:
    part, found = _part(project), []
    assert part is not None
    if project.loads.temperature:
        found.append(
            f"The disk alone is at a uniform {part.temperature_c:g} °C, without the temperature field."
        )
    if (nearest := beyond_table(part)) is not None:
        found.append(
            f"The disk's temperature is outside its material's table. The row at {nearest:g} °C is used."
        )
    return found
