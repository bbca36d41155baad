"""1,000 random actions: no crash, no leaked thread, and no stale result shown as current.

Other walks: WALK_SEEDS=2,3,4 pytest tests/gui/test_random_walk.py; WALK_3D=1 adds the 3D view.
"""

import math
import os

import numpy as np
import pyqtgraph as pg
import pytest
from PySide6.QtWidgets import QLabel, QTableView

import bladestudio as bs
from bladestudio.analysis.result import Result
from bladestudio.core.paths import resource
from bladestudio.geometry import spacing
from bladestudio.gui.widgets.view import View
from bladestudio.model.base import Record
from bladestudio.study.analyses import ANALYSES
from tests.gui.walker import Walker

SEEDS = [int(seed) for seed in os.environ.get("WALK_SEEDS", "1").split(",")]
BORROWED = {"crack": "cracked-blade", "balancing": "built-up-rotor", "damping_tools": "model-wheel-8"}


def tiny_project(mistuned):
    """Five blades, with inputs for nearly every page."""
    stations = [{"span_percent": span, "lift": 20} for span in (0, 100)]
    wakes = bs.Wakes(stations=stations, law=bs.SpeedLaw(reference_rpm=6000))
    tools = {
        name: getattr(bs.load_study(resource("examples") / f"{stem}.bladestudio").project, name)
        for name, stem in BORROWED.items()
    }
    return bs.Project(
        geometry=bs.flat_wheel(5, 0.003, 0.02, 0.04, 0.11, 0.02),
        blade_part=bs.Part(material=bs.find_material("Inconel 718")),
        mesh={"density": "draft"},
        static={"speed_rpm": 5000, "prestress": "linear"},
        sweep={"to_rpm": 6000, "speed_count": 2, "modes": 2, "prestress": "linear"},
        operation=bs.Operation(
            sources=[bs.Source(name="Vanes", count=7, forcing=wakes)],
            bands=[bs.Band(low_rpm=2500, high_rpm=5000)],
        ),
        damping=bs.Damping(families=[bs.FamilyDamping(measure="log_decrement", material=0.02)]),
        duty={"dwells": [{"speed_rpm": 4000}]},
        test={"peaks": [{"speed_rpm": 3500, "frequency_hz": 410, "stress": 2e7}]},
        mistuning={
            "patterns": [{"quantity": "stiffness", "unit": "percent", "law": "gaussian", "size": 2}]
            * mistuned
        },
        studies={
            "monte_carlo": {"samples": 20, "curve_levels": 2, "curve_samples": 10},
            "blade_order": {"blades": [{"name": str(n), "value": 400 + n} for n in range(5)], "trials": 100},
            "worst_pattern": {"starts": 1},
            "intentional_pattern": {"candidates": 8},
        },
        **tools,
    )


def assert_alike(shown, fresh, place):
    if isinstance(shown, Record):
        shown, fresh = dict(shown), dict(fresh)
    if isinstance(shown, dict):
        assert shown.keys() == fresh.keys(), place
        for name in shown:
            assert_alike(shown[name], fresh[name], f"{place}.{name}")
    elif isinstance(shown, tuple):
        for pair in zip(shown, fresh, strict=True):
            assert_alike(*pair, place)
    elif isinstance(shown, float | np.ndarray):
        scale = np.abs(1.0 * np.asarray(shown)).max(initial=0)
        np.testing.assert_allclose(1.0 * shown, 1.0 * fresh, rtol=0, atol=1e-6 * scale, err_msg=place)
    else:
        assert shown == fresh, place


class Audit:
    """Judges what the window calls current without trusting its fingerprints or its caches."""

    def __init__(self):
        self.claims, self.compared = {}, 0

    def note(self, walker):
        """Keep, for each result, the last inputs to which the window said that it belongs."""
        session, study = walker.session, walker.document.study
        current = {name: result for name in study.results if (result := session.current(name))}
        for name, result in current.items():
            self.claims[name, result.fingerprint] = bs.Study(study.project, current)
        for name, page in walker.window.panel.pages.items():
            if page.analysis and walker.user.state(name).startswith(("solved", "met")):
                assert page.analysis in current, f"the tree calls {name} solved"

    def solve_again(self):
        """Each result must be what those inputs give when nothing is remembered of it."""
        for (name, _), study in self.claims.items():
            needed = {other: result for other, result in study.results.items() if other != name}
            fresh = bs.solve(bs.Study(study.project, needed), [name]).results[name]
            assert_alike(study.results[name], fresh, name)

    def redraw(self, walker):
        """What is on show must be what appears once every remembered table, curve and picture is dropped."""
        views, session = walker.shown(View), walker.session
        for view in views:
            read = view.made_with._reads.values() if getattr(view, "made_with", None) else ()
            held = [*(view._drawn or ()), *(value for _, value in read)] if view.showing else ()
            drawn = [each for each in held if isinstance(each, Result)]
            current = {result.fingerprint for name in ANALYSES if (result := session.current(name))}
            assert {result.fingerprint for result in drawn} <= current | {""}, view
        walker.user.viewer.playback.pause()
        before = on_show(walker)
        session.derived.clear()
        for view in views:
            view._blank()
        session.changed.emit()
        walker.settle()
        assert on_show(walker) == before
        self.compared += any(view.showing for view in views)


def on_show(walker):
    """The texts, the first cells of each table, the curves and the 3D picture."""
    found = [label.text() for label in walker.shown(QLabel)]
    for model in (table.model() for table in walker.shown(QTableView)):
        rows, columns = range(min(model.rowCount(), 8)), range(model.columnCount())
        found.append([model.index(row, column).data() for row in rows for column in columns])
    for plot in walker.shown(pg.PlotWidget):
        curves = [item.getData() for item in plot.getPlotItem().items if isinstance(item, pg.PlotCurveItem)]
        found.append([f"{np.nansum(np.abs(values)):.6g}" for curve in curves for values in curve])
    viewer = walker.user.viewer
    if viewer.isVisible() and viewer.picture:
        found.append(f"{np.abs(viewer.picture.points).sum():.5g}")
    return found


@pytest.mark.parametrize("seed", SEEDS)
def test_a_random_walk(launch, seed, tmp_path, monkeypatch):
    """The fixture `launch` fails on a thread or widget left behind, and pytest-qt on an error in any slot."""
    monkeypatch.setattr(spacing, "_count", lambda deserved: max(math.ceil(deserved / 5), 1))
    walker = Walker(
        launch, bs.solve(tiny_project(mistuned=seed % 2 == 0)), tmp_path, seed, "WALK_3D" in os.environ
    )
    audit, actions = Audit(), walker.actions(1000)
    try:
        for name in actions:
            walker.act(name)
            audit.note(walker)
            if name == "wait":
                audit.redraw(walker)
        walker.settle()
    except Exception as error:
        error.add_note(
            "\n".join([f"After {len(walker.trail)} actions, the last of them:", *walker.trail[-15:]])
        )
        raise
    audit.solve_again()
    assert len(actions) == 1000 and all(walker.counts[name] for name in walker.window.panel.pages)
    assert audit.compared >= 10 and len(audit.claims) >= 30
