import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import bladestudio as bs
from bladestudio.analysis.structure.stress import measure
from tests import solids
from tests.solids import DENSITY, POISSON, YOUNG


def static(project, rpm, prestress="large"):
    project = project.replace(static=bs.StaticSettings(speed_rpm=rpm, prestress=prestress))
    return bs.solve(project, ["static"]).result("static")


@pytest.mark.parametrize("prestress", ["large", "linear"])
def test_spinning_annulus_with_free_edges(prestress):
    """Timoshenko and Goodier, rotating disks. The bore is held only against sliding and turning."""
    a, b, rpm = 0.05, 0.15, 6000
    mesh = solids.annulus(12, a, b, thickness=0.002, counts=(16, 4, 1))
    radius = np.hypot(*mesh.nodes[:, :2].T)
    fixed = np.zeros_like(mesh.fixed)
    fixed[:, 2] = np.isclose(mesh.nodes[:, 2], 0)
    fixed[:, 1] = np.isclose(mesh.nodes[:, 1], 0)
    result = static(solids.project(mesh.replace(fixed=fixed)), rpm, prestress)
    scale = (3 + POISSON) / 8 * DENSITY * (rpm * np.pi / 30) ** 2
    radial = scale * (a**2 + b**2 - (a * b / radius) ** 2 - radius**2)
    hoop = scale * (a**2 + b**2 + (a * b / radius) ** 2 - (1 + 3 * POISSON) / (3 + POISSON) * radius**2)
    assert measure("hoop", result.stress, mesh.nodes) == pytest.approx(hoop, rel=0.01)
    assert measure("radial", result.stress, mesh.nodes) == pytest.approx(radial, abs=0.01 * hoop.max())
    assert measure("radial", result.stress, mesh.nodes).max() == pytest.approx(radial.max(), rel=0.01)
    assert result.tip_growth == pytest.approx(b * hoop.min() / YOUNG, rel=0.01)


def test_generated_disk_clamped_at_its_bore():
    """The same solution with u = 0 at the bore; the blades are all but weightless.

    A clamp also holds the thickness, so plane stress is exact there only for a Poisson's ratio of 0.
    """
    a, b, rpm = 0.05, 0.15, 6000
    wheel = bs.flat_wheel(24, 0.002, a, b, 0.17, 0.004)
    project = bs.Project(
        geometry=wheel,
        blade_part=bs.Part(material=bs.Material.constant("Foam", 1e9, POISSON, 30)),
        disk_part=bs.Part(material=bs.Material.constant("Steel", YOUNG, 0.0, DENSITY)),
    )
    result = static(project, rpm, "linear")
    load = DENSITY * (rpm * np.pi / 30) ** 2 / 8
    first, second = np.linalg.solve([[1, -1 / a**2], [1, 1 / b**2]], [load * a**2, 3 * load * b**2])
    radius = np.hypot(*result.mesh.nodes[:, :2].T)
    web = radius < 0.93 * b
    radial = first + second / radius**2 - 3 * load * radius**2
    hoop = first - second / radius**2 - load * radius**2
    for key, expected in (("radial", radial), ("hoop", hoop)):
        found = measure(key, result.stress, result.mesh.nodes)
        assert found[web] == pytest.approx(expected[web], abs=0.01 * radial[web].max())


def test_mean_stress_along_a_bar():
    result = static(solids.project(solids.bar(length=0.2, hub=0.1, counts=(20, 2, 1))), 6000)
    expected = DENSITY * (200 * np.pi) ** 2 * (0.3**2 - result.span.radius**2) / 2
    assert result.span.radius == pytest.approx(np.linspace(0.1, 0.3, 21), abs=5e-4)
    assert result.span.mean_radial == pytest.approx(expected, abs=0.01 * expected[0])
    assert result.span.peak_von_mises.max() == result.peak_von_mises


def test_yield_linear_theory_and_temperature_are_warned_of():
    rows = [bs.MaterialPoint(young=YOUNG, poisson=POISSON, yield_strength=5e7)]
    part = bs.Part(material=bs.Material(name="Soft", density=DENSITY, table=rows), temperature_c=400)
    project = solids.project(solids.bar(twist=0.5, lean=0.002)).replace(blade_part=part)
    warnings = " ".join(static(project, 6000, "linear").warnings)
    assert "above its yield strength of 50 MPa" in warnings
    assert "use large deflection" in warnings
    assert "400 °C, outside its table" in warnings


@pytest.mark.parametrize("prestress", ["large", "linear"])
def test_a_disk_without_supports_spins_all_the_same(prestress):
    mesh = solids.annulus(12, 0.05, 0.15, counts=(24, 4, 1))
    result = static(solids.project(mesh.replace(fixed=mesh.fixed & False)), 6000, prestress)
    bore = DENSITY * (200 * np.pi) ** 2 / 4 * ((3 + POISSON) * 0.15**2 + (1 - POISSON) * 0.05**2)
    assert result.peak_von_mises == pytest.approx(bore, rel=0.01)
    assert "not fully supported" in result.warnings[0]


@given(st.integers(0, 1000))
def test_von_mises_of_a_vibration_is_its_peak_over_a_cycle(seed):
    stress = np.random.default_rng(seed).normal(size=12).view(complex)
    cycle = (stress * np.exp(1j * np.linspace(0, np.pi, 2000))[:, None]).real
    low, middle, high = np.linalg.eigvalsh(cycle[:, [[0, 3, 5], [3, 1, 4], [5, 4, 2]]]).T
    expected = np.sqrt(((high - middle) ** 2 + (middle - low) ** 2 + (high - low) ** 2) / 2).max()
    assert bs.von_mises(stress) == pytest.approx(expected, rel=1e-5)
