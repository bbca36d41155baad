"""Nothing counts as met while a speed, an order or a stated blade that could fail it was left out."""

import re
from functools import cache

import pytest

import bladestudio as bs
from bladestudio.analysis.modes.order_spectrum import cut_off_orders, inclusion, source_orders
from bladestudio.model.forcing import PartialAdmission, Wakes
from bladestudio.study.review import Review
from tests.forced import damped, lift

WHEEL = bs.flat_wheel(8, 0.003, 0.035, 0.095, 0.155, 0.02)
BLADE = WHEEL.replace(disk=None)
STIFF_WHEEL = bs.flat_wheel(8, 0.003, 0.09, 0.095, 0.155, 0.02)


@cache
def swept(from_rpm, to_rpm, on_disk):
    project = bs.Project(
        geometry=STIFF_WHEEL if on_disk else BLADE,
        blade_part=bs.Part(material=bs.find_material("Ti-6Al-4V")),
        mesh={"density": "draft"},
        sweep={"from_rpm": from_rpm, "to_rpm": to_rpm, "speed_count": 3, "modes": 4},
        damping=damped(0.02 / 6.283185),
    )
    return bs.solve(project, ["modes"])


def wakes(count, load, multiples=1, name="Vanes", **fields):
    forcing = Wakes(stations=lift(load), **fields)
    return bs.Source(name=name, count=count, multiples=multiples, forcing=forcing)


def harmonic(count, load):
    """A force of this one order alone."""
    return bs.Source(count=count, forcing=bs.FourierSeries(stations=lift(load)))


def arc(percent, load=4000, **fields):
    return bs.Source(forcing=PartialAdmission(stations=lift(load), admitted_percent=percent), **fields)


def solved(sources, band=None, speeds=(0, 10000), on_disk=False, **fields):
    study = swept(*speeds, on_disk)
    bands = [{"name": "Cruise", "low_rpm": band[0], "high_rpm": band[1]}] if band else []
    project = study.project.replace(operation={"sources": sources, "bands": bands}, **fields)
    return bs.solve(study.with_project(project), ["fatigue", "life"] if "duty" in fields else ["fatigue"])


def grades(study, *names):
    findings = Review(study).findings
    return {findings[name].grade for name in names}


def reserved(study, name, kind):
    result = study.result(name)
    texts = [each.text for each in result.reservations if each.kind == kind]
    assert set(texts) <= set(result.warnings)
    return " ".join(texts)


def least_factor(study, order):
    margins = study.result("fatigue").margins
    return min(m.safety_factor for m in margins if m.resonance.order == order and m.safety_factor)


def dwell(speed_rpm, spread_percent=0):
    return {"dwells": [{"speed_rpm": speed_rpm, "spread_percent": spread_percent}]}


def test_a_sound_design_has_no_reservation():
    study = solved([wakes(6, 20)], (8800, 9000), duty=dwell(8900, 1))
    assert [result.reservations for result in study.results.values()] == [()] * len(study.results)
    assert grades(study, "resonances", "fatigue") == {"met"}
    assert grades(study, "life") == {"for information"}


def test_a_crossing_below_the_sweep_is_not_judged():
    sources = [wakes(12, 1500), wakes(6, 60, name="Struts")]
    study = solved(sources, (8800, 9000), (5000, 10000))
    assert re.search("rest to 5000 rpm.*order 12.*From to 0", reserved(study, "fatigue", "speeds"))
    assert grades(study, "resonances", "fatigue") == {"not judged"}
    assert least_factor(solved(sources, (8800, 9000)), 12) == pytest.approx(0.50, rel=0.1)


def test_a_sweep_may_start_late_if_no_order_has_met_a_mode():
    assert not solved([harmonic(6, 20)], (8800, 9000), (5000, 10000)).result("fatigue").reservations


def test_an_order_that_is_left_out_counts_below_the_sweep_too():
    others = wakes(6, 5, name="Struts")
    study = solved([wakes(4, 1500), others], (8800, 9000), (5000, 10000))
    assert "From to 0 rpm" in reserved(study, "fatigue", "speeds")
    assert grades(study, "resonances", "fatigue") == {"not judged"}
    assert least_factor(solved([wakes(4, 1500, 2), others], (8800, 9000)), 8) < 1


def test_an_order_that_is_left_out_counts_above_the_sweep_too():
    study = solved([wakes(6, 1500)], (2850, 2900), (0, 3400), duty=dwell(3400, 8))
    assert "order 12" in reserved(study, "life", "speeds") and grades(study, "life") == {"not judged"}


def test_fatigue_is_not_met_while_a_soft_blade_resonates_and_its_tuned_crossing_lies_past_the_sweep():
    pattern = {"quantity": "frequency", "unit": "percent", "law": "one_blade", "size": -13}
    for top_rpm, grade in ((3000, "not judged"), (3500, "not met")):
        study = solved(
            [wakes(12, 310, 2)], (2600, 2700), (0, top_rpm), True, mistuning={"patterns": [pattern]}
        )
        assert grades(study, "fatigue") == {grade}


def test_a_spread_beyond_the_sweep_is_not_judged():
    study = solved([wakes(6, 1500)], speeds=(0, 7000), duty=dwell(7000, 8))
    assert re.search("7000 to 7560 rpm.*order 6.*To to 7560", reserved(study, "life", "speeds"))
    assert grades(study, "life") == {"not judged"}
    assert not reserved(solved([harmonic(3, 20)], speeds=(0, 7000), duty=dwell(7000, 8)), "life", "speeds")


