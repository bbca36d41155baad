"""The fatigue verdict and the allowable amplitudes, as tables and against speed and frequency."""

from functools import partial
from typing import Any

import numpy as np

from bladestudio.analysis.fatigue.maps import stress_curve
from bladestudio.analysis.fatigue.results import Margin
from bladestudio.analysis.fatigue.tables import allowable_table, fatigue_table
from bladestudio.analysis.resonance.picks import resonance_pick
from bladestudio.analysis.resonance.results import Resonance
from bladestudio.gui.fatigue_picks import margin_name, picked_allowable, picked_margin
from bladestudio.gui.text import tr
from bladestudio.gui.views.campbell import CampbellView
from bladestudio.gui.views.families import family_colours
from bladestudio.gui.widgets.plot import PlotView
from bladestudio.gui.widgets.result_table import TableView
from bladestudio.presentation.context import Pick, Unavailable
from bladestudio.presentation.table import Column, Table
from bladestudio.presentation.wording import amount, mode_name

_SYMBOLS = {"flutter": "star", "overloaded": "s", "fails": "d", "factor too small": "t1"}
_MOST_CURVES = 6


def marker_size(share: float) -> int:
    """In pixels, so that the area goes with a share of the largest stress, but the least can be seen."""
    return max(round(30 * share**0.5), 6)


def _describe(view: PlotView, margin: Margin) -> str:
    lines = [margin_name(margin), tr(margin.outcome)]
    if margin.amplitude:
        lines[1] += ": " + amount(margin.spot.alternating, "stress", view.session.units)
    if margin.safety_factor:
        lines[1] += tr(", safety factor {0:.2f}").format(margin.safety_factor)
    return "\n".join(lines)


def _mark_margins(view: PlotView, margins: list[Margin], x: Any, y: Any, sizes: list[int]) -> None:
    for margin, across, up, size in zip(margins, x, y, sizes, strict=True):
        outcome = margin.outcome
        colour = view.session.theme.good if outcome == "passes" else view.session.theme.verdict(outcome)
        symbol, filled = _SYMBOLS.get(outcome, "o"), outcome != "not judged"
        view.dots([across], [up], colour, tr(outcome).capitalize(), symbol, size, filled)
    view.targets(x, y, lambda i: _describe(view, margins[i]), lambda i: resonance_pick(margins[i].resonance))


class FatigueTable(TableView):
    title = "Verdict"

    def content(self) -> tuple[Any, ...]:
        picked_margin(self.session)
        return (self.session.result("fatigue"),)

    def draw(self, *content: Any) -> None:
        self.fill(fatigue_table(content[0]))


class StressCampbellView(CampbellView):
    title = "Campbell by stress"

    def content(self) -> tuple[Any, ...]:
        return self.session.result("fatigue"), *super().content()

    def draw(self, *content: Any) -> None:
        self._result = content[0]
        super().draw(*content[1:])

    def _crossings(self, resonances: list[Resonance]) -> None:
        shown = set(map(resonance_pick, resonances))
        margins = [m for m in self._result.margins if resonance_pick(m.resonance) in shown]
        most = max((m.spot.alternating for m in self._result.margins if m.amplitude), default=0)
        sizes = [marker_size(m.spot.alternating / most) if m.amplitude and most else 12 for m in margins]
        x, y = [m.resonance.speed_rpm for m in margins], [m.resonance.frequency_hz for m in margins]
        _mark_margins(self, margins, x, y, sizes)
        if most:
            text = tr("Area by stress, up to {0}").format(amount(most, "stress", self.session.units, 3))
            self.name(text, "", self.session.theme.text)

    def table(self) -> Table:
        return fatigue_table(self._result)


