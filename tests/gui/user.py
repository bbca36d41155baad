"""Drives the window with clicks and keys."""

import warnings

from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QCheckBox,
    QComboBox,
    QDialog,
    QFileDialog,
    QLineEdit,
)

from bladestudio.gui.widgets.form import Form

LEFT = Qt.MouseButton.LeftButton


class User:
    def __init__(self, window, qtbot):
        self.window, self.qtbot = window, qtbot
        self.session, self.document = window.session, window.session.document

    @property
    def viewer(self):
        return self.window.workspace.viewer

    @property
    def project(self):
        return self.document.project

    @property
    def plot(self):
        return self.window.workspace.plots.currentWidget()

    @property
    def table(self):
        return self.window.workspace.tables.currentWidget()

    @property
    def log(self):
        return self.window.activity.log.toPlainText()

    @property
    def banner(self):
        return self.window.workspace.banner.toPlainText()

    def state(self, page):
        """Without the figure that may follow it."""
        return self.window.panel.items[page].text(1).partition(" · ")[0]

    def finding(self, name=None):
        """The grade and the sentence that the page on show gives of an analysis, or else of its first."""
        page = self.window.panel.page
        label = page.findings[name or page.analysis]
        assert label.isVisible()
        return label.grade.text().partition(".")[0].lower() or "for information", label.sentence.text()

    def box(self, title, within=None):
        boxes = (within or self.window).findChildren(QComboBox)
        (box,) = [each for each in boxes if each.isVisible() and each.accessibleName() == title]
        return box

    def until(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=90_000)

    def wait(self):
        QApplication.processEvents()
        self.until(lambda: not self.session.jobs.active)
        QApplication.processEvents()

    def activate(self, window=None):
        """Xvfb has no window manager to do it."""
        window = (window or self.window).window()
        assert QTest.qWaitForWindowExposed(window)
        window.activateWindow()
        self.until(lambda: QApplication.activeWindow() is window)

    def press(self, keys):
        self.activate()
        QTest.keySequence(QApplication.focusWidget() or self.window, QKeySequence(keys))

    def go(self, page, wait=True):
        tree = self.window.panel.tree
        item = self.window.panel.items[page]
        closed = item.parent() and not item.parent().isExpanded()
        for each in (item.parent(), item) if closed else (item,):
            tree.scrollToItem(each)
            QTest.mouseClick(tree.viewport(), LEFT, pos=tree.visualItemRect(each).center())
        if wait:
            self.wait()
        return self.window.panel.page

    def tab(self, tabs, title):
        index = [tabs.tabText(i) for i in range(tabs.count())].index(title)
        QTest.mouseClick(tabs.tabBar(), LEFT, pos=tabs.tabBar().tabRect(index).center())
        self.wait()
        return tabs.currentWidget()

    def click(self, text, within=None):
        buttons = (within or self.window).findChildren(QAbstractButton)
        found = [b for b in buttons if b.isVisible() and b.text().replace("&", "").startswith(text)]
        (button,) = [b for b in found if b.text().replace("&", "") == text] or found
        assert button.isEnabled()
        self.tick(button)

    def tick(self, button):
        """A check box takes clicks on its square and its text only."""
        middle = button.rect().center()
        QTest.mouseClick(button, LEFT, pos=QPoint(8, middle.y()) if isinstance(button, QCheckBox) else middle)

    def drop(self, *paths):
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
        rest = Qt.DropAction.CopyAction, data, LEFT, Qt.KeyboardModifier.NoModifier
        with warnings.catch_warnings(action="ignore"):  # The newest Qt deprecates the only form that 6.9 has.
            QApplication.sendEvent(self.window, QDragEnterEvent(QPoint(9, 9), *rest))
        QApplication.sendEvent(self.window, QDropEvent(QPointF(9, 9), *rest))
        self.wait()

    def click_3d(self, point):
        """Click where a point (3,) of the scene is drawn."""
        canvas = self.viewer.canvas
        renderer, ratio = canvas.plotter.renderer, canvas.devicePixelRatioF()
        renderer.SetWorldPoint(*point, 1)
        renderer.WorldToDisplay()
        x, y, _ = renderer.GetDisplayPoint()
        QTest.mouseClick(
            canvas.plotter, LEFT, pos=QPoint(round(x / ratio), canvas.height() - 1 - round(y / ratio))
        )
        self.wait()

    def row(self, name, within=None):
        forms = (within or self.window.panel.page).findChildren(Form)
        (row,) = [form.rows[name] for form in forms if form.isVisible() and name in form.rows]
        return row

    def type(self, editor, text, finish=Qt.Key.Key_Return):
        editor.setFocus()
        QTest.keyClick(editor, Qt.Key.Key_A, Qt.KeyboardModifier.ControlModifier)
        QTest.keyClicks(editor, text)
        if finish:
            QTest.keyClick(editor, finish)

    def fill(self, name, text, **options):
        self.type(self.row(name).editor, text, **options)

    def choose(self, box, text):
        index = box.findText(text, Qt.MatchFlag.MatchStartsWith)
        assert index >= 0
        while box.currentIndex() != index and not box.currentText().startswith(text):
            QTest.keyClick(box, Qt.Key.Key_Down if box.currentIndex() < index else Qt.Key.Key_Up)
            index = box.findText(text, Qt.MatchFlag.MatchStartsWith)

    def click_cell(self, grid, row, column):
        index = grid.model().index(row, column)
        grid.scrollTo(index)
        QTest.mouseClick(grid.viewport(), LEFT, pos=grid.visualRect(index).center())

    def fill_cell(self, grid, row, column, text):
        self.activate()
        self.click_cell(grid, row, column)
        QTest.keyClick(grid, Qt.Key.Key_F2)
        self.type(QApplication.focusWidget(), text)
        QApplication.processEvents()

    def click_plot(self, x, y):
        viewport, place = self.plot.canvas.view.viewport(), self.plot.canvas.pixel(x, y)
        QTest.mouseMove(viewport, place)
        QTest.mouseClick(viewport, LEFT, pos=place)
        self.wait()

    def dialog(self, kind=QDialog):
        def shown():
            return [dialog for dialog in self.window.findChildren(kind) if dialog.isVisible()]

        self.until(shown)
        dialog = shown()[-1]
        self.activate(dialog)
        return dialog

    def answer(self, text):
        self.click(text, self.dialog())

    def give_file(self, path):
        self.type(self.dialog(QFileDialog).findChild(QLineEdit, "fileNameEdit"), str(path))
        self.wait()
