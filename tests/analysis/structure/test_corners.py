import numpy as np
import pytest

from bladestudio.analysis.structure.corners import singular_place, singular_places
from bladestudio.core.elements import Kind
from tests import solids


def stepped(linear):
    """A bar whose outer half has lost its upper half, which leaves an inside corner at x = 0.2, z = 0."""
    mesh = solids.bar(thickness=0.02, counts=(10, 2, 4))
    centres = mesh.nodes[mesh.elements].mean(axis=1)
    kept = ~((centres[:, 0] > 0.2) & (centres[:, 2] > 0))
    mesh = mesh.replace(elements=mesh.elements[kept], in_blade=mesh.in_blade[kept])
    return mesh.replace(elements=mesh.elements[:, :8], kinds=[Kind.BRICK8] * kept.sum()) if linear else mesh


@pytest.mark.parametrize("linear", [False, True])
def test_a_step_taints_the_elements_at_its_inside_corner_and_no_others(linear):
    mesh = stepped(linear)
    project, (x, _, z) = solids.project(mesh), mesh.nodes.T
    places, used = singular_places(project, mesh), np.isin(np.arange(len(x)), mesh.elements)
    assert np.array_equal(places == 3, used & (abs(x - 0.2) < 0.0201) & (abs(z) < 0.00501))
    assert np.array_equal(places == 1, used & (x < 0.1201))
    assert singular_place(project, mesh, (places == 3).argmax())[0] == "a sharp inside corner"


def test_a_round_bore_in_few_curved_elements_and_a_bend_in_the_cyclic_faces_are_no_corners():
    def place(u, v, w):
        radius, angle = 0.05 + 0.1 * u, np.pi * v + 0.8 * abs(u - 0.5)
        return radius * np.cos(angle), radius * np.sin(angle), 0.01 * w

    mesh = solids.block((4, 3, 1), place, sectors=2)
    assert set(singular_places(solids.project(mesh), mesh)) == {0, 1}
