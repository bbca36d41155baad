"""Splits an ANSYS file into commands, each with the block of data that follows it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from bladestudio.formats.meshes.toolkit.numbers import fields, to_real
from bladestudio.formats.meshes.toolkit.source import CUT_SHORT, SourceFiles, shown

_COMMAND = re.compile(r"\n[ \t]*+([^\s\d(+\-.!][^\n]*)")
_FREE_TEXT = re.compile(r"/COM|/TIT|/STI|C\*\*\*", re.I)
_ASSIGNMENT = re.compile(r"([A-Z_]\w*+)\s*+(\([^=]*+)?=(.*)", re.I)
_EDIT = re.compile(r"(\d{0,2})([iefgda])(\d{1,2})(?:\.\d+(?:e\d)?)?")
_RELEASE = re.compile(r"R\d+\.\d+|UNBL")


class Unreadable(Exception):
    """A command that is valid in ANSYS, for all we know, but cannot be followed here."""


@dataclass(frozen=True, slots=True)
class ApdlCommand:
    """`fields` are in upper case, with plain parameters filled in. `data` starts on the same line."""

    source: SourceFiles
    line: int
    name: str
    fields: list[str]
    data: str = ""

    def text(self, index: int) -> str:
        return self.fields[index] if index < len(self.fields) else ""

    def real(self, index: int, default: float = 0.0) -> float:
        if not (text := self.text(index)):
            return default
        if (value := to_real(text)) is None:
            raise Unreadable("with a value that is a table, an expression or no number")
        return value

    def reals(self, start: int, stop: int | None = None) -> list[float]:
        return [self.real(i) for i in range(start, len(self.fields) if stop is None else stop)]

    def integer(self, index: int, default: int = 0) -> int:
        value = self.real(index, default)
        if value % 1 or abs(value) >= 1e15:
            raise self.error(f"{shown(self.text(index))} stands where a whole number belongs. Correct it.")
        return int(value)

    @property
    def coded(self) -> bool:
        """CDWRITE gives some commands another layout, marked by a release in the first field."""
        return bool(_RELEASE.fullmatch(self.text(0)))

    def error(self, message: str) -> Exception:
        return self.source.error(self.line, message)

    def skip(self, detail: str = "") -> None:
        self.source.skip(self.line, f"{self.name[:20]} {detail}".strip())

    def rows(self) -> tuple[list[bytes], np.ndarray]:
        """The data lines, less comments and blank ones, and their numbers."""
        rows = self.data.encode().split(b"\n")
        if "!" in self.data:
            rows = [row.partition(b"!")[0] for row in rows]
        rows = [row.rstrip() for row in rows]
        kept = np.flatnonzero(np.fromiter(map(bool, rows), bool, len(rows)))
        return list(filter(None, rows)), kept + self.line


class ApdlTable:
    """The fixed columns under a block command. `closed` says that a line of -1 ends them."""

    def __init__(self, command: ApdlCommand, formats: int = 1) -> None:
        self.source = command.source
        rows, lines = command.rows()
        if len(rows) < formats:
            raise command.error(f"{command.name} lacks its format line. {CUT_SHORT}")
        self.formats = [self._format(rows[i], lines[i]) for i in range(formats)]
        self.closed = command.name != "CMBLOCK" and rows[-1].strip(b" \t,") == b"-1"
        self.last_line = int(lines[-1])
        end = len(rows) - self.closed
        self.rows, self.lines = rows[formats:end], lines[formats:end]

    def _format(self, row: bytes, line: int) -> list[tuple[str, int]]:
        text = re.sub(r"[\s()]|(?<![^(,])\d?p,?", "", row[:200].decode("latin-1").lower())
        edits = [_EDIT.fullmatch(part) for part in text.split(",")]
        columns = [(edit[2], int(edit[3])) for edit in edits if edit for _ in range(int(edit[1] or 1))]
        if not all(edits) or not 0 < len(columns) <= 40 or not all(0 < w <= 40 for _, w in columns):
            raise self.source.error(
                line, f"{shown(row)} is not a format such as (3i9,6e21.13e3). Export the file again."
            )
        return columns

    def cells(self, rows: slice = slice(None), form: int = 0) -> np.ndarray:
        """Byte strings (r, columns)."""
        widths, texts = [width for _, width in self.formats[form]], self.rows[rows]
        lengths, edges = np.fromiter(map(len, texts), int, len(texts)), np.cumsum([0, *widths])
        # Numbers end at the right of their column, so a line that ends elsewhere was cut or shifted.
        # Only a G field may end in four blanks, in place of an exponent.
        general = edges[1:][[letter == "g" for letter, _ in self.formats[form]]]
        if (askew := ~np.isin(lengths, [*edges, *(general - 4)])).any():
            raise self.source.error(
                self.lines[rows][askew][0],
                f"the line does not fit the columns of its block's format. {CUT_SHORT}",
            )
        if len(texts) * len(widths) * max(widths) > 40 * lengths.sum() + 2**20:
            raise self.source.error(self.lines[0], "the lines are far shorter than their block's format.")
        characters = np.array(texts, f"S{edges[-1]}").view(np.uint8).reshape(len(texts), edges[-1])
        cells = np.zeros((len(texts), len(widths), max(widths)), np.uint8)
        for column, width in enumerate(widths):
            cells[:, column, :width] = characters[:, edges[column] : edges[column + 1]]
        return cells.view(f"S{max(widths)}")[:, :, 0]

    def integers(self) -> tuple[np.ndarray, np.ndarray]:
        """(r, columns), zero where left out, and how many each row gives (r,)."""
        cells = self.cells()
        return fields(self.source, cells, self.lines, whole=True), (cells != b"").sum(axis=1)

    def cut_short(self, what: str) -> Exception:
        return self.source.error(self.last_line, f"the block of {what} ends early. {CUT_SHORT}")


def scan(source: SourceFiles) -> Iterator[ApdlCommand]:
    """The commands of the file and of those that it reads."""
    with source.main() as text:
        yield from _scan(source, text, 1, {})
        # CDWRITE opens with this test and closes with /GO and FINISH.
        if (at := text.find("*IF,_CDRDOFF")) >= 0 and not re.compile(r"\n\s?(/GO|FINI)").search(text, at):
            raise source.error(
                text.rstrip().count("\n") + 1, f"the file ends before its closing FINISH. {CUT_SHORT}"
            )


def _scan(source: SourceFiles, text: str, first: int, parameters: dict[str, str]) -> Iterator[ApdlCommand]:
    for line, statement, data in _statements(text, first):
        if assignment := _ASSIGNMENT.fullmatch(statement):
            statement = f"*SET,{assignment[1]}{'(' if assignment[2] else ''},{assignment[3]}"
        name, *raw = (part.strip() for part in statement.split(","))
        name, words = name.upper(), [word.upper() for word in raw]
        while words and not words[-1]:
            words.pop()
        if name == "/EOF":
            return
        if name in ("*SET", "*GET", "*DIM") and words:
            value = "".join(words[1:2]) if name == "*SET" else ""
            if to_real(value := parameters.get(value, value)) is None:
                parameters.pop(words[0], None)
            else:
                parameters[words[0]] = value
        elif name.startswith(("/INP", "CDRE")):
            stem, extension, folder = [*raw[name[0] == "C" :], "", "", ""][:3]
            stem, extension, folder = (part.strip("'") for part in (stem, extension, folder))
            extension = extension or ("cdb" if name[0] == "C" and "." not in stem else "")
            file = (f"{folder}/" if folder else "") + stem + (f".{extension}" if extension else "")
            with source.included(line, file) as (inner, start):
                yield from _scan(source, inner, start, parameters)
        else:
            yield ApdlCommand(source, line, name, [parameters.get(word, word) for word in words], data)


def _statements(text: str, first: int) -> Iterator[tuple[int, str, str]]:
    text = "\n" + text
    match, line, counted = _COMMAND.search(text), first - 1, 0
    while match:
        following = _COMMAND.search(text, match.end())
        line, counted = line + text.count("\n", counted, match.start() + 1), match.start() + 1
        data = text[match.end() : following.start() if following else len(text)]
        parts = ["/COM"] if _FREE_TEXT.match(match[1]) else match[1].partition("!")[0].split("$")
        for index, part in enumerate(parts, 1):
            if part.strip():
                yield line, part.strip(), data if index == len(parts) else ""
        match = following
