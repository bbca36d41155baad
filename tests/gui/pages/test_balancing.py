"""The Balancing page."""

import pytest
from PySide6.QtWidgets import QApplication

from bladestudio.core.paths import resource
from bladestudio.model.project import Project
from bladestudio.study.project_file import load_study
from bladestudio.study.study import Study


def paste(user, editor, text):
    QApplication.clipboard().setText(text)
    user.click("Paste", editor)
    user.wait()


def test_a_rotor_is_stated_from_nothing(launch, tmp_path):
    user = launch(Study(Project()))
    page, tabs = user.go("balancing"), user.window.workspace.tables
    assert "drawn here" in user.plot.message.text()
    paste(
        user, user.table, "Mass (kg)\tPosition (mm)\tDiametral inertia (kg·m²)\n20\t300\t0.2\n15\t1700\t0.1"
    )
    paste(user, user.tab(tabs, "Joints"), "Position (mm)\tSplits here\n200\tOff\n500\tOn")
    user.click("Add", user.tab(tabs, "Bearings"))
    user.click("Add", user.table)
    user.click("Add", user.tab(tabs, "Shaft"))
    user.wait()
    assert "Part 2 at 1700 mm lies outside the rotor" in user.banner
    assert user.plot.showing
    user.fill_cell(user.tab(tabs, "Parts").editor.grid, 1, 1, "700 mm")
    user.fill("a", "100 mm")
    user.fill("b", "100 mm")
    assert "coincide" in user.row("b").error.text()
    user.fill("b", "900 mm")
    user.choose(page.step, "2.")
    user.click("Use Gleizer")
    user.wait()
    assert user.state("balancing").startswith("solved")
    typed = user.session.current("initial_unbalance").parameter

    user.choose(page.step, "3.")
    (path := tmp_path / "batch.csv").write_text(
        "UA (g mm),Angle A,UB (g mm),Angle B\n90,0,70,50\n40,170,60,9\n"
    )
    user.click("Import…")
    user.give_file(path)
    assert user.project.balancing.batch.plane_b == pytest.approx(0.9)
    assert "needs 15 rotors" in user.banner
    user.click("Use the estimate")
    user.wait()
    assert user.session.current("initial_unbalance").parameter < typed


def test_the_example_opens_on_its_page_and_takes_the_best_planes(launch):
    user = launch(load_study(resource("examples", "built-up-rotor.bladestudio")))
    page, workspace, session = user.window.panel.page, user.window.workspace, user.session
    assert user.state(page.name).startswith("solved") and page.name == "balancing"
    for step in range(1, 7):
        user.choose(page.step, f"{step}.")
        for tabs in (workspace.tables, workspace.plots):
            for index in range(tabs.count()):
                tabs.setCurrentIndex(index)
                assert tabs.currentWidget().showing
        assert user.plot.table().rows
    user.choose(page.unit, "oz")
    user.wait()
    user.choose(user.plot.search, "Scheme 3, critical speed 1")
    axis = user.plot.plot.getAxis("left")
    assert "oz·in" in axis.labelText and axis.range[1] < 1 and axis.autoSIPrefixScale == 1
    best = session.current("best_planes").best[1]
    user.click("Use these planes")
    user.wait()
    assert session.current("balancing").parameters[0, 2] == pytest.approx(best.parameter)
    assert best.parameter < best.present / 2
