"""The tally and the Weibull fit, against the samples themselves and planted laws."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from bladestudio.analysis.mistuning.monte_carlo.sampling import Scatter, percent_of
from bladestudio.analysis.mistuning.monte_carlo.tally import Tally
from bladestudio.analysis.mistuning.monte_carlo.weibull import fit_weibull


@given(st.lists(st.floats(0.2, 8), min_size=1, max_size=60), st.integers(0, 60), st.integers(1, 100))
def test_a_tally_is_its_samples_however_they_are_grouped(values, cut, percent):
    values = np.array(values)
    tally = Tally().plus(values[:cut]).plus(values[cut:])
    assert tally == Tally().plus(values)
    assert tally.percentile(percent) == pytest.approx(
        np.sort(values)[-(-len(values) * percent // 100) - 1], 1.01e-4
    )
    assert tally.mean == pytest.approx(values.mean(), 1.01e-4)
    edges, counts = tally.histogram()
    assert counts.sum() == len(values)
    assert edges[0] <= values.min() * (1 + 1e-12) and values.max() <= edges[-1] * (1 + 1e-12)


def test_a_tally_does_not_grow_with_its_samples():
    random = np.random.default_rng(0)
    few, many = (Tally().plus(random.uniform(1, 2, count)) for count in (1000, 1_000_000))
    assert many.counts.nbytes < 1.01 * few.counts.nbytes


def test_intervals_hold_the_true_percentile_as_often_as_they_claim():
    random, true = np.random.default_rng(1), stats.lognorm(0.2).ppf(0.95)
    ends = np.array([Tally().plus(random.lognormal(0, 0.2, 500)).interval(95) for _ in range(400)])
    assert 0.94 <= ((ends[:, 0] <= true) & (true <= ends[:, 1])).mean() <= 0.985


@pytest.mark.parametrize("size", [1, 10, 73, 2000, 100_000_000])
@pytest.mark.parametrize("percent", [5, 50, 95, 99.9])
def test_an_interval_has_the_ranks_of_the_binomial_law(size, percent, monkeypatch):
    monkeypatch.setattr(Tally, "ranked", lambda tally, rank: rank)
    low, high = stats.binom.ppf([0.025, 0.975], size, percent / 100)
    assert Tally(counts=[size]).interval(percent) == (low, high + 1)


def test_too_few_samples_leave_the_interval_open():
    low, high = Tally().plus(np.linspace(1, 2, 100)).interval(99.9)
    assert low > 1.95 and high is None


@pytest.mark.parametrize(("shape", "scale"), [(3.0, 0.6), (25.0, 1.6)])
def test_the_weibull_fit_finds_a_planted_law(shape, scale):
    planted = stats.weibull_max(shape, 2.95, scale)
    values = planted.rvs(20_000, random_state=2)
    law = fit_weibull(Tally().plus(values), 2.95)
    assert (law.shape, law.scale) == pytest.approx((shape, scale), rel=0.015)
    assert (law.shape, law.scale) == pytest.approx(stats.weibull_max.fit(values, floc=2.95)[::2], rel=1e-3)
    assert law.percentile(99) == pytest.approx(planted.ppf(0.99), rel=0.005)
    assert law.misfit == pytest.approx(stats.kstest(values, law.probability).statistic, abs=1e-3)


def test_no_law_is_fitted_past_its_limit_or_to_equal_samples():
    assert fit_weibull(Tally().plus(np.linspace(1, 3, 50)), 2.95) is None
    assert fit_weibull(Tally().plus(np.ones(50)), 2.95) is None


@pytest.mark.parametrize(
    ("name", "law"), [("normal", stats.norm(0, 2)), ("uniform", stats.uniform(-(12**0.5), 2 * 12**0.5))]
)
def test_blades_follow_the_stated_law_independently(name, law):
    scatter = Scatter(0.02, "frequency", 5, name)
    percent = percent_of(np.array([scatter.sample(index, 24) for index in range(1000)]), "frequency")
    assert stats.kstest(percent.ravel(), law.cdf).pvalue > 0.01
    assert np.abs(np.corrcoef(percent.T) - np.eye(24)).max() < 0.13
