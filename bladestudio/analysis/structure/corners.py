"""Where stress does not converge as the mesh is refined: at clamps and at sharp inside corners."""

import numpy as np

from bladestudio.analysis.structure.solid import root_nodes, shell_flags
from bladestudio.core.elements import outer_faces
from bladestudio.core.graphs import flags
from bladestudio.model.mesh import SectorMesh
from bladestudio.model.project import Project

SINGULAR_PLACES = (
    None,
    ("a clamped face", "read it a little way off"),
    ("the blade's sharp root", "add the root fillet"),
    ("a sharp inside corner", "mesh it with its real radius"),
    ("a joint between shells", "use a solid mesh with the fillet"),
)
"""The name of each kind of place, and what to do about it."""

# A fillet of three flat facets turns by 30° at each, and stands for a round surface.
_SHARP_COSINE = np.cos(np.radians(35))


def singular_places(project: Project, mesh: SectorMesh) -> np.ndarray:
    """For each node (n,), an index into `SINGULAR_PLACES`. A place taints the elements that touch it."""
    wheel, places = project.wheel, np.zeros(len(mesh.nodes), int)
    sharp_root = wheel is not None and not wheel.fillet_radius
    seeds = (
        mesh.fixed.any(axis=1),
        root_nodes(mesh) & sharp_root,
        _inside_corners(mesh),
        _shell_joints(mesh),
    )
    for index, seed in reversed(list(enumerate(seeds, 1))):
        places[mesh.elements[seed[mesh.elements].any(axis=1)]] = index
    return places


def singular_place(project: Project, mesh: SectorMesh, node: int) -> tuple[str, str] | None:
    """If stress does not converge at this node: the name of the place, and what to do about it."""
    return SINGULAR_PLACES[int(singular_places(project, mesh)[node])]


def surface_faces(mesh: SectorMesh, shells: bool) -> list[tuple[np.ndarray, int]]:
    """The shells, or else the solids' faces on the wheel's surface: their nodes, and how many are corners."""
    if shells:
        return [(rows, kind.corner_count) for kind, _, rows in mesh.groups() if kind.is_shell]
    if not (solid := ~shell_flags(mesh)).any():
        return []
    axis = np.zeros(0, int) if mesh.axis_nodes is None else mesh.axis_nodes
    low, high = (flags(len(mesh.nodes), np.append(cut, axis)) for cut in (mesh.low_face, mesh.high_face))
    faces = []
    for kind, side, _, rows in outer_faces(mesh.elements[solid], mesh.element_kinds[solid]):
        corners = sum(node < kind.corner_count for node in kind.faces[side])
        faces.append((rows[~low[rows].all(axis=1) & ~high[rows].all(axis=1)], corners))
    return faces


def _inwards(points: np.ndarray, corners: int, edge: int) -> np.ndarray:
    """The tangent that leads into each face (f, k, 3) from the middle of an edge, curved faces included."""
    ends = points[:, edge] + points[:, (edge + 1) % corners]
    if points.shape[1] == corners:
        return np.asarray(points.mean(axis=1) - ends / 2)
    own, middles = points[:, corners + edge], points[:, corners:].sum(axis=1)
    if corners == 4:
        halfway, across = middles / 2 - points[:, :4].sum(axis=1) / 4, points[:, 4 + (edge + 2) % 4]
    else:
        halfway, across = middles / 2 - own / 4 - ends / 8, points[:, (edge + 2) % 3]
    return np.asarray(4 * halfway - 3 * own - across)


def _folds(mesh: SectorMesh, shells: bool) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For each edge between two faces: its ends, the cosine of the fold, and whether that is concave."""
    ends, inwards = [np.zeros((0, 2), int)], [np.zeros((0, 3))]
    for rows, corners in surface_faces(mesh, shells):
        for edge in range(corners):
            ends.append(rows[:, [edge, (edge + 1) % corners]])
            inwards.append(_inwards(mesh.nodes[rows], corners, edge))
    edges, into = np.vstack(ends), np.vstack(inwards)
    along = mesh.nodes[edges[:, 1]] - mesh.nodes[edges[:, 0]]
    normals = np.cross(along, into)
    across = np.cross(normals, along)
    sizes = np.linalg.norm(across, axis=1)
    keys = edges.min(axis=1) * len(mesh.nodes) + edges.max(axis=1)
    order = np.flatnonzero(sizes)[np.argsort(keys[sizes > 0])]
    shared = np.flatnonzero(np.diff(keys[order]) == 0)
    one, other = order[shared], order[shared + 1]
    cosines = -(across[one] * across[other]).sum(axis=1) / (sizes[one] * sizes[other])
    return edges[one], cosines, (normals[one] * across[other]).sum(axis=1) > 0


def _inside_corners(mesh: SectorMesh) -> np.ndarray:
    edges, cosines, concave = _folds(mesh, shells=False)
    return flags(len(mesh.nodes), edges[concave & (cosines < _SHARP_COSINE)])


def _shell_joints(mesh: SectorMesh) -> np.ndarray:
    edges, cosines, _ = _folds(mesh, shells=True)
    folded = flags(len(mesh.nodes), edges[cosines < _SHARP_COSINE])
    if not mesh.has_shells:
        return folded
    shells = shell_flags(mesh)
    on_solid, on_shell = (flags(len(mesh.nodes), mesh.elements[side]) for side in (~shells, shells))
    return np.asarray(folded | (on_solid & on_shell))
