"""New, open and save, with the prompt for unsaved changes, the autosave and recovery."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QWidget

from bladestudio.gui import dialogs
from bladestudio.gui.dialogs import Then
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.model.project import Project
from bladestudio.study.autosave import Autosave, Recovery, recoverable
from bladestudio.study.examples import examples
from bladestudio.study.project_file import SUFFIX, load_study, save_study
from bladestudio.study.study import Study

_AUTOSAVE_MS = 20_000


def failure(parent: QWidget, session: Session, title: str) -> Callable[[str], None]:
    """What puts a job's failure in a dialog and in the log."""

    def failed(message: str) -> None:
        session.said.emit("bad", message)
        dialogs.tell(parent, title, message)

    return failed


def file_job(
    parent: QWidget, session: Session, title: str, work: Callable[[], Any], done: Callable[[Any], object]
) -> None:
    """Read or write a file off the window's thread."""
    session.jobs.start("file", title, lambda _: work(), done, failure(parent, session, title))


class Files(QObject):
    def __init__(self, session: Session, window: QWidget) -> None:
        super().__init__(window)
        self._session, self._window, self._document = session, window, session.document
        self._autosave = Autosave()
        self._autosaved: Study | None = None
        self.autosave_timer = QTimer(self, interval=_AUTOSAVE_MS)
        self.autosave_timer.timeout.connect(self.autosave)
        self.autosave_timer.start()

    @property
    def name(self) -> str:
        return self._document.path.stem if self._document.path else self._document.project.name

    def when_saved(self, then: Then) -> None:
        """Go on once unsaved changes have been saved or given up."""
        if not self._document.modified:
            then()
            return
        answers = {tr("Save"): lambda: self.save(lambda: self.when_saved(then)), tr("Discard"): then}
        question = tr("Save the changes to '{0}'?").format(self.name)
        dialogs.ask(self._window, tr("Unsaved changes"), question, {**answers, tr("Cancel"): None})

    def new(self) -> None:
        self.when_saved(lambda: self._load(Study(Project()), None))

    def choose_and_open(self) -> None:
        dialogs.choose_file(self._window, self._session.preferences, tr("Open"), self._kinds(), self.open)

    def open(self, path: Path, then: Then | None = None) -> None:
        """An example opens as an untitled copy, so that Save never overwrites it."""
        is_example = path.resolve() in [each.resolve() for each in examples().values()]

        def read() -> None:
            before = self._document.project

            def done(study: Study) -> None:
                if self._document.project is before:
                    show(study)
                else:  # Edited while the file was being read.
                    self.when_saved(lambda: show(study))

            self._job(tr("Opening"), lambda: load_study(path), done)

        def show(study: Study) -> None:
            self._load(study, None if is_example else path.absolute())
            if not is_example:
                self._session.preferences.add_recent(path)
            self._session.said.emit("", tr("Opened {0}.").format(path.name))
            if then:
                then()

        self.when_saved(read)

    def save(self, then: Then | None = None) -> None:
        if self._document.path is None:
            self.save_as(then)
        else:
            self._write(self._document.path, then)

    def save_as(self, then: Then | None = None) -> None:
        def chosen(path: Path) -> None:
            # The dialog adds no suffix to a name with a full stop in it, such as "rotor v1.2".
            whole = path if path.suffix.lower() == SUFFIX else path.with_name(path.name + SUFFIX)
            if whole != path and whole.exists():
                answers = {tr("Replace"): lambda: self._write(whole, then), tr("Cancel"): None}
                question = tr("{0} already exists. Replace it?").format(whole.name)
                dialogs.ask(self._window, tr("Save as"), question, answers)
            else:
                self._write(whole, then)

        preferences, name = self._session.preferences, self.name + SUFFIX
        dialogs.choose_file(self._window, preferences, tr("Save as"), self._kinds(), chosen, name)

    def autosave(self, then: Then | None = None) -> None:
        """Bring the copy into line with the document: write it, or delete it if nothing is unsaved."""
        study, path = self._document.study if self._document.modified else None, self._document.path
        if study is self._autosaved:
            return
        self._autosaved = study

        def failed(message: str) -> None:
            self._autosaved = None
            self._session.said.emit("bad", tr("Autosave failed: {0}").format(message))

        def work(_: object) -> None:
            self._autosave.write(study, path) if study else self._autosave.discard()

        self._session.jobs.start("file", "", work, lambda _: then() if then else None, failed)

    def offer_recovery(self, otherwise: Then) -> None:
        """Offer each autosave that a crash left behind, newest first, until one is taken."""

        def offer(found: list[Recovery]) -> None:
            if not found:
                otherwise()
                return
            recovery = found[0]

            def discard() -> None:
                recovery.discard()
                offer(found[1:])

            question = tr("BladeStudio did not close normally. Recover '{0}' as it was on {1}?").format(
                recovery.original.name if recovery.original else tr("Untitled"),
                f"{recovery.saved_at:%Y-%m-%d %H:%M}",
            )
            answers = {tr("Recover"): lambda: self._recover(recovery), tr("Discard"): discard}
            dialogs.ask(self._window, tr("Recovery"), question, {**answers, tr("Later"): otherwise})

        self._job("", recoverable, offer)

    def close(self) -> None:
        """Call it after the jobs have ended, so that no autosave is still being written."""
        self.autosave_timer.stop()
        self._autosave.discard()

    def _recover(self, recovery: Recovery) -> None:
        def done(study: Study) -> None:
            self._document.load(study, recovery.original, unsaved=True)
            self.autosave(recovery.discard)  # The old copy goes only once there is a new one.

        self._job(tr("Recovering"), recovery.load, done)

    def _load(self, study: Study, path: Path | None) -> None:
        self._document.load(study, path)
        self.autosave()

    def _write(self, path: Path, then: Then | None) -> None:
        study, epoch = self._document.study, self._session.epoch

        def done(_: None) -> None:
            if epoch == self._session.epoch:
                self._document.mark_saved(study, path)
            self._session.preferences.add_recent(path)
            self._session.said.emit("", tr("Saved {0}.").format(path))
            self.autosave()
            if then:
                then()

        self._job(tr("Saving"), lambda: save_study(study, path), done)

    def _job(self, title: str, work: Callable[[], Any], done: Callable[[Any], object]) -> None:
        file_job(self._window, self._session, title, work, done)

    @staticmethod
    def _kinds() -> str:
        return f"{tr('BladeStudio projects')} (*{SUFFIX})"
