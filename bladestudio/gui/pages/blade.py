"""The blade: a table of sections or an imported file, the blade count, the fillet and the shroud."""

from PySide6.QtWidgets import QLayout, QWidget

from bladestudio.geometry.blade.shroud import fitted_shroud
from bladestudio.geometry.presets import starter_wheel
from bladestudio.gui.dialogs import present
from bladestudio.gui.files import file_job
from bladestudio.gui.importing.log_view import ImportView, log_of
from bladestudio.gui.pages.flat_wheel import FlatWheelDialog
from bladestudio.gui.pages.page import Page, Views
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.views.editors import SectionTable
from bladestudio.gui.views.profile import ProfileView, wheel_of
from bladestudio.gui.widgets.basics import Label, Readout, button, row
from bladestudio.gui.widgets.binding import Binding, bound
from bladestudio.gui.widgets.form import Form
from bladestudio.model.mesh import ImportedMesh
from bladestudio.model.shroud import Shroud
from bladestudio.model.wheel import ImportedBlade, MeshSettings, SectionBlade, Wheel

_SHROUD = ("geometry", "shroud")


def model_form(session: Session) -> Form:
    """The choice of solids or shells, which only a generated wheel has."""
    settings = bound(session, "mesh")
    shown = Binding(lambda: isinstance(session.project.geometry, Wheel) and settings.read(), settings.write)
    return Form(session, MeshSettings, shown, "model")


class BladePage(Page):
    name, title = "blade", "Blade"
    plots, tables = (ProfileView,), (SectionTable,)

    def build(self) -> list[QWidget | QLayout]:
        session = self.session
        self._source, self._start = Readout(), Label("", "muted")
        starts = row(
            button(
                tr("Import…"),
                lambda: session.actions["import"].trigger(),
                tr("A mesh, a blade's coordinates, or an airfoil for the section table."),
            ),
            button(
                tr("Section table"), self._start_table, tr("A small compressor wheel, to edit into your own.")
            ),
            button(
                tr("Flat wheel…"),
                lambda: present(FlatWheelDialog(session, self)),
                tr("A model wheel cut from a plate."),
            ),
        )
        self._add_shroud = button(
            tr("Add a shroud"), self._fit_shroud, tr("A platform at the tip or at part span.")
        )
        self._remove_shroud = button(
            tr("No shroud"), lambda: session.document.edit(_SHROUD, None, tr("No shroud"))
        )
        self._shroud_title = Label("", "muted")
        return [
            self._source,
            self.form(SectionBlade, ("geometry", "blade"), "airfoil"),
            self.form(Wheel, ("geometry",), "blade_count", "fillet_radius"),
            model_form(session),
            self._shroud_title,
            self.form(Shroud, _SHROUD),
            row(self._add_shroud, self._remove_shroud),
            self._start,
            starts,
        ]

    def refresh(self) -> None:
        geometry, rows = self.session.project.geometry, {}
        if isinstance(geometry, ImportedMesh):
            mesh = geometry.sector
            cyclic = tr("One of {0} sectors").format(mesh.sectors)
            rows = {
                tr("Imported from"): geometry.source,
                tr("Model"): cyclic if mesh.cyclic else tr("As it stands: not cyclic"),
                tr("Elements"): "\n".join(f"{len(own)} × {kind.title}" for kind, own, _ in mesh.groups()),
                tr("Nodes"): str(len(mesh.nodes)),
            }
        elif geometry and isinstance(geometry.blade, ImportedBlade):
            rows = {tr("Imported from"): geometry.blade.source}
        elif geometry and isinstance(blade := geometry.blade, SectionBlade) and blade.shape:
            rows = {tr("Airfoil file"): blade.shape.name}
        self._source.show_rows(rows)
        shroud = self.session.document.value(_SHROUD)
        self._add_shroud.setVisible(isinstance(geometry, Wheel) and shroud is None)
        self._remove_shroud.setVisible(shroud is not None)
        self._shroud_title.say(tr("Shroud (its contact never opens):") if shroud else "")
        self._start.setText(tr("Start again from:") if geometry else tr("Start from:"))

    def views(self) -> tuple[Views, Views]:
        if isinstance(self.session.project.geometry, ImportedMesh):
            return (ImportView,), ()
        return self.plots, (ImportView,) if log_of(self.session.project) else self.tables

    def warnings(self) -> tuple[str, ...]:
        return self.session.geometry_warnings()

    def state(self) -> str:
        if self.session.project.geometry is None:
            return "incomplete"
        return "invalid" if self.fault() else "defined"

    def fault(self) -> str:
        return self.session.geometry_fault()

    def _fit_shroud(self) -> None:
        session, wheel = self.session, wheel_of(self.session)

        def done(shroud: Shroud) -> None:
            if session.project.geometry is wheel:
                session.document.edit(_SHROUD, shroud, tr("Add a shroud"))

        file_job(self, session, tr("Fitting a shroud"), lambda: fitted_shroud(wheel), done)

    def _start_table(self) -> None:
        self.session.document.edit(("geometry",), starter_wheel(), tr("Section table"))
