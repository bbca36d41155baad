"""The page of a cracked blade."""

import numpy as np
import pytest
from PySide6.QtWidgets import QApplication

import bladestudio as bs
from bladestudio.core.paths import resource
from bladestudio.gui.scene.picture import Spot
from tests import forced


def test_from_a_pasted_duty_to_fitted_constants(launch, tmp_path):
    user = launch()
    page, workspace = user.go("crack"), user.window.workspace
    user.choose(user.box("Growth law"), "Steel 15Kh")
    QApplication.clipboard().setText("Stress (MPa)\tCycles\tFrequency\n250\t5000\t500\n150\t100000\t500\n")
    user.click("Paste", within=user.table)
    user.wait()
    assert "11.6 h (2.08e+07 cycles)" in user.finding()[1]
    user.fill("final_length", "0.5")
    assert "must be longer" in user.row("final_length").error.text()
    user.fill("final_length", "12")
    user.fill("initial_length", "0.1")
    user.wait()
    assert "never grows" in user.plot.message.text()

    example = bs.load_study(resource("examples", "cracked-blade.bladestudio")).project.crack
    user.document.edit(("crack",), example, "Example")
    for index in range(page.steps.count()):
        user.choose(page.steps, page.steps.itemText(index))
        for tabs in (workspace.tables, workspace.plots):
            assert all(user.tab(tabs, tabs.tabText(tab)).showing for tab in range(tabs.count()))
        assert user.plot.table().rows

    rows = "".join(f"{k},{2e-9 * k**3}\n" for k in (8, 12, 20))
    (tmp_path / "growth.csv").write_text(f"K (MPa√m),rate (mm/cycle)\n5,0\n{rows}", "utf-8")
    user.choose(page.steps, "Fit")
    user.click("Import", within=page)
    user.give_file(tmp_path / "growth.csv")
    user.click("Use the constants")
    law = user.project.crack.law
    assert (law.exponent, law.threshold, 1e12 * law.coefficient) == pytest.approx((3, 5e6, 2))
    user.choose(page.steps, "Life")
    assert user.box("Growth law").currentText() == "Own constants"


def test_a_level_from_a_resonance_at_a_picked_point(launch, solved):
    study = forced.responding(solved, [forced.pushed(10, (0.155, 0, 0))], forced.damped(0.002))
    user = launch(study)
    user.go("crack")
    user.choose(user.box("Growth law"), "Steel 20Kh13")
    user.choose(user.box("Crack shape"), "Edge crack")
    user.click("Add to the duty")
    assert "no point" in user.plot.message.text()
    user.click("Pick the point")
    mesh = study.result("modes").solid.mesh
    node = int(np.linalg.norm(mesh.nodes - (0.115, 0, 1), axis=1).argmin())
    user.session.spot_picked.emit(mesh, Spot(0, np.zeros(3, int), node))
    user.wait()
    assert [*dict(user.project.crack.point).values()] == pytest.approx(mesh.nodes[node], abs=1e-7)
    (level,) = user.session.current("crack_resonance").levels
    assert level.frequency_hz == pytest.approx(10 * user.session.pick.speed_rpm / 60, rel=1e-3)
    assert level.stress > 0
    assert user.finding()[1].startswith("The crack")
