"""The balancing of a built-up rotor, in the steps in which it is stated."""

from pathlib import Path
from typing import get_args

from PySide6.QtWidgets import QLayout, QWidget

from bladestudio.analysis.balancing.reader import read_rotor_batch
from bladestudio.core.errors import InputError
from bladestudio.gui import dialogs
from bladestudio.gui.pages.page import Page, Views
from bladestudio.gui.pages.tool_page import ToolPage
from bladestudio.gui.text import tr
from bladestudio.gui.views import balancing as plots
from bladestudio.gui.views import balancing_tables as tables
from bladestudio.gui.views import rotor_editors as editors
from bladestudio.gui.views.rotor_drawing import RotorDrawing
from bladestudio.gui.views.rotor_plots import SearchPlot, ShapePlot
from bladestudio.gui.widgets.basics import Choice, Label, boxed, column, row
from bladestudio.model.balancing import (
    Balancing,
    CorrectionPlanes,
    JointErrors,
    RotorBatch,
    RotorModes,
    UnbalanceUnit,
)
from bladestudio.study.analyses import ANALYSES

_HOME = "balancing"
_STEPS: dict[str, tuple[Views, Views]] = {
    "Rotor": (
        (RotorDrawing,),
        (editors.PartEditor, editors.JointEditor, editors.BearingEditor, editors.ShaftEditor),
    ),
    "Joint errors": ((plots.InitialPlot, plots.SharePlot), (tables.InitialTable, tables.ShareTable)),
    "Measured batch": ((plots.BatchPlot,), (editors.BatchEditor, tables.EstimateTable)),
    "Critical speeds": ((ShapePlot,), (tables.CriticalTable,)),
    "Schemes": (
        (plots.SchemePlot, plots.VibrationPlot),
        (tables.SchemeTable, tables.VibrationTable, tables.TrimTable),
    ),
    "Best planes": ((SearchPlot,), (tables.PlanesTable,)),
}


class BalancingPage(ToolPage):
    name, title, analysis = _HOME, "Balancing", "balancing"
    followed = ("joint_errors", "initial_unbalance", "critical_speeds", "balancing", "best_planes")

    def build(self) -> list[QWidget | QLayout]:
        self._epoch = self.session.epoch
        self.step = Choice(tr("Step"), lambda _: self.session.changed.emit())
        self.step.offer({step: f"{number}. {tr(step)}" for number, step in enumerate(_STEPS, 1)}, None)
        self.unit = Choice(tr("Unit of unbalance in the results"), self._set_unit, 5)
        self._said, self._next = Label(), Label("", "muted")
        self._said.hide()
        gleizer = self.command(
            tr("Use Gleizer's values"),
            self._use_published,
            tr("0.084 mrad and 0.049 mm, as he measured on aero-engine rotors. Your shop's will differ."),
        )
        load = self.command(tr("Import…"), self._choose_file, tr("A CSV table, saved with the project."))
        help_text = tr("Take the parameters of all joints from this batch. See the step Joint errors.")
        self._use = self.command(tr("Use the estimate"), self._use_estimate, help_text)
        errors, modes, batch = ((_HOME, name) for name in ("errors", "modes", "batch"))
        # A form shows itself on every change, so each is hidden by a box round it.
        self._typed = boxed(column(self.form(JointErrors, errors, "kink_mrad", "offset"), gleizer))
        self._shaft = boxed(column(self.form(RotorModes, modes, "count", "shear")))
        limits = ("service_rpm", "grade", "damping_percent", "exceedance_percent")
        sections: tuple[list[QWidget], ...] = (
            [self.form(CorrectionPlanes, (_HOME, "planes"))],
            [self.form(JointErrors, errors, "source"), self._typed],
            [load, self._said, self.form(RotorBatch, batch), self._use],
            [self.form(RotorModes, modes, "source"), self._shaft],
            [self.form(Balancing, (_HOME,), *limits)],
            [self.form(Balancing, (_HOME,), "search", "gap_percent")],
        )
        self._boxes = {step: boxed(column(*each)) for step, each in zip(_STEPS, sections, strict=True)}
        choices = row(self.step, self.unit)
        choices.setStretch(0, 1)
        return [choices, *self._boxes.values(), self._next]

    def views(self) -> tuple[Views, Views]:
        shown, below = _STEPS[self.step.value]
        typed = (
            self.step.value == "Critical speeds" and self.session.project.balancing.modes.source == "table"
        )
        return shown, (editors.TypedModeEditor, *below) if typed else below

    def shows_3d(self) -> bool:
        return False

    def refresh(self) -> None:
        project, settings = self.session.project, self.session.project.balancing
        for step, box in self._boxes.items():
            box.setVisible(step == self.step.value)
        self._typed.setVisible(settings.errors.source == "typed")
        self._shaft.setVisible(settings.modes.source == "shaft")
        self._use.setEnabled(settings.errors.source == "typed" and bool(self.session.current("joint_errors")))
        self.unit.offer({unit: unit for unit in get_args(UnbalanceUnit)}, settings.unit)
        missing = ANALYSES[self.analysis].missing(project)
        self._next.say(f"{tr('Next')}: {tr(missing)}" if missing else "")
        if self._epoch != self.session.epoch:
            self._epoch = self.session.epoch
            self._said.say("")

    def fault(self) -> str:
        return next(filter(None, map(self.session.solver.failure, self.followed)), "")

    def warnings(self) -> tuple[str, ...]:
        results = filter(None, map(self.session.current, self.followed))
        return tuple(dict.fromkeys(text for result in results for text in result.warnings))

    def _set_unit(self, unit: str) -> None:
        self.session.document.edit((_HOME, "unit"), unit, tr("Unit"))

    def _use_published(self) -> None:
        errors = JointErrors(kink_mrad=0.084, offset=0.049e-3)
        self.session.document.edit((_HOME, "errors"), errors, tr("Use Gleizer's values"))

    def _use_estimate(self) -> None:
        self.session.document.edit((_HOME, "errors", "source"), "batch", tr("Use the estimate"))

    def _choose_file(self) -> None:
        kinds = f"{tr('Tables')} (*.csv *.txt *.tsv *.dat)"
        dialogs.choose_file(self, self.session.preferences, tr("Measured batch"), kinds, self._import)

    def _import(self, path: Path) -> None:
        try:
            editors.set_batch(self.session, rotors := read_rotor_batch(path), tr("Import a batch"))
        except InputError as error:
            self._said.say(str(error), "bad")
        else:
            self._said.say(tr("Read {0} rotors. Check their planes.").format(len(rotors)), "good")


PAGES: tuple[type[Page], ...] = (BalancingPage,)
