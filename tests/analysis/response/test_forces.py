import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import bladestudio as bs
from bladestudio.analysis.modes.order_spectrum import pattern, source_orders
from bladestudio.analysis.response.forces import Forces
from bladestudio.analysis.response.pressure_map import BladeSurface
from bladestudio.geometry.shell.mesher import build_shell_mesh
from tests import solids
from tests.forced import damped, lift, pushed, responding

TURN = np.arange(36000) / 100
ORDERS = np.arange(1, 41)


def series(values):
    return 2 * np.fft.rfft(values)[ORDERS] / len(values)


def trapezoids(centres, width, ramp):
    away = np.abs((TURN[:, None] - centres + 180) % 360 - 180)
    return np.clip((width / 2 - away) / max(ramp, 0.01) + 0.5, 0, 1).sum(axis=1)


@given(st.integers(1, 12), st.floats(10, 60), st.sampled_from([0, 4, 10]), st.sampled_from([0, 0.3]))
def test_wakes_and_arcs_against_their_sampled_shapes(count, width, ramp, scatter):
    pitch = 360 / count
    centres = pitch * (np.arange(count) + scatter * np.random.default_rng(count).random(count))
    source = bs.Source(count=count, angles_deg=tuple(centres) if scatter else ())
    shape = trapezoids(centres, width / 100 * pitch, ramp / 100 * pitch)
    wakes = bs.Wakes(stations=lift(), depth_percent=30, width_percent=width, ramp_percent=ramp)
    arcs = bs.PartialAdmission(stations=lift(), admitted_percent=width, ramp_deg=ramp / 100 * pitch)
    assert pattern(source.replace(forcing=wakes), ORDERS) == pytest.approx(series(1 - 0.3 * shape), abs=1e-5)
    assert pattern(source.replace(forcing=arcs), ORDERS) == pytest.approx(series(shape), abs=1e-5)


def test_profiles_of_any_spacing_and_extent():
    def wavy(angles):
        return 50 + 5 * np.cos(np.radians(4 * angles + 30)) + np.sin(np.radians(12 * angles))

    uneven = np.sort(np.random.default_rng(1).uniform(-180, 180, 3000))
    for count, angles in ((1, np.arange(5, 366, 10)), (4, np.arange(0, 90, 10)), (4, uneven)):
        source = bs.Source(
            count=count, forcing=bs.Profile(stations=lift(), angles_deg=angles, values=wavy(angles))
        )
        assert pattern(source, ORDERS) == pytest.approx(series(wavy(TURN) / 50), abs=1e-4)
        assert set(source_orders(source)) == {count, 4, 12}
    squared = source.replace(forcing=source.forcing.replace(meaning="velocity"))
    assert pattern(squared, ORDERS) == pytest.approx(
        series(wavy(TURN) ** 2 / np.mean(wavy(TURN) ** 2)), abs=2e-4
    )


def test_new_orders_reach_the_resonance_table(disk):
    struts = bs.Source(name="Struts", count=6, angles_deg=(0, 50, 120, 180, 230, 300), threshold_percent=20)
    arc = bs.Source(name="Arc", forcing=bs.PartialAdmission(stations=lift()), threshold_percent=10)
    sizes = np.abs(np.exp(-1j * np.radians(np.outer(np.arange(1, 9), struts.angles_deg))).mean(axis=1))
    assert source_orders(struts) == (1 + np.flatnonzero(sizes >= 0.2 * sizes.max())).tolist() == [4, 6, 8]
    assert source_orders(arc) == [1, 3, 5, 7, 9]
    rows = responding(disk, [struts, arc], damped(0.01)).result("resonances").resonances
    assert {(8, ("Struts",)), (9, ("Arc ×9",))} <= {(row.order, row.sources) for row in rows}


def test_the_nozzle_law_lean_and_clocking():
    mesh = solids.bar(setting=np.pi / 2)
    source = bs.Source(count=10, forcing=bs.FourierSeries.nozzle_law(1000))
    assert source_orders(source) == [10, 20]
    for order, share in ((10, 0.05), (20, 0.025)):
        assert Forces(mesh, [source]).of(0, order).sum(axis=0) == pytest.approx(
            200 * share * np.array([0, 1, 0.1]), abs=0.01
        )
    leaned = source.replace(forcing=source.forcing.replace(lean_deg=18, clocking_deg=3))
    mean = np.exp(-1j * np.radians(10 * (3 + 18 * np.linspace(0, 1, 2001)))).mean()
    assert Forces(mesh, [leaned]).of(0, 10)[:, 1].sum() == pytest.approx(10 * mean, rel=0.005)


