"""A table of stored-unit values."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Column:
    """`key` heads a CSV column. `digits` is how many decimals a person is shown; None for as it is."""

    key: str
    title: str
    quantity: str = ""
    digits: int | None = None


@dataclass(frozen=True)
class Table:
    """A cell is a number, a text or None."""

    name: str
    title: str
    columns: tuple[Column, ...]
    rows: Sequence[tuple[Any, ...]]
