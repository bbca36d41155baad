import numpy as np
import pytest
from hypothesis import given, settings

from bladestudio.core.elements import Kind
from bladestudio.core.errors import InputError
from bladestudio.formats.meshes.nastran.reader import read_nastran
from tests.formats.meshes import mesh_samples as samples
from tests.formats.meshes.mesh_samples import numbers, unit_element, volumes, write

CUBE = unit_element(Kind.BRICK8)
IDS = [30, 4, 17, 100, 8, 9, 10, 2]


def card(fields, form="small"):
    name, *cells = map(str, fields)
    per_line = 4 if "large" in form else 8
    rows = [cells[i : i + per_line] for i in range(0, len(cells), per_line)]
    marks = [f"+C{i}" if form in ("marked", "free marked") else "" for i in range(len(rows))]
    heads = [name + "*", *"*" * len(rows)] if "large" in form else [name, *marks]
    lines = []
    for i, (head, row) in enumerate(zip(heads, rows, strict=False)):
        mark = [marks[i]] if marks[i] and i + 1 < len(rows) else []
        if form.startswith("free"):
            lines.append(",".join([head, *row, *mark]))
        elif form == "tabs":
            lines.append("\t".join([head, *row]))
        else:
            lines.append(head.ljust(8) + "".join(c.rjust(64 // per_line) for c in row) + "".join(mark))
    if form == "one line":
        lines = [",".join([name, *cells])]
    return "".join("   " * (form == "indented") + line + "\n" for line in lines)


def grids(points=CUBE, ids=IDS):
    return [["GRID", n, "", *point] for n, point in zip(ids, points.tolist(), strict=False)]


def text_of(cards, form="free"):
    return "".join(card(fields, form) for fields in cards)


BRICK = text_of([*grids(), ["CHEXA", 1, 7, *IDS]])
CONTROL = """SOL 103
CEND
TITLE = A wheel
SUBCASE 1
  SPC = 5
  LOAD = 6
SUBCASE 2
  SPC = 5
  METHOD = 1
  STATSUB = 1
BEGIN BULK
"""
CARDS = [
    *grids(),
    ["CHEXA", 1, 7, *IDS],
    ["PSOLID", 7, 3],
    ["MAT1", 3, "2.1+5", "", ".3", "7.85D-6"],
    ["PARAM", "WTMASS", "1.-3"],
    ["CORD2C", 9, "", "0.", "2.", "0.", "1.", "2.", "0.", "0.", "3.", "0."],
    ["SPCADD", 5, 1, 2],
    ["SPC1", 1, 13, 8, "THRU", 20],
    ["SPC", 2, 2, 2, "0.", 4, 123456],
    ["SPC1", 3, 123, 100],
    ["LOAD", 6, "2.", "2.", 8],
    ["RFORCE", 8, 17, 9, "50.", "0.", "0.", "1.", 2],
    ["SET1", 4, 30, 100],
    ["CYSYM", 24, "ROT"],
    ["CYJOIN", 1, "C", 30, 4],
    ["CYJOIN", 2, "C", 100, 17],
    ["EIGRL", 1, "", "", 10],
]
FULL = CONTROL + text_of(CARDS, "marked") + "ENDDATA\n"
FORMS = ["small", "marked", "large", "free", "free marked", "free large", "one line", "tabs", "indented"]
FILES = {form: CONTROL + text_of(CARDS, form) + "ENDDATA\n" for form in FORMS}
FILES |= samples.as_saved(FULL, lambda text: "$ " + text)


@pytest.fixture
def read(tmp_path):
    return lambda text: read_nastran(write(tmp_path, "a.bdf", text))


@pytest.mark.parametrize("form", FILES)
def test_every_form_gives_the_same_model(read, form):
    mesh = read(FILES[form])
    np.testing.assert_array_equal(mesh.nodes[mesh.elements[0]], CUBE)
    assert [numbers(mesh, held) for held in mesh.fixed.T] == [[4, 8, 9, 10, 17], [2, 4], [4, 8, 9, 10, 17]]
    assert mesh.materials[0].constants == {"young": ((None, 2.1e5),), "poisson": ((None, 0.3),)}
    assert mesh.materials[0].density == pytest.approx(7.85e-9, abs=0, rel=1e-12)
    assert mesh.speed_rpm == pytest.approx(6000)
    np.testing.assert_allclose([mesh.spin_axis.point, mesh.spin_axis.direction], [[1, 1, 0], [1, 0, 0]])
    assert numbers(mesh, mesh.node_sets["Set 4"]) == [30, 100]
    assert [numbers(mesh, face) for face in mesh.cyclic_faces] == [[4, 30], [17, 100]]
    assert (mesh.sectors, mesh.not_understood) == (24, ())


def test_fields_that_touch(read):
    mesh = read(BRICK + "GRID    12345678        -1.234-31.234567-.5+2\n")
    assert mesh.nodes[-1].tolist() == [-1.234e-3, 1.234567, -50]


@pytest.mark.parametrize("mirrored", [False, True])
@pytest.mark.parametrize(
    ("name", "kind", "order", "volume"),
    [
        ("CHEXA", Kind.BRICK20, [*range(12), 16, 17, 18, 19, 12, 13, 14, 15], 1),
        ("CPENTA", Kind.WEDGE15, [*range(9), 12, 13, 14, 9, 10, 11], 1 / 2),
        ("CPENTA", Kind.WEDGE6, range(6), 1 / 2),
        ("CTETRA", Kind.TET10, range(10), 1 / 6),
        ("CTETRA", Kind.TET4, range(4), 1 / 6),
        ("CPYRAM", Kind.PYRAMID13, range(13), 1 / 3),
    ],
)
def test_solids_in_either_handedness(read, name, kind, order, volume, mirrored):
    points = unit_element(kind) * [1, 1, -1 if mirrored else 1]
    mesh = read(text_of([*grids(points, range(1, 21)), [name, 1, 1, *(i + 1 for i in order)]]))
    assert mesh.kinds.tolist() == [kind]
    assert volumes(mesh) == pytest.approx([volume])
    assert samples.has_straight_edges(mesh)


def test_chains_of_coordinate_systems(read):
    mesh = read(
        BRICK
        + "CORD2S,3,2,0.,0.,1.,0.,0.,2.\n,1.,90.,1.\n"  # At z = 1 of system 2, with x along its θ = 90°.
        + "CORD1C,2,30,4,100\n"  # z along the basic x, x along the basic y.
        + "GRID,201,2,2.,90.,5.,2,2\nGRID,202,3,2.,90.,0.,3\nGRDSET,,,,,,,3\n"
    )
    np.testing.assert_allclose(mesh.nodes[-2:], [[5, 0, 2], [1, 0, 2]], atol=1e-12)
    np.testing.assert_allclose(mesh.node_axes[-2].T, [[0, 0, 1], [0, -1, 0], [1, 0, 0]], atol=1e-12)
    np.testing.assert_allclose(mesh.node_axes[-1].T, [[0, 0, 1], [-1, 0, 0], [0, -1, 0]], atol=1e-12)
    assert mesh.fixed[-2:].tolist() == [[False, True, False], [False, False, True]]


def test_shell_thicknesses(read):
    shells = "CQUAD4,1,1,30,4,17,100\n,,,.1,.2,,.4\nCTRIA3,2,1,8,9,10\n,,1,2.,1.,3.\nCTRIA3,3,1,8,10,2\n"
    mesh = read(text_of(grids()) + shells + "PSHELL,1,1,.5,1\nMAT1,1,260.,100.\nSPC1,1,456,2\n")
    assert mesh.thickness.tolist() == [[0.1, 0.2, 0.5, 0.4], [1, 0.5, 1.5, 1], [0.5] * 4]
    assert mesh.materials[0].constants["poisson"][0][1] == pytest.approx(0.3)
    assert numbers(mesh, mesh.fixed_rotation.all(axis=1)) == [2]


def test_orthotropic_matrix(read):
    compliance = np.diag(1 / np.array([200.0, 100, 50, 40, 30, 20]))
    for i, j, ratio in ((0, 1, 0.2), (0, 2, 0.24), (1, 2, 0.3)):
        compliance[i, j] = compliance[j, i] = -ratio * compliance[i, i]
    matrix = ["MAT9", 1, *np.linalg.inv(compliance)[np.triu_indices(6)].tolist(), 8.0]
    mesh = read(BRICK + card(matrix, "free") + "PSOLID,7,1,2\nCORD1R,2,30,4,100\n")
    expected = {"young": 200, "young_2": 100, "young_3": 50, "shear_12": 40, "shear_23": 30, "shear_13": 20}
    expected |= {"poisson": 0.2, "poisson_13": 0.24, "poisson_23": 0.3}
    assert {k: v[0][1] for k, v in mesh.materials[0].constants.items()} == pytest.approx(expected)
    np.testing.assert_allclose(mesh.material_axes[0].T, [[0, 1, 0], [0, 0, 1], [1, 0, 0]])


@pytest.mark.parametrize(
    "line",
    [
        *(
            "RBE2,5,30,123,4",
            "MPC,1,30,1,1.",
            "CONM2,9,30,,1.",
            "PLOAD4,1,1,5.",
            "CBAR,2,1,30,4",
            "MATT1,1,2",
        ),
        *("SPC,1,30,1,.5", "SPC1,1,1,4\nSPC1,2,1,4", "CYSYM,4,DIH", "CTRIA3,5,2,30,4,17", "BEGIN SUPER=1"),
    ],
)
def test_what_is_not_understood_is_listed(read, line):
    (entry,) = read(BRICK + line + "\n").not_understood
    assert entry.startswith("a.bdf, line 11: ")


def test_a_load_that_is_not_selected_is_listed_and_not_applied(read):
    mesh = read(FULL.replace("LOAD = 6", ""))
    assert mesh.speed_rpm is None
    assert "RFORCE 8" in mesh.not_understood[0]


def test_mesh_in_an_included_file(read, tmp_path):
    write(tmp_path, "parts/mesh.blk", "INCLUDE 'grids.blk'\n" + card(["CHEXA", 1, 7, *IDS]) + "RBE3,1\n")
    write(tmp_path, "parts/grids.blk", text_of(grids()))
    mesh = read("BEGIN BULK\ninclude 'parts\\\n  mesh.blk'\nSET1,1,2,THRU,9\nMPC,1\nENDDATA\nINCLUDE 'no'\n")
    assert numbers(mesh, mesh.node_sets["Set 1"]) == [2, 4, 8, 9]
    assert mesh.not_understood == ("a.bdf, line 5: MPC", "mesh.blk, line 4: RBE3")


def test_includes_nested_too_deep(read, tmp_path):
    for level in range(25):
        write(tmp_path, f"{level}.blk", f"INCLUDE '{level + 1}.blk'\n")
    with pytest.raises(InputError, match=r"19.blk, line 1: .* limit of 20 levels"):
        read("INCLUDE '0.blk'\n")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("$\nINCLUDE 'absent.bdf'\n", "line 2: the included file 'absent.bdf' was not found"),
        ("INCLUDE 'a.bdf'\n", "line 1: a.bdf includes itself"),
        ("BEGIN BULK\n" + BRICK, "line 11: the file ends without ENDDATA"),
        (BRICK[:-6], "line 9: an element lacks corner nodes"),
        (BRICK + "CTETRA,2,1,30,4,17,999\n", "line 11: an element names node 999"),
        (BRICK + "CTETRA,2,1,30,4,17,8,9\n", "line 11: .* only some of its midside"),
        (BRICK + "CTETRA,1,1,30,4,17,8\n", "line 11: element 1 is already defined"),
        (BRICK + "GRID,4,,9.\n", "line 11: node 4 is already defined"),
        (BRICK + "GRID,5,3\n", "line 11: coordinate system 3 is not defined"),
        (BRICK + "GRID,5,3\nCORD1R,3,5,4,17\n", "line 12: CORD1R 3 is defined through itself"),
        (BRICK + "GRID    5               1,5\n", "line 11: .* decimal point"),
        (BRICK + "GRID,5,,x\n", "line 11: 'X' is not a usable number"),
        (BRICK + "=,*1\n", "line 11: .* is not a Nastran card"),
        (FULL.replace("\n+C0", "\n+D0"), "line 21: this continuation does not follow"),
        (FULL.replace("SPC = 5", "SPC = 4"), "line 8: support set 4"),
    ],
    ids=lambda value: value[:20] if value.startswith("line") else "",
)
def test_faults_name_the_line(read, text, message):
    with pytest.raises(InputError, match=f"a.bdf, {message}"):
        read(text)


@pytest.mark.parametrize("form", ["marked", "free"])
@settings(max_examples=75)
@given(edits=samples.EDITS)
def test_fuzz(tmp_path_factory, form, edits):
    path = write(tmp_path_factory.getbasetemp(), "fuzz.bdf", samples.damaged(FILES[form].encode(), edits))
    samples.read_or_refuse(read_nastran, path)


def test_a_job_without_supports_is_free_but_bulk_data_alone_says_nothing(read):
    assert not read(f"SOL 103\nCEND\nBEGIN BULK\n{BRICK}ENDDATA\n").fixed.any()
    assert read(BRICK).fixed is None
