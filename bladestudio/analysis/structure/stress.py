"""Stress at the nodes, the usual measures of it, and its course along the span.

A stress is (n, 6) in Pa, as xx, yy, zz, xy, yz, zx. A complex one is the amplitude of a vibration.
With shells it is (2n, 6): their top faces, then their bottom faces.
"""

import numpy as np

from bladestudio.analysis.structure.blade_sections import BladeSections, has_sections
from bladestudio.analysis.structure.results import SpanStress
from bladestudio.analysis.structure.solid import boundary_of, root_nodes
from bladestudio.fem.body import Body
from bladestudio.fem.elements.tensors import FULL, turned_stress
from bladestudio.model.mesh import SectorMesh

STRESS_MEASURES = {
    "von_mises": "Von Mises stress",
    "radial": "Radial stress",
    "hoop": "Hoop stress",
    "axial": "Axial stress",
    "max_principal": "Largest principal stress",
    "min_principal": "Smallest principal stress",
}


def nodal_average(mesh: SectorMesh, body: Body, element_stress: np.ndarray, phase: complex = 1) -> np.ndarray:
    """The mean of `Body.stress` over the elements at each node, the neighbouring sectors' included."""
    counted = body.used.copy()
    if body.has_shells:
        # The faces of a blade and a disk that meet at an angle have nothing in common; the blade's count.
        counted &= mesh.region("blade")[:, None] | ~root_nodes(mesh)[body.dof_blocks % len(mesh.nodes)]
    sums = np.zeros((body.size, 6), element_stress.dtype)
    np.add.at(sums, body.dof_blocks[counted], element_stress[counted])
    counts = np.bincount(body.dof_blocks[counted], minlength=body.size)
    if mesh.tie_nodes is None:
        boundary = boundary_of(mesh)
        low, high = boundary.low, boundary.high
        sums[low] += turned_stress(sums[high], boundary.turn.T) / phase
        sums[high] = turned_stress(sums[low], boundary.turn) * phase
        counts[low] = counts[high] = counts[low] + counts[high]
    return sums / np.maximum(counts, 1)[:, None]


def worse_face(values: np.ndarray, node_count: int) -> np.ndarray:
    """One value a node: of a shell's two faces, that of larger size."""
    faces = values.reshape(-1, node_count)
    return faces[np.abs(faces).argmax(axis=0), np.arange(node_count)]


def von_mises(stress: np.ndarray) -> np.ndarray:
    """One value a row; of a complex stress, the peak over one cycle."""
    normal = stress[..., :3] - stress[..., [1, 2, 0]]
    terms = np.concatenate([normal / np.sqrt(2), np.sqrt(3) * stress[..., 3:]], axis=-1)
    return peak_length(terms)


def peak_length(vectors: np.ndarray) -> np.ndarray:
    """The greatest length that Re(v exp(iωt)) reaches, for vectors along the last axis."""
    return np.sqrt(((np.abs(vectors) ** 2).sum(axis=-1) + np.abs((vectors**2).sum(axis=-1))) / 2)


def measure(key: str, stress: np.ndarray, nodes: np.ndarray) -> np.ndarray:
    """One of `STRESS_MEASURES` (n,) at nodes (n, 3). Of a complex stress, only von Mises has a meaning."""
    return worse_face(_measure(key, stress, np.resize(nodes, (len(stress), 3))), len(nodes))


def _measure(key: str, stress: np.ndarray, nodes: np.ndarray) -> np.ndarray:
    if key == "von_mises":
        return von_mises(stress)
    if key in ("max_principal", "min_principal"):
        return np.linalg.eigvalsh(stress[:, FULL])[:, -1 if key == "max_principal" else 0]
    if key == "axial":
        return stress[:, 2]
    angle = np.arctan2(nodes[:, 1], nodes[:, 0]) + {"radial": 0, "hoop": np.pi / 2}[key]
    cos, sin = np.cos(angle), np.sin(angle)
    return stress[:, 0] * cos**2 + stress[:, 1] * sin**2 + 2 * stress[:, 3] * cos * sin


def span_stress(mesh: SectorMesh, stress: np.ndarray) -> SpanStress:
    """One point for the root, and one for the far side of each layer of elements; none without a blade."""
    if not has_sections(mesh):
        return SpanStress(radius=np.zeros(0), peak_von_mises=np.zeros(0), mean_radial=np.zeros(0))
    sections, equivalent = BladeSections(mesh), measure("von_mises", stress, mesh.nodes)
    faces = stress.reshape(-1, len(mesh.nodes), 6)
    middle = faces.sum(axis=0) / np.maximum(faces.any(axis=2).sum(axis=0), 1)[:, None]
    means = sections.means(sections.values @ _measure("radial", middle, mesh.nodes))
    centres, stations, rings = sections.radii, sections.stations, sections.rings
    nodes = [mesh.elements[layer] for layer in sections.layers]
    # A node inside a layer counts for the section above it, so that no peak is passed over.
    peaks = [equivalent[rings[0]].max()]
    peaks += [
        equivalent[np.setdiff1d(layer, ring)].max(initial=0) for layer, ring in zip(nodes, rings, strict=True)
    ]
    below = np.clip(np.arange(len(stations)) - 1, 0, len(centres) - 2)
    widths = centres[below + 1] - centres[below]
    along = np.divide(stations - centres[below], widths, out=np.full(len(widths), 0.5), where=widths > 0)
    mean = means[below] + along * (means[below + 1] - means[below])
    return SpanStress(
        radius=stations,
        peak_von_mises=np.array(peaks),
        mean_radial=np.abs(mean) if np.iscomplexobj(mean) else mean,
    )
