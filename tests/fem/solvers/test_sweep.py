import threading
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bladestudio as bs
from bladestudio.analysis.structure.solid import solving
from bladestudio.core.errors import Cancelled, SolveError
from bladestudio.core.progress import Ticker
from bladestudio.fem.linalg import multifrontal
from bladestudio.fem.solvers import cyclic_factor, fast_solver, memory, plain_solver, reduced
from bladestudio.fem.solvers.prestress import LoadPath, speed_sq_of
from bladestudio.fem.solvers.sweep import solve_sweep
from tests import solids
from tests.solids import DENSITY, YOUNG


@pytest.fixture(autouse=True, scope="module")
def one_blas_thread():
    with solving():
        yield


def hertz(sweep, speed_sq, count):
    return np.sqrt([pencil.values(speed_sq)[:count] for pencil in sweep.pencils]) / (2 * np.pi)


@settings(max_examples=8)
@given(st.integers(3, 8), st.floats(0, 0.03), st.floats(0, 0.4), st.booleans(), st.booleans())
def test_nodal_diameters_together_are_the_modes_of_the_whole_wheel(sectors, cone, skew, large, fast):
    mesh, speed_sq = solids.annulus(sectors, counts=(3, 2, 1), cone=cone, skew=skew), speed_sq_of(15000)
    found = hertz(solve_sweep(solids.sector(mesh), [speed_sq], 8, large, fast), speed_sq, 8)
    doubled = np.sort(np.concatenate([found.ravel(), found[1 : (sectors + 1) // 2].ravel()]))
    whole = solids.whole_wheel(mesh)[0]
    displacement = LoadPath(solids.sector(whole), large).at(speed_sq).displacement
    expected = solids.dense_hertz(*solids.dense_matrices(whole, displacement, speed_sq, large)[:2], 8)
    assert doubled[:8] == pytest.approx(expected, rel=5e-5)


HARD = {
    "double modes of a square bar": (solids.bar(width=0.01, thickness=0.01, counts=(6, 2, 2)), 20000, 8),
    "a leaned blade that deflects a fifth of its length": (
        solids.bar(lean=0.04, twist=1.0, width=0.06, counts=(8, 3, 1)),
        9000,
        6,
    ),
    "three dished sectors": (solids.annulus(3, counts=(4, 5, 1), cone=0.02, skew=0.3), 30000, 8),
    "120 sectors": (solids.annulus(120, counts=(3, 1, 1)), 20000, 3),
    "thirty modes": (solids.annulus(4, counts=(5, 4, 1)), 20000, 30),
}


@pytest.mark.parametrize("case", HARD)
def test_fast_sweep_is_within_a_hundredth_percent_of_the_plain_one_between_its_samples(case):
    mesh, top, count = HARD[case]
    speeds_sq = [speed_sq_of(top * share) for share in (0.07, 0.3, 0.93)]
    fast = solve_sweep(solids.sector(mesh), [0, speed_sq_of(top)], count, large=True)
    plain = solve_sweep(solids.sector(mesh), speeds_sq, count, large=True, fast=False, between=False)
    assert not fast.fallback
    for speed_sq in speeds_sq:
        assert hertz(fast, speed_sq, count) == pytest.approx(hertz(plain, speed_sq, count), rel=1e-4)


@pytest.mark.parametrize("large", [True, False])
def test_rotating_beam_of_wright(large):
    """Wright et al. 1982: flapwise 4.797 at speed 3, 26.809 at 6, 13.170 and 37.603 at 12."""
    thickness = 0.001
    mesh = solids.bar(length=1.0, width=0.012, thickness=thickness, hub=0.0, counts=(40, 1, 1))
    unit = np.sqrt(YOUNG * thickness**2 / 12 / DENSITY)
    sector = solids.sector(mesh, poisson=0.0)
    sweep = solve_sweep(sector, [0, (12 * unit) ** 2], 4, large)
    for speed, expected in ((3, 4.797), (6, 26.809), (12, 13.170), (12, 37.603)):
        found = np.sqrt(sweep.pencils[0].values((speed * unit) ** 2)[:4]) / unit
        assert np.abs(found / expected - 1).min() < 2e-3


def test_spin_softening_lowers_the_in_plane_frequency_by_the_speed():
    speed_sq, across = speed_sq_of(3000), solids.bar(width=0.002, setting=np.pi / 2, counts=(10, 1, 1))
    low, high = solve_sweep(solids.sector(across), [speed_sq], 2, large=False).pencils[0].values(speed_sq)[:2]
    assert high - low == pytest.approx(speed_sq, rel=1e-3)


def test_a_missed_mode_is_caught_and_the_plain_solver_takes_over(monkeypatch):
    mesh = solids.annulus(5)
    expected = hertz(solve_sweep(solids.sector(mesh), [0], 3, True), 0, 3)
    honest = fast_solver.lowest_modes

    def skip_the_first(stiffness, mass, count):
        values, vectors = honest(stiffness, mass, count + 1)
        return values[1:], vectors[:, 1:]

    monkeypatch.setattr(fast_solver, "lowest_modes", skip_the_first)
    sweep = solve_sweep(solids.sector(mesh), [0], 3, True)
    assert "missed a mode" in sweep.fallback
    assert hertz(sweep, 0, 3) == pytest.approx(expected, rel=1e-4)


def test_an_inward_blade_buckles_at_the_speed_that_the_message_names():
    mesh = solids.bar(hub=-0.25)
    with pytest.raises(SolveError, match=r"unstable at 9000 rpm, and from about \d+ rpm") as caught:
        solve_sweep(solids.sector(mesh), [0, speed_sq_of(9000)], 2, True)
    limit = float(str(caught.value).split("about ")[1].split()[0])

    def least_stiffness(rpm):
        path = LoadPath(solids.sector(mesh), False)
        displacement = path.at(1.0).displacement * speed_sq_of(rpm)
        return np.linalg.eigvalsh(solids.dense_matrices(mesh, displacement, speed_sq_of(rpm), False)[0])[0]

    assert least_stiffness(0.98 * limit) > 0 > least_stiffness(1.02 * limit)


@pytest.mark.parametrize("large", [True, False])
def test_a_speed_past_bursting_is_refused(large):
    with pytest.raises(SolveError, match="unstable"):
        solve_sweep(solids.sector(solids.annulus()), [speed_sq_of(9e5)], 2, large)


def test_a_model_too_large_for_the_memory_is_refused(monkeypatch):
    monkeypatch.setattr(memory.psutil, "virtual_memory", lambda: SimpleNamespace(available=1e6))
    with pytest.raises(SolveError, match=r"too large .* memory.*coarser mesh"):
        solve_sweep(solids.sector(solids.annulus()), [0], 2, True)


def test_cancel_stops_the_sweep_and_its_threads():
    steps, before = [], threading.active_count()

    def progress(fraction, step):
        steps.append((fraction, threading.get_ident()))
        if fraction > 0.3:
            raise Cancelled

    with pytest.raises(Cancelled):
        solve_sweep(solids.sector(solids.annulus(), Ticker(progress)), [0, speed_sq_of(9000)], 4, True)
    assert steps == sorted(steps)
    assert {thread for _, thread in steps} == {threading.get_ident()}
    assert threading.active_count() == before


def test_a_soft_mode_of_a_stiff_ring_on_slender_blades_is_kept():
    project = bs.load_study(bs.examples()["Slender blades, as a shrouded ring"]).project
    fast, plain = (
        bs.natural_frequencies(project.replace(sweep={"modes": 2, "method": method}), [0])
        for method in ("fast", "plain")
    )
    assert not fast.warnings
    assert fast.frequencies_hz == pytest.approx(plain.frequencies_hz, rel=1e-4)


def test_a_mode_lost_in_the_reduction_is_caught(monkeypatch):
    honest = fast_solver.FastSolver.pencils

    def without_the_softest(solver):
        return [replace(pencil, stiffness=pencil.stiffness[:, 1:, 1:]) for pencil in honest(solver)]

    monkeypatch.setattr(fast_solver.FastSolver, "pencils", without_the_softest)
    assert "lost" in solve_sweep(solids.sector(solids.annulus(5)), [0], 3, True).fallback


@pytest.mark.parametrize(("lean", "shared"), [(0.0, True), (0.04, False)])
def test_speeds_share_a_factorization_unless_the_blade_turns(lean, shared, monkeypatch):
    states, add = [], fast_solver.FastSolver.add
    monkeypatch.setattr(fast_solver.FastSolver, "add", lambda self, at: states.append(at) or add(self, at))
    mesh = solids.bar(lean=lean, twist=1.0, width=0.06, counts=(8, 3, 1))
    solve_sweep(solids.sector(mesh), [0, speed_sq_of(1500 if shared else 9000)], 3, large=True)
    assert not states[0].borrowed
    assert states[1].borrowed == shared


def test_a_large_model_frees_its_factors_and_works_in_bands_to_the_same_result(monkeypatch):
    mesh, top = solids.annulus(6, counts=(8, 4, 2), cone=0.02, skew=0.3), speed_sq_of(20000)
    expected = hertz(solve_sweep(solids.sector(mesh), [0, top], 4, True), top / 2, 4)
    for module, name, value in (
        (cyclic_factor, "_LARGE_FACTOR", 0),
        (cyclic_factor, "_FACE_BYTES", 0),
        (multifrontal, "_LARGE_FACTOR", 0),
        (multifrontal, "_BAND", 32),
        (reduced, "_KEPT_BYTES", 0),
    ):
        monkeypatch.setattr(module, name, value)
    sweep = solve_sweep(solids.sector(mesh), [0, top], 4, True)
    assert not sweep.fallback
    assert hertz(sweep, top / 2, 4) == pytest.approx(expected, rel=2e-5)


@pytest.mark.parametrize("fast", [True, False])
def test_a_spare_mode_that_strays_across_the_limit_is_converged_and_changes_nothing(fast, monkeypatch):
    mesh, top = solids.annulus(5, cone=0.01), speed_sq_of(9000)
    expected = hertz(solve_sweep(solids.sector(mesh), [0, top], 3, True), top / 2, 3)
    solver = fast_solver.FastSolver if fast else plain_solver.PlainSolver
    honest, revisit, visits = solver.known_values, solver.revisit, []
    monkeypatch.setattr(solver, "known_values", lambda *given: honest(*given)[1:])
    monkeypatch.setattr(solver, "revisit", lambda *given: visits.append(given[2]) or revisit(*given))
    sweep = solve_sweep(solids.sector(mesh), [0, top], 3, True, fast)
    assert visits[-1] == 1
    assert not sweep.fallback
    assert hertz(sweep, top / 2, 3) == pytest.approx(expected, rel=2e-5)
