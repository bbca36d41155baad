"""The disk's modes by elasticity, each paired with the plate's mode of the same shape."""

import numpy as np

from bladestudio.analysis.classical.disk.elasticity import ElasticDisk
from bladestudio.analysis.classical.disk.inputs import material_warnings, shape_of
from bladestudio.analysis.classical.disk.results import ElasticityResult, ElasticMode
from bladestudio.analysis.classical.disk.rings import RingPlate
from bladestudio.core.progress import Progress
from bladestudio.model.project import Project

_PLATE_ERROR_PERCENT = 5.0
_SAME_SHAPE = 0.5
"""The share of a plate mode that an elastic mode must hold to be called the same. Only one can."""


def _paired(solid: ElasticDisk, plate: RingPlate, diameter: int, circles: int) -> list[ElasticMode]:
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


def run_elasticity(project: Project, progress: Progress) -> ElasticityResult:
    settings, disk = project.disk_alone, shape_of(project)
    plate = RingPlate(disk, settings.element, settings.elements)
    reach = max(disk.span, (disk.back - disk.front).max())
    largest = min(reach / (2 * settings.circles + 4), 1.5 * disk.radius[-1] / max(settings.diameters, 1))
    solid, modes = ElasticDisk(disk, largest), []
    for diameter in range(settings.diameters + 1):
        progress(diameter / (settings.diameters + 1), f"Nodal diameter {diameter}")
        modes += _paired(solid, plate, diameter, settings.circles)
    warnings, worst = material_warnings(project), max(modes, key=lambda m: abs(m.plate_error_percent or 0))
    if abs(error := worst.plate_error_percent or 0) > _PLATE_ERROR_PERCENT:
        warnings.append(
            f"Plate theory is off by up to {error:+.0f} % (nodal diameter {worst.nodal_diameter}, "
            f"nodal circles {worst.circles})."
        )
    return ElasticityResult(modes=tuple(modes), warnings=tuple(warnings))
