"""The one reader of users' tables: CSV and text files as spreadsheets, programs and people write them."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

import numpy as np

from bladestudio.core.errors import InputError
from bladestudio.formats.faults import located
from bladestudio.formats.tables.cells import Cell, Line, find_separator, read_cells
from bladestudio.formats.tables.layout import lay_out, written_unit
from bladestudio.formats.text import read_text
from bladestudio.model.base import Record

R = TypeVar("R", bound=Record)

MAX_LINE_LENGTH = 20_000
MAX_CELLS = 5_000_000
SUMMARY = re.compile(r"(?:total|sum|mean|average|avg|min|max|итого|среднее)[:.]?", re.IGNORECASE)
"""The label of a row that sums up the others."""

# "#N/A" and "#DIV/0!" are a spreadsheet's failed cells, and "% span" is a column's name.
_COMMENT = re.compile(
    r'\s*"?(?:#(?!N/A|Н/Д|[^\W\d][\w/]*[!?])|!|//|%(?! ?(?:span|chord)))[#!%/]*', re.IGNORECASE
)
_OPEN_QUOTE = re.compile(r'(?:^|[,;\t])"[^"]*$')
_CLOSING_QUOTE = re.compile(r'[^"]*"(?:[,;\t]|$)')
_WRAPPED_LINES = 5
_END_COMMENT = re.compile(r"(?<=[\d.]) +(?:#|!|//)(?: .*|[a-z].*)$")


@dataclass(frozen=True)
class NumberTable:
    """Rows of cells, each a float or a text (empty if missing). Columns count from 0, lines from 1."""

    source: str
    """The file's name, for messages."""
    names: tuple[str, ...]
    """Of each column, without its unit; empty without a header."""
    units: tuple[str, ...]
    """Of each column, as the header or a row of units spells it; empty if not given."""
    rows: tuple[tuple[Cell, ...], ...]
    lines: tuple[int, ...]
    """The line of each row."""
    remarks: tuple[Line, ...]
    """(line, text) of everything else that is not blank: titles, headers, labels and comments."""
    has_header: bool
    """False also where the names may be the words of a title or comment."""
    written: tuple[tuple[str, ...], ...] = ()
    """The rows letter for letter, for names such as 007."""

    def find(self, *aliases: str) -> int | None:
        """The column with one of these names, the earlier preferred. Case and punctuation do not count."""
        keys = [_key(name) for name in self.names]
        for alias in aliases:
            found = [column for column, key in enumerate(keys) if key and key == _key(alias)]
            if len(found) > 1:
                raise InputError(
                    f"{self.source}: columns {found[0] + 1} and {found[1] + 1} are both named '{alias}'. "
                    "Rename or remove one."
                )
            if found:
                return found[0]
        return None

    def column(self, *aliases: str, position: int | None = None) -> int:
        """Like `find`, but the column must exist. `position` serves only in a table without a header."""
        if (found := self.find(*aliases)) is not None:
            return found
        if position is not None and not self.has_header and position < len(self.names):
            return position
        names = ", ".join(f"'{name[:30]}'" for name in self.names[:12])
        state = f"Its columns are {names}" if any(self.names) else f"It has {len(self.names)} unnamed columns"
        raise InputError(
            f"{self.source} has no column '{aliases[0]}'. {state}. Add it, or name it in a header row."
        )

    def numbers(self, column: int) -> np.ndarray:
        """The column (rows,) as it is written. Every cell must be a number."""
        for index, row in enumerate(self.rows):
            if isinstance(cell := row[column], str):
                fault = f"'{cell[:40]}' is not a number" if cell else "the cell is empty"
                raise InputError(f"{self.place(index, column)}: {fault}. Enter a number or remove the row.")
        return np.array([row[column] for row in self.rows], dtype=float)

    def values(self, column: int, quantity: str, unit: str | None = None) -> np.ndarray:
        """The column (rows,) in stored units. `unit` serves where the file gives none."""
        symbol = self.units[column] or unit
        if not symbol and quantity:
            raise InputError(
                f"{self.source}, {self._title(column)}: the unit is not given. Put it in the header, in "
                "brackets after the name."
            )
        with located(f"{self.source}, {self._title(column)}"):
            found = written_unit(quantity, symbol or "")
        return self.numbers(column) * found.factor + found.offset

    def texts(self, column: int) -> tuple[str, ...]:
        """The column as labels."""
        cells = (row[column] for row in self.rows)
        return tuple(cell if isinstance(cell, str) else f"{cell:.15g}" for cell in cells)

    def rising(self, column: int, values: np.ndarray, noun: str) -> np.ndarray:
        """The rows in the order of the column's `values`, none of which may be given twice."""
        order = np.argsort(values, kind="stable")
        if len(twice := np.flatnonzero(np.diff(values[order]) == 0)):
            place = self.place(order[twice[0] + 1], column)
            raise InputError(f"{place}: this {noun} is given twice. Remove one.")
        return order

    def records(self, kind: type[R], *columns: Iterable[object]) -> tuple[R, ...]:
        """A record for each row, from a column for each of its fields. An error names the line."""
        found = []
        for line, *cells in zip(self.lines, *columns, strict=True):
            with located(f"{self.source}, line {line}"):
                found.append(kind.checked(dict(zip(kind.model_fields, cells, strict=True))))
        return tuple(found)

    def place(self, row: int, column: int) -> str:
        """The file, line and column of a cell, to open a message with."""
        return f"{self.source}, line {self.lines[row]}, {self._title(column)}"

    def _title(self, column: int) -> str:
        name = self.names[column][:30]
        return f"column {column + 1}" + (f" ({name})" if name else "")


