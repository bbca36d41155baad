"""The whole report, from a study."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from functools import partial
from typing import TypeVar

from bladestudio import __version__
from bladestudio.core.errors import BladeStudioError
from bladestudio.core.progress import Progress
from bladestudio.export.report.document import Block, Chapter, Grid, Heading, Notice, Report, Text
from bladestudio.export.report.grids import grid_of, printable
from bladestudio.export.report.inputs import input_grid, input_tables
from bladestudio.model.base import fingerprint
from bladestudio.model.project import Project
from bladestudio.presentation.context import Context, Unavailable
from bladestudio.presentation.figure import Figure
from bladestudio.presentation.finding import GRADES, Grade
from bladestudio.presentation.views import Plot
from bladestudio.presentation.wording import counted
from bladestudio.study.analyses import ANALYSES
from bladestudio.study.review import Review

T = TypeVar("T")

_NO_BREAK = "\N{NO-BREAK SPACE}"
_MOST_ROWS = 60
_MOST_ROWS_IN_FULL = 400
_UNITS = {"SI": "m, MPa and °C", "mm": "mm, MPa and °C", "inch": "inches, ksi and °F"}


def stamp(project: Project) -> str:
    """Two reports with the same code of the inputs are of the same project."""
    now = datetime.now().astimezone()
    return f"BladeStudio {__version__} · {now:%Y-%m-%d %H:%M %z} · inputs {fingerprint(project)[:12]}"


def _verdict(review: Review, tick: Callable[[], None]) -> Iterator[Block]:
    """The wheel, the verdict, the Campbell diagram and the actions: all that a reviewer reads first."""
    from bladestudio.export.report.chart import chart_of
    from bladestudio.export.report.surfaces import painted

    def sentence(name: str) -> str:
        text, count = printable(review.findings[name].sentence), len(review.own_doubts(name))
        return f"{text} [{counted(count, 'warning').replace(' ', _NO_BREAK)}]" if count else text

    def graded(title: str, rows: list[tuple[str, str, str, Grade]]) -> Grid:
        cells = tuple((ANALYSES[name].title, outcome, printable(text)) for name, outcome, text, _ in rows)
        return Grid(title, ("Analysis", "Outcome", "Finding"), "lll", cells, grades=tuple(r[3] for r in rows))

    if signed := str(review.project.signatures):
        yield Text(printable(signed))
    analyses = [ANALYSES[name] for name in review.names]
    portraits = (each.portrait(review.result(each.name), review) for each in analyses if each.portrait)
    yield from _drawn(map(painted, portraits), tick)
    verdict = review.verdict
    yield Notice(verdict.grade, verdict.title, verdict.lines)
    grades = {name: finding.grade for name, finding in review.findings.items()}
    others = [name for name in grades if grades[name] == "for information"]
    if checks := sorted((n for n in grades if n not in others), key=lambda n: GRADES.index(grades[n])):
        yield graded("Checks", [(n, grades[n].capitalize(), sentence(n), grades[n]) for n in checks])
    if absent := review.absences:
        yield graded("Without a current result", [(a.name, a.outcome, a.reason, a.grade) for a in absent])
    for plot in (plot for each in analyses for plot in each.plots if plot.printed == "in front"):
        yield from _drawn((chart_of(each, plot.title, review.units) for each in _figures(review, plot)), tick)
    if actions := review.actions:
        yield _by_text("Actions", "Action", actions)
    if others:
        rows = tuple((ANALYSES[name].title, sentence(name)) for name in others)
        yield Grid("Other results", ("Analysis", "Finding"), "ll", rows)
    if not grades:
        yield Text("Nothing is solved for these inputs, so this report holds the inputs alone.")


def _inputs(review: Review) -> Iterator[Block]:
    if review.project.notes.strip():
        yield Heading("Notes")
        yield Text(printable(review.project.notes.strip()))
    groups = input_tables(review.project, review.names, review.units)
    for title, tables in groups.items():
        yield Heading(title)
        yield from (input_grid(table, title, review.units) for table in tables)
    if not groups:
        yield Text("The project states no inputs yet.")


class _Choosing(Context):
    """Takes the choice of this `number` from a plot's first list, and counts that list's `choices`."""

    def __init__(self, review: Review, number: int) -> None:
        super().__init__(review.project, {name: review.result(name) for name in review.names}, review.units)
        self._number, self.choices = number, 0

    def choose(self, title: str, options: Mapping[T, str]) -> T:
        number = 0 if self.choices else self._number
        self.choices = self.choices or len(options)
        return list(options)[number]


def _figures(review: Review, plot: Plot) -> Iterator[Figure]:
    with suppress(Unavailable):
        yield plot.figure(first := _Choosing(review, 0))
        if plot.printed == "each":
            yield from (plot.figure(_Choosing(review, number)) for number in range(1, first.choices))


def _drawn(blocks: Iterator[Block], tick: Callable[[], None]) -> Iterator[Block]:
    try:
        for block in blocks:
            tick()
            yield block
    except BladeStudioError as error:
        yield Notice("not judged", "A figure could not be drawn", (printable(str(error)),))


def _analysis(review: Review, name: str, tick: Callable[[], None]) -> list[Block]:
    from bladestudio.export.report.chart import chart_of  # The workbook does without Matplotlib.
    from bladestudio.export.report.surfaces import painted

    analysis, result, finding = ANALYSES[name], review.result(name), review.findings[name]
    lines = (finding.sentence, f"{finding.margin}.") if finding.margin else (finding.sentence,)
    outcome = "" if finding.grade == "for information" else finding.grade.capitalize()
    blocks: list[Block] = [Notice(finding.grade, outcome, tuple(map(printable, lines)))]
    if doubts := review.own_doubts(name):
        blocks.append(Notice("not judged", "Warnings", tuple(map(printable, doubts))))
    if stale := [need.title for need in analysis.needs if need.name not in review.names]:
        text = f"This result still holds, but what draws on these is left out: {', '.join(stale)}."
        blocks.append(Text(text))
    for plot in (each for each in analysis.plots if each.printed in ("first", "each")):
        blocks += _drawn((chart_of(each, plot.title, review.units) for each in _figures(review, plot)), tick)
    blocks += _drawn(map(painted, analysis.paintings(result, review)), tick)
    if facts := analysis.facts(result, review):
        rows = tuple((printable(title), printable(value)) for title, value in facts.items())
        blocks.append(Grid("", ("Quantity", "Value"), "ll", rows))
    left_out = []
    for listing in analysis.tables:
        table = review.tables.get(listing)
        if not listing.written and listing.printed != "no":
            with suppress(Unavailable):
                table = listing.table(review)
        if table and table.rows and listing.printed == "no":
            left_out.append(f"“{table.title}” (sheet {table.name})")
        elif table and table.rows:
            most = _MOST_ROWS_IN_FULL if listing.printed == "in full" else _MOST_ROWS
            blocks.append(grid_of(table, review.units, most))
    if left_out:
        note, last = f"Also in the workbook: {'; '.join(left_out)}.", blocks.pop()
        blocks += [replace(last, notes=(*last.notes, note))] if isinstance(last, Grid) else [last, Text(note)]
    return blocks


def _by_text(title: str, heading: str, texts: dict[str, tuple[str, ...]]) -> Grid:
    """From each analysis's texts: every text once, beside the titles of those that have it."""
    titles = defaultdict(list)
    for name, own in texts.items():
        for text in own:
            titles[printable(text)].append(ANALYSES[name].title)
    rows = tuple((", ".join(each), text) for text, each in titles.items())
    return Grid(title, ("Analysis", heading), "ll", rows)


