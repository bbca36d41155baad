import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import bladestudio as bs
from bladestudio.core.elements import Kind, filled
from bladestudio.fem.elements.shapes import shape_of
from bladestudio.geometry.quality import element_quality, inverted_elements
from bladestudio.model.material import DirectionalPoint, Orientation
from bladestudio.model.mesh import SectorMesh
from tests import solids
from tests.solids import DENSITY, POISSON, YOUNG

SOLIDS = [kind for kind in Kind if not kind.is_shell]
CUBE = [
    (0, 0, 0),
    (1, 0, 0),
    (1, 1, 0),
    (0, 1, 0),
    (0, 0, 1),
    (1, 0, 1),
    (1, 1, 1),
    (0, 1, 1),
    (0.5, 0.5, 0.5),
]
SPLITS = {
    8: [range(8)],
    6: [(0, 1, 2, 4, 5, 6), (0, 2, 3, 4, 6, 7)],
    5: [(*face[::-1], 8) for face in Kind.BRICK8.faces],
    4: [(0, a, b, 6) for a, b in itertools.pairwise((1, 2, 3, 7, 4, 5, 1))],
}


def box(kinds, counts, size=(1, 1, 1)):
    """A box clamped at x = 0, whose cells along X take these kinds in turn."""
    rows, codes = [], []
    for cell in np.ndindex(*counts):
        kind = kinds[cell[0] % len(kinds)]
        for corners in np.array(CUBE)[np.array(SPLITS[kind.corner_count])] + cell:
            rows.append(np.vstack([corners, corners[np.array(kind.edges)].mean(axis=1)])[: kind.node_count])
            codes.append(kind)
    points, numbers = np.unique(np.vstack(rows), axis=0, return_inverse=True)
    width = max(map(len, rows))
    elements = [
        filled(row[None], width) for row in np.split(numbers.ravel(), np.cumsum(list(map(len, rows)))[:-1])
    ]
    return SectorMesh(
        nodes=points / counts * size,
        elements=np.vstack(elements),
        kinds=codes,
        in_blade=np.ones(len(rows), bool),
        fixed=np.repeat(points[:, :1] == 0, 3, axis=1),
        low_face=[],
        high_face=[],
        sectors=1,
    )


def lowest(project):
    return bs.natural_frequencies(project.replace(sweep={"modes": 1}), [0]).frequencies_hz[0, 0, 0]


@pytest.mark.parametrize("kinds", [*zip(SOLIDS), (Kind.BRICK20, Kind.WEDGE15, Kind.PYRAMID13)], ids=str)
def test_patch_mass_and_tangent(kinds):
    random, mesh = np.random.default_rng(0), box(kinds, (3, 2, 2))
    assert element_quality(mesh)[0] == pytest.approx(1)
    assert len(inverted_elements(mesh.replace(nodes=mesh.nodes * [1, 1, -1]))) == len(mesh.elements)
    inside = ((mesh.nodes > 0) & (mesh.nodes < 1)).all(axis=1)
    if kinds[0].node_count == kinds[0].corner_count:
        mesh = mesh.replace(
            nodes=mesh.nodes + inside[:, None] * random.uniform(-0.04, 0.04, mesh.nodes.shape)
        )
    body, gradient = solids.body(mesh), random.normal(0, 0.1, (3, 3))
    assert body.mass.sum() == pytest.approx(DENSITY)
    forces = body.internal_force(mesh.nodes @ gradient.T)
    assert np.abs(forces[inside]).max() < 1e-10 * np.abs(forces).max()
    pull = body.stress(1e-3 * mesh.nodes * [1, -POISSON, -POISSON], False)[body.used]
    assert np.abs(pull / (1e-3 * YOUNG) - np.eye(6)[0]).max() < 1e-9
    displacement, step = random.normal(0, 0.01, (2, *mesh.nodes.shape))
    change = (
        body.internal_force(displacement + 1e-4 * step) - body.internal_force(displacement - 1e-4 * step)
    ) / 2e-4
    found = solids.assembled(mesh, body.tangent(displacement, 0, True)) @ step.ravel()
    assert np.abs(found - change.ravel()).max() < 1e-7 * np.abs(change).max()


@pytest.mark.parametrize("kind", SOLIDS, ids=lambda kind: kind.name)
def test_frequency_converges_at_twice_the_degree(kind):
    """A bar held sideways has the exact frequency c / 4l."""
    exact = np.sqrt(YOUNG * (1 - POISSON) / ((1 + POISSON) * (1 - 2 * POISSON)) / DENSITY) / 4
    errors = []
    for count in (4, 8):
        mesh = box([kind], (count, 2, 2), (1, 1 / count, 1 / count))
        mesh = mesh.replace(fixed=mesh.fixed | [False, True, True])
        errors.append(solids.dense_hertz(*solids.dense_matrices(mesh)[:2], 1)[0] / exact - 1)
    degree = 1 if kind.node_count == kind.corner_count else 2
    assert np.log2(errors[0] / errors[1]) == pytest.approx(2 * degree, abs=0.25)


def test_one_layer_of_eight_node_bricks_does_not_lock():
    project = solids.project(box([Kind.BRICK8], (12, 1, 1), (1, 0.05, 0.005)), poisson=0.0)
    assert lowest(project) == pytest.approx(
        3.516 / (2 * np.pi) * 0.005 * np.sqrt(YOUNG / DENSITY / 12), rel=3e-3
    )


@given(st.sampled_from(list(Kind)))
def test_shape_functions_interpolate(kind):
    shape = shape_of(kind)
    assert shape.values(shape.nodes) == pytest.approx(np.eye(kind.node_count), abs=1e-12)


@pytest.mark.parametrize(
    ("orientation", "direction"),
    [
        ({}, (1, 0, 0)),
        ({"tilt_deg": 45, "tilt_direction_deg": 90}, (1, 0, 1)),
        ({"tilt_deg": 54.7356, "tilt_direction_deg": 10, "secondary_deg": 55}, (1, 1, 1)),
    ],
)
def test_a_single_crystal_bar_has_the_modulus_of_its_direction(orientation, direction):
    """Nye, Physical properties of crystals: 1/E = S11 − 2 (S11 − S12 − S44/2)(l²m² + m²n² + n²l²)."""
    young, poisson, shear = 125e9, 0.38, 130e9
    crystal = bs.Material.constant("Crystal", young, poisson, DENSITY).replace(
        symmetry="cubic", directional=[DirectionalPoint(shear_12=shear)]
    )
    squares = np.square(direction) / np.square(direction).sum()
    modulus = 1 / (1 / young - 2 * ((1 + poisson) / young - 0.5 / shear) * squares @ np.roll(squares, 1))
    mesh = solids.bar(1.0, 0.004, 0.004, counts=(40, 1, 1))
    mesh = mesh.replace(fixed=mesh.fixed & False)
    part = bs.Part(material=crystal, orientation=Orientation(**orientation))
    project = solids.project(mesh, sweep={"modes": 7}).replace(blade_part=part)
    hertz = bs.natural_frequencies(project, [0]).frequencies_hz[0, 0]
    assert hertz[:6].tolist() == [0] * 6
    assert hertz[6] == pytest.approx(22.373 / (2 * np.pi) * 0.004 * np.sqrt(modulus / DENSITY / 12), rel=2e-3)
