"""A Nastran file's includes and sections, and the fields of its lines."""

import re
import struct
from collections.abc import Iterator

from bladestudio.formats.meshes.toolkit.numbers import to_real
from bladestudio.formats.meshes.toolkit.source import CUT_SHORT, SourceFiles, shown

Piece = tuple[str, int]
"""Text, and the number of its first line."""

_DIRECTIVE = re.compile(
    r"""^[ \t]*+(?:INCLUDE\b[ \t,]*+(?:'([^']{0,1000})'|"([^"]{0,1000})"|([^\n$]*))"""
    r"""|(BEGIN|ENDDATA)\b)([^\n]*)""",
    re.I | re.M,
)
_SMALL, _LARGE = struct.Struct("8s" * 8), struct.Struct("16s" * 4)


def _pieces(source: SourceFiles, text: str, line: int) -> Iterator[Piece]:
    """Includes are filled in. BEGIN and ENDDATA lines come as pieces of their own, marked by a NUL."""
    at = 0
    for match in _DIRECTIVE.finditer(text):
        yield text[at : match.start()], line
        line += text.count("\n", at, match.start())
        if match[4]:
            yield "\0" + "".join(match[0].upper().partition("$")[0].split()), line
        else:
            name = "".join(part.strip() for part in (match[1] or match[2] or match[3] or "").split("\n"))
            with source.included(line, name) as included:
                yield from _pieces(source, *included)
        at, line = match.end(), line + match[0].count("\n")
    yield text[at:], line


def sections(source: SourceFiles) -> tuple[list[Piece], list[Piece]]:
    """What stands before BEGIN BULK, and the bulk data. A file without that line is all bulk data."""
    control: list[Piece] | None = None
    pieces: list[Piece] = []
    with source.main() as text:
        for piece, line in _pieces(source, text, 1):
            if piece == "\0BEGINBULK":
                control, pieces = (pieces, []) if control is None else (control, pieces)
            elif piece.startswith("\0"):
                if piece.startswith("\0BEGIN"):
                    source.skip(line, "a superelement or module, and all that follows it")
                return control or [], pieces
            else:
                pieces.append((piece, line))
        if control is not None:
            raise source.error(text.rstrip().count("\n") + 1, f"the file ends without ENDDATA. {CUT_SHORT}")
    return [], pieces


class Splitter:
    """Splits lines into the first field, the data fields and the continuation mark."""

    def __init__(self, source: SourceFiles) -> None:
        self._source = source
        # Of an indented card, either the name alone or every line was moved to the right.
        self._shifts = [0]

    def split(self, text: bytes, line: int) -> tuple[bytes, list[bytes], bytes]:
        if b"," in text[:72]:
            return _free(self._source, text, line)
        if named := text[:8].lstrip()[:1].isalpha():
            self._shifts = [0, len(text) - len(text.lstrip())] if text[:1] == b" " else [0]
        if len(self._shifts) == 2:
            self._narrow(text, line, named)
        shift = self._shifts[-1]
        return _fixed(text if text[:shift].strip() else text[shift:])

    def _narrow(self, text: bytes, line: int, named: bool) -> None:
        layouts = {shift: _fixed(text[shift:]) for shift in self._shifts if not text[:shift].strip()}
        if len({tuple(cell.strip() for cell in (head, *cells)) for head, cells, _ in layouts.values()}) == 1:
            self._shifts = list(layouts)
            return
        self._shifts = [
            shift
            for shift, (head, cells, _) in layouts.items()
            if b" " not in head and all(map(_is_flush, cells)) and (cells[0].strip() or not named)
        ]
        if len(self._shifts) != 1:
            raise self._source.error(
                line, "the columns of this indented card are unclear. Start it in column 1."
            )


def _is_flush(cell: bytes) -> bool:
    return b" " not in cell.rstrip() or b" " not in cell.lstrip()


def _fixed(text: bytes) -> tuple[bytes, list[bytes], bytes]:
    head = text[:8].strip()
    layout = _LARGE if b"*" in head else _SMALL
    return head, list(layout.unpack_from(text.ljust(72), 8)), text[72:80].strip()


def _free(source: SourceFiles, text: bytes, line: int) -> tuple[bytes, list[bytes], bytes]:
    head, *cells = (cell.strip() for cell in text.split(b","))
    if b" " in head or max(map(len, cells)) > 32:
        raise source.error(
            line, f"{shown(text)} mixes commas with columns. Use one of the two, and a decimal point."
        )
    width, mark = 4 if b"*" in head else 8, b""
    if len(cells) > width + 1 and not any(cells[width + 1 :]):
        del cells[width + 1 :]
    # In the tenth field anything but an unsigned or negative number is a mark.
    last = cells[-1]
    tenth = len(cells) == width + 1 and (last[:1] == b"+" or to_real(last.decode("latin-1")) is None)
    if tenth or (len(cells) <= width and _is_mark(last)):
        mark = cells.pop()
    elif len(cells) > width:
        # A long line runs on into the continuations.
        cells = [cell for cell in cells if not _is_mark(cell)]
    return head, cells + [b""] * (-len(cells) % width if cells else width), mark


def _is_mark(cell: bytes) -> bool:
    return cell[:1] == b"+" and to_real(cell.decode("latin-1")) is None
