"""Pictures of modes, the stress of the picked one, and the convergence of the frequencies."""

from collections.abc import Iterator

import numpy as np

from bladestudio.analysis.modes.campbell import campbell
from bladestudio.analysis.modes.picks import picked_mode, picked_stress
from bladestudio.analysis.modes.results import RIGID, ConvergenceResult, SweepResult
from bladestudio.analysis.modes.shapes import PEAK_AMPLITUDE, Mode, mode_at
from bladestudio.analysis.modes.tables import convergence_table
from bladestudio.analysis.structure.span import span_figure
from bladestudio.analysis.structure.stress import peak_length, span_stress
from bladestudio.presentation.context import Context, Unavailable
from bladestudio.presentation.figure import Figure, curves
from bladestudio.presentation.painting import Painting, SectorPanel
from bladestudio.presentation.wording import mode_name

SHAPE_LEGEND = "Displacement over its peak"
_MOST_PICTURES = 8


def plain_campbell(sweep: SweepResult, context: Context) -> Figure:
    if context.current("resonances"):
        raise Unavailable("The diagram stands with the resonances.")
    return campbell(sweep, context.project.operation, context)[0]


def modal_span_figure(sweep: SweepResult, context: Context) -> Figure:
    mode, stress = picked_mode(context), picked_stress(context)
    if mode.label == RIGID:
        raise Unavailable("A rigid-body mode strains nothing. Choose another mode.")
    key = sweep.fingerprint, mode.nodal_diameter, mode.speed_rpm, mode.number
    span = context.cached("modal span", key, lambda: span_stress(sweep.solid.mesh, stress))
    name = mode_name(mode.nodal_diameter, mode.number, mode.label, mode.wave)
    return span_figure(
        span, f"{name}, {mode.speed_rpm:.0f} rpm, {context.amount(PEAK_AMPLITUDE, 'length')} peak"
    )


def convergence_figure(result: ConvergenceResult, context: Context) -> Figure:
    figure = curves(convergence_table(result), "frequency_hz", "change_percent", by="rpm", dots=True)
    figure.caption = "How far each frequency moves on the next finer mesh."
    return figure


def shape_panel(mode: Mode, title: str = "") -> SectorPanel:
    sizes = peak_length(mode.shape)
    return SectorPanel(title, sizes / sizes.max(), mode.shape.real)


def lowest_shapes(sweep: SweepResult, context: Context) -> Iterator[Painting]:
    """At the highest nodal diameter, where the disk is stiffest and the blade's own modes are plainest."""
    row, top = int(np.argmax([each or 0 for each in sweep.nodal_diameters])), float(sweep.speeds_rpm[-1])
    diameter, mesh = sweep.nodal_diameters[row], sweep.solid.mesh
    numbers = [n for n, label in enumerate(sweep.labels[row][-1], 1) if label != RIGID]
    modes = [mode_at(sweep, diameter, top, number) for number in numbers[:_MOST_PICTURES]]
    if panels := [
        shape_panel(m, f"{mode_name(None, m.number, m.label)}\n{m.frequency_hz:.1f} Hz") for m in modes
    ]:
        wave = f" of {diameter} nodal diameters" if mesh.cyclic else ""
        across = len(panels) if len(panels) < 5 else -(-len(panels) // 2)
        yield Painting(
            mesh, panels, f"The lowest modes{wave} at {top:.0f} rpm, magnified.", SHAPE_LEGEND, across
        )
