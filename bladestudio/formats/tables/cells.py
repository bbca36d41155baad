"""How the lines of a table file fall into cells, and how its cells spell numbers."""

import csv
import math
import re
from statistics import median_high

from bladestudio.core.errors import InputError
from bladestudio.formats.tables.clipboard import GROUPED, QUOTED, TWO_INTEGERS

Cell = float | str
Line = tuple[int, str]
Row = tuple[int, list[str]]

SPACES = " "
_SINGLE_COLUMN = ""
_SAMPLE = 200

# Fortran writes D for E, and drops the letter before an exponent of three digits.
_PLAIN = r"[+−-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eEdD][+−-]?\d+|(?<=\d{4})[+-]\d{3})?"
_COMMA_GROUPS = r"[+−-]?[1-9]\d{0,2}(?:(?:,\d{3})+\.\d*|(?:,\d{3}){2,})"
_POINT_GROUPS = r"[+−-]?[1-9]\d{0,2}(?:\.\d{3})+,\d+"
_SPACE_GROUPS = r"[+−-]?\d{1,3}(?:[ \xa0\u202f'’]\d{3})+(?:[.,]\d+)?"
_NUMBER = re.compile(f"(?:{_PLAIN}|{_COMMA_GROUPS}|{_POINT_GROUPS}|{_SPACE_GROUPS})(?<!,)", re.ASCII)
_THOUSANDS_OR_DECIMALS = re.compile(r"[+−-]?[1-9]\d{0,2}([.,])\d{3}")
_SEVERAL_NUMBERS = re.compile(r"[+−.\d-][\d.,eEdD+−-]*(?:[\s;]+[+−.\d-][\d.,eEdD+−-]*)+")
_WORD = re.compile(rf"{QUOTED.pattern}(?![^ \t])|(?:[^ \t]|(?<=[^\W\d]) (?=[\[(][^\s\[(]*[\])]))+")
_TO_PYTHON = str.maketrans("−dD,", "-ee.", " \xa0\u202f'’")


def is_number(cell: str) -> bool:
    return len(cell) < 80 and _NUMBER.fullmatch(cell) is not None


def split(line: str, separator: str) -> list[str]:
    """The cells of one line. Between spaces, a unit in brackets stays with the name before it."""
    if separator == _SINGLE_COLUMN:
        return [line.strip().strip('"')]
    if separator == SPACES:
        words = _WORD.findall(line.strip())
        return [word[1:-1].replace('""', '"') if QUOTED.fullmatch(word) else word for word in words]
    cells = line.split(separator)
    if '"' in line:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def find_separator(lines: list[Line], source: str) -> str:
    """The separator under which most lines are rows of numbers; in a tie tab, semicolon, comma, spaces."""
    sample = [text for _, text in lines[:: len(lines) // _SAMPLE + 1]]
    scores = {mark: sum(_is_row(split(text, mark), mark) for text in sample) for mark in "\t;,| "}
    best = max("\t;,|", key=scores.__getitem__)
    if scores[SPACES] > 2 * scores[best] or _fuller_between_spaces(sample, best):
        best = SPACES
    if scores[best] <= sum(_is_lone_number(text) for text in sample):
        best = "," if scores[","] else _SINGLE_COLUMN
    if best == "," and not _commas_separate(lines, source):
        return SPACES if scores[SPACES] >= scores[","] else _SINGLE_COLUMN
    if best == SPACES and not any(len(split(text, SPACES)) > 1 for text in sample if not _grouped(text)):
        number, text = next(line for line in lines if _grouped(line[1]))
        raise _two_ways(source, number, text)
    return best


def _fuller_between_spaces(sample: list[str], separator: str) -> bool:
    """Whether spaces give more complete rows. A title such as "Rotor 37" must not tip the balance."""
    own, spaced = (
        [sum(map(is_number, split(text, mark))) for text in sample] for mark in (separator, SPACES)
    )
    usual = max(2, median_high(own + spaced or [0]))
    return sum(count >= usual for count in spaced) > sum(count >= usual for count in own) and not any(
        "," in word and not is_number(word) for word in split(sample[-1], SPACES)
    )


def _grouped(text: str) -> bool:
    return GROUPED.fullmatch(text.strip()) is not None


def _is_lone_number(text: str) -> bool:
    return is_number(text.strip().strip('"')) and " " not in text.strip()


def _is_row(cells: list[str], separator: str) -> bool:
    if len(cells) < 2 or not any(map(is_number, cells)):
        return False
    may_group = separator != ","
    return not any(_SEVERAL_NUMBERS.fullmatch(c) and not (may_group and is_number(c)) for c in cells)


def _commas_separate(lines: list[Line], source: str) -> bool:
    """Whether "1,5" is two cells. Only a header, or a comma that cannot be a decimal one, can tell."""
    rows = [line for line in lines if _is_row(split(line[1], ","), ",")]
    words = (word for _, text in rows for word in text.split() if "," in word)
    if not all(map(is_number, words)):
        return True
    above = [text for number, text in lines if number < rows[0][0] and not _is_lone_number(text)]
    if above:
        return len(split(above[-1], ",")) == 2 and not re.search(r", \S{1,4}$", above[-1].strip())
    if all(TWO_INTEGERS.fullmatch(text.split()[-1]) for _, text in lines):
        raise _two_ways(source, *rows[0])
    return False


def _two_ways(source: str, number: int, text: str) -> InputError:
    return InputError(
        f"{source}, line {number}: '{text.strip()[:40]}' may be one number or more. Add a header row, or "
        "separate columns by tabs or semicolons."
    )


def read_cells(rows: list[Row], separator: str, source: str) -> list[tuple[Cell, ...]]:
    """The rows with their numbers as floats. "1,234" is read as the table's other numbers imply."""
    numbers = [(line, cell) for line, cells in rows for cell in cells if is_number(cell)]
    grouping = _grouping_mark(numbers, separator, source)
    values = {cell: _value(cell, grouping) for _, cell in numbers}
    return [tuple(values.get(cell, cell) for cell in cells) for _, cells in rows]


def _grouping_mark(numbers: list[tuple[int, str]], separator: str, source: str) -> str:
    """The mark that groups thousands in cells such as 1,234 or 1.234; empty if both are decimal."""
    if not any("," in cell for _, cell in numbers):
        return ""
    doubtful: dict[str, tuple[int, str]] = {}
    decimal, grouping = set(), set()
    for line, cell in numbers:
        marks = re.findall("[.,]", cell)
        if match := _THOUSANDS_OR_DECIMALS.fullmatch(cell):
            doubtful.setdefault(match[1], (line, cell))
        elif len(marks) > 1:
            grouping.add(marks[0])
        else:
            decimal.update(marks)
    if len(grouping) == 1 and not grouping & decimal:
        return grouping.pop()
    if separator == ";" and not decimal and "." not in doubtful:
        return ""
    for mark, (line, cell) in doubtful.items():
        if mark not in decimal:
            raise InputError(
                f"{source}, line {line}: in '{cell}' the '{mark}' may mark decimals or thousands. Save the "
                "numbers with decimal points and without thousands separators."
            )
    return ""


def _value(cell: str, grouping: str) -> Cell:
    marks = re.findall("[.,]", cell)
    if len(marks) > 1:
        grouping = marks[0]
    text = (cell.replace(grouping, "") if grouping else cell).translate(_TO_PYTHON)
    value = float(re.sub(r"(?<=\d)(?=[+-])", "e", text))
    return value if math.isfinite(value) else cell
