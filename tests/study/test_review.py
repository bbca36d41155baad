"""Findings that depend on more than their own result."""

import pytest

import bladestudio as bs
from bladestudio.study.review import Review
from tests.cli.studies import TIP, example, wheel


@pytest.fixture(scope="module")
def one_speed():
    """Inside the band and a little off the resonance, which a sweep of one speed cannot find."""
    crack = example("cracked-blade").crack.replace(
        levels=[{"order": 4, "mode": 1}], point=dict(zip("xyz", (0.1, *TIP[1:]), strict=True))
    )
    sweep = wheel().sweep.replace(from_rpm=5000, to_rpm=5000)
    return bs.solve(wheel().replace(sweep=sweep, crack=crack), ["crack_resonance"])


def test_a_near_miss_inside_a_band_is_not_said_to_lie_outside_it(one_speed):
    finding = Review(one_speed).findings["resonances"]
    assert finding.grade == "not met" and finding.sentence.startswith("1 resonance comes closer")


def test_a_crack_is_not_cleared_by_an_incomplete_search(one_speed):
    findings = Review(one_speed).findings
    assert one_speed.result("crack_resonance").growth.fate == "never grows"
    assert findings["crack_resonance"].grade == "not judged"
    assert set(findings["crack_resonance"].doubts) >= set(findings["resonances"].doubts) > set()


def test_an_analysis_that_another_has_replaced_is_not_missed(one_speed):
    typed = one_speed.project.crack.replace(levels=[{"stress": 1e6}])
    study = bs.solve(one_speed.with_project(one_speed.project.replace(crack=typed)), ["crack_life"])
    assert "crack_resonance" not in [each.name for each in Review(study).absences]
