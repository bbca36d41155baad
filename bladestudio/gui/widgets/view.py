"""The base of every plot and table: it shows its content or, in its place, what to do next."""

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QStackedLayout, QWidget

from bladestudio.gui.state.derived import Pending, Unavailable
from bladestudio.gui.state.session import Session
from bladestudio.gui.widgets.basics import Label


def _same(old: tuple[Any, ...] | None, new: tuple[Any, ...]) -> bool:
    # Results are large, so anything but a plain value counts as changed unless it is the same object.
    return old is not None and all(
        a is b or (isinstance(a, str | int | float) and a == b) for a, b in zip(old, new, strict=True)
    )


class View(QWidget):
    """A subclass fills `body`, and gives `content` and `draw`. A hidden view does no work."""

    title = ""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.body = QWidget()
        self.message = Label("", "muted")
        self.message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.message.setMargin(16)
        self._stack = QStackedLayout(self)
        self._stack.addWidget(self.message)
        self._stack.addWidget(self.body)
        self._drawn: tuple[Any, ...] | None = None
        session.changed.connect(self.refresh)
        session.document.replaced.connect(self._blank)

    def content(self) -> tuple[Any, ...]:
        """The arguments of `draw`, which is called when they change. Raises `Unavailable`."""
        return ()

    def draw(self, *content: Any) -> None:
        """Fill the body."""

    def mark(self) -> None:
        """Show which mode is picked."""

    @property
    def showing(self) -> bool:
        return self._stack.currentWidget() is self.body

    def refresh(self) -> None:
        if not self.isVisible():
            return
        try:
            content = self.content()
        except Unavailable as reason:
            # What is on show stays while its successor is computed, so that dragging does not flicker.
            if not (isinstance(reason, Pending) and self.showing):
                self._blank(str(reason))
            return
        key = (*content, self.session.units, self.session.theme)
        self._stack.setCurrentWidget(self.body)
        if not _same(self._drawn, key):
            self._drawn = key
            self.draw(*content)
        self.mark()

    def showEvent(self, event: QShowEvent) -> None:
        self._stack.setCurrentWidget(self.message)  # It may have gone out of date while hidden.
        self.refresh()

    def _blank(self, message: str = "") -> None:
        self._drawn = None
        self.message.setText(message)
        self._stack.setCurrentWidget(self.message)
