"""The axis, count, faces, support and blade of meshes that state none of them."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bladestudio.core.elements import Kind
from bladestudio.core.errors import InputError
from bladestudio.core.graphs import components
from bladestudio.core.vectors import radius_of
from bladestudio.formats.mesh_import import blade_beyond, open_mesh, propose
from bladestudio.geometry.mesher import build_mesh
from bladestudio.geometry.presets import flat_wheel, starter_wheel
from bladestudio.geometry.recognition import search
from tests import solids
from tests.formats.meshes.meshes import Z, assert_same_line, disk, grid, imported, scrambled, stripped


def as_sets(faces, index=None):
    return {frozenset((face if index is None else index[face]).tolist()) for face in faces}


def brute_force_faces(file, sectors):
    used = np.unique(file.elements)
    across, along = file.nodes[used] @ [1, 1j, 0], file.nodes[used, 2]
    gaps = np.abs(across[:, None] * np.exp(2j * np.pi / sectors) - across) + np.abs(along[:, None] - along)
    return [used[side] for side in np.nonzero(gaps < 1e-7)]


@pytest.mark.parametrize(
    ("name", "sectors"),
    [("ansys/sector.cdb", 15), ("gmsh/blade_sector.msh", 24), ("gmsh/leissa_disk_sector.msh", 24)],
)
def test_public_sectors_are_recognised_wherever_they_lie(shared, name, sectors):
    file = open_mesh(shared / "public" / name)
    faces, used = brute_force_faces(file, sectors), np.unique(file.elements)
    bore = used[radius_of(file.nodes[used]) < 1.001 * radius_of(file.nodes[used]).min()]
    for moved, axis, index in [
        (file, Z, np.arange(len(file.nodes))),
        scrambled(file, 1),
        scrambled(file, 2, 7),
    ]:
        proposal = propose(moved)
        choices = proposal.choices
        assert (choices.cyclic, choices.sectors, as_sets(choices.faces)) == (
            True,
            sectors,
            as_sets(faces, index),
        )
        assert_same_line(choices.axis, axis, np.ptp(file.nodes), 1e-4)
        assert as_sets([choices.support]) == as_sets([bore], index)
        origins = [proposal.reasons[name].origin for name in ("axis", "sectors", "faces", "units", "support")]
        assert origins == ["geometry"] * 3 + ["guess"] * 2


def test_faceted_geometry_with_faces_that_do_not_match(shared):
    file = open_mesh(shared / "public/calculix/segmenttet.inp")
    moved, _, index = scrambled(file, 3)
    choices = propose(moved).choices
    assert (choices.sectors, as_sets(choices.faces)) == (12, as_sets(file.cyclic_faces, index))


SHAPES = {
    "flat": {},
    "half": {"sectors": 2},
    "third": {"sectors": 3},
    "narrow": {"sectors": 97},
    "spiral": {"skew": 0.5},
    "conical": {"cone": 0.03},
    "stepped": {"step": 0.2},
    "not matching": {"mismatch": 0.4},
    "curved and not matching": {"mismatch": 0.4, "skew": 0.5, "helix": 0.05},
}
KINDS = [Kind.BRICK20, Kind.BRICK8, Kind.TET10, Kind.TET4, Kind.WEDGE15, Kind.SHELL3, Kind.SHELL4]


@pytest.mark.parametrize("shape", SHAPES)
@settings(max_examples=4)
@given(kind=st.sampled_from(KINDS), seed=st.integers(0, 999))
def test_sectors_of_any_shape_and_element(shape, kind, seed):
    sectors = SHAPES[shape].get("sectors", 12)
    file, own = grid(kind, (8, 8 if sectors < 4 else 3, 1 if kind.is_shell else 3), disk(**SHAPES[shape]))
    moved, axis, index = scrambled(file, seed, 8)
    choices = propose(moved).choices
    assert choices.sectors == sectors
    assert_same_line(choices.axis, axis, 0.15, 1e-4)
    assert as_sets(choices.faces) == as_sets([own[:, 1] == 0, own[:, 1] == 1], index)
    assert as_sets([choices.support]) == as_sets([own[:, 0] == 0], index)
    assert not len(choices.blade)


@pytest.mark.parametrize(
    "wheel",
    [
        starter_wheel(),
        starter_wheel().replace(blade_count=31),
        flat_wheel(8, 0.003, 0.035, 0.095, 0.155, 0.02),
    ],
    ids=["staggered", "overlapping", "flat"],
)
def test_generated_wheels_stripped_of_their_sets(wheel):
    mesh = build_mesh(wheel, "draft")
    moved, axis, index = scrambled(stripped(mesh), 5)
    choices = propose(moved).choices
    assert (choices.sectors, as_sets(choices.faces)) == (
        mesh.sectors,
        as_sets([mesh.low_face, mesh.high_face], index),
    )
    assert_same_line(choices.axis, axis, 0.2)
    assert as_sets([choices.support]) == as_sets([mesh.fixed[:, 0]], index)
    assert as_sets(moved.elements[choices.blade]) == as_sets(mesh.elements[mesh.in_blade], index)
    again = imported(stripped(mesh), units="m").mesh.sector
    np.testing.assert_allclose(again.nodes, mesh.nodes, atol=1e-14)


def bladed(outer=6):
    """A disk of four rings with a narrow blade, and beyond `outer` rings a shroud."""
    return grid(Kind.BRICK8, (8, 4, 1), disk(), lambda u, v, w: u < 4 or v == 1 or u > outer)


def test_a_shroud_belongs_to_the_faces_and_to_the_blade():
    file, own = bladed()
    choices = propose(file).choices
    assert as_sets(choices.faces) == as_sets([own[:, 1] == 0, own[:, 1] == 1], np.arange(len(own)))
    assert choices.blade.tolist() == blade_beyond(file, Z, 0.1).tolist() == list(range(16, 23))


def test_a_clearance_between_shrouds_is_not_tied():
    file, own = bladed()
    nodes, edge = file.nodes.copy(), (own[:, 1] == 1) & (own[:, 0] > 0.8)
    nodes[edge, 1] -= 1e-4
    faces = propose(replace(file, nodes=nodes)).choices.faces
    assert radius_of(nodes[np.concatenate(faces)]).max() == pytest.approx(0.1)


@pytest.mark.parametrize("mistuned", [False, True])
def test_a_whole_wheel(mistuned):
    mesh = solids.whole_wheel(build_mesh(flat_wheel(6, 0.003, 0.035, 0.095, 0.155, 0.02), "draft"))[0]
    nodes = mesh.nodes.copy()
    # One longer blade tilts the axes of inertia, which leaves the bore.
    nodes[:, [0, 2]] += mistuned * 0.3 * np.maximum(nodes[:, :1] - 0.1, 0)
    moved, axis, index = scrambled(stripped(mesh.replace(nodes=nodes)), 7)
    proposal = propose(moved)
    choices = proposal.choices
    assert (choices.cyclic, choices.sectors, len(choices.blade)) == (False, 1, mesh.in_blade.sum())
    assert_same_line(choices.axis, axis, 0.3)
    assert ("bore" if mistuned else "inertia") in proposal.reasons["axis"].text
    assert as_sets([choices.support]) == as_sets([mesh.fixed[:, 0]], index)


@pytest.mark.parametrize("kind", [Kind.BRICK20, Kind.TET4])
@pytest.mark.parametrize(
    "place",
    [
        lambda u, v, w: (0.1 + 0.1 * u, 0.1 * v, 0.1 * w),
        lambda u, v, w: (0.1 + 0.2 * u, 0.02 * v, (w - 0.5) * (0.03 - 0.4 * u * np.tan(np.pi / 60))),
    ],
    ids=["cube", "tapered by a sixtieth of a turn"],
)
def test_a_bar_is_a_lone_blade_although_its_sides_turn_onto_each_other(kind, place):
    file, own = grid(kind, (3, 2, 2), place)
    proposal = propose(file, sectors=36)
    choices = proposal.choices
    assert (choices.cyclic, choices.sectors, len(choices.blade)) == (False, 36, len(file.elements))
    assert choices.support.tolist() == np.flatnonzero(own[:, 0] == 0).tolist()
    assert proposal.reasons["axis"].origin == "guess"
    assert not propose(scrambled(file, 1)[0]).choices.cyclic


def test_a_lone_blade_along_z_spins_about_its_chord():
    file, own = grid(
        Kind.BRICK8, (4, 2, 2), lambda u, v, w: (0.04 * v - 0.02, 0.004 * w - 0.002, 0.2 + 0.1 * u)
    )
    choices = propose(file).choices
    assert choices.axis.direction.tolist() == [1, 0, 0]
    assert choices.support.tolist() == np.flatnonzero(own[:, 0] == 0).tolist()


def test_overrides_lead_the_other_choices():
    file = grid(Kind.BRICK8, (4, 3, 1), disk())[0]
    file = replace(file, nodes=file.nodes[:, [2, 0, 1]] + [0, 0.3, 0.1])
    proposal = propose(file, axis="X")
    assert (proposal.choices.sectors, proposal.reasons["axis"].origin) == (12, "user")
    np.testing.assert_allclose(proposal.choices.axis.point, [0, 0.3, 0.1], atol=1e-9)
    assert propose(file, sectors=12).reasons["sectors"].origin == "user"
    for apart in ({"sectors": 1}, {"cyclic": False}):
        assert propose(file, **apart).choices.faces is None
    for wrong in ({"sectors": 11}, {"sectors": 24}, {"axis": "z", "cyclic": True}):
        with pytest.raises(InputError, match=r"no two faces match.*one of 12 sectors"):
            propose(file, **wrong)


def test_supports_all_over_both_faces_mean_a_cut_model():
    file, own = grid(Kind.BRICK8, (4, 3, 1), disk())
    file = replace(file, fixed=np.isin(own[:, 1:2], (0, 1)) & [False, True, False])
    proposal = propose(file)
    assert not proposal.choices.cyclic
    assert "--sectors 12" in proposal.reasons["cyclic"].text


def test_a_click_on_a_facet_gives_its_smooth_patch():
    file, own = grid(Kind.TET10, (3, 3, 2), disk(skew=0.3))
    surface = propose(file).surface
    patches = [surface.nodes_of(surface.patch_labels == label) for label in surface.patch_labels]
    sides = [np.flatnonzero(own[:, axis] == side) for axis in range(3) for side in (0, 1)]
    assert as_sets(patches) == as_sets(sides)


@settings(max_examples=15)
@given(st.integers(0, 999))
def test_searches_agree_with_brute_force(seed):
    random = np.random.default_rng(seed)
    points, middles = random.random((2, 60, 3)) * 10.0 ** random.integers(-2, 2, 3)
    reach = random.random(60) ** 6 * np.ptp(points)
    expected = sorted(np.argwhere(np.abs(points[:, None] - middles).max(axis=2) <= reach).tolist())
    boxes = middles - reach[:, None], middles + reach[:, None]
    for found in (search.in_boxes(points, *boxes), search.close_pairs(points, middles, reach)):
        assert sorted(np.transpose(found).tolist()) == expected
    one, other = random.integers(0, 40, (2, 25))
    linked = np.eye(40)
    linked[one, other] = linked[other, one] = 1
    labels = components(40, one, other)
    assert np.array_equal(labels[:, None] == labels, np.linalg.matrix_power(linked, 40) > 0)
