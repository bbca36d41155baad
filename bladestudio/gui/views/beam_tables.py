"""The tables of the blade as a beam, and the editor of its stations."""

from collections.abc import Callable
from typing import Any

from bladestudio.analysis.classical.beam import tables as beam_tables
from bladestudio.analysis.classical.beam.results import BeamResult
from bladestudio.gui.state.derived import Pending
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.widgets.basics import column
from bladestudio.gui.widgets.binding import bound
from bladestudio.gui.widgets.record_table import NewRow, RecordTable, Rows
from bladestudio.gui.widgets.result_table import TableView
from bladestudio.gui.widgets.view import View
from bladestudio.model.beam import BeamStation
from bladestudio.presentation.context import Unavailable
from bladestudio.presentation.table import Table

_STRIP = BeamStation(
    radius=0.1, area=6e-5, flap_inertia=4.5e-11, edge_inertia=2e-9, torsion_constant=1.63e-10, fibre=0.0015
)
"""20 × 3 mm."""


def beam_result(session: Session) -> BeamResult:
    """While the next one is computed, the views keep what they show."""
    if session.solver.state("beam") == "running":
        raise Pending(tr("Solving…"))
    result: BeamResult = session.result("beam")
    return result


def iterated_result(session: Session) -> BeamResult:
    if not (result := beam_result(session)).iterated:
        raise Unavailable(tr("The integral equation needs a root that is clamped or elastic."))
    return result


class _BeamTable(TableView):
    make: Callable[..., Table]

    def content(self) -> tuple[Any, ...]:
        return (beam_result(self.session),)

    def draw(self, *content: Any) -> None:
        self.fill(type(self).make(*content))


class ModeTable(_BeamTable):
    title, make = "Modes", beam_tables.mode_table


class SectionTable(_BeamTable):
    title, make = "Sections", beam_tables.section_table


class UniformTable(_BeamTable):
    title, make = "Uniform beam", beam_tables.uniform_table


class MethodTable(_BeamTable):
    title, make = "Methods", beam_tables.method_table


class IterationTable(_BeamTable):
    title, make = "Iterations", beam_tables.iteration_table

    def content(self) -> tuple[Any, ...]:
        return (iterated_result(self.session),)


class SouthwellTable(_BeamTable):
    title, make = "Southwell", beam_tables.southwell_table


class EffectTable(_BeamTable):
    title, make = "Effects", beam_tables.effect_table


class ComparisonTable(_BeamTable):
    title, make = "Against 3D", beam_tables.comparison_table

    def content(self) -> tuple[Any, ...]:
        result, sweep = beam_result(self.session), self.session.result("modes")
        if not any(set(result.labels) & set(names) for each in sweep.labels for names in each):
            raise Unavailable(tr("No mode of the 3D model has the name of a beam mode. See the diagram."))
        return result, sweep


def _next_station(rows: Rows, after: int) -> NewRow:
    if not rows:
        return 0, dict(_STRIP)
    if after + 1 < len(rows):
        pairs = ((name, value, rows[after + 1][name]) for name, value in rows[after].items())
        return after + 1, {name: None if None in (a, b) else (a + b) / 2 for name, a, b in pairs}
    step = rows[-1]["radius"] - rows[-2]["radius"] if len(rows) > 1 else 0.1
    return len(rows), rows[-1] | {"radius": rows[-1]["radius"] + step}


class StationEditor(View):
    title = "Own stations"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        heading = tr("Stations, root to tip. With none, the beam is the project's blade")
        self.editor = RecordTable(
            session, heading, BeamStation, bound(session, "beam", "stations"), _next_station
        )
        self.body.setLayout(column(self.editor))
