"""The schemes against a shop that builds rotors, and the search against trying every combination."""

from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bladestudio.analysis.balancing.checks import two_disk_rotor, unbalance
from bladestudio.analysis.balancing.comparison import compare
from bladestudio.analysis.balancing.search import with_planes
from bladestudio.core.errors import Cancelled, InputError
from bladestudio.core.progress import silent
from bladestudio.model.balancing import Balancing
from bladestudio.model.project import Project
from bladestudio.study.study import solve
from tests.analysis.balancing.rotors import Shop, answer, drum, rayleigh_parameter, with_rotor


@pytest.fixture(scope="module")
def study():
    return solve(Project(balancing=drum(service_rpm=9000)), ["balancing", "best_planes"])


@pytest.fixture(scope="module")
def shop():
    return Shop(drum(), 10_000)


def compared(study, settings):
    return compare(settings, study.result("initial_unbalance"), study.result("critical_speeds"))


@pytest.mark.parametrize("case", [unbalance, two_disk_rotor])
def test_gleizers_table_and_a_rotor_in_closed_form(case):
    for computed, reference, tolerance in case(solve, silent).values():
        assert computed == pytest.approx(reference, rel=tolerance / 100)


def test_equations_6_to_12_by_hand():
    parts = [{"position": 0.2, "mass": 10}, {"position": 0.7, "mass": 30}]
    rotor = {"parts": parts, "joints": [{"position": 0.4}], "bearings": [{"position": 0}, {"position": 1}]}
    stated = {"rotor": rotor, "errors": {"kink_mrad": 0.1, "offset": 5e-5}, "service_rpm": 3000, "grade": 6.3}
    result = answer(Balancing.checked(stated), "initial_unbalance")
    by_kink, by_offset = 1e-4 * (10 * 0.2 * 0.6 + 30 * 0.3 * 0.4), 5e-5 * (30 * 0.3 - 10 * 0.2)
    assert result.contributions.ravel() == pytest.approx([by_kink, by_offset])
    assert result.parameter == pytest.approx(np.hypot(by_kink, by_offset))
    assert result.shares.sum() == pytest.approx(1)
    assert 1e6 * result.permissible == pytest.approx(9549 * 6.3 * 40 / 3000, rel=1e-4)


def test_the_initial_unbalance_of_built_rotors(study, shop):
    result, sizes = study.result("initial_unbalance"), np.abs(shop.spin()[0].sum(axis=0))
    assert result.parameter == pytest.approx(rayleigh_parameter(sizes), rel=0.02)
    assert result.limit == pytest.approx(np.quantile(sizes, 0.95), rel=0.02)


@pytest.mark.parametrize("inner", [(0.45, 0.62), (None, None)])
def test_all_four_schemes_against_rotors_balanced_step_by_step(study, shop, inner):
    settings, modes = study.project.balancing, study.result("critical_speeds")
    result = compared(study, settings.replace(planes=settings.planes.replace(c1=inner[0], c2=inner[1])))
    planes, loads = (0.17, inner[0] or 0.53, inner[1] or 0.53, 0.98), shop.spin()
    halves = shop.balanced_halves(*planes)
    fitted = [[], shop.correction(loads, [], 0.17, 0.98), halves + shop.correction(loads, halves, 0.17, 0.98)]
    assert len(result.outcomes) == 12
    for row in result.outcomes:
        mode = row.critical - 1
        weights = (
            fitted[row.scheme - 1]
            if row.scheme < 4
            else halves + shop.trim(loads, halves, planes, modes, mode)
        )
        left = np.abs(shop.modal(loads, weights, modes))
        assert row.parameter == pytest.approx(rayleigh_parameter(left[mode]), rel=0.02)
        assert row.limit == pytest.approx(np.quantile(left[mode], 0.95), rel=0.02)
        assert row.above_permissible_percent == pytest.approx(
            100 * np.mean(left[mode] > result.permissible), abs=1
        )
        assert row.rank == 1 + sorted(result.parameters[mode]).index(row.parameter)
        if weights:
            totals = [sum(weight for z, weight in weights if z == plane) for plane, _ in weights]
            assert row.weight == pytest.approx(rayleigh_parameter(totals).max(), rel=0.02)
        if row.scheme == 4:
            assert result.trims[mode] == pytest.approx(rayleigh_parameter(left), rel=0.02)