def read_table(path: Path | str, limit_mb: int = 16) -> NumberTable:
    """The table in a text file of any usual encoding, separator and decimal mark.

    Raises `InputError` if it holds no numbers or can be read in more than one way.
    """
    path = Path(path)
    return table_in(read_text(path, limit_mb), path.name)


def table_in(text: str, source: str) -> NumberTable:
    """The table in `text`, whose lines end in `\\n`. Messages call it `source`."""
    lines, comments = _lines(text, source)
    if lines and (announced := re.fullmatch(r'"?sep=([^\w"])"?', lines[0][1].strip(" "), re.IGNORECASE)):
        separator, lines = announced[1], [line for line in lines[1:] if line[1].strip(announced[1] + ' \t"')]
    else:
        separator = find_separator(lines, source)
    if separator and len(lines) * max((t.count(separator) for _, t in lines), default=0) > 10 * MAX_CELLS:
        raise InputError(f"{source} is past the limit of {MAX_CELLS} cells. Keep only the columns needed.")
    heading, rows = lay_out(lines, comments, separator, source)
    if "\xa0" in text:  # Names that look the same must be the same. Spaces group digits as well.
        rows = [(number, [cell.replace("\xa0", " ") for cell in cells]) for number, cells in rows]
    numbers = tuple(number for number, _ in rows)
    taken = set(numbers)
    return NumberTable(
        source,
        heading.names,
        heading.units,
        tuple(read_cells(rows, separator, source)),
        numbers,
        tuple(sorted(comments + [(n, line.strip(' \t,;"')) for n, line in lines if n not in taken])),
        any(heading.names) and not heading.doubtful,
        tuple(tuple(cells) for _, cells in rows),
    )


def _lines(text: str, source: str) -> tuple[list[Line], list[Line]]:
    """The lines that hold cells, and the comments without their marks."""
    lines, comments = [], []
    for number, line in _numbered(text):
        if len(line) > MAX_LINE_LENGTH:
            raise InputError(
                f"{source}, line {number} is past the limit of {MAX_LINE_LENGTH} characters. Save the table "
                "with one row on each line."
            )
        if mark := _COMMENT.match(line):
            if comment := line[mark.end() :].strip(' \t,;"'):
                comments.append((number, comment))
        elif re.search(r'[^\s,;|"=_`-]', line):
            lines.append((number, _END_COMMENT.sub("", line)))
    return lines, comments


def _numbered(text: str) -> Iterator[Line]:
    """The lines, with those joined that a spreadsheet broke inside a quoted cell."""
    lines = unicodedata.normalize("NFC", text.replace("\ufeff", "")).split("\n")
    index = 0
    while index < len(lines):
        count = 1
        if lines[index].count('"') % 2 and _OPEN_QUOTE.search(lines[index]):
            ahead = lines[index + 1 : index + _WRAPPED_LINES]
            count = next((n for n, line in enumerate(ahead, 2) if _CLOSING_QUOTE.match(line)), 1)
        yield index + 1, " ".join(lines[index : index + count])
        index += count


def _key(name: str) -> str:
    return re.sub(r"[\W_]", "", name.casefold()) or name
