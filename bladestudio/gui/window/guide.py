"""The bars that lead a new user: through the real pages to a first Campbell diagram, or into an example."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtWidgets import QFrame, QWidget

from bladestudio.analysis.resonance.pages import covering_sweep
from bladestudio.analysis.structure.solid import parts
from bladestudio.formats.materials import find_material
from bladestudio.geometry.presets import starter_wheel
from bladestudio.gui.files import Files
from bladestudio.gui.pages.structure.wheel import fit_disk
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.widgets.basics import Label, button, column, row
from bladestudio.gui.window.tree import ProjectPanel
from bladestudio.model.material import Part
from bladestudio.model.mesh import ImportedMesh
from bladestudio.model.project import Project
from bladestudio.model.settings import Band, Source
from bladestudio.model.wheel import Wheel
from bladestudio.study.study import Study


def _offer_blade(parent: QWidget, session: Session) -> None:
    if session.project.geometry is None:
        session.document.edit(("geometry",), starter_wheel().replace(disk=None), tr("Section table"))


def _offer_disk(parent: QWidget, session: Session) -> None:
    wheel = session.project.geometry
    if isinstance(wheel, Wheel) and wheel.disk is None:
        fit_disk(parent, session)


def _offer_material(parent: QWidget, session: Session) -> None:
    if not parts(session.project):
        part = Part(material=find_material("Ti-6Al-4V"))
        session.document.edit(("blade_part",), part, tr("Blade material"))


def _offer_operation(parent: QWidget, session: Session) -> None:
    operation, top = session.project.operation, session.project.static.speed_rpm or 10000.0
    offered = operation.replace(
        sources=operation.sources or (Source(name=tr("Struts"), kind="struts", count=5, multiples=3),),
        bands=operation.bands or (Band(name=tr("Running"), low_rpm=0.9 * top, high_rpm=top),),
    )
    session.document.edit(("operation",), offered, tr("Operation"))


def _fit_speeds(session: Session) -> None:
    """The sweep covers the bands, and the static stress is that at their top."""
    project = session.project
    top = max((band.high_rpm for band in project.operation.bands), default=project.static.speed_rpm)
    fitted = project.replace(sweep=covering_sweep(project), static=project.static.replace(speed_rpm=top))
    session.document.edit((), fitted, tr("Cover the bands"))


@dataclass(frozen=True)
class _Step:
    """`offer` fills in what is still missing, once, so that there is something to change."""

    page: str
    title: str
    text: str
    offer: Callable[[QWidget, Session], None] = lambda parent, session: None


_STEPS = (
    _Step(
        "blade",
        "the blade",
        "Type your blade count and sections over the sample's, or press Import… for coordinates or a mesh.",
        _offer_blade,
    ),
    _Step(
        "disk",
        "the disk",
        "Drag the points or edit the table to match your disk, or press No disk to clamp the blade's root.",
        _offer_disk,
    ),
    _Step(
        "blade_material",
        "the material",
        "Choose your alloy and type its metal temperature. The disk is made of the same.",
        _offer_material,
    ),
    _Step(
        "operation",
        "the excitation and the speeds",
        "The rows below are samples. List the vanes and struts that each blade passes as it turns, and the "
        "speeds at which your machine runs.",
        _offer_operation,
    ),
    _Step(
        "resonances",
        "the Campbell diagram",
        "A mark stands where an engine order (dashed) meets a mode that it excites. Click one to watch it.",
    ),
)
_LAST = len(_STEPS) - 1


class Guide(QFrame):
    """`step` counts from 0. The user may visit other pages meanwhile; opening a project ends the guide."""

    def __init__(
        self, session: Session, files: Files, panel: ProjectPanel, finish_editing: Callable[[], bool]
    ) -> None:
        super().__init__()
        self._session, self._files, self._panel = session, files, panel
        self._finish_editing = finish_editing
        self.step, self._reached = 0, -1
        self.setProperty("tone", "guide")
        self.setAccessibleName(tr("New-project guide"))
        self.heading, self.text = Label("", "heading"), Label()
        self.back = button(tr("&Back"), lambda: self._turn(self.step - 1))
        self.next = button("", self._advance)
        self.next.setProperty("tone", "main")
        self.next.setAutoDefault(True)  # Enter presses it, as well as Space.
        self._leave = button(tr("Leave"), self.hide, tr("Close the guide and keep the project."))
        layout = row(
            column(self.heading, self.text, gap=1), self.back, self.next, self._leave, margin=6, gap=6
        )
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.hide()
        self._session.changed.connect(self._refresh)
        self._session.document.replaced.connect(self.hide)

    def begin(self) -> None:
        """In a new project."""

        def start() -> None:
            self._session.document.load(Study(Project()), None)
            self._reached = -1
            self.show()
            self._turn(0)
            self.next.setFocus()

        self._files.when_saved(start)

    def _turn(self, step: int) -> None:
        if not self._finish_editing():
            return
        self.step = step
        if step > self._reached:
            self._reached = step
            _STEPS[step].offer(self, self._session)
        self._panel.select(_STEPS[step].page)
        self._refresh()

    def _advance(self) -> None:
        if self.step == _LAST:
            self.hide()
        elif self._finish_editing() and not self._obstacle():
            self._turn(self.step + 1)
            if self.step == _LAST:
                _fit_speeds(self._session)
                self._session.solver.solve(["resonances"])

    def _obstacle(self) -> str:
        """What must be put right before the next step. A disk that no longer fits is the next step's job."""
        page = self._panel.pages[_STEPS[self.step].page]
        if page.state() == "incomplete":
            return tr("Fill in {0} first.").format(tr(_STEPS[self.step].title))
        unseated = page.name == "blade" and self._session.document.value(("geometry", "disk"))
        return tr("Put right what is marked in red below.") if page.fault() and not unseated else ""

    def _refresh(self) -> None:
        if self.isHidden():
            return
        step, last = _STEPS[self.step], self.step == _LAST
        obstacle = "" if last else self._obstacle()
        self.heading.setText(tr("Step {0} of {1}: {2}").format(self.step + 1, len(_STEPS), tr(step.title)))
        text = tr(step.text)
        if step.page in ("blade", "disk") and isinstance(self._session.project.geometry, ImportedMesh):
            text = tr("The blade, the disk and its support are those of the imported mesh. Press Next.")
        if last and self._session.current("resonances") is None:
            busy = self._session.solver.busy
            text = tr("Solving. The diagram appears here.") if busy else tr("Press Solve (F5) to draw it.")
        self.text.say(obstacle or text, "bad" if obstacle else "")
        self.next.setText(tr("Fi&nish") if last else tr("S&olve") if self.step == _LAST - 1 else tr("&Next"))
        self.next.setEnabled(not obstacle)
        self.back.setEnabled(self.step > 0)
        self._leave.setVisible(not last)


class ExampleNote(QFrame):
    """What an example shows. It makes room once that is solved; the text stays in the project's notes."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self.text = session, Label()
        self.setProperty("tone", "guide")
        self._solve = button(tr("Solve it"), lambda: session.actions["solve"].trigger())
        self._solve.setProperty("tone", "main")
        layout = row(self.text, self._solve, button(tr("Hide"), self.hide), margin=6, gap=6)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.hide()
        session.document.replaced.connect(self.hide)
        session.solver.finished.connect(self.hide)

    def present(self) -> None:
        self.text.setText(" ".join(self._session.project.notes.split()))
        self._solve.setVisible(self._session.project.geometry is not None)  # The tools run by themselves.
        self.setVisible(bool(self.text.text()))
