"""The views of a solve's answer are made, filled and painted in turns: all at once would stall the window."""

from PySide6.QtCore import QObject, QTimer

from bladestudio.gui.window.main_window import MainWindow
from bladestudio.study.analyses import main_analyses

_PAUSE_MS = 60
_BEFORE_PAINT_MS = 15


class ViewPreparer(QObject):
    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._window = window
        self._made: set[object] = set()
        self._timer = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._timer.timeout.connect(self._make_one)
        window.session.solver.changed.connect(self._timer.start)
        window.session.solver.finished.connect(self._paint_later)

    def _paint_later(self) -> None:
        plots = self._window.workspace.plots
        plots.setUpdatesEnabled(False)
        QTimer.singleShot(_BEFORE_PAINT_MS, self, lambda: plots.setUpdatesEnabled(True))

    def _make_one(self) -> None:
        solver, workspace = self._window.session.solver, self._window.workspace
        pages = (page for page in self._window.panel.pages.values() if page.analysis in main_analyses())
        coming = [page for page in pages if solver.state(page.analysis) in ("running", "waiting")]
        if not coming:
            return
        plots, tables = coming[-1].views()
        if kind := next((kind for kind in (*plots, *tables) if kind not in self._made), None):
            self._made.add(kind)
            if (view := workspace.view(kind)).parentWidget() is None:
                view.setParent(workspace)
                view.ensurePolished()
            self._timer.start()
        else:
            coming[-1].prepare()
