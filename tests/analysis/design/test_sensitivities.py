"""Sensitivities and the metal map against finite differences of full solves."""

import numpy as np
import pytest

from bladestudio.analysis.design.dimensions import with_changes, within_range
from bladestudio.analysis.design.equilibrium import Equilibrium
from bladestudio.analysis.design.meshes import Mesher
from bladestudio.analysis.design.sensitivity import frequency_rates, stress_rates
from bladestudio.analysis.modes.frequencies import natural_frequencies
from bladestudio.analysis.structure.solid import quadrature_of
from bladestudio.core.progress import Ticker, silent
from bladestudio.geometry.presets import flat_wheel
from bladestudio.model.mesh import ImportedMesh
from bladestudio.study.study import solve
from tests.analysis.design.plates import plate, solved_plate


def at_one_speed(project, speed_rpm, **sweep):
    sweep = {"from_rpm": speed_rpm, "to_rpm": speed_rpm, "modes": 2, **sweep}
    return project.replace(sweep=sweep, static={"speed_rpm": speed_rpm, "prestress": "large"})


def on_mesh(project, mesh):
    return project.replace(geometry=ImportedMesh(sector=mesh))


def either_side(project, name):
    """Two designs a little apart in this dimension, and how far."""
    low, high = within_range(project, name, -0.1, 0.1)
    return [
        on_mesh(project, Mesher(project).mesh(with_changes(project, {name: x}))) for x in (low, high)
    ], high - low


def differences(project, name):
    sides, step = either_side(project, name)
    back, ahead = (natural_frequencies(each).frequencies_hz[:, 0] for each in sides)
    return (ahead - back) / step


def test_a_thin_plate_at_rest_follows_its_thickness():
    project = solved_plate().project.replace(detuning={"speed_rpm": 0})
    result = solve(solved_plate().with_project(project), ["sensitivity"]).result("sensitivity")
    percent = dict(
        zip(result.dimensions, 100 * result.hz_per_unit[:, 0, 0] / result.frequencies_hz[0, 0], strict=True)
    )
    assert percent["thickness"] == pytest.approx(1, abs=0.01)
    assert percent["stagger"] == pytest.approx(0, abs=1e-3)
    mass = dict(zip(result.dimensions, result.mass_percent, strict=True))
    assert [mass[name] for name in ("chord", "tip chord", "tip crop")] == pytest.approx(
        [1, 0.5, -0.25], abs=0.005
    )
    for name in ("root thickness", "tip crop"):
        wanted = differences(at_one_speed(project, 0), name)
        assert result.hz_per_unit[result.dimensions.index(name)] == pytest.approx(wanted, rel=3e-3)


@pytest.mark.parametrize(
    ("project", "names"),
    [
        (at_one_speed(plate(20, 50), 15000), ("tip thickness", "stagger")),
        (
            at_one_speed(
                plate(20, 50, mesh={"density": "draft", "model": "shell"}), 9000, prestress="linear"
            ),
            ("chord",),
        ),
        (
            at_one_speed(plate(geometry=flat_wheel(6, 0.004, 0.05, 0.09, 0.13, 0.03)), 9000, coriolis=True),
            ("disk thickness",),
        ),
    ],
    ids=["untwisting", "shells", "wheel"],
)
def test_sensitivities_at_speed_match_finite_differences(project, names):
    sweep = solve(project, ["modes"]).result("modes")
    state = Equilibrium(sweep.solid, project.sweep.to_rpm, sweep.prestress == "large", Ticker())
    motions = [Mesher(project).rates(name, sweep.solid.mesh, {}) for name in names]
    rates = frequency_rates(sweep, state, motions, sweep.nodal_diameters, silent)
    for name, rate in zip(names, rates, strict=True):
        assert rate == pytest.approx(differences(project, name), rel=3e-3)
    if "stagger" in names:
        sides, step = either_side(project, names[0])
        back, ahead = (solve(each, ["static"]).result("static") for each in sides)
        wanted = (ahead.peak_von_mises - back.peak_von_mises) / step
        assert stress_rates(state, motions[0])[ahead.peak_node] == pytest.approx(wanted, rel=3e-3)


def test_the_map_of_an_imported_mesh_predicts_a_real_local_thickening():
    mesh = solved_plate().result("mesh").solid.mesh
    project = at_one_speed(on_mesh(plate(), mesh), 15000)
    study = solve(
        project.replace(detuning={"mode": {"nodal_diameter": None, "number": 1, "speed_rpm": 15000}}),
        ["metal_map"],
    )
    assert study.state("sensitivity") == "incomplete"
    found, (x, y, z) = study.result("metal_map"), mesh.nodes.T

    def mass(stretch):
        return 7800 * quadrature_of(stretched(stretch)).volumes.sum()

    def stretched(stretch):
        return mesh.replace(nodes=np.column_stack([x, y * (1 + stretch), z]))

    # The map's value on the faces, carried through the thickness.
    face = np.flatnonzero(np.isclose(y, y.max()))
    values = found.hz_per_kg[face[np.hypot(x[:, None] - x[face], z[:, None] - z[face]).argmin(axis=1)]]
    for radius, sign in ((0.122, 1), (0.165, -1)):
        bump = 0.01 * np.exp(-((x - radius) ** 2 + z**2) / 0.01**2)
        back, ahead = (
            natural_frequencies(on_mesh(project, stretched(s * bump))).frequencies_hz[0, 0, 0]
            for s in (-1, 1)
        )
        assert sign * (ahead - back) > 0
        assert mass(bump * values) - mass(-bump * values) == pytest.approx(ahead - back, rel=0.03)
