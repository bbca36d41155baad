"""The dialog that builds a flat model wheel."""

from typing import Self

from pydantic import model_validator
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QWidget

from bladestudio.geometry.presets import flat_wheel
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tr
from bladestudio.gui.widgets.basics import Label, column
from bladestudio.gui.widgets.binding import Binding
from bladestudio.gui.widgets.form import Form
from bladestudio.model.base import Record, field


class _Dimensions(Record):
    blade_count: int = field("Blade count", "Odd or even.", 24, ge=2, le=500)
    thickness: float = field("Thickness", "Of disk and blades.", 0.002, "length", gt=0, le=100)
    bore_radius: float = field("Bore radius", "The wheel is clamped here.", 0.0135, "length", gt=0, le=100)
    rim_radius: float = field("Rim radius", "Where the blades start.", 0.06, "length", gt=0, le=100)
    tip_radius: float = field("Tip radius", "Where the blades end.", 0.096, "length", gt=0, le=100)
    blade_width: float = field("Blade width", "In the plane of the disk.", 0.012, "length", gt=0, le=100)

    @model_validator(mode="after")
    def _check_radii(self) -> Self:
        if not self.bore_radius < self.rim_radius < self.tip_radius:
            raise ValueError("the radii must rise from bore to rim to tip")
        return self


class FlatWheelDialog(QDialog):
    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Flat model wheel"))
        self._session, self._dimensions = session, _Dimensions()
        self.form = Form(session, _Dimensions, Binding(lambda: self._dimensions, self._take))
        buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        text = tr("A wheel cut from one plate, with rectangular blades. It replaces the blade and the disk.")
        self.setLayout(column(Label(text), self.form, None, buttons, margin=12, gap=10))
        self.resize(360, 320)

    def accept(self) -> None:
        if self.form.finish():
            self._session.document.edit(
                ("geometry",), flat_wheel(**dict(self._dimensions)), self.windowTitle()
            )
            super().accept()

    def _take(self, dimensions: _Dimensions, title: str) -> None:
        self._dimensions = dimensions
