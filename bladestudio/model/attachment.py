"""The parts of a mesh that nothing holds."""

import numpy as np

from bladestudio.core.graphs import pieces
from bladestudio.core.vectors import radius_of
from bladestudio.model.mesh import SectorMesh

NOT_ATTACHED = "Not attached:"
"""How `loose_part` begins."""

_last: dict[str, tuple[SectorMesh, np.ndarray]] = {}
"""The mesh last asked about and its answer, since the window asks after every edit."""


def loose_elements(mesh: SectorMesh) -> np.ndarray:
    """Flags (e,) of the elements that no chain of elements, cyclic faces and joints leads to a support.

    A model without supports is meant to be free, so its main piece is not loose.
    """
    last = _last.get("mesh")
    if last is None or last[0] is not mesh:
        last = _last["mesh"] = mesh, _loose(mesh)
    return last[1]


def _links(mesh: SectorMesh) -> np.ndarray:
    """(k, 2): the nodes that a cyclic face or a joint ties to each other."""
    if mesh.tie_nodes is None:
        links = np.column_stack([mesh.high_face, mesh.low_face])
    else:
        row, column = np.nonzero(np.asarray(mesh.tie_weights))
        links = np.column_stack([mesh.high_face[row], mesh.tie_nodes[row, column]])
    return np.vstack([links, mesh.joints.nodes[:, :, 0]]) if mesh.joints else links


def _loose(mesh: SectorMesh) -> np.ndarray:
    links = _links(mesh)
    piece_of = pieces(len(mesh.nodes), mesh.elements, links)
    own, count = piece_of[mesh.elements[:, 0]], piece_of.max() + 1
    node, axis = np.nonzero(mesh.fixed)
    along = np.eye(3)[axis] if mesh.node_axes is None else mesh.node_axes[node, :, axis]
    across = np.zeros((count, 2, 2))
    np.add.at(across, piece_of[node], along[:, :2, None] * along[:, None, :2])
    supported, ring = (np.isin(np.arange(count), piece_of[nodes]) for nodes in (node, links[:, 0]))
    # A ring carries its own spin load. Any other piece flies off unless it is held both ways across the axis.
    held = (ring & supported) | (np.linalg.eigvalsh(across)[:, 0] > 1e-9)
    if not held[own].any():
        sizes = np.bincount(own, minlength=count)
        held[np.lexsort((sizes, supported, ring, sizes > 0))[-1]] = True
    return np.asarray(~held[own])


def loose_part(mesh: SectorMesh) -> str:
    """Names the loose elements and the remedy; empty if there are none."""
    if not (loose := loose_elements(mesh)).any():
        return ""
    blade, radius = mesh.region("blade"), 1e3 * radius_of(mesh.nodes[mesh.elements[loose]])
    name = "a part of the blade" if blade[loose].all() else "a part of the mesh"
    if blade.any() and loose[blade].all():
        name = "the blade"
    return (
        f"{NOT_ATTACHED} nothing holds {name} ({loose.sum()} of the {len(loose)} elements, at radii from "
        f"{radius.min():.4g} to {radius.max():.4g} mm). Merge its nodes with those of the rest, support it, "
        "or delete it; ties and contact in a file are not read."
    )
