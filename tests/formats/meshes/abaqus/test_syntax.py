import re

import numpy as np
import pytest

from bladestudio.core.errors import InputError
from bladestudio.formats.meshes.abaqus.reader import read_abaqus
from bladestudio.formats.meshes.toolkit import source
from tests.formats.meshes.abaqus.decks import AXIS, DECK, assembled, assert_is_the_ring, edited, line_of
from tests.formats.meshes.small_deck import POINTS, deck, element_lines, node_lines

_NODES = node_lines().splitlines(keepends=True)
_ACROSS = POINTS @ [1, 1j, 0]
_POLAR = np.column_stack([abs(_ACROSS), np.angle(_ACROSS, deg=True), POINTS[:, 2]])
SAME_MODEL = {
    "plain": DECK,
    "lower case": DECK.lower(),
    "indented": "".join(" \t" + line for line in DECK.splitlines(keepends=True)),
    "CRLF": DECK.replace("\n", "\r\n"),
    "blank lines": DECK.replace("\n", "\n  \n"),
    "comments everywhere": DECK.replace("\n", "\n** 1, 2 *NODE\n"),
    "no last line end": DECK.rstrip(),
    "commas at line ends": re.sub(r"(?<!,)\n", ",\n", DECK),
    "D exponents": re.sub(r"(?<=\d)e(?=[-+\d])", "D", DECK),
    "exponents without a letter": re.sub(r"(?<=\d)e(?=[-+])", "", DECK),
    "node blocks out of order": edited(node_lines(), "".join(_NODES[20:]) + "*NODE\n" + "".join(_NODES[:20])),
    "gapped numbers": deck(numbers=np.random.default_rng(1).permutation(len(POINTS)) * 1000003 + 7),
    "unused node": edited("*ELEMENT", "999, 0., 0., 0.\n*ELEMENT"),
    "repeated node": edited("*ELEMENT", _NODES[3] + "*ELEMENT"),
    "faces swapped": edited("SHIGH, SLOW", "SLOW, SHIGH"),
    "axis reversed": edited(AXIS, "0., 0., 5., 0., 0., -2."),
    "set of sets": edited(
        "*BOUNDARY\nBORE", '*NSET, NSET="Held, all"\nbore, 1\n*NSET,NSET=H\nBORE\n*BOUNDARY\nH'
    ),
    "generate": edited("ELSET=BLADE\n3", "ELSET=BLADE, GENERATE\n3, 999999999, 2"),
    "continued keyword": edited("TYPE=C3D20, ", "TYPE = C3D20,\n "),
    "encastre": edited("BORE, 1, 3", "BORE, ENCASTRE"),
    "one direction a line": edited("BORE, 1, 3", "BORE, 1\nBORE, 2, 2, 0.\nBORE, 3, 6"),
    "support in the step": edited(
        "*STATIC\n", "*STATIC\n*BOUNDARY\nBORE, 1, 3\n", edited("BORE, 1, 3\n", "")
    ),
    "element faces": edited(
        "TYPE=NODE\nHIGH", "TYPE=ELEMENT\nEALL, S5", edited(", TYPE=NODE\nLOW", "\nEALL, S3")
    ),
    "output cards": edited("*END STEP", "*NODE FILE\nU\n*EL PRINT, ELSET=EALL\nS\n*END STEP"),
    "heading": "*HEADING\nA wheel, 2 * 3\n" + DECK,
    "unused faulty set": edited("*MATERIAL", "*NSET, NSET=OLD\n12345\n*MATERIAL"),
    "clamped in local axes": edited("*BOUNDARY", f"*TRANSFORM, NSET=BORE, TYPE=C\n{AXIS}\n*BOUNDARY"),
    "continued step": edited("*STEP, PERT", "*STEP,\nPERT"),
    "set before its members": "*ELSET, ELSET=BLADE\n3\n" + edited("*ELSET, ELSET=BLADE\n3\n", ""),
    "nodes with normals": edited(node_lines(), node_lines().replace("\n", ", 0., 0., 1.\n")),
    "spin of the whole model": edited("EALL, CENTRIF", ", CENTRIF"),
    "supports renewed": edited(
        "*FREQUENCY", "*BOUNDARY, OP=NEW\nBORE, 1, 2\n*BOUNDARY, OP=NEW\nBORE, 3\n*FREQUENCY"
    ),
    "cylindrical nodes": edited(f"NALL\n{node_lines()}", f"NALL, SYSTEM=C\n{node_lines(_POLAR)}"),
    "nodes in a system": edited(
        "*NODE, NSET",
        "*SYSTEM\n1, 2, 3, 1, 5, 3\n1, 9, 4\n*NODE, NSET",
        deck((POINTS - [1, 2, 3])[:, [1, 2, 0]]),
    ),
    "system ended": "*SYSTEM\n1., 2., 3.\n*NODE\n999, 0, 0, 0\n*SYSTEM\n" + DECK,
    "one part and no assembly": "*PART, NAME=P\n" + edited("*MATERIAL", "*END PART\n*MATERIAL"),
    "assembly": assembled(),
    "assembly in lower case": assembled().lower(),
    # The part is drawn turned and aside; its instance moves it first, then turns it about (1, 0, 0) + t Z.
    "instance moved and turned": assembled(
        "0., 2., 3.\n1., 0., 0., 1., 0., 7., 90.\n",
        deck((POINTS - [1, 0, 0])[:, [1, 0, 2]] * [1, -1, 1] + [1, -2, -3]),
    ),
}


