"""The bulk data's cards, each joined with its continuations and filed under its name."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from bladestudio.core.errors import InputError
from bladestudio.formats.meshes.nastran.lines import Piece, Splitter
from bladestudio.formats.meshes.toolkit.numbers import to_integer, to_real
from bladestudio.formats.meshes.toolkit.source import SourceFiles, shown

_NAME = re.compile(rb"([A-Z][A-Z0-9]{0,7}) *\*?")
# Their continuations hold text or formulas, not fields.
_FREE_TEXT = (b"DEQATN", b"ECHOON", b"ECHOOF")


@dataclass(frozen=True, slots=True)
class BulkCard:
    """`fields` start after the name, eight to a line, in upper case."""

    source: SourceFiles
    name: str
    line: int
    fields: list[str]

    def text(self, index: int) -> str:
        return self.fields[index] if index < len(self.fields) else ""

    def error(self, message: str) -> InputError:
        return self.source.error(self.line, f"{self.name} {message}")

    def skip(self, what: str) -> None:
        self.source.skip(self.line, f"{self.name} {what}")

    def integer(self, index: int, default: int | None = None) -> int:
        value = to_integer(self.text(index)) if self.text(index) else default
        if value is None:
            raise self.error(f"has {shown(self.text(index))} where a whole number belongs. Correct it.")
        return value

    def real(self, index: int, default: float = 0.0) -> float:
        value = to_real(self.text(index)) if self.text(index) else default
        if value is None:
            raise self.error(
                f"has {shown(self.text(index))} where a number belongs. Check columns and decimal point."
            )
        return value

    def reals(self, start: int, stop: int) -> np.ndarray:
        return np.array([self.real(index) for index in range(start, stop)])

    def members(self, start: int) -> tuple[list[int], np.ndarray]:
        """The single numbers from this field on, and the ranges (r, 2) written with THRU."""
        given = iter(index for index in range(start, len(self.fields)) if self.fields[index])
        singles: list[int] = []
        ranges = []
        for index in given:
            if self.fields[index] == "THRU" and singles:
                first, last = sorted((singles.pop(), self.integer(next(given, len(self.fields)))))
                ranges.append((first, last))
            else:
                singles.append(self.integer(index))
        return singles, np.array(ranges, np.int64).reshape(-1, 2)


class Bulk:
    """Cards are taken out as they are understood, so that those left can be listed."""

    def __init__(self, source: SourceFiles, pieces: list[Piece]) -> None:
        self.source = source
        self._texts: dict[str, list[bytes]] = defaultdict(list)
        self._lines: dict[str, list[int]] = defaultdict(list)
        for name, line, cells in self._joined(pieces):
            self._texts[name].append(b",".join(cells).rstrip(b", "))
            self._lines[name].append(line)

    def _joined(self, pieces: list[Piece]) -> Iterator[tuple[str, int, list[bytes]]]:
        name, start, mark, splitter = "", 0, b"", Splitter(self.source)
        cells: list[bytes] = []
        for line, text in _data_lines(pieces):
            if text.lstrip()[:6] in _FREE_TEXT or (name == "DEQATN" and not text[:1].isalpha()):
                text = text[:8].partition(b",")[0]
            head, more, next_mark = splitter.split(text, line)
            if not head or head[0] in b"+*" or head == mark:
                if not name or (head[1:] and mark[1:] and head[1:].strip() != mark[1:].strip()):
                    raise self.source.error(
                        line, "this continuation does not follow its card. Move it directly below the card."
                    )
                cells += [b""] * (-len(cells) % 8 if b"*" not in head else 0) + more
            elif match := _NAME.fullmatch(head):
                if name:
                    yield name, start, cells
                name, start, cells = match[1].decode(), line, more
            else:
                raise self.source.error(
                    line,
                    f"{shown(text)} is not a Nastran card. Start a comment with $, write replicated cards "
                    "out in full, and put BEGIN BULK before the bulk data.",
                )
            mark = next_mark
        if name:
            yield name, start, cells

    def __contains__(self, name: str) -> bool:
        return name in self._texts

    def take(self, *names: str) -> Iterator[BulkCard]:
        for name in names:
            for text, line in zip(self._texts.pop(name, []), self._lines.pop(name, []), strict=True):
                yield BulkCard(
                    self.source, name, line, [cell.strip() for cell in text.decode("latin-1").split(",")]
                )

    def table(self, name: str, width: int) -> tuple[np.ndarray, np.ndarray]:
        """All cards of a name as byte strings (c, width), and their lines (c,)."""
        texts, lines = self._texts.pop(name, []), np.array(self._lines.pop(name, []), np.int64)
        parts = [np.empty((0, width), "S1")]
        for start in range(0, len(texts), 20_000):
            chunk = texts[start : start + 20_000]
            spare = [width - 1 - text.count(b",") for text in chunk]
            if min(spare) < 0:
                raise self.source.error(
                    lines[start + np.argmin(spare)],
                    f"{name} has more fields than it can hold. Check the next lines, and decimal points.",
                )
            cells = b",".join(text + b"," * count for text, count in zip(chunk, spare, strict=True))
            parts.append(np.array(cells.split(b",")).reshape(-1, width))
        return np.vstack(parts), lines

    def list_rest(self, harmless: frozenset[str], read_later: tuple[str, ...] = ()) -> None:
        for name, lines in self._lines.items():
            if name not in harmless and name not in read_later:
                self.source.skip(lines[0], name, len(lines))


def _data_lines(pieces: list[Piece]) -> Iterator[tuple[int, bytes]]:
    for piece, first in pieces:
        for line, text in enumerate(piece.encode().upper().split(b"\n"), first):
            if text := text.partition(b"$")[0].rstrip():
                yield line, text.expandtabs(8) if b"\t" in text else text
