"""Finding the two cyclic faces of a sector about Z, and joining them."""

from dataclasses import dataclass

import numpy as np

from bladestudio.core.graphs import flags
from bladestudio.core.vectors import around, radius_of, turned
from bladestudio.geometry.recognition.projection import Feet, feet, near_facets
from bladestudio.geometry.recognition.search import close_pairs, least
from bladestudio.geometry.recognition.surface import Surface

_OVERHANG = 0.25
"""Of a facet's width. Two meshes of one curved outline each stick out beyond the other."""


@dataclass(frozen=True)
class Joint:
    """The fields of `SectorMesh` that join a sector to the next, and the nodes that found no place."""

    low: np.ndarray
    high: np.ndarray
    strays: np.ndarray
    tie_nodes: np.ndarray | None = None
    tie_weights: np.ndarray | None = None

    def places(self, points: np.ndarray, sectors: int) -> np.ndarray:
        """Where the high nodes (h, 3) lie if the faces meet exactly."""
        if self.tie_nodes is None or self.tie_weights is None:
            return _pitched(points[self.low], sectors)
        return _pitched(np.einsum("hk,hki->hi", self.tie_weights, points[self.tie_nodes]), sectors)


def _pitched(points: np.ndarray, sectors: int) -> np.ndarray:
    """Turned on by one sector; backwards for a negative count."""
    return turned(points, 2 * np.pi / sectors)


def axis_nodes(surface: Surface) -> np.ndarray:
    return surface.nodes[radius_of(surface.points[surface.nodes]) <= surface.reach[surface.nodes]]


def partners(
    surface: Surface, low: np.ndarray, high: np.ndarray, sectors: int, ease: float = 1
) -> np.ndarray:
    """(2, p): low nodes, and the high nodes onto which they turn, within `ease` times the rounding."""
    moved, reach = _pitched(surface.points[low], sectors), surface.reach[high]
    reach = np.where(reach < surface.rounding, reach, ease * reach)
    one, other = close_pairs(moved, surface.points[high], reach)
    distance = np.linalg.norm(moved[one] - surface.points[high[other]], axis=1)
    mutual = least(one, distance)
    mutual = mutual[flags(len(one), least(other, distance))[mutual]]
    return np.array([low[one[mutual]], high[other[mutual]]])


def find_faces(surface: Surface, sectors: int) -> tuple[np.ndarray, np.ndarray] | None:
    """The nodes of the facets that touch the sector before, and of those that touch the next."""
    contacts = [_contacts(surface, way * sectors) for way in (1, -1)]
    off_axis = ~flags(len(surface.points), axis_nodes(surface))
    # Faces that do not match get a second, looser look, which would take too much of those that do.
    for ease, overhang in ((1, 0), (2, _OVERHANG)):
        sides = []
        for own, found in contacts:
            allowed = surface.rounding + ease * (surface.slack[own] + surface.slack[found.facet])
            sides.append(surface.nodes_of(own[_lands(surface, found, allowed, overhang)]))
        # A warped face that is split along other diagonals than its partner meets it at the nodes only.
        beside = [surface.nodes_of(flags(len(off_axis), side)[surface.facets].any(axis=1)) for side in sides]
        pairs = partners(surface, beside[0], beside[1], sectors)
        low, high = (nodes[off_axis[nodes]] for nodes in map(np.union1d, sides, pairs))
        if not len(low) or not len(high):
            return None
        if sectors == 2:
            low, high = _halves(surface, low)
        if len(low) == len(high) == partners(surface, low, high, sectors).shape[1]:
            break
    # The two sides of a notch also turn onto each other, but across the air and not through the metal.
    own = (flags(len(off_axis), low) | ~off_axis)[surface.facets].all(axis=1) & ~surface.sheets
    moments = (around(surface.normals[own]) * np.conj(around(surface.centres[own]))).imag
    return (low, high) if moments @ surface.areas[own] < 0 else None