@pytest.mark.parametrize("name", SAME_MODEL)
def test_other_spellings_give_the_same_model(read, name):
    result = read(SAME_MODEL[name])
    assert_is_the_ring(result)
    assert result.notes == result.not_understood == ()


@pytest.mark.parametrize("encoding", ["cp1251", "cp866", "utf-16", "utf-8-sig", "shift_jis"])
def test_comments_in_any_code_page(read, encoding):
    assert_is_the_ring(read("** Рабочее колесо\n" + DECK, encoding))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("*ELEMENT, TYPE=C3D20", "*ELEMENT, TYPE=B31", "'B31' is not supported"),
        ("BORE, 1, 3", "HUB, 1, 3", "no node set 'HUB'"),
        ("BORE, 1, 3", "777, 1, 3", "node 777 is not in the deck"),
        ("2.1e11, 0.3", "2,1e11, 0,3", "too many values"),
        ("2.1e11, 0.3", "2.1e11, nan", "not a number"),
        ("*ELASTIC\n2.1e11, 0.3", "*ELASTIC\n2.1e11, 0,3", "Use a decimal point"),
        ("*BOUNDARY", "*NGEN", "every node and element listed"),
        ("*BOUNDARY", "*END PART", "nothing to end"),
        ("*BOUNDARY", "*INSTANCE, NAME=A, PART=B\n*END INSTANCE", "no part 'B'"),
        ("*NODE, NSET=NALL", "*PART, NAME=A\n*NODE", "no .END PART"),
        ("*ELASTIC\n2.1e11, 0.3", "*ELASTIC, TYPE=ORTHO\n1, 2, 1, 0, 0, 1, 1, 1\n1", "impossible"),
        ("SHIGH, SLOW", "SHIGH, LEFT", "no surface 'LEFT'"),
        (_NODES[4], "5, 0.03, 0.0\n", "three coordinates"),
        (_NODES[4], "5, 0,03, 0,0, 0,1\n", "three coordinates"),
        (_NODES[4], "5, 0.03, 1e999, 0.\n", "not a number"),
        (_NODES[4], "4, 0.03, 0.01, 0.\n", "node 4 is defined twice"),
        (element_lines().splitlines()[3], "1, 2, 3, 4, 888", "node 888 is not in the deck"),
        (element_lines().splitlines()[2], "2, 1, 2, 3,", "element 2 does not have the 20 nodes"),
        (f"EALL, CENTRIF, 394784.176044, {AXIS}", "EALL, CENTRIF, 1e5, 0, 0, 0, 1, 0, 0", "axis differs"),
    ],
)
def test_faults_are_refused_by_file_and_line(read, old, new, message):
    with pytest.raises(InputError, match=rf"wheel.inp, line {line_of(DECK, old)}: .*{message}"):
        read(edited(old, new))


