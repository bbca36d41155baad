"""A file's mended elements with their surface, and what is doubtful about them."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from bladestudio.core.elements import Kind
from bladestudio.core.errors import InputError
from bladestudio.core.graphs import flags
from bladestudio.formats.meshes.mesh_file import Line, MeshFile
from bladestudio.geometry.recognition.frame import COORDINATE_AXES, SpinAxis
from bladestudio.geometry.recognition.mending import Elements, mend
from bladestudio.geometry.recognition.search import close_pairs
from bladestudio.geometry.recognition.surface import Surface, outer_surface

_MAX_COORDINATE = 1e9
_MANY_WEDGES = 0.2


@dataclass(frozen=True)
class MendedMesh:
    """Nodes keep the file's indices; `used` (n,) flags those that an element has."""

    file: MeshFile
    elements: Elements
    surface: Surface
    used: np.ndarray

    @classmethod
    def of(cls, file: MeshFile) -> Self:
        if not len(file.elements):
            raise InputError(f"{file.name} has no solid or shell elements. Export the mesh with them.")
        if not np.abs(file.nodes).max() <= _MAX_COORDINATE:
            raise InputError(f"{file.name} has a coordinate above {_MAX_COORDINATE:g}. Check its nodes.")
        elements = mend(file.nodes, file.elements, file.kinds, file.thickness)
        surface = outer_surface(file.nodes, elements.rows, elements.kinds)
        if not surface.areas.sum() > 1e-24:
            raise InputError(
                f"{file.name}: the mesh has no outer surface. Check that its nodes have coordinates, "
                "and that the elements are not listed twice."
            )
        return cls(file, elements, surface, flags(len(file.nodes), elements.rows))

    def axis(self, line: Line | str) -> SpinAxis:
        if isinstance(line, str):
            if line.strip().lower() not in COORDINATE_AXES:
                raise InputError(f"The axis must be x, y or z, not '{line}'.")
            return COORDINATE_AXES[line.strip().lower()]
        point, direction = np.asarray(line.point, float), np.asarray(line.direction, float)
        if not (np.abs([point, direction]).max() <= _MAX_COORDINATE and np.abs(direction).max() > 1e-30):
            raise InputError(f"{self.file.name}: the axis needs a point and a direction that is not zero.")
        return SpinAxis.through(point, direction)

    def indices(self, values: np.ndarray, noun: str) -> np.ndarray:
        """Some "node" or "element" indices, rising, without repeats or unused nodes."""
        present = self.used if noun == "node" else np.ones(len(self.file.elements), bool)
        values = np.asarray(values)
        if values.size and not (
            values.dtype.kind in "iu" and 0 <= values.min() <= values.max() < len(present)
        ):
            raise InputError(
                f"{self.file.name}: give each {noun} by its index, from 0 to {len(present) - 1}."
            )
        return np.flatnonzero(flags(len(present), values.astype(np.int64)) & present)

    def notes(self) -> list[str]:
        """What was mended."""
        findings = (
            (
                self.elements.collapsed,
                "collapsed elements are read as the wedges, pyramids, tetrahedra or triangles that they are",
            ),
            (self.elements.mirrored, "elements had their nodes in mirrored order, which was put right"),
        )
        return [f"{self.file.name}: {count} {text}." for count, text in findings if count]

    def warnings(self, joined: np.ndarray) -> list[str]:
        """What may make every result wrong. `joined`: nodes whose coincidence needs no remark."""
        counts, found = np.bincount(self.elements.kinds, minlength=len(Kind)), []
        if counts[Kind.TET4]:
            found.append(
                f"{counts[Kind.TET4]} of the {counts.sum()} elements are 4-node tetrahedra, which are far "
                "too stiff in bending: frequencies may be much too high. Mesh with 10-node tetrahedra."
            )
        if counts[Kind.WEDGE6] > _MANY_WEDGES * counts.sum():
            found.append(
                f"{counts[Kind.WEDGE6]} of the {counts.sum()} elements are 6-node wedges, which are too "
                "stiff in bending: frequencies may be too high. Mesh with bricks or 15-node wedges."
            )
        return [
            f"{self.file.name}: {text}" for text in (*found, self._hinge(), self._unmerged(joined)) if text
        ]

    def _hinge(self) -> str:
        rows, shells = self.elements.rows, self.elements.kinds >= Kind.SHELL3
        shared = flags(len(self.used), rows[~shells])[rows[shells]]
        # Shells that lie on the solid, or reach into it, carry a moment across.
        hinged = flags(len(self.used), rows[shells][shared])
        hinged[rows[shells][shared.all(axis=1)]] = False
        if not hinged.any():
            return ""
        return (
            f"shells meet solids at {hinged.sum()} nodes, such as {self.file.node_numbers[hinged.argmax()]}, "
            "where nothing holds their rotation: the joint is a hinge. Carry the shells one element into "
            "or along the solid."
        )

    def _unmerged(self, joined: np.ndarray) -> str:
        nodes = self.surface.nodes[~flags(len(self.used), joined)[self.surface.nodes]]
        points = self.file.nodes[nodes]
        one, other = close_pairs(points, points, 0.2 * self.surface.reach[nodes])
        if not len(twins := np.flatnonzero(one < other)):
            return ""
        first, second = self.file.node_numbers[nodes[[one[twins[0]], other[twins[0]]]]]
        return (
            f"{len(twins)} pairs of nodes, such as {first} and {second}, lie at the same place but are not "
            "merged, so the mesh is cut there. Merge them unless a crack or a gap is meant."
        )
