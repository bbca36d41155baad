"""The time until the window is on the screen, against importing PySide6, pyqtgraph and pyvistaqt alone.

    xvfb-run -a -s "-screen 0 1920x1080x24" python -m tests.benchmarks.window_start

Both are timed from the start of a new process, by turns, and the best of several runs counts. It fails
above twice the imports. The 3D view, which the start page does not need, follows later; its time is
printed too. Run it on a quiet machine.
"""

import os
import subprocess
import sys
import tempfile
import time

RUNS = 5
IMPORTS = """
import PySide6.QtWidgets, pyqtgraph, pyvistaqt
print("imports", flush=True)
"""
WINDOW = """
import sys
from PySide6.QtCore import QTimer
from bladestudio.cli.main import main
from bladestudio.gui.window.main_window import MainWindow

def first_paint(window, event):
    MainWindow.paintEvent = lambda window, event: None
    QTimer.singleShot(0, lambda: (print("window", flush=True), poll(window)))

def poll(window):
    if window.workspace.made_viewer:
        print("3D view", flush=True)
        window.close()
    else:
        QTimer.singleShot(10, lambda: poll(window))

MainWindow.paintEvent = first_paint
sys.exit(main([]))
"""


def moments(script):
    """Seconds from the start of the process to each line that it prints."""
    with tempfile.TemporaryDirectory() as home:
        start, env = time.perf_counter(), os.environ | {"BLADESTUDIO_HOME": home}
        with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, env=env) as process:
            found = {line.decode().strip(): time.perf_counter() - start for line in process.stdout}
    assert process.returncode == 0
    return found


def main(runs=RUNS):
    timed = [moments(IMPORTS) | moments(WINDOW) for _ in range(runs)]
    imports, window, view = (min(run[name] for run in timed) for name in ("imports", "window", "3D view"))
    print(f"Importing PySide6, pyqtgraph and pyvistaqt: {imports:.2f} s")
    print(f"Window shown: {window:.2f} s, {window / imports:.2f} times the imports (at most 2)")
    print(f"3D view ready: {view:.2f} s, {view / imports:.2f} times the imports")
    return int(window > 2 * imports)


if __name__ == "__main__":
    sys.exit(main())
