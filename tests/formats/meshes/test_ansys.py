import numpy as np
import pytest
from hypothesis import given, settings

from bladestudio.core.elements import Kind
from bladestudio.core.errors import InputError
from bladestudio.formats.meshes.ansys.reader import read_ansys
from bladestudio.formats.meshes.toolkit import source
from tests.formats.meshes import mesh_samples as samples
from tests.formats.meshes.mesh_samples import numbers, unit_element, volumes, write

CUBE = unit_element(Kind.BRICK20) + np.array([1, -1, 0])
IDS = [7 * i % 20 * 10 + 5 for i in range(20)]


def columns(values, width=9, per_line=19):
    rows = (values[i : i + per_line] for i in range(0, len(values), per_line))
    return "".join("".join(f"{v:{width}d}" for v in row) + "\n" for row in rows)


def node_block(ids=IDS, points=CUBE, integer=9, real=21, lead=3):
    text = f"NBLOCK,6,SOLID,{max(ids)},{len(ids)}\n({lead}i{integer},6e{real}.{real - 8}e3)\n"
    for number, point in zip(ids, points, strict=True):
        values = "".join(f"{v:{real}.{real - 7}E}" for v in np.trim_zeros(point, "b"))
        text += columns([number, 0, 0][:lead], integer)[:-1] + values + "\n"
    return text + "N,R5.3,LOC,       -1,\n"


def element_block(nodes=IDS, width=9, number=12, etype=1, system=0):
    record = [1, etype, 1, 1, system, 0, 0, 0, len(nodes), 0, number, *nodes]
    return f"EBLOCK,19,SOLID,{number},1\n(19i{width})\n{columns(record, width)}       -1\n"


BRICK = "/PREP7\nET,1,186\n" + node_block() + element_block()
SHELL = "/PREP7\nET,1,181\n" + node_block() + element_block(IDS[:4])
FULL = f"""{BRICK}/UNITS,MPA
LOCAL,R5.0,LOC,11,1,0.,0.,0.
LOCAL,R5.0,ANG,11,1,0.,0.,90.
LOCAL,R5.0,PRM,11,1,1.,1.
CMBLOCK,HUB     ,NODE,       3  ! users node component definition
(8i10)
{columns([5, -25, 195], 10)}CMBLOCK,BLADE,ELEM,1
(8i10)
        12
CMGRP,BOTH,HUB,CYCLIC_M01L
RLBLOCK,1,1,8,7
(2i8,6g16.9)
(7g16.9)
       1       8{"  0.00000000    " * 6}
{"  0.00000000    " * 2}
MPTEMP,R5.0, 2, 1,  20.0000000    ,  400.000000    ,
MPDATA,R5.0, 2,EX  ,       1, 1, 2.0D+05, 1.8E5,
MP,NUXY,1,.29 $ MP,DENS,1,7.85e-9
BFBLOCK,2,TEMP,195,1
(i9,6(pg16.9))
        5  300.000000
BF,end,LOC,-1,
   D,HUB,UX,0,,,,UZ
D,     35,UY  ,  0.00000000    ,  0.00000000
OMEGA,0,0,-100
CYCLIC,12,30,11
FINISH
"""


@pytest.fixture
def read(tmp_path):
    return lambda text: read_ansys(write(tmp_path, "a.cdb", text))


def test_public_sector(shared):
    mesh = read_ansys(shared / "public/ansys/sector.cdb")
    assert (len(mesh.nodes), len(mesh.elements)) == (655, 105)
    assert sum(len(set(row)) == 6 for row in mesh.elements.tolist()) == 4
    assert volumes(mesh).min() > 0
    assert (mesh.materials, mesh.fixed, mesh.speed_rpm, mesh.not_understood) == ((), None, None, ())


