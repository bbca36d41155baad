import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from bladestudio.core.elements import Kind
from bladestudio.core.errors import InputError
from bladestudio.formats.meshes.abaqus.reader import read_abaqus
from tests.formats.meshes.abaqus.decks import AXIS, DECK, SHELLS, assembled, edited, line_of
from tests.formats.meshes.small_deck import BORE, GRID, HIGH, LOW, POINTS, listing

ELASTIC = "*ELASTIC\n2.1e11, 0.3"
CONSTANTS = "*ELASTIC, TYPE=ENGINEERING CONSTANTS\n200, 150, 100, .31, .32, .33, 61, 62\n63"


@pytest.mark.parametrize(
    ("name", "kind", "sectors", "rpm", "coriolis"),
    [
        ("public/calculix/segment", Kind.BRICK20, 12, None, False),
        ("public/calculix/segmenttet", Kind.TET10, 12, None, False),
        ("public/calculix/rotor", Kind.BRICK20_REDUCED, None, 3.0853e8**0.5 * 30 / np.pi, True),
        ("wheel24", Kind.BRICK20, 24, None, False),
        ("blisk-16k", Kind.BRICK20, 24, 12000, False),
    ],
)
def test_reference_decks(request, name, kind, sectors, rpm, coriolis):
    folder = request.getfixturevalue("shared" if name.startswith("public") else "cases")
    file = read_abaqus(folder / f"{name}.inp")
    assert (set(file.kinds), file.sectors, file.coriolis) == ({kind}, sectors, coriolis)
    assert file.speed_rpm == pytest.approx(rpm)
    assert file.notes == file.not_understood == ()


@pytest.mark.parametrize(
    ("name", "kind", "note"),
    [
        ("C3D20R", Kind.BRICK20_REDUCED, ""),
        ("C3D20RH", Kind.BRICK20_REDUCED, "hybrid"),
        ("C3D8I", Kind.BRICK8, ""),
        ("C3D8", Kind.BRICK8, "does not lock"),
        ("C3D8R", Kind.BRICK8, "does not lock"),
        ("C3D10M", Kind.TET10, "solved as C3D10"),
        ("C3D4", Kind.TET4, ""),
        ("C3D15", Kind.WEDGE15, ""),
        ("C3D6", Kind.WEDGE6, ""),
        ("C3D5", Kind.PYRAMID5, ""),
    ],
)
def test_element_types_side_by_side(read, name, kind, note):
    nodes = list(range(3, 3 + kind.node_count))
    file = read(edited("*ELSET", f"*ELEMENT, TYPE={name}, ELSET=EALL\n70,\n{listing(nodes)}*ELSET"))
    assert (file.kinds.tolist(), file.element_numbers[-1]) == ([Kind.BRICK20] * 3 + [kind], 70)
    assert file.node_numbers[file.elements[-1]].tolist() == nodes + [3] * (20 - len(nodes))
    assert [note in each for each in file.notes] == [True] * bool(note)


def test_instances_number_their_nodes_alike(read):
    second = "*Instance, name=Two, part=Ring\n0, 0, 1\n*End Instance\n*Nset, nset=Hub\nTwo.44, Two.BORE\n"
    file = read(edited("*End Assembly", f"{second}*End Assembly", assembled()))
    count = len(POINTS)
    np.testing.assert_allclose(file.nodes[file.elements[3:]], file.nodes[file.elements[:3]] + [0, 0, 1])
    assert file.node_numbers.tolist() == [*range(1, count + 1)] * 2
    assert np.flatnonzero(file.fixed[:, 0]).tolist() == [*BORE, *(BORE + count), count + 43]
    assert (file.element_sets["TWO.BLADE"].tolist(), file.element_sets["BLADE"].tolist()) == ([5], [2, 5])


def test_shell_thickness(read):
    file = read(SHELLS)
    assert (file.kinds.tolist(), file.notes, file.not_understood) == ([Kind.SHELL4, Kind.SHELL3], (), ())
    assert file.thickness.tolist() == [[0.02] * 4, [0.03, 0.01, 0.03, 0.03]]
    for old, new in (("NALL, 0.03", "2, 0.03"), ("0.02, 5", "0,02")):
        with pytest.raises(InputError, match=r"wheel\.inp, line \d+: .*thickness"):
            read(edited(old, new, SHELLS))