@pytest.mark.parametrize("text", [DECK, assembled()], ids=["flat", "assembly"])
def test_a_cut_deck_is_never_read_as_another_model_in_silence(read, text):
    for length in range(0, text.index("*END STEP") + 9, 11):
        try:
            notes = read(text[:length]).notes
        except InputError:
            continue
        assert any("cut short" in note for note in notes)


def test_includes(tmp_path):
    (tmp_path / "mesh").mkdir()
    (tmp_path / "mesh/Nodes.msh").write_text("".join(_NODES[:9]) + "*include, input=rest.msh")
    (tmp_path / "mesh/rest.msh").write_text("".join(_NODES[9:]))
    path = tmp_path / "wheel.inp"
    path.write_text(edited(node_lines(), '*INCLUDE, INPUT="mesh\\NODES.MSH"\n'))
    assert_is_the_ring(read_abaqus(path))
    for text, message in (
        ("\n10, x, 0, 0", "rest.msh, line 2: 'x' is not a number"),
        ("*INCLUDE, INPUT=gone.inp", "rest.msh, line 1: the included file 'gone.inp' was not found"),
        ("*INCLUDE, INPUT=../wheel.inp", "rest.msh, line 1: wheel.inp includes itself"),
    ):
        (tmp_path / "mesh/rest.msh").write_text(text)
        with pytest.raises(InputError, match=message):
            read_abaqus(path)


@pytest.mark.parametrize(("levels", "copies"), [(30, 1), (12, 10)])
def test_includes_are_limited_in_depth_and_number(tmp_path, levels, copies):
    for level in range(levels):
        (tmp_path / f"{level}.inp").write_text(f"*INCLUDE, INPUT={level + 1}.inp\n" * copies)
    (tmp_path / f"{levels}.inp").write_text("")
    with pytest.raises(InputError, match=r"line \d+: the includes pass the limit of 20 levels or 2000 files"):
        read_abaqus(tmp_path / "0.inp")


def test_size_limit_counts_included_files(tmp_path, monkeypatch):
    monkeypatch.setattr(source, "LIMIT_MB", 1)
    (tmp_path / "part.inp").write_text("*HEADING\n" + "x" * 600_000)
    (tmp_path / "wheel.inp").write_text("*INCLUDE, INPUT=part.inp\n" * 2)
    with pytest.raises(InputError, match=r"wheel\.inp, line 2: .*limit of 1 MB"):
        read_abaqus(tmp_path / "wheel.inp")


def test_mesh_in_an_included_file_with_its_sets_in_the_parent(tmp_path):
    mesh, rest = DECK.split("*ELSET")
    (tmp_path / "all.msh").write_text(mesh)
    (tmp_path / "wheel.inp").write_text(f"*Include, Input=all.msh\n*ELSET{rest}")
    assert_is_the_ring(read_abaqus(tmp_path / "wheel.inp"))


def test_size_limit_counts_instances(read, monkeypatch):
    monkeypatch.setattr(source, "LIMIT_MB", 1)
    instances = "".join(f"*Instance, name=I{i}, part=Ring\n*End Instance\n" for i in range(1000))
    with pytest.raises(InputError, match=r"wheel\.inp, line \d+: with its instances.*limit of 1 MB"):
        read(edited("*End Assembly", f"{instances}*End Assembly", assembled()))
