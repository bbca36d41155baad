"""Stress along the span, steady or of a mode."""

from bladestudio.analysis.structure.results import SpanStress
from bladestudio.presentation.axis import Axis
from bladestudio.presentation.context import Unavailable
from bladestudio.presentation.figure import Figure
from bladestudio.presentation.table import Column, Table, table_of


def span_table(span: SpanStress) -> Table:
    columns = {
        Column("radius_m", "Radius", "length", 4): span.radius,
        Column("peak_von_mises_pa", "Peak von Mises stress", "stress", 1): span.peak_von_mises,
        Column("mean_radial_pa", "Mean radial stress", "stress", 1): span.mean_radial,
    }
    return table_of("span_stress", "Static stress along the span", columns)


def span_figure(span: SpanStress, heading: str) -> Figure:
    if not len(span.radius):
        raise Unavailable("This mesh has no blade to follow. The 3D view shows its stress.")
    figure = Figure(Axis("Radius", "length"), Axis("Stress", "stress"), heading=heading)
    figure.line(span.radius, span.peak_von_mises, "Peak von Mises", 0, symbol="circle")
    figure.line(span.radius, span.mean_radial, "Mean radial", 2, symbol="circle")
    figure.table = lambda: span_table(span)
    return figure
