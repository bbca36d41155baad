"""A sector whose blade is thicker, longer or weighted at its tip."""

import numpy as np
from numpy.polynomial import chebyshev

from bladestudio.analysis.structure.blade_sections import BladeSections
from bladestudio.analysis.structure.results import Solid
from bladestudio.analysis.structure.solid import body_of, constraints_of, quadrature_of, root_nodes
from bladestudio.core.elements import Kind
from bladestudio.core.errors import InputError
from bladestudio.core.progress import Ticker
from bladestudio.core.vectors import radius_of
from bladestudio.fem.dofs import Sector
from bladestudio.geometry.quality import check_elements
from bladestudio.model.mesh import SectorMesh

_DEGREE = 4


def _off_camber(mesh: SectorMesh, sections: BladeSections, nodes: np.ndarray) -> np.ndarray:
    """(nodes, 3): from the camber surface to each node, normal to the chord.

    A least-squares surface through the blade's volume passes midway between its two sides.
    """
    rule, spans = quadrature_of(mesh), sections.span(sections.centroids)
    inside = mesh.region("blade")[rule.owners]
    frames = np.hstack([sections.centroids, sections.chords, sections.normals])
    smooth = chebyshev.chebfit(2 * spans - 1, frames, min(len(spans) - 1, _DEGREE - 1))
    size = np.ptp((mesh.nodes[nodes] - sections.centroids[0]) @ sections.chords[0])

    def placed(points: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        span = 2 * sections.span(points) - 1
        centre, chord, normal = np.split(chebyshev.chebval(span, smooth).T, 3, axis=1)
        normal /= np.linalg.norm(normal, axis=1, keepdims=True)
        along, across = (((points - centre) * each).sum(axis=1) for each in (chord, normal))
        return chebyshev.chebvander2d(span, 2 * along / size, [min(len(spans), _DEGREE), 2]), across, normal

    (terms, across, _), weights = (
        placed(rule.values[np.flatnonzero(inside)] @ mesh.nodes),
        rule.volumes[inside],
    )
    camber = np.linalg.lstsq(terms * np.sqrt(weights)[:, None], across * np.sqrt(weights), 1e-6)[0]
    terms, across, normal = placed(mesh.nodes[nodes])
    return np.asarray((across - terms @ camber)[:, None] * normal)


def reshaped(mesh: SectorMesh, thickness: float, length: float) -> SectorMesh:
    """The same elements with the blade's thickness and length changed by these fractions."""
    if not (thickness or length):
        return mesh
    blade, nodes, walls = mesh.region_nodes("blade"), mesh.nodes.copy(), mesh.thickness
    is_shell = np.isin(mesh.element_kinds, [kind for kind in Kind if kind.is_shell])
    if thickness and walls is not None:
        walls = walls * (1 + thickness * mesh.region("blade")[:, None])
    if thickness and len(solid := np.unique(mesh.elements[mesh.region("blade") & ~is_shell])):
        nodes[solid] += thickness * _off_camber(mesh, BladeSections(mesh), solid)
    if length:
        sections, radius = BladeSections(mesh), radius_of(mesh.nodes)
        root, tip = radius[root_nodes(mesh)].max(), sections.stations[-1]
        stretch = length * sections.length * np.maximum(radius[blade] - root, 0) / (tip - root)
        nodes[blade] += stretch[:, None] * sections.outwards[0]
    if mesh.region("shroud").any() or (nodes != mesh.nodes)[np.append(mesh.low_face, mesh.high_face)].any():
        raise InputError(
            "This blade has a shroud or touches its neighbours, so its thickness or length cannot be "
            "changed alone. Give deviations of frequency for each blade mode instead."
        )
    changed = mesh.replace(nodes=nodes, thickness=walls)
    check_elements(changed, "The deviation of thickness or length is too large for this mesh. Lower it.")
    return changed


def weighted_sector(solid: Solid, nodes: np.ndarray, masses: np.ndarray, tick: Ticker) -> Sector:
    """The solid with point masses in kg at these nodes, and no load but its spin."""
    body = body_of(solid)
    for node, mass in zip(nodes, masses, strict=True):
        element, slot = np.argwhere((body.dof_blocks == node) & body.used)[0]
        body.element_mass[element, slot, slot] += mass
    return Sector(body, constraints_of(solid.mesh), tick)