class StressSpeedView(PlotView):
    """The curves are those of the worst orders and the picked one; the peaks are those of all."""

    title = "Stress against speed"

    def content(self) -> tuple[Any, ...]:
        session = self.session
        result, sweep, response = (session.result(name) for name in ("fatigue", "modes", "response"))
        solved = [curve.order for curve in response.orders if len(curve.speeds_rpm)]
        if not (solved or any(m.amplitude for m in result.margins)):
            raise Unavailable(tr("No order has a response. The table says why."))
        ranked = [
            k for k in dict.fromkeys([*(m.resonance.order for m in result.margins), *solved]) if k in solved
        ]
        picked = [pick.order] if (pick := session.pick) and pick.order and pick.order in solved else []
        orders = sorted({*ranked[:_MOST_CURVES], *picked})
        curves = [
            session.derived.get(
                f"stress of order {k}", response.fingerprint, partial(stress_curve, sweep, response, k)
            )
            for k in orders
        ]
        self._curves = dict(zip(orders, curves, strict=True))
        return result, response, str(orders), len(solved)

    def draw(self, *content: Any) -> None:
        (result, response, _, count), theme, top = content, self.session.theme, 0.0
        self._factor = result.mistuning_factor
        self.begin((tr("Speed"), "speed"), (tr("Largest alternating stress"), "stress"))
        for index, (order, (speeds, stresses)) in enumerate(self._curves.items()):
            shown = self.shown(self._factor * stresses, "stress")
            self.line(speeds, shown, theme.series[index % len(theme.series)], f"{tr('EO')} {order}")
            top = max(top, shown.max())
        if count > len(self._curves):
            self.name(tr("{0} of {1} orders drawn").format(len(self._curves), count), "", theme.text)
        margins = [m for m in result.margins if m.amplitude]
        y = self.shown([m.spot.alternating for m in margins], "stress")
        _mark_margins(self, margins, [m.speed_rpm for m in margins], y, [10] * len(margins))
        self.frame(
            (response.from_rpm, max(response.to_rpm, response.from_rpm + 1)),
            (0, 1.08 * y.max(initial=top) or 1),
        )

    def mark(self) -> None:
        margins = [m for m in self.session.result("fatigue").margins if m.amplitude]
        here = [m for m in margins if resonance_pick(m.resonance) == self.session.pick]
        self.ring(
            (here[0].speed_rpm, float(self.shown(here[0].spot.alternating, "stress"))) if here else None
        )

    def table(self) -> Table:
        rows = [
            (order, rpm, self._factor * pa)
            for order, curve in self._curves.items()
            for rpm, pa in curve.T.tolist()
        ]
        return Table(
            "stress_speed", self.title, tuple(Column(k, k) for k in ("order", "rpm", "alternating_pa")), rows
        )


class AllowableTable(TableView):
    title = "Allowable amplitudes"

    def content(self) -> tuple[Any, ...]:
        return (self.session.result("allowables"),)

    def draw(self, *content: Any) -> None:
        self.fill(allowable_table(content[0]))


class AllowablePlot(PlotView):
    title = "Allowable amplitudes"

    def content(self) -> tuple[Any, ...]:
        result = self.session.result("allowables")
        if not any(row.amplitude for row in result.allowables):
            raise Unavailable(picked_allowable(self.session).note)
        return result, self.session.result("modes")

    def draw(self, *content: Any) -> None:
        (self._result, sweep), theme = content, self.session.theme
        rows, speed = [row for row in self._result.allowables if row.amplitude], self._result.speed_rpm
        x, y = (
            np.array([row.frequency_hz for row in rows]),
            self.shown([row.amplitude for row in rows], "amplitude"),
        )
        labels, colours = np.array([row.label for row in rows]), family_colours(sweep, theme)
        self.begin((tr("Frequency"), "frequency"), (tr("Allowable tip amplitude"), "amplitude"))
        for label in dict.fromkeys(labels.tolist()):
            self.dots(
                x[labels == label], y[labels == label], colours.get(label, theme.muted), label or tr("Mode")
            )

        def describe(index: int) -> str:
            row = rows[index]
            name = mode_name(row.nodal_diameter, row.mode, row.label)
            return f"{name}\n{self._coordinates(x[index], y[index])}"

        self.targets(x, y, describe, lambda i: Pick(rows[i].nodal_diameter, speed, rows[i].mode))
        self.frame((0, 1.05 * x.max()), (0, 1.08 * y.max()))

    def mark(self) -> None:
        row = picked_allowable(self.session)
        self.ring(
            (row.frequency_hz, float(self.shown(row.amplitude, "amplitude"))) if row.amplitude else None
        )

    def table(self) -> Table:
        return allowable_table(self._result)
