import gc
import os
import shutil
import subprocess
import sys
import threading

import pytest
from PySide6.QtCore import QCoreApplication, QEvent, Qt
from PySide6.QtWidgets import QApplication, QDialog, QMainWindow

from bladestudio.geometry.presets import flat_wheel
from bladestudio.gui.app import application
from bladestudio.gui.scene import viewer
from bladestudio.gui.window.main_window import MainWindow
from bladestudio.model.material import Material, Part
from bladestudio.model.project import Project
from bladestudio.model.settings import Band, Operation, Source, StaticSettings, SweepSettings
from bladestudio.model.wheel import MeshSettings
from bladestudio.study.study import solve
from tests.gui.user import User


def _own_screen():
    """Parallel workers on one screen would take the keyboard focus from each other."""
    # The server ends by itself when this process, its last client, does.
    command = [
        "Xvfb",
        "-displayfd",
        "1",
        "-screen",
        "0",
        "1920x1080x24",
        "-terminate",
        "10",
        "-nolisten",
        "tcp",
    ]
    server = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
    os.environ["DISPLAY"] = f":{server.stdout.readline().strip()}"
    return server


@pytest.fixture(scope="session")
def qapp(request):
    if "PYTEST_XDIST_WORKER" in os.environ and shutil.which("Xvfb"):
        request.config.screen = _own_screen()
    if sys.platform == "linux" and not os.environ.get("DISPLAY"):
        reason = "there is no display; 'python installer/bootstrap.py test' provides one"
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(reason)
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    gc.collect()
    gc.freeze()  # The search for leaks after each test need not go through all that is imported.
    return application()


@pytest.fixture(scope="session")
def project():
    """A small flat wheel of 8 blades, whose orders 10 and 14 run as a backward and a forward wave."""
    return Project(
        name="Small wheel",
        geometry=flat_wheel(8, 0.003, 0.035, 0.095, 0.155, 0.02),
        blade_part=Part(material=Material.constant("Steel", 210e9, 0.3, 7800)),
        mesh=MeshSettings(density="draft"),
        static=StaticSettings(speed_rpm=3000, prestress="linear"),
        sweep=SweepSettings(to_rpm=4000, speed_count=5, modes=3, prestress="linear"),
        operation=Operation(
            sources=(Source(name="Vanes", count=10), Source(name="Struts", kind="struts", count=14)),
            bands=(Band(name="Cruise", low_rpm=1200, high_rpm=2000),),
        ),
    )


@pytest.fixture(scope="session")
def solved(project):
    return solve(project)


@pytest.fixture
def launch(qapp, qtbot, home, monkeypatch):
    """Opens windows. Afterwards it closes them, and fails if a widget or a thread is left behind."""
    threads, windows = set(threading.enumerate()), []
    opengl_works = viewer.opengl_works

    def open_window(study=None, with_3d=False):
        monkeypatch.setattr(viewer, "opengl_works", opengl_works if with_3d else lambda: False)
        windows.append(window := MainWindow())
        window.show()
        qtbot.waitExposed(window)
        user = User(window, qtbot)
        user.activate()
        if study is not None:
            window.session.document.load(study, None)
            user.wait()
        return user

    yield open_window
    unanswered = [each.windowTitle() for w in windows for each in w.findChildren(QDialog) if each.isVisible()]
    while windows:
        window = windows.pop()
        window.close_without_asking()
        window.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect()
    assert not unanswered
    assert not [w for w in qapp.topLevelWidgets() if w.isVisible() or isinstance(w, QMainWindow | QDialog)]
    assert not [w for w in qapp.allWidgets() if type(w).__module__.startswith("bladestudio")]
    assert set(threading.enumerate()) <= threads
    assert gc.isenabled()
