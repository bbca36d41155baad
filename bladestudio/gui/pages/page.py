"""A page: one item of the project tree, with its properties and the views that go with it."""

from collections.abc import Callable

from PySide6.QtWidgets import QLayout, QPushButton, QWidget

from bladestudio.gui.scene.subjects import GEOMETRY, Subject
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.widgets.basics import button, column
from bladestudio.gui.widgets.binding import bound, finish_editing
from bladestudio.gui.widgets.form import Form
from bladestudio.gui.widgets.view import View
from bladestudio.model.base import Record

Views = tuple[type[View], ...]


class Page(QWidget):
    """A subclass names its `analysis` (if it has one), `plots`, `tables` and 3D `subject`.

    Pages that name the same view share it. `build` gives the properties and `refresh` updates them.
    Both wait until the page is first selected, so `state`, `fault` and `warnings` must not use its widgets.
    """

    name = ""
    title = ""
    analysis = ""
    followed: tuple[str, ...] = ()
    """The analyses of a tool, which run by themselves while it is on show."""
    plots: Views = ()
    tables: Views = ()
    subject: Subject = GEOMETRY

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session

    def prepare(self) -> None:
        """Make the properties, once."""
        if self.layout() is None:
            self.setLayout(column(*self.build(), None, margin=8, gap=6))
            self.session.changed.connect(self._follow)
            self._follow()

    def _follow(self) -> None:
        """The tree and the banner have had their turn, so they are told again if the analysis is another."""
        before = self.analysis
        self.refresh()
        if self.analysis != before:
            self.session.changed.emit()

    def build(self) -> list[QWidget | QLayout]:
        return []

    def refresh(self) -> None:
        """Called after every change, also while the page is hidden: keep it quick."""

    def views(self) -> tuple[Views, Views]:
        """The plots and the tables, for a page on which they depend on the project."""
        return self.plots, self.tables

    def shows_3d(self) -> bool:
        """False gives the plots the whole width."""
        return True

    def state(self) -> str:
        """For the tree: a state of the solver, or "defined", "invalid" or nothing."""
        return self.session.solver.state(self.analysis) if self.analysis else ""

    def fault(self) -> str:
        """What is wrong here, for the banner."""
        return self.session.solver.failure(self.analysis) if self.analysis else ""

    def warnings(self) -> tuple[str, ...]:
        result = self.session.current(self.analysis) if self.analysis else None
        return result.warnings if result else ()

    def form(self, record: type[Record], path: tuple[str, ...], *names: str) -> Form:
        return Form(self.session, record, bound(self.session, *path), *names)

    def command(self, text: str, run: Callable[[], object], help_text: str = "") -> QPushButton:
        """A button that first applies whatever is being typed."""
        return button(text, lambda: finish_editing(self.window()) and run(), help_text)

    def solve_button(self, text: str = "", analysis: str = "") -> QPushButton:
        names = [analysis or self.analysis]
        return self.command(text or tr("Solve this only"), lambda: self.session.solver.solve(names))
