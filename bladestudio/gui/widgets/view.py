"""The base of every plot and table: it shows its content or, in its place, what to do next."""

from typing import Any, Generic, TypeVar

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QStackedLayout, QWidget

from bladestudio.gui.state.context import WindowContext, same
from bladestudio.gui.state.derived import Overtaken, Pending
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.widgets.basics import Label
from bladestudio.presentation.context import Context, Unavailable

T = TypeVar("T")
_PATIENCE_MS = 400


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
        self._patience = QTimer(self, singleShot=True, interval=_PATIENCE_MS)
        self._patience.timeout.connect(self._give_up)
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
            elif isinstance(reason, Overtaken) and not self._patience.isActive():
                self._patience.start()
            return
        self._patience.stop()
        key = (*content, self.session.units, self.session.theme)
        self._stack.setCurrentWidget(self.body)
        if self._drawn is None or not all(map(same, self._drawn, key)):
            self._drawn = key
            self.draw(*content)
        self.mark()

    def showEvent(self, event: QShowEvent) -> None:
        self._stack.setCurrentWidget(self.message)  # It may have gone out of date while hidden.
        self.refresh()

    def _give_up(self) -> None:
        self._blank(tr("Solving…"))

    def _blank(self, message: str = "") -> None:
        self._patience.stop()
        self._drawn = None
        self.message.setText(message)
        self._stack.setCurrentWidget(self.message)


class DeclaredView(View, Generic[T]):
    """Shows what `make` gives, and makes it again when anything that it read of its context has changed."""

    def __init__(self, session: Session, title: str) -> None:
        super().__init__(session)
        self.title = title
        self.made_with: WindowContext | None = None
        self._made: tuple[T, ...] = ()
        session.solver.advanced.connect(self._follow_progress)

    def context(self) -> WindowContext:
        return WindowContext(self.session)

    def make(self, context: Context) -> T:
        raise NotImplementedError

    def content(self) -> tuple[Any, ...]:
        if self.made_with is None or self.made_with.changed:
            self.made_with, context = None, self.context()
            self._made = (self.make(context),)
            self.made_with = context
        return self._made

    def _follow_progress(self) -> None:
        if self.session.solver.reports_interim:
            self.refresh()

    def _blank(self, message: str = "") -> None:
        self.made_with, self._made = None, ()
        super()._blank(message)
