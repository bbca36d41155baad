import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from tests import solids
from tests.solids import DENSITY, POISSON, YOUNG

seeds = st.integers(0, 2**32 - 1)


def distorted(seed):
    mesh = solids.block((2, 2, 2), lambda u, v, w: (1 + u, v, w))
    return mesh.replace(nodes=mesh.nodes + np.random.default_rng(seed).uniform(-0.02, 0.02, mesh.nodes.shape))


@given(seeds)
def test_patch_of_distorted_bricks_gives_hookes_law_exactly(seed):
    mesh, gradient = distorted(seed), np.random.default_rng(seed).normal(0, 1e-3, (3, 3))
    strain = (gradient + gradient.T) / 2
    stress = YOUNG / (1 + POISSON) * (strain + POISSON / (1 - 2 * POISSON) * np.trace(strain) * np.eye(3))
    found = solids.body(mesh).stress(mesh.nodes @ gradient.T, large=False)
    assert np.abs(found - stress[[0, 1, 2, 0, 1, 2], [0, 1, 2, 1, 2, 0]]).max() < 1e-9 * np.abs(stress).max()


@given(seeds)
def test_a_large_rigid_turn_makes_no_force(seed):
    mesh = distorted(seed)
    turned = Rotation.random(random_state=seed).apply(np.array(mesh.nodes))
    assert np.abs(solids.body(mesh).internal_force(turned - mesh.nodes)).max() < 1e-12 * YOUNG


@given(seeds)
def test_tangent_is_the_derivative_of_the_out_of_balance_force(seed):
    mesh, speed_sq = distorted(seed), 1e7
    body = solids.body(mesh)
    displacement, step = np.random.default_rng(seed).normal(0, 0.03, (2, *mesh.nodes.shape))

    def force(share):
        moved = displacement + share * step
        return (body.internal_force(moved) - body.centrifugal_force(moved, speed_sq)).ravel()

    expected = (force(1e-4) - force(-1e-4)) / 2e-4
    found = solids.assembled(mesh, body.tangent(displacement, speed_sq, large=True)) @ step.ravel()
    assert np.abs(found - expected).max() < 1e-7 * np.abs(expected).max()


def test_mass_and_centrifugal_pull_of_a_bar():
    mesh = solids.bar(length=0.2, width=0.02, thickness=0.002, hub=0.1)
    body, mass = solids.body(mesh), DENSITY * 0.2 * 0.02 * 0.002
    assert body.mass.sum() == pytest.approx(mass)
    pull = body.centrifugal_force(0 * mesh.nodes, 1e6).sum(axis=0)
    assert pull == pytest.approx([mass * 0.2 * 1e6, 0, 0], abs=1e-6)


def test_axial_frequency_converges_at_fourth_order():
    exact, errors = np.sqrt(YOUNG / DENSITY) / 4, []
    for count in (2, 4):
        mesh = solids.block((count, 1, 1), lambda u, v, w: (u, v, w))
        mesh = mesh.replace(fixed=mesh.fixed | [False, True, True])
        lateral_hold = np.sqrt((1 - POISSON) / ((1 + POISSON) * (1 - 2 * POISSON)))
        errors.append(solids.dense_hertz(*solids.dense_matrices(mesh)[:2], 1)[0] / (exact * lateral_hold) - 1)
    assert np.log2(errors[0] / errors[1]) == pytest.approx(4, abs=0.1)
