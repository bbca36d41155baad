"""A project together with its results, and which of those still hold."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from bladestudio.analysis.result import Result
from bladestudio.analysis.structure.solid import solving
from bladestudio.core.errors import InputError
from bladestudio.core.progress import Progress, part, silent
from bladestudio.model.project import Project
from bladestudio.study.analyses import ANALYSES, DEFAULT_ANALYSES, usual_analyses
from bladestudio.study.freshness import fingerprint_of

State = Literal["incomplete", "unsolved", "out of date", "solved"]


@dataclass(frozen=True)
class Study:
    """What a project file holds: the inputs, and the last result of each analysis by its name."""

    project: Project
    results: Mapping[str, Result] = field(default_factory=dict)

    def state(self, name: str) -> State:
        """Whether the analysis `name` can run, has run, and still matches the inputs."""
        if name not in ANALYSES:
            raise InputError(f"There is no analysis '{name}'. Use one of {', '.join(ANALYSES)}.")
        if ANALYSES[name].missing(self.project):
            return "incomplete"
        if name not in self.results:
            return "unsolved"
        current = self.results[name].fingerprint == fingerprint_of(name, self.project)
        return "solved" if current else "out of date"

    def result(self, name: str) -> Any:
        """The result of the analysis `name`. Raises `InputError` unless it matches the inputs."""
        if (state := self.state(name)) != "solved":
            raise InputError(f"{ANALYSES[name].title}: {state}. Solve it first.")
        return self.results[name]

    def with_project(self, project: Project) -> "Study":
        """The same results beside edited inputs; those that the edit touches become out of date."""
        return Study(project, self.results)


def solve(
    study: Study | Project, analyses: Iterable[str] | None = None, progress: Progress = silent
) -> Study:
    """Run the named analyses and those that they need, skipping any whose result still holds.

    Without names it runs the usual ones, as far as their inputs are stated. For a project without a
    wheel, those are all that need none.
    """
    if isinstance(study, Project):
        study = Study(study)
    if analyses is None:
        usual = [name for name in usual_analyses(study.project) if study.state(name) != "incomplete"]
        analyses = usual or wheelless_analyses(study.project) or DEFAULT_ANALYSES
    pending = [ANALYSES[name] for name in plan(study, analyses)]
    for analysis in pending:
        if reason := analysis.missing(study.project):
            raise InputError(reason)
    total, done = sum(analysis.effort for analysis in pending), 0.0
    for analysis in pending:
        share = part(progress, done / total, (done + analysis.effort) / total)
        share(0.0, analysis.title)
        needed = [study.results[name] for name in analysis.needs]
        with solving():
            result = analysis.run(study.project, *needed, share)
        # A warning about the mesh or the modes also bears on whatever is made from them.
        warnings = tuple(dict.fromkeys(w for each in (*needed, result) for w in each.warnings))
        stamped = result.model_copy(
            update={"fingerprint": analysis.fingerprint(study.project), "warnings": warnings}
        )
        study = Study(study.project, {**study.results, analysis.name: stamped})
        done += analysis.effort
    return study


def wheelless_analyses(project: Project) -> list[str]:
    """What a project without geometry can answer, such as a rotor's balancing; nothing if it has one."""
    if project.geometry is not None:
        return []
    return [name for name, analysis in ANALYSES.items() if not analysis.missing(project)]


def plan(study: Study, analyses: Iterable[str]) -> list[str]:
    """The names of the analyses that `solve` would run, in order."""
    order: list[str] = []
    seen: set[str] = set()

    def visit(name: str) -> None:
        if name not in seen and study.state(name) != "solved":
            for need in ANALYSES[name].needs:
                visit(need)
            order.append(name)
        seen.add(name)

    for name in [analyses] if isinstance(analyses, str) else analyses:
        visit(name)
    return order
