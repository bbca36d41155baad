"""The beam's frequencies against speed, and against each effect."""

from typing import Any

import numpy as np
import pyqtgraph as pg

from bladestudio.analysis.classical.beam.results import BeamResult
from bladestudio.analysis.classical.beam.tables import campbell_table
from bladestudio.analysis.modes.interference import engine_orders
from bladestudio.analysis.modes.results import SweepResult
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.theme import faded
from bladestudio.gui.views.beam_tables import beam_result
from bladestudio.gui.widgets.basics import Choice
from bladestudio.gui.widgets.plot import DOTTED, PlotView
from bladestudio.model.project import Project
from bladestudio.model.settings import Operation
from bladestudio.presentation.context import Pick
from bladestudio.presentation.table import Column, Table
from bladestudio.presentation.wording import amount, at_speed, mode_name

_LABEL_GAP = 0.06
_EFFECTS = {
    "taper": ("Taper", ""),
    "tip_mass": ("Tip mass", "mass"),
    "root_stiffness": ("Root stiffness", "rotary_stiffness"),
    "turn_deg": ("Setting turned by", "angle"),
    "tip_temperature_c": ("Tip temperature", "temperature"),
}


def _effect_curve(project: Project, name: str) -> Any:
    from bladestudio.analysis.classical.beam.effects import (
        effect_curve,  # It brings scipy.optimize, which is slow.
    )

    return effect_curve(project, name)


class BeamCampbellView(PlotView):
    title = "Campbell"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.overlay = Choice(tr("The 3D result to lay over the beam's"), lambda _: self.refresh(), 20)
        titles = {"top": "3D: highest diameter", "all": "3D: every diameter", "": "Beam only"}
        self.overlay.offer({key: tr(title) for key, title in titles.items()}, "top")
        self.controls.addWidget(self.overlay)

    def content(self) -> tuple[Any, ...]:
        sweep = self.session.current("modes")
        self.overlay.setEnabled(sweep is not None)
        return beam_result(self.session), sweep, self.overlay.value, self.session.project.operation

    def draw(self, *content: Any) -> None:
        result, sweep, overlay, operation = content
        self._result: BeamResult = result
        theme, speeds = self.session.theme, result.speeds_rpm
        self.begin((tr("Speed"), "speed"), (tr("Frequency"), "frequency"))
        top = 1.08 * float((result.frequencies_hz if result.band_hz is None else result.band_hz).max()) or 1.0
        for index, label in enumerate(result.labels):
            colour, hertz = theme.series[index % len(theme.series)], result.frequencies_hz[:, index]
            if result.band_hz is not None:
                self._band(speeds, result.band_hz[:, :, index], colour)
            (self.line if len(speeds) > 1 else self.dots)(speeds, hertz, colour, label)
            self.targets(speeds, hertz, lambda i, f=hertz, n=label: f"{n}\n{at_speed(f[i], speeds[i])}")  # type: ignore[misc]
        if result.band_hz is not None:
            self.name(tr("Thickness tolerance"), "▒", theme.muted)
        if speeds[-1]:
            self._operation(operation, float(speeds[-1]), top)
        if sweep and overlay:
            self._overlay(sweep, overlay == "all")
        self.frame((0.0, 1.02 * float(speeds[-1])) if speeds[-1] else (-1.0, 1.0), (0.0, top))

    def table(self) -> Table:
        return campbell_table(self._result)

    def _band(self, speeds: np.ndarray, limits: np.ndarray, colour: str) -> None:
        if len(speeds) == 1:
            self.line([0, 0], limits[:, 0], colour, width=3)
            return
        edges = [pg.PlotCurveItem(speeds, limit) for limit in limits]
        self.plot.addItem(pg.FillBetweenItem(*edges, brush=faded(colour, 55)))

    def _operation(self, operation: Operation, top_rpm: float, top_hz: float) -> None:
        theme = self.session.theme
        for band in operation.bands:
            limits, brush = (band.low_rpm, band.high_rpm), faded(theme.muted, 35)
            self.plot.addItem(pg.LinearRegionItem(limits, movable=False, brush=brush, pen=pg.mkPen(None)))
            self.name(tr("Operating band"), "█", theme.line)
        labelled = np.full(2, np.inf)  # The last label's place, in shares of the frame.
        for order in (each.order for each in engine_orders(operation, None, False)):
            end = min(top_rpm, 0.97 * 60 * top_hz / order)
            self.line([0, end], [0, order * end / 60], theme.muted, tr("Engine order"), DOTTED, 1.2)
            place = np.array([end / top_rpm, order * end / 60 / top_hz])
            if np.abs(place - labelled).max() < _LABEL_GAP:
                continue
            labelled, text = place, pg.TextItem(str(order), theme.muted, anchor=(1, 0.8))
            text.setPos(end, order * end / 60)
            self.plot.addItem(text, ignoreBounds=True)

    def _overlay(self, sweep: SweepResult, every: bool) -> None:
        diameters = sweep.nodal_diameters
        highest = np.argmax([each or 0 for each in diameters])
        places = [place for place in np.ndindex(sweep.frequencies_hz.shape) if every or place[0] == highest]
        speeds = [float(sweep.speeds_rpm[place[1]]) for place in places]
        hertz = [float(sweep.frequencies_hz[place]) for place in places]

        def describe(index: int) -> str:
            d, s, m = places[index]
            name = mode_name(diameters[d], m + 1, sweep.labels[d][s][m])
            return f"{name}\n{at_speed(hertz[index], speeds[index])}"

        self.dots(speeds, hertz, self.session.theme.text, tr("3D model"), size=6, filled=False)
        self.targets(
            speeds, hertz, describe, lambda i: Pick(diameters[places[i][0]], speeds[i], places[i][2] + 1)
        )


