"""Strain-gauge peaks from a table of speed, frequency and stress."""

from pathlib import Path

from bladestudio.core.errors import ChoiceNeeded, InputError
from bladestudio.formats.tables.number_table import NumberTable, read_table
from bladestudio.model.gauges import MOST_PEAKS, GaugePeak

_SPEED = ("speed", "rpm", "rotor speed", "shaft speed", "rotation speed", "n", "обороты", "частота вращения")
_FREQUENCY = ("frequency", "freq", "f", "hz", "частота")
_STRESS = ("stress", "stress amplitude", "alternating stress", "amplitude", "sigma", "σ", "напряжение")
_GAUGE = ("gauge", "gage", "strain gauge", "channel", "sensor", "датчик")
_STRESS_UNITS = ("MPa", "ksi", "Pa", "psi")


def read_gauge_peaks(path: Path | str, stress_unit: str | None = None) -> tuple[GaugePeak, ...]:
    """One peak a row. Where the header gives no unit, speeds are in rpm, frequencies in Hz and stresses in
    `stress_unit`. Without a header the columns are speed, frequency, stress and, if there is one, gauge.
    """
    table = read_table(path, limit_mb=4)
    if len(table.rows) > MOST_PEAKS:
        raise InputError(
            f"{table.source} has more than {MOST_PEAKS} rows. Give the peaks, not the whole record."
        )
    columns = [table.column(*names, position=i) for i, names in enumerate((_SPEED, _FREQUENCY, _STRESS))]
    if not (table.units[columns[2]] or stress_unit):
        raise ChoiceNeeded(
            f"{table.source}: the unit of the stress is not given. Put it in the header, as in 'stress "
            "(MPa)'.",
            "The file does not give the unit of its stresses. They are in:",
            {unit: unit for unit in _STRESS_UNITS},
        )
    speeds = table.values(columns[0], "speed", "rpm")
    frequencies = table.values(columns[1], "frequency", "Hz")
    stresses = table.values(columns[2], "stress", stress_unit)
    return table.records(GaugePeak, speeds, frequencies, stresses, _gauge_names(table))


def _gauge_names(table: NumberTable) -> tuple[str, ...]:
    column = table.find(*_GAUGE)
    if column is None and not table.has_header and len(table.names) == 4:
        column = 3
    return ("",) * len(table.rows) if column is None else table.texts(column)
