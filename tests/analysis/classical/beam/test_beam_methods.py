"""Every beam method against closed forms, the others, and the solid model."""

import numpy as np
import pytest
from scipy.optimize import brentq

import bladestudio as bs
from bladestudio.analysis.classical.beam import checks
from bladestudio.analysis.classical.beam.effects import effect_curve
from bladestudio.analysis.classical.beam.stations import project_beam
from bladestudio.analysis.classical.beam.tables import comparison_table
from bladestudio.analysis.classical.beam.uniform import elastic_roots, uniform_beam
from bladestudio.core.progress import silent
from bladestudio.study.review import Review
from tests.analysis.classical.beam.blades import DENSITY, STEEL, YOUNG, answer, bladed

RIGIDITY, LINE_MASS, SPAN = YOUNG * 0.02 * 0.002**3 / 12, DENSITY * 4e-5, 0.2
UNIT_HZ = np.sqrt(RIGIDITY / LINE_MASS) / SPAN**2 / (2 * np.pi)
TWISTED = {"thickness": 0.0026, "camber_deg": 30, "stagger_deg": 10}, {"camber_deg": 20, "stagger_deg": 55}


def stated(project, **settings):
    return project.replace(beam=bs.BeamSettings(**settings))


def test_the_built_in_cases_hold():
    quantities = checks.cantilever(bs.solve, silent) | checks.rotating_beam(bs.solve, silent)
    for computed, reference, tolerance in quantities.values():
        assert computed == pytest.approx(reference, rel=tolerance / 100)


@pytest.mark.parametrize(
    ("ends", "first", "offset"),
    [
        ("clamped_free", [1.875104, 4.694091], -0.5),
        ("clamped_clamped", [4.730041, 7.853205], 0.5),
        ("clamped_hinged", [3.926602, 7.068583], 0.25),
        ("clamped_guided", [2.365020, 5.497804], -0.25),
        ("hinged_free", [0, 3.926602], -0.75),
        ("hinged_hinged", [np.pi, 2 * np.pi], 0),
    ],
)
def test_uniform_modes_keep_their_digits_and_stay_orthogonal(ends, first, offset):
    found = uniform_beam(project_beam(bladed()), ends, 40)
    assert found.roots[:2] == pytest.approx(first, abs=1e-6)
    assert found.roots[-1] == pytest.approx((40 + offset) * np.pi, rel=1e-12)
    weights = np.array([1, *[4, 2] * 199, 4, 1])
    products = (found.shapes * weights) @ found.shapes.T
    assert products / np.diag(products) == pytest.approx(np.eye(40), abs=1e-4)


def test_a_tip_spring_leads_from_the_free_tip_to_the_hinged_one():
    def equation(a):
        return a**3 * (1 + np.cosh(a) * np.cos(a)) + 10 * (np.cosh(a) * np.sin(a) - np.sinh(a) * np.cos(a))

    assert elastic_roots("clamped_spring", 1, 10) == pytest.approx([brentq(equation, 1.9, 3.9)])
    for spring, ends in ((0, "clamped_free"), (1e9, "clamped_hinged")):
        assert elastic_roots("clamped_spring", 5, spring) == pytest.approx(elastic_roots(ends, 5), rel=1e-5)


def test_the_uniform_beams_stress_is_the_books():
    uniform = answer(bladed()).uniform
    assert uniform.stresses[0, [0, 160, 320, 400]] == pytest.approx([1, 0.46, 0.06, 0], abs=5e-3)
    assert uniform.peak_stress[0] == pytest.approx(YOUNG * 0.001 * 3.516015 / SPAN**2)


def test_a_wedge_has_its_known_frequencies_by_every_method():
    """Bessel's solution for a tip half as thick as the root."""
    exact = UNIT_HZ * np.array([3.82379, 18.3173, 47.2648])
    for project in (bladed(tip={"thickness": 0.001}), bladed(taper=0.5)):
        result = answer(project)
        assert result.plane_hz[:3] == pytest.approx(exact, rel=2e-4)
        assert [mode.frequencies_hz[-1] for mode in result.iterated[:3]] == pytest.approx(exact, rel=2e-4)
        assert all(exact[0] < each.value < 1.06 * exact[0] for each in result.rayleigh)


