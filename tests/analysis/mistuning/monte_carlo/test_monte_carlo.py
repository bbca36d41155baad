"""The study as a whole: its peaks, its repeatability here and on a cluster, and its warnings."""

import os
import socket
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from bladestudio.analysis.mistuning.monte_carlo.sampling import Judge, Scatter
from bladestudio.analysis.mistuning.monte_carlo.study import simulate
from bladestudio.core import cluster, parallel
from bladestudio.core.errors import Cancelled, InputError, SolveError
from bladestudio.core.pool import on_cluster
from bladestudio.model.mistuning import Pattern
from bladestudio.model.mistuning_studies import MonteCarlo
from bladestudio.study.study import solve
from tests.mistuned_wheels import solved, swept_peak, wheel_model, wheel_study

SETTINGS = MonteCarlo(samples=330, curve_levels=2, curve_to_percent=2, curve_samples=60)
BRIEF = MonteCarlo(samples=50, curve_levels=0)


@pytest.fixture(scope="module")
def judge():
    return Judge.of(wheel_model(24), "amplitude")


def run(judge, settings=SETTINGS, progress=lambda *_: None):
    return simulate(judge, judge.model.tuned, settings, progress)


def with_case(**changes):
    study = wheel_study(12)
    return study.with_project(study.project.replace(mistuning=study.project.mistuning.replace(**changes)))


@pytest.mark.parametrize(
    ("level", "loss_factor"), [(0.002, 0.006), (0.02, 0.006), (0.01, 0.001), (0.01, 0.05)]
)
def test_peaks_are_those_of_a_dense_sweep(level, loss_factor):
    judge = Judge.of(replace(wheel_model(24), loss_factor=loss_factor), "amplitude")
    wheels = [Scatter(level, "frequency", 3).wheel(index, judge.model.tuned) for index in range(15)]
    swept = [swept_peak(judge.model, wheel.stiffness) for wheel in wheels]
    assert judge.peaks(wheels)[:, 0] * judge.tuned.value == pytest.approx(swept, rel=1e-3)


@pytest.mark.parametrize("measure", ["amplitude", "stress"])
def test_a_stack_gives_what_its_wheels_give_alone(measure):
    judge = Judge.of(replace(wheel_model(24), damping_ratio=0.002, band_hz=(990.0, 1030.0)), measure)
    wheels = [Scatter(0.01, "frequency", 3).wheel(index, judge.model.tuned) for index in range(30)]
    alone = np.array([(peak.value, peak.frequency_hz) for peak in map(judge.peak, wheels)])
    assert judge.peaks(wheels) == pytest.approx(alone, rel=5e-4)


def test_the_result_depends_on_the_seed_and_not_on_the_workers(judge, monkeypatch):
    results = []
    for workers in (1, 2, 5):
        monkeypatch.setattr(parallel, "WORKERS", workers)
        results.append(run(judge))
    assert results[0] == results[1] == results[2] != run(judge, SETTINGS.replace(seed=2))
    main = results[0].main
    assert [level.samples for level in (main, *results[0].curve)] == [330, 60, 60]
    worst = Scatter(0.01, "frequency", 1).sample(main.worst_sample, 24)
    assert main.worst_factor == pytest.approx(
        swept_peak(judge.model, worst) / swept_peak(judge.model, 0 * worst), 1e-3
    )


def test_progress_carries_the_histogram_so_far_and_can_cancel(judge):
    seen = []

    def progress(fraction, step):
        if interim := getattr(step, "interim", None):
            seen.append(interim.main.samples)
            if len(set(seen)) == 2:
                raise Cancelled

    with pytest.raises(Cancelled):
        run(judge, SETTINGS.replace(samples=10**8), progress)
    assert 0 < seen[0] < seen[-1] < 10**6


