"""The shaft model against closed forms and finite elements, and shapes from a table."""

import numpy as np
import pytest
from scipy.linalg import eig, eigh
from scipy.optimize import brentq

from bladestudio.analysis.balancing.checks import uniform_shaft
from bladestudio.analysis.structure.solid import solving
from bladestudio.core.errors import InputError, SolveError
from bladestudio.core.progress import silent
from bladestudio.model.balancing import Balancing
from bladestudio.study.study import solve
from tests.analysis.balancing.rotors import answer, drum


@pytest.fixture(autouse=True, scope="module")
def one_blas_thread():
    with solving():
        yield


def uniform(diameter, stiffness=None, density=7850, **modes):
    rotor = {
        "parts": [{"position": 0, "mass": 1}] * (not density),
        "bearings": [{"position": z, "stiffness": stiffness} for z in (0, 1)],
        "shaft": [{"length": 1, "outer_diameter": diameter, "density": density}],
    }
    return answer(Balancing.checked({"rotor": rotor, "modes": modes}), "critical_speeds")


def test_a_uniform_shaft_on_rigid_bearings():
    for computed, reference, tolerance in uniform_shaft(solve, silent).values():
        assert computed == pytest.approx(reference, rel=tolerance / 100)
    result, waves = uniform(0.02, count=6), np.pi * np.arange(1, 7)
    assert result.speeds_rpm * np.pi / 30 == pytest.approx(waves**2 * 0.005 * np.sqrt(210e9 / 7850), rel=1e-5)
    assert np.abs(result.shapes) == pytest.approx(np.abs(np.sin(np.outer(waves, result.positions))), abs=1e-3)
    assert result.modal_masses == pytest.approx([7850 * np.pi * 1e-4 / 2] * 6, rel=1e-3)
    assert not result.warnings


def test_a_uniform_shaft_on_springs():
    spring = 1e5 / (210e9 * np.pi * 0.02**4 / 64)

    def symmetric(x):
        return x**3 * (np.sin(x / 2) + np.cos(x / 2) * np.tanh(x / 2)) - 2 * spring * np.cos(x / 2)

    def antisymmetric(x):
        return x**3 * (np.sin(x / 2) / np.tanh(x / 2) - np.cos(x / 2)) - 2 * spring * np.sin(x / 2)

    roots = np.array(
        [brentq(symmetric, 0.1, np.pi), brentq(antisymmetric, 1, 6.28), brentq(symmetric, 4, 9.4)]
    )
    exact = roots**2 * 0.005 * np.sqrt(210e9 / 7850)
    assert uniform(0.02, 1e5).speeds_rpm * np.pi / 30 == pytest.approx(exact, rel=1e-5)


def test_a_thick_shaft_in_forward_whirl_against_timoshenko():
    area, second = np.pi * 0.2**2 / 4, np.pi * 0.2**4 / 64
    shear, exact = 6 * 1.3 / 8.8 * 210e9 / 2.6 * area, []
    for k in np.pi * np.arange(1, 4):
        stiffness = [[shear * k**2, -shear * k], [-shear * k, 210e9 * second * k**2 + shear]]
        exact.append(np.sqrt(eig(stiffness, 7850 * np.diag([area, -second]))[0].real.max()))
    assert uniform(0.2, shear=True).speeds_rpm * np.pi / 30 == pytest.approx(exact, rel=1e-3)
    assert "Switch Shear on" in uniform(0.2).warnings[0]


