"""The views of the answer are ready before the solve ends, and are then shown and painted."""

import threading

from bladestudio.gui.widgets.plot import PlotView
from bladestudio.gui.window.preparing import ViewPreparer
from bladestudio.study.analyses import ANALYSES
from bladestudio.study.study import Study


def test_the_diagram_is_made_during_the_solve(launch, solved, monkeypatch):
    release = threading.Event()

    def held(*_):
        return release.wait(60) and solved.results["modes"]

    monkeypatch.setitem(vars(ANALYSES["modes"]), "run", held)
    user = launch(Study(solved.project, {name: solved.results[name] for name in ("mesh", "static")}))
    user.go("blade")
    ViewPreparer(user.window)
    user.press("F5")
    user.until(user.window.panel.pages["resonances"].layout)
    (diagram,) = [each for each in user.window.findChildren(PlotView) if each.title == "Campbell diagram"]
    assert not diagram.isVisible()
    release.set()
    user.until(lambda: user.plot is diagram and diagram.showing and diagram.updatesEnabled())