def test_the_vibration_of_a_jeffcott_rotor():
    rotor = {
        "parts": [{"position": 0.5, "mass": 20}],
        "joints": [{"position": 0.25}],
        "bearings": [{"position": z, "stiffness": 2e6} for z in (0, 1)],
        "shaft": [{"length": 1, "outer_diameter": 0.04, "density": 0}],
    }
    stated = {"rotor": rotor, "planes": {"a": 0, "b": 1}, "errors": {"kink_mrad": 0, "offset": 4e-5}}
    result = answer(Balancing.checked(stated | {"damping_percent": 5}))
    row, stiffness = result.outcomes[0], 1 / (1 / (48 * 210e9 * np.pi * 0.04**4 / 64) + 1 / 4e6)
    assert row.speed_rpm == pytest.approx(30 / np.pi * np.sqrt(stiffness / 20))
    assert row.amplitude == pytest.approx(2e-5 / (2 * 0.05))
    assert row.bearing_force == pytest.approx(stiffness * row.limit_amplitude / 2)
    assert row.bearing_velocity == pytest.approx(row.bearing_force / 2e6 * np.sqrt(stiffness / 20 / 2))
    assert "only 1 of 3" in result.warnings[0]
    assert "Schemes 3 and 4 are left out" in result.warnings[1]


@given(st.floats(-2, 2), st.floats(0, 0.4), st.floats(0.65, 1.1))
def test_any_low_speed_balance_silences_a_rigid_mode(tilt, a, b):
    points = [{"position": z, "deflection": 1 + tilt * z} for z in np.linspace(0, 1.1, 5)]
    modes = {"source": "table", "speeds": [{"speed_rpm": 3000}], "points": points}
    result = answer(drum(modes=modes, planes={"a": a, "b": b}))
    assert result.parameters[0, 0] > 0
    assert not result.parameters[0, 1:].any()
    assert [row.rank for row in result.outcomes] == [4, 1, 1, 1]


def test_the_search_finds_the_least_of_all_combinations(study):
    settings, found = study.project.balancing, study.result("best_planes").best
    lefts, rights = (0.03, 0.17, 0.3, 0.45), (0.62, 0.75, 0.9, 0.98)

    def pairs(places):
        return [(a, b) for a, b in combinations(places, 2) if b - a > 0.093]

    def tried(names, choices):
        planes = (dict(zip(names, choice, strict=True)) for choice in choices)
        return {
            tuple(each.values()): compared(study, settings.replace(planes=each)).parameters for each in planes
        }

    two = tried("ab", pairs(lefts + rights))
    four = tried(("a", "c1", "c2", "b"), [a + b for a, b in product(pairs(lefts), pairs(rights))])
    assert len(found) == 3 * 3 + 2
    for best in found:
        aim = slice(best.critical - 1, best.critical) if best.critical else slice(None)
        values = {k: v[aim, best.scheme - 1].max() for k, v in (two if best.scheme == 2 else four).items()}
        assert best.planes == min(values, key=values.get)
        assert best.parameter == pytest.approx(values[best.planes])
        assert best.present == pytest.approx(study.result("balancing").parameters[aim, best.scheme - 1].max())
        for plane, place, least in best.profile:
            assert least == pytest.approx(min(v for k, v in values.items() if k[int(plane)] == place))
        adopted = compared(study, with_planes(settings, best))
        assert adopted.parameters[aim, best.scheme - 1].max() == pytest.approx(best.parameter)