def _halves(surface: Surface, both: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Half a turn takes each face onto the other, so they are told apart by their side of the model."""
    behind = (around(surface.points[both]) * np.conj(around(surface.centres) @ surface.areas)).imag < 0
    return both[behind], both[~behind]


def _contacts(surface: Surface, sectors: int) -> tuple[np.ndarray, Feet]:
    """Facets whose centres turn to near a facet that faces them, and where on it they land."""
    facets = np.flatnonzero(~surface.sheets)
    centres = _pitched(surface.centres[facets], sectors)
    margin = surface.rounding + 2 * surface.slack + _OVERHANG * _widths(surface)
    point, facet = near_facets(surface, facets, centres, margin[facets])
    facing = (_pitched(surface.normals[facets[point]], sectors) * surface.normals[facet]).sum(axis=1) < -0.8
    found = feet(surface, centres, point[facing], facet[facing])
    return facets[found.point], found


def _widths(surface: Surface) -> np.ndarray:
    """(f,): across a facet the short way; along an edge."""
    corners = surface.points[surface.corners]
    longest = np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2).max(axis=1)
    return np.where(surface.sizes == 2, longest, surface.areas / np.maximum(longest, 1e-300))


def _lands(surface: Surface, found: Feet, allowed: np.ndarray, overhang: float) -> np.ndarray:
    gap = np.abs((found.offset * surface.normals[found.facet]).sum(axis=1))
    return (gap <= allowed) & (found.distance <= allowed + overhang * _widths(surface)[found.facet])


def join_faces(surface: Surface, one: np.ndarray, other: np.ndarray, sectors: int, held: np.ndarray) -> Joint:
    """Pair two faces, given in either order and without axis nodes, or else tie them.

    `held` (n,) flags the clamped nodes. These need no partner, since CalculiX wants them left off the faces.
    """
    # Named faces may miss each other by more than rounding, but not by what a wrong count would cause.
    ease = max(1.0, min(1e-3, 2 / sectors**2) * surface.radius / surface.rounding)
    ways = (one, other), (other, one)
    pairs = max((partners(surface, *way, sectors, ease) for way in ways), key=np.size)
    single = flags(len(held), np.concatenate([one, other])) & ~flags(len(held), pairs) & ~held
    if not single.any() and pairs.size:
        return Joint(*_with_clamped(surface, pairs, sectors, held), np.empty(0, np.int64))
    joints = [_tied(surface, *way, sectors, held, ease * surface.rounding) for way in ways]
    return min(joints, key=lambda joint: len(joint.strays))


def touching(surface: Surface, nodes: np.ndarray, sectors: int) -> np.ndarray:
    """The pairs (2, p) among these nodes that a turn by one sector brings together."""
    pairs = partners(surface, nodes, nodes, sectors)
    pairs = pairs[:, pairs[0] != pairs[1]]
    return pairs[:, np.isin(pairs[0], _halves(surface, pairs[0])[0])] if sectors == 2 else pairs


def _with_clamped(
    surface: Surface, pairs: np.ndarray, sectors: int, held: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    more = touching(surface, np.flatnonzero(held & ~flags(len(held), pairs)), sectors)
    # A model of several sectors' width has clamped nodes that are partners both ways.
    more = more[:, ~flags(len(held), more[0])[more[1]] & ~flags(len(held), more[1])[more[0]]]
    pairs = np.hstack([pairs, more])
    low, high = pairs[:, np.argsort(pairs[0])]
    return low, high


def _tied(
    surface: Surface, low: np.ndarray, high: np.ndarray, sectors: int, held: np.ndarray, gap: float
) -> Joint:
    on_axis = flags(len(held), axis_nodes(surface))
    spare = (held | on_axis) & ~flags(len(held), np.concatenate([low, high]))
    found = _dropped(surface, high, low, -sectors, spare, gap)
    covered = _dropped(surface, low, high, sectors, spare, gap)
    strays = np.concatenate([np.delete(high, found.point), np.delete(low, covered.point)])
    nodes = surface.facets[found.facet]
    weights = np.where(np.abs(found.weights) < 1e-9, 0, found.weights)
    masters = flags(len(held), np.concatenate([low, nodes.ravel()])) & ~on_axis
    width = surface.sizes[found.facet].max(initial=1)
    weights = weights[:, :width] / weights.sum(axis=1, keepdims=True)
    return Joint(np.flatnonzero(masters), high[found.point], strays[~held[strays]], nodes[:, :width], weights)


def _dropped(
    surface: Surface, nodes: np.ndarray, face: np.ndarray, sectors: int, spare: np.ndarray, gap: float
) -> Feet:
    """Where the turned nodes land on the facets of a face, which may also have `spare` nodes."""
    own = flags(len(spare), face)[surface.facets]
    facets = np.flatnonzero((own | spare[surface.facets]).all(axis=1) & own.any(axis=1) & ~surface.sheets)
    points, allowed = _pitched(surface.points[nodes], sectors), gap + surface.slack
    margin = allowed + _OVERHANG * _widths(surface)
    found = feet(surface, points, *near_facets(surface, facets, points, margin[facets]))
    found = found.only(_lands(surface, found, allowed[found.facet], _OVERHANG))
    return found.only(least(found.point, found.distance))
