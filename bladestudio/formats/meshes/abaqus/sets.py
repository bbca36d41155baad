"""A deck's nodes or elements, by their numbers and by the sets made of them."""

from collections.abc import Iterator, Mapping
from typing import Literal

import numpy as np

from bladestudio.core.errors import InputError
from bladestudio.formats.meshes.abaqus.numbers import MAX_NUMBER, integer, is_integer, plain_integers
from bladestudio.formats.meshes.abaqus.scanner import Card
from bladestudio.formats.meshes.toolkit.draft import Numbering, union
from bladestudio.formats.meshes.toolkit.source import SourceFiles, shown

_NONE = np.empty(0, np.int64)


class Sets:
    """Instances number their items alike, so a key is the number plus the `offsets` entry of the instance.

    `keys` rise, and an item's index is its position among them. Sets may name the keys in `left_out`,
    which are those of elements of other types.
    """

    def __init__(
        self,
        source: SourceFiles,
        kind: Literal["node", "element"],
        keys: np.ndarray,
        offsets: Mapping[str, int],
        left_out: np.ndarray = _NONE,
    ) -> None:
        self.kind, self.keys, self.offsets = kind, keys, offsets
        self.numbers = keys % MAX_NUMBER
        self._numbering, self._left_out = Numbering(source, keys, kind), left_out
        self._sets: dict[str, list[np.ndarray]] = {}
        # A faulty set matters only if something uses it.
        self._faults: dict[str, InputError] = {}

    def indices(self, card: Card, numbers: np.ndarray, rows: np.ndarray, instance: str = "") -> np.ndarray:
        """The positions of `numbers`, which stand on the `rows` of `card`."""
        keys = numbers + self._offset(card, instance)
        found, unknown = self._numbering.look_up(keys)
        if not unknown.any():
            return found
        if len(absent := np.flatnonzero(unknown & ~np.isin(keys, self._left_out))):
            raise card.error(
                f"{self.kind} {numbers.flat[absent[0]]} is not in the deck. Add it or correct the number.",
                int(rows.flat[absent[0]]),
            )
        return found[~unknown]

    def named(self, card: Card, row: int | None, text: str) -> np.ndarray:
        """The members of a set, or on a data row the one item with this number."""
        if row is not None and is_integer(text):
            return self.indices(card, np.array([integer(card, row, text)]), np.array([row]))
        if (name := card.resolved(text, self._sets)) is not None:
            if name in self._faults:
                raise self._faults[name]
            members = self._merged(name)
            card.source.spend(card.line, len(members))
            return members
        owner, _, number = text.rpartition(".")
        if row is not None and is_integer(number) and (instance := card.resolved(owner, self.offsets)):
            return self.indices(card, np.array([integer(card, row, number)]), np.array([row]), instance)
        raise card.error(f"there is no {self.kind} set {shown(text)}. Define it or correct the name.", row)

    def add(self, name: str, members: np.ndarray) -> None:
        self._sets.setdefault(name, []).append(members)

    def define(self, card: Card) -> None:
        """Add the members that a *NSET or *ELSET card lists."""
        name = card.qualified(card.required(card.keyword))
        try:
            parts = list(self._generated(card) if "GENERATE" in card.parameters else self._listed(card))
        except InputError as error:
            self._faults.setdefault(name, error)
            parts = []
        self.add(name, union(parts))

    def sets(self) -> dict[str, np.ndarray]:
        """The members of each set that has no fault."""
        return {name: self._merged(name) for name in self._sets if name not in self._faults}

    def _offset(self, card: Card, instance: str = "") -> int:
        if (name := instance or card.option("INSTANCE") or card.instance) not in self.offsets:
            raise card.error(f"there is no instance {shown(name)}. Define it or correct the name.")
        return self.offsets[name]

    def _merged(self, name: str) -> np.ndarray:
        if len(parts := self._sets[name]) != 1:
            parts[:] = [union(parts)]
        return parts[0]

    def _listed(self, card: Card) -> Iterator[np.ndarray]:
        if (block := plain_integers(card)) is not None:
            yield self.indices(card, *block)
        else:
            yield from (self.named(card, row, text) for row, fields in card.rows() for text in fields if text)

    def _generated(self, card: Card) -> Iterator[np.ndarray]:
        for row, fields in card.rows():
            first, last, step, *_ = *(integer(card, row, text) for text in fields), 1, 1
            if len(fields) not in (2, 3) or last < first or not step:
                raise card.error(
                    "GENERATE needs a first number, a higher last one, and a step. Correct it.", row
                )
            offset = self._offset(card)
            yield self._numbering.stepped(first + offset, last + offset, step, card.line)
