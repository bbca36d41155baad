"""The tables of the design tools for mistuning."""

from collections.abc import Mapping, Sized
from dataclasses import replace

import numpy as np

from bladestudio.analysis.mistuning.monte_carlo.tables import summary
from bladestudio.analysis.mistuning.studies.results import (
    BladeOrderResult,
    IdentificationResult,
    ImitationResult,
    IntentionalPatternResult,
    WorstPatternResult,
)
from bladestudio.presentation.table import Column, Table, table_of

_BLADE = Column("blade", "Blade")


def _numbered(name: str, title: str, first: Column, columns: Mapping[Column, Sized]) -> Table:
    count = len(next(iter(columns.values())))
    return table_of(name, title, {first: range(1, count + 1), **columns})


def _deviation(quantity: str) -> Column:
    return Column(f"{quantity}_deviation_percent", f"{quantity.capitalize()} deviation", "percent", 3)


def assembly_sheet(result: BladeOrderResult) -> Table:
    """Slot 1 lies on +X, and the numbers rise counter-clockwise about Z."""
    blades = result.in_slots
    columns: dict[Column, Sized] = {
        Column("angle_deg", "Angle", "angle", 1): 360 * np.arange(len(blades)) / len(blades),
        _BLADE: [blade.name for blade in blades],
        Column("listed_as", "Listed as"): result.order + 1,
    }
    if result.settings.meaning == "hertz":
        columns[Column("frequency_hz", "Frequency", "frequency", 2)] = [blade.value for blade in blades]
    else:
        columns[_deviation("frequency")] = result.frequency_percent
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


def worst_table(result: WorstPatternResult) -> Table:
    return _numbered("worst_pattern", "Worst pattern", _BLADE, {_deviation(result.quantity): result.percent})


def worst_summary(result: WorstPatternResult) -> Table:
    rows = {"factor": result.factor, "blade": result.blade, "frequency_hz": result.frequency_hz}
    return summary("worst_pattern_summary", "Summary", rows, result.baseline)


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
    change = 100 * (np.sqrt(1 + result.cyclic) - 1)
    columns = {
        Column("nodal_diameter", "Nodal diameter"): range(len(change)),
        Column("frequency_change_percent", "Tuned frequency change", "percent", 3): change,
    }
    return table_of("model_update", "Model update", columns)


def force_table(result: ImitationResult) -> Table:
    """Each force is amplitude × cos(ωt + phase)."""
    hertz, blades = np.meshgrid(result.frequencies_hz, np.arange(result.forces.shape[1]) + 1, indexing="ij")
    forces, motions = result.forces.ravel(), result.motions.ravel()
    columns = {
        Column("frequency_hz", "Frequency", "frequency", 2): hertz.ravel(),
        _BLADE: blades.ravel(),
        Column("force_n", "Force", "force"): np.abs(forces),
        Column("force_phase_deg", "Force phase", "angle", 1): np.angle(forces, deg=True),
        Column("amplitude_m", "Tip amplitude", "length"): np.abs(motions),
        Column("phase_deg", "Tip phase", "angle", 1): np.angle(motions, deg=True),
    }
    return table_of("imitation_forces", "Forces", columns)


def peak_force_table(result: ImitationResult) -> Table:
    table, count = force_table(result), result.forces.shape[1]
    return replace(table, title="Forces at the peak", rows=table.rows[result.peak * count :][:count])
