"""The files come from gmsh itself."""

import gmsh
import numpy as np
import pytest
from hypothesis import given, settings

from bladestudio.core.elements import Kind
from bladestudio.core.errors import InputError
from bladestudio.formats.meshes.gmsh_mesh import read_gmsh
from tests.formats.meshes import mesh_samples as samples
from tests.formats.meshes.mesh_samples import volumes, write

FORMS = [(2.2, 0), (2.2, 1), (4.1, 0), (4.1, 1)]
SMALL = """$MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
1
2 4 "hub"
$EndPhysicalNames
$Nodes
4
40 0 0 0
7 1.0D0 0 0
9 0 1 0
2 0 0 1
$EndNodes
$Elements
2
1 2 2 4 1 40 7 9
2 4 2 1 1 40 7 9 2
$EndElements
"""


def _blocks():
    """Unit cubes: of bricks, of wedges, and of tetrahedra with pyramids on a face of quadrangles."""
    occ, mesh = gmsh.model.occ, gmsh.model.mesh
    bases = [occ.addRectangle(2 * i, 0, 0, 1, 1) for i in range(2)]
    for base in bases:
        occ.extrude([(2, base)], 0, 0, 1, [1], recombine=True)
    occ.addBox(4, 0, 0, 1, 1, 1)
    occ.synchronize()
    for face in (bases[0], gmsh.model.getEntities(2)[-1][1]):
        mesh.setRecombine(2, face)
    gmsh.model.addPhysicalGroup(3, [1, 2, 3], name="all")
    gmsh.model.addPhysicalGroup(3, [2], name="wedge cube")
    gmsh.model.addPhysicalGroup(2, bases, name="base")


def _sector():
    occ, angle = gmsh.model.occ, 2 * np.pi / 10
    occ.revolve([(2, occ.addRectangle(0, 3, 0, 0.5, 0.5))], 0, 2, 0, 1, 0, 0, angle)
    occ.synchronize()
    cos, sin = np.cos(angle), np.sin(angle)
    turn = [1, 0, 0, 0, 0, cos, -sin, 2 - 2 * cos, 0, sin, cos, -2 * sin, 0, 0, 0, 1]
    gmsh.model.mesh.setPeriodic(2, [6], [1], turn)


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder, paths = tmp_path_factory.mktemp("gmsh"), {}
    gmsh.initialize([], readConfigFiles=False, interruptible=False)
    for name, value in (("General.Terminal", 0), ("Mesh.MeshSizeMin", 0.9)):
        gmsh.option.setNumber(name, value)
    for name, build, order in (
        ("linear", _blocks, 1),
        ("serendipity", _blocks, 2),
        ("full", _blocks, 2),
        ("sector", _sector, 1),
    ):
        gmsh.clear()
        build()
        gmsh.option.setNumber("Mesh.SecondOrderIncomplete", name == "serendipity")
        gmsh.model.mesh.generate(3)
        gmsh.model.mesh.setOrder(order)
        for version, binary in FORMS:
            gmsh.option.setNumber("Mesh.MshFileVersion", version)
            gmsh.option.setNumber("Mesh.Binary", binary)
            paths[name, (version, binary)] = folder / f"{name}-{version}-{binary}.msh"
            gmsh.write(str(paths[name, (version, binary)]))
    gmsh.finalize()
    return paths


@pytest.mark.parametrize("form", FORMS, ids=str)
@pytest.mark.parametrize("name", ["linear", "serendipity", "full"])
def test_every_kind_in_every_form(files, name, form):
    mesh = read_gmsh(files[name, form])
    counts = {Kind(kind).node_count for kind in mesh.kinds}
    assert counts == ({4, 5, 6, 8} if name == "linear" else {10, 13, 15, 20})
    assert volumes(mesh).min() > 0
    assert volumes(mesh).sum() == pytest.approx(3)
    assert samples.has_straight_edges(mesh)
    assert volumes(mesh)[mesh.element_sets["wedge cube"]].sum() == pytest.approx(1)
    assert len(mesh.element_sets["all"]) == len(mesh.elements)
    on_base = (np.abs(mesh.nodes[:, 2]) < 1e-9) & (mesh.nodes[:, 0] < 3.5)
    assert mesh.node_sets["base"].tolist() == np.flatnonzero(on_base).tolist()


@pytest.mark.parametrize("form", FORMS, ids=str)
def test_periodic_links_give_the_count_and_an_axis_off_the_origin(files, form):
    mesh = read_gmsh(files["sector", form])
    assert mesh.sectors == 10
    np.testing.assert_allclose(
        [mesh.cyclic_axis.point, mesh.cyclic_axis.direction], [[0, 2, 0], [1, 0, 0]], atol=1e-9
    )


def test_public_disk_has_the_volume_of_its_annulus(shared):
    mesh = read_gmsh(shared / "public/gmsh/leissa_disk_sector.msh")
    radius = np.hypot(*mesh.nodes[:, :2].T)
    exact = np.pi * (radius.max() ** 2 - radius.min() ** 2) * np.ptp(mesh.nodes[:, 2]) / 24
    assert volumes(mesh).sum() == pytest.approx(exact, rel=1e-5)
    np.testing.assert_allclose(radius[mesh.node_sets["hub_constraint"]], radius.min())


@pytest.mark.parametrize("form", samples.as_saved("", str))
def test_however_it_is_saved(tmp_path, form):
    saved = samples.as_saved(SMALL, lambda text: f"$Comments\n{text}\n$EndComments")[form]
    mesh = read_gmsh(write(tmp_path, "a.msh", saved))
    assert volumes(mesh) == pytest.approx([1 / 6])
    assert samples.numbers(mesh, mesh.node_sets["hub"]) == [7, 9, 40]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("9 2\n$EndElements", "9", "line 18: the file ends inside"),
        ("9 2\n", "9 3\n", "line 18: an element names node 3"),
        ("$Nodes\n4", "$Nodes\n99999999999", "line 10: .Nodes holds less"),
        ("$Elements\n2", "$Elements\n1", "line 18: .Elements holds more"),
        ("1.0D0", "1,0", "line 11: '1,0' .* decimal point"),
        ("2 4 2 1", "2 29 2 1", "line 18: .* type 29"),
        ("2.2 0 8", "4 0 8", "line 2: this version"),
        ("$MeshFormat", '(0 "Fluent")', "line 1: this is not a gmsh mesh"),
    ],
)
def test_faults_name_the_line(tmp_path, old, new, message):
    with pytest.raises(InputError, match=f"a.msh, {message}"):
        read_gmsh(write(tmp_path, "a.msh", SMALL.replace(old, new)))


@pytest.mark.parametrize("form", FORMS, ids=str)
@settings(max_examples=40)
@given(edits=samples.EDITS)
def test_fuzz(files, form, edits):
    path = files["sector", form]
    samples.read_or_refuse(
        read_gmsh, write(path.parent, "fuzz.msh", samples.damaged(path.read_bytes(), edits))
    )