def test_a_tip_mass_and_an_elastic_root_follow_their_frequency_equations():
    def mass(a):
        return 1 + np.cos(a) * np.cosh(a) + 0.4 * a * (np.cos(a) * np.sinh(a) - np.sin(a) * np.cosh(a))

    def spring(a):
        return 1 + np.cos(a) * np.cosh(a) + a / 3 * (np.cos(a) * np.sinh(a) - np.sin(a) * np.cosh(a))

    for equation, settings in (
        (mass, {"tip_mass": 0.4 * LINE_MASS * SPAN}),
        (spring, {"root": "elastic", "root_stiffness": 3 * RIGIDITY / SPAN}),
    ):
        result = answer(stated(bladed(), shear=False, **settings))
        found = [result.frequencies_hz[0, 0], result.iterated[0].frequencies_hz[-1]]
        exact = UNIT_HZ * brentq(equation, 0.5, 1.87) ** 2
        assert [*found, result.effects[1].frequencies_hz[0]] == pytest.approx([exact] * 3, rel=1e-4)
        assert result.southwell[0] == pytest.approx(result.southwell_estimates[0].value, rel=1e-3)


@pytest.mark.parametrize("turn", [0, 40, 90])
def test_the_setting_angle_softens_the_southwell_coefficient(turn):
    exact = 1.1933 + 1.5709 * 0.1 / SPAN - np.cos(np.radians(turn)) ** 2
    assert answer(bladed(shear=False, turn_deg=turn)).southwell[0] == pytest.approx(exact, abs=3e-4)


def test_a_pinned_blade_swings_as_a_pendulum():
    result = answer(stated(bladed(top_rpm=100), root="axial_pin", shear=False))
    assert result.frequencies_hz[0, :2] == pytest.approx([0, UNIT_HZ * 3.926602**2], rel=1e-4)
    assert result.frequencies_hz[1:, 0] == pytest.approx(result.speeds_rpm[1:] / 60 * 0.75**0.5, rel=2e-3)
    assert not result.iterated and not result.warnings


def test_heat_at_the_root_matters_more_than_at_the_tip():
    table = [{"young": YOUNG, "poisson": 0.3}, {"temperature_c": 620, "young": 0.64 * YOUNG}]
    part = STEEL.replace(material=STEEL.material.replace(table=table))
    cold, tip, root, hot = (
        answer(bladed(root_temperature_c=a, tip_temperature_c=b).replace(blade_part=part)).frequencies_hz[
            0, 0
        ]
        for a in (20, 620)
        for b in (20, 620)
    )
    assert hot == pytest.approx(0.8 * cold) and hot < root < tip < cold


def test_the_band_is_that_of_blades_drawn_thinner_and_thicker():
    band = answer(bladed("naca65", *TWISTED, top_rpm=8000, thickness_tolerance=2e-4)).band_hz
    drawn = []
    for change in (-2e-4, 2e-4):
        ends = [end | {"thickness": end.get("thickness", 0.002) + change} for end in TWISTED]
        drawn.append(answer(bladed("naca65", *ends, top_rpm=8000)).frequencies_hz)
    assert band == pytest.approx(np.sort(drawn, axis=0), rel=4e-3)


def test_an_effects_curves_keep_to_their_modes():
    _, curves = effect_curve(
        bs.load_study(bs.examples()["Slender blade, as a beam"]).project, "root_stiffness"
    )
    assert all((np.diff(hertz) > -1e-3).all() for hertz in curves.values())


@pytest.mark.parametrize(("airfoil", "lean", "top_rpm"), [("naca65", 0, 6000), ("rectangle", 0.01, 0)])
def test_a_slender_twisted_blade_is_within_two_percent_of_the_solid(airfoil, lean, top_rpm):
    project = bladed(airfoil, TWISTED[0], TWISTED[1] | {"lean": lean, "sweep": lean}, top_rpm=top_rpm)
    study = bs.solve(project, ["beam", "modes"])
    rows = comparison_table(study.result("beam"), study.result("modes")).rows
    assert {"1F", "1E", "1T"} <= {row[0] for row in rows}
    assert max(abs(row[-1]) for row in rows) < 2 and not study.result("beam").warnings


def test_the_result_is_saved_and_only_its_own_inputs_outdate_it(tmp_path):
    study = bs.solve(bladed(top_rpm=3000, thickness_tolerance=1e-4), ["beam"])
    bs.save_study(study, tmp_path / "beam.bladestudio")
    loaded = bs.load_study(tmp_path / "beam.bladestudio")
    assert Review(loaded).tables == Review(study).tables and len(Review(study).tables) == 8
    assert loaded.with_project(loaded.project.replace(mesh=bs.MeshSettings())).state("beam") == "solved"
    assert loaded.with_project(stated(loaded.project, tip_mass=0.01)).state("beam") == "out of date"
