"""The mesh import dialog. It sits inside the window, beside the one 3D view that there may be."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCheckBox, QFrame, QGridLayout, QScrollArea, QWidget

from bladestudio.core.errors import InputError
from bladestudio.core.progress import Progress
from bladestudio.core.vectors import radius_of
from bladestudio.formats.meshes.to_sector.shape import MendedMesh
from bladestudio.formats.meshes.to_sector.units import SYSTEMS
from bladestudio.geometry.recognition.frame import MAX_SECTORS
from bladestudio.gui.importing.applying import apply_mesh
from bladestudio.gui.importing.log_view import LogText
from bladestudio.gui.importing.mesh_rows import PICKED, TYPED, Row, mesh_rows, typed_line
from bladestudio.gui.importing.mesh_trial import NOTHING, MeshTrial, Wishes, try_mesh
from bladestudio.gui.importing.mesh_words import origin_text, size_text, values_of
from bladestudio.gui.importing.picking import PickedFaces
from bladestudio.gui.importing.trial_dialog import TrialDialog, whole_number, without_options
from bladestudio.gui.scene.picture import Spot
from bladestudio.gui.scene.subjects import Subject
from bladestudio.gui.scene.viewer import Viewer
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import menu_text, tip, tr
from bladestudio.gui.widgets.basics import Label, boxed, button, column, row
from bladestudio.model.import_log import ImportChoice, ImportLog
from bladestudio.model.units import parse
from bladestudio.presentation.wording import number

_FACES = ("first", "second")
_PICK_FACES = "Click a face to add it, and again to take it away. Of shells, click beside a free edge."
_PICK_BLADE = "Click where the blade begins: all that lies farther from the axis is blade."


class MeshDialog(TrialDialog):
    """`subject` is for the 3D view and `notes` goes below it."""

    trial: MeshTrial

    def __init__(self, session: Session, viewer: Viewer, shape: MendedMesh, first: MeshTrial) -> None:
        super().__init__(session, tr("Import {0}").format(shape.file.name))
        self._viewer, self._shape, self._picking = viewer, shape, ""
        self.subject = Subject(lambda *_: self.trial.scene, {}, whole=False, edges=True)
        self.notes = LogText(session)
        self.rows = mesh_rows(shape, self._chosen)
        self._make_fields()
        self._make_offers()
        scroll = QScrollArea(widgetResizable=True)
        scroll.setFrameShape(QFrame.Shape.NoFrame)
        scroll.setWidget(self._form())
        self._hint = Label("", "heading")
        heading = Label(self.windowTitle(), "heading")
        self.setLayout(column(heading, scroll, self._hint, self.error, self.buttons(), margin=8, gap=6))
        self.setFixedWidth(max(78 * self.fontMetrics().averageCharWidth(), 500))
        viewer.clicked.connect(self._clicked)
        self._pick("")
        self._show_fields()
        self.take(first)

    def work(self) -> Callable[[Progress], MeshTrial]:
        shape, rows = self._shape, self.rows
        count, axis, cut = self.sectors.text().strip(), rows["axis"].key, rows["cyclic"].key is not False
        one, other = (rows[name].indices(shape, "node") if cut else None for name in _FACES)
        wishes = Wishes(
            units=rows["units"].key,
            axis=typed_line(self.point, self.direction) if axis == TYPED else axis,
            cyclic=rows["cyclic"].key,
            sectors=whole_number(count, tr("Sectors"), 1, MAX_SECTORS) if self._counted() else None,
            faces=(one, other),
            support=rows["support"].indices(shape, "node"),
            blade=self._blade(),
            materials=None if self.materials.isChecked() else False,
        )
        return partial(try_mesh, shape, wishes, self.trial)

    def show_trial(self) -> None:
        trial, file = self.trial, self._shape.file
        notes = trial.found.notes if trial.found else file.notes
        self.notes.show_log(ImportLog(source=file.name, notes=notes, not_understood=file.not_understood))
        self._size.say(size_text(trial) if trial.size else "")
        self.confirm.setEnabled(bool(trial.size))
        self._viewer.refresh()
        if not (trial.proposal and trial.size):
            return
        values, reasons = values_of(self._shape, trial.proposal.choices), trial.proposal.reasons
        for name, each in self.rows.items():
            each.show_value(values[name])
            reason = reasons["faces" if name in _FACES else name]
            text = origin_text(name, reason)
            if name in ("support", "blade") and each.key is not None:
                text = f"{text} {values[name]}."
            each.origin.say(text, "caution" if reason.origin == "guess" else "muted")
        self._count_origin.say(origin_text("sectors", reasons["sectors"]))
        if not self.sectors.isModified():
            self.sectors.setText(values["sectors"])
        self.sectors.setPlaceholderText(values["sectors"])
        if reasons["units"].origin == "guess":
            self.confirm.show()
        self._show_fields()

    def lacking(self) -> str:
        guessed = self.trial.proposal and self.trial.proposal.reasons["units"].origin == "guess"
        return tr("Confirm the size, or choose the units.") if guessed else ""

    def apply(self) -> None:
        found, speed = self.trial.found, self.speed.isChecked()
        assert found is not None
        notes = tuple(map(without_options, found.notes))
        log = ImportLog(
            source=found.mesh.source, choices=self._record(), notes=notes, not_understood=found.not_understood
        )
        apply_mesh(self.session, found.mesh, log, found.speed_rpm if speed else None, self._whirls())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self._picking:
            self._pick("")
        else:
            super().keyPressEvent(event)

    def _make_fields(self) -> None:
        self.sectors, self.radius = self.line(tr("Sectors")), self.line(tr("Radius"))
        self.point, self.direction = self.line(tr("Through")), self.line(tr("Along"))
        self.direction.setToolTip(tip(tr("The wheel spins counter-clockwise about this direction.")))
        through, along = Label(tr("Through"), wrap=False), Label(tr("along"), wrap=False)
        self._line = boxed(row(through, self.point, along, self.direction))
        self._radius_unit = Label("", "muted", wrap=False)
        self._radius = boxed(row(Label(tr("Radius"), wrap=False), self.radius, self._radius_unit))
        self._size, self._count_origin = Label("", "heading"), Label("", "muted")
        self._count_title = Label(tr("Sectors"), wrap=False)
        self.confirm = QCheckBox(tr("Yes, that is its size"))
        self.confirm.clicked.connect(self._confirmed)
        self.confirm.hide()
        for name in (*_FACES, "support", "blade"):
            able = self._viewer.canvas is not None
            help_text = tr("Pick in the 3D view.") if able else tr("Picking needs the 3D view.")
            self.rows[name].pick = pick = button(tr("Pick"), partial(self._pick, name), help_text)
            pick.setCheckable(True)
            pick.setAutoDefault(False)
            pick.setEnabled(able)

    def _make_offers(self) -> None:
        file = self._shape.file
        names = menu_text(", ".join(material.name for material in file.materials))
        self.materials = QCheckBox(tr("Materials: {0}").format(names[:40] + ("…" if len(names) > 40 else "")))
        self.materials.setToolTip(tip(tr("Otherwise the project's blade and disk materials apply.")))
        self.materials.clicked.connect(lambda: self.try_again())
        self.speed = QCheckBox(tr("Spin load: {0} rpm").format(number(abs(file.speed_rpm or 0))))
        self.speed.setToolTip(tip(tr("It becomes the static speed and the top of the sweep.")))
        self.coriolis = QCheckBox(tr("Coriolis forces"))
        offers = {self.materials: file.materials, self.speed: file.speed_rpm, self.coriolis: file.coriolis}
        self._offers = [box for box, stated in offers.items() if stated]
        for box in self._offers:
            box.setChecked(True)

    def _form(self) -> QWidget:
        grid = QGridLayout()
        grid.setVerticalSpacing(3)
        grid.setHorizontalSpacing(10)
        grid.setColumnStretch(1, 1)
        below = {"units": (self._size, self.confirm), "axis": (self._line,), "blade": (self._radius,)}
        for name, each in self.rows.items():
            each.place(grid, *below.get(name, ()))
            if name == "cyclic":
                grid.addWidget(self._count_title, line := grid.rowCount(), 0)
                grid.addWidget(self.sectors, line, 1, 1, 2)
                grid.addWidget(self._count_origin, line + 1, 1, 1, 2)
        grid.addWidget(Label(tr("From the file"), wrap=False), line := grid.rowCount(), 0)
        lack = Label(tr("It has no materials: those of the project apply."), "muted")
        for widget in ([] if self._shape.file.materials else [lack]) + self._offers:
            grid.addWidget(widget, line, 1, 1, 2)
            line += 1
        return boxed(column(grid, None))

    def _counted(self) -> bool:
        return self.sectors.isModified() and bool(self.sectors.text().strip())

    def _whirls(self) -> bool | None:
        return self.coriolis.isChecked() if self._shape.file.coriolis else None

    def _blade(self) -> Any:
        chosen = self.rows["blade"].indices(self._shape, "element")
        if not isinstance(chosen, str):
            return chosen
        if chosen != TYPED:
            return np.arange(len(self._shape.file.elements)) if chosen == "all" else NOTHING
        if not self.radius.text().strip():
            raise InputError(tr("Type the radius at which the blade begins, or pick it."))
        try:
            return float(parse(self.radius.text()))
        except InputError:  # It may carry a unit of its own.
            return parse(self.radius.text(), "length") / SYSTEMS[self._units()].length

    def _units(self) -> str:
        proposal = self.trial and self.trial.proposal
        return str(self.rows["units"].key or (proposal.choices.units if proposal else "m"))

    def _chosen(self) -> None:
        if self.rows["axis"].key == TYPED and self._line.isHidden():
            for editor, vector in zip((self.point, self.direction), self.trial.axis, strict=True):
                editor.setText(" ".join(number(value, 9) for value in vector.round(9)))
        self._show_fields()
        self.try_again()

    def _confirmed(self, checked: bool) -> None:
        self.rows["units"].select(self._units() if checked else None)
        self._chosen()

    def _show_fields(self) -> None:
        rows, proposal = self.rows, self.trial and self.trial.proposal
        self.confirm.setChecked(rows["units"].key is not None)
        self._line.setVisible(rows["axis"].key == TYPED)
        self._radius.setVisible(rows["blade"].key == TYPED)
        self._radius_unit.setText(self._units())
        cut = rows["cyclic"].key
        cut = cut is not False and (cut or not proposal or proposal.choices.cyclic or bool(self.trial.error))
        for name in _FACES:
            rows[name].set_visible(cut)
        self._count_title.setText(tr("Sectors") if cut else tr("Copies"))
        rows["first"].origin.hide()
        rows["second"].origin.setVisible(cut)
        if not cut and self._picking in _FACES:
            self._pick("")

    def _pick(self, name: str) -> None:
        self._picking = "" if name == self._picking else name
        for key, each in self.rows.items():
            if each.pick:
                each.pick.setText(tr("Done") if key == self._picking else tr("Pick"))
                each.pick.setChecked(key == self._picking)
        self._hint.say(tr(_PICK_BLADE if name == "blade" else _PICK_FACES) if self._picking else "")
        self._viewer.set_picking(bool(self._picking))

    def _clicked(self, spot: Spot) -> None:
        if not self._picking:
            return
        each: Row = self.rows[self._picking]
        if self._picking == "blade":
            self.radius.setText(
                number(float(radius_of(self.trial.axis.local(self._shape.file.nodes[spot.node]))))
            )
            each.select(TYPED)
        else:
            if each.picked is None or each.key != PICKED:
                each.picked = PickedFaces(self._shape.surface)
            each.picked.toggle(spot)
            each.select(PICKED if each.picked.patches else None)
        self._chosen()

    def _record(self) -> tuple[ImportChoice, ...]:
        assert self.trial.proposal is not None
        choices, reasons = self.trial.proposal.choices, self.trial.proposal.reasons
        values, record = values_of(self._shape, choices), []
        for name, each in self.rows.items():
            origin = origin_text(name, reasons["faces" if name in _FACES else name])
            if each.key is not None and name in (*_FACES, "support", "blade"):
                radius = f", {self.radius.text()}" if each.key == TYPED else ""
                origin = tr("Your choice: {0}.").format(each.choice.currentText() + radius)
            if choices.cyclic or name not in _FACES:
                record.append(ImportChoice(title=each.title.text(), value=values[name], origin=origin))
        count = origin_text("sectors", reasons["sectors"])
        record.insert(3, ImportChoice(title=tr("Sectors"), value=values["sectors"], origin=count))
        record.insert(1, ImportChoice(title=tr("Size"), value=size_text(self.trial)))
        for box in self._offers:
            taken = tr("Taken from the file.") if box.isChecked() else tr("In the file, but left out.")
            title, _, value = box.text().replace("&&", "&").partition(": ")
            record.append(ImportChoice(title=title, value=value, origin=taken))
        return tuple(record)
