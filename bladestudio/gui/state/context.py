"""The session as a `Context`, which notes what was read of it, so that a view is made again only on need."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from bladestudio.gui.state.session import Session
from bladestudio.model.project import Project
from bladestudio.model.units import UnitSystem
from bladestudio.presentation.context import Context, Pick

T = TypeVar("T")


def same(old: object, new: object) -> bool:
    """Results are large, so anything but a plain value counts as changed unless it is the same object."""
    return old is new or (isinstance(old, str | int | float | tuple | Pick) and _plain(old) and old == new)


def _plain(value: object) -> bool:
    if isinstance(value, tuple):
        return all(map(_plain, value))
    return isinstance(value, str | int | float | Pick | None)


class WindowContext(Context):
    def __init__(self, session: Session) -> None:
        self.session = session
        self._reads: dict[Hashable, tuple[Callable[[], object], object]] = {}

    def read(self, name: Hashable, source: Callable[[], T]) -> T:
        self._reads[name] = source, (value := source())
        return value

    @property
    def changed(self) -> bool:
        """Whether anything that was read would read otherwise now."""
        return not all(same(value, source()) for source, value in self._reads.values())

    @property
    def project(self) -> Project:
        session = self.session  # A function that held this context would keep its results from being freed.
        return self.read("project", lambda: session.project)

    @property
    def units(self) -> UnitSystem:
        session = self.session
        return self.read("units", lambda: session.units)

    @property
    def pick(self) -> Pick | None:
        session = self.session
        return self.read("pick", lambda: session.pick)

    @property
    def chosen(self) -> Pick | None:
        session = self.session
        return self.read("chosen", lambda: session.chosen)

    def current(self, name: str) -> Any:
        session = self.session
        return self.read(("current", name), lambda: session.current(name))

    def result(self, name: str) -> Any:
        """While an analysis runs, its result so far, if it reports one."""
        session = self.session
        found = self.read(("result", name), lambda: session.solver.interim(name) or session.current(name))
        return found or session.result(name)

    def cached(self, name: str, key: Hashable, compute: Callable[[], T]) -> T:
        return self.session.derived.get(name, key, compute)
