from contextlib import suppress

import numpy as np
import pytest
from PySide6.QtWidgets import QLineEdit

from bladestudio.gui.scene.picture import Picture
from bladestudio.gui.state.derived import Pending
from bladestudio.study.study import solve
from tests.forced import damped, pushed, responding


def test_forces_and_damping_are_typed_in_and_solved(launch, solved):
    user = launch(solved)
    user.go("excitation")
    user.choose(user.box("Kind of forces"), "Wakes")
    user.fill("depth_percent", "30")
    user.fill_cell(user.table.tables[0].grid, 1, 1, "200")
    assert (user.state("modes"), user.state("resonances")) == ("solved", "not met")
    user.go("damping")
    assert user.window.width() <= 1366
    user.click("Add", user.table)
    user.fill_cell(user.table.tables[0].grid, 0, 2, "0,0314")
    user.wait()
    assert user.plot.model.text(0, 4) == "100"
    user.go("response")
    user.press("F5")
    user.wait()
    vanes = user.project.operation.sources[0].forcing
    assert (vanes.depth_percent, vanes.stations[1].lift) == (30, 200)
    for peak in user.session.result("response").peaks:
        assert (peak.amplitude is None) == (peak.resonance.order == 14)
    assert "No force is stated for order 14" in user.banner

    user.go("damping")
    user.fill_cell(user.table.tables[0].grid, 0, 4, "-0.05")
    user.wait()
    assert "Flutter" in user.banner
    assert user.state("response") == "out of date"

    user.click("Add", user.tab(user.window.workspace.tables, "Aerodynamic, by nodal diameter"))
    figure = user.tab(user.window.workspace.plots, "By nodal diameter").canvas.figure
    assert figure.items[0].x.tolist() == list(range(-3, 5))
    assert figure.items[0].y == pytest.approx(0.5, rel=1e-3)


def test_uneven_angles_the_nozzle_law_and_files(launch, solved, tmp_path):
    user = launch(solved)
    user.go("excitation")
    user.click("Space unevenly")
    angles = user.tab(user.window.workspace.tables, "Spacing and speed").tables[0]
    user.fill_cell(angles.grid, 1, 0, "50")
    user.wait()
    assert user.project.operation.sources[0].angles_deg[:3] == (0, 50, 72)
    assert {row[1] for row in user.plot.table().rows if row[4] == "yes"} > {10}

    user.choose(user.box("Source"), "Struts")
    user.click("Estimate from the steady lift")
    user.type(user.dialog().findChild(QLineEdit), "2 N/mm")
    assert user.project.operation.sources[1].forcing.stations[0].drag == 200

    (profile := tmp_path / "rake.csv").write_text("angle;value\n0;1\n90;1,2\n180;1\n270;0,8\n")
    user.click("Import profile")
    user.give_file(profile)
    assert user.tab(user.window.workspace.plots, "Profile").table().rows[1] == (90, 1.2)

    rows = [f"{x},{y},1.5,100,0" for x in range(100, 155, 5) for y in (-8, 0, 8)]
    (field := tmp_path / "cfd.csv").write_text("\n".join(["x (mm),y (mm),z (mm),real,imag", *rows]))
    user.click("Import pressures")
    user.give_file(field)
    assert user.tab(user.window.workspace.tables, "Fit to the mesh").model.table.rows[0][4] < 60
    assert "fit the mesh poorly" in user.banner
    user.press("Ctrl+Z")
    assert user.project.operation.sources[1].forcing.kind == "profile"


def test_a_clicked_peak_moves_in_3d_at_its_amplitude(launch, solved):
    sources = [pushed(order, (0.155, 0, 0), (0, 0, 0.1)) for order in (10, 14)]
    user = launch(solve(responding(solved, sources, damped(0.003))))
    subject = user.go("response").subject

    def largest():
        with suppress(Pending):
            subject.make(user.session, "displacement")
        user.wait()
        scene = subject.make(user.session, "displacement")
        return Picture(scene, True).extremes(scene.wave)[1], scene.wave

    peak = next(each for each in user.session.result("response").peaks if each.resonance.order == 14)
    user.click_plot(peak.speed_rpm, 1e3 * peak.amplitude)
    assert user.session.pick.order == 14
    assert largest() == (pytest.approx(peak.amplitude, rel=1e-3), "forward")

    run_up = user.tab(user.window.workspace.plots, "Run-up").table().rows
    assert max(row[3] for row in run_up) < peak.amplitude

    rows = np.array(user.tab(user.window.workspace.plots, "Against frequency").table().rows)
    rows = rows[rows[:, 2] > 1.5 * peak.frequency_hz]
    _, _, hertz, amplitude = rows[rows[:, 3].argmax()]
    user.click_plot(hertz, 1e3 * amplitude)
    assert user.session.pick.number > 1
    assert largest() == (pytest.approx(amplitude, rel=1e-3), "forward")
    assert {row[0] for row in user.plot.table().rows} == {14}

    user.choose(user.box("Engine order"), "EO 10")
    user.wait()
    assert {row[0] for row in user.plot.table().rows} == {10}
    assert subject.make(user.session, "displacement").caption.startswith("EO 10")


def test_every_kind_keeps_the_clocking_and_the_page_outlives_its_sources(launch, solved):
    user = launch(solved)
    user.go("excitation")
    user.choose(user.box("Source"), "Struts")
    user.choose(user.box("Kind of forces"), "Wakes")
    user.fill("clocking_deg", "12")
    user.choose(user.box("Kind of forces"), "Point forces")
    user.wait()
    vanes, struts = user.project.operation.sources
    assert (vanes.forcing, struts.forcing.clocking_deg) == (None, 12)
    assert user.tab(user.window.workspace.tables, "Fit to the mesh").model.table.rows[0][2] < 1e-6
    user.document.edit(("operation", "sources"), (vanes,), "Remove")
    assert user.box("Kind of forces").currentText() == "No forces"
    user.document.edit(("operation", "sources"), (), "Remove")
    user.wait()
    assert user.plot is None
    user.press("Ctrl+Z")
    assert user.box("Source").currentText() == vanes.name
