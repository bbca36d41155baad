"""Tables as CSV for programs and spreadsheets."""

import csv
from typing import Any, TextIO

from bladestudio.presentation.table import Table


def safe_cell(text: str) -> str:
    """Text that a spreadsheet will not run as a formula."""
    return (
        f"'{text}"
        if text.lstrip().startswith(("=", "+", "-", "@")) or text.startswith(("\t", "\r"))
        else text
    )


def _cell(value: Any) -> str:
    if value is None:
        return ""
    return safe_cell(value) if isinstance(value, str) else f"{value:.9g}"


def write_csv(table: Table, stream: TextIO) -> None:
    """One header row of keys, which name their units, then the values."""
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerow(column.key for column in table.columns)
    writer.writerows(map(_cell, row) for row in table.rows)
