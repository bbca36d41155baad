"""Runs analyses one at a time, so that a finished result appears at once and outlives a later failure."""

import time
from collections.abc import Iterable

from PySide6.QtCore import QObject, Signal

from bladestudio.analysis.result import Result
from bladestudio.core.pool import on_cluster
from bladestudio.core.progress import InterimStep, Progress
from bladestudio.gui.state.document import Document
from bladestudio.gui.state.jobs import Job, Jobs
from bladestudio.gui.text import tr
from bladestudio.study.analyses import ANALYSES, usual_analyses, wheelless_analyses
from bladestudio.study.study import plan, solve


class Solver(QObject):
    """`said` carries a tone and a text for the log. `finished` follows a run that was not cancelled.

    `advanced` tells that there may be a new `interim` result. `scheduler` is a Dask address, or empty.
    """

    changed = Signal()
    advanced = Signal()
    finished = Signal()
    said = Signal(str, str)

    def __init__(self, document: Document, jobs: Jobs, parent: QObject) -> None:
        super().__init__(parent)
        self._document, self._jobs = document, jobs
        self._queue: list[str] = []
        self._job: Job | None = None
        self._running = ("", "")
        self._asked = False
        # By name and fingerprint, so that an edit lifts them.
        self._failures: dict[tuple[str, str], str] = {}
        self._cancelled: set[tuple[str, str]] = set()
        self._watched: set[str] = set()
        self.scheduler = ""
        jobs.changed.connect(self.advanced)
        document.replaced.connect(self._forget)
        document.changed.connect(self._advance)

    @property
    def busy(self) -> bool:
        return self._job is not None

    @property
    def reports_interim(self) -> bool:
        return self._job is not None and self.interim(self._running[0]) is not None

    def state(self, name: str) -> str:
        """The study's state, or else "running", "waiting" or "failed"."""
        state = self._document.state(name)
        if state == "incomplete" or self._holds(name):
            return state
        if self._running[0] == name and self._running == self._stamp(name):
            return "running"
        return "waiting" if name in self._queue else "failed" if self.failure(name) else state

    def interim(self, name: str) -> object:
        """The result so far of an analysis that is running and reports one; otherwise None."""
        step = self._job.step if self._job and self.state(name) == "running" else ""
        return step.interim if isinstance(step, InterimStep) else None

    def failure(self, name: str) -> str:
        """Why this analysis, or one that it needs, failed with the present inputs."""
        if not self._failures or self._holds(name):
            return ""
        own = self._failures.get(self._stamp(name), "")
        return own or next(filter(None, (self.failure(need.name) for need in ANALYSES[name].needs)), "")

    def solve(self, names: Iterable[str]) -> None:
        """Queue those that can run, and say what the others lack."""
        study = self._document.study
        reasons = {name: ANALYSES[name].missing(study.project) for name in names}
        steps = plan(study, [name for name, reason in reasons.items() if not reason])
        for reason in dict.fromkeys(filter(None, reasons.values())):
            self.said.emit("caution", reason)
        if not steps and not any(reasons.values()):
            self.said.emit("", tr("The results are up to date."))
        if self._job and self._running != self._stamp(self._running[0]):
            self._stop()
        self._failures = {stamp: why for stamp, why in self._failures.items() if stamp[0] not in steps}
        self._queue = [name for name in self._queue if name not in steps] + steps
        self._queue.sort(key=list(ANALYSES).index)
        self._asked = True
        self._advance()

    def solve_project(self, also: str = "") -> None:
        """Solve the usual analyses and `also`. A project without a wheel is not asked for one."""
        project = self._document.project
        if names := wheelless_analyses(project):
            asks_for_wheel = also and ANALYSES[also].missing(project) == ANALYSES["mesh"].missing(project)
            also = "" if asks_for_wheel else also
        self.solve([*(names or usual_analyses(project)), *filter(None, [also])])

    def watch(self, names: Iterable[str], watched: bool) -> None:
        """Let quick analyses follow every edit while their page is on show."""
        if watched:
            self._watched.update(names)
            self._advance()
        else:
            self._watched.difference_update(names)

    def watches(self, name: str) -> bool:
        return ANALYSES[name].live or name in self._watched

    def is_following(self, name: str) -> bool:
        """Whether an edit has put it out of date, and it is about to be solved again by itself."""
        return self.busy and self.watches(name) and self._ready(name)

    def cancel(self) -> None:
        if self._job:
            self.said.emit("", tr("{0}: cancelled.").format(tr(ANALYSES[self._running[0]].title)))
            self._cancelled.add(self._running)
        self._stop()
        self._queue, self._asked = [], False
        self.changed.emit()

    def _stamp(self, name: str) -> tuple[str, str]:
        return name, ANALYSES[name].fingerprint(self._document.project)

    def _stop(self) -> None:
        if self._job:
            self._job.cancel()
        self._job, self._running = None, ("", "")

    def _forget(self) -> None:
        self._stop()
        self._queue, self._asked, self._failures, self._cancelled = [], False, {}, set()

    def _holds(self, name: str) -> bool:
        return self._document.state(name) == "solved" and not self._document.study.superseded(name)

    def _ready(self, name: str) -> bool:
        due = not self._holds(name) and self._document.state(name) != "incomplete"
        return due and all(self._holds(need.name) for need in ANALYSES[name].needs) and not self.failure(name)

    def _advance(self) -> None:
        while self._queue and not self._job:
            if self._ready(name := self._queue.pop(0)):
                self._start(name)
        for name in filter(self.watches, ANALYSES):
            if not self._job and self._ready(name) and self._stamp(name) not in self._cancelled:
                self._start(name)
        self.changed.emit()
        if self._asked and not self._job:
            self._asked = False
            self.finished.emit()

    def _start(self, name: str) -> None:
        study, stamp, title = self._document.study, self._stamp(name), tr(ANALYSES[name].title)
        started = time.monotonic()
        inherited = {text for need in ANALYSES[name].needs for text in study.results[need.name].warnings}

        def work(progress: Progress, scheduler: str = self.scheduler) -> Result:
            with on_cluster(scheduler):
                return solve(study, [name], progress).results[name]

        def done(result: Result) -> None:
            self._stop()
            if self._asked:
                self.said.emit("", tr("{0}: solved in {1:.1f} s.").format(title, time.monotonic() - started))
                for warning in result.warnings:
                    if warning not in inherited:
                        self.said.emit("caution", warning)
            before = self._document.study
            self._document.add_result(name, result)
            if self._document.study is before:  # Otherwise the document's signal has done so.
                self._advance()

        def failed(message: str) -> None:
            self._stop()
            self._failures[stamp] = message
            self.said.emit("bad", f"{title}: {message}")
            self._advance()

        self._running = stamp
        self._job = self._jobs.start("solve", title, work, done, failed)
