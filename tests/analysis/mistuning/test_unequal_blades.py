"""From physical differences to deviations, repeating patterns, the laws, and the spring-mass model."""

from functools import cache
from unittest import mock

import numpy as np
import pytest
import scipy.linalg

import bladestudio as bs
from bladestudio.analysis.mistuning import checks
from bladestudio.analysis.mistuning.cantilever import blade_mass, deviations_of, mode_deviations, shape_ratios
from bladestudio.analysis.mistuning.reshape import reshaped
from bladestudio.analysis.mistuning.whole_wheel import exact_frequencies
from bladestudio.core.progress import Ticker, silent
from bladestudio.geometry import spacing
from bladestudio.model.blades import blades_of, law_values, slot_order
from tests import solids

STEEL = bs.Part(material=bs.Material.constant("Steel", 210e9, 0.3, 7850))
# Half the draft density, since each check compares two answers on like meshes.
COARSE = mock.patch.object(spacing, "_count", lambda deserved: int(np.ceil(deserved / 2)))


def law(quantity, name, size, unit="percent", **more):
    return bs.Pattern(quantity=quantity, unit=unit, law=name, size=size, **more)


def per_mode(solid, *patterns):
    blades = blades_of(bs.Mistuning(patterns=patterns), 4)
    return mode_deviations(deviations_of(blades, shape_ratios(solid, blades, Ticker()), 0), 10)


def coarsely(project, analysis):
    with COARSE:
        return bs.solve(project, analysis)


BEAM = solids.solid(solids.bar(width=0.01, setting=0.5), poisson=0.0)


def test_density_and_modulus_move_every_mode_alike():
    assert per_mode(BEAM, law("density", "all_blades", 5)) == pytest.approx(-0.0476, abs=2e-5)
    assert per_mode(BEAM, law("stiffness", "all_blades", 5)) == pytest.approx(0.05)


def test_thickness_length_and_tip_mass_follow_beam_theory():
    # The modes are first flap, second is edgewise, third is second flap.
    thick = per_mode(BEAM, law("thickness", "linear", 8))
    assert thick[:, 0] == pytest.approx((1 + np.array([-0.08, -0.04, 0, 0.04])) ** 2 - 1, abs=2e-4)
    assert thick[:, 1] == pytest.approx(0, abs=2e-4)
    assert per_mode(BEAM, law("length", "one_blade", 5))[0, :3] == pytest.approx(1.05**-4 - 1, abs=2e-3)
    # A tip mass of a tenth of the beam's lowers the first root from 1.8751 to 1.7227.
    weighted = per_mode(BEAM, law("tip_mass", "one_blade", 100 * blade_mass(BEAM), "grams"))
    assert weighted[0, 0] == pytest.approx((1.7227 / 1.8751) ** 4 - 1, abs=1e-3) and not weighted[1:].any()


def test_a_twisted_cambered_blade_is_thickened_as_its_table_would_be():
    def meshed(factor):
        sections = [
            bs.Section(radius=r, chord=0.03, thickness=0.003 * factor, camber_deg=30, stagger_deg=stagger)
            for r, stagger in ((0.1, 20), (0.16, 50))
        ]
        wheel = bs.Wheel(blade_count=20, blade=bs.SectionBlade(sections=sections))
        project = bs.Project(geometry=wheel, blade_part=STEEL, mesh=bs.MeshSettings(density="draft"))
        return coarsely(project, "mesh").result("mesh").solid.mesh

    def hertz(mesh):
        project = solids.project(mesh, sweep=bs.SweepSettings(modes=3))
        return bs.natural_frequencies(project, [0]).frequencies_hz[0, 0]

    nominal = hertz(mesh := meshed(1))
    assert hertz(reshaped(mesh, 0.1, 0)) - nominal == pytest.approx(hertz(meshed(1.1)) - nominal, rel=0.05)


@cache
def small_wheel(model):
    wheel = bs.flat_wheel(6, 0.004, 0.042, 0.05, 0.11, 0.02)
    mesh, sweep = bs.MeshSettings(density="draft", model=model), bs.SweepSettings(to_rpm=0, modes=3)
    return coarsely(bs.Project(geometry=wheel, blade_part=STEEL, mesh=mesh, sweep=sweep), "modes")


