"""The plots of the disk alone."""

from functools import partial

import numpy as np

from bladestudio.analysis.classical.disk.results import ElasticityResult, ElasticMode, PlateResult
from bladestudio.analysis.classical.disk.tables import elasticity_table, plate_shape_table, plate_table
from bladestudio.presentation.axis import Axis
from bladestudio.presentation.colours import Colour
from bladestudio.presentation.context import Context, Unavailable
from bladestudio.presentation.figure import Figure, Symbol
from bladestudio.presentation.wording import counted

ONLY_RIGID = "The modes asked for are all those of a rigid body."


def _describe(mode: ElasticMode) -> str:
    text = f"{mode.frequency_hz:.1f} Hz by elasticity, nodal diameter {mode.nodal_diameter}"
    if mode.circles is None:
        return f"{text}\n{mode.axial_share:.0%} axial motion"
    return f"{text}\n{counted(mode.circles, 'circle')}, plate theory {mode.plate_error_percent:+.2f} %"


def _add_elastic(
    figure: Figure, modes: list[ElasticMode], name: str, colour: Colour, symbol: Symbol, size: float
) -> None:
    x, y = [mode.nodal_diameter for mode in modes], [mode.frequency_hz for mode in modes]
    figure.points(x, y, name, colour, symbol, size, filled=False, tips=lambda index: _describe(modes[index]))


def frequency_figure(result: PlateResult, context: Context) -> Figure:
    hertz, elastic, sweep = (
        result.frequencies_hz,
        context.current("disk_elasticity"),
        context.current("modes"),
    )
    if not hertz.any():
        raise Unavailable(ONLY_RIGID)
    figure = Figure(
        Axis("Nodal diameter", "", -0.3, len(hertz) - 0.7, whole=True),
        Axis("Frequency", "frequency", 0, 1.05 * hertz.max()),
        f"Frequencies of the disk as a thin plate{', and by elasticity' if elastic else ''}.",
        table=partial(elasticity_table, elastic) if elastic else partial(plate_table, result),
    )
    for circles, family in enumerate(hertz.T):
        name = f"Plate, {counted(circles, 'circle')}"
        figure.line(np.flatnonzero(family), family[family > 0], name, circles, symbol="circle")
    if elastic:
        paired = [mode for mode in elastic.modes if mode.circles is not None]
        unpaired = [mode for mode in elastic.modes if mode.circles is None]
        _add_elastic(figure, paired, "Elasticity", "text", "circle", 11)
        _add_elastic(figure, unpaired, "Elasticity alone", "muted", "diamond", 8)
    overlays = {False: "The disk alone"}
    if sweep and None not in sweep.nodal_diameters:
        overlays[True] = "With the bladed wheel in 3D"
    if context.choose("3D modes", overlays):
        name = f"Bladed wheel at {sweep.speeds_rpm[0]:.0f} rpm"
        figure.points(
            np.abs(sweep.nodal_diameters)[:, None], sweep.frequencies_hz[:, 0], name, "text", "triangle", 8
        )
    return figure


def shape_figure(result: PlateResult, context: Context) -> Figure:
    diameter = context.choose("Nodal diameter", {n: f"Nodal diameter {n}" for n in range(len(result.shapes))})
    figure = Figure(
        Axis("Radius", "length"),
        Axis("Deflection, over its peak"),
        f"The plate's shapes with {counted(diameter, 'nodal diameter')}.",
        height=2.2,
        table=partial(plate_shape_table, result, diameter),
    )
    for circles, hertz in enumerate(result.frequencies_hz[diameter]):
        name = f"{counted(circles, 'circle')}, {hertz:.1f} Hz"
        figure.line(result.radius, result.shapes[diameter, circles], name)
    return figure


def error_figure(result: ElasticityResult, context: Context) -> Figure:
    families = sorted({mode.circles for mode in result.modes if mode.circles is not None})
    if not families:
        raise Unavailable("No mode by elasticity has the shape of one of the plate's.")
    figure = Figure(
        Axis("Nodal diameter", whole=True),
        Axis("Plate theory over elasticity", "percent"),
        "How far the frequencies by plate theory lie above those by elasticity.",
        table=partial(elasticity_table, result),
    )
    for circles in families:
        modes = [mode for mode in result.modes if mode.circles == circles]
        x, y = [mode.nodal_diameter for mode in modes], [mode.plate_error_percent for mode in modes]
        figure.line(x, y, counted(circles, "circle"), circles, symbol="circle")
    return figure