def _warnings(review: Review) -> Iterator[Block]:
    if review.doubts:
        yield _by_text("", "Warning", {name: review.own_doubts(name) for name in review.names})
        yield Text("A warning also bears on every analysis that builds on the one that gave it.")
    else:
        yield Text("No reported analysis gave one.")


def _version(review: Review, stamped: str) -> Iterator[Block]:
    yield Text(
        f"Written by {stamped}. The code of the inputs changes with any input. Every result in this report "
        f"was solved for exactly the inputs that it lists. Values are in {_UNITS[review.units]} unless a "
        "heading says otherwise; amplitudes are from zero to peak."
    )


def document_of(review: Review, file_name: str, progress: Progress) -> Report:
    """A project without a name of its own takes `file_name` as its title."""
    stamped = stamp(review.project)
    chapters = [Chapter("verdict", "Verdict", tuple(_verdict(review, partial(progress, 0.0, "Verdict"))))]
    for index, name in enumerate(review.names):
        (tick := partial(progress, index / len(review.names), ANALYSES[name].title))()
        chapters.append(Chapter(name, ANALYSES[name].title, tuple(_analysis(review, name, tick))))
    assumed = _by_text("", "Assumption", {name: ANALYSES[name].assumes for name in review.names})
    chapters += [
        Chapter(
            "assumptions",
            "Assumptions",
            (assumed if assumed.rows else Text("None: no analysis is reported."),),
        ),
        Chapter("warnings", "Warnings", tuple(_warnings(review))),
        Chapter("inputs", "Appendix: inputs", tuple(_inputs(review))),
        Chapter("version", "Version", tuple(_version(review, stamped))),
    ]
    unnamed, name = Project().name, printable(review.project.name).strip()
    title = (printable(file_name) or unnamed) if name in ("", unnamed) else name
    return Report(title, stamped, tuple(chapters), printable(review.project.signatures.author))
