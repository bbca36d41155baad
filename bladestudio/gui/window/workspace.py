"""The centre of the window: the page's warnings, plots and tables, and the 3D view."""

from collections.abc import Callable
from concurrent.futures import wait
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QPlainTextEdit, QSplitter, QStackedWidget, QTabWidget, QWidget

from bladestudio.gui.graphics import import_vtk, reserve_opengl
from bladestudio.gui.pages.page import PageWidget, Views
from bladestudio.gui.scene import viewer as scene
from bladestudio.gui.scene.subjects import MODE
from bladestudio.gui.state.jobs import Job
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.theme import faded
from bladestudio.gui.widgets.basics import Label, column, row, tool
from bladestudio.gui.widgets.plot import PlotView
from bladestudio.gui.widgets.record_table import EditorsView
from bladestudio.gui.widgets.result_table import TableView
from bladestudio.gui.widgets.view import View
from bladestudio.presentation.page import Editors, ViewSpec
from bladestudio.presentation.views import Listing, Plot

if TYPE_CHECKING:
    from bladestudio.gui.importing.mesh_dialog import MeshDialog

_VIEWS: dict[type, Callable[..., View]] = {Plot: PlotView, Listing: TableView, Editors: EditorsView}
_BANNER_LINES = 4
_FIRST_PAINT_S = 0.2
_LEAST_WIDTH = 560
_SIDE_BY_SIDE_WIDTH = 820
"""In less, the 3D view becomes a tab among the plots."""


class Banner(QPlainTextEdit):
    """As high as its text, up to a few lines; then it scrolls."""

    def __init__(self) -> None:
        super().__init__(readOnly=True)
        self.setAccessibleName(tr("Warnings"))
        self._shown = ("", "")
        self.hide()

    def say(self, text: str, colour: str) -> None:
        if (text, colour) != self._shown:
            self._shown = text, colour
            wash = faded(colour, 36).getRgb()
            self.setStyleSheet(
                f"QPlainTextEdit {{ background: rgba{wash}; border: none; border-left: 4px solid {colour}; }}"
                "QScrollBar { width: 8px; background: transparent; }"
                f"QScrollBar::handle {{ background: {colour}; border-radius: 4px; min-height: 12px; }}"
                "QScrollBar::add-line, QScrollBar::sub-line { height: 0; }"
                "QScrollBar::add-page, QScrollBar::sub-page { background: transparent; }"
            )
            self.setPlainText(text)
            self.setVisible(bool(text))
            self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _fit(self) -> None:
        metrics = self.fontMetrics()
        needed = metrics.boundingRect(
            0, 0, self.width() - 16, 0, Qt.TextFlag.TextWordWrap, self.toPlainText()
        )
        lines = min(round(needed.height() / metrics.lineSpacing()), _BANNER_LINES)
        self.setFixedHeight(lines * (metrics.lineSpacing() + 1) + 10)