@pytest.mark.parametrize("model", ["solid", "shell"])
def test_alternate_thicknesses_equal_the_whole_wheel(model):
    study = small_wheel(model)
    settings = bs.Mistuning(patterns=[law("thickness", "alternating", 5)], whole_wheel=True, loss_factor=0.01)
    result = bs.solve(study.with_project(study.project.replace(mistuning=settings)), "mistuning").result(
        "mistuning"
    )
    solid, count = study.result("modes").solid, result.numbers[-1]
    whole = exact_frequencies(solid, blades_of(settings, 6), study.project.sweep, 0.0, count, copies=6)
    assert result.exact_blades == 2 and result.exact_hz == pytest.approx(whole, rel=5e-5)
    assert np.abs(whole / result.tuned_hz - 1).max() > 0.015
    assert result.frequencies_hz == pytest.approx(whole, rel=5e-3)


def test_density_scales_the_centrifugal_stiffening_and_modulus_does_not():
    patterns = law("density", "alternating", 8), law("stiffness", "alternating", -8)
    project = small_wheel("shell").project.replace(mistuning=bs.Mistuning(patterns=patterns))
    with COARSE:
        reduced, exact = (
            bs.mistuned_frequencies(project, 6, [30000], whole_wheel=whole) for whole in (False, True)
        )
    assert (
        reduced.frequencies_hz == pytest.approx(exact.frequencies_hz, rel=5e-4) and not reduced.warnings[1:]
    )


def test_mistuning_stops_flutter():
    rows = [
        bs.DiameterDamping(nodal_diameter=d, measure="damping_ratio", aerodynamic=-0.001 if d == 2 else 0.003)
        for d in range(-2, 4)
    ]

    def solved(size):
        study, settings = small_wheel("shell"), bs.Mistuning(patterns=[law("stiffness", "alternating", size)])
        project = study.project.replace(mistuning=settings, damping=bs.Damping(by_diameter=rows))
        return bs.solve(study.with_project(project), "mistuning").result("mistuning")

    slight, strong = solved(0.001), solved(10)
    assert slight.tuned_stability.least == pytest.approx(-0.001, rel=0.01)
    assert slight.stability.least < 0 and "mistuned wheel flutters" in slight.message
    # Strong alternation mixes each wave equally with the one half the blades away, which splits the pair.
    # The aerodynamic forces stay those of the tuned waves, so a damping ratio falls with the squared
    # frequency. The two waves lie 0.0013 Hz apart against a split of 52 Hz: unequal mixing leaves 5e-5.
    tuned_hz, upper_hz = strong.tuned_hz.mean(), strong.frequencies_hz[3:].mean()
    assert strong.stability.least == pytest.approx((0.003 - 0.001) / 2 * (tuned_hz / upper_hz) ** 2, rel=2e-4)
    assert strong.response is None and "makes it stable" in strong.message


def test_a_repeating_pattern_equals_brute_force():
    mesh = solids.annulus(6, counts=(3, 1, 1), cone=0.02)
    settings = bs.Mistuning(patterns=[law("stiffness", "sawtooth", 60, waves=2)])
    whole, _ = solids.whole_wheel(mesh)
    body, free = solids.body(whole), np.flatnonzero(~whole.fixed)
    factors = 1 + np.outer([-0.6, -0.2, 0.2] * 2, mesh.in_blade).reshape(-1, 1, 1)
    stiffness = solids.assembled(whole, body.tangent(body.at_rest(), 0.0, False) * factors)[free][:, free]
    expected = solids.dense_hertz(stiffness.toarray(), solids.dense_matrices(whole)[1], 14)
    found = bs.mistuned_frequencies(solids.project(mesh, mistuning=settings), 14, [0], whole_wheel=True)
    assert found.frequencies_hz[0, 0] == pytest.approx(expected, rel=5e-5)


