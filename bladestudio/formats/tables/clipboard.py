"""The cells of a table that was pasted from a spreadsheet or typed."""

import csv
import io
import re

from bladestudio.core.errors import InputError

MAX_CHARACTERS = 2_000_000

Table = list[list[str]]

# A quotation mark opens a cell only at its start; elsewhere it means inches.
QUOTED = re.compile(r'(?<![^\s,;])"[^"]*(?:""[^"]*)*"')
_NUMBER = re.compile(r"[+−-]?[.,]?\d")
_DATE = re.compile(r"\d{1,4}([./-])\d\d?\1\d{1,4}")
_DECIMAL_COMMA = re.compile(r"[+−-]?\d[\d\xa0\u202f]*,\d+(?:[eE][+-]?\d+)?[^\d,.]*")
TWO_INTEGERS = re.compile(r"[+−-]?[1-9]\d*,(?:[1-9]\d*|0)")
GROUPED = re.compile(r"[+−-]?\d{1,3}(?: \d{3})+(?:[.,]\d+)?")
_CURE = "Separate columns by tabs or semicolons"


def parse_table(text: str) -> Table:
    """Rows of equal length, with their cells as text: `model.units.parse` reads numbers and units.

    Tabs separate cells if there are any, else semicolons, else commas or spaces. Blank rows are
    dropped. Raises `InputError` where the text can be split in more than one way.
    """
    if len(text) > MAX_CHARACTERS:
        raise InputError(f"The text is past the limit of {MAX_CHARACTERS} characters. Copy only the table.")
    rows = _rows(re.sub(r"\r\n?", "\n", text.replace("\ufeff", "").replace("\0", "")))
    width = max(map(len, rows), default=0)
    if width * len(rows) > MAX_CHARACTERS:
        raise InputError(f"The table is past the limit of {MAX_CHARACTERS} cells. Copy only the table.")
    if "\t" not in text:  # A separator at the end of each line opens no column; copied empty cells do.
        width = max((i for row in rows for i, cell in enumerate(row, 1) if cell), default=0)
    return [(row + [""] * width)[:width] for row in rows]


def _rows(text: str) -> Table:
    if announced := re.match(r'sep=([^\s"])\n', text):
        return _split(text[announced.end() :], announced[1])
    bare = QUOTED.sub("Q", text)
    if re.search(r'(?:^|[\t;,]) *"', bare, re.MULTILINE):
        raise InputError("A quotation mark is not closed. Close it or remove it.")
    for separator in "\t;":
        if separator in bare:
            return _split(text, separator)
    if any("," in word and not _DECIMAL_COMMA.fullmatch(word) for word in re.split("[ \n]", bare)):
        if ", " in bare and re.search(r"\d,\d", bare) and not re.search(r"\d\.\d", bare):
            raise InputError(f"The commas seem to mark both decimals and columns. {_CURE}.")
        return _equally_long(_split(text, ","), "commas")
    lines = [line.strip() for line in text.split("\n") if line.strip()]
    # A lone "1,5" is a number, and so is each cell of a column with "0,5", "2" or "12 000" in it.
    grouped = bool(lines) and all(map(GROUPED.fullmatch, lines))
    if grouped and re.search(r"\d 0\d\d", text):
        return [[line] for line in lines]
    if grouped or (len(lines) > 1 and all(map(TWO_INTEGERS.fullmatch, lines))):
        raise InputError(
            f"'{lines[0][:40]}' may be one number or more. {_CURE}; write a single column with decimal "
            "points and without spaces."
        )
    return _by_spaces(lines)


def _split(text: str, separator: str) -> Table:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    try:
        rows = [[cell.strip() for cell in row] for row in reader]
    except csv.Error:
        raise InputError(f"Row {reader.line_num} has a cell that is too long. Copy only the table.") from None
    return [row for row in rows if any(row)]


def _by_spaces(lines: list[str]) -> Table:
    # A no-break space groups digits, so only the plain space separates.
    rows = [_cells(re.findall(f"{QUOTED.pattern}|[^ ]+", line)) for line in lines]
    two_numbers = any(sum(bool(_NUMBER.match(cell)) for cell in row) > 1 for row in rows)
    if two_numbers or any(map(QUOTED.search, lines)):
        return _equally_long(rows, "spaces")
    # The spaces belong to the cells: "Inlet guide vanes", "Stage 2", "4.72 in".
    return [[line] for line in lines]


def _cells(words: list[str]) -> list[str]:
    """A unit stays with the number before it, and the words of a name stay together."""
    cells: list[list[str]] = []
    may_grow = False
    for word in words:
        if QUOTED.fullmatch(word):
            cells.append([word[1:-1].replace('""', '"')])
            may_grow = False
        elif may_grow and not _NUMBER.match(word):
            cells[-1].append(word)
            may_grow = not _NUMBER.match(cells[-1][0])
        else:
            cells.append([word])
            may_grow = True
    return [" ".join(cell) for cell in cells]


def _equally_long(rows: Table, separators: str) -> Table:
    """Unequal rows of numbers mean that a separator also stands inside a number, or a cell is missing."""
    numeric = [any(_NUMBER.match(cell) and not _DATE.fullmatch(cell) for cell in row) for row in rows]
    widths = [(number, len(row)) for number, row in enumerate(rows, 1) if numeric[number - 1]]
    for number, width in widths:
        if width != widths[0][1]:
            raise InputError(
                f"Split at the {separators}, row {number} has {width} cells and row {widths[0][0]} has "
                f"{widths[0][1]}. {_CURE}."
            )
    return rows
