"""The project's inputs as tables, generated from its records, so that a new one needs no line here."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, Literal, get_origin

import numpy as np

from bladestudio.export.report.document import Grid
from bladestudio.export.report.grids import grid_of, printable
from bladestudio.model.base import Record
from bladestudio.model.material import Material
from bladestudio.model.mesh import SectorMesh
from bladestudio.model.project import Project
from bladestudio.model.units import UnitSystem, display_unit
from bladestudio.model.wheel import Wheel
from bladestudio.presentation.named_values import named_quantity, shown
from bladestudio.presentation.table import Column, Table
from bladestudio.presentation.wording import choice_title, number
from bladestudio.study.analyses import ANALYSES

_FIGURES = 7
"""As in the forms: an input is printed as it was typed."""

_COLUMNS = tuple(Column(key, key.capitalize()) for key in ("input", "value", "unit", "meaning"))
_LONGEST_CELL = 100
_MOST_ROWS = 120
_TEXTS = "name", "notes", "signatures"


@dataclass(frozen=True)
class InputTable(Table):
    """`notes` say what the numbers of a column without a unit mean."""

    notes: tuple[str, ...] = ()


def _rows(title: str, records: tuple[Record, ...]) -> InputTable:
    fields = type(records[0]).model_fields
    columns = tuple(Column(f"input_{name}", *_heading(records[0], name)) for name in fields)
    rows = [tuple(_value(record, name) for name in fields) for record in records]
    notes = tuple(
        f"{column.title}: {info.description}"
        for column, info, *values in zip(columns, fields.values(), *rows, strict=True)
        if info.description and not column.quantity and any(isinstance(value, float) for value in values)
    )
    return InputTable("", title, columns, rows, notes=notes)


def _fields_read(project: Project, analyses: list[str]) -> tuple[set[str], list[Record]]:
    """The project's fields that these analyses depend on, and the records that they take whole."""
    names, records = set(analyses), []

    class Watched(Project):
        def __getattribute__(self, name: str) -> Any:
            names.add(name)
            return super().__getattribute__(name)

    watched = Watched.model_construct(**dict(project))
    pending = [ANALYSES[name].inputs(watched) for name in analyses]
    while pending:
        if isinstance(value := pending.pop(), tuple | list):
            pending += value
        elif isinstance(value, Record):
            records.append(value)
    return names, records


def _heading(record: Record, name: str) -> tuple[str, str]:
    """A field's title and quantity."""
    info, (title, quantity) = type(record).model_fields[name], named_quantity(name)
    extra: Any = info.json_schema_extra or {}
    if info.title and not isinstance(getattr(record, name), tuple):
        quantity = ""  # Its title or its tip says what it is in.
    return info.title or title, extra.get("quantity") or quantity


def _value(record: Record, name: str) -> Any:
    value = getattr(record, name)
    is_choice = isinstance(value, bool) or get_origin(type(record).model_fields[name].annotation) is Literal
    return choice_title(value) if is_choice else value


def _is_default(record: Record, name: str) -> bool:
    return bool(getattr(record, name) == type(record).model_fields[name].default)


def _is_flat(record: Record) -> bool:
    return not any(isinstance(value, Record | tuple | np.ndarray) for _, value in record)


