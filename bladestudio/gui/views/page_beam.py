"""The blade as a beam."""

from PySide6.QtWidgets import QLayout, QWidget

from bladestudio.analysis.classical.beam.entry import blade_lacks, own_wheel
from bladestudio.analysis.classical.beam.stations import project_beam, stations_of
from bladestudio.core.errors import InputError
from bladestudio.gui.pages.tool_page import ToolPage
from bladestudio.gui.text import tr
from bladestudio.gui.views import beam_campbell, beam_span, beam_tables
from bladestudio.gui.widgets.basics import Label, boxed, column
from bladestudio.model.beam import BeamSettings


class BeamPage(ToolPage):
    name, title, analysis = "beam", "Beam blade", "beam"
    followed = ("beam",)
    plots = (
        beam_campbell.BeamCampbellView,
        beam_span.ShapeView,
        beam_span.SectionView,
        beam_span.UniformView,
        beam_span.IterationView,
        beam_campbell.EffectView,
    )
    tables = (
        beam_tables.ModeTable,
        beam_tables.ComparisonTable,
        beam_tables.SectionTable,
        beam_tables.UniformTable,
        beam_tables.MethodTable,
        beam_tables.IterationTable,
        beam_tables.SouthwellTable,
        beam_tables.EffectTable,
        beam_tables.StationEditor,
    )

    def build(self) -> list[QWidget | QLayout]:
        def form(*names: str) -> QWidget:
            return self.form(BeamSettings, ("beam",), *names)

        self._source, self._error = Label("", "muted"), Label("", "bad")
        self._error.hide()
        self._stiffness, self._spring = (
            boxed(column(form(name))) for name in ("root_stiffness", "tip_spring")
        )
        self._copy = self.command(
            tr("Copy the blade to own stations"),
            self._copy_blade,
            tr("To edit its sections. A table leaves out lean, warping and the shear centre's offset."),
        )
        return [
            self._source,
            form("modes", "shear", "root"),
            self._stiffness,
            form(
                "thickness_tolerance",
                "taper",
                "tip_mass",
                "turn_deg",
                "root_temperature_c",
                "tip_temperature_c",
                "ends",
            ),
            self._spring,
            self._copy,
            self._error,
        ]

    def refresh(self) -> None:
        project = self.session.project
        self._stiffness.setVisible(project.beam.root == "elastic")
        self._spring.setVisible(project.beam.ends == "clamped_spring")
        self._copy.setVisible(bool(own_wheel(project)) and not blade_lacks(project))
        source = tr("The project's blade") if own_wheel(project) else tr("Own stations")
        self._source.say(tr("{0}, on a rigid disk.").format(source))

    def _copy_blade(self) -> None:
        self._error.say("")
        try:
            stations = stations_of(project_beam(self.session.project))
            self.session.document.edit(("beam", "stations"), stations, tr("Copy the blade"))
        except InputError as error:
            self._error.say(str(error))