@pytest.mark.parametrize(
    ("support", "held"),
    [
        *{"ENCASTRE": "123456", "PINNED": "123", "XSYMM": "156", "YSYMM": "246", "ZSYMM": "345"}.items(),
        *{"XASYMM": "234", "YASYMM": "135", "ZASYMM": "126", "3, 5": "345", "6,, 0.": "6"}.items(),
    ],
)
def test_supports_of_shells(read, support, held):
    file = read(edited("1, ENCASTRE", f"1, {support}\n2, 4", SHELLS))
    assert "".join(str(i + 1) for i in np.flatnonzero([file.fixed[0], file.fixed_rotation[0]])) == held


def test_supports_are_those_of_the_frequency_step(read):
    later = "*STEP\n*STATIC\n*BOUNDARY\n1, 1\n*END STEP\n"
    file = read(edited("*FREQUENCY", "*BOUNDARY, OP=NEW\n44, YSYMM\n*FREQUENCY") + later)
    assert np.argwhere(file.fixed).tolist() == [[43, 1]]


def test_supports_in_local_axes(read):
    def axes(transform):
        return read(
            edited("*BOUNDARY\nBORE, 1, 3", f"*TRANSFORM, NSET=BORE{transform}\n*BOUNDARY\nBORE, 2")
        ).node_axes

    radial = POINTS[BORE] * [1, 1, 0] / 0.03
    found = axes(f", TYPE=C\n{AXIS}")
    np.testing.assert_allclose(found[BORE, :, 0], radial, atol=1e-12)
    np.testing.assert_allclose(found[BORE, :, 1], np.cross([0, 0, 1], radial), atol=1e-12)
    np.testing.assert_array_equal(found[-1], np.eye(3))
    np.testing.assert_allclose(axes("\n0, 2, 0, 0, 5, 1")[0].T, [[0, 1, 0], [0, 0, 1], [1, 0, 0]])


def test_surfaces_are_node_sets(read):
    sets = read(DECK + "*SURFACE, NAME=TIP\nBLADE, S4\n*SURFACE, NAME=BORE\n2\n").node_sets
    assert sets["TIP"].tolist() == np.flatnonzero(GRID[:, 0] == 5).tolist()
    assert sets["BORE (surface)"].tolist() == np.flatnonzero(abs(GRID[:, 0] - 2) <= 1).tolist()
    sets = read(SHELLS + "*SURFACE, NAME=A\nQUAD, E2\n*SURFACE, NAME=B\nTRI, SPOS\n").node_sets
    assert (sets["A"].tolist(), sets["B"].tolist()) == ([1, 2], [1, 2, 4])


def test_several_ties_may_name_either_side_first(read):
    surfaces = "".join(f"*SURFACE, NAME={side}{e}\n{e}, {side}\n" for side in ("S3", "S5") for e in (1, 2, 3))
    file = read(edited("SHIGH, SLOW", "S31, S51\nS52, S32\nS33, S53") + surfaces)
    assert sorted(face.tolist() for face in file.cyclic_faces) == [LOW.tolist(), HIGH.tolist()]


def test_an_axis_off_the_origin_is_kept_as_stated(read):
    file = read(edited(AXIS, "1, 2, 3, 4, 0, 0", edited(f"T1\n{AXIS}", "T1\n1, 2, 3, 5, 2, 3")))
    for axis in (file.cyclic_axis, file.spin_axis):
        assert (axis.point.tolist(), axis.direction.tolist()) == ([1, 2, 3], [1, 0, 0])


@pytest.mark.parametrize(
    ("comment", "units"),
    [("lengths in mm, stresses in N/mm2", "mm"), ("CGS", "cm"), ("in, lbf, s", "in"), ("m or mm", None)],
)
def test_units_from_a_comment(read, comment, units):
    file = read(edited("m, kg, s", comment))
    assert (file.units, bool(file.notes)) == (units, units is None)


def test_tables_over_temperature(read):
    text = edited(
        "7850.", "7850., 0.\n7750., 400.", edited(ELASTIC, f"{CONSTANTS}, 0\n1,2,3,4,5,6,7,8\n9, 400")
    )
    file = read(edited("*BOUNDARY", "*INITIAL CONDITIONS, TYPE=TEMPERATURE\nNALL, 300.\n*BOUNDARY", text))
    (material,) = file.materials
    assert (material.symmetry, material.density, set(file.temperatures)) == ("orthotropic", 7775, {300})
    assert material.constants == {
        name: ((0, cold), (400, hot))
        for name, cold, hot in [
            *(("young", 200, 1), ("young_2", 150, 2), ("young_3", 100, 3)),
            *(("poisson", 0.31, 4), ("poisson_13", 0.32, 5), ("poisson_23", 0.33, 6)),
            *(("shear_12", 61, 7), ("shear_13", 62, 8), ("shear_23", 63, 9)),
        ]
    }


