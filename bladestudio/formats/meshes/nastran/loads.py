"""Supports and the centrifugal load, as the case control selects them."""

from collections import defaultdict
from typing import Any

import numpy as np

from bladestudio.core.vectors import unit
from bladestudio.formats.meshes.mesh_file import Line
from bladestudio.formats.meshes.nastran.cards import Bulk, BulkCard
from bladestudio.formats.meshes.nastran.case_control import Case
from bladestudio.formats.meshes.nastran.grids import Grids, freedoms
from bladestudio.formats.meshes.toolkit.draft import Numbering, grouped


def listed(card: BulkCard, start: int, numbering: Numbering) -> np.ndarray:
    """The indices that a card lists. Those in a THRU range need not exist."""
    singles, ranges = card.members(start)
    found = numbering.find(np.array(singles, np.int64), card.line, card.name)
    return np.union1d(found, numbering.within(ranges[:, 0], ranges[:, 1], card.line))


def _by_set(bulk: Bulk, *names: str) -> dict[int, list[BulkCard]]:
    sets = defaultdict(list)
    for card in bulk.take(*names):
        sets[card.integer(0)].append(card)
    return dict(sets)


def _constraints(cards: list[BulkCard], grids: Grids, used: bool) -> list[tuple[np.ndarray, np.ndarray]]:
    """Nodes, with the directions in which they are held."""
    source, held, singles = grids.source, [], []
    for card in cards:
        if card.name == "SPC1":
            numbers, ranges = card.members(2)
            singles += [(number, card.integer(1, 0), card.line) for number in numbers]
            if len(ranges):
                nodes = grids.nodes.within(ranges[:, 0], ranges[:, 1], card.line)
                held.append((nodes, freedoms(source, card.integer(1, 0), card.line)))
        for start in (1, 4) if card.name == "SPC" else ():
            if card.text(start):
                singles.append((card.integer(start), card.integer(start + 1, 0), card.line))
            if card.real(start + 2) and used:
                card.skip("with a displacement other than zero, which is held at zero")
    table = np.array(singles, np.int64).reshape(-1, 3)
    for code, chosen in grouped(table[:, 1]):
        if code:  # Component 0 is that of a scalar point.
            nodes = grids.nodes.find(table[chosen, 0], table[chosen, 2], "a support")
            held.append((nodes, freedoms(source, code, table[chosen[0], 2])))
    return held


def apply_supports(bulk: Bulk, case: Case, grids: Grids) -> dict[str, np.ndarray]:
    """Adds the selected set to `grids.held`. Returns the nodes of every set, for the user to pick from."""
    sets, unions = _by_set(bulk, "SPC", "SPC1"), _by_set(bulk, "SPCADD")
    members = {key: {n for card in cards for n in card.members(1)[0]} for key, cards in unions.items()}
    tops = (set(sets) | set(unions)).difference(*members.values())
    active: set[int] = set()
    if case.supports or (not case.stated and len(tops) == 1):
        number, line = case.supports or (min(tops), 1)
        active = members.get(number, {number})
        for absent in active.difference(sets):
            if "SPCD" not in bulk:
                where = unions[number][0].line if number in unions else line
                raise bulk.source.error(where, f"support set {absent} has no SPC or SPC1 card. Add them.")
    elif sets:
        first = min(cards[0].line for cards in sets.values())
        bulk.source.skip(first, "SPC sets, since no case control selects one (they are offered as node sets)")
    node_sets = {}
    for number, cards in sets.items():
        held = _constraints(cards, grids, number in active)
        for nodes, directions in held if number in active else ():
            grids.held[np.ix_(nodes, directions)] = True
        if held:
            node_sets[f"SPC {number}"] = np.unique(np.concatenate([nodes for nodes, _ in held]))
    return node_sets


def spin(bulk: Bulk, case: Case, grids: Grids) -> dict[str, Any]:
    """Fields of `MeshFile`, from RFORCE."""
    forces, combinations = _by_set(bulk, "RFORCE"), _by_set(bulk, "LOAD")
    number = case.load[0] if case.load else None
    if not case.stated and len(choices := combinations or forces) == 1:
        number = next(iter(choices))
    factors = {number: 1.0}
    for card in combinations.get(number, [])[:1] if number else ():
        pairs = (i for i in range(2, len(card.fields), 2) if card.text(i + 1))
        factors = {card.integer(i + 1): card.real(1) * card.real(i) for i in pairs}
    stated: dict[str, Any] = {}
    for card in (card for cards in forces.values() for card in cards):
        factor = factors.get(card.integer(0), 0.0)
        if stated or factor <= 0:
            card.skip(f"{card.text(0)}, which is not the selected centrifugal load")
            continue
        velocity = card.real(3) * grids.frame(card.integer(2, 0), card.line).axes @ card.reals(4, 7)
        point = np.zeros(3)
        if node := card.integer(1, 0):
            point = grids.points[grids.nodes.find(np.array([node]), card.line, card.name)[0]]
        if card.real(8) or card.integer(10, 0):
            card.skip("with an angular acceleration, or on part of the model")
        if np.abs(velocity).max() > 1e-30:
            # The card gives revolutions per unit time; a LOAD factor scales the force, so the speed's square.
            speed = 60 * float(np.linalg.norm(velocity)) * factor**0.5
            stated = {"spin_axis": Line(point, unit(velocity)), "speed_rpm": speed}
    return stated
