"""The forces of each source of excitation."""

from pathlib import Path
from typing import Any

import numpy as np
from PySide6.QtWidgets import QInputDialog, QLayout, QWidget

from bladestudio.analysis.modes.order_spectrum import source_orders
from bladestudio.analysis.response.readers import read_pressures, read_profile
from bladestudio.core.errors import InputError
from bladestudio.gui.dialogs import choose_file, present, tell
from bladestudio.gui.forced import choose_source, chosen_source, in_source, source_index
from bladestudio.gui.pages.page import Page, Views
from bladestudio.gui.state.derived import Failed
from bladestudio.gui.text import tr
from bladestudio.gui.views import excitation as views
from bladestudio.gui.widgets.basics import Choice, Label, boxed, column
from bladestudio.gui.widgets.binding import Editor, finish_editing
from bladestudio.gui.widgets.form import Form
from bladestudio.model import forcing as kinds
from bladestudio.model.base import Record
from bladestudio.model.loads import SpeedLaw
from bladestudio.model.settings import Source
from bladestudio.model.units import parse
from bladestudio.presentation.context import Unavailable
from bladestudio.presentation.wording import titled

_KINDS = {
    "": "No forces",
    "wakes": "Wakes",
    "admission": "Partial admission",
    "series": "Fourier series",
    "nozzle": "Nozzle law (Do Manh Tung)…",
    "points": "Point forces",
    "profile": "Profile from CSV…",
    "pressures": "Pressures from CSV…",
}
_ADVICE = {
    "": "Choose how this source loads the blade.",
    "profile": "The file has two columns: angle and value.",
    "pressures": "The file has x, y, z, real and imaginary, with units in the header: x (mm), real (Pa).",
    "points": "Each force acts at the nearest node.",
}
_SPAN_ADVICE = "Enter the blade's undisturbed load in the table. The pattern modulates it."
_FIELDS: dict[type[Record], tuple[str, ...]] = {
    kinds.Wakes: ("depth_percent", "width_percent", "ramp_percent"),
    kinds.PartialAdmission: ("admitted_percent", "ramp_deg"),
    kinds.Profile: ("meaning",),
    kinds.Pressures: ("time_factor", "scale"),
    kinds.SpanForcing: ("lean_deg",),
    kinds.Forcing: ("clocking_deg",),
}
_MOST_LISTED = 30


