"""The mesh: its density, quality, mass and inertia, and the convergence check."""

from PySide6.QtWidgets import QLayout, QWidget

from bladestudio.gui.pages.page import Page
from bladestudio.gui.scene.subjects import MESH
from bladestudio.gui.text import amount, tr
from bladestudio.gui.views.quality import QualityView
from bladestudio.gui.views.tables import ConvergenceTable
from bladestudio.gui.widgets.basics import Label, Readout, row
from bladestudio.model.mesh import ImportedMesh
from bladestudio.model.wheel import MeshSettings


class MeshPage(Page):
    name, title, analysis = "mesh", "Mesh", "mesh"
    plots, tables, subject = (QualityView,), (ConvergenceTable,), MESH

    def build(self) -> list[QWidget | QLayout]:
        self._form, self.readout, self.verdict = self.form(MeshSettings, ("mesh",)), Readout(), Label()
        self._check = self.solve_button(tr("Check convergence"), "convergence")
        return [
            self._form,
            row(self.solve_button(tr("Build the mesh")), self._check),
            self.verdict,
            self.readout,
        ]

    def refresh(self) -> None:
        session = self.session
        for control in (self._form, self._check):
            control.setEnabled(not isinstance(session.project.geometry, ImportedMesh))
        self.readout.show_rows(self._figures())
        if check := session.current("convergence"):
            text = tr("On a finer mesh ({0} unknowns) the frequencies move by at most {1:.2f} %.")
            tone = "caution" if check.warnings else "good"
            self.verdict.say(text.format(check.finer_unknowns, check.largest_change_percent), tone)
        else:
            stale = session.solver.state("convergence") == "out of date"
            self.verdict.say(tr("The convergence check is out of date.") if stale else "", "muted")

    def fault(self) -> str:
        return super().fault() or self.session.solver.failure("convergence")

    def warnings(self) -> tuple[str, ...]:
        check = self.session.current("convergence")
        return check.warnings if check else super().warnings()

    def _figures(self) -> dict[str, str]:
        mesh, units = self.session.current("mesh"), self.session.units
        if mesh is None:
            return {}
        whole = mesh.solid.mesh.sectors == 1
        return {
            tr("Elements, unknowns"): f"{len(mesh.jacobian_ratio)}, {mesh.unknowns}",
            tr("Least Jacobian ratio"): f"{mesh.jacobian_ratio.min():.2f}",
            tr("Greatest aspect ratio"): f"{mesh.aspect_ratio.max():.1f}",
            tr("Mass of the blading" if whole else "Mass of one blade"): amount(
                mesh.blade_mass, "mass", units
            ),
            tr("Mass of the disk"): amount(mesh.disk_mass, "mass", units),
            tr("Mass of the wheel"): amount(mesh.total_mass, "mass", units),
            tr("Polar inertia"): amount(mesh.polar_inertia, "inertia", units),
            tr("Diametral inertia"): amount(mesh.diametral_inertia, "inertia", units),
        }
