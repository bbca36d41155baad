"""Which lines of a table file are titles, header, units and data."""

import re
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass

from bladestudio.core.errors import InputError
from bladestudio.formats.tables.cells import SPACES, Line, Row, is_number, split
from bladestudio.model.units import Unit, named_unit

_QUANTITIES = ("length", "angle", "pressure", "force", "mass", "temperature", "speed", "frequency", "percent")
_LONGEST_NAME = 200
_BRACKETED = re.compile(r"(.*?)[\s,_]*[\[(]([^\[\]()]*)[\])]")
# After an underscore, "in" and "m" mostly mean inlet and mean; a coordinate is the exception.
_SUFFIXED = re.compile(r"(.+?)(?:, *| in | ?/ ?| |(?<=^[xyzr])_|_(?!in$|.$))(\S+)", re.IGNORECASE)
_LIKE_NUMBER = re.compile(r"[+−-]?[.,]?\d\S*|[+-]?(?:nan|inf)|#.*|n/a|null|\?", re.IGNORECASE)
_LATIN = {"м": "m", "см": "cm", "мм": "mm", "мкм": "µm", "нм": "nm", "г": "g", "кг": "kg", "цикл": "cycle"}
_LATIN |= {"па": "Pa", "кпа": "kPa", "мпа": "MPa", "бар": "bar", "кгц": "kHz", "град": "deg", "рад": "rad"}


@dataclass(frozen=True)
class ColumnHeading:
    """A name and a unit for each column. A `doubtful` one may be a title with that many words."""

    names: tuple[str, ...]
    units: tuple[str, ...]
    doubtful: bool = False


def lay_out(
    lines: list[Line], comments: list[Line], separator: str, source: str
) -> tuple[ColumnHeading, list[Row]]:
    """The heading, and the rows of data with one cell for each column."""
    rows = [(number, split(text, separator)) for number, text in lines]
    numeric = [cells for _, cells in rows if any(map(is_number, cells))]
    if not numeric:
        raise InputError(
            f"{source} holds no rows of numbers. Check that it is the right file, saved as text."
        )
    shapes = Counter(tuple(map(is_number, filter(None, cells))) for cells in numeric)
    shape = max(shapes, key=lambda s: (shapes[s], sum(s), len(s)))
    start = next(i for i, (_, cells) in enumerate(rows) if _starts_data(cells, shape))
    if (
        start > 1
        and separator != SPACES
        and _mistyped_first(rows[start - 2][1], rows[start - 1][1], len(shape))
    ):
        start -= 1
    above = [cells for _, cells in rows[:start]]
    data = _data(rows[start:], above, shape, separator)
    heading_rows = above[-2:]
    if not above:
        texts = [text for number, text in comments if number < data[0][0] and not re.search(r"\s\d", text)]
        heading_rows = [split(text, separator) for text in texts[-2:]]
    heading_rows, data = _aligned(heading_rows, data, separator)
    width = Counter(len(_trimmed(cells)) for _, cells in data).most_common(1)[0][0]
    if above and not _ends_in_units(heading_rows, separator):
        _check_header(heading_rows[-1], data, width, separator, f"{source}, line {rows[start - 1][0]}")
    heading = _heading(heading_rows, width, separator, commented=not above)
    if not any(heading.names) and separator not in (SPACES, ","):
        width = max(len(_trimmed(cells)) for _, cells in data)
        heading = ColumnHeading(("",) * width, (*heading.units, *[""] * width)[:width])
    return heading, [_filled(row, len(heading.names), separator, source) for row in data]


def _trimmed(cells: list[str]) -> list[str]:
    return cells[: max((i for i, cell in enumerate(cells, 1) if cell), default=0)]


def _starts_data(cells: list[str], shape: tuple[bool, ...]) -> bool:
    """`shape` tells which cells of the usual row are numbers. A mistyped first row is still data."""
    filled = list(filter(None, cells))
    numbers = [is_number(cell) for cell in filled]
    if tuple(numbers) == shape:
        return True
    if not any(numbers):
        return all(map(_LIKE_NUMBER.fullmatch, filled)) and len(filled) == len(shape) and shape[0]
    if len(cells) < len(shape):
        return all(numbers) and not all(cell.isdigit() for cell in filled)  # else a count of the points
    if shape[0]:
        return (
            bool(_LIKE_NUMBER.fullmatch(filled[0])) or sum(numbers) >= max(2, sum(shape) - 1) or not cells[0]
        )
    return len(filled) <= len(shape) or sum(numbers) >= sum(shape) > 1


def _mistyped_first(header: list[str], cells: list[str], width: int) -> bool:
    """A row such as "about 5, 2" under the header is data. As a header it would hide the true one's units."""
    names, filled = _trimmed(header), _trimmed(cells)
    is_header = len(names) == width and all(names) and not any(map(is_number, names))
    has_digits = all(re.search(r"\d", cell) for cell in filled)
    return is_header and len(filled) == width and has_digits and any(map(is_number, filled))


def _data(rows: list[Row], above: list[list[str]], shape: tuple[bool, ...], separator: str) -> list[Row]:
    """Without repeated headers and labels. Text that fills a row stays, so that it is reported."""
    last = max(number for number, cells in rows if any(map(is_number, cells)))

    def is_label(number: int, cells: list[str]) -> bool:
        filled = list(filter(None, cells))
        if _LIKE_NUMBER.fullmatch(filled[0]):
            return False
        if cells in above[-2:]:
            return True
        count = sum(map(is_number, filled))
        if separator == SPACES:
            return shape[0] and count < 2 and (len(filled) != len(shape) or number > last)
        return shape[0] and bool(cells[0]) and not count and len(filled) < len(shape)

    return rows[:1] + [row for row in rows[1:] if not is_label(*row)]


