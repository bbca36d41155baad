"""Starting the window."""

import gc
import os
import signal
import sys
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from bladestudio import __version__
from bladestudio.gui.window.faults import errors_in_dialogs
from bladestudio.gui.window.main_window import MainWindow
from bladestudio.gui.window.preparing import ViewPreparer

_SWITCH_INTERVAL_S = 0.001 if sys.platform == "win32" else 0.0003
"""How long the window waits for the interpreter lock, which it needs hundreds of times in one repaint.

Python's own 5 ms would add up to seconds. Windows cannot time less than a millisecond.
"""


def application() -> QApplication:
    """The running application, or a new one, in the style that the palettes are made for."""
    if sys.platform == "linux" and os.environ.get("DISPLAY"):
        os.environ.setdefault("QT_QPA_PLATFORM", "xcb")  # VTK is unreliable on Wayland itself.
    running = QApplication.instance()
    app = running if isinstance(running, QApplication) else QApplication(["bladestudio"])
    app.setApplicationName("BladeStudio")
    app.setApplicationVersion(__version__)
    app.setAttribute(Qt.ApplicationAttribute.AA_UseStyleSheetPropagationInWidgetStyles)
    if app.style().name() != "fusion":
        app.setStyle("Fusion")
    return app


def open_window() -> MainWindow:
    """The window of a process that has no other."""
    window = MainWindow()
    window.show()
    ViewPreparer(window)
    sys.setswitchinterval(_SWITCH_INTERVAL_S)
    gc.freeze()  # What is loaded by now stays to the end, and going through it would stall the window.
    return window


def run(path: Path | None, solve: bool = False) -> int:
    """Open the window on a project, a blade file or a mesh; `solve` also solves a project."""
    app = application()
    window = open_window()

    def start() -> None:
        if path is not None:
            window.open_path(path, window.solve if solve else None)

    # Qt's loop would swallow Ctrl+C in the terminal. The autosave covers this way out, as it does a crash.
    previous = signal.signal(signal.SIGINT, signal.SIG_DFL)
    with errors_in_dialogs(window):
        window.files.offer_recovery(start)
        status = app.exec()
    signal.signal(signal.SIGINT, previous)
    window.close_without_asking()
    return status
