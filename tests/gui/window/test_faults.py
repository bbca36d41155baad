"""An unexpected error is logged and shown with details to copy, and the project can still be saved."""

import sys
import threading

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMessageBox

from bladestudio.gui.window import faults
from bladestudio.study.analyses import ANALYSES
from bladestudio.study.project_file import load_study
from bladestudio.study.study import Study


def fail(text):
    raise RuntimeError(text)


def test_faults_in_the_window_in_a_solve_and_in_any_thread(launch, project, home, tmp_path, monkeypatch):
    monkeypatch.setitem(vars(ANALYSES["mesh"]), "run", lambda *_: fail("in the solver"))
    user, hooks = launch(), (sys.excepthook, threading.excepthook)
    user.document.load(Study(project), path := tmp_path / "wheel.bladestudio")
    thread = threading.Thread(target=fail, args=["in <b>a thread</b>"])
    causes = {
        "in the window": lambda: QTimer.singleShot(0, lambda: fail("in the window")),
        "in the solver": user.window.solve,
        "in <b>a thread</b>": lambda: (thread.start(), thread.join()),
    }
    with faults.errors_in_dialogs(user.window):
        for text, cause in causes.items():
            user.document.edit(("notes",), text, "Notes")
            cause()
            box = user.dialog(QMessageBox)
            assert f"RuntimeError: {text}" in box.text()
            user.click("Copy details", box)
            copied = QApplication.clipboard().text()
            assert all(part in copied for part in ("BladeStudio", "Traceback", "in fail", text))
            assert copied in (home / "errors.log").read_text("utf-8")
            user.click("Save project", box)
            user.wait()
            assert load_study(path).project == user.project == project.replace(notes=text)
            assert (user.state("mesh") == "failed") == (text != "in the window")
    assert (sys.excepthook, threading.excepthook) == hooks


def test_a_fault_that_repeats_does_not_keep_the_user_from_saving(launch, project, home, tmp_path):
    (home / "errors.log").write_bytes(b"-" * 2**21)
    user = launch()
    user.document.load(Study(project), path := tmp_path / "wheel.bladestudio", unsaved=True)
    (timer := QTimer(interval=5)).timeout.connect(lambda: fail("with every frame"))
    with faults.errors_in_dialogs(user.window):
        timer.start()
        user.answer("OK")
        user.press("Ctrl+S")
        user.wait()
        timer.stop()
    assert load_study(path).project == project
    assert (home / "errors.log").stat().st_size < 10_000 < (home / "errors.old.log").stat().st_size
