"""The page of the blade as a beam."""

import pytest

from bladestudio.presentation.context import Pick
from bladestudio.study.study import Study


def test_the_beam_follows_what_is_typed_and_every_tab_shows_it(launch, project):
    user = launch(Study(project))
    assert user.state("beam") != "solved"
    user.go("beam")
    assert "too stubby" in user.banner
    first = user.session.current("beam").frequencies_hz[0, 0]
    grade, sentence = user.finding()
    assert grade == "for information" and f"{first:.1f} Hz at rest" in sentence
    user.fill("thickness_tolerance", "0,3 mm")
    user.wait()
    assert user.session.current("beam").band_hz[:, 0, 0] == pytest.approx(
        [0.9 * first, 1.1 * first], rel=2e-3
    )
    for tabs in (user.window.workspace.plots, user.window.workspace.tables):
        for index in range(tabs.count()):
            tabs.setCurrentIndex(index)
            user.wait()
            assert tabs.currentWidget().showing != (tabs.tabText(index) == "Against 3D")
    assert len(user.plot.table().rows) > 5

    user.click("Copy the blade")
    user.wait()
    assert user.session.current("beam").frequencies_hz[0, 0] == pytest.approx(first, rel=1e-3)
    user.fill_cell(user.table.tables[0].grid, 1, 0, "95 mm")
    assert "repeats the radius" in user.table.tables[0].error.text()


def test_a_3d_mode_is_picked_on_the_beams_diagram(launch, solved):
    user = launch(solved)
    user.go("beam")
    sweep = solved.result("modes")
    user.click_plot(sweep.speeds_rpm[1], sweep.frequencies_hz[-1, 1, 0])
    assert user.session.chosen == Pick(sweep.nodal_diameters[-1], sweep.speeds_rpm[1], 1)
    user.choose(user.box("3D modes"), "Beam only")
    assert "3D model" not in user.plot.canvas.figure.legend


def test_a_hinged_beam_has_no_iterations(launch, project):
    user = launch(Study(project.replace(beam=project.beam.replace(root="hinged"))))
    user.go("beam")
    for tabs in (user.window.workspace.plots, user.window.workspace.tables):
        assert "clamped or elastic" in user.tab(tabs, "Iterations").message.text()
