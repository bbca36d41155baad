"""The machine's operation, the modes over its speed range, and the resonances where the two meet."""

import math

from PySide6.QtWidgets import QLayout, QPushButton, QWidget

from bladestudio.analysis.modes.interference import engine_orders
from bladestudio.analysis.resonance.tables import verdict
from bladestudio.gui.pages.page import Page
from bladestudio.gui.scene.subjects import MODE
from bladestudio.gui.text import mode_name, tr
from bladestudio.gui.views.campbell import CampbellView
from bladestudio.gui.views.diameters import DiameterView
from bladestudio.gui.views.editors import OperationTables
from bladestudio.gui.views.span import ModalSpanView
from bladestudio.gui.views.tables import FrequencyTable, ResonanceTable
from bladestudio.gui.widgets.basics import Label, Readout
from bladestudio.gui.widgets.view import View
from bladestudio.model.project import Project
from bladestudio.model.settings import Operation, SweepSettings

_FASTEST_RPM = 1e7


def covering_sweep(project: Project) -> SweepSettings:
    """The project's sweep, widened in round hundreds to hold every band with its margin."""
    sweep, margin = project.sweep, project.operation.required_margin_percent / 100
    low, high = sweep.from_rpm, sweep.to_rpm
    for band in project.operation.bands:
        start, end = (round(rpm, 6) for rpm in (band.low_rpm * (1 - margin), band.high_rpm * (1 + margin)))
        low = 100.0 * math.floor(start / 100) if start < low else low
        high = 100.0 * math.ceil(end / 100) if end > high else high
    return sweep.replace(from_rpm=low, to_rpm=min(high, _FASTEST_RPM))


class _VibrationPage(Page):
    plots = (CampbellView, DiameterView, ModalSpanView)
    tables: tuple[type[View], ...] = ()
    subject = MODE

    def cover_button(self) -> QPushButton:
        """On show only while the sweep falls short of a band."""
        self.cover = self.command("", self._cover, tr("Resonances outside the sweep cannot be found."))
        return self.cover

    def refresh(self) -> None:
        wanted = covering_sweep(self.session.project)
        self.cover.setVisible(wanted != self.session.project.sweep)
        self.cover.setText(
            tr("Cover the bands: sweep {0:.0f} to {1:.0f} rpm").format(wanted.from_rpm, wanted.to_rpm)
        )

    def _cover(self) -> None:
        self.session.document.edit(("sweep",), covering_sweep(self.session.project), tr("Cover the bands"))


class OperationPage(_VibrationPage):
    name, title = "operation", "Operation"
    tables = (OperationTables,)

    def build(self) -> list[QWidget | QLayout]:
        self._orders = Label("", "muted")
        return [self.form(Operation, ("operation",)), self.cover_button(), self._orders]

    def refresh(self) -> None:
        super().refresh()
        geometry = self.session.project.geometry
        count = getattr(geometry, "blade_count", None) if getattr(geometry, "disk", None) else None
        if (mesh := getattr(geometry, "sector", None)) and mesh.cyclic:
            count = mesh.sectors
        orders = engine_orders(self.session.project.operation, count, coriolis=False)
        text = tr("Order {0} excites nodal diameter {1}.") if count else tr("Order {0}")
        lines = [text.format(order.order, order.nodal_diameter) for order in orders[:20]] + ["…"] * (
            len(orders) > 20
        )
        advice = tr("In the tables, add what each blade passes as it turns, and the speeds at which it runs.")
        self._orders.setText("\n".join(lines) or advice)

    def state(self) -> str:
        return "defined" if self.session.project.operation.sources else "incomplete"

    def warnings(self) -> tuple[str, ...]:
        result = self.session.current("resonances") or self.session.current("modes")
        return result.warnings if result else ()


class ModesPage(_VibrationPage):
    name, title, analysis = "modes", "Modes", "modes"
    tables = (FrequencyTable,)

    def build(self) -> list[QWidget | QLayout]:
        return [self.form(SweepSettings, ("sweep",)), self.cover_button(), self.solve_button()]


class ResonancesPage(_VibrationPage):
    name, title, analysis = "resonances", "Resonances", "resonances"
    tables = (ResonanceTable, FrequencyTable)

    def build(self) -> list[QWidget | QLayout]:
        self.verdict, self._picked = Label(), Readout()
        font = self.verdict.font()
        font.setBold(True)
        self.verdict.setFont(font)
        return [self.verdict, self.form(Operation, ("operation",)), self.cover_button(), self._picked]

    def refresh(self) -> None:
        super().refresh()
        result, pick, rows = self.session.current("resonances"), self.session.pick, {}
        if result is None or pick is None:
            self.verdict.say("")
        else:
            verdicts = {row.verdict for row in result.resonances}
            doubtful = "margin too small" in verdicts or not (result.complete and result.bands)
            self.verdict.say(
                verdict(result), "bad" if "in band" in verdicts else "caution" if doubtful else "good"
            )
            for row in result.resonances:
                if (row.order, row.mode, row.speed_rpm) == (pick.order, pick.number, pick.speed_rpm):
                    wave = row.wave if self.session.project.sweep.coriolis else ""
                    rows = {
                        tr("Selected"): mode_name(row.nodal_diameter, row.mode, row.label, wave),
                        tr("Excited by"): f"{tr('EO')} {row.order}, {', '.join(row.sources)}",
                        tr("At"): f"{row.speed_rpm:.0f} rpm, {row.frequency_hz:.1f} Hz",
                        tr("Verdict"): f"{tr(row.verdict)} ({row.band})" if row.band else tr(row.verdict),
                    }
        self._picked.show_rows(rows)
