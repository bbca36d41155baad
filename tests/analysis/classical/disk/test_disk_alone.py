"""The disk alone, against Bessel functions, a shooting solution and the 3D sector."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import bladestudio as bs
from bladestudio.analysis.classical.disk.checks import annular_plate
from bladestudio.analysis.classical.disk.inputs import shape_of
from bladestudio.analysis.classical.disk.section_mesh import section_mesh
from bladestudio.core.progress import silent
from tests import solids

STEEL = bs.Part(material=bs.Material.constant("Steel", solids.YOUNG, solids.POISSON, solids.DENSITY))


def disk(*rows, **settings):
    profile = [dict(zip(("radius", "front", "back"), row, strict=True)) for row in rows]
    return bs.Project(disk_part=STEEL, disk_alone=bs.DiskAlone.checked({"profile": profile, **settings}))


def answer(project, name):
    return bs.solve(project, [name]).result(name)


def test_the_annular_plate_is_that_of_the_bessel_functions():
    for computed, exact, tolerance in annular_plate(bs.solve, silent).values():
        assert computed == pytest.approx(exact, rel=tolerance / 100)


@pytest.mark.parametrize(("element", "order", "counts"), [("cubic", 4, (10, 20)), ("quintic", 8, (4, 8))])
def test_the_rings_converge_at_their_order(element, order, counts):
    def hertz(element, count):
        project = disk((0.1, 0, 0.002), (0.2, 0, 0.002), element=element, elements=count, diameters=2)
        return answer(project, "disk_rings").frequencies_hz[2, 2]

    coarse, fine = (hertz(element, count) - hertz("quintic", 24) for count in counts)
    assert np.log2(coarse / fine) == pytest.approx(order, abs=0.6)


def test_a_tapered_plate_frees_its_rim_at_the_frequency_found():
    hertz = answer(disk((0.04, -0.003, 0.003), (0.2, -0.001, 0.001)), "disk_rings").frequencies_hz[0, 1]

    def rim_loads(hertz):
        def slopes(r, state):
            (w, slope, moment, shear), h, nu = state, 0.007 - 0.025 * r, solids.POISSON
            rigidity = solids.YOUNG * h**3 / (12 * (1 - nu**2))
            curvature = moment / (r * rigidity) - nu * slope / r
            inertia = solids.DENSITY * h * r * (2 * np.pi * hertz) ** 2 * w
            return slope, curvature, rigidity * (slope / r + nu * curvature) + shear, inertia

        shots = [solve_ivp(slopes, (0.04, 0.2), y, rtol=1e-9, atol=1e-14).y[2:, -1] for y in np.eye(4)[2:]]
        return np.linalg.det(shots)

    assert rim_loads(0.9999 * hertz) * rim_loads(1.0001 * hertz) < 0


def test_a_thick_disk_is_within_half_a_percent_of_the_3d_sector():
    def place(u, v, w):
        radius, angle = 0.04 + 0.08 * (0.15 * u + 0.85 * u**2), 2 * np.pi / 24 * (v - 0.5)
        height = (0.05 - 0.25 * (radius - 0.04)) * (w - 0.5) + 0.1 * (radius - 0.04)
        return radius * np.cos(angle), radius * np.sin(angle), height

    sector = solids.project(solids.block((9, 2, 6), place, 2.0, 24), sweep=bs.SweepSettings(modes=4))
    solid = bs.natural_frequencies(sector, [0]).frequencies_hz[:4, 0]
    result = answer(disk((0.04, -0.025, 0.025), (0.12, -0.007, 0.023), diameters=3), "disk_elasticity")
    found = np.array([[m.frequency_hz for m in result.modes if m.nodal_diameter == n][:4] for n in range(4)])
    assert found == pytest.approx(solid, rel=0.005)
    errors = [mode.plate_error_percent for mode in result.modes if mode.nodal_diameter == 3 and mode.plate_hz]
    assert 10 < errors[0] < errors[1]
    assert "Plate theory is off" in result.warnings[0]


@pytest.mark.parametrize("support", ["bore", "free"])
def test_the_two_methods_meet_in_a_thin_disk(support):
    project = disk((0.05, -0.0006, 0.0006), (0.15, -0.0004, 0.0004), support=support, diameters=2, circles=1)
    result = answer(project, "disk_elasticity")
    errors = [mode.plate_error_percent for mode in result.modes if mode.plate_hz]
    assert len(errors) == (6 if support == "bore" else 4)
    assert np.abs(errors).max() < 0.5
    assert result.warnings == answer(project, "disk_rings").warnings == ()


def test_clamped_faces_of_the_project_act_as_a_larger_bore():
    wheel = bs.flat_wheel(8, 0.001, 0.02, 0.12, 0.15, 0.01)
    project = bs.Project(
        geometry=wheel.replace(disk=wheel.disk.replace(support="faces", clamp_radius=0.05)),
        blade_part=STEEL,
        disk_alone=bs.DiskAlone(diameters=1, circles=0),
    )
    plate = answer(disk((0.05, 0, 0.001), (0.12, 0, 0.001), diameters=1, circles=0), "disk_rings")
    assert answer(project, "disk_rings").frequencies_hz == pytest.approx(plate.frequencies_hz)
    elastic = [mode.frequency_hz for mode in answer(project, "disk_elasticity").modes]
    assert elastic == pytest.approx(plate.frequencies_hz[:, 0], rel=0.01)


@pytest.mark.parametrize("seed", range(6))
def test_the_triangles_fill_a_stepped_section(seed):
    rng = np.random.default_rng(seed)
    radius = 0.03 + np.cumsum(rng.choice([1e-5, 1e-3, 0.03], 7)) + 0.02 * (np.arange(7) > 3)
    front, back = -rng.uniform(0.001, 0.02, 7), rng.uniform(0.001, 0.02, 7)
    points, triangles = section_mesh(shape_of(disk(*zip(radius, front, back, strict=True))), 0.01)
    areas = np.abs(np.linalg.det(points[triangles[:, 1:]] - points[triangles[:, :1]])) / 2
    assert areas.min() > 1e-14
    assert areas.sum() == pytest.approx(np.diff(radius) @ ((back - front)[1:] + (back - front)[:-1]) / 2)


def test_misuse_is_named():
    with pytest.raises(bs.InputError, match="row 2: the radius must be larger"):
        disk((0.1, 0, 0.01), (0.1, 0, 0.01))
    with pytest.raises(bs.InputError, match="back face"):
        disk((0.1, 0, 0), (0.2, 0, 0.01))
    with pytest.raises(bs.InputError, match="no disk profile"):
        answer(bs.Project(disk_part=STEEL), "disk_rings")
    crude = disk((0.05, 0, 0.02), (0.15, 0.02, 0.04), element="cubic", elements=3)
    text = " ".join(answer(crude, "disk_rings").warnings)
    assert all(word in text for word in ("thick", "dished", "too few"))