@pytest.mark.parametrize(
    "text",
    [
        "ET,1,SOLID186\n" + node_block(integer=8, real=16) + element_block(width=8),
        "ET,1,186\n" + node_block(IDS[9:], CUBE[9:], 8, 20) + node_block(IDS[:9], CUBE[:9]) + element_block(),
        f"ETBLOCK,1,1\n(2i9,19a9)\n{columns([1, 186] + [0] * 19, 9, 21)}-1\n"
        + node_block()
        + element_block(width=10),
        node_block(lead=1, real=20).replace("N,R5.3,LOC,       -1,", "-1")
        + f"et,4,186\nMAT,1 $ TYPE,4\neblock,21,COMPACT,,1\n(21i9)\n{columns([12, *IDS], 9, 21)}-1\n",
        f"ET,1,186\n{node_block()}EBLOCK,11,COMPACT,,1\n(11i9)\n{columns([12, *IDS], 9, 11)}-1\n",
        f"ET,3,186\n{node_block()}EBLOCK,10,,,1\n(15i9)\n{columns([12, 3, 1, 1, 0, *IDS], 9, 15)}-1\n",
        "ET,1,186\n"
        + "".join(f"N,R5.3,LOC,{n},0,0,{x},{y},{z}\n" for n, (x, y, z) in zip(IDS, CUBE, strict=True))
        + "EN,R5.5,ATTR,20,1,1,1,1,0,12,0,0,0\n"
        + "".join(f"EN,R5.5,NODE,{str(IDS[i : i + 8])[1:-1]}\n" for i in (0, 8, 16)),
        BRICK.replace("E+00", "D+00"),
    ],
    ids=["old", "two node blocks", "type block", "compact", "wrapped", "plain", "unblocked", "fortran"],
)
def test_block_formats(read, text):
    mesh = read(text)
    np.testing.assert_allclose(mesh.nodes[mesh.elements[0]], CUBE)
    assert (mesh.element_numbers.tolist(), mesh.not_understood) == ([12], ())


@pytest.mark.parametrize(
    ("types", "count", "kind"),
    [
        ("ET,1,186", 20, Kind.BRICK20_REDUCED),
        ("ET,1,186\nKEYOP,1,2,1", 20, Kind.BRICK20),
        (f"ETBLOCK,1,1\n(2i9,19a9)\n{columns([1, 186, 0, 1])}-1", 20, Kind.BRICK20),
        ("ET,1,95", 20, Kind.BRICK20),
        ("ET,1,186", 8, Kind.BRICK8),
        ("ET,1,45", 8, Kind.BRICK8),
        ("ET,1,92", 10, Kind.TET10),
        ("ET,1,285", 4, Kind.TET4),
    ],
)
def test_element_types(read, types, count, kind):
    assert read(f"{types}\n{node_block()}{element_block(IDS[:count])}").kinds.tolist() == [kind]


@pytest.mark.parametrize("form", ["clean", *samples.as_saved("", str)])
def test_what_the_file_states_however_it_is_saved(read, form):
    mesh = read(samples.as_saved(FULL, lambda text: "! " + text).get(form, FULL))
    assert numbers(mesh, mesh.node_sets["HUB"]) == numbers(mesh, mesh.node_sets["BOTH"]) == [5, 15, 25, 195]
    assert [numbers(mesh, held) for held in mesh.fixed.T] == [[5, 15, 25, 195], [35], [5, 15, 25, 195]]
    assert mesh.element_sets["BLADE"].tolist() == [0]
    (material,) = mesh.materials
    assert material.constants["young"] == ((20, 2e5), (400, 1.8e5))
    assert (material.symmetry, material.density) == ("isotropic", 7.85e-9)
    assert mesh.temperatures.tolist() == [300] + [0] * 19
    assert (mesh.units, mesh.sectors, mesh.not_understood) == ("mm", 12, ())
    assert mesh.speed_rpm == pytest.approx(954.92966)
    np.testing.assert_allclose(mesh.spin_axis.direction, [0, 0, -1])
    np.testing.assert_allclose(mesh.cyclic_axis.direction, [1, 0, 0], atol=1e-12)


