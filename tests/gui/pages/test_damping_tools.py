"""The page of the damping tools."""

import numpy as np
import pytest
from scipy.io import wavfile

import bladestudio as bs
from bladestudio.study.study import Study


def test_a_recorded_decay_becomes_the_damping_in_one_step(launch, project, tmp_path):
    time = np.arange(8000) / 8000
    wavfile.write(tmp_path / "tap.wav", 8000, np.exp(-0.02 * 300 * time) * np.cos(2 * np.pi * 300 * time))
    user = launch(Study(project))
    page = user.go("damping_tools")
    user.click("Import", within=page)
    user.give_file(tmp_path / "tap.wav")
    user.wait()
    assert user.plot.showing
    user.fill("family", "1F")
    user.click("Use δ", within=page)
    (row,) = user.project.damping.families
    assert (row.family, row.material) == ("1F", pytest.approx(0.02, rel=0.002))
    user.window.session.document.undo()
    assert user.project.damping == project.damping
    user.fill("to_s", "0.01")
    user.wait()
    assert "too short to fit" in user.banner
    assert user.plot.showing and list(user.plot.canvas.figure.legend) == ["Record"]


def test_the_user_is_asked_which_signal_to_take(launch, project, tmp_path):
    time = np.arange(8000) / 8000
    signals = [np.exp(-0.02 * hertz * time) * np.cos(2 * np.pi * hertz * time) for hertz in (300, 200)]
    wavfile.write(tmp_path / "taps.wav", 8000, np.column_stack(signals))
    user = launch(Study(project))
    user.click("Import", within=user.go("damping_tools"))
    user.give_file(tmp_path / "taps.wav")
    user.answer("2: Channel 2")
    user.wait()
    assert "at 200.0 Hz" in user.finding()[1]


def test_a_lift_curve_past_stall_is_not_met(launch):
    points = [{"incidence_deg": angle, "lift": lift} for angle, lift in ((0, 0), (10, 1), (20, 0.6))]
    user = launch(
        Study(bs.Project.checked({"damping_tools": {"lift": {"points": points, "incidence_deg": 5}}}))
    )
    user.choose(user.go("damping_tools").steps, "Lift curve")
    assert user.finding()[0] == "for information"
    user.fill("incidence_deg", "15")
    user.wait()
    grade, sentence = user.finding()
    assert grade == user.state("damping_tools").partition(",")[0] == "not met" and "stall flutter" in sentence


def test_every_tool_of_the_example_draws(launch, solved):
    tools = bs.load_study(bs.examples()["Rotating model wheel, 8 blades"]).project.damping_tools
    user = launch(solved.with_project(solved.project.replace(damping_tools=tools)))
    page, plots = user.go("damping_tools"), user.window.workspace.plots
    for index in range(page.steps.count()):
        user.choose(page.steps, page.steps.itemText(index))
        for title in [plots.tabText(tab) for tab in range(plots.count())]:
            view = user.tab(plots, title)
            assert view.showing
            assert view.table().rows
    user.choose(user.box("The damper's mode"), "On a typed mode")
    user.wait()
    user.click("Use δ", within=page)
    added = user.window.session.current("damper").decrement
    assert user.project.damping.families[0].structural == pytest.approx(added, rel=1e-3)
