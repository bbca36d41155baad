"""The view of a declared plot: its figure, the controls that the figure asks for, and export."""

import math
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDoubleSpinBox, QSlider, QWidget

from bladestudio.gui.exchange import export_image, export_table
from bladestudio.gui.state.context import WindowContext
from bladestudio.gui.state.session import Session
from bladestudio.gui.text import tip, tr
from bladestudio.gui.widgets.basics import Choice, Label, button, column, row, tool
from bladestudio.gui.widgets.binding import finish_editing
from bladestudio.gui.widgets.canvas import FigureCanvas
from bladestudio.gui.widgets.view import DeclaredView
from bladestudio.model.project import Project
from bladestudio.presentation.context import Context, Edit, Unavailable
from bladestudio.presentation.figure import Figure
from bladestudio.presentation.table import Table
from bladestudio.presentation.views import Plot

T = TypeVar("T")
W = TypeVar("W", bound=QWidget)


class _Speed(QWidget):
    """A box and a slider for one speed, `rpm`."""

    def __init__(self, changed: Callable[[], None]) -> None:
        super().__init__()
        self.rpm, self._start, self._changed = 0.0, math.nan, changed
        self.box = QDoubleSpinBox(decimals=0, singleStep=100, suffix=" rpm")
        self.box.setKeyboardTracking(False)
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setMinimumWidth(180)
        self.slider.setSingleStep(50)
        self.slider.setPageStep(500)
        for control in (self.box, self.slider):
            control.setAccessibleName(tr("Speed"))
            control.valueChanged.connect(self._set)
        self.setLayout(row(Label(" " + tr("Speed"), wrap=False), self.box, self.slider))

    def offer(self, low: float, high: float, start: float) -> None:
        self.rpm, self._start = min(max(self.rpm if start == self._start else start, low), high), start
        for control in (self.box, self.slider):
            control.blockSignals(True)
            control.setRange(math.floor(low), math.ceil(high))
            control.setValue(round(self.rpm))
            control.blockSignals(False)

    def _set(self, rpm: float) -> None:
        self.rpm = rpm
        self._changed()


class _PlotContext(WindowContext):
    """`asked` names the controls that the figure has asked for."""

    def __init__(self, view: "PlotView") -> None:
        super().__init__(view.session)
        self._view = view
        self.asked: set[str] = set()

    def _control(self, title: str, make: Callable[[], W]) -> W:
        self.asked.add(title)
        if title not in self._view.controls:
            self._view.controls[title] = make()
            self._view.bar.addWidget(self._view.controls[title])
        control: W = self._view.controls[title]
        return control

    def choose(self, title: str, options: Mapping[T, str]) -> T:
        view = self._view
        letters = min(max(map(len, options.values())), 26)
        choice = self._control(title, lambda: Choice(tr(title), lambda _: view.refresh(), letters))
        choice.offer({key: tr(text) for key, text in options.items()}, choice.value)
        choice.setEnabled(len(options) > 1)
        value: T = self.read(title, lambda: choice.value)
        return value

    def speed(self, low_rpm: float, high_rpm: float, start_rpm: float) -> float:
        speed = self._control("Speed", lambda: _Speed(self._view.refresh))
        speed.offer(low_rpm, high_rpm, start_rpm)
        return self.read("Speed", lambda: speed.rpm)

    def offer(self, text: str, edit: Callable[[Project], Edit]) -> None:
        view = self._view
        view.offers[text] = edit
        self._control(text, lambda: button(tr(text), lambda: view.accept(text))).setToolTip(
            tip(tr("Undo takes it back."))
        )


class PlotView(DeclaredView[Figure]):
    """A truly interactive view is a subclass, which adds its own items to `canvas`."""

    def __init__(self, session: Session, plot: Plot) -> None:
        super().__init__(session, plot.title)
        self._plot = plot
        self.canvas = FigureCanvas(session, tr(plot.title))
        self.controls: dict[str, Any] = {}
        self.offers: dict[str, Callable[[Project], Edit]] = {}
        self.bar = row()
        tools = (
            tool("fit", tr("Show everything"), self.canvas.fit),
            tool("image", tr("Export as image"), self._export_image),
            tool("table", tr("Export as CSV"), lambda: export_table(self, session, self.table())),
        )
        self.body.setLayout(column(row(self.bar, None, *tools, margin=2, gap=0), self.canvas, gap=0))
        session.document.replaced.connect(self._forget_choices)

    def _forget_choices(self) -> None:
        """A filter that was set for one project must not hide part of the next."""
        while self.controls:
            control = self.controls.popitem()[1]
            control.hide()
            control.deleteLater()

    def context(self) -> WindowContext:
        return _PlotContext(self)

    def make(self, context: Context) -> Figure:
        return self._plot.figure(context)

    def draw(self, *content: Any) -> None:
        assert isinstance(self.made_with, _PlotContext)
        for title, control in self.controls.items():
            control.setVisible(title in self.made_with.asked)
        self.canvas.draw(content[0])

    def mark(self) -> None:
        canvas, session = self.canvas, self.session
        if canvas.figure.ring is None:
            canvas.ring(canvas.point_of(session.chosen) or canvas.point_of(session.pick))
            return
        try:
            canvas.ring(canvas.figure.ring(WindowContext(session)))
        except Unavailable:
            canvas.ring(None)

    def table(self) -> Table:
        """The numbers on show, for export."""
        return self.canvas.figure.exported(self.title)

    def accept(self, text: str) -> None:
        """What was just typed may have put the offer out of date."""
        shown = self.canvas.figure
        if finish_editing(self.window()) and self.made_with and self.canvas.figure is shown:
            self.session.apply(self.offers[text](self.session.project), tr(text))

    def _export_image(self) -> None:
        export_image(self, self.session, self.canvas.image(), self.title.lower().replace(" ", "-"))
