"""Runs in the installed Python and drives the real window: window.py solve|reopen PROJECT.

A line that starts with "shoot" asks the check for a screenshot, and waits for its answer.
"""

import faulthandler
import os
import sys
import traceback
from pathlib import Path
from typing import Any

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtGui import QAction, QFont, QKeySequence
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QTextBrowser

import bladestudio as bs
from bladestudio.gui.app import application
from bladestudio.gui.window.main_window import MainWindow


def settle(window: MainWindow) -> None:
    """Run the window until its jobs are done and drawn."""
    quiet = 0
    while quiet < 4:
        loop = QEventLoop()
        QTimer.singleShot(100, loop.quit)
        loop.exec()
        window.workspace.viewer.playback.pause()  # Without a graphics card, it would slow the solver.
        quiet = 0 if window.session.jobs.active else quiet + 1


def press(window: MainWindow, keys: str) -> None:
    next(each for each in window.findChildren(QAction) if QKeySequence(keys) in each.shortcuts()).trigger()
    settle(window)


def shoot(name: str) -> None:
    print("shoot", name, flush=True)
    input()


def show_answer(window: MainWindow, name: str) -> None:
    assert window.session.document.study.state("resonances") == "solved", "The resonances are not solved."
    window.panel.select("resonances")
    settle(window)
    viewer = window.workspace.viewer
    assert viewer.canvas and viewer.picture, "There is no 3D view."
    viewer.playback.slider.setValue(0)
    settle(window)
    shoot(name)
    image = viewer.canvas.image()
    colours = {image.pixel(x, y) for x in range(0, image.width(), 5) for y in range(0, image.height(), 5)}
    assert len(colours) > 50, "The 3D view is blank."


def solve(window: MainWindow, project: Path) -> None:
    window.open_path(next(iter(bs.examples().values())))
    settle(window)
    press(window, "F5")
    show_answer(window, "solved")
    press(window, "Ctrl+S")
    chooser = window.findChild(QFileDialog)
    assert chooser, "Save did not ask for a name."
    name = chooser.findChild(QLineEdit, "fileNameEdit")
    assert name
    name.setText(str(project))
    chooser.accept()
    settle(window)
    assert project.is_file() and not window.session.document.modified, "The project was not saved."


def reopen(window: MainWindow, project: Path) -> None:
    window.open_path(project)
    settle(window)
    show_answer(window, "reopened")
    # Each page may import what no other does, so this finds anything that was trimmed in error.
    for page in list(window.panel.pages):
        window.panel.select(page)
        settle(window)
    window.panel.select("resonances")
    press(window, "F1")
    shown = [
        each for each in QApplication.allWidgets() if isinstance(each, QTextBrowser) and each.isVisible()
    ]
    assert any(len(each.toPlainText()) > 1000 for each in shown), "F1 did not open the manual."
    shoot("manual")


def fail(*error: Any) -> None:
    traceback.print_exception(*error)
    sys.stderr.flush()
    os._exit(1)


if __name__ == "__main__":
    faulthandler.dump_traceback_later(1200, exit=True)
    sys.excepthook = fail  # Qt would print an error in a slot and go on.
    # Qt's own chooser, since a script cannot fill in that of Windows.
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    application().setFont(QFont("Liberation Sans", 9))  # Under Wine the desktop's own font cannot be read.
    main_window = MainWindow()
    main_window.showMaximized()
    {"solve": solve, "reopen": reopen}[sys.argv[1]](main_window, Path(sys.argv[2]))
    main_window.close_without_asking()
