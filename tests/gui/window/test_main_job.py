"""From the NASA Rotor 37 blade to a saved project, with clicks and keys."""

import numpy as np
import pytest
from PySide6.QtWidgets import QToolBar

from bladestudio.study.project_file import load_study


def test_rotor_37_from_file_to_a_vibrating_wheel(launch, shared, tmp_path):
    user = launch(with_3d=True)
    user.click("Import a blade")
    user.give_file(shared / "public" / "rotor37-geomturbo" / "Rotor37_Autoblade.geomTurbo")
    assert user.row("blade_count").text == "36"

    user.go("disk")
    user.click("Fit a disk")
    user.wait()
    assert user.state("disk") == "defined"
    assert user.viewer.caption.text() == "Geometry preview: 36 blades on a disk"

    user.choose(user.go("blade_material").choice, "Maraging 250")
    user.go("mesh")
    user.choose(user.row("density").editor, "Draft")
    user.go("modes")
    user.fill("modes", "3")
    user.fill("speed_count", "5")

    user.go("operation")
    sources, bands = user.table.tables
    user.click("Add", sources)
    user.fill_cell(sources.grid, 0, 0, "Struts")
    user.fill_cell(sources.grid, 0, 2, "4")
    user.fill_cell(sources.grid, 0, 3, "2")
    user.click("Add", bands)
    user.fill_cell(bands.grid, 0, 1, "12000")
    user.fill_cell(bands.grid, 0, 2, "17189")
    user.click("Cover the bands")
    assert user.project.sweep.to_rpm == 19000

    user.click("Solve", user.window.findChild(QToolBar))
    user.wait()
    assert [user.window.panel.pages[name].state() for name in ("mesh", "static", "modes", "resonances")] == [
        "solved"
    ] * 4
    page = user.window.panel.page
    assert page.name == "resonances"
    assert "inside an operating band" in user.finding()[1]

    # The first bending mode, near 1 kHz, meets four struts inside the band.
    model, resonances = user.table.model, user.session.result("resonances").resonances
    line = next(i for i, row in enumerate(resonances) if (row.order, row.mode) == (4, 1))
    assert [model.text(line, place) for place in range(6)] == ["in band", "4", "Struts", "4", "1", "1F"]
    assert float(model.text(line, 7)) == pytest.approx(4 * float(model.text(line, 6)) / 60, abs=0.1)

    for line in (len(resonances) - 1, 0):
        user.click_cell(user.table.grid, line, 1)
        user.wait()
        assert f"{resonances[line].frequency_hz:.1f} Hz" in user.viewer.caption.text()
    assert user.viewer.picture.copies == 36
    drawn = user.viewer.canvas.skin
    before = drawn.points.copy()
    user.until(lambda: np.linalg.norm(drawn.points - before, axis=1).reshape(36, -1).max(axis=1).min() > 1e-4)

    path = tmp_path / "rotor 37.bladestudio"
    user.press("Ctrl+S")
    user.give_file(path.with_suffix(""))
    assert not user.window.isWindowModified()
    assert load_study(path).result("resonances").resonances == resonances

    user.press("Ctrl+N")
    assert user.state("blade") == "incomplete"
    user.press("Ctrl+O")
    user.give_file(path)
    assert user.window.panel.page.name == "resonances"
    assert user.table.model.rowCount() == len(resonances)
    assert user.viewer.playback.running
