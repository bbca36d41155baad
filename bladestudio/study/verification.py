"""The built-in cases: each analysis's own, set against independent results."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from bladestudio.core.progress import Progress, part, silent
from bladestudio.presentation.table import Column, Table
from bladestudio.study.analyses import ANALYSES
from bladestudio.study.study import solve


@dataclass(frozen=True)
class Check:
    case: str
    quantity: str
    computed: float
    reference: float
    tolerance_percent: float

    @property
    def error_percent(self) -> float:
        return 100 * (self.computed / self.reference - 1)

    @property
    def passed(self) -> bool:
        return abs(self.error_percent) <= self.tolerance_percent


def verify(progress: Progress = silent) -> list[Check]:
    """Compute every built-in case."""
    cases = {name: case for analysis in ANALYSES.values() for name, case in analysis.checks.items()}
    checks = []
    for done, (name, case) in enumerate(cases.items()):
        share = part(progress, done / len(cases), (done + 1) / len(cases), f"{name}: ")
        quantities = case(partial(solve, progress=share), share)
        checks += [Check(name, quantity, *values) for quantity, values in quantities.items()]
    return checks


def verification_table(checks: Sequence[Check]) -> Table:
    columns = (
        Column("case", "Case"),
        Column("quantity", "Quantity"),
        Column("computed", "Computed", "", 2),
        Column("reference", "Reference"),
        Column("error_percent", "Error", "percent", 2),
    )
    rows = [(c.case, c.quantity, c.computed, c.reference, c.error_percent) for c in checks]
    return Table("verification", "Verification", columns, rows)
