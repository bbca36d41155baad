"""An editable table of records, generated from their fields."""

from typing import Any

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import (
    QApplication,
    QComboBox,
    QStyledItemDelegate,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from bladestudio.core.errors import InputError
from bladestudio.export.csv_out import safe_cell
from bladestudio.gui.state.context import WindowContext
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tip, tr
from bladestudio.gui.theme import faded
from bladestudio.gui.widgets.basics import Label, Title, button, column, row
from bladestudio.gui.widgets.binding import Binding, Editor, bound
from bladestudio.gui.widgets.fields import Field, fields_of
from bladestudio.gui.widgets.form import form_of
from bladestudio.gui.widgets.pasting import copy_cells, pasted_cells
from bladestudio.gui.widgets.view import View
from bladestudio.model.base import Record
from bladestudio.presentation.context import Unavailable
from bladestudio.presentation.page import Draft, Editors, Rows
from bladestudio.presentation.wording import titled

Index = QModelIndex | QPersistentModelIndex

_MOST_ROWS = 1000
_WIDEST = 180


class _Typed(str):
    """Text in a cell that the project has not taken. Other cells keep their exact stored values."""


class _Delegate(QStyledItemDelegate):
    def __init__(self, fields: list[Field], parent: QWidget) -> None:
        super().__init__(parent)
        self._fields = fields

    def createEditor(self, parent: QWidget, option: Any, index: Index) -> QWidget:
        if not (choices := self._fields[index.column()].choices):
            return super().createEditor(parent, option, index)
        box = QComboBox(parent)
        box.addItems(list(choices.values()))
        box.activated.connect(lambda: self.commitData.emit(box))
        return box


def _binding(session: Session, rows: Rows) -> Binding:
    plain, read, write = bound(session, *rows.path, amend=rows.amend), rows.read, rows.write
    return Binding(
        (lambda: read(session.project)) if read else plain.read,
        (lambda records, title: plain.write(write(session.project, records), title))
        if write
        else plain.write,
    )


class RecordTable(Editor):
    """Edits declared `rows`, or with a `binding` the records behind that.

    Refused cells stay, marked, until the table as a whole is valid: some changes take several cells.
    """

    def __init__(self, session: Session, rows: Rows, binding: Binding | None = None) -> None:
        super().__init__()
        title = tr(rows.heading)
        self._session, self._title, self._record = session, title, rows.record
        self._binding, self._new_row = binding or _binding(session, rows), rows.new_row
        self._fields = fields_of(rows.record, tuple(rows.names.split()))
        self._draft: Draft = []
        self._origin: Any = None
        self._widths: list[int] = []
        self.grid = QTableWidget(0, len(self._fields))
        self.grid.setAccessibleName(title)
        self.grid.setItemDelegate(_Delegate(self._fields, self.grid))
        self.grid.setSelectionMode(QTableWidget.SelectionMode.ContiguousSelection)
        self.grid.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.grid.itemChanged.connect(self._edited)
        self.grid.installEventFilter(self)
        self.grid.viewport().installEventFilter(self)
        self.error = Label("", "bad")
        self.add_button = button(tr("Add"), self._add, tr("Add a row below the current one."))
        self.remove_button = button(tr("Remove"), self._remove, tr("Remove the selected rows."))
        paste = button(tr("Paste"), self.paste, tr("Paste cells from a spreadsheet at the current cell."))
        self._revert_button = button(tr("Revert"), self.revert, tr("Give up the changes that were refused."))
        commands = self._revert_button, self.add_button, self.remove_button, paste
        for each in commands:
            each.setFixedWidth(self.fontMetrics().horizontalAdvance(each.text()) + 24)
        buttons = row(Title(title), None, *commands)
        self.setLayout(column(buttons, self.error, self.grid, margin=4))
        self.add_button.setVisible(rows.new_row is not None)
        session.changed.connect(self.refresh)
        session.document.replaced.connect(self.revert)
        self.refresh()

    def refresh(self) -> None:
        origin = self._binding.read() or (), self._session.units, self._session.theme
        if origin != self._origin:
            self._origin, self._draft = origin, [dict(record) for record in origin[0]]
            self._show("")

    def revert(self) -> None:
        self._origin = None
        self.refresh()

    def finish(self) -> bool:
        for editor in self.grid.viewport().findChildren(QWidget):
            if editor.parent() is self.grid.viewport() and editor.isVisible():
                self.grid.commitData(editor)
                self.grid.closeEditor(editor, QStyledItemDelegate.EndEditHint.NoHint)
        return self._revert_button.isHidden()

    def paste(self) -> None:
        top, left = self._corner()
        try:
            rows = pasted_cells(QApplication.clipboard().text(), self._fields, left)
            if top + len(rows) > _MOST_ROWS:
                raise InputError(tr("That is more than {0} rows. Paste fewer.").format(_MOST_ROWS))
        except InputError as error:
            self.error.say(str(error))
            return
        defaults = {
            n: _Typed() if f.is_required() else f.default for n, f in self._record.model_fields.items()
        }
        self._draft += [dict(defaults) for _ in range(top + len(rows) - len(self._draft))]
        for line, cells in enumerate(rows, top):
            for place, text in cells.items():
                self._type(line, place, text)
        self._commit()

    def eventFilter(self, watched: Any, event: Any) -> bool:
        if isinstance(event, QResizeEvent) and watched is not self.grid:
            self._spread()
        elif isinstance(event, QKeyEvent) and event.type() == QKeyEvent.Type.KeyPress:
            for keys, command in (
                (QKeySequence.StandardKey.Copy, self._copy),
                (QKeySequence.StandardKey.Paste, self.paste),
                (QKeySequence.StandardKey.Delete, self._delete),
            ):
                if event.matches(keys):
                    command()
                    return True
        return False

    def _corner(self) -> tuple[int, int]:
        cells = [(index.row(), index.column()) for index in self.grid.selectedIndexes()]
        return min(cells, default=(0, 0))

    def _text(self, line: int, field: Field) -> str:
        value = self._draft[line][field.name]
        return str(value) if isinstance(value, _Typed) else field.text(value, self._session.units)

    def _type(self, line: int, place: int, text: str) -> None:
        field = self._fields[place]
        if text != self._text(line, field):
            self._draft[line][field.name] = _Typed(text)

    def _edited(self, item: QTableWidgetItem) -> None:
        self._type(item.row(), item.column(), item.text())
        self._commit()

    def _add(self) -> None:
        if self._new_row and self.finish():
            after = self.grid.currentRow() if self.grid.selectedIndexes() else len(self._draft) - 1
            line, values = self._new_row(self._session.project, self._draft, after)
            blank = [place for place, field in enumerate(self._fields) if field.name not in values]
            self._draft.insert(line, values | {self._fields[place].name: _Typed() for place in blank})
            self._commit()
            self.grid.setCurrentCell(line, min(blank, default=0))
            self.grid.setFocus()

    def _remove(self) -> None:
        doomed = {index.row() for index in self.grid.selectedIndexes()} or {len(self._draft) - 1}
        self._draft = [values for line, values in enumerate(self._draft) if line not in doomed]
        self._commit()

    def _delete(self) -> None:
        if self.grid.selectionModel().selectedRows():
            self._remove()
            return
        for index in self.grid.selectedIndexes():
            self._type(index.row(), index.column(), "")
        self._commit()

    def _copy(self) -> None:
        rows: dict[int, list[str]] = {}
        for line, place in sorted((index.row(), index.column()) for index in self.grid.selectedIndexes()):
            value, text = self._draft[line][self._fields[place].name], self._text(line, self._fields[place])
            rows.setdefault(line, []).append(safe_cell(text) if isinstance(value, str) else text)
        copy_cells(rows.values())

    def _parsed(self, line: int) -> Record:
        values, place = dict(self._draft[line]), tr("Row {0}").format(line + 1)
        for field in self._fields:
            if isinstance(text := values[field.name], _Typed):
                try:
                    values[field.name] = field.value(str(text), self._session.units)
                except InputError as error:
                    raise InputError(f"{place}, {field.title}: {error}") from None
        try:
            return self._record.checked(values)
        except InputError as error:
            raise InputError(f"{place}: {error}") from None

    def _commit(self) -> None:
        try:
            self._binding.write(tuple(map(self._parsed, range(len(self._draft)))), self._title)
        except InputError as error:
            self._show(tr("Not applied. {0}").format(error))
        else:
            self.revert()

    def _show(self, error: str) -> None:
        grid, system = self.grid, self._session.units
        self.error.say(error)
        self._revert_button.setVisible(bool(error))
        self.remove_button.setEnabled(bool(self._draft))
        grid.blockSignals(True)
        grid.setRowCount(len(self._draft))
        for place, field in enumerate(self._fields):
            heading = QTableWidgetItem(titled(field.title, field.quantity, system))
            heading.setToolTip(tip(field.help(system)))
            grid.setHorizontalHeaderItem(place, heading)
            side = Qt.AlignmentFlag.AlignLeft if field.kind is str else Qt.AlignmentFlag.AlignRight
            for line, values in enumerate(self._draft):
                if (item := grid.item(line, place)) is None:
                    grid.setItem(line, place, item := QTableWidgetItem())
                item.setText(self._text(line, field))
                item.setTextAlignment(side | Qt.AlignmentFlag.AlignVCenter)
                refused = isinstance(values[field.name], _Typed)
                item.setBackground(faded(self._session.theme.bad, 70 if refused else 0))
        grid.blockSignals(False)
        advance = self.fontMetrics().horizontalAdvance
        self._widths = [
            max(
                advance(titled(each.title, each.quantity, system)) + 14,
                min(grid.sizeHintForColumn(n), _WIDEST),
            )
            for n, each in enumerate(self._fields)
        ]
        self._spread()

    def _spread(self) -> None:
        """The columns share the width evenly, but none is cut short: rather the table scrolls."""
        room, waiting = self.grid.viewport().width(), len(self._widths)
        for place in sorted(range(waiting), key=self._widths.__getitem__, reverse=True):
            width = max(self._widths[place], room // waiting)
            self.grid.setColumnWidth(place, width)
            room, waiting = room - width, waiting - 1


class EditorsView(View):
    """`tables` are in the order of their declaration."""

    def __init__(self, session: Session, editors: Editors) -> None:
        super().__init__(session)
        self.title, self._refusal = editors.title, editors.refusal
        self.tables = [RecordTable(session, rows) for rows in editors.tables]
        self.body.setLayout(layout := row())
        for table in self.tables:
            layout.addWidget(table, table.grid.columnCount() + 1)
        if editors.form:
            layout.addLayout(column(form := form_of(session, editors.form), None, margin=4))
            form.refresh()  # It shows itself only once it has a parent.

    def content(self) -> tuple[Any, ...]:
        if self._refusal and (reason := self._refusal(WindowContext(self.session))):
            raise Unavailable(tr(reason))
        return ()
