"""The two analyses of the disk alone, as the registry runs them."""

from typing import TYPE_CHECKING, Any

import numpy as np

from bladestudio.analysis.classical.disk.results import ElasticityResult, ElasticMode, PlateResult
from bladestudio.analysis.classical.disk.rings import RingPlate
from bladestudio.analysis.classical.disk.shape import DiskShape
from bladestudio.analysis.structure.solid import beyond_table, constants
from bladestudio.core.errors import InputError
from bladestudio.core.progress import Progress, silent
from bladestudio.model.material import Part
from bladestudio.model.project import Project
from bladestudio.model.wheel import Disk, Wheel

if TYPE_CHECKING:
    from bladestudio.analysis.classical.disk.elasticity import ElasticDisk

_COARSE, _THICK, _PLATE_ERROR_PERCENT = 0.005, 0.1, 5.0
_SAME_SHAPE = 0.5
"""The share of a plate mode that an elastic mode must hold to be called the same. Only one can."""


def _disk(project: Project) -> Disk | None:
    if profile := project.disk_alone.profile:
        return Disk(profile=profile) if len(profile) > 1 else None
    return project.geometry.disk if isinstance(project.geometry, Wheel) else None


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


def inputs(project: Project) -> Any:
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


def _material_warnings(project: Project) -> list[str]:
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


def _plate_warnings(disk: DiskShape) -> list[str]:
    radius, found = np.linspace(disk.start, disk.radius[-1], 200), []
    thickness = disk.thickness(radius).mean()
    if thickness > _THICK * disk.span:
        found.append(
            f"The disk is thick ({thickness / disk.span:.2f} of its radial width), so plate theory gives "
            "too high frequencies. Use those by elasticity."
        )
    if np.ptp(np.interp(radius, disk.radius, disk.front + disk.back)) / 2 > 0.25 * thickness:
        found.append(
            "The disk is dished, and the ring elements take it as flat. Use the elasticity solution."
        )
    return found


def run_rings(project: Project, progress: Progress = silent) -> PlateResult:
    settings, disk = project.disk_alone, shape_of(project)
    plate, count = RingPlate(disk, settings.element, settings.elements), settings.circles + 1
    radius = np.linspace(disk.start, disk.radius[-1], 81)
    hertz, vectors = map(
        np.array, zip(*(plate.modes(n, count) for n in range(settings.diameters + 1)), strict=True)
    )
    shapes = (plate.basis(radius) @ vectors).transpose(0, 2, 1)
    shapes /= np.take_along_axis(shapes, np.abs(shapes).argmax(axis=2)[..., None], 2)
    finer = RingPlate(disk, "quintic", 2 * settings.elements)
    change = max(
        np.max(hertz[n] / np.maximum(finer.modes(n, count)[0], 1e-300)) - 1 for n in {0, settings.diameters}
    )
    warnings = _material_warnings(project) + _plate_warnings(disk)
    if change > _COARSE:
        warnings.append(f"The rings are too few: more of them lower a frequency by {100 * change:.1f} %.")
    return PlateResult(frequencies_hz=hertz, radius=radius, shapes=shapes, warnings=tuple(warnings))


def _paired(solid: "ElasticDisk", plate: RingPlate, diameter: int, circles: int) -> list[ElasticMode]:
    """The elastic modes up to the last that the plate has too."""
    rigid = solid.disk.rigid_bending(diameter)
    plate_hz, deflections = plate.modes(diameter, circles + 1)
    lifted = np.zeros((solid.mass.shape[0], circles + 1))
    lifted[2::3] = plate.basis(solid.nodes[:, 0]) @ deflections
    for count in (circles + 4, 3 * circles + 8, 5 * circles + 14):
        hertz, vectors = solid.modes(diameter, count)
        momentum = solid.mass @ vectors
        axial = (vectors * momentum)[2::3].sum(axis=0)
        held = (lifted.T @ momentum) ** 2
        # Rotary inertia takes energy from the deflection without changing its shape.
        likeness = held / np.maximum(axial, 0.5)
        best = {c: int(likeness[c].argmax()) for c in range(rigid, circles + 1)}
        partners = {mode: c for c, mode in best.items() if likeness[c, mode] > _SAME_SHAPE}
        if len(partners) == len(best) or hertz[-1] > 1.5 * plate_hz[-1]:
            break
    return [
        ElasticMode(
            nodal_diameter=diameter,
            frequency_hz=hertz[mode],
            axial_share=axial[mode],
            circles=partners.get(mode),
            plate_hz=plate_hz[partners[mode]] if mode in partners else None,
        )
        for mode in range(max(circles - rigid, 0, *partners) + 1)
    ]


def run_elasticity(project: Project, progress: Progress = silent) -> ElasticityResult:
    from bladestudio.analysis.classical.disk.elasticity import ElasticDisk  # Slow to import.

    settings, disk = project.disk_alone, shape_of(project)
    plate = RingPlate(disk, settings.element, settings.elements)
    reach = max(disk.span, (disk.back - disk.front).max())
    largest = min(reach / (2 * settings.circles + 4), 1.5 * disk.radius[-1] / max(settings.diameters, 1))
    solid, modes = ElasticDisk(disk, largest), []
    for diameter in range(settings.diameters + 1):
        progress(diameter / (settings.diameters + 1), f"Nodal diameter {diameter}")
        modes += _paired(solid, plate, diameter, settings.circles)
    warnings, worst = _material_warnings(project), max(modes, key=lambda m: abs(m.plate_error_percent or 0))
    if abs(error := worst.plate_error_percent or 0) > _PLATE_ERROR_PERCENT:
        warnings.append(
            f"Plate theory is off by up to {error:+.0f} % (nodal diameter {worst.nodal_diameter}, "
            f"nodal circles {worst.circles})."
        )
    return ElasticityResult(modes=tuple(modes), warnings=tuple(warnings))
