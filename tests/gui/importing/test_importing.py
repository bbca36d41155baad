"""The import dialogs, with clicks and keys."""

import threading

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QDialog, QMessageBox

from bladestudio.gui.importing.mesh_dialog import MeshDialog
from bladestudio.gui.window import opening
from bladestudio.study.project_file import load_study, save_study
from bladestudio.study.study import Study
from tests import solids


def radius(points):
    return np.hypot(points[..., 0], points[..., 1])


@pytest.fixture
def deck(tmp_path):
    """One of 12 sectors from radius 50 to 150 mm, about X, with a card that nobody reads."""
    mesh = solids.annulus(thickness=0.02, counts=(4, 2, 1))
    lines = ["*NODE, NSET=NALL"]
    lines += [f"{n}, {z:.9g}, {x:.9g}, {y:.9g}" for n, (x, y, z) in enumerate(1000 * mesh.nodes, 1)]
    lines.append("*ELEMENT, TYPE=C3D20, ELSET=EALL")
    for number, nodes in enumerate((mesh.elements + 1).astype(str), 1):
        lines += [f"{number}, {', '.join(nodes[:15])},", ", ".join(nodes[15:])]
    sets = {"INNER": mesh.fixed[:, 0].nonzero()[0], "LEFT": mesh.low_face, "RIGHT": mesh.high_face}
    sets["OUTER"] = np.flatnonzero(radius(mesh.nodes) > 0.1499)
    for name, nodes in sets.items():
        lines += [f"*NSET, NSET={name}", *map(str, nodes + 1)]
    lines += ["*ELSET, ELSET=TIPS", "7, 8", "*MATERIAL, NAME=STEEL", "*ELASTIC", "200000, 0.3", "*DENSITY"]
    lines += ["7.8e-9", "*SOLID SECTION, ELSET=EALL, MATERIAL=STEEL", "*EQUATION", "2", "9, 1, 1, 10, 1, -1"]
    lines += ["*BOUNDARY", "INNER, 1, 3", "*STEP", "*STATIC", "*DLOAD"]
    lines += [f"EALL, CENTRIF, {(100 * np.pi) ** 2}, 0, 0, 0, 1, 0, 0", "*END STEP"]
    (path := tmp_path / "about x.inp").write_text("\n".join(lines) + "\n")
    return path


def shown(dialog, name):
    return dialog.rows[name].choice.currentText()


def test_guessed_units_must_be_confirmed_and_the_import_is_one_undo(launch, shared, project):
    user = launch(Study(project))
    user.press("Ctrl+I")
    user.give_file(shared / "public" / "ansys" / "sector.cdb")
    dialog = user.dialog(MeshDialog)
    assert (shown(dialog, "axis"), dialog.sectors.text()) == ("Z", "15")
    assert dialog.rows["units"].origin.text().startswith("Guessed")
    assert not dialog.import_button.isEnabled()
    assert not dialog.rows["support"].pick.isEnabled()
    user.press("Ctrl+N")
    user.tick(dialog.confirm)
    user.wait()
    assert dialog.import_button.isEnabled()
    in_metres = dialog.trial.size
    user.choose(dialog.rows["units"].choice, "in")
    user.click("Import", dialog)
    user.wait()
    mesh = user.project.geometry.sector
    assert (mesh.sectors, 2 * radius(mesh.nodes).max()) == (15, pytest.approx(0.0254 * in_metres))
    assert "in, lbf, s" in user.plot.text.toPlainText()
    assert "collapsed" in user.plot.text.toPlainText()
    user.press("Ctrl+Z")
    assert (user.project, user.document.undo_steps) == (project, [])


def test_an_error_stays_in_the_dialog_with_the_other_choices(launch, shared):
    user = launch()
    user.drop(shared / "public" / "gmsh" / "blade_sector.msh")
    dialog = user.dialog(MeshDialog)
    user.choose(dialog.rows["units"].choice, "mm")
    user.type(dialog.sectors, "23", finish=None)
    user.click("Import", dialog)
    user.wait()
    assert "It is one of 24 sectors" in dialog.error.text()
    assert user.project.geometry is None
    user.type(dialog.sectors, "2x")
    assert "whole number" in dialog.error.text()
    user.type(dialog.sectors, "24")
    user.wait()
    assert (dialog.error.text(), shown(dialog, "units")) == ("", "mm, t, s")
    QTest.keyClick(dialog.sectors, Qt.Key.Key_Escape)
    assert (user.project.geometry, user.window.panel.isVisible()) == (None, True)


def test_a_deck_about_x_keeps_its_card_not_understood_in_sight(launch, deck, tmp_path):
    user = launch()
    user.drop(deck)
    dialog = user.dialog(MeshDialog)
    assert [shown(dialog, name) for name in ("axis", "units")] == ["X", "mm, t, s"]
    assert "EQUATION" in dialog.notes.toPlainText()
    assert dialog.notes.isVisible()
    for name, choice in (("first", "Set RIGHT"), ("support", "Set OUTER"), ("blade", "Set TIPS")):
        user.choose(dialog.rows[name].choice, choice)
    user.click("Import", dialog)
    user.wait()
    geometry = user.project.geometry
    assert radius(geometry.sector.nodes[geometry.sector.fixed[:, 0]]) == pytest.approx(0.15)
    assert np.flatnonzero(geometry.sector.in_blade).tolist() == [6, 7]
    assert (geometry.sector.sectors, geometry.materials[0].density) == (12, pytest.approx(7800))
    assert user.project.static.speed_rpm == user.project.sweep.to_rpm == pytest.approx(3000)
    save_study(user.project, path := tmp_path / "kept.bladestudio")
    user.document.load(load_study(path), path)
    user.go("blade")
    assert "EQUATION" in user.banner
    assert all(word in user.plot.text.toPlainText() for word in ("EQUATION", "Set OUTER", "300 mm"))