def test_a_whole_wheel_feels_the_order_blade_by_blade():
    def place(u, v, w):
        return 0.1 + 0.1 * u, 0.002 * (v - 0.5), 0.02 * (w - 0.5)

    blade = solids.block((3, 1, 1), place).replace(sectors=3)
    source = bs.Source(count=2, forcing=bs.Wakes(stations=[bs.LoadStation(span_percent=0, drag=10)]))
    whole, numbers = solids.whole_wheel(blade)
    one, every = (Forces(mesh, [source]).of(0, 2)[:, 2] for mesh in (blade, whole))
    assert every[numbers] == pytest.approx(np.outer(np.exp(4j * np.pi * np.arange(3) / 3), one))


def test_a_point_force_reports_its_move():
    forces = Forces(solids.bar(), [pushed(3, (0.32, 0, 0.001))])
    assert forces.placements[0].distance == pytest.approx(0.02)
    assert "moved 20 mm" in forces.warnings[0]
    assert forces.of(0, 6) is None


def two_sides(x, y, half):
    """A pressure of (1 + 2i) x on the top face and of −3 x on the bottom one."""
    points = np.vstack([np.column_stack([x, y, np.full(len(x), side * half)]) for side in (1, -1)])
    return points, np.concatenate([(1 + 2j) * x, -3 * x])


@pytest.mark.parametrize("layout", ["scattered", "rows"])
def test_pressure_does_not_cross_a_thin_blade(layout):
    mesh = solids.bar(thickness=0.0004, counts=(8, 1, 1))
    x, y = np.random.default_rng(0).uniform((0.1, -0.01), (0.3, 0.01), (300, 2)).T
    if layout == "rows":
        x, y = (
            each.ravel()
            for each in np.meshgrid(np.linspace(0.101, 0.299, 21), np.linspace(-0.0099, 0.0099, 60))
        )
    mapped = BladeSurface(mesh).mapped(*two_sides(x, y, 0.0002))
    assert mapped.forces[:, 2].sum() == pytest.approx(-(4 + 2j) * 0.2 * 0.2 * 0.02, rel=0.005)
    assert mapped.forces[:, 2] @ mesh.nodes[:, 0] == pytest.approx(
        -(4 + 2j) * 0.02 * (0.3**3 - 0.1**3) / 3, rel=0.01
    )
    assert mapped.error_percent < 1
    assert mapped.covered_percent > 95
    assert mapped.distance < 1e-9


def test_pressure_on_a_shell_and_what_does_not_fit():
    mesh = build_shell_mesh(bs.flat_wheel(8, 0.003, 0.035, 0.095, 0.155, 0.02), "draft")
    x, y = np.random.default_rng(0).uniform((0.095, -0.01), (0.155, 0.01), (300, 2)).T
    surface, (points, pressure) = BladeSurface(mesh), two_sides(x, y, 0.0015)
    points[:, 2] += mesh.nodes[:, 2].mean()
    total = surface.mapped(points, pressure).forces[:, 2].sum()
    assert total == pytest.approx(-(4 + 2j) * 0.125 * 0.06 * 0.02, rel=0.02)
    flat = points * [1, 1, 0] + [0, 0, mesh.nodes[:, 2].mean()]
    assert surface.mapped(flat, pressure, points - flat).forces[:, 2].sum() == pytest.approx(total, rel=1e-3)
    with pytest.raises(bs.InputError, match="side is not known"):
        surface.mapped(flat, pressure)
    with pytest.raises(bs.InputError, match="Check their unit"):
        surface.mapped(1000 * points, pressure)
    field = bs.PressureField(points=points[:300], real=pressure[:300].real, imaginary=pressure[:300].imag)
    forces = Forces(mesh, [bs.Source(forcing=bs.Pressures(fields=[field], time_factor="exp(-iωt)"))])
    assert "cover 50 %" in forces.warnings[0]
    assert forces.of(0, 1)[:, 2].sum() == pytest.approx(total * (1 - 2j) / (4 + 2j), rel=1e-3)


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"count": 3, "angles_deg": (0, 100)}, "2 angles"),
        ({"count": 2, "angles_deg": (0, 360)}, "same place"),
        ({"count": 2, "angles_deg": (0, 20), "forcing": bs.PartialAdmission(stations=lift())}, "overlap"),
        ({"forcing": bs.Profile(stations=lift(), angles_deg=[0, 1, 2, 3], values=[1, 2, 3, 4])}, "quarter"),
    ],
)
def test_bad_patterns_are_named(fields, words):
    with pytest.raises(bs.InputError, match=words):
        bs.Source.checked(fields)
