"""Will it break: the safety factors, the allowable amplitudes and the life."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QLayout, QWidget

from bladestudio.analysis.fatigue.results import Margin, Spot
from bladestudio.analysis.fatigue.tables import (
    fatigue_details,
    fatigue_headline,
    fatigue_passes,
    life_verdict,
)
from bladestudio.analysis.resonance.picks import resonance_pick
from bladestudio.gui.fatigue_picks import margin_name, picked_allowable, picked_margin, place_name
from bladestudio.gui.pages.page import Page
from bladestudio.gui.scene.fatigue import ALLOWABLE, LIFE, MARGIN
from bladestudio.gui.text import tr
from bladestudio.gui.views import fatigue as views
from bladestudio.gui.views.fatigue_haigh import HaighView, ModeHaighView
from bladestudio.gui.views.life import DamageTable, DutyTables
from bladestudio.gui.widgets.basics import Label, Readout
from bladestudio.model.fatigue import FatigueSettings, StrengthFactors
from bladestudio.presentation.context import Pick
from bladestudio.presentation.wording import amount, at_speed, mode_name


def _bold() -> Label:
    font = (label := Label()).font()
    font.setBold(True)
    label.setFont(font)
    return label


class SidePage(Page):
    """A question that need not be asked: while its inputs are missing, the tree does not complain."""

    def state(self) -> str:
        return "" if (state := super().state()) == "incomplete" else state

    def picked_widgets(self) -> list[QWidget]:
        """The figures of the picked row, and its note, which is too long for a row of its own."""
        self._picked, self._note, self._seen = Readout(), Label("", "caution"), ""
        return [self._picked, self._note]

    def show_picked(self, rows: dict[str, str], note: str) -> None:
        self._picked.show_rows(rows)
        self._note.say(note)

    def first_sight(self, fingerprint: str) -> bool:
        """True once for each result that the user sees here, so that the page can pick its own row."""
        if not self.isVisible() or self._seen == fingerprint:
            return False
        self._seen = fingerprint
        return True

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def spot_rows(self, spot: Spot, alternating: bool = True) -> dict[str, str]:
        rows = {tr("Place"): place_name(self.session, spot)}
        rows |= {tr("Beware"): tr("at {0}").format(tr(spot.singular))} if spot.singular else {}
        stresses = {
            "Mean": spot.mean,
            "Alternating": spot.alternating if alternating else None,
            "Limit": spot.allowed,
        }
        return rows | {
            tr(k): amount(v, "stress", self.session.units) for k, v in stresses.items() if v is not None
        }

    def strength_forms(self) -> list[QWidget]:
        return [
            widget
            for part, title in (
                ("blade", "Factors on the blade's strength"),
                ("disk", "Factors on the disk's strength"),
            )
            for widget in (Label(tr(title), "heading"), self.form(StrengthFactors, ("fatigue", part)))
        ]


class FatiguePage(SidePage):
    name, title, analysis = "fatigue", "Fatigue", "fatigue"
    plots = (HaighView, views.StressSpeedView, views.StressCampbellView)
    tables, subject = (views.FatigueTable,), MARGIN

    def build(self) -> list[QWidget | QLayout]:
        self.verdict, self.details = _bold(), Label()
        settings = self.form(
            FatigueSettings, ("fatigue",), "criterion", "required_factor", "mistuning_factor"
        )
        return [
            self.verdict,
            self.details,
            settings,
            *self.picked_widgets(),
            *self.strength_forms(),
            self.solve_button(),
        ]

    def refresh(self) -> None:
        result = self.session.current("fatigue")
        margin = picked_margin(self.session) if result and result.margins else None
        self.details.say(" ".join(fatigue_details(result)) if result else "")
        self.show_picked(self._rows(margin) if margin else {}, margin.note if margin else "")
        if result is None:
            self.verdict.say("")
            return
        broken = any(m.outcome in ("flutter", "overloaded", "fails") for m in result.margins)
        self.verdict.say(
            fatigue_headline(result), "bad" if broken else "good" if fatigue_passes(result) else "caution"
        )
        # Elsewhere the first pick is the resonance nearest a band; here it should be the weakest.
        response = self.session.current("response")  # After Undo, a result may outlast what it needs.
        if margin and response and self.first_sight(response.fingerprint):
            self.session.choose(resonance_pick(result.margins[0].resonance))

    def _rows(self, margin: Margin) -> dict[str, str]:
        rows = {tr("Selected"): margin_name(margin), **self.spot_rows(margin.spot, bool(margin.amplitude))}
        return rows | ({tr("Safety factor"): f"{margin.safety_factor:.2f}"} if margin.safety_factor else {})


class AllowablePage(SidePage):
    name, title, analysis = "allowables", "Allowables", "allowables"
    plots, tables, subject = (views.AllowablePlot, ModeHaighView), (views.AllowableTable,), ALLOWABLE

    def build(self) -> list[QWidget | QLayout]:
        settings = self.form(FatigueSettings, ("fatigue",), "allowable_rpm", "criterion", "required_factor")
        return [*self.picked_widgets(), settings, self.solve_button(), *self.strength_forms()]

    def refresh(self) -> None:
        result = self.session.current("allowables")
        if not (result and result.allowables):
            self.show_picked({}, "")
            return
        row, first = picked_allowable(self.session), result.allowables[0]
        rows = {tr("Selected"): mode_name(row.nodal_diameter, row.mode, row.label)}
        rows[tr("At")] = at_speed(row.frequency_hz, result.speed_rpm)
        if row.amplitude:
            rows[tr("Allowable tip")] = amount(row.amplitude, "amplitude", self.session.units)
        self.show_picked(rows | self.spot_rows(row.spot, bool(row.amplitude)), row.note)
        sweep = self.session.current("modes")
        if sweep and self.first_sight(f"{sweep.fingerprint} {result.speed_rpm}"):
            self.session.choose(Pick(first.nodal_diameter, result.speed_rpm, first.mode))


class LifePage(SidePage):
    name, title, analysis = "life", "Duty and life", "life"
    plots, tables, subject = (DamageTable,), (DutyTables,), LIFE

    def build(self) -> list[QWidget | QLayout]:
        self.verdict, self._worst = _bold(), Readout()
        advice = (
            "The tables describe one duty, such as a flight. Only the vibration is counted, not the "
            "low-cycle damage of starting and stopping. The factors are those under Fatigue."
        )
        return [self.verdict, self._worst, Label(tr(advice), "muted"), self.solve_button()]

    def refresh(self) -> None:
        result = self.session.current("life")
        sound = result and result.state == "below limit" and not result.doubts
        self.verdict.say(life_verdict(result) if result else "", "good" if sound else "caution")
        self._worst.show_rows(self.spot_rows(result.spot) if result and result.spot else {})
