"""Measured crack growth from a table: rates against K, or lengths against cycles."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from bladestudio.core.errors import InputError
from bladestudio.formats.tables.number_table import read_table
from bladestudio.model.crack import MOST_ROWS, GrowthData, GrowthRate, GrowthReading

_RATE = ("rate", "growth rate", "da/dN", "dc/dN", "dl/dN", "crack growth rate", "скорость", "СРТ")
_RANGE = ("ΔK", "dK", "delta K", "K range", "stress intensity range", "размах КИН")
_AMPLITUDE = ("K", "Ka", "K amplitude", "stress intensity", "intensity", "КИН")
_CYCLES = ("cycles", "N", "cycle", "циклы", "число циклов")
_LENGTH = ("length", "crack length", "c", "a", "depth", "длина", "длина трещины")
_STRESS = ("stress", "stress amplitude", "amplitude", "sigma", "σ", "напряжение")
_DELTAS = str.maketrans("∆△?", "ΔΔΔ")
"""A legacy code page saves Δ as a question mark."""


def read_crack_growth(path: Path | str) -> GrowthData:
    """The columns K (or ΔK, for its range) and rate; or else cycles, length and stress. With units."""
    table = read_table(path, limit_mb=4)
    if len(table.rows) > MOST_ROWS:
        raise InputError(f"{table.source} has more than {MOST_ROWS} rows. Keep fewer of them.")
    # Names are matched by their letters alone, and a delta that is no letter must not be lost.
    table = replace(table, names=tuple(name.translate(_DELTAS) for name in table.names))
    data: dict[str, Any] = {"source": table.source[:1000]}
    if (rate := table.find(*_RATE)) is not None:
        whole = table.find(*_RANGE)
        intensities = table.values(table.column(*_AMPLITUDE) if whole is None else whole, "stress_intensity")
        data["rates"] = table.records(GrowthRate, intensities, table.values(rate, "growth_rate"))
        data["basis"] = "amplitude" if whole is None else "range"
    elif (cycles := table.find(*_CYCLES)) is not None:
        if table.units[cycles].casefold() not in ("", "-", "1", *(name.casefold() for name in _CYCLES)):
            raise InputError(
                f"{table.source}: the cycles are in '{table.units[cycles][:20]}'. Give plain counts."
            )
        lengths = table.values(table.column(*_LENGTH), "crack_length")
        stresses = table.values(table.column(*_STRESS), "stress")
        data["readings"] = table.records(GrowthReading, table.numbers(cycles), lengths, stresses)
    else:
        raise InputError(
            f"{table.source} has neither a column 'rate' nor a column 'cycles'. Head the columns 'K (MPa√m)' "
            "and 'rate (mm/cycle)', or 'cycles', 'length (mm)' and 'stress (MPa)'."
        )
    return GrowthData.checked(data)
