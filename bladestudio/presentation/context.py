"""All that a finding, a table, a figure or a page may draw on."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from bladestudio.model.project import Project
from bladestudio.model.units import UnitSystem
from bladestudio.presentation import wording

T = TypeVar("T")
FieldPath = tuple[str | int, ...]
"""Names of fields and numbers of rows, from the project downwards, such as ("crack", "law")."""


class Unavailable(Exception):
    """There is nothing to show. The window shows the message, which says what to do next."""


@dataclass(frozen=True)
class Pick:
    """A mode that the user chose. A resonance also gives its engine order and the wave that it excites."""

    nodal_diameter: int | None
    speed_rpm: float
    number: int
    order: int | None = None
    wave: str = ""


@dataclass(frozen=True)
class Edit:
    """One step of undo: `value` for the field at `path`.

    `message` tells what was done, as a warning if `caution`. `solve` names analyses to run afterwards, and
    `page` one to turn to.
    """

    path: FieldPath
    value: object
    message: str = ""
    caution: bool = False
    solve: tuple[str, ...] = ()
    page: str = ""


class Context:
    """Of paper and the terminal, where nobody picks or chooses. The window has a subclass.

    `results` holds only those that match the inputs.
    """

    def __init__(self, project: Project, results: Mapping[str, Any], units: UnitSystem) -> None:
        self._project, self._results, self._units = project, results, units

    @property
    def project(self) -> Project:
        return self._project

    @property
    def units(self) -> UnitSystem:
        return self._units

    @property
    def pick(self) -> Pick | None:
        """The selected mode of the tuned wheel; before the user picks, the worst resonance."""
        return None

    @property
    def chosen(self) -> Pick | None:
        """What the user last picked, which may be no mode of the tuned wheel."""
        return None

    def current(self, name: str) -> Any:
        """The result of an analysis if it matches the inputs, else None."""
        return self._results.get(name)

    def result(self, name: str) -> Any:
        """As `current`, but raises `Unavailable`."""
        if (result := self.current(name)) is None:
            raise Unavailable(f"There is no current result of {name}.")
        return result

    def cached(self, name: str, key: Hashable, compute: Callable[[], T]) -> T:
        """A slow value. The window computes it on another thread, so `compute` must not use the context."""
        return compute()

    def choose(self, title: str, options: Mapping[T, str]) -> T:
        """One of the keys: from a list above the plot, or else the first."""
        return next(iter(options))

    def speed(self, low_rpm: float, high_rpm: float, start_rpm: float) -> float:
        """From a slider above the plot, which goes back to `start_rpm` whenever that changes."""
        return start_rpm

    def offer(self, text: str, edit: Callable[[Project], Edit]) -> None:
        """Put a button above the plot."""

    def amount(self, stored: float, quantity: str, figures: int = 4) -> str:
        """Such as `12.5 mm`."""
        return wording.amount(stored, quantity, self.units, figures)
