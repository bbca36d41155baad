"""Importing a blade's coordinates, with a dialog for what the files leave open."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFormLayout, QWidget

from bladestudio.core.errors import InputError
from bladestudio.core.progress import Progress
from bladestudio.core.vectors import radius_of
from bladestudio.formats.blades.reader import UnitsNeeded, read_blade
from bladestudio.geometry.mesher import build_mesh
from bladestudio.gui.importing.applying import apply_wheel
from bladestudio.gui.importing.log_view import LogText
from bladestudio.gui.importing.trial_dialog import TrialDialog, whole_number, without_options
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.widgets.basics import Choice, Label, column
from bladestudio.model.import_log import ImportChoice, ImportLog
from bladestudio.model.units import named_unit
from bladestudio.model.wheel import ImportedBlade, Wheel
from bladestudio.presentation.wording import amount

_UNITS = ("mm", "cm", "m", "in")
_AXES = ("X", "Y", "Z", "-X", "-Y", "-Z")
_BLADES = (2, 500)


@dataclass(frozen=True)
class BladeTrial:
    """As far as it got. `bare_tip` is the tip radius in the files' own numbers, if they have no units."""

    log: ImportLog
    bare_tip: float = 0.0
    size: str = ""
    count: int | None = None
    wheel: Wheel | None = None
    error: str = ""


def try_blade(
    paths: list[Path], old: object, units: str | None, axis: str | None, count: int | None, progress: Progress
) -> BladeTrial:
    """What is None is left to the files. `old` is the geometry that the blade would replace."""
    progress(0.0, tr("Reading {0}").format(paths[0].name))
    try:
        found = read_blade(paths, units, axis=axis)
    except UnitsNeeded as need:
        return BladeTrial(ImportLog(source=paths[0].name, notes=(need.args[0],)), need.size)
    except InputError as error:
        return BladeTrial(ImportLog(source=paths[0].name), error=str(error))
    progress(0.6, tr("Seating the blade"))
    blades, notes, size = count or found.blade_count, [*map(without_options, found.notes)], _size(found.blade)
    wheel = None
    if blades:
        wheel = _seated(Wheel.checked({"blade": found.blade, "blade_count": blades}), old, notes)
    yours, stated = tr("Your choice."), tr("Stated in the file.")
    choices = (
        ImportChoice(title=tr("Units"), value=units or "", origin=yours if units else stated),
        ImportChoice(title=tr("Size"), value=size),
        *([ImportChoice(title=tr("Spin axis"), value=axis, origin=yours)] if axis else []),
        ImportChoice(title=tr("Blade count"), value=str(blades), origin=yours if count else stated),
    )
    log = ImportLog(source=found.blade.source, choices=choices, notes=tuple(notes))
    return BladeTrial(log, 0.0, size, found.blade_count, wheel)


def _size(blade: ImportedBlade) -> str:
    root, tip = radius_of(blade.sections[0].suction).min(), radius_of(blade.sections[-1].suction).max()
    lengths = (amount(float(radius), "length", system) for system in ("mm", "inch") for radius in (root, tip))
    return tr("From radius {0} to {1} ({2} to {3}).").format(*lengths)


def _seated(wheel: Wheel, old: object, notes: list[str]) -> Wheel:
    """The old wheel's disk and fillet are kept if the new blade fits them."""
    if not (isinstance(old, Wheel) and (old.disk or old.fillet_radius)):
        return wheel
    with suppress(InputError):
        build_mesh(seated := wheel.replace(disk=old.disk, fillet_radius=old.fillet_radius), "draft")
        return seated
    notes.append(tr("The new blade does not fit the old disk or fillet, so the import removes these."))
    return wheel


class BladeDialog(TrialDialog):
    trial: BladeTrial

    def __init__(self, session: Session, parent: QWidget, paths: list[Path], first: BladeTrial) -> None:
        super().__init__(session, tr("Import blade"))
        self.setParent(parent, Qt.WindowType.Dialog)
        self._paths, self._bare_tip = paths, 0.0
        self.units = Choice(tr("Units"), lambda _: self.try_again())
        self.axis = Choice(tr("Spin axis"), lambda _: self.try_again())
        self.axis.offer({None: tr("As the sections show")} | {axis: axis for axis in _AXES}, None)
        self.count, self._size = self.line(tr("Blade count")), Label("", "heading", wrap=False)
        self.count.returnPressed.connect(self.accept)
        if not first.count and isinstance(old := session.project.geometry, Wheel):
            self.count.setPlaceholderText(tr("The present wheel has {0}").format(old.blade_count))
        self.notes, form = LogText(session), QFormLayout()
        form.addRow(tr("Units"), self.units)
        form.addRow("", self._size)
        form.addRow(tr("Spin axis"), self.axis)
        form.addRow(tr("Blade count"), self.count)
        names = paths[0].name + (tr(" and {0} more").format(len(paths) - 1) if len(paths) > 1 else "")
        self.setLayout(column(Label(names), form, self.notes, self.error, self.buttons(), margin=12, gap=8))
        self.resize(560, 340)
        self.take(first)

    def work(self) -> Callable[[Progress], BladeTrial]:
        text = self.count.text().strip()
        count = whole_number(text, tr("Blade count"), *_BLADES) if text else None
        old = self.session.project.geometry
        return partial(try_blade, self._paths, old, self.units.value, self.axis.value, count)

    def show_trial(self) -> None:
        trial = self.trial
        self._bare_tip = tip = trial.bare_tip or self._bare_tip
        titles: dict[str | None, str] = {None: tr("Choose…") if tip else tr("As the file states")}
        for unit in _UNITS:
            radius = amount(tip * named_unit("length", unit).factor, "length", self.session.units)
            titles[unit] = tr("{0}: the tip radius is then {1}").format(unit, radius) if tip else unit
        self.units.offer(titles, self.units.value)
        if trial.count:
            self.count.setPlaceholderText(tr("{0}, as the file states").format(trial.count))
        self._size.setText(trial.size)
        self.notes.show_log(trial.log.replace(choices=()))

    def lacking(self) -> str:
        if self.trial.bare_tip:
            return tr("Choose the units.")
        return "" if self.trial.wheel else tr("Type the blade count.")

    def apply(self) -> None:
        assert self.trial.wheel is not None
        apply_wheel(self.session, self.trial.wheel, self.trial.log)
