"""Progress reports, which are also the points at which a long function can be cancelled."""

import threading
import time
from collections.abc import Callable

from bladestudio.core.errors import Cancelled

Progress = Callable[[float, str], None]
"""Takes the finished fraction (0 to 1) and the current step. It raises `Cancelled` to stop the work."""


class InterimStep(str):
    """The name of a step, which also carries the result so far for whoever can show it."""

    interim: object

    def __new__(cls, text: str, interim: object = None) -> "InterimStep":
        step = super().__new__(cls, text)
        step.interim = interim
        return step


def silent(fraction: float, step: str) -> None:
    """Report nothing and never cancel."""


def part(progress: Progress, start: float, end: float, prefix: str = "") -> Progress:
    """A callback for a sub-task that fills the range from `start` to `end` of `progress`."""
    return lambda fraction, step: progress(
        start + (end - start) * fraction, prefix + step if prefix else step
    )


class Ticker:
    """Repeats the last report from inner loops, so that they can be cancelled from any thread.

    The callback itself is only ever called on the thread that made the ticker.
    """

    def __init__(self, progress: Progress = silent) -> None:
        self._progress = progress
        self._owner = threading.get_ident()
        self._last = (0.0, "Assembling and factorizing")
        self._due = 0.0
        self._cancelled = False

    def report(self, fraction: float, step: str) -> None:
        self._last, self._due = (max(fraction, self._last[0]), step), 0.0
        self()

    def __call__(self) -> None:
        if self._cancelled:
            raise Cancelled
        if threading.get_ident() == self._owner and time.monotonic() >= self._due:
            self._due = time.monotonic() + 0.05
            try:
                self._progress(*self._last)
            except (Cancelled, KeyboardInterrupt):
                self._cancelled = True
                raise
