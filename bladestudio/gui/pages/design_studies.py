"""Automatic detuning, sweeps over dimensions, and saved designs side by side: a tab for each."""

from dataclasses import dataclass

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QLayout, QLineEdit, QTabBar, QWidget

from bladestudio.analysis.design import tables
from bladestudio.analysis.design.dimensions import as_mapping, restored, with_changes
from bladestudio.core.errors import InputError
from bladestudio.gui.pages.live_design import VaneChoice, save_design
from bladestudio.gui.pages.page import Page, Views
from bladestudio.gui.text import tip, tr
from bladestudio.gui.views import design_sweep, designs
from bladestudio.gui.views.designs import design_table
from bladestudio.gui.widgets.basics import Choice, Label, boxed, column, row
from bladestudio.gui.widgets.form import LABEL_WIDTH
from bladestudio.model.design import DesignSweep, DetuningLimits


@dataclass(frozen=True)
class _Study:
    analysis: str
    tab: str
    purpose: str
    plots: Views
    tables: Views


_STUDIES = (
    _Study(
        "detuning",
        "Detune",
        "Finds the smallest change, within the bounds in the table, that clears the required margin.",
        (designs.DetunedDiagram,),
        (
            designs.BoundTable,
            design_table("Outcome", "detuning", tables.detuning_table),
            design_table("Resonances", "detuning", tables.detuned_resonance_table),
            design_table("Draft steps", "detuning", tables.step_table),
        ),
    ),
    _Study(
        "design_sweep",
        "Sweep",
        "Solves every combination of the parameters in the table.",
        (design_sweep.OutcomePlot, design_sweep.FrequencyPlot),
        (designs.ParameterTable, design_table("Designs", "design_sweep", tables.sweep_table)),
    ),
    _Study(
        "comparison",
        "Compare",
        "Solves the present design and the saved ones under the same bands, loads and settings.",
        (designs.ComparisonDiagram,),
        (
            design_table("Outcome", "comparison", tables.comparison_table),
            design_table("Frequencies", "comparison", tables.comparison_frequency_table),
            designs.SavedTable,
        ),
    ),
)


class DesignStudiesPage(Page):
    name, title, analysis = "detuning", "Design studies", "detuning"

    def build(self) -> list[QWidget | QLayout]:
        self.tabs = QTabBar(documentMode=True)
        for study in _STUDIES:
            self.tabs.setTabToolTip(self.tabs.addTab(tr(study.tab)), tip(tr(study.purpose)))
        self.tabs.currentChanged.connect(self._switch)
        run = self.command(tr("Run"), lambda: self.session.solver.solve([self.analysis]))
        self.apply = self.command(tr("Apply"), self._apply, tr("Put this design into the project."))
        self.save = self.command(tr("Save present design"), self._save)
        self.saved = Choice(tr("Saved design"), lambda _: None)
        self.restore = self.command(tr("Restore"), self._restore, tr("Make this saved design the project's."))
        self.verdict, self._vanes = Label(), VaneChoice(self.session)
        self._panels = (
            boxed(column(self.form(DetuningLimits, ("detuning", "limits")))),
            boxed(column(self.form(DesignSweep, ("detuning", "sweep")))),
            boxed(row(self.saved, self.restore)),
        )
        self._cluster = self._cluster_row()
        buttons = row(run, self.apply, self.save)
        return [self.tabs, buttons, self.verdict, *self._panels, self._vanes, self._cluster]

    def _cluster_row(self) -> QWidget:
        title, solver = Label(tr("Cluster"), wrap=False), self.session.solver
        title.setMinimumWidth(LABEL_WIDTH)
        self.address = QLineEdit(placeholderText=tr("This computer"))
        self.address.setAccessibleName(title.text())
        self.address.setToolTip(tip(tr("The Dask scheduler of Monte Carlo, such as tcp://host:8786.")))
        self.address.textEdited.connect(lambda text: setattr(solver, "scheduler", text))
        self.address.editingFinished.connect(
            lambda: self.session.preferences.set("scheduler", solver.scheduler)
        )
        return boxed(row(title, self.address))

    def showEvent(self, event: QShowEvent) -> None:
        self.address.setText(self.session.solver.scheduler)

    @property
    def _study(self) -> _Study:
        return _STUDIES[self.tabs.currentIndex()]

    def _switch(self) -> None:
        self.analysis = self._study.analysis
        self.session.changed.emit()

    def views(self) -> tuple[Views, Views]:
        return self._study.plots, self._study.tables

    def shows_3d(self) -> bool:
        return False

    def state(self) -> str:
        """Nobody has to run these, so one without inputs is not marked."""
        return "" if (state := super().state()) == "incomplete" else state

    def refresh(self) -> None:
        result, saved = self.session.current(self.analysis), self.session.project.detuning.designs
        detuning, comparing = self.analysis == "detuning", self.analysis == "comparison"
        for study, panel in zip(_STUDIES, self._panels, strict=True):
            panel.setVisible(study is self._study)
        self.apply.setVisible(detuning)
        self.apply.setEnabled(bool(detuning and result and result.changes))
        self.apply.setText(
            tr("Apply the nearest") if detuning and result and not result.found else tr("Apply")
        )
        self.save.setVisible(comparing)
        self.save.setEnabled(self.session.project.geometry is not None)
        self.saved.offer({index: design.name for index, design in enumerate(saved)}, self.saved.value)
        self._panels[-1].setVisible(comparing and bool(saved))
        self._cluster.setVisible(not detuning)
        if comparing:
            self._vanes.hide()
        else:
            self._vanes.refresh()
        if result is None or comparing:
            self.verdict.say(tr(self._study.purpose), "muted")
        elif detuning:
            self.verdict.say(tables.detuning_in_words(result), "good" if result.found else "bad")
        else:
            self.verdict.say(tables.sweep_in_words(result), "")

    def _apply(self) -> None:
        if (result := self.session.current("detuning")) is None:  # What was just typed has outdated it.
            return
        session = self.session
        session.document.edit((), with_changes(session.project, as_mapping(result.changes)), tr("Detuning"))
        session.said.emit("", tr("The design is now the project's. Undo restores the old one."))
        session.solver.solve(["resonances"])
        session.page_requested.emit("resonances")

    def _save(self) -> None:
        try:
            save_design(self.session, self.session.project)
        except InputError as error:
            self.session.said.emit("bad", str(error))

    def _restore(self) -> None:
        project = self.session.project
        self.session.document.edit(
            (), restored(project, project.detuning.designs[self.saved.value]), tr("Restore design")
        )
