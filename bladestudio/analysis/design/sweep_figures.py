"""The plots of a sweep over one or two dimensions. They fill while it runs."""

from dataclasses import replace
from functools import partial

import numpy as np

from bladestudio.analysis.design.dimensions import DIMENSIONS, as_mapping, in_words
from bladestudio.analysis.design.findings import VERDICT_GRADES
from bladestudio.analysis.design.overlays import orders_of
from bladestudio.analysis.design.results import DesignSweepResult, Trial
from bladestudio.analysis.design.tables import change_column, sweep_frequency_table, sweep_table
from bladestudio.analysis.resonance.figures import MARKERS
from bladestudio.model.design import Parameter
from bladestudio.model.units import UnitSystem, display_unit
from bladestudio.presentation.axis import Axis
from bladestudio.presentation.colours import GRADE_COLOURS
from bladestudio.presentation.context import Context, Unavailable
from bladestudio.presentation.figure import Figure
from bladestudio.presentation.wording import amount, at_speed, mode_name, number

_MEASURES = {
    "margin_percent": ("Least margin", "percent"),
    "mass": ("Mass", "mass"),
    "peak_stress": ("Peak stress", "stress"),
}
_MOST_WRITTEN = 9
_SHADES = np.linspace(0.08, 0.55, 24).tolist()


def _axis(parameter: Parameter, room: float = 0.05) -> Axis:
    """Over all its values, solved or not, with `room` as a share of their range."""
    column, values = change_column(parameter.dimension), parameter.values
    beyond, whole = room * (values[-1] - values[0]) or 0.5, parameter.dimension == "vane count"
    return Axis(column.title, column.quantity, values[0] - beyond, values[-1] + beyond, whole=whole)


def _edges(values: tuple[float, ...]) -> np.ndarray:
    """Of the cells round these values."""
    halves = np.diff(values) / 2 if len(values) > 1 else np.array([0.5])
    return np.array([values[0] - halves[0], *np.add(values, [*halves[: len(values) - 1], halves[-1]])])


def _describe(trial: Trial, units: UnitSystem) -> str:
    lines = [in_words(as_mapping(trial.changes)), trial.design.verdict if trial.design else trial.fault[:80]]
    for key, (title, quantity) in _MEASURES.items():
        if (value := getattr(trial.design, key, None)) is not None:
            lines.append(f"{title}: {amount(value, quantity, units)}")
    return "\n".join(filter(None, lines))


def _add_cells(
    figure: Figure, first: Parameter, second: Parameter, values: np.ndarray, key: str, units: UnitSystem
) -> tuple[np.ndarray, np.ndarray]:
    """Darker for more. `values` has one for each trial, or NaN. Returns the places of the trials' markers."""
    (title, quantity), across, up = _MEASURES[key], _edges(first.values), _edges(second.values)
    figure.x = replace(figure.x, low=across[0], high=across[-1])
    figure.y = replace(_axis(second), low=up[0], high=up[-1])
    i, j = np.divmod(np.arange(len(values)), len(second.values))
    x, y, known = np.array(first.values)[i], np.array(second.values)[j], np.isfinite(values)
    if not known.any():
        return x, y
    low, high = values[known].min(), values[known].max()
    shades = np.round((len(_SHADES) - 1) * (values - low) / (high - low or 1))
    ends = {shades[known].max(): f"to {amount(high, quantity, units, 3)}"}
    ends[0] = f"{title}: {amount(low, quantity, units, 3)}"
    middles, widths, heights = (
        (across[i] + across[i + 1]) / 2,
        0.99 * np.diff(across)[i],
        0.98 * np.diff(up)[j],
    )
    for shade in np.unique(shades[known]).astype(int):
        own, name = shades == shade, ends.get(shade, "")
        figure.bars(middles[own], heights[own], name, 0, widths[own], base=up[j[own]], opacity=_SHADES[shade])
    if max(len(first.values), len(second.values)) > _MOST_WRITTEN:
        return x, y
    for index in np.flatnonzero(known):
        text = number(display_unit(quantity, units).shown(values[index]), 3)
        figure.annotate(x[index], y[index] + 0.1 * heights.min(), text, side=(0, -1))
    return x, y + 0.25 * heights.min()


