"""The ring of three bricks as a flat deck and as an assembly, and ways to edit them."""

import numpy as np
import pytest

from tests.formats.meshes.small_deck import BORE, ELEMENTS, HIGH, LOW, POINTS, deck

DECK = deck()
AXIS = "0., 0., 0., 0., 0., 1."


def edited(old, new, text=DECK):
    assert old in text
    return text.replace(old, new)


def line_of(text, piece):
    return text[: text.index(piece)].count("\n") + 1


def assembled(position="", text=DECK):
    """As Abaqus/CAE writes it."""
    mesh, rest = text.split("*MATERIAL")
    section = "*SOLID SECTION, ELSET=EALL, MATERIAL=STEEL\n"
    rest = edited("EALL", "Ring-1.EALL", edited(section, "", rest))
    rest = edited("\nLOW\n", "\nRing-1.LOW\n", edited("\nHIGH\n", "\nAssembly.Ring-1.HIGH\n", rest))
    return (
        f"*Heading\n*Part, name=Ring\n{mesh}{section},\n*End Part\n*Assembly, name=Assembly\n"
        f"*Instance, name=Ring-1, part=Ring\n{position}*End Instance\n"
        f"*Nset, nset=Hub, instance=Ring-1\n{', '.join(map(str, BORE + 1))}\n*End Assembly\n"
        f"*MATERIAL{edited('BORE', 'Hub', rest)}"
    )


SHELLS = """*NODE, NSET=NALL
1, 0., 0., 0.
2, 1., 0., 0.
3, 1., 1., 1.
4, 0., 1., 1.
5, 2., 0., 0.
*ELEMENT, TYPE=S4, ELSET=QUAD
1, 1, 2, 3, 4
*ELEMENT, TYPE=S3, ELSET=TRI
2, 2, 5, 3
*MATERIAL, NAME=M
*ELASTIC
2e11, 0.3
*DENSITY
7800.
*NODAL THICKNESS
NALL, 0.03
5, 0.01
*SHELL SECTION, ELSET=QUAD, MATERIAL=M
0.02, 5
*SHELL SECTION, ELSET=TRI, MATERIAL=M, NODAL THICKNESS
9.
*BOUNDARY
1, ENCASTRE
*STEP
*FREQUENCY
2
*END STEP
"""


def assert_is_the_ring(file):
    def points(nodes):
        return sorted((nodes.round(9) + 0).tolist())

    np.testing.assert_allclose(file.nodes[file.elements], POINTS[ELEMENTS], atol=1e-13)
    assert points(file.nodes[file.fixed.all(axis=1)]) == points(POINTS[BORE])
    assert file.fixed.sum() == 3 * len(BORE)
    assert sorted(
        points(file.nodes[np.setdiff1d(f, np.nonzero(file.fixed)[0])]) for f in file.cyclic_faces
    ) == sorted(points(POINTS[np.setdiff1d(face, BORE)]) for face in (LOW, HIGH))
    assert (file.element_sets["BLADE"].tolist(), file.sectors, file.speed_rpm) == ([2], 12, 6000)
    assert (file.units, file.node_axes, file.fixed_rotation, file.coriolis) == ("m", None, None, False)
    assert abs(file.cyclic_axis.direction[2]) == abs(file.spin_axis.direction[2]) == 1
    (steel,) = file.materials
    assert steel.constants == {"young": ((None, 2.1e11),), "poisson": ((None, 0.3),)}
    assert (steel.density, file.material_index.tolist()) == (pytest.approx(7850), [0, 0, 0])
