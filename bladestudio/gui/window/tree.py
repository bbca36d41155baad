"""The project tree, whose items show their state, and below it the selected item's properties."""

from itertools import groupby
from typing import Any

from PySide6.QtCore import QItemSelectionModel, QSize, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QResizeEvent
from PySide6.QtWidgets import (
    QFrame,
    QHeaderView,
    QScrollArea,
    QSplitter,
    QStackedWidget,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from bladestudio.gui.pages.catalogue import make_pages
from bladestudio.gui.pages.page import PageWidget
from bladestudio.gui.pages.start import START
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tip, tr
from bladestudio.gui.theme import icon
from bladestudio.gui.widgets.basics import Label, boxed, column, tab_after
from bladestudio.study.analyses import ANALYSES, wheelless_analyses

_ICONS = {
    "incomplete": "incomplete",
    "unsolved": "unsolved",
    "waiting": "unsolved",
    "out of date": "stale",
    "running": "running",
    "solved": "solved",
    "defined": "solved",
    "failed": "failed",
    "invalid": "failed",
    "met": "solved",
    "not judged": "warning",
    "not met": "failed",
}
_OUTRANKED = {
    "not met": ("solved", "", "unsolved", "out of date", "incomplete"),
    "not judged": ("solved", "", "unsolved"),
    "met": ("solved",),
}
"""By a page's grade: the states of its step on show that the grade replaces."""
_MAIN_GROUPS = ("Wheel", "Resonance")
"""They lead to the Campbell diagram, and so are open from the start."""
_URGENT = ("failed", "running", "stale", "warning")
"""The icons whose state a closed group shows in its page's place, the most urgent first."""
_BEFORE_FIGURE = " · "
_MOST_TREE_SHARE = 0.49
_LEAST_WIDTH = 310
_PICTURE = Qt.ItemDataRole.UserRole


class _Tree(QTreeWidget):
    """A group opens and closes on a click, Enter or Space. The selection stays on the page on show."""

    def __init__(self) -> None:
        super().__init__(columnCount=2)
        self.setIndentation(14)
        self.setUniformRowHeights(True)
        self.setAllColumnsShowFocus(True)
        self.setHeaderHidden(True)
        self.setExpandsOnDoubleClick(False)
        self.setAccessibleName(tr("Project tree"))
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.header().resizeSection(1, self.fontMetrics().horizontalAdvance(tr("defined, see warning")) + 8)
        self.itemClicked.connect(self._toggle)

    def selectionCommand(self, index: Any, event: Any = None) -> QItemSelectionModel.SelectionFlag:
        flag = QItemSelectionModel.SelectionFlag
        is_page = index.flags() & Qt.ItemFlag.ItemIsSelectable
        return flag.ClearAndSelect | flag.Rows if is_page else flag.NoUpdate

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space):
            self._toggle(self.currentItem())
        else:
            super().keyPressEvent(event)

    def _toggle(self, item: QTreeWidgetItem | None) -> None:
        if item and item.childCount():
            item.setExpanded(not item.isExpanded())


