"""The plots of balancing that show distributions and compare the schemes."""

from typing import Any

import numpy as np
import pyqtgraph as pg

from bladestudio.analysis.balancing import tables
from bladestudio.analysis.balancing.rayleigh import exceedance, exceeded
from bladestudio.analysis.balancing.tables import PROBABILITIES, in_unit, scheme_name
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.views.rotor_drawing import RotorPlot
from bladestudio.gui.widgets.basics import Choice
from bladestudio.gui.widgets.plot import DASH_DOT, DASHED, DOTTED, SOLID, PlotView
from bladestudio.model.units import display_unit
from bladestudio.presentation.table import Table
from bladestudio.presentation.wording import number

_STYLES = (DOTTED, DASH_DOT, DASHED, SOLID)


def _critical_name(critical: int, speed_rpm: float) -> str:
    return tr("Critical speed {0}, {1:.0f} rpm").format(critical, speed_rpm)


def _bars(view: PlotView, colour: str, name: str, **shape: Any) -> None:
    view.plot.addItem(pg.BarGraphItem(brush=colour, pen=pg.mkPen(view.session.theme.base), **shape))
    view.name(name, "■", colour)


class _ExceedancePlot(RotorPlot):
    def draw_curves(self, title: str, result: Any, parameters: dict[str, float]) -> None:
        """One curve of equation (28) for each parameter, beside the permissible unbalance."""
        theme, unit = self.session.theme, result.unit
        self.begin((f"{title} ({unit})", ""), (tr("Rotors above it"), "percent"))
        for index, (name, parameter) in enumerate(parameters.items()):
            x, y = in_unit(exceeded(parameter, PROBABILITIES), unit), 100 * PROBABILITIES
            self.line(x, y, theme.series[index], tr(name), _STYLES[index - len(parameters)], 2.2)
            texts = [
                f"{name}\n" + tr("{0:.3g} % above {1} {2}").format(share, number(value, 4), unit)
                for value, share in zip(x, y, strict=True)
            ]
            self.targets(x, y, texts.__getitem__)
        widest = in_unit(max(3.3 * max(parameters.values()), 1.1 * (result.permissible or 0)), unit) or 1
        if result.permissible:
            place = in_unit(result.permissible, unit)
            name = tr("Permissible, {0} {1}").format(number(place, 3), unit)
            self.line([place, place], [0, 100], theme.bad, name, width=1.2)
        level = result.exceedance_percent
        self.line([0, widest], [level, level], theme.muted, f"{level:g} %", DOTTED, 1)
        self.frame((0, widest), (0, 101))


class InitialPlot(_ExceedancePlot):
    title = "Initial unbalance"

    def content(self) -> tuple[Any, ...]:
        return (self.session.result("initial_unbalance"),)

    def draw(self, *content: Any) -> None:
        self._result = result = content[0]
        self.draw_curves(tr("Total unbalance"), result, {"As assembled": result.parameter})

    def table(self) -> Table:
        return tables.distribution_table(self._result)


class SchemePlot(_ExceedancePlot):
    title = "Exceedance"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.critical = Choice(tr("Critical speed"), lambda _: self.refresh(), 24)
        self.controls.addWidget(self.critical)

    def content(self) -> tuple[Any, ...]:
        result = self.session.result("balancing")
        titles = {row.critical: _critical_name(row.critical, row.speed_rpm) for row in result.outcomes}
        self.critical.offer(titles, self.critical.value)
        return result, self.critical.value

    def draw(self, *content: Any) -> None:
        self._result, critical = content
        curves = {scheme_name(n): value for n, value in enumerate(self._result.parameters[critical - 1], 1)}
        self.draw_curves(tr("Modal unbalance"), self._result, curves)

    def table(self) -> Table:
        return tables.exceedance_table(self._result)


