"""The plots along the rotor: its mode shapes, and the search for the best planes."""

from typing import Any

import numpy as np

from bladestudio.analysis.balancing import tables
from bladestudio.analysis.balancing.layout import extent
from bladestudio.analysis.balancing.results import BestPlanes
from bladestudio.analysis.balancing.search import with_planes
from bladestudio.analysis.balancing.tables import in_unit
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.views.rotor_drawing import RotorPlot
from bladestudio.gui.widgets.basics import Choice, button
from bladestudio.gui.widgets.binding import finish_editing
from bladestudio.gui.widgets.plot import DOTTED
from bladestudio.presentation.table import Table


class ShapePlot(RotorPlot):
    title = "Mode shapes"

    def content(self) -> tuple[Any, ...]:
        return self.session.result("critical_speeds"), self.session.project.balancing

    def draw(self, *content: Any) -> None:
        self._result, settings = content
        self.begin((tr("Position"), "length"), (tr("Deflection, over its peak"), ""))
        x = self.shown(self._result.positions, "length")
        for index, (speed, shape) in enumerate(
            zip(self._result.speeds_rpm, self._result.shapes, strict=True)
        ):
            self.line(x, shape, self.session.theme.series[index], f"{index + 1}: {speed:.0f} rpm", width=2)
        self.mark_bearings(settings.rotor, 0)
        self.mark_planes(settings)
        margin = 0.03 * np.ptp(x)
        self.frame((x[0] - margin, x[-1] + margin), (-1.1, 1.3))

    def table(self) -> Table:
        return tables.shape_table(self._result)


def _search_name(best: BestPlanes) -> str:
    aim = tr("critical speed {0}").format(best.critical) if best.critical else tr("worst of all")
    return tr("Scheme {0}, {1}").format(best.scheme, aim)


class SearchPlot(RotorPlot):
    """How low each plane can bring the modal unbalance, place by place."""

    title = "Best planes"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.search = Choice(tr("Search"), lambda _: self.refresh(), 24)
        self.controls.addWidget(self.search)
        self.controls.addWidget(button(tr("Use these planes"), self._adopt, tr("Undo takes them back.")))

    def content(self) -> tuple[Any, ...]:
        result = self.session.result("best_planes")
        found = {(best.critical, best.scheme): best for best in result.best}
        self.search.offer({key: _search_name(best) for key, best in found.items()}, self.search.value)
        return result, found[self.search.value], self.session.project.balancing

    def draw(self, *content: Any) -> None:
        self._result, best, settings = content
        self._best, theme, unit = best, self.session.theme, self._result.unit
        self.begin(
            (tr("Position of one plane, with the others at their best"), "length"),
            (f"{tr('Modal unbalance')} ({unit})", ""),
        )
        for index, name in enumerate(("A", "B") if best.scheme == 2 else ("A", "C1", "C2", "B")):
            _, places, values = best.profile[best.profile[:, 0] == index].T
            title = tr("Plane {0}").format(name)
            self.curve(self.shown(places, "length"), in_unit(values, unit), theme.series[index], title)
        x, least = self.shown(best.planes, "length"), in_unit(best.parameter, unit)
        self.dots(x, least + 0 * x, theme.text, tr("Best"), "o", 14, filled=False)
        ends = self.shown(np.add(extent(settings.rotor), [-0.02, 0.02]), "length")
        if best.present is not None:
            self.line(ends, [in_unit(best.present, unit)] * 2, theme.muted, tr("With stated planes"), DOTTED)
        self.mark_planes(settings)
        # A plane at a very poor place must not flatten the rest.
        highest = max(best.present or 0, min(best.profile[:, 2].max(), 3 * np.median(best.profile[:, 2])))
        self.frame(tuple(ends), (0, 1.15 * in_unit(highest, unit) or 1))

    def _adopt(self) -> None:
        if finish_editing(self.window()) and self.session.current("best_planes") is self._result:
            settings = with_planes(self.session.project.balancing, self._best)
            self.session.document.edit(("balancing",), settings, tr("Use the best planes"))

    def table(self) -> Table:
        return tables.planes_table(self._result)
