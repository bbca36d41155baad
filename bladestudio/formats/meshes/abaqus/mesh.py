"""The nodes, elements and sets of a deck, with its numbers turned into indices."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import Literal

import numpy as np

from bladestudio.core.elements import Kind, filled
from bladestudio.core.errors import InputError
from bladestudio.formats.meshes.abaqus.element_types import KINDS, difference
from bladestudio.formats.meshes.abaqus.frames import MAX_COORDINATE, cartesian, nodal_system
from bladestudio.formats.meshes.abaqus.numbers import MAX_NUMBER, integers, is_integer, node_table
from bladestudio.formats.meshes.abaqus.scanner import Card
from bladestudio.formats.meshes.abaqus.sets import Sets
from bladestudio.formats.meshes.toolkit.draft import union
from bladestudio.formats.meshes.toolkit.frames import LocalSystem
from bladestudio.formats.meshes.toolkit.source import SourceFiles, shown

_Block = tuple[Card, np.ndarray, np.ndarray]
"""A card, the keys of its nodes or elements, and a row of values for each."""


@dataclass(frozen=True)
class DeckMesh:
    """coordinates (n, 3) in the deck's units and axes; connectivity (e, w) as indices into them; kinds (e,).

    frames: where each instance stands.
    """

    nodes: Sets
    elements: Sets
    coordinates: np.ndarray
    connectivity: np.ndarray
    kinds: np.ndarray
    frames: Mapping[str, LocalSystem]

    @cached_property
    def is_shell(self) -> np.ndarray:
        """(e,)"""
        return np.array([kind.is_shell for kind in Kind])[self.kinds]


def read_mesh(cards: list[Card], frames: Mapping[str, LocalSystem], source: SourceFiles) -> DeckMesh:
    """The mesh of a deck. Blocks of nodes and elements may stand anywhere, in any order."""
    offsets = {name: index * MAX_NUMBER for index, name in enumerate(frames)}
    node_blocks = list(_node_blocks(cards, frames, offsets))
    taken, others = _element_cards(cards)
    for keyword, found in (("*NODE", any(len(keys) for _, keys, _ in node_blocks)), ("*ELEMENT", taken)):
        if not found:
            raise InputError(
                f"{source.path.name} has no {keyword} data. Choose the deck that holds or includes the mesh; "
                "if the file was cut short, export it again."
            )
    keys, coordinates = _merged("node", node_blocks)
    nodes = Sets(source, "node", keys, offsets)
    width = max(KINDS[card.option("TYPE")].node_count for card in taken)
    element_blocks = [_element_block(card, nodes, width) for card in taken]
    keys, table = _merged("element", element_blocks)
    left_out = union([_leading_numbers(card) + offsets[card.instance] for card in others])
    elements = Sets(source, "element", keys, offsets, left_out)
    element_blocks += [(card, keys[:0], table[:0]) for card in others]
    for sets, parameter, blocks in ((nodes, "NSET", node_blocks), (elements, "ELSET", element_blocks)):
        for card, keys, _ in blocks:
            if name := card.option(parameter):
                sets.add(card.qualified(name), np.searchsorted(sets.keys, union([keys])))
    mesh = DeckMesh(nodes, elements, coordinates, table[:, 1:].copy(), table[:, 0].copy(), frames)
    _add_sets(mesh, cards)
    return mesh


def _node_blocks(
    cards: list[Card], frames: Mapping[str, LocalSystem], offsets: dict[str, int]
) -> Iterator[_Block]:
    systems: dict[str, LocalSystem] = {}
    for card in cards:
        if card.keyword == "SYSTEM":
            systems[card.instance] = nodal_system(card)
        elif card.keyword == "NODE":
            table = node_table(card)
            if len(far := np.flatnonzero((np.abs(table[:, 1:]) > MAX_COORDINATE).any(axis=1))):
                raise card.error(f"a coordinate is above {MAX_COORDINATE:g}. Correct it.", _row(card, far[0]))
            points = cartesian(card, table[:, 1:])
            if card.instance in systems:
                points = systems[card.instance].to_global(points)
            if card.instance:
                points = frames[card.instance].to_global(points)
            yield card, table[:, 0].astype(np.int64) + offsets[card.instance], points


def _element_cards(cards: list[Card]) -> tuple[list[Card], list[Card]]:
    """The *ELEMENT cards that are read, and the rest."""
    blocks = [card for card in cards if card.keyword == "ELEMENT"]
    types = {card.required("TYPE") for card in blocks if card.text.strip(", \t\n")}
    solids = {name for name in types if name in KINDS and not KINDS[name].is_shell}
    # Mesh generators cover a solid with shells that only mark its faces.
    skins = solids and not any(card.keyword.startswith("SHELL") for card in cards)
    known = solids if skins else types & KINDS.keys()
    taken, others = [], []
    for card in blocks:
        if (name := card.option("TYPE")) in known:
            taken.append(card)
            if remark := difference(name):
                card.note(remark)
            continue
        others.append(card)
        if name not in types:
            continue
        fault = f"the element type {shown(name)} is not supported"
        if not known:
            raise card.error(f"{fault}. Mesh with solids, such as C3D20 or C3D10, or with S3 or S4 shells.")
        fault = f"the {name} shells have no *SHELL SECTION" if name in KINDS else fault
        card.miss(f"{fault}; those elements are left out")
    return taken, others


def _leading_numbers(card: Card) -> np.ndarray:
    return np.array([float(fields[0]) for _, fields in card.rows() if is_integer(fields[0])], np.int64)


def _element_block(card: Card, nodes: Sets, width: int) -> _Block:
    """Each row of values holds the kind, then the nodes."""
    table, rows = _element_table(card)
    connectivity = filled(nodes.indices(card, table[:, 1:], rows[:, 1:]), width)
    kinds = np.full(len(table), KINDS[card.option("TYPE")])
    return card, table[:, 0] + nodes.offsets[card.instance], np.column_stack([kinds, connectivity])


def _element_table(card: Card) -> tuple[np.ndarray, np.ndarray]:
    """Each element's number and node numbers, and the row on which each of those stands."""
    width = KINDS[name := card.option("TYPE")].node_count + 1
    values, rows = integers(card)
    # Each element ends with a line; where one does not, it has too few or too many nodes.
    ends_line = np.append(rows[1:] != rows[:-1], True)[: len(rows)]
    faulty = np.flatnonzero(~ends_line[width - 1 :: width])
    if len(faulty) or len(values) % width:
        start = width * (faulty[0] if len(faulty) else len(values) // width)
        raise card.error(
            f"element {values[start]} does not have the {width - 1} nodes of a {name}. "
            "Correct it or, if the file was cut short, export it again.",
            int(rows[start]),
        )
    return values.reshape(-1, width), rows.reshape(-1, width)


def _merged(kind: Literal["node", "element"], blocks: list[_Block]) -> tuple[np.ndarray, np.ndarray]:
    """The keys and values of all blocks, in the order of the keys."""
    _, keys, values = zip(*blocks, strict=True)
    every, table = np.concatenate(keys), np.concatenate(values)
    distinct, first, inverse = np.unique(every, return_index=True, return_inverse=True)
    if len(distinct) < len(table) and (clash := (table != table[first[inverse]]).any(axis=1)).any():
        position = int(clash.argmax())
        for card, block, _ in blocks:
            if position < len(block):
                row = _row(card, position) if kind == "node" else int(_element_table(card)[1][position, 0])
                number = block[position] % MAX_NUMBER
                raise card.error(f"{kind} {number} is defined twice. Renumber one of them.", row)
            position -= len(block)
    return distinct, table[first]


def _row(card: Card, position: int) -> int:
    return next(islice(card.rows(), position, None))[0]


def _add_sets(mesh: DeckMesh, cards: list[Card]) -> None:
    for card in cards:
        if card.keyword == "ELSET":
            mesh.elements.define(card)
    for card in cards:
        if card.keyword == "NSET":
            mesh.nodes.define(card)
            if name := card.option("ELSET"):
                members = union([mesh.connectivity[mesh.elements.named(card, None, name)]])
                mesh.nodes.add(card.qualified(card.required("NSET")), members)
