"""A meshed sector, whether generated or read from a deck."""

from collections.abc import Iterator
from typing import Literal, Self

import numpy as np
from pydantic import model_validator

from bladestudio.core.elements import Kind, groups
from bladestudio.core.errors import InputError
from bladestudio.model.base import Flags, Floats, Integers, Record, field
from bladestudio.model.material import Material

STANDARD_REGIONS = ("blade", "airfoil", "shroud", "disk")
"""Every mesh has them, though any may be empty. The airfoil is the blade without its shroud."""
_OF_ELEMENTS = ("elements", "kinds", "thickness", "in_blade", "in_shroud")


class Joints(Record):
    """Pairs of faces whose mean displacements are equal or, if they slide, equal along their normal.

    nodes: (j, 2, c), of a platform's high face and of the low face that it touches. The last joint's low
    face is that of the next sector. weights: (c,), each node's share of the face. normals: (j, 3), out of
    the high faces.
    """

    nodes: Integers
    weights: Floats
    normals: Floats
    slides: bool = False

    @model_validator(mode="after")
    def _check_shapes(self) -> Self:
        fits = self.normals.shape[1:] == (3,) and self.weights.ndim == 1
        if not (fits and self.nodes.size and self.nodes.shape == (len(self.normals), 2, len(self.weights))):
            raise ValueError("the joints' arrays do not fit each other")
        if abs(self.weights.sum() - 1) > 1e-9 or not self.normals[:, :2].any(axis=1).all():
            raise ValueError("a joint needs weights that add up to 1, and a normal off the axis")
        return self

    def copied(self, numbers: np.ndarray, turns: np.ndarray) -> "Joints":
        """A sector's joint in its copies, which have node `numbers` (k, n) and are turned by (k, 3, 3)."""
        high, low = self.nodes[0]
        nodes = np.stack([numbers[:, high], np.roll(numbers, -1, axis=0)[:, low]], axis=1)
        return self.replace(nodes=nodes, normals=turns @ self.normals[0])


class Region(Record):
    """Elements that go by a name: `members` (e,) flags them."""

    name: str = field("Name", "What the region is called.", min_length=1)
    members: Flags


