"""Automatic detuning: the example against CalculiX, and the search against brute force."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bladestudio.analysis.design.dimensions import as_mapping, with_changes
from bladestudio.analysis.design.proposal import Linear, propose
from bladestudio.core.paths import resource
from bladestudio.export.deck.writer import write_deck
from bladestudio.study.analyses import ANALYSES
from bladestudio.study.project_file import load_study, save_study
from bladestudio.study.review import Review
from bladestudio.study.study import solve
from tests import calculix
from tests.analysis.design.plates import imported_plate, plate


def bounded(*bounds, **limits):
    rows = [{"dimension": name, "low": low, "high": high} for name, low, high in bounds]
    return {"limits": {"bounds": rows, **limits}}


def test_the_example_ends_clear_and_calculix_agrees(ccx, tmp_path):
    study = solve(load_study(resource("examples", "detuning.bladestudio")), ["detuning"])
    result, project = study.result("detuning"), study.project
    assert (result.before.verdict, result.after.verdict, result.density) == ("in band", "clear", "normal")
    assert 10 <= result.after.margin_percent < 10.5
    assert result.after.mass <= 1.05 * result.before.mass
    assert result.after.peak_stress <= 1.05 * result.before.peak_stress
    finding = Review(study).findings["detuning"]
    assert finding.grade == "for information"
    assert finding.sentence.startswith("A proposal, not applied. Clear on the normal mesh")

    # Modes rise with speed, but more slowly than orders, so the band's ends bound both kinds of margin.
    final, band, detunings = with_changes(project, as_mapping(result.changes)), project.operation.bands[0], []
    for speed in (band.low_rpm, band.high_rpm):
        write_deck(final, tmp_path / "final.inp", speed)
        hertz = calculix.frequencies(tmp_path / "final.inp", ccx)[None][:4]
        detunings.append(hertz[:, None] / [each.count * speed / 60 for each in final.operation.sources] - 1)
    assert (detunings[0] * detunings[1] > 0).all() and np.abs(detunings).min() >= 0.1
    assert 100 * np.abs(detunings).min() == pytest.approx(result.after.margin_percent, abs=0.02)

    save_study(study, tmp_path / "saved.bladestudio")
    tables = {table.name for table in Review(load_study(tmp_path / "saved.bladestudio")).tables.values()}
    assert tables == {"detuning", "detuning_changes", "detuning_resonances", "detuning_steps"}


def test_a_design_that_breaks_a_limit_is_only_the_nearest():
    """One vane fewer clears the margin, but no vane count lowers the stress."""
    project = imported_plate(detuning=bounded(("vane count", -2, 0), stress_limit=1e6))
    result = (review := Review(solve(project, ["detuning"]))).result("detuning")
    assert as_mapping(result.changes) == {"vane count": -1}
    assert not result.found and "above its limit" in result.shortfalls[0]
    assert review.findings["detuning"].grade == review.verdict.grade == "not met"
    assert "No design within the bounds" in review.findings["detuning"].sentence


@settings(max_examples=12)
@given(st.integers(0, 10_000))
def test_the_proposal_is_as_good_as_the_best_of_a_grid(seed):
    random = np.random.default_rng(seed)
    ratios, slopes = (
        random.uniform(-0.15, 0.15, (3, 1)) + np.array([-0.01, 0.01]),
        random.normal(0, 0.1, (2, 3, 2)),
    )
    rooms, rates = np.array([ratios - 0.05, -ratios - 0.05]), np.stack([slopes, -slopes], axis=1)
    centre, gains = random.uniform(-0.5, 0.5, 2), random.normal(0, 0.05, (2, 1))
    model = Linear(
        centre, rooms, rates, np.array([True, True, False]), np.array([-0.03]), gains, np.zeros(1, int)
    )
    found = propose(model, np.array([-1, -0.5]), np.ones(2))

    def passes(points, spare):
        there = ratios + np.tensordot(points - centre, slopes, 1)
        above, below = (there >= 0.05 + spare).all(axis=2), (there <= -0.05 - spare).all(axis=2)
        return (above | below & model.may_fall).all(axis=1) & (
            (points - centre) @ gains[:, 0] <= 0.03 - spare
        )

    grid = np.stack(np.meshgrid(np.linspace(-1, 1, 101), np.linspace(-0.5, 1, 76)), axis=-1).reshape(-1, 2)
    if (good := passes(grid, 2e-3)).any():
        assert (
            passes(found[None], 0)[0] and np.abs(found).sum() <= np.abs(grid[good]).sum(axis=1).min() + 1e-9
        )
    else:
        assert model.merit(found) <= min(map(model.merit, grid[::37])) + 4


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({}, "Nothing may change"),
        ({"detuning": bounded(("disk thickness", -5, 5))}, "has no disk"),
        ({"sweep": {"to_rpm": 5500}}, "4750 to 5670 rpm"),
        ({"operation": {"sources": [{}]}}, "no operating band"),
        ({"detuning": {"speed_rpm": 9000}}, "outside the sweep"),
    ],
)
def test_what_is_lacking_is_named(changes, words):
    assert words in ANALYSES["detuning"].missing(plate(**changes))
