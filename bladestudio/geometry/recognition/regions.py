"""The bore, the root and the blade of a mesh. Surfaces are about Z."""

from dataclasses import replace

import numpy as np

from bladestudio.core.elements import groups
from bladestudio.core.graphs import flags, pieces
from bladestudio.core.vectors import around, radius_of
from bladestudio.geometry.recognition.faces import axis_nodes
from bladestudio.geometry.recognition.frame import SpinAxis
from bladestudio.geometry.recognition.projection import feet, near_facets
from bladestudio.geometry.recognition.surface import Surface


def element_means(values: np.ndarray, elements: np.ndarray, kinds: np.ndarray) -> np.ndarray:
    """Nodal values (n, ...) averaged over each element's corners."""
    means = np.empty((len(elements), *values.shape[1:]), values.dtype)
    for kind, indices, rows in groups(elements, kinds):
        means[indices] = values[rows[:, : kind.corner_count]].mean(axis=1)
    return means


def beyond_radius(
    points: np.ndarray, elements: np.ndarray, kinds: np.ndarray, axis: SpinAxis, radius: float
) -> np.ndarray:
    """The elements whose middles lie farther than `radius` from the axis."""
    return np.flatnonzero(element_means(radius_of(axis.local(points)), elements, kinds) > radius)


def bore_nodes(surface: Surface, faces: np.ndarray) -> np.ndarray:
    """The nodes of the innermost patch that faces the axis, if any. `faces`: those of the cyclic faces."""
    radius = radius_of(surface.points)
    inner = radius[surface.nodes].min()
    if len(axis_nodes(surface)):
        return np.empty(0, np.int64)
    outward = around(surface.centres) / np.maximum(radius_of(surface.centres), 1e-300)
    inward = -(around(surface.normals) * outward.conj()).real
    cut = flags(len(radius), faces)[surface.facets].all(axis=1) & (inward < 0.98)
    chosen = _lowest_patch(surface, (inward > 0.8) & ~cut, radius[surface.facets].mean(axis=1))
    nodes = surface.nodes_of(chosen)
    return (
        nodes if len(nodes) and radius[nodes].min() < inner + 0.02 * (surface.radius - inner) else nodes[:0]
    )


def root_nodes(surface: Surface) -> np.ndarray:
    """The end of a lone blade that is nearest the axis."""
    span = np.exp(-1j * np.angle(around(surface.centres) @ surface.areas))
    facing = (around(surface.normals) * span).real < -0.5
    return surface.nodes_of(_lowest_patch(surface, facing, (around(surface.centres) * span).real))


def _lowest_patch(surface: Surface, allowed: np.ndarray, heights: np.ndarray) -> np.ndarray:
    """Flags (f,) of the allowed facets in the patch whose allowed facets are lowest on average."""
    labels, areas = surface.patch_labels, surface.areas * (allowed & ~surface.sheets)
    totals = np.bincount(labels, areas)
    means = np.where(totals > 0, np.bincount(labels, areas * heights) / np.maximum(totals, 1e-300), np.inf)
    # A groove may cut a bore in two.
    return (areas > 0) & (means <= means.min() + 20 * surface.rounding)[labels]


def blade_of_sector(
    surface: Surface, elements: np.ndarray, kinds: np.ndarray, face: np.ndarray, fixed: np.ndarray | None
) -> np.ndarray:
    """The elements outside the body that a cyclic face sweeps out, with any shroud that they carry.

    Nodes that are clamped by `fixed` (n, 3) may have been left off the face.
    """
    section = np.column_stack(
        [radius_of(surface.points), surface.points[:, 2], np.zeros(len(surface.points))]
    )
    flat, middles = replace(surface, points=section), element_means(section, elements, kinds)
    on_face = flags(len(section), np.concatenate([face, axis_nodes(surface)]))
    allowed = on_face if fixed is None else on_face | fixed.all(axis=1)
    facets = np.flatnonzero(allowed[surface.facets].all(axis=1) & ~surface.sheets)
    lengths = np.linalg.norm(section[surface.facets[:, 0]] - section[surface.facets[:, 1]], axis=1)
    margin = surface.rounding + 0.1 * lengths * (surface.sizes == 2)
    found = feet(flat, middles, *near_facets(flat, facets, middles, margin[facets]))
    swept = flags(len(elements), found.point[found.distance <= margin[found.facet]])
    if swept.all() or not swept.any():
        return np.empty(0, np.int64)
    # Of the swept parts the innermost is the disk. Of the rest, slivers and bosses on it are small.
    parts = _parts(elements, swept, len(section))
    outside = parts != parts[np.where(swept, middles[:, 0], np.inf).argmin()]
    parts = _parts(elements, outside, len(section))
    sizes = np.bincount(parts, outside * np.ptp(section[elements[:, :8]], axis=1).sum(axis=1) ** 2)
    blade = outside & (sizes[parts] > 0.2 * sizes.max())
    return np.flatnonzero(blade & (np.ptp(section[elements[blade], 0]) > 0.02 * surface.radius))


def _parts(elements: np.ndarray, chosen: np.ndarray, count: int) -> np.ndarray:
    """Labels (e,) of the connected parts of the chosen elements; all others share one further label."""
    return np.where(chosen, pieces(count, elements[chosen, :8])[elements[:, 0]], count)


def blade_root_radius(surface: Surface) -> float | None:
    """Of a whole wheel: where the facets that face round the axis begin, if they reach near the tip."""
    outward = np.exp(-1j * np.angle(around(surface.centres)))
    sides = np.flatnonzero(np.abs((around(surface.normals) * outward).imag) > 0.4)
    if not len(sides):
        return None
    spans = radius_of(surface.points[surface.corners[sides]])
    order = np.argsort(spans.min(axis=1))
    starts, ends = spans.min(axis=1)[order], np.maximum.accumulate(spans.max(axis=1)[order])
    band = np.cumsum(np.append(0, starts[1:] > ends[:-1] + surface.rounding))
    own = band == np.bincount(band, surface.areas[sides][order]).argmax()
    return float(starts[own][0]) if ends[own][-1] > 0.9 * surface.radius else None
