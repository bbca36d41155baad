"""General MPCs against the null space of their dense matrix, on the sector and on the whole wheel.

An equation is a list of terms (coefficient, node, axis, sector), where the sector is 0 or 1 for the next.
"""

from dataclasses import replace

import numpy as np
import pytest
import scipy.linalg
from scipy import sparse

from bladestudio.analysis.structure.solid import constraints_of, solving
from bladestudio.core.errors import SolveError
from bladestudio.core.progress import Ticker
from bladestudio.core.vectors import rotation
from bladestudio.fem.constraints.mpc import Equations
from bladestudio.fem.dofs import Sector
from bladestudio.fem.solvers.cyclic_factor import CyclicFactor, count_below
from bladestudio.fem.solvers.prestress import speed_sq_of
from bladestudio.fem.solvers.sweep import solve_sweep
from tests import solids

X, Y, Z = range(3)
MESH = solids.annulus(5, counts=(2, 2, 1), thickness=0.01, cone=0.02, skew=0.2)
FREE = MESH.replace(fixed=MESH.fixed & False)
LOW, HIGH = MESH.low_face[::-1], MESH.high_face[::-1]
"""Partners, from the rim inwards."""
INNER = np.setdiff1d(np.arange(len(MESH.nodes)), [LOW, HIGH])[::-1]
HELD = INNER[-1]
A, B, C, D = INNER[[0, 5, 9, 14]]


def equal(one, other, axis=Z, sector=0, ratio=1.0):
    return [(1.0, one, axis, 0), (-ratio, other, axis, sector)]


CASES = {
    "interior": [equal(A, B), [(1.0, C, X, 0), (0.4, D, Y, 0), (-2.0, A, Z, 0)]],
    "across the cyclic face": [equal(A, B, axis, sector=1) for axis in (X, Y, Z)],
    "chained": [equal(A, B), equal(B, C, ratio=0.5), equal(D, A), equal(C, HIGH[0])],
    "chained through two sectors": [
        equal(A, B, sector=1),
        equal(B, C, sector=1),
        equal(D, HIGH[1], sector=1),
    ],
    "redundant": [equal(A, B), equal(B, C), equal(C, A), equal(HIGH[0], LOW[0], sector=1), equal(A, A)],
    "on supported DOFs": [equal(A, HELD), equal(B, A), [(1.0, HELD, X, 0), (1.0, C, X, 0), (1.0, D, Z, 0)]],
    "a skew support on the high face": [[(0.6, HIGH[0], X, 0), (0.8, HIGH[0], Z, 0)]],
    "a node and its own image": [equal(A, A, axis, sector=1) for axis in (X, Y, Z)],
    "the two faces within the sector": [equal(HIGH[0], LOW[0]), equal(LOW[2], HIGH[3])],
}


@pytest.fixture(autouse=True, scope="module")
def one_blas_thread():
    with solving():
        yield


def coefficients(mesh, equations):
    """(2, r, 3n): on this sector and on the next, along this sector's X, Y and Z."""
    rows = np.zeros((2, len(equations), *mesh.nodes.shape))
    for row, equation in enumerate(equations):
        for coefficient, node, axis, sector in equation:
            rows[sector, row, node, axis] += coefficient
    return rows.reshape(2, len(equations), mesh.nodes.size)


def sector_with(mesh, equations):
    stated, more = (
        constraints_of(mesh),
        Equations("the test", *map(sparse.csr_array, coefficients(mesh, equations))),
    )
    return Sector(solids.body(mesh), replace(stated, equations=(*stated.equations, more)), Ticker())


def null_space(mesh, equations, phase):
    supports = [[(1.0, node, axis, 0)] for node, axis in np.argwhere(mesh.fixed)]
    pairs = zip(mesh.high_face, mesh.low_face, strict=True)
    faces = [equal(high, low, axis, sector=1) for high, low in pairs for axis in (X, Y, Z)]
    own, following = coefficients(mesh, supports + faces + equations)
    turn = np.kron(np.eye(len(mesh.nodes)), rotation(2 * np.pi / mesh.sectors))
    return scipy.linalg.null_space(own + phase * following @ turn, 1e-10)


def unheld_matrices(mesh, displacement=None, speed_sq=0.0):
    return solids.dense_matrices(mesh.replace(fixed=mesh.fixed & False), displacement, speed_sq, False)[:2]


def eigenvalues(matrices, shapes):
    return scipy.linalg.eigvalsh(*(shapes.conj().T @ matrix @ shapes for matrix in matrices))


def solved(sector, speed_sq, count, fast):
    sweep = solve_sweep(sector, [speed_sq], count, large=False, fast=fast)
    assert not sweep.fallback
    return np.array([pencil.values(speed_sq)[:count] for pencil in sweep.pencils])


@pytest.mark.parametrize("fast", [True, False])
@pytest.mark.parametrize("case", CASES)
def test_each_nodal_diameter_has_the_modes_of_the_null_space(case, fast):
    sector, matrices = sector_with(MESH, CASES[case]), unheld_matrices(MESH)
    expected, without = (
        np.array([eigenvalues(matrices, null_space(MESH, each, phase))[:4] for phase in sector.phases])
        for each in (CASES[case], [])
    )
    assert np.abs(expected / without - 1).max() > 0.01
    assert solved(sector, 0.0, 4, fast) == pytest.approx(expected, rel=4e-5)


