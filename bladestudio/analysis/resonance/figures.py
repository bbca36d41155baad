"""Resonances on the Campbell diagram, and their shapes."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from bladestudio.analysis.modes.campbell import campbell
from bladestudio.analysis.modes.figures import SHAPE_LEGEND, shape_panel
from bladestudio.analysis.modes.results import SweepResult
from bladestudio.analysis.modes.shapes import mode_at
from bladestudio.analysis.resonance.finding import GRADES
from bladestudio.analysis.resonance.picks import resonance_name, resonance_pick
from bladestudio.analysis.resonance.results import Resonance, ResonanceResult
from bladestudio.presentation.context import Context
from bladestudio.presentation.figure import Annotation, Figure, Symbol
from bladestudio.presentation.painting import Painting, SectorPanel, WheelPanel
from bladestudio.presentation.wording import at_speed, mode_name

MARKERS: dict[str, tuple[str, Symbol, int]] = {
    "no band": ("Crossing", "circle", 8),
    "clear": ("Clear", "circle", 8),
    "margin too small": ("Margin too small", "triangle", 13),
    "in band": ("In band", "diamond", 14),
}
"""By verdict: the name, symbol and size. Those that do not meet the requirement are solid and red."""
_MOST_PICTURES = 4
_HEIGHTS = {"orders": "Up to the highest order", "modes": "All modes"}


def add_crossings(figure: Figure, rows: Sequence[Resonance], coriolis: bool, pickable: bool = True) -> None:
    for verdict, (name, symbol, size) in MARKERS.items():
        fails = GRADES[verdict] == "not met"
        for crossing in (True, False):
            own = [row for row in rows if (row.verdict, row.crossing) == (verdict, crossing)]
            x, y = [row.speed_rpm for row in own], [row.frequency_hz for row in own]
            title, colour = name if crossing else "Near miss", "bad" if fails else "text"
            figure.points(x, y, title, colour, symbol, size, filled=fails and crossing)

    def tip(index: int) -> str:
        row = rows[index]
        mode = mode_name(row.nodal_diameter, row.mode, row.label, row.wave if coriolis else "")
        place = at_speed(row.frequency_hz, row.speed_rpm)
        return f"EO {row.order}, {row.source_names[:60]}: {row.separation}\n{mode}\n{place}"

    x, y = [row.speed_rpm for row in rows], [row.frequency_hz for row in rows]
    figure.targets(x, y, tip, (lambda index: resonance_pick(rows[index])) if pickable else None)
    # Where labels would collide, the order of the worse resonance keeps its own.
    figure.orders = list(dict.fromkeys([*(row.order for row in rows), *figure.orders]))


def campbell_figure(sweep: SweepResult, context: Context) -> Figure:
    """With the resonances, if they are solved. Modes far above every order would crowd the rest."""
    figure, diameters = campbell(sweep, context.project.operation, context)
    found = context.current("resonances")
    rows = [row for row in found.resonances if row.nodal_diameter in diameters] if found else []
    if found:
        add_crossings(figure, rows, sweep.coriolis)
    if figure.orders and context.choose("Frequencies", _HEIGHTS) == "orders":
        reach = max(figure.orders) * sweep.speeds_rpm[-1] / 60
        needed = max(reach, sweep.frequencies_hz[:, :, 0].max(), *(row.frequency_hz for row in rows))
        top = min(figure.y.high or 0, 1.3 * needed or np.inf)
        figure.y = replace(figure.y, high=top)
        # The frame would cut the label of a line just below it.
        figure.items = [i for i in figure.items if not (isinstance(i, Annotation) and i.y > 0.93 * top)]
    return figure


def printed_campbell(result: ResonanceResult, context: Context) -> Figure:
    return campbell_figure(context.result("modes"), context)


def resonance_shapes(result: ResonanceResult, context: Context) -> Iterator[Painting]:
    """Of those that are not clear, or else of the nearest."""
    if (sweep := context.current("modes")) is None:
        return
    mesh = sweep.solid.mesh
    rows = [row for row in result.resonances if row.verdict != "clear"] or result.resonances[:1]
    for row in rows[:_MOST_PICTURES]:
        mode = mode_at(sweep, row.nodal_diameter, row.speed_rpm, row.mode)
        panels: list[SectorPanel | WheelPanel] = [shape_panel(mode)]
        if row.nodal_diameter is not None:
            phases = np.exp(2j * np.pi * row.nodal_diameter * np.arange(mesh.sectors) / mesh.sectors)
            panels.append(WheelPanel(motion=(phases[:, None, None] * mode.shape).real))
        caption = f"{resonance_name(row)}, {at_speed(row.frequency_hz, row.speed_rpm)}: {row.verdict}."
        yield Painting(mesh, panels, caption, SHAPE_LEGEND, height=2.7)
