"""The design under the user's hand: changes that are not yet in the project, and their draft solution."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QObject, QTimer, Signal

from bladestudio.analysis.design.dimensions import as_mapping, listed, vane_source, with_changes
from bladestudio.analysis.design.drafts import DraftDesign, changed_draft, estimate, first_draft
from bladestudio.core.progress import Progress
from bladestudio.gui.state.derived import Failed, Pending
from bladestudio.gui.state.jobs import Job
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.model.base import fingerprint
from bladestudio.model.design import Change, Dimension
from bladestudio.model.project import Project
from bladestudio.presentation.context import Unavailable
from bladestudio.study.analyses import ANALYSES

_PAUSE_MS = 200
_NEARLY_DONE = 0.5


class LiveDesign(QObject):
    """One job runs at a time, and only the newest changes wait behind it.

    While the hand moves, that job is left to finish, or nothing would ever be drawn. Once the hand rests or
    lets go, a job for other changes is cancelled. `moved` follows the changes, before any solution does.
    """

    moved = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session, self._active = session, False
        self.changes: tuple[Change, ...] = ()
        self._project: Project | None = None
        self._key = ""
        self._first: DraftDesign | None = None
        self._latest: DraftDesign | None = None
        self._earlier: DraftDesign | None = None
        self._second_latest: DraftDesign | None = None
        self._job: Job | None = None
        self._solving: tuple[Change, ...] = ()
        self._fault = ""
        self._pause = QTimer(self, interval=_PAUSE_MS, singleShot=True)
        self._pause.timeout.connect(self._rest)
        session.document.replaced.connect(self._forget)
        session.document.changed.connect(self._advance)
        session.jobs.changed.connect(self._notice_cancel)

    @classmethod
    def of(cls, session: Session) -> "LiveDesign":
        return session.findChild(cls) or cls(session)

    def set_active(self, active: bool) -> None:
        """It solves only while its page is on show."""
        self._active = active
        if not active:
            self._stop()
        self._advance()

    def change(self, changes: dict[Dimension, float], dragging: bool = False) -> None:
        """Set these dimensions' changes, and keep the others'."""
        self._follow_project()
        self.changes, self._fault = listed(as_mapping(self.changes) | changes), ""
        if dragging:
            self._pause.start()
        else:
            self._drop_stale()
        self._advance()

    def reset(self) -> None:
        self.change(dict.fromkeys(as_mapping(self.changes), 0.0))

    def project(self) -> Project:
        """With the changes. Raises `InputError`."""
        return with_changes(self._session.project, as_mapping(self.changes))

    @property
    def current(self) -> bool:
        """Whether `draft` belongs to the project and the changes as they are now."""
        self._follow_project()
        return self._first is not None and self._latest is not None and self._latest.changes == self.changes

    @property
    def fault(self) -> str:
        self._follow_project()
        return self._fault

    def draft(self) -> DraftDesign:
        """The newest solution, which may lag behind the hand. Raises `Unavailable`."""
        if reason := ANALYSES["modes"].missing(self._session.project):
            raise Unavailable(tr(reason))
        if self.fault:
            raise Failed(self.fault)
        if self._latest is None:
            raise Pending(tr("Solving the draft mesh…"))
        return self._latest

    def ghost(self) -> DraftDesign | None:
        """The project's design while it is being changed; otherwise the design before the last edit."""
        if self._first and self._latest is not self._first:
            return self._first
        return None if self._earlier is self._latest else self._earlier

    def estimate(self) -> np.ndarray | None:
        """The frequencies for the newest changes while they are being solved, if two drafts foretell them."""
        if self._first is None or self._latest is None:
            return None
        others = filter(None, (self._second_latest, self._first))
        guesses = (estimate(self.changes, self._latest, other) for other in others)
        return next((guess for guess in guesses if guess is not None), None)

    def _follow_project(self) -> None:
        project, old = self._session.project, self._project
        if project is old or not (self._active or self.changes):
            return
        self._project = project
        if old and (project.geometry, project.operation.sources) != (old.geometry, old.operation.sources):
            self.changes = ()  # They were changes of another design.
        key = fingerprint(ANALYSES["resonances"].fingerprint(project), vane_source(project))
        if key != self._key:
            self._stop()
            self._key, self._earlier, self._first, self._fault = key, self._first or self._earlier, None, ""

    def _advance(self) -> None:
        self._follow_project()
        project, first, latest, changes = self._session.project, self._first, self._latest, self.changes
        if self._active and not (
            self._job or self._fault or self.current or ANALYSES["modes"].missing(project)
        ):
            if first is None or latest is None:
                self._start((), lambda progress: first_draft(project, progress))
            elif changes:
                self._start(changes, lambda progress: changed_draft(first, changes, latest, progress))
            else:
                self._latest = first
                self._session.changed.emit()
        self.moved.emit()

    def _start(self, changes: tuple[Change, ...], work: Callable[[Progress], DraftDesign]) -> None:
        def done(draft: DraftDesign) -> None:
            self._first, self._second_latest, self._latest = self._first or draft, self._latest, draft
            self._ended("")

        def failed(message: str) -> None:
            self._ended(message if self._first is None or changes == self.changes else "")

        self._solving, self._job = (
            changes,
            self._session.jobs.start("solve", tr("Live design"), work, done, failed),
        )

    def _ended(self, fault: str) -> None:
        self._job, self._fault = None, fault
        self._advance()
        self._session.changed.emit()

    def _drop_stale(self) -> None:
        if self._first and self._solving != self.changes:
            self._stop()

    def _rest(self) -> None:
        if self._job and self._job.fraction < _NEARLY_DONE:
            self._drop_stale()
            self._advance()

    def _notice_cancel(self) -> None:
        if self._job and self._job.cancelled.is_set():
            self._ended(tr("Cancelled. Move a slider, or press Reset, to go on."))

    def _stop(self) -> None:
        if self._job:
            self._job.cancel()
        self._job = None

    def _forget(self) -> None:
        self._stop()
        self.changes, self._project, self._key, self._fault = (), None, "", ""
        self._first = self._latest = self._second_latest = self._earlier = None
