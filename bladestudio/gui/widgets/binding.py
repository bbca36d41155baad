"""Where an editor reads and writes, and the means to finish typing before a command runs."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from PySide6.QtWidgets import QWidget

from bladestudio.gui.state.document import replaced_at
from bladestudio.gui.state.session import Session
from bladestudio.presentation.page import Amend


@dataclass(frozen=True)
class Binding:
    """`write` takes the new value and a title for Undo. It raises `InputError` to refuse the value."""

    read: Callable[[], Any]
    write: Callable[[Any, str], None]


def bound(session: Session, *path: str | int, amend: Amend | None = None) -> Binding:
    """A field of the project, by the names that lead to it."""
    document = session.document

    def write(value: Any, title: str) -> None:
        if amend:
            document.edit((), amend(replaced_at(document.project, path, value)), title)
        else:
            document.edit(path, value, title)

    return Binding(lambda: document.value(path), write)


class Editor(QWidget):
    """Holds typed text that the project may not have taken yet."""

    def finish(self) -> bool:
        """Apply what was typed. False if something on show is still refused."""
        raise NotImplementedError

    def revert(self) -> None:
        """Show the project's values again."""
        raise NotImplementedError


def finish_editing(parent: QWidget) -> bool:
    outcomes = [editor.finish() for editor in parent.findChildren(Editor) if editor.isVisible()]
    return all(outcomes)