class EffectView(PlotView):
    title = "Effects"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.effect = Choice(tr("What is varied"), lambda _: self.refresh(), 16)
        self.effect.offer({name: tr(title) for name, (title, _) in _EFFECTS.items()}, None)
        self.controls.addWidget(self.effect)

    def content(self) -> tuple[Any, ...]:
        project, name = self.session.project, self.effect.value
        key = beam_result(self.session).fingerprint, name
        return name, self.session.derived.get("beam effect", key, lambda: _effect_curve(project, name))

    def draw(self, *content: Any) -> None:
        self._name, (self._values, self._curves) = content
        (title, quantity), theme = _EFFECTS[self._name], self.session.theme
        x, logarithmic = self.shown(self._values, quantity), self._name == "root_stiffness"
        self.begin((tr(title), quantity), (tr("Frequency"), "frequency"))
        self.plot.getAxis("bottom").setLogMode(logarithmic)
        speed = self.session.project.sweep.to_rpm if self._name == "turn_deg" else 0
        self.name(tr("At {0:.0f} rpm:").format(speed), "", theme.text)
        for index, (label, hertz) in enumerate(self._curves.items()):
            known, colour = np.isfinite(hertz), theme.series[index % len(theme.series)]
            across, up = (np.log10(x) if logarithmic else x)[known], hertz[known]
            texts = [
                f"{label}\n{amount(value, quantity, self.session.units)},  {f:.1f} Hz"
                for value, f in zip(self._values[known], up, strict=True)
            ]
            self.line(across, up, colour, label)
            self.dots(across, up, colour, size=5)
            self.targets(across, up, texts.__getitem__)
        self.fit()

    def table(self) -> Table:
        columns = tuple(Column(key, key) for key in (self._name, *(f"{label}_hz" for label in self._curves)))
        rows = np.column_stack([self._values, *self._curves.values()]).tolist()
        return Table(
            "beam_effect", self.title, columns, [tuple(None if np.isnan(v) else v for v in r) for r in rows]
        )
