"""What one element, or a patch of them, must get exactly right."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from bladestudio.core.elements import Kind
from bladestudio.core.errors import InputError
from bladestudio.fem.elements.shell.rotation import Rotations
from tests.fem.elements.shell.sheets import KINDS, Model, cut, isotropic

pytestmark = pytest.mark.parametrize("kind", KINDS)
VOIGT = ([0, 1, 2, 0, 1, 2], [0, 1, 2, 1, 2, 0])
FULL = np.array([[0, 3, 5], [3, 1, 4], [5, 4, 2]])
# MacNeal and Harder's patch.
PATCH = np.array([(0, 0), (24, 0), (24, 12), (0, 12), (4, 2), (18, 3), (16, 8), (8, 8)]) / 100
QUADS = np.array([(0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7), (4, 5, 6, 7)])


def anisotropic(rng):
    factor = rng.normal(size=(6, 6))
    return isotropic(1.0, 0.3) + 0.05 * factor @ factor.T


def warped(kind, rng, thickness=0.05):
    corners = np.array([(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)])[: kind.node_count]
    nodes = Rotation.random(rng=rng).apply(corners + rng.uniform(-0.2, 0.2, corners.shape))
    depths = thickness * rng.uniform(0.5, 1.5, len(nodes))
    return Model(kind, nodes, np.arange(len(nodes))[None], depths, anisotropic(rng))


@pytest.mark.parametrize("thickness", [1e-3, 0.1])
@pytest.mark.parametrize("bent", [False, True])
def test_patch_in_any_plane_and_material(kind, thickness, bent):
    rng = np.random.default_rng(1)
    axes, elasticity = Rotation.random(rng=rng).as_matrix(), anisotropic(rng)
    model = Model(kind, PATCH @ axes[:2], cut(kind, QUADS), thickness, elasticity).hold(np.arange(4))
    # A plane stress, and the strain in that plane by the full law of the solid.
    stress = axes[:2].T @ np.array([[3.0, -1.0], [-1.0, 2.0]]) @ axes[:2]
    strain = axes[:2] @ (np.linalg.solve(elasticity, stress[VOIGT]) / [1, 1, 1, 2, 2, 2])[FULL] @ axes[:2].T
    exact = model.zeros()
    if bent:
        tilts = PATCH @ strain * 2 / thickness
        exact[:8, 2], exact[8:, :2] = -(tilts * PATCH).sum(axis=1) / 2, tilts[:, ::-1] * [-1, 1]
    else:
        exact[:8, :2], exact[8:, 2] = PATCH @ strain + 0.7 * PATCH[:, ::-1] * [-1, 1], 0.7
    exact = exact @ axes
    border = exact * ~model.free
    found = border - model.solve((model.stiffness() @ border.ravel()).reshape(-1, 3))
    assert found == pytest.approx(exact, abs=1e-8 * np.abs(exact).max())
    top, bottom = np.split(model.group.stress(found, False), 2, axis=1)
    assert np.abs(top - stress[VOIGT]).max() < 1e-7
    assert np.abs(bottom - stress[VOIGT] * (-1 if bent else 1)).max() < 1e-7


@settings(max_examples=20, deadline=None)
@given(seed=st.integers(0, 10**6), thickness=st.sampled_from([0.01, 0.1, 2.0]))
def test_only_the_six_rigid_motions_are_free(kind, seed, thickness):
    model = warped(kind, np.random.default_rng(seed), thickness)
    stiffness = model.stiffness().toarray()
    values = np.linalg.eigvalsh(stiffness)
    assert np.abs(values[:6]).max() < 1e-13 * values[-1] < 1e-5 * values[6]
    for axis in np.eye(3):
        turn = np.vstack([np.cross(axis, model.nodes), np.tile(axis, (model.count, 1))])
        assert np.abs(stiffness @ turn.ravel()).max() < 1e-12 * values[-1]


def test_stiffness_does_not_depend_on_the_first_node_or_the_normal(kind):
    model = warped(kind, np.random.default_rng(2))
    first, *others = (
        Model(kind, model.nodes, rows, model.thickness, anisotropic(np.random.default_rng(3))).stiffness()
        for rows in (model.rows, np.roll(model.rows, 1), model.rows[:, ::-1])
    )
    # The triangle's rule has no symmetry, and falls one degree short for a cubic rigidity.
    assert max(abs(other - first).max() for other in others) < 1e-6 * first.max()


@pytest.mark.parametrize("aspect", [0.25, 1, 8])
def test_in_plane_bending_of_a_rectangle_has_the_exact_energy(kind, aspect):
    poisson = 0.25
    model = Model.grid(kind, 1, 1, lambda s, t: (aspect * (s - 0.5), t - 0.5, 0), 1, isotropic(1, poisson))
    (x, y, _), bent = model.nodes.T, model.zeros()
    bent[:4, 0], bent[:4, 1], bent[4:, 2] = -x * y, (x**2 + poisson * y**2) / 2, x
    assert bent.ravel() @ model.stiffness() @ bent.ravel() == pytest.approx(aspect / 12)


@settings(max_examples=10, deadline=None)
@given(seed=st.integers(0, 10**6), size=st.sampled_from([0.01, 0.3, 1.5]))
def test_tangent_is_the_symmetric_derivative_of_the_force(kind, seed, size):
    rng = np.random.default_rng(seed)
    model = warped(kind, rng, 0.5)
    state, step = size * rng.normal(size=model.free.shape), 1e-6 * rng.normal(size=model.free.shape)
    tangent = model.stiffness(state, True).toarray()
    assert tangent == pytest.approx(tangent.T, abs=1e-12 * np.abs(tangent).max())
    change = (model.force(state + step) - model.force(state - step)).ravel() / 2
    assert tangent @ step.ravel() == pytest.approx(change, abs=1e-7 * np.abs(change).max())
    ahead = model.stiffness(state, True, model.group.point_stress(state - step, step)).toarray()
    assert ahead == pytest.approx(tangent, abs=1e-9 * np.abs(tangent).max())


def test_a_large_rigid_turn_only_turns_the_stress(kind):
    rng = np.random.default_rng(4)
    model, turn = warped(kind, rng), Rotation.from_rotvec([1.2, -2.0, 0.9])

    def carried(state):
        moves, turns = np.split(state, 2)
        moved = turn.apply(model.nodes + moves) - model.nodes + 5
        return np.vstack([moved, (turn * Rotation.from_rotvec(turns)).as_rotvec()])

    assert np.abs(model.force(carried(model.zeros()))).max() < 1e-14
    state, matrix = 0.02 * rng.normal(size=model.free.shape), turn.as_matrix()
    before, after = (model.group.stress(each, True)[..., FULL] for each in (state, carried(state)))
    assert after == pytest.approx(matrix @ before @ matrix.T, abs=1e-12)
    assert model.group.largest_strain(carried(state), True) == pytest.approx(
        model.group.largest_strain(state, True)
    )
    motion = rng.normal(size=state.shape) * 1e-6
    start = carried(model.zeros())
    added = model.group.stress(start + motion, True)
    assert model.group.stress(start, True, 1j * motion) == pytest.approx(1j * added, abs=1e-10)


def test_a_tiny_strain_keeps_its_digits(kind):
    rng = np.random.default_rng(5)
    model = warped(kind, rng)
    state = 1e-14 * rng.normal(size=model.free.shape)
    linear = model.stiffness() @ state.ravel()
    assert model.force(state).ravel() == pytest.approx(linear, abs=1e-11 * np.abs(linear).max())
    vectors = rng.normal(size=(9, 3)) * np.geomspace(1e-3, 4, 9)[:, None]
    assert Rotations(vectors).change + np.eye(3) == pytest.approx(Rotation.from_rotvec(vectors).as_matrix())


def test_mass_and_rotary_inertia_of_a_wedge(kind):
    model = Model.grid(kind, 2, 1, lambda s, t: (2 * s, t, 0), lambda s, t: 1 + s, isotropic(1, 0.3), 5.0)
    mass, nodes = model.group.mass(), kind.node_count
    assert mass[:, :nodes].sum() == pytest.approx(5 * 2 * 1.5)
    assert mass[:, nodes:].sum() == pytest.approx(5 * 2 * (2**4 - 1) / 4 / 12)


def test_a_collapsed_element_is_refused_and_a_straight_corner_is_not(kind):
    nodes = np.array([(0, 0, 0), (1, 0, 0), (2, 0, 0), (1, 1, 0)], float)
    with pytest.raises(InputError, match="no area, or two of its nodes coincide"):
        Model(kind, nodes, np.array([[0, 1, 2] if kind == Kind.SHELL3 else [0, 1, 3, 3]]), 0.1, np.eye(6))
    model = Model(kind, nodes, cut(kind, np.array([[1, 2, 3, 0]])), 0.1, np.eye(6))
    assert (np.linalg.eigvalsh(model.stiffness().toarray()) < 1e-10).sum() == 6
