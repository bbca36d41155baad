"""The report as a PDF on A4 pages, with bookmarks."""

import io
from collections.abc import Iterator
from itertools import count
from typing import Any

from reportlab import rl_config
from reportlab.lib.pagesizes import A4
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import (
    BaseDocTemplate,
    CondPageBreak,
    Flowable,
    Frame,
    HRFlowable,
    Image,
    KeepTogether,
    PageBreak,
    PageTemplate,
    Spacer,
    Table,
)

from bladestudio import __version__
from bladestudio.core.progress import Progress
from bladestudio.export.report.chart import short
from bladestudio.export.report.document import (
    ACCENT,
    BOX_COLOURS,
    INK,
    MUTED,
    Block,
    Chapter,
    Heading,
    Illustration,
    Notice,
    Report,
    Text,
)
from bladestudio.export.report.pdf_tables import table_flow
from bladestudio.export.report.pdf_type import PLAIN, paragraph, spelled, style, width_of

_MARGIN, _TOP, _BOTTOM = 45.0, 45.0, 52.0
_ROOM = A4[0] - 2 * _MARGIN
_BODY = 8.5
_TALLEST_KEPT = 450.0


def _form(canvas: Canvas, name: str, text: str) -> None:
    """Page numbers are drawn as forms, which may be filled in later: one pass is then enough."""
    canvas.beginForm(name, -40, -5, 40, 15)
    canvas.setFont(PLAIN, 7 if name == "pages" else _BODY)
    canvas.setFillColor(MUTED)
    (canvas.drawString if name == "pages" else canvas.drawRightString)(0, 0, text)
    canvas.endForm()


def _place_form(canvas: Canvas, name: str, x: float, y: float) -> None:
    canvas.saveState()
    canvas.translate(x, y)
    canvas.doForm(name)
    canvas.restoreState()


class _Anchor(Flowable):
    """Where a chapter starts."""

    def __init__(self, key: str, title: str) -> None:
        super().__init__()
        self._key, self._title = key, title

    def draw(self) -> None:
        self.canv.bookmarkHorizontal(self._key, 0, 10)
        self.canv.addOutlineEntry(self._title, self._key)
        _form(self.canv, f"page-{self._key}", str(self.canv.getPageNumber()))


