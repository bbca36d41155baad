"""All sectors as one mesh, for what CalculiX cannot solve with cyclic symmetry."""

import numpy as np

from bladestudio.analysis.structure.results import Solid
from bladestudio.core.errors import InputError
from bladestudio.core.vectors import rotation
from bladestudio.fem.elements.tensors import turned_elasticity
from bladestudio.model.mesh import SectorMesh


def why_whole(mesh: SectorMesh, coriolis: bool) -> str:
    """What rules out cyclic symmetry, if anything does."""
    if any(kind.is_shell and np.isin(nodes, mesh.high_face).any() for kind, _, nodes in mesh.groups()):
        return "in CalculiX a cyclic tie of shells is a hinge"
    if mesh.joints:
        return "the shroud's contact is no cyclic tie of nodes"
    return "CalculiX has no Coriolis forces with cyclic symmetry" if coriolis and mesh.cyclic else ""


def whole_wheel(solid: Solid, reason: str) -> Solid:
    """The elements are those of the first sector, then of the second, and so on."""
    mesh, count = solid.mesh, solid.mesh.sectors
    if mesh.tie_nodes is not None:
        raise InputError(
            f"The deck must hold the whole wheel, since {reason}. That needs cyclic faces whose nodes "
            "match: mesh both faces alike."
        )
    kept, numbers = mesh.copy_numbers(count)
    sector, source = np.divmod(kept, len(mesh.nodes))
    turns = rotation(2 * np.pi * np.arange(count) / count)
    # Of two partners on the faces, the one that is held more stands for both.
    held = np.hstack([mesh.fixed, 0 * mesh.fixed if mesh.fixed_rotation is None else mesh.fixed_rotation])
    axes = np.tile(np.eye(3), (len(held), 1, 1)) if mesh.node_axes is None else mesh.node_axes.copy()
    firmer = held[mesh.high_face].sum(axis=1) > held[mesh.low_face].sum(axis=1)
    low, high = mesh.low_face[firmer], mesh.high_face[firmer]
    held[low], axes[low] = held[high], turns[-1] @ axes[high]
    copied = np.tile(np.arange(len(mesh.elements)), count)
    wheel = mesh.of_elements(
        copied,
        nodes=(turns[sector] @ mesh.nodes[source, :, None])[..., 0],
        elements=numbers[:, mesh.elements].reshape(len(copied), -1),
        fixed=held[source, :3] > 0,
        fixed_rotation=held[source, 3:] > 0,
        node_axes=turns[sector] @ axes[source],
        joints=mesh.joints and mesh.joints.copied(numbers, turns),
        sectors=1,
    )
    elasticity = solid.elasticity
    if elasticity is not None:
        elasticity = turned_elasticity(elasticity[copied], np.repeat(turns, len(mesh.elements), axis=0))
    constants = {name: getattr(solid, name)[copied] for name in ("young", "poisson", "density")}
    return Solid(mesh=wheel, elasticity=elasticity, **constants)
