"""What every result holds, and what holds results."""

from typing import Any, Protocol

from bladestudio.model.base import Record
from bladestudio.model.project import Project


class Result(Record):
    """`fingerprint` is that of the inputs it was computed from; `warnings` must reach the user."""

    fingerprint: str = ""
    warnings: tuple[str, ...] = ()


class Solved(Protocol):
    """A project with its results, such as a `Study` or a `Context`."""

    @property
    def project(self) -> Project: ...

    def result(self, name: str) -> Any: ...
