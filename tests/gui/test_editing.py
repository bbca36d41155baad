"""Forms, tables, the profile plot, materials and undo."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel

from bladestudio.formats.materials import find_material, user_materials
from bladestudio.geometry.presets import flat_wheel, starter_wheel
from bladestudio.model.project import Project
from bladestudio.study.study import Study
from tests.gui.user import LEFT


@pytest.fixture
def user(launch):
    return launch(Study(Project(geometry=starter_wheel())))


def test_a_length_can_be_typed_in_any_unit(user):
    for text, metres in (("0.002 m", 0.002), ("1", 0.001), ("0.05 in", 0.00127), ("1,5", 0.0015)):
        user.fill("fillet_radius", text)
        assert user.project.geometry.fillet_radius == pytest.approx(metres, rel=1e-12)
    assert user.row("fillet_radius").text == "1.5"


def test_a_refused_value_is_explained_at_its_field_and_holds_up_solve(user):
    row = user.row("blade_count")
    for text, reason in (("many", "not a number"), ("1", "at least 2"), ("2.5", "whole number")):
        user.fill("blade_count", text)
        assert row.error.isVisible()
        assert reason in row.error.text()
        assert "Still in use: 23" in row.error.text()
    user.press("F5")
    assert "refused" in user.log
    QTest.keyClick(row.editor, Qt.Key.Key_Escape)
    assert (row.text, row.error.isVisible(), user.document.modified) == ("23", False, False)


def test_the_ends_of_a_range_can_be_typed_in_either_order(user):
    user.go("modes")
    user.fill("from_rpm", "15000")
    assert "backwards" in user.row("from_rpm").error.text()
    user.fill("to_rpm", "20000")
    assert (user.project.sweep.from_rpm, user.project.sweep.to_rpm) == (15000, 20000)
    assert not user.row("from_rpm").error.isVisible()


def test_display_units_and_rounding_never_edit_the_project(user):
    user.document.edit(("geometry", "fillet_radius"), 0.00123456789012, "Fillet")
    before = user.project
    user.choose(user.window.commands.units, "inch")
    row, grid = user.row("fillet_radius"), user.table.tables[0].grid
    assert (row.text, row.unit.text()) == ("0.04860504", "in")
    user.fill("fillet_radius", row.text)
    user.fill_cell(grid, 0, 1, grid.item(0, 1).text())
    assert user.project is before
    user.fill_cell(grid, 0, 1, "1.5")
    root = user.project.geometry.blade.sections[0]
    assert (root.chord, root.radius, root.thickness) == (pytest.approx(0.0381), 0.1, 0.0034)


def test_undo_and_redo_work_from_inside_a_field(user):
    user.fill("blade_count", "19")
    assert user.window.isWindowModified()
    user.press("Ctrl+Z")
    assert (user.row("blade_count").text, user.window.isWindowModified()) == ("23", False)
    user.press("Ctrl+Y")
    assert user.project.geometry.blade_count == 19


def test_rows_are_added_removed_and_refused(user):
    editor = user.table.tables[0]

    def radii():
        return [section.radius for section in user.project.geometry.blade.sections]

    user.click_cell(editor.grid, 0, 0)
    user.click("Add")
    assert radii() == pytest.approx([0.1, 0.115, 0.13, 0.16])
    user.click("Remove")
    user.fill_cell(editor.grid, 1, 0, "170")
    assert "Not applied" in editor.error.text()
    assert radii() == [0.1, 0.13, 0.16]
    user.fill_cell(editor.grid, 2, 0, "180")
    assert radii() == pytest.approx([0.1, 0.17, 0.18])
    assert not editor.error.isVisible()


def test_paste_follows_the_headings_and_their_units(user):
    editor = user.table.tables[0]
    rows = [
        "Fan blade;;",
        "Chord (in);Radius (m);Thickness",
        "1,5;0,1;3",
        "1,4;0,12;2,5",
        "1,3;0,14;2",
        "1;0,2;1",
    ]
    QApplication.clipboard().setText("\r\n".join(rows))
    user.click_cell(editor.grid, 0, 0)
    user.press("Ctrl+V")
    found = [v for s in user.project.geometry.blade.sections[::3] for v in (s.radius, s.chord, s.thickness)]
    assert found == pytest.approx([0.1, 0.0381, 0.003, 0.2, 0.0254, 0.001])
    assert len(user.document.undo_steps) == 1

    header = editor.grid.verticalHeader()
    QTest.mouseClick(header.viewport(), LEFT, pos=QPoint(4, header.sectionViewportPosition(3) + 8))
    user.press("Ctrl+C")
    assert QApplication.clipboard().text() == "200\t25.4\t1\t0\t0\t0\t0\n"
    QApplication.clipboard().setText("Radius\tTwist\n100\t3\n")
    user.click("Paste")
    assert "no column 'Twist'" in editor.error.text()


def drag(user, start_mm, end_mm):
    canvas = user.plot.canvas
    viewport, start, end = canvas.view.viewport(), canvas.pixel(*start_mm), canvas.pixel(*end_mm)
    QTest.mouseMove(viewport, start + QPoint(1, 0))
    QTest.mousePress(viewport, LEFT, pos=start)
    for step in range(1, 6):
        QTest.qWait(20)  # The plot ignores moves that follow each other faster.
        QTest.mouseMove(viewport, start + (end - start) * step / 5)
    QTest.mouseRelease(viewport, LEFT, pos=end)
    user.until(lambda: user.document.undo_steps)


def test_the_profile_stays_under_the_pointer_when_a_drag_widens_the_disk(user):
    user.go("disk")
    bore, pixel = user.project.geometry.disk.profile[0], user.plot.canvas.pixel(60, 30)
    drag(user, (1000 * bore.back, 1000 * bore.radius), (60, 30))
    user.wait()
    assert user.project.geometry.disk.profile[0].back == pytest.approx(0.060, abs=0.001)
    assert user.plot.canvas.pixel(60, 30) == pixel


def test_a_disk_point_can_be_dragged_but_not_through_its_neighbour(user):
    user.go("disk")
    drag(user, (9, 55), (20, 95))
    station = user.project.geometry.disk.profile[2]
    assert station.back == pytest.approx(0.020, abs=0.001)
    assert 0.082 < station.radius < 0.084
    assert (station.front, len(user.document.undo_steps)) == (-0.003, 1)
    assert ("disk", station.back, station.radius) in user.plot.table().rows


def test_blades_that_intersect_are_reported_without_solving(user):
    user.fill("blade_count", "400")
    user.wait()
    assert user.state("blade") == "invalid"
    assert "blade" in user.banner.lower()
    user.press("Ctrl+Z")
    user.wait()
    assert (user.state("blade"), user.banner) == ("defined", "")


def test_the_flat_wheel_dialog_and_the_supports(user):
    user.click("Flat wheel")
    user.type(user.row("blade_count", user.dialog()).editor, "12", finish=None)
    user.answer("OK")
    assert user.project.geometry == flat_wheel(12, 0.002, 0.0135, 0.06, 0.096, 0.012)
    user.go("disk")
    user.choose(user.row("support").editor, "Clamped faces")
    user.fill("clamp_radius", "20")
    user.wait()
    assert (user.project.geometry.disk.clamp_radius, user.state("disk")) == (0.02, "defined")
    user.click("No disk")
    assert user.project.geometry.disk is None


def test_an_edited_library_material_is_renamed_and_can_be_kept(user):
    user.choose(user.go("blade_material").choice, "Ti-6Al-4V")
    assert user.project.blade_part.material == find_material("Ti-6Al-4V")
    user.fill("density", "4500")
    user.click("Add to mine")
    assert [(m.name, m.density) for m in user_materials()] == [("Ti-6Al-4V (edited)", 4500)]
    user.fill("temperature_c", "900")
    assert "outside the table" in user.banner
    user.click("Delete")
    user.answer("Delete")
    assert not user_materials()

    user.choose(user.go("disk_material").choice, "Inconel 718")
    user.fill("temperature_c", "300")
    parts = user.project.blade_part, user.project.disk_part
    assert [(p.material.name, p.temperature_c) for p in parts] == [
        ("Ti-6Al-4V (edited)", 900),
        ("Inconel 718", 300),
    ]


@pytest.mark.parametrize("tab", ["Properties", "Fatigue data"])
def test_a_library_material_is_renamed_by_an_edit_in_any_table_and_undone_at_once(user, tab):
    user.choose(user.go("blade_material").choice, "Ti-6Al-4V")
    user.fill_cell(user.tab(user.window.workspace.tables, tab).tables[0].grid, 0, 1, "121")
    assert user.project.blade_part.material.name == "Ti-6Al-4V (edited)"
    user.press("Ctrl+Z")
    assert user.project.blade_part.material == find_material("Ti-6Al-4V")


def test_a_material_is_plotted_through_the_rows_that_give_the_property(user):
    page, material = user.go("blade_material"), find_material("Ti-6Al-4V")
    assert "Choose a material" in user.plot.message.text()
    user.choose(page.choice, material.name)
    user.choose(user.box("Property"), "Expansion")
    line = user.plot.canvas.figure.items[0]
    assert list(zip(line.x, line.y, strict=True)) == material.known("expansion")
    curve = user.tab(user.window.workspace.plots, "S-N curve")
    assert curve.table().rows == [(point.cycles, point.amplitude) for point in material.fatigue.curve]


def test_a_name_is_never_read_as_markup(user):
    user.go("blade_material")
    user.click("New", user.window.panel)
    user.fill("name", "<b>=1+1</b>")
    assert "&lt;b&gt;=1+1" in user.plot.canvas.legend.text()
    for label in user.window.findChildren(QLabel):
        assert "<b>" not in label.text() or label.textFormat() == Qt.TextFormat.PlainText
