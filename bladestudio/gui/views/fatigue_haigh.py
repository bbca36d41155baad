"""The Haigh diagram: every node's mean and alternating stress, under the limit line."""

from typing import Any

import numpy as np
import pyqtgraph as pg

from bladestudio.analysis.fatigue.maps import ZoneMap
from bladestudio.gui.fatigue_picks import Judged, judged_allowable, judged_margin, place_name
from bladestudio.gui.text import tr
from bladestudio.gui.theme import faded
from bladestudio.gui.widgets.plot import DASHED, PlotView
from bladestudio.presentation.table import Column, Table
from bladestudio.presentation.wording import amount

_CELLS = 1500
"""Of nodes that fall in one cell of so many across the cloud, one is drawn: they would share a pixel."""


class HaighView(PlotView):
    title = "Haigh diagram"

    def content(self) -> tuple[Any, ...]:
        return (judged_margin(self.session),)

    def draw(self, *content: Any) -> None:
        self._judged: Judged = content[0]
        judged, theme = self._judged, self.session.theme
        self.begin((tr("Mean stress"), "stress"), (tr("Alternating stress"), "stress"))
        self.plot.setTitle(judged.caption, color=theme.text, size="9pt")
        extents = [self._zone(zone, theme.series[2 * (zone.name == "disk")]) for zone in judged.zones]
        spot = judged.spot
        x, y = self.shown([[spot.mean], [spot.alternating]], "stress")
        self.dots(x, y, theme.bad, tr("Worst point"), "d", 13)
        self.targets(x, y, lambda _: f"{place_name(self.session, spot)}\n{self._coordinates(x[0], y[0])}")
        right, top = 1.04 * np.max(extents, axis=0)
        self.frame((-0.015 * right, right or 1.0), (0, top or 1.0))

    def _zone(self, zone: ZoneMap, colour: str) -> np.ndarray:
        """Draws it, and returns how far it reaches."""
        points, name = self.shown([zone.mean, zone.alternating], "stress"), tr(zone.name).capitalize()
        cells = np.round(_CELLS * points / (points.max(axis=1, keepdims=True) + 1e-30))
        drawn = np.unique(cells, axis=1, return_index=True)[1]
        x, y = points[:, drawn]
        self.plot.addItem(pg.ScatterPlotItem(x, y, size=3, pen=None, brush=faded(colour, 150)))
        self.name(tr("{0} nodes").format(name), "●", colour)
        self.targets(
            x,
            y,
            lambda i: f"{name}, {tr('node')} {zone.nodes[drawn[i]] + 1}\n{self._coordinates(x[i], y[i])}",
        )
        if np.isnan(zone.line).any():
            self.name(tr("{0}: no limit is known").format(name), "", colour)
            return np.asarray(points.max(axis=1))
        line, required = self.shown(zone.line, "stress"), self._judged.required_factor
        at = amount(zone.temperature_c, "temperature", self.session.units, 3)
        self.line(line[0], line[1], colour, tr("{0} limit at {1}").format(name, at))
        self.line(line[0], line[1] / required, colour, "", DASHED, 1.2)
        self.name(tr("Factor {0:g}").format(required), "╍╍", self.session.theme.text)
        return np.asarray(np.hstack([points, line]).max(axis=1))

    def table(self) -> Table:
        columns = tuple(
            Column(key, key) for key in ("part", "node", "mean_pa", "alternating_pa", "allowed_pa")
        )
        rows = [
            (zone.name, node + 1, mean, alternating, None if np.isnan(allowed) else allowed)
            for zone in self._judged.zones
            for node, mean, alternating, allowed in zip(
                zone.nodes.tolist(), zone.mean, zone.alternating, zone.allowed, strict=True
            )
        ]
        return Table("haigh", self.title, columns, rows)


class ModeHaighView(HaighView):
    def content(self) -> tuple[Any, ...]:
        return (judged_allowable(self.session),)
