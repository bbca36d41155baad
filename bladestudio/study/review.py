"""A study as it is read: the findings and tables of its current results, and the verdict on them all."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from bladestudio.analysis.result import Reservation, reserved
from bladestudio.model.units import UnitSystem
from bladestudio.presentation.context import Context, Unavailable
from bladestudio.presentation.finding import Finding, Grade
from bladestudio.presentation.table import Table
from bladestudio.presentation.views import Listing
from bladestudio.presentation.wording import counted
from bladestudio.study.analyses import ANALYSES, usual_analyses
from bladestudio.study.study import SUPERSEDED, Study


@dataclass(frozen=True)
class Absence:
    """An analysis that a reader may expect, and that has no current result. No number comes from it."""

    name: str
    outcome: Literal["Out of date", "Not solved", "Not checked"]
    reason: str

    @property
    def grade(self) -> Grade:
        """One that cannot run, or runs only on request, does not hold up the verdict."""
        return "for information" if self.outcome == "Not checked" else "not judged"


@dataclass(frozen=True)
class Verdict:
    grade: Grade
    title: str
    lines: tuple[str, ...]


class Review(Context):
    """The one source of findings for the window, the command line and the report."""

    def __init__(self, study: Study, units: UnitSystem = "mm") -> None:
        self.study = study
        self.names = [name for name in ANALYSES if name in study.results and study.state(name) == "solved"]
        """Of the results that match the inputs."""
        super().__init__(study.project, {name: study.results[name] for name in self.names}, units)

    @cached_property
    def findings(self) -> dict[str, Finding]:
        """By analysis. Each has its result's warnings among its doubts, and all doubts of what it needs."""
        found: dict[str, Finding] = {}
        for name in self.names:
            analysis, result = ANALYSES[name], self.result(name)
            needed = [found[need.name] for need in analysis.needs if need.name in found]
            own, held = analysis.finding(result, self), self.reservations(name)
            texts = (
                *result.warnings,
                *(each.text for each in held),
                *(t for f in (*needed, own) for t in f.doubts),
            )
            found[name] = replace(reserved(own, held), doubts=tuple(dict.fromkeys(texts)))
        return found

    def reservations(self, name: str) -> tuple[Reservation, ...]:
        held: tuple[Reservation, ...] = self.result(name).reservations
        return tuple(dict.fromkeys([*held, SUPERSEDED])) if self.study.superseded(name) else held

    def own_doubts(self, name: str) -> tuple[str, ...]:
        """Without those that the analysis inherits."""
        needed = [self.findings[need.name] for need in ANALYSES[name].needs if need.name in self.findings]
        return tuple(
            text for text in self.findings[name].doubts if not any(text in each.doubts for each in needed)
        )

    @property
    def doubts(self) -> list[str]:
        return list(dict.fromkeys(text for finding in self.findings.values() for text in finding.doubts))

    @cached_property
    def tables(self) -> dict[Listing, Table]:
        """All that are written. An empty one is kept, to replace that of an earlier run."""
        made = {}
        for listing in (each for name in self.names for each in ANALYSES[name].tables if each.written):
            with suppress(Unavailable):
                made[listing] = listing.table(self)
        return made

    @cached_property
    def absences(self) -> list[Absence]:
        study, found = self.study, []
        has_wheel = study.project.geometry is not None
        usual = usual_analyses(study.project)
        for name, analysis in ANALYSES.items():
            state = study.state(name)
            if not analysis.applies(study.project):  # Another analysis answers its question.
                continue
            if state == "out of date":
                reason = "Its inputs have changed, so its results are left out. Solve it again."
                found.append(Absence(name, "Out of date", reason))
            elif state == "unsolved" and (name in usual or not has_wheel):
                found.append(Absence(name, "Not solved", "Its inputs are stated. Solve it."))
            elif state != "solved" and ((has_wheel and analysis.expected) or name in study.results):
                reason = analysis.missing(study.project) or "It runs on request."
                if name in study.results:
                    reason = f"Its earlier results are out of date, and left out. {reason}"
                found.append(Absence(name, "Not checked", reason))
        return found

    @property
    def actions(self) -> dict[str, tuple[str, ...]]:
        """By analysis: what would mend each that is not met, and settle each that is not judged."""
        found = {}
        for name, finding in self.findings.items():
            settling = tuple(each.text for each in self.reservations(name))
            if finding.grade == "not met":
                found[name] = (ANALYSES[name].remedy or finding.sentence, *settling)
            elif finding.grade == "not judged":
                found[name] = (
                    settling or finding.doubts or ("The program does not judge it. Read its finding.",)
                )
        return found | {each.name: (each.reason,) for each in self.absences if each.grade == "not judged"}

    @property
    def verdict(self) -> Verdict:
        """It is met only if something was judged, all of it is met, and nothing is stale or in doubt."""
        groups: dict[str, list[str]] = {
            outcome: []
            for outcome in ("Not met", "Not judged", "Met", "Out of date", "Not solved", "Not checked")
        }
        for name, finding in self.findings.items():
            groups.get(finding.grade.capitalize(), []).append(name)
        for absence in self.absences:
            groups[absence.outcome].append(absence.name)
        lines = tuple(_line(outcome, names) for outcome, names in groups.items() if names)
        if count := len(self.doubts):
            which = counted(count, "warning").removeprefix("1 ")
            lines += (f"Read the {which} before relying on these results.",)
        if groups["Not met"]:
            return Verdict("not met", "The design does not meet its requirements", lines)
        if groups["Out of date"] or groups["Not solved"] or not self.findings:
            return Verdict("not judged", "No verdict: results are missing or out of date", lines)
        if groups["Not judged"]:
            return Verdict("not judged", "No verdict: a question is still open", lines)
        if not any(ANALYSES[name].judges_design for name in groups["Met"]):
            return Verdict("for information", "Results only: the design was not judged", lines)
        title = "The design meets the requirements that were checked"
        return (
            Verdict("not judged", f"{title}, with warnings", lines) if count else Verdict("met", title, lines)
        )


def _line(outcome: str, names: list[str]) -> str:
    titles = (ANALYSES[name].title for name in names)
    outcome = "Out of date, and left out" if outcome == "Out of date" else outcome
    return f"{outcome}: {', '.join(title[:1].lower() + title[1:] for title in titles)}."
