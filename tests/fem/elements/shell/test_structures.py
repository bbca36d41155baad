"""Shell structures against closed forms and published benchmarks."""

import numpy as np
import pytest
from scipy.integrate import quad

from tests.fem.elements.shell.sheets import KINDS, Model, isotropic

pytestmark = pytest.mark.parametrize("kind", KINDS)


def cantilever(kind, cells, width, thickness, young=1.0, across=1):
    model = Model.grid(
        kind, cells, across, lambda s, t: (s, width * (t - 0.5), 0), thickness, isotropic(young, 0)
    )
    return model.hold(model.numbers[0])


def plate_error(kind, cells, thickness):
    """Of the lowest frequency of a simply supported square, against Mindlin's closed form."""
    model = Model.grid(kind, cells, cells, lambda s, t: (s, t, 0), thickness, isotropic(1, 0.3))
    model.hold(model.numbers[[0, -1]].ravel(), turns=(0, 2)).hold(
        model.numbers[:, [0, -1]].ravel(), turns=(1, 2)
    )
    bending, shear, wave = thickness**3 / 12 / 0.91, 5 / 6 * thickness / 2.6, np.sqrt(2) * np.pi
    flexibility = (
        1 / bending * np.array([[wave**-4 + bending / shear / wave**2, wave**-3], [wave**-3, wave**-2]])
    )
    exact = np.linalg.eigvals(flexibility * [thickness, thickness**3 / 12]).max() ** -0.5
    return model.circular_frequencies(1)[0] / exact - 1


def membrane_error(kind, cells):
    """Of the displacement under the body force that gives u = sin πx sin πy, v = 0, in the mean square."""
    model = Model.grid(kind, cells, cells, lambda s, t: (s, t, 0), 1.0, isotropic(0.91, 0.3))
    model.hold(np.union1d(model.numbers[[0, -1]], model.numbers[:, [0, -1]]), turns=(0, 1))
    x, y, _ = np.pi * model.nodes.T
    exact = np.outer(np.sin(x) * np.sin(y), [1, 0, 0])
    force = np.pi**2 * (1.35 * exact - np.outer(0.65 * np.cos(x) * np.cos(y), [0, 1, 0]))
    return np.linalg.norm(model.solve(model.body_load(force))[: model.count] - exact) / np.linalg.norm(exact)


@pytest.mark.parametrize("thickness", [1e-4, 0.2])
def test_plate_frequency_converges_with_the_square_of_the_size(kind, thickness):
    coarse, fine = (plate_error(kind, cells, thickness) for cells in (12, 24))
    assert np.log2(coarse / fine) == pytest.approx(2, abs=0.25)
    assert abs(fine) < 0.003


def test_membrane_converges_with_the_square_of_the_size(kind):
    coarse, fine = (membrane_error(kind, cells) for cells in (12, 24))
    assert np.log2(coarse / fine) == pytest.approx(2, abs=0.25)
    assert fine < 0.01


def test_tapered_plate_under_a_tip_load(kind):
    def depth(s, t=0):
        return 0.1 - 0.07 * s

    model = cantilever(kind, 32, 0.1, depth, across=4)
    bent = model.solve(model.edge_load(model.numbers[-1], [0, 0, 1]))
    exact = quad(lambda s: 12 * (1 - s) ** 2 / depth(s) ** 3 + 2.4 / depth(s), 0, 1)[0] / 0.1
    assert bent[model.numbers[-1], 2].mean() == pytest.approx(exact, rel=0.002)
    halfway = model.group.stress(bent, False)[:, : kind.node_count, 0][model.rows == model.numbers[16, 2]]
    assert halfway.mean() == pytest.approx(-6 * 0.5 / 0.1 / depth(0.5) ** 2, rel=0.01)


def twisted_beam(kind, thickness, cells=24):
    def place(s, t):
        return 12 * s, 1.1 * (t - 0.5) * np.cos(np.pi / 2 * s), 1.1 * (t - 0.5) * np.sin(np.pi / 2 * s)

    model = Model.grid(kind, cells, cells // 6, place, thickness, isotropic(29e6, 0.22))
    tip = model.hold(model.numbers[0]).numbers[-1]
    return [model.solve(model.edge_load(tip, np.eye(3)[axis]))[tip, axis].mean() for axis in (2, 1)]


@pytest.mark.parametrize(("thickness", "exact"), [(0.32, (5.424e-3, 1.754e-3)), (0.05, (1.390, 0.3431))])
def test_twisted_beam(kind, thickness, exact):
    """MacNeal and Harder's, and the thinner one of Simo, Fox and Rifai."""
    assert twisted_beam(kind, thickness) == pytest.approx(exact, rel=0.01)


def roof(kind, cells=16):
    def place(s, t):
        return 25 * s, 25 * np.sin(np.radians(40) * t), 25 * np.cos(np.radians(40) * t)

    model = Model.grid(kind, cells, cells, place, 0.25, isotropic(4.32e8, 0), 360.0)
    numbers = model.numbers
    model.hold(numbers[0], (1, 2), (0,)).hold(numbers[-1], (0,), (1, 2)).hold(numbers[:, 0], (1,), (0, 2))
    return -model.solve(model.body_load([0, 0, -1]))[numbers[-1, -1], 2]


def test_scordelis_lo_roof(kind):
    assert roof(kind) == pytest.approx(0.3024, rel=0.015)


def deflected(model, load, steps):
    """Newton's method, with the stress carried along as the product's solver does."""
    state = model.zeros()
    stress = model.group.point_stress(state, state)
    for share in np.repeat(np.arange(1, steps + 1) / steps, 6):
        step = model.solve(share * load - model.force(state), model.stiffness(state, True, stress))
        stress, state = model.group.point_stress(state, step), state + step
    assert np.abs(step).max() < 1e-7
    return state


def rolled_miss(kind, cells):
    model = cantilever(kind, cells, 0.05, 0.002, young=12 / 0.05 / 0.002**3)
    tip = model.numbers[-1]
    state = deflected(model.hold(tip, (), (0, 2)), model.edge_load(tip + model.count, [0, -np.pi, 0]), 4)
    return np.linalg.norm((model.nodes + state[: model.count])[tip].mean(axis=0) - [0, 0, 2 / np.pi])


def test_cantilever_rolls_into_a_half_circle(kind):
    coarse, fine = (rolled_miss(kind, cells) for cells in (16, 32))
    assert np.log2(coarse / fine) == pytest.approx(2, abs=0.1)
    assert fine < 0.002


@pytest.mark.parametrize(
    ("speed", "exact"), [(0, (3.5160, 22.034)), (6, (7.360, 26.809)), (12, (13.170, 37.603))]
)
def test_rotating_beam(kind, speed, exact):
    """Wright and others (1982), in units of √(EI/ml⁴), by linear prestress."""
    model = cantilever(kind, 40, 0.05, 1e-3, young=12 / 1e-3**2, across=2)
    stretched = model.solve(model.body_load(speed**2 * model.nodes * [1, 0, 0]))
    assert model.circular_frequencies(2, model.stiffness(stretched)) == pytest.approx(exact, rel=0.001)
