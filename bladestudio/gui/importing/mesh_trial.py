"""One attempt at importing a mesh: from the user's wishes to the choices, their picture and the mesh."""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from bladestudio.core.errors import InputError
from bladestudio.core.graphs import flags
from bladestudio.core.progress import Progress
from bladestudio.core.vectors import around, rotation
from bladestudio.formats.mesh_import import ImportChoices, MeshImport, Proposal, blade_beyond
from bladestudio.formats.meshes.mesh_file import Line
from bladestudio.formats.meshes.to_sector.building import Builder
from bladestudio.formats.meshes.to_sector.proposal import model_size, propose_choices
from bladestudio.formats.meshes.to_sector.shape import MendedMesh
from bladestudio.formats.meshes.to_sector.units import SYSTEMS
from bladestudio.geometry.recognition.frame import COORDINATE_AXES, SpinAxis
from bladestudio.geometry.recognition.symmetry import surrounds
from bladestudio.gui.scene.picture import Scene
from bladestudio.gui.scene.regions import regions_of
from bladestudio.gui.text import tr
from bladestudio.model.mesh import SectorMesh

NOTHING = np.empty(0, np.int64)


@dataclass(frozen=True, eq=False)
class Wishes:
    """The user's choices, as the overrides of `propose`; None leaves one to be proposed.

    Either cyclic face may be given alone. A number for `blade` is its root's radius in the file's units.
    """

    units: str | None = None
    axis: Line | str | None = None
    cyclic: bool | None = None
    sectors: int | None = None
    faces: tuple[np.ndarray | None, np.ndarray | None] = (None, None)
    support: np.ndarray | str | None = None
    blade: np.ndarray | float | None = None
    materials: bool | None = None


@dataclass(frozen=True, eq=False)
class MeshTrial:
    """As far as it got. `size` is in m: the diameter if the model is a `wheel`, or else its extent."""

    scene: Scene
    axis: SpinAxis
    proposal: Proposal | None
    size: float = 0.0
    wheel: bool = False
    found: MeshImport | None = None
    error: str = ""


def try_mesh(shape: MendedMesh, wishes: Wishes, before: MeshTrial | None, progress: Progress) -> MeshTrial:
    """Wishes that do not suit the mesh are drawn all the same, over what the trial `before` showed."""
    progress(0.0, tr("Finding the axis and the faces"))
    try:
        proposal = _propose(shape, wishes)
    except InputError as error:
        last = before.proposal if before else None
        choices = _as_wished(last.choices if last else _no_choices(shape), wishes)
        return MeshTrial(_scene(shape, choices), shape.axis(choices.axis), last, error=str(error))
    progress(0.6, tr("Building the mesh"))
    choices, axis = proposal.choices, shape.axis(proposal.choices.axis)
    surface = shape.surface.about(axis)
    wheel = (choices.cyclic or surrounds(surface)) and surface.size < 2.001 * surface.radius
    size = model_size(surface, wheel) * SYSTEMS[choices.units].length
    trial = MeshTrial(_scene(shape, choices), axis, proposal, size, wheel)
    try:
        return replace(trial, found=Builder(shape, choices).build())
    except InputError as error:
        return replace(trial, error=str(error))


def held_nodes(shape: MendedMesh, support: np.ndarray | str) -> np.ndarray:
    if not isinstance(support, str):
        return support
    stated = [each.any(axis=1) for each in (shape.file.fixed, shape.file.fixed_rotation) if each is not None]
    return np.flatnonzero(np.any(stated, axis=0) & shape.used) if support == "file" and stated else NOTHING


def _propose(shape: MendedMesh, wishes: Wishes) -> Proposal:
    given: dict[str, Any] = vars(wishes) | {"faces": _faces(shape, wishes)}
    if not isinstance(wishes.blade, float):
        return propose_choices(shape, **given)
    given["blade"] = NOTHING
    proposal = propose_choices(shape, **given)
    blade = blade_beyond(shape.file, proposal.choices.axis, wishes.blade)
    return replace(proposal, choices=replace(proposal.choices, blade=blade))


def _faces(shape: MendedMesh, wishes: Wishes) -> tuple[np.ndarray, np.ndarray] | None:
    """A face that is given alone is paired with the proposed one that it is not."""
    one, other = wishes.faces
    if one is not None and other is not None:
        return one, other
    if (given := other if one is None else one) is None:
        return None
    with suppress(InputError):
        if found := propose_choices(shape, axis=wishes.axis, sectors=wishes.sectors).choices.faces:
            opposite = min(found, key=lambda face: np.isin(face, given).sum())
            return (opposite, given) if one is None else (given, opposite)
    raise InputError(tr("Choose or pick the other cyclic face too."))


def _no_choices(shape: MendedMesh) -> ImportChoices:
    axis = Line(*COORDINATE_AXES["z"])
    return ImportChoices(shape.file.units or "m", axis, 1, False, None, "file", NOTHING, False)


def _as_wished(choices: ImportChoices, wishes: Wishes) -> ImportChoices:
    pairs = zip(choices.faces or (NOTHING, NOTHING), wishes.faces, strict=True)
    one, other = (old if new is None else new for old, new in pairs)
    support = wishes.support if isinstance(wishes.support, np.ndarray) else choices.support
    return replace(choices, faces=(one, other), support=support)


def _scene(shape: MendedMesh, choices: ImportChoices) -> Scene:
    """With the file's own node and element indices, turned so that the axis is Z and the mesh lies on +X."""
    axis, rows = shape.axis(choices.axis), shape.elements.rows
    points = axis.local(shape.file.nodes) * SYSTEMS[choices.units].length
    sideways = around(points[shape.used])
    heading = rotation(-np.angle(sideways.mean()) * (abs(sideways.mean()) > 0.1 * np.abs(sideways).max()))
    mesh = SectorMesh(
        nodes=points @ heading.T,
        elements=rows,
        kinds=shape.elements.kinds,
        thickness=np.ones(rows.shape),  # It is not drawn, and the file may lack it.
        in_blade=flags(len(rows), choices.blade),
        fixed=np.zeros(points.shape, bool),
        low_face=NOTHING,
        high_face=NOTHING,
        sectors=choices.sectors,
    )
    one, other = choices.faces or (NOTHING, NOTHING)
    regions = regions_of(one, other, held_nodes(shape, choices.support))
    caption = tr("{0}: {1} elements, {2} nodes").format(shape.file.name, len(rows), shape.used.sum())
    return Scene(object(), mesh, caption, regions=regions, triad=heading @ axis.rotation)
