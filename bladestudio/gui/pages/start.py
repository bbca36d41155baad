"""The first thing that a user sees: the ways to begin, the examples and the recent files."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QIcon, QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QFrame, QListView, QListWidget, QListWidgetItem, QPushButton

from bladestudio.core.errors import InputError
from bladestudio.core.paths import resource
from bladestudio.gui.pages.page import PageWidget, Views
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tip, tr
from bladestudio.gui.theme import icon
from bladestudio.gui.widgets.basics import Label, boxed, button, column, row
from bladestudio.gui.widgets.view import View
from bladestudio.model.project import Project
from bladestudio.model.signatures import Signatures
from bladestudio.presentation.page import Fields, Page, Step
from bladestudio.study.examples import examples
from bladestudio.study.project_file import load_study

PICTURE_SIZE = QSize(132, 96)
"""On the screen. The files have twice as many pixels each way."""
_PATH = Qt.ItemDataRole.UserRole


def example_picture(example: Path) -> Path:
    return resource("pictures", f"{example.stem}.png")


@cache
def _notes(example: str) -> str:
    try:
        return " ".join(load_study(Path(example)).project.notes.split())
    except InputError as error:
        return str(error)


class _Files(QListWidget):
    """A click or Enter opens one."""

    def __init__(self, name: str, opened: Callable[[Path], object]) -> None:
        super().__init__()
        self.setMouseTracking(True)
        self.setAccessibleName(name)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setProperty("tone", "cards")
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        self.itemClicked.connect(lambda item: opened(Path(item.data(_PATH))))

    def add(self, path: Path, text: str) -> QListWidgetItem:
        item = QListWidgetItem(text, self)
        item.setData(_PATH, str(path))
        return item

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.currentItem():
            self.itemClicked.emit(self.currentItem())
        else:
            super().keyPressEvent(event)


class _Gallery(_Files):
    def __init__(self, opened: Callable[[Path], object]) -> None:
        super().__init__(tr("Examples"), opened)
        self.setViewMode(QListView.ViewMode.IconMode)
        self.setMovement(QListView.Movement.Static)
        self.setResizeMode(QListView.ResizeMode.Adjust)
        self.setIconSize(PICTURE_SIZE)
        self.setWordWrap(True)
        for title, path in examples().items():
            file = example_picture(path)
            picture = QIcon(str(file)) if file.is_file() else icon("bladestudio")
            picture.addPixmap(picture.pixmap(PICTURE_SIZE), QIcon.Mode.Selected)  # Not tinted.
            self.add(path, tr(title)).setIcon(picture)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Whole columns that fill the width."""
        room, metrics = self.width() - self.verticalScrollBar().sizeHint().width() - 2, self.fontMetrics()
        columns = max(room // max(PICTURE_SIZE.width() + 12, 20 * metrics.averageCharWidth()), 1)
        cell = QSize(room // columns, PICTURE_SIZE.height() + 2 * metrics.height() + 22)
        self.setGridSize(cell)
        for index in range(self.count()):
            self.item(index).setSizeHint(cell - QSize(4, 4))
        super().resizeEvent(event)


class StartView(View):
    title = "Start"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.examples = _Gallery(session.open_requested.emit)
        self.recent = _Files(tr("Recent files"), session.open_requested.emit)
        self.recent.setSpacing(2)
        self.recent.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.about = Label(tr("Click an example to open a copy of it, then press Solve (F5)."), "muted")
        self.about.setFixedHeight(4 * self.fontMetrics().lineSpacing())
        self.about.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.examples.itemEntered.connect(self._describe)
        self.examples.currentItemChanged.connect(self._describe)
        self._none = Label(tr("Projects that you save or open are listed here."), "muted")
        ways = (
            self._way("guide", tr("New project, step by step"), "guide"),
            self._way("import", tr("Import a blade or mesh…"), "import"),
            self._way("open", tr("Open a project…"), "open"),
            self._way("tutorial", tr("Tutorial, 10 minutes"), "manual"),
        )
        ways[0].setProperty("tone", "main")
        self.setFocusProxy(ways[0])
        recent = column(Label(tr("Recent files"), "heading"), self._none, self.recent)
        side = boxed(column(Label(tr("Begin"), "heading"), *ways, recent, gap=8))
        side.setFixedWidth(max(way.sizeHint().width() for way in ways) + 40)
        gallery = column(Label(tr("Examples"), "heading"), self.examples, self.about, gap=8)
        self.body.setLayout(row(side, gallery, margin=12, gap=16))

    def content(self) -> tuple[Any, ...]:
        return (str(self.session.preferences.recent),)

    def draw(self, *content: Any) -> None:
        self.recent.clear()
        for path in self.session.preferences.recent:
            self.recent.add(path, f"{path.stem}\n{path.parent}").setToolTip(tip(str(path)))
        self._none.setVisible(not self.recent.count())

    def _way(self, action: str, text: str, picture: str) -> QPushButton:
        way = button(text, lambda: self.session.actions[action].trigger())
        way.setIcon(icon(picture))
        way.setProperty("wide", True)
        way.setAutoDefault(True)  # Enter presses it, as well as Space.
        return way

    def _describe(self, item: QListWidgetItem | None) -> None:
        if item:
            self.about.setText(_notes(item.data(_PATH)))


START = Page(
    "project",
    "Project",
    "Wheel",
    "guide/window.md",
    (Step(controls=(Fields(Project, (), "name notes"), Fields(Signatures, ("signatures",)))),),
    scene="",
)
"""It stands above the groups."""


class StartPage(PageWidget):
    def views(self) -> tuple[Views, Views]:
        return (StartView,), ()
