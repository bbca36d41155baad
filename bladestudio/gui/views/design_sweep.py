"""The plots of a sweep over one or two dimensions. They fill while it runs."""

from typing import Any

import numpy as np
import pyqtgraph as pg

from bladestudio.analysis.design.dimensions import DIMENSIONS, as_mapping, in_words
from bladestudio.analysis.design.results import DesignSweepResult, Trial
from bladestudio.analysis.design.tables import change_column, sweep_frequency_table, sweep_table
from bladestudio.gui.scene.legend import colour_scale
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.views.designs import orders_of
from bladestudio.gui.views.scatter import StudyPlot, on_request
from bladestudio.gui.widgets.basics import Choice
from bladestudio.gui.widgets.plot import DASHED
from bladestudio.model.design import Parameter
from bladestudio.presentation.table import Table
from bladestudio.presentation.wording import amount, at_speed, mode_name, number, titled

_MEASURES = {
    "margin_percent": ("Least margin", "percent"),
    "mass": ("Mass", "mass"),
    "peak_stress": ("Peak stress", "stress"),
}
_MARKERS = {"clear": "o", "not judged": "s", "margin too small": "t1", "in band": "d"}
_MOST_WRITTEN = 9


def _axis(parameter: Parameter) -> tuple[str, str]:
    column = change_column(parameter.dimension)
    return tr(column.title), column.quantity


def _padded(values: Any, share: float = 0.06) -> tuple[float, float]:
    low, high = (float(pick(values)) if len(values) else 0.0 for pick in (np.min, np.max))
    room = share * (high - low) or 0.1 * abs(high) or 1.0
    return low - room, high + room


def _edges(values: tuple[float, ...]) -> np.ndarray:
    """Of the cells round these values."""
    halves = np.diff(values) / 2 if len(values) > 1 else np.array([0.5])
    return np.array([values[0] - halves[0], *np.add(values, [*halves[: len(values) - 1], halves[-1]])])


class _SweepPlot(StudyPlot):
    analysis = "design_sweep"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.choice = Choice(tr("What to plot"), lambda _: self.refresh(), 16)
        self.controls.addWidget(self.choice)

    def content(self) -> tuple[Any, ...]:
        self._result: DesignSweepResult = on_request(self.session, self.analysis)
        self.choice.offer(choices := self._choices(), self.choice.value)
        self.choice.setVisible(bool(choices))
        return self._result, self.choice.value

    def _choices(self) -> dict[Any, str]:
        raise NotImplementedError


class OutcomePlot(_SweepPlot):
    title = "Margin, mass and stress"

    def _choices(self) -> dict[Any, str]:
        judged = any(t.design and t.design.margin_percent is not None for t in self._result.trials)
        return {key: tr(title) for key, (title, _) in _MEASURES.items() if judged or key != "margin_percent"}

    def draw(self, *content: Any) -> None:
        result, key = content
        (title, quantity), (first, *second) = _MEASURES[key], result.parameters
        values = self.shown([getattr(trial.design, key, None) for trial in result.trials], quantity)
        known = values[np.isfinite(values)]
        self.begin(_axis(first), _axis(second[0]) if second else (tr(title), quantity))
        if second:
            x, y = (each.ravel() for each in np.meshgrid(first.values, second[0].values, indexing="ij"))
            lift = self._cells(first, second[0], values, titled(tr(title), quantity, self.session.units))
            self._verdicts(result.trials, x, y + lift)
        else:
            x, y = np.array(first.values), values
            self.line(x, y, self.session.theme.series[0], connect="finite")
            if key == "margin_percent":
                required = self.session.project.operation.required_margin_percent
                self.line(x[[0, -1]], [required] * 2, self.session.theme.muted, tr("Required"), DASHED)
                known = np.append(known, [0, required])
            self._verdicts(result.trials, x, y)
            self.frame(_padded(x), _padded(known))
        there = np.flatnonzero(np.isfinite(y))
        self.targets(x[there], y[there], lambda index: self._describe(result.trials[there[index]]))

    def _cells(self, first: Parameter, second: Parameter, values: np.ndarray, title: str) -> float:
        """Returns how far above a cell's centre its marker goes."""
        across, up, colours = _edges(first.values), _edges(second.values), colour_scale()
        known, written = values[np.isfinite(values)], max(len(across), len(up)) <= _MOST_WRITTEN + 1
        low, high = (known.min(), known.max()) if len(known) else (0.0, 0.0)
        i, j = np.divmod(np.flatnonzero(np.isfinite(values)), len(second.values))
        shades = np.interp(known, (low, max(high, low + 1e-12)), (70, 255)).astype(int)
        if len(known):
            brushes = [pg.mkBrush(*colours[shade].tolist(), 170) for shade in shades]
            sides = {"x0": across[i], "x1": across[i + 1], "y0": up[j], "y1": up[j + 1]}
            self.plot.addItem(pg.BarGraphItem(**sides, brushes=brushes, pen=self.session.theme.base))
            for text, shade in (
                (f"{title}: {number(low, 3)}", 70),
                (tr("to {0}").format(number(high, 3)), 255),
            ):
                self.name(text, "█", pg.mkColor(*colours[shade].tolist()).name())
        for column, row, value in zip(i, j, known, strict=True) if written else ():
            text = pg.TextItem(number(value, 3), self.session.theme.text, anchor=(0.5, 0.15))
            text.setPos(first.values[column], second.values[row])
            self.plot.addItem(text)
        self.plot.showGrid(False, False)
        self.frame(_padded(across, 0.005), _padded(up, 0.005))
        return 0.2 * float(np.diff(up).min()) * written

    def _verdicts(self, trials: tuple[Trial, ...], x: np.ndarray, y: np.ndarray) -> None:
        for verdict, symbol in _MARKERS.items():
            own = np.array([bool(t.design and t.design.verdict == verdict) for t in trials]) & np.isfinite(y)
            if own.any():
                colour, title = self.session.theme.verdict(verdict), tr(verdict.capitalize())
                self.dots(x[own], y[own], colour, title, symbol, 10, verdict != "clear")

    def _describe(self, trial: Trial) -> str:
        lines = [
            in_words(as_mapping(trial.changes)),
            tr(trial.design.verdict) if trial.design else trial.fault[:80],
        ]
        for key, (title, quantity) in _MEASURES.items():
            if (value := getattr(trial.design, key, None)) is not None:
                lines.append(f"{tr(title)}: {amount(value, quantity, self.session.units)}")
        return "\n".join(filter(None, lines))

    def table(self) -> Table:
        return sweep_table(self._result)


