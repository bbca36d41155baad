"""A table of one value for each blade: deviations, measured frequencies or tip masses."""

import re
from pathlib import Path

import numpy as np

from bladestudio.core.errors import InputError
from bladestudio.formats.faults import located
from bladestudio.formats.tables.number_table import NumberTable, read_table
from bladestudio.model.mistuning import MOST_BLADES, Pattern, Quantity, Scale

_NUMBER_NAMES = (
    "blade",
    "blade number",
    "blade no",
    "slot",
    "position",
    "number",
    "no",
    "n",
    "#",
    "№",
    "лопатка",
)
_QUANTITIES: dict[str, Quantity] = {
    "stiffness|modulus|young|ж[её]стк": "stiffness",
    "freq|частот|^f$|^f ": "frequency",
    "density": "density",
    "thickness": "thickness",
    "length": "length",
    "tip ?mass": "tip_mass",
    "damping": "damping",
}
_UNITS: dict[str, Scale] = {
    r"%|percent|\bpct\b": "percent",
    r"\b(hz|hertz|гц)\b": "hertz",
    r"\b(g|grams?)\b": "grams",
    "fraction": "fraction",
}
_HEADERS = "stiffness_deviation or frequency_deviation for fractions, the same with _percent, or frequency_hz"


class UnstatedMeaning(InputError):
    """Nothing says what the numbers are."""


def _heading(table: NumberTable, column: int) -> str:
    return f"{table.names[column]} {table.units[column]}".casefold().replace("_", " ").strip()


def _meaning(table: NumberTable, column: int) -> tuple[Quantity | None, Scale | None]:
    """What the header says of a column. A deviation without any unit is a fraction."""
    heading = _heading(table, column)
    quantities = [name for words, name in _QUANTITIES.items() if re.search(words, heading)]
    unit = next((name for words, name in _UNITS.items() if re.search(words, heading)), None)
    relative = bool(re.search("dev|delta|δ|mistun|change|отклон", heading))
    if unit == "hertz" and relative:
        raise InputError(
            f"{table.source}, column {column + 1}: give the frequencies in hertz, not their deviations."
        )
    if unit is None and relative and table.units[column] in ("", "-", "1"):
        unit = "fraction"
    return (quantities[0] if len(quantities) == 1 else "frequency" if unit == "hertz" else None), unit


def _blade_order(table: NumberTable, column: int | None) -> np.ndarray:
    """The row of each blade."""
    count = len(table.rows)
    if column is None:
        return np.arange(count)
    numbers = table.numbers(column)
    seen: dict[float, int] = {}
    for row, number in enumerate(numbers.tolist()):
        if number in seen:
            raise InputError(
                f"{table.place(row, column)}: blade {number:g} is repeated from line "
                f"{table.lines[seen[number]]}. List each blade once."
            )
        seen[number] = row
    if missing := sorted(set(range(1, count + 1)) - seen.keys()):
        raise InputError(
            f"{table.source} lists {count} blades, but blade {missing[0]} is missing. Number the blades from "
            "1, with one row for each blade of the wheel."
        )
    return np.argsort(numbers)


def _columns(table: NumberTable) -> tuple[int | None, list[int]]:
    """The column of blade numbers, if there is one, and those of values."""
    numeric = [c for c in range(len(table.names)) if any(not isinstance(row[c], str) for row in table.rows)]
    number = table.find(*_NUMBER_NAMES)
    if number is None and len(numeric) > 1 and _meaning(table, numeric[0])[0] is None:
        number = numeric[0]
    named = [column for column in range(len(table.names)) if all(_meaning(table, column))]
    return number, [column for column in sorted({*numeric, *named}) if column != number]


def patterns_in(
    table: NumberTable, quantity: Quantity | None = None, unit: Scale | None = None
) -> tuple[Pattern, ...]:
    """One pattern for each column whose header says what it is, unless `quantity` and `unit` say so.

    A header may name one blade mode, as `frequency_hz_mode_2` does.
    """
    if len(table.rows) > MOST_BLADES:
        raise InputError(
            f"{table.source} has {len(table.rows)} rows; a wheel has at most {MOST_BLADES} blades."
        )
    number, columns = _columns(table)
    order = _blade_order(table, number)
    patterns: dict[tuple[str, int | None], Pattern] = {}
    for column in [each for each in columns if _meaning(table, each)[0]] or columns:
        own_quantity, own_unit = _meaning(table, column)
        if (quantity and own_quantity not in (None, quantity)) or (unit and own_unit not in (None, unit)):
            raise InputError(
                f"{table.source}: the header of column {column + 1}, '{table.names[column][:40]}', "
                "contradicts what the numbers were said to be. Change one of the two."
            )
        mode = re.search(r"mode ?(\d{1,3})", _heading(table, column))
        meaning = {
            "quantity": quantity or own_quantity,
            "unit": unit or own_unit,
            "blade_mode": mode and int(mode[1]),
        }
        if not (meaning["quantity"] and meaning["unit"]):
            raise UnstatedMeaning(
                f"{table.source} does not say what column {column + 1} is. Head it {_HEADERS}."
            )
        values = table.numbers(column)[order].tolist()
        with located(f"{table.source}, column {column + 1}"):
            pattern = Pattern.checked({**meaning, "values": values})
        if patterns.setdefault(pattern.subject, pattern) is not pattern:
            raise InputError(
                f"{table.source}: column {column + 1} repeats an earlier one, and would count twice. "
                "Keep one, or name each one's blade mode, as in frequency_hz_mode_2."
            )
    if not patterns:
        raise InputError(f"{table.source} has blade numbers but no values. Add a column headed {_HEADERS}.")
    return tuple(patterns.values())


def read_mistuning(
    path: Path | str, quantity: Quantity | None = None, unit: Scale | None = None
) -> tuple[Pattern, ...]:
    """The patterns in a CSV or text file with one row for each blade."""
    return patterns_in(read_table(path), quantity, unit)
