"""From solids to quadratic tetrahedra. Lengths are in mm."""

from pathlib import Path
from typing import Any

import gmsh
import numpy as np
from scipy.spatial import KDTree

from bladestudio.core.errors import InputError
from bladestudio.core.progress import Progress
from bladestudio.formats.meshes.step_meshing.faces import CadBody
from bladestudio.formats.meshes.step_meshing.symmetry import CadSymmetry, find_symmetry

MAX_ELEMENTS = 2_000_000
MAX_FACES = 20_000
_TRIANGLE, _TETRAHEDRON = np.sqrt(3) / 4, np.sqrt(2) / 12
"""Area and volume for edges of 1."""
_TET10 = 11
_EDGES = np.array([(0, 1), (1, 2), (2, 0), (3, 0), (3, 2), (3, 1)])


def mesh_solid(folder: Path, sectors: int | None, size: float | None, progress: Progress) -> dict[str, Any]:
    """Turns solid.step into solid.msh, and returns what was found."""
    progress(0.05, "Reading the solid")
    _load(folder / "solid.step")
    body, notes = CadBody(), []
    progress(0.2, "Looking for the cyclic faces")
    symmetry = None if sectors == 1 else find_symmetry(body, sectors)
    if symmetry is None and sectors != 1:
        count = f" {360 / sectors:g}° apart" if sectors else ""
        notes.append(f"No two congruent cyclic faces{count} were found, so no faces were meshed to match.")
    if symmetry and not symmetry.complete:
        notes.append(
            "The two cyclic sides are split into faces differently, so their nodes match only in part."
        )
    size = _set_sizes(body, size)
    for low, high in symmetry.pairs if symmetry else ():
        gmsh.model.mesh.setPeriodic(2, [high.tag], [low.tag], symmetry.turn.affine if symmetry else [])
    for face in body.faces:
        gmsh.model.addPhysicalGroup(2, [face.tag], name=f"Face {face.tag}")
    for dimension, fraction, step in ((2, 0.35, "Meshing the faces"), (3, 0.55, "Meshing the solid")):
        progress(fraction, step)
        gmsh.model.mesh.generate(dimension)
    if any(not len(gmsh.model.mesh.getElementTypes(3, tag)) for tag in body.volumes):
        raise InputError("gmsh could not fill the solid. Repair it in your CAD program, or try another size.")
    progress(0.8, "Adding midside nodes")
    gmsh.model.mesh.setOrder(2)
    if count_straightened := _straighten(symmetry, body.length):
        notes.append(
            f"{count_straightened} edges were bent less than the surface, to keep their elements valid."
        )
    gmsh.write(str(folder / "solid.msh"))
    return {"size": size, "notes": notes, **_described(symmetry)}


def _load(path: Path) -> None:
    occ = gmsh.model.occ
    occ.importShapes(str(path), highestDimOnly=True, format="step")
    occ.synchronize()
    if not (solids := occ.getEntities(3)):
        raise InputError("the file holds no solid. Sew its surfaces into a solid and export it again.")
    if len(occ.getEntities(2)) > MAX_FACES:
        raise InputError(f"the solid passes the limit of {MAX_FACES:,} faces. Export one sector of it.")
    labels = [
        gmsh.model.getEntityName(*solid).rpartition("/")[2].replace('"', "").strip()[:100] for solid in solids
    ]
    # Fragments share the faces in which solids touch, so that the mesh runs through.
    pieces = occ.fragment(solids[:1], solids[1:])[1] if len(solids) > 1 else [solids]
    occ.synchronize()
    for number, (label, parts) in enumerate(zip(labels, pieces, strict=True), 1):
        named = label and labels.count(label) == 1 and not label.startswith("Open CASCADE")
        gmsh.model.addPhysicalGroup(3, [tag for _, tag in parts], name=label if named else f"Solid {number}")


