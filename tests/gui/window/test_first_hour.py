"""The start page, the guide, the grouped tree and the keyboard."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from bladestudio.gui.pages.start import PICTURE_SIZE, example_picture
from bladestudio.model.wheel import MeshSettings
from bladestudio.study.examples import examples
from bladestudio.study.project_file import save_study
from bladestudio.study.study import Study
from tests.gui.user import LEFT


def click_item(files, text):
    (item,) = files.findItems(text, Qt.MatchFlag.MatchStartsWith)
    files.scrollToItem(item)
    QTest.mouseClick(files.viewport(), LEFT, pos=files.visualItemRect(item).center())


def test_every_example_has_a_small_picture_and_at_most_one_page(launch):
    for path in examples().values():
        assert QImage(str(example_picture(path))).size() == PICTURE_SIZE * 2, path.name
        assert example_picture(path).stat().st_size < 30_000
    named = [stem for page in launch().window.panel.pages.values() for stem in page.declared.examples]
    assert len(set(named)) == len(named) and set(named) < {path.stem for path in examples().values()}


def test_the_start_page_opens_an_example_without_a_wheel_and_a_recent_file(launch, project, tmp_path):
    user = launch()
    click_item(user.plot.examples, "Built-up rotor")
    user.wait()
    assert (user.window.panel.page.name, user.state("blade")) == ("balancing", "")
    assert "rotor" in user.window.note.text.text()
    user.press("F5")
    user.wait()
    assert (user.window.panel.page.name, user.window.note.isVisible()) == ("balancing", False)
    assert user.state("balancing").startswith("solved")
    assert "geometry" not in user.log

    save_study(project, path := tmp_path / "Лопатка №3.bladestudio")
    user.drop(path)
    user.press("Ctrl+N")
    click_item(user.plot.recent, path.stem)
    user.wait()
    assert user.document.path == path


def test_the_guide_reaches_a_campbell_diagram_in_five_steps(launch):
    user = launch()
    guide, visited = user.window.guide, []
    user.click("New project, step by step")
    user.fill("blade_count", "400")
    user.wait()
    assert (guide.next.isEnabled(), "red" in guide.text.text()) == (False, True)
    user.fill("blade_count", "5")
    user.wait()
    user.document.edit(("mesh",), MeshSettings(density="draft"), "Quicker")
    user.document.edit(("sweep",), user.project.sweep.replace(modes=1, speed_count=3, prestress="linear"), "")
    for _ in range(3):
        visited.append(user.window.panel.page.name)
        user.click("Next", guide)
        user.wait()
    assert user.state("disk") == "defined"
    user.fill_cell(user.table.tables[1].grid, 0, 2, "14000")

    user.click("Back", guide)
    user.click("Back", guide)
    user.click("No disk")
    user.click("Back", guide)
    for _ in range(3):
        user.click("Next", guide)
        user.wait()
    assert user.project.geometry.disk is None, "a step that is passed again must not undo the user's choice"

    user.click("Solve", guide)
    user.wait()
    assert (visited, guide.heading.text()[:11]) == (["blade", "disk", "blade_material"], "Step 5 of 5")
    assert (user.plot.title, user.plot.showing) == ("Campbell diagram", True)
    assert (user.project.sweep.to_rpm, user.project.static.speed_rpm) == (15400, 14000)
    (row,) = [each for each in user.session.result("resonances").resonances if each.order == 5]
    assert row.frequency_hz == pytest.approx(5 * row.speed_rpm / 60)
    user.click("Finish", guide)
    assert not guide.isVisible()


def test_the_toolbar_offers_the_report_and_the_workbook(launch):
    user = launch()
    for title, suffix in (("Report", "*.pdf"), ("Workbook", "*.xlsx")):
        user.click(title)
        assert suffix in user.dialog().nameFilters()[0]
        user.answer("Cancel")


def test_a_closed_group_shows_the_most_urgent_state_of_its_pages(launch, solved):
    user = launch(solved)
    panel = user.window.panel
    user.window.resize(1366, 700)
    user.until(lambda: user.window.height() == 700)
    assert not panel.tree.verticalScrollBar().maximum()
    group = panel.groups["Resonance"]
    QTest.mouseClick(panel.tree.viewport(), LEFT, pos=panel.tree.visualItemRect(group).center())
    assert (group.isExpanded(), panel.page.name) == (False, "resonances")
    user.document.edit(("sweep", "modes"), 4, "Modes")
    assert group.text(1) == "out of date"
    QTest.keyClick(panel.tree, Qt.Key.Key_Return)
    assert (group.isExpanded(), group.text(1)) == (True, "")


def test_the_3d_view_joins_the_open_window_and_becomes_a_tab_in_a_narrow_one(launch, solved):
    user = launch(with_3d=True)
    window, plots, native = user.window, user.window.workspace.plots, user.window.winId()
    assert [name for name, page in window.panel.pages.items() if page.layout()] == ["project"]
    user.document.load(Study(solved.project), None)
    user.until(lambda: (viewer := window.workspace.made_viewer) and viewer.picture)
    assert (user.viewer.isVisible(), window.winId()) == (True, native)

    window.resize(960, 500)  # A screen of 1920 × 1080 at 200 %.
    user.until(lambda: plots.count() == 3)
    user.tab(plots, "3D")
    assert (user.viewer.isVisible(), window.width()) == (True, 960)
    page = user.go("disk")
    assert page.minimumSizeHint().width() <= page.parentWidget().width()
    window.resize(1366, 700)
    user.until(lambda: plots.count() == 1 and plots.width() > 500 and user.viewer.width() > 400)
    image = user.viewer.image()
    assert len({image.pixel(x, image.height() // 2) for x in range(image.width())}) > 2


def test_the_keyboard_reaches_every_pane(launch, solved):
    user = launch(solved)
    panel, workspace = user.window.panel, user.window.workspace
    panel.tree.setFocus()
    user.press("Ctrl+PgUp")
    user.wait()
    assert panel.page.name == "modes"
    user.press("Tab")
    assert QApplication.focusWidget() is user.row("from_rpm").editor
    user.press("Tab")
    assert QApplication.focusWidget() is user.row("to_rpm").editor
    for pane in (workspace.plots, workspace.tables, panel.tree, panel.page):
        user.press("F6")
        assert pane.isAncestorOf(QApplication.focusWidget())
    user.press("F11")
    user.until(lambda: workspace.plots.width() == workspace.width())
    assert not workspace.tables.isVisible()
    user.go("operation")
    assert user.table.isVisible()
