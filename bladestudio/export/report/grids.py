"""From a table of stored values to one that is read."""

import re
from typing import Any

import numpy as np

from bladestudio.export.report.document import Grid
from bladestudio.model.units import UnitSystem
from bladestudio.presentation.finding import worst
from bladestudio.presentation.named_values import in_units
from bladestudio.presentation.table import Column, Table
from bladestudio.presentation.wording import number

_FIGURES = 5
_LARGE = 1e7
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """Control characters and broken Unicode, which no format can hold, become the replacement mark."""
    return _UNPRINTABLE.sub("\ufffd", text.replace("\r\n", "\n"))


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
    graded = any(column.grades or column.least for column in table.columns)
    grades = [worst(map(Column.grade, table.columns, row)) for row in table.rows[:most_rows] if graded]
    table, count = in_units(table, units), len(table.rows)
    headings, align, columns, notes = [], "", [], []
    for column, *values in zip(table.columns, *table.rows[:most_rows], strict=True):
        texts = _texts(_aligned(values) if column.key in lengths else column.digits, values, figures)
        if column.title == "Note":
            marks = {text: str(n) for n, text in enumerate(dict.fromkeys(filter(None, texts)), 1)}
            texts = [marks.get(text, "") for text in texts]
            notes += [f"Note {mark}: {text}" for text, mark in marks.items()]
        if any(texts):
            is_text = column.key != "value" and any(isinstance(value, str) for value in values)
            headings.append(printable(column.title))
            align += "l" if is_text else "r"
            columns.append(texts)
    if count > most_rows:
        notes.append(f"The first {most_rows} of {count} rows. The workbook has them all.")
    rows = tuple(zip(*columns, strict=True))
    return Grid(printable(table.title), tuple(headings), align, rows, tuple(notes), tuple(grades))
