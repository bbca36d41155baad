"""GRID points and the coordinate systems that they stand in."""

import numpy as np

from bladestudio.core.vectors import unit
from bladestudio.formats.meshes.nastran.cards import Bulk, BulkCard
from bladestudio.formats.meshes.toolkit.draft import Numbering, distinct_nodes, grouped
from bladestudio.formats.meshes.toolkit.frames import LocalSystem, Shape
from bladestudio.formats.meshes.toolkit.numbers import fields
from bladestudio.formats.meshes.toolkit.source import SourceFiles

MAX_CHAIN = 100
"""Of coordinate systems that are each defined in another."""
_SHAPES: dict[str, Shape] = {"R": "rectangular", "C": "cylindrical", "S": "spherical"}


def freedoms(source: SourceFiles, code: int, line: int) -> np.ndarray:
    """0 to 5, from digits such as 123."""
    if not set(str(code)) <= set("123456") and code:
        raise source.error(line, f"{code} does not name directions. Use the digits 1 to 6.")
    return np.array([int(digit) - 1 for digit in str(code or "")], int)


class Grids:
    """points (n, 3) in the basic system; held (n, 6) for good, along `node_axes`."""

    def __init__(self, bulk: Bulk) -> None:
        self.source = source = bulk.source
        self._frames = {0: LocalSystem()}
        self._cards: dict[int, tuple[BulkCard, int]] = {}
        for card in bulk.take(*(f"CORD{form}{shape}" for form in "12" for shape in _SHAPES)):
            for start in (0, 4) if card.name[4] == "1" and card.text(4) else (0,):
                if self._cards.setdefault(card.integer(start), (card, start))[0].fields != card.fields:
                    raise card.error(f"defines system {card.integer(start)} again. Renumber one of the two.")
        defaults = [0, 0, 0]
        for card in bulk.take("GRDSET"):
            defaults = [card.integer(index, 0) for index in (1, 5, 6)]
        cells, lines = bulk.table("GRID", 8)
        numbers, local = fields(source, cells[:, 0], lines, whole=True), fields(source, cells[:, 2:5], lines)
        systems, outputs, codes = (
            fields(source, cells[:, column], lines, True, default)
            for column, default in zip((1, 5, 6), defaults, strict=True)
        )
        if (numbers < 1).any():
            raise source.error(lines[numbers < 1][0], "GRID lacks its number. Correct the card.")
        keep = distinct_nodes(source, numbers, np.column_stack([local, systems]), lines)
        self.nodes = Numbering(source, numbers[keep])
        self._local, self._systems, self._lines = local[keep], systems[keep], lines[keep]
        self.points = np.empty_like(self._local)
        for number, chosen in grouped(self._systems):
            self.points[chosen] = self.frame(number, self._lines[chosen[0]]).to_global(self._local[chosen])
        self.node_axes = self._axes(outputs[keep])
        self.held = np.zeros((len(self.points), 6), bool)
        for code, chosen in grouped(codes[keep]):
            self.held[np.ix_(chosen, freedoms(source, code, self._lines[chosen[0]]))] = True

    def _axes(self, outputs: np.ndarray) -> np.ndarray | None:
        if not outputs.any():
            return None
        axes = np.empty((len(outputs), 3, 3))
        for number, chosen in grouped(outputs):
            axes[chosen] = self.frame(number, self._lines[chosen[0]]).directions(self.points[chosen])
        return axes

    def frame(self, number: int, line: int, chain: tuple[int, ...] = ()) -> LocalSystem:
        """`line` uses it; `chain` holds the systems that wait for it."""
        if number in self._frames:
            return self._frames[number]
        if number not in self._cards:
            raise self.source.error(line, f"coordinate system {number} is not defined. Add its CORD card.")
        card, start = self._cards[number]
        if number in chain or len(chain) >= MAX_CHAIN:
            raise card.error(
                f"{number} is defined through itself, or through more than {MAX_CHAIN} other systems. "
                "Define it in the basic system."
            )
        chain = (*chain, number)
        if card.name[4] == "2":
            parent = self.frame(card.integer(1, 0), card.line, chain)
            origin, on_z, in_xz = parent.to_global(card.reals(2, 11).reshape(3, 3))
        else:
            nodes = self.nodes.find(
                np.array([card.integer(start + i) for i in (1, 2, 3)]), card.line, card.name
            )
            origin, on_z, in_xz = (
                self.frame(int(self._systems[i]), card.line, chain).to_global(self._local[[i]])[0]
                for i in nodes
            )
        z = unit(on_z - origin)
        y = np.cross(z, unit(in_xz - origin))
        if not np.linalg.norm(y) > 1e-8:
            raise card.error(f"{number} has its three points on one line. Move the third off the z axis.")
        axes = np.column_stack([np.cross(unit(y), z), unit(y), z])
        self._frames[number] = LocalSystem(_SHAPES[card.name[5]], origin, axes)
        return self._frames[number]