def test_a_dwell_beyond_the_sweep_holds_up_resonances_and_fatigue():
    study = solved([wakes(6, 5), wakes(12, 5, name="Struts")], (4600, 4700), (0, 7000))
    assert grades(study, "resonances", "fatigue") == {"met"}
    later = study.with_project(study.project.replace(duty=dwell(7400)))
    assert grades(later, "resonances", "fatigue") == {"not judged"}


def test_a_multiple_that_was_left_out_is_named():
    study = solved([wakes(6, 1500)], (3400, 3700), (0, 7000))
    assert re.search("Order 12 .* 81 %.*Multiples to 2", reserved(study, "response", "orders"))
    assert "factor of about 0.6" in reserved(study, "fatigue", "orders")
    assert grades(study, "resonances", "fatigue") == {"not judged"}
    assert least_factor(solved([wakes(6, 1500, 2)], (3400, 3700)), 12) == pytest.approx(0.62, rel=0.1)


def test_an_order_below_the_threshold_is_named():
    study = solved([arc(25)], (2330, 2400), (0, 2700))
    assert re.search("Order 1[78] .*Threshold to [78] %", reserved(study, "fatigue", "orders"))
    assert grades(study, "resonances", "fatigue") == {"not judged"}
    whole = solved([arc(25, threshold_percent=7)], (2330, 2400), (0, 2700))
    assert least_factor(whole, 18) == pytest.approx(0.39, rel=0.1)


@pytest.mark.parametrize(
    ("sources", "order"),
    [
        ([wakes(6, 1500, 2, width_percent=50)], 12),
        ([wakes(6, 1500, 2, width_percent=49.9)], 12),
        ([wakes(6, 1500, 2, width_percent=48.5)], None),
        ([wakes(2, 1500, 5)], 10),
        ([arc(50, count=6, multiples=2, threshold_percent=100)], 12),
        ([wakes(12, 1500, clocking_deg=0), wakes(12, 1500, name="Struts", clocking_deg=15)], 12),
    ],
)
def test_a_force_that_cancels_by_accident_does_not_pass(sources, order):
    study = solved(sources, speeds=(0, 7000))
    first = [m for m in study.result("fatigue").margins if m.resonance.order == (order or 12)]
    assert {(m.outcome, m.safety_factor) for m in first} == {("not judged", None)}
    assert f"order {order or 12}" in reserved(study, "fatigue", "cancelled")


def test_a_width_off_the_zero_is_judged():
    study = solved([wakes(6, 1500, 2, width_percent=45)], speeds=(0, 7000))
    assert not reserved(study, "fatigue", "cancelled")
    assert least_factor(study, 12) == pytest.approx(1.89, rel=0.1)


@pytest.mark.parametrize(("percent", "grade"), [(-13, "not judged"), (2, "met")])
def test_the_margins_hold_for_the_stated_blades(percent, grade):
    pattern = {"quantity": "frequency", "unit": "percent", "law": "one_blade", "size": percent}
    band = (2600, 2700) if percent < 0 else (2400, 2500)
    study = solved([wakes(12, 5)], band, (0, 3500), True, mistuning={"patterns": [pattern]})
    assert {row.verdict for row in study.result("resonances").resonances} == {"clear"}
    finding = Review(study).findings["resonances"]
    assert finding.grade == grade
    for text in (finding.sentence, " ".join(study.result("fatigue").warnings)):
        assert bool(re.search("Blade 1, .*-13.0 %.*order 12", text)) == (percent < 0)


def test_life_names_a_failing_resonance_that_the_duty_avoids():
    study = solved([wakes(6, 1500)], (7000, 8200), duty=dwell(8100))
    assert re.search(r"A dwell at 74\d\d rpm fails within", reserved(study, "life", "duty"))
    assert grades(study, "life") == {"not judged"}
    assert not reserved(solved([wakes(6, 1500)], (7000, 8200), duty=dwell(7400, 3)), "life", "duty")


@pytest.mark.parametrize("source", [wakes(6, 1), wakes(4, 1).replace(angles_deg=(0, 70, 180, 260)), arc(25)])
def test_the_step_that_is_advised_takes_the_order_in_and_drops_no_other(source):
    for order in list(cut_off_orders(source))[:12]:
        fields = {"Multiples": "multiples", "Threshold": "threshold_percent"}
        changes = {
            fields[name]: int(n) for name, n in re.findall(r"(\w+) to (\d+)", inclusion(source, order))
        }
        assert set(source_orders(source.replace(**changes))) >= {order, *source_orders(source)}


@pytest.mark.parametrize(
    ("pattern", "cause"),
    [
        ({"quantity": "frequency", "unit": "percent", "size": -13}, "Blade 1, "),
        ({"quantity": "tip_mass", "unit": "grams", "size": 2}, "stated tip masses"),
    ],
)
def test_the_margins_pass_over_no_stated_blade(pattern, cause):
    mistuning = {"patterns": [{"law": "one_blade", **pattern}], "in_fatigue": False}
    study = solved([wakes(12, 5)], (2600, 2700), (0, 3500), True, mistuning=mistuning)
    finding = Review(study).findings["resonances"]
    assert finding.grade == "not judged" and cause in finding.sentence


def test_a_strong_order_that_is_left_out_above_the_solved_modes_is_not_judged():
    highest_hz = swept(0, 10000, False).result("modes").frequencies_hz.max()
    study = solved([wakes(round(0.75 * highest_hz * 60 / 10000), 1)], (8900, 8910))
    assert study.result("resonances").complete
    assert "above those that were solved" in reserved(study, "response", "orders")
    assert grades(study, "fatigue") == {"not judged"}
