"""Real constants and shell sections, and what they give each element: thickness, material and its axes."""

from dataclasses import dataclass, field

import numpy as np

from bladestudio.formats.meshes.ansys.commands import ApdlCommand, ApdlTable, Unreadable
from bladestudio.formats.meshes.ansys.mesh import MATERIAL, REAL, SECTION, SYSTEM, TYPE, Mesh
from bladestudio.formats.meshes.ansys.systems import Systems, directions
from bladestudio.formats.meshes.toolkit.draft import Draft, grouped
from bladestudio.formats.meshes.toolkit.frames import centres, shell_axes
from bladestudio.formats.meshes.toolkit.numbers import fields
from bladestudio.formats.meshes.toolkit.source import SourceFiles


@dataclass
class _Section:
    line: int
    layers: list[list[float]] = field(default_factory=list)
    """Thickness, material and angle."""


class Sections:
    def __init__(self, source: SourceFiles) -> None:
        self.source = source
        self.reals: dict[int, list[float]] = {}
        self._shells: dict[int, _Section] = {}
        self._last_reals: list[float] = []
        self._last: _Section | None = None
        self._angles: list[tuple[np.ndarray, float]] = []

    def real_set(self, command: ApdlCommand) -> None:
        if command.name != "R":
            self._last_reals += command.reals(0, 6)
        elif command.coded:
            values = self.reals.setdefault(command.integer(1), [])
            values += command.reals(4) if command.text(2) == "LOC" else []
        else:
            self.reals[command.integer(0, 1)] = self._last_reals = command.reals(1, 7)

    def real_block(self, command: ApdlCommand) -> None:
        table, row = ApdlTable(command, formats=2), 0
        if len(table.formats[0]) < 3:
            raise command.error("the format of RLBLOCK has no column for values.")
        while row < len(table.rows):
            head = slice(row, row + 1)
            cells = table.cells(head)
            number, count = fields(self.source, cells[:, :2], table.lines[head], whole=True)[0].tolist()
            values = fields(self.source, cells[:, 2:], table.lines[head])[0].tolist()
            more = slice(row + 1, row + 1 - min(len(values) - count, 0) // len(table.formats[1]))
            if more.stop > len(table.rows):
                raise table.cut_short("real constants")
            if more.stop > more.start:
                values += fields(self.source, table.cells(more, 1), table.lines[more]).ravel().tolist()
            self.reals[number], row = values, more.stop

    def section_type(self, command: ApdlCommand) -> None:
        self._last = _Section(command.line) if command.text(1).startswith("SHEL") else None
        if self._last:
            self._shells[command.integer(0, 1)] = self._last

    def layers(self, command: ApdlCommand) -> None:
        """SECDATA and SECBLOCK. Other sections belong to elements that are themselves listed."""
        if self._last is None:
            return
        if command.name.startswith("SECD"):
            self._last.layers.append(command.reals(0, 3))
        for row, line in zip(*command.rows(), strict=True) if command.name == "SECBLOCK" else ():
            words = row.split(b",") if b"," in row else row.split()
            cells = np.array([[word.strip()[:64] for word in [*words, b"", b""][:3]]])
            self._last.layers.append(fields(self.source, cells, np.array([line]))[0].tolist())

    def offset(self, command: ApdlCommand) -> None:
        middle = command.text(0) in ("", "MID") or (command.text(0) == "USER" and not command.real(1))
        if self._last and not middle:
            raise Unreadable("(the nodes are taken as the shell's middle surface)")

    def controls(self, command: ApdlCommand) -> None:
        if self._last and any(command.reals(0, 4)):
            raise Unreadable("(a shell's transverse shear stiffness or added mass)")

    def apply(self, draft: Draft, mesh: Mesh) -> np.ndarray | None:
        """The thickness (e, w) of shells. A section's material replaces that in the element's tags."""
        shells = np.flatnonzero(draft.is_shell)
        if not len(shells):
            return None
        thickness = np.zeros(draft.rows.shape)
        keys, inverse = np.unique(draft.tags[shells][:, [TYPE, REAL, SECTION]], axis=0, return_inverse=True)
        for key, members in grouped(inverse.ravel()):
            (number, real, section), chosen = keys[key].tolist(), shells[members]
            routine, line = mesh.types[number].routine, draft.lines[chosen[0]]
            if routine == 181 and section in self._shells and self._shells[section].layers:
                corners, material, angle = self._of_section(self._shells[section])
                draft.tags[chosen, MATERIAL] = material or draft.tags[chosen, MATERIAL]
            else:
                corners, angle = self._of_reals(self.reals.get(real, []), routine, line)
            if min(corners) <= 0:
                raise self.source.error(
                    line, "this shell has no thickness. Give it a section or real constants."
                )
            thickness[chosen] = np.array(corners + corners[:1] * 16)[: draft.rows.shape[1]]
            self._angles.append((chosen, angle))
        return thickness

    def _of_section(self, section: _Section) -> tuple[list[float], int, float]:
        (_, material, angle), *others = section.layers
        if any(layer[1:] != [material, angle] for layer in others):
            self.source.skip(section.line, "the layers of a shell section, all read as the first")
        return [sum(layer[0] for layer in section.layers)] * 4, int(min(abs(material), 1e15)), angle

    def _of_reals(self, values: list[float], routine: int, line: int) -> tuple[list[float], float]:
        values = [*values, *[0.0] * 6]
        angle = values.pop(5 if routine == 63 else 4)
        if any(values[4:]):
            self.source.skip(line, "a shell's real constants other than its thickness and angle")
        return [value or values[0] for value in values[:4]], angle

    def material_axes(self, draft: Draft, systems: Systems, directional: np.ndarray) -> np.ndarray:
        """(e, 3, 3), from ESYS, for the elements marked in `directional` (e,)."""
        axes, wanted = np.tile(np.eye(3), (len(draft.rows), 1, 1)), np.flatnonzero(directional)
        for number, members in grouped(draft.tags[wanted, SYSTEM]):
            chosen = wanted[members]
            if number not in systems.frames:
                raise self.source.error(
                    draft.lines[chosen[0]],
                    f"the element's coordinate system {number} is not defined by LOCAL, or is elliptic or "
                    "toroidal. Give it a Cartesian, cylindrical or spherical one.",
                )
            axes[chosen] = directions(systems.frames[number], centres(draft, chosen))
        for chosen, angle in self._angles:
            local = draft.tags[chosen, SYSTEM] != 0
            axes[chosen[local]] = shell_axes(draft, chosen[local], axes[chosen[local], :, 0], angle)
            axes[chosen[~local]] = shell_axes(draft, chosen[~local], None, angle)
        return axes
