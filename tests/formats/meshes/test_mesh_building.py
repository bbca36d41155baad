"""From a file's content and the choices to the mesh that is solved."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from bladestudio.core.elements import Kind
from bladestudio.core.errors import InputError
from bladestudio.core.vectors import rotation, turned
from bladestudio.fem.elements.shapes import quadrature, shape_of
from bladestudio.formats.mesh_import import build, propose
from bladestudio.formats.meshes.mesh_file import FileMaterial, Line
from bladestudio.geometry.recognition.mending import mend
from tests.formats.meshes.meshes import STEEL, Z, disk, grid, imported, mesh_file, of_steel

RING, OWN = grid(Kind.BRICK20, (3, 2, 1), disk())
BORE, LOW, HIGH = (np.flatnonzero(OWN[:, axis] == side) for axis, side in ((0, 0), (1, 0), (1, 1)))
STATED = replace(
    RING,
    units="m",
    sectors=12,
    cyclic_axis=Z,
    cyclic_faces=(HIGH, LOW),
    element_sets={"BLADE": np.array([4, 5])},
)
PITCH = rotation(np.pi / 6)


def volumes(nodes, elements, kinds):
    rule = quadrature(nodes, elements, kinds, np.ones(elements.shape))
    return np.bincount(rule.owners, rule.volumes)


def held_directions(sector):
    axes = np.eye(3) if sector.node_axes is None else sector.node_axes
    return (axes * sector.fixed[:, None]) @ np.swapaxes(axes, -1, -2)


@settings(max_examples=20)
@given(st.lists(st.floats(-3, 3), min_size=6, max_size=6))
def test_any_axis_becomes_z_with_supports_and_material_axes(values):
    rotation, shift = Rotation.from_rotvec(values[:3]).as_matrix(), np.array(values[3:]) / 10
    constants = {**STEEL.constants, "shear_12": ((None, 1.2e11),)}
    node, fixed = np.setdiff1d(BORE, [LOW, HIGH])[0], np.zeros((len(OWN), 3), bool)
    fixed[node, 0] = True
    file = replace(
        of_steel(STATED, replace(STEEL, symmetry="cubic", constants=constants)),
        nodes=RING.nodes @ rotation.T + shift,
        cyclic_axis=Line(shift, -rotation[:, 2]),
        spin_axis=Line(shift, rotation[:, 2]),
        fixed=fixed,
    )
    mesh = imported(file).mesh
    # What is left is a shift along Z, and a turn about it too small to be undone.
    back = mesh.material_axes[0] @ rotation
    assert back[2, 2] == pytest.approx(1)
    assert abs(back[0, 1]) < np.sin(np.radians(7.6))
    assert back[0, 0] > 0
    np.testing.assert_allclose(np.ptp(mesh.sector.nodes - RING.nodes @ back.T, axis=0), 0, atol=1e-12)
    assert (mesh.sector.low_face.tolist(), mesh.sector.high_face.tolist()) == (LOW.tolist(), HIGH.tolist())
    direction = back @ rotation[0]
    np.testing.assert_allclose(held_directions(mesh.sector)[node], np.outer(direction, direction), atol=1e-4)


def test_a_coordinate_axis_needs_no_local_directions():
    fixed = np.isin(np.arange(len(OWN)), BORE)[:, None] & [True, False, False]
    along_x = Line(np.zeros(3), np.eye(3)[0])
    sector = imported(
        replace(STATED, nodes=RING.nodes[:, [2, 0, 1]], cyclic_axis=along_x, fixed=fixed)
    ).mesh.sector
    assert (sector.node_axes, sector.fixed.sum(axis=0).tolist()) == (None, [0, 0, len(BORE)])


def test_what_holds_one_face_holds_the_other():
    fixed = np.zeros((len(OWN), 3), bool)
    fixed[LOW[-1], 0] = fixed[HIGH[0]] = True
    held = held_directions(imported(replace(STATED, fixed=fixed)).mesh.sector)
    np.testing.assert_allclose(held[LOW[[0, -1]]], [np.eye(3), np.diag([1, 0, 0])], atol=1e-12)
    np.testing.assert_allclose(held[HIGH], PITCH @ held[LOW] @ PITCH.T, atol=1e-12)


def test_nearly_matching_faces_are_snapped_and_distant_ones_refused():
    nodes = RING.nodes.copy()
    nodes[HIGH, 1] += 5e-5
    result = imported(replace(STATED, nodes=nodes))
    np.testing.assert_allclose(result.mesh.sector.nodes, RING.nodes, atol=1e-15)
    assert "moved by up to 0.05 mm" in " ".join(result.notes)
    for wrong in ({"sectors": 13}, {"cyclic_faces": (LOW, HIGH[:-1])}):
        with pytest.raises(InputError, match=r"node \d+ finds no place on the other cyclic face"):
            imported(replace(STATED, **wrong))


@pytest.mark.parametrize("kind", [Kind.BRICK20, Kind.BRICK8, Kind.TET10, Kind.TET4, Kind.SHELL3])
def test_ties_reproduce_every_field_that_the_face_can_hold(kind):
    file, own = grid(kind, (4, 2, 1 if kind.is_shell else 2), disk())
    high, nodes = own[:, 1] == 1, file.nodes.copy()
    nodes[high] = np.transpose(disk(mismatch=0.3)(*own[high].T))
    sector = imported(replace(file, nodes=nodes), units="m").mesh.sector
    assert sector.high_face.tolist() == np.flatnonzero(high).tolist()
    np.testing.assert_allclose(sector.nodes, nodes, atol=1e-12)

    def field(points):
        x, _, z = np.moveaxis(points, -1, 0)
        return 1 + 7 * x + 90 * z + (kind.node_count > kind.corner_count) * 500 * (x * x + x * z - 9 * z * z)

    followed = (sector.tie_weights * field(sector.nodes[sector.tie_nodes])).sum(axis=1)
    np.testing.assert_allclose(followed, field(turned(nodes[high], -2 * np.pi / 12)), rtol=1e-7)


def test_nodes_on_the_axis_and_the_wedges_there():
    file, own = grid(Kind.BRICK20, (3, 2, 1), disk(inner=0))
    _, first, same = np.unique(file.nodes.round(12) + 0, axis=0, return_index=True, return_inverse=True)
    result = imported(replace(file, elements=first[same.ravel()][file.elements]), units="m")
    sector = result.mesh.sector
    assert (sector.sectors, sector.fixed.any(), result.mesh.warnings) == (12, False, ())
    assert sorted(sector.nodes[sector.axis_nodes].tolist()) == [[0, 0, 0], [0, 0, 0.005], [0, 0, 0.01]]
    assert len(sector.low_face) == ((own[:, 1] == 0) & (own[:, 0] > 0)).sum()
    assert np.bincount(sector.kinds)[[Kind.BRICK20, Kind.WEDGE15]].tolist() == [4, 2]
    assert len(sector.nodes) == len(np.unique(sector.elements))


CUBE_TURNS = Rotation.create_group("O").as_matrix().round()


@pytest.mark.parametrize("quadratic", [False, True])
@pytest.mark.parametrize(
    ("corners", "family", "volume"),
    [
        ((0, 1, 3, 3, 4, 5, 7, 7), "WEDGE", 4),
        ((0, 1, 2, 3, 4, 4, 4, 4), "PYRAMID", 8 / 3),
        ((0, 1, 3, 3, 4, 4, 4, 4), "TET", 4 / 3),
    ],
)
def test_bricks_collapsed_in_any_direction(corners, family, volume, quadratic):
    kind = Kind.BRICK20 if quadratic else Kind.BRICK8
    cube = shape_of(kind).nodes
    points = cube[list(corners)]
    points = np.vstack([points, points[np.array(kind.edges)].mean(axis=1)])[: kind.node_count]
    nodes, row = np.unique(points, axis=0, return_inverse=True)
    rows = row.ravel()[((cube @ CUBE_TURNS)[:, :, None] == cube).all(axis=3).argmax(axis=2)]
    mended = mend(nodes, rows, np.full(24, kind), None)
    (target,) = {Kind(value) for value in mended.kinds}
    assert (target.name.startswith(family), target.node_count, mended.mirrored) == (True, len(nodes), 0)
    np.testing.assert_allclose(volumes(nodes, mended.rows, mended.kinds), volume)
    if quadratic:
        middles = nodes[mended.rows[:, np.array(target.edges)]].mean(axis=2)
        np.testing.assert_allclose(nodes[mended.rows[:, target.corner_count :]], middles)


def test_a_collapsed_shell_keeps_its_thickness_at_each_node():
    rows = np.array([[0, 1, 1, 2]])
    mended = mend(np.eye(3), rows, np.array([Kind.SHELL4]), rows + 1.0)
    assert (mended.kinds.tolist(), mended.rows.tolist(), mended.thickness.tolist()) == (
        [Kind.SHELL3],
        [[0, 1, 2]],
        [[1, 2, 3]],
    )


@pytest.mark.parametrize("kind", [Kind.BRICK20, Kind.TET10, Kind.WEDGE15, Kind.BRICK8])
def test_mirrored_node_order_is_mended(kind):
    file = grid(kind, (2, 2, 1), disk())[0]
    result = imported(replace(file, nodes=file.nodes * [1, 1, -1]))
    sector = result.mesh.sector
    expected = volumes(file.nodes, file.elements, file.kinds)
    np.testing.assert_allclose(
        volumes(sector.nodes, sector.elements, sector.element_kinds), expected, rtol=1e-6
    )
    assert "mirrored" in " ".join(result.notes)


def test_doubtful_meshes_are_warned_of():
    def warnings(file):
        return " ".join(imported(file).mesh.warnings)

    assert "4-node tetrahedra" in warnings(grid(Kind.TET4, (2, 2, 1), disk())[0])
    assert "6-node wedges" in warnings(grid(Kind.WEDGE6, (2, 2, 1), disk())[0])
    bar = grid(Kind.BRICK8, (2, 1, 1), lambda u, v, w: (0.1 + u, v, w))[0]
    assert not warnings(bar)
    cut = mesh_file(bar.nodes[bar.elements.ravel()], np.arange(16).reshape(2, 8), Kind.BRICK8)
    assert "4 pairs of nodes" in warnings(cut)
    nodes, top = np.vstack([bar.nodes, [[2, 0, 1], [2, 1, 1]]]), bar.elements[1, 4:]
    flap, skin = [top[1], 12, 13, top[2]] * 2, [*top] * 2
    for shells, hinged in (([flap], True), ([flap, skin], False)):
        rows = np.vstack([bar.elements, shells])
        kinds = [Kind.BRICK8] * 2 + [Kind.SHELL4] * len(shells)
        assert (
            "hinge" in warnings(mesh_file(nodes, rows, kinds, thickness=np.full(rows.shape, 0.01)))
        ) == hinged


def test_shell_thickness_is_converted_and_needed():
    file = grid(Kind.SHELL4, (2, 2, 1), disk())[0]
    sector = imported(file, units="cm").mesh.sector
    np.testing.assert_allclose(sector.thickness, 2e-5)
    assert np.array_equal(sector.fixed_rotation, sector.fixed)
    with pytest.raises(InputError, match="shell element 1 has no thickness"):
        imported(replace(file, thickness=None))


def test_an_orthotropic_material_in_mm():
    moduli = {"young": 130, "young_2": 160, "young_3": 170, "shear_12": 120, "shear_13": 110, "shear_23": 60}
    constants = {name: ((None, 1e3 * value),) for name, value in moduli.items()}
    constants |= dict.fromkeys(("poisson", "poisson_13", "poisson_23"), ((None, 0.3),))
    file = of_steel(RING, FileMaterial("DS", "a.inp, line 3", 8.5e-9, constants, "orthotropic"))
    mesh = imported(replace(file, nodes=1e3 * RING.nodes)).mesh
    (material,) = mesh.materials
    assert [material.value(name, 20) / 1e9 for name in moduli] == pytest.approx(list(moduli.values()))
    assert (material.density, material.value("poisson_23", 20)) == pytest.approx((8500, 0.3))
    np.testing.assert_allclose(mesh.sector.nodes, RING.nodes, atol=1e-15)


def test_temperature_tables():
    young = ((0.0, 2.1e11), (400.0, 1.7e11))
    file = of_steel(STATED, replace(STEEL, constants={**STEEL.constants, "young": young}))
    result = imported(file)
    assert result.mesh.materials[0].elastic_constants(100) == pytest.approx((2e11, 0.3))
    assert "°C" in " ".join(result.notes)
    mesh = imported(replace(file, temperatures=300 * OWN[:, 0])).mesh
    moduli = [mesh.materials[i].value("young", 20) for i in mesh.material_index]
    assert moduli == pytest.approx(np.repeat([2.05e11, 1.95e11, 1.85e11], 2))
    with pytest.raises(InputError, match="element 5 has none"):
        imported(replace(file, temperatures=np.where(OWN[:, 0] < 0.9, 300, np.nan)))


def test_incomplete_materials_are_refused_unless_left_out():
    massless = of_steel(STATED, replace(STEEL, density=None))
    partial = replace(of_steel(STATED), material_index=np.array([0, 0, -1, 0, 0, 0]))
    for file, message in (
        (massless, "line 9: .*'Steel' has no density"),
        (partial, "element 3 has no material"),
    ):
        with pytest.raises(InputError, match=message):
            imported(file)
        assert imported(file, materials=False).mesh.materials == ()


def test_sets_are_taken_by_their_names():
    rim = np.flatnonzero(OWN[:, 0] == 1)
    file = replace(
        RING,
        node_sets={"Hub": np.arange(len(OWN)), "Fixed_Support": rim, "PREFIX": BORE},
        element_sets={"main_airfoil": np.array([5]), "BLADE_AND_DISK": np.arange(5)},
    )
    choices = propose(file).choices
    assert (choices.support.tolist(), choices.blade.tolist()) == (rim.tolist(), [5])
    choices = propose(file, support="prefix", blade="blade_and_disk").choices
    assert (choices.support.tolist(), len(choices.blade)) == (BORE.tolist(), 5)
    assert propose(file, support="bore").choices.support.tolist() == BORE.tolist()
    with pytest.raises(InputError, match=r"no node set 'shaft'\. Choose from Hub, Fixed_Support, PREFIX"):
        propose(file, support="shaft")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"units": "ft"}, "not a unit|cannot be in"),
        ({"sectors": 1}, "between 2 and 2000"),
        ({"axis": Line(np.zeros(3), np.zeros(3))}, "direction"),
        ({"faces": (LOW, LOW)}, "on both cyclic faces"),
        ({"faces": None}, "no nodes off the axis"),
        ({"support": np.array([10**6])}, "by its index"),
        ({"blade": np.array([-1])}, "by its index"),
    ],
)
def test_unusable_choices(change, message):
    with pytest.raises(InputError, match=message):
        build(STATED, replace(propose(STATED).choices, **change))


@pytest.mark.filterwarnings("error")
@settings(max_examples=30)
@given(st.sampled_from(list(Kind)), st.integers(1, 5), st.integers(0, 9999), st.sampled_from([None, None, 6]))
def test_nonsense_meshes_raise_only_input_errors(kind, count, seed, sectors):
    random = np.random.default_rng(seed)
    nodes = random.integers(0, random.integers(1, 5, 3), (12, 3))
    rows = random.integers(0, 12, (count, kind.node_count))
    try:
        result = imported(mesh_file(nodes, rows, kind, thickness=np.ones(rows.shape)), sectors=sectors)
    except InputError as error:
        assert "part.inp" in str(error)
    else:
        assert len(result.mesh.sector.elements) == count
