"""The Campbell diagram, in the parts from which every diagram of frequency against speed is made."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from bladestudio.analysis.modes.interference import engine_orders
from bladestudio.analysis.modes.order_spectrum import source_orders
from bladestudio.analysis.modes.picks import picked_mode
from bladestudio.analysis.modes.results import RIGID, EngineOrder, SweepResult
from bladestudio.analysis.modes.tables import frequency_table
from bladestudio.analysis.modes.tracking import CERTAIN_MATCH
from bladestudio.model.settings import Operation
from bladestudio.presentation.axis import Axis
from bladestudio.presentation.colours import Colour
from bladestudio.presentation.context import Context, Pick
from bladestudio.presentation.figure import Figure, Stroke
from bladestudio.presentation.table import Table
from bladestudio.presentation.wording import at_speed, diameter_name, mode_name

Diameters = Collection[int | None]

_TARGETS_ALONG = 60
_MOST_NAMED_SOURCES = 6
_MOST_TAGS = 40
_WAVES: dict[str, tuple[str, str, Stroke]] = {
    "backward": ("BW", "Backward wave", "solid"),
    "forward": ("FW", "Forward wave", "dash-dot"),
}


def family_colours(sweep: SweepResult) -> dict[str, Colour]:
    """By label, lowest mode first, and the same in every diagram. Disk modes are grey."""
    present = dict.fromkeys(np.array(sweep.labels).transpose(2, 0, 1).ravel().tolist())
    plain: dict[str, Colour] = {"disk": "muted", RIGID: "text"}
    labels = (each for each in dict.fromkeys([*sweep.blade_mode_labels, *present]) if each in present)
    coloured = {label: index for index, label in enumerate(each for each in labels if each not in plain)}
    return {**coloured, **{label: colour for label, colour in plain.items() if label in present}}


def frequency_axis(sweep: SweepResult, top_hz: float, title: str = "Frequency") -> Axis:
    """It starts below zero if rigid-body modes would hide behind the frame."""
    rigid = any(each.rigid for each in sweep.harmonics)
    return Axis(title, "frequency", -0.03 * top_hz if rigid else 0.0, top_hz)


def speed_axis(speeds_rpm: np.ndarray) -> Axis:
    low, high = float(speeds_rpm[0]), float(speeds_rpm[-1])
    room = 0.01 * (high - low) or max(0.1 * high, 100.0)
    return Axis("Speed", "speed", max(low - room, 0), high + room)


def choose_diameters(context: Context, solved: Diameters, operation: Operation) -> int | str:
    """From a list above the plot: "excited", "all" or one of them."""
    choices: dict[int | str, str] = {"excited": "Excited diameters", "all": "All diameters"}
    if not operation.sources:
        choices = {"excited": "All diameters (no sources yet)"}
    choices |= {each: diameter_name(each) for each in solved if each is not None and each >= 0}
    if None in solved:
        choices = {"excited": "Not cyclic"}
    return context.choose("Nodal diameters", choices)


def shown_diameters(solved: Diameters, orders: Sequence[EngineOrder], chosen: int | str) -> set[int | None]:
    diameters = set(solved)
    if isinstance(chosen, int):
        diameters = {chosen}
    elif chosen == "excited" and orders:
        diameters = {order.nodal_diameter for order in orders}
    # The wave that an order does not excite is drawn too, to show how far the two have parted.
    return diameters | {-each for each in diameters if each and -each in solved}


def add_bands(figure: Figure, operation: Operation) -> None:
    """The operating bands and their margin, on an axis of speed."""
    for band in operation.bands:
        figure.band(band.low_rpm, band.high_rpm, "Band", 0.17, label=band.name)
        figure.band(*operation.with_margin(band), "Margin", 0.085)


def add_orders(figure: Figure, orders: Sequence[EngineOrder], operation: Operation) -> None:
    """Their lines, across a speed axis whose ends are stated."""
    numbers, low, high = [order.order for order in orders], figure.x.low or 0.0, figure.x.high or 0.0
    ends = np.array([0, 2 * high, np.nan])
    figure.line(np.tile(ends, len(orders)), np.outer(numbers, ends / 60).ravel(), "", "muted", "dashed", 1)
    figure.orders = list(dict.fromkeys([*figure.orders, *numbers]))
    for source in operation.sources[:_MOST_NAMED_SOURCES]:
        if own := [str(n) for n in source_orders(source) if n in numbers]:
            listed = ", ".join(own if len(own) < 6 else [*own[:2], "…", own[-1]])
            figure.key(f"EO {listed}: {source.name}", "muted", "dashed")
    along = np.linspace(low, high, 2 * _TARGETS_ALONG)

    def tip(index: int) -> str:
        order = orders[index // len(along)]
        excites = "" if order.nodal_diameter is None else f"\n{diameter_name(order.nodal_diameter)}"
        return f"EO {order.order}, {', '.join(order.sources)[:60]}{excites}"

    figure.targets(np.tile(along, len(orders)), np.outer(numbers, along / 60).ravel(), tip)


def _add_branches(figure: Figure, sweep: SweepResult, rows: list[int], pickable: bool) -> None:
    """Each step of a branch takes the colour of its shape at the higher speed."""

    def followed(values: np.ndarray) -> np.ndarray:
        return np.take_along_axis(values[rows], sweep.branches[rows], axis=2)

    def steps_of(values: np.ndarray, chosen: np.ndarray) -> np.ndarray:
        gaps = np.full(chosen.sum(), np.nan)
        return np.column_stack([values[:, :-1][chosen], values[:, 1:][chosen], gaps])

    hertz, labels = followed(sweep.frequencies_hz), followed(np.array(sweep.labels))
    waves = followed(np.array(sweep.waves)) if sweep.waves else np.full(hertz.shape, "")
    rpm, certain = np.broadcast_to(sweep.speeds_rpm[:, None], hertz.shape), sweep.match[rows] >= CERTAIN_MATCH
    forward, width = waves[:, 1:] == "forward", 1.7 if len(rows) <= 8 else 1.0
    strokes: dict[Stroke, np.ndarray] = {
        "solid": certain & ~forward,
        "dash-dot": certain & forward,
        "dotted": ~certain,
    }
    for label, colour in family_colours(sweep).items():
        own, name = labels == label, label or "Mode"
        if len(sweep.speeds_rpm) == 1:
            figure.points(rpm[own], hertz[own], name, colour)
        for stroke, chosen in strokes.items():
            if (steps := own[:, 1:] & chosen).any():
                figure.line(steps_of(rpm, steps), steps_of(hertz, steps), "", colour, stroke, width)
                figure.key(name, colour, "solid")
        if label and len(sweep.speeds_rpm) > 1:
            for start in np.sort(hertz[:, 0][own[:, 0]])[:1]:
                figure.annotate(float(sweep.speeds_rpm[0]), start, label, colour, (1, 1), optional=True)
    if not certain.all():
        figure.key("Uncertain match", stroke="dotted")
    _tag_waves(figure, float(sweep.speeds_rpm[-1]), hertz[:, -1].ravel(), waves[:, -1].ravel())
    _add_branch_targets(figure, sweep, rows, hertz, pickable)


def _tag_waves(figure: Figure, rpm: float, hertz: np.ndarray, waves: np.ndarray) -> None:
    """BW and FW at the ends of the branches, each on the side away from its nearest neighbour."""
    for wave, (tag, title, stroke) in _WAVES.items():
        if (waves == wave).any():
            figure.key(f"{title} ({tag})", stroke=stroke)
    tagged = [index for index in np.argsort(hertz) if waves[index] in _WAVES]
    gaps = np.diff(hertz[tagged], prepend=-np.inf, append=np.inf)
    for place, index in enumerate(tagged if len(tagged) <= _MOST_TAGS else ()):
        side = -1, 1 if gaps[place] <= gaps[place + 1] else -1
        figure.annotate(rpm, hertz[index], _WAVES[waves[index]][0], side=side, optional=True)


def _add_branch_targets(
    figure: Figure, sweep: SweepResult, rows: list[int], hertz: np.ndarray, pickable: bool
) -> None:
    """Anywhere on a branch stands for its nearest solved speed, so that no value is read off a line."""
    last = len(sweep.speeds_rpm) - 1
    along = np.linspace(0, last, last * -(-_TARGETS_ALONG // max(last, 1)) + 1)
    below, share = along.astype(int), (along % 1)[None, :, None]
    y = hertz[:, below] * (1 - share) + hertz[:, np.minimum(below + 1, last)] * share
    x = np.interp(along, np.arange(last + 1), sweep.speeds_rpm)[None, :, None]

    def place(index: int) -> tuple[int, int, int]:
        row, step, branch = np.unravel_index(index, y.shape)
        d, s = rows[row], round(float(along[step]))
        return d, s, int(sweep.branches[d, s, branch])

    def pick(index: int) -> Pick:
        d, s, m = place(index)
        return Pick(sweep.nodal_diameters[d], float(sweep.speeds_rpm[s]), m + 1)

    def tip(index: int) -> str:
        d, s, m = place(index)
        wave = sweep.waves[d][s][m] if sweep.waves else ""
        name = mode_name(sweep.nodal_diameters[d], m + 1, sweep.labels[d][s][m], wave)
        return f"{name}\n{at_speed(sweep.frequencies_hz[d, s, m], sweep.speeds_rpm[s])}"

    figure.targets(x, y, tip, pick if pickable else None)


def campbell(
    sweep: SweepResult, operation: Operation, context: Context, pickable: bool = True
) -> tuple[Figure, set[int | None]]:
    """Branches, orders and bands, with the nodal diameters that are drawn.

    One that is not `pickable` is of another design than the project's solved one.
    """
    mesh, solved = sweep.solid.mesh, sweep.nodal_diameters
    orders = engine_orders(operation, mesh.sectors if mesh.cyclic else None, sweep.coriolis)
    diameters = shown_diameters(solved, orders, choose_diameters(context, solved, operation))
    rows = [row for row, each in enumerate(solved) if each in diameters]

    def table() -> Table:
        whole = frequency_table(sweep)
        return replace(
            whole, name="campbell", rows=[row for row in whole.rows if row[1] in diameters], picks=()
        )

    def ring(context: Context) -> tuple[float, float] | None:
        mode = picked_mode(context)
        return (mode.speed_rpm, mode.frequency_hz) if mode.nodal_diameter in diameters else None

    scope = ""
    if mesh.cyclic:
        listed = ", ".join(map(str, sorted({abs(each or 0) for each in diameters})))
        scope = " of all nodal diameters" if len(rows) == len(solved) else f" of the nodal diameters {listed}"
    figure = Figure(
        speed_axis(sweep.speeds_rpm),
        frequency_axis(sweep, 1.1 * float(sweep.frequencies_hz[rows].max()) or 1.0),
        f"Campbell diagram{scope}.",
        height=4.2,
        table=table,
        ring=ring if pickable else None,
    )
    _add_branches(figure, sweep, rows, pickable)
    add_orders(figure, [order for order in orders if order.nodal_diameter in diameters], operation)
    add_bands(figure, operation)
    return figure, diameters
