"""The Mistuning page."""

import numpy as np
import pytest
from PySide6.QtWidgets import QApplication

from bladestudio.gui.scene.mistuned import MISTUNED
from bladestudio.gui.scene.picture import Picture
from bladestudio.gui.state.derived import Pending

HERTZ = [500, 510, 495, 488, 503, 515, 492, 497]


def test_pasted_frequencies_give_the_worst_blade_and_a_moving_wheel(launch, solved):
    user = launch(solved)
    page, workspace, session = user.go("mistuning"), user.window.workspace, user.window.session
    QApplication.clipboard().setText("\r\n".join(map(str, HERTZ)))
    user.click("Paste blades", within=page)
    user.answer("Hertz")
    (pattern,) = user.project.mistuning.patterns
    assert (pattern.unit, list(pattern.values)) == ("hertz", HERTZ)
    user.fill("order", "10")
    user.fill("loss_factor", "0,005")
    user.click("Run", within=page)
    user.wait()
    result = session.current("mistuning")
    worst = result.response.amplitude
    assert f"blade {worst.blade} vibrates {worst.amplification:.2f} times" in page.verdict.text()
    for index in range(workspace.plots.count()):
        workspace.plots.setCurrentIndex(index)
        assert user.plot.showing and len(user.plot.table().rows) >= 8

    def sector_peaks():
        user.until(lambda: drawn(session) is not None)
        return Picture(drawn(session), True).values(0.0, "standing").reshape(8, -1).max(axis=1)

    forced = sector_peaks()
    assert (forced.argmax() + 1, forced.max()) == (worst.blade, pytest.approx(worst.value, rel=0.02))
    user.tab(workspace.tables, "Modes")
    user.click_cell(user.table.grid, 6, 0)
    assert sector_peaks() == pytest.approx(1e-3 * np.array(result.blade_amplitudes[6]), abs=3e-5)

    user.tab(workspace.tables, "Patterns")
    user.fill_cell(user.table.values.grid, 0, 0, "505")
    assert user.project.mistuning.patterns[0].values[0] == 505 and user.state("mistuning") == "out of date"


def drawn(session):
    try:
        return MISTUNED.make(session, "")
    except Pending:
        return None


def test_an_imported_list_of_the_wrong_length_is_named_at_once(launch, solved, tmp_path):
    (file := tmp_path / "blades.csv").write_text("blade;frequency deviation (%)\n1;0,5\n2;-0,5\n")
    user = launch(solved)
    user.click("Import…", within=user.go("mistuning"))
    user.give_file(file)
    user.wait()
    assert "deviations of frequency, in percent" in user.log
    assert "has 2 values, and the wheel has 8 blades" in user.banner
