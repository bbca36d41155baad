"""Building the mesh that the solver takes: in m, about Z, with the blade on +X and the faces joined."""

import re
from typing import Any

import numpy as np

from bladestudio.core.elements import Kind
from bladestudio.core.errors import InputError
from bladestudio.core.graphs import flags
from bladestudio.core.vectors import around, radius_of, rotation
from bladestudio.formats.faults import located
from bladestudio.formats.meshes.to_sector.choices import ImportChoices, MeshImport
from bladestudio.formats.meshes.to_sector.layout import check_count, described
from bladestudio.formats.meshes.to_sector.materials import convert_materials
from bladestudio.formats.meshes.to_sector.shape import MendedMesh
from bladestudio.formats.meshes.to_sector.supports import Supports
from bladestudio.formats.meshes.to_sector.units import SYSTEMS, WHEEL_SIZES, system_key
from bladestudio.geometry.recognition import faces
from bladestudio.geometry.recognition.frame import COORDINATE_AXES
from bladestudio.geometry.recognition.symmetry import surrounds
from bladestudio.model.attachment import loose_elements, loose_part
from bladestudio.model.mesh import ImportedMesh, SectorMesh

_NOTHING = np.empty(0, np.int64)
_ON_X_DEG = 1.0
_COARSER = 2.5
"""The ratio of node counts from which tied faces are remarked on."""
_DROPPED_ATTACHMENTS = re.compile(r"\*(MASS|ROTARY INERTIA|SPRING|EQUATION) is not supported")
_DROPPED_ELEMENTS = re.compile(
    r"(type (?!\W?(T3D|CPS))\S+ is not supported|SHELL SECTION); those elements are left out"
    r"|an element of ANSYS type (?!17\d,)"
    r"|: C(BAR|BEAM|BEND|ROD|ONROD|TUBE|SHEAR|QUAD8?|TRIA6|ONM[12])\b(?! with)"
)
"""How the readers list elements that carry mass. Contact, and gmsh's marks of edges and faces, do not."""


