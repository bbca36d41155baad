"""A read-only table that sorts, copies, exports, and picks a mode."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QAction, QColor, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QTableView

from bladestudio.export.csv_out import safe_cell
from bladestudio.gui.exchange import export_table
from bladestudio.gui.state.context import WindowContext
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tip, tr
from bladestudio.gui.widgets.basics import column, row, tool
from bladestudio.gui.widgets.pasting import copy_cells
from bladestudio.gui.widgets.view import DeclaredView
from bladestudio.model.units import display_unit
from bladestudio.presentation.colours import GRADE_COLOURS
from bladestudio.presentation.context import Context, Pick, Unavailable
from bladestudio.presentation.named_values import holds_named_values, in_units
from bladestudio.presentation.table import Table
from bladestudio.presentation.views import Listing
from bladestudio.presentation.wording import number, titled

Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_Role = Qt.ItemDataRole
_LONG_TEXT = 30
_LEAST_PLAIN = 1e-4
_LEAST_PADDING, _MOST_PADDING, _WIDEST = 9, 36, 240


def _two_lines(heading: str) -> list[str]:
    """Broken where its lines are most alike."""
    spaces = [place for place, letter in enumerate(heading) if letter == " "]
    if not spaces:
        return [heading]
    best = min(spaces, key=lambda place: abs(2 * place + 1 - len(heading)))
    return [heading[:best], heading[best + 1 :]]


class _Model(QAbstractTableModel):
    """`order` holds the index in `table.rows` of each row on show."""

    def __init__(self, session: Session, parent: QTableView) -> None:
        super().__init__(parent)
        self._session = session
        self.table = Table("", "", (), ())
        self.order: list[int] = []

    def fill(self, table: Table) -> None:
        self.beginResetModel()
        self.table, self.order = table, list(range(len(table.rows)))
        self.endResetModel()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(self.table.columns)

    def text(self, line: int, place: int) -> str:
        value, spec = self.table.rows[self.order[line]][place], self.table.columns[place]
        if value is None or isinstance(value, str):
            return value or ""
        shown = display_unit(spec.quantity, self._session.units).shown(value)
        if spec.digits is not None:
            return f"{shown:.{spec.digits}f}"
        return f"{shown:.3e}" if 0 < abs(shown) < _LEAST_PLAIN else number(shown)

    def heading(self, place: int) -> str:
        spec = self.table.columns[place]
        return titled(tr(spec.title), spec.quantity, self._session.units)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        if role == _Role.DisplayRole:
            return self.text(index.row(), index.column())
        value = self.table.rows[self.order[index.row()]][index.column()]
        if role == _Role.TextAlignmentRole and not isinstance(value, str):
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role == _Role.ToolTipRole and isinstance(value, str) and len(value) > _LONG_TEXT:
            return tip(value)
        if role == _Role.ForegroundRole:
            return QColor(
                self._session.theme.hex(GRADE_COLOURS[self.table.columns[index.column()].grade(value)])
            )
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if role == _Role.DisplayRole and orientation == Qt.Orientation.Horizontal:
            return "\n".join(_two_lines(self.heading(section)))
        return None

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        """Empty cells come last either way."""
        lines = list(range(len(self.table.rows)))
        if 0 <= column < len(self.table.columns):
            values = [each[column] for each in self.table.rows]
            if words := list(self.table.columns[column].grades):
                values = [words.index(value) if value in words else None for value in values]
            filled = [line for line in lines if values[line] is not None]
            # A column may hold both numbers and words, and an error in here would abort Qt.
            filled.sort(
                key=lambda line: (isinstance(values[line], str), values[line]),
                reverse=order == Qt.SortOrder.DescendingOrder,
            )
            lines = filled + [line for line in lines if values[line] is None]
        self.beginResetModel()
        self.order = lines
        self.endResetModel()


class TableView(DeclaredView[Table]):
    def __init__(self, session: Session, listing: Listing) -> None:
        super().__init__(session, listing.title)
        self._listing = listing
        self.grid = grid = QTableView()
        self.model = _Model(session, grid)
        self._marked: Pick | None = None
        self._marking = False
        self.source = self.model.table
        self._widths: list[int] = []
        grid.setModel(self.model)
        grid.setAccessibleName(tr(self.title))
        grid.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        grid.setAlternatingRowColors(True)
        grid.setWordWrap(False)
        grid.setTabKeyNavigation(False)
        grid.verticalHeader().hide()
        grid.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        header = grid.horizontalHeader()
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        header.setHighlightSections(False)
        header.setResizeContentsPrecision(60)
        grid.setSortingEnabled(True)
        header.sortIndicatorChanged.connect(self._mark_again)
        grid.selectionModel().selectionChanged.connect(self._row_chosen)
        grid.clicked.connect(self._row_chosen)
        copy = QAction(tr("Copy"), grid, shortcut=QKeySequence(QKeySequence.StandardKey.Copy))
        copy.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        copy.triggered.connect(
            lambda: self.copy(sorted(i.row() for i in grid.selectionModel().selectedRows()))
        )
        grid.addAction(copy)
        grid.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self._tools = column(
            tool("copy", tr("Copy the table"), lambda: self.copy([])),
            tool("table", tr("Export as CSV"), lambda: export_table(self, session, self.source)),
            None,
            gap=0,
        )
        self.body.setLayout(row(grid, self._tools, gap=0))

    def make(self, context: Context) -> Table:
        table = self._listing.table(context)
        if self._listing.empty and not table.rows:
            raise Unavailable(tr(self._listing.empty))
        return table

    def draw(self, *content: Any) -> None:
        self.source, header = content[0], self.grid.horizontalHeader()
        table = in_units(self.source, self.session.units) if holds_named_values(self.source) else self.source
        self.model.fill(table)
        self.model.sort(header.sortIndicatorSection(), header.sortIndicatorOrder())
        self._marked = None
        # The header's own hint keeps room for a sort arrow in every column.
        advance, hint = self.fontMetrics().horizontalAdvance, self.grid.sizeHintForColumn
        self._widths = [
            min(max(*map(advance, _two_lines(self.model.heading(place))), hint(place) - 4), _WIDEST)
            for place in range(len(table.columns))
        ]
        self._spread()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._spread()

    def _spread(self) -> None:
        """Pad the columns as far as they then still fit."""
        beside = self._tools.sizeHint().width() + self.grid.verticalScrollBar().sizeHint().width() + 4
        spare = (self.width() - beside - sum(self._widths)) // max(len(self._widths), 1)
        for place, width in enumerate(self._widths):
            self.grid.setColumnWidth(place, width + min(max(spare, _LEAST_PADDING), _MOST_PADDING))

    def pick_of(self, index: int) -> Pick | None:
        """The mode in row `index` of the table as it was given."""
        return self.model.table.picks[index] if self.model.table.picks else None

    def copy(self, lines: list[int]) -> None:
        """These rows, or all, with their headings."""
        model, places = self.model, range(self.model.columnCount())

        def cell(line: int, place: int) -> str:
            is_text = isinstance(model.table.rows[model.order[line]][place], str)
            return safe_cell(model.text(line, place)) if is_text else model.text(line, place)

        rows = [[cell(line, place) for place in places] for line in lines or range(model.rowCount())]
        copy_cells([[model.heading(place) for place in places], *rows])

    def mark(self) -> None:
        try:
            pick = (
                self._listing.focus(WindowContext(self.session)) if self._listing.focus else self.session.pick
            )
        except Unavailable:
            pick = None
        if pick == self._marked:
            return
        self._marked, self._marking = pick, True
        line = next((n for n, index in enumerate(self.model.order) if self.pick_of(index) == pick), None)
        if line is None or pick is None:
            self.grid.clearSelection()
        else:
            self.grid.selectRow(line)
        self._marking = False

    def _mark_again(self) -> None:
        self._marked = None
        self.mark()

    def _row_chosen(self) -> None:
        rows = self.grid.selectionModel().selectedRows()
        if not self._marking and len(rows) == 1 and (pick := self.pick_of(self.model.order[rows[0].row()])):
            self._marked = pick
            self.session.choose(pick)
