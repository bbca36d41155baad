"""The pages of the disk alone and of the damping tools."""

import numpy as np
import pytest
from scipy.io import wavfile

import bladestudio as bs
from bladestudio.study.study import Study


def test_the_disk_follows_what_is_typed(launch, project):
    user = launch(Study(project.replace(disk_alone=bs.DiskAlone(diameters=2, circles=1))))
    user.go("disk_alone")
    current = user.window.session.current
    clamped = current("disk_rings").frequencies_hz
    assert current("disk_elasticity").modes[0].frequency_hz == pytest.approx(clamped[0, 0], rel=0.01)
    user.choose(user.row("support").editor, "Free")
    user.wait()
    assert current("disk_rings").frequencies_hz[0, 0] == 0
    for title in ("Error of plate theory", "Disk shapes"):
        assert user.tab(user.window.workspace.plots, title).showing
    editor = user.tab(user.window.workspace.tables, "Own profile")
    for _ in range(2):
        user.click("Add", within=editor)
    user.wait()
    assert current("disk_rings").radius[[0, -1]] == pytest.approx([0.05, 0.1])
    assert "thick" in user.banner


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


def test_every_tool_of_the_example_draws(launch, solved):
    tools = bs.load_study(bs.examples()["Rotating model wheel, 8 blades"]).project.damping_tools
    user = launch(solved.with_project(solved.project.replace(damping_tools=tools)))
    page, plots = user.go("damping_tools"), user.window.workspace.plots
    for index in range(page.tool.count()):
        user.choose(page.tool, page.tool.itemText(index))
        for title in [plots.tabText(tab) for tab in range(plots.count())]:
            view = user.tab(plots, title)
            assert view.showing
            assert view.table().rows
    user.choose(page.mode, "On a typed mode")
    user.wait()
    user.click("Use δ", within=page)
    added = user.window.session.current("damper").decrement
    assert user.project.damping.families[0].structural == pytest.approx(added, rel=1e-3)
