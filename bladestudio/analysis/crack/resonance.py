"""The stress and frequency that a resonance gives at the crack's point."""

import numpy as np

from bladestudio.analysis.crack.life import level_of
from bladestudio.analysis.crack.results import Level
from bladestudio.analysis.fatigue.criteria import equivalent_mean
from bladestudio.analysis.mistuning.inputs import fatigue_inputs
from bladestudio.analysis.modes.fields import SweepFields
from bladestudio.analysis.modes.results import SweepResult
from bladestudio.analysis.response.motion import order_response, peak_motion
from bladestudio.analysis.response.results import Peak, ResponseResult
from bladestudio.analysis.structure.corners import singular_place, surface_faces
from bladestudio.core.errors import InputError
from bladestudio.core.progress import Progress
from bladestudio.core.vectors import rotation
from bladestudio.fem.elements.tensors import FULL
from bladestudio.model.crack import CrackLevel, CrackPoint
from bladestudio.model.mesh import SectorMesh
from bladestudio.model.project import Project

_PHASES = np.exp(1j * np.radians(np.arange(0, 180, 0.5)))
_NOTABLE_OFFSET = 1e-3
_NOTABLE_MEAN = 0.25
_NOTABLE_SHIFT = 0.05


def opening_stress(stress: np.ndarray) -> float:
    """The largest normal stress that complex stresses (k, 6) put on any plane in one cycle."""
    return float(np.abs(np.linalg.eigvalsh(np.multiply.outer(_PHASES, stress[:, FULL]).real)).max())


def _nearest_node(mesh: SectorMesh, point: CrackPoint) -> tuple[int, float]:
    """Of the surface of any sector, with its distance."""
    faces = (*surface_faces(mesh, shells=False), *surface_faces(mesh, shells=True))
    nodes = np.unique(np.concatenate([rows.ravel() for rows, _ in faces]))
    turns = rotation(2 * np.pi / mesh.sectors * np.arange(mesh.sectors))
    each = (
        np.linalg.norm(mesh.nodes[nodes] - place, axis=1) for place in [point.x, point.y, point.z] @ turns
    )
    distances = min(each, key=np.min)
    node, distance = int(nodes[distances.argmin()]), float(distances.min())
    around = mesh.nodes[mesh.elements[(mesh.elements == node).any(axis=1)]]
    if distance > np.linalg.norm(np.ptp(around, axis=1), axis=1).max() / 2:
        raise InputError(f"The crack's point lies {1e3 * distance:.1f} mm from the surface. Pick it again.")
    return node, distance


def _peak(response: ResponseResult, level: CrackLevel, row: int) -> Peak:
    """The nearest to the stated speed, or else the strongest."""
    peaks = [p for p in response.peaks if (p.resonance.order, p.resonance.mode) == (level.order, level.mode)]
    if not peaks:
        raise InputError(
            f"Duty, row {row}: order {level.order} has no resonance with mode {level.mode} in the range "
            "solved. Choose one that the table of resonances lists."
        )
    near = level.speed_rpm
    peak = min(
        peaks, key=lambda p: -(p.amplitude or 0) if near is None else abs(p.resonance.speed_rpm - near)
    )
    if not peak.amplitude:
        reason = peak.message or "The stated forces give this order no amplitude. Type the stress instead."
        raise InputError(f"Duty, row {row}: {reason}")
    return peak


def _point_warnings(project: Project, mesh: SectorMesh, node: int, distance: float) -> list[str]:
    found = []
    if distance > _NOTABLE_OFFSET:
        found.append(
            f"The stress is read at a node {1e3 * distance:.1f} mm from the crack's point. Pick the point "
            "again on this mesh, or refine it."
        )
    if place := singular_place(project, mesh, node):
        found.append(
            f"The crack's point lies at {place[0]}, where stress grows as the mesh is refined. For a true "
            f"stress, {place[1]}."
        )
    if mesh.region("blade").any() and node not in mesh.elements[mesh.region("blade")]:
        found.append("The crack's point lies on the disk, not on the blade. Check that Y suits it.")
    if fatigue_inputs(project):
        found.append(
            "Crack life takes the general mistuning factor, not the stated blades. Set it to cover them."
        )
    return found


def _peak_warnings(response: ResponseResult, level: CrackLevel, peak: Peak) -> list[str]:
    row, found = peak.resonance, []
    if level.speed_rpm and abs(row.speed_rpm / level.speed_rpm - 1) > _NOTABLE_SHIFT:
        found.append(
            f"The resonance of '{level.name}' lies at {row.speed_rpm:.0f} rpm, not near "
            f"{level.speed_rpm:.0f} rpm. Check that it is still the one meant."
        )
    if len(order_response(response, row.order).loads) < len(row.sources):
        found.append(f"Not every source of order {row.order} has its forces, so its stress may be too low.")
    return found


def linked_levels(
    project: Project, sweep: SweepResult, response: ResponseResult, progress: Progress
) -> tuple[list[Level], list[str]]:
    """Every level of the duty, those of resonances at their steady peak, and warnings about them."""
    crack, fields, mesh = project.crack, SweepFields(sweep), sweep.solid.mesh
    assert crack.point is not None
    node, distance = _nearest_node(mesh, crack.point)
    levels, warnings = [], _point_warnings(project, mesh, node, distance)
    read: dict[int, tuple[float, float]] = {}
    for row, level in enumerate(crack.levels, 1):
        progress((row - 1) / len(crack.levels), "Reading the stress at the crack")
        if level.stress is not None:
            levels.append(level_of(level, level.stress, level.frequency_hz))
            continue
        peak, faces = _peak(response, level, row), slice(node, None, len(mesh.nodes))
        speed, mode = peak.speed_rpm or 0.0, peak.resonance
        if id(peak) not in read:
            stress = fields.stress(peak.nodal_diameter, speed, peak_motion(sweep, response, peak))
            read[id(peak)] = (
                opening_stress(stress[faces]),
                equivalent_mean(fields.mean_stress(speed)[faces]).max(),
            )
        tuned, mean = read[id(peak)]
        name = f"EO {mode.order}, mode {mode.mode} ({mode.label}), {speed:.0f} rpm"
        found = level_of(level, project.fatigue.mistuning_factor * tuned, peak.frequency_hz)
        levels.append(found.replace(resonance=name, mean_stress=mean))
        warnings += _peak_warnings(response, level, peak)
    means = [
        each.mean_stress
        for each in levels
        if each.mean_stress and each.mean_stress > _NOTABLE_MEAN * each.stress
    ]
    if means:
        warnings.append(
            f"A steady stress of up to {max(means) / 1e6:.0f} MPa holds the crack open, and is not counted. "
            "Use constants measured under it: the paper's, for reversed bending, give too long a life."
        )
    if response.flutter:
        warnings.append("A mode flutters: its stress has no bound, and no crack life covers that.")
    return levels, warnings
