"""Natural frequencies as rows. `bladestudio modes` prints them, so this imports no other analysis."""

from collections import defaultdict
from typing import Any

import numpy as np

from bladestudio.analysis.modes.frequencies import Frequencies
from bladestudio.analysis.modes.results import ConvergenceResult, SweepResult
from bladestudio.presentation.table import Column, Table

SPEED = Column("rpm", "Speed", "speed", 0)
DIAMETER = Column("nodal_diameter", "Nodal diameter")
MODE = Column("mode", "Mode")
FREQUENCY = Column("frequency_hz", "Frequency", "frequency", 1)
MODE_COLUMNS = SPEED, DIAMETER, MODE, FREQUENCY
LABEL = Column("label", "Shape")
SHARE = Column("blade_energy_percent", "Blade energy", "percent", 0)
WAVE = Column("wave", "Wave")
ORDER = Column("order", "Order")
NOTE = Column("note", "Note")


def mode_rows(
    result: Frequencies | SweepResult | ConvergenceResult,
) -> list[tuple[tuple[int, int, int], tuple[Any, ...]]]:
    """Each mode's index into the result's arrays, with its cells under `MODE_COLUMNS`."""
    diameters, speeds, count = result.frequencies_hz.shape
    rpm, hertz = [float(speed) for speed in result.speeds_rpm], result.frequencies_hz.tolist()
    return [
        ((d, s, m), (rpm[s], result.nodal_diameters[d], m + 1, hertz[d][s][m]))
        for s, d, m in np.ndindex(speeds, diameters, count)
    ]


def plain_frequency_table(result: Frequencies) -> Table:
    """With Coriolis forces, both directions of a nodal diameter are numbered together."""
    modes = mode_rows(result)
    if result.waves is None:
        return Table("frequencies", "Natural frequencies", MODE_COLUMNS, [row for _, row in modes])
    together, count = defaultdict(list), result.frequencies_hz.shape[2]
    for index, (speed, diameter, _, hertz) in modes:
        together[speed, diameter and abs(diameter)].append((hertz, str(result.waves[index])))
    rows = [
        (*key, n, *mode) for key, both in together.items() for n, mode in enumerate(sorted(both)[:count], 1)
    ]
    return Table("frequencies", "Natural frequencies", (*MODE_COLUMNS, WAVE), rows)
