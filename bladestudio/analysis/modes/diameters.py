"""Frequency against nodal diameter, with veerings and the engine-order zigzag (SAFE or ZZENF diagram)."""

from dataclasses import dataclass

import numpy as np

from bladestudio.analysis.modes.campbell import family_colours, frequency_axis
from bladestudio.analysis.modes.frequency_rows import LABEL, MODE_COLUMNS, SHARE
from bladestudio.analysis.modes.interference import Veering, engine_orders, veerings, zigzag
from bladestudio.analysis.modes.results import SweepResult
from bladestudio.analysis.modes.shapes import modes_at
from bladestudio.analysis.structure.solid import solving
from bladestudio.model.settings import Operation
from bladestudio.presentation.axis import Axis
from bladestudio.presentation.context import Context, Pick, Unavailable
from bladestudio.presentation.figure import Figure
from bladestudio.presentation.table import Table
from bladestudio.presentation.wording import at_speed, mode_name

_MOST_NAMED_ORDERS = 40


@dataclass(frozen=True)
class _Slice:
    """The modes at one speed: each array is (nodal diameters, modes)."""

    speed_rpm: float
    diameters: tuple[int | None, ...]
    hertz: np.ndarray
    shares: np.ndarray
    labels: np.ndarray
    veerings: list[Veering]

    @classmethod
    def of(cls, sweep: SweepResult, rpm: float) -> "_Slice":
        with solving():
            hertz, shares, labels = modes_at(sweep, rpm)
            return cls(rpm, sweep.nodal_diameters, hertz, shares, np.array(labels), veerings(sweep, rpm))

    def pick(self, index: int) -> Pick:
        row, mode = divmod(index, self.hertz.shape[1])
        return Pick(self.diameters[row], self.speed_rpm, mode + 1)

    def tip(self, index: int) -> str:
        pick = self.pick(index)
        name = mode_name(pick.nodal_diameter, pick.number, self.labels.flat[index])
        share = f"{100 * self.shares.flat[index]:.0f} % of the energy in the blade"
        return f"{name}\n{at_speed(self.hertz.flat[index], self.speed_rpm)}\n{share}"

    def ring(self, context: Context) -> tuple[float, float] | None:
        pick = context.pick
        if not (pick and pick.speed_rpm == self.speed_rpm and pick.nodal_diameter in self.diameters):
            return None
        return abs(pick.nodal_diameter or 0), self.hertz[
            self.diameters.index(pick.nodal_diameter), pick.number - 1
        ]

    def table(self) -> Table:
        rows = [
            (self.speed_rpm, self.diameters[d], m + 1, hertz, str(self.labels[d, m]), 100 * self.shares[d, m])
            for (d, m), hertz in np.ndenumerate(self.hertz)
        ]
        return Table("nodal_diameters", "Nodal diameters", (*MODE_COLUMNS, LABEL, SHARE), rows)


def diameter_figure(sweep: SweepResult, context: Context) -> Figure:
    """At the speed of the picked mode until the user sets another; on paper, at the top of the bands."""
    project, pick = context.project, context.pick
    if not sweep.solid.mesh.cyclic and project.wheel:
        raise Unavailable("A blade alone has no nodal diameters. Put it on a disk, under Disk.")
    if not sweep.solid.mesh.cyclic:
        raise Unavailable("This mesh is solved as it stands, so its modes have no nodal diameters.")
    low, high = sweep.speeds_rpm[[0, -1]].tolist()
    start = pick.speed_rpm if pick else project.operation.top_rpm or high
    rpm = context.speed(low, high, min(max(start, low), high))
    cut = context.cached("diameters", (sweep.fingerprint, rpm), lambda: _Slice.of(sweep, rpm))
    signed, top = np.array(cut.diameters), 1.08 * float(sweep.frequencies_hz.max()) or 1.0
    figure = Figure(
        Axis("Nodal diameter", "", -0.5, signed.max() + 0.5, whole=True),
        frequency_axis(sweep, top, f"Frequency at {rpm:.0f} rpm"),
        f"Frequency against nodal diameter at {rpm:.0f} rpm.",
        height=3.4,
        table=cut.table,
        ring=cut.ring,
    )
    x = np.broadcast_to(np.abs(signed)[:, None], cut.hertz.shape)
    forward = np.broadcast_to(signed[:, None] < 0, x.shape)
    for family in cut.hertz.T:
        for own in filter(np.any, (signed >= 0, signed < 0)):
            figure.line(x[own, 0], family[own], colour="line", width=1.4)
    colours = family_colours(sweep)
    for label in dict.fromkeys([*colours, *cut.labels.ravel().tolist()]):
        colour, own = colours.get(label, "text"), cut.labels == label
        figure.points(x[own & ~forward], cut.hertz[own & ~forward], label or "Mode", colour, size=8)
        figure.points(x[own & forward], cut.hertz[own & forward], "", colour, size=8, filled=False)
    if forward.any():
        figure.key("Backward wave", symbol="circle")
        figure.key("Forward wave", symbol="circle", filled=False)
    _add_zigzag(figure, sweep.solid.mesh.sectors, project.operation, rpm, top)
    _add_veerings(figure, cut.veerings, rpm)
    figure.targets(x, cut.hertz, cut.tip, cut.pick)
    return figure


def _add_zigzag(figure: Figure, blade_count: int, operation: Operation, rpm: float, top: float) -> None:
    _, diameters, hertz = zigzag(blade_count, rpm, top)
    if not len(hertz):
        return
    figure.line(diameters, hertz, "Engine orders", "muted", "dashed", 1)
    orders = [each for each in engine_orders(operation, blade_count, False) if each.order * rpm / 60 <= top]
    x, y = [each.nodal_diameter or 0 for each in orders], [each.order * rpm / 60 for each in orders]

    def tip(index: int) -> str:
        return f"EO {orders[index].order}, {', '.join(orders[index].sources)[:60]}\n{at_speed(y[index], rpm)}"

    figure.points(x, y, "Order of a source", "bad", "star", 15, tips=tip)
    for index, order in enumerate(orders[:_MOST_NAMED_ORDERS]):
        figure.annotate(x[index], y[index], f"EO {order.order}", "bad", (1, 1))
    if orders:
        figure.caption += " A star on a mode is a resonance at this speed."


def _add_veerings(figure: Figure, found: list[Veering], rpm: float) -> None:
    def tip(index: int) -> str:
        lower, gap = found[index].lower_mode, found[index].gap_percent
        return f"Veering of modes {lower} and {lower + 1}: {gap:.1f} % apart"

    def pick(index: int) -> Pick:
        return Pick(found[index].nodal_diameter, rpm, found[index].lower_mode)

    x, y = [each.nodal_diameter for each in found], [each.frequency_hz for each in found]
    figure.points(x, y, "Veering", "caution", "square", 17, filled=False, tips=tip, picks=pick)
