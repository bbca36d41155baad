"""The design tools: live sliders, sensitivities with the metal map, and the studies."""

from PySide6.QtWidgets import QLayout, QWidget

from bladestudio.gui.pages.design_studies import DesignStudiesPage
from bladestudio.gui.pages.live_design import LiveDesignPage
from bladestudio.gui.pages.page import Page, Views
from bladestudio.gui.text import tr
from bladestudio.gui.views.campbell import CampbellView
from bladestudio.gui.views.sensitivity import METAL, SensitivityBars, SensitivityTable, in_focus, map_in_focus
from bladestudio.gui.views.tables import FrequencyTable
from bladestudio.gui.widgets.basics import Label, row
from bladestudio.model.design import ChosenMode, Detuning
from bladestudio.model.mesh import ImportedMesh

_COLOURS = (
    "Metal added to every blade raises the frequency where the map is yellow, and lowers it where the map is "
    "blue. Removing metal does the opposite."
)
_ADVICE = "Pick a mode in the table or the Campbell diagram, and map where metal raises or lowers it."


class SensitivityPage(Page):
    name, title, subject = "sensitivity", "Sensitivity", METAL

    def build(self) -> list[QWidget | QLayout]:
        self._run = self.command(tr("Run"), self._solve)
        self.map = self.command(tr("Map the picked mode"), self._map)
        self.note = Label("", "muted")
        return [row(self._run, self.map), self.form(Detuning, ("detuning",), "speed_rpm"), self.note]

    @property
    def _analyses(self) -> list[str]:
        imported = isinstance(self.session.project.geometry, ImportedMesh)
        return ["metal_map"] if imported else ["sensitivity", "metal_map"]

    def views(self) -> tuple[Views, Views]:
        if "sensitivity" in self._analyses:
            return (SensitivityBars, CampbellView), (SensitivityTable,)
        return (CampbellView,), (FrequencyTable,)

    def refresh(self) -> None:
        mapped = map_in_focus(self.session) is not None
        self.map.setEnabled(self.session.pick is not None and not mapped)
        lines = [tr(_COLOURS if mapped else _ADVICE)]
        if "sensitivity" not in self._analyses:
            lines.append(
                tr("An imported mesh has no dimensions, so it has a map but no table of sensitivities.")
            )
        self.note.say("\n\n".join(lines))

    def state(self) -> str:
        states = [self.session.solver.state(name) for name in self._analyses]
        return next((s for s in ("running", "waiting", "failed", "out of date", "solved") if s in states), "")

    def fault(self) -> str:
        return next(filter(None, map(self.session.solver.failure, self._analyses)), "")

    def warnings(self) -> tuple[str, ...]:
        results = filter(None, map(self.session.current, self._analyses))
        return tuple(dict.fromkeys(text for result in results for text in result.warnings))

    def _choose(self) -> None:
        """Make the mode in focus that of the map, unless the map would be of it anyway."""
        session, pick = self.session, in_focus(self.session)
        if pick and (session.chosen or session.project.detuning.mode) and not map_in_focus(session):
            mode = ChosenMode(
                nodal_diameter=pick.nodal_diameter, number=pick.number, speed_rpm=pick.speed_rpm
            )
            session.document.edit(("detuning", "mode"), mode, tr("Mode of the metal map"))

    def _solve(self) -> None:
        self._choose()
        self.session.solver.solve(self._analyses)

    def _map(self) -> None:
        self._choose()
        self.session.solver.solve(["metal_map"])


PAGES: tuple[type[Page], ...] = (LiveDesignPage, SensitivityPage, DesignStudiesPage)
