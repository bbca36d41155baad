"""Errors that nothing caught, on any thread: they are logged and shown, and the project stays open."""

import platform
import sys
import threading
import time
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QObject, Qt, Signal, qVersion
from PySide6.QtWidgets import QApplication, QMessageBox

from bladestudio import __version__
from bladestudio.core.errors import BladeStudioError, Cancelled
from bladestudio.core.paths import user_folder
from bladestudio.gui import dialogs
from bladestudio.gui.text import tr

if TYPE_CHECKING:
    from bladestudio.gui.window.main_window import MainWindow

_LOG_BYTES = 2**20
_REPEAT_S = 5.0


def _log_file() -> Path:
    return user_folder() / "errors.log"


def _details(error: BaseException) -> str:
    versions = f"BladeStudio {__version__}, Python {platform.python_version()}, Qt {qVersion()}"
    return (
        f"{versions}, {platform.system()} {platform.release()}\n{''.join(traceback.format_exception(error))}"
    )


def _log(details: str) -> bool:
    """A full log becomes errors.old.log. False if it cannot be written."""
    path = _log_file()
    with suppress(OSError):
        if path.stat().st_size > _LOG_BYTES:
            path.replace(path.with_suffix(".old.log"))
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("a", encoding="utf-8", errors="replace") as log:
            log.write(f"{datetime.now():%Y-%m-%d %H:%M:%S} {details}\n")
    except OSError:
        return False
    return True


class _Faults(QObject):
    """A fault gets its dialog once, and after that a message.

    One in drawing returns with every frame, and its dialogs would keep the user from saving.
    """

    _caught = Signal(object)

    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window = window
        self._last_told: dict[Any, float] = {}
        self._box: QMessageBox | None = None
        self._lock = threading.Lock()
        # Queued, since the fault may come from another thread, or from the middle of a repaint.
        self._caught.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def report(self, error: BaseException | None) -> None:
        if error is None or isinstance(error, Cancelled):
            return
        frames = traceback.walk_tb(error.__traceback__)
        key = type(error), *((frame.f_code, line) for frame, line in frames)
        expected = isinstance(error, BladeStudioError)
        with self._lock:
            last = self._last_told.get(key)
            if last is not None and time.monotonic() - last < _REPEAT_S:
                return
            self._last_told[key] = time.monotonic()
            details = "" if expected else _details(error)
            logged = bool(details) and _log(details)
        summary = str(error) if expected else traceback.format_exception_only(error)[0].strip()[:400]
        self._caught.emit((summary, details, logged, last is None))

    def _show(self, fault: tuple[str, str, bool, bool]) -> None:
        summary, details, logged, first = fault
        title = tr("Unexpected error") if details else "BladeStudio"
        self._window.session.said.emit("bad", f"{title}: {summary}" if details else summary)
        if not first:
            return
        if not details:
            dialogs.tell(self._window, title, summary)
        elif self._box:
            self._box.setDetailedText(f"{self._box.detailedText()}\n{details}")
        else:
            text = tr("Something unexpected went wrong. Your project is still open: save it now.")
            where = tr("The details are in {0}.").format(_log_file()) * logged
            self._open(title, f"{text}\n\n{summary}\n\n{where}".strip(), details)

    def _open(self, title: str, text: str, details: str) -> None:
        box = self._box = dialogs.message_box(self._window, QMessageBox.Icon.Warning, title, text)
        box.setDetailedText(details)
        copy = box.addButton(tr("Copy details"), QMessageBox.ButtonRole.ActionRole)
        save = box.addButton(tr("Save project"), QMessageBox.ButtonRole.ActionRole)
        box.setEscapeButton(close := box.addButton(QMessageBox.StandardButton.Ok))
        box.setDefaultButton(close)

        def copied() -> None:
            QApplication.clipboard().setText(box.detailedText())
            copy.setText(tr("Copied"))

        def finished() -> None:
            self._box = None
            if box.clickedButton() is save:
                self._window.files.save()

        copy.clicked.disconnect()  # Any button of a message box would close it.
        copy.clicked.connect(copied)
        box.finished.connect(finished)
        dialogs.present(box)


@contextmanager
def errors_in_dialogs(window: "MainWindow") -> Iterator[None]:
    """Within the block, an exception that nothing caught is logged and shown over this window."""
    faults, previous = _Faults(window), (sys.excepthook, threading.excepthook)
    sys.excepthook = lambda kind, error, trace: faults.report(error.with_traceback(trace))
    threading.excepthook = lambda caught: faults.report(caught.exc_value)
    try:
        yield
    finally:
        sys.excepthook, threading.excepthook = previous
