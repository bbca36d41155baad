"""The result tables of balancing."""

from collections.abc import Callable
from typing import Any

from bladestudio.analysis.balancing import tables
from bladestudio.gui.text import tr
from bladestudio.gui.widgets.result_table import TableView
from bladestudio.presentation.context import Unavailable
from bladestudio.presentation.table import Table


def _view(heading: str, make: Callable[[Any], Table], if_empty: str = "") -> type[TableView]:
    analysis = dict(tables.TABLES)[make]

    class BalancingTable(TableView):
        title = heading

        def content(self) -> tuple[Any, ...]:
            result = self.session.result(analysis)
            if if_empty and not make(result).rows:
                raise Unavailable(tr(if_empty))
            return (result,)

        def draw(self, *content: Any) -> None:
            self.fill(make(content[0]))

    return BalancingTable


InitialTable = _view("Initial unbalance", tables.initial_table)
ShareTable = _view("Joints' shares", tables.share_table)
EstimateTable = _view("Estimate", tables.estimate_table)
CriticalTable = _view("Critical speeds", tables.critical_table)
SchemeTable = _view("Modal unbalance", tables.scheme_table)
VibrationTable = _view("Vibration", tables.vibration_table)
TrimTable = _view(
    "Trim of scheme 4", tables.trim_table, "Scheme 4 needs a rotor that splits between A and B."
)
PlanesTable = _view("Best planes", tables.planes_table)
