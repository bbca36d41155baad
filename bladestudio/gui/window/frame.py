"""The window without its menus: it places the panels and joins them up."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QApplication, QDockWidget, QMainWindow, QSplitter, QToolBar, QWidget

from bladestudio.gui import theme
from bladestudio.gui.dialogs import Then
from bladestudio.gui.files import Files
from bladestudio.gui.manual.window import ManualWindow
from bladestudio.gui.pages.page import PageWidget
from bladestudio.gui.pages.start import START
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.widgets.basics import first_stop
from bladestudio.gui.widgets.binding import finish_editing
from bladestudio.gui.window.activity import Activity
from bladestudio.gui.window.guide import ExampleNote, Guide
from bladestudio.gui.window.tree import ProjectPanel
from bladestudio.gui.window.workspace import Workspace
from bladestudio.presentation.colours import Palette
from bladestudio.study.analyses import main_analyses, wheelless_analyses
from bladestudio.study.examples import examples

if TYPE_CHECKING:
    from bladestudio.gui.importing.mesh_dialog import MeshDialog

_SIZE = (1366, 768)
IMPORT_TOPIC = "guide/importing.md#the-mesh-dialog"


class Frame(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.session = session = Session(self)
        self._theme: Palette | None = None
        self._solving_from: PageWidget | None = None
        self._solving = session.project
        self._may_close = self._closed = False
        self._hosted: MeshDialog | None = None
        self._apply_theme()
        self.files = Files(session, self)
        self.panel, self.workspace, self.activity = (
            ProjectPanel(session),
            Workspace(session),
            Activity(session),
        )
        self.guide, self.note = (
            Guide(session, self.files, self.panel, self.finish_editing),
            ExampleNote(session),
        )
        self.manual: ManualWindow | None = None
        self.workspace.put_on_top(self.guide, self.note)
        self.setCentralWidget(self.workspace)
        self.setCorner(Qt.Corner.BottomLeftCorner, Qt.DockWidgetArea.LeftDockWidgetArea)
        self.docks = (
            self._dock("project", tr("Project tree"), self.panel, Qt.DockWidgetArea.LeftDockWidgetArea),
            self._dock(
                "jobs", tr("Jobs and messages"), self.activity, Qt.DockWidgetArea.BottomDockWidgetArea
            ),
        )
        self.setWindowIcon(theme.icon("bladestudio"))
        self.panel.selected.connect(lambda: self.workspace.show_page(self.panel.page))
        session.changed.connect(self._refresh)
        session.document.replaced.connect(self._opened)
        session.solver.finished.connect(self._solved)
        QApplication.styleHints().colorSchemeChanged.connect(session.read_preferences)

    def begin(self) -> None:
        """Once the menus and the toolbar are there, whose places are part of the layout."""
        self._restore_layout()
        self._opened()
        self.session.changed.emit()
        self.workspace.plots.currentWidget().setFocus()

    @property
    def is_hosting(self) -> bool:
        return self._hosted is not None

    def open_project(self, path: Path, then: Then | None = None) -> None:
        if not self._hosted and self.finish_editing():
            self.files.open(path, partial(self._arrived, path, then))

    def host(self, dialog: "MeshDialog") -> None:
        """Show a dialog in place of the project, beside the 3D view. Until it ends, it alone takes input."""
        finish_editing(self)
        self._hosted, tree_shown = dialog, self.docks[0].isVisible()
        bars = self.menuBar(), *self.findChildren(QToolBar), self.guide, self.note

        def ended() -> None:
            self._hosted = None
            for bar in bars:
                bar.setEnabled(True)
            self.workspace.end_dialog()
            self.docks[0].setVisible(tree_shown)

        for bar in bars:
            bar.setEnabled(False)
        self.docks[0].hide()
        dialog.finished.connect(ended)
        self.workspace.begin_dialog(dialog)

    def finish_editing(self) -> bool:
        if finish_editing(self):
            return True
        self.session.said.emit(
            "bad", tr("A marked value was refused. Correct it, or take it back (Esc, Revert).")
        )
        return False

    def solve(self) -> None:
        """Run the main analyses and that of the present page, as far as their inputs are complete."""
        page = self._solving_from = self.panel.page
        self._solving = self.session.project
        self.session.solver.solve_project(page.analysis)

    def show_manual(self, topic: str = "") -> None:
        """At the topic, or else at what is on show."""
        here = IMPORT_TOPIC if self._hosted else self.panel.page.declared.manual
        manual = self.manual = self.manual or ManualWindow(self.session, self)
        manual.setWindowState(manual.windowState() & ~Qt.WindowState.WindowMinimized)
        manual.show()
        manual.open_topic(topic or here)
        manual.raise_()
        manual.activateWindow()
        manual.reader.setFocus()

    def focus_next_pane(self) -> None:
        """From the tree to the properties, the plots, the 3D view, the tables and round again."""
        panes = self.guide, self.note, self.workspace.plots, self.workspace.made_viewer, self.workspace.tables
        parts = filter(None, (self.panel.tree, self.panel.page, *panes))
        stops = [(part, stop) for part in parts if (stop := first_stop(part))]
        focus = self.focusWidget()
        here = next((n for n, (part, _) in enumerate(stops) if focus and part.isAncestorOf(focus)), -1)
        if stops:
            stops[(here + 1) % len(stops)][1].setFocus(Qt.FocusReason.TabFocusReason)

    def reset_layout(self) -> None:
        for dock in self.docks:
            dock.show()
        self.resizeDocks([self.docks[0]], [self.panel.minimumWidth()], Qt.Orientation.Horizontal)
        self.resizeDocks([self.docks[1]], [3 * self.fontMetrics().height() + 18], Qt.Orientation.Vertical)
        for name, splitter in self._splitters().items():
            splitter.restoreState(self._first_layout[name])
        self.panel.fit_tree()

    def closeEvent(self, event: QCloseEvent) -> None:
        finish_editing(self)
        if self.session.document.modified and not self._may_close:
            event.ignore()
            self.files.when_saved(self.close_without_asking)
        elif not self._closed:
            self._closed = True
            if self._hosted:
                self._hosted.reject()
            if self.manual:
                self.manual.close()
            self._save_layout()
            if viewer := self.workspace.made_viewer:
                viewer.release()
            self.hide()  # A solver takes a moment to stop.
            self.session.jobs.close()
            self.files.close()

    def close_without_asking(self) -> None:
        self._may_close = True
        self.close()

    def _dock(self, name: str, title: str, content: QWidget, area: Qt.DockWidgetArea) -> QDockWidget:
        dock = QDockWidget(title, self)
        dock.setObjectName(name)
        dock.setFeatures(QDockWidget.DockWidgetFeature.DockWidgetClosable)
        dock.setTitleBarWidget(QWidget())  # On a small screen the height is better spent on plots.
        dock.setWidget(content)
        self.addDockWidget(area, dock)
        return dock

    def _splitters(self) -> dict[str, QSplitter]:
        return {"across": self.workspace.across, "down": self.workspace.down}

    def _restore_layout(self) -> None:
        stored = self.session.preferences.layout
        self._first_layout: dict[str, QByteArray] = {n: s.saveState() for n, s in self._splitters().items()}
        if not self.restoreGeometry(stored("geometry")):
            self.resize(*_SIZE)
            room = self.screen().availableGeometry()
            if room.width() < _SIZE[0] or room.height() < _SIZE[1]:
                self.resize(room.size())
                self.setWindowState(Qt.WindowState.WindowMaximized)
        if not self.restoreState(stored("docks")):
            self.reset_layout()
        for name, splitter in self._splitters().items():
            splitter.restoreState(stored(name))

    def _save_layout(self) -> None:
        states = {name: each.saveState() for name, each in self._splitters().items() if each.count() > 1}
        self.session.preferences.keep_layout(
            states | {"geometry": self.saveGeometry(), "docks": self.saveState()}
        )

    def _apply_theme(self) -> None:
        if self._theme is not self.session.theme:
            self._theme = self.session.theme
            QApplication.setPalette(theme.palette(self._theme))
            self.setStyleSheet(theme.style_sheet(self._theme))

    def _refresh(self) -> None:
        self._apply_theme()
        self.setWindowTitle(f"{self.files.name.replace('[*]', '[*][*]')}[*] – BladeStudio")
        self.setWindowModified(self.session.document.modified)

    def _last_solved(self) -> PageWidget | None:
        pages = [page for page in self.panel.pages.values() if page.analysis in main_analyses()]
        return next((page for page in reversed(pages) if page.state() == "solved"), None)

    def _opened(self) -> None:
        self._solving_from = None
        page = self._last_solved() or self._wheelless_page()
        self.panel.start_at(page.name if page else "blade" if self.session.project.geometry else START.name)

    def _wheelless_page(self) -> PageWidget | None:
        """What a project without a wheel is about."""
        names, pages = wheelless_analyses(self.session.project), self.panel.pages.values()
        main = (page for page in pages if page.analysis in names)
        side = (page for page in pages if set(page.all_analyses) & set(names))
        return next(main, None) or next(side, None)

    def _arrived(self, path: Path, then: Then | None) -> None:
        """An example opens at the page that it is about, and says what it shows."""
        if path in examples().values():
            about = (name for name, page in self.panel.pages.items() if path.stem in page.declared.examples)
            self.panel.start_at(next(about, "resonances"))
            self.note.present()
        if then:
            then()

    def _solved(self) -> None:
        """Turn to what failed, or to the answer, or to what is missing, unless the user has moved on."""
        start, self._solving_from = self._solving_from, None
        if start is not self.panel.page or self.session.project is not self._solving:
            return
        pages = self.panel.pages.values()
        failed = next((page for page in pages if page.state() in ("failed", "invalid")), None)
        lacking = next((page for page in pages if page.state() == "incomplete"), None)
        answer = start if start.analysis and start.state() == "solved" else self._last_solved()
        if page := failed or answer or self._wheelless_page() or lacking:
            self.panel.select(page.name)
