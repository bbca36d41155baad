"""VTK itself opens what is written and writes what is read."""

import numpy as np
import pytest
import pyvista
from hypothesis import given, settings
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridWriter

from bladestudio.core.elements import Kind, filled
from bladestudio.core.errors import InputError
from bladestudio.export.vtu_writer import write_vtu
from bladestudio.formats.meshes.vtu import read_vtu
from bladestudio.model.mesh import SectorMesh
from tests.formats.meshes import mesh_samples as samples
from tests.formats.meshes.mesh_samples import unit_element, volumes, write

NODES = np.vstack([unit_element(kind) + np.array([2 * kind, 0, 0]) for kind in Kind])
ROWS = np.split(np.arange(len(NODES)), np.cumsum([kind.node_count for kind in Kind])[:-1])
SIZES = [1, 1, 1, 1 / 6, 1 / 6, 1 / 2, 1 / 2, 1 / 3, 1 / 3, 1 / 2, 1]
RANDOM = np.random.default_rng(0)
MESH = SectorMesh(
    nodes=NODES,
    elements=np.vstack([filled(row[None], 20) for row in ROWS]),
    kinds=list(Kind),
    thickness=RANDOM.uniform(0.1, 0.2, (len(Kind), 20)),
    in_blade=np.arange(len(Kind)) > 7,
    fixed=RANDOM.random(NODES.shape) < 0.2,
    fixed_rotation=RANDOM.random(NODES.shape) < 0.2,
    node_axes=np.linalg.qr(RANDOM.random((len(NODES), 3, 3)))[0],
    low_face=[0, 1],
    high_face=[2, 3],
    sectors=17,
)
SMALL = """<?xml version="1.0"?>
<VTKFile type="UnstructuredGrid">
<UnstructuredGrid><Piece NumberOfPoints="6" NumberOfCells="2">
<Points><DataArray type="Float32" NumberOfComponents="3" format="ascii">
0 0 0 0 1 0 1 0 0
0 0 1 0 1 1 1 0 1
</DataArray></Points>
<Cells><DataArray type="Int32" Name="connectivity" format="ascii">0 1 2 0 1 2 3 4 5</DataArray>
<DataArray type="Int32" Name="offsets" format="ascii">3 9</DataArray>
<DataArray type="UInt8" Name="types" format="ascii">5 13</DataArray></Cells>
<CellData><DataArray type="Int32" Name="region" format="ascii">4 7</DataArray></CellData>
</Piece></UnstructuredGrid></VTKFile>
"""
FORMS = [
    ("Ascii", "None", False),
    ("Binary", "None", False),
    ("Binary", "ZLib", False),
    ("Appended", "None", False),
    ("Appended", "None", True),
    ("Appended", "ZLib", True),
    ("Appended", "LZ4", False),
    ("Appended", "LZMA", False),
]