def test_a_stepped_overhung_rotor_against_finite_elements():
    settings, h = drum(modes={}), 0.01
    stiffness, mass = np.zeros((2, 222, 222))
    scale = np.outer([1, h, 1, h], [1, h, 1, h])
    bending = scale * [[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]] / h**3
    heavy = scale * [[156, 22, 54, -13], [22, 4, 13, -3], [54, 13, 156, -22], [-13, -3, -22, 4]] * h / 420
    for element in range(110):
        outer, inner = (0.05, 0) if element < 20 else (0.07, 0.05)
        block = (slice(2 * element, 2 * element + 4),) * 2
        stiffness[block] += 210e9 * np.pi / 64 * (outer**4 - inner**4) * bending
        mass[block] += 7850 * np.pi / 4 * (outer**2 - inner**2) * heavy
    for part in settings.rotor.parts:
        row = 2 * round(part.position / h)
        mass[[row, row + 1], [row, row + 1]] += part.mass, part.diametral_inertia - part.polar_inertia
    for bearing in settings.rotor.bearings:
        stiffness[(2 * round(bearing.position / h),) * 2] += bearing.stiffness
    values, vectors = eigh(mass, stiffness, subset_by_index=(219, 221))
    lowest, result = [2, 1, 0], answer(settings, "critical_speeds")
    assert result.speeds_rpm * np.pi / 30 == pytest.approx(values[lowest] ** -0.5, rel=1e-5)
    for mode, vector in enumerate(vectors.T[lowest]):
        vector = vector / max(vector[::2], key=abs)
        for curve, nodal in ((result.shapes, vector[::2]), (result.slopes, vector[1::2])):
            at_nodes = np.interp(h * np.arange(111), result.positions, curve[mode])
            assert at_nodes == pytest.approx(nodal, abs=2e-3 * np.abs(nodal).max())
        assert result.modal_masses[mode] == pytest.approx(vector @ mass @ vector, rel=2e-3)


def test_a_rotor_whose_mass_cannot_move():
    with pytest.raises(SolveError, match="no critical speed"):
        uniform(0.02, density=0)


@pytest.mark.parametrize("complete", [False, True])
def test_a_table_of_the_shafts_own_shapes_gives_the_same_answer(complete):
    modes = answer(drum(modes={}), "critical_speeds")
    points = [
        {
            "mode": mode + 1,
            "position": z,
            "deflection": -7 * np.interp(z, modes.positions, modes.shapes[mode]),
            "slope": -7 * np.interp(z, modes.positions, modes.slopes[mode]) if complete else None,
        }
        for z in np.linspace(1.1, 0, 56)
        for mode in range(3)
    ]
    speeds = [
        {"speed_rpm": speed, "modal_mass": 49 * mass if complete else None}
        for speed, mass in zip(modes.speeds_rpm, modes.modal_masses, strict=True)
    ]
    typed = answer(drum(modes={"source": "table", "speeds": speeds, "points": points}))
    own = answer(drum(modes={}))
    assert typed.parameters == pytest.approx(own.parameters, rel=0.01)
    assert [r.amplitude for r in typed.outcomes] == pytest.approx(
        [r.amplitude for r in own.outcomes], rel=0.01
    )


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([(1, 0, 0), (1, 1.1, 1)], "has 2 points"),
        ([(1, 0, 0), (1, 0.5, 1), (1, 1, 0)], "Add points to cover the rotor"),
        ([(1, 0, 0), (1, 0, 1), (1, 1.1, 0)], "two points at 0 mm"),
        ([(1, 0, 0), (1, 0.5, 0), (1, 1.1, 0)], "zero everywhere"),
        ([(1, 0, 0, 1), (1, 0.5, 1), (1, 1.1, 0)], "slope at some points only"),
        ([(2, 0, 0)], "Mode 2 has a shape but no critical speed"),
    ],
)
def test_a_faulty_table_is_named(rows, message):
    points = [dict(zip(("mode", "position", "deflection", "slope"), row, strict=False)) for row in rows]
    with pytest.raises(InputError, match=message):
        answer(drum(modes={"source": "table", "speeds": [{"speed_rpm": 3000}], "points": points}))


def test_slopes_per_millimetre_are_warned_of():
    points = [{"position": z, "deflection": z * z, "slope": 2e-3 * z} for z in np.linspace(0, 1.1, 9)]
    modes = {"source": "table", "speeds": [{"speed_rpm": 3000}], "points": points}
    assert "per metre" in answer(drum(modes=modes), "critical_speeds").warnings[0]
