"""The friction damper on a mode of the solved sweep."""

import numpy as np

from bladestudio.analysis.damping.friction import damper_response
from bladestudio.analysis.damping.results import DamperResult
from bladestudio.analysis.modes.results import SweepResult
from bladestudio.analysis.modes.shapes import expand, hertz, mode_at, pencil_at
from bladestudio.analysis.structure.stress import peak_length
from bladestudio.core.errors import InputError
from bladestudio.core.vectors import angle_of, rotation
from bladestudio.model.damping_tools import FrictionDamper, SolvedMode, TypedMode


def _line(choice: SolvedMode, position: np.ndarray, motion: np.ndarray) -> np.ndarray:
    """The unit vector along which the damper acts."""
    if choice.direction == "along_motion":
        return np.asarray(np.linalg.eigh(np.outer(motion, motion.conj()).real)[1][:, -1])
    radial, tangential, axial = rotation(angle_of(position)).T
    return np.array({"radial": radial, "tangential": tangential, "axial": axial}[choice.direction])


def damper_on_sweep(damper: FrictionDamper, choice: SolvedMode, sweep: SweepResult) -> DamperResult:
    """Every blade has the damper, so one sector's mass and motion describe the travelling wave."""
    nodes, index = sweep.solid.mesh.nodes, choice.number - 1
    diameter = None if sweep.nodal_diameters == (None,) else choice.nodal_diameter
    if mode_at(sweep, diameter, choice.speed_rpm, choice.number).label == "rigid body":
        raise InputError(f"Mode {choice.number} is that of a rigid body. Choose an elastic one.")
    pencil, speed_sq = pencil_at(sweep, diameter, choice.speed_rpm)
    values, vectors = pencil.modes(speed_sq)
    shape = expand(sweep, pencil.coefficients @ vectors[:, index])[: len(nodes)]
    distances = np.linalg.norm(nodes - [choice.x, choice.y, choice.z], axis=1)
    node, peak = int(distances.argmin()), peak_length(shape).max()
    if distances[node] > 0.15 * np.ptp(nodes, axis=0).max():
        raise InputError(
            f"The damper is {1e3 * distances[node]:.3g} mm from the nearest node. Place it on blade 1."
        )
    row = _line(choice, nodes[node], shape[node]) @ sweep.basis[3 * node : 3 * node + 3]
    motions = np.abs(row @ pencil.coefficients @ vectors)
    if motions[index] < 1e-4 * peak:
        raise InputError("This mode does not move the damper. Choose another place or direction.")
    mode = TypedMode(
        frequency_hz=float(hertz(values[index])), mass=1 / peak**2, motion_ratio=min(motions[index] / peak, 1)
    )
    result = damper_response(damper, mode, float((motions**2)[index + 1 :] @ (1 / values[index + 1 :])))
    others = np.delete(hertz(np.abs(values)), index)[np.delete(motions, index) > 0.2 * motions[index]]
    if len(near := others[(others > 0.9 * result.free_hz) & (others < 1.1 * result.stuck_hz)]):
        doubt = (
            f"The damper also moves with a mode at {near[0]:.0f} Hz, too near for one mode to describe it."
        )
        return result.replace(warnings=(*result.warnings, doubt))
    return result
