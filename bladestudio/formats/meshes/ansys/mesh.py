"""Nodes, element types and elements, in blocks or a command each."""

import re
from dataclasses import dataclass, field

import numpy as np

from bladestudio.core.elements import Kind
from bladestudio.formats.meshes.ansys.commands import ApdlCommand, ApdlTable, Unreadable
from bladestudio.formats.meshes.ansys.systems import Systems, position, rotations
from bladestudio.formats.meshes.toolkit.draft import Block, Draft, distinct_nodes, grouped
from bladestudio.formats.meshes.toolkit.numbers import fields
from bladestudio.formats.meshes.toolkit.source import SourceFiles
from bladestudio.formats.meshes.toolkit.topology import by_midsides

ATTRIBUTES = ("MAT", "TYPE", "REAL", "SECN", "ESYS")
"""The columns of an element's tags."""
MATERIAL, TYPE, REAL, SECTION, SYSTEM = range(5)

_KINDS = {
    **dict.fromkeys((45, 185, 190), Kind.BRICK8),
    **dict.fromkeys((95, 186), Kind.BRICK20),
    **dict.fromkeys((92, 187), Kind.TET10),
    285: Kind.TET4,
    **dict.fromkeys((43, 63, 181), Kind.SHELL4),
}
_MESH_ONLY = (0, 200)
_SURFACE_EFFECT = (151, 152, 153, 154, 156, 159, 251, 252)
_REDUCED = {186: (2, 0), 95: (11, 1)}
# Key options that, unless zero, make another element: layers, a membrane, other material axes.
_ALTERING = {45: (4,), 95: (1,), 185: (3,), 186: (3,), 63: (1,), 181: (1,)}
_WIDTH = 28
"""Of a record: the tags, its number, whether it is dead, its line and 20 nodes."""


@dataclass
class ElementType:
    routine: int
    line: int
    options: dict[int, int] = field(default_factory=dict)


