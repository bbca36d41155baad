"""The pages of blade and disk: the ways to start a wheel, and to fit a disk or a shroud to it."""

from collections.abc import Callable

from PySide6.QtWidgets import QLayout, QWidget

from bladestudio.analysis.structure.input_figures import wheel_of
from bladestudio.analysis.structure.pages import DISK, SHROUD
from bladestudio.geometry.blade.shroud import fitted_shroud
from bladestudio.geometry.presets import fitted_disk, starter_wheel
from bladestudio.gui.dialogs import present
from bladestudio.gui.files import file_job
from bladestudio.gui.importing.log_view import ImportView, log_of
from bladestudio.gui.pages.page import PageWidget, Views
from bladestudio.gui.pages.structure.flat_wheel import FlatWheelDialog
from bladestudio.gui.pages.structure.profile import AirfoilView, ProfileView
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.widgets.basics import Label, button, row
from bladestudio.model.base import Record
from bladestudio.model.mesh import ImportedMesh
from bladestudio.model.wheel import Wheel


def _fit(
    parent: QWidget, session: Session, path: tuple[str, ...], title: str, fitted: Callable[[Wheel], Record]
) -> None:
    """Off the window's thread. The part is dropped if the wheel is edited meanwhile."""
    wheel = wheel_of(session.project)

    def done(part: Record) -> None:
        if session.project.geometry is wheel:
            session.document.edit(path, part, title)

    file_job(parent, session, title, lambda: fitted(wheel), done)


def fit_disk(parent: QWidget, session: Session) -> None:
    def fitted(wheel: Wheel) -> Record:
        return fitted_disk(wheel.blade, wheel.blade_count, wheel.fillet_radius)

    _fit(parent, session, DISK, tr("Fit a disk"), fitted)


class _ShapePage(PageWidget):
    def views(self) -> tuple[Views, Views]:
        if isinstance(self.session.project.geometry, ImportedMesh):
            return (ImportView,), ()
        return (ProfileView,), super().views()[1]

    def fault(self) -> str:
        return self.session.geometry_fault()


class BladePage(_ShapePage):
    def build(self) -> list[QWidget | QLayout]:
        session = self.session
        self._add_shroud = button(
            tr("Add a shroud"),
            lambda: _fit(self, session, SHROUD, tr("Add a shroud"), fitted_shroud),
            tr("A platform at the tip or at part span."),
        )
        self._start = Label("", "muted")
        starts = row(
            button(
                tr("Import…"),
                lambda: session.actions["import"].trigger(),
                tr("A mesh, a blade's coordinates, or an airfoil for the section table."),
            ),
            button(
                tr("Section table"),
                lambda: session.document.edit(("geometry",), starter_wheel(), tr("Section table")),
                tr("A small compressor wheel, to edit into your own."),
            ),
            button(
                tr("Flat wheel…"),
                lambda: present(FlatWheelDialog(session, self)),
                tr("A model wheel cut from a plate."),
            ),
        )
        return [*super().build(), self._add_shroud, self._start, starts]

    def refresh(self) -> None:
        super().refresh()
        geometry = self.session.project.geometry
        self._add_shroud.setVisible(isinstance(geometry, Wheel) and geometry.shroud is None)
        self._start.setText(tr("Start again from:") if geometry else tr("Start from:"))

    def views(self) -> tuple[Views, Views]:
        above, below = super().views()
        if self.session.project.wheel:
            above = *above, AirfoilView
        return above, (ImportView,) if below and log_of(self.session.project) else below

    def warnings(self) -> tuple[str, ...]:
        return self.session.geometry_warnings()


class DiskPage(_ShapePage):
    def build(self) -> list[QWidget | QLayout]:
        session = self.session
        self._fit = button(
            tr("Fit a disk"),
            lambda: fit_disk(self, session),
            tr("A hub, web and rim on which the blade sits."),
        )
        self._remove = button(
            tr("No disk"),
            lambda: session.document.edit(DISK, None, tr("No disk")),
            tr("Clamp the blade at its root."),
        )
        return [*super().build(), row(self._fit, self._remove)]

    def refresh(self) -> None:
        super().refresh()
        self._fit.setEnabled(isinstance(self.session.project.geometry, Wheel))
        self._remove.setEnabled(self.session.document.value(DISK) is not None)

    def state(self) -> str:
        """Without a disk, a fault is the blade's."""
        state = super().state()
        return "none" if state == "invalid" and self.session.document.value(DISK) is None else state
