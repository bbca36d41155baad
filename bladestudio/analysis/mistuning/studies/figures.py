"""The plots of the design tools for mistuning."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from bladestudio.analysis.mistuning.figures import by_blade
from bladestudio.analysis.mistuning.monte_carlo.figures import histograms
from bladestudio.analysis.mistuning.studies import tables
from bladestudio.analysis.mistuning.studies.results import (
    BladeOrderResult,
    IdentificationResult,
    ImitationResult,
    IntentionalPatternResult,
    WorstPatternResult,
)
from bladestudio.presentation.axis import Axis
from bladestudio.presentation.context import Context, Unavailable
from bladestudio.presentation.figure import Figure
from bladestudio.presentation.table import Table


def _deviations(
    percent: np.ndarray,
    quantity: str,
    name: str,
    table: Callable[[], Table],
    caption: str,
    serials: Sequence[str] = (),
) -> Figure:
    """A bar for each blade or, given their `serials`, for each slot."""
    axis = Axis(f"{quantity.capitalize()} deviation", "percent")
    figure, numbers = by_blade(len(percent), axis, table, caption, "Slot" if serials else "Blade")

    def tip(index: int) -> str:
        place = f"Slot {index + 1}: blade {serials[index]}" if serials else f"Blade {index + 1}"
        return f"{place}\n{percent[index]:.4g} %"

    figure.bars(numbers, percent, name, opacity=0.7, tips=tip)
    return figure


def order_figure(result: BladeOrderResult, context: Context) -> Figure:
    caption = "The best order found. Slot 1 lies on +X, and the slots rise counter-clockwise about Z."
    sheet, serials = partial(tables.assembly_sheet, result), [blade.name for blade in result.in_slots]
    return _deviations(result.frequency_percent, "frequency", "In the best order", sheet, caption, serials)


def random_order_figure(result: BladeOrderResult, context: Context) -> Figure:
    marks = {"Best order": result.best.factor, "As listed": result.listed.factor}
    if result.settings.error_percent and result.with_error.size:
        marks["Best with measuring error, 95th percentile"] = result.with_error.percentile(95)
    caption = "The best order against random ones."
    return histograms("blade_order", result.baseline, {"Random orders": result.random}, marks, caption)


def error_figure(result: BladeOrderResult, context: Context) -> Figure:
    if not (result.settings.error_percent and result.with_error.size):
        raise Unavailable("Give a measuring error to see how well the best order stands it.")
    marks = {"As measured": result.best.factor, "95th percentile": result.with_error.percentile(95)}
    caption = "The best order, when the blades differ from their measurements."
    return histograms("measuring_error", result.baseline, {"Wheels": result.with_error}, marks, caption)


def worst_figure(result: WorstPatternResult, context: Context) -> Figure:
    table, caption = partial(tables.worst_table, result), "The worst pattern found within the tolerance."
    return _deviations(result.percent, result.quantity, "The worst pattern found", table, caption)


def type_figure(result: IntentionalPatternResult, context: Context) -> Figure:
    table = partial(tables.type_table, result)
    return _deviations(result.percent, result.quantity, "Type A up, type B down", table, "The pattern found.")


def scattered_type_figure(result: IntentionalPatternResult, context: Context) -> Figure:
    tallies = {"Two types": result.scattered, "One type": result.plain}
    marks = {f"{name}, 95th percentile": each.percentile(95) for name, each in tallies.items() if each.size}
    caption = "Random wheels that the search never saw."
    return histograms("intentional_pattern", result.baseline, tallies, marks, caption)


def identified_figure(result: IdentificationResult, context: Context) -> Figure:
    percent, table = 100 * result.stiffness, partial(tables.identified_table, result)
    figure = _deviations(percent, "stiffness", "Identified", table, "The identified blades.")
    # An error bar is one stroke through its lower cap, its stem and its upper cap.
    x = np.arange(1, len(percent) + 1)[:, None] + [-0.15, 0.15, 0, 0, -0.15, 0.15, np.nan]
    y = percent[:, None] + 200 * result.uncertainty[:, None] * [-1, -1, -1, 1, 1, 1, np.nan]
    figure.line(x, y, colour="text", width=1)
    figure.key("Two standard uncertainties", stroke="solid")
    return figure


def force_figure(result: ImitationResult, context: Context) -> Figure:
    forces, hertz = result.forces[result.peak], result.frequencies_hz[result.peak]
    axis, table = Axis("Force at the tip", "force", 0), partial(tables.force_table, result)
    figure, blades = by_blade(len(forces), axis, table, "The force at each tip at the peak.")
    tips = [
        f"Blade {blade}, phase {np.angle(force, deg=True):.1f}°\n{context.amount(abs(force), 'force')}"
        for blade, force in enumerate(forces, 1)
    ]
    figure.bars(blades, np.abs(forces), f"At {hertz:.1f} Hz", opacity=0.7, tips=tips.__getitem__)
    return figure
