"""The disk: its profile and support, or none."""

from PySide6.QtWidgets import QLayout, QWidget

from bladestudio.geometry.presets import fitted_disk
from bladestudio.gui.files import file_job
from bladestudio.gui.importing.log_view import ImportView
from bladestudio.gui.pages.blade import model_form
from bladestudio.gui.pages.page import Page, Views
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.views.editors import ProfileTable
from bladestudio.gui.views.profile import ProfileView, wheel_of
from bladestudio.gui.widgets.basics import Label, button, row
from bladestudio.gui.widgets.binding import Binding
from bladestudio.gui.widgets.form import Form
from bladestudio.model.mesh import ImportedMesh
from bladestudio.model.wheel import Disk, Wheel

_DISK = ("geometry", "disk")


def fit_disk(parent: QWidget, session: Session) -> None:
    wheel = wheel_of(session)

    def done(disk: Disk) -> None:
        if session.project.geometry is wheel:
            session.document.edit(_DISK, disk, tr("Fit a disk"))

    def work() -> Disk:
        return fitted_disk(wheel.blade, wheel.blade_count, wheel.fillet_radius)

    file_job(parent, session, tr("Fitting a disk"), work, done)


class DiskPage(Page):
    name, title = "disk", "Disk"
    plots, tables = (ProfileView,), (ProfileTable,)

    def build(self) -> list[QWidget | QLayout]:
        document = self.session.document
        self._note = Label("", "muted")
        self._fit = button(
            tr("Fit a disk"), self._fit_disk, tr("A hub, web and rim on which the blade sits.")
        )
        self._remove = button(
            tr("No disk"),
            lambda: document.edit(_DISK, None, tr("No disk")),
            tr("Clamp the blade at its root."),
        )
        clamped = Binding(
            lambda: disk if (disk := self._disk()) and disk.support == "faces" else None, self._write
        )
        return [
            Form(self.session, Disk, Binding(self._disk, self._write), "support"),
            Form(self.session, Disk, clamped, "clamp_radius"),
            model_form(self.session),
            row(self._fit, self._remove),
            self._note,
        ]

    def refresh(self) -> None:
        is_wheel = isinstance(self.session.project.geometry, Wheel)
        self._fit.setEnabled(is_wheel)
        self._remove.setEnabled(self._disk() is not None)
        if self._disk():
            note = tr("A fitted disk is a starting point, not a design. Drag its points or edit the table.")
        elif self._imported():
            note = tr("The disk and its support are those of the mesh. To change them, import it again.")
        else:
            note = tr("Without a disk the blade is clamped at its root.") if is_wheel else ""
        self._note.say(note)

    def views(self) -> tuple[Views, Views]:
        return ((ImportView,), ()) if self._imported() else super().views()

    def state(self) -> str:
        if self._imported():
            return "in the mesh"
        if self._disk() is None:
            return "none" if isinstance(self.session.project.geometry, Wheel) else ""
        return "invalid" if self.fault() else "defined"

    def fault(self) -> str:
        return self.session.geometry_fault()

    def _imported(self) -> bool:
        return isinstance(self.session.project.geometry, ImportedMesh)

    def _disk(self) -> Disk | None:
        disk: Disk | None = self.session.document.value(_DISK)
        return disk

    def _write(self, disk: Disk, title: str) -> None:
        if disk.support == "faces" and disk.clamp_radius is None:
            bore, second, rim = (disk.profile[index].radius for index in (0, 1, -1))
            disk = disk.replace(clamp_radius=min(second, bore + (rim - bore) / 4))
        self.session.document.edit(_DISK, disk, title)

    def _fit_disk(self) -> None:
        fit_disk(self, self.session)
