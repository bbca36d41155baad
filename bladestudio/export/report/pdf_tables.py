"""Tables on a page of fixed width. One that is too wide is printed in parts, with its rows numbered."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import Any

from reportlab.platypus import CondPageBreak, LongTable, Spacer

from bladestudio.export.report.document import BOX_COLOURS, INK, MUTED, RULE, STRIPE, Grid
from bladestudio.export.report.pdf_type import PLAIN, paragraph, spelled, style, width_of

_PAD = 3.0
_MOST_UNFOLDED = 15
_TALLEST_WHOLE = 220.0
_LONGEST_WORD = 90.0
_LONGEST_UNBROKEN = 75.0


@dataclass(frozen=True)
class _Column:
    """It needs the `least` width, and breaks no line of its cells at the `full` one."""

    heading: str
    align: str
    cells: tuple[str, ...]
    widths: tuple[float, ...]
    least: float
    full: float


def _column(heading: str, align: str, cells: tuple[str, ...], size: float, unbroken: float = 0.0) -> _Column:
    widths = tuple(width_of(cell, size) for cell in cells)
    words = {word for cell in cells for word in cell.split()}
    needs = [min(width_of(word, size), _LONGEST_WORD) for word in words]
    needs += [min(width_of(word, size - 0.5, True), _LONGEST_WORD) for word in heading.split()]
    least = max(*needs, min(max(widths), unbroken), 0.0) + 2 * _PAD + 0.5
    full = max(*widths, min(width_of(heading, size - 0.5, True), _LONGEST_UNBROKEN)) + 2 * _PAD + 0.5
    return _Column(heading, align, cells, widths, least, max(least, full))


def _parts(columns: list[_Column], room: float, size: float) -> list[list[_Column]]:
    total = sum(column.least for column in columns)
    numbers = _column("Row", "r", tuple(str(n + 1) for n in range(len(columns[0].cells))), size)
    parts, share = [[numbers]], 1.1 * total / -(-total // (0.9 * room - numbers.least)) + numbers.least
    for column in columns:
        if sum(each.least for each in parts[-1]) + column.least > min(share, room):
            parts.append([numbers])
        parts[-1].append(column)
    return parts


def _widths(columns: list[_Column], room: float) -> list[float]:
    """Spare room goes to the columns that wrap, the narrowest first."""
    is_list = len(columns) in (2, 3) and all(column.align == "l" for column in columns)
    if is_list and (len(columns) == 2 or columns[1].full < 0.14 * room):
        # Lists of inputs and of findings line up from one to the next.
        first = [0.22, 0.14][: len(columns) - 1]
        return [room * share for share in (*first, 1 - sum(first))]
    widths, spare = [column.least for column in columns], room - sum(column.least for column in columns)
    order = sorted(range(len(columns)), key=lambda i: columns[i].full - columns[i].least)
    for done, index in enumerate(order):
        gain = min(columns[index].full - widths[index], spare / (len(order) - done))
        widths[index], spare = widths[index] + gain, spare - gain
    return [width + min(spare / len(widths), 22) for width in widths]


def _table(grid: Grid, columns: list[_Column], room: float, size: float) -> LongTable:
    widths, data = _widths(columns, room), []
    commands: list[tuple[Any, ...]] = [
        ("FONT", (0, 0), (-1, -1), PLAIN, size, 1.28 * size),
        ("TEXTCOLOR", (0, 0), (-1, -1), INK),
        *((f"{side}PADDING", (0, 0), (-1, -1), _PAD) for side in ("LEFT", "RIGHT")),
        *((f"{side}PADDING", (0, 0), (-1, -1), 0.25 * size) for side in ("TOP", "BOTTOM")),
        *(("VALIGN", (0, 1), (-1, -1), "TOP"), ("BACKGROUND", (0, 0), (-1, 0), STRIPE)),
        *(("LINEBELOW", (0, 1), (-1, -1), 0.3, RULE), ("LINEBELOW", (0, 0), (-1, 0), 0.6, MUTED)),
    ]
    for index, (column, width) in enumerate(zip(columns, widths, strict=True)):
        right = column.align == "r"
        commands.append(("ALIGN", (index, 0), (index, -1), "RIGHT" if right else "LEFT"))
        if right and index + 1 < len(columns) and width >= column.full + 6:  # Clear of the text beside it.
            commands.append(("RIGHTPADDING", (index, 0), (index, -1), _PAD + 6))
        commands.append(("TEXTCOLOR", (index, 1), (index, -1), INK))
        cells = [
            # A plain string is set many times faster than a paragraph, and is never read as markup.
            spelled(cell) if needed <= width - 2 * _PAD else paragraph(cell, style(size))
            for cell, needed in zip(column.cells, column.widths, strict=True)
        ]
        data.append([paragraph(column.heading, style(size - 0.5, True, right=right)), *cells])
    commands += [
        ("BACKGROUND", (0, row), (-1, row), BOX_COLOURS[grade][1])
        for row, grade in enumerate(grid.grades, 1)
        if grade != "for information"
    ]
    rows = [list(row) for row in zip(*data, strict=True)]
    # Only a cell that may be taller than a page is broken across two.
    tall = any(
        max(c.widths) > 30 * w or max(t.count("\n") for t in c.cells) > 30
        for c, w in zip(columns, widths, strict=True)
    )
    return LongTable(rows, widths, style=commands, repeatRows=1, hAlign="LEFT", splitInRow=int(tall))


def _fitted(grid: Grid, room: float) -> tuple[float, list[list[_Column]]]:
    """The largest type in which the table fits whole, or else its parts."""
    content = list(zip(grid.headings, grid.align, zip(*grid.rows, strict=True), strict=True))
    largest = 8.0 if set(grid.align) == {"l"} else 7.0
    for size, unbroken in ((largest, _LONGEST_UNBROKEN), (6.5, _LONGEST_UNBROKEN), (6.5, 0.0), (6.0, 0.0)):
        columns = [_column(*each, size, unbroken) for each in content]
        if sum(column.least for column in columns) <= room:
            return size, [columns] if columns else []
    return 6.5, _parts([_column(*each, 6.5, _LONGEST_UNBROKEN) for each in content], room, 6.5)


def _folded(grid: Grid) -> Grid:
    """The lower half beside the upper."""
    half, blank = -(-len(grid.rows) // 2), ("",) * len(grid.align)
    rows = tuple((*a, "", *b) for a, b in zip_longest(grid.rows[:half], grid.rows[half:], fillvalue=blank))
    return replace(
        grid, headings=(*grid.headings, "", *grid.headings), align=f"{grid.align}l{grid.align}", rows=rows
    )


def table_flow(grid: Grid, room: float) -> Iterator[Any]:
    size, parts = _fitted(grid, room)
    is_narrow = len(parts) == 1 and sum(column.full for column in parts[0]) < 0.47 * room
    if is_narrow and _MOST_UNFOLDED < len(grid.rows) <= 100 and "r" in grid.align and not grid.grades:
        size, parts = _fitted(grid := _folded(grid), room)
    for number, part in enumerate(parts, 1):
        table = _table(grid, part, room, size)
        # A short table stays on one page, and a long one starts where some rows fit.
        height = table.wrap(room, 1e9)[1] if len(grid.rows) < 30 else 1e9
        yield CondPageBreak(25 + (height if height < _TALLEST_WHOLE else 100))
        if grid.title:
            title = f"{grid.title}, part {number} of {len(parts)}" if len(parts) > 1 else grid.title
            yield paragraph(title, style(8, True, spaceBefore=5, spaceAfter=3))
        yield table
        yield Spacer(0, 4)
    for note in grid.notes:
        yield from (paragraph(line, style(7, spaceAfter=2)) for line in note.splitlines())
