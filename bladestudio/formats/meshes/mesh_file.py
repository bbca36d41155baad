"""What every mesh reader returns: the file's content in the file's own units and axes."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np


@dataclass(frozen=True)
class FileMaterial:
    """`constants` maps a field of `MaterialPoint` or `DirectionalPoint` to (temperature, value) pairs.

    A lone pair may have no temperature. `place` is the file and line, for messages.
    """

    name: str
    place: str
    density: float | None
    constants: Mapping[str, tuple[tuple[float | None, float], ...]]
    symmetry: Literal["isotropic", "cubic", "orthotropic"] = "isotropic"


@dataclass(frozen=True)
class Line:
    """A point (3,) and a unit direction (3,)."""

    point: np.ndarray
    direction: np.ndarray


@dataclass(frozen=True)
class MeshFile:
    """Arrays are those of `SectorMesh`, and hold indices, not the file's numbers. None means not stated.

    Elements that the file collapses are left as they are, and nodes that no element uses may remain.
    node_numbers, element_numbers: the file's own, for messages. node_sets also holds named surfaces.
    material_index (e,) points into `materials`, or is -1. temperatures (n,): NaN where not stated.
    units: "m", "cm", "mm" or "in", for the consistent system that the file declares.
    cyclic_faces: two arrays of nodes, in either order. copies: the blade count of a model that is not
    cyclic. spin_axis, speed_rpm: of a centrifugal load. coriolis: the file asks for those forces.
    notes: for the user. not_understood: cards that may affect the result, each with its file and line.
    """

    name: str
    nodes: np.ndarray
    elements: np.ndarray
    kinds: np.ndarray
    node_numbers: np.ndarray
    element_numbers: np.ndarray
    thickness: np.ndarray | None = None
    node_sets: Mapping[str, np.ndarray] = field(default_factory=dict)
    element_sets: Mapping[str, np.ndarray] = field(default_factory=dict)
    fixed: np.ndarray | None = None
    fixed_rotation: np.ndarray | None = None
    node_axes: np.ndarray | None = None
    materials: tuple[FileMaterial, ...] = ()
    material_index: np.ndarray | None = None
    material_axes: np.ndarray | None = None
    temperatures: np.ndarray | None = None
    units: str | None = None
    sectors: int | None = None
    cyclic_axis: Line | None = None
    cyclic_faces: tuple[np.ndarray, np.ndarray] | None = None
    copies: int | None = None
    spin_axis: Line | None = None
    speed_rpm: float | None = None
    coriolis: bool = False
    notes: tuple[str, ...] = ()
    not_understood: tuple[str, ...] = ()
