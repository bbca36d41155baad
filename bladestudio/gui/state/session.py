"""What the pages and views of one window share. Each of them redraws itself on `changed`."""

from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction

from bladestudio.analysis.resonance.picks import selected
from bladestudio.core.errors import InputError
from bladestudio.geometry.mesher import build_mesh
from bladestudio.geometry.shell.mesher import build_shell_mesh, shell_warnings
from bladestudio.gui.state.derived import Derived, Failed, Overtaken
from bladestudio.gui.state.document import Document
from bladestudio.gui.state.jobs import Jobs
from bladestudio.gui.state.preferences import Preferences
from bladestudio.gui.state.solver import Solver
from bladestudio.gui.text import tr
from bladestudio.gui.theme import theme_named
from bladestudio.model.mesh import ImportedMesh, SectorMesh
from bladestudio.model.project import Project
from bladestudio.model.wheel import MeshSettings, Wheel
from bladestudio.presentation.context import Edit, Pick, Unavailable
from bladestudio.study.analyses import ANALYSES
from bladestudio.study.review import Review

_PREVIEW_DELAY_S = 0.15


def _preview(wheel: Wheel, settings: MeshSettings) -> tuple[SectorMesh, tuple[str, ...]]:
    """The mesh, and where its model is used beyond its range."""
    if settings.model == "shell":
        return build_shell_mesh(wheel, "draft"), tuple(shell_warnings(wheel))
    try:
        return build_mesh(wheel, "draft"), ()
    except InputError:
        if settings.density == "draft":
            raise
    return build_mesh(wheel, settings.density), ()  # A shape may be too much for the draft mesh alone.


class Session(QObject):
    """`epoch` counts the projects opened. `said` carries a tone and a text for the log.

    After `picking_requested`, `spot_picked` carries the mesh and the `Spot` of a click in the 3D view.
    """

    changed = Signal()
    picked = Signal()
    said = Signal(str, str)
    open_requested = Signal(Path)
    page_requested = Signal(str)
    picking_requested = Signal(bool)
    spot_picked = Signal(object, object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.preferences = Preferences(self)
        self.document = Document(self)
        self.jobs = Jobs(self)
        self.derived = Derived(self.jobs, self)
        self.solver = Solver(self.document, self.jobs, self)
        self.actions: dict[str, QAction] = {}
        self.units, self.theme = self.preferences.units, theme_named(self.preferences.theme)
        self.epoch = 0
        self._pick: Pick | None = None
        self._review = Review(self.document.study, self.units)
        self.document.replaced.connect(self._forget)
        self.preferences.changed.connect(self.read_preferences)
        self.solver.scheduler = self.preferences.scheduler
        self.solver.said.connect(self.said)
        # The solver passes on every change of the document, once it has taken account of it.
        self.solver.changed.connect(self.changed)
        self.derived.arrived.connect(self.changed)

    @property
    def project(self) -> Project:
        return self.document.project

    @property
    def review(self) -> Review:
        """The findings, as the command line and the report have them."""
        if self._review.study is not self.document.study or self._review.units != self.units:
            self._review = Review(self.document.study, self.units)
        return self._review

    def apply(self, edit: Edit, title: str) -> None:
        """Raises `InputError`, and changes nothing, if the project would not be valid."""
        self.document.edit(edit.path, edit.value, title)
        if names := [name for name in edit.solve if self.document.state(name) != "incomplete"]:
            self.solver.solve(names)
        if edit.page:
            self.page_requested.emit(edit.page)
            self.said.emit("caution" if edit.caution else "", tr(edit.message))

    def read_preferences(self) -> None:
        self.units, self.theme = self.preferences.units, theme_named(self.preferences.theme)
        self.changed.emit()

    def current(self, name: str) -> Any:
        """The result of an analysis if it matches the inputs, else None. Views get results only here."""
        return self.document.study.results[name] if self.document.state(name) == "solved" else None

    def result(self, name: str) -> Any:
        """As `current`, but raises `Unavailable` with what to do next."""
        if (result := self.current(name)) is not None:
            return result
        if self.solver.state(name) == "running" and self.solver.watches(name) and not ANALYSES[name].live:
            raise Overtaken(tr("Solving…"))
        title = tr(ANALYSES[name].title)
        asked_for = ANALYSES[name].runs == "on request" and not self.solver.watches(name)
        cure = tr("It runs on request: press its button on the left." if asked_for else "Press Solve (F5).")
        advice = {
            "incomplete": tr(ANALYSES[name].missing(self.project)),
            "unsolved": f"{tr('{0}: not solved yet.').format(title)} {cure}",
            "out of date": f"{tr('Out of date: the inputs of {0} have changed.').format(title)} {cure}",
            "failed": self.solver.failure(name),
        }
        raise Unavailable(advice.get(self.solver.state(name), tr("Solving…")))

    def preview(self) -> SectorMesh:
        """A coarse mesh of the geometry, which needs no material. Raises `Unavailable`."""
        return self._previewed()[0]

    def geometry_warnings(self) -> tuple[str, ...]:
        try:
            return self._previewed()[1]
        except Unavailable:
            return ()

    def _previewed(self) -> tuple[SectorMesh, tuple[str, ...]]:
        geometry, settings = self.project.geometry, self.project.mesh
        if geometry is None:
            raise Unavailable(tr("There is no geometry yet. Import a blade or a mesh, or start under Blade."))
        if isinstance(geometry, ImportedMesh):
            return geometry.sector, geometry.warnings
        key = geometry, settings
        return self.derived.get("preview", key, lambda: _preview(geometry, settings), _PREVIEW_DELAY_S)

    def geometry_fault(self) -> str:
        try:
            self.preview()
        except Unavailable as reason:
            return str(reason) if isinstance(reason, Failed) else ""
        return ""

    def choose(self, pick: Pick) -> None:
        self._pick = pick
        self.picked.emit()
        self.changed.emit()

    @property
    def chosen(self) -> Pick | None:
        """What the user last picked, which may be no mode of the tuned wheel."""
        return self._pick

    @property
    def pick(self) -> Pick | None:
        """The chosen mode while it exists; otherwise the worst resonance, or else the first elastic mode."""
        sweep = self.current("modes")
        return selected(sweep, self.current("resonances"), self._pick) if sweep else None

    def _forget(self) -> None:
        self.epoch += 1
        self._pick = None
        self.derived.clear()
