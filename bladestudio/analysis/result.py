"""What every result holds, and what holds results."""

from typing import Any, Protocol

from bladestudio.model.base import Record
from bladestudio.model.project import Project

REVISION = 1
"""Of the methods. It rises when a released method is corrected; see `Analysis.revision`."""


class Reservation(Record):
    """A doubt that keeps a result, and every result built on it, from counting as met.

    `text` gives the reason and the step that would settle it. One that `voids` them keeps a failure from
    counting too, since the model is not the wheel. `kind` names the cause for scripts.
    """

    text: str
    kind: str = ""
    voids: bool = False


class Result(Record):
    """`fingerprint` is that of the inputs it was computed from, and `revision` that of the methods.

    `warnings` must reach the user. `solve` adds to them the text of each of the `reservations`.
    """

    fingerprint: str = ""
    warnings: tuple[str, ...] = ()
    reservations: tuple[Reservation, ...] = ()
    revision: int = 0


class Solved(Protocol):
    """A project with its results, such as a `Study` or a `Context`."""

    @property
    def project(self) -> Project: ...

    def result(self, name: str) -> Any: ...
