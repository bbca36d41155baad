"""The steady loads beside the spin."""

import numpy as np
from PySide6.QtWidgets import QLayout, QWidget

from bladestudio.analysis.structure import load_case
from bladestudio.gui.pages.page import Page
from bladestudio.gui.text import tr
from bladestudio.gui.views import loads as views
from bladestudio.gui.widgets.basics import Label, boxed, column, row
from bladestudio.gui.widgets.view import View
from bladestudio.model.base import Record
from bladestudio.model.loads import GasLoad, SpeedLaw, TemperatureField
from bladestudio.presentation.context import Unavailable


class GasPage(Page):
    name, title = "gas", "Gas load"
    plots: tuple[type[View], ...] = (views.GasPlot, views.GasLawPlot)
    tables: tuple[type[View], ...] = (views.GasTables,)
    advice = (
        "Steady pressure, lift, drag and moment along the span. They add up, and enter the static stress "
        "and the modes. Lift is normal to the chord: towards +Y for a chord along the axis."
    )

    def build(self) -> list[QWidget | QLayout]:
        self.add = self.command(tr("Add"), lambda: self._set(self._new(self._law())))
        self.remove = self.command(tr("Remove"), lambda: self._set(None))
        self._forms = boxed(column(*self.forms()))
        return [row(self.add, self.remove), self._forms, Label(tr(self.advice), "muted")]

    def forms(self) -> list[QWidget]:
        return [self.form(SpeedLaw, ("loads", self.name, "law"))]

    def refresh(self) -> None:
        present = getattr(self.session.project.loads, self.name) is not None
        self.add.setEnabled(not present)
        self.remove.setEnabled(present)
        self._forms.setVisible(present)

    def state(self) -> str:
        if self.fault():
            return "invalid"
        return "defined" if getattr(self.session.project.loads, self.name) else ""

    def _law(self) -> SpeedLaw:
        return SpeedLaw(reference_rpm=self.session.project.static.speed_rpm or 10000.0)

    def _new(self, law: SpeedLaw) -> Record:
        return GasLoad.checked({"stations": [{"span_percent": 0}, {"span_percent": 100}], "law": law})

    def _set(self, load: Record | None) -> None:
        self.session.document.edit(("loads", self.name), load, tr(self.title))


class TemperaturePage(GasPage):
    name, title = "temperature", "Temperature field"
    plots, tables = (views.TemperaturePlot, views.TemperatureLawPlot), (views.TemperatureTables,)
    advice = "It replaces the materials' uniform temperatures, and adds thermal strain."

    def forms(self) -> list[QWidget]:
        return [self.form(TemperatureField, ("loads", self.name)), *super().forms()]

    def fault(self) -> str:
        return load_case.lacks(self.session.project)

    def _new(self, law: SpeedLaw) -> Record:
        """From bore to tip, at the parts' own temperatures."""
        project = self.session.project
        try:
            radius = np.hypot(*self.session.preview().nodes[:, :2].T)
        except Unavailable:
            radius = np.array([0.0, 0.1])
        parts = project.disk_part or project.blade_part, project.blade_part
        stations = [
            {"radius": round(float(end), 5), "temperature_c": part.temperature_c if part else 20.0}
            for end, part in zip((radius.min(), radius.max()), parts, strict=True)
        ]
        return TemperatureField.checked({"stations": stations, "law": law})
