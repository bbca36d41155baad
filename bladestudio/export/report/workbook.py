"""All tables in one workbook: numbers as numbers in full precision, and text that is never a formula."""

import io
import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from xlsxwriter import Workbook

from bladestudio.core.errors import InputError
from bladestudio.core.progress import Progress
from bladestudio.export.report.chapters import stamp
from bladestudio.export.report.document import STRIPE
from bladestudio.export.report.grids import printable
from bladestudio.export.report.inputs import input_tables
from bladestudio.presentation.named_values import in_units
from bladestudio.presentation.table import Column, Table
from bladestudio.study.analyses import ANALYSES
from bladestudio.study.review import Review

_MOST_ROWS = 1_048_575
_MOST_LETTERS = 32_767
_LONGEST_NAME = 31


def _listing(title: str, headings: str, rows: Iterable[tuple[Any, ...]]) -> Table:
    return Table(title, title, tuple(Column(word, word) for word in headings.split()), list(rows))


class _Book:
    def __init__(self, stream: io.BytesIO) -> None:
        self.file = Workbook(stream, {"in_memory": True})
        self._formats: dict[str, Any] = {}

    def _format(self, **look: Any) -> Any:
        if (key := repr(look)) not in self._formats:
            self._formats[key] = self.file.add_format({"valign": "top", **look})
        return self._formats[key]

    def text(self, sheet: Any, row: int, column: int, text: str, **look: Any) -> None:
        text = printable(text)[:_MOST_LETTERS]
        # The library takes a string in these tags for ready-made rich text. A space is the lesser evil.
        text += " " if text.startswith("<r>") and text.endswith("</r>") else ""
        # The prefix keeps it text when somebody edits the cell.
        sheet.write_string(row, column, text, self._format(quote_prefix=True, **look))

    def table(self, sheet: Any, top: int, table: Table, **look: Any) -> int:
        """Returns the row below it."""
        for index, (column, *values) in enumerate(zip(table.columns, *table.rows, strict=True)):
            self.text(sheet, top, index, column.title, bold=True, bottom=1, bg_color=STRIPE, text_wrap=True)
            digits = column.digits
            decimals = self._format(num_format="General" if digits is None else f"{0:.{digits}f}")
            for row, value in enumerate(values, top + 1):
                if isinstance(value, str):
                    if value:
                        self.text(sheet, row, index, value, **look)
                elif value is not None and not math.isnan(value):
                    if math.isinf(value):
                        self.text(sheet, row, index, "∞" if value > 0 else "-∞")
                    else:
                        small = digits and 0 < abs(value) < 10.0**-digits
                        sheet.write_number(
                            row, index, value, self._format(num_format="0.0E+00") if small else decimals
                        )
        return top + len(table.rows) + 1

    def stacked(self, name: str, lines: list[str], tables: list[Table], widths: tuple[int, ...]) -> None:
        """A sheet of some lines, then tables under their titles."""
        sheet, row = self.file.add_worksheet(name), len(lines) + bool(lines)
        for index, line in enumerate(lines):
            self.text(sheet, index, 0, line, bold=index in (0, 2))
        for table in tables:
            self.text(sheet, row, 0, table.title, bold=True)
            row = self.table(sheet, row + 1, table, text_wrap=name != "Inputs") + 1
        sheet.set_column(len(widths), 20, 16)
        for index, width in enumerate(widths):
            sheet.set_column(index, index, width)

    def sheet(self, name: str, table: Table) -> None:
        if len(table.rows) > _MOST_ROWS:
            raise InputError(
                f"{table.title} has {len(table.rows)} rows, more than a sheet can hold. 'bladestudio run' "
                "writes it as CSV."
            )
        sheet = self.file.add_worksheet(name)
        self.table(sheet, 0, table)
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, len(table.rows), len(table.columns) - 1)
        for index, (column, *values) in enumerate(zip(table.columns, *table.rows[:200], strict=True)):
            longest = max((len(value) for value in values if isinstance(value, str)), default=0)
            sheet.set_column(index, index, min(max(longest, min(len(column.title), 22), 8) + 4, 60))


def as_workbook(review: Review, progress: Progress) -> bytes:
    project, units, verdict = review.project, review.units, review.verdict
    sheets: dict[str, tuple[str, Table]] = {}
    for listing, table in review.tables.items():
        name = table.name[:_LONGEST_NAME]
        sheets[f"{name[:-4]}~{len(sheets)}" if name in sheets else name] = (
            ANALYSES[listing.analysis].title,
            table,
        )
    book = _Book(stream := io.BytesIO())
    book.file.set_properties({"title": printable(project.name), "comments": stamp(project)})
    outcomes = [
        (ANALYSES[n].title, f.grade.capitalize(), f.sentence, str(f.margin or ""))
        for n, f in review.findings.items()
    ]
    outcomes += [(ANALYSES[each.name].title, each.outcome, each.reason, "") for each in review.absences]
    warnings = ((ANALYSES[n].title, "Warning", text) for n in review.names for text in review.own_doubts(n))
    contents = ((title, name, table.title) for name, (title, table) in sheets.items())
    listings = (
        _listing("Findings", "Analysis Outcome Finding Margin", outcomes),
        _listing("Warnings", "Analysis Kind Text", warnings),
        _listing("Sheets", "Analysis Sheet Table", contents),
    )
    lines = [project.name, stamp(project), verdict.title, *verdict.lines]
    if signed := str(project.signatures):
        lines.append(signed)
    book.stacked("Verdict", lines, [table for table in listings if table.rows], (26, 28, 110, 40))
    groups = input_tables(project, review.names, units).values()
    inputs = [
        replace(in_units(table, units), title=" · ".join((table.title, *table.notes)))
        for tables in groups
        for table in tables
    ]
    book.stacked("Inputs", ["Notes", project.notes] if project.notes else [], inputs, (28, 22))
    for index, (name, (_, table)) in enumerate(sheets.items()):
        progress(index / len(sheets), "Filling the workbook")
        book.sheet(name, in_units(table, units))
    book.file.close()
    return stream.getvalue()
