"""The manual in the window."""

import re

from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QTextCursor, QTextDocument, QTextTable
from PySide6.QtTest import QTest

from bladestudio.gui.manual import library
from bladestudio.gui.window.frame import IMPORT_TOPIC
from tests.gui.user import LEFT

FILES = [file for pages in library.contents().values() for file in pages]
TOPICS = {*FILES, *(section.topic for file in FILES for section in library.sections(file))}
WINDOW = "guide/window.md"


def text_of(file):
    return (library.manual_folder() / file).read_text("utf-8")


def test_every_page_has_its_topic_and_a_link_in_the_guide_to_the_window(launch):
    topics = {IMPORT_TOPIC, *(page.declared.manual for page in launch().window.panel.pages.values())}
    assert topics - TOPICS == set()
    linked = {library.linked_topic(WINDOW, link) for link in re.findall(r"\]\(([^)#]+)", text_of(WINDOW))}
    assert {topic.partition("#")[0] for topic in topics} - linked <= {WINDOW}


def test_anchors_are_those_of_github():
    taken = set()
    names = [library.anchor(each, taken) for each in ("The blade's seat", "A, b: c-d", "Limits", "Limits")]
    assert names == ["the-blades-seat", "a-b-c-d", "limits", "limits-1"]


@given(st.text(max_size=8) | st.sampled_from(["Coriolis", "nodal DIAMETER", "(", "σ"]))
def test_a_search_finds_only_sections_with_all_its_words(query):
    for section in library.search(query):
        assert all(word in f"{section.heading} {section.text}".lower() for word in query.lower().split())


def test_f1_links_search_and_the_way_back(launch):
    user = launch()
    user.go("life")
    user.press("F1")
    manual = user.window.manual
    reader = manual.reader
    user.activate(manual)

    def top():
        cursor = QTextCursor(reader.document())
        shown = (name for name, block in reader.headings.items() if place(cursor, block.position()).y() >= 0)
        return f"{manual.file}#{next(shown)}"

    def place(cursor, position):
        cursor.setPosition(position)
        return reader.cursorRect(cursor).center()

    assert top() == "guide/fatigue.md#duty-and-life"
    for words, topic in (
        ("fatigue data", "guide/materials.md#fatigue-data"),
        ("method", "theory/response.md#fatigue"),
    ):
        manual.open_topic("guide/fatigue.md")
        link = reader.document().find(words)
        QTest.mouseClick(reader.viewport(), LEFT, pos=place(link, link.position() - 3))
        assert top() == topic
        user.tick(manual.back)
        user.tick(manual.back)
        assert top() == "guide/fatigue.md#duty-and-life"
    reader.anchorClicked.emit(QUrl("#test-data"))
    assert top() == "guide/fatigue.md#test-data"

    user.type(manual.query, "ZZENF")
    assert manual.reader.extraSelections()[0].cursor.selectedText() == "ZZENF"
    assert reader.viewport().rect().contains(reader.cursorRect())
    user.type(manual.query, "xylophone")
    assert (manual.found.count(), manual.note.text()[:7]) == (0, "Nothing")
    QTest.keyClick(manual.query, Qt.Key.Key_Escape)
    assert manual.contents.isVisible()


def test_every_page_shows_its_headings_tables_and_pictures(launch):
    user = launch()
    user.press("F1")
    manual = user.window.manual
    reader, document = manual.reader, manual.reader.document()
    for file in FILES:
        manual.open_topic(file)
        text = text_of(file)
        assert [f"{file}#{name}" for name in reader.headings] == [s.topic for s in library.sections(file)]
        tables = [frame for frame in document.rootFrame().childFrames() if isinstance(frame, QTextTable)]
        assert len(tables) == len(re.findall(r"(?m)^ *\|[-:| ]+\|$", text)), file
        pictures = [each.toImageFormat() for each in document.allFormats() if each.isImageFormat()]
        fitted = {each.name() for each in pictures if 0 < each.width() < reader.viewport().width()}
        assert fitted == set(re.findall(r"!\[[^\]]*\]\(([^)]+)\)", text)), file
        for name in fitted:
            drawn = document.resource(QTextDocument.ResourceType.ImageResource, QUrl(name))
            assert isinstance(drawn, QImage) and not drawn.isNull(), name
