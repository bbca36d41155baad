"""The Balancing page."""

import pytest
from PySide6.QtWidgets import QApplication

from bladestudio.core.paths import resource
from bladestudio.gui.widgets.basics import Label
from bladestudio.model.project import Project
from bladestudio.study.project_file import load_study
from bladestudio.study.study import Study
from tests.analysis.balancing.rotors import drum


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
    user.fill_cell(user.tab(tabs, "Parts").tables[0].grid, 1, 1, "700 mm")
    user.fill("a", "100 mm")
    user.fill("b", "100 mm")
    assert "coincide" in user.row("b").error.text()
    user.fill("b", "900 mm")
    user.choose(page.steps, "2.")
    user.click("Use Gleizer")
    user.wait()
    assert user.state("balancing").startswith("solved")
    typed = user.session.current("initial_unbalance").parameter

    user.choose(page.steps, "3.")
    (path := tmp_path / "batch.csv").write_text(
        "UA (g mm),Angle A,UB (g mm),Angle B\n90,0,70,50\n40,170,60,9\n"
    )
    user.click("Import…")
    user.give_file(path)
    user.wait()
    assert "Read 2 rotors" in page.said.text()
    assert user.project.balancing.batch.plane_b == pytest.approx(0.9)
    assert "needs 15 rotors" in user.banner
    user.choose(page.steps, "1.")
    assert "needs 15 rotors" in user.banner and user.state("balancing") == "solved, see warning"
    user.choose(page.steps, "3.")
    user.click("Use the estimate")
    user.wait()
    assert user.session.current("initial_unbalance").parameter < typed


def test_the_example_opens_on_its_page_and_takes_the_best_planes(launch):
    user = launch(load_study(resource("examples", "built-up-rotor.bladestudio")))
    page, workspace, session = user.window.panel.page, user.window.workspace, user.session
    assert user.state(page.name).startswith("solved") and page.name == "balancing"
    for step in range(1, 7):
        user.choose(page.steps, f"{step}.")
        for tabs in (workspace.tables, workspace.plots):
            for index in range(tabs.count()):
                tabs.setCurrentIndex(index)
                assert tabs.currentWidget().showing
        assert user.plot.table().rows
        assert user.state(page.name) == "solved"
        assert all(user.finding(name)[0] == "for information" for name in page.step.analyses)
    user.choose(user.row("unit").editor, "oz")
    user.wait()
    user.choose(user.box("Search"), "Scheme 3, critical speed 1")
    axis = user.plot.canvas.plot.getAxis("left")
    assert "oz·in" in axis.labelText and axis.range[1] < 1 and axis.autoSIPrefixScale == 1
    best = session.current("best_planes").best[1]
    user.click("Use these planes")
    user.wait()
    assert session.current("balancing").parameters[0, 2] == pytest.approx(best.parameter)
    assert best.parameter < best.present / 2


def test_a_project_with_only_a_rotor_opens_on_its_page_and_tells_what_is_next(launch):
    user = launch(Study(Project(balancing=drum(planes={}))))
    user.wait()
    page = user.window.panel.page
    assert page.name == "balancing" and user.session.current("critical_speeds")
    assert any(
        label.text() == "Next: State the correction planes A and B." for label in page.findChildren(Label)
    )
    user.fill("a", "170 mm")
    user.fill("b", "980 mm")
    user.wait()
    assert user.state("balancing").startswith("solved")


def test_own_modes_are_typed_in_a_tab_of_their_own(launch):
    user = launch(Study(Project(balancing=drum())))
    user.choose(user.go("balancing").steps, "4.")
    user.choose(user.row("source").editor, "Table")
    speeds, shapes = user.tab(user.window.workspace.tables, "Own modes").tables
    user.click("Add", speeds)
    paste(user, shapes, "Position (mm)\tDeflection\n0\t0\n550\t1\n1100\t0")
    assert user.finding("critical_speeds")[1] == "The rotor's critical speed is 5000 rpm."
