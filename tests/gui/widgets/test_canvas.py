"""One figure, drawn by both renderers."""

import numpy as np
import pyqtgraph as pg
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from bladestudio.export.report import chart
from bladestudio.gui.widgets.plot import PlotView
from bladestudio.presentation.axis import Axis
from bladestudio.presentation.context import Pick
from bladestudio.presentation.figure import Figure
from bladestudio.presentation.views import Plot

NAME = "<b>{0} $\\frac{$"
"""It means something to rich text, to `format` and to Matplotlib."""


def figure(*_):
    made = Figure(Axis("Radius", "length", low=0), Axis("Stress", "stress", log=True), heading=NAME)
    made.line([0.0254, 0.0508, 0.127], [6.894757e6, 6.894757e7, 6.894757e8], NAME)
    made.points(0.0508, 6.894757e8, "Peak", "bad", "diamond", picks=lambda _: Pick(2, 0.0, 1))
    made.bars([0.1], [1e7], "Bar", width=0.01, base=1e7)
    made.area([0.01, 0.02, 0.02], [1e7, 1e7, 2e7], "Area", 3)
    made.band(0.03, 0.04, "Band", 0.2, label=NAME)
    made.rule("y", 6.894757e9, "Limit", label=NAME)
    for text in ("First", "Hidden"):
        made.annotate(0.08, 1e8, text, optional=True)
    return made


def test_the_window_and_the_report_draw_the_same_numbers_frame_and_names(launch, monkeypatch):
    user = launch()
    user.session.actions["units inch"].trigger()
    view = PlotView(user.session, Plot("Trial", figure))
    user.window.workspace.plots.setCurrentIndex(user.window.workspace.plots.addTab(view, "Trial"))
    user.until(lambda: view.showing and view.canvas.view.width() > 500)
    monkeypatch.setattr(chart, "picture_of", lambda sheet, caption: (sheet, caption))
    sheet, caption = chart.chart_of(figure(), "Trial", "inch")
    (axes,), canvas = sheet.axes, view.canvas

    places = np.array([[1, 2, 5], [0, 1, 2]])
    (curve,) = [item for item in canvas.plot.items if isinstance(item, pg.PlotCurveItem)]
    assert np.array(curve.getData()) == pytest.approx(places, abs=1e-6)
    assert pytest.approx(places, abs=1e-6) == axes.lines[0].get_xydata().T
    frame = np.array([[0, 5.25], [-0.15, 3.15]])
    assert np.array(canvas.box.viewRange()) == pytest.approx(frame, abs=1e-6)
    assert np.array([axes.get_xlim(), axes.get_ylim()]) == pytest.approx(frame, abs=1e-6)
    titles = [canvas.plot.getAxis(side).label.toPlainText().strip() for side in ("bottom", "left")]
    assert titles == [axes.get_xlabel(), axes.get_ylabel()] == ["Radius (in)", "Stress (ksi)"]
    assert {tick.get_text(): tick.get_position()[1] for tick in axes.get_yticklabels()}["100"] == 2

    names = [NAME, "Peak", "Bar", "Area", "Band", "Limit"]
    assert [text.get_text().strip() for text in sheet.legends[0].get_texts()] == names
    assert "&lt;b&gt;" in canvas.legend.text() and NAME in caption and canvas.heading.text() == NAME
    notes = [item for item in canvas.plot.items if type(item) is pg.TextItem and item.isVisible()]
    assert [note.toPlainText() for note in notes] == ["First"]
    assert [text.get_text() for text in axes.texts] == [NAME, NAME, "First"]

    canvas.view.scene().sigMouseMoved.emit(canvas.view.mapToScene(canvas.pixel(2, 1)))
    assert canvas.readout.text() == f"{NAME}\n2 in,  10 ksi"
    assert [column.key for column in view.table().columns] == ["series", "radius_m", "stress_pa"]
    assert view.table().rows[-2:] == [("Peak", 0.0508, 6.894757e8), ("Bar", pytest.approx(0.1), 1e7)]
    QTest.mouseClick(canvas.view.viewport(), Qt.MouseButton.LeftButton, pos=canvas.pixel(2, 2))
    assert user.session.chosen == Pick(2, 0.0, 1)
