"""The report and the workbook, from the window."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from bladestudio.core.errors import BladeStudioError
from bladestudio.core.pool import on_cluster
from bladestudio.core.progress import Progress, part
from bladestudio.export.report.writing import write_files
from bladestudio.gui import dialogs
from bladestudio.gui.files import failure
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.study.analyses import ANALYSES, usual_analyses, wheelless_analyses
from bladestudio.study.study import Study, plan, solve

_SOLVING_SHARE = 0.6


def _due(session: Session) -> list[str]:
    """What Solve would run, but for any analysis that has failed with these inputs."""
    study = session.document.study
    usual = wheelless_analyses(study.project) or usual_analyses(study.project)
    return plan(study, [n for n in usual if study.state(n) != "incomplete" and not session.solver.failure(n)])


def _solved(study: Study, names: list[str], progress: Progress) -> tuple[Study, list[str]]:
    """With a message for each failure. The report then lists that analysis as not current."""
    failures = []
    for index, name in enumerate(names):
        try:
            if plan(study, [name]) == [name]:
                study = solve(study, [name], part(progress, index / len(names), (index + 1) / len(names)))
        except BladeStudioError as error:
            failures.append(f"{ANALYSES[name].title}: {error}")
    return study, failures


def _write(window: QWidget, session: Session, title: str, paths: list[Path]) -> None:
    """Of the inputs as they are now: an edit made meanwhile does not reach the files."""
    study, due, units, epoch = session.document.study, _due(session), session.units, session.epoch
    share, scheduler = _SOLVING_SHARE if due else 0.0, session.solver.scheduler
    source = session.document.path

    def work(progress: Progress) -> tuple[Study, list[str]]:
        with on_cluster(scheduler):
            solved, failures = _solved(study, due, part(progress, 0.0, share))
        write_files(solved, paths, units, part(progress, share, 1.0), source)
        return solved, failures

    def done(outcome: tuple[Study, list[str]]) -> None:
        solved, failures = outcome
        for name in due:
            if session.epoch == epoch and solved.state(name) == "solved":
                session.document.add_result(name, solved.results[name])
        for message in failures:
            session.said.emit("bad", message)
        session.said.emit("", tr("Exported {0}.").format(", ".join(map(str, paths))))
        if session.epoch == epoch and session.project != study.project:
            session.said.emit(
                "caution", tr("The files describe the inputs as they were before your last edit.")
            )

    session.jobs.start("solve" if due else "transfer", title, work, done, failure(window, session, title))


def _choose(window: QWidget, session: Session, title: str, kinds: str, suffixes: tuple[str, ...]) -> None:
    """A file for each suffix. The chooser asks before it replaces the one named; this asks for the others."""

    def chosen(path: Path) -> None:
        stem = path.stem if path.suffix.lower() in suffixes else path.name
        paths = [path if path.suffix.lower() == end else path.with_name(stem + end) for end in suffixes]
        write = partial(_write, window, session, title, paths)
        if not path.exists() and (others := [each.name for each in paths if each.exists()]):
            question = tr("{0} is written too, and already exists. Replace it?").format(", ".join(others))
            dialogs.ask(window, title, question, {tr("Replace"): write, tr("Cancel"): None})
        else:
            write()

    dialogs.choose_file(window, session.preferences, title, kinds, chosen, session.project.name + suffixes[0])


def export_report(window: QWidget, session: Session) -> None:
    """The PDF and, beside it, the HTML page. The usual analyses are brought up to date first."""
    _choose(
        window, session, tr("Report"), f"{tr('Report as PDF and HTML')} (*.pdf *.html)", (".pdf", ".html")
    )


def export_workbook(window: QWidget, session: Session) -> None:
    """Every table, in one workbook. The usual analyses are brought up to date first."""
    _choose(window, session, tr("Workbook"), f"{tr('Excel workbooks')} (*.xlsx)", (".xlsx",))