@given(st.lists(st.floats(-3, 3), min_size=3, max_size=3))
def test_a_cubic_crystal_is_recognised_in_any_axes(read, angles):
    c11, c12, c44, axes = 250, 160, 130, Rotation.from_rotvec(angles).as_matrix()
    pairs = np.einsum("ij,kl->ijkl", np.eye(3), np.eye(3))
    tensor = c12 * pairs + c44 * (pairs.transpose(0, 2, 1, 3) + pairs.transpose(0, 3, 2, 1))
    tensor += (c11 - c12 - 2 * c44) * np.einsum("in,jn,kn,ln->ijkl", *[axes] * 4)
    order = [(0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2)]
    terms = [str(tensor[*a, *b]) for i, b in enumerate(order) for a in order[: i + 1]]
    lines = "\n".join(", ".join(terms[start : start + 8]) for start in (0, 8, 16))
    ortho = f"ORTHO\n{c11}, {c12}, {c11}, {c12}, {c12}, {c11}, {c44}, {c44}\n{c44}"
    expected = {
        "young": (c11 - c12) * (c11 + 2 * c12) / (c11 + c12),
        "poisson": c12 / (c11 + c12),
        "shear_12": c44,
    }
    for form, own in ((f"ANISO\n{lines}", axes), (ortho, np.eye(3))):
        file = read(edited(ELASTIC, f"*ELASTIC, TYPE={form}"))
        assert file.materials[0].symmetry == "cubic"
        assert {key: row[1] for key, (row,) in file.materials[0].constants.items()} == pytest.approx(expected)
        np.testing.assert_allclose(np.abs(own.T @ file.material_axes[0]).max(axis=0), 1)


@pytest.mark.parametrize(
    ("card", "first", "third"),
    [
        ("\n0, 3, 0, 0, 1, 1", [0, 1, 0], [1, 0, 0]),
        ("\n1, 4, 1, 1, 2, 2, 1, 1, 1", [0, 1, 0], [1, 0, 0]),
        ("\n1, 0, 0, 0, 1, 0\n3, 90.", [0, 1, 0], [0, 0, 1]),
        (", SYSTEM=Z RECTANGULAR\n0, 1, 0, 1, 0, 0", [1, 0, 0], [0, 1, 0]),
        (", SYSTEM=CYLINDRICAL\n0, 9, 0, 1, 9, 0", [0, -1, 0], [1, 0, 0]),
        (", DEFINITION=NODES\n91, 92", [0, 0, 1], [0, 1, 0]),
    ],
)
def test_orientations(read, card, first, third):
    text = edited("MATERIAL=STEEL", f"MATERIAL=STEEL, ORIENTATION=o\n*ORIENTATION, NAME=O{card}")
    axes = read(edited(ELASTIC, CONSTANTS, text) + "*NODE\n91, 0, 0, 1\n92, 1, 0, 0").material_axes
    np.testing.assert_allclose(axes[1].T, [first, np.cross(third, first), third], atol=1e-12)


def test_an_orientation_turns_with_its_instance_and_lies_in_a_shell(read):
    part = "MATERIAL=STEEL, ORIENTATION=O\n*ORIENTATION, NAME=O\n1, 0, 0, 0, 1, 0\n"
    text = edited("MATERIAL=STEEL\n,\n", part, assembled(f"0, 0, 0\n{AXIS}, 90\n"))
    np.testing.assert_allclose(
        read(edited(ELASTIC, CONSTANTS, text)).material_axes[0, :, 0], [0, 1, 0], atol=1e-12
    )
    axes = read(edited("*ELASTIC\n2e11, 0.3", CONSTANTS, SHELLS)).material_axes
    np.testing.assert_allclose(
        axes.transpose(0, 2, 1) * 2**0.5, [[[2**0.5, 0, 0], [0, 1, 1], [0, -1, 1]]] * 2
    )


