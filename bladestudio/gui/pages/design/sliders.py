"""A slider and a box for the change of each dimension."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QGridLayout, QLineEdit, QSlider

from bladestudio.analysis.design.dimensions import (
    DIMENSIONS,
    as_mapping,
    why_fixed,
    why_refused,
    within_range,
)
from bladestudio.core.errors import InputError
from bladestudio.gui.pages.design.live import LiveDesign
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tip, tr
from bladestudio.gui.widgets.basics import Label, restyle
from bladestudio.gui.widgets.binding import Editor
from bladestudio.model.design import Dimension
from bladestudio.model.units import parse
from bladestudio.presentation.wording import number


class _Slider(QSlider):
    def wheelEvent(self, event: QWheelEvent) -> None:
        # Scrolling the panel must not edit whatever passes under the pointer.
        if self.hasFocus():
            super().wheelEvent(event)
        else:
            event.ignore()


class SliderRow:
    """`steps` is the number of the slider's steps in one unit."""

    def __init__(self, name: Dimension, height: int) -> None:
        meaning, title = DIMENSIONS[name], tr(name.capitalize())
        self.steps, self.shown = 10 if meaning.unit else 1, ""
        self.slider = _Slider(Qt.Orientation.Horizontal)
        self.slider.setPageStep(self.steps)
        self.slider.setSingleStep(max(self.steps // 5, 1))
        self.slider.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.box = QLineEdit(alignment=Qt.AlignmentFlag.AlignRight)
        self.box.setFixedSize(self.box.fontMetrics().horizontalAdvance("+000.00") + 4, height)
        self.widgets = (
            Label(title, wrap=False),
            self.slider,
            self.box,
            Label(meaning.unit, "muted", wrap=False),
        )
        for widget in self.widgets[:3]:
            widget.setAccessibleName(title)
            widget.setToolTip(tip(tr(meaning.text)))


class Sliders(Editor):
    """Only the dimensions that the project has are on show. A typed change may lie beyond its slider."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._live = session, LiveDesign.of(session)
        self.rows = {name: SliderRow(name, self.fontMetrics().height() + 5) for name in DIMENSIONS}
        self.error, grid = Label("", "bad"), QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setHorizontalSpacing(4)
        grid.setVerticalSpacing(1)
        grid.setColumnStretch(1, 1)
        for line, (name, row) in enumerate(self.rows.items()):
            for place, widget in enumerate(row.widgets):
                grid.addWidget(widget, line, place)
            row.slider.valueChanged.connect(lambda _, name=name: self._slid(name))
            row.slider.sliderReleased.connect(lambda name=name: self._slid(name))
            row.box.editingFinished.connect(self.finish)
        grid.addWidget(self.error, len(self.rows), 0, 1, 4)
        self.error.hide()
        self._live.moved.connect(self.refresh)
        session.document.replaced.connect(self.revert)
        self.refresh()

    def refresh(self) -> None:
        project, changes = self._session.project, as_mapping(self._live.changes)
        for name, row in self.rows.items():
            amount, reach, free = changes.get(name, 0.0), DIMENSIONS[name].reach, not why_fixed(project, name)
            for widget in row.widgets:
                widget.setVisible(free)
            low, high = within_range(project, name, -reach, reach)
            row.slider.blockSignals(True)
            row.slider.setRange(int(low * row.steps), int(high * row.steps))
            row.slider.setValue(round(amount * row.steps))
            row.slider.blockSignals(False)
            if (text := ("+" if amount > 0 else "") + number(amount)) != row.shown:
                self._show(row, text)

    def revert(self) -> None:
        for row in self.rows.values():
            row.shown = ""
        self.refresh()

    def finish(self) -> bool:
        for name, row in self.rows.items():
            if row.box.text() != row.shown:
                try:
                    amount = parse(row.box.text().strip() or "0", DIMENSIONS[name].quantity)
                    if reason := why_refused(self._session.project, name, amount):
                        raise InputError(reason)
                except InputError as error:
                    self.error.say(str(error))
                    restyle(row.box, "invalid", True)
                    return False
                row.shown = ""
                self._live.change({name: amount})
        return True

    def _show(self, row: SliderRow, text: str) -> None:
        row.shown = text
        row.box.setText(text)
        restyle(row.box, "invalid", False)
        self.error.say("")

    def _slid(self, name: Dimension) -> None:
        row = self.rows[name]
        self._live.change({name: row.slider.value() / row.steps}, row.slider.isSliderDown())
