"""The sensitivities as bars, and the metal map on paper."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from bladestudio.analysis.design.dimensions import DIMENSIONS
from bladestudio.analysis.design.findings import mapped_mode, sensitivity_finding, stiffest_row
from bladestudio.analysis.design.focus import in_focus
from bladestudio.analysis.design.results import MetalMap, SensitivityResult, percent_rates
from bladestudio.analysis.design.tables import sensitivity_table
from bladestudio.presentation.axis import Axis
from bladestudio.presentation.context import Context, Unavailable
from bladestudio.presentation.figure import Figure
from bladestudio.presentation.painting import Painting, both_sides
from bladestudio.presentation.wording import at_speed, mode_name

_MOST_MODES = 6
_TARGETS_ALONG = np.linspace(0, 1, 30)


def sensitivity_figure(result: SensitivityResult, context: Context) -> Figure:
    """Of the mode in focus or, where there is none, of the lowest modes."""
    if not result.dimensions:
        raise Unavailable(sensitivity_finding(result, context).sentence)
    pick, places = in_focus(context), -np.arange(len(result.dimensions))
    row = result.nodal_diameters.index(pick.nodal_diameter) if pick else stiffest_row(result)
    modes = [pick.number - 1] if pick else range(min(len(result.labels[row]), _MOST_MODES))
    diameter, rates = result.nodal_diameters[row], percent_rates(result)[:, row]
    names = {float(place): name.capitalize() for place, name in zip(places, result.dimensions, strict=True)}
    wave = "" if diameter is None else f", at {diameter} nodal diameters"
    figure = Figure(
        Axis("Change per 1 % of the dimension, or per 1° of stagger", "percent"),
        Axis("", "", 0.4 - len(places), 0.6, names=names),
        f"What 1 % more of each dimension does to the frequencies and the mass, or 1° more of stagger{wave}.",
        height=3.8,
        table=partial(sensitivity_table, result),
    )

    def tip(mode: int, index: int) -> str:
        k = index % len(places)
        name, hertz, mass = result.dimensions[k], result.hz_per_unit[k, row, mode], result.mass_percent[k]
        return f"{name.capitalize()}: {hertz:+.4g} Hz and {mass:+.3f} % of mass per 1 {DIMENSIONS[name].unit}"

    thickness = 0.8 / (len(modes) + 0.5)
    for count, mode in enumerate(modes, 1):
        own, foot = rates[:, mode], places + 0.4 - count * thickness
        name = "Frequency" if pick else mode_name(None, mode + 1, result.labels[row][mode])
        figure.bars(own / 2, thickness, name, width=np.abs(own), base=foot, tips=partial(tip, mode))
        figure.targets(np.outer(_TARGETS_ALONG, own), foot + thickness / 2, partial(tip, mode))
    mass, tips = result.mass_percent, partial(tip, modes[0])
    figure.bars(
        mass / 2, thickness / 2, "Mass of the wheel", "muted", np.abs(mass), base=places - 0.4, tips=tips
    )
    figure.rule("x", 0, "", "text", "solid")
    if pick:
        name = mode_name(diameter, pick.number, result.labels[row][modes[0]])
        figure.heading = f"{name}: {at_speed(result.frequencies_hz[row, modes[0]], result.speed_rpm)}"
    return figure


def metal_paintings(result: MetalMap, context: Context) -> Iterator[Painting]:
    # A few nodes at corners would otherwise take the whole scale.
    reach = np.percentile(np.abs(result.hz_per_kg[result.surface]), 98)
    caption = (
        f"Where added metal raises (red) or lowers (blue) {mapped_mode(result)}. The scale leaves out the "
        "largest 2 % of the values."
    )
    per_gram = 1e-3 * result.hz_per_kg.clip(-reach, reach)
    yield both_sides(result.mesh, per_gram, ("Hz per gram", ""), caption, context.units)
