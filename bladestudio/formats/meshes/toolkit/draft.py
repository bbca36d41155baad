"""Nodes and elements under the file's own numbers, and their joining into a `MeshFile`."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from bladestudio.core.elements import Kind, filled
from bladestudio.core.errors import InputError
from bladestudio.formats.meshes.mesh_file import MeshFile
from bladestudio.formats.meshes.toolkit.numbers import LARGEST
from bladestudio.formats.meshes.toolkit.source import CUT_SHORT, SourceFiles


def union(parts: Iterable[np.ndarray]) -> np.ndarray:
    """The distinct members of all parts, which are not negative, rising."""
    members = np.sort(np.concatenate([np.empty(0, np.int64), *parts], axis=None), kind="stable")
    return members[np.diff(members, prepend=-1) != 0]


class Numbering:
    """Finds the index of a node or an element from its number in the file."""

    def __init__(self, source: SourceFiles, numbers: np.ndarray, noun: str = "node") -> None:
        self.numbers, self._source, self._noun = numbers, source, noun
        self._order = np.argsort(numbers, kind="stable")
        self._sorted = numbers[self._order]

    def __len__(self) -> int:
        return len(self.numbers)

    def repeats(self) -> tuple[np.ndarray, np.ndarray]:
        """Indices of earlier and later entries that share a number."""
        same = np.flatnonzero(self._sorted[1:] == self._sorted[:-1])
        return self._order[same], self._order[same + 1]

    def look_up(self, numbers: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Indices in the shape of `numbers`, and flags for the numbers that are absent and so have none."""
        if not len(self):
            return np.zeros(numbers.shape, np.intp), np.ones(numbers.shape, bool)
        lowest, highest = self._sorted[[0, -1]].tolist()
        # For many numbers a table is quicker than searching.
        if highest - lowest < 4 * numbers.size:
            table = np.zeros(highest - lowest + 1, np.intp)
            table[self.numbers - lowest] = np.arange(len(self))
            indices = table.take(numbers - lowest, mode="clip")
        else:
            indices = self._order.take(np.searchsorted(self._sorted, numbers), mode="clip")
        return indices, self.numbers[indices] != numbers

    def find(self, numbers: np.ndarray, lines: np.ndarray | int, user: str = "this line") -> np.ndarray:
        """Indices in the shape of `numbers` (r, ...), whose rows stand on `lines`. All must exist."""
        indices, absent = self.look_up(numbers)
        if absent.any():
            first = tuple(np.argwhere(absent)[0])
            raise self._source.error(
                np.broadcast_to(lines, len(numbers))[first[0]],
                f"{user} names {self._noun} {numbers[first]}, which the file does not define. "
                f"Export the model with all its {self._noun}s.",
            )
        return indices

    def within(self, first: np.ndarray | int, last: np.ndarray | int, line: int) -> np.ndarray:
        """The indices, in rising order, of those that exist in the ranges from `first` to `last`."""
        starts = np.searchsorted(self._sorted, np.atleast_1d(first))
        counts = (np.searchsorted(self._sorted, np.atleast_1d(last), side="right") - starts).clip(0)
        self._source.spend(line, int(counts.sum()))
        at = np.repeat(starts - np.cumsum(counts) + counts, counts) + np.arange(counts.sum())
        return union([self._order[at]])

    def stepped(self, first: int, last: int, step: int, line: int) -> np.ndarray:
        """As `within`, of one range in steps. It may span gaps in the numbering."""
        members = self.within(first, last, line)
        return members[(self.numbers[members] - first) % step == 0]


@dataclass(frozen=True)
class Block:
    """Elements of one kind: numbers (e,), node numbers (e, k), lines (e,) and the reader's tags (e, t)."""

    kind: Kind
    numbers: np.ndarray
    rows: np.ndarray
    lines: np.ndarray
    tags: np.ndarray


def distinct_nodes(
    source: SourceFiles, numbers: np.ndarray, points: np.ndarray, lines: np.ndarray
) -> np.ndarray:
    """Which nodes (n,) to keep. One may be defined again only in the same place; the last then holds."""
    if not (usable := (np.abs(points) <= LARGEST).all(axis=1)).all():
        raise source.error(lines[usable.argmin()], "a node's coordinates are not usable numbers.")
    earlier, later = Numbering(source, numbers).repeats()
    if (moved := (points[earlier] != points[later]).any(axis=1)).any():
        first, second = earlier[moved][0], later[moved][0]
        raise source.error(
            lines[second],
            f"node {numbers[first]} is already defined elsewhere ({source.place(lines[first])}). "
            "Renumber one of the two.",
        )
    keep = np.ones(len(numbers), bool)
    keep[earlier] = False
    return keep


class Draft:
    """The mesh as indices. `lines` (e,) and `tags` (e, t) follow the elements, in the file's order."""

    def __init__(
        self, source: SourceFiles, numbers: np.ndarray, points: np.ndarray, blocks: Sequence[Block]
    ) -> None:
        self.source, self.points, self.nodes = source, points, Numbering(source, numbers)
        blocks = [block for block in blocks if len(block.numbers)]
        if not blocks:
            unread = "".join(f" Not understood: {text}." for text in source.not_understood()[:3])
            raise InputError(
                f"{source.path.name} holds no solid or shell elements that can be read.{unread} {CUT_SHORT}"
            )
        width = max(block.kind.node_count for block in blocks)
        lines = np.concatenate([block.lines for block in blocks])
        element_numbers = np.concatenate([block.numbers for block in blocks])
        order = np.lexsort((element_numbers, lines))
        rows = [filled(self.nodes.find(block.rows, block.lines, "an element"), width) for block in blocks]
        self.rows, self.lines = np.vstack(rows)[order], lines[order]
        self.kinds = np.concatenate([np.full(len(block.rows), block.kind) for block in blocks])[order]
        self.tags = np.concatenate([block.tags for block in blocks])[order]
        self.elements = Numbering(source, element_numbers[order], "element")
        for first, second in zip(*self.elements.repeats(), strict=True):
            raise source.error(
                self.lines[second],
                f"element {self.elements.numbers[first]} is already defined "
                f"({source.place(self.lines[first])}). Renumber one of the two.",
            )

    @property
    def is_shell(self) -> np.ndarray:
        return np.isin(self.kinds, [kind for kind in Kind if kind.is_shell])

    def mesh_file(self, **stated: Any) -> MeshFile:
        mesh = MeshFile(
            name=self.source.path.name,
            nodes=self.points,
            elements=self.rows,
            kinds=self.kinds,
            node_numbers=self.nodes.numbers,
            element_numbers=self.elements.numbers,
            notes=tuple(dict.fromkeys(self.source.notes)),
            not_understood=self.source.not_understood(),
        )
        return replace(mesh, **stated)


def grouped(keys: np.ndarray) -> list[tuple[int, np.ndarray]]:
    """Each value among the whole numbers `keys` (r,), with the indices at which it stands."""
    order = np.argsort(keys, kind="stable")
    values, starts = np.unique(keys[order], return_index=True)
    return list(zip(values.tolist(), np.split(order, starts[1:]), strict=False))
