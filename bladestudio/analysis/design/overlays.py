"""Several designs in one Campbell diagram. None is the project's solved one, so nothing picks a mode."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from bladestudio.analysis.design.dimensions import as_mapping, with_changes
from bladestudio.analysis.design.results import ComparisonResult, Design, DetuningResult, Trial
from bladestudio.analysis.design.tables import before_and_after, campbell_table
from bladestudio.analysis.modes import campbell
from bladestudio.analysis.modes.results import EngineOrder
from bladestudio.analysis.resonance.figures import add_crossings
from bladestudio.analysis.resonance.results import Resonance, ResonanceResult
from bladestudio.model.settings import Operation
from bladestudio.presentation.axis import Axis
from bladestudio.presentation.context import Context, Unavailable
from bladestudio.presentation.figure import Figure, Look, Series
from bladestudio.presentation.wording import at_speed, mode_name

_HEADROOM = 1.1


def orders_of(found: ResonanceResult | None) -> dict[int, EngineOrder]:
    return {order.order: order for order in found.orders} if found else {}


def branches(speeds: np.ndarray, hertz: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """`hertz` (nodal diameters, speeds, modes) as the x and y of one line with gaps."""
    curves = np.insert(hertz, len(speeds), np.nan, axis=1).transpose(0, 2, 1)
    return np.resize(np.append(speeds, np.nan), curves.size), curves.ravel()


def add_ghost(
    figure: Figure, name: str, speeds: np.ndarray, hertz: np.ndarray, orders: Iterable[int]
) -> None:
    """An earlier design's branches under everything else, and the `orders` that only it has."""
    width, opacity = (4, 0.28) if len(hertz) < 5 else (2, 0.16)
    figure.legend[name] = look = Look(name, "muted", "solid", width=width, opacity=opacity)
    figure.items.insert(0, Series(*branches(speeds, hertz), look))
    for order in orders:
        figure.line([0, 2 * speeds[-1]], [0, order * speeds[-1] / 30], "Its orders", "muted", "dotted", 1)


def _add_design(figure: Figure, name: str, design: Design, shown: set[int | None]) -> float:
    """Returns the highest frequency of its branches."""
    rows = [row for row, each in enumerate(design.nodal_diameters) if each in shown]
    hertz, speeds = design.campbell_hz[rows], design.speeds_rpm

    def tip(index: int) -> str:
        d, m, s = map(int, np.unravel_index(index, (len(rows), hertz.shape[2], len(speeds) + 1)))
        mode = mode_name(design.nodal_diameters[rows[d]], m + 1, "")
        return f"{name}\n{mode}\n{at_speed(hertz[d, s, m], speeds[s])}"

    figure.line(*branches(speeds, hertz), name, symbol="" if len(speeds) > 1 else "circle", tips=tip)
    return float(hertz.max(initial=0.0))


def _overlay(
    trials: Sequence[Trial], operation: Operation, context: Context
) -> tuple[Figure, set[int | None]]:
    """Each design in a colour of its own, with the nodal diameters that are drawn."""
    if not (designs := [(trial.name, trial.design) for trial in trials if trial.design]):
        raise Unavailable("No design could be solved. See the warnings.")
    cyclic = dict.fromkeys(d for _, design in designs for d in design.nodal_diameters if d is not None)
    chosen = campbell.choose_diameters(context, cyclic or [None], operation)
    caption = "Campbell diagrams of the designs, for the excited nodal diameters. Symbols are resonances."
    figure = Figure(campbell.speed_axis(designs[0][1].speeds_rpm), Axis(""), caption, height=3.8)
    top, drawn = 0.0, []
    orders: dict[int, EngineOrder] = {}
    crossings: list[Resonance] = []
    for name, design in designs:
        own = orders_of(found := design.resonances)
        shown = campbell.shown_diameters(design.nodal_diameters, [*own.values()], chosen) | {None}
        top = max(top, _add_design(figure, name, design, shown))
        drawn.append((name, design, shown))
        orders |= {number: order for number, order in own.items() if order.nodal_diameter in shown}
        crossings += [row for row in (found.resonances if found else ()) if row.nodal_diameter in shown]
    figure.y = Axis("Frequency", "frequency", 0, _HEADROOM * top or 1)
    figure.table = lambda: campbell_table(drawn)
    campbell.add_orders(figure, [*orders.values()], operation)
    campbell.add_bands(figure, operation)
    add_crossings(figure, crossings, context.project.sweep.coriolis, pickable=False)
    return figure, set().union(*(shown for *_, shown in drawn))


def comparison_figure(result: ComparisonResult, context: Context) -> Figure:
    return _overlay(result.trials, context.project.operation, context)[0]


def detuned_figure(result: DetuningResult, context: Context) -> Figure:
    """The design that was found, over the ghost of the present one."""
    (present, found), before = before_and_after(result), result.before
    if not result.changes:
        return _overlay([present], context.project.operation, context)[0]
    vanes = as_mapping(result.changes).get("vane count", 0)
    figure, shown = _overlay([found], with_changes(context.project, {"vane count": vanes}).operation, context)
    hertz = before.campbell_hz[[each in shown for each in before.nodal_diameters]]
    gone = orders_of(before.resonances).keys() - orders_of(result.after.resonances)
    add_ghost(figure, "Present design", before.speeds_rpm, hertz, gone)
    figure.y = replace(figure.y, high=max(figure.y.high or 0, _HEADROOM * hertz.max(initial=0)))
    return figure
