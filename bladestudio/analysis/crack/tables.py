"""The tables of a cracked blade."""

from bladestudio.analysis.crack.results import (
    CrackCurvesResult,
    CrackLifeResult,
    DefectResult,
    Growth,
    GrowthFitResult,
)
from bladestudio.presentation.table import Column, Table

_CASE, _LOCATION, _FATE = Column("case", "Case"), Column("location", "Location"), Column("fate", "The crack")
_LENGTH = Column("length_m", "Crack length", "crack_length", 4)
_STRESS = Column("stress_pa", "Stress", "stress", 1)
_THRESHOLD = Column("threshold_stress_pa", "Threshold stress", "stress", 1)
_HARMLESS = Column("harmless_length_m", "Harmless up to", "crack_length", 4)
_CYCLES, _LIFE = Column("cycles", "Cycles", "", 0), Column("life_cycles", "Life, cycles", "", 0)
_NOTE = Column("note", "Note")


def growths(result: CrackLifeResult) -> dict[str, Growth]:
    """By name, the stated one first. A duty of one stress has no delay to compare."""
    if result.delay_counted and len({level.stress for level in result.levels}) > 1:
        return {"With delay": result.growth, "Without delay": result.without_delay}
    return {"Without delay": result.without_delay}


def life_table(result: CrackLifeResult) -> Table:
    columns = (
        _CASE,
        _FATE,
        Column("last_length_m", "Last length", "crack_length", 3),
        _LIFE,
        Column("life_hours", "Life, hours"),
        Column("life_blocks", "Life, blocks", "", 2),
        Column("inspection_cycles", "Inspect, cycles", "", 0),
        Column("inspection_hours", "Inspect, hours"),
        Column("inspection_length_m", "Length then", "crack_length", 3),
    )
    rows = [
        (
            *(name, each.fate, float(each.lengths[-1]), each.life_cycles, each.life_hours, each.life_blocks),
            *(each.inspection_cycles, each.inspection_hours, each.inspection_length),
        )
        for name, each in growths(result).items()
    ]
    return Table("crack_life", "Life of the cracked blade", columns, rows)


def level_table(result: CrackLifeResult) -> Table:
    columns = (
        Column("level", "Level"),
        _STRESS,
        Column("frequency_hz", "Frequency", "frequency", 1),
        Column("cycles", "Cycles"),
        Column("intensity_pa_root_m", "K now", "stress_intensity", 2),
        _HARMLESS,
        Column("resonance", "Resonance"),
        Column("mean_stress_pa", "Steady stress", "stress", 1),
        _NOTE,
    )
    rows = [
        (
            *(each.name, each.stress, each.frequency_hz, each.cycles if len(result.levels) > 1 else None),
            *(each.intensity, each.harmless_length, each.resonance, each.mean_stress, each.note),
        )
        for each in result.levels
    ]
    return Table("crack_levels", "Levels of the crack's duty", columns, rows)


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
    rows = [
        (
            each.name,
            each.threshold_stress,
            result.stress,
            each.harmless_length,
            each.fate,
            each.cycles,
            each.note,
        )
        for each in result.locations
    ]
    columns = _LOCATION, _THRESHOLD, _STRESS, _HARMLESS, _FATE, _LIFE, _NOTE
    return Table("crack_locations", "The crack at each location", columns, rows)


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
    columns = (
        Column("intensity_pa_root_m", "K", "stress_intensity", 2),
        Column("rate_m_per_cycle", "Rate", "growth_rate"),
        Column("use", "Use"),
    )
    rows = [
        (float(intensity), float(rate), "fitted" if fitted else "standing" if stood else "left out")
        for intensity, rate, fitted, stood in zip(
            result.intensities, result.rates, result.fitted, result.stood, strict=True
        )
    ]
    return Table("crack_rates", "Measured growth", columns, rows)


def defect_table(result: DefectResult) -> Table:
    columns = (
        Column("name", "Name"),
        Column("nominal_over_local", "σa/σp", "", 2),
        Column("new_over_used", "New over used", "", 2),
        Column("effective_concentration", "Effective concentration", "", 2),
    )
    rows = [(each.name, each.of_place, each.of_service, each.effective) for each in result.defects]
    return Table("crack_defects", "Effective stress concentration of defects", columns, rows)
