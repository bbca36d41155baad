"""A property form, generated from a record's fields."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QCheckBox, QGridLayout, QLineEdit, QPlainTextEdit, QWidget

from bladestudio.core.errors import InputError
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tip, tr
from bladestudio.gui.widgets.basics import Choice, Label, restyle
from bladestudio.gui.widgets.binding import Binding, Editor, bound
from bladestudio.gui.widgets.fields import Field, fields_of
from bladestudio.model.base import Record
from bladestudio.model.units import UnitSystem
from bladestudio.presentation.page import Fields

LABEL_WIDTH = 108


def _is_undo_key(event: QEvent) -> bool:
    keys = QKeySequence.StandardKey
    if not isinstance(event, QKeyEvent) or event.type() != QEvent.Type.ShortcutOverride:
        return False
    return event.matches(keys.Undo) or event.matches(keys.Redo)


class _Line(QLineEdit):
    def event(self, event: QEvent) -> bool:
        # With no typing of its own to take back, it leaves Undo and Redo to the project.
        return False if _is_undo_key(event) and not self.isModified() else super().event(event)


class _TextBox(QPlainTextEdit):
    """Several lines, with the interface of a line edit."""

    editingFinished = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setTabChangesFocus(True)
        self.setFixedHeight(9 * self.fontMetrics().height())

    def text(self) -> str:
        return self.toPlainText()

    def setText(self, text: str) -> None:
        self.setPlainText(text)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.editingFinished.emit()


class _Row:
    """`shown` is the text of the stored value. Only other text is parsed, so rounding never edits."""

    def __init__(self, field: Field, commit: Callable[[], None]) -> None:
        self.field, self.shown = field, ""
        self.origin: Any = None
        self.title, self.unit = Label(field.title, wrap=False), Label("", "muted", wrap=False)
        self.error = Label("", "bad")
        self.error.hide()
        self.editor: Any
        if field.kind is bool:
            self.editor = QCheckBox()
            self.editor.clicked.connect(lambda: commit())
        elif field.choices:
            self.editor = Choice(field.title, lambda _: commit())
            self.editor.offer(field.choices, None)
        else:
            self.editor = _TextBox() if field.multiline else _Line()
            self.editor.editingFinished.connect(commit)
            self.editor.setPlaceholderText(tr("optional") if field.optional else "")
        self.editor.setAccessibleName(field.title)

    @property
    def text(self) -> str:
        if self.field.kind is bool:
            return self.field.choices[self.editor.isChecked()]
        return str(self.editor.currentText() if self.field.choices else self.editor.text())

    def show(self, value: Any, system: UnitSystem) -> None:
        self.origin, text = (value, system), self.field.text(value, system)
        if self.field.kind is bool:
            self.editor.setChecked(bool(value))
        elif self.field.choices:
            self.editor.offer(self.field.choices, value)
        else:
            self.editor.setText(text)
            if isinstance(self.editor, QLineEdit) and not self.editor.hasFocus():
                self.editor.setCursorPosition(0)
        self.shown = self.text
        self.unit.setText(self.field.symbol(system))
        for widget in (self.title, self.editor):
            widget.setToolTip(tip(self.field.help(system)))
        self.complain("")

    def complain(self, message: str) -> None:
        self.error.say(message)
        restyle(self.editor, "invalid", bool(message))


class Form(Editor):
    """Edits the record behind `binding`, and hides while there is no record of that type."""

    def __init__(self, session: Session, record: type[Record], binding: Binding, *names: str) -> None:
        super().__init__()
        self._session, self._record, self._binding = session, record, binding
        self.rows = {field.name: self._row(field) for field in fields_of(record, names)}
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(4)
        grid.setColumnMinimumWidth(0, LABEL_WIDTH)
        grid.setColumnMinimumWidth(2, 38)
        grid.setColumnStretch(1, 1)
        for index, each in enumerate(self.rows.values()):
            line = 3 * index
            grid.addWidget(each.title, line, 0)
            if each.field.multiline:
                grid.addWidget(each.editor, line + 1, 0, 1, 3)
            else:
                grid.addWidget(each.editor, line, 1, 1, 1 if each.field.kind in (int, float) else 2)
            grid.addWidget(each.unit, line, 2)
            each.unit.setVisible(bool(each.field.quantity))
            grid.addWidget(each.error, line + 2, 0, 1, 3)
        session.changed.connect(self.refresh)
        session.document.replaced.connect(self.revert)
        self.refresh()

    def editor(self, name: str) -> QWidget:
        widget: QWidget = self.rows[name].editor
        return widget

    def refresh(self) -> None:
        record, system = self._binding.read(), self._session.units
        present = isinstance(record, self._record)
        if not present or self.parentWidget():
            self.setVisible(present)
        for name, each in self.rows.items():
            if not present:
                each.origin = None
            elif each.origin != (getattr(record, name), system):
                each.show(getattr(record, name), system)

    def revert(self) -> None:
        for each in self.rows.values():
            each.origin = None
        self.refresh()

    def finish(self) -> bool:
        for each in self._typed():
            self._commit(each)
        return not self._typed()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self._typed():
            self.revert()
        else:
            super().keyPressEvent(event)

    def _row(self, field: Field) -> _Row:
        return _Row(field, lambda: self._commit(self.rows[field.name]))

    def _typed(self) -> list[_Row]:
        return [each for each in self.rows.values() if each.origin and each.text != each.shown]

    def _commit(self, edited: _Row) -> None:
        """Refused text stays, and is tried again with the next: From may be typed before To."""
        typed = self._typed()
        if edited not in typed:
            edited.complain("")
            return
        for attempt in (typed, [edited]):
            try:
                self._apply(attempt, edited.field.title)
            except InputError as error:
                message = str(error)
            else:
                return
        kept = f"{edited.shown} {edited.unit.text()}".strip()[:60]
        edited.complain(f"{message} {tr('Still in use: {0}.').format(kept)}" if kept else message)

    def _apply(self, rows: list[_Row], title: str) -> None:
        system = self._session.units
        changes = {each.field.name: each.field.value(each.text, system) for each in rows}
        self._binding.write(self._binding.read().replace(**changes), title)
        for each in rows:
            each.origin = None
        self.refresh()


def form_of(session: Session, fields: Fields) -> Form:
    binding = bound(session, *fields.path, amend=fields.amend)
    return Form(session, fields.record, binding, *fields.names.split())
