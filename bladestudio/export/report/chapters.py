"""The whole report, from a study."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from datetime import datetime
from functools import partial

from bladestudio import __version__
from bladestudio.core.errors import BladeStudioError
from bladestudio.core.progress import Progress
from bladestudio.export.report.document import (
    TONE_WORDS,
    Block,
    Chapter,
    Document,
    Grid,
    Heading,
    Notice,
    Text,
)
from bladestudio.export.report.grids import grid_of, printable
from bladestudio.export.report.inputs import input_grid, input_tables
from bladestudio.export.report.topic import Subject
from bladestudio.export.report.verdict import Finding, absences, findings, overall, topic_of
from bladestudio.model.base import fingerprint

_MOST_ROWS = 60
_MOST_ROWS_IN_FULL = 400
_UNITS = {"SI": "m, MPa and °C", "mm": "mm, MPa and °C", "inch": "inches, ksi and °F"}


def stamp(subject: Subject) -> str:
    """Two reports with the same code of the inputs are of the same project."""
    now = datetime.now().astimezone()
    return f"BladeStudio {__version__} · {now:%Y-%m-%d %H:%M %z} · inputs {fingerprint(subject.project)[:12]}"


def _grid(title: str, items: list[Finding]) -> Grid:
    def text(item: Finding) -> str:
        count = len(item.warnings)
        return printable(item.text) + f" [{count}\N{NO-BREAK SPACE}warning{'s' * (count > 1)}]" * bool(count)

    if all(item.outcome == TONE_WORDS[""] for item in items):
        return Grid(title, ("Analysis", "Finding"), "ll", tuple((item.title, text(item)) for item in items))
    rows = tuple((item.title, item.outcome, text(item)) for item in items)
    return Grid(title, ("Analysis", "Outcome", "Finding"), "lll", rows, tones=tuple(i.tone for i in items))


def _verdict(found: list[Finding], absent: list[Finding]) -> Iterator[Block]:
    yield overall(found, absent)
    checks = sorted((f for f in found if f.tone), key=lambda f: ("fails", "open", "passes").index(f.tone))
    others = [each for each in found if not each.tone]
    for title, items in (("Checks", checks), ("Without a current result", absent), ("Other results", others)):
        if items:
            yield _grid(title, items)
    if not found:
        yield Text("Nothing is solved for these inputs, so this report holds the inputs alone.")


def _inputs(subject: Subject) -> Iterator[Block]:
    if subject.project.notes.strip():
        yield Heading("Notes")
        yield Text(printable(subject.project.notes.strip()))
    groups = input_tables(subject.project, list(subject.results), subject.units)
    for title, tables in groups.items():
        yield Heading(title)
        yield from (input_grid(table, title, subject.units) for table in tables)
    if not groups:
        yield Text("The project states no inputs yet.")


def _drawn(blocks: Iterable[Block], tick: Callable[[], None]) -> Iterator[Block]:
    try:
        for block in blocks:
            tick()
            yield block
    except BladeStudioError as error:
        yield Notice("open", "A figure could not be drawn", (printable(str(error)),))


def _analysis(subject: Subject, finding: Finding, tick: Callable[[], None]) -> list[Block]:
    topic, result, left_out = topic_of(finding.name), subject.results[finding.name], []
    blocks: list[Block] = [
        Notice(finding.tone, finding.outcome if finding.tone else "", (printable(finding.text),))
    ]
    if finding.warnings:
        blocks.append(Notice("open", "Warnings", tuple(map(printable, finding.warnings))))
    blocks += _drawn(topic.figures(subject, result), tick)
    for table in filter(lambda table: table.rows, subject.tables[finding.name]):
        if table.name in topic.plotted:
            left_out.append(f"“{table.title}” (sheet {table.name})")
        else:
            most = _MOST_ROWS_IN_FULL if table.name in topic.in_full else _MOST_ROWS
            blocks.append(grid_of(table, subject.units, most))
    if left_out:
        note, last = f"Also in the workbook: {'; '.join(left_out)}.", blocks.pop()
        blocks += [replace(last, notes=(*last.notes, note))] if isinstance(last, Grid) else [last, Text(note)]
    return [*blocks, *_drawn(topic.pictures(subject, result), tick)]


def _by_text(heading: str, texts: list[tuple[str, tuple[str, ...]]], none: str) -> Block:
    """From each analysis's title and texts: every text once, beside those that have it."""
    titles = defaultdict(list)
    for title, own in texts:
        for text in own:
            titles[printable(text)].append(title)
    rows = tuple((", ".join(each), text) for text, each in titles.items())
    return Grid("", ("Analysis", heading), "ll", rows) if rows else Text(none)


def _assumptions(found: list[Finding]) -> Iterator[Block]:
    texts = [(each.title, topic_of(each.name).assumes) for each in found]
    yield _by_text("Assumption", texts, "None: no analysis is reported.")


def _warnings(found: list[Finding]) -> Iterator[Block]:
    yield _by_text(
        "Warning", [(each.title, each.warnings) for each in found], "No reported analysis gave one."
    )
    if any(each.warnings for each in found):
        yield Text("A warning also bears on every analysis that builds on the one that gave it.")


def _version(subject: Subject, stamped: str) -> Iterator[Block]:
    yield Text(
        f"Written by {stamped}. The code of the inputs changes with any input. Every result in this report "
        f"was solved for exactly the inputs that it lists. Values are in {_UNITS[subject.units]} unless a "
        "heading says otherwise; amplitudes are from zero to peak."
    )


def document_of(subject: Subject, progress: Progress) -> Document:
    from bladestudio.export.report.chart import drawing

    found, stamped = findings(subject), stamp(subject)
    chapters = [
        Chapter("verdict", "Verdict", tuple(_verdict(found, absences(subject)))),
        Chapter("inputs", "Inputs", tuple(_inputs(subject))),
    ]
    for index, finding in enumerate(found):
        (tick := partial(progress, index / len(found), finding.title))()
        with drawing():
            blocks = tuple(_analysis(subject, finding, tick))
        chapters.append(Chapter(finding.name, finding.title, blocks))
    chapters += [
        Chapter("assumptions", "Assumptions", tuple(_assumptions(found))),
        Chapter("warnings", "Warnings", tuple(_warnings(found))),
        Chapter("version", "Version", tuple(_version(subject, stamped))),
    ]
    return Document(printable(subject.project.name).strip() or "Untitled", stamped, tuple(chapters))
