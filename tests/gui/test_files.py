"""Saving, the prompt for unsaved changes, recovery, import, export and what is remembered."""

import subprocess
import sys

from PySide6.QtWidgets import QMessageBox

from bladestudio.study.autosave import recoverable
from bladestudio.study.examples import examples
from bladestudio.study.project_file import load_study, save_study
from bladestudio.study.study import Study


def test_closing_asks_about_unsaved_changes(launch, project, tmp_path):
    user = launch(Study(project))
    user.fill("blade_count", "9", finish=None)
    assert not user.window.close()
    user.answer("Cancel")
    assert user.window.isVisible()
    user.window.close()
    user.answer("Save")
    user.give_file(tmp_path / "wheel v1.2")
    assert not user.window.isVisible()
    assert load_study(tmp_path / "wheel v1.2.bladestudio").project.geometry.blade_count == 9


def test_a_failed_save_keeps_the_window_and_the_changes(launch, project, tmp_path):
    user = launch()
    user.document.load(Study(project), tmp_path / "gone" / "wheel.bladestudio", unsaved=True)
    user.window.close()
    user.answer("Save")
    assert "wheel.bladestudio" in user.dialog(QMessageBox).text()
    user.answer("OK")
    assert user.window.isVisible()
    assert user.document.modified


def test_a_damaged_file_is_refused_by_name(launch, project, tmp_path):
    (path := tmp_path / "torn.bladestudio").write_bytes(b"PK\x03\x04 and no more")
    user = launch(Study(project))
    user.drop(path)
    assert "torn.bladestudio" in user.dialog(QMessageBox).text()
    user.answer("OK")
    assert user.project is project


def test_an_example_opens_as_an_untitled_copy(launch):
    user, path = launch(), next(iter(examples().values()))
    user.drop(path)
    assert (user.project, user.document.path) == (load_study(path).project, None)


def test_unsaved_work_is_autosaved_until_a_clean_close(launch, project, home):
    user = launch(Study(project))
    user.fill("blade_count", "9")
    user.window.files.autosave_timer.start(1)
    user.until(lambda: list(home.glob("autosave/*.bladestudio")))
    (copy,) = home.glob("autosave/*.bladestudio")
    assert load_study(copy).project.geometry.blade_count == 9
    user.window.close()
    user.answer("Discard")
    assert not copy.exists()


def test_work_is_recovered_after_a_crash(launch, project, tmp_path, home):
    save_study(project, path := tmp_path / "wheel.bladestudio")
    crash = (
        "import os, sys; from bladestudio.study.autosave import *; study = load_study(sys.argv[1]);"
        "Autosave().write(study.with_project(study.project.replace(notes='unsaved')), sys.argv[1]);"
        "os._exit(0)"
    )
    subprocess.run([sys.executable, "-c", crash, str(path)], check=True)
    user, declined = launch(), []
    user.window.files.offer_recovery(lambda: declined.append(True))
    user.answer("Later")
    assert declined
    user.window.files.offer_recovery(declined.clear)
    user.answer("Recover")
    user.wait()
    assert (user.project.notes, user.document.path, user.document.modified) == ("unsaved", path, True)
    assert not recoverable()
    assert len(list(home.glob("autosave/*.bladestudio"))) == 1


def test_an_exported_deck_imports_and_solves_to_the_same_frequencies(launch, solved, tmp_path):
    user = launch(solved, with_3d=True)
    user.press("Ctrl+E")
    user.give_file(path := tmp_path / "wheel.inp")
    user.drop(path)
    user.answer("Import")
    user.wait()
    assert user.viewer.caption.text() == "Imported mesh"
    user.press("F5")
    user.wait()
    at_rest = [study.result("modes").frequencies_hz[:, 0] for study in (user.document.study, solved)]
    assert abs(at_rest[0] / at_rest[1] - 1).max() < 1e-4
    user.window.setUpdatesEnabled(False)  # Drawing each picture would take most of the time.
    for name in user.window.panel.pages:
        user.go(name)
        assert user.viewer.picture is not None


def test_units_layout_and_recent_files_are_remembered(launch, project, tmp_path):
    save_study(project, path := tmp_path / "a, b & c.bladestudio")
    user = launch()
    user.drop(path)
    user.choose(user.window.commands.units, "inch")
    user.session.actions["theme dark"].trigger()
    user.window.docks[1].toggleViewAction().trigger()
    user.window.close()
    user = launch()
    assert (user.session.units, user.window.docks[1].isVisible()) == ("inch", False)
    assert user.window.palette().window().color().lightness() < 100
    user.window.commands.recent.aboutToShow.emit()
    user.window.commands.recent.actions()[0].trigger()
    user.wait()
    assert user.document.path == path
