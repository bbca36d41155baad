"""The manual's window: contents or search results, beside the page."""

from PySide6.QtCore import QSize, Qt, QUrl
from PySide6.QtGui import QDesktopServices, QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QSplitter,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from bladestudio.gui.manual import library
from bladestudio.gui.manual.reader import Reader
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.widgets.basics import Label, boxed, column, row, tool

_TOPIC = Qt.ItemDataRole.UserRole
_MOST_FOUND = 60


class ManualWindow(QWidget):
    """A topic is the path of a file within the manual, perhaps with an anchor. `file` is the one on show."""

    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self._session, self._theme, self.file = session, session.theme, ""
        self._behind: list[tuple[str, int]] = []
        self._ahead: list[tuple[str, int]] = []
        self.reader, self.note = Reader(), Label("", "muted")
        self.query = QLineEdit(placeholderText=tr("Search the manual (Ctrl+F)"), clearButtonEnabled=True)
        self.query.setAccessibleName(tr("Search the manual"))
        self.contents = QTreeWidget()
        self.contents.setIndentation(12)
        self.contents.setRootIsDecorated(False)
        self.contents.setItemsExpandable(False)
        self.contents.setHeaderHidden(True)
        self.contents.setAccessibleName(tr("Contents"))
        self.found = QListWidget()
        self.found.setWordWrap(True)
        self.found.setAlternatingRowColors(True)
        self.found.setSpacing(3)
        self.found.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.found.setAccessibleName(tr("Search results"))
        self.back = tool("back", tr("Back (Alt+Left)"), lambda: self._retrace(self._behind, self._ahead))
        self.forward = tool(
            "forward", tr("Forward (Alt+Right)"), lambda: self._retrace(self._ahead, self._behind)
        )
        self._items = self._list_contents()
        side = column(row(self.back, self.forward, self.query), self.note, self.contents, self.found)
        split = QSplitter(childrenCollapsible=False)
        split.addWidget(boxed(side))
        split.addWidget(self.reader)
        split.setStretchFactor(1, 1)
        split.setSizes([290, 800])
        self.setLayout(column(split, margin=4))
        self.resize(QSize(1120, 720).boundedTo(self.screen().availableSize() * 0.9))
        self._connect()
        self._search()

    def open_topic(self, topic: str) -> None:
        name, _, anchor = topic.partition("#")
        if name not in self._items:
            self.note.say(tr("{0} is not part of this manual.").format(name), "caution")
            return
        if self.file:
            self._behind, self._ahead = [*self._behind, self._place()], []
        self._read(name)
        self.reader.turn_to(anchor)

    def _connect(self) -> None:
        self.reader.anchorClicked.connect(self._follow)
        self.query.textChanged.connect(self._search)
        self.query.returnPressed.connect(self._next_found)
        self.contents.currentItemChanged.connect(self._page_chosen)
        self.found.currentItemChanged.connect(self._section_chosen)
        self._session.changed.connect(self._recolour)
        for keys, run in (
            ("Ctrl+F", lambda: self.query.setFocus(Qt.FocusReason.ShortcutFocusReason)),
            ("Alt+Left", self.back.click),
            ("Alt+Right", self.forward.click),
            ("Esc", lambda: self.query.clear() if self.query.text() else self.close()),
        ):
            QShortcut(QKeySequence(keys), self).activated.connect(run)

    def _list_contents(self) -> dict[str, QTreeWidgetItem]:
        items, bold = {}, self.font()
        bold.setBold(True)
        for part, pages in library.contents().items():
            group = QTreeWidgetItem(self.contents, [tr(part)])
            group.setFont(0, bold)
            group.setFlags(Qt.ItemFlag.ItemIsEnabled)
            for name, title in pages.items():
                items[name] = QTreeWidgetItem(group, [title])
                items[name].setData(0, _TOPIC, name)
        self.contents.expandAll()
        return items

    def _place(self) -> tuple[str, int]:
        return self.file, self.reader.verticalScrollBar().value()

    def _read(self, name: str) -> None:
        if (name, self._session.theme) != (self.file, self._theme):
            self.file, self._theme = name, self._session.theme
            self.reader.read(library.manual_folder() / name, self._theme)
            self.setWindowTitle(tr("{0} – BladeStudio manual").format(self._items[name].text(0)))
        self.contents.setCurrentItem(self._items[name])
        self.note.setVisible(bool(self.query.text()))
        self.back.setEnabled(bool(self._behind))
        self.forward.setEnabled(bool(self._ahead))

    def _return_to(self, name: str, scrolled: int) -> None:
        self._read(name)
        self.reader.turn_to("")
        self.reader.verticalScrollBar().setValue(scrolled)

    def _retrace(self, source: list[tuple[str, int]], target: list[tuple[str, int]]) -> None:
        target.append(self._place())
        self._return_to(*source.pop())

    def _recolour(self) -> None:
        if self.file and self._theme is not self._session.theme:
            self._return_to(*self._place())

    def _follow(self, url: QUrl) -> None:
        if url.scheme() in ("http", "https"):
            QDesktopServices.openUrl(url)
        else:
            self.open_topic(library.linked_topic(self.file, f"{url.path()}#{url.fragment()}"))

    def _page_chosen(self, item: QTreeWidgetItem) -> None:
        if (name := item.data(0, _TOPIC)) and name != self.file:
            self.open_topic(name)

    def _section_chosen(self, item: QListWidgetItem | None) -> None:
        if item:
            self.open_topic(item.data(_TOPIC))
            self.reader.mark(self.query.text().split(), self._theme)

    def _next_found(self) -> None:
        if self.found.count():
            self.found.setCurrentRow((self.found.currentRow() + 1) % self.found.count())

    def _search(self) -> None:
        words, sections = self.query.text().lower().split(), library.search(self.query.text())
        self.found.blockSignals(True)
        self.found.clear()
        self.found.blockSignals(False)
        for each in sections[:_MOST_FOUND]:
            title = " › ".join(dict.fromkeys((each.page, each.heading)))
            QListWidgetItem(f"{title}\n{each.excerpt(words[0])}", self.found).setData(_TOPIC, each.topic)
        text = (
            tr("Sections found: {0}. Enter shows the next.")
            if sections
            else tr("Nothing holds all of these words.")
        )
        self.note.say(text.format(len(sections)) if words else "", "muted")
        self.reader.setExtraSelections([])
        self.contents.setVisible(not words)
        self.found.setVisible(bool(words))
