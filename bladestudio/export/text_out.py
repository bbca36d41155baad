"""Tables as aligned text for the terminal."""

from typing import Any

from bladestudio.model.units import display_unit
from bladestudio.presentation.table import Column, Table


def _cell(value: Any, column: Column) -> str:
    if value is None or isinstance(value, str):
        return " ".join((value or "").split())
    shown = display_unit(column.quantity, "SI").shown(value)
    return f"{shown:.6g}" if column.digits is None else f"{shown:.{column.digits}f}"


def as_text(table: Table) -> str:
    columns = []
    for index, column in enumerate(table.columns):
        values = [row[index] for row in table.rows]
        cells = [
            column.title,
            display_unit(column.quantity, "SI").symbol,
            *(_cell(v, column) for v in values),
        ]
        align = str.ljust if any(isinstance(value, str) for value in values) else str.rjust
        columns.append([align(cell, max(map(len, cells))) for cell in cells])
    return "\n".join("  ".join(line).rstrip() for line in zip(*columns, strict=True))