@pytest.mark.parametrize("case", CASES)
def test_the_spinning_sector_has_the_modes_of_the_whole_wheel(case):
    (whole, numbers), speed_sq, count = solids.whole_wheel(MESH), speed_sq_of(30000), MESH.sectors
    rows = np.zeros((count, len(CASES[case]), *whole.nodes.shape))
    for copy, turn in enumerate(rotation(2 * np.pi * np.arange(count) / count)):
        for row, equation in enumerate(CASES[case]):
            for coefficient, node, axis, sector in equation:
                rows[copy, row, numbers[(copy + sector) % count, node]] += coefficient * turn[:, axis]
    free = np.eye(whole.nodes.size)[:, ~whole.fixed.ravel()]
    shapes = free @ scipy.linalg.null_space(rows.reshape(-1, whole.nodes.size) @ free, 1e-10)
    stiffness, mass = unheld_matrices(whole)
    load = shapes.T @ mass @ (whole.nodes * [speed_sq, speed_sq, 0]).ravel()
    static = shapes @ np.linalg.solve(shapes.T @ stiffness @ shapes, load)
    expected = eigenvalues(unheld_matrices(whole, static.reshape(-1, 3), speed_sq), shapes)[:8]
    for fast in (True, False):
        found = solved(sector_with(MESH, CASES[case]), speed_sq, 8, fast)
        assert np.sort(np.append(found, found[1:]))[:8] == pytest.approx(expected, rel=4e-5)


@pytest.mark.parametrize("fast", [True, False])
def test_equations_join_a_loose_part_to_one_that_is_held(fast):
    """The bar is cut in two, and each pair of nodes at the cut is made to move as one."""
    bar = solids.bar(counts=(4, 1, 1))
    outer = np.arange(4) >= 2
    cut = np.intersect1d(bar.elements[outer], bar.elements[~outer])
    twins = np.arange(len(bar.nodes))
    twins[cut] = len(bar.nodes) + np.arange(len(cut))
    apart = bar.replace(
        nodes=np.vstack([bar.nodes, bar.nodes[cut]]),
        elements=np.where(outer[:, None], twins[bar.elements], bar.elements),
        fixed=np.vstack([bar.fixed, bar.fixed[cut]]),
    )
    ties = [equal(twins[node], node, axis) for node in cut for axis in (X, Y, Z)]
    assert [sector_with(apart, ties[:count]).rigid_counts for count in (0, 3, 6, 24)] == [[6], [3], [1], [0]]
    speed_sq = speed_sq_of(5000)
    expected = solved(solids.sector(bar), speed_sq, 4, False)
    assert solved(sector_with(apart, ties), speed_sq, 4, fast) == pytest.approx(expected, rel=4e-5)


def test_redundant_equations_remove_no_dof():
    counts = [sector_with(MESH, CASES["redundant"][:count]).independent.stop for count in (0, 2, 5)]
    assert counts[0] - 2 == counts[1] == counts[2]


def test_a_contradiction_is_named():
    with pytest.raises(SolveError, match="contradict each other: equation 3 of the test"):
        sector_with(MESH, [equal(A, B), equal(B, C), equal(C, A, ratio=2.0), equal(A, D, X)])


def random_equations(random):
    """Among few nodes, so that they meet in chains and loops; some are sums of others."""
    nodes = [A, B, HELD, *LOW[:2], *HIGH[:2]]

    def term():
        size = random.choice([1.0, -1.0, random.uniform(0.3, 3)])
        return size, random.choice(nodes), random.integers(3), int(random.random() < 0.25)

    equations = [[term() for _ in range(random.integers(1, 5))] for _ in range(random.integers(1, 9))]
    equations += [equations[0] + equations[-1]]
    return [equations[index] for index in random.permutation(len(equations))]


@pytest.mark.parametrize("seed", range(40))
def test_random_equations_leave_exactly_their_null_space(seed):
    random = np.random.default_rng(seed)
    mesh, equations = (MESH, FREE)[seed % 2], random_equations(random)
    try:
        sector, matrices, shift = sector_with(mesh, equations), unheld_matrices(mesh), 1e6
    except SolveError as error:
        # A contradiction stops a DOF at any phase.
        motions = np.abs(null_space(mesh, equations, np.exp(1j))).max(axis=1)
        assert "contradict" in str(error) and motions[~mesh.fixed.ravel()].min() < 1e-10
        return
    elements = sector.stiffness(0 * mesh.nodes, 0.0, False)
    factor, loads = (
        CyclicFactor(sector, sector.shifted(elements, shift)),
        random.normal(size=(mesh.nodes.size, 1)),
    )
    for diameter, phase in enumerate(sector.phases):
        shapes = null_space(mesh, equations, phase)
        shifted = shapes.conj().T @ (matrices[0] + shift * matrices[1]) @ shapes
        expected = shapes @ np.linalg.solve(shifted, shapes.conj().T @ loads)
        found = sector.to_nodes @ factor.solve(sector.to_nodes.T @ loads, phase, factor.face_factor(phase))
        assert np.abs(found - expected).max() < 1e-7 * np.abs(expected).max()
        values = eigenvalues(matrices, shapes)
        assert sector.rigid_counts[diameter] == (values < 1).sum()
        assert count_below(sector, elements, values[5:7].mean(), [diameter]) == [6]
