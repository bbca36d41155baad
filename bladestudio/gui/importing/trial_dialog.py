"""The base of the import dialogs: each change is tried off the window's thread, and Import takes the last."""

import re
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QLayout, QLineEdit

from bladestudio.core.errors import InputError
from bladestudio.core.progress import Progress
from bladestudio.gui.state.jobs import Job
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.widgets.basics import Label, button, row
from bladestudio.model.units import parse

_DELAY_S = 0.1
_OPTIONS = (
    (r" \(--[^)]*\)", ""),
    (r"; --sectors 1 solves it as it stands", ""),
    (r"give --sectors (\d+)", r"choose one sector of \1"),
)


def without_options(text: str) -> str:
    """The readers' messages also name options of the command line, which mean nothing in the window."""
    for pattern, replacement in _OPTIONS:
        text = re.sub(pattern, replacement, text)
    return text


def whole_number(text: str, title: str, least: int, most: int) -> int:
    try:
        value = parse(text)
    except InputError:
        value = -1.0
    if not (value.is_integer() and least <= value <= most):
        raise InputError(tr("{0}: type a whole number from {1} to {2}.").format(title, least, most))
    return int(value)


class TrialDialog(QDialog):
    """A subclass gives `work`, `show_trial`, `lacking` and `apply`. A trial has an `error`, or none."""

    def __init__(self, session: Session, title: str) -> None:
        super().__init__()
        self.setWindowTitle(title)
        self.session = session
        self.trial: Any = None
        self.error, self._status = Label("", "bad"), Label("", "muted")
        self.error.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.import_button = button(tr("Import"), self.accept)
        self._cancel = button(tr("Cancel"), self.reject)
        self._job: Job | None = None
        self._accepting = self._ended = False

    def work(self) -> Callable[[Progress], Any]:
        """What makes the trial of the present choices. Raises `InputError` if one is typed wrongly."""
        raise NotImplementedError

    def show_trial(self) -> None:
        raise NotImplementedError

    def lacking(self) -> str:
        """What the user must still settle."""
        raise NotImplementedError

    def apply(self) -> None:
        """Put the trial into the project, as one edit."""
        raise NotImplementedError

    def buttons(self) -> QLayout:
        for each in (self.import_button, self._cancel):
            each.setAutoDefault(False)
        layout = row(self._status, self.import_button, self._cancel, gap=6)
        layout.setStretch(0, 1)
        return layout

    def line(self, name: str) -> QLineEdit:
        """A field whose every change is tried, so that Import never passes over typed text."""
        editor = QLineEdit()
        editor.setAccessibleName(name)
        editor.textEdited.connect(lambda: self.try_again(4 * _DELAY_S))
        return editor

    def try_again(self, delay_s: float = _DELAY_S) -> None:
        self._stop()
        try:
            work = self.work()
        except InputError as error:
            self._settle(str(error))
            return
        self._job = self.session.jobs.start("transfer", "", work, self.take, self._settle, delay_s)
        self._status.setText(tr("Checking…"))
        self.import_button.setEnabled(True)

    def take(self, trial: Any) -> None:
        self.trial = trial
        self.show_trial()
        self._settle(trial.error)

    def accept(self) -> None:
        self._accepting = self._job is not None
        if not self._job and self.import_button.isEnabled() and not self._ended:
            self.apply()
            super().accept()

    def done(self, result: int) -> None:
        self._stop()
        self._ended = True
        super().done(result)

    def _stop(self) -> None:
        if self._job:
            self._job.cancel()
        self._job, self._accepting = None, False

    def _settle(self, error: str) -> None:
        self._job, lacking = None, "" if error else self.lacking()
        self.error.say(without_options(error))
        self._status.setText(lacking)
        self.import_button.setEnabled(not error and not lacking)
        if self._accepting:
            self.accept()
