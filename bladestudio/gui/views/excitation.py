"""A source's forces as editable tables, its spectrum of orders, and how its point data fit the mesh."""

from typing import Any

import numpy as np

from bladestudio.analysis.response.forces import Forces
from bladestudio.analysis.response.tables import placement_table, spectrum_table
from bladestudio.gui.forced import chosen_source, in_source
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.views.loads import GasLawPlot, next_row, next_speed
from bladestudio.gui.widgets.basics import row
from bladestudio.gui.widgets.binding import Binding
from bladestudio.gui.widgets.plot import DASHED, PlotView
from bladestudio.gui.widgets.record_table import NewRow, RecordTable, Rows
from bladestudio.gui.widgets.result_table import TableView
from bladestudio.gui.widgets.view import View
from bladestudio.model.base import Record, field
from bladestudio.model.forcing import (
    HarmonicTerm,
    LoadStation,
    PartialAdmission,
    PointForce,
    PointForces,
    PressureField,
    Pressures,
    Profile,
    SpanForcing,
)
from bladestudio.model.loads import SpeedPoint
from bladestudio.presentation.context import Unavailable
from bladestudio.presentation.table import Column, Table


class _Place(Record):
    angle_deg: float = field("Angle", "In the direction of rotation.", 0.0, "angle", ge=-720, le=720)


def _forcing(session: Session) -> Any:
    if (forcing := chosen_source(session).forcing) is None:
        raise Unavailable(tr("This source has no forces yet. Choose their kind on the left."))
    return forcing


def _copy_row(rows: Rows, after: int) -> NewRow:
    return after + 1, dict(rows[after])


def fitted(session: Session) -> Forces:
    """The chosen source's point data on the mesh. Raises `Unavailable`."""
    source = chosen_source(session)
    if not isinstance(source.forcing, Pressures | PointForces):
        raise Unavailable(tr("Only pressures at points and point forces are mapped onto the mesh."))
    mesh = session.result("mesh")
    return session.derived.get("fit", (mesh.fingerprint, source), lambda: Forces(mesh.solid.mesh, [source]))


class ForceTables(View):
    title = "Forces"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        specs: dict[str, Any] = {
            "stations": ("Undisturbed load along the span", LoadStation, next_row, ()),
            "terms": ("Harmonics", HarmonicTerm, _copy_row, ()),
            "forces": ("Point forces", PointForce, _copy_row, ()),
            "fields": ("Pressure fields", PressureField, _copy_row, ("file", "multiple")),
        }
        self.editors = {
            name: RecordTable(session, tr(title), record, in_source(session, "forcing", name), new, *names)
            for name, (title, record, new, names) in specs.items()
        }
        self.editors["fields"].add_button.hide()
        for editor in self.editors.values():
            editor.hide()  # Side by side, all four would widen the window.
        self.body.setLayout(row(*self.editors.values()))

    def content(self) -> tuple[Any, ...]:
        return (type(_forcing(self.session)),)

    def draw(self, *content: Any) -> None:
        wanted = content[0].model_fields
        for name in sorted(self.editors, key=wanted.__contains__):
            self.editors[name].setVisible(name in wanted)


class SpacingTables(View):
    title = "Spacing and speed"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._source, table = in_source(session), in_source(session, "forcing", "law", "table")
        angles = Binding(self._places, self._set_places)
        self.angles = RecordTable(session, tr("Uneven angles (optional)"), _Place, angles, self._next_place)
        self.factors = RecordTable(
            session,
            tr("Factor by speed"),
            SpeedPoint,
            table,
            lambda rows, _: next_speed(_forcing(session).law, rows),
        )
        self.body.setLayout(row(self.angles, self.factors))

    def content(self) -> tuple[Any, ...]:
        return (chosen_source(self.session).forcing is not None,)

    def draw(self, *content: Any) -> None:
        self.factors.setVisible(content[0])

    def _places(self) -> tuple[_Place, ...]:
        return tuple(_Place(angle_deg=angle) for angle in getattr(self._source.read(), "angles_deg", ()))

    def _set_places(self, places: tuple[_Place, ...], title: str) -> None:
        source, angles = self._source.read(), tuple(place.angle_deg for place in places)
        self._source.write(source.replace(angles_deg=angles, count=len(angles) or source.count), title)

    def _next_place(self, rows: Rows, after: int) -> NewRow:
        """Midway to the next one round the annulus."""
        if not rows:
            return 0, {"angle_deg": 0.0}
        here = rows[after]["angle_deg"]
        gap = min((each["angle_deg"] - here) % 360 or 360 for each in rows)
        return after + 1, {"angle_deg": (here + gap / 2) % 360}


class SpectrumPlot(PlotView):
    title = "Spectrum"

    def content(self) -> tuple[Any, ...]:
        return (chosen_source(self.session),)

    def draw(self, *content: Any) -> None:
        source, theme = content[0], self.session.theme
        self._table = spectrum_table([source])
        orders, sizes, even = np.array([each[1:4] for each in self._table.rows]).T
        used = np.array([each[4] == "yes" for each in self._table.rows])
        title = (
            "Share of the load" if isinstance(source.forcing, SpanForcing) else "Share of the even pattern"
        )
        self.begin((tr("Engine order"), ""), (tr(title), "percent"))
        for chosen, colour, name in (
            (used, theme.series[0], "In the diagram"),
            (~used, theme.muted, "Left out"),
        ):
            if chosen.any():
                ends = np.column_stack([0 * sizes, sizes])[chosen].ravel()
                self.line(np.repeat(orders[chosen], 2), ends, colour, "", width=2.5, connect="pairs")
                self.dots(orders[chosen], sizes[chosen], colour, tr(name))
        right = max(float(orders.max() + 1), 10.0)  # A shorter axis would be marked in half orders.
        if source.angles_deg:
            self.dots(orders[even > 0], even[even > 0], theme.series[2], tr("Evenly spaced"), "d", 12, False)
        if source.angles_deg or isinstance(source.forcing, PartialAdmission | Profile):
            level = sizes.max() * source.threshold_percent / 100
            self.line([0, right], [level, level], theme.caution, tr("Threshold"), DASHED, 1)
        self.targets(orders, sizes, lambda index: f"{tr('EO')} {orders[index]:.0f}: {sizes[index]:.3g} %")
        self.frame((0, right), (0, 1.1 * float(max(sizes.max(), even.max())) or 1))

    def table(self) -> Table:
        return self._table


class ProfilePlot(PlotView):
    title = "Profile"

    def content(self) -> tuple[Any, ...]:
        if not isinstance(forcing := _forcing(self.session), Profile):
            raise Unavailable(tr("This source has no profile."))
        return (forcing,)

    def draw(self, *content: Any) -> None:
        self._profile = profile = content[0]
        self.begin((tr("Angle"), "angle"), (tr("Value"), ""))
        self.curve(
            profile.angles_deg, profile.values, self.session.theme.series[0], profile.file or tr("Profile")
        )
        self.fit()

    def table(self) -> Table:
        rows = list(zip(self._profile.angles_deg.tolist(), self._profile.values.tolist(), strict=True))
        return Table("profile", self.title, (Column("angle", "Angle"), Column("value", "Value")), rows)


class ForceLawPlot(GasLawPlot):
    def content(self) -> tuple[Any, ...]:
        return _forcing(self.session).law, max(self.session.project.sweep.to_rpm, 1.0)


class FitTable(TableView):
    title = "Fit to the mesh"

    def content(self) -> tuple[Any, ...]:
        return (fitted(self.session),)

    def draw(self, *content: Any) -> None:
        self.fill(placement_table(content[0].placements))
