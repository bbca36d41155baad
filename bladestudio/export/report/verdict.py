"""The first chapter: what the analyses found, and which of them are not current."""

from dataclasses import dataclass

from bladestudio.export.report.document import TONE_WORDS, Notice, Tone
from bladestudio.export.report.topic import Subject, Topic
from bladestudio.export.report.topics import TOPICS
from bladestudio.study.analyses import ANALYSES, usual_analyses
from bladestudio.study.catalogue import current_verdicts

_CHECKS = ("resonances", "fatigue", "convergence")
"""A reader looks for these of any wheel, so the report says so if they are missing."""


@dataclass(frozen=True)
class Finding:
    """`warnings` are the analysis's own, without those that it inherits."""

    name: str
    title: str
    tone: Tone
    outcome: str
    text: str
    warnings: tuple[str, ...] = ()


def topic_of(name: str) -> Topic:
    """An analysis without a topic of its own still has its verdict and its tables printed."""
    return TOPICS.get(name) or Topic(
        name, lambda s, _: current_verdicts(s.study).get(name, "See its tables.")
    )


def findings(subject: Subject) -> list[Finding]:
    """Of the current results, in the order of the chapters."""
    found, results = [], subject.results
    for name in dict.fromkeys((*TOPICS, *results)):
        if result := results.get(name):
            needed = [results[need] for need in ANALYSES[name].needs if need in results]
            own = tuple(text for text in result.warnings if not any(text in each.warnings for each in needed))
            topic = topic_of(name)
            tone, text = topic.tone(subject, result), topic.finding(subject, result)
            found.append(Finding(name, ANALYSES[name].title, tone, TONE_WORDS[tone], text, own))
    return found


def absences(subject: Subject) -> list[Finding]:
    """The analyses that a reader may expect and that have no current result. No number comes from them."""
    study, project, found = subject.study, subject.project, []
    usual = usual_analyses(project) if project.geometry is not None else []
    for name, analysis in ANALYSES.items():
        state, expected = study.state(name), project.geometry is not None and name in _CHECKS
        if state == "solved":
            continue
        if state == "out of date":
            text = "Its inputs have changed, so its results are left out. Solve it again."
            found.append(Finding(name, analysis.title, "open", "Out of date", text))
        elif state == "unsolved" and (name in usual or project.geometry is None):
            found.append(
                Finding(name, analysis.title, "open", "Not solved", "Its inputs are stated. Solve it.")
            )
        elif expected or name in study.results:
            # One whose inputs were taken away cannot be solved again, so it does not hold up the verdict.
            text = "Its earlier results are out of date, and left out. " * (name in study.results)
            text += analysis.missing(project) or "It runs on request."
            found.append(Finding(name, analysis.title, "", "Not checked", text))
    return found


def _listed(items: list[Finding]) -> str:
    return ", ".join(item.title[:1].lower() + item.title[1:] for item in items)


def overall(found: list[Finding], absent: list[Finding]) -> Notice:
    """It is green only if something was judged, all of it passes, and nothing is stale or in doubt."""
    failed, doubtful, passed = ([f for f in found if f.tone == tone] for tone in ("fails", "open", "passes"))
    stale, unsolved, unchecked = (
        [each for each in absent if each.outcome == word]
        for word in ("Out of date", "Not solved", "Not checked")
    )
    count = len({text for each in found for text in each.warnings})
    groups = {
        **{"Not met": failed, "Open": doubtful, "Met": passed},
        **{"Out of date, and left out": stale, "Not solved": unsolved, "Not checked": unchecked},
    }
    lines = [f"{title}: {_listed(items)}." for title, items in groups.items() if items]
    if count:
        lines.append(
            f"Read the {f'{count} warnings' if count > 1 else 'warning'} before relying on these results."
        )
    if failed:
        return Notice("fails", "The design does not meet its requirements", tuple(lines))
    if stale or unsolved or not found:
        return Notice("open", "No verdict: results are missing or out of date", tuple(lines))
    if doubtful:
        return Notice("open", "No verdict: a question is still open", tuple(lines))
    if all(each.name == "convergence" for each in passed):  # That one judges the mesh.
        return Notice("", "Results only: the design was not judged", tuple(lines))
    title = "The design meets the requirements that were checked"
    return Notice("open" if count else "passes", title + ", with warnings" * bool(count), tuple(lines))
