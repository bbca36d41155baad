"""Labels, buttons and boxes, made the same way everywhere."""

import re
from collections.abc import Callable, Mapping
from itertools import pairwise
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QFormLayout,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from bladestudio.gui.text import tip, tr
from bladestudio.gui.theme import icon

_BEFORE_UNIT = re.compile(r"(?<=\d) (?=%|°[CF]|(?:rpm|Hz|MPa|ksi|mm|h)\b)")


def restyle(widget: QWidget, name: str, value: Any) -> None:
    """Set a property on which the style sheet selects."""
    if widget.property(name) != value:
        widget.setProperty(name, value)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


class Label(QLabel):
    """Plain text, whatever it holds. The tone is "muted", "heading", "good", "caution" or "bad"."""

    def __init__(self, text: str = "", tone: str = "", wrap: bool = True) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(wrap)
        self.setText(text)
        self.setProperty("tone", tone)
        if wrap:
            self.setMinimumWidth(40)  # A long word must not widen the panel.

    def setText(self, text: str) -> None:
        """A line never breaks between a number and its unit."""
        self._text = text
        super().setText(_BEFORE_UNIT.sub("\u00a0", text) if self.wordWrap() else text)

    def text(self) -> str:
        return self._text

    def clear(self) -> None:
        self.setText("")

    def say(self, text: str, tone: str | None = None) -> None:
        """Show a text, or nothing at all if it is empty."""
        self.setText(text)
        self.setVisible(bool(text))
        if tone is not None:
            restyle(self, "tone", tone)


class Title(Label):
    """A heading on one line, which ends in dots rather than widen its pane."""

    def __init__(self, text: str) -> None:
        super().__init__(text, "heading", wrap=False)
        self.setMinimumWidth(40)
        self.setToolTip(tip(text))

    def paintEvent(self, event: QPaintEvent) -> None:
        text = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, self.width() + 1)
        with QPainter(self) as painter:
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignVCenter, text)


class Choice(QComboBox):
    """A list of values with titles. Only the user's own choice calls `chosen`."""

    def __init__(self, name: str, chosen: Callable[[Any], object], letters: int = 8) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setToolTip(tip(name))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(letters)
        self.setMaxVisibleItems(24)
        self._titles: dict[Any, str] = {}
        self.activated.connect(lambda _: chosen(self.value))

    @property
    def value(self) -> Any:
        return list(self._titles)[self.currentIndex()] if self.currentIndex() >= 0 else None

    def offer(self, titles: Mapping[Any, str], value: Any) -> None:
        """Select `value`, or else the first."""
        if list(titles.items()) != list(self._titles.items()):
            self._titles = dict(titles)
            self.clear()
            self.addItems(list(titles.values()))
            self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 30)
        self.setCurrentIndex(list(titles).index(value) if value in titles else 0)

    def wheelEvent(self, event: QWheelEvent) -> None:
        # Scrolling a panel must not edit whatever passes under the pointer.
        if self.hasFocus():
            super().wheelEvent(event)
        else:
            event.ignore()


class Readout(QWidget):
    """Rows of a title and a value that can be copied."""

    def __init__(self) -> None:
        super().__init__()
        self._layout = QFormLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setVerticalSpacing(3)
        self._layout.setHorizontalSpacing(10)
        self.rows: dict[str, str] = {}

    def show_rows(self, rows: Mapping[str, str]) -> None:
        self.setVisible(bool(rows))
        if rows == self.rows:
            return
        self.rows = dict(rows)
        while self._layout.rowCount():
            self._layout.removeRow(0)
        for title, text in rows.items():
            value = Label(text)
            value.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
            self._layout.addRow(Label(tr(title), "muted", wrap=False), value)


def button(text: str, clicked: Callable[[], object], help_text: str = "") -> QPushButton:
    result = QPushButton(text)
    result.setToolTip(tip(help_text))
    result.clicked.connect(lambda: clicked())
    return result


def tool(name: str, title: str, clicked: Callable[[], object], checkable: bool = False) -> QToolButton:
    """A flat button with the icon `name`."""
    result = QToolButton()
    result.setIcon(icon(name))
    result.setText(title)
    result.setToolTip(tip(title))
    result.setAutoRaise(True)
    result.setCheckable(checkable)
    result.clicked.connect(lambda: clicked())
    return result


def _filled(layout: QBoxLayout, items: tuple[QWidget | QLayout | None, ...], margin: int, gap: int) -> Any:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(gap)
    for item in items:
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QLayout):
            layout.addLayout(item)
        else:
            layout.addWidget(item)
    return layout


def row(*items: QWidget | QLayout | None, margin: int = 0, gap: int = 4) -> QHBoxLayout:
    """None is a space that stretches."""
    return _filled(QHBoxLayout(), items, margin, gap)


def column(*items: QWidget | QLayout | None, margin: int = 0, gap: int = 4) -> QVBoxLayout:
    return _filled(QVBoxLayout(), items, margin, gap)


def _tab_stops(parent: QWidget) -> list[QWidget]:
    """Those in it that the Tab key reaches, in the order in which they were laid out."""
    # Not nextInFocusChain(): PySide6 6.9 ties its answer to the widget asked, and they die together.
    widgets = (parent, *parent.findChildren(QWidget))
    inside = (each for each in widgets if parent.isAncestorOf(each) and not each.focusProxy())
    return [each for each in inside if each.focusPolicy() & Qt.FocusPolicy.TabFocus]


def first_stop(parent: QWidget) -> QWidget | None:
    """Where the keyboard enters it."""
    return next((each for each in _tab_stops(parent) if each.isVisible() and each.isEnabled()), None)


def tab_after(first: QWidget, parent: QWidget) -> None:
    """Let Tab lead from `first` into a widget that was made later, which Qt would put last."""
    for before, after in pairwise([first, *_tab_stops(parent)]):
        QWidget.setTabOrder(before, after)


def boxed(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget
