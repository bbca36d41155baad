"""The pages of the design tools."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel, QPushButton

from bladestudio.analysis.design.dimensions import with_changes
from bladestudio.gui.pages.design import live
from bladestudio.model.project import Project
from bladestudio.study.study import Study
from tests.analysis.design.plates import imported_plate, plate, solved_plate


def test_a_drag_drops_stale_designs_keeps_a_ghost_and_is_one_step_of_undo(launch, monkeypatch):
    user, solved = launch(solved_plate()), []
    page, solve_draft = user.go("design"), live.changed_draft
    assert "in band" in user.plot.status.text() and page.live.ghost() is None
    before = page.live.draft()
    monkeypatch.setattr(live, "changed_draft", lambda *given: solved.append(given[1]) or solve_draft(*given))

    slider = page.sliders.rows["thickness"].slider
    slider.setSliderDown(True)
    for value in range(10, 201, 10):
        slider.setValue(value)
    assert user.plot.status.text().startswith("Updating") and not user.table.body.isEnabled()
    slider.setSliderDown(False)
    user.wait()
    assert len(solved) <= 2 and solved[-1][0].amount == 20
    assert "Draft mesh: clear" in user.plot.status.text() and "mass +20.0 %" in user.plot.status.text()
    assert page.live.ghost() is before and "Previous" in user.plot.canvas.legend.text()
    ratio = page.live.draft().sweep.frequencies_hz[0, 0, 0] / before.sweep.frequencies_hz[0, 0, 0]
    assert ratio == pytest.approx(1.2, abs=0.003)
    assert not user.document.undo_steps and user.state("design") == "not applied"

    slider.setValue(100)
    assert "estimate" in user.plot.status.text()
    assert page.live.estimate()[0, 0, 0] == pytest.approx(
        1.1 * before.sweep.frequencies_hz[0, 0, 0], rel=2e-3
    )
    slider.setValue(200)

    user.type(page.sliders.rows["tip crop"].box, "45")
    assert "0 to 30 %" in page.sliders.error.text()
    user.type(page.sliders.rows["tip crop"].box, "0")
    user.type(page.sliders.rows["vane count"].box, "1")
    user.session.solver.cancel()
    user.window.activity.cancel()
    user.wait()
    assert "Cancelled" in user.plot.message.text()
    user.type(page.sliders.rows["vane count"].box, "0")
    user.click("Apply", within=page)
    assert user.project == with_changes(plate(), {"thickness": 20}) and len(user.document.undo_steps) == 1
    assert slider.value() == 0 and page.live.ghost() is before
    user.document.undo()
    assert user.project == plate()


def test_a_mode_is_mapped_and_a_detuned_design_is_applied(launch):
    detuning = {
        "limits": {"bounds": [{"dimension": "vane count", "low": -2, "high": 0}]},
        "sweep": {"parameters": [{"dimension": "vane count", "low": -1, "high": 1, "steps": 3}]},
    }
    user = launch(solved_plate().with_project(plate(detuning={"speed_rpm": 0})))
    page = user.go("sensitivity")
    user.click("Run", within=page)
    user.wait()
    (mapping,) = [each for each in page.findChildren(QPushButton) if each.text() == "Map the picked mode"]
    assert user.plot.canvas.heading.text().startswith("Mode 1 (1F)") and not mapping.isEnabled()
    assert "answers most to the thickness" in user.finding("sensitivity")[1]
    user.click_cell(user.table.grid, 1, 1)
    user.click("Map the picked mode", within=page)
    user.wait()
    assert user.session.current("metal_map").label == "1T" and user.plot.canvas.heading.text().startswith(
        "Mode 2"
    )

    user.document.edit((), imported_plate(detuning=detuning), "Import")
    assert any("no dimensions" in each.text() and each.isVisible() for each in page.findChildren(QLabel))
    assert (user.plot.title, user.table.title) == ("Campbell diagram", "Frequencies")
    page = user.go("detuning")
    user.choose(page.steps, "Sweep")
    user.click("Run", within=page)
    user.wait()
    assert "2 of 3 designs" in user.finding()[1] and len(user.plot.table().rows) == 3
    assert user.tab(user.window.workspace.plots, "Frequencies").showing
    user.choose(page.steps, "Compare")
    user.click("Save present design", within=page)

    user.choose(page.steps, "Detune")
    user.click("Run", within=page)
    user.wait()
    assert "Clear on the normal mesh with vane count −1" in user.finding()[1] and user.plot.showing
    steps = len(user.document.undo_steps)
    user.click("Apply", within=page)
    user.wait()
    assert user.project.operation.sources[0].count == 4 and len(user.document.undo_steps) == steps + 1
    assert "Every resonance is clear" in user.finding("resonances")[1]
    user.choose(user.go("detuning").steps, "Compare")
    user.click("Run", within=page)
    user.wait()
    assert user.finding() == ("for information", "Present design: clear; Design 1: in band.")
    assert {row[0] for row in user.plot.table().rows} == {"Present design", "Design 1"}
    QTest.keyClick(user.box("Restore design"), Qt.Key.Key_Down)
    assert user.project.operation.sources[0].count == 5


def test_without_inputs_every_view_says_what_to_do(launch):
    user = launch(Study(Project()))
    for name in ("design", "sensitivity", "detuning", "damping_tools"):
        page = user.go(name)
        for step in page.declared.steps:
            if step.title:
                user.choose(page.steps, step.title)
            assert not user.plot.showing and user.plot.message.text().endswith(".")