def _set_sizes(body: CadBody, size: float | None) -> float:
    """A quadratic tetrahedron bends well at a few times the wall's thickness; curves need smaller ones."""
    thickness = 2 * body.volume / body.area
    size = size or max(min(body.length / 20, 2 * thickness), np.sqrt(body.area / (6000 * _TRIANGLE)))
    size = min(size, body.length)
    if (
        size < 1e-6 * body.length
        or max(body.volume / (_TETRAHEDRON * size**3), body.area / (_TRIANGLE * size**2)) > MAX_ELEMENTS
    ):
        raise InputError(
            f"an element size of {size:.3g} mm gives more than the limit of {MAX_ELEMENTS:,} elements. "
            "Give a larger one."
        )
    corners: dict[int, float] = {}
    for face in body.faces[:200]:
        if face.probe is not None:
            point, inward = face.probe[0], face.probe[1] / np.linalg.norm(face.probe[1])
            for local in (size / 2**level for level in (1, 2)):
                if not body.contains(point + inward * local / 2) and face.area < 1500 * _TRIANGLE * local**2:
                    corners |= {tag: min(local, corners.get(tag, size)) for tag in face.corner_tags}
    for tag, local in corners.items():
        gmsh.model.mesh.setSize([(0, tag)], local)
    for name, value in (("Max", size), ("Min", size / 4), ("FromCurvature", 10)):
        gmsh.option.setNumber(f"Mesh.MeshSize{name}", value)
    return float(size)


def _straighten(symmetry: CadSymmetry | None, length: float) -> int:
    """Pulls midside nodes towards their chords where a curve folds an element. Returns how many."""
    elements, rows = gmsh.model.mesh.getElementsByType(_TET10)
    tags, coordinates, _ = gmsh.model.mesh.getNodes()
    index = np.zeros(int(tags.max()) + 1, int)
    index[tags] = np.arange(len(tags))
    rows, points = index[rows].reshape(-1, 10), coordinates.reshape(-1, 3).copy()
    offsets = np.zeros_like(points)
    offsets[rows[:, 4:]] = points[rows[:, 4:]] - points[rows[:, _EDGES]].mean(axis=2)
    curved, moved = np.linalg.norm(offsets, axis=1) > 1e-9 * length, np.zeros(len(points), bool)
    twins = np.empty((2, 0), int)
    if symmetry:
        distances, nearest = KDTree(points).query(
            symmetry.turn.apply(points), distance_upper_bound=1e-6 * length
        )
        twins = np.array([np.flatnonzero(np.isfinite(distances)), nearest[np.isfinite(distances)]])
    for share in (0.3, 0.3, 0.5, 0.5, *[1.0] * 20):
        low, high = (
            gmsh.model.mesh.getElementQualities(elements, name) for name in ("minDetJac", "maxDetJac")
        )
        chosen = np.zeros(len(points), bool)
        chosen[rows[low < 0.1 * high]] = True
        chosen[twins[:, chosen[twins].any(axis=0)]] = True
        if not len(nodes := np.flatnonzero(chosen & curved & offsets.any(axis=1))):
            break
        points[nodes] -= share * offsets[nodes]
        offsets[nodes] *= 1 - share
        moved[nodes] = True
        for node in nodes:
            gmsh.model.mesh.setNode(int(tags[node]), points[node].tolist(), [])
    return int(moved.sum())


def _described(symmetry: CadSymmetry | None) -> dict[str, Any]:
    if symmetry is None:
        return {"sectors": None, "faces": None}
    turn = symmetry.turn
    # The geometry does not say which way the axis points.
    direction = turn.direction * np.sign(turn.direction[np.abs(turn.direction).argmax()])
    faces = [[f"Face {pair[side].tag}" for pair in symmetry.pairs] for side in (0, 1)]
    return {
        "sectors": turn.sectors,
        "point": turn.point.tolist(),
        "direction": direction.tolist(),
        "faces": faces if symmetry.complete else None,
    }
