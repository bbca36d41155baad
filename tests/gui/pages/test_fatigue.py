"""The fatigue pages, from typing a material's data to a life and a measured peak."""

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

import bladestudio as bs
from tests.analysis.fatigue import cases


@pytest.fixture
def study():
    return bs.solve(cases.bar(), ["fatigue"])


def test_typed_fatigue_data_turn_a_message_into_a_verdict_without_solving_again(launch, study):
    bare = bs.Part(material=cases.STEEL.replace(fatigue=bs.FatigueData()))
    user = launch(study.with_project(study.project.replace(blade_part=bare)))
    user.go("fatigue")
    response = user.session.current("response")
    assert user.state("fatigue") == user.finding()[0] == "not judged"
    assert "cannot be judged" in user.finding()[1] and "no endurance limit" in user.banner
    assert "no limit is known" in user.plot.canvas.legend.text().replace("&nbsp;", " ")
    user.go("blade_material")
    data = user.tab(user.window.workspace.tables, "Fatigue data")
    user.click("Add", within=data.tables[0])
    user.fill_cell(data.tables[0].grid, 0, 1, "300")
    user.type(user.row("psi", data).editor, "0,3")
    user.go("fatigue")
    worst = study.result("fatigue").margins[0]
    assert user.table.model.text(0, 1) == f"{worst.safety_factor:.2f}"
    assert user.session.current("response") is response
    assert "Mistuning raises" in user.finding()[1]
    user.fill("mistuning_factor", "2")
    user.wait()
    assert user.state("fatigue") == user.finding()[0] == "not met"
    shown = user.window.panel.items["fatigue"].text(1).removeprefix("not met · ")
    assert float(shown) == pytest.approx(worst.safety_factor / 2, rel=0.005)
    assert user.finding()[1].startswith("1 resonance exceeds the endurance limit")


def test_the_plots_follow_the_table_and_the_worst_point_is_marked_in_3d(launch, study):
    user = launch(study, with_3d=True)
    user.go("fatigue")
    margins, plots = study.result("fatigue").margins, user.window.workspace.plots
    assert user.session.chosen.order == margins[0].resonance.order
    user.click_cell(user.table.grid, 1, 0)
    user.wait()
    assert max(row[3] for row in user.plot.table().rows) == pytest.approx(
        margins[1].spot.alternating, rel=0.01
    )
    assert user.viewer.legend.extremes[0] == pytest.approx(margins[1].safety_factor)
    ((_, point),) = user.viewer.picture.scene.marks
    assert np.array_equal(point, study.result("modes").solid.mesh.nodes[margins[1].spot.node])
    user.tab(plots, "Stress against speed")
    user.click_plot(margins[0].speed_rpm, margins[0].spot.alternating / 1e6)
    assert user.viewer.legend.extremes[0] == pytest.approx(margins[0].safety_factor)
    user.tab(plots, "Campbell by stress")
    user.click_plot(margins[1].speed_rpm, margins[1].resonance.frequency_hz)
    assert user.session.pick.order == margins[1].resonance.order
    user.go("allowables")
    user.click("Solve this only")
    user.wait()
    assert user.viewer.legend.extremes[0] == pytest.approx(2)


def test_a_typed_duty_gives_a_life(launch, study):
    user = launch(study.with_project(study.project.replace(fatigue=bs.FatigueSettings(mistuning_factor=3))))
    user.go("life")
    assert "There is no duty" in user.plot.message.text()
    user.click("Add", within=user.table.tables[1])
    user.fill_cell(user.table.tables[1].grid, 0, 3, "1")
    user.wait()
    result = user.session.current("life")
    assert result.damage > 0 and f"{result.damage:.3g}" in user.finding()[1]


def test_peaks_are_imported_and_scaled_by_a_gauge_placed_with_a_click(launch, study, tmp_path):
    user = launch(study, with_3d=True)
    page = user.go("gauges")
    (path := tmp_path / "run 4.csv").write_text("Speed;Frequency;Stress;Gauge\n400;160,2;7,5;<b>A\n")
    user.click("Import peaks", within=page)
    user.give_file(path)
    user.answer("ksi")
    user.wait()
    (peak,) = user.session.current("gauges").peaks
    assert (peak.order, peak.label, peak.worst_stress) == (24, "1F", None)
    assert peak.peak.stress == pytest.approx(51.7e6, rel=1e-3)
    user.viewer.canvas.look("side")
    user.click("Place a gauge", within=page)
    QTest.mouseClick(user.viewer.canvas.plotter, Qt.MouseButton.LeftButton)
    user.wait()
    (gauge,), (peak,) = user.project.test.gauges, user.session.current("gauges").peaks
    assert (gauge.name, gauge.along_x, abs(gauge.y)) == ("<b>A", 1, cases.THICKNESS / 2)
    ratio = cases.curvature(0) / cases.curvature((gauge.x - cases.HUB) / cases.LENGTH)
    assert peak.worst_stress == pytest.approx(ratio * peak.peak.stress, rel=0.01)