def test_wheels_that_flutter_are_counted_and_told(judge):
    model = judge.model
    unstable = (model.diameters == 11) & (np.abs(np.sqrt(model.eigenvalues) / (2 * np.pi) - 1020) < 30)
    coupling = np.diag(-0.0075j * model.eigenvalues * unstable)
    result = run(
        replace(judge, model=replace(model, coupling=coupling)),
        BRIEF.replace(samples=30, scatter_percent=1.5),
    )
    assert 0 < result.main.fluttering == 30 - result.main.factors.size
    assert f"{result.main.fluttering} of 30 random wheels flutter" in " ".join(result.warnings)


def test_a_band_that_cuts_off_resonances_is_told(judge):
    hertz = judge.tuned.frequency_hz
    narrow = Judge.of(replace(judge.model, band_hz=(hertz - 1, hertz + 1)), "amplitude")
    assert "Widen the band" in " ".join(run(narrow, BRIEF).warnings)


def test_a_slight_scatter_about_a_pattern_gives_that_wheel():
    study = with_case(patterns=(Pattern(quantity="density", unit="percent", law="gaussian", size=2),))
    study = solve(
        solved(study, "monte_carlo", BRIEF.replace(about="pattern", scatter_percent=1e-4)), ["mistuning"]
    )
    single = study.result("mistuning").response.amplitude
    assert study.result("monte_carlo").main.factors.mean == pytest.approx(
        single.value / single.tuned, rel=5e-3
    )
    edited = study.project.replace(mistuning=study.project.mistuning.replace(arrangement="rising"))
    assert study.with_project(edited).state("monte_carlo") == "out of date"


def test_too_much_scatter_and_no_damping_are_refused():
    with pytest.raises(InputError, match="too large for the reduced model"):
        solved(wheel_study(12), "monte_carlo", BRIEF.replace(scatter_percent=10))
    with pytest.raises(InputError, match="no damping"):
        solved(with_case(loss_factor=None), "monte_carlo", BRIEF)


@pytest.fixture
def scheduler():
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=0, scheduler_kwargs={"dashboard": False}, **options) as local:
        yield local


def test_a_cluster_that_loses_a_worker_gives_the_same_result(judge, scheduler, tmp_path):
    command = [sys.executable, "-m", "distributed.cli.dask_worker", scheduler.scheduler_address, "--no-nanny"]
    command += [
        "--no-dashboard",
        "--dashboard-address",
        "127.0.0.1:0",
        "--host",
        "127.0.0.1",
        "--nthreads",
        "1",
    ]
    environment = os.environ | {"DASK_TEMPORARY_DIRECTORY": str(tmp_path)}
    workers = [
        subprocess.Popen([*command, "--name", f"w{n}"], env=environment, stderr=subprocess.DEVNULL)
        for n in range(2)
    ]
    settings, lost = SETTINGS.replace(samples=2000), []

    def lose_a_busy_worker(fraction, step):
        busy = [each.name for each in list(scheduler.scheduler.workers.values()) if each.processing]
        if getattr(step, "interim", None) and busy and not lost:
            workers[int(busy[0][1])].kill()
            lost.append(fraction)

    try:
        scheduler.wait_for_workers(2, timeout=120)
        with on_cluster(scheduler.scheduler_address):
            remote = run(judge, settings, lose_a_busy_worker)
        assert len(scheduler.scheduler.workers) == 1
    finally:
        for worker in workers:
            worker.kill()
            worker.wait()
    assert 0 < lost[0] < 1
    assert remote == run(judge, settings)


def test_a_cluster_without_workers_is_told(judge, scheduler, monkeypatch):
    monkeypatch.setattr(cluster, "WORKERLESS_S", 0.1)
    with on_cluster(scheduler.scheduler_address), pytest.raises(SolveError, match="has no workers"):
        run(judge)


def test_a_scheduler_that_cannot_be_used_is_told(judge, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "CONNECT_S", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        with on_cluster(address), pytest.raises(InputError, match="No Dask scheduler answers"):
            run(judge)
        with on_cluster("not an address"), pytest.raises(InputError, match="tcp://host:8786"):
            run(judge)
        monkeypatch.setitem(sys.modules, "distributed", None)
        with on_cluster(address), pytest.raises(InputError, match=r"pip install distributed"):
            run(judge)
