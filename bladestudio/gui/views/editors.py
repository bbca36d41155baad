"""The editable tables of the geometry and of the machine's operation."""

from typing import Any

from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.views.profile import wheel_of
from bladestudio.gui.widgets.basics import column, row
from bladestudio.gui.widgets.binding import Binding, bound
from bladestudio.gui.widgets.record_table import NewRow, RecordTable, Rows
from bladestudio.gui.widgets.view import View
from bladestudio.model.settings import Band, Source
from bladestudio.model.wheel import DiskStation, Section, SectionBlade
from bladestudio.presentation.context import Unavailable


def _between(rows: Rows, after: int) -> NewRow:
    return after + 1, {name: (value + rows[after + 1][name]) / 2 for name, value in rows[after].items()}


def _next_station(rows: Rows, after: int) -> NewRow:
    return _between(rows, min(after, len(rows) - 2))  # A row above the rim would lift it into the blade.


def _next_section(rows: Rows, after: int) -> NewRow:
    if after + 1 < len(rows):
        return _between(rows, after)
    return len(rows), rows[-1] | {"radius": 1.5 * rows[-1]["radius"] - 0.5 * rows[-2]["radius"]}


class SectionTable(View):
    title = "Sections"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        binding = bound(session, "geometry", "blade", "sections")
        # An imported blade has sections too, but of another kind.
        tabled = Binding(lambda: binding.read() if self._is_table() else (), binding.write)
        self.editor = RecordTable(session, tr("Sections, root to tip"), Section, tabled, _next_section)
        self.body.setLayout(column(self.editor))

    def content(self) -> tuple[Any, ...]:
        count = len(wheel_of(self.session).blade.sections)
        if not self._is_table():
            text = tr("The blade's {0} sections were imported as coordinates. Next, put it on a disk.")
            seated = tr("The blade's {0} sections were imported as coordinates.")
            raise Unavailable((seated if wheel_of(self.session).disk else text).format(count))
        return ()

    def _is_table(self) -> bool:
        return isinstance(self.session.document.value(("geometry", "blade")), SectionBlade)


class ProfileTable(View):
    title = "Disk profile"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        binding = bound(session, "geometry", "disk", "profile")
        self.editor = RecordTable(
            session, tr("Disk profile, bore to rim"), DiskStation, binding, _next_station
        )
        self.body.setLayout(column(self.editor))

    def content(self) -> tuple[Any, ...]:
        if wheel_of(self.session).disk is None:
            raise Unavailable(tr("There is no disk: the blade is clamped at its root. Press Fit a disk."))
        return ()


class OperationTables(View):
    title = "Sources and bands"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        sources, bands = bound(session, "operation", "sources"), bound(session, "operation", "bands")
        title, names = tr("Sources of excitation"), ("name", "kind", "count", "multiples")
        self.sources = RecordTable(session, title, Source, sources, self._new_source, *names)
        self.bands = RecordTable(session, tr("Operating bands"), Band, bands, self._new_band)
        self.body.setLayout(row(self.sources, self.bands))

    @staticmethod
    def _new_source(rows: Rows, after: int) -> NewRow:
        return after + 1, dict(Source(name=tr("Source {0}").format(len(rows) + 1)))

    def _new_band(self, rows: Rows, after: int) -> NewRow:
        top = self.session.project.static.speed_rpm or 1000.0
        return after + 1, {
            "name": tr("Band {0}").format(len(rows) + 1),
            "low_rpm": 0.9 * top,
            "high_rpm": top,
        }
