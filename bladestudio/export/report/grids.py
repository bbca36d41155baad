"""From a table of stored values to one that is read."""

import re
from typing import Any

import numpy as np

from bladestudio.export.report.document import Grid, Tone
from bladestudio.model.units import UnitSystem, display_unit
from bladestudio.presentation.table import Column, Table
from bladestudio.presentation.wording import number, titled

_FIGURES = 5
_LARGE = 1e7
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_SUFFIXES = {
    **{"_kg_m2": "inertia", "_kg_m": "unbalance", "_n_per_m": "stiffness", "_n_m": "moment", "_kg": "mass"},
    **{"_pa": "stress", "_m": "length", "_n": "force", "_hz": "frequency", "_deg": "angle"},
    **{"_rpm": "speed", "_percent": "percent", "_s": "time"},
}
_TONES: dict[str, Tone] = {
    **dict.fromkeys(("in band", "margin too small", "flutter", "overloaded"), "fails"),
    **dict.fromkeys(("fails", "factor too small"), "fails"),
    "not judged": "open",
}


def printable(text: str) -> str:
    """Control characters and broken Unicode, which no format can hold, become the replacement mark."""
    return _UNPRINTABLE.sub("\ufffd", text.replace("\r\n", "\n"))


def named_quantity(key: str) -> tuple[str, str]:
    """The title and the quantity of a name that ends in its unit, such as `tip_growth_m`."""
    suffix = next((suffix for suffix in _SUFFIXES if f"_{key}".endswith(suffix)), "")
    quantity = _SUFFIXES.get(suffix, "")
    words = f"_{key}".removesuffix(suffix).replace("_", " ").strip()
    if quantity in ("speed", "frequency") and quantity not in words:
        words = f"{words}, {quantity}" if words else quantity
    return words[:1].upper() + words[1:], quantity


def shown(value: Any, quantity: str, units: UnitSystem) -> Any:
    """A number in the display unit; anything else as it is."""
    value = value.item() if isinstance(value, np.generic) else value
    converts = quantity and isinstance(value, int | float) and not isinstance(value, bool)
    return display_unit(quantity, units).shown(value) if converts else value


def in_units(table: Table, units: UnitSystem) -> Table:
    """The table in display units, which its titles name. One of named quantities gets a column of units."""
    if [column.key for column in table.columns] == ["quantity", "value"]:
        named = [(*named_quantity(key), value) for key, value in table.rows]
        rows = [(title, shown(value, q, units), display_unit(q, units).symbol) for title, q, value in named]
        return Table(table.name, table.title, (*table.columns, Column("unit", "Unit")), rows)
    quantities = [column.quantity for column in table.columns]
    columns = tuple(
        # Metres and millimetres cannot share a count of decimals.
        Column(c.key, titled(c.title, c.quantity, units), "", None if c.quantity == "length" else c.digits)
        for c in table.columns
    )
    rows = [tuple(shown(*cell, units) for cell in zip(row, quantities, strict=True)) for row in table.rows]
    return Table(table.name, table.title, columns, rows)


def _cell(value: Any, digits: int | None, figures: int) -> str:
    if value is None or isinstance(value, str):
        return printable(value or "")
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not np.isfinite(value):
        return "" if np.isnan(value) else "∞" if value > 0 else "-∞"
    if digits is None or abs(value) >= _LARGE:
        if 0 < abs(value) < 1e-3 or (isinstance(value, float) and abs(value) >= _LARGE):
            return np.format_float_scientific(value, figures - 1, trim="-", exp_digits=1)
        return str(value) if isinstance(value, int) else number(value, figures)
    return f"{value:z.{digits}f}"


def _texts(digits: int | None, values: list[Any], figures: int) -> list[str]:
    sizes = [abs(value) for value in values if isinstance(value, int | float)]
    if digits and 0 < max(sizes, default=0) < 10.0**-digits:
        return [_cell(value, None, 2) for value in values]  # They would all be printed as zero.
    return [_cell(value, digits, figures) for value in values]


def _aligned(values: list[Any]) -> int | None:
    """The decimals that give the largest of some lengths five figures, or fewer if all are round."""
    known = np.abs([value for value in values if isinstance(value, int | float)])
    if not known.any() or not np.isfinite(known).all():
        return None
    most = max(4 - int(np.floor(np.log10(known.max()))), 0)
    return next(digits for digits in range(most + 1) if (known.round(digits) == known.round(most)).all())


def grid_of(table: Table, units: UnitSystem, most_rows: int, figures: int = _FIGURES) -> Grid:
    """Without its empty columns. A column of notes becomes numbered notes below it."""
    lengths = {c.key for c in table.columns if c.quantity == "length" and figures == _FIGURES}
    table, count = in_units(table, units), len(table.rows)
    headings, align, columns, notes = [], "", [], []
    tones: list[Tone] = []
    for column, *values in zip(table.columns, *table.rows[:most_rows], strict=True):
        texts = _texts(_aligned(values) if column.key in lengths else column.digits, values, figures)
        if column.title == "Note":
            marks = {text: str(n) for n, text in enumerate(dict.fromkeys(filter(None, texts)), 1)}
            texts = [marks.get(text, "") for text in texts]
            notes += [f"Note {mark}: {text}" for text, mark in marks.items()]
        if column.key == "verdict":
            tones = [_TONES.get(text, "") for text in texts]
        if any(texts):
            is_text = column.key != "value" and any(isinstance(value, str) for value in values)
            headings.append(printable(column.title))
            align += "l" if is_text else "r"
            columns.append(texts)
    if count > most_rows:
        notes.append(f"The first {most_rows} of {count} rows. The workbook has them all.")
    rows = tuple(zip(*columns, strict=True))
    return Grid(printable(table.title), tuple(headings), align, rows, tuple(notes), tuple(tones))
