"""The tables of the sweep and of its convergence."""

from dataclasses import replace
from typing import Any

import numpy as np

from bladestudio.analysis.modes.frequency_rows import DIAMETER, LABEL, MODE_COLUMNS, SHARE, WAVE, mode_rows
from bladestudio.analysis.modes.results import ConvergenceResult, SweepResult
from bladestudio.analysis.modes.tracking import CERTAIN_MATCH
from bladestudio.presentation.context import Pick, Unavailable
from bladestudio.presentation.table import Column, Table, table_of

_LARGEST_CHANGES = 10


def frequency_table(sweep: SweepResult) -> Table:
    branch_of = np.argsort(sweep.branches, axis=2)
    rows: list[tuple[Any, ...]] = []
    for (d, s, m), row in mode_rows(sweep):
        branch = int(branch_of[d, s, m])
        certain = s == 0 or sweep.match[d, s - 1, branch] >= CERTAIN_MATCH
        share = 100 * float(sweep.blade_share[d, s, m]) if sweep.blade_mode_labels else None
        tracked = branch + 1, "certain" if certain else "uncertain"
        rows.append(
            (*row, sweep.labels[d][s][m], share, *tracked, *([sweep.waves[d][s][m]] if sweep.waves else []))
        )
    tracking = (Column("branch", "Branch"), Column("match", "Match"), *([WAVE] if sweep.waves else []))
    picks = [Pick(diameter, rpm, number) for rpm, diameter, number, *_ in rows]
    return Table("frequencies", "Natural frequencies", (*MODE_COLUMNS, LABEL, SHARE, *tracking), rows, picks)


def frequency_grid(sweep: SweepResult, end: int) -> Table:
    """For paper: a row for each nodal diameter, at the first speed (`end` 0) or the last (-1)."""
    if end and len(sweep.speeds_rpm) == 1:
        raise Unavailable("There is one speed only.")
    names = ["none" if d is None else f"{-d} forward" if d < 0 else str(d) for d in sweep.nodal_diameters]
    columns = {DIAMETER: names}
    for m, hertz in enumerate(sweep.frequencies_hz[:, end].T):
        cells = zip(hertz, sweep.labels, strict=True)
        columns[Column(f"mode_{m + 1}", f"Mode {m + 1}")] = [
            f"{f:.1f} {own[end][m]}".strip() for f, own in cells
        ]
    return table_of("", f"Natural frequencies (Hz) at {sweep.speeds_rpm[end]:.0f} rpm", columns)


def convergence_table(result: ConvergenceResult) -> Table:
    finer = Column("finer_frequency_hz", "On the finer mesh", "frequency", 1)
    rows = [
        (*row, float(value := result.finer_frequencies_hz[index]), 100 * float(value / row[-1] - 1))
        for index, row in mode_rows(result)
    ]
    columns = (*MODE_COLUMNS, finer, Column("change_percent", "Change", "percent", 2))
    return Table("convergence", "Mesh convergence", columns, rows).picking_modes()


def largest_changes(result: ConvergenceResult) -> Table:
    table = convergence_table(result)
    rows = sorted(table.rows, key=lambda row: -abs(row[-1]))[:_LARGEST_CHANGES]
    return replace(table, title="The largest changes", rows=rows, picks=())
