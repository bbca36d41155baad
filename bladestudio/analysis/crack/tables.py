"""The tables of a cracked blade."""

from collections.abc import Callable

import numpy as np

from bladestudio.analysis.crack.results import (
    CrackCurvesResult,
    CrackLifeResult,
    DefectResult,
    Growth,
    GrowthFitResult,
    Level,
    ThresholdCurve,
)
from bladestudio.analysis.modes.frequency_rows import FREQUENCY, NOTE
from bladestudio.presentation.table import Column, Table, table_from, table_of

_CASE, _LOCATION, _FATE = Column("case", "Case"), Column("location", "Location"), Column("fate", "The crack")
_LENGTH = Column("length_m", "Crack length", "crack_length", 4)
_STRESS = Column("stress_pa", "Stress", "stress", 1)
_THRESHOLD = Column("threshold_stress_pa", "Threshold stress", "stress", 1)
_HARMLESS = Column("harmless_length_m", "Harmless up to", "crack_length", 4)
_CYCLES, _LIFE = Column("cycles", "Cycles", "", 0), Column("life_cycles", "Life, cycles", "", 0)


def growths(result: CrackLifeResult) -> dict[str, Growth]:
    """By name, the stated one first. A duty of one stress has no delay to compare."""
    if result.delay_counted and len({level.stress for level in result.levels}) > 1:
        return {"With delay": result.growth, "Without delay": result.without_delay}
    return {"Without delay": result.without_delay}


def life_table(result: CrackLifeResult) -> Table:
    names, rows = zip(*growths(result).items(), strict=True)
    columns = {
        _CASE: names,
        _FATE: [row.fate for row in rows],
        Column("last_length_m", "Last length", "crack_length", 3): [float(row.lengths[-1]) for row in rows],
        _LIFE: [row.life_cycles for row in rows],
        Column("life_hours", "Life, hours"): [row.life_hours for row in rows],
        Column("life_blocks", "Life, blocks", "", 2): [row.life_blocks for row in rows],
        Column("inspection_cycles", "Inspect, cycles", "", 0): [row.inspection_cycles for row in rows],
        Column("inspection_hours", "Inspect, hours"): [row.inspection_hours for row in rows],
        Column("inspection_length_m", "Length then", "crack_length", 3): [r.inspection_length for r in rows],
    }
    return table_of("crack_life", "Life of the cracked blade", columns)


def level_table(result: CrackLifeResult) -> Table:
    columns: dict[Column, str | Callable[[Level], object]] = {
        Column("level", "Level"): "name",
        _STRESS: "stress",
        FREQUENCY: "frequency_hz",
        Column("cycles", "Cycles"): lambda level: level.cycles if len(result.levels) > 1 else None,
        Column("intensity_pa_root_m", "K now", "stress_intensity", 2): "intensity",
        _HARMLESS: "harmless_length",
        Column("resonance", "Resonance"): "resonance",
        Column("mean_stress_pa", "Steady stress", "stress", 1): "mean_stress",
        NOTE: "note",
    }
    return table_from("crack_levels", "Levels of the crack's duty", result.levels, columns)


def history_table(result: CrackLifeResult) -> Table:
    rows = [
        (name, float(cycles), None if each.seconds is None else float(each.seconds[i]) / 3600, float(length))
        for name, each in growths(result).items()
        for i, (cycles, length) in enumerate(zip(each.cycles, each.lengths, strict=True))
    ]
    return Table(
        "crack_growth", "Growth of the crack", (_CASE, _CYCLES, Column("hours", "Hours"), _LENGTH), rows
    )


def location_table(result: CrackCurvesResult) -> Table:
    columns: dict[Column, str | Callable[[ThresholdCurve], object]] = {
        _LOCATION: "name",
        _THRESHOLD: "threshold_stress",
        _STRESS: lambda location: result.stress,
        _HARMLESS: "harmless_length",
        _FATE: "fate",
        _LIFE: "cycles",
        NOTE: "note",
    }
    return table_from("crack_locations", "The crack at each location", result.locations, columns)


def threshold_table(result: CrackCurvesResult) -> Table:
    rows = [
        (each.name, *map(float, cells))
        for each in result.locations
        for cells in zip(each.lengths, each.factors, each.stresses, strict=True)
    ]
    columns = _LOCATION, _LENGTH, Column("geometry_factor", "Y", "", 4), _THRESHOLD
    return Table("crack_thresholds", "Threshold stress against crack length", columns, rows)


def family_table(result: CrackCurvesResult) -> Table:
    rows = [
        (each.initial_length, *map(float, cells))
        for each in result.family
        for cells in zip(each.stresses, each.cycles, strict=True)
    ]
    columns = Column("initial_length_m", "Initial length", "crack_length", 3), _STRESS, _LIFE
    return Table("crack_life_curves", "Life at constant amplitude", columns, rows)


def fit_table(result: GrowthFitResult) -> Table:
    law = result.law
    cells = {
        Column("coefficient_m_per_cycle", "Rate at 1 MPa√m", "growth_rate"): law.coefficient,
        Column("exponent", "Exponent n", "", 3): law.exponent,
        Column("exponent_error", "Standard error", "", 3): result.exponent_error,
        Column("threshold_pa_root_m", "Threshold", "stress_intensity", 2): (
            law.threshold if result.threshold_measured else None
        ),
        Column("basis", "K is the"): law.basis,
        Column("scatter", "Scatter factor", "", 2): result.scatter,
        Column("points", "Points fitted"): int(result.fitted.sum()),
    }
    return Table("crack_fit", "Fitted growth law", tuple(cells), [tuple(cells.values())])


def rate_table(result: GrowthFitResult) -> Table:
    columns = {
        Column("intensity_pa_root_m", "K", "stress_intensity", 2): result.intensities,
        Column("rate_m_per_cycle", "Rate", "growth_rate"): result.rates,
        Column("use", "Use"): np.select([result.fitted, result.stood], ["fitted", "standing"], "left out"),
    }
    return table_of("crack_rates", "Measured growth", columns)


def defect_table(result: DefectResult) -> Table:
    columns = {
        Column("name", "Name"): "name",
        Column("nominal_over_local", "σa/σp", "", 2): "of_place",
        Column("new_over_used", "New over used", "", 2): "of_service",
        Column("effective_concentration", "Effective concentration", "", 2): "effective",
    }
    return table_from("crack_defects", "Effective stress concentration of defects", result.defects, columns)
