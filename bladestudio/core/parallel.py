"""Work spread over the cores, with one BLAS thread to each: our matrices are too small for more."""

import functools
import os
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from threadpoolctl import ThreadpoolController

T = TypeVar("T")
R = TypeVar("R")

WORKERS = min(len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1, 8)

_lock = threading.Lock()
_users = 0
_limit: Any = None
_thread = threading.local()


@functools.cache
def _controller() -> ThreadpoolController:
    import scipy.linalg  # noqa: F401  The controller sees only the libraries that are loaded.

    return ThreadpoolController()


@contextmanager
def serial_blas() -> Iterator[None]:
    """Hold BLAS at one thread until the last of any overlapping solves ends."""
    global _users, _limit
    with _lock:
        if _users == 0:
            _limit = _controller().limit(limits=1, user_api="blas")
        _users += 1
    try:
        yield
    finally:
        with _lock:
            _users -= 1
            if _users == 0:
                _limit.restore_original_limits()


def is_spread() -> bool:
    """Whether the caller is one of several tasks, so that the other cores have work already."""
    return getattr(_thread, "spread", False)


def spread(function: Callable[[T], R], items: Iterable[T]) -> list[R]:
    """`map` on all cores. The caller works too; the first error stops the rest and is raised."""
    tasks = list(enumerate(items))
    results: list[Any] = [None] * len(tasks)
    queue = iter(tasks)
    errors: list[BaseException] = []

    shared = len(tasks) > 1 or is_spread()

    def work() -> None:
        before, _thread.spread = is_spread(), shared
        try:
            for index, item in queue:
                if errors:
                    return
                results[index] = function(item)
        except BaseException as error:
            errors.append(error)
        finally:
            _thread.spread = before

    threads = [threading.Thread(target=work) for _ in range(min(WORKERS, len(tasks)) - 1)]
    for thread in threads:
        thread.start()
    work()
    for thread in threads:
        thread.join()
    if errors:
        raise errors[0]
    return results


def slices(count: int, largest: int) -> list[slice]:
    """Nearly equal slices of at most `largest` items, as many as keep every core busy."""
    pieces = -(-count // largest)
    pieces = min(-(-pieces // WORKERS) * WORKERS, max(pieces, count // 8))
    return [slice(count * i // pieces, count * (i + 1) // pieces) for i in range(pieces)]