class ExcitationPage(Page):
    name, title = "excitation", "Excitation"
    plots, tables = (views.SpectrumPlot, views.ForceLawPlot), (views.ForceTables, views.SpacingTables)

    def build(self) -> list[QWidget | QLayout]:
        session, self._forcing = self.session, in_source(self.session, "forcing")
        self.source, self.kind = (
            Choice(tr("Source"), self._choose),
            Choice(tr("Kind of forces"), self._set_kind),
        )
        self.read = self.command(tr("Read a file…"), lambda: self._ask_file(self.kind.value))
        self.spacing = self.command("", self._toggle_spacing)
        self._orders, self._advice = Label(), Label("", "muted")
        self._threshold = Form(session, Source, in_source(session), "threshold_percent")
        forms = [Form(session, record, self._forcing, *names) for record, names in _FIELDS.items()]
        law = Form(session, SpeedLaw, in_source(session, "forcing", "law"))
        parts = self.source, self.kind, self.read, *forms, law, self.spacing, self._threshold, self._orders
        self._body = boxed(column(*parts))
        return [self._body, self._advice]

    def views(self) -> tuple[Views, Views]:
        forcing = self._forcing.read()
        plots: Views = (views.ProfilePlot,) if isinstance(forcing, kinds.Profile) else ()
        tables: Views = (views.FitTable,) if isinstance(forcing, kinds.Pressures | kinds.PointForces) else ()
        return (*self.plots, *plots), (*self.tables, *tables)

    def refresh(self) -> None:
        sources = self.session.project.operation.sources
        self._body.setVisible(bool(sources))
        if not sources:
            self._advice.say(tr("Add the sources under Operation first."))
            return
        source = chosen_source(self.session)
        kind, orders = source.forcing.kind if source.forcing else "", source_orders(source)
        self.source.offer(
            {index: each.name[:60] for index, each in enumerate(sources)}, source_index(self.session)
        )
        self.kind.offer({key: tr(title) for key, title in _KINDS.items()}, kind)
        self.read.setVisible(kind in ("profile", "pressures"))
        self.spacing.setVisible(source.count > 1 and kind != "profile")
        self.spacing.setText(tr("Space evenly") if source.angles_deg else tr("Space unevenly"))
        listed = ", ".join(map(str, orders[:_MOST_LISTED])) + "…" * (len(orders) > _MOST_LISTED)
        self._orders.say(tr("Orders: {0}").format(listed))
        self._advice.say(tr(_ADVICE.get(kind, _SPAN_ADVICE)))

    def state(self) -> str:
        return "defined" if any(each.forcing for each in self.session.project.operation.sources) else ""

    def fault(self) -> str:
        try:
            views.fitted(self.session)
        except Unavailable as reason:
            return str(reason) if isinstance(reason, Failed) else ""
        return ""

    def warnings(self) -> tuple[str, ...]:
        try:
            return tuple(views.fitted(self.session).warnings)
        except Unavailable:
            return ()

    def _choose(self, index: int) -> None:
        if finish_editing(self.window()):
            choose_source(self.session, index)
            for editor in self.window().findChildren(Editor):
                editor.revert()
        self.refresh()

    def _toggle_spacing(self) -> None:
        source = chosen_source(self.session)
        angles = () if source.angles_deg else tuple(360 * n / source.count for n in range(source.count))
        in_source(self.session, "angles_deg").write(angles, self.spacing.text())
        if angles:
            self.session.said.emit("", tr("Edit the angles in the table Spacing and speed."))

    def _kept(self, span: bool) -> dict[str, Any]:
        """What a new kind takes over from the present one or, failing that, from the steady gas load."""
        old, gas = self._forcing.read(), self.session.project.loads.gas
        kept = {"law": old.law, "clocking_deg": old.clocking_deg} if old else {}
        if not span:
            return kept
        if isinstance(old, kinds.SpanForcing):
            return kept | {"stations": old.stations, "lean_deg": old.lean_deg}
        if gas and any(station.lift or station.drag or station.moment for station in gas.stations):
            stations = [station.model_dump(exclude={"pressure"}) for station in gas.stations]
            return kept | {"stations": stations, "law": gas.law}
        return kept | {"stations": [{"span_percent": 0}, {"span_percent": 100}]}

    def _tip_force(self) -> kinds.PointForce:
        try:
            nodes = self.session.preview().nodes
        except Unavailable:
            nodes = np.zeros((1, 3))
        x, y, z = nodes[np.hypot(*nodes[:, :2].T).argmax()].round(6).tolist()
        return kinds.PointForce(x=x, y=y, z=z, force_z=1)

    def _new(self, kind: str) -> Record | None:
        if kind == "points":
            return kinds.PointForces(forces=(self._tip_force(),), **self._kept(False))
        records: dict[str, type[Record]] = {
            "wakes": kinds.Wakes,
            "admission": kinds.PartialAdmission,
            "series": kinds.FourierSeries,
        }
        return records[kind].checked(self._kept(True)) if kind else None

    def _set_kind(self, kind: str) -> None:
        if kind != getattr(self._forcing.read(), "kind", ""):
            if kind in ("profile", "pressures"):
                self._ask_file(kind)
            elif kind == "nozzle":
                self._ask_lift()
            else:
                self._apply(self._new(kind))
        self.refresh()

    def _apply(self, forcing: Record | None) -> None:
        try:
            self._forcing.write(forcing, tr("Forces"))
        except InputError as error:
            tell(self, tr("The forces were not changed"), str(error))

    def _ask_lift(self) -> None:
        def given(text: str) -> None:
            try:
                lift = kinds.LoadStation.checked(
                    {"span_percent": 0, "lift": parse(text, "line_force", units)}
                ).lift
            except InputError as error:
                tell(self, tr("The forces were not changed"), str(error))
            else:
                self._apply(kinds.FourierSeries.nozzle_law(lift).replace(**self._kept(False)))

        dialog, units = QInputDialog(self.window()), self.session.units
        dialog.setWindowTitle(tr(_KINDS["nozzle"]))
        law = tr("The lift is L (1 + 0.05 cos φ + 0.025 cos 2φ), and the drag a tenth of it.")
        dialog.setLabelText(f"{law}\n{titled(tr('Steady lift L'), 'line_force', units)}")
        dialog.textValueSelected.connect(given)
        present(dialog)

    def _ask_file(self, kind: str) -> None:
        title, tables = tr(_KINDS[kind]).rstrip("…"), f"{tr('Tables')} (*.csv *.txt *.dat *.tsv)"
        choose_file(self, self.session.preferences, title, tables, lambda path: self._read(kind, path))

    def _read(self, kind: str, path: Path) -> None:
        """A further pressure file becomes the next multiple."""
        session, old, kept = self.session, self._forcing.read(), self._kept(kind == "profile")
        asked = session.epoch, source_index(session)

        def work(_: Any) -> Record:
            if kind == "profile":
                return read_profile(path, **kept)
            if not isinstance(old, kinds.Pressures):
                return kinds.Pressures(fields=(read_pressures(path),), **kept)
            others = [each for each in old.fields if each.file != path.name]
            same = [each.multiple for each in old.fields if each.file == path.name]
            multiple = same[0] if same else max(each.multiple for each in others) + 1
            return old.replace(fields=(*others, read_pressures(path, multiple)))

        def done(forcing: Record) -> None:
            if asked == (session.epoch, source_index(session)):
                self._apply(forcing)

        title = tr("Reading {0}").format(path.name)
        session.jobs.start(
            "file", title, work, done, lambda error: tell(self, tr("The file was not read"), error)
        )
