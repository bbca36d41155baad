"""Sliders for the dimensions, with a draft Campbell diagram that follows them."""

from collections.abc import Callable

from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QLayout, QPushButton, QWidget

from bladestudio.analysis.design.dimensions import as_mapping, in_words
from bladestudio.analysis.design.pages import saving
from bladestudio.core.errors import InputError
from bladestudio.gui.pages.design.live import LiveDesign
from bladestudio.gui.pages.design.live_views import LiveDiagram, LiveMargins
from bladestudio.gui.pages.design.sliders import Sliders
from bladestudio.gui.pages.page import PageWidget, Views
from bladestudio.gui.scene.picture import Scene
from bladestudio.gui.scene.subjects import Subject
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.widgets.basics import button, row
from bladestudio.gui.widgets.binding import finish_editing
from bladestudio.presentation.context import Edit, Unavailable
from bladestudio.presentation.page import Page


def _draft_scene(session: Session, quantity: str) -> Scene:
    try:
        draft = LiveDesign.of(session).draft()
    except Unavailable:
        raise Unavailable from None  # The diagram gives the reason; the view shows the project's geometry.
    mesh = draft.sweep.solid.mesh
    return Scene(("draft", id(mesh)), mesh, tr("Draft: {0}").format(in_words(as_mapping(draft.changes))))


class LiveDesignPage(PageWidget):
    subject = Subject(_draft_scene, {}, whole=False, edges=True, follows_pick=True)

    def __init__(self, session: Session, declared: Page) -> None:
        super().__init__(session, declared)
        self.live = LiveDesign.of(session)

    def build(self) -> list[QWidget | QLayout]:
        live, self.sliders = self.live, Sliders(self.session)
        self.apply = self._command(
            "Apply",
            "Change dimensions",
            lambda: Edit((), live.project()),
            "Put these changes into the project.",
        )
        self.save = self._command(
            "Save design",
            "Save design",
            self._saving,
            "Keep this design for comparison, without changing the project's.",
        )
        reset = button(tr("Reset"), self._reset, tr("Go back to the project's design."))
        live.moved.connect(self._enable)
        return [row(self.apply, reset, self.save), self.sliders, *super().build()]

    def views(self) -> tuple[Views, Views]:
        return (LiveDiagram,), (LiveMargins,)

    def showEvent(self, event: QShowEvent) -> None:
        self.live.set_active(True)
        super().showEvent(event)

    def hideEvent(self, event: QHideEvent) -> None:
        self.live.set_active(False)
        super().hideEvent(event)

    def refresh(self) -> None:
        super().refresh()
        self._enable()

    def state(self) -> str:
        return "not applied" if self.live.changes else ""

    def warnings(self) -> tuple[str, ...]:
        try:
            return self.live.draft().warnings if self.isVisible() else ()
        except Unavailable:
            return ()

    def _command(self, text: str, undo_title: str, make: Callable[[], Edit], help_text: str) -> QPushButton:
        def run() -> None:
            if not finish_editing(self.window()):
                return
            try:
                self.session.apply(edit := make(), tr(undo_title))
            except InputError as error:
                self.session.said.emit("bad", str(error))
                return
            if edit.message:
                self.session.said.emit("", tr(edit.message))

        return button(tr(text), run, tr(help_text))

    def _enable(self) -> None:
        self.apply.setEnabled(bool(self.live.changes) and not self.live.fault)
        self.save.setEnabled(self.session.project.geometry is not None and not self.live.fault)

    def _reset(self) -> None:
        self.live.reset()
        self.sliders.revert()

    def _saving(self) -> Edit:
        name = in_words(as_mapping(self.live.changes)).capitalize() if self.live.changes else ""
        return saving(self.session.project, self.live.project(), name)