@pytest.mark.parametrize(
    "name, waves, expected",
    [
        ("one_blade", 1, [2, 0, 0, 0]),
        ("linear", 1, [-2, -1, 0, 1]),
        ("harmonic", 1, [0, 2, 0, -2]),
        ("square", 1, [2, 2, -2, -2]),
        ("square", 1, [2, 2, -2, -2, -2]),
        ("square", 2, [2, 2, -2, -2, 2, 2, -2, -2]),
        ("alternating", 1, [2, -2, 2, -2]),
        ("sawtooth", 2, [-2, 0, -2, 0]),
    ],
)
def test_the_laws(name, waves, expected):
    assert law_values(law("stiffness", name, 2, waves=waves), len(expected)) == pytest.approx(expected)


def test_random_laws_repeat_and_have_their_size():
    normal, even = (law_values(law("stiffness", name, 2, seed=5), 2000) for name in ("gaussian", "uniform"))
    assert normal.std() == pytest.approx(2, rel=0.05) and np.abs(even).max() == pytest.approx(2, rel=0.01)
    assert (normal == law_values(law("stiffness", "gaussian", 2, seed=5), 2000)).all()


def test_every_way_to_say_it_gives_the_same_blades():
    def modulus(quantity, unit, *values, **more):
        pattern = bs.Pattern(quantity=quantity, unit=unit, values=values, **more)
        return blades_of(bs.Mistuning(patterns=[pattern]), 2).modulus

    expected = pytest.approx([0.21, -0.19])
    assert modulus("stiffness", "fraction", 0.21, -0.19) == expected
    assert modulus("frequency", "percent", 10, -10) == expected
    assert modulus("frequency", "hertz", 550, 450) == expected
    assert modulus("frequency", "hertz", 550, 500, nominal_hz=500) == pytest.approx([0.21, 0])


@pytest.mark.parametrize(
    "arrangement, expected",
    [("rising", [1, 2, 3, 4, 5, 6]), ("alternating", [1, 6, 2, 5, 3, 4]), ("sawtooth", [1, 3, 5, 2, 4, 6])],
)
def test_arrangements_refit_the_same_blades(arrangement, expected):
    pattern = bs.Pattern(quantity="stiffness", unit="percent", values=(4, 1, 6, 3, 2, 5))
    settings = bs.Mistuning(patterns=[pattern], arrangement=arrangement, teeth=2)
    assert 100 * blades_of(settings, 6).modulus == pytest.approx(expected)
    assert np.array(pattern.values)[slot_order(settings, 6)].tolist() == expected


CHAIN = bs.SpringMass(
    blades=8,
    blade_mass=2e-3,
    blade_stiffness=1e5,
    disk_mass=7e-3,
    disk_stiffness=2e4,
    coupling_stiffness=15e4,
)


def test_the_spring_mass_model_against_its_matrices():
    deviations = np.random.default_rng(2).normal(0, 0.1, 8)
    springs, eye = np.diag(1e5 * (1 + deviations)), np.eye(8)
    disk = 2e4 * eye + 15e4 * (2 * eye - np.roll(eye, 1, 0) - np.roll(eye, -1, 0))
    values = scipy.linalg.eigvalsh(
        np.block([[springs, -springs], [-springs, springs + disk]]), np.diag([2e-3] * 8 + [7e-3] * 8)
    )
    assert CHAIN.mistuned_hz(deviations) == pytest.approx(np.sqrt(values) / (2 * np.pi))
    for computed, reference, tolerance in checks.spring_mass(bs.solve, silent).values():
        assert computed == pytest.approx(reference, rel=tolerance / 100)


def test_the_fit_recovers_the_springs():
    fit = bs.fit_spring_mass(8, CHAIN.tuned_hz()[:, 0], 2e-3, CHAIN.blade_shares()[:, 0])
    assert dict(fit) == pytest.approx(dict(CHAIN), rel=1e-3)
    measured = CHAIN.tuned_hz()[:4, 0]
    assert bs.fit_spring_mass(8, measured, 2e-3).tuned_hz()[:4, 0] == pytest.approx(measured, rel=1e-3)
    with pytest.raises(bs.InputError, match="3 to 5 frequencies"):
        bs.fit_spring_mass(8, measured[:2], 2e-3)
