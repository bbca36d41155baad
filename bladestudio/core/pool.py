"""Where batches of samples, or designs, are computed: on this computer's cores, or on a cluster."""

import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import islice
from typing import Any, Protocol

from bladestudio.core import parallel
from bladestudio.core.errors import Cancelled

_POLL_S = 0.05

_scheduler: ContextVar[str] = ContextVar("scheduler", default="")
_worker = threading.local()


@contextmanager
def on_cluster(address: str) -> Iterator[None]:
    """Within this block, samples and designs go to the Dask scheduler at `address`; if empty, they stay here.

    The address is never part of a project, so opening one connects to nothing.
    """
    token = _scheduler.set(address.strip())
    try:
        yield
    finally:
        _scheduler.reset(token)


def while_wanted(fraction: float, step: str) -> None:
    """The progress callback for a long task: it cancels the task once its local pool is closed."""
    if (closed := getattr(_worker, "closed", None)) and closed.is_set():
        raise Cancelled


class Pool(Protocol):
    """Computes `function(shared, task)`, with the function and the shared data that it was opened with."""

    @property
    def width(self) -> int:
        """How many tasks run at once."""

    def submit(self, task: Any) -> Any: ...

    def collect(self, future: Any) -> Any:
        """The task's value, or None if it is not ready after a short wait."""

    def close(self) -> None: ...


class LocalPool:
    """Threads: NumPy releases the interpreter in the eigensolution and the products."""

    def __init__(self, function: Callable[[Any, Any], Any], shared: Any) -> None:
        self._function, self._shared, self.width = function, shared, parallel.WORKERS
        self._closed = threading.Event()
        self._threads = ThreadPoolExecutor(
            self.width, "bladestudio-sample", setattr, (_worker, "closed", self._closed)
        )

    def submit(self, task: Any) -> Future[Any]:
        return self._threads.submit(self._function, self._shared, task)

    def collect(self, future: Future[Any]) -> Any:
        return future.result() if wait([future], _POLL_S).done else None

    def close(self) -> None:
        self._closed.set()
        self._threads.shutdown(cancel_futures=True)


def open_pool(function: Callable[[Any, Any], Any], shared: Any) -> Pool:
    """The cluster that `on_cluster` names, or else this computer."""
    if address := _scheduler.get():
        from bladestudio.core.cluster import ClusterPool

        return ClusterPool(address, function, shared)
    return LocalPool(function, shared)


def in_order(pool: Pool, tasks: Iterable[Any], tick: Callable[[], None]) -> Iterator[Any]:
    """The tasks' values in the tasks' order. Few are under way at a time, so memory does not grow."""
    waiting, pending = iter(tasks), deque[Any]()
    while True:
        pending.extend(map(pool.submit, islice(waiting, max(4 * pool.width - len(pending), 0))))
        if not pending:
            return
        tick()
        if (value := pool.collect(pending[0])) is not None:
            pending.popleft()
            yield value
