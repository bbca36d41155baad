"""The tables of the design tools."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bladestudio.analysis.design.dimensions import DIMENSIONS, as_mapping
from bladestudio.analysis.design.findings import VERDICT_GRADES
from bladestudio.analysis.design.results import (
    ComparisonResult,
    Design,
    DesignSweepResult,
    DetuningResult,
    MetalMap,
    SensitivityResult,
    Trial,
    percent_rates,
)
from bladestudio.analysis.modes.frequency_rows import DIAMETER, FREQUENCY, LABEL, MODE, SPEED
from bladestudio.analysis.resonance.tables import resonance_table
from bladestudio.model.design import Dimension
from bladestudio.presentation.table import Column, Table

_MODE_AT_SPEED = DIAMETER, MODE, LABEL, SPEED, FREQUENCY
_OUTCOME = (
    Column("verdict", "Verdict", grades={"fails": "not met", **VERDICT_GRADES}),
    Column("least_margin_percent", "Least margin", "percent", 1),
    Column("mass_kg", "Mass", "mass", 4),
    Column("peak_von_mises_pa", "Peak stress", "stress", 1),
    Column("note", "Worst resonance"),
)


def _key(dimension: Dimension) -> str:
    return dimension.replace(" ", "_")


def change_column(dimension: Dimension) -> Column:
    quantity = DIMENSIONS[dimension].quantity
    suffix = {"percent": "_percent", "angle": "_deg", "": ""}[quantity]
    return Column(f"{_key(dimension)}_change{suffix}", f"{dimension.capitalize()} change", quantity)


def _mode_rows(solved: SensitivityResult | Design) -> list[tuple[object, ...]]:
    """The cells of `_MODE_AT_SPEED` for each mode of each nodal diameter."""
    return [
        (solved.nodal_diameters[d], m + 1, solved.labels[d][m], solved.speed_rpm, hertz)
        for (d, m), hertz in np.ndenumerate(solved.frequencies_hz)
    ]


def sensitivity_table(result: SensitivityResult) -> Table:
    rates, columns = percent_rates(result).round(6) + 0.0, [*_MODE_AT_SPEED]
    for name in result.dimensions:
        unit = DIMENSIONS[name].unit
        key = f"{_key(name)}_percent_per_{'deg' if unit == '°' else 'percent'}"
        columns.append(Column(key, f"{name.capitalize()} (%/{unit})", "", 3))
    by_mode = rates.reshape(len(rates), result.frequencies_hz.size).T.tolist()
    rows = [(*mode, *own) for mode, own in zip(_mode_rows(result), by_mode, strict=True)]
    return Table("sensitivities", "Sensitivities", tuple(columns), rows).picking_modes()


def metal_table(result: MetalMap) -> Table:
    places = (Column(f"{axis}_m", axis.upper(), "length", 4) for axis in "xyz")
    values = np.column_stack([result.mesh.nodes, result.hz_per_kg])[result.surface]
    rows = [(node + 1, *row) for node, row in zip(result.surface.tolist(), values.tolist(), strict=True)]
    return Table(
        "metal_map",
        "Effect of added metal",
        (Column("node", "Node"), *places, Column("hz_per_kg", "Hz per kg")),
        rows,
    )


def _outcome(trial: Trial) -> tuple[str | float | None, ...]:
    if (design := trial.design) is None:
        return "fails" if trial.fault else None, None, None, None, trial.fault
    note = ""
    if design.resonances and design.resonances.resonances:
        worst = design.resonances.resonances[0]
        diameter = "" if worst.nodal_diameter is None else f"ND {abs(worst.nodal_diameter)}, "
        note = (
            f"EO {worst.order}, {diameter}{worst.label or f'mode {worst.mode}'} at {worst.speed_rpm:.0f} rpm"
        )
    return design.verdict, design.margin_percent, design.mass, design.peak_stress, note


def _amounts(trial: Trial, names: Sequence[Dimension]) -> list[float]:
    return [as_mapping(trial.changes).get(name, 0.0) for name in names]


def _by_changes(name: str, title: str, names: Sequence[Dimension], trials: Sequence[Trial]) -> Table:
    rows = [(*_amounts(trial, names), *_outcome(trial)) for trial in trials]
    return Table(name, title, (*map(change_column, names), *_OUTCOME), rows)


def _by_name(name: str, title: str, trials: Sequence[Trial]) -> Table:
    rows = [(trial.name, *_outcome(trial)) for trial in trials]
    return Table(name, title, (Column("design", "Design"), *_OUTCOME), rows)


def sweep_table(result: DesignSweepResult) -> Table:
    return _by_changes("design_sweep", "Designs", [p.dimension for p in result.parameters], result.trials)


def sweep_frequency_table(result: DesignSweepResult) -> Table:
    names = [parameter.dimension for parameter in result.parameters]
    rows = [
        (*_amounts(trial, names), *mode)
        for trial in result.trials
        if trial.design
        for mode in _mode_rows(trial.design)
    ]
    columns = (*map(change_column, names), *_MODE_AT_SPEED)
    return Table("design_sweep_frequencies", "Frequencies", columns, rows)


def comparison_table(result: ComparisonResult) -> Table:
    return _by_name("designs", "Designs", result.trials)


def comparison_frequency_table(result: ComparisonResult) -> Table:
    """Two columns for each design. Its number in the keys is its row among the designs."""
    columns: list[Column] = [DIAMETER, MODE, SPEED]
    cells: dict[tuple[int | None, int, float], list[object]] = {}
    for place, trial in enumerate(result.trials):
        columns.append(replace(FREQUENCY, key=f"design_{place + 1}_hz", title=trial.name))
        columns.append(replace(LABEL, key=f"design_{place + 1}_label"))
        if design := trial.design:
            for (d, m), hertz in np.ndenumerate(design.frequencies_hz):
                mode = design.nodal_diameters[d], m + 1, design.speed_rpm
                row = cells.setdefault(mode, [None] * (2 * len(result.trials)))
                row[2 * place : 2 * place + 2] = hertz, design.labels[d][m]
    rows = [(*mode, *row) for mode, row in cells.items()]
    return Table("design_frequencies", "Frequencies", tuple(columns), rows)


def campbell_table(designs: Sequence[tuple[str, Design, set[int | None]]]) -> Table:
    """Of each design by its name, for the nodal diameters that come with it."""
    rows = [
        (name, design.nodal_diameters[d], m + 1, float(design.speeds_rpm[s]), float(hertz))
        for name, design, diameters in designs
        for (d, s, m), hertz in np.ndenumerate(design.campbell_hz)
        if design.nodal_diameters[d] in diameters
    ]
    return Table(
        "campbell", "Campbell diagram", (Column("design", "Design"), DIAMETER, MODE, SPEED, FREQUENCY), rows
    )


def before_and_after(result: DetuningResult) -> tuple[Trial, Trial]:
    name = "Detuned" if result.found else "Nearest"
    return Trial(name="Present", design=result.before), Trial(name=name, design=result.after)


def detuning_table(result: DetuningResult) -> Table:
    return _by_name("detuning", "Outcome", before_and_after(result))


def change_table(result: DetuningResult) -> Table:
    columns = Column("dimension", "Dimension"), Column("change", "Change"), Column("unit", "Unit")
    rows = [(c.dimension, c.amount, DIMENSIONS[c.dimension].unit or "vanes") for c in result.changes]
    return Table("detuning_changes", "Changes", columns, rows)


def detuned_resonance_table(result: DetuningResult) -> Table:
    assert result.after.resonances
    return replace(resonance_table(result.after.resonances), name="detuning_resonances", picks=())


def step_table(result: DetuningResult) -> Table:
    used = {change.dimension for trial in result.steps for change in trial.changes}
    return _by_changes("detuning_steps", "Draft steps", [n for n in DIMENSIONS if n in used], result.steps)
