"""Each result as a table of stored-unit values, for the window, the terminal and CSV files alike."""

import numpy as np

from bladestudio.analysis.modes.frequency_rows import MODE_COLUMNS, mode_rows
from bladestudio.analysis.modes.results import ConvergenceResult, SweepResult
from bladestudio.analysis.modes.tracking import CERTAIN_MATCH
from bladestudio.presentation.table import Column as Column
from bladestudio.presentation.table import Table as Table

_SPEED, _DIAMETER, _MODE, _FREQUENCY = MODE_COLUMNS
_WAVE = Column("wave", "Wave")
_LABEL = Column("label", "Shape")
_SHARE = Column("blade_energy_percent", "Blade energy", "percent", 0)


def frequency_table(sweep: SweepResult) -> Table:
    branch_of = np.argsort(sweep.branches, axis=2)
    rows = []
    for (d, s, m), row in mode_rows(sweep):
        branch = int(branch_of[d, s, m])
        certain = s == 0 or sweep.match[d, s - 1, branch] >= CERTAIN_MATCH
        share = 100 * float(sweep.blade_share[d, s, m]) if sweep.blade_mode_labels else None
        tracked = branch + 1, "certain" if certain else "uncertain"
        rows.append(
            (*row, sweep.labels[d][s][m], share, *tracked, *([sweep.waves[d][s][m]] if sweep.waves else []))
        )
    tracking = (Column("branch", "Branch"), Column("match", "Match"), *([_WAVE] if sweep.waves else []))
    return Table(
        "frequencies",
        "Natural frequencies",
        (_SPEED, _DIAMETER, _MODE, _FREQUENCY, _LABEL, _SHARE, *tracking),
        rows,
    )


def convergence_table(result: ConvergenceResult) -> Table:
    finer = Column("finer_frequency_hz", "On the finer mesh", "frequency", 1)
    rows = [
        (*row, float(value := result.finer_frequencies_hz[index]), 100 * float(value / row[-1] - 1))
        for index, row in mode_rows(result)
    ]
    columns = (_SPEED, _DIAMETER, _MODE, _FREQUENCY, finer, Column("change_percent", "Change", "percent", 2))
    return Table("convergence", "Mesh convergence", columns, rows)
