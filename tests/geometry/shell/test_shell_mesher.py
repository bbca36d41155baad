import numpy as np
import pytest
from hypothesis import given, reject, settings
from hypothesis import strategies as st
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from bladestudio.core.errors import InputError
from bladestudio.geometry.presets import fitted_disk, flat_wheel, starter_wheel
from bladestudio.geometry.shell.mesher import build_shell_mesh, shell_warnings
from bladestudio.model.wheel import Wheel
from tests.geometry.shapes import disk, prism, radii, revolved_volume

FLAT = flat_wheel(24, 0.002, 0.0135, 0.06, 0.096, 0.012)


def vector_areas(mesh):
    corners = mesh.nodes[mesh.elements]
    return np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) / 2


def volumes(mesh):
    return np.linalg.norm(vector_areas(mesh), axis=1) * mesh.thickness.mean(axis=1)


def assert_sound(mesh):
    """One piece without cracks or folds, with normals that agree and faces that pair."""
    assert volumes(mesh).min() > 0
    assert np.array_equal(np.unique(mesh.elements), np.arange(len(mesh.nodes)))
    sides = np.stack([mesh.elements, np.roll(mesh.elements, -1, axis=1)], axis=-1).reshape(-1, 2)
    _, side, uses = np.unique(np.sort(sides), axis=0, return_inverse=True, return_counts=True)
    side, owners = side.ravel(), np.arange(len(sides)) // 3
    incidence = sparse.csr_array((np.ones(len(sides)), (owners, side)))
    assert connected_components(incidence @ incidence.T)[0] == 1
    assert len(mesh.nodes) - len(uses) + len(mesh.elements) == 1  # Euler's formula: no hole, no closed cell
    normals = vector_areas(mesh)
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    paired = np.flatnonzero(uses[side] == 2)
    first, second = paired[np.argsort(side[paired])].reshape(-1, 2).T
    facing = (normals[owners[first]] * normals[owners[second]]).sum(axis=1)
    one_part = mesh.in_blade[owners[first]] == mesh.in_blade[owners[second]]
    smooth = one_part & (np.abs(facing) > 0.95)
    assert facing[smooth].min() > 0
    assert np.array_equal(sides[first[smooth]], sides[second[smooth], ::-1])
    around = mesh.nodes @ [1, 1j, 0]
    assert around[mesh.low_face] * np.exp(2j * np.pi / mesh.sectors) == pytest.approx(around[mesh.high_face])
    assert np.array_equal(mesh.fixed[mesh.low_face], mesh.fixed[mesh.high_face])
    # The whole root stands on the disk.
    root = np.intersect1d(mesh.elements[mesh.in_blade], mesh.elements[~mesh.in_blade])
    assert len(root) >= 9 or mesh.in_blade.all()


@settings(max_examples=25, deadline=None)
@given(
    stagger=st.floats(-90, 90) | st.sampled_from([0, 45, 80, 88, 89.9, 90, -90]),
    camber=st.sampled_from([0, 3, 25, -50]),
    airfoil=st.sampled_from(["rectangle", "naca65", "double_arc"]),
    count=st.sampled_from([2, 7, 19, 40]),
    sweep=st.sampled_from([0, 0.0003, -0.004]),
    flanged=st.booleans(),
)
def test_any_setting_angle_is_joined_with_the_disks_own_volume(
    stagger, camber, airfoil, count, sweep, flanged
):
    blade = prism(airfoil, thickness=0.002, stagger_deg=stagger, camber_deg=camber, sweep=sweep)
    body = fitted_disk(blade, count) if flanged else disk((0.02, -0.02, 0.02), (0.1, -0.02, 0.02))
    try:
        mesh = build_shell_mesh(Wheel(blade_count=count, blade=blade, disk=body), "draft")
    except InputError as error:
        assert count == 40 and abs(stagger) > 55, error
        reject()
    assert_sound(mesh)
    assert count * volumes(mesh)[~mesh.in_blade].sum() == pytest.approx(
        revolved_volume(body.profile), rel=0.004
    )