class Mesh:
    def __init__(self, source: SourceFiles, systems: Systems) -> None:
        self.source, self.systems = source, systems
        self.types: dict[int, ElementType] = {}
        self.current = [1, 1, 1, 1, 0]
        self._node_blocks = [np.empty((0, 8))]
        self._element_blocks = [np.empty((0, _WIDTH), np.int64)]
        self._nodes: list[list[float]] = []
        self._elements: list[list[int]] = []
        self._highest = 0
        self._unclosed: ApdlTable | None = None

    def set_attribute(self, command: ApdlCommand) -> None:
        column = ATTRIBUTES.index(command.name[:4])
        self.current[column] = command.integer(0, int(column != SYSTEM))

    def offset_numbers(self, command: ApdlCommand) -> None:
        if len(self._node_blocks) > 1 or self._nodes:
            raise command.error(
                "NUMOFF renumbers a mesh that was read before. Read both into ANSYS and write one file."
            )

    def element_type(self, command: ApdlCommand) -> None:
        if not (name := re.fullmatch(r"[A-Z]*(\d{1,4})(\.0*)?", command.text(1), re.A)):
            raise Unreadable("with an unknown element name")
        options = {option: command.integer(option + 1) for option in range(1, 7)}
        self.types[command.integer(0, 1)] = ElementType(int(name[1]), command.line, options)

    def key_option(self, command: ApdlCommand) -> None:
        if (number := command.integer(0)) in self.types:
            self.types[number].options[command.integer(1)] = command.integer(2)

    def type_block(self, command: ApdlCommand) -> None:
        rows, lines = command.rows()
        table = ApdlTable(command)
        if not table.closed and len(table.rows) != command.integer(0):
            raise table.cut_short("element types")
        # The options are text columns, which may be set left or right.
        for row, line in zip(rows[1:], table.lines.tolist(), strict=False):
            words = np.array([[*row.split()[:20], b""]], "S20")
            number, routine, *options = fields(self.source, words, lines[:1] * 0 + line, True)[0].tolist()
            self.types[number] = ElementType(routine, line, dict(enumerate(options, 1)))

    def node_block(self, command: ApdlCommand) -> None:
        table = ApdlTable(command)
        cells, lead = table.cells(), sum(letter == "i" for letter, _ in table.formats[0])
        if not lead:
            raise command.error("the format of NBLOCK has no column for the node's number.")
        block = np.zeros((len(cells), 8))
        block[:, 0], block[:, 7] = fields(self.source, cells[:, 0], table.lines, whole=True), table.lines
        values = fields(self.source, cells[:, lead : lead + 6], table.lines)
        block[:, 1 : 1 + values.shape[1]] = values
        if (unnumbered := block[:, 0] < 1).any():
            raise self.source.error(table.lines[unnumbered][0], "a node lacks its number. Correct the line.")
        self._node_blocks.append(block)
        self._unclosed = None if table.closed or len(block) == command.integer(3, -1) else table

    def check_closed(self, following: ApdlCommand | None) -> None:
        """A node block ends with -1, or with an N command that holds it."""
        table, self._unclosed = self._unclosed, None
        if table and (following is None or following.name not in ("N", "EBLOCK")):
            raise table.cut_short("nodes")

    def node(self, command: ApdlCommand) -> None:
        if not command.coded:
            point = position(self.systems.frame(self.systems.active), command.reals(1, 4))
            if command.integer(0) < 1 or (any(command.reals(4, 7)) and self.systems.active):
                raise Unreadable("without a number, or with angles in a local system")
            self._nodes.append([command.integer(0), *point, *command.reals(4, 7), command.line])
        elif (number := command.integer(2)) > 0 and command.text(1) == "LOC":
            self._nodes.append([number, *command.reals(5, 8), 0, 0, 0, command.line])
        elif number > 0:
            if not self._nodes or self._nodes[-1][0] != number:
                raise Unreadable("with angles that do not follow their node")
            self._nodes[-1][4:7] = command.reals(5, 8)

    def element(self, command: ApdlCommand) -> None:
        """E, EN and EMORE."""
        start = 2 if command.coded else 0
        values = [command.integer(i) for i in range(start, len(command.fields))]
        if command.name[:4] == "EMOR" or (command.coded and command.text(1) == "NODE"):
            if not self._elements:
                raise command.error("these nodes follow no element. Export the file again.")
            self._elements[-1] += values
        elif command.coded:
            if len(values) > 6:
                self._elements.append([*values[1:7], sum(values[8:9]), command.line])
        else:
            number, *nodes = values or [0] if command.name == "EN" else [self._highest + 1, *values]
            self._elements.append([*self.current, number, 0, command.line, *nodes])
        self._highest = max([self._highest, *(record[5] for record in self._elements[-1:])])

    def element_block(self, command: ApdlCommand) -> None:
        table, key = ApdlTable(command), command.text(1)
        (values, given), lead = table.integers(), {"SOLID": 11, "COMPACT": 1, "": 5}.get(key)
        if lead is None or values.shape[1] <= lead:
            raise command.error("this layout of EBLOCK is unknown. Write the file with CDWRITE, DB.")
        if key == "SOLID":
            counts = values[:, 8]
        else:
            types = values[:, 1] if key == "" else np.full(len(values), self.current[TYPE])
            counts = given - lead
            for number, chosen in grouped(types):
                if number in self.types and (kind := _KINDS.get(self.types[number].routine)) is not None:
                    counts[chosen] = kind.node_count
        heads = self._heads(table, lead + counts, given, values.shape[1])
        if not table.closed and len(heads) != command.integer(3, -1):
            raise table.cut_short("elements")
        block = np.zeros((len(heads), _WIDTH), np.int64)
        block[:, :5], block[:, 5], block[:, 7] = self.current, values[heads, 0], table.lines[heads]
        if key == "SOLID":
            block[:, :7] = values[heads][:, [0, 1, 2, 3, 4, 10, 5]]
        elif key == "":
            block[:, [TYPE, SECTION, REAL, MATERIAL, SYSTEM]] = values[heads][:, [1, 1, 2, 3, 4]]
        at = heads[:, None] * values.shape[1] + lead + np.arange(20)
        block[:, 8:] = np.where(np.arange(20) < counts[heads, None], values.take(at, mode="clip"), 0)
        self._element_blocks.append(block)
        self._highest = max(self._highest, int(block[:, 5].max(initial=0)))

    def _heads(self, table: ApdlTable, lengths: np.ndarray, given: np.ndarray, per_row: int) -> np.ndarray:
        """The rows on which elements start; `lengths` (r,) would be the fields of one that starts there."""
        heads, row, sizes, filled = [], 0, lengths.tolist(), given.tolist()
        while row < len(sizes):
            heads.append(row)
            last = row + max(sizes[row] - 1, 0) // per_row
            if last >= len(sizes) or filled[last] > sizes[row] - (last - row) * per_row:
                raise self.source.error(
                    table.lines[row],
                    "the element's lines do not hold its nodes. If the file was cut short, export it again.",
                )
            row = last + 1
        return np.array(heads, int)

    def draft(self, loaded_reals: set[int]) -> tuple[Draft, np.ndarray | None]:
        """The mesh, and the axes of its nodes. `loaded_reals`: real constant sets not all zero."""
        self.check_closed(None)
        nodes = np.vstack([*self._node_blocks, np.reshape(self._nodes, (-1, 8))])
        nodes = nodes[
            distinct_nodes(self.source, nodes[:, 0].astype(int), nodes[:, 1:4], nodes[:, 7].astype(int))
        ]
        single = np.array([(record + [0] * _WIDTH)[:_WIDTH] for record in self._elements], np.int64)
        records = np.vstack([*self._element_blocks, single.reshape(-1, _WIDTH)])
        for line in records[records[:, 6] != 0, 7].tolist():
            self.source.skip(line, "a killed element, which is read as alive")
        blocks = [
            block
            for number, chosen in grouped(records[:, TYPE])
            for block in self._blocks(number, records[chosen], loaded_reals)
        ]
        draft = Draft(self.source, nodes[:, 0].astype(np.int64), nodes[:, 1:4].copy(), blocks)
        return draft, rotations(nodes[:, 4:7]) if nodes[:, 4:7].any() else None

    def _blocks(self, number: int, records: np.ndarray, loaded_reals: set[int]) -> list[Block]:
        lines = records[:, 7]
        if number not in self.types:
            raise self.source.error(
                lines[0], f"element type {number} is not defined by ET. Write the file with CDWRITE, DB."
            )
        routine, options = self.types[number].routine, self.types[number].options
        if (kind := _KINDS.get(routine)) is None:
            if routine in _SURFACE_EFFECT:
                if not loaded_reals.isdisjoint(records[:, REAL].tolist()):
                    self.source.skip(lines[0], f"the foundation or added mass of SURF{routine} elements")
            elif routine not in _MESH_ONLY:
                self.source.skip(lines[0], f"an element of ANSYS type {routine}, left out", len(records))
            return []
        for option in _ALTERING.get(routine, ()):
            if options.get(option):
                self.source.skip(self.types[number].line, f"KEYOPT({option}) of element type {routine}")
        if routine in _REDUCED and options.get(_REDUCED[routine][0], 0) == _REDUCED[routine][1]:
            kind = Kind.BRICK20_REDUCED
        if routine == 185 and options.get(2, 0) < 2:
            self.source.notes.append(
                "SOLID185 is read as a brick that does not lock in bending, like its KEYOPT(2) = 2 or 3. "
                "On a coarse mesh ANSYS's own frequencies may differ."
            )
        rows = records[:, 8:]
        if kind.is_shell:
            triangles = (rows[:, 3] == rows[:, 2]) | (rows[:, 3] == 0)
            parts = [(Kind.SHELL3, triangles), (Kind.SHELL4, ~triangles)]
        else:
            parts = by_midsides(self.source, kind, rows, lines)
        return [Block(k, records[m, 5], rows[m, : k.node_count], lines[m], records[m, :5]) for k, m in parts]
