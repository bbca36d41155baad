"""The open study, with undo. It works without a window."""

from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal

from bladestudio.analysis.result import Result
from bladestudio.model.base import alike
from bladestudio.model.project import Project
from bladestudio.presentation.context import FieldPath
from bladestudio.study.analyses import ANALYSES
from bladestudio.study.study import Study

_UNDO_STEPS = 500


def replaced_at(record: Any, path: FieldPath, value: Any) -> Any:
    if not path:
        return value
    if isinstance(step := path[0], int):
        return *record[:step], replaced_at(record[step], path[1:], value), *record[step + 1 :]
    return record.replace(**{step: replaced_at(getattr(record, step), path[1:], value)})


class Document(QObject):
    """Undo covers the inputs. Results stay, and are current again when their inputs are."""

    changed = Signal()
    replaced = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.study = Study(Project())
        self.path: Path | None = None
        self.undo_steps: list[tuple[str, Project]] = []
        self.redo_steps: list[tuple[str, Project]] = []
        self._saved: Study | None = self.study
        self._states: dict[str, str] = {}

    @property
    def project(self) -> Project:
        return self.study.project

    @property
    def modified(self) -> bool:
        """An example that was only solved has nothing worth a prompt."""
        saved = self._saved
        if saved is None or saved.project is not self.project:
            return True
        return self.path is not None and saved.results is not self.study.results

    def state(self, name: str) -> str:
        if name not in self._states:
            self._states[name] = self.study.state(name)
        return self._states[name]

    def value(self, path: FieldPath) -> Any:
        """None if anything on the way is absent."""
        value: Any = self.project
        for step in path:
            if isinstance(step, int):
                value = value[step] if value and step < len(value) else None
            else:
                value = getattr(value, step, None)
        return value

    def load(self, study: Study, path: Path | None, unsaved: bool = False) -> None:
        self.study, self.path, self._saved = study, path, None if unsaved else study
        self.undo_steps, self.redo_steps, self._states = [], [], {}
        self.replaced.emit()
        self.changed.emit()

    def mark_saved(self, study: Study, path: Path) -> None:
        """`study` is what was written, which edits made during the save may have overtaken."""
        self._saved, self.path = study, path
        self.changed.emit()

    def edit(self, path: FieldPath, value: Any, title: str) -> None:
        """One step of undo. Raises `InputError`, and changes nothing, if the project would not be valid."""
        project = replaced_at(self.project, path, value)
        if not alike(project, self.project):
            self.undo_steps = [*self.undo_steps[1 - _UNDO_STEPS :], (title, self.project)]
            self.redo_steps = []
            self._become(self.study.with_project(project))

    def undo(self) -> None:
        self._step(self.undo_steps, self.redo_steps)

    def redo(self) -> None:
        self._step(self.redo_steps, self.undo_steps)

    def add_result(self, name: str, result: Result) -> None:
        """A result that an edit has overtaken never displaces one that holds."""
        if self.state(name) != "solved" or result.fingerprint == ANALYSES[name].fingerprint(self.project):
            self.study = self.study.with_result(name, result)
            self._states = {}
            self.changed.emit()

    def _step(self, source: list[tuple[str, Project]], target: list[tuple[str, Project]]) -> None:
        if source:
            title, project = source.pop()
            target.append((title, self.project))
            self._become(self.study.with_project(project))

    def _become(self, study: Study) -> None:
        self.study, self._states = study, {}
        self.changed.emit()
