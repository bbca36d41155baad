"""One page of the manual, typeset: anchors, tables, code, and pictures that fit the width."""

from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import (
    QColor,
    QImage,
    QResizeEvent,
    QTextBlock,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextFrameFormat,
    QTextTable,
)
from PySide6.QtWidgets import QTextBrowser, QTextEdit

from bladestudio.gui.manual.library import anchor
from bladestudio.gui.text import tr
from bladestudio.gui.theme import faded
from bladestudio.presentation.colours import Palette

_MARGIN = 18
_FEATURES = QTextDocument.MarkdownFeature.MarkdownDialectGitHub | QTextDocument.MarkdownFeature.MarkdownNoHTML


class Reader(QTextBrowser):
    """It follows no link itself: `anchorClicked` tells of one. `headings` are by their anchors."""

    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self.setAccessibleName(tr("Manual"))
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        font = self.font()
        font.setPointSizeF(max(font.pointSizeF(), 9) + 1)
        self.setFont(font)
        self.document().setUndoRedoEnabled(False)
        self.headings: dict[str, QTextBlock] = {}
        self._pictures: list[tuple[int, QImage]] = []

    def read(self, file: Path, theme: Palette) -> None:
        document, taken = self.document(), set[str]()
        self.headings, self._pictures = {}, []
        self.setExtraSelections([])
        document.clear()
        document.setMarkdown(file.read_text("utf-8", "replace"), _FEATURES)
        document.setDocumentMargin(_MARGIN)
        cursor = QTextCursor(document)
        cursor.beginEditBlock()  # Or the page is laid out again after every change.
        for block in self._blocks():
            if block.blockFormat().headingLevel():
                self.headings[anchor(block.text(), taken)] = block
            self._style_block(block, theme)
            self._style_text(block, file.parent, theme)
        for frame in document.rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                _style_table(frame, theme)
        cursor.endEditBlock()
        self._fit_pictures()

    def turn_to(self, name: str) -> None:
        """Bring a heading to the top; the first, if there is none of that name."""
        block, layout = self.headings.get(name), self.document().documentLayout()
        layout.blockBoundingRect(self.document().lastBlock())  # A long page is laid out only on demand.
        self.setTextCursor(QTextCursor(block or self.document().begin()))
        top = layout.blockBoundingRect(block).top() - _MARGIN if block else 0
        self.verticalScrollBar().setValue(round(top))

    def mark(self, words: list[str], theme: Palette) -> None:
        """Highlight the words, and keep the first below the cursor in view."""
        marks, start = [], self.textCursor().position()
        for word in words:
            found = self.document().find(word)
            while not found.isNull():
                marks.append(mark := QTextEdit.ExtraSelection())
                mark.cursor = found
                mark.format.setBackground(faded(theme.caution, 80))
                found = self.document().find(word, found)
        self.setExtraSelections(marks)
        places = [place for mark in marks if (place := mark.cursor.position()) >= start]
        if places:
            cursor = self.textCursor()
            cursor.setPosition(min(places))
            self.setTextCursor(cursor)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit_pictures()

    def _blocks(self) -> Iterator[QTextBlock]:
        block = self.document().begin()
        while block.isValid():
            yield block
            block = block.next()

    def _style_block(self, block: QTextBlock, theme: Palette) -> None:
        style, cursor = block.blockFormat(), QTextCursor(block)
        if style.headingLevel():
            style.setTopMargin(20 if style.headingLevel() > 1 else 0)
            style.setBottomMargin(6)
        elif style.hasProperty(QTextFormat.Property.BlockCodeLanguage):
            style.setBackground(QColor(theme.window))
            style.setNonBreakableLines(False)
        elif not cursor.currentTable():
            gap = 3 if block.textList() else 8
            style.setTopMargin(gap)
            style.setBottomMargin(gap)
        cursor.setBlockFormat(style)

    def _style_text(self, block: QTextBlock, folder: Path, theme: Palette) -> None:
        for part in block.textFormats():
            style, cursor, start = part.format, QTextCursor(block), block.position() + part.start
            if style.isImageFormat():
                self._pictures.append((start, QImage(str(folder / style.toImageFormat().name()))))
            elif style.isAnchor():
                cursor.setPosition(start)
                cursor.setPosition(start + part.length, QTextCursor.MoveMode.KeepAnchor)
                style.setForeground(QColor(theme.series[0]))
                cursor.setCharFormat(style)

    def _fit_pictures(self) -> None:
        """Qt would scale them without smoothing, which makes the text in a screenshot unreadable."""
        room, ratio = max(self.viewport().width() - 2 * _MARGIN - 4, 50), self.devicePixelRatioF()
        for place, image in self._pictures:
            if image.isNull():
                continue
            cursor, width = QTextCursor(self.document()), min(image.width(), room)
            cursor.setPosition(place)
            cursor.setPosition(place + 1, QTextCursor.MoveMode.KeepAnchor)
            style = cursor.charFormat().toImageFormat()
            scaled = image.scaledToWidth(round(width * ratio), Qt.TransformationMode.SmoothTransformation)
            self.document().addResource(QTextDocument.ResourceType.ImageResource, QUrl(style.name()), scaled)
            style.setWidth(width)
            style.setHeight(width * image.height() / image.width())
            cursor.setCharFormat(style)


def _style_table(table: QTextTable, theme: Palette) -> None:
    style = table.format()
    style.setBorder(1)
    style.setBorderCollapse(True)
    style.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
    style.setBorderBrush(QColor(theme.line))
    style.setCellSpacing(0)
    style.setCellPadding(5)
    style.setTopMargin(6)
    style.setBottomMargin(6)
    table.setFormat(style)
    for place in range(table.columns()):
        cell = table.cellAt(0, place)
        look = cell.format()
        look.setBackground(QColor(theme.window))
        cell.setFormat(look)
