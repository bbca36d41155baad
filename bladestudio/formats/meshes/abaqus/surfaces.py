"""The nodes of a deck's surfaces."""

from contextlib import suppress
from functools import cached_property

import numpy as np

from bladestudio.core.elements import Kind, filled, groups
from bladestudio.core.errors import InputError
from bladestudio.formats.meshes.abaqus.mesh import DeckMesh
from bladestudio.formats.meshes.abaqus.scanner import Card, name_key
from bladestudio.formats.meshes.toolkit.draft import union
from bladestudio.formats.meshes.toolkit.source import shown


def _sides(kind: Kind) -> dict[str, list[int]]:
    """The nodes of each face or edge, by its label."""
    if not kind.is_shell:
        return {f"S{number}": list(face) for number, face in enumerate(kind.faces, 1)}
    # Abaqus calls a shell's edges E1 to E4, and CalculiX S3 to S6.
    edges = {label: list(edge) for i, edge in enumerate(kind.edges) for label in (f"E{i + 1}", f"S{i + 3}")}
    return {label: list(kind.faces[0]) for label in ("SPOS", "SNEG", "S1", "S2")} | edges


_SIDES = {kind: _sides(kind) for kind in Kind}


class Surfaces:
    """A surface that cannot be read matters only if something uses it."""

    def __init__(self, cards: list[Card], mesh: DeckMesh) -> None:
        self._mesh = mesh
        self._cards: dict[str, list[Card]] = {}
        self._nodes: dict[str, np.ndarray] = {}
        for card in cards:
            if card.keyword == "SURFACE":
                self._cards.setdefault(card.qualified(card.required("NAME")), []).append(card)

    def named(self, user: Card, row: int, text: str) -> np.ndarray:
        """The nodes of the surface that the `row` of the card `user` names."""
        if (name := user.resolved(text, self._cards)) is None:
            raise user.error(f"there is no surface {shown(text)}. Define it or correct the name.", row)
        return self._read(name)

    def readable(self) -> dict[str, np.ndarray]:
        for name in self._cards:
            with suppress(InputError):
                self._read(name)
        return self._nodes

    def _read(self, name: str) -> np.ndarray:
        if name not in self._nodes:
            self._nodes[name] = union([part for card in self._cards[name] for part in self._parts(card)])
        return self._nodes[name]

    def _parts(self, card: Card) -> list[np.ndarray]:
        if card.option("TYPE") == "NODE":
            return [self._mesh.nodes.named(card, row, fields[0]) for row, fields in card.rows()]
        if card.option("TYPE", "ELEMENT") != "ELEMENT" or {"COMBINE", "CROP"} & card.parameters.keys():
            raise card.error("this kind of surface is not supported. List its nodes or element faces.")
        # Lines are gathered by face, since a surface may list its elements one by one.
        by_label: dict[str, tuple[int, list[np.ndarray]]] = {}
        for row, (name, *rest) in card.rows():
            elements = self._mesh.elements.named(card, row, name)
            by_label.setdefault(name_key(",".join(rest)), (row, []))[1].append(elements)
        parts = []
        for label, (row, listed) in by_label.items():
            elements = union(listed)
            for kind, indices, nodes in groups(self._mesh.connectivity[elements], self._mesh.kinds[elements]):
                if not label:
                    exposed = self._exposed[elements[indices]]
                    parts += [nodes[exposed[:, i]][:, face] for i, face in enumerate(kind.faces)]
                elif label in _SIDES[kind]:
                    parts.append(nodes[:, _SIDES[kind][label]])
                else:
                    raise card.error(
                        f"a {kind.title} has no face {shown(label)}. Give one of {', '.join(_SIDES[kind])}.",
                        row,
                    )
        return parts

    @cached_property
    def _exposed(self) -> np.ndarray:
        """(e, 6): the faces that no other element shares. A surface without a face label means these."""
        corners, slots = [], []
        for kind, indices, nodes in groups(self._mesh.connectivity, self._mesh.kinds):
            for i, face in enumerate(kind.faces):
                ends = np.sort(nodes[:, [node for node in face if node < kind.corner_count]], axis=1)
                corners.append(filled(ends, 4))
                slots.append(6 * indices + i)
        _, first, uses = np.unique(np.concatenate(corners), axis=0, return_index=True, return_counts=True)
        exposed = np.zeros((len(self._mesh.kinds), 6), bool)
        exposed.flat[np.concatenate(slots)[first[uses == 1]]] = True
        exposed[self._mesh.is_shell] = True
        return exposed