class _Contents(Flowable):
    """In two columns."""

    def __init__(self, chapters: tuple[Chapter, ...]) -> None:
        super().__init__()
        self._chapters, self._rows = chapters, -(-len(chapters) // 2)
        self.width, self.height = _ROOM, 12 * self._rows

    def draw(self) -> None:
        self.canv.setFont(PLAIN, _BODY)
        self.canv.setFillColor(INK)
        for index, chapter in enumerate(self._chapters):
            column, row = divmod(index, self._rows)
            x, y = column * _ROOM / 2, self.height - 12 * row - 9
            self.canv.drawRightString(x + 14, y, f"{index + 1}.")
            self.canv.drawString(x + 19, y, spelled(chapter.title))
            _place_form(self.canv, f"page-{chapter.key}", x + 0.42 * _ROOM, y)
            self.canv.linkRect("", chapter.key, (x, y - 2, x + 0.42 * _ROOM, y + 9), relative=1)


class _Last(Flowable):
    def draw(self) -> None:
        _form(self.canv, "pages", str(self.canv.getPageNumber()))


def _notice(notice: Notice, size: float) -> Table:
    ink, paper = BOX_COLOURS[notice.grade]
    lines = [paragraph(notice.title, style(size, True, ink))] if notice.title else []
    lines += [paragraph(line, style(_BODY)) for line in notice.lines]
    whole = (0, 0), (-1, -1)
    commands = [("BACKGROUND", *whole, paper), ("LINEBEFORE", *whole, 3, ink, 0), ("LEFTPADDING", *whole, 9)]
    commands += [("TOPPADDING", *whole, 1), ("TOPPADDING", (0, 0), (0, 0), 5), ("FONT", *whole, PLAIN)]
    commands += [("BOTTOMPADDING", (0, -1), (0, -1), 6)]
    tall = any(len(line) > 2000 or line.count("\n") > 30 for line in notice.lines)
    return Table([[line] for line in lines], [_ROOM], style=commands, spaceAfter=6, splitInRow=int(tall))


def _flow(block: Block, figures: Iterator[int], first: bool) -> Iterator[Any]:
    if isinstance(block, Heading):
        yield paragraph(block.text, style(10, True, ACCENT, spaceBefore=9, spaceAfter=2))
    elif isinstance(block, Text):
        yield from (
            paragraph(line, style(_BODY, spaceBefore=3, spaceAfter=3)) for line in block.text.splitlines()
        )
    elif isinstance(block, Notice):
        yield _notice(block, 12.5 if first else _BODY)
    elif isinstance(block, Illustration):
        caption = paragraph(
            f"Figure {next(figures)}. {block.caption}", style(7.5, colour=MUTED, spaceAfter=9)
        )
        yield KeepTogether([Image(io.BytesIO(block.png), _ROOM, _ROOM * block.shape), Spacer(0, 2), caption])
    else:
        yield from table_flow(block, _ROOM)


def _body(chapter: Chapter, figures: Iterator[int], is_verdict: bool) -> list[Any]:
    """A heading asks for its own room and for that of what follows, so that it never ends a page."""
    body: list[Any] = []
    needed = 0.0
    for block, flow in reversed([(each, list(_flow(each, figures, is_verdict))) for each in chapter.blocks]):
        if isinstance(block, Heading | Notice):
            needed += sum(each.wrap(_ROOM, 1e9)[1] + 12 for each in flow)
            flow.insert(0, CondPageBreak(needed if needed < _TALLEST_KEPT else 80))
        elif isinstance(block, Illustration):
            needed = _ROOM * block.shape + 25
        else:
            needed = flow[0].height if flow and isinstance(flow[0], CondPageBreak) else 30
        body[:0] = flow
    return [CondPageBreak(50 + (needed if needed < _TALLEST_KEPT else 80)), *body]


def _story(document: Report) -> Iterator[Any]:
    yield paragraph(document.title, style(19 if len(document.title) < 80 else 13, True))
    yield paragraph(f"Vibration report · {document.stamp}", style(8, colour=MUTED, spaceBefore=3))
    figures = count(1)
    for number, chapter in enumerate(document.chapters, 1):
        if number == 2:
            title = paragraph("Contents", style(10, True, ACCENT, spaceBefore=9, spaceAfter=2))
            yield KeepTogether([title, _Contents(document.chapters)])
            yield PageBreak()
        room, *body = _body(chapter, figures, number == 1)
        yield room
        yield _Anchor(chapter.key, f"{number}. {chapter.title}")
        yield paragraph(f"{number}. {chapter.title}", style(13, True, spaceBefore=14, spaceAfter=2))
        yield HRFlowable(_ROOM, 1.2, color=ACCENT, spaceAfter=6)
        yield from body
    yield _Last()


def as_pdf(document: Report, progress: Progress) -> bytes:
    story = list(_story(document))
    total = len(story)

    def footer(canvas: Canvas, template: BaseDocTemplate) -> None:
        progress(max(1 - len(story) / total, 0), "Setting the pages")
        canvas.saveState()
        canvas.setFont(PLAIN, 7)
        canvas.setFillColor(MUTED)
        canvas.drawString(_MARGIN, 30, f"{short(spelled(document.title), 30)} · {document.stamp}")
        right = A4[0] - _MARGIN - width_of("000", 7)
        canvas.drawRightString(right, 30, f"{canvas.getPageNumber()} of ")
        canvas.restoreState()
        _place_form(canvas, "pages", right, 30)

    frame = Frame(_MARGIN, _BOTTOM, _ROOM, A4[1] - _TOP - _BOTTOM, 0, 0, 0, 0)
    details = {
        "title": document.title,
        "author": document.author,
        "subject": "Vibration report",
        "lang": "en",
    }
    template = BaseDocTemplate(
        stream := io.BytesIO(),
        pagesize=A4,
        creator=f"BladeStudio {__version__}",
        initialFontName=PLAIN,
        **details,
    )
    template.addPageTemplates(PageTemplate(frames=frame, onPageEnd=footer))
    # The default spells each picture out in ASCII, slowly and a quarter larger.
    in_ascii, rl_config.useA85 = rl_config.useA85, 0
    try:
        template.build(story)
    finally:
        rl_config.useA85 = in_ascii
    return stream.getvalue()
