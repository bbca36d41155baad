import numpy as np
import pytest

import bladestudio as bs
from bladestudio.analysis.modes.fields import SweepFields
from bladestudio.analysis.structure.stress import measure
from bladestudio.model.loads import GasLoad, Loads, SpeedLaw, TemperatureField
from tests import solids
from tests.solids import DENSITY, POISSON, YOUNG

CONSTANT = SpeedLaw(exponent=0)
TABLE = [{"speed_rpm": s, "factor": f} for s, f in ((500, 0.1), (2000, 0.6), (5000, 1))]
EXPANSION = 1.2e-5
PRESTRESS = pytest.mark.parametrize("prestress", ["large", "linear"])


def hot_part(young_at_520=YOUNG, poisson=POISSON):
    table = [
        {"young": YOUNG, "poisson": poisson, "expansion": EXPANSION},
        {"temperature_c": 520, "young": young_at_520, "expansion": EXPANSION},
    ]
    return bs.Part(material=bs.Material(name="Steel", density=DENSITY, table=table))


def static(project, loads, rpm=0, prestress="large"):
    project = project.replace(loads=loads, static={"speed_rpm": rpm, "prestress": prestress})
    return bs.solve(project, ["static"]).result("static")


def gas(law=CONSTANT, **values):
    return Loads(gas=GasLoad(stations=[{"span_percent": 0, **values}], law=law))


def heat(*rows, law=CONSTANT):
    return Loads(
        temperature=TemperatureField(stations=[{"radius": r, "temperature_c": t} for r, t in rows], law=law)
    )


@PRESTRESS
@pytest.mark.parametrize("load", [{"lift": 2.0}, {"pressure": 100.0}])
def test_uniform_load_on_a_cantilever(prestress, load):
    """The chord lies along Z, so lift is towards +Y: 2 N/m on 0.2 m."""
    project = solids.project(solids.bar(counts=(80, 1, 1), setting=np.pi / 2), poisson=0.0)
    result = static(project, gas(**load), prestress=prestress)
    follows = -2 * result.displacement[:, 1].max() * ("pressure" in load and prestress == "large")
    assert result.root_force == pytest.approx([follows, 0.4, 0], abs=2e-5)
    assert result.root_moment == pytest.approx([0, 0, 0.04], abs=2e-5)
    assert result.displacement[:, 1].max() == pytest.approx(
        2 * 0.2**4 / (8 * YOUNG * 0.02 * 0.002**3 / 12), rel=2e-3
    )
    assert result.peak_von_mises == pytest.approx(0.04 * 6 / (0.02 * 0.002**2), rel=5e-3)


def test_drag_and_moment_that_grow_with_span_and_speed():
    rows = [{"span_percent": 0}, {"span_percent": 100, "drag": 30.0, "moment": 0.6}]
    loads = Loads(gas=GasLoad(stations=rows, law=SpeedLaw(reference_rpm=20, exponent=1)))
    project = solids.project(solids.bar(width=0.01, thickness=0.009, counts=(20, 4, 4), setting=np.pi / 2))
    result = static(project, loads, rpm=10)
    pull = DENSITY * 0.2 * 9e-5 * 0.2 * (np.pi / 3) ** 2
    assert result.root_force == pytest.approx([pull, 0, 1.5], rel=1e-3, abs=1e-4)
    assert result.root_moment == pytest.approx([0.03, -0.2, 0], abs=1e-4)
    torsion = 0.01 * 0.009**3 * (1 / 3 - 0.21 * 0.9 * (1 - 0.9**4 / 12)) * YOUNG / 2.6
    assert np.radians(result.untwist_deg) == pytest.approx(0.3 * 0.2**2 / 3 / torsion, rel=0.01)


@pytest.mark.parametrize("twist", [0.6, -0.6])
def test_a_twisted_blade_untwists(twist):
    result = static(solids.project(solids.bar(twist=twist, width=0.04, setting=1.5)), Loads(), rpm=6000)
    tip = np.isclose(result.mesh.nodes[:, 0], 0.3)
    before, after = (
        p[tip, 1] + 1j * p[tip, 2] for p in (result.mesh.nodes, result.mesh.nodes + result.displacement)
    )
    turn = np.degrees(np.angle(np.vdot(before - before.mean(), after - after.mean())))
    assert result.untwist_deg == pytest.approx(-np.sign(twist) * turn, rel=0.05)


@PRESTRESS
def test_radial_temperature_in_a_free_annulus(prestress):
    """Timoshenko and Goodier, thermal stress in a thin disk."""
    a, b, rise = 0.05, 0.15, 30
    mesh = solids.annulus(24, a, b, thickness=0.01, counts=(24, 2, 1))
    project = solids.project(mesh.replace(fixed=mesh.fixed & False)).replace(blade_part=hot_part())
    result = static(project, heat((a, 20), (b, 20 + rise)), prestress=prestress)
    r = np.hypot(*mesh.nodes[:, :2].T)

    def integral(r):
        return rise / (b - a) * ((r**3 - a**3) / 3 - a * (r**2 - a**2) / 2)

    hoop = EXPANSION * YOUNG / r**2 * ((r**2 + a**2) / (b**2 - a**2) * integral(b) + integral(r))
    hoop -= EXPANSION * YOUNG * rise * (r - a) / (b - a)
    assert measure("hoop", result.stress, mesh.nodes) == pytest.approx(hoop, abs=0.01 * np.abs(hoop).max())


