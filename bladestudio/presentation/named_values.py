"""Tables in display units. A name that ends in its unit gives a title and a quantity."""

from dataclasses import replace
from typing import Any

import numpy as np

from bladestudio.model.units import UnitSystem, display_unit
from bladestudio.presentation.table import Column, Table
from bladestudio.presentation.wording import titled

_SUFFIXES = {
    **{"_kg_m2": "inertia", "_kg_m": "unbalance", "_n_per_m": "stiffness", "_n_m": "moment", "_kg": "mass"},
    **{"_pa": "stress", "_m": "length", "_n": "force", "_hz": "frequency", "_deg": "angle"},
    **{"_rpm": "speed", "_percent": "percent", "_s": "time"},
}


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


def holds_named_values(table: Table) -> bool:
    return [column.key for column in table.columns] == ["quantity", "value"]


def in_units(table: Table, units: UnitSystem) -> Table:
    """The table in display units, which its titles name. One of named quantities gets a column of units."""
    if holds_named_values(table):
        named = [(*named_quantity(key), value) for key, value in table.rows]
        rows = [(title, shown(value, q, units), display_unit(q, units).symbol) for title, q, value in named]
        return Table(table.name, table.title, (*table.columns, Column("unit", "Unit")), rows)
    quantities = [column.quantity for column in table.columns]
    columns = tuple(
        # Metres and millimetres cannot share a count of decimals.
        replace(
            c,
            title=titled(c.title, c.quantity, units),
            quantity="",
            digits=None if c.quantity == "length" else c.digits,
        )
        for c in table.columns
    )
    rows = [tuple(shown(*cell, units) for cell in zip(row, quantities, strict=True)) for row in table.rows]
    return Table(table.name, table.title, columns, rows)