def test_planes_anywhere_do_better_and_the_search_can_be_cancelled(study):
    free = study.with_project(Project(balancing=study.project.balancing.replace(search="anywhere")))
    assert free.state("balancing") == "solved"
    pairs = zip(
        solve(free, ["best_planes"]).result("best_planes").best, study.result("best_planes").best, strict=True
    )
    assert all(anywhere.parameter <= at_parts.parameter for anywhere, at_parts in pairs)

    def stop(fraction, step):
        if fraction > 0.2:
            raise Cancelled

    with pytest.raises(Cancelled):
        solve(free, ["best_planes"], stop)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"planes": {"a": 0.3, "b": 0.3}}, "planes A and B coincide"),
        ({"planes": {"a": 0.3, "c1": 0.3, "b": 0.9}}, "planes A and C1 coincide"),
        ({"planes": {"a": 0.9, "b": 0.3}}, "plane A must lie to the left of plane B"),
        ({"planes": {"a": 0.1, "b": 1.2}}, "Plane B at 1200 mm lies outside the rotor"),
        ({"planes": {"a": 0.1, "c1": 0.6, "b": 1}}, "Plane C1 is not on the left half"),
        ({"planes": {"a": 0.1}}, "State the correction planes"),
        ({"errors": {"offset": 1e-5}}, "parameter of the kink"),
        ({"errors": {"source": "batch"}}, "Import or paste a batch"),
        (
            {"parts": [{"name": "Fan", "position": -0.1, "mass": 1}]},
            r"Part 1 \(Fan\) at -100 mm lies outside",
        ),
        ({"parts": [{"position": 0.22, "mass": 1}]}, "Part 1 lies on Joint 2"),
        ({"parts": [{"position": 0.2, "mass": 1, "polar_inertia": 1}]}, "more than twice"),
        ({"joints": [{"position": 0.2}] * 2}, "Joint 1 and Joint 2 coincide"),
        ({"joints": [{"position": z, "splits": True} for z in (0.2, 0.4)]}, "Joints 1 and 2 both split"),
        ({"joints": [{"position": 0.07, "splits": True}]}, "not between its bearings"),
        ({"joints": [{"position": 0.2, "kink_mrad": 0, "offset": 0}]}, "Every kink and offset is zero"),
        ({"joints": []}, "no joints"),
        ({"bearings": [{"position": 0.2}] * 2}, "bearings coincide"),
        ({"bearings": [{"position": z} for z in (0, 0.5, 1)]}, "keep two"),
        ({"bearings": [{"position": 0.2}]}, "needs two bearings"),
        ({"shaft": []}, "need a shaft"),
        ({"shaft": [{"length": 2, "outer_diameter": 0.1, "inner_diameter": 0.1}]}, "smaller than the outer"),
    ],
)
def test_bad_input_is_named(changes, message):
    with pytest.raises(InputError, match=message):
        answer(drum(**changes) if changes.keys() <= {"planes", "errors"} else with_rotor(drum(), **changes))


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({"planes": {"a": 0.52, "b": 0.54}}, "planes lie so close"),
        ({"planes": {"a": 0.6, "b": 1}}, "need plane A to the left"),
        ({"service_rpm": 2e5}, "may pass through more"),
        ({"damping_percent": 40}, "overlap at this damping"),
    ],
)
def test_doubtful_use_is_warned_of(study, changes, warning):
    assert warning not in " ".join(study.result("balancing").warnings)
    assert warning in " ".join(compared(study, drum(**changes)).warnings)


def test_a_trim_at_the_node_of_a_mode_is_warned_of():
    points = [{"position": z, "deflection": (z - 0.53) ** 3} for z in np.linspace(0, 1.1, 6)]
    modes = {"source": "table", "speeds": [{"speed_rpm": 3000}], "points": points}
    assert "straight through" in answer(drum(modes=modes, planes={"a": 0.13, "b": 0.93})).warnings[0]
