"""Damping from measurements and from a lift curve, and the friction damper."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QInputDialog, QLayout, QWidget

from bladestudio.analysis.damping.adopting import with_decrement
from bladestudio.analysis.damping.readers import ChannelNeeded, read_decay, read_loop, read_resonance_curve
from bladestudio.core.errors import InputError
from bladestudio.gui import dialogs
from bladestudio.gui.pages.page import Views
from bladestudio.gui.pages.tool_page import ToolPage
from bladestudio.gui.scene.picture import Spot
from bladestudio.gui.text import tr
from bladestudio.gui.views import damping_tools as views
from bladestudio.gui.widgets.basics import Choice, Label, boxed, column, row
from bladestudio.model.damping_tools import (
    DampingPart,
    DampingTools,
    Decay,
    FrictionDamper,
    LiftCurve,
    SolvedMode,
    TypedMode,
)
from bladestudio.model.mesh import SectorMesh

_HOME = "damping_tools"
_TOOLS: dict[str, tuple[str, Views, Views]] = {
    "decay": ("Decay record", (views.DecayPlot, views.AmplitudePlot), (views.DecayTable,)),
    "resonance_width": ("Resonance curve", (views.WidthPlot,), (views.WidthTable,)),
    "hysteresis": ("Hysteresis loop", (views.LoopPlot,), (views.LoopTable,)),
    "lift_damping": ("Lift curve", (views.LiftPlot,), (views.LiftEditor, views.LiftTable)),
    "damper": (
        "Friction damper",
        (views.DamperResponsePlot, views.PeakByLoadPlot, views.DecrementByLoadPlot),
        (views.DamperTable,),
    ),
}
_READERS: dict[str, tuple[str, Callable[..., Any]]] = {
    "decay": ("decay", lambda path, channel: Decay(record=read_decay(path, channel))),
    "resonance_width": ("resonance", lambda path, _: read_resonance_curve(path)),
    "hysteresis": ("loop", lambda path, _: read_loop(path)),
}
_PARTS: dict[str, DampingPart] = {"lift_damping": "aerodynamic", "damper": "structural"}


class DampingToolsPage(ToolPage):
    name, title, analysis = _HOME, "Damping tools", "decay"
    followed = (*_TOOLS, "blade_damper")

    def build(self) -> list[QWidget | QLayout]:
        self._epoch = self.session.epoch
        self.tool = Choice(tr("Tool"), self._switch)
        self.tool.offer({tool: tr(title) for tool, (title, *_) in _TOOLS.items()}, "decay")
        self._said, self._source = Label(), Label("", "muted")
        self._said.hide()
        load = self.command(tr("Import…"), self._choose_file, tr("The data are saved with the project."))
        help_text = tr("Put it into the table under Damping. Undo takes it back.")
        self._use = self.command(tr("Use this value"), self._adopt, help_text)
        sections: dict[tuple[str, ...], QWidget] = {
            ("decay",): self.form(Decay, (_HOME, "decay"), "from_s", "to_s", "frequency_hz"),
            ("lift_damping",): self.form(LiftCurve, (_HOME, "lift"), *list(LiftCurve.model_fields)[1:]),
            ("damper",): self._damper_section(),
        }
        importing, part = boxed(column(load, self._source)), self.form(DampingTools, (_HOME,), "part")
        # A form shows itself on every change, so each is hidden by a box round it.
        boxes = [(tools, boxed(column(widget))) for tools, widget in sections.items()]
        self._boxes = [(tuple(_READERS), importing), *boxes, (tuple(_READERS), boxed(column(part)))]
        family = self.form(DampingTools, (_HOME,), "family")
        return [row(self.tool, self._use), self._said, *(box for _, box in self._boxes), family]

    def _damper_section(self) -> QWidget:
        self.mode = Choice(tr("The damper's mode"), self._set_mode)
        help_text = tr("Then click its place in the 3D view.")
        self._place = self.command(tr("Place the damper"), self._toggle_placing, help_text)
        self._place.setCheckable(True)
        self.session.spot_picked.connect(self._placed)
        path = _HOME, "damper"
        forms = (
            self.form(FrictionDamper, path, "normal_load", "friction", "stiffness", "force", "decrement"),
            self.form(TypedMode, (*path, "mode"), *list(TypedMode.model_fields)[1:]),
            self.form(SolvedMode, (*path, "mode"), *list(SolvedMode.model_fields)[1:]),
        )
        return boxed(column(self.mode, self._place, *forms))

    def views(self) -> tuple[Views, Views]:
        _, plots, tables = _TOOLS[self.tool.value]
        return plots, (*tables, views.ReferenceTable)

    def refresh(self) -> None:
        tool, tools = self.tool.value, self.session.project.damping_tools
        if self._epoch != self.session.epoch:
            self._epoch = self.session.epoch
            self._said.say("")
        self.analysis = views.analysis_of(self.session, tool)
        for shown_for, box in self._boxes:
            box.setVisible(tool in shown_for)
        data = {"decay": tools.decay.record, "resonance_width": tools.resonance, "hysteresis": tools.loop}
        self._source.say(getattr(data.get(tool), "source", "")[:100])
        kinds = {"": tr("No damper"), "typed": tr("On a typed mode"), "solved": tr("On a solved mode")}
        self.mode.offer(kinds, tools.damper.mode.kind if tools.damper else "")
        self._place.setVisible(self.analysis == "blade_damper")
        decrement = self._decrement()
        self._use.setEnabled(decrement is not None)
        self._use.setText(
            tr("Use this value") if decrement is None else tr("Use δ = {0:.4g}").format(decrement)
        )

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        self._said.say("")
        self._stop_placing()

    def _switch(self, tool: str) -> None:
        self._said.say("")
        self._stop_placing()
        self.session.changed.emit()

    def _decrement(self) -> float | None:
        result = self.session.current(self.analysis)
        return result.decrement if result else None

    def _adopt(self) -> None:
        project, decrement = self.session.project, self._decrement()
        if decrement is None:
            self._said.say(tr("The inputs have just changed. Check the new value, then use it."), "caution")
            return
        family, part = project.damping_tools.family, _PARTS.get(self.tool.value, project.damping_tools.part)
        try:
            damping = with_decrement(project.damping, family, part, decrement)
        except InputError as error:
            self._said.say(str(error), "bad")
            return
        self.session.document.edit(("damping",), damping, tr("Use the decrement"))
        text = tr("Under Damping, the {0} part of {1} is now δ = {2:.4g}.")
        text = text.format(tr(part), family.strip() or tr("all other modes"), decrement)
        if self.tool.value == "damper":
            text += " " + tr("It holds only for this exciting force.")
        elif part == "aerodynamic" and damping.by_diameter:
            text += " " + tr("The table by nodal diameter overrides it where it applies.")
        self._said.say(text, "good")

    def _choose_file(self) -> None:
        kinds = f"{tr('Records')} (*.csv *.txt *.tsv *.dat{' *.wav' * (self.tool.value == 'decay')})"
        title = tr(_TOOLS[self.tool.value][0])
        dialogs.choose_file(
            self, self.session.preferences, title, kinds, partial(self._import, self.tool.value)
        )

    def _import(self, tool: str, path: Path, channel: int | None = None) -> None:
        field, read = _READERS[tool]
        self._said.say("")
        try:
            self.session.document.edit((_HOME, field), read(path, channel), tr("Import a record"))
        except ChannelNeeded as several:
            names = [f"{number}: {name}" for number, name in enumerate(several.channels, 1)]
            dialog = QInputDialog(self.window())
            dialog.setWindowTitle(tr("Decay record"))
            dialog.setLabelText(tr("The file holds several signals. Use:"))
            dialog.setComboBoxItems(names)
            dialog.textValueSelected.connect(lambda name: self._import(tool, path, names.index(name) + 1))
            dialogs.present(dialog)
        except InputError as error:
            self._said.say(str(error), "bad")

    def _set_mode(self, kind: str) -> None:
        """A solved mode starts as the one that is selected."""
        damper, pick = self.session.project.damping_tools.damper, self.session.pick
        if damper and damper.mode.kind == kind:
            return
        self._stop_placing()
        mode = TypedMode() if kind == "typed" else SolvedMode()
        if kind == "solved" and pick:
            mode = SolvedMode(
                nodal_diameter=pick.nodal_diameter or 0, number=pick.number, speed_rpm=pick.speed_rpm
            )
        changed = (damper or FrictionDamper()).replace(mode=mode) if kind else None
        self.session.document.edit((_HOME, "damper"), changed, tr("Friction damper"))

    def _toggle_placing(self) -> None:
        self.session.picking_requested.emit(self._place.isChecked())
        self._said.say(tr("Click the damper's place in the 3D view.") * self._place.isChecked(), "caution")

    def _stop_placing(self) -> None:
        if self._place.isChecked():
            self._place.setChecked(False)
            self._toggle_placing()

    def _placed(self, mesh: SectorMesh, spot: Spot) -> None:
        damper = self.session.project.damping_tools.damper
        if self._place.isChecked() and damper and isinstance(damper.mode, SolvedMode):
            self._stop_placing()
            mode = damper.mode.replace(**dict(zip("xyz", mesh.nodes[spot.node].round(7), strict=True)))
            self.session.document.edit((_HOME, "damper", "mode"), mode, tr("Place the damper"))
