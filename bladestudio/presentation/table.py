"""A table of stored-unit values."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from operator import attrgetter
from typing import Any, Self, TypeVar

from bladestudio.presentation.context import Pick
from bladestudio.presentation.finding import Grade

T = TypeVar("T")


@dataclass(frozen=True)
class Column:
    """`key` heads a CSV column. `digits` is how many decimals a person is shown; None for as it is.

    `grades` gives each word of a column of verdicts its grade, the worst first. It colours and sorts them.
    A number below `least` is coloured as not met.
    """

    key: str
    title: str
    quantity: str = ""
    digits: int | None = None
    grades: Mapping[str, Grade] = field(default_factory=dict, compare=False)
    least: float | None = field(default=None, compare=False)

    def grade(self, cell: Any) -> Grade:
        """Only what needs attention is coloured, so a cell that is met is for information."""
        if self.least is not None and isinstance(cell, int | float) and cell < self.least:
            return "not met"
        grade = self.grades.get(cell, "met")
        return "for information" if grade == "met" else grade


@dataclass(frozen=True)
class Table:
    """A cell is a number, a text or None. `picks` gives the mode, if any, that each row selects."""

    name: str
    title: str
    columns: tuple[Column, ...]
    rows: Sequence[tuple[Any, ...]]
    picks: Sequence[Pick | None] = ()

    def records(self) -> list[dict[str, Any]]:
        """Each row by its columns' keys."""
        keys = [column.key for column in self.columns]
        return [dict(zip(keys, row, strict=True)) for row in self.rows]

    def picking_modes(self) -> Self:
        """With picks from the columns nodal_diameter, rpm and mode, and from any of order and wave."""
        picks = [
            Pick(row["nodal_diameter"], row["rpm"], row["mode"], row.get("order"), row.get("wave", ""))
            for row in self.records()
        ]
        return replace(self, picks=picks)


def table_of(name: str, title: str, columns: Mapping[Column, Any]) -> Table:
    """From each column's values, which are sequences or arrays of one length."""
    values = (each.tolist() if hasattr(each, "tolist") else each for each in columns.values())
    return Table(name, title, tuple(columns), list(zip(*values, strict=True)))


def table_from(
    name: str, title: str, records: Iterable[T], columns: Mapping[Column, str | Callable[[T], Any]]
) -> Table:
    """A row for each record. A column takes the attribute named, such as "spot.mean", or a function."""
    getters = [attrgetter(each) if isinstance(each, str) else each for each in columns.values()]
    return Table(name, title, tuple(columns), [tuple(get(record) for get in getters) for record in records])