@pytest.fixture(scope="module")
def own(tmp_path_factory):
    path = tmp_path_factory.mktemp("vtu") / "own.vtu"
    write_vtu(path, MESH, {}, {"part": np.arange(len(Kind)) // 4})
    return path


def saved_by_vtk(own, form):
    mode, compressor, encoded = form
    path = own.with_name(f"{mode}{compressor}{encoded}.vtu")
    if not path.exists():
        writer = vtkXMLUnstructuredGridWriter()
        writer.SetFileName(str(path))
        writer.SetInputData(pyvista.read(own))
        getattr(writer, f"SetDataModeTo{mode}")()
        getattr(writer, f"SetCompressorTypeTo{compressor}")()
        writer.SetEncodeAppendedData(encoded)
        writer.SetBlockSize(256)
        if encoded:
            writer.SetByteOrderToBigEndian()
            writer.SetHeaderTypeToUInt64()
        writer.Write()
    return path


def test_vtk_finds_the_true_size_of_every_kind(own):
    grid = pyvista.read(own).compute_cell_sizes()
    assert grid["Volume"] + grid["Area"] == pytest.approx(SIZES)


def test_a_name_stays_text(tmp_path):
    write_vtu(tmp_path / "a.vtu", MESH, {'x <&"é>': NODES[:, 0]})
    np.testing.assert_array_equal(pyvista.read(tmp_path / "a.vtu")['x <&"é>'], NODES[:, 0])


@pytest.mark.parametrize("form", [None, *FORMS], ids=str)
def test_an_export_reads_back_in_every_form(own, form):
    mesh = read_vtu(saved_by_vtk(own, form) if form else own)
    assert volumes(mesh) == pytest.approx(SIZES)
    assert samples.has_straight_edges(mesh)
    for name in ("nodes", "kinds", "fixed", "fixed_rotation", "node_axes"):
        np.testing.assert_allclose(getattr(mesh, name), getattr(MESH, name), rtol=1e-12)
    np.testing.assert_allclose(mesh.thickness[-1, :4], MESH.thickness[-1, :4])
    assert {name: members.tolist() for name, members in mesh.element_sets.items()} == {
        "blade": [8, 9, 10],
        "part 0": [0, 1, 2, 3],
        "part 1": [4, 5, 6, 7],
        "part 2": [8, 9, 10],
    }
    assert [face.tolist() for face in mesh.cyclic_faces] == [[0, 1], [2, 3]]
    assert (mesh.units, mesh.sectors, mesh.cyclic_axis.direction.tolist()) == ("m", 17, [0, 0, 1])


def test_a_blade_alone_keeps_its_count(tmp_path):
    write_vtu(tmp_path / "a.vtu", MESH.replace(low_face=np.zeros(0, int), high_face=np.zeros(0, int)))
    mesh = read_vtu(tmp_path / "a.vtu")
    assert (mesh.sectors, mesh.copies) == (None, 17)


def test_a_failed_export_leaves_the_old_file(tmp_path):
    path = write(tmp_path, "a.vtu", "old")
    with pytest.raises(InputError, match="'short'"):
        write_vtu(path, MESH, {"short": np.zeros(3)})
    assert path.read_text() == "old"


@pytest.mark.parametrize("form", sorted(samples.as_saved("", str).keys() - {"lower case"}))
def test_faces_become_node_sets_and_old_wedges_are_turned(tmp_path, form):
    mesh = read_vtu(write(tmp_path, "a.vtu", samples.as_saved(SMALL, lambda text: f"<!-- {text} -->")[form]))
    assert volumes(mesh) == pytest.approx([0.5])
    assert (mesh.node_sets["region 4"].tolist(), list(mesh.element_sets)) == ([0, 1, 2], ["region 7"])
    assert mesh.units is None


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("</UnstructuredGrid></VTKFile>\n", "", "line 12: this is not whole VTK XML"),
        ("3 4 5<", "3 4 6<", "line 8: an element names node 6"),
        ("0 0 1 0 1 1", "0 0 1,5 0 1 1", "line 6: '1,5'"),
        ('Points="6"', 'Points="7"', "line 4: .* 18 numbers instead of 21"),
        ('Points="6"', 'Points="6000000000"', "line 4: .* limit of 1000 MB"),
        ("5 13", "5 42", "line 8: cell 1 is of VTK type 42"),
        ("<VTKFile", '<!DOCTYPE a [<!ENTITY b "c">]><VTKFile', "line 2: .* DOCTYPE"),
    ],
)
def test_faults_name_the_line(tmp_path, old, new, message):
    with pytest.raises(InputError, match=f"a.vtu, {message}"):
        read_vtu(write(tmp_path, "a.vtu", SMALL.replace(old, new)))


@pytest.mark.parametrize("form", [FORMS[0], FORMS[2], FORMS[6]], ids=str)
@settings(max_examples=40)
@given(edits=samples.EDITS)
def test_fuzz(own, form, edits):
    data = samples.damaged(saved_by_vtk(own, form).read_bytes(), edits)
    samples.read_or_refuse(read_vtu, write(own.parent, "fuzz.vtu", data))
