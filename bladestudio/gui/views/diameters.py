"""Frequency against nodal diameter, with veerings and the engine-order zigzag (SAFE or ZZENF diagram)."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDoubleSpinBox, QSlider

from bladestudio.analysis.modes.interference import Veering, engine_orders, veerings, zigzag
from bladestudio.analysis.modes.results import SweepResult
from bladestudio.analysis.modes.shapes import modes_at
from bladestudio.analysis.structure.solid import solving
from bladestudio.gui.state.derived import Unavailable
from bladestudio.gui.state.session import Pick, Session
from bladestudio.gui.text import at_speed, mode_name, tr
from bladestudio.gui.views.families import family_colours, floor_of
from bladestudio.gui.widgets.basics import Label
from bladestudio.gui.widgets.plot import DASHED, PlotView
from bladestudio.model.settings import Operation
from bladestudio.model.wheel import Wheel
from bladestudio.presentation.table import Column, Table


@dataclass(frozen=True)
class _Slice:
    """The modes at one speed: each array is (nodal diameters, modes)."""

    speed_rpm: float
    diameters: list[Any]
    hertz: np.ndarray
    shares: np.ndarray
    labels: np.ndarray
    veerings: list[Veering]


def _slice(sweep: SweepResult, speed_rpm: float) -> _Slice:
    with solving():
        hertz, shares, labels = modes_at(sweep, speed_rpm)
        return _Slice(
            speed_rpm,
            list(sweep.nodal_diameters),
            hertz,
            shares,
            np.array(labels),
            veerings(sweep, speed_rpm),
        )


class DiameterView(PlotView):
    """Its speed follows the picked mode until the user sets another."""

    title = "Nodal diameters"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.speed = QDoubleSpinBox(decimals=0, singleStep=100, suffix=" rpm")
        self.speed.setKeyboardTracking(False)
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setMinimumWidth(180)
        self.slider.setSingleStep(50)
        self.slider.setPageStep(500)
        self._rpm = 0.0
        self._followed: Pick | None = None
        self.controls.addWidget(Label(" " + tr("Speed"), wrap=False))
        for control in (self.speed, self.slider):
            control.setAccessibleName(tr("Speed"))
            control.valueChanged.connect(self._set_speed)
            self.controls.addWidget(control)

    def content(self) -> tuple[Any, ...]:
        sweep, pick = self.session.result("modes"), self.session.pick
        if not isinstance(self.session.project.geometry, Wheel) and not sweep.solid.mesh.cyclic:
            raise Unavailable(tr("This mesh is solved as it stands, so its modes have no nodal diameters."))
        if not sweep.solid.mesh.cyclic:
            raise Unavailable(tr("A blade alone has no nodal diameters. Put it on a disk, under Disk."))
        if pick and pick != self._followed:
            self._followed, self._rpm = pick, pick.speed_rpm
        low, high = sweep.speeds_rpm[[0, -1]]
        self._rpm = rpm = float(np.clip(self._rpm, low, high))
        for control in (self.speed, self.slider):
            control.blockSignals(True)
            control.setRange(math.floor(low), math.ceil(high))
            control.setValue(round(rpm))
            control.blockSignals(False)
        cut = self.session.derived.get("diameters", (sweep.fingerprint, rpm), lambda: _slice(sweep, rpm))
        return sweep, cut, self.session.project.operation

    def draw(self, *content: Any) -> None:
        sweep, cut, operation = content
        self._cut: _Slice = cut
        theme, top = self.session.theme, 1.08 * float(sweep.frequencies_hz.max()) or 1.0
        self.begin(
            (tr("Nodal diameter"), ""), (tr("Frequency at {0:.0f} rpm").format(cut.speed_rpm), "frequency")
        )
        signed = np.array(cut.diameters)
        count = int(signed.max()) + 1
        self.plot.getAxis("bottom").setTicks([[(d, str(d)) for d in range(0, count, -(-count // 20))]])
        x = np.broadcast_to(np.abs(signed)[:, None], cut.hertz.shape)
        forward = np.broadcast_to(signed[:, None] < 0, x.shape)
        for family in cut.hertz.T:
            for own in (signed >= 0, signed < 0):
                self.line(x[own, 0], family[own], theme.line, width=1.4)
        colours = family_colours(sweep, theme)
        for label in dict.fromkeys([*colours, *cut.labels.ravel().tolist()]):
            colour = colours.get(label, theme.text)
            if (own := (cut.labels == label) & ~forward).any():
                self.dots(x[own], cut.hertz[own], colour, label or tr("Mode"), size=8)
            if (own := (cut.labels == label) & forward).any():
                self.dots(x[own], cut.hertz[own], colour, size=8, filled=False)
        if forward.any():
            self.name(tr("Backward wave"), "●", theme.text)
            self.name(tr("Forward wave"), "○", theme.text)
        self._zigzag(sweep.solid.mesh.sectors, operation, top)
        self._veerings()
        self.targets(x.ravel(), cut.hertz.ravel(), self._describe, self._pick)
        self.frame((-0.5, count - 0.5), (floor_of(sweep, top), top))

    def mark(self) -> None:
        pick, cut = self.session.pick, self._cut
        if pick and pick.speed_rpm == cut.speed_rpm and pick.nodal_diameter in cut.diameters:
            row = cut.diameters.index(pick.nodal_diameter)
            self.ring((abs(cut.diameters[row]), cut.hertz[row, pick.number - 1]))
        else:
            self.ring(None)

    def table(self) -> Table:
        cut = self._cut
        keys = ("rpm", "nodal_diameter", "mode", "frequency_hz", "label", "blade_energy_percent")
        rows = [
            (
                cut.speed_rpm,
                cut.diameters[d],
                m + 1,
                cut.hertz[d, m],
                str(cut.labels[d, m]),
                100 * cut.shares[d, m],
            )
            for d, m in np.ndindex(cut.hertz.shape)
        ]
        return Table("nodal_diameters", self.title, tuple(Column(key, key) for key in keys), rows)

    def _set_speed(self, rpm: float) -> None:
        self._rpm = rpm
        self.refresh()

    def _pick(self, index: int) -> Pick:
        row, mode = divmod(index, self._cut.hertz.shape[1])
        return Pick(self._cut.diameters[row], self._cut.speed_rpm, mode + 1)

    def _describe(self, index: int) -> str:
        cut, pick = self._cut, self._pick(index)
        name = mode_name(pick.nodal_diameter, pick.number, cut.labels.flat[index])
        share = tr("{0:.0f} % of the energy in the blade").format(100 * cut.shares.flat[index])
        return f"{name}\n{at_speed(cut.hertz.flat[index], cut.speed_rpm)}\n{share}"

    def _zigzag(self, blade_count: int, operation: Operation, top: float) -> None:
        theme, rpm = self.session.theme, self._cut.speed_rpm
        _, diameters, hertz = zigzag(blade_count, rpm, top)
        if not len(hertz):
            return
        self.line(diameters, hertz, theme.muted, tr("Engine orders"), DASHED, 1)
        orders = [
            order
            for order in engine_orders(operation, blade_count, coriolis=False)
            if order.order * rpm / 60 <= top
        ]
        x, y = [order.nodal_diameter or 0 for order in orders], [order.order * rpm / 60 for order in orders]
        if orders:
            self.dots(x, y, theme.bad, tr("Order of a source"), "star", 15)
        for order, *point in list(zip(orders, x, y, strict=True))[:40]:
            label = pg.TextItem(f"{tr('EO')} {order.order}", theme.bad, anchor=(0.5, 1.25))
            label.setPos(*point)
            self.plot.addItem(label, ignoreBounds=True)
        self.targets(
            x,
            y,
            lambda i: (
                f"{tr('EO')} {orders[i].order}, {', '.join(orders[i].sources)[:60]}\n{at_speed(y[i], rpm)}"
            ),
        )

    def _veerings(self) -> None:
        if found := self._cut.veerings:
            x, y = [each.nodal_diameter for each in found], [each.frequency_hz for each in found]
            self.dots(x, y, self.session.theme.caution, tr("Veering"), "s", 17, filled=False)
            text = tr("Veering of modes {0} and {1}: {2:.1f} % apart")
            self.targets(
                x,
                y,
                lambda i: text.format(found[i].lower_mode, found[i].lower_mode + 1, found[i].gap_percent),
                lambda i: Pick(found[i].nodal_diameter, self._cut.speed_rpm, found[i].lower_mode),
            )
