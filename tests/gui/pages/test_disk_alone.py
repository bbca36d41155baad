"""The page of the disk alone."""

import pytest

import bladestudio as bs
from bladestudio.study.study import Study


def test_the_disk_follows_what_is_typed(launch, project):
    user = launch(Study(project.replace(disk_alone=bs.DiskAlone(diameters=2, circles=1))))
    user.go("disk_alone")
    current = user.window.session.current
    clamped = current("disk_rings").frequencies_hz
    assert current("disk_elasticity").modes[0].frequency_hz == pytest.approx(clamped[0, 0], rel=0.01)
    grade, sentence = user.finding("disk_rings")
    assert grade == "for information" and f"{clamped.min():.1f} Hz" in sentence
    assert "Plate theory is off" in user.finding("disk_elasticity")[1]
    assert not user.box("3D modes").isEnabled()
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


def test_the_bladed_wheel_is_laid_over_its_disk(launch, solved):
    user = launch(solved)
    user.go("disk_alone")
    user.choose(user.box("3D modes"), "With the bladed wheel")
    wheel = user.plot.canvas.figure.items[-1]
    assert wheel.y == pytest.approx(solved.result("modes").frequencies_hz[:, 0].ravel())


def test_a_disk_with_only_rigid_modes_says_so(launch, project):
    user = launch(Study(project.replace(disk_alone=bs.DiskAlone(support="free", diameters=1, circles=0))))
    user.go("disk_alone")
    assert "rigid body" in user.finding("disk_rings")[1] and "rigid body" in user.plot.message.text()
