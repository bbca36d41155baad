"""The best order, the worst pattern and two types of blade, against brute force."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bladestudio.analysis.mistuning.model import Deviations, whitehead_bound
from bladestudio.analysis.mistuning.monte_carlo.sampling import Judge, Scatter
from bladestudio.analysis.mistuning.studies.operators import BladeForces
from bladestudio.analysis.mistuning.studies.unbalance import Balance
from bladestudio.analysis.mistuning.studies.worst import worst_pattern
from bladestudio.core.errors import InputError
from bladestudio.core.progress import Ticker
from bladestudio.model.mistuning_studies import BladeOrder, IntentionalPattern, WorstPattern
from tests.mistuned_wheels import solved, swept_peak, wheel_model, wheel_study


def factor(model, stiffness):
    return swept_peak(model, stiffness) / swept_peak(model, 0 * stiffness)


def measured_set(count, **settings):
    random = np.random.default_rng(4)
    hertz, weights = random.normal(1200, 12, count), random.normal(5e-4, 5e-6, count)
    blades = [{"name": f"S{k}", "value": hertz[k], "moment_weight": weights[k]} for k in range(count)]
    return BladeOrder(blades=blades, meaning="hertz", **settings), (hertz / hertz.mean()) ** 2 - 1, weights


def test_the_best_order_within_the_unbalance_limit_beats_99_percent_of_10000_random_ones():
    settings, stiffness, weights = measured_set(
        24, trials=800, unbalance_limit=1e-6, disk_unbalance=1e-5, disk_angle_deg=90
    )
    result, model = solved(wheel_study(24), "blade_order", settings).result("blade_order"), wheel_model(24)
    assert sorted(result.order) == list(range(24))
    unbalance = 1e-5j + weights[result.order] @ np.exp(2j * np.pi * np.arange(24) / 24)
    assert result.best.unbalance == pytest.approx(abs(unbalance))
    assert result.best.unbalance_deg == pytest.approx(np.angle(unbalance, deg=True) % 360)
    assert abs(unbalance) <= 1e-6 < result.listed.unbalance
    best = factor(model, stiffness[result.order])
    assert (result.best.factor, result.listed.factor) == pytest.approx((best, factor(model, stiffness)), 5e-3)
    orders = np.random.default_rng(99).permuted(np.tile(stiffness, (10_000, 1)), axis=1)
    random = Judge.of(model, "amplitude").factors(
        lambda k: Deviations(orders[k]), range(len(orders)), lambda: None
    )
    assert (random > best).mean() > 0.99
    assert result.random.percentile(50) == pytest.approx(np.median(random), 0.01)


def test_sets_that_cannot_be_ordered_are_told():
    study = wheel_study(12)
    with pytest.raises(InputError, match="11 blades, and the wheel 12"):
        solved(study, "blade_order", measured_set(11)[0])
    with pytest.raises(InputError, match="Say what the blades' values are"):
        solved(study, "blade_order", measured_set(12)[0].replace(meaning="unstated"))
    with pytest.raises(InputError, match="the least was"):
        solved(study, "blade_order", measured_set(12, unbalance_limit=1e-6, disk_unbalance=1e-3)[0])
    with pytest.raises(InputError, match="both blade 'A'"):
        BladeOrder().replace(blades=[{"name": "A", "value": 1}] * 2)


@given(st.integers(2, 30), st.integers(0, 1000), st.floats(1e-4, 1))
def test_mending_keeps_the_blades_and_never_adds_unbalance(count, seed, limit):
    random = np.random.default_rng(seed)
    balance, order = Balance(random.normal(100, 1, count), 0.5j, limit), random.permutation(count)
    mended = balance.mended(order, random.random(count), (0,))
    assert sorted(mended) == list(range(count)) and mended[0] == order[0]
    assert abs(balance.of(mended)) <= abs(balance.of(order)) + 1e-12


def test_blade_forces_are_the_derivatives_of_the_stiffness():
    model = wheel_model(12)
    motion = np.random.default_rng(0).standard_normal((model.size, 2)) @ [1, 1j]
    expected = np.transpose([model.on_blades(model.blade_stiffness, unit) @ motion for unit in np.eye(12)])
    assert BladeForces(model)(motion) == pytest.approx(expected, abs=1e-9 * np.abs(expected).max())


def test_the_worst_pattern_is_worse_than_every_corner_of_the_tolerance():
    settings = WorstPattern(quantity="stiffness", tolerance_percent=3, starts=4)
    result, model = (
        solved(wheel_study(12), "worst_pattern", settings).result("worst_pattern"),
        wheel_model(12),
    )
    assert np.abs(result.percent).max() <= 3 + 1e-9
    assert result.factor == pytest.approx(factor(model, result.percent / 100), 5e-3)
    corners = np.array(list(itertools.product([-0.03, 0.03], repeat=12)))[::2]
    worst = (
        Judge.of(model, "amplitude")
        .factors(lambda k: Deviations(corners[k]), range(len(corners)), lambda: None)
        .max()
    )
    assert worst < result.factor < whitehead_bound(12)


def test_no_single_blade_can_worsen_the_worst_stress_under_viscous_damping():
    judge = Judge.of(replace(wheel_model(12), loss_factor=0.0, damping_ratio=0.003), "stress")
    worst = worst_pattern(judge, (-0.03, 0.03), 1, 0, Ticker())
    nudged = np.clip(worst + 0.002 * np.vstack([np.eye(12), -np.eye(12)]), -0.03, 0.03)
    assert max(judge.factor(Deviations(each)) for each in nudged) < 1.001 * judge.factor(Deviations(worst))


def test_two_types_lower_the_response_of_wheels_that_the_search_never_saw():
    settings = IntentionalPattern(difference_percent=8, scatter_percent=1, candidates=18)
    result = solved(wheel_study(12), "intentional_pattern", settings).result("intentional_pattern")
    assert set(result.percent[result.type_a]) == {4} and set(result.percent[~result.type_a]) == {-4}
    judge, base = Judge.of(wheel_model(12), "amplitude"), Deviations((1 + result.percent / 100) ** 2 - 1)
    fresh = judge.factors(lambda k: Scatter(0.01, "frequency", 77).wheel(k, base), range(500), lambda: None)
    assert result.scattered.percentile(95) == pytest.approx(np.percentile(fresh, 95), 0.03)
    assert result.scattered.percentile(95) < 0.9 * result.plain.percentile(95)
