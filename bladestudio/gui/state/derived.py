"""Values that views need and that take too long for the window's thread: previews, shapes, big tables."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Signal

from bladestudio.gui.state.jobs import Job, Jobs
from bladestudio.gui.text import tr
from bladestudio.presentation.context import Unavailable

T = TypeVar("T")


class Pending(Unavailable):
    """It is being computed."""


class Overtaken(Pending):
    """A tool is being solved again. Its last result may stay on show for a moment, against flicker."""


class Failed(Unavailable):
    """It could not be computed."""


@dataclass
class _Slot:
    key: Any
    job: Job | None = None
    value: Any = None
    error: str = ""


class Derived(QObject):
    """Each named slot keeps the value for the last key asked of it."""

    arrived = Signal()

    def __init__(self, jobs: Jobs, parent: QObject) -> None:
        super().__init__(parent)
        self._jobs = jobs
        self._slots: dict[str, _Slot] = {}

    def get(self, name: str, key: Any, compute: Callable[[], T], delay_s: float = 0.0) -> T:
        """The value for `key`. Raises `Pending` until it has `arrived`, or `Failed`."""
        slot = self._slots.get(name)
        if slot is None or slot.key != key:
            self._drop(name)
            slot = self._slots[name] = self._start(key, compute, delay_s)
        if slot.job:
            raise Pending(tr("Working…"))
        if slot.error:
            raise Failed(slot.error)
        value: T = slot.value
        return value

    def clear(self) -> None:
        for name in list(self._slots):
            self._drop(name)

    def _drop(self, name: str) -> None:
        if (slot := self._slots.pop(name, None)) and slot.job:
            slot.job.cancel()

    def _start(self, key: Any, compute: Callable[[], Any], delay_s: float) -> _Slot:
        slot = _Slot(key)

        def finish(value: Any, error: str = "") -> None:
            slot.job, slot.value, slot.error = None, value, error
            self.arrived.emit()

        slot.job = self._jobs.start(
            "view", "", lambda _: compute(), finish, lambda error: finish(None, error), delay_s
        )
        return slot
