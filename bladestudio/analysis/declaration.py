"""What an analysis declares about itself. The rest of the program knows nothing else of it."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from importlib import import_module
from typing import Any, Literal

from bladestudio.analysis.result import Result
from bladestudio.model.base import alike, fingerprint
from bladestudio.model.project import Project
from bladestudio.presentation.context import Context
from bladestudio.presentation.finding import Finding
from bladestudio.presentation.painting import Painting
from bladestudio.presentation.views import Listing, Plot

_last: dict[str, tuple[Project, Any, str]] = {}
"""By analysis: the project last asked about, the inputs that it gave, and their digest."""


@dataclass(frozen=True)
class Deferred:
    """A function, as "module.name" within `package`, whose slow import waits until it is called."""

    package: str
    function: str

    @property
    def module(self) -> str:
        return f"{self.package}.{self.function.rpartition('.')[0]}"

    def __call__(self, *arguments: Any) -> Any:
        return getattr(import_module(self.module), self.function.rpartition(".")[2])(*arguments)


@dataclass(frozen=True, eq=False, kw_only=True)
class Analysis:
    name: str
    title: str
    result_type: type[Result]
    run: Callable[..., Result]
    """Takes the project, the result of each of `needs`, and a progress callback."""
    inputs: Callable[[Project], Any]
    """All that `run` reads of the project, beyond the inputs of `needs`. An omission shows as solved."""
    finding: Callable[[Any, Context], Finding]
    """Quick, since the window asks after every edit. Like the functions below, it takes the result."""
    needs: tuple["Analysis", ...] = ()
    lacks: Callable[[Project], str] = lambda project: ""
    """What the user must still state, beyond what `needs` lack; empty if nothing."""
    applies: Callable[[Project], object] = lambda project: True
    """False while another analysis answers the same question, and takes its place on the page."""
    runs: Literal["always", "when stated", "on request"] = "on request"
    """Whether Solve includes it. If it is to run always, the user is asked for what it lacks."""
    live: bool = False
    """Quick enough to follow every edit, once what it needs is solved."""
    revision: Callable[[Project], int] = lambda project: 0
    """The least `REVISION` whose method is right for this project. An older result must be solved again."""
    expected: bool = False
    """A reader looks for it of any wheel, so the report says so if it is missing."""
    judges_design: bool = True
    """False for a check of the model, whose pass says nothing of the wheel."""
    effort: float = 1.0
    """Its rough share of a progress bar."""
    plots: tuple[Plot, ...] = ()
    tables: tuple[Listing, ...] = ()
    facts: Callable[[Any, Context], Mapping[str, str]] = lambda result, context: {}
    paintings: Callable[[Any, Context], Iterable[Painting]] = lambda result, context: ()
    portrait: Callable[[Any, Context], Painting] | None = None
    """A picture of what was judged, with which the report opens."""
    assumes: tuple[str, ...] = ()
    remedy: str = ""
    """What a designer can do where it is not met."""
    checks: Mapping[str, Callable[..., Any]] = field(default_factory=dict)
    """The cases of `verify` by name; see `analysis.checks`."""
    cases: Callable[[Project], Iterable[tuple[str, Callable[[], Project]]]] = lambda project: ()
    """Projects that are derived from this one, with their names. Every analysis can run on each."""

    def __post_init__(self) -> None:
        for name in ("plots", "tables"):
            own = tuple(replace(view, analysis=self.name) for view in getattr(self, name))
            object.__setattr__(self, name, own)

    def fingerprint(self, project: Project) -> str:
        """Digested again only if an edit has reached the inputs, since a whole project takes 0.1 s."""
        last = _last.get(self.name)
        if last and last[0] is project:
            return last[2]
        inputs = self.inputs(project), [need.fingerprint(project) for need in self.needs]
        digest = last[2] if last and alike(last[1], inputs) else fingerprint(*inputs)
        _last[self.name] = project, inputs, digest
        return digest

    def least_revision(self, project: Project) -> int:
        return max([self.revision(project), *(need.least_revision(project) for need in self.needs)])

    def builds_on(self, name: str) -> bool:
        return any(need.name == name or need.builds_on(name) for need in self.needs)

    def missing(self, project: Project) -> str:
        """What the user must still state before this can run; empty if nothing."""
        reasons = (need.missing(project) for need in self.needs)
        return next(filter(None, reasons), "") or self.lacks(project)