def test_the_files_materials_and_spin_can_be_declined_and_the_axis_reversed(launch, deck, project):
    user = launch(Study(project))
    user.drop(deck)
    dialog = user.dialog(MeshDialog)
    user.tick(dialog.materials)
    user.tick(dialog.speed)
    user.choose(dialog.rows["axis"].choice, "Another line")
    user.type(dialog.direction, "-1, 0, 0")
    user.click("Import", dialog)
    user.wait()
    assert (user.project.geometry.materials, user.project.sweep) == ((), project.sweep)
    assert "−X" in user.plot.text.toPlainText()


def test_faces_and_the_blade_are_picked_in_3d(launch, deck):
    user = launch(with_3d=True)
    user.drop(deck)
    dialog = user.dialog(MeshDialog)
    assert all(word in user.viewer.key.text() for word in ("Support", "face", "axis"))
    user.tick(dialog.rows["support"].pick)
    for view, point in (("tip", (0.15, 0.01, 0)), ("front", (0.09, 0.005, -0.01))):
        user.viewer.canvas.look(view)
        user.click_3d(point)
    nodes = dialog.trial.found.mesh.sector.nodes
    rim, front = radius(nodes) > 0.1499, nodes[:, 2] < -0.0099
    assert (dialog.trial.found.mesh.sector.fixed[:, 0] == rim | front).all()
    user.click_3d((0.12, 0.005, -0.01))
    user.tick(dialog.rows["blade"].pick)
    user.click_3d((0.1, 0.001, -0.01))
    user.tick(dialog.rows["second"].pick)
    user.viewer.canvas.look("side")
    user.click_3d((0.09, -0.09 * np.tan(np.pi / 12), 0.003))
    assert shown(dialog, "second") == "Picked in 3D"
    user.click("Import", dialog)
    user.wait()
    mesh = user.project.geometry.sector
    assert (mesh.fixed[:, 0] == rim).all()
    assert (mesh.in_blade == (radius(mesh.nodes[mesh.elements]).mean(axis=1) > 0.1)).all()
    assert np.arctan2(*mesh.nodes[mesh.low_face, 1::-1].T) == pytest.approx(-np.pi / 12)


def test_closing_the_window_during_an_import_keeps_the_layout(launch, deck):
    user = launch()
    user.drop(deck)
    user.dialog(MeshDialog)
    assert user.window.close()
    assert launch().window.panel.isVisible()


def test_reading_can_be_cancelled_and_a_bad_file_is_named(launch, deck, monkeypatch):
    user, release, read = launch(), threading.Event(), opening.open_mesh
    monkeypatch.setattr(opening, "open_mesh", lambda *given: release.wait(60) and read(*given))
    user.window.open_path(deck)
    user.until(lambda: "about x.inp" in user.window.activity.step.text())
    user.click("Cancel", user.window.activity)
    release.set()
    user.wait()
    assert not user.window.findChildren(QDialog)
    deck.write_text("*NODE\n1, 0, 0, 0\n*ELEMENT, TYPE=C3D4\n1, 1, 2, 3, 4\n")
    for paths, words in (([deck], "about x.inp, line"), ([deck, deck.with_suffix(".csv")], "alone")):
        user.drop(*paths)
        assert words in user.dialog(QMessageBox).text()
        user.answer("OK")


def test_a_blade_from_six_dropped_tables_needs_units_and_a_count(launch, shared):
    user = launch()
    user.drop(*(shared / "public" / "rotor37-curves").glob("*.csv"))
    dialog = user.dialog()
    assert not dialog.import_button.isEnabled()
    user.choose(dialog.units, "cm: the tip radius is then 252")
    user.wait()
    assert not dialog.import_button.isEnabled()
    user.type(dialog.count, "36")
    user.wait()
    wheel = user.project.geometry
    assert (wheel.blade_count, len(wheel.blade.sections), len(user.document.undo_steps)) == (36, 6, 1)
    assert radius(wheel.blade.sections[-1].suction).max() == pytest.approx(0.252, abs=0.001)
    assert "the file's X" in user.table.text.toPlainText()


def test_an_airfoil_becomes_the_shape_of_the_table(launch, shared, project):
    user = launch(Study(project))
    user.drop(shared / "public" / "airfoils-selig" / "naca0012.dat")
    user.answer("As drawn")
    user.activate()
    root = user.project.geometry.blade.sections[0]
    assert (user.row("airfoil").text, root.thickness / root.chord) == (
        "From a file",
        pytest.approx(0.12, 0.01),
    )
    assert user.project.geometry.disk == project.geometry.disk