def outcome_figure(result: DesignSweepResult, context: Context) -> Figure:
    trials, (first, *second), units = result.trials, result.parameters, context.units
    titles = {key: title for key, (title, _) in _MEASURES.items()}
    if all(trial.fault for trial in trials):
        raise Unavailable("No design could be solved. See the warnings.")
    if {trial.design.margin_percent for trial in trials if trial.design} == {None}:
        del titles["margin_percent"]
    key = context.choose("What to plot", titles)
    values = np.array([getattr(trial.design, key, None) for trial in trials], float)
    caption = f"The {titles[key].lower()} of each design, and its verdict."
    figure = Figure(_axis(first), Axis(*_MEASURES[key]), caption, table=partial(sweep_table, result))
    if second:
        x, y = _add_cells(figure, first, second[0], values, key, units)
    else:
        x, y = np.array(first.values), values
        figure.line(x, y)
        if key == "margin_percent":
            figure.rule("y", 0, "", "line", "solid")
            figure.rule("y", context.project.operation.required_margin_percent, "Required")
    for verdict, grade in VERDICT_GRADES.items():
        own = np.array([bool(trial.design and trial.design.verdict == verdict) for trial in trials])
        name, symbol, _ = MARKERS.get(verdict, ("Not judged", "square", 0))
        figure.points(x[own], y[own], name, GRADE_COLOURS[grade], symbol, 10, filled=grade != "met")
    figure.targets(x, y, lambda index: _describe(trials[index], units))
    return figure


def _add_orders(figure: Figure, x: list[float], orders: list[set[int]], speed: float) -> None:
    """An order of all the designs is a line; one that follows the vane count is a mark."""
    for order in sorted(set.union(*orders)):
        places, hertz = [at for at, own in zip(x, orders, strict=True) if order in own], order * speed / 60
        if len(places) == len(x) > 1:
            figure.line(places, hertz, "Engine orders", "muted", "dashed", 1)
        else:
            figure.points(places, hertz, "Orders of the vanes", "muted", "square", filled=False)
        figure.annotate(places[0], hertz, f"EO {order}", "muted")


def frequency_figure(result: DesignSweepResult, context: Context) -> Figure:
    """The excited nodal diameters against the first parameter, for one value of any second."""
    (first, *others), start = result.parameters, 0
    for second in others:
        name, unit = second.dimension.capitalize(), DIMENSIONS[second.dimension].unit
        titles = {index: f"{name} {value:+g} {unit}" for index, value in enumerate(second.values)}
        start = context.choose("What to plot", titles)
    trials = result.trials[start :: len(result.trials) // len(first.values)]
    figure = Figure(
        _axis(first), Axis("Frequency", "frequency"), table=partial(sweep_frequency_table, result)
    )
    x = [value for value, trial in zip(first.values, trials, strict=True) if trial.design]
    if not (designs := [trial.design for trial in trials if trial.design]):
        return figure
    speed, diameters = designs[0].speed_rpm, designs[0].nodal_diameters
    orders = [orders_of(design.resonances) for design in designs]
    excited = {order.nodal_diameter for own in orders for order in own.values()} or set(diameters)
    hertz, top = np.array([design.frequencies_hz for design in designs]), 0.0

    def tip(d: int, m: int, index: int) -> str:
        name = mode_name(diameters[d], m + 1, designs[index].labels[d][m])
        return f"{name}\n{at_speed(hertz[index, d, m], speed)}"

    for d, m in np.ndindex(hertz.shape[1:]):
        if diameters[d] in excited:
            figure.line(x, hertz[:, d, m], f"Mode {m + 1}", m, symbol="circle", tips=partial(tip, d, m))
            top = max(top, float(hertz[:, d, m].max()))
    figure.y = Axis(f"Frequency at {speed:.0f} rpm", "frequency", 0, 1.08 * top or 1)
    _add_orders(figure, x, [set(own) for own in orders], speed)
    return figure
