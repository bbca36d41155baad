"""The reduced model against reference results, and against the whole wheel solved by brute force."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
import scipy.linalg
import scipy.sparse.linalg
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse

import bladestudio as bs
from bladestudio.analysis.mistuning.model import Deviations, whitehead_bound
from bladestudio.analysis.mistuning.solution import modes, respond
from bladestudio.analysis.mistuning.watch import tip_of
from bladestudio.analysis.structure.solid import body_of
from bladestudio.analysis.structure.stress import nodal_average
from bladestudio.core.vectors import rotation
from tests import solids
from tests.analysis.fatigue import cases as fatigue_cases
from tests.mistuned_wheels import reduced_model

BLADES = 7
SCATTER = (3.0, -5.0, 1.0, 6.0, -2.0, -4.0, 0.5)
OTHER = (-2.0, 4.0, 3.0, -5.0, 0.0, 1.0, -3.0)
# Its blades touch both cyclic faces, as shrouded ones do; the cone lets Coriolis forces act.
RING = solids.annulus(BLADES, counts=(4, 2, 1), cone=0.03, skew=0.1)


def listed(quantity, values, **more):
    return bs.Pattern(quantity=quantity, unit="percent", values=values, **more)


@cache
def tuned_ring(rpm=0.0, coriolis=False):
    sweep = bs.SweepSettings(from_rpm=rpm, to_rpm=rpm, modes=4, coriolis=coriolis)
    return bs.solve(solids.project(RING, sweep=sweep), "modes")


def solved(study, damping=None, **fields):
    project = study.project.replace(mistuning=bs.Mistuning(**fields), damping=damping or bs.Damping())
    return bs.solve(study.with_project(project), "mistuning").result("mistuning")


@cache
def deck_wheel(cases):
    mesh = bs.read_mesh(cases / "wheel24.inp").mesh
    return bs.solve(bs.Project(geometry=mesh, sweep=bs.SweepSettings(to_rpm=0, modes=2)), "modes")


@pytest.mark.parametrize(
    "order, band, tuned, mistuned, hertz, blade",
    [
        (5, (700, 840), 3.058e-3, 3.587e-3, 769.20, 13),
        (10, (950, 1050), 2.146e-3, 2.859e-3, 1006.29, 15),
        (-10, (950, 1050), 2.146e-3, 3.002e-3, 1006.45, 11),
    ],
)
def test_the_forced_response_table(cases, order, band, tuned, mistuned, hertz, blade):
    patterns = bs.read_mistuning(cases / "wheel24-pattern.csv")
    case = {"order": order, "from_hz": band[0], "to_hz": band[1], "force": "axial", "amplitude": "tip"}
    result = solved(deck_wheel(cases), patterns=patterns, loss_factor=0.006, **case)
    worst = result.response.amplitude
    assert (worst.tuned, worst.value) == pytest.approx((tuned, mistuned), rel=0.01)
    assert (worst.blade, worst.frequency_hz) == (blade, pytest.approx(hertz, abs=0.2))
    assert result.response.amplitudes.max() == pytest.approx(worst.value, rel=1e-3)
    reference = np.loadtxt(cases / "wheel24-mistuned.csv", delimiter=",", skiprows=1, usecols=3)
    error = np.abs(result.frequencies_hz / reference[result.numbers - 1] - 1).max()
    assert error < min(5e-4, result.frequency_error + 2e-5)
    # The chain itself is solved exactly, but for two peaks that are each found to 0.05 %.
    chain, deviations = result.spring_mass, result.deviations[:, 0]
    direct = chain_peak(chain.model, deviations, order) / chain_peak(chain.model, 0 * deviations, order)
    assert chain.amplification == pytest.approx(direct, rel=1e-3)
    # As a model of this plate it is -3.9, +9.1 and -3.1 % off. At 5 nodal diameters its blades hold 11 %
    # of the strain energy, for the wheel's 41 %. Its second family starts at 1140 Hz, for the wheel's 1480,
    # and couples too strongly to the top of the first: without it, order 10 is 0.8 % off.
    assert chain.amplification == pytest.approx(mistuned / tuned, rel=0.1 if order == 10 else 0.05)


def chain_peak(chain, deviations, order):
    """The largest amplitude in the lower family, from all masses' matrices, at a loss factor of 0.006."""
    count, eye, springs = (
        chain.blades,
        np.eye(chain.blades),
        np.diag(chain.blade_stiffness * (1 + deviations)),
    )
    ring = 2 * eye - np.roll(eye, 1, 0) - np.roll(eye, -1, 0)
    disk = chain.disk_stiffness * eye + chain.coupling_stiffness * ring
    masses = np.diag(np.repeat([chain.blade_mass, chain.disk_mass], count))
    values, shapes = scipy.linalg.eigh(np.block([[springs, -springs], [-springs, springs + disk]]), masses)
    loads = np.exp(2j * np.pi * order * np.arange(count) / count) @ shapes[:count]
    squares = np.geomspace(0.96 * values[0], 1.04 * values[count - 1], 30000)
    return np.abs(shapes[:count] @ (loads[:, None] / (values[:, None] * (1 + 0.006j) - squares))).max()


