"""Plots, tables and the 3D view, and the links between them."""

import csv

import numpy as np
import pyqtgraph as pg
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from bladestudio.analysis.modes.picks import picked_mode
from bladestudio.analysis.modes.shapes import frequencies_at
from bladestudio.gui.state.context import WindowContext
from bladestudio.gui.widgets.plot import PlotView
from bladestudio.presentation.context import Pick
from bladestudio.study.study import Study
from tests.gui.user import LEFT

FILLED_PAGES = (
    "project",
    "blade",
    "disk",
    "blade_material",
    "operation",
    "mesh",
    "static",
    "modes",
    "resonances",
)
"""The others need inputs that the small wheel lacks, and must say so."""


def test_every_page_and_view_fits_a_small_screen_and_exports(launch, solved):
    user = launch(solved, with_3d=True)
    user.session.actions["theme dark"].trigger()
    plots = user.window.workspace.plots
    for name in user.window.panel.pages:
        page = user.go(name)
        assert page.minimumSizeHint().width() <= page.parentWidget().width(), name
        for index in range(plots.count()):
            view = user.tab(plots, plots.tabText(index))
            optional = name not in FILLED_PAGES or view.title in ("S-N curve", "Convergence")
            assert view.showing or (optional and view.message.text()), name
            if isinstance(view, PlotView) and view.showing:
                table = view.table()
                assert {len(row) for row in table.rows} == {len(table.columns)}
                assert view.canvas.legend.text()
        assert user.window.panel.width() + user.window.workspace.minimumSizeHint().width() <= 1280, name
        assert user.window.minimumSizeHint().height() <= 660, name
    assert not user.window.commands.recent.isEnabled()  # Its wrapper must have outlived every page's making.


def test_a_click_in_the_campbell_diagram_picks_that_mode(launch, solved):
    user = launch(solved)
    sweep, resonance = solved.result("modes"), solved.result("resonances").resonances[-1]
    user.click_plot(resonance.speed_rpm, resonance.frequency_hz)
    assert picked_mode(WindowContext(user.session)).frequency_hz == pytest.approx(resonance.frequency_hz)
    assert user.table.grid.currentIndex().row() == user.table.model.rowCount() - 1
    user.choose(user.box("Nodal diameters"), "ND 3")
    user.click_plot(3100, sweep.frequencies_hz[3, 3, 1])
    assert user.session.pick == Pick(3, 3000, 2)
    assert f"{sweep.frequencies_hz[3, 3, 1]:.1f} Hz at 3000 rpm" in user.plot.canvas.readout.text()


def test_ticks_keep_their_unit_when_a_small_range_is_redrawn(launch, solved):
    user = launch(solved)
    user.choose(user.window.commands.units, "SI")
    user.go("static")
    user.session.actions["theme dark"].trigger()
    axis = user.plot.canvas.plot.getAxis("bottom")
    assert (axis.label.toPlainText().strip(), axis.range[1] < 1) == ("Radius (m)", True)
    ((spacing, places),) = axis.tickValues(*axis.range, 600)
    assert dict(zip(axis.tickStrings(places, 1, spacing), places, strict=True))["0.12"] == pytest.approx(0.12)


def test_an_uncertain_match_is_dotted(launch, solved):
    sweep = solved.result("modes")
    match = np.ones_like(sweep.match)
    match[2, 1, 0] = 0.5
    user = launch(Study(solved.project, {**solved.results, "modes": sweep.replace(match=match)}))
    curves = [item for item in user.plot.canvas.plot.items if isinstance(item, pg.PlotCurveItem)]
    (dotted,) = [curve for curve in curves if curve.opts["pen"].style() == Qt.PenStyle.DotLine]
    assert np.array(dotted.getData())[:, :2] == pytest.approx(
        np.array([[1000, 2000], sweep.frequencies_hz[2, 1:3, 0]])
    )
    assert "Uncertain" in user.plot.canvas.legend.text()


def test_the_nodal_diameter_diagram_is_drawn_at_the_chosen_speed(launch, solved):
    user = launch(solved)
    view = user.tab(user.window.workspace.plots, "Nodal diameters")
    user.type(view.controls["Speed"].box, "2345")
    user.wait()
    hertz = frequencies_at(solved.result("modes"), 2345)
    assert [row[3] for row in view.table().rows] == pytest.approx(hertz.ravel())
    user.click_plot(4, hertz[4, 2])
    assert user.session.pick == Pick(4, 2345, 3)