class _Walk:
    def __init__(self, units: UnitSystem, used: set[int]) -> None:
        self._units, self._used = units, used
        self._first_titles: dict[Material, str] = {}

    def tables(self, title: str, value: Any) -> Iterator[InputTable]:
        if isinstance(value, Record):
            yield from self._record(title, value)
        elif all(type(row) is type(value[0]) and _is_flat(row) for row in value):
            yield _rows(title, value)
        else:
            for count, row in enumerate(value, 1):
                yield from self._record(f"{title} {count}", row)

    def _record(self, title: str, record: Record) -> Iterator[InputTable]:
        if isinstance(record, Material) and self._first_titles.setdefault(record, title) != title:
            same = [("Name", record.name, "", ""), ("Data", f"As under {self._first_titles[record]}", "", "")]
            yield InputTable("", title, _COLUMNS, same)
            return
        rows, children = [], []
        # Of a record that only gathers others, those that nobody stated or used are left out.
        gathers = all(isinstance(value, Record) for _, value in record)
        for name, value in record:
            (label, quantity), tip = _heading(record, name), type(record).model_fields[name].description
            if size := _size(value):
                rows.append((label, size, "", tip))
            elif isinstance(value[0] if isinstance(value, tuple) and value else value, Record):
                if not (gathers and _is_default(record, name) and id(value) not in self._used):
                    children.append((f"{title} › {label}", value))
            elif tip or value not in (None, "", ()):
                rows.append((label, *self._stated(_value(record, name), quantity), tip))
        if rows:
            yield InputTable("", title, _COLUMNS, rows)
        for child in children:
            yield from self.tables(*child)

    def _stated(self, value: Any, quantity: str) -> tuple[Any, str]:
        """With its unit."""
        if value in (None, "", ()):
            return "none" if value == () else "not stated", ""
        symbol = display_unit(quantity, self._units).symbol
        if not isinstance(value, tuple):
            return shown(value, quantity, self._units), symbol
        if isinstance(value[0], str):
            return "\n".join(value), ""
        return ", ".join(number(shown(each, quantity, self._units), _FIGURES) for each in value), symbol


def _size(value: Any) -> str:
    """Of bulk data, which stay in the project file; empty for anything else."""
    if isinstance(value, np.ndarray):
        return f"{' × '.join(map(str, value.shape))} values"
    if isinstance(value, SectorMesh):
        return f"{len(value.nodes)} nodes and {len(value.elements)} elements; sectors: {value.sectors}"
    first = value[0] if isinstance(value, tuple) and value else None
    if isinstance(first, Record) and all(isinstance(each, np.ndarray) for _, each in first):
        return f"{len(value)} sets of points"
    return ""


def input_tables(project: Project, analyses: list[str], units: UnitSystem) -> dict[str, list[InputTable]]:
    """By the title of each of the project's fields that was stated, or that one of `analyses` depends on."""
    names, records = _fields_read(project, analyses)
    walk, found = _Walk(units, set(map(id, records))), {}
    for name, value in project:
        # The settings of an analysis that cannot run were only looked at to see whether it can.
        idle = name in ANALYSES and ANALYSES[name].missing(project) and type(value) not in map(type, records)
        if name in _TEXTS or value is None or (_is_default(project, name) and (idle or name not in names)):
            continue
        if _is_void(project, name):
            continue
        title = _heading(project, name)[0]
        if tables := list(walk.tables(title, value)):
            found[title] = tables
    return found


def input_grid(table: InputTable, group: str, units: UnitSystem) -> Grid:
    """As printed under the heading `group`. A long text, such as a source, stands below its table."""
    title = table.title.removeprefix(f"{group} › ") if table.title != group else ""
    if table.columns != _COLUMNS:
        grid = grid_of(table, units, _MOST_ROWS, _FIGURES)
        return replace(grid, title=printable(title), notes=(*grid.notes, *table.notes))
    rows, notes = [], []
    for label, value, symbol, _ in table.rows:
        text = number(value, _FIGURES) if isinstance(value, float) else printable(str(value))
        text += f" {symbol}" if symbol and symbol != "°" else symbol
        if len(text) > _LONGEST_CELL:
            notes.append(f"{label}: {text}")
        rows.append((label, "see below" if len(text) > _LONGEST_CELL else text))
    return Grid(printable(title), ("Input", "Value"), "ll", tuple(rows), tuple(notes))


def _is_void(project: Project, name: str) -> bool:
    """Whether the field is left over from another geometry, and would mislead."""
    if name == "import_log" and project.import_log:
        return project.import_log.source != getattr(
            getattr(project.geometry, "blade", project.geometry), "source", ""
        )
    return name == "mesh" and not isinstance(project.geometry, Wheel)
