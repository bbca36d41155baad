"""Strain-gauge peaks: their import, and the placing of gauges with a click."""

from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QLayout, QWidget

from bladestudio.analysis.correlation.reader import StressUnitMissing, read_gauge_peaks
from bladestudio.analysis.correlation.results import NamedPeak
from bladestudio.core.errors import InputError
from bladestudio.gui import dialogs
from bladestudio.gui.fatigue_picks import peak_pick
from bladestudio.gui.pages.fatigue import SidePage
from bladestudio.gui.scene.fatigue import GAUGES
from bladestudio.gui.scene.picture import Spot
from bladestudio.gui.text import tr
from bladestudio.gui.views import gauges as views
from bladestudio.gui.widgets.basics import Label, row
from bladestudio.model.gauges import Gauge, GaugeTest
from bladestudio.model.mesh import SectorMesh
from bladestudio.presentation.wording import amount

_STRESS_UNITS = ("MPa", "ksi", "Pa", "psi")
_LEAST_RADIAL = 0.3


def gauge_at(mesh: SectorMesh, spot: Spot, name: str) -> Gauge:
    """At the clicked node, pointing outwards along the surface or, on a rim or tip, round the wheel."""
    position, (first, second, third) = mesh.nodes[spot.node], mesh.nodes[spot.corners]
    normal, angle = np.cross(second - first, third - first), np.arctan2(position[1], position[0])
    ways = np.array([[np.cos(angle), np.sin(angle), 0], [-np.sin(angle), np.cos(angle), 0]])
    ways -= np.outer(ways @ normal, normal) / (normal @ normal)
    along = ways[int(np.linalg.norm(ways[0]) < _LEAST_RADIAL)]
    values = [*position.round(7), *(along / np.linalg.norm(along)).round(3)]
    return Gauge.checked(dict(zip(Gauge.model_fields, [name, *values], strict=True)))


class GaugePage(SidePage):
    name, title, analysis = "gauges", "Test data", "gauges"
    plots, subject = (views.MeasuredCampbellView,), GAUGES
    tables = (views.NamedPeakTable, views.GaugeEditor, views.PeakEditor)

    def build(self) -> list[QWidget | QLayout]:
        self._error, self._hint = Label("", "bad"), Label("", "caution")
        help_text = tr("A table with the columns speed, frequency, stress and, if there are several, gauge.")
        load = self.command(tr("Import peaks…"), self._choose_file, help_text)
        self._place = self.command(
            tr("Place a gauge"), self._toggled, tr("Then click its place in the 3D view.")
        )
        self._place.setCheckable(True)
        self.session.spot_picked.connect(self._placed)
        for label in (self._error, self._hint):
            label.hide()
        return [
            row(load, self._place),
            self._error,
            self._hint,
            *self.picked_widgets(),
            self.form(GaugeTest, ("test",)),
            self.solve_button(),
        ]

    def refresh(self) -> None:
        result, pick = self.session.current("gauges"), self.session.pick
        self._place.setEnabled(self.session.project.geometry is not None)
        named = [peak for peak in result.peaks if peak.mode] if result else []
        here = [peak for peak in named if peak_pick(peak) == pick]
        self.show_picked(self._rows(here[0]) if here else {}, " ".join(here[0].doubts) if here else "")
        if named and self.first_sight(result.fingerprint) and not here and (first := peak_pick(named[0])):
            self.session.choose(first)

    def hideEvent(self, event: QHideEvent) -> None:
        if self._place.isChecked():
            self._set_placing(False)

    def _rows(self, peak: NamedPeak) -> dict[str, str]:
        stresses = {"Reading": peak.peak.stress, "Worst stress": peak.worst_stress}
        rows = {tr("Selected"): views.peak_cause(peak)}
        rows |= {tr(k): amount(v, "stress", self.session.units) for k, v in stresses.items() if v is not None}
        return rows | ({tr("Safety factor"): f"{peak.safety_factor:.2f}"} if peak.safety_factor else {})

    def _choose_file(self) -> None:
        kinds = f"{tr('Tables')} (*.csv *.txt *.tsv *.dat)"
        dialogs.choose_file(self, self.session.preferences, tr("Import peaks"), kinds, self._import)

    def _import(self, path: Path, stress_unit: str | None = None) -> None:
        self._error.say("")
        try:
            peaks = read_gauge_peaks(path, stress_unit)
        except StressUnitMissing:
            question = tr("The file does not give the unit of its stresses. They are in:")
            answers = {unit: partial(self._import, path, unit) for unit in _STRESS_UNITS}
            dialogs.ask(self, tr("Import peaks"), question, {**answers, tr("Cancel"): None})
        except InputError as error:
            self._error.say(str(error))
        else:
            test = self.session.project.test.replace(peaks=peaks, source=path.name)
            self.session.document.edit(("test",), test, tr("Import peaks"))

    def _next_name(self) -> str:
        """The first gauge that the peaks name and that has no place yet."""
        test = self.session.project.test
        unplaced = (peak.gauge for peak in test.peaks if peak.gauge.strip() and test.gauge_of(peak) is None)
        return next(unplaced, views.free_name([gauge.name for gauge in test.gauges]))

    def _toggled(self) -> None:
        self._set_placing(self._place.isChecked())

    def _set_placing(self, placing: bool) -> None:
        self._place.setChecked(placing)
        text = tr("Click the place of '{0}' in the 3D view. It will point outwards; edit that under Gauges.")
        self._hint.say(text.format(self._next_name()) if placing else "")
        self.session.picking_requested.emit(placing)

    def _placed(self, mesh: SectorMesh, spot: Spot) -> None:
        if not self._place.isChecked():
            return
        gauges = (*self.session.project.test.gauges, gauge_at(mesh, spot, self._next_name()))
        self._set_placing(False)
        try:
            self.session.document.edit(("test", "gauges"), gauges, tr("Place a gauge"))
        except InputError as error:
            self._error.say(str(error))
