"""What must be settled before a file's mesh can be solved, and what comes of it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from bladestudio.formats.meshes.mesh_file import Line
from bladestudio.geometry.recognition.surface import Surface
from bladestudio.model.mesh import ImportedMesh

Support = np.ndarray | Literal["file", "none"]


@dataclass(frozen=True, eq=False)
class ImportChoices:
    """Indices and the axis are those of the `MeshFile`.

    units: "m", "mm", "cm" or "in". axis: the wheel spins counter-clockwise about its direction.
    faces: the nodes of the two cyclic faces, in either order; None if not `cyclic`, when `sectors` only
    counts the copies to draw. support: the file's own, none, or the nodes to clamp. blade: elements.
    materials: take the file's, and not the project's.
    """

    units: str
    axis: Line
    sectors: int
    cyclic: bool
    faces: tuple[np.ndarray, np.ndarray] | None
    support: Support
    blade: np.ndarray
    materials: bool


@dataclass(frozen=True)
class Reason:
    """Where a choice came from, and a sentence that says so. A guess needs the user's confirmation."""

    origin: Literal["user", "file", "geometry", "guess"]
    text: str


@dataclass(frozen=True, eq=False)
class Proposal:
    """`reasons` are by field of `choices`. `surface`, for picking, is in the file's coordinates."""

    choices: ImportChoices
    reasons: Mapping[str, Reason]
    surface: Surface


@dataclass(frozen=True)
class MeshImport:
    """`speed_rpm` is that of the file's spin load, if it has one; `coriolis`: the file asks for those forces.

    `notes` and `not_understood` must reach the user. `mesh.warnings` repeats those that bear on every result.
    """

    mesh: ImportedMesh
    speed_rpm: float | None
    coriolis: bool
    notes: tuple[str, ...]
    not_understood: tuple[str, ...]


GIVEN = Reason("user", "As given.")
STATED = Reason("file", "Stated in the file.")
