"""The Haigh diagram: every node's mean and alternating stress, under the limit line."""

import numpy as np

from bladestudio.analysis.fatigue.maps import ZoneMap
from bladestudio.analysis.fatigue.picks import StressMap
from bladestudio.analysis.fatigue.wording import place_name
from bladestudio.presentation.axis import Axis
from bladestudio.presentation.context import Context
from bladestudio.presentation.figure import Figure
from bladestudio.presentation.table import Column, Table

_CELLS = 1500
"""Of nodes that fall in one cell of so many across the cloud, one is drawn: they would share a pixel."""
_COLUMNS = (
    Column("part", "Part"),
    Column("node", "Node"),
    Column("mean_pa", "Mean stress", "stress"),
    Column("alternating_pa", "Alternating stress", "stress"),
    Column("allowed_pa", "Limit", "stress"),
)


def _table(zones: list[ZoneMap]) -> Table:
    rows = [
        (zone.name, node + 1, mean, alternating, None if np.isnan(allowed) else allowed)
        for zone in zones
        for node, mean, alternating, allowed in zip(
            zone.nodes.tolist(), zone.mean, zone.alternating, zone.allowed, strict=True
        )
    ]
    return Table("haigh", "Haigh diagram", _COLUMNS, rows)


def _reading(context: Context, mean: float, alternating: float) -> str:
    return f"{context.amount(mean, 'stress')},  {context.amount(alternating, 'stress')}"


def _add_zone(figure: Figure, zone: ZoneMap, required: float, context: Context) -> None:
    name, colour = zone.name.capitalize(), 2 if zone.name == "disk" else 0
    points = np.array([zone.mean, zone.alternating])
    cells = np.round(_CELLS * points / (points.max(axis=1, keepdims=True) + 1e-30))
    drawn = np.unique(cells, axis=1, return_index=True)[1]
    x, y = points[:, drawn]

    def tip(index: int) -> str:
        return f"{name}, node {zone.nodes[drawn[index]] + 1}\n{_reading(context, x[index], y[index])}"

    figure.points(x, y, f"{name} nodes", colour, size=3, opacity=0.6, tips=tip)
    if np.isnan(zone.line).any():
        figure.key(f"{name}: no limit is known")
        return
    mean, allowed = zone.line
    figure.line(
        mean, allowed, f"{name} limit at {context.amount(zone.temperature_c, 'temperature', 3)}", colour
    )
    figure.line(mean, allowed / required, "", colour, "dashed", 1.2)
    figure.key(f"Over the factor {required:g}", stroke="dashed")


def haigh_figure(stresses: StressMap, context: Context) -> Figure:
    figure = Figure(
        Axis("Mean stress", "stress"),
        Axis("Alternating stress", "stress", 0),
        heading=stresses.name,
        table=lambda: _table(stresses.zones),
    )
    for zone in stresses.zones:
        _add_zone(figure, zone, stresses.required_factor, context)
    spot = stresses.spot
    text = f"{place_name(spot, context)}\n{_reading(context, spot.mean, spot.alternating)}"
    figure.points(spot.mean, spot.alternating, "Worst point", "bad", "diamond", 13, tips=lambda _: text)
    return figure
