"""The manual in the window."""

import re

from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtCore import Qt
from PySide6.QtGui import QTextCursor, QTextTable
from PySide6.QtTest import QTest

from bladestudio.gui.manual import library
from bladestudio.gui.pages import PAGES
from bladestudio.gui.window.contents import IMPORT_TOPIC, manual_topic
from tests.gui.user import LEFT

FILES = sorted(library.manual_folder().glob("*.md"))
TOPICS = {section.topic for file in FILES for section in library.sections(file)} | {f.name for f in FILES}


def test_every_page_has_its_topic_and_a_link_in_the_user_guide():
    topics = {IMPORT_TOPIC, *(manual_topic(page.name) for page in PAGES)}
    assert topics - TOPICS == set()
    guide = (library.manual_folder() / "user-guide.md").read_text("utf-8")
    assert [topic for topic in topics if topic.partition("#")[0] not in f"user-guide.md {guide}"] == []


def test_every_link_leads_to_a_heading_of_the_manual():
    for file in FILES:
        for target in re.findall(r"(?<!!)\[[^\]\n]*\]\((?!http)([^)\s]+)\)", file.read_text("utf-8")):
            assert (file.name + target if target.startswith("#") else target) in TOPICS, (
                f"{file.name}: {target}"
            )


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

    assert top() == "fatigue.md#duty-and-life"
    manual.open_topic("fatigue.md")
    link = reader.document().find("fatigue data")
    QTest.mouseClick(reader.viewport(), LEFT, pos=place(link, link.position() - 3))
    assert top() == "materials.md#fatigue-data"
    user.tick(manual.back)
    user.tick(manual.back)
    assert top() == "fatigue.md#duty-and-life"

    user.type(manual.query, "ZZENF")
    assert manual.reader.extraSelections()[0].cursor.selectedText() == "ZZENF"
    assert reader.viewport().rect().contains(reader.cursorRect())
    user.type(manual.query, "xylophone")
    assert (manual.found.count(), manual.note.text()[:7]) == (0, "Nothing")
    QTest.keyClick(manual.query, Qt.Key.Key_Escape)
    assert manual.contents.isVisible()

    for file in FILES:
        manual.open_topic(file.name)
        text, frames = file.read_text("utf-8"), reader.document().rootFrame().childFrames()
        assert [f"{file.name}#{name}" for name in reader.headings] == [
            s.topic for s in library.sections(file)
        ]
        assert sum(isinstance(frame, QTextTable) for frame in frames) == len(
            re.findall(r"(?m)^ *\|[-:| ]+\|$", text)
        )
        pictures = [each.toImageFormat() for each in reader.document().allFormats() if each.isImageFormat()]
        fitted = {each.name() for each in pictures if 0 < each.width() < reader.viewport().width()}
        assert fitted == set(re.findall(r"!\[[^\]]*\]\(([^)]+)\)", text)), file.name