class SectorMesh(Record):
    """Elements in m, spinning about Z.

    nodes: (n, 3). elements: (e, w) node indices, laid out as `core.elements` says; kinds: (e,), or None
    for 20-node bricks throughout. thickness: (e, w), of shells at their nodes.
    fixed, fixed_rotation: (n, 3), the held directions, along the columns of node_axes (n, 3, 3) if given.

    low_face, high_face: paired nodes; turning the first by +360°/sectors about Z gives the second.
    Faces that do not match are not paired: each high node then follows the low nodes in its row of
    tie_nodes (h, k) with tie_weights (h, k). axis_nodes lie on Z; they are in neither face, but may be
    among the tie_nodes. The faces are empty for a model that is not cyclic, and `sectors` then only
    says how many copies to draw.

    `joints` are where platforms touch without being bonded; their nodes are in neither cyclic face.

    Ask for a part of the mesh with `region`. in_blade and in_shroud (e,) store the standard regions,
    and `regions` any further ones, which may overlap.
    """

    nodes: Floats
    elements: Integers
    in_blade: Flags
    fixed: Flags
    low_face: Integers
    high_face: Integers
    sectors: int = field("Sectors", "Copies that make the whole wheel.", ge=1, le=2000)
    kinds: Integers | None = None
    thickness: Floats | None = None
    fixed_rotation: Flags | None = None
    node_axes: Floats | None = None
    tie_nodes: Integers | None = None
    tie_weights: Floats | None = None
    axis_nodes: Integers | None = None
    in_shroud: Flags | None = None
    joints: Joints | None = None
    regions: tuple[Region, ...] = ()

    @model_validator(mode="after")
    def _check_shapes(self) -> Self:
        if not (
            self.nodes.shape[1:] == (3,) and self.elements.ndim == 2 and self.elements.size and self._fits()
        ):
            raise ValueError("the mesh's arrays do not fit each other")
        for indices in (self.elements, self.low_face, self.high_face, self.tie_nodes, self.axis_nodes):
            if (
                indices is not None
                and indices.size
                and not 0 <= indices.min() <= indices.max() < len(self.nodes)
            ):
                raise ValueError("the mesh names a node that it does not have")
        if self.joints and not 0 <= self.joints.nodes.min() <= self.joints.nodes.max() < len(self.nodes):
            raise ValueError("a joint names a node that the mesh does not have")
        if len(set(self.region_names)) < len(self.region_names):
            raise ValueError("two regions have the same name")
        for kind, indices, _ in self.groups():
            if kind.node_count > self.elements.shape[1]:
                raise ValueError(f"a {kind.title} lacks nodes")
            if kind.is_shell and (
                self.thickness is None or self.thickness[indices, : kind.node_count].min() <= 0
            ):
                raise ValueError("every shell needs a thickness above zero")
        return self

    def _fits(self) -> bool:
        nodes, (count, _), ties = self.nodes.shape, self.elements.shape, self.tie_nodes
        shapes = [
            *((self.in_blade, (count,)), (self.kinds, (count,)), (self.thickness, self.elements.shape)),
            (self.in_shroud, (count,)),
            *((region.members, (count,)) for region in self.regions),
            *((self.fixed, nodes), (self.fixed_rotation, nodes), (self.node_axes, (*nodes, 3))),
            *(
                (face, (face.size,))
                for face in (self.low_face, self.high_face, self.axis_nodes)
                if face is not None
            ),
        ]
        if ties is None:
            tied = self.tie_weights is None and self.low_face.shape == self.high_face.shape
        else:
            tied = (
                ties.shape[:-1] == self.high_face.shape and np.asarray(self.tie_weights).shape == ties.shape
            )
        return tied and all(array is None or array.shape == shape for array, shape in shapes)

    @property
    def cyclic(self) -> bool:
        return len(self.low_face) > 0 or (self.joints is not None and self.sectors > 1)

    @property
    def in_airfoil(self) -> np.ndarray:
        """The region "airfoil", under the name that scripts know."""
        return self.region("airfoil")

    @property
    def region_names(self) -> tuple[str, ...]:
        return *STANDARD_REGIONS, *(region.name for region in self.regions)

    def region(self, name: str) -> np.ndarray:
        """Flags (e,) of the elements in a region. Raises `InputError` if it is not among `region_names`."""
        shroud = np.zeros_like(self.in_blade) if self.in_shroud is None else self.in_shroud
        standard = self.in_blade, self.in_blade & ~shroud, shroud, ~self.in_blade
        if name not in self.region_names:
            raise InputError(f"The mesh has no region '{name}'. It has: {', '.join(self.region_names)}.")
        return (*standard, *(region.members for region in self.regions))[self.region_names.index(name)]

    def region_nodes(self, name: str) -> np.ndarray:
        """The rising indices of the nodes of a region's elements."""
        return np.unique(self.elements[self.region(name)])

    def with_region(self, name: str, members: np.ndarray) -> Self:
        """A copy in which the flagged elements (e,) are this region. The airfoil and the disk follow from
        the blade and the shroud, and cannot be stated.
        """
        if name in ("airfoil", "disk"):
            raise InputError(f"The {name} follows from the regions 'blade' and 'shroud'. State those.")
        if name in STANDARD_REGIONS:
            return self.replace(**{f"in_{name}": members})
        others = [region for region in self.regions if region.name != name]
        return self.replace(regions=[*others, {"name": name, "members": members}])

    def of_elements(self, chosen: np.ndarray, **fields: object) -> Self:
        """A mesh of the `chosen` elements, flags or indices that may repeat, with their kinds and regions.

        It has the same nodes and sector count but no support, cyclic face or joint, unless `fields` say so.
        """
        arrays = {name: getattr(self, name) for name in _OF_ELEMENTS}
        kept = {name: array[chosen] for name, array in arrays.items() if array is not None}
        kept["regions"] = [region.replace(members=region.members[chosen]) for region in self.regions]
        free = {"fixed": np.zeros_like(self.fixed), "low_face": [], "high_face": []}
        return self.checked({"nodes": self.nodes, "sectors": self.sectors} | free | kept | fields)

    def copy_numbers(self, copies: int) -> tuple[np.ndarray, np.ndarray]:
        """Of so many sectors joined at matching faces: which of all their nodes remain, and each sector's
        node numbers (copies, n) among those.
        """
        numbers = np.arange(copies * len(self.nodes)).reshape(copies, -1)
        seams = copies if copies == self.sectors else copies - 1
        numbers[:seams, self.high_face] = np.roll(numbers, -1, axis=0)[:seams, self.low_face]
        if self.axis_nodes is not None:
            numbers[:, self.axis_nodes] = self.axis_nodes
        kept, numbers = np.unique(numbers, return_inverse=True)
        return kept, numbers.reshape(copies, -1)

    @property
    def element_kinds(self) -> np.ndarray:
        """(e,), of `Kind`."""
        return np.full(len(self.elements), Kind.BRICK20) if self.kinds is None else self.kinds

    @property
    def has_shells(self) -> bool:
        return any(Kind(kind).is_shell for kind in np.unique(self.element_kinds))

    def groups(self) -> Iterator[tuple[Kind, np.ndarray, np.ndarray]]:
        """For each kind present: it, the indices of its elements, and their nodes."""
        return groups(self.elements, self.element_kinds)


class ImportedMesh(Record):
    """A sector read from a deck.

    `material_index` (e,) points into `materials`, the deck's own. With no materials here, the
    project's blade and disk materials apply. `material_axes` (e, 3, 3) has as columns the
    directions 1, 2 and 3 of each element's material, where that is not isotropic. `warnings` are to
    be shown with every result: what the file holds that was not understood, and doubts about the mesh.
    `left_out` names the parts of the wheel that the file holds and the mesh lacks; they void every result.
    """

    kind: Literal["mesh"] = "mesh"
    source: str = ""
    sector: SectorMesh
    materials: tuple[Material, ...] = ()
    material_index: Integers | None = None
    material_axes: Floats | None = None
    warnings: tuple[str, ...] = ()
    left_out: tuple[str, ...] = ()

    @model_validator(mode="after")
    def _check_materials(self) -> Self:
        index = self.material_index
        if self.materials and (
            index is None
            or index.shape != (len(self.sector.elements),)
            or not 0 <= index.min() <= index.max() < len(self.materials)
        ):
            raise ValueError("every element needs one of the deck's materials")
        if self.material_axes is not None and self.material_axes.shape != (len(self.sector.elements), 3, 3):
            raise ValueError("every element needs its material's axes")
        return self
