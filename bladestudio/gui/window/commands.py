"""The menus, the toolbar and their shortcuts."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QToolBar

from bladestudio import __version__
from bladestudio.gui import dialogs, exchange
from bladestudio.gui.text import menu_text, tip, tr
from bladestudio.gui.theme import icon
from bladestudio.gui.widgets.basics import Choice, Label, boxed, row
from bladestudio.gui.window.frame import Frame
from bladestudio.gui.window.verification import run_verification
from bladestudio.study.examples import examples

_UNITS = {"SI": "SI (m, MPa, °C)", "mm": "mm (mm, MPa, °C)", "inch": "inch (in, ksi, °F)"}
_THEMES = {"system": "As the system", "light": "Light", "dark": "Dark"}
_PURPOSES = {
    "new": "An empty project, and the start page",
    "import": "A mesh, a blade's coordinates or an airfoil",
    "solve": "Solve what is missing or out of date",
    "report": "The verdict, inputs and results as HTML and PDF",
    "workbook": "All tables in one spreadsheet file",
    "manual": "The manual, at the page on show",
}
_TOOLBAR = (
    *("new", "open", "save", "import", "", "undo", "redo", "", "solve", "cancel"),
    *("", "report", "workbook", "", "manual"),
)


class Commands(QObject):
    """Fills `session.actions`."""

    def __init__(self, window: Frame) -> None:
        super().__init__(window)
        self._window, self._session = window, window.session
        self._file_menu(window.menuBar().addMenu(tr("&File")))
        menu, document = window.menuBar().addMenu(tr("&Edit")), self._session.document
        self._add(menu, "undo", tr("&Undo"), document.undo, "Ctrl+Z")
        self._add(menu, "redo", tr("&Redo"), document.redo, "Ctrl+Y", "Ctrl+Shift+Z")
        self._view_menu(window.menuBar().addMenu(tr("&View")))
        menu = window.menuBar().addMenu(tr("&Solve"))
        self._add(menu, "solve", tr("&Solve"), self._finished(window.solve), "F5", "Ctrl+R")
        self._add(menu, "cancel", tr("&Cancel"), window.activity.cancel, "Shift+F5")
        menu = window.menuBar().addMenu(tr("&Help"))
        # On the window too, so that F1 works while an import has turned the menus off.
        window.addAction(self._add(menu, "manual", tr("&Manual"), window.show_manual, "F1"))
        self._add(menu, "tutorial", tr("&Tutorial"), lambda: window.show_manual("guide/tutorial.md"))
        self._add(menu, "keys", tr("&Shortcuts"), lambda: window.show_manual("guide/window.md#shortcuts"))
        menu.addSeparator()
        self._add(menu, "verify", tr("&Verify"), lambda: run_verification(window, self._session))
        self._add(menu, "about", tr("&About"), self._about)
        window.addToolBar(self._toolbar())
        self._session.changed.connect(self._refresh)

    def _add(self, menu: QMenu, name: str, text: str, run: Callable[[], object], *keys: str) -> QAction:
        action = self._session.actions[name] = QAction(text, self._window)
        action.setShortcuts([QKeySequence(each) for each in keys])
        if name in _TOOLBAR:
            action.setIcon(icon(name))
            action.setIconText(text.replace("&", "").rstrip("…"))
            action.setToolTip(tip(f"{tr(_PURPOSES.get(name, action.iconText()))} ({keys[0]})"))
        action.triggered.connect(lambda: run())
        menu.addAction(action)
        return action

    def _finished(self, run: Callable[[], object]) -> Callable[[], object]:
        """A command that must not pass over what is being typed."""
        return lambda: self._window.finish_editing() and run()

    def _file_menu(self, menu: QMenu) -> None:
        window, files = self._window, self._window.files
        self._add(menu, "new", tr("&New"), self._finished(files.new), "Ctrl+N")
        self._add(menu, "guide", tr("New, step &by step"), self._finished(window.guide.begin), "Ctrl+Shift+N")
        self._add(menu, "open", tr("&Open…"), self._finished(files.choose_and_open), "Ctrl+O")
        self.recent = menu.addMenu(tr("Open &recent"))
        self.recent.aboutToShow.connect(self._list_recent)
        shelf = menu.addMenu(tr("Open e&xample"))
        for title, path in examples().items():
            shelf.addAction(menu_text(tr(title)), partial(self._open, path))
        menu.addSeparator()
        self._add(menu, "save", tr("&Save"), self._finished(files.save), "Ctrl+S")
        self._add(menu, "save_as", tr("Save &as…"), self._finished(files.save_as), "Ctrl+Shift+S")
        menu.addSeparator()
        self._add(menu, "import", tr("&Import…"), self._import, "Ctrl+I")
        self._export_menu(menu.addMenu(tr("&Export")))
        self._add(menu, "report", tr("Re&port…"), self._finished(self._report), "Ctrl+P")
        self._add(menu, "workbook", tr("&Workbook…"), self._finished(self._workbook), "Ctrl+Shift+P")
        menu.addSeparator()
        self._add(menu, "quit", tr("&Quit"), window.close, "Ctrl+Q")

    def _export_menu(self, menu: QMenu) -> None:
        window, session, space = self._window, self._session, self._window.workspace
        deck = self._finished(lambda: exchange.export_deck(window, session))
        results = self._finished(lambda: exchange.export_results(window, session))
        self._add(menu, "export", tr("CalculiX &deck (.inp)…"), deck, "Ctrl+E")
        self._add(menu, "export_results", tr("Mesh and &results (.vtu)…"), results, "Ctrl+Shift+E")
        self._add(menu, "export_image", tr("3D &view (.png)…"), lambda: space.viewer.export_image())
        self._add(
            menu, "export_animation", tr("&Moving mode (.gif)…"), lambda: space.viewer.export_animation()
        )
        menu.aboutToShow.connect(self._refresh_pictures)
        # Queued, since the 3D view is made later and so hears of a change after this does.
        session.changed.connect(self._refresh_pictures, Qt.ConnectionType.QueuedConnection)

    def _view_menu(self, menu: QMenu) -> None:
        for title, key, choices in ((tr("&Units"), "units", _UNITS), (tr("&Palette"), "theme", _THEMES)):
            submenu, group = menu.addMenu(title), QActionGroup(self)
            for value, text in choices.items():
                action = self._add(submenu, f"{key} {value}", tr(text), partial(self._prefer, key, value))
                action.setCheckable(True)
                group.addAction(action)
        menu.addSeparator()
        panel = self._window.panel
        self._add(menu, "next_page", tr("&Next page"), lambda: panel.step(1), "Ctrl+PgDown")
        self._add(menu, "previous_page", tr("Pre&vious page"), lambda: panel.step(-1), "Ctrl+PgUp")
        self._add(menu, "next_pane", tr("Ne&xt pane"), self._window.focus_next_pane, "F6")
        self._add(menu, "enlarge", tr("&Enlarge the plot"), self._window.workspace.enlarge.click, "F11")
        menu.addSeparator()
        for dock in self._window.docks:
            menu.addAction(dock.toggleViewAction())
        self._add(menu, "reset", tr("&Reset the layout"), self._window.reset_layout)

    def _prefer(self, key: str, value: str) -> None:
        self._window.finish_editing()  # A bare number means the unit in which it was typed.
        self._session.preferences.set(key, value)

    def _toolbar(self) -> QToolBar:
        bar = QToolBar(tr("Toolbar"), movable=False, iconSize=QSize(18, 18))
        bar.setObjectName("toolbar")
        bar.toggleViewAction().setVisible(False)
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        for name in _TOOLBAR:
            if name:
                bar.addAction(self._session.actions[name])
            else:
                bar.addSeparator()
        self.units = Choice(tr("Display units"), lambda value: self._prefer("units", value), 15)
        bar.addWidget(boxed(row(None, Label(tr("Units"), wrap=False), self.units)))
        return bar

    def _import(self) -> None:
        from bladestudio.gui.window.opening import choose_import

        choose_import(self._window)

    def _report(self) -> None:
        from bladestudio.gui.window.reporting import export_report

        export_report(self._window, self._session)

    def _workbook(self) -> None:
        from bladestudio.gui.window.reporting import export_workbook

        export_workbook(self._window, self._session)

    def _open(self, path: Path, checked: bool = False) -> None:
        self._window.open_project(path)

    def _list_recent(self) -> None:
        self.recent.clear()
        for path in self._session.preferences.recent:
            self.recent.addAction(menu_text(str(path)), partial(self._open, path))

    def _about(self) -> None:
        text = tr("BladeStudio {0}\nResonance analysis of bladed disks.\nMIT licence.").format(__version__)
        dialogs.tell(self._window, tr("About BladeStudio"), text, warn=False)

    def _refresh_pictures(self) -> None:
        actions = self._session.actions
        viewer = self._window.workspace.made_viewer
        shown = viewer is not None and viewer.isVisible() and viewer.picture is not None
        actions["export_image"].setEnabled(shown)
        actions["export_animation"].setEnabled(viewer is not None and shown and viewer.can_record)

    def _refresh(self) -> None:
        session, actions, document = self._session, self._session.actions, self._session.document
        for name, text, steps in (
            ("undo", tr("&Undo"), document.undo_steps),
            ("redo", tr("&Redo"), document.redo_steps),
        ):
            actions[name].setEnabled(bool(steps))
            actions[name].setText(f"{text}: {steps[-1][0]}" if steps else text)
        for name in ("export", "export_results"):
            actions[name].setEnabled(document.state("mesh") != "incomplete")
        actions[f"units {session.units}"].setChecked(True)
        actions[f"theme {session.preferences.theme}"].setChecked(True)
        self.units.offer({system: tr(title) for system, title in _UNITS.items()}, session.units)
        self.recent.setEnabled(bool(session.preferences.recent))
