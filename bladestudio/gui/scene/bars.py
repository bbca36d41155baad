"""The rows that open under the 3D view's buttons: the range of the colours, and the section cut."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QLineEdit, QSlider, QWidget

from bladestudio.core.errors import InputError
from bladestudio.gui.scene.bands import Limits
from bladestudio.gui.scene.cut import Cut
from bladestudio.gui.text import tip, tr
from bladestudio.gui.widgets.basics import Choice, Label, column, row
from bladestudio.model.units import UnitSystem, display_unit, parse
from bladestudio.presentation.wording import number

_CUTS = {"radius": "At a radius", "Z": "Across the axis", "Y": "Along the axis"}
_STEPS = 200


class RangeBar(QWidget):
    """`edited` carries the `Limits` in stored units."""

    edited = Signal(object)

    def __init__(self, units: UnitSystem) -> None:
        super().__init__()
        self._quantity, self._units = "", units
        self.low, self.high = self._end(tr("Colours from")), self._end(tr("Colours to"))
        self._unit, self.error = Label("", "muted", wrap=False), Label("", "bad")
        self.error.hide()
        start, to = Label(tr("Colours from"), wrap=False), Label(tr("to"), wrap=False)
        self.setLayout(column(row(start, self.low, to, self.high, self._unit), self.error, margin=2))

    def show_limits(self, limits: Limits, quantity: str, units: UnitSystem) -> None:
        self._quantity, self._units, unit = quantity, units, display_unit(quantity, units)
        for editor, limit in zip((self.low, self.high), limits, strict=True):
            editor.setText("" if limit is None else number(unit.shown(limit)))
        self._unit.setText(unit.symbol)
        self.error.say("")

    def _end(self, name: str) -> QLineEdit:
        editor = QLineEdit(placeholderText=tr("automatic"))
        editor.setAccessibleName(name)
        editor.editingFinished.connect(self._read)
        return editor

    def _read(self) -> None:
        texts = self.low.text().strip(), self.high.text().strip()
        try:
            low, high = (parse(text, self._quantity, self._units) if text else None for text in texts)
            if any(abs(end or 0) > 1e30 for end in (low, high)):
                raise InputError(tr("That is too large. Check the exponent."))
            if low is not None and high is not None and low >= high:
                raise InputError(tr("The range must rise. Type the lower end first."))
        except InputError as error:
            self.error.say(str(error))
        else:
            self.error.say("")
            self.edited.emit((low, high))


class CutBar(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.coordinate = Choice(tr("Direction of the cut"), lambda _: self.changed.emit(), 13)
        self.coordinate.offer({key: tr(title) for key, title in _CUTS.items()}, None)
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setRange(1, _STEPS - 1)
        self.slider.setValue(_STEPS // 2)
        self.slider.setTracking(False)
        self.slider.setAccessibleName(tr("Place of the cut"))
        self.slider.setToolTip(tip(tr("Place of the cut")))
        self.slider.valueChanged.connect(lambda _: self.changed.emit())
        self.flipped = QCheckBox(tr("Other side"))
        self.flipped.clicked.connect(lambda: self.changed.emit())
        self.setLayout(row(self.coordinate, self.slider, self.flipped, margin=2, gap=8))

    @property
    def cut(self) -> Cut:
        return Cut(self.coordinate.value, self.slider.value() / _STEPS, self.flipped.isChecked())
