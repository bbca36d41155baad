"""The damping, and the forced response that follows from it and the excitation."""

from PySide6.QtWidgets import QLayout, QWidget

from bladestudio.analysis.response.damping import damping_warnings, flutter
from bladestudio.gui.forced import chosen_peak
from bladestudio.gui.pages.page import Page
from bladestudio.gui.scene.forced_motion import FORCED
from bladestudio.gui.text import tr
from bladestudio.gui.views import damping, response
from bladestudio.gui.widgets.basics import Label, Readout
from bladestudio.model.response import ResponseSettings
from bladestudio.presentation.context import Unavailable
from bladestudio.presentation.wording import amount, at_speed, mode_name, number


class DampingPage(Page):
    name, title = "damping", "Damping"
    plots = (damping.TotalDampingTable, damping.DampingPlot)
    tables = (damping.FamilyDampingTable, damping.DiameterDampingTable)

    def build(self) -> list[QWidget | QLayout]:
        self._families = Label()
        advice = (
            "Give each row in any measure; its parts add up. A row with no family holds for all other modes. "
            "A resonant amplitude is inversely proportional to the total, and a negative total is flutter."
        )
        return [Label(tr(advice), "muted"), self._families]

    def refresh(self) -> None:
        sweep = self.session.current("modes")
        labels = sorted({name for wave in sweep.labels for name in wave[-1] if name}) if sweep else []
        self._families.say(tr("Solved families: {0}").format(", ".join(labels)) if labels else "")

    def state(self) -> str:
        stated = self.session.project.damping
        return "defined" if stated.families or stated.by_diameter else ""

    def warnings(self) -> tuple[str, ...]:
        sweep, stated = self.session.current("modes"), self.session.project.damping
        if sweep is None or not self.state():
            return ()
        try:
            return self.session.derived.get(
                "flutter",
                (sweep.fingerprint, stated),
                lambda: tuple(damping_warnings(sweep, stated, flutter(sweep, stated))),
            )
        except Unavailable:
            return ()


class ResponsePage(Page):
    name, title, analysis = "response", "Forced response", "response"
    plots = (response.SpeedResponsePlot, response.FrequencyResponsePlot, response.RunUpPlot)
    tables = (response.PeakTable, response.RunUpTable, response.FlutterTable)
    subject = FORCED

    def build(self) -> list[QWidget | QLayout]:
        self._picked = Readout()
        return [
            self._picked,
            self.form(ResponseSettings, ("response",), "acceleration_rpm_s"),
            Label(tr("Against frequency"), "heading"),
            self.form(ResponseSettings, ("response",), "held_rpm", "from_hz", "to_hz", "wave"),
            self.solve_button(),
        ]

    def refresh(self) -> None:
        peak, rows = chosen_peak(self.session) if self.session.current("response") else None, {}
        if peak:
            row = peak.resonance
            rows[tr("Selected")] = (
                f"{tr('EO')} {row.order}, {mode_name(peak.nodal_diameter, row.mode, row.label)}"
            )
            if peak.amplitude is None:
                rows[tr("No amplitude")] = peak.message
            else:
                rows[tr("At")] = at_speed(peak.frequency_hz or 0, peak.speed_rpm or 0)
                rows[tr("Amplitude")] = amount(peak.amplitude, "amplitude", self.session.units)
                rows[tr("Damping ratio")] = number(peak.damping_ratio or 0, 3)
        self._picked.show_rows(rows)
