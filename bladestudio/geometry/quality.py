"""How well shaped the elements of a mesh are."""

import numpy as np

from bladestudio.core.elements import Kind
from bladestudio.core.errors import InputError
from bladestudio.core.vectors import length, radius_of
from bladestudio.fem.elements.shapes import jacobians, shape_of
from bladestudio.geometry.curves import mm
from bladestudio.model.mesh import SectorMesh

# A collapsed edge has a Jacobian of zero at its nodes, and is sound. Below this share of the
# element's largest Jacobian, the element folds over itself there.
_FOLDED = -0.02


def element_quality(mesh: SectorMesh) -> tuple[np.ndarray, np.ndarray]:
    """The Jacobian ratio and the aspect ratio of every element, both (e,).

    The first is the smallest Jacobian at the Gauss points over the largest: 1 for an undistorted
    element, 0 or less for an inverted one. The second is the longest edge over the shortest; of a
    brick, the means of its three sets of four edges.
    """
    ratios, aspects = np.empty((2, len(mesh.elements)))
    for kind, indices, rows in mesh.groups():
        shape, points = shape_of(kind), mesh.nodes[rows]
        inside = _distortions(kind, points, shape.mass_rule[0])
        ratios[indices] = inside.min(axis=1) / np.maximum(np.abs(inside).max(axis=1), 1e-300)
        ends = points[:, np.array(kind.edges)]
        middles = points[:, kind.corner_count :] if kind.node_count > kind.corner_count else ends.mean(axis=2)
        sizes = length(ends - middles[:, :, None]).sum(axis=2)
        if kind.corner_count == 8:
            sizes = sizes @ (shape_of(Kind.BRICK20).nodes[8:] == 0)
        aspects[indices] = sizes.max(axis=1) / np.maximum(sizes.min(axis=1), 1e-300)
    return ratios, aspects


def inverted_elements(mesh: SectorMesh) -> np.ndarray:
    """Indices of the elements that are flat or inside out at a Gauss point, or fold over at a node."""
    bad = np.zeros(len(mesh.elements), bool)
    for kind, indices, rows in mesh.groups():
        shape, points = shape_of(kind), mesh.nodes[rows]
        inside = _distortions(kind, points, np.vstack([shape.rule[0], shape.stress_points]))
        largest = np.abs(inside).max(axis=1)
        bad[indices] = inside.min(axis=1) <= 1e-12 * largest
        # Meshers leave curved tetrahedra folded at a corner, and every solver accepts those.
        if kind.corner_count == 8:
            bad[indices] |= jacobians(kind, points, shape.nodes).min(axis=1) < _FOLDED * largest
    return np.flatnonzero(bad)


def _distortions(kind: Kind, coordinates: np.ndarray, points: np.ndarray) -> np.ndarray:
    """Jacobians (e, p) over those of the ideal shape, which for a pyramid narrows to its apex."""
    return jacobians(kind, coordinates, points) / (
        points[:, 2] ** 2 if kind.name.startswith("PYRAMID") else 1
    )


def check_elements(mesh: SectorMesh, cure: str = "Check their node order, or mesh that place again.") -> None:
    """Raise `InputError`, ending in `cure`, if any element is inverted."""
    bad = inverted_elements(mesh)
    if bad.size:
        centre = mesh.nodes[mesh.elements[bad[0]]].mean(axis=0)
        part = next(name for name in ("shroud", "blade", "disk") if mesh.region(name)[bad[0]])
        raise InputError(
            f"The mesh has inverted elements ({bad.size} of {len(mesh.elements)}). The first is in the "
            f"{part}, at a radius of {mm(radius_of(centre))} and "
            f"z = {mm(centre[2])} (place {bad[0] + 1} in the list of elements). {cure}"
        )
