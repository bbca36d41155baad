import numpy as np
import pytest
import scipy.linalg
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse

from bladestudio.analysis.structure.solid import constraints_of
from bladestudio.core.progress import Ticker
from bladestudio.core.vectors import rotation
from bladestudio.fem.dofs import Sector
from bladestudio.fem.linalg import lapack
from bladestudio.fem.linalg.factorization import METHODS, dense_factor, sparse_factor
from bladestudio.fem.solvers.cyclic_factor import CyclicFactor, count_below
from tests import solids


def hermitian(seed, size):
    parts = np.random.default_rng(seed).normal(size=(2, size, size))
    return (half := parts[0] + 1j * parts[1]) + half.conj().T


@given(st.integers(0, 1000), st.integers(1, 40))
def test_negative_count_agrees_with_the_eigenvalues(seed, size):
    matrix = hermitian(seed, size)
    assert lapack.negative_count(np.tril(matrix)) == (np.linalg.eigvalsh(matrix) < 0).sum()


@given(st.integers(0, 1000), st.integers(3, 30))
def test_lowest_modes_agree_with_scipy(seed, size):
    stiffness, mass = (m @ m + np.eye(size) for m in (hermitian(seed, size), hermitian(seed + 1, size)))
    values, vectors = lapack.lowest_modes(stiffness, mass, 3)
    assert values == pytest.approx(scipy.linalg.eigvalsh(stiffness, mass)[:3])
    assert stiffness @ vectors == pytest.approx(mass @ vectors * values, abs=1e-8)


@settings(max_examples=10)
@given(
    st.tuples(st.integers(2, 9), st.integers(2, 5), st.integers(1, 3)), st.integers(3, 30), st.integers(0, 99)
)
def test_cyclic_solve_balances_the_loads_in_any_element_order(counts, sectors, seed):
    random = np.random.default_rng(seed)
    mesh = solids.annulus(sectors, thickness=0.03, counts=counts, skew=0.2)
    mesh = mesh.replace(elements=random.permutation(mesh.elements))
    sector = solids.sector(mesh)
    factor, phase = CyclicFactor(sector, sector.stiffness(0 * mesh.nodes, 0, False)), sector.phases[1]
    loads = random.normal(size=(sector.size, 2))
    moved = factor.solve(loads, phase, factor.face_factor(phase))
    stiffness = solids.assembled(mesh, sector.body.tangent(0 * mesh.nodes, 0, False))
    left = sector.to_nodes.T @ (stiffness @ (sector.to_nodes @ moved)) - loads
    assert np.abs(left[: sector.inner_size]).max() < 1e-6
    nodal = (sector.to_nodes @ moved).reshape(-1, 3, 2)
    forces, turn = (sector.to_nodes @ left).reshape(-1, 3, 2), rotation(2 * np.pi / sectors)
    assert np.abs(forces[mesh.low_face] + turn.T @ forces[mesh.high_face] / phase).max() < 1e-6
    assert nodal[mesh.high_face] == pytest.approx(phase * (turn @ nodal[mesh.low_face]), abs=1e-20)
    following = phase * (sector.operator.following @ moved[sector.independent])
    assert moved[sector.dependent] == pytest.approx(following, abs=1e-25)


@pytest.mark.parametrize("method", METHODS)
def test_a_method_gives_the_schur_complement_the_inertia_and_the_solution(method):
    mesh = solids.annulus(6, thickness=0.03, counts=(7, 4, 1))
    sector = Sector(solids.body(mesh), constraints_of(mesh), Ticker(), method=method)
    ordering, inner = sector.ordering, sector.inner_size
    matrices = sector.stiffness(0 * mesh.nodes, 0, False)
    dense = (sector.to_nodes.T @ solids.assembled(mesh, matrices) @ sector.to_nodes).toarray()
    schur = dense[inner:, inner:] - dense[inner:, :inner] @ np.linalg.solve(
        dense[:inner, :inner], dense[:inner, inner:]
    )
    factor = ordering.factorize(matrices, sector.tick, False)
    assert np.tril(factor.take_schur()) == pytest.approx(np.tril(schur), abs=1e-10 * schur.max())

    loads = np.random.default_rng(0).normal(size=(sector.size, 2))
    moved = factor.forward(loads.copy())
    moved[inner:] = dense_factor(schur).solve(moved[inner:])
    assert dense @ factor.backward(moved) == pytest.approx(loads, abs=1e-7)
    assert dense @ sparse_factor(sparse.csr_array(dense)).solve(loads) == pytest.approx(loads, abs=1e-7)

    values = scipy.linalg.eigvalsh(dense[:inner, :inner], sector.mass.toarray()[:inner, :inner])
    indefinite = sector.shifted(matrices, -values[20:22].mean())
    assert ordering.factorize(indefinite, sector.tick, True).negative == 21
    with pytest.raises(lapack.NotPositive):
        ordering.factorize(indefinite, sector.tick, False)


def test_sturm_count_agrees_with_the_whole_wheel():
    mesh = solids.annulus(4, counts=(5, 6, 1), cone=0.02)
    whole = solids.dense_hertz(*solids.dense_matrices(solids.whole_wheel(mesh)[0])[:2], 90)
    sector = solids.sector(mesh)
    for hertz in (whole[0] / 2, *(whole[[5, 30, 80]] * 1.0001)):
        counts = count_below(
            sector, sector.stiffness(0 * mesh.nodes, 0, False), (2 * np.pi * hertz) ** 2, range(3)
        )
        assert counts[0] + 2 * counts[1] + counts[2] == (whole < hertz).sum()
