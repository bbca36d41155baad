"""What an analysis declares about itself."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from bladestudio.analysis.result import Result
from bladestudio.model.base import fingerprint
from bladestudio.model.project import Project


@dataclass(frozen=True)
class Analysis:
    """`run` takes the project, the results named in `needs` and a progress callback.

    `inputs` and `lacks` speak only of what this analysis adds to those it needs. `effort` is its
    rough share of a progress bar.
    """

    name: str
    title: str
    result_type: type[Result]
    run: Callable[..., Result]
    inputs: Callable[[Project], Any]
    needs: tuple[str, ...] = ()
    lacks: Callable[[Project], str] = lambda project: ""
    effort: float = 1.0

    def fingerprint(self, project: Project) -> str:
        return fingerprint(self.inputs(project), [each.fingerprint(project) for each in self._needed()])

    def missing(self, project: Project) -> str:
        """What the user must still state before this can run; empty if nothing."""
        reasons = (each.missing(project) for each in self._needed())
        return next(filter(None, reasons), "") or self.lacks(project)

    def _needed(self) -> list["Analysis"]:
        from bladestudio.study.analyses import ANALYSES  # It is built from these.

        return [ANALYSES[name] for name in self.needs]