_LOAD = f"*DLOAD\nEALL, CENTRIF, 394784.176044, {AXIS}\n"


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (edited("EALL, CENTRIF", "BLADE, CENTRIF"), "only part of the model"),
        (edited(", PERTURBATION", ""), "CalculiX ignores the spin"),
        (edited("*SELECT", f"{_LOAD}*SELECT", edited(_LOAD, "")), "CalculiX ignores the spin"),
        (edited(", NLGEOM", ""), "no NLGEOM"),
        (DECK + f"*STEP\n*STATIC\n{_LOAD.replace('394784', '1')}*END STEP", "The highest, 6000 rpm"),
        (edited("*FREQUENCY", "*BOUNDARY\n44, 1, 3\n*FREQUENCY"), "supports change"),
        (edited("*DENSITY", "*DAMPING, ALPHA=1.\n*DENSITY"), "undamped"),
    ],
    ids=lambda value: value if len(value) < 60 else "",
)
def test_the_spin_is_taken_and_what_is_assumed_is_noted(read, text, note):
    file = read(text)
    assert (file.speed_rpm, file.not_understood) == (6000, ())
    assert re.search(rf"wheel\.inp, line \d+.*{note}", "\n".join(file.notes))


@pytest.mark.parametrize(
    ("text", "old", "new", "message"),
    [
        (DECK, "*BOUNDARY", "*EQUATION\n2\n9, 1, 1., 10, 1, -1.\n*BOUNDARY", r"\*EQUATION is not supported"),
        (DECK, "*BOUNDARY", "*CONTACT PAIR, INTERACTION=I\nA, B\n*BOUNDARY", "CONTACT PAIR"),
        (DECK, "*BOUNDARY", "*TIE, NAME=T2\nA, B\n*BOUNDARY", "without CYCLIC SYMMETRY"),
        (DECK, "*BOUNDARY", "*BOUNDARY, FIXED", "parameter 'FIXED'"),
        (DECK, "*BOUNDARY", "*TRANSFORM, NSET=LOW, TYPE=S\n*BOUNDARY\nLOW, 1", "TYPE='S'"),
        (DECK, "*BOUNDARY", "*INITIAL CONDITIONS, TYPE=STRESS\n1, 1, 5.\n*BOUNDARY", "TYPE='STRESS'"),
        (DECK, "*BOUNDARY", "*ELEMENT, TYPE=MASS, ELSET=M\n9, 44\n*MASS, ELSET=M\n1.\n*BOUNDARY", "'MASS'"),
        (DECK, "*ELSET", "*ELEMENT, TYPE=B31\n9, 1, 44\n*ELSET, ELSET=EALL\n9\n*ELSET", "'B31'"),
        (DECK, "*ELSET", "*ELEMENT, TYPE=S3\n9, 1, 2, 3\n*ELSET", "shells have no .SHELL SECTION"),
        (DECK, "*STATIC", "*CLOAD\n5, 3, 1.\n*STATIC", "CLOAD is left out"),
        (DECK, "EALL, CENTRIF", "3, P2, 1e5\nEALL, CENTRIF", "'P2' is left out"),
        (DECK, "BORE, 1, 3", "BORE, 1, 3, 0.001", "prescribed displacement"),
        (DECK, "*ELASTIC", "*HYPERELASTIC", "HYPERELASTIC"),
        (DECK, "*ELASTIC", "*ELASTIC, TYPE=LAMINA", "LAMINA"),
        (
            DECK,
            ELASTIC,
            "*ELASTIC, TYPE=ANISO\n9,1,8,2,3,7,1,0\n.5,4,0,1,0,0,5,.3\n0,0,1,0,6",
            "not orthotropic",
        ),
        (DECK, "*SOLID SECTION, ELSET=EALL", "*SOLID SECTION, ELSET=BLADE", "2 elements, such as 1, have no"),
        (SHELLS, "QUAD, MATERIAL=M", "QUAD, MATERIAL=M, OFFSET=SPOS", "OFFSET"),
        (SHELLS, "QUAD, MATERIAL=M\n0.02, 5", "QUAD, COMPOSITE\n.01,, M\n.01,, M", "COMPOSITE"),
    ],
    ids=lambda value: value if len(value) < 40 else "",
)
def test_what_is_not_understood_is_listed_and_the_mesh_still_read(read, text, old, new, message):
    file = read(edited(old, new, text))
    assert re.search(rf"wheel\.inp, line {line_of(text, old)}: .*{message}", "\n".join(file.not_understood))
    np.testing.assert_array_equal(file.elements, read(text).elements)