class Workspace(QWidget):
    """Views are made when a page first asks for them, and the 3D view just after the window appears."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._page: PageWidget | None = None
        self._filled_for: PageWidget | None = None
        self._dialog: MeshDialog | None = None
        self._views: dict[ViewSpec | type[View], View] = {}
        self._import: Job | None = None
        self.made_viewer: scene.Viewer | None = None
        self.banner, self._stage, waiting = Banner(), QStackedWidget(), Label(tr("Starting 3D…"), "muted")
        waiting.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._stage.addWidget(waiting)
        self.plots, self.tables = QTabWidget(documentMode=True), QTabWidget(documentMode=True)
        self.tables.setTabBarAutoHide(True)
        self.enlarge = tool("enlarge", tr("Give the plot all the room (F11)"), self._refresh, checkable=True)
        self.plots.setCornerWidget(self.enlarge)
        self.across = QSplitter(Qt.Orientation.Horizontal, childrenCollapsible=False)
        self.down = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        for splitter, parts, sizes in (
            (self.across, (self.plots, self._stage), [570, 460]),
            (self.down, (self.across, self.tables), [440, 190]),
        ):
            for part, size in zip(parts, sizes, strict=True):
                splitter.addWidget(part)
                splitter.setStretchFactor(splitter.count() - 1, size // 10)
            splitter.setSizes(sizes)
        self._beside = self.across.saveState()
        self._narrow = False
        self.setMinimumWidth(_LEAST_WIDTH)
        self._column = column(self.banner, self.down, gap=2)
        self._column.setStretchFactor(self.down, 1)
        self._layout = row(self._column)
        self.setLayout(self._layout)
        session.changed.connect(self._refresh)
        session.picked.connect(self._show_mode)
        session.picking_requested.connect(self._set_picking)
        if scene.opengl_works():
            reserve_opengl(self)
        else:
            self._make_viewer()

    @property
    def viewer(self) -> scene.Viewer:
        """It waits for VTK if need be, which `made_viewer` does not."""
        return self.made_viewer or self._make_viewer()

    def showEvent(self, event: QShowEvent) -> None:
        if self.made_viewer is None and self._import is None:
            self._import = self._session.jobs.start(
                "view", "", import_vtk, lambda _: self.viewer, lambda _: None, _FIRST_PAINT_S
            )

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._narrow != (self.width() < _SIDE_BY_SIDE_WIDTH):
            self._narrow = not self._narrow
            self._refresh()

    def _make_viewer(self) -> scene.Viewer:
        if self._import:  # Two threads that import one package may each find it half made.
            self._import.cancel()
            wait([self._import.future])
        viewer = self.made_viewer = scene.Viewer(self._session)
        viewer.clicked.connect(self._pass_spot)
        self._stage.addWidget(viewer)
        self._stage.setCurrentWidget(viewer)
        if self._page:
            viewer.show_subject(self._page.subject)
        return viewer

    def _set_picking(self, picking: bool) -> None:
        if picking and self.enlarge.isChecked():
            self.enlarge.click()
        if picking and self.plots.indexOf(self._stage) >= 0:
            self.plots.setCurrentWidget(self._stage)
        self.viewer.set_picking(picking)

    def put_on_top(self, *bars: QWidget) -> None:
        for place, bar in enumerate(bars):
            self._column.insertWidget(place, bar)

    def view(self, kind: ViewSpec | type[View]) -> View:
        if kind not in self._views:
            session = self._session
            self._views[kind] = kind(session) if isinstance(kind, type) else _VIEWS[type(kind)](session, kind)
        return self._views[kind]

    def show_page(self, page: PageWidget) -> None:
        if page is not self._page:
            self.enlarge.setChecked(False)  # Or the new page's inputs would be hidden.
        self._page = page
        if self._dialog is None:
            self._refresh()
            if self.made_viewer:
                self.viewer.show_subject(page.subject)

    def begin_dialog(self, dialog: "MeshDialog") -> None:
        """The dialog borrows the 3D view: a second interactor makes graphics drivers crash."""
        self._dialog = dialog
        dialog.setParent(self, Qt.WindowType.Widget)
        self._layout.insertWidget(0, dialog)
        self._fill(self.plots, {})
        self._fill(self.tables, {dialog.notes: tr("Notes")})
        self.banner.say("", self._session.theme.caution)
        self._stage_beside(True)
        self.viewer.show_subject(dialog.subject)
        dialog.show()
        dialog.rows["units"].choice.setFocus()

    def end_dialog(self) -> None:
        if (dialog := self._dialog) and self._page:
            self._dialog = None
            self.show_page(self._page)
            self.viewer.forget(dialog.subject)
            self.viewer.set_picking(False)
            dialog.notes.deleteLater()
            dialog.deleteLater()

    def _titled(self, kinds: Views) -> dict[QWidget, str]:
        return {self.view(kind): tr(kind.title) for kind in kinds}

    def _stage_beside(self, shown: bool) -> None:
        if self.across.indexOf(self._stage) < 0:
            self.across.addWidget(self._stage)
            self.across.restoreState(self._beside)
        self._stage.setVisible(shown)

    @staticmethod
    def _fill(tabs: QTabWidget, titles: dict[QWidget, str], same_page: bool = False) -> None:
        if list(titles) != [tabs.widget(index) for index in range(tabs.count())]:
            shown = tabs.tabText(tabs.currentIndex())
            tabs.hide()  # Or each tab would be drawn as the one before it goes.
            tabs.clear()
            for widget, title in titles.items():
                index = tabs.addTab(widget, title)
                if title == shown and same_page:
                    tabs.setCurrentIndex(index)
        tabs.setVisible(bool(titles))

    def _pass_spot(self, spot: object) -> None:
        if self.viewer.picture:
            self._session.spot_picked.emit(self.viewer.picture.scene.mesh, spot)

    def _show_mode(self) -> None:
        if self._page and self._page.subject.follows_pick:
            self.viewer.show_subject(self._page.subject)
        elif self._session.current("modes"):
            self.viewer.show_subject(MODE)
        else:
            self._session.said.emit("caution", tr("To see this mode in 3D, solve the modes first (F5)."))

    def _refresh(self) -> None:
        if self._page and self._dialog is None:
            plots, tables = self._page.views()
            alone = self.enlarge.isChecked() and bool(plots)
            shown = self._page.shows_3d()
            tabbed: dict[QWidget, str] = {self._stage: tr("3D")} if shown and self._narrow else {}
            if tabbed and self.across.indexOf(self._stage) >= 0:
                self._beside = self.across.saveState()
            same_page, self._filled_for = self._filled_for is self._page, self._page
            self._fill(self.plots, {**self._titled(plots), **tabbed}, same_page)
            self._fill(self.tables, self._titled(() if alone else tables), same_page)
            if not tabbed:
                self._stage_beside(shown and not alone)
            self.enlarge.setEnabled(shown or bool(tables))
            theme, fault = self._session.theme, self._page.fault()
            lines = filter(None, [fault, *(f"{tr('Warning')}: {text}" for text in self._page.warnings())])
            self.banner.say("\n".join(lines), theme.bad if fault else theme.caution)
