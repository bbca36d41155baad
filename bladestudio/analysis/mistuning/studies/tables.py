"""The tables of the design tools for mistuning, and their results in words."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from bladestudio.analysis.mistuning.model import whitehead_bound
from bladestudio.analysis.mistuning.monte_carlo import tables as scatter_tables
from bladestudio.analysis.mistuning.monte_carlo.tables import summary
from bladestudio.analysis.mistuning.studies.results import (
    BladeOrderResult,
    IdentificationResult,
    ImitationResult,
    IntentionalPatternResult,
    WorstPatternResult,
)
from bladestudio.presentation.table import Column, Table

_BLADE = Column("blade", "Blade")
_DEVIATION = Column("frequency_deviation_percent", "Frequency deviation", "percent", 3)


def _numbered(name: str, title: str, first: Column, columns: dict[Column, Any]) -> Table:
    values: list[Sequence[Any]] = [v.tolist() if isinstance(v, np.ndarray) else v for v in columns.values()]
    return Table(
        name, title, (first, *columns), [(n, *row) for n, row in enumerate(zip(*values, strict=True), 1)]
    )


def _deviation(quantity: str) -> Column:
    return Column(f"{quantity}_deviation_percent", f"{quantity.capitalize()} deviation", "percent", 3)


def assembly_sheet(result: BladeOrderResult) -> Table:
    """Slot 1 lies on +X, and the numbers rise counter-clockwise about Z."""
    blades = [result.settings.blades[index] for index in result.order]
    columns: dict[Column, Any] = {
        Column("angle_deg", "Angle", "angle", 1): 360 * np.arange(len(blades)) / len(blades),
        _BLADE: [blade.name for blade in blades],
        Column("listed_as", "Listed as"): result.order + 1,
    }
    if result.settings.meaning == "hertz":
        columns[Column("frequency_hz", "Frequency", "frequency", 2)] = [blade.value for blade in blades]
    else:
        columns[_DEVIATION] = result.frequency_percent
    if result.best.unbalance is not None:
        columns[Column("moment_weight_kg_m", "Moment weight", "unbalance")] = [
            b.moment_weight for b in blades
        ]
    return _numbered("assembly_sheet", "Assembly sheet", Column("slot", "Slot"), columns)


def order_table(result: BladeOrderResult) -> Table:
    rows = {
        "factor": result.best.factor,
        "factor_95_with_measuring_error": result.with_error.percentile(95)
        if result.with_error.size
        else None,
        "factor_as_listed": result.listed.factor,
        "median_factor_of_random_orders": result.random.percentile(50) if result.random.size else None,
        "random_orders": result.random_orders,
        "random_orders_beaten": result.beaten,
        "unbalance_kg_m": result.best.unbalance,
        "unbalance_angle_deg": result.best.unbalance_deg,
        "unbalance_as_listed_kg_m": result.listed.unbalance,
    }
    return summary("blade_order_summary", "Summary", rows, result.baseline)


def order_in_words(result: BladeOrderResult) -> str:
    listed = f"{result.listed.factor:.2f}" if result.listed.factor else "flutter"
    return (
        f"The best order found gives {result.best.factor:.2f} times the tuned {result.baseline.measure}, "
        f"against {listed} as listed. It beats {result.beaten} of {result.random_orders} random orders."
    )


def worst_table(result: WorstPatternResult) -> Table:
    return _numbered("worst_pattern", "Worst pattern", _BLADE, {_deviation(result.quantity): result.percent})


def worst_summary(result: WorstPatternResult) -> Table:
    rows = {"factor": result.factor, "blade": result.blade, "frequency_hz": result.frequency_hz}
    return summary("worst_pattern_summary", "Summary", rows, result.baseline)


def worst_in_words(result: WorstPatternResult) -> str:
    return (
        f"The worst pattern found gives {result.factor:.2f} times the tuned {result.baseline.measure}, on "
        f"blade {result.blade} at {result.frequency_hz:.1f} Hz. Whitehead's limit is "
        f"{whitehead_bound(result.baseline.blades):.2f}."
    )


def type_table(result: IntentionalPatternResult) -> Table:
    columns = {
        Column("type", "Type"): np.where(result.type_a, "A", "B"),
        _deviation(result.quantity): result.percent,
    }
    return _numbered("intentional_pattern", "Intentional pattern", _BLADE, columns)


def type_summary(result: IntentionalPatternResult) -> Table:
    rows = {"factor_without_scatter": result.factor}
    for name, tally in (("with_pattern", result.scattered), ("without_pattern", result.plain)):
        rows |= {f"factor_{percent}_{name}": tally.percentile(percent) for percent in (50, 95, 99)}
    return summary("intentional_pattern_summary", "Summary", rows, result.baseline)


def types_in_words(result: IntentionalPatternResult) -> str:
    count = int(result.type_a.sum())
    return (
        f"With {count} blades of type A and {len(result.type_a) - count} of B, 95 % of wheels stay below "
        f"{result.scattered.percentile(95):.2f} times the tuned {result.baseline.measure}, against "
        f"{result.plain.percentile(95):.2f} with one type."
    )


def identified_table(result: IdentificationResult) -> Table:
    columns = {
        _deviation("stiffness"): 100 * result.stiffness,
        Column("uncertainty_percent", "Standard uncertainty", "percent", 3): 100 * result.uncertainty,
    }
    return _numbered("identified_blades", "Identified blades", _BLADE, columns)


def residual_table(result: IdentificationResult) -> Table:
    columns = {
        Column("measured_hz", "Measured", "frequency", 2): result.measured_hz,
        Column("fitted_hz", "Fitted", "frequency", 2): result.fitted_hz,
        Column("residual_percent", "Residual", "percent", 3): 100
        * (result.fitted_hz / result.measured_hz - 1),
        Column("mac", "Shape match (MAC)", "", 3): result.mac,
    }
    return _numbered("identification_residuals", "Residuals", Column("measured_mode", "Mode"), columns)


def update_table(result: IdentificationResult) -> Table:
    columns = (
        Column("nodal_diameter", "Nodal diameter"),
        Column("frequency_change_percent", "Tuned frequency change", "percent", 3),
    )
    return Table(
        "model_update",
        "Model update",
        columns,
        list(enumerate((100 * (np.sqrt(1 + result.cyclic) - 1)).tolist())),
    )


def identified_in_words(result: IdentificationResult) -> str:
    return (
        f"The blades' stiffness scatters by {100 * result.stiffness.std():.2f} %, each known to "
        f"±{100 * result.uncertainty.max():.2g} % or better (one standard deviation). The residual is "
        f"{result.misfit:.2f} times the stated errors."
    )


def force_table(result: ImitationResult) -> Table:
    """Each force is amplitude × cos(ωt + phase)."""
    columns = (
        Column("frequency_hz", "Frequency", "frequency", 2),
        _BLADE,
        Column("force_n", "Force", "force"),
        Column("force_phase_deg", "Force phase", "angle", 1),
        Column("amplitude_m", "Tip amplitude", "length"),
        Column("phase_deg", "Tip phase", "angle", 1),
    )
    hertz, blades = np.meshgrid(result.frequencies_hz, np.arange(result.forces.shape[1]) + 1, indexing="ij")
    polar = [
        part for each in (result.forces, result.motions) for part in (np.abs(each), np.angle(each, deg=True))
    ]
    rows = list(zip(*(each.ravel().tolist() for each in (hertz, blades, *polar)), strict=True))
    return Table("imitation_forces", "Forces", columns, rows)


def imitation_in_words(result: ImitationResult) -> str:
    sizes = np.abs(result.forces)
    return (
        f"At the peak, {result.frequencies_hz[result.peak]:.1f} Hz, the tips need {result.direction} forces "
        f"of up to {sizes[result.peak].max():.3g} N; over the resonance, up to {sizes.max():.3g} N."
    )


TABLES = (
    *scatter_tables.TABLES,
    *((make, "blade_order") for make in (assembly_sheet, order_table)),
    *((make, "worst_pattern") for make in (worst_table, worst_summary)),
    *((make, "intentional_pattern") for make in (type_table, type_summary)),
    *((make, "identification") for make in (identified_table, residual_table, update_table)),
    (force_table, "imitation"),
)
VERDICTS: tuple[tuple[Callable[[Any], str], str], ...] = (
    (scatter_tables.in_words, "monte_carlo"),
    (order_in_words, "blade_order"),
    (worst_in_words, "worst_pattern"),
    (types_in_words, "intentional_pattern"),
    (identified_in_words, "identification"),
    (imitation_in_words, "imitation"),
)