def test_node_angles_turn_about_z_then_the_new_x(read):
    angles = np.zeros((20, 3))
    angles[0] = 90, 90, 0
    mesh = read("ET,1,186\n" + node_block(points=np.hstack([CUBE, angles])) + element_block())
    np.testing.assert_allclose(mesh.node_axes[0].T, [[0, 1, 0], [0, 0, 1], [1, 0, 0]], atol=1e-12)
    np.testing.assert_allclose(mesh.node_axes[1], np.eye(3))


def test_supports_on_a_selection_in_a_cylindrical_system(read):
    mesh = read(BRICK + "top = 1\nCSYS,1\nNSEL,S,LOC,Z,top\nNROTAT,ALL\nCSYS,0\nD,ALL,UY\nNSEL,ALL\n")
    assert mesh.fixed[:, 1].tolist() == (CUBE[:, 2] == 1).tolist()
    np.testing.assert_allclose(mesh.node_axes[4][:, 1], [0.5**0.5, 0.5**0.5, 0])


def test_minor_poisson_ratios_become_major_ones_along_the_element_system(read):
    given = {
        "EX": 200,
        "EY": 100,
        "EZ": 50,
        "NUXY": 0.1,
        "PRYZ": 0.3,
        "NUXZ": 0.06,
        "GXY": 40,
        "GYZ": 30,
        "GXZ": 20,
    }
    text = "ET,1,186\nLOCAL,11,1\n" + node_block() + element_block(system=11)
    mesh = read(text + "".join(f"MP,{label},1,{value}\n" for label, value in given.items()))
    values = {name: pairs[0][1] for name, pairs in mesh.materials[0].constants.items()}
    assert [values[k] for k in ("poisson", "poisson_13", "poisson_23")] == pytest.approx([0.2, 0.24, 0.3])
    assert [values[k] for k in ("shear_12", "shear_13", "shear_23")] == [40, 20, 30]
    np.testing.assert_allclose(mesh.material_axes[0][:, 0], np.array([3, -1, 0]) / 10**0.5)
    assert read(BRICK + "MP,EX,1,130\nMP,PRXY,1,.38\nMP,GXY,1,125\n").materials[0].symmetry == "cubic"


def test_shells(read):
    section = "SECTYPE,1,SHELL\nSECOFFSET,MID\nSECBLOCK,1\n  0.25, 2, 0.0, 3\nSECCONTROL,0,0,0,0,1,1,1\n"
    mesh = read(SHELL + section + "MP,EX,1,1\nMP,EX,2,2\n")
    assert (mesh.thickness.tolist(), mesh.materials[0].name, mesh.not_understood) == (
        [[0.25] * 4],
        "Material 2",
        (),
    )
    assert read(SHELL.replace("181", "63") + "R,1,.1,.2,.3,.4\n").thickness.tolist() == [[0.1, 0.2, 0.3, 0.4]]
    triangle = read("ET,1,63\nR,1,.1\n" + node_block() + element_block([*IDS[:3], IDS[2]]))
    assert (triangle.kinds.tolist(), triangle.thickness.tolist()) == ([Kind.SHELL3], [[0.1] * 3])


def test_spin_of_a_component_about_an_axis_off_the_origin_and_edge_components(read):
    mesh = read(
        FULL.replace("OMEGA,0,0,-100", "CMOMEGA,BLADE,50,,,1,2,3,1,5,3\nCORIOLIS,ON")
        + "NSEL,S,NODE,,5\nCM,CYCLIC_M01L,NODE\nNSEL,S,NODE,,15\nCM,CYCLIC_M01H,NODE\n"
    )
    np.testing.assert_allclose([mesh.spin_axis.point, mesh.spin_axis.direction], [[1, 2, 3], [0, 1, 0]])
    assert (mesh.speed_rpm, mesh.coriolis) == (pytest.approx(477.46483), True)
    assert [numbers(mesh, face) for face in mesh.cyclic_faces] == [[5], [15]]


