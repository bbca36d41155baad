"""The arrays behind the 3D view. These need no display."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial import KDTree

from bladestudio.analysis.modes.shapes import mode_at
from bladestudio.core.elements import Kind
from bladestudio.gui.scene.picture import Picture, Scene
from bladestudio.model.mesh import SectorMesh


@pytest.fixture(scope="module")
def picture(solved):
    sweep = solved.result("modes")
    shape = mode_at(sweep, 2, 1000, 1).shape

    def length(phase):
        return np.linalg.norm((shape * np.exp(1j * phase)).real, axis=1)

    return Picture(Scene(0, sweep.solid.mesh, "", values=length, displacement=shape, nodal_diameter=2), True)


def crest(picture, phase, wave):
    """The angle, about +Z, of a crest of the axial motion."""
    angles = np.arctan2(picture.points[:, 1], picture.points[:, 0])
    return np.angle(picture.displacement(phase, wave)[:, 2] @ np.exp(2j * angles)) / 2


@pytest.mark.parametrize(("wave", "sense"), [("backward", -1), ("forward", 1), ("standing", 0)])
def test_a_backward_wave_runs_against_the_rotation(picture, wave, sense):
    moved = (crest(picture, 0.4, wave) - crest(picture, 0, wave) + np.pi / 2) % np.pi - np.pi / 2
    assert moved == pytest.approx(sense * 0.4 / 2, abs=1e-3)


@pytest.mark.parametrize("wave", ["backward", "forward", "standing"])
def test_the_sectors_stay_joined_and_the_colours_follow_the_motion(picture, wave):
    pairs = KDTree(picture.points).query_pairs(1e-7, output_type="ndarray")
    sector = pairs // len(picture.surface.node)
    assert (sector[:, 0] != sector[:, 1]).any()
    motion = picture.displacement(1.0, wave)
    assert np.abs(motion[pairs[:, 0]] - motion[pairs[:, 1]]).max() < 1e-8
    amplitude = np.linalg.norm(motion, axis=1) / (np.cos(1.0) if wave == "standing" else 1)
    assert picture.values(1.0, wave) == pytest.approx(amplitude, abs=1e-8)


def test_the_surface_encloses_the_wheel_and_faces_outwards(picture, solved):
    a, b, c = picture.points.astype(float)[picture.triangles.T]
    volume = (a * np.cross(b, c)).sum() / 6
    assert volume == pytest.approx(solved.result("mesh").total_mass / 7800, rel=0.005)
    assert ((np.cross(b - a, c - a) * picture.normals[picture.triangles[:, 0]]).sum(axis=1) > 0).all()


def test_a_mode_that_is_a_forward_wave_runs_with_the_rotation(picture):
    scene = picture.scene
    forward = Picture(
        replace(scene, displacement=scene.displacement.conj(), nodal_diameter=-2, wave="forward"), True
    )
    assert forward.displacement(0.4, "forward") == pytest.approx(
        picture.displacement(0.4, "forward"), abs=1e-9
    )


@pytest.mark.parametrize("quadratic", [False, True])
def test_two_tetrahedra_hide_the_face_between_them(quadratic):
    nodes = np.array([(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 1)], float)
    elements, kind = np.array([(0, 1, 2, 3), (1, 2, 3, 4)]), Kind.TET10 if quadratic else Kind.TET4
    if quadratic:
        middles, index = np.unique(
            nodes[elements[:, kind.edges]].mean(axis=2).reshape(-1, 3), False, True, axis=0
        )
        nodes, elements = np.vstack([nodes, middles]), np.hstack([elements, 5 + index.reshape(2, 6)])
    free = {"fixed": np.zeros(nodes.shape, bool), "low_face": [], "high_face": [], "sectors": 1}
    mesh = SectorMesh(nodes=nodes, elements=elements, kinds=[kind] * 2, in_blade=[True, False], **free)
    drawn = Picture(Scene(0, mesh, ""), False)
    a, b, c = drawn.points[drawn.triangles.T]
    assert (len(a), len(drawn.edges)) == (24 if quadratic else 6, 9)
    assert (a * np.cross(b, c)).sum() / 6 == pytest.approx(1 / 6 + 1 / 3)


def test_a_wave_that_runs_one_way_can_be_shown_at_rest(picture):
    still = Picture(replace(picture.scene, displacement=None, wave="forward"), whole=False)
    values = still.values(0.0, "forward")
    assert still.extremes("forward") == (values.min(), values.max())
