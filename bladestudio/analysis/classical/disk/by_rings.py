"""The disk's modes as those of a thin plate, and where that theory is in doubt."""

import numpy as np

from bladestudio.analysis.classical.disk.inputs import material_warnings, shape_of
from bladestudio.analysis.classical.disk.results import PlateResult
from bladestudio.analysis.classical.disk.rings import RingPlate
from bladestudio.analysis.classical.disk.shape import DiskShape
from bladestudio.core.progress import Progress
from bladestudio.model.project import Project

_COARSE, _THICK = 0.005, 0.1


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


def run_rings(project: Project, progress: Progress) -> PlateResult:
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
    warnings = material_warnings(project) + _plate_warnings(disk)
    if change > _COARSE:
        warnings.append(f"The rings are too few: more of them lower a frequency by {100 * change:.1f} %.")
    return PlateResult(frequencies_hz=hertz, radius=radius, shapes=shapes, warnings=tuple(warnings))