@pytest.mark.parametrize(
    "line",
    [
        *("CE,R5.0,DEFI,2,1,0.", "CP,1,UX,5,15", "F,5,FX,10", "SFE,12,1,PRES,,3", "ACEL,0,0,9.81"),
        *("D,5,UX,0.1", "OMEGA,%speed%", "TB,ANEL,1", "D,NOWHERE,ALL", "MP,EX,1,2*young", "KEYOPT,1,3,1"),
        *("NSLE $ D,ALL,ALL", "*IF,a,EQ,1,THEN $ D,5,UX $ *ENDIF", "CORIOLIS,ON,,,ON"),
    ],
)
def test_what_is_not_understood_is_listed(read, line):
    (entry,) = read(BRICK + line + "\n").not_understood
    assert entry.startswith(f"a.cdb, line {2 if 'KEYOPT' in line else BRICK.count(chr(10)) + 1}: ")


def test_elements_that_are_left_out(read):
    others = "".join(
        f"ET,{n},{routine}\n" + element_block(IDS[:4], number=n, etype=n)
        for n, routine in ((2, 200), (3, 154), (4, 174))
    )
    mesh = read(BRICK + others)
    assert len(mesh.elements) == 1
    assert [entry.split(": ")[1] for entry in mesh.not_understood] == [
        "an element of ANSYS type 174, left out"
    ]


def test_mesh_in_an_included_file(read, tmp_path):
    write(tmp_path, "mesh.cdb", BRICK + "F,5,FX,1\n")
    mesh = read("CDREAD,DB,mesh,cdb\nCMBLOCK,A,NODE,1\n(8i10)\n        15\nCP,1,UX,5\n")
    assert numbers(mesh, mesh.node_sets["A"]) == [15]
    assert mesh.not_understood == ("a.cdb, line 5: CP", "mesh.cdb, line 31: F")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\n/INPUT,absent,inp\n", "line 2: the included file 'absent.inp' was not found"),
        ("/INPUT,a,cdb\n", "line 1: a.cdb includes itself"),
        ("\n".join(BRICK.split("\n")[:10]), "line 10: the block of nodes ends early"),
        (BRICK[:300], "line 9: the line does not fit"),
        ("\n".join(BRICK.split("\n")[:28]), "line 28: the element's lines"),
        ("*IF,_CDRDOFF,EQ,1,THEN\n*ENDIF\n" + BRICK, "line 32: the file ends before"),
        ("ET,1,186\n" + node_block() + element_block([*IDS[:19], 999]), "line 27: an element names node 999"),
        ("ET,1,186\n" + node_block() + element_block([*IDS[:19], 0]), "line 27: .* only some of its midside"),
        (BRICK.replace("1.0000", "1,0000"), "line 5: .* decimal point"),
        (BRICK + node_block([5], [[9, 9, 9]]), "line 33: node 5 is already defined"),
        (BRICK.replace("ET,1", "ET,2"), "line 28: element type 1 is not defined"),
        (SHELL, "line 28: this shell has no thickness"),
        (BRICK + "MP,EX,1,2\nMP,EY,1,1\n", "line 31: .* lacks shear moduli"),
    ],
    ids=lambda value: value[:20] if value.startswith("line") else "",
)
def test_faults_name_the_line(read, text, message):
    with pytest.raises(InputError, match=f"a.cdb, {message}"):
        read(text)


def test_limits(read, monkeypatch):
    monkeypatch.setattr(source, "MAX_MEMBERS", 30)
    with pytest.raises(InputError, match=r"line 32: .* limit of 30 members"):
        read(BRICK + "D,ALL,UX\n" * 2)
    monkeypatch.setattr(source, "LIMIT_MB", 1)
    with pytest.raises(InputError, match=r"a.cdb is larger than the limit of 1 MB"):
        read(BRICK + " " * 2**20)


@settings(max_examples=150)
@given(edits=samples.EDITS)
def test_fuzz(tmp_path_factory, edits):
    path = write(tmp_path_factory.getbasetemp(), "fuzz.cdb", samples.damaged(FULL.encode(), edits))
    samples.read_or_refuse(read_ansys, path)