def brute_force(order, hertz, loss_factor, modulus, density, damping, rpm=0.0):
    """Each sector's motion along its own axes (N, n, 3), and each blade's largest stress."""
    whole, numbers = solids.whole_wheel(RING)
    stiffer, denser, damper = (
        1 + np.outer(each, RING.in_blade).ravel() / 100 for each in (modulus, density, damping)
    )
    solid = solids.solid(whole)
    body = body_of(solid.replace(young=solid.young * stiffer, density=solid.density * denser))
    elements = body.tangent(body.at_rest(), 0.0, False) * (1 + 1j * loss_factor * damper)[:, None, None]
    matrix = solids.assembled(whole, elements) - (2 * np.pi * hertz) ** 2 * sparse.kron(body.mass, np.eye(3))
    forces, free = np.zeros(whole.nodes.shape, complex), np.flatnonzero(~whole.fixed)
    forces[numbers[:, tip_of(RING)[0]], 2] = np.exp(2j * np.pi * order * np.arange(BLADES) / BLADES)
    motion = np.zeros_like(forces)
    motion.flat[free] = scipy.sparse.linalg.spsolve(matrix.tocsc()[free][:, free], forces.ravel()[free])
    own = motion[numbers] @ rotation(2 * np.pi * np.arange(BLADES) / BLADES)
    alone = RING.replace(low_face=[], high_face=[])
    body, nodes = solids.body(alone), np.unique(RING.elements[RING.in_blade])
    stresses = [nodal_average(alone, body, body.stress(body.at_rest(), False, each)) for each in own]
    return own, bs.von_mises(np.array(stresses)[:, nodes]).max(axis=1) * (1 + np.array(modulus) / 100)


@pytest.mark.parametrize("order, density, damping", [(2, 0, 0), (-2, 1, 0), (10, 0, 10)])
def test_amplitude_motion_and_stress_match_the_whole_wheel(order, density, damping):
    values = {
        "stiffness": SCATTER,
        "density": density * np.array(OTHER),
        "damping": damping * np.array(OTHER),
    }
    patterns = [listed(name, tuple(each)) for name, each in values.items()]
    result = solved(tuned_ring(), patterns=patterns, order=order, loss_factor=0.01, force="axial")
    worst, stress = result.response.amplitude, result.response.stress
    motion, _ = brute_force(order, worst.frequency_hz, 0.01, *values.values())
    sizes = np.linalg.norm(motion, axis=2).max(axis=1)
    assert worst.value == pytest.approx(sizes.max(), rel=0.02)
    assert np.abs(result.motion(worst.coordinates) - motion).max() < 0.02 * sizes.max()
    _, stresses = brute_force(order, stress.frequency_hz, 0.01, *values.values())
    assert (stress.value, stress.blade) == (pytest.approx(stresses.max(), rel=0.01), stresses.argmax() + 1)


