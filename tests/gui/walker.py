"""A user who acts at random on whatever pages, fields, tables and buttons the window has."""

import random
from collections import Counter
from concurrent.futures import wait

from PySide6.QtCore import QCoreApplication, QEvent, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QFileDialog, QMessageBox, QTabBar

from bladestudio.gui.widgets.basics import Choice
from bladestudio.gui.widgets.binding import Editor
from bladestudio.gui.widgets.form import Form
from bladestudio.gui.widgets.record_table import RecordTable
from bladestudio.gui.widgets.result_table import TableView
from bladestudio.study.project_file import load_study, save_study
from bladestudio.study.study import Study

PATIENCE_S = 4
NONSENSE = ("", "0", "-1", "1e99", "abc", "1,234", "<b>", "=1+1", "5 kg")
WEIGHTS = {
    **{"turn": 70, "switch": 90, "edit": 260, "edit_cell": 70, "delete": 25, "click": 60, "pick": 25},
    **{"undo": 100, "redo": 30, "solve": 50, "cancel": 25, "let_one_job_end": 100, "wait": 45},
    **{"save": 16, "autosave": 8, "open": 16, "new": 2, "units": 6, "close_during_a_solve": 2},
}


class Walker:
    """Jobs run on their threads, but the walk says when their results arrive, so that a seed repeats."""

    def __init__(self, launch, study, folder, seed, with_3d=False):
        self.chance, self.trail, self.counts = random.Random(seed), [], Counter()
        self._launch, self._with_3d, self._folder = launch, with_3d, folder
        self._first = folder / "first.bladestudio"
        save_study(study, self._first)
        self._start(study)

    def actions(self, count):
        """Every kind of action in its share, in a random order."""
        names = [name for name, weight in WEIGHTS.items() for _ in range(weight * count // 1000)]
        return self.chance.sample(names, len(names))

    def act(self, name):
        self.trail.append(f"{name} on {self.window.panel.page.name}")
        getattr(self, name)()
        self._answer()

    def _start(self, study):
        self.user = self._launch(study, self._with_3d)
        self.window, self.session, self.document = self.user.window, self.user.session, self.user.document
        self.session.jobs._timer.timeout.disconnect()
        self.window.files.autosave_timer.stop()
        self.window.setUpdatesEnabled(False)  # Only `wait` paints, which keeps the walk quick.

    def shown(self, kind):
        tabs = [each for each in (self.window.workspace.plots, self.window.workspace.tables) if each.count()]
        parts = [
            self.window.panel.page,
            self.window.workspace.viewer,
            *(each.currentWidget() for each in tabs),
        ]
        found = [
            *parts,
            *(each.tabBar() for each in tabs),
            *(c for part in parts for c in part.findChildren(kind)),
        ]
        return [each for each in found if isinstance(each, kind) and each.isVisible()]

    def _any(self, items):
        return self.chance.sample(items, min(len(items), 1))

    def _trigger(self, name):
        self.session.actions[name].trigger()

    def _text(self, field, old):
        if field.choices:
            return self.chance.choice(list(field.choices.values()))
        if field.kind is str or self.chance.random() < 0.12:
            return self.chance.choice(NONSENSE)
        try:
            value = float(old)
        except ValueError:
            value = 0.0
        if field.kind is int:
            return str(int(value) + self.chance.choice((-1, 1)))
        return f"{value * self.chance.uniform(0.85, 1.15) or self.chance.uniform(0, 3):.5g}"

    def _answer(self):
        """A question gets any answer but its last. A file to write gets one of three names."""
        while dialog := QApplication.activeModalWidget():
            if isinstance(dialog, QMessageBox):
                self.chance.choice(dialog.buttons()[:-1] or dialog.buttons()).click()
            elif isinstance(dialog, QFileDialog) and dialog.defaultSuffix():
                dialog.setOption(QFileDialog.Option.DontConfirmOverwrite)
                name = f"{self.chance.randrange(3)}.{dialog.defaultSuffix().lstrip('.')}"
                dialog.findChild(
                    QAbstractButton
                ).setFocus()  # The name box takes no name while it is typed in.
                dialog.selectFile(str(self._folder / name))
                dialog.accept()
            else:
                dialog.reject()
        QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        QApplication.processEvents()

    def _deliver(self):
        """The jobs that run now end. One that takes too long is cancelled, as its user would."""
        jobs = list(self.session.jobs.active)
        if wait([job.future for job in jobs], PATIENCE_S).not_done:
            for _ in jobs:
                self.cancel()
            assert not wait([job.future for job in jobs], 90).not_done, "a job does not stop"
        for job in jobs:
            self.session.jobs._end(job)
        self.session.jobs.changed.emit()

    def settle(self):
        for _ in range(200):
            self._answer()
            if not self.session.jobs.active:
                return
            self._deliver()
        raise AssertionError("jobs keep starting")

    def _take_back_refused_text(self):
        for editor in self.shown(Editor):
            editor.revert()

    def turn(self):
        """Each page comes once before any comes again."""
        pages = self.window.panel.pages
        fewest = min(self.counts[name] for name in pages)
        name = self.chance.choice([name for name in pages if self.counts[name] == fewest])
        self.counts[name] += 1
        self.window.panel.select(name)

    def switch(self):
        """To another tab, or another entry of a list."""
        for box in self._any([each for each in self.shown(QTabBar) + self.shown(Choice) if each.count()]):
            box.setCurrentIndex(index := self.chance.randrange(box.count()))
            if isinstance(box, Choice) and box.isEnabled():
                box.activated.emit(index)

    def edit(self):
        rows = [row for form in self.shown(Form) for row in form.rows.values() if row.editor.isEnabled()]
        for row in self._any(rows):
            text = self._text(row.field, row.text)
            self.trail[-1] += f": {row.field.name} = {text!r}"
            if row.field.kind is bool:
                row.editor.click()
            elif row.field.choices:
                row.editor.setCurrentText(text)
                row.editor.activated.emit(row.editor.currentIndex())
            else:
                row.editor.setText(text)
                row.editor.editingFinished.emit()

    def edit_cell(self):
        for table in self._any([table for table in self.shown(RecordTable) if table.grid.rowCount()]):
            line, place = map(self.chance.randrange, (table.grid.rowCount(), table.grid.columnCount()))
            item = table.grid.item(line, place)
            text = self._text(table._fields[place], item.text())
            self.trail[-1] += f": {table.grid.accessibleName()}[{line}, {place}] = {text!r}"
            item.setText(text)

    def delete(self):
        for table in self._any([table for table in self.shown(RecordTable) if table.grid.rowCount()]):
            table.grid.selectRow(self.chance.randrange(table.grid.rowCount()))
            QTest.keyClick(table.grid, Qt.Key.Key_Delete)

    def click(self):
        if self.window.panel.page.name == "project":  # It leads to the examples, which are large.
            return
        for button in self._any([each for each in self.shown(QAbstractButton) if each.isEnabled()]):
            self.trail[-1] += f": {button.text() or button.accessibleName()}"
            if not getattr(button, "menu", lambda: None)():
                button.click()

    def pick(self):
        for view in self._any([view for view in self.shown(TableView) if view.showing and view.model.order]):
            view.grid.selectRow(self.chance.randrange(view.model.rowCount()))

    def undo(self):
        self._trigger("undo")

    def redo(self):
        self._trigger("redo")

    def solve(self):
        self._take_back_refused_text()
        self._trigger("solve")

    def cancel(self):
        self.session.jobs.changed.emit()  # As the stopped timer would: it turns the command on.
        self._trigger("cancel")

    def let_one_job_end(self):
        self._deliver()

    def wait(self):
        self.settle()
        self.window.setUpdatesEnabled(True)
        QApplication.processEvents()
        self.window.setUpdatesEnabled(False)

    def save(self):
        """The file holds what the window held, whatever is solved meanwhile."""
        self._take_back_refused_text()
        study, epoch = self.document.study, self.session.epoch
        self._trigger("save")
        self._answer()
        self._deliver()
        if self.session.epoch == epoch:  # Otherwise a project that was being read has taken its place.
            assert load_study(self.document.path) == study

    def autosave(self):
        self.window.files.autosave()

    def open(self):
        self._take_back_refused_text()
        others = sorted(self._folder.glob("?.bladestudio"))
        save_study(load_study(self._first), copy := self._folder / "copy.bladestudio")
        self.window.open_path(self.chance.choice([copy, copy, *others[:1]]))

    def new(self):
        self._take_back_refused_text()
        self._trigger("new")

    def units(self):
        self._trigger(f"units {self.chance.choice(['mm', 'inch', 'SI'])}")

    def close_during_a_solve(self):
        self.settle()
        study = load_study(self._first)
        self.document.load(Study(study.project), None)
        self.solve()
        self._deliver()
        assert self.session.solver.busy
        assert self.window.close()
        self._start(study)
