"""Safety factors and stresses over the speed range, the damage of a duty, and the allowable amplitudes."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from bladestudio.analysis.fatigue import tables
from bladestudio.analysis.fatigue.findings import GRADES
from bladestudio.analysis.fatigue.maps import stress_curve
from bladestudio.analysis.fatigue.picks import margin_map, margin_name, picked_allowable
from bladestudio.analysis.fatigue.results import AllowableResult, FatigueResult, LifeResult, ResonanceMargin
from bladestudio.analysis.modes.campbell import add_bands, campbell, family_colours, speed_axis
from bladestudio.analysis.modes.frequency_rows import ORDER, SPEED
from bladestudio.analysis.resonance.picks import resonance_pick
from bladestudio.presentation.axis import Axis
from bladestudio.presentation.colours import GRADE_COLOURS
from bladestudio.presentation.context import Context, Pick, Unavailable
from bladestudio.presentation.figure import Figure, Symbol
from bladestudio.presentation.painting import Painting, both_sides
from bladestudio.presentation.table import Column, Table
from bladestudio.presentation.wording import mode_name

_SYMBOLS: dict[str, Symbol] = {
    "flutter": "star",
    "overloaded": "square",
    "fails": "diamond",
    "factor too small": "triangle",
}
_MOST_CURVES = 6


def marker_size(share: float) -> int:
    """In pixels, so that the area goes with a share of the largest stress, but the least can be seen."""
    return max(round(30 * share**0.5), 6)


def _add_margin(
    figure: Figure, margin: ResonanceMargin, x: float, y: float, context: Context, size: int = 10
) -> None:
    outcome, grade = margin.outcome, GRADES[margin.outcome]
    text = f"{margin_name(margin)}\n{outcome}"
    if margin.amplitude:
        text += f": {context.amount(margin.spot.alternating, 'stress')}"
    if margin.safety_factor:
        text += f", safety factor {margin.safety_factor:.2f}"
    figure.points(
        x,
        y,
        outcome.capitalize(),
        GRADE_COLOURS[grade],
        _SYMBOLS.get(outcome, "circle"),
        size,
        filled=grade != "not judged",
        tips=lambda _: text,
        picks=lambda _: resonance_pick(margin.resonance),
    )


def factor_figure(result: FatigueResult, context: Context) -> Figure:
    if not any(m.safety_factor for m in result.margins):
        raise Unavailable("No resonance has a safety factor. The table says why.")
    figure = Figure(
        speed_axis(np.array(context.project.sweep.speeds_rpm)),
        Axis("Safety factor", log=True),
        "The least safety factor of each resonance that has one.",
        table=partial(tables.fatigue_table, result),
    )
    for margin in result.margins:
        if margin.safety_factor:
            _add_margin(figure, margin, margin.speed_rpm, margin.safety_factor, context)
    figure.rule("y", result.required_factor, f"Required: {result.required_factor:g}", "bad")
    add_bands(figure, context.project.operation)
    return figure


def campbell_figure(result: FatigueResult, context: Context) -> Figure:
    figure, diameters = campbell(context.result("modes"), context.project.operation, context)
    figure.table = partial(tables.fatigue_table, result)
    most = max((m.spot.alternating for m in result.margins if m.amplitude), default=0)
    margins = [m for m in result.margins if m.resonance.nodal_diameter in diameters]
    for margin in margins:
        size = marker_size(margin.spot.alternating / most) if margin.amplitude and most else 12
        _add_margin(figure, margin, margin.resonance.speed_rpm, margin.resonance.frequency_hz, context, size)
    if most:
        figure.key(f"Area by stress, up to {context.amount(most, 'stress', 3)}")
    figure.orders = list(dict.fromkeys([*(m.resonance.order for m in margins), *figure.orders]))
    return figure


def stress_figure(result: FatigueResult, context: Context) -> Figure:
    """The curves are those of the worst orders and the selected one; the peaks are those of all."""
    sweep, response, pick = context.result("modes"), context.result("response"), context.pick
    solved = [curve.order for curve in response.orders if len(curve.speeds_rpm)]
    margins = [m for m in result.margins if m.amplitude]
    if not (solved or margins):
        raise Unavailable("No order has a response. The table says why.")
    ranked = dict.fromkeys(
        [*(m.resonance.order for m in result.margins if m.resonance.order in solved), *solved]
    )
    wanted = {*list(ranked)[:_MOST_CURVES], pick and pick.order}
    orders = [order for order in solved if order in wanted]
    rows: list[tuple[int, float, float]] = []
    columns = ORDER, SPEED, Column("alternating_pa", "Alternating stress", "stress")
    figure = Figure(
        speed_axis(sweep.speeds_rpm),
        Axis("Largest alternating stress", "stress", 0),
        table=lambda: Table("stress_speed", "Stress against speed", columns, rows),
    )
    for order in orders:
        compute = partial(stress_curve, sweep, response, order)
        speeds, tuned = context.cached(f"stress of order {order}", response.fingerprint, compute)
        stresses = result.mistuning_factor * tuned
        figure.line(speeds, stresses, f"EO {order}")
        rows += [(order, rpm, pa) for rpm, pa in zip(speeds.tolist(), stresses.tolist(), strict=True)]
    if len(orders) < len(solved):
        figure.key(f"{len(orders)} of {len(solved)} orders drawn")
    for margin in margins:
        _add_margin(figure, margin, margin.speed_rpm, margin.spot.alternating, context)
    return figure


def stress_paintings(result: FatigueResult, context: Context) -> Iterator[Painting]:
    """Of the resonance with the least factor."""
    sweep = context.current("modes")
    if sweep and context.current("response") and any(m.safety_factor for m in result.margins):
        stresses, values = margin_map(context), np.zeros(len(sweep.solid.mesh.nodes))
        for zone in stresses.zones:
            np.maximum.at(values, zone.nodes, zone.alternating)
        caption = f"Alternating stress of {stresses.name}."
        yield both_sides(sweep.solid.mesh, values, ("Alternating stress", "stress"), caption, context.units)


def damage_figure(result: LifeResult, context: Context) -> Figure:
    if not (rows := [row for row in result.rows if row.damage]):
        raise Unavailable("No damage was counted.")
    figure = Figure(
        Axis("Row of the table", "", 0.3, max(len(rows), min(len(result.rows), 5)) + 0.7, whole=True),
        Axis("Damage in one duty", low=0),
        "What each part of the duty adds to Miner's sum, at the worst node.",
        height=2.0,
        table=partial(tables.damage_table, result, context),
    )

    def tip(index: int) -> str:
        return f"{rows[index].name[:60]}, {rows[index].speed_rpm:.0f} rpm\n{rows[index].damage:.3g}"

    figure.bars(np.arange(1, len(rows) + 1), [row.damage for row in rows], width=0.5, tips=tip)
    return figure


def allowable_figure(result: AllowableResult, context: Context) -> Figure:
    if not (rows := [row for row in result.allowables if row.amplitude]):
        raise Unavailable(picked_allowable(context).note)

    def ring(context: Context) -> tuple[float, float] | None:
        row = picked_allowable(context)
        return (row.frequency_hz, row.amplitude) if row.amplitude else None

    figure = Figure(
        Axis("Frequency", "frequency", 0),
        Axis("Allowable tip amplitude", "amplitude", log=True),
        "The tip amplitude at which each free mode just meets the required factor.",
        table=partial(tables.allowable_table, result),
        ring=ring,
    )
    x, y = np.array([(row.frequency_hz, row.amplitude) for row in rows]).T
    labels, colours = np.array([row.label for row in rows]), family_colours(context.result("modes"))
    for label in dict.fromkeys(labels.tolist()):
        figure.points(
            x[labels == label], y[labels == label], label or "Mode", colours.get(label, "muted"), size=8
        )

    def tip(index: int) -> str:
        name = mode_name(rows[index].nodal_diameter, rows[index].mode, rows[index].label)
        return f"{name}\n{x[index]:.1f} Hz,  {context.amount(y[index], 'amplitude')}"

    figure.targets(
        x, y, tip, lambda index: Pick(rows[index].nodal_diameter, result.speed_rpm, rows[index].mode)
    )
    return figure