@pytest.mark.parametrize("rpm, coriolis", [(0.0, False), (5000.0, False), (5000.0, True)])
def test_frequencies_match_the_finite_element_check(rpm, coriolis):
    patterns = [listed("stiffness", tuple(3 * np.array(SCATTER)))]
    if not rpm:
        patterns.append(listed("density", OTHER))
    result = solved(tuned_ring(rpm, coriolis), patterns=patterns, whole_wheel=True, loss_factor=0.01)
    assert result.exact_blades == BLADES and len(result.exact_hz) >= BLADES
    assert result.frequencies_hz == pytest.approx(result.exact_hz, rel=5e-4 if rpm else 2e-4)
    assert np.abs(result.frequencies_hz / result.tuned_hz - 1).max() > 2e-3


def test_the_uneven_pull_on_a_stiffened_disk_is_warned_of():
    result = solved(tuned_ring(20000.0), patterns=[listed("density", OTHER)], loss_factor=0.01)
    assert any("stress the disk unevenly" in warning for warning in result.warnings)


@pytest.mark.parametrize("order", [2, -2])
def test_coriolis_forces_put_the_peak_on_the_excited_wave(order):
    study = tuned_ring(20000.0, True)
    result = solved(study, patterns=[listed("stiffness", SCATTER)], order=order, loss_factor=0.002)
    sweep = study.result("modes")
    own, other = (sweep.frequencies_hz[sweep.nodal_diameters.index(d), 0, 0] for d in (order, -order))
    assert abs(own / other - 1) > 0.02
    assert result.response.amplitude.tuned_hz == pytest.approx(own, rel=2e-4)


@cache
def ring_model():
    study = tuned_ring()
    project = study.project.replace(mistuning=bs.Mistuning(order=2, loss_factor=0.002, damping_ratio=0.001))
    return reduced_model(project, study.result("modes"), 0.04)


@settings(max_examples=20)
@given(st.lists(st.floats(-0.08, 0.08), min_size=BLADES, max_size=BLADES))
def test_the_peak_is_found_and_both_solvers_agree(values):
    model, deviations = ring_model(), Deviations(np.array(values))
    response = respond(model, deviations)
    dense = response.curves(np.linspace(*model.band_hz, 20000)).max()
    assert dense * (1 - 5e-4) < response.peak().value < dense * 1.003
    general = respond(model, replace(deviations, damping=np.zeros(BLADES)))
    assert general.peak().value == pytest.approx(response.peak().value, rel=1e-3)
    turned = deviations.reordered(np.roll(np.arange(BLADES), 2))
    assert modes(model, turned)[0] == pytest.approx(modes(model, deviations)[0], rel=1e-9)


def test_deviations_of_all_blade_modes_equal_one_of_the_modulus():
    model, values = ring_model(), np.array(SCATTER) / 100
    each = np.tile(values[:, None], 3)
    assert modes(model, each)[0] == pytest.approx(modes(model, values)[0], rel=1e-9)
    first_only = solved(tuned_ring(), patterns=[listed("frequency", SCATTER, blade_mode=1)], loss_factor=0.01)
    assert first_only.deviations[:, 0] == pytest.approx((1 + values) ** 2 - 1)
    assert not first_only.deviations[:, 1:].any()


def aerodynamic(*ratios):
    waves = range(-3, 4)
    rows = [
        bs.DiameterDamping(nodal_diameter=d, measure="damping_ratio", aerodynamic=r)
        for d, r in zip(waves, ratios, strict=True)
    ]
    return bs.Damping(by_diameter=rows)


def test_aerodynamic_damping_acts_on_its_own_wave():
    damping, none = (
        aerodynamic(0.01, 0.002, 0.01, 0.01, 0.01, 0.008, 0.01),
        [listed("stiffness", (0,) * BLADES)],
    )
    back, forth = (
        solved(tuned_ring(), damping, patterns=none, order=order).response.amplitude for order in (2, -2)
    )
    assert forth.tuned / back.tuned == pytest.approx(4, rel=0.01)


def test_the_bound_of_whitehead():
    assert whitehead_bound(24) == pytest.approx(2.949, abs=1e-3)
    chain = bs.SpringMass(
        blades=9, blade_mass=1, blade_stiffness=1e6, disk_mass=5, disk_stiffness=4e7, coupling_stiffness=1e7
    )
    model, random = chain.reduced((100, 200), 3, 0.002), np.random.default_rng(3)
    tuned = respond(model, model.tuned).peak().value
    factors = [respond(model, 0.005 * random.standard_normal(9)).peak().value / tuned for _ in range(300)]
    assert 1.5 < max(factors) < whitehead_bound(9)


