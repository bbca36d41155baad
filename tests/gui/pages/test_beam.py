"""The page of the blade as a beam."""

import pytest

from bladestudio.study.study import Study


def test_the_beam_follows_what_is_typed_and_every_tab_shows_it(launch, project):
    user = launch(Study(project))
    assert user.state("beam") != "solved"
    user.go("beam")
    assert "too stubby" in user.banner
    first = user.session.current("beam").frequencies_hz[0, 0]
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
    user.fill_cell(user.table.editor.grid, 1, 0, "95 mm")
    assert "repeats the radius" in user.table.editor.error.text()
