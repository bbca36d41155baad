"""The shell model through the product's own analyses, against closed forms and the solid model."""

import numpy as np
import pytest

import bladestudio as bs
from bladestudio.analysis.structure.stress import measure
from bladestudio.geometry.presets import starter_wheel
from tests.geometry.shapes import disk, prism

STEEL = bs.Part(material=bs.Material.constant("Steel", 210e9, 0.3, 7850))


def project(wheel, model="shell", density="draft", **sweep):
    mesh, sweep = bs.MeshSettings(model=model, density=density), bs.SweepSettings(**sweep)
    return bs.Project(geometry=wheel, blade_part=STEEL, mesh=mesh, sweep=sweep)


def shell_and_solid(wheel, speeds, **sweep):
    projects = (project(wheel, model, **sweep) for model in ("shell", "solid"))
    return [bs.natural_frequencies(each, speeds).frequencies_hz for each in projects]


@pytest.mark.parametrize("prestress", ["large", "linear"])
def test_twisted_blade_at_rest_and_at_speed(prestress):
    wheel = starter_wheel().replace(disk=None)
    shell, solid = shell_and_solid(wheel, [0, 20000], modes=4, prestress=prestress)
    assert shell == pytest.approx(solid, rel=0.01)
    assert solid[0, 1, 0] > 1.2 * solid[0, 0, 0]
    assert shell[:, 1] / shell[:, 0] == pytest.approx(solid[:, 1] / solid[:, 0], rel=0.002)


@pytest.mark.parametrize("stagger", [0, 45, 90])
def test_wheel_at_any_setting_angle(stagger):
    """The flapwise family follows the solid; the rest stay within what the warning says."""
    blade = prism(root=0.06, tip=0.096, chord=0.012, thickness=0.0015, stagger_deg=stagger)
    wheel = bs.Wheel(
        blade_count=24, blade=blade, disk=disk((0.0135, -0.0065, 0.0065), (0.06, -0.0065, 0.0065))
    )
    shell, solid = shell_and_solid(wheel, [0], modes=3)
    assert shell[..., 0] == pytest.approx(solid[..., 0], rel=0.025)
    assert shell == pytest.approx(solid, rel=0.04 if stagger == 90 else 0.2)


def test_spinning_disk_clamped_at_its_bore():
    """Timoshenko and Goodier's rotating disk with u = 0 at the bore; the blades are all but weightless."""
    a, b, rpm, poisson = 0.05, 0.15, 3000, 0.3
    spinning = project(bs.flat_wheel(24, 0.002, a, b, 0.17, 0.01), density="normal").replace(
        blade_part=bs.Part(material=bs.Material.constant("Foam", 1e9, 0.3, 30)),
        disk_part=STEEL,
        static=bs.StaticSettings(speed_rpm=rpm),
    )
    result = bs.solve(spinning, ["static"]).result("static")
    load = 7850 * (rpm * np.pi / 30) ** 2 / 8
    conditions = [[1 - poisson, -(1 + poisson) / a**2], [1, 1 / b**2]]
    first, second = np.linalg.solve(conditions, [load * (1 - poisson**2) * a**2, (3 + poisson) * load * b**2])
    nodes = result.mesh.nodes
    radius = np.hypot(*nodes[:, :2].T)
    radial = first + second / radius**2 - (3 + poisson) * load * radius**2
    hoop = first - second / radius**2 - (1 + 3 * poisson) * load * radius**2
    web = (radius > 1.01 * a) & (radius < 0.99 * b)
    assert measure("radial", result.stress, nodes)[web] == pytest.approx(radial[web], abs=0.02 * radial.max())
    # The slender triangles near the bore disturb the stress across them, to first order in their size.
    misses = np.abs(measure("hoop", result.stress, nodes) - hoop) / radial.max()
    assert misses[web].max() < 0.05
    assert misses[web & (radius > 1.5 * a)].max() < 0.02
    assert result.peak_von_mises == pytest.approx(radial.max() * np.sqrt(1 - poisson + poisson**2), rel=0.03)


def test_the_example_runs_every_analysis():
    example = bs.load_study(bs.examples()["Model wheel, 24 blades, in shells"]).project
    example = example.replace(
        mesh=example.mesh.replace(density="draft"), sweep=example.sweep.replace(modes=2, speed_count=2)
    )
    study = bs.solve(bs.solve(example), ["convergence"])
    assert study.result("mesh").solid.mesh.has_shells
    assert study.result("mesh").disk_mass == pytest.approx(
        7850 * 0.002 * np.pi * (0.06**2 - 0.0135**2), rel=1e-3
    )
    assert study.result("modes").labels[12][0][0] == "1F"
    assert 0 < study.result("convergence").largest_change_percent < 1
    assert not study.result("convergence").warnings


def test_warnings_reach_the_results():
    filleted = project(bs.Wheel(blade_count=9, blade=prism(), fillet_radius=0.002), modes=1)
    assert "fillet" in bs.natural_frequencies(filleted, [0]).warnings[0]
    assert "fillet" in bs.solve(filleted, ["static"]).result("static").warnings[0]


def test_imported_blade_on_a_sloping_hub(shared):
    blade = bs.read_blade(shared / "public" / "rotor37-geomturbo" / "Rotor37_Autoblade.geomTurbo").blade
    shell, solid = shell_and_solid(bs.Wheel(blade_count=36, blade=blade), [0], modes=4)
    assert shell == pytest.approx(solid, rel=0.015)
    wheel = bs.Wheel(blade_count=36, blade=blade, disk=bs.fitted_disk(blade, 36))
    shell, solid = (bs.solve(project(wheel, model), ["mesh"]).result("mesh") for model in ("shell", "solid"))
    assert (shell.blade_mass, shell.disk_mass) == pytest.approx(
        (solid.blade_mass, solid.disk_mass), rel=0.005
    )
    assert shell.polar_inertia == pytest.approx(solid.polar_inertia, rel=0.02)
