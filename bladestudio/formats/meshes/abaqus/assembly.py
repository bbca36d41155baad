"""Parts and their instances, turned into one list of cards."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from bladestudio.formats.meshes.abaqus.frames import line_through, points, rotation_about
from bladestudio.formats.meshes.abaqus.numbers import real
from bladestudio.formats.meshes.abaqus.scanner import MAX_CARDS, Card
from bladestudio.formats.meshes.toolkit import source
from bladestudio.formats.meshes.toolkit.frames import LocalSystem
from bladestudio.formats.meshes.toolkit.source import shown

_OF_THE_MODEL = ("MATERIAL", "ELASTIC", "DENSITY")


def flattened(cards: list[Card]) -> tuple[list[Card], dict[str, LocalSystem]]:
    """The cards, with those of a part repeated for each instance, and where each instance stands.

    The model itself is the first instance, named "".
    """
    blocks = list(_blocks(cards))
    parts: dict[str, list[Card]] = {}
    for head, body in blocks:
        if head.keyword == "PART" and parts.setdefault(head.required("NAME"), body) is not body:
            raise head.error("a part of this name exists already. Rename one of them.")
    # Some mesh generators wrap the whole model in one part and write no assembly.
    bare = len(parts) == 1 and not any(head.keyword == "INSTANCE" for head, _ in blocks)
    flat: list[Card] = []
    frames, size = {"": LocalSystem()}, 0
    for head, body in blocks:
        if head.keyword == "PART":
            flat += [card for card in body if bare or card.keyword in _OF_THE_MODEL]
        elif head.keyword == "INSTANCE":
            if (name := head.required("NAME")) in frames:
                raise head.error("an instance of this name exists already. Rename one of them.")
            if (part := head.required("PART")) not in parts:
                raise head.error(f"there is no part {shown(part)}. Define it or correct the name.")
            frames[name] = _position(head)
            members = [card for card in parts[part] if card.keyword not in _OF_THE_MODEL] + body
            flat += [replace(card, instance=name) for card in members]
            size += sum(len(card.text) for card in members)
            if size > source.LIMIT_MB * 2**20 or len(flat) > MAX_CARDS:
                raise head.error(
                    f"with its instances the deck is past the limit of {source.LIMIT_MB} MB or "
                    f"{MAX_CARDS} cards. Export one sector."
                )
        elif head.keyword not in ("ASSEMBLY", "ENDASSEMBLY"):
            flat.append(head)
    return flat, frames


def _blocks(cards: list[Card]) -> Iterator[tuple[Card, list[Card]]]:
    """Each card at the top level, with the cards inside it if it is a part or an instance."""
    remaining = iter(cards)
    for head in remaining:
        if head.keyword in ("ENDPART", "ENDINSTANCE"):
            raise head.error(f"{head.title} has nothing to end. Remove this line.")
        body: list[Card] = []
        while head.keyword in ("PART", "INSTANCE"):
            card = next(remaining, head)
            if card.keyword == "END" + head.keyword:
                break
            if card.keyword in ("PART", "INSTANCE", "ASSEMBLY", "ENDASSEMBLY", "ENDPART", "ENDINSTANCE"):
                raise head.error(
                    f"{head.title} has no *END {head.keyword}. "
                    "Add it or, if the file was cut short, export it again."
                )
            body.append(card)
        yield head, body


def _position(card: Card) -> LocalSystem:
    """An instance is first moved, then turned."""
    rows = list(card.rows())
    turn = rows.pop() if rows and len(rows[-1][1]) > 3 else None
    if len(rows) > 1 or (turn and len(turn[1]) != 7):
        raise card.error("give a translation (3 values), then a line with two points and an angle (7).")
    shift = points(card, *rows[0], 1)[0] if rows else np.zeros(3)
    if not turn or not (degrees := real(card, turn[0], turn[1][6])):
        return LocalSystem(origin=shift)
    axis = line_through(card, turn[0], turn[1][:6])
    axes = rotation_about(axis.direction, degrees)
    return LocalSystem(origin=axis.point + axes @ (shift - axis.point), axes=axes)
