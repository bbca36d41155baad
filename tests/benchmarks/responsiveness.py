"""The window during a solve of blisk-16k.inp: its longest stall, and how soon Cancel frees it and the cores.

    xvfb-run -a -s "-screen 0 1920x1080x24" python -m tests.benchmarks.responsiveness

A timer beats every 5 ms in the real window, and a stall is the time between two beats. Time inside OpenGL
is told apart, since without a graphics card the processor draws. Run it on a quiet machine; on a busy one
read the processor times.
"""

import os
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from unittest import mock

from PySide6.QtCore import QEventLoop, Qt, QTimer

import bladestudio as bs
from bladestudio.formats.mesh_import import read_mesh
from bladestudio.gui.app import application, open_window
from bladestudio.gui.scene import viewer

DECK = Path(__file__).parents[1] / "cases" / "blisk-16k.inp"
BEAT_MS = 5
CANCELS = 10


@dataclass
class Stall:
    """Seconds: in all, inside OpenGL, and of processor time on the window's thread outside OpenGL."""

    wall: float
    drawing: float
    processor: float
    step: str


class Pulse:
    def __init__(self, window):
        self.window, self.stalls = window, []
        self._drawing = self._drawing_processor = 0.0
        self._last = self._started = self._clocks()
        if canvas := window.workspace.viewer.canvas:
            canvas.plotter.render_window.AddObserver("StartEvent", self._draw_started)
            canvas.plotter.render_window.AddObserver("EndEvent", self._draw_ended)
        self.timer = QTimer(interval=BEAT_MS, timerType=Qt.TimerType.PreciseTimer)
        self.timer.timeout.connect(self.beat)
        self.timer.start()

    @staticmethod
    def _clocks():
        return time.perf_counter(), time.thread_time()

    def _draw_started(self, *_):
        self._started = self._clocks()

    def _draw_ended(self, *_):
        wall, processor = self._clocks()
        self._drawing += wall - self._started[0]
        self._drawing_processor += processor - self._started[1]

    def beat(self):
        (wall, processor), before = self._clocks(), self._last
        step = next(
            (job.step or job.title for job in self.window.session.jobs.active if job.lane == "solve"), ""
        )
        own = processor - before[1] - self._drawing_processor
        self.stalls.append(Stall(wall - before[0], self._drawing, own, step))
        self._drawing = self._drawing_processor = 0.0
        self._last = self._clocks()

    def during(self, action, finished):
        """The stalls from `action` until `finished` holds."""
        self.stalls, self._last = [], self._clocks()
        self._drawing = self._drawing_processor = 0.0
        QTimer.singleShot(0, action)
        run_until(finished)
        self.beat()
        return self.stalls


def run_until(finished):
    loop, timer = QEventLoop(), QTimer(interval=10)
    timer.timeout.connect(lambda: finished() and loop.quit())
    timer.start()
    loop.exec()


def pause(seconds):
    end = time.perf_counter() + seconds
    run_until(lambda: time.perf_counter() > end)


def deck_project():
    operation = bs.Operation(
        sources=[bs.Source(name="Vanes", count=17)], bands=[bs.Band(low_rpm=8000, high_rpm=10000)]
    )
    sweep = bs.SweepSettings(to_rpm=12000, speed_count=11, modes=10)
    geometry = read_mesh(DECK).mesh
    return bs.Project(geometry=geometry, sweep=sweep, static={"speed_rpm": 12000}, operation=operation)


def fresh(window, project):
    """Unsolved and unsaved, so that autosaves fall into the solve."""
    window.session.document.load(bs.Study(project), None, unsaved=True)
    run_until(lambda: not window.session.jobs.active)
    pause(0.3)


def report(title, stalls):
    worst = max(stalls, key=lambda stall: stall.wall - stall.drawing)
    print(
        f"  {title}: longest stall {1e3 * max(stall.wall for stall in stalls):.0f} ms; "
        f"less OpenGL {1e3 * (worst.wall - worst.drawing):.0f} ms ({worst.step or 'no solve running'}); "
        f"processor time of the window's own {1e3 * max(stall.processor for stall in stalls):.0f} ms",
        flush=True,
    )


def solve_stalls(window, pulse, project, title):
    """Prints the stalls, and returns how long the solve took."""
    fresh(window, project)
    stalls = pulse.during(window.solve, lambda: not window.session.jobs.active)
    assert window.session.current("resonances"), window.activity.log.toPlainText()
    end = max(index for index, stall in enumerate(stalls) if stall.step) + 1
    print(title)
    report("While solving", stalls[:end])
    report("Showing the answer", stalls[end:])
    return sum(stall.wall for stall in stalls[:end])


def cancel_delays(window, project, after):
    """Seconds until the window takes commands again, and until the solver's threads have ended."""
    session = window.session
    fresh(window, project)
    window.solve()
    pause(after)
    if not session.solver.busy:
        return 0.0, 0.0
    futures, start = [job.future for job in session.jobs.active if job.lane == "solve"], time.perf_counter()
    window.activity.cancel()
    freed = time.perf_counter() - start
    assert not session.solver.busy
    run_until(lambda: all(future.done() for future in futures))
    return freed, time.perf_counter() - start


def measure(project, title):
    """The first solve also makes the views of the answer."""
    window = open_window()
    window.files.autosave_timer.start(1000)
    pulse = Pulse(window)
    seconds = [
        solve_stalls(window, pulse, project, f"{title}, {turn} solve") for turn in ("first", "second")
    ][-1]
    pulse.timer.stop()
    return window, seconds


def main():
    with tempfile.TemporaryDirectory() as home:
        os.environ["BLADESTUDIO_HOME"] = home
        application()
        project = deck_project()
        with mock.patch.object(viewer, "opengl_works", lambda: False):
            measure(project, "Without the 3D view")[0].close_without_asking()
        window, seconds = measure(project, "With it")
        delays = [cancel_delays(window, project, seconds * (n + 0.5) / CANCELS) for n in range(CANCELS)]
        freed, stopped = map(max, zip(*delays, strict=True))
        print(
            f"Cancel, the worst of {CANCELS} moments in a solve of {seconds:.1f} s: the window is free after "
            f"{1e3 * freed:.0f} ms and the cores after {stopped:.2f} s"
        )
        window.close_without_asking()


if __name__ == "__main__":
    main()
