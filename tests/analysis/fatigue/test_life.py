import numpy as np
import pytest

import bladestudio as bs
from bladestudio.analysis.fatigue.maps import margin_maps
from tests.analysis.fatigue import cases
from tests.analysis.fatigue.cases import DATA, STEEL, bar, edited, margin_of


def life(notch, *duty, **changes):
    kinds = {
        name: [each for each in duty if isinstance(each, kind)]
        for name, kind in (("dwells", bs.Dwell), ("transits", bs.Transit))
    }
    settings = bs.FatigueSettings(blade=bs.StrengthFactors(notch=notch))
    return edited(bar(), "life", duty=bs.Duty(**kinds), fatigue=settings, **changes)


def finding(result):
    return cases.finding(bar(), "life", result)


def only(order):
    operation = bar().project.operation
    return operation.replace(sources=[source for source in operation.sources if source.count == order])


def test_hours_on_a_resonance_give_the_hand_sum():
    margin = margin_of(edited(bar(), "fatigue"), 24)
    result = life(2, bs.Dwell(speed_rpm=400, spread_percent=5, hours=0.5), operation=only(24))
    cycles = 1800 * 24 * margin.speed_rpm / 60
    damage = cycles / (1e7 * (margin.safety_factor / 2) ** 5)
    assert (result.state, result.spot.node) == ("finite", margin.spot.node)
    assert (result.rows[0].cycles, result.damage, result.life_hours) == pytest.approx(
        (cycles, damage, 0.5 / damage), rel=1e-3
    )


def test_slow_passes_give_the_integral_over_the_steady_peak():
    margin, rate = margin_of(edited(bar(), "fatigue"), 24), 0.01
    row, usage = margin.resonance, 3 / margin.safety_factor
    natural = [bs.frequencies_at(bar().result("modes"), row.speed_rpm + step)[0, 0] for step in (-1, 1)]
    offsets = np.linspace(-5, 5, 100_001)
    detuning = offsets * (24 / 60 - (natural[1] - natural[0]) / 2) / row.frequency_hz
    levels = usage / np.hypot(1, detuning / cases.RATIO)
    damage = 7 * row.frequency_hz * np.trapezoid((levels > 1) * levels**5 / 1e7, offsets) / rate
    for ends in ((300, 450), (450, 300)):
        result = life(
            3, bs.Transit(from_rpm=ends[0], to_rpm=ends[1], rate_rpm_per_s=rate, count=7), operation=only(24)
        )
        assert result.damage == pytest.approx(damage, rel=0.01)
    half = life(
        3, bs.Transit(from_rpm=300, to_rpm=row.speed_rpm, rate_rpm_per_s=rate, count=7), operation=only(24)
    )
    assert half.damage == pytest.approx(damage / 2, rel=0.05)


def test_two_dwells_add_node_by_node_and_the_curve_is_not_extrapolated():
    study = bs.solve(bar().with_project(bar().project.replace(operation=only(24))), ["fatigue"])
    total, duty = 0, []
    for label in ("1F", "2F"):
        margin = margin_of(study.result("fatigue"), 24, label)
        (zone,) = margin_maps(study.project, study.result("modes"), study.result("response"), margin)
        usage = 20 * zone.alternating / zone.allowed
        total += (usage > 1) * np.minimum(usage, 5) ** 5 / 1e7 * 3600 * margin.resonance.frequency_hz
        duty.append(bs.Dwell(speed_rpm=margin.speed_rpm))
    result = life(20, *duty, operation=only(24))
    assert result.damage == pytest.approx(total.max(), rel=1e-3)
    assert all(row.damage for row in result.rows) and sum(row.damage for row in result.rows) == pytest.approx(
        result.damage
    )
    assert result.state == "above curve" and "at most" in finding(result).sentence


def test_below_the_limit_is_said_as_such_with_what_it_assumes():
    operation = bar().project.operation.replace(bands=(bs.Band(low_rpm=1000, high_rpm=1100),))
    result = life(1, bs.Dwell(name="Cruise", speed_rpm=2150, hours=1000), operation=operation)
    assert (result.state, result.damage, result.life_hours) == ("below limit", 0, None)
    assert finding(result).sentence.startswith("No cycle exceeds the endurance limit")
    assert finding(result).grade == "for information"
    warnings = " ".join(result.warnings)
    assert "known only to 1.0e+07" in warnings and "'Cruise' runs within 3 %" in warnings


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"material": STEEL.replace(fatigue=DATA.replace(curve=()))}, "no S-N curve"),
        ({"material": STEEL.replace(fatigue=bs.FatigueData())}, "no endurance limit"),
        ({"damping": cases.damping(0)}, "is zero"),
        ({"damping": cases.damping(-0.01)}, "flutters"),
    ],
)
def test_no_life_is_made_up(changes, words):
    result = life(3, bs.Transit(to_rpm=3000, rate_rpm_per_s=1), **changes)
    assert (result.state, result.damage) == ("unknown", None) and words in finding(result).sentence
    assert finding(result).grade == "not judged"


def test_a_pass_beyond_the_sweep_leaves_the_sum_incomplete():
    found = finding(life(1, bs.Transit(to_rpm=5000, rate_rpm_per_s=100)))
    assert found.sentence.startswith("No life can be given") and "beyond the sweep" in found.sentence
    assert found.grade == "not judged"


@pytest.mark.parametrize(("damage", "grade"), [(0.9, "not judged"), (1.1, "not met")])
def test_a_finite_life_is_not_met_once_one_duty_uses_it_up(damage, grade):
    def dwelling(hours):
        return life(2, bs.Dwell(speed_rpm=400, spread_percent=5, hours=hours), operation=only(24))

    result = dwelling(damage / dwelling(1).damage)
    assert (result.state, result.damage) == ("finite", pytest.approx(damage))
    assert finding(result).grade == grade