def _aligned(heads: list[list[str]], data: list[Row], separator: str) -> tuple[list[list[str]], list[Row]]:
    """Without an empty margin on the left, and without tabs that only indent or align."""
    counts = {sum(map(bool, cells)) for cells in [*heads[-1:], *(cells for _, cells in data)]}
    if separator == "\t" and len(counts) == 1 and heads and not _ends_in_units(heads, separator):
        return [list(filter(None, h)) for h in heads], [(n, list(filter(None, c))) for n, c in data]
    margin = min(next(i for i, cell in enumerate(cells) if cell) for _, cells in data)
    if heads and any(heads[-1][:margin]) and len(_trimmed(heads[-1])) >= len(_trimmed(data[0][1])):
        return heads, data
    return [h if any(h[:margin]) else h[margin:] for h in heads], [(n, c[margin:]) for n, c in data]


def _check_header(cells: list[str], data: list[Row], width: int, separator: str, place: str) -> None:
    """A header with too few names would otherwise pass for a title."""
    count = len(_trimmed(cells))
    if separator == SPACES or not 1 < count < width:
        return
    whole = separator == "," and not any("." in cell for _, row in data for cell in row)
    if whole or not any(re.search(r"\d| .* ", cell) for cell in cells):
        raise InputError(
            f"{place}: the header has {count} names but the rows have {width} cells. Name every column; "
            "with decimal commas, separate the columns by semicolons."
        )


def _heading(rows: list[list[str]], width: int, separator: str, commented: bool) -> ColumnHeading:
    units: list[str] = []
    if _ends_in_units(rows, separator):
        units, rows = [cell.strip("[]()-– ") for cell in rows[-1]], rows[:-1]
        if separator == SPACES and len(units) != width:
            units = []
    cells = _trimmed(rows[-1]) if rows else []
    loose = commented or separator == SPACES or width == 1
    if len(cells) < width or (len(cells) > width and (commented or separator == SPACES)):
        cells = [""] * width
    if separator == SPACES and any(map(is_number, cells)):
        cells = [""] * width
    pairs = [_name_and_unit(cell[:_LONGEST_NAME]) for cell in cells]
    units = [own or unit for (_, own), unit in zip(pairs, units + [""] * len(pairs), strict=False)]
    return ColumnHeading(tuple(name for name, _ in pairs), tuple(units), loose and not any(units))


def _ends_in_units(rows: list[list[str]], separator: str) -> bool:
    """Whether the last of the rows above the data gives units, not names."""
    marks = [cell for cell in rows[-1] if cell.strip("-– ")] if rows else []
    known = [cell for cell in marks if cell[0] + cell[-1] in ("[]", "()") or _is_unit(cell)]
    # "N", "t" and "F" are also names, and "in" is also a word.
    if not any(len(cell) > 1 for cell in known):
        return bool(marks) and set(marks) <= {"m", "м", "°", "%"}
    if len(rows) == 1:
        return known == marks and (len(set(marks)) < len(marks) or marks[0][0] in "[(")
    under_names = sum(map(bool, rows[-2])) >= len(_trimmed(rows[-1]))
    foreign = [cell for cell in marks if cell not in known]
    return not foreign or (
        under_names and (separator != SPACES or all(len(c) < 3 or "/" in c for c in foreign))
    )


def written_unit(quantity: str, symbol: str) -> Unit:
    """As `named_unit`, but the symbol may be put together from Russian ones, as МПа·м^0.5 is."""
    with suppress(InputError):
        return named_unit(
            quantity, re.sub("[а-я]+", lambda word: _LATIN.get(word[0], word[0]), symbol.lower())
        )
    return named_unit(quantity, symbol)


def _is_unit(symbol: str) -> bool:
    for quantity in _QUANTITIES:
        with suppress(InputError):
            return bool(written_unit(quantity, symbol))
    return False


def _name_and_unit(cell: str) -> tuple[str, str]:
    if match := _BRACKETED.fullmatch(cell):
        return match[1], match[2].strip("-– ")
    words = re.fullmatch(r"(.+?)(?:,? in |,? )(\S+)", cell) or _SUFFIXED.fullmatch(cell)
    for match in (words, _SUFFIXED.fullmatch(cell)):
        # A lone capital after a space labels ("Gauge C") more often than it measures.
        if match and _is_unit(match[2]) and ("," in cell or not re.fullmatch("[A-Z]", match[2])):
            return match[1], match[2]
    return cell, ""


def _filled(row: Row, width: int, separator: str, source: str) -> Row:
    """The row at the table's width. Words past the last column are a remark."""
    number, cells = row
    if any(map(_LIKE_NUMBER.fullmatch, cells[width : width + 1])) or (
        separator == SPACES and len(cells) < width
    ):
        raise InputError(
            f"{source}, line {number}: this row has {len(_trimmed(cells))} cells and the table {width} "
            "columns. Complete or remove the row; with decimal commas, separate the columns by semicolons."
        )
    return number, (cells + [""] * width)[:width]
