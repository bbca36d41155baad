import numpy as np
import pytest

from bladestudio.core.elements import Kind
from bladestudio.core.errors import InputError
from bladestudio.fem.elements.shapes import shape_of
from bladestudio.formats.mesh_import import read_mesh
from bladestudio.geometry.quality import check_elements, element_quality
from bladestudio.model.mesh import SectorMesh

X, Y, Z = shape_of(Kind.BRICK20).nodes.T


def one_brick(x, y, z):
    return SectorMesh(
        nodes=np.column_stack([x + 100, y, z]) / 1e3,
        elements=[range(20)],
        in_blade=[False],
        fixed=np.zeros((20, 3), bool),
        low_face=[],
        high_face=[],
        sectors=1,
    )


def test_a_box_and_a_tapered_brick():
    assert np.ravel(element_quality(one_brick(X, 2 * Y, 7 * Z))) == pytest.approx([1, 7])
    taper = 0.5 * np.sqrt(0.6)
    ratio, _ = element_quality(one_brick(X, Y * (1 + 0.5 * X), Z))
    assert ratio == pytest.approx((1 - taper) / (1 + taper))


@pytest.mark.parametrize("y", [-Y, 0 * Y, Y * (1 + 1.15 * X)], ids=["mirrored", "flat", "crossed at an edge"])
def test_an_inverted_brick_is_located(y):
    with pytest.raises(InputError, match=r"inverted elements \(1 of 1\).*disk, at a radius of 100 mm"):
        check_elements(one_brick(X, y, Z))


def test_a_brick_collapsed_to_a_wedge_is_sound():
    wedge = one_brick(X, Y * (1 + X), Z)
    check_elements(wedge)
    assert element_quality(wedge)[0] > 0


@pytest.mark.parametrize("name", ["wheel24", "blisk-16k", "blisk-70k"])
def test_the_reference_decks_are_sound(cases, name):
    mesh = read_mesh(cases / f"{name}.inp").mesh.sector
    check_elements(mesh)
    assert element_quality(mesh)[0].min() > 0
