"""Solid and shell elements. Their first tag is the property; the second, a shell's row of thicknesses."""

from dataclasses import replace

import numpy as np

from bladestudio.core.elements import Kind
from bladestudio.formats.meshes.nastran.cards import Bulk
from bladestudio.formats.meshes.toolkit.draft import Block
from bladestudio.formats.meshes.toolkit.numbers import fields
from bladestudio.formats.meshes.toolkit.topology import by_midsides, midside_order

_SOLIDS = {
    "CHEXA": (Kind.BRICK20, "01 12 23 30 04 15 26 37 45 56 67 74"),
    "CPENTA": (Kind.WEDGE15, "01 12 20 03 14 25 34 45 53"),
    "CTETRA": (Kind.TET10, "01 12 20 03 13 23"),
    "CPYRAM": (Kind.PYRAMID13, "01 12 23 30 04 14 24 34"),
    "CPYRA": (Kind.PYRAMID13, "01 12 23 30 04 14 24 34"),
}
_SHELLS = {"CTRIA3": Kind.SHELL3, "CTRIAR": Kind.SHELL3, "CQUAD4": Kind.SHELL4, "CQUADR": Kind.SHELL4}


def _block(kind: Kind, table: np.ndarray, rows: np.ndarray, lines: np.ndarray) -> Block:
    # A blank property has the element's own number.
    properties = np.where(table[:, 1] == 0, table[:, 0], table[:, 1])
    return Block(kind, table[:, 0], rows, lines, np.column_stack([properties, 0 * properties]))


def solids(bulk: Bulk) -> list[Block]:
    blocks = []
    for name, (quadratic, edges) in _SOLIDS.items():
        cells, lines = bulk.table(name, 2 + quadratic.node_count)
        table = fields(bulk.source, cells, lines, whole=True)
        rows = table[:, 2:][:, midside_order(quadratic, edges)]
        for kind, mask in by_midsides(bulk.source, quadratic, rows, lines):
            blocks.append(_block(kind, table[mask], rows[mask, : kind.node_count], lines[mask]))
    return [block for block in blocks if len(block.rows)]


def shells(bulk: Bulk) -> tuple[list[Block], np.ndarray]:
    """With (s, 5): TFLAG and the corners' thicknesses, NaN where blank."""
    source, blocks, thicknesses = bulk.source, [], np.empty((0, 5))
    for name, kind in _SHELLS.items():
        (cells, lines), count = bulk.table(name, 16), kind.node_count
        table = fields(source, cells[:, : 2 + count], lines, whole=True)
        by_midsides(source, kind, table[:, 2:], lines)
        if (offset := fields(source, cells[:, 3 + count], lines) != 0).any():
            source.skip(lines[offset][0], f"the offset ZOFFS of {name}", int(offset.sum()))
        block = _block(kind, table, table[:, 2:], lines)
        block.tags[:, 1] = len(thicknesses) + np.arange(len(table))
        thicknesses = np.vstack([thicknesses, fields(source, cells[:, 9:14], lines, blank=np.nan)])
        blocks.append(block)
    return blocks, thicknesses


def part_of(block: Block, mask: np.ndarray) -> Block:
    return replace(block, **{key: getattr(block, key)[mask] for key in ("numbers", "rows", "lines", "tags")})
