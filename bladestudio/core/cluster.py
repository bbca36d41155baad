"""A pool on a Dask cluster. Nothing else imports Dask, which is optional."""

import time
from collections.abc import Callable
from concurrent.futures import CancelledError
from typing import Any

from bladestudio import __version__
from bladestudio.core.errors import BladeStudioError, InputError, SolveError

CONNECT_S = 4.0
WORKERLESS_S = 30.0
_CENSUS_S = 1.0
_POLL_S = 0.01
_HERE = "or clear the address to run on this computer"


def _on_worker(function: Callable[[Any, Any], Any], shared: Any, task: Any, version: str) -> Any:
    if version != __version__:
        raise InputError(f"A worker has BladeStudio {__version__}, not {version}. Install the same release.")
    return function(shared, task)


def _held(shared: Any) -> Any:
    return shared


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            f"A cluster needs Dask. Install it with: pip install distributed, {_HERE}. The program that "
            "the Windows installer sets up cannot add it: see Windows in the manual."
        ) from None
    scheme, _, place = address.rpartition("://")
    host, _, port = place.rpartition(":")
    if scheme not in ("", "tcp", "tls") or not (host and port.isdecimal() and 0 < int(port) < 65536):
        raise InputError(f"'{address[:80]}' is not a scheduler's address. Write it as tcp://host:8786.")
    try:
        return Client(address, timeout=CONNECT_S, set_as_default=False)
    except Exception as error:  # Dask raises many types, by transport and by what answers.
        raise InputError(
            f"No Dask scheduler answers at {address} ({error or type(error).__name__}). Check the address "
            f"and that the scheduler runs, {_HERE}."
        ) from None


class ClusterPool:
    """The scheduler gives the tasks of a lost worker to the others."""

    def __init__(self, address: str, function: Callable[[Any, Any], Any], shared: Any) -> None:
        self._client, self._address, self._function = _connect(address), address, function
        # As a task, and not as scattered data, it can be made again if its worker is lost.
        self._shared = self._client.submit(_held, shared, pure=False)
        self._threads, self._counted, self._staffed = 0, -_CENSUS_S, time.monotonic()

    @property
    def width(self) -> int:
        """Workers may come and go."""
        now = time.monotonic()
        if now - self._counted >= _CENSUS_S:
            self._threads, self._counted = sum(self._ask(self._client.nthreads).values()), now
        if self._threads:
            self._staffed = now
        elif now - self._staffed > WORKERLESS_S:
            raise SolveError(f"The cluster at {self._address} has no workers. Start some, {_HERE}.")
        return max(self._threads, 1)

    def submit(self, task: Any) -> Any:
        arguments = _on_worker, self._function, self._shared, task, __version__
        return self._ask(lambda: self._client.submit(*arguments, pure=False))

    def collect(self, future: Any) -> Any:
        if not future.done():
            time.sleep(_POLL_S)
            return None
        return self._ask(future.result)

    def close(self) -> None:
        self._client.close()

    def _ask(self, request: Callable[[], Any]) -> Any:
        try:
            if self._client.status != "running":
                raise ConnectionError("the scheduler is gone")
            return request()
        except BladeStudioError:
            raise
        except (Exception, CancelledError) as error:
            raise SolveError(
                f"The cluster at {self._address} failed ({type(error).__name__}: {str(error)[:200]}). Its "
                f"scheduler and workers need BladeStudio {__version__}. Mend it, {_HERE}."
            ) from None