class FrequencyPlot(_SweepPlot):
    """The excited nodal diameters against the first parameter, for one value of any second."""

    title = "Frequencies"

    def _choices(self) -> dict[Any, str]:
        return {
            index: f"{tr(second.dimension.capitalize())} {value:+g} {DIMENSIONS[second.dimension].unit}"
            for second in self._result.parameters[1:]
            for index, value in enumerate(second.values)
        }

    def draw(self, *content: Any) -> None:
        result, index = content
        first, theme = result.parameters[0], self.session.theme
        trials = result.trials[index or 0 :: len(result.trials) // len(first.values)]
        solved = [(value, t.design) for value, t in zip(first.values, trials, strict=True) if t.design]
        if not solved:
            self.begin(_axis(first), (tr("Frequency"), "frequency"))
            return
        x, designs = zip(*solved, strict=True)
        speed, diameters = designs[0].speed_rpm, designs[0].nodal_diameters
        self.begin(_axis(first), (tr("Frequency at {0:.0f} rpm").format(speed), "frequency"))
        excited = {order.nodal_diameter for design in designs for order in orders_of(design)} or set(
            diameters
        )
        hertz, top = np.array([design.frequencies_hz for design in designs]), 0.0
        for d, m in np.ndindex(hertz.shape[1:]):
            if diameters[d] in excited:
                colour, top = theme.series[m % len(theme.series)], max(top, float(hertz[:, d, m].max()))
                self.line(x, hertz[:, d, m], colour, tr("Mode {0}").format(m + 1))
                self.dots(x, hertz[:, d, m], colour)
                names = [mode_name(diameters[d], m + 1, each.labels[d][m]) for each in designs]
                texts = [f"{n}\n{at_speed(f, speed)}" for n, f in zip(names, hertz[:, d, m], strict=True)]
                self.targets(x, hertz[:, d, m], texts.__getitem__)
        self._orders(x, [{order.order for order in orders_of(design)} for design in designs], speed)
        self.frame(_padded(first.values), (0.0, 1.08 * top or 1.0))

    def _orders(self, x: tuple[float, ...], orders: list[set[int]], speed: float) -> None:
        """An order of all the designs is a line; one that follows the vane count is a mark."""
        muted = self.session.theme.muted
        for order in sorted(set.union(*orders)):
            places, hertz = [v for v, own in zip(x, orders, strict=True) if order in own], order * speed / 60
            if len(places) == len(x) > 1:
                self.line([x[0], x[-1]], [hertz] * 2, muted, tr("Engine orders"), DASHED, 1)
            else:
                self.dots(places, [hertz] * len(places), muted, tr("Orders of the vanes"), "s", 7, False)
            text = pg.TextItem(f"{tr('EO')} {order}", muted, anchor=(0.4, 1))
            text.setPos(places[0], hertz)
            self.plot.addItem(text, ignoreBounds=True)

    def table(self) -> Table:
        return sweep_frequency_table(self._result)
