"""The Mistuning page."""

import numpy as np
import pytest
from PySide6.QtWidgets import QApplication, QComboBox, QLabel

import bladestudio as bs
from bladestudio.gui.pages.mistuning import MistuningPage
from bladestudio.gui.scene.picture import Picture
from bladestudio.gui.state.derived import Pending
from tests.cli.studies import usual
from tests.mistuned_wheels import wheel_study

HERTZ = [500, 510, 495, 488, 503, 515, 492, 497]


def test_pasted_frequencies_give_the_worst_blade_and_a_moving_wheel(launch, solved):
    user = launch(solved)
    page, workspace, session = user.go("mistuning"), user.window.workspace, user.window.session
    QApplication.clipboard().setText("\r\n".join(map(str, HERTZ)))
    user.click("Paste blades", within=page)
    user.choose(user.dialog().findChild(QComboBox), "Hertz")
    user.answer("OK")
    user.wait()
    (pattern,) = user.project.mistuning.patterns
    assert (pattern.unit, list(pattern.values)) == ("hertz", HERTZ)
    user.fill("order", "10")
    user.fill("loss_factor", "0,005")
    user.click("Run", within=page)
    user.wait()
    result = session.current("mistuning")
    worst = result.response.amplitude
    grade, sentence = user.finding()
    assert grade == "for information"
    assert f"blade {worst.blade} vibrates {worst.amplification:.2f} times" in sentence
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
        return MistuningPage.subject.make(session, "")
    except Pending:
        return None


def test_an_imported_list_of_the_wrong_length_is_named_at_once(launch, solved, tmp_path):
    (file := tmp_path / "blades.csv").write_text("blade;frequency deviation (%)\n1;0,5\n2;-0,5\n")
    user = launch(solved)
    user.click("Import…", within=(page := user.go("mistuning")))
    user.give_file(file)
    user.wait()
    assert "deviations of frequency, in percent" in page.said.text()
    assert "has 2 values, and the wheel has 8 blades" in user.banner


def test_a_click_on_a_mode_selects_it_in_every_view(launch):
    study = wheel_study(12)
    pattern = bs.Pattern(quantity="stiffness", unit="percent", law="gaussian", size=3)
    project = study.project.replace(mistuning=study.project.mistuning.replace(patterns=[pattern]))
    user = launch(bs.solve(study.with_project(project), "mistuning"))
    user.go("mistuning")
    workspace, result = user.window.workspace, user.session.current("mistuning")
    user.choose(user.plot.controls["Blade"], "Blade 3")
    assert "Blade 3" in user.plot.canvas.figure.legend
    modes = user.tab(workspace.tables, "Modes")
    user.tab(workspace.plots, "Frequencies")
    user.click_plot(result.numbers[4], result.frequencies_hz[4])
    assert [index.row() for index in modes.grid.selectionModel().selectedRows()] == [4]
    (shape,) = user.tab(workspace.plots, "Mode").canvas.figure.items
    assert shape.y == pytest.approx(result.blade_amplitudes[4])


def test_each_list_and_the_measured_frequencies_can_be_edited(launch, solved):
    user = launch(solved)
    page, tables = user.go("mistuning"), user.window.workspace.tables
    assert not user.table.values.isVisible()
    QApplication.clipboard().setText("frequency_hz,tip_mass_g\n" + "\n".join(f"{each},1" for each in HERTZ))
    user.click("Paste blades", within=page)
    user.wait()
    user.click_cell(user.table.patterns.grid, 1, 0)
    user.fill_cell(user.table.values.grid, 0, 0, "2")
    assert [each.values[:2] for each in user.project.mistuning.patterns] == [(500, 510), (2, 1)]
    (measured,) = user.tab(tables, "Measured frequencies").tables
    user.click("Add", within=measured)
    user.fill_cell(measured.grid, 0, 0, "286")
    assert user.project.mistuning.measured_hz == (286,)


def test_one_click_turns_it_to_the_worst_resonance(launch):
    user, worst = launch(usual()), usual().result("resonances").resonances[0]
    page = user.go("mistuning")

    def cautioned():
        return any("meets none" in each.text() and each.isVisible() for each in page.findChildren(QLabel))

    assert cautioned()
    user.click("Use the worst resonance", within=page)
    user.wait()
    stated = user.project.mistuning
    assert (stated.order, stated.family, stated.speed_rpm) == (worst.order, worst.mode, worst.speed_rpm)
    assert not cautioned()