@PRESTRESS
def test_an_evenly_hot_bar_grows_with_its_support_and_softens(prestress):
    sweep = {"modes": 1, "prestress": prestress}
    cold = solids.project(solids.bar(counts=(10, 1, 1)), sweep=sweep).replace(
        blade_part=hot_part(0.64 * YOUNG)
    )
    result = static(cold, heat((0, 520)), prestress=prestress)
    assert result.tip_growth == pytest.approx(0.3 * 500 * EXPANSION, rel=1e-3)
    assert result.peak_von_mises < 1
    hot, cold = (
        bs.natural_frequencies(p, [0]).frequencies_hz for p in (cold.replace(loads=heat((0, 520))), cold)
    )
    assert hot == pytest.approx(0.8 * cold, rel=1e-4)


def test_a_bar_between_rigid_walls_is_compressed():
    mesh = solids.bar(0.02, 0.02, 0.02, counts=(2, 1, 1))
    ends = np.isclose(np.abs(mesh.nodes[:, 0] - 0.11), 0.01)
    mesh = mesh.replace(fixed=np.column_stack([ends, *np.isclose(mesh.nodes[:, 1:], 0).T]))
    loads = Loads(temperature=heat((0, 70)).temperature.replace(support="rigid"))
    result = static(solids.project(mesh).replace(blade_part=hot_part()), loads, prestress="linear")
    assert result.stress[:, 0] == pytest.approx(-YOUNG * EXPANSION * 50)


@PRESTRESS
@pytest.mark.parametrize(
    "law", [{"exponent": power} for power in (0, 1, 1.5, 2)] + [{"table": TABLE}], ids=str
)
def test_loads_that_vary_with_speed_are_interpolated_as_well_as_the_spin(prestress, law):
    law = SpeedLaw(reference_rpm=6000, **law)
    loads = heat((0.05, 40), (0.15, 60), law=law).replace(gas=gas(law, pressure=2e4).gas)
    sweep = {"to_rpm": 6000, "modes": 2, "prestress": prestress}
    project = solids.project(solids.annulus(4, counts=(4, 3, 1)), sweep=sweep, loads=loads)
    project = project.replace(blade_part=hot_part(0.8 * YOUNG))
    swept = bs.solve(project, ["modes"]).result("modes")
    fields = SweepFields(swept)
    plain = project.replace(sweep=project.sweep.replace(method="plain"))
    for rpm in (200, 700, 4400):
        expected = bs.natural_frequencies(plain, [rpm]).frequencies_hz[:, 0]
        assert bs.frequencies_at(swept, rpm) == pytest.approx(expected, rel=1e-4)
        stress = static(project, loads, rpm, prestress).stress
        assert np.abs(fields.mean_stress(rpm) - stress).max() < 1e-3 * np.abs(fields.mean_stress(6000)).max()
    unloaded = bs.natural_frequencies(project.replace(loads=Loads()), [4400]).frequencies_hz[:, 0]
    assert np.abs(expected / unloaded - 1).max() > 5e-3


def test_a_speed_table_is_level_past_its_ends_and_never_overshoots():
    law = SpeedLaw(table=[{"speed_rpm": s, "factor": f} for s, f in ((1000, 0.1), (2000, 1), (3000, 1))])
    assert [law.factor(rpm) for rpm in (0, 1000, 2000, 2500, 9000)] == pytest.approx([0.1, 0.1, 1, 1, 1])


def test_missing_and_short_tables_are_named():
    project = solids.project(solids.bar(counts=(4, 1, 1)))
    with pytest.raises(bs.InputError, match="thermal expansion of the blade"):
        static(project, heat((0, 100)))
    warnings = static(project.replace(blade_part=hot_part()), heat((0.1, 20), (0.3, 700))).warnings
    assert any("700 °C, outside its table of moduli" in warning for warning in warnings)


def test_the_remainder_completes_the_static_response():
    mesh = solids.annulus(5, counts=(3, 2, 1), cone=0.02)
    sweep = bs.solve(solids.project(mesh, sweep={"to_rpm": 0, "modes": 1}), ["modes"]).result("modes")
    (whole, numbers), tip = solids.whole_wheel(mesh), mesh.nodes[:, 0].argmax()
    forces, everywhere = np.zeros(mesh.nodes.shape), np.zeros(whole.nodes.shape, complex)
    forces[tip, 2], everywhere[numbers[:, tip], 2] = 1, np.exp(4j * np.pi * np.arange(5) / 5)
    stiffness, _, free = solids.dense_matrices(whole)
    expected = np.vdot(everywhere.ravel()[free], np.linalg.solve(stiffness, everywhere.ravel()[free])) / 5
    harmonic = sweep.harmonics[2]
    modal = harmonic.coefficients.conj().T @ (sweep.basis.T @ forces.ravel())
    held = np.vdot(modal, np.linalg.solve(harmonic.stiffness[0], modal))
    assert abs(held / expected - 1) > 1e-3
    assert held + SweepFields(sweep).remainder(2, forces)[tip, 2] == pytest.approx(expected, rel=1e-5)