class Builder:
    """Works on the file's node indices, and drops the unused nodes last."""

    def __init__(self, shape: MendedMesh, choices: ImportChoices) -> None:
        check_count(choices.sectors, choices.cyclic)
        if isinstance(choices.support, str) and choices.support not in ("file", "none"):
            raise InputError(f"The support must be 'file', 'none' or nodes, not '{choices.support}'.")
        self.shape, self.file, self.choices = shape, shape.file, choices
        self.key, self.axis = system_key(choices.units), shape.axis(choices.axis)
        self.length = SYSTEMS[self.key].length
        self.surface = shape.surface.about(self.axis)
        self.supports = Supports(shape, choices.support)
        self.in_blade = flags(len(self.file.elements), shape.indices(choices.blade, "element"))
        self.notes = [*self.file.notes, *shape.notes()]
        self.warnings: list[str] = []

    def build(self) -> MeshImport:
        file, own = self.file, self.choices.materials and self.file.materials
        materials, index = convert_materials(file, self.key, self.notes) if own else ((), None)
        self._check_size()
        self._check_spin()
        heading = self._heading()
        sector = self._sector(heading)
        if loose := loose_part(sector):
            number = file.element_numbers[loose_elements(sector).argmax()]
            self.warnings.append(f"{loose} Element {number} of {file.name} belongs to it.")
        left_out, axes = self._left_out(), None
        if file.material_axes is not None or any(material.symmetry != "isotropic" for material in materials):
            stated = np.eye(3) if file.material_axes is None else file.material_axes
            axes = np.broadcast_to(heading @ self.axis.rotation @ stated, (len(file.elements), 3, 3))
        mesh = ImportedMesh(
            source=file.name,
            sector=sector,
            materials=materials,
            material_index=index,
            material_axes=axes,
            warnings=(
                *(f"Not understood and left out: {card}" for card in file.not_understood),
                *self.warnings,
            ),
            left_out=left_out,
        )
        speed = None if file.speed_rpm is None else abs(file.speed_rpm)
        notes = *self.notes, *self.warnings, *left_out
        return MeshImport(mesh, speed, file.coriolis, notes, file.not_understood)

    def _left_out(self) -> tuple[str, ...]:
        """Elements that were not read are a part of their own if they leave nodes behind.

        A mass, a spring or an equation changes the frequencies even if it leaves none.
        """
        if card := next(filter(_DROPPED_ATTACHMENTS.search, self.file.not_understood), ""):
            return (f"A part is missing from the model ({card}) Mesh it, or delete it if it has no effect.",)
        dropped = [card for card in self.file.not_understood if _DROPPED_ELEMENTS.search(card)]
        if not dropped or self.shape.used.all():
            return ()
        number = self.file.node_numbers[self.shape.used.argmin()]
        return (
            f"A part is missing from the model, with node {number} ({dropped[0]}). Mesh it with solids or "
            "with shells that have a section, or delete it if it is no part of the wheel.",
        )

    def _note(self, text: str) -> None:
        self.notes.append(f"{self.file.name}: {text}")

    def _error(self, text: str) -> InputError:
        return InputError(f"{self.file.name}: {text}")

    def _check_size(self) -> None:
        size, title = self.surface.size * self.length, SYSTEMS[self.key].title
        finding = f"read in {title}, the mesh is {size:.3g} m across. Check the units."
        if not 1e-6 < size < 200:
            raise self._error(finding)
        if not WHEEL_SIZES[0] < size < WHEEL_SIZES[1]:
            self._note(finding)
        if self.file.units not in (None, self.key):
            self._note(f"it is read in {title}, as asked, although it states {self.file.units}.")

    def _check_spin(self) -> None:
        spin, size = self.file.spin_axis, self.surface.size
        if spin and not self.shape.axis(spin).matches(self.axis, size):
            self._note(f"its spin load is about another axis, {described(self.shape.axis(spin), size)}.")
        if not self.axis.matches(COORDINATE_AXES["z"], size, 1e-12) or self.axis.direction[2] < 0:
            self._note(f"the model is moved so that its axis, {described(self.axis, size)}, is Z.")

    def _heading(self) -> np.ndarray:
        """The turn about Z that takes the root of the blade onto +X."""
        rows = self.shape.elements.rows[self.in_blade]
        if not len(rows) or (not self.choices.cyclic and surrounds(self.surface)):
            return np.eye(3)
        points = self.surface.points[flags(len(self.shape.used), rows)]
        radius = radius_of(points)
        root, middle = around(points[radius <= radius.min() + 0.15 * np.ptp(radius)]), around(points).mean()
        angles = np.angle(root * np.conj(middle))
        angle = float(np.angle(middle * np.exp(0.5j * (angles.min() + angles.max()))))
        # A blade whose root is cut by +X about in the middle is where its author meant it to be.
        if abs(angle) <= max(np.radians(_ON_X_DEG), np.ptp(angles) / 4):
            return np.eye(3)
        self._note(f"the model is turned by {-np.degrees(angle):.4g}° about Z to put the blade on +X.")
        return rotation(-angle)

    def _sector(self, heading: np.ndarray) -> SectorMesh:
        points, sectors, supports = self.surface.points.copy(), self.choices.sectors, self.supports
        joint, on_axis = faces.Joint(_NOTHING, _NOTHING, _NOTHING), _NOTHING
        if self.choices.cyclic:
            on_axis = faces.axis_nodes(self.surface)
            joint = self._joint(on_axis)
            points[on_axis, :2] = 0
            self._snap(points, joint)
        self.warnings += self.shape.warnings(on_axis)
        supports.turn_by(heading @ self.axis.rotation)
        low, high = (joint.low, joint.high) if joint.tie_nodes is None else (_NOTHING, _NOTHING)
        supports.share(low, high, sectors)
        plain = supports.simplify(low, high)
        if not supports.fixed.any():
            self._note("there are no supports: the model is free, and its rigid-body modes come first.")
        used, elements = self.shape.used, self.shape.elements
        index = np.cumsum(used) - 1
        values: dict[str, Any] = {
            "nodes": points[used] @ heading.T * self.length,
            "elements": index[elements.rows],
            "kinds": None if (elements.kinds == Kind.BRICK20).all() else elements.kinds,
            "thickness": self._thickness(),
            "in_blade": self.in_blade,
            "fixed": supports.fixed[used, 0],
            "fixed_rotation": supports.fixed[used, 1] if supports.fixed[:, 1].any() else None,
            "node_axes": None if plain else supports.axes[used],
            "sectors": int(sectors),
            "low_face": index[joint.low],
            "high_face": index[joint.high],
            "tie_nodes": None if joint.tie_nodes is None else index[joint.tie_nodes],
            "tie_weights": joint.tie_weights,
            "axis_nodes": index[on_axis] if len(on_axis) else None,
        }
        with located(self.file.name):
            return SectorMesh.checked(values)

    def _thickness(self) -> np.ndarray | None:
        elements = self.shape.elements
        if not (shells := elements.kinds >= Kind.SHELL3).any():
            return None
        thickness = np.zeros(elements.rows.shape) if elements.thickness is None else elements.thickness
        lacking = shells & ~((thickness[:, :3] > 0).all(axis=1))
        if lacking.any():
            number = self.file.element_numbers[lacking.argmax()]
            raise self._error(
                f"shell element {number} has no thickness. Give it a section, or mesh with solids."
            )
        return np.nan_to_num(thickness) * self.length

    def _joint(self, on_axis: np.ndarray) -> faces.Joint:
        numbers, sectors, count = self.file.node_numbers, self.choices.sectors, len(self.shape.used)
        stated = (self.shape.indices(face, "node") for face in self.choices.faces or (_NOTHING, _NOTHING))
        one, other = (face[~flags(count, on_axis)[face]] for face in stated)
        if not len(one) or not len(other):
            raise self._error("a cyclic face has no nodes off the axis. Check the two faces.")
        if len(both := one[flags(count, other)[one]]):
            raise self._error(
                f"node {numbers[both[0]]} is on both cyclic faces but off the axis. Check both and the axis."
            )
        joint = faces.join_faces(self.surface, one, other, sectors, self.supports.clamped)
        if len(joint.strays) or not len(joint.high):
            which = f"node {numbers[joint.strays[0]]} finds" if len(joint.strays) else "the nodes find"
            raise self._error(
                f"{which} no place on the other cyclic face when turned by one of {sectors} sectors. "
                "Check the sector count, the axis and the two faces."
            )
        nodes = self.surface.nodes
        untied = ~flags(count, np.concatenate([joint.low, joint.high, on_axis])) & ~self.supports.clamped
        if len(loose := faces.touching(self.surface, nodes[untied[nodes]], sectors)[0]):
            self._note(
                f"{len(loose)} nodes, such as {numbers[loose[0]]}, touch the next sector but are not tied. "
                "They stay free; add them to the cyclic faces if the sectors are joined there."
            )
        if joint.tie_nodes is not None:
            self._note(f"the cyclic faces do not match: {len(joint.high)} nodes are tied to the other face.")
            if len(joint.low) > _COARSER * len(joint.high):
                self.warnings.append(
                    f"{self.file.name}: one cyclic face has {len(joint.low)} nodes and the other only "
                    f"{len(joint.high)}, so the joint can gape and frequencies may be low. Mesh both alike."
                )
        return joint

    def _snap(self, points: np.ndarray, joint: faces.Joint) -> None:
        """Close the gap, which would otherwise resist a rigid rotation."""
        places = joint.places(points, self.choices.sectors)
        if (gap := np.linalg.norm(places - points[joint.high], axis=1).max()) > self.surface.rounding:
            self._note(
                f"nodes were moved by up to {gap * self.length * 1e3:.2g} mm to make the cyclic faces meet."
            )
        points[joint.high] = places
