"""The shrouded ring's frequencies by waves and by contact angle, and its tables."""

from typing import Any

import numpy as np

from bladestudio.analysis.classical.ring import tables as ring_tables
from bladestudio.gui.state.derived import Pending
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.widgets.plot import DASHED, DOTTED, SOLID, PlotView
from bladestudio.gui.widgets.result_table import TableView
from bladestudio.presentation.context import Unavailable
from bladestudio.presentation.table import Table


def ring_of(session: Session) -> Any:
    """The ring's result. What is on show stays while the next is computed. Raises `Unavailable`."""
    if session.solver.state("shrouded_ring") == "running":
        raise Pending(tr("Solving…"))
    return session.result("shrouded_ring")


class WavePlot(PlotView):
    title = "By waves"

    def content(self) -> tuple[Any, ...]:
        return ring_of(self.session), self.session.current("modes")

    def draw(self, *content: Any) -> None:
        self._content = ring, sweep = content
        theme, (count, modes) = self.session.theme, ring.frequencies_hz.shape
        self.begin((tr("Waves round the ring (nodal diameters)"), ""), (tr("Frequency"), "frequency"))
        self.plot.getAxis("bottom").setTicks([[(k, str(k)) for k in range(0, count, 1 + count // 16)]])
        for mode, hertz in enumerate(ring.frequencies_hz.T):
            colour = theme.series[mode % len(theme.series)]
            self.curve(np.arange(count), hertz, colour, tr("Mode {0}").format(mode + 1))
        solid = ring_tables.solid_frequencies(ring, sweep)
        points = [(waves, float(hertz)) for waves, each in solid.items() for hertz in each[:modes]]
        if points:
            name = tr("Finite elements") if ring.as_wheel else tr("Finite elements (not the same wheel)")
            x, y = np.array(points).T
            self.dots(x, y, theme.text, name, "s", 11, filled=False)
            self.targets(x, y, lambda k: f"{name}\n{x[k]:.0f},  {y[k]:.5g} Hz")
        top = max([ring.frequencies_hz.max(), *(hertz for _, hertz in points)])
        self.frame((-0.3, count - 0.7), (0, 1.06 * top))

    def table(self) -> Table:
        return ring_tables.comparison_table(*self._content)


class AnglePlot(PlotView):
    title = "By contact angle"

    def content(self) -> tuple[Any, ...]:
        return (ring_of(self.session),)

    def draw(self, *content: Any) -> None:
        self._result = ring = content[0]
        theme, angles, top = self.session.theme, ring.angles_deg, 1.06 * ring.by_angle_hz.max()
        title = tr("Frequency, {0} waves").format(ring.angle_waves)
        self.begin((tr("Contact angle"), "angle"), (title, "frequency"))
        states = zip((tr("Hinge"), tr("Sliding"), tr("Free")), (DASHED, SOLID, DOTTED), strict=True)
        for (name, style), colour, curves in zip(states, theme.series, ring.by_angle_hz, strict=False):
            for mode, hertz in enumerate(curves.T, 1):
                self.line(angles, hertz, colour, name, style, width=2)
                self._read_out(tr("{0}, mode {1}").format(name, mode), angles, hertz)
        own = ring.frequencies_hz[ring.angle_waves]
        self.dots([ring.platform.contact_angle_deg] * len(own), own, theme.text, tr("This ring"), size=9)
        self.frame((angles[0] - 3, angles[-1] + 3), (0, top))

    def _read_out(self, name: str, angles: np.ndarray, hertz: np.ndarray) -> None:
        self.targets(angles, hertz, lambda k: f"{name}\n{angles[k]:g}°,  {hertz[k]:.5g} Hz")

    def table(self) -> Table:
        return ring_tables.angle_table(self._result)


class RingModeTable(TableView):
    title = "Modes and platform motion"

    def content(self) -> tuple[Any, ...]:
        return (ring_of(self.session),)

    def draw(self, *content: Any) -> None:
        self.fill(ring_tables.mode_table(content[0]))


class RingComparisonTable(TableView):
    title = "Against finite elements"

    def content(self) -> tuple[Any, ...]:
        ring, sweep = ring_of(self.session), self.session.result("modes")
        if not sweep.speeds_rpm[0] <= ring.speed_rpm <= sweep.speeds_rpm[-1]:
            raise Unavailable(tr("The ring's speed lies outside the range solved under Modes."))
        return ring, sweep

    def draw(self, *content: Any) -> None:
        self.fill(ring_tables.comparison_table(*content))
