"""Free models, the axis, skew supports, faces that do not match and Coriolis forces, against whole wheels."""

import numpy as np
import pytest
import scipy.linalg

import bladestudio as bs
from bladestudio.core.elements import Kind
from bladestudio.core.vectors import rotation
from bladestudio.fem.elements.shapes import shape_of
from bladestudio.fem.solvers.prestress import LoadPath, free_shift, speed_sq_of, spin_shift
from tests import solids

METHODS = pytest.mark.parametrize("method", ["fast", "plain"])


def frequencies(mesh, rpm=0, **sweep):
    return bs.natural_frequencies(solids.project(mesh, sweep=sweep), [rpm])


def all_modes(found, sectors):
    hertz = found.frequencies_hz[:, 0]
    doubles = [] if found.waves is not None else hertz[1 : (sectors + 1) // 2].ravel()
    return np.sort(np.append(hertz, doubles))


def merged(mesh):
    """The mesh with nodes at one place made one, and the new number of each old node."""
    nodes, first, numbers = np.unique(
        mesh.nodes.round(12) + 0.0, axis=0, return_index=True, return_inverse=True
    )
    numbers, faces = numbers.ravel(), {"low_face": [], "high_face": []}
    return mesh.replace(
        nodes=nodes, elements=numbers[mesh.elements], fixed=mesh.fixed[first], **faces
    ), numbers


@METHODS
def test_a_free_wheel_has_six_rigid_modes_and_then_those_of_the_whole_wheel(method):
    mesh = solids.annulus(5, counts=(3, 2, 1), cone=0.01)
    mesh = mesh.replace(fixed=mesh.fixed & False)
    found = frequencies(mesh, modes=6, method=method)
    values = scipy.linalg.eigvalsh(*solids.dense_matrices(solids.whole_wheel(mesh)[0])[:2])
    assert (found.frequencies_hz[:, 0] == 0).sum(axis=1).tolist() == [2, 2, 0]
    assert all_modes(found, 5)[6:12] == pytest.approx(np.sqrt(values[6:12]) / (2 * np.pi), rel=1e-4)
    assert "rigid body" in found.warnings[0]


def test_rigid_modes_are_labelled_and_never_resonate():
    mesh = solids.annulus(5, counts=(3, 2, 1))
    operation = bs.Operation(sources=[bs.Source(count=1, multiples=6)])
    project = solids.project(
        mesh.replace(fixed=mesh.fixed & False), sweep={"to_rpm": 15000}, operation=operation
    )
    study = bs.solve(project, ["resonances"])
    for labels in study.result("modes").labels[0]:
        assert [label == "rigid body" for label in labels] == [True] * 2 + [False] * 4
    assert {row.label for row in study.result("resonances").resonances}.isdisjoint({"rigid body"})


@METHODS
@pytest.mark.parametrize("sectors", [4, 7])
def test_nodes_on_the_axis(method, sectors):
    wedge = solids.annulus(sectors, inner=0.0, counts=(3, 2, 2), cone=0.02, thickness=0.02)
    radius = np.hypot(*wedge.nodes[:, :2].T)
    wedge = wedge.replace(fixed=np.repeat(radius[:, None] > 0.1499, 3, axis=1))
    mesh, numbers = merged(wedge)
    off = radius[wedge.low_face] > 0
    mesh = mesh.replace(
        low_face=numbers[wedge.low_face[off]],
        high_face=numbers[wedge.high_face[off]],
        axis_nodes=np.unique(numbers[radius == 0]),
    )
    expected = solids.dense_hertz(*solids.dense_matrices(merged(solids.whole_wheel(wedge)[0])[0])[:2], 8)
    assert all_modes(frequencies(mesh, modes=5, method=method), sectors)[:8] == pytest.approx(
        expected, rel=5e-5
    )


def test_a_bore_held_tangentially_and_axially_on_one_face_or_both():
    mesh = solids.annulus(6, counts=(3, 2, 1), thickness=0.05)

    def sliding(mesh):
        axes = rotation(np.arctan2(mesh.nodes[:, 1], mesh.nodes[:, 0]))
        return mesh.replace(fixed=mesh.fixed & [False, True, True], node_axes=axes)

    whole = sliding(solids.whole_wheel(mesh)[0])
    turn = scipy.linalg.block_diag(*whole.node_axes)[:, ~whole.fixed.ravel()]
    matrices = solids.dense_matrices(whole.replace(fixed=whole.fixed & False))[:2]
    expected = solids.dense_hertz(*(turn.T @ matrix @ turn for matrix in matrices), 8)
    for released in ([], mesh.low_face, mesh.high_face):
        fixed = sliding(mesh).fixed.copy()
        fixed[released] = False
        found = frequencies(sliding(mesh).replace(fixed=fixed), modes=5)
        assert all_modes(found, 6)[:8] == pytest.approx(expected, rel=5e-5)


def test_supports_that_are_not_cyclic_are_refused():
    mesh = solids.annulus()
    with pytest.raises(bs.SolveError, match="not cyclic"):
        frequencies(mesh.replace(fixed=mesh.fixed & [True, False, True]))


@METHODS
def test_faces_that_do_not_match(method):
    """The high face's nodes slide along the radius, and follow the low face's elements there."""
    matching, cells = solids.annulus(8, counts=(10, 3, 1)), 10

    def place(u, v, w):
        corners = np.linspace(0, 1, cells + 1)
        slid = u + v * np.interp(u, corners, 0.04 * np.sin(np.pi * corners))
        radius, angle = 0.05 + 0.1 * slid, (v - 0.5) * np.pi / 4
        return radius * np.cos(angle), radius * np.sin(angle), (w - 0.5) * 0.004

    mesh = solids.block((cells, 3, 1), place, 0.5, 8)
    high = mesh.nodes[mesh.high_face]
    along = (np.hypot(*high[:, :2].T) - 0.05) / 0.1 * cells
    cell = np.clip(along.astype(int), 0, cells - 1)
    local = np.column_stack([2 * (along - cell) - 1, -np.ones(len(cell)), high[:, 2] / 0.002])
    face = list(Kind.BRICK20.faces[2])
    mesh = mesh.replace(
        tie_nodes=mesh.elements[3 * cell][:, face], tie_weights=shape_of(Kind.BRICK20).values(local)[:, face]
    )
    found, expected = (frequencies(m, 9000, modes=2, method=method).frequencies_hz for m in (mesh, matching))
    assert found == pytest.approx(expected, rel=3e-3)


def gyroscopic_roots(whole, rpm):
    """Positive roots in Hz of the whole model, from the first-order form on its 150 lowest modes."""
    speed_sq, sector = speed_sq_of(rpm), solids.sector(whole)
    displacement = LoadPath(sector, True, free_shift(sector) + spin_shift(speed_sq)).at(speed_sq).displacement
    stiffness, mass, free = solids.dense_matrices(whole, displacement, speed_sq)
    skew = mass @ np.kron(np.eye(len(free) // 3), [[0, -1, 0], [1, 0, 0], [0, 0, 0]])
    values, basis = scipy.linalg.eigh(stiffness, mass, subset_by_index=(0, 149))
    state = np.block(
        [[0 * np.eye(150), np.eye(150)], [-np.diag(values), -2 * speed_sq**0.5 * basis.T @ skew @ basis]]
    )
    roots = np.linalg.eigvals(state).imag
    return np.sort(roots[roots > 0]) / (2 * np.pi)


@METHODS
def test_coriolis_forces_split_the_waves_as_in_the_whole_wheel(method):
    mesh = solids.annulus(5, counts=(3, 2, 1), cone=0.06, skew=0.3)
    found = frequencies(mesh, 20000, modes=4, coriolis=True, method=method)
    assert found.nodal_diameters == (0, 1, 2, -1, -2)
    assert found.waves[:, 0, 0].tolist() == ["standing", "backward", "backward", "forward", "forward"]
    assert abs(found.frequencies_hz[1, 0, 0] / found.frequencies_hz[3, 0, 0] - 1) > 0.05
    assert all_modes(found, 5)[:9] == pytest.approx(
        gyroscopic_roots(solids.whole_wheel(mesh)[0], 20000)[:9], rel=1e-4
    )


@METHODS
@pytest.mark.parametrize("ratio", [0.5, 1.5])
def test_a_slender_shaft_whirls_at_its_frequency_less_and_plus_the_speed(method, ratio):
    """Seen from the casing it keeps its frequency, below its critical speed and above."""
    mesh = solids.block((12, 1, 1), lambda u, v, w: ((v - 0.5) * 0.004, (w - 0.5) * 0.004, u))
    natural = frequencies(mesh, modes=1).frequencies_hz[0, 0, 0]
    found = frequencies(mesh, 60 * ratio * natural, modes=2, coriolis=True, method=method)
    assert found.frequencies_hz[0, 0] == pytest.approx(
        natural * np.array([abs(1 - ratio), 1 + ratio]), rel=1e-3
    )
    assert found.waves[0, 0, 1] == "backward"
    assert ratio > 1 or found.waves[0, 0, 0] == "forward"


def test_each_order_meets_the_wave_that_it_excites():
    mesh = solids.annulus(5, counts=(3, 2, 1), cone=0.06)
    operation = bs.Operation(sources=[bs.Source(count=9), bs.Source(count=11)])
    sweep = {"to_rpm": 12000, "modes": 2, "coriolis": True}
    study = bs.solve(solids.project(mesh, sweep=sweep, operation=operation), ["resonances"])
    rows = [row for row in study.result("resonances").resonances if row.mode == 1]
    assert {(row.order, row.nodal_diameter, row.wave) for row in rows} == {
        (9, -1, "forward"),
        (11, 1, "backward"),
    }
    whole = solids.whole_wheel(mesh)[0]
    for row in rows:
        # Drive the whole wheel with the order's own load: at a true resonance the response is huge.
        speed_sq = speed_sq_of(row.speed_rpm)
        displacement = LoadPath(solids.sector(whole), True).at(speed_sq).displacement
        stiffness, mass, free = solids.dense_matrices(whole, displacement, speed_sq)
        skew = mass @ np.kron(np.eye(len(free) // 3), [[0, -1, 0], [1, 0, 0], [0, 0, 0]])
        tips = solids.whole_wheel(mesh)[1][:, mesh.nodes[:, 0].argmax()]
        load = np.zeros(whole.nodes.shape, complex)
        load[tips, 2] = np.exp(2j * np.pi * row.order * np.arange(5) / 5)
        omega, force = row.order * speed_sq**0.5, load.ravel()[free]
        response = np.linalg.solve(stiffness + 2j * omega * speed_sq**0.5 * skew - omega**2 * mass, force)
        assert np.abs(response).max() > 1000 * np.abs(np.linalg.solve(stiffness, force)).max()


def test_a_sector_whose_every_node_is_on_a_face():
    mesh = solids.annulus(24, counts=(8, 1, 1), thickness=0.01)
    mesh = mesh.replace(elements=mesh.elements[:, :8], kinds=[Kind.BRICK8] * 8)
    used = np.isin(mesh.low_face, mesh.elements)
    mesh = mesh.replace(low_face=mesh.low_face[used], high_face=mesh.high_face[used])
    fast, plain = (frequencies(mesh, 9000, modes=3, method=method) for method in ("fast", "plain"))
    assert fast.frequencies_hz == pytest.approx(plain.frequencies_hz, rel=1e-4)