@pytest.mark.parametrize(
    "fields, words",
    [
        ({"patterns": [listed("stiffness", SCATTER[:5])]}, "has 5 values, and the wheel has 7"),
        ({"patterns": [listed("stiffness", (*SCATTER[:6], -100))]}, "blade 7 deviates by -100 %"),
        ({"patterns": [listed("frequency", (*SCATTER[:6], 60))]}, "too large for the reduced model"),
        ({"patterns": [listed("length", SCATTER)]}, "touches its neighbours"),
        ({"to_hz": 1e6}, "Solve for more modes"),
        ({"from_hz": 1, "to_hz": 2}, "no mode from 1 to 2 Hz"),
        ({"family": 9}, "not among the 4 solved"),
        ({"speed_rpm": 500}, "outside the solved range"),
        (
            {"patterns": [listed("stiffness", SCATTER, blade_mode=1)], "whole_wheel": True},
            "single blade modes",
        ),
    ],
)
def test_what_cannot_be_solved_is_named(fields, words):
    with pytest.raises(bs.InputError, match=words):
        solved(tuned_ring(), **{"patterns": [listed("stiffness", SCATTER)], **fields})


def test_no_damping_gives_modes_and_no_amplitude(tmp_path):
    project = tuned_ring().project.replace(mistuning=bs.Mistuning(patterns=[listed("stiffness", SCATTER)]))
    bs.save_study(bs.solve(tuned_ring().with_project(project), "mistuning"), tmp_path / "a.bladestudio")
    result = bs.load_study(tmp_path / "a.bladestudio").result("mistuning")
    assert result.response is None and "no damping" in result.warnings[-1]
    assert len(result.frequencies_hz) >= BLADES and (result.moving_blades <= BLADES + 1e-9).all()


def test_the_worst_blade_enters_the_fatigue_verdict():
    sources = (fatigue_cases.source("Vanes", 9, 50.0),)
    project = fatigue_cases.forced(RING, sources, to_rpm=6000, modes=3)
    study = bs.solve(project, "fatigue")
    settings = bs.Mistuning(patterns=[listed("stiffness", tuple(3 * np.array(SCATTER)))], order=9)
    stated = study.with_project(project.replace(mistuning=settings))
    assert stated.state("fatigue") == "out of date"
    stated = bs.solve(stated, ["fatigue", "mistuning"])
    tuned, mistuned = (each.result("fatigue").margins[0] for each in (study, stated))
    response = stated.result("mistuning").response
    assert response.real_force and response.amplitude.tuned == pytest.approx(tuned.amplitude, rel=0.01)
    assert mistuned.worst_blade == response.stress.blade and response.stress.amplification > 1.05
    assert mistuned.safety_factor == pytest.approx(
        tuned.safety_factor / response.stress.amplification, rel=0.01
    )
    unused = project.replace(mistuning=settings.replace(in_fatigue=False))
    assert study.with_project(unused).state("fatigue") == "solved"
    short = project.replace(mistuning=bs.Mistuning(patterns=[listed("stiffness", (1, 2))]))
    assert "left out" in bs.solve(study.with_project(short), "fatigue").result("fatigue").doubts[-1]


def test_a_free_wheel_drifting_at_0_hz_is_no_resonance():
    free = solids.project(RING.replace(fixed=RING.fixed & False), sweep=bs.SweepSettings(to_rpm=0, modes=5))
    result = solved(
        bs.Study(free), patterns=[listed("stiffness", SCATTER)], order=2, loss_factor=0.01, whole_wheel=True
    )
    assert result.frequencies_hz == pytest.approx(result.exact_hz, rel=2e-4)
    worst = result.response.amplitude
    assert worst.frequency_hz == pytest.approx(
        worst.tuned_hz, rel=0.02
    ) and worst.amplification < whitehead_bound(BLADES)
