"""The ring's frequency equation against a whole ring, closed forms and the paper."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.linalg import null_space
from scipy.optimize import brentq

import bladestudio as bs
from bladestudio.analysis.classical.ring import top_view
from bladestudio.analysis.classical.ring.inertia import rotary_matrices
from bladestudio.analysis.classical.ring.roots import LoneBlades, squared_frequencies
from bladestudio.analysis.classical.ring.tables import mode_table
from bladestudio.model.beam import BeamSettings, BeamStation
from bladestudio.study.review import Review
from tests.analysis.classical.ring.rings import contact_rows, shrouded, whole_ring


def solved(project):
    return bs.solve(project, ["shrouded_ring"]).result("shrouded_ring")


@pytest.mark.parametrize(
    ("count", "ring"),
    [
        (5, {"contact": "hinge", "hinge_axial": 0.005, "hinge_tangential": -0.02}),
        (4, {"contact": "hinge", "span_percent": 60, "speed_rpm": 6000}),
        (5, {"contact": "sliding", "span_percent": 70, "contact_angle_deg": -55, "hinge_axial": 0.005}),
        (6, {"contact": "sliding", "speed_rpm": 6000}),
        (3, {"contact": "sliding", "contact_angle_deg": 0}),
        (5, {"contact": "hinge", "radial_hold": True, "hinge_axial": 0.005, "hinge_tangential": 0.03}),
        (2, {"contact": "free"}),
    ],
)
def test_every_number_of_waves_matches_the_whole_ring(count, ring):
    project = shrouded(count, mass=0.03, inertia=1e-5, **ring)
    result = solved(project)
    waves = np.minimum(np.arange(count), count - np.arange(count))
    listed = np.sort(result.frequencies_hz[waves].ravel())
    hertz, motions = whole_ring(project, result.platform, 8 * count)
    complete = (listed <= result.frequencies_hz[:, -1].min()).sum()
    assert listed[:complete] == pytest.approx(hertz[:complete], rel=1e-5)
    for (wave, mode), frequency in np.ndenumerate(result.frequencies_hz):
        alike = motions[np.abs(hertz / frequency - 1) < 1e-5] * [1, 1, result.platform.pitch]
        shape = np.outer(np.exp(2j * np.pi * wave * np.arange(count) / count), result.motions[wave, mode])
        span = alike.reshape(len(alike), -1).T
        assert span @ np.linalg.lstsq(span, shape.ravel())[0] == pytest.approx(shape.ravel(), abs=1e-3)


@settings(max_examples=40)
@given(st.integers(0, 2**31), st.integers(1, 3))
def test_roots_at_poles_and_double_roots_are_counted(seed, rows):
    random = np.random.default_rng(seed)
    squares = np.sort(random.integers(1, 7, 10)).astype(float)
    platform = random.normal(size=(3, 10)) * (random.random((3, 10)) < 0.4)
    platform[:, -3:] += np.eye(3)
    conditions = random.normal(size=(rows, 3)) + 1j * random.normal(size=(rows, 3))
    allowed = null_space(conditions @ platform)
    exact = 1 / np.linalg.eigvalsh(allowed.conj().T @ (allowed / squares[:, None]))[::-1]
    found = squared_frequencies(LoneBlades(1 / squares[None], platform[None]), conditions[None], 7)
    assert found[0] == pytest.approx(exact[:7], rel=1e-7)


def test_uniform_blades_from_a_table_satisfy_the_papers_equation():
    """Its (3.3), with the exact dynamic stiffnesses; a hinge at mid-pitch gives u = 0, v* = cot(α/2) / 2."""
    area, flap, edge, torsion, length, count = 4e-5, 1.4e-11, 1.3e-9, 5e-11, 0.15, 25
    section = {"area": area, "flap_inertia": flap, "edge_inertia": edge, "torsion_constant": torsion}
    stations = tuple(BeamStation(radius=radius, **section) for radius in (0.15, 0.15 + length))
    project = shrouded(blade_count=count, thickness=1e-6, width=0.02, mass=0, inertia=0, modes=3)
    result = solved(project.replace(geometry=None, beam=BeamSettings(stations=stations, shear=False)))

    def equation(hertz, waves):
        omega, rigidity = 2 * np.pi * hertz, 210e9 / 2.6 * torsion
        b = length * (7800 * area * omega**2 / (210e9 * edge)) ** 0.25
        k = omega * np.sqrt(7800 * (flap + edge) / rigidity)
        bending = (1 + np.cos(b) * np.cosh(b)) / (np.sin(b) * np.cosh(b) - np.cos(b) * np.sinh(b))
        arm = result.platform.pitch / 2 / np.tan(np.pi * waves / count)
        twisting = rigidity * k / np.tan(k * length)
        return twisting + arm**2 * 210e9 * edge * (b / length) ** 3 * bending

    for waves in range(1, 13):
        (mode, *_) = np.flatnonzero(result.motions[waves, :, 2])
        hertz, (u, v, twist) = result.frequencies_hz[waves, mode], result.motions[waves, mode]
        assert hertz == pytest.approx(brentq(equation, 0.9 * hertz, 1.1 * hertz, (waves,)), rel=1e-4)
        assert (u, v / twist) == pytest.approx((0, -0.5j / np.tan(np.pi * waves / count)), abs=1e-5)
    row = next(row for row in mode_table(result).rows if row[0] == 5 and row[6])
    assert row[4:8] == (0, None, pytest.approx(0.5 / np.tan(np.pi / 5)), -90)


def test_the_platforms_moments_are_those_of_its_particles():
    platform = solved(shrouded()).platform
    cube = np.stack(np.meshgrid(*[np.array([-1, 1]) / 12**0.5] * 3), axis=-1).reshape(-1, 3)
    points = cube * [platform.thickness, platform.pitch, platform.width]
    points[:, 1] += points[:, 2] * np.tan(np.radians(30))
    turn = np.array([3e-4, -2e-4, 5e-4])
    swing = np.cross(turn, points)
    both = [points + sign * swing + np.cross(turn, swing) / 2 for sign in (1, -1)]
    work = -platform.mass / 16 * sum((each[:, :2] ** 2 - points[:, :2] ** 2).sum() for each in both)
    stiffness, mass = rotary_matrices(platform, 1.0)
    assert turn @ stiffness @ turn == pytest.approx(work, rel=1e-4, abs=0)
    assert turn @ mass @ turn == pytest.approx(platform.mass / 8 * (swing**2).sum(), rel=1e-9, abs=0)


def test_the_curves_against_angle_are_the_rings_at_those_angles():
    curves = solved(shrouded(waves=3, speed_rpm=3000))
    for index, contact in enumerate(("hinge", "sliding", "free")):
        ring = solved(shrouded(contact=contact, contact_angle_deg=-45, speed_rpm=3000))
        assert curves.by_angle_hz[index, curves.angles_deg == -45][0] == pytest.approx(ring.frequencies_hz[3])
    assert (np.diff(curves.by_angle_hz, axis=0) <= 1e-6).all()


def test_the_top_view_keeps_the_hinges_together():
    ring = solved(shrouded(hinge_axial=0.004, hinge_tangential=0.01))
    points = top_view.moved(ring.platform, top_view.hinges(ring.platform), 0.01j * ring.motions[5, 1], 5, 36)
    assert points[1:, 0] == pytest.approx(points[:-1, 2], abs=1e-7)
    assert np.ptp(points[:, 1, 1]) > 1e-3
    assert np.linalg.matrix_rank(contact_rows(ring.platform)) == 71


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"contact_angle_deg": 90}, "degenerate"),
        ({"thickness": 0.1}, "Thickness"),
        ({"hinge_axial": 0.02}, "off the platform"),
        ({"hinge_tangential": 0.05}, "half the pitch"),
        ({"speed_rpm": 1e6}, "Speed"),
    ],
)
def test_bad_input_is_named(changes, message):
    project = shrouded()
    with pytest.raises(bs.InputError, match=message):
        solved(project.replace(shrouded_ring=project.shrouded_ring.replace(**changes)))


def test_limits_are_warned_of():
    project = shrouded(radial_hold=True, modes=2)
    assert not solved(project).warnings
    assert "platform bends" in solved(shrouded(radial_hold=True, modes=5)).warnings[0]
    assert "hoop tension" in solved(shrouded(speed_rpm=100)).warnings[0]
    assert "Radial hold" in solved(shrouded()).warnings[0]
    assert "degenerate" in solved(shrouded(contact="sliding", contact_angle_deg=1)).warnings[0]
    bonded = project.geometry.replace(shroud=project.geometry.shroud.replace(contact="bonded"))
    ring = solved(project.replace(geometry=bonded))
    assert "bonded" in ring.warnings[0] and not ring.as_wheel


def test_the_result_is_saved_and_follows_only_its_inputs(tmp_path):
    bs.save_study(bs.solve(shrouded(), ["shrouded_ring"]), tmp_path / "ring.bladestudio")
    study = bs.load_study(tmp_path / "ring.bladestudio")
    assert [table.name for table in Review(study).tables.values()] == [
        "shrouded_ring",
        "shrouded_ring_angles",
    ]
    project = study.project
    assert (
        study.with_project(project.replace(sweep=bs.SweepSettings(modes=2))).state("shrouded_ring")
        == "solved"
    )
    edited = project.replace(geometry=project.geometry.replace(blade_count=37))
    assert study.with_project(edited).state("shrouded_ring") == "out of date"


def test_blades_on_axial_pins_swing_together_freely():
    ring = solved(shrouded().replace(beam=BeamSettings(root="axial_pin")))
    assert ring.frequencies_hz[0, 0] == 0 and (ring.frequencies_hz[1:] > 10).all()
    assert "0 Hz" in ring.warnings[-1] and not ring.as_wheel


def test_slender_blades_with_sliding_platforms_agree_with_the_solid():
    project = bs.load_study(bs.examples()["Slender blades, as a shrouded ring"]).project
    study = bs.solve(project, ["modes", "shrouded_ring"])
    (table,) = (each for each in Review(study).tables.values() if each.name == "shrouded_ring_against_3d")
    assert study.result("shrouded_ring").as_wheel and len(table.rows) == 25 * 3
    assert max(abs(row[-1]) for row in table.rows) < 2
