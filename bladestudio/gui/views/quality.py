"""How the elements' quality is distributed."""

from typing import Any

import numpy as np
import pyqtgraph as pg

from bladestudio.gui.text import tr
from bladestudio.gui.widgets.plot import PlotView
from bladestudio.presentation.table import Column, Table

_EDGES = np.linspace(0, 1, 21)


class QualityView(PlotView):
    title = "Element quality"

    def content(self) -> tuple[Any, ...]:
        return (self.session.result("mesh"),)

    def draw(self, *content: Any) -> None:
        result, theme = content[0], self.session.theme
        ratios, in_blade = np.clip(result.jacobian_ratio, 0, 1), result.solid.mesh.in_blade
        self._counts = blade, disk = [np.histogram(ratios[own], _EDGES)[0] for own in (in_blade, ~in_blade)]
        self.begin((tr("Jacobian ratio (1 is perfect)"), ""), (tr("Elements"), ""))
        middles = (_EDGES[1:] + _EDGES[:-1]) / 2
        for name, counts, floor, colour in (
            (tr("Blade"), blade, 0 * blade, theme.series[1]),
            (tr("Disk"), disk, blade, theme.series[0]),
        ):
            if counts.any():
                bars = pg.BarGraphItem(
                    x=middles, y0=floor, height=counts, width=0.045, brush=colour, pen=pg.mkPen(None)
                )
                self.plot.addItem(bars)
                self.name(name, "■", colour)
        text = tr("{0:.2f} to {1:.2f}: {2} in the blade, {3} in the disk")
        self.targets(middles, blade + disk, lambda index: text.format(*self.table().rows[index]))
        self.frame((0, 1), (0, 1.08 * float((blade + disk).max())))

    def table(self) -> Table:
        keys = ("jacobian_ratio_from", "jacobian_ratio_to", "blade_elements", "disk_elements")
        rows = list(zip(_EDGES[:-1], _EDGES[1:], *self._counts, strict=True))
        return Table("element_quality", self.title, tuple(Column(key, key) for key in keys), rows)
