"""Sliders for the dimensions, with a draft Campbell diagram that follows them."""

from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QLayout, QWidget

from bladestudio.analysis.design.dimensions import as_mapping, free_sources, in_words, why_fixed
from bladestudio.core.errors import InputError
from bladestudio.gui.live import LiveDesign
from bladestudio.gui.pages.page import Page
from bladestudio.gui.scene.picture import Scene
from bladestudio.gui.scene.subjects import Subject
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.views.designs import newly_saved
from bladestudio.gui.views.live import LiveDiagram, LiveMargins
from bladestudio.gui.widgets.basics import Choice, Label, boxed, button, row
from bladestudio.gui.widgets.form import LABEL_WIDTH
from bladestudio.gui.widgets.sliders import Sliders
from bladestudio.model.project import Project
from bladestudio.model.wheel import TipCrop
from bladestudio.presentation.context import Unavailable


def _draft_scene(session: Session, quantity: str) -> Scene:
    try:
        draft = LiveDesign.of(session).draft()
    except Unavailable:
        raise Unavailable from None  # The diagram gives the reason; the view shows the project's geometry.
    mesh = draft.sweep.solid.mesh
    return Scene(("draft", id(mesh)), mesh, tr("Draft: {0}").format(in_words(as_mapping(draft.changes))))


def save_design(session: Session, design: Project, name: str = "") -> None:
    """As one step of undo. Raises `InputError`."""
    saved = newly_saved(session.project, design, name)
    session.document.edit(
        ("detuning", "designs"), (*session.project.detuning.designs, saved), tr("Save design")
    )
    session.said.emit("", tr("Saved as '{0}'. Compare it under Design studies.").format(saved.name))


class VaneChoice(QWidget):
    """Which source's count may change. It is on show where there is a choice to make."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, title = session, Label(tr("Vanes"), wrap=False)
        self.choice = Choice(
            tr("The source whose count may change"),
            lambda name: session.document.edit(("detuning", "vane_source"), name, title.text()),
        )
        title.setMinimumWidth(LABEL_WIDTH)
        self.setLayout(layout := row(title, self.choice))
        layout.setStretch(1, 1)

    def refresh(self) -> None:
        project = self._session.project
        names, chosen = (
            [project.operation.sources[i].name for i in free_sources(project)],
            project.detuning.vane_source,
        )
        self.choice.offer({"": tr("The first vane row")} | {n: n for n in (*names, chosen) if n}, chosen)
        self.setVisible(len(names) > 1 or bool(chosen))


class LiveDesignPage(Page):
    name, title = "design", "Live design"
    plots, tables = (LiveDiagram,), (LiveMargins,)
    subject = Subject(_draft_scene, {}, whole=False, edges=True, follows_pick=True)

    def __init__(self, session: Session) -> None:
        self.live = LiveDesign.of(session)
        super().__init__(session)

    def build(self) -> list[QWidget | QLayout]:
        self.sliders = Sliders(self.session)
        self.apply = self.command(tr("Apply"), self._apply, tr("Put these changes into the project."))
        self.save = self.command(
            tr("Save design"),
            self._save,
            tr("Keep this design for comparison, without changing the project's."),
        )
        reset = button(tr("Reset"), self._reset, tr("Go back to the project's design."))
        self._note, self._vanes = Label("", "muted"), VaneChoice(self.session)
        self._crop = boxed(row(self.form(TipCrop, ("geometry", "blade", "crop"))))
        self.live.moved.connect(self._enable)
        return [row(self.apply, reset, self.save), self.sliders, self._note, self._crop, self._vanes]

    def showEvent(self, event: QShowEvent) -> None:
        self.live.set_active(True)

    def hideEvent(self, event: QHideEvent) -> None:
        self.live.set_active(False)

    def refresh(self) -> None:
        project = self.session.project
        self._note.say(tr(why_fixed(project, "thickness")))
        self._crop.setVisible(not why_fixed(project, "tip crop"))
        self._vanes.refresh()
        self._enable()

    def _enable(self) -> None:
        self.apply.setEnabled(bool(self.live.changes) and not self.live.fault)
        self.save.setEnabled(self.session.project.geometry is not None and not self.live.fault)

    def state(self) -> str:
        return "not applied" if self.live.changes else ""

    def warnings(self) -> tuple[str, ...]:
        try:
            return self.live.draft().warnings if self.isVisible() else ()
        except Unavailable:
            return ()

    def _reset(self) -> None:
        self.live.reset()
        self.sliders.revert()

    def _apply(self) -> None:
        try:
            self.session.document.edit((), self.live.project(), tr("Change dimensions"))
        except InputError as error:
            self.session.said.emit("bad", str(error))

    def _save(self) -> None:
        name = in_words(as_mapping(self.live.changes)).capitalize() if self.live.changes else ""
        try:
            save_design(self.session, self.live.project(), name)
        except InputError as error:
            self.session.said.emit("bad", str(error))
