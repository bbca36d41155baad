"""The Shrouded ring page."""

import numpy as np
import pytest


def test_a_typed_platform_is_solved_at_once_and_laid_over_the_3d_modes(launch, solved):
    user = launch(solved)
    page = user.go("shrouded_ring")
    workspace, session = user.window.workspace, user.window.session
    assert "needs a platform" in user.plot.message.text()
    user.fill("thickness", "2 mm")
    user.fill("width", "10 mm")
    user.wait()
    hinge = session.current("shrouded_ring").frequencies_hz
    grade, sentence = user.finding()
    assert grade == "for information" and f"from {hinge[:, 0].min():.1f} to" in sentence
    assert page.facts.rows["Contact"].startswith("Hinge")
    assert "not the same wheel" in user.plot.canvas.legend.text().replace("&nbsp;", " ")
    assert user.plot.table().rows[0][2:4] == pytest.approx(
        (hinge[0, 0], solved.result("modes").frequencies_hz[0, 0, 0])
    )
    user.fill("contact_angle_deg", "90")
    assert "degenerate" in user.row("contact_angle_deg").error.text()
    user.fill("contact_angle_deg", "30")
    user.choose(user.row("contact").editor, "Sliding")
    user.wait()
    assert session.current("shrouded_ring").frequencies_hz[2].sum() < hinge[2].sum()
    assert user.state("modes") == "solved"

    user.tab(workspace.plots, "By contact angle")
    assert user.plot.showing and len(user.plot.table().rows) == 4 * 33
    user.tab(workspace.plots, "Top view")
    assert user.box("Waves").value == user.project.shrouded_ring.waves > 0
    before = np.nan_to_num(user.plot.platforms.getData())
    user.until(lambda: not np.allclose(np.nan_to_num(user.plot.platforms.getData()), before))
    user.choose(user.box("Waves"), "Waves: 4")
    assert f"{session.current('shrouded_ring').frequencies_hz[4, 0]:.1f} Hz" in user.box("Mode").currentText()

    user.fill("speed_rpm", f"{2 * user.project.sweep.to_rpm:.0f}")
    assert "outside the range" in user.tab(workspace.tables, "Against finite elements").message.text()
