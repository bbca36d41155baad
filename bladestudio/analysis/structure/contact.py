"""The forces that a blade takes from its neighbours, and the doubt where a contact would have to pull."""

from collections.abc import Iterable

import numpy as np

from bladestudio.analysis.result import Reservation
from bladestudio.analysis.structure.solid import root_nodes
from bladestudio.core.graphs import flags
from bladestudio.fem.dofs import Sector
from bladestudio.fem.solvers.prestress import rpm_of
from bladestudio.model.mesh import ImportedMesh, SectorMesh
from bladestudio.model.project import Project

_ROUNDING = 1e-5
"""Of all the constraints' forces: a smaller pull is none."""


def joined_nodes(mesh: SectorMesh) -> np.ndarray:
    """The nodes above the blade's root on which a neighbouring blade acts."""
    touching = [mesh.low_face, mesh.high_face, *([mesh.joints.nodes.ravel()] if mesh.joints else [])]
    blade = flags(len(mesh.nodes), mesh.region_nodes("blade"))
    return np.flatnonzero(flags(len(mesh.nodes), np.concatenate(touching)) & blade & ~root_nodes(mesh))


def can_part(project: Project) -> bool:
    """Whether the mesh will have faces that touch without being bonded."""
    if isinstance(geometry := project.geometry, ImportedMesh):
        return geometry.sector.joints is not None
    return bool(geometry and geometry.shroud and geometry.shroud.contact in ("hinge", "sliding"))


def joins_blades(project: Project) -> bool:
    """Whether the mesh will have `joined_nodes`."""
    if isinstance(geometry := project.geometry, ImportedMesh):
        return len(joined_nodes(geometry.sector)) > 0
    return bool(geometry and geometry.shroud and geometry.shroud.contact != "free")


def constraint_forces(sector: Sector, displacement: np.ndarray, speed_sq: float, large: bool) -> np.ndarray:
    """(t, 3) in N: what supports, cyclic faces and joints put on the body in this equilibrium."""
    body = sector.body_at(speed_sq)
    if large:
        return np.asarray(body.internal_force(displacement) - sector.load(displacement, speed_sq))
    rest = body.at_rest()
    stiffness = body.tangent(rest, 0.0, False, body.point_stress(rest, rest, 0.0))
    elastic = stiffness @ displacement[body.dof_blocks].mT.reshape(len(stiffness), -1, 1)
    forces = body.internal_force(rest) - sector.load(rest, speed_sq)
    np.add.at(forces, body.dof_blocks, elastic.reshape(-1, 3, body.width).mT)
    return np.asarray(forces)


def pull(mesh: SectorMesh, sector: Sector, displacement: np.ndarray, speed_sq: float, large: bool) -> float:
    """In N, the largest force with which a joint holds its faces together; 0 if all of them press."""
    if mesh.joints is None:
        return 0.0
    forces = constraint_forces(sector, displacement, speed_sq, large)
    largest = float((forces[mesh.joints.nodes[:, 0]].sum(axis=1) * mesh.joints.normals).sum(axis=1).max())
    return largest if largest > _ROUNDING * np.abs(forces).sum() else 0.0


def reservations(
    mesh: SectorMesh, sector: Sector, equilibria: Iterable[tuple[float, np.ndarray]], large: bool
) -> tuple[Reservation, ...]:
    """`equilibria` are displacements (t, 3), each after its Ω²."""
    pulls = [(pull(mesh, sector, moved, speed_sq, large), speed_sq) for speed_sq, moved in equilibria]
    force, speed_sq = max(pulls)
    if not force:
        return ()
    text = (
        f"The shroud's contact faces pull on each other, with {force:.4g} N at {rpm_of(speed_sq):.0f} rpm. "
        "The model keeps them together, but real ones part unless they are assembled with enough "
        "interference, and the frequencies then fall. Solve with free contact too."
    )
    return (Reservation(text=text, kind="contact pulls"),)