def test_a_sorted_table_picks_copies_and_exports(launch, solved, tmp_path):
    user = launch(solved)
    user.go("operation")
    user.fill_cell(user.table.tables[0].grid, 1, 0, "=1+1")
    user.go("resonances")
    grid = user.table.grid
    header = grid.horizontalHeader()
    QTest.mouseClick(header.viewport(), LEFT, pos=QPoint(header.sectionViewportPosition(6) + 15, 8))
    speeds = sorted(row.speed_rpm for row in user.session.result("resonances").resonances)
    user.click_cell(grid, 0, 0)
    assert user.session.pick.speed_rpm == speeds[0]
    QTest.keyClick(grid, Qt.Key.Key_Down)
    assert user.session.pick.speed_rpm == speeds[1]

    user.click("Copy the table")
    assert "\t'=1+1\t" in QApplication.clipboard().text()
    user.click("Export as CSV", user.table)
    user.give_file(tmp_path / "table.csv")
    rows = list(csv.DictReader((tmp_path / "table.csv").read_text("utf-8-sig").splitlines()))
    assert sorted(float(row["rpm"]) for row in rows) == pytest.approx(speeds)
    user.click("Export as image", user.plot)
    user.give_file(tmp_path / "plot.png")
    assert QImage(str(tmp_path / "plot.png")).size() == user.plot.canvas.size() * 2


def test_a_resonance_is_shown_as_the_wave_that_its_order_excites(launch, solved):
    user = launch(solved, with_3d=True)
    orders = [row.order for row in solved.result("resonances").resonances]
    for order, wave in ((14, "forward"), (10, "backward")):
        user.click_cell(user.table.grid, orders.index(order), 0)
        user.wait()
        assert user.viewer.playback.wave == wave
    QTest.keyClick(user.viewer.playback.slider, Qt.Key.Key_Home)
    assert (user.viewer.playback.running, user.viewer.playback.phase) == (False, 0)
    assert user.viewer.legend.extremes == pytest.approx((0, 1), abs=1e-3)


def test_static_stress_in_3d_has_a_legend_a_probe_and_a_picture(launch, solved):
    user = launch(solved, with_3d=True)
    user.go("static")
    viewer, peak = user.viewer, solved.result("static").peak_von_mises
    assert viewer.legend.title == "Von Mises stress (MPa)"
    assert viewer.legend.extremes[1] == pytest.approx(peak / 1e6, rel=0.02)
    plotter = viewer.canvas.plotter
    QTest.mouseClick(plotter, LEFT, pos=plotter.rect().center())
    value, unit = viewer.probe_text.text().split(":")[0].split()
    assert (0 < float(value) <= peak / 1e6, unit) == (True, "MPa")
    image = viewer.image()
    assert image.pixelColor(image.rect().center()) != image.pixelColor(image.width() - 2, image.height() // 2)


def test_without_opengl_a_message_takes_the_place_of_the_3d_view(launch, solved):
    user = launch(solved, with_3d=False)
    assert user.viewer.message.isVisible()
    assert "OpenGL" in user.viewer.message.text()
    assert user.plot.showing


def test_with_coriolis_forces_a_forward_wave_is_a_mode_of_its_own(launch, solved):
    user = launch(solved, with_3d=True)
    user.go("modes")
    user.tick(user.row("coriolis").editor)
    user.press("F5")
    user.wait()
    user.go("resonances")
    line, row = next(
        each for each in enumerate(user.session.result("resonances").resonances) if each[1].order == 14
    )
    user.click_cell(user.table.grid, line, 0)
    view = user.tab(user.window.workspace.plots, "Nodal diameters")
    assert user.viewer.caption.text().startswith(f"ND 2 forward, mode {row.mode}")
    assert (user.viewer.playback.wave, user.viewer.playback.wave_choice.count()) == ("forward", 1)
    found = {cells[1:3]: cells[3] for cells in view.table().rows}
    assert found[-2, row.mode] == pytest.approx(row.frequency_hz)


def test_a_filter_is_not_carried_into_the_next_project(launch, solved):
    user = launch(solved)
    user.choose(user.box("Nodal diameters"), "ND 3")
    assert {row[1] for row in user.plot.table().rows} == {3}
    user.document.load(solved, None)
    user.wait()
    assert user.box("Nodal diameters").currentText() == "Excited diameters"
    assert {row[1] for row in user.plot.table().rows} == {2}
