"""Cells to and from a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

from PySide6.QtWidgets import QApplication

from bladestudio.core.errors import InputError
from bladestudio.formats.tables.cells import is_number
from bladestudio.formats.tables.clipboard import parse_table
from bladestudio.gui.text import tr
from bladestudio.gui.widgets.fields import Field

_HEADING = re.compile(r"(.*?)\s*(?:[(\[](.*)[)\]]|,(.*))?", re.S)
_BARE_NUMBER = re.compile(r"[-+−]?[\d.,\s]+(?:[eE][-+]?\d+)?")


def copy_cells(rows: Iterable[Sequence[str]]) -> None:
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(rows)
    QApplication.clipboard().setText(text.getvalue())


def _heading(cell: str, fields: list[Field]) -> tuple[int | None, str]:
    """The column that a heading such as `Radius (in)` names, and its unit."""
    match = _HEADING.fullmatch(cell.strip())
    assert match is not None
    titles = [field.title.casefold() for field in fields]
    title = match[1].casefold()
    return titles.index(title) if title in titles else None, (match[2] or match[3] or "").strip()


def pasted_cells(text: str, fields: list[Field], first_column: int) -> list[dict[int, str]]:
    """Rows of text by column. A row of headings, if there is one, gives the columns' order and units."""
    rows = parse_table(text)
    if not rows:
        raise InputError(tr("There is no table on the clipboard. Copy some cells first."))
    places: list[tuple[int | None, str]] = [(first_column + index, "") for index in range(len(rows[0]))]
    for index, cells in enumerate(rows[:-1]):
        if any(map(is_number, cells)):
            break
        headings = [_heading(cell, fields) for cell in cells]
        if any(place is not None for place, _ in headings):
            if unknown := [c for c, (place, _) in zip(cells, headings, strict=True) if c and place is None]:
                known = ", ".join(field.title for field in fields)
                raise InputError(tr("There is no column '{0}'. Use {1}.").format(unknown[0], known))
            places, rows = headings, rows[index + 1 :]
            break
    table = []
    for cells in rows:
        by_column = {}
        for cell, (place, unit) in zip(cells, places, strict=True):
            if place is not None and place < len(fields):
                with_unit = unit and fields[place].quantity and _BARE_NUMBER.fullmatch(cell)
                by_column[place] = f"{cell} {unit}" if with_unit else cell
            elif cell:
                raise InputError(
                    tr("The pasted cells do not fit. Start further left, or copy fewer columns.")
                )
        table.append(by_column)
    return table
