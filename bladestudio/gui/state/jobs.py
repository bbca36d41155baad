"""Work on other threads. Workers never touch Qt: the window's thread polls them for progress and results."""

import gc
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Any, Literal

from PySide6.QtCore import QObject, QTimer, Signal

from bladestudio.core.errors import BladeStudioError, Cancelled
from bladestudio.core.progress import Progress

Lane = Literal["solve", "view", "file", "transfer"]
"""A solve never holds up a picture or a save, and files are written in the order asked.

A transfer is an import or a recording: it may be long, and is given up when the window closes.
"""

_WORKERS: dict[Lane, int] = {"solve": 1, "view": 2, "file": 1, "transfer": 2}
_POLL_MS = 25
_DELIVERING_S = 0.02


@dataclass(eq=False)
class Job:
    """A job with a `title` is shown to the user, who may cancel it if it is `stoppable`.

    After `cancel`, neither callback is called.
    """

    title: str
    lane: Lane
    done: Callable[[Any], object]
    failed: Callable[[str], None]
    stoppable: bool = False
    fraction: float = 0.0
    step: str = ""
    cancelled: threading.Event = field(default_factory=threading.Event)
    future: Future[Any] = field(default_factory=Future)

    def cancel(self) -> None:
        self.cancelled.set()

    def report(self, fraction: float, step: str) -> None:
        if self.cancelled.is_set():
            raise Cancelled
        self.fraction, self.step = fraction, step


class Jobs(QObject):
    changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.active: list[Job] = []
        self._closed = False
        self._pools = {lane: ThreadPoolExecutor(n, f"bladestudio-{lane}") for lane, n in _WORKERS.items()}
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._poll)

    def start(
        self,
        lane: Lane,
        title: str,
        work: Callable[[Progress], Any],
        done: Callable[[Any], object],
        failed: Callable[[str], None],
        delay_s: float = 0.0,
    ) -> Job:
        """Run `work` on the lane; then `done` gets its value, or `failed` a message, on this thread."""
        job = Job(title, lane, done, failed, stoppable=lane in ("solve", "transfer"))

        def run() -> Any:
            if job.cancelled.wait(delay_s):
                raise Cancelled
            return work(job.report)

        if not self._closed:
            # A collection that a worker sets off would destroy Qt objects on the wrong thread.
            gc.disable()
            job.future = self._pools[lane].submit(run)
            self.active.append(job)
            if not self._timer.isActive():
                self._timer.start()
        return job

    def close(self) -> None:
        """Cancel everything but the writing of files, and wait for the threads."""
        self._closed = True
        self._timer.stop()
        for job in self.active:
            if job.lane != "file":
                job.cancel()
        for pool in self._pools.values():
            pool.shutdown()
        self.active.clear()
        gc.enable()

    def _poll(self) -> None:
        if gc.get_count()[0] > gc.get_threshold()[0]:
            gc.collect(1)
        deadline = time.monotonic() + _DELIVERING_S
        try:
            while job := next((job for job in self.active if job.future.done()), None):
                self._end(job)
                if time.monotonic() > deadline:
                    break
        finally:
            if not self.active:
                self._timer.stop()
                gc.enable()
            self.changed.emit()

    def _end(self, job: Job) -> None:
        self.active.remove(job)
        if job.cancelled.is_set():
            return
        error = job.future.exception()
        if error is None:
            job.done(job.future.result())
        elif isinstance(error, BladeStudioError):
            job.failed(str(error))
        else:
            job.failed(f"{type(error).__name__}: {error}")
            raise error  # A fault of the program, for the dialog of unexpected errors.
