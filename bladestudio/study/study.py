"""A project together with its results, and which of those still hold."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from bladestudio.analysis.result import REVISION, Reservation, Result
from bladestudio.analysis.structure.solid import solving
from bladestudio.core.errors import InputError
from bladestudio.core.progress import Progress, part, silent
from bladestudio.model.project import Project
from bladestudio.study.analyses import ANALYSES, main_analyses, usual_analyses, wheelless_analyses

State = Literal["incomplete", "unsolved", "out of date", "solved"]
SUPERSEDED = Reservation(
    text="It was solved by an earlier release, with a method that has since been corrected. Solve it again.",
    kind="superseded",
)


@dataclass(frozen=True)
class Study:
    """What a project file holds: the inputs, and the last result of each analysis by its name.

    `case_results` holds the same for each case: a project derived from this one, such as a saved design.
    """

    project: Project
    results: Mapping[str, Result] = field(default_factory=dict)
    case_results: Mapping[str, Mapping[str, Result]] = field(default_factory=dict)

    def state(self, name: str) -> State:
        """Whether the analysis `name` can run, has run, and still matches the inputs."""
        if name not in ANALYSES:
            raise InputError(f"There is no analysis '{name}'. Use one of {', '.join(ANALYSES)}.")
        if ANALYSES[name].missing(self.project):
            return "incomplete"
        if name not in self.results:
            return "unsolved"
        current = self.results[name].fingerprint == ANALYSES[name].fingerprint(self.project)
        return "solved" if current else "out of date"

    def result(self, name: str) -> Any:
        """The result of the analysis `name`. Raises `InputError` unless it matches the inputs."""
        if (state := self.state(name)) != "solved":
            raise InputError(f"{ANALYSES[name].title}: {state}. Solve it first.")
        return self.results[name]

    def superseded(self, name: str) -> bool:
        """Whether a result that matches the inputs, and can be read, came from a method since corrected."""
        current = self.state(name) == "solved"
        return current and self.results[name].revision < ANALYSES[name].least_revision(self.project)

    def with_result(self, name: str, result: Result) -> "Study":
        """What was built on a superseded result does not fit its successor, and so goes out of date."""
        results = {**self.results, name: result}
        if name in self.results and self.results[name].revision < ANALYSES[name].least_revision(self.project):
            for other, old in self.results.items():
                if ANALYSES[other].builds_on(name) and old.revision < result.revision:
                    results[other] = old.model_copy(update={"fingerprint": ""})
        return replace(self, results=results)

    def with_project(self, project: Project) -> "Study":
        """The same results beside edited inputs; those that the edit touches become out of date."""
        return replace(self, project=project)

    def case(self, name: str) -> "Study":
        """The case as a study of its own. It shares those of this study's results that hold for it too."""
        cases = [case for analysis in ANALYSES.values() for case in analysis.cases(self.project)]
        named = [make for title, make in cases if title == name]
        if len(named) > 1:
            raise InputError(f"{len(named)} cases are called {name!r}. Give each a name of its own.")
        if not named:
            titles = ", ".join(repr(title) for title, _ in cases)
            raise InputError(
                f"There is no case {name!r}. "
                + (f"Use one of {titles}." if cases else "Save a design first.")
            )
        shared = Study(named[0](), self.results)
        holding = {key: result for key, result in self.results.items() if shared.state(key) == "solved"}
        return Study(shared.project, {**self.case_results.get(name, {}), **holding})


def solve(
    study: Study | Project,
    analyses: Iterable[str] | None = None,
    progress: Progress = silent,
    *,
    case: str | None = None,
) -> Study:
    """Run the named analyses and those that they need, skipping any whose result still holds and is not
    superseded.

    Without names it runs the usual ones, as far as their inputs are stated. For a project without a
    wheel, those are all that need none. With `case`, they run on that case; `Study.case` gives the results.
    """
    if isinstance(study, Project):
        study = Study(study)
    if case is not None:
        results = solve(study.case(case), analyses, progress).results
        own = {name: result for name, result in results.items() if result is not study.results.get(name)}
        return replace(study, case_results={**study.case_results, case: own})
    if analyses is None:
        usual = [name for name in usual_analyses(study.project) if study.state(name) != "incomplete"]
        analyses = usual or wheelless_analyses(study.project) or main_analyses()
    pending = [ANALYSES[name] for name in plan(study, analyses)]
    for analysis in pending:
        if reason := analysis.missing(study.project):
            raise InputError(reason)
    total, done = sum(analysis.effort for analysis in pending), 0.0
    for analysis in pending:
        share = part(progress, done / total, (done + analysis.effort) / total)
        share(0.0, analysis.title)
        needed = [study.results[need.name] for need in analysis.needs]
        with solving():
            result = analysis.run(study.project, *needed, share)
        # A doubt about the mesh or the modes also bears on whatever is made from them.
        stamp = {"fingerprint": analysis.fingerprint(study.project), "revision": REVISION}
        study = study.with_result(analysis.name, with_doubts(result, *needed).model_copy(update=stamp))
        done += analysis.effort
    return study


def with_doubts(result: Result, *others: Result) -> Result:
    """With the warnings and reservations of the others before its own, and each reservation as a warning."""
    both = *others, result
    reservations = tuple(dict.fromkeys(each for source in both for each in source.reservations))
    texts = (text for each in both for text in (*each.warnings, *(r.text for r in each.reservations)))
    return result.model_copy(update={"warnings": tuple(dict.fromkeys(texts)), "reservations": reservations})


def plan(study: Study, analyses: Iterable[str]) -> list[str]:
    """The names of the analyses that `solve` would run, in order."""
    order: list[str] = []
    seen: set[str] = set()

    def visit(name: str) -> None:
        if name not in seen and (study.state(name) != "solved" or study.superseded(name)):
            for need in ANALYSES[name].needs:
                visit(need.name)
            order.append(name)
        seen.add(name)

    for name in [analyses] if isinstance(analyses, str) else analyses:
        visit(name)
    return order