class ProjectPanel(QSplitter):
    """`selected` follows the choice of another `page`."""

    selected = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._session = session
        self.pages = make_pages(session)
        self.page: PageWidget = self.pages[START.name]
        self.tree, self._stack, self._heading = _Tree(), QStackedWidget(), Label("", "heading")
        self._heading.setContentsMargins(8, 4, 8, 0)
        shelf = QWidget(self._stack)  # It owns each page until that is first selected.
        shelf.hide()
        for page in self.pages.values():
            page.setParent(shelf)
        self._scrolls: dict[str, QScrollArea] = {}
        self.items = {START.name: QTreeWidgetItem(self.tree, [tr("Start and notes"), ""])}
        members = groupby(list(self.pages.values())[1:], lambda page: page.declared.group)
        self.groups = {title: self._group(title, [page.name for page in pages]) for title, pages in members}
        line = self.fontMetrics().height()
        self.tree.setIconSize(QSize(line - 1, line - 1))
        self.items[START.name].setSizeHint(0, QSize(0, line + 3))
        self.addWidget(self.tree)
        self.addWidget(boxed(column(self._heading, self._stack, gap=0)))
        self.setStretchFactor(1, 1)
        self.setMinimumWidth(max(45 * self.fontMetrics().averageCharWidth(), _LEAST_WIDTH))
        self.tree.currentItemChanged.connect(self._current_changed)
        self.tree.itemExpanded.connect(self._reveal)
        for signal in (session.changed, self.tree.itemExpanded, self.tree.itemCollapsed):
            signal.connect(self._refresh)
        session.page_requested.connect(self.select)
        self._dragged = False
        self.splitterMoved.connect(self._keep_split)

    def select(self, name: str) -> None:
        self.tree.setCurrentItem(self.items[name])
        if group := self.items[name].parent():
            group.setExpanded(True)
        self.tree.scrollToItem(self.items[name])

    def start_at(self, name: str) -> None:
        """Open the page's group and, unless the project needs no wheel, the main ones. Close the rest."""
        opened = () if wheelless_analyses(self._session.project) else _MAIN_GROUPS
        for title, group in self.groups.items():
            group.setExpanded(title in opened)
        self.select(name)

    def step(self, by: int) -> None:
        """Turn to the page so many places further down, in whichever group."""
        names = list(self.items)
        self.select(names[(names.index(self.page.name) + by) % len(names)])

    def fit_tree(self) -> None:
        """Room for every item, unless that would crowd out the properties."""
        self._dragged, line = False, self.tree.sizeHintForRow(0)
        rows = min(len(self.items) + len(self.groups), int(_MOST_TREE_SHARE * self.height()) // line)
        height = rows * line + 2 * self.tree.frameWidth()
        self.setSizes([height, self.height() - height - self.handleWidth()])

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if not self._dragged:
            self.fit_tree()

    def _group(self, title: str, names: list[str]) -> QTreeWidgetItem:
        group, font = QTreeWidgetItem(self.tree, [tr(title), ""]), self.font()
        font.setBold(True)
        group.setFont(0, font)
        group.setFlags(Qt.ItemFlag.ItemIsEnabled)
        for name in names:
            self.items[name] = QTreeWidgetItem(group, [tr(self.pages[name].title), ""])
        group.setToolTip(0, tip(", ".join(self.items[name].text(0) for name in names)))
        return group

    def _members(self, group: QTreeWidgetItem) -> list[QTreeWidgetItem]:
        return [item for item in self.items.values() if item.parent() is group]

    def _keep_split(self) -> None:
        self._dragged = True

    def _reveal(self, group: QTreeWidgetItem) -> None:
        self.tree.scrollToItem(self._members(group)[-1])
        self.tree.scrollToItem(group)

    def _current_changed(self, item: QTreeWidgetItem) -> None:
        name = next((name for name, each in self.items.items() if each is item), None)
        if name is None:
            return
        self.page = self.pages[name]
        if name not in self._scrolls:
            scroll = self._scrolls[name] = QScrollArea(widgetResizable=True)
            scroll.setFrameShape(QFrame.Shape.NoFrame)
            scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            self.page.prepare()
            scroll.setWidget(self.page)
            self.page.setAutoFillBackground(False)  # Its own colour may lag behind a change of palette.
            self._stack.addWidget(scroll)
            tab_after(self.tree, self.page)
        self._stack.setCurrentWidget(self._scrolls[name])
        self._heading.setText(tr(self.page.title))
        self.selected.emit()

    def _refresh(self) -> None:
        wheelless = wheelless_analyses(self._session.project)
        for name, page in self.pages.items():
            item, state, warnings = self.items[name], page.state(), page.warnings()
            if wheelless and state == "incomplete":  # Whoever balances a rotor is not asked for a blade.
                state = ""
            # A failure in one step must show, whichever step the page is turned to.
            if (grade := page.grade()) != "for information" and state in _OUTRANKED[grade]:
                state = grade
            picture, text = _ICONS.get(state, "bladestudio" if name == START.name else "blank"), tr(state)
            if warnings and picture == "solved":
                picture, text = "warning", tr("{0}, see warning").format(text)
            elif margin := page.margin() if state == grade else None:
                text += _BEFORE_FIGURE + margin.rounded[0]
            if item.data(0, _PICTURE) != picture:
                item.setData(0, _PICTURE, picture)
                item.setIcon(0, icon(picture))
            self._say(item, text, picture)
            hint = tip(page.fault() or self._missing(page.analysis) or "\n".join(warnings))
            for place in range(2):
                item.setToolTip(place, hint)
        for group in self.groups.values():
            hidden = [] if group.isExpanded() else self._members(group)
            states = {item.data(0, _PICTURE): item.text(1) for item in hidden}
            picture = next((each for each in _URGENT if each in states), "")
            state = states.get(picture, "").partition(_BEFORE_FIGURE)[0]
            self._say(group, state.rpartition(", ")[2], picture)

    def _missing(self, analysis: str) -> str:
        lacking = analysis and self._session.document.state(analysis) == "incomplete"
        return ANALYSES[analysis].missing(self._session.project) if lacking else ""

    def _say(self, item: QTreeWidgetItem, state: str, picture: str) -> None:
        theme = self._session.theme
        colours = {"failed": theme.bad, "stale": theme.caution, "warning": theme.caution}
        item.setText(1, state)
        item.setForeground(1, QColor(colours.get(picture, theme.muted)))
