"""Several designs in one Campbell diagram, their tables, and the tables that state the studies."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from bladestudio.analysis.design.dimensions import (
    DIMENSIONS,
    as_mapping,
    saved_design,
    why_fixed,
    with_changes,
    within_range,
)
from bladestudio.analysis.design.results import Design, Trial
from bladestudio.analysis.design.tables import before_and_after
from bladestudio.analysis.modes.results import EngineOrder
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.views.campbell import shown_diameters
from bladestudio.gui.views.live import OtherDesignDiagram, OtherDesignTable
from bladestudio.gui.views.scatter import StudyTable, on_request
from bladestudio.gui.widgets.basics import column
from bladestudio.gui.widgets.binding import bound
from bladestudio.gui.widgets.record_table import NewRow, RecordTable, Rows
from bladestudio.gui.widgets.view import View
from bladestudio.model.base import Record
from bladestudio.model.design import Bound, Dimension, Parameter, SavedDesign
from bladestudio.model.project import Project
from bladestudio.model.settings import Operation
from bladestudio.presentation.context import Unavailable
from bladestudio.presentation.table import Column, Table
from bladestudio.presentation.wording import at_speed, mode_name


def design_table(title: str, analysis: str, make: Callable[[Any], Table]) -> type[View]:
    return type(
        "DesignTable", (OtherDesignTable, StudyTable), {"title": title, "analysis": analysis, "make": make}
    )


def orders_of(design: Design) -> tuple[EngineOrder, ...]:
    return design.resonances.orders if design.resonances else ()


class ComparisonDiagram(OtherDesignDiagram):
    """Each design in a colour of its own."""

    analysis = "comparison"

    def content(self) -> tuple[Any, ...]:
        result = on_request(self.session, self.analysis)
        solved = [trial.design for trial in self._trials(result) if trial.design]
        if not solved:
            raise Unavailable(tr("No design could be solved. See the warnings."))
        diameters = tuple(dict.fromkeys(each for design in solved for each in design.nodal_diameters))
        return result, self._offer(
            tuple(d for d in diameters if d is not None) or (None,), self.session.project.operation
        )

    def _trials(self, result: Any) -> Sequence[Trial]:
        trials: Sequence[Trial] = result.trials
        return trials

    def draw(self, *content: Any) -> None:
        self.begin((tr("Speed"), "speed"), (tr("Frequency"), "frequency"))
        self._overlay(content[0].trials, self.session.project.operation, content[1], 0.0)

    def _overlay(self, trials: Sequence[Trial], operation: Operation, chosen: Any, top: float) -> None:
        orders: dict[int, EngineOrder] = {}
        self._rows: list[tuple[Any, ...]] = []
        crossings = []
        for trial, colour in zip(trials, self.session.theme.series, strict=False):
            if design := trial.design:
                shown = shown_diameters(design.nodal_diameters, orders_of(design), chosen) | {None}
                top, speeds = max(top, self._design(trial.name, design, shown, colour)), design.speeds_rpm
                orders |= {order.order: order for order in orders_of(design) if order.nodal_diameter in shown}
                found = design.resonances.resonances if design.resonances else ()
                crossings += [row for row in found if row.nodal_diameter in shown]
        self._excitation(speeds, (0.0, 1.1 * top or 1.0), [*orders.values()], operation, crossings)

    def _design(self, name: str, design: Design, shown: set[int | None], colour: str) -> float:
        """Draw its branches, and return their highest frequency."""
        rows = [row for row, each in enumerate(design.nodal_diameters) if each in shown]
        hertz = design.campbell_hz[rows]
        points = [
            (name, design.nodal_diameters[rows[d]], m + 1, float(design.speeds_rpm[s]), float(value))
            for (d, s, m), value in np.ndenumerate(hertz)
        ]
        self._rows += points
        self.branches(design.speeds_rpm, hertz, colour, 1.7)
        self.name(name, "━━", colour)

        def describe(index: int) -> str:
            _, diameter, mode, rpm, value = points[index]
            return f"{name}\n{mode_name(diameter, mode, '')}\n{at_speed(value, rpm)}"

        self.targets([point[3] for point in points], hertz.ravel(), describe)
        return float(hertz.max(initial=0.0))

    def table(self) -> Table:
        keys = ("design", "nodal_diameter", "mode", "rpm", "frequency_hz")
        return Table("campbell", self.title, tuple(Column(key, key) for key in keys), self._rows)


class DetunedDiagram(ComparisonDiagram):
    """The design that was found, over the ghost of the present one."""

    analysis = "detuning"

    def _trials(self, result: Any) -> Sequence[Trial]:
        return before_and_after(result)

    def draw(self, *content: Any) -> None:
        result, chosen = content
        before, after, vanes = result.before, result.after, as_mapping(result.changes).get("vane count", 0)
        shown = shown_diameters(after.nodal_diameters, orders_of(after), chosen)
        hertz = before.campbell_hz[[each in shown for each in before.nodal_diameters]]
        gone = {order.order for order in orders_of(before)} - {order.order for order in orders_of(after)}
        self.begin((tr("Speed"), "speed"), (tr("Frequency"), "frequency"))
        self.ghost(before.speeds_rpm, hertz, gone, tr("Present design"))
        operation = with_changes(self.session.project, {"vane count": vanes}).operation
        self._overlay(before_and_after(result)[1:], operation, chosen, float(hertz.max()))


class _Rows(View):
    """A table of the records at `path`."""

    path: tuple[str, ...]
    heading: str
    record: type[Record]
    names: tuple[str, ...] = ()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        binding = bound(session, "detuning", *self.path)
        self.editor = RecordTable(session, tr(self.heading), self.record, binding, self._new_row, *self.names)
        self.body.setLayout(column(self.editor))

    def _new_row(self, rows: Rows, after: int) -> NewRow:
        """The first dimension that has no row yet, over a moderate range."""
        project, taken = self.session.project, {row["dimension"] for row in rows}
        free = (name for name in DIMENSIONS if name not in taken and not why_fixed(project, name))
        name: Dimension = next(free, "vane count")
        low, high = within_range(project, name, -DIMENSIONS[name].reach / 2, DIMENSIONS[name].reach / 2)
        defaults = {key: info.default for key, info in self.record.model_fields.items()}
        return after + 1, defaults | {"dimension": name, "low": low, "high": high}


class BoundTable(_Rows):
    title, path, record = "Bounds", ("limits", "bounds"), Bound
    heading = "Bounds of the changes, in %, degrees of stagger or vanes"


class ParameterTable(_Rows):
    title, path, record = "Parameters", ("sweep", "parameters"), Parameter
    heading = "One or two changes to sweep, in %, degrees of stagger or vanes"


def newly_saved(project: Project, design: Project, name: str = "") -> SavedDesign:
    """`design` under a name that none of the project's saved designs has."""
    taken = {each.name for each in project.detuning.designs}
    numbered = (tr("Design {0}").format(n) for n in range(len(taken) + 1, 2 * len(taken) + 2))
    return saved_design(design, next(each for each in (name[:60], *numbered) if each and each not in taken))


class SavedTable(_Rows):
    title, path, record, names = "Saved designs", ("designs",), SavedDesign, ("name",)
    heading = "Saved designs. Add saves the present one"

    def content(self) -> tuple[Any, ...]:
        if self.session.project.geometry is None:
            raise Unavailable(tr("There is no geometry to save yet."))
        return ()

    def _new_row(self, rows: Rows, after: int) -> NewRow:
        return len(rows), dict(newly_saved(self.session.project, self.session.project))
