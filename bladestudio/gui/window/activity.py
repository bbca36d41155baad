"""The bottom of the window: messages, and the running job with its progress and Cancel."""

import time

from PySide6.QtGui import QColor, QTextCharFormat, QTextCursor
from PySide6.QtWidgets import QPlainTextEdit, QProgressBar, QSizePolicy, QWidget

from bladestudio.gui.state.jobs import Job
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.widgets.basics import Label, boxed, button, column, row

_MOST_LINES = 1000


class Activity(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._theme = session, session.theme
        self._messages: list[tuple[str, str]] = []
        self.log = QPlainTextEdit(readOnly=True, maximumBlockCount=_MOST_LINES)
        self.log.setAccessibleName(tr("Messages"))
        self.log.setPlaceholderText(tr("Messages appear here."))
        self.log.setMinimumHeight(2 * self.fontMetrics().height() + 12)
        self.step, self.bar = Label("", wrap=False), QProgressBar()
        self.step.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.cancel_button = button(tr("Cancel"), self.cancel)
        self._progress = boxed(column(self.step, row(self.bar, self.cancel_button), None, gap=2))
        self._progress.setFixedWidth(380)
        self.setLayout(row(self.log, self._progress, margin=2, gap=8))
        session.said.connect(self._add)
        session.jobs.changed.connect(self._refresh)
        session.changed.connect(self._refresh)
        self._refresh()

    def cancel(self) -> None:
        """Stop the import or export on show, which leaves a solve running; or else the solve."""
        jobs = [job for job in self._jobs() if job.stoppable and not job.cancelled.is_set()]
        if jobs and jobs[0].lane != "solve":
            self._session.said.emit("", tr("{0}: cancelled.").format(jobs[0].title))
            del jobs[1:]
        else:
            self._session.solver.cancel()
        for job in jobs:
            job.cancel()
        self._refresh()

    def _jobs(self) -> list[Job]:
        titled = (job for job in self._session.jobs.active if job.title)
        return sorted(
            titled, key=lambda job: (job.cancelled.is_set(), not job.stoppable, job.lane == "solve")
        )

    def _add(self, tone: str, text: str) -> None:
        prefix = {"caution": f"{tr('Warning')}: ", "bad": f"{tr('Error')}: "}.get(tone, "")
        self._messages = [
            *self._messages[1 - _MOST_LINES :],
            (tone, f"{time.strftime('%H:%M:%S')}  {prefix}{text}"),
        ]
        self._write(*self._messages[-1])

    def _write(self, tone: str, text: str) -> None:
        style, cursor = QTextCharFormat(), QTextCursor(self.log.document())
        style.setForeground(QColor(getattr(self._theme, tone or "text")))
        cursor.movePosition(QTextCursor.MoveOperation.End)
        cursor.insertText(text if self.log.document().isEmpty() else f"\n{text}", style)
        self.log.setTextCursor(cursor)
        self.log.ensureCursorVisible()

    def _refresh(self) -> None:
        if self._theme is not self._session.theme:
            self._theme = self._session.theme
            self.log.clear()
            for message in self._messages:
                self._write(*message)
        jobs = self._jobs()
        self._progress.setVisible(bool(jobs))
        can_cancel = any(job.stoppable and not job.cancelled.is_set() for job in jobs)
        self.cancel_button.setEnabled(can_cancel)
        if "cancel" in self._session.actions:
            self._session.actions["cancel"].setEnabled(can_cancel)
        if jobs:
            job = jobs[0]
            step = tr("stopping…") if job.cancelled.is_set() else job.step
            self.step.setText(f"{job.title}: {step}" if step not in ("", job.title) else f"{job.title}…")
            self.bar.setMaximum(100 if job.lane == "solve" or job.fraction else 0)
            self.bar.setValue(round(100 * job.fraction))