class VibrationPlot(RotorPlot):
    title = "Vibration"

    def content(self) -> tuple[Any, ...]:
        return (self.session.result("balancing"),)

    def draw(self, *content: Any) -> None:
        self._result = result = content[0]
        theme, (criticals, schemes) = self.session.theme, result.parameters.shape
        self.begin((tr("Critical speed"), "speed"), (tr("Most likely amplitude"), "amplitude"))
        ticks = {row.critical: f"{row.speed_rpm:.0f}" for row in result.outcomes}
        self.plot.getAxis("bottom").setTicks([list(ticks.items())])
        width, highest = 0.8 / schemes, 0.0
        symbol = display_unit("amplitude", self.session.units).symbol
        for scheme in range(1, schemes + 1):
            rows = [row for row in result.outcomes if row.scheme == scheme]
            x = np.arange(1, criticals + 1) + width * (scheme - (schemes + 1) / 2)
            y, limits = self.shown([(row.amplitude, row.limit_amplitude) for row in rows], "amplitude").T
            name = tr(scheme_name(scheme))
            _bars(self, theme.series[scheme - 1], name, x=x, height=y, width=width)
            texts = [f"{name}\n{number(value, 3)} {symbol}" for value in (*y, *limits)]
            self.targets(np.r_[x, x], np.r_[y, limits], texts.__getitem__)
            self.dots(x, limits, theme.series[scheme - 1], symbol="d", size=9, filled=False)
            highest = max(highest, *y, *limits)
        self.name(tr("Exceeded by {0:g} %").format(result.exceedance_percent), "◇", theme.text)
        self.frame((0.45, criticals + 0.55), (0, 1.07 * highest or 1))

    def table(self) -> Table:
        return tables.vibration_table(self._result)


class SharePlot(RotorPlot):
    title = "Joints' shares"

    def content(self) -> tuple[Any, ...]:
        return (self.session.result("initial_unbalance"),)

    def draw(self, *content: Any) -> None:
        self._result = result = content[0]
        series, (kinks, offsets) = self.session.theme.series, 100 * result.shares
        self.begin((tr("Joint"), ""), (tr("Share of the variance"), "percent"))
        x, totals = np.arange(1, len(kinks) + 1), kinks + offsets
        self.plot.getAxis("bottom").setTickSpacing(levels=[(1 + len(x) // 20, 0)])
        _bars(self, series[0], tr("Offset"), x=x, height=offsets, width=0.7)
        _bars(self, series[4], tr("Kink"), x=x, y0=offsets, height=kinks, width=0.7)
        text = tr("Joint {0} {1}\n{2:.1f} %")
        self.targets(x, totals, lambda index: text.format(index + 1, result.names[index], totals[index]))
        self.frame((0.4, len(x) + 0.6), (0, 1.07 * totals.max() or 1))

    def table(self) -> Table:
        return tables.share_table(self._result)


class BatchPlot(RotorPlot):
    title = "Fit to the batch"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.error = Choice(tr("Error"), lambda _: self.refresh())
        self.error.offer({"offset": tr("Offset"), "kink_mrad": tr("Kink")}, None)
        self.controls.addWidget(self.error)

    def content(self) -> tuple[Any, ...]:
        return self.session.result("joint_errors"), self.error.value

    def draw(self, *content: Any) -> None:
        self._result, error = content
        theme, fit = self.session.theme, getattr(self._result, error)
        title, quantity = (tr("Offset"), "amplitude") if error == "offset" else (tr("Kink (mrad)"), "")
        self.begin((title, quantity), (tr("Rotors above it"), "percent"))
        sizes = np.linspace(0, max(1.05 * fit.sizes.max(), 3.3 * fit.parameter) or 1, 100)
        x, interval = self.shown(sizes, quantity), tr("{0:g} % interval")
        self.line(x, 100 * exceedance(sizes, fit.parameter), theme.series[0], tr("Rayleigh law"), width=2)
        for bound in (fit.lower, fit.upper):
            name = interval.format(self._result.confidence_percent)
            self.line(x, 100 * exceedance(sizes, bound), theme.series[0], name, DASHED, 1)
        order = np.argsort(-fit.sizes)
        points = self.shown(fit.sizes[order], quantity), 100 * (np.arange(len(order)) + 0.5) / len(order)
        self.dots(*points, theme.text, tr("Measured"), size=6)
        names = [self._result.names[row] or tr("Rotor {0}").format(row + 1) for row in order]
        symbol = display_unit(quantity, self.session.units).symbol or "mrad"
        self.targets(*points, lambda index: f"{names[index]}\n{number(points[0][index], 3)} {symbol}")
        self.frame((0, x[-1]), (0, 101))

    def table(self) -> Table:
        return tables.batch_table(self._result)
