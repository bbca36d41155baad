"""Small wheels for the geometry tests, and measures of a mesh that do not use the mesher."""

from collections import Counter

import numpy as np

from bladestudio.core.elements import Kind
from bladestudio.fem.elements.shapes import shape_of
from bladestudio.model.wheel import Disk, Section, SectionBlade

FACES = [
    np.flatnonzero(shape_of(Kind.BRICK20).nodes[:, axis] == side) for axis in range(3) for side in (-1, 1)
]


def prism(airfoil="rectangle", root=0.1, tip=0.15, chord=0.03, thickness=0.003, **more):
    sections = [Section(radius=radius, chord=chord, thickness=thickness, **more) for radius in (root, tip)]
    return SectionBlade(airfoil=airfoil, sections=sections)


def disk(*rows, **more):
    profile = [dict(zip(("radius", "front", "back"), row, strict=True)) for row in rows]
    return Disk.checked({"profile": profile, **more})


def integration_points(mesh):
    """Positions (e, 27, 3) and the volumes (e, 27) that they stand for."""
    brick = shape_of(Kind.BRICK20)
    points, weights = brick.rule
    nodes = mesh.nodes[mesh.elements]
    jacobians = np.einsum("pjn,eni->epij", brick.gradients(points), nodes, optimize=True)
    return brick.values(points) @ nodes, np.linalg.det(jacobians) * weights


def volume(mesh, chosen=slice(None)):
    return integration_points(mesh)[1][chosen].sum()


def radii(points):
    return np.hypot(points[..., 0], points[..., 1])


def revolved_volume(profile):
    """Simpson's rule is exact for the product of radius and a linear width."""
    r, width = np.array([(row.radius, row.back - row.front) for row in profile]).T
    middle = (r[1:] + r[:-1]) * (width[1:] + width[:-1])
    return 2 * np.pi * (np.diff(r) * (r[1:] * width[1:] + middle + r[:-1] * width[:-1])).sum() / 6


def assert_sound(mesh):
    """One conforming solid without holes, of positive volume everywhere, with faces that pair."""
    assert integration_points(mesh)[1].min() > 0
    assert np.array_equal(np.unique(mesh.elements), np.arange(len(mesh.nodes)))
    uses = Counter(frozenset(face) for places in FACES for face in mesh.elements[:, places].tolist())
    assert set(uses.values()) == {1, 2}
    corners = np.unique(mesh.elements[:, :8]).size
    edges = len(mesh.nodes) - corners
    assert corners - edges + len(uses) - len(mesh.elements) == 1  # Euler's formula for a ball
    x, y, z = mesh.nodes.T
    around = x + 1j * y
    turn = np.exp(2j * np.pi / mesh.sectors)
    np.testing.assert_allclose(around[mesh.low_face] * turn, around[mesh.high_face], rtol=1e-13)
    assert np.array_equal(z[mesh.low_face], z[mesh.high_face])
    assert np.array_equal(mesh.fixed[mesh.low_face], mesh.fixed[mesh.high_face])
