"""Reading an Abaqus or CalculiX deck."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from bladestudio.core.errors import InputError
from bladestudio.formats.meshes.abaqus.assembly import flattened
from bladestudio.formats.meshes.abaqus.comments import stated_copies, stated_units
from bladestudio.formats.meshes.abaqus.cyclic import read_symmetry
from bladestudio.formats.meshes.abaqus.mesh import DeckMesh, read_mesh
from bladestudio.formats.meshes.abaqus.orientations import node_axes
from bladestudio.formats.meshes.abaqus.scanner import DeckFiles, scan
from bladestudio.formats.meshes.abaqus.screening import screen
from bladestudio.formats.meshes.abaqus.sections import assign_materials, read_sections, read_thickness
from bladestudio.formats.meshes.abaqus.steps import read_conditions
from bladestudio.formats.meshes.abaqus.surfaces import Surfaces
from bladestudio.formats.meshes.mesh_file import Line, MeshFile
from bladestudio.formats.meshes.toolkit.draft import union

_SAME_AXIS = 1e-5


def read_abaqus(path: Path | str) -> MeshFile:
    """A deck's content, with names in upper case. Raises `InputError`, with the file and line, at a fault."""
    source = DeckFiles(path)
    cards, frames = flattened(scan(source))
    screen(cards)
    mesh = read_mesh(cards, frames, source)
    surfaces = Surfaces(cards, mesh)
    symmetry = read_symmetry(cards, surfaces, mesh.coordinates)
    on_axis = symmetry.on_axis(mesh.coordinates) if symmetry else np.zeros(len(mesh.coordinates), bool)
    conditions = read_conditions(cards, mesh, on_axis)
    sections = read_sections(cards, mesh)
    assigned = assign_materials(cards, sections, mesh, conditions.temperatures)
    thickness = read_thickness(cards, sections, mesh)
    _check_one_axis(({symmetry.place: symmetry.axis} if symmetry else {}) | conditions.spin_axes, mesh)
    fixed, fixed_rotation = _supports(conditions.held, mesh)
    partly_held = (fixed.sum(axis=1) % 3 > 0) | (fixed_rotation.sum(axis=1) % 3 > 0)
    axes = node_axes(cards, mesh, partly_held)
    units = stated_units(source)
    supported = fixed.any() or fixed_rotation.any()
    return MeshFile(
        name=source.path.name,
        nodes=mesh.coordinates,
        elements=mesh.connectivity,
        kinds=mesh.kinds,
        node_numbers=mesh.nodes.numbers,
        element_numbers=mesh.elements.numbers,
        thickness=thickness,
        node_sets=_with_short_names(_with_surfaces(mesh.nodes.sets(), surfaces.readable()), mesh),
        element_sets=_with_short_names(mesh.elements.sets(), mesh),
        # A deck with a step is a whole analysis: if it holds nothing, the model is meant to be free.
        fixed=fixed if supported or any(card.keyword == "STEP" for card in cards) else None,
        fixed_rotation=fixed_rotation if fixed_rotation.any() else None,
        node_axes=axes,
        materials=assigned.materials,
        material_index=assigned.index,
        material_axes=assigned.axes,
        temperatures=None if np.isnan(conditions.temperatures).all() else conditions.temperatures,
        units=units,
        sectors=symmetry.sectors if symmetry else None,
        cyclic_axis=symmetry.axis if symmetry else None,
        cyclic_faces=symmetry.faces if symmetry else None,
        copies=None if symmetry else stated_copies(source.comments),
        spin_axis=next(iter(conditions.spin_axes.values()), None),
        speed_rpm=conditions.speed_rpm,
        coriolis=conditions.coriolis,
        notes=(*dict.fromkeys(source.notes), *_sentences(source.noted)),
        not_understood=_sentences(source.missed),
    )


def _sentences(places: dict[str, dict[str, None]]) -> tuple[str, ...]:
    return tuple(
        f"{first}{f' and {len(more)} more' if more else ''}: {remark}."
        for remark, (first, *more) in places.items()
    )


def _supports(held: np.ndarray, mesh: DeckMesh) -> tuple[np.ndarray, np.ndarray]:
    """The held translations and rotations. Only the nodes of shells have rotations to hold."""
    on_shell = np.zeros((len(held), 1), bool)
    on_shell[mesh.connectivity[mesh.is_shell]] = True
    return held[:, :3].copy(), held[:, 3:] & on_shell


def _check_one_axis(axes: Mapping[str, Line], mesh: DeckMesh) -> None:
    if len(axes) < 2:
        return
    (first, axis), *others = axes.items()
    size = np.ptp(mesh.coordinates, axis=0).max()
    for place, other in others:
        tilt, gap = np.linalg.norm(
            np.cross([other.direction, other.point - axis.point], axis.direction), axis=1
        )
        if tilt > _SAME_AXIS or gap > _SAME_AXIS * size:
            raise InputError(f"{place}: this spin axis differs from that at {first}. Use one axis.")


def _with_surfaces(sets: dict[str, np.ndarray], surfaces: dict[str, np.ndarray]) -> dict[str, np.ndarray]:
    return sets | {f"{name} (surface)" if name in sets else name: nodes for name, nodes in surfaces.items()}


def _with_short_names(sets: dict[str, np.ndarray], mesh: DeckMesh) -> dict[str, np.ndarray]:
    """Adds BLADE for the sets INSTANCE.BLADE of all instances, unless the model has its own."""
    short: dict[str, list[np.ndarray]] = {}
    for name, members in sets.items():
        instance, _, own = name.partition(".")
        if instance and instance in mesh.frames and own and own not in sets:
            short.setdefault(own, []).append(members)
    return sets | {name: union(parts) for name, parts in short.items()}
