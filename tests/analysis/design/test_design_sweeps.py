"""Sweeps and saved designs against single solves, here and on a cluster."""

import threading
from contextlib import closing

import pytest

from bladestudio.analysis.design.dimensions import as_mapping, saved_design, with_changes
from bladestudio.analysis.modes.shapes import frequencies_at
from bladestudio.core.errors import Cancelled
from bladestudio.core.pool import on_cluster, open_pool, while_wanted
from bladestudio.study.review import Review
from bladestudio.study.study import solve
from tests.analysis.design.plates import plate, solved_plate

PARAMETERS = [
    {"dimension": "vane count", "low": -1, "high": 0, "steps": 2},
    {"dimension": "thickness", "low": 0, "high": 20, "steps": 2},
]


def test_a_sweep_on_a_cluster_and_saved_designs_here_agree_with_single_solves(tmp_path):
    distributed = pytest.importorskip("distributed")
    thick = saved_design(with_changes(plate(), {"thickness": 20}), "=Thick")
    broken = saved_design(plate(geometry=plate(80, 80).geometry.replace(blade_count=400)), "Crowded")
    project = plate(detuning={"sweep": {"parameters": PARAMETERS}, "designs": [thick, broken]})
    options = {
        "host": "127.0.0.1",
        "scheduler_port": 0,
        "dashboard_address": "127.0.0.1:0",
        "protocol": "tcp",
    }
    workers = {"n_workers": 1, "threads_per_worker": 1, "processes": False, "local_directory": str(tmp_path)}
    with (
        distributed.LocalCluster(scheduler_kwargs={"dashboard": False}, **options, **workers) as cluster,
        on_cluster(cluster.scheduler_address),
    ):
        study = solve(project, ["design_sweep"])
        assert cluster.workers[0].state.executed_count >= 2
    study = solve(study, ["comparison"])

    trials, (present, saved, crowded) = study.result("design_sweep").trials, study.result("comparison").trials
    assert [as_mapping(trial.changes) for trial in trials[1::2]] == [
        {"thickness": 20, "vane count": -1},
        {"thickness": 20},
    ]
    assert [trial.design.verdict for trial in trials] == ["clear", "clear", "in band", "clear"]
    single = frequencies_at(solved_plate().result("modes"), 6000)
    for design in (present.design, trials[0].design, trials[2].design):
        assert design.frequencies_hz == pytest.approx(single, rel=1e-4)
    assert trials[3].design.frequencies_hz == pytest.approx(saved.design.frequencies_hz, rel=1e-4)
    assert saved.design.mass == pytest.approx(1.2 * present.design.mass)
    worst = saved.design.resonances.resonances[0]
    assert saved.design.margin_percent == pytest.approx(
        min(worst.frequency_margin_percent, worst.speed_margin_percent)
    )
    assert crowded.design is None and any(
        w.startswith("Crowded: ") for w in study.result("comparison").warnings
    )
    for table in Review(study).tables.values():
        assert table.rows and {len(row) for row in table.rows} == {len(table.columns)}


def test_closing_the_pool_cancels_a_long_task():
    started = threading.Event()

    def endless(shared, task):
        started.set()
        for _ in range(3000):
            while_wanted(0.0, "")
            threading.Event().wait(0.01)

    with closing(open_pool(endless, None)) as pool:
        future = pool.submit(1)
        assert started.wait(30)
    assert isinstance(future.exception(), Cancelled)
