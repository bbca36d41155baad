"""The sections of a gmsh file, read the same way whether they are text or binary."""

import re
from collections.abc import Iterator

import numpy as np

from bladestudio.core.errors import InputError
from bladestudio.formats.meshes.toolkit.numbers import words
from bladestudio.formats.meshes.toolkit.source import CUT_SHORT, SourceFiles, shown

_HEADER = re.compile(rb"\$MeshFormat\s+(\d)(?:\.(\d))?\S*[ \t]+([01])[ \t]+(\d+)[ \t\r]*\n", re.I)
_START = re.compile(rb"^[ \t]*+\$(\w+)[ \t\r]*+\n", re.M)


class Stream:
    """The numbers of one section. `place` is its first line or, in a binary file, its first byte."""

    def __init__(
        self, source: SourceFiles, name: str, body: bytes, place: int, types: dict[str, str] | None
    ) -> None:
        self.source, self.name, self.body, self.place, self.types = source, name, body, place, types
        self.at = 0
        self._words: tuple[np.ndarray, np.ndarray] | None = None

    @property
    def _text(self) -> tuple[np.ndarray, np.ndarray]:
        self._words = self._words or words(self.source, self.body, self.place)
        return self._words

    def step(self, kind: str) -> int:
        return np.dtype(self.types[kind]).itemsize if self.types else 1

    def left(self, kind: str) -> int:
        """How many more numbers of this kind there is room for."""
        return (len(self.body if self.types else self._text[0]) - self.at) // self.step(kind)

    def places(self, count: int, stride: int) -> np.ndarray:
        """Of `count` records from here on, each `stride` words or bytes long."""
        at = self.at + np.arange(count) * stride
        return self.place + at if self.types else self._text[1][at]

    def error(self, message: str) -> InputError:
        if self.types or not len(lines := self._text[1]):
            return self.source.error(self.place + self.at, message)
        return self.source.error(lines[min(self.at, len(lines) - 1)], message)

    def need(self, kind: str, count: int) -> None:
        if not 0 <= count <= self.left(kind):
            raise self.error(f"${self.name} holds less than its counts announce. {CUT_SHORT}")

    def peek(self, kind: str, count: int) -> np.ndarray:
        """`kind` is "int", "size" or "real". Whole numbers are not yet checked."""
        self.need(kind, count)
        if self.types:
            return np.frombuffer(self.body, self.types[kind], count, self.at)
        return self._text[0][self.at : self.at + count]

    def take(self, kind: str, count: int) -> np.ndarray:
        values = self.peek(kind, count)
        values = values.astype(float) if kind == "real" else self.whole(values)
        self.at += count * self.step(kind)
        return values

    def whole(self, values: np.ndarray) -> np.ndarray:
        if not self.types and ((values % 1 != 0) | (np.abs(values) > 1e15)).any():
            raise self.error("from here on, a fraction stands where a whole number belongs. Export again.")
        return values.astype(np.int64)

    def one(self, kind: str) -> int:
        return int(self.take(kind, 1)[0])

    def text_count(self) -> int:
        """Version 2 writes a section's count as text even in a binary file."""
        if not self.types:
            return self.one("int")
        if not (match := re.match(rb"\s*(\d{1,12})\s*?\n", self.body[:40])):
            raise self.error(f"${self.name} lacks its count. Export the mesh again.")
        self.at = match.end()
        return int(match[1])

    def finish(self) -> None:
        if self.body[self.at :].strip() if self.types else self.left("int"):
            raise self.error(f"${self.name} holds more than its counts announce. Export the mesh again.")


def sections(source: SourceFiles) -> tuple[int, Iterator[Stream]]:
    """The format's major version, and its sections."""
    data = source.binary()
    if not (header := _HEADER.search(data, 0, 4096)) or header[3] == b"0":
        del data, header
        with source.main() as text:
            data = text.encode()
        header = _HEADER.search(data, 0, 4096)
    if not header:
        raise source.error(
            1,
            "this is not a gmsh mesh, which starts with $MeshFormat. Fluent's .msh files cannot be read; "
            "export a .cdb or .inp file instead.",
        )
    if header[1] != b"2" and (header[1], header[2]) != (b"4", b"1"):
        raise source.error(2, "this version of gmsh's format cannot be read. Save it as version 4.1 or 2.2.")
    types = None
    if header[3] == b"1":
        order = {b"\1\0\0\0": "<", b"\0\0\0\1": ">"}.get(data[header.end() : header.end() + 4])
        if order is None or header[4] not in (b"4", b"8"):
            raise source.error(2, "the binary header is damaged. Export the mesh again.")
        types = {"int": f"{order}i4", "size": f"{order}i{header[4].decode()}", "real": f"{order}f8"}
        source.unit = "byte"
    return int(header[1]), _sections(source, data, types)


def _sections(source: SourceFiles, data: bytes, types: dict[str, str] | None) -> Iterator[Stream]:
    at, line, counted = 0, 1, 0
    while start := _START.search(data, at):
        line, counted = line + data.count(b"\n", counted, start.end()), start.end()
        if not (end := re.compile(rb"\$End" + start[1][:60], re.I).search(data, start.end())):
            raise source.error(
                len(data) if types else data.rstrip().count(b"\n") + 1,
                f"the file ends inside {shown(start[0])}. {CUT_SHORT}",
            )
        body, at = data[start.end() : end.start()], end.end()
        yield Stream(source, start[1].decode(), body, start.end() if types else line, types)