def test_flat_wheel_is_one_plate_and_refines():
    meshes = [build_shell_mesh(FLAT, density) for density in ("draft", "normal", "fine", "finest")]
    assert (np.diff(np.log([len(mesh.elements) for mesh in meshes])) > np.log(1.9)).all()
    for mesh in meshes[:2]:
        assert_sound(mesh)
        assert np.abs(mesh.nodes[:, 2]).max() < 1e-15
        assert mesh.thickness == pytest.approx(0.002)
        assert (vector_areas(mesh)[~mesh.in_blade, 2] > 0).all()
        assert np.array_equal(mesh.fixed.all(axis=1), np.isclose(radii(mesh.nodes), 0.0135))
        assert np.array_equal(mesh.fixed_rotation, mesh.fixed * [True, True, False])


def test_clamped_faces_and_clamped_root():
    mesh = build_shell_mesh(FLAT.replace(disk=FLAT.disk.replace(support="faces", clamp_radius=0.03)), "draft")
    assert np.array_equal(mesh.fixed.all(axis=1), radii(mesh.nodes) < 0.03 + 1e-9)
    assert radii(mesh.nodes[mesh.fixed[:, 0]]).max() == pytest.approx(0.03)
    mesh = build_shell_mesh(Wheel(blade_count=9, blade=prism("naca4", stagger_deg=30)), "draft")
    assert_sound(mesh)
    assert not mesh.cyclic
    assert np.array_equal(mesh.fixed_rotation.all(axis=1), np.isclose(mesh.nodes[:, 0], 0.1))
    # The area of a four-digit NACA section is 0.685 of chord times thickness.
    assert volumes(mesh).sum() == pytest.approx(0.685 * 0.03 * 0.003 * 0.05, rel=0.01)


def test_a_cone_keeps_its_slope_and_a_step_makes_no_hinge():
    cone = build_shell_mesh(FLAT.replace(disk=disk((0.02, 0.019, 0.021), (0.06, -0.001, 0.001))), "draft")
    web = np.unique(cone.elements[~cone.in_blade])
    assert cone.nodes[web, 2] == pytest.approx((0.06 - radii(cone.nodes[web])) / 2, abs=1e-8)
    assert cone.thickness[~cone.in_blade] == pytest.approx(0.002 / np.hypot(1, 0.5))
    rows = [(0.0135, -0.001, 0.005), (0.025, -0.001, 0.005), (0.02501, -0.001, 0.001), (0.06, -0.001, 0.001)]
    assert build_shell_mesh(FLAT.replace(disk=disk(*rows)), "draft").thickness.min() > 0.0018


def test_a_flange_on_one_side_leaves_the_web_straight():
    body = disk(
        (0.02, -0.017, -0.013), (0.097, -0.017, -0.013), (0.0971, -0.017, 0.019), (0.1, -0.017, 0.019)
    )
    mesh = build_shell_mesh(Wheel(blade_count=19, blade=prism(stagger_deg=30), disk=body), "draft")
    assert_sound(mesh)
    assert mesh.nodes[radii(mesh.nodes) < 0.05, 2] == pytest.approx(-0.015)
    assert 19 * volumes(mesh)[~mesh.in_blade].sum() == pytest.approx(revolved_volume(body.profile))


@pytest.mark.parametrize(
    ("wheel", "message"),
    [
        (FLAT.replace(blade_count=40), "blades intersect"),
        (FLAT.replace(disk=disk((0.01, -0.001, 0.001), (0.05, -0.001, 0.001))), "does not sit on the rim"),
        (FLAT.replace(disk=FLAT.disk.replace(support="faces")), "Clamp radius"),
    ],
)
def test_impossible_wheels_are_refused(wheel, message):
    with pytest.raises(InputError, match=message):
        build_shell_mesh(wheel)


@pytest.mark.parametrize(
    ("wheel", "expected"),
    [
        (FLAT, []),
        (starter_wheel().replace(disk=None), []),
        (FLAT.replace(fillet_radius=0.001), ["leaves out the root fillet of 1 mm"]),
        (Wheel(blade_count=9, blade=prism(thickness=0.009)), ["blade is too thick"]),
        (FLAT.replace(disk=disk((0.0135, -0.005, 0.005), (0.06, -0.005, 0.005))), ["disk is too thick"]),
        (FLAT.replace(disk=disk((0.03, 0.049, 0.051), (0.06, -0.001, 0.001))), ["slopes by more than 45°"]),
        (starter_wheel(), ["disk is too thick", "4.0 times as wide", "leaves the disk's plane"]),
    ],
)
def test_use_beyond_validity_is_warned_of(wheel, expected):
    for warning, words in zip(shell_warnings(wheel), expected, strict=True):
        assert words in warning
