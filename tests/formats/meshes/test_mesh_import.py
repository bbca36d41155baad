"""`read_mesh` on files, and the frequencies of what it returns."""

import re
import shutil
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

import bladestudio as bs
from bladestudio.core.elements import Kind
from bladestudio.core.errors import InputError
from bladestudio.export.deck.writer import write_deck
from bladestudio.formats.mesh_import import open_mesh, read_mesh
from bladestudio.model.material import Material, Part
from bladestudio.model.project import Project
from bladestudio.study.project_file import load_study, save_study
from tests import calculix
from tests.formats.meshes.meshes import disk, grid, imported, scrambled
from tests.formats.meshes.small_deck import BORE, ELEMENTS, HIGH, LOW, POINTS, TIE, deck

DECK = deck()
UNITS = "** Units: m, kg, s\n"
STEEL = Part(material=Material.constant("Steel", 2e11, 0.3, 7800))


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        (tmp_path / "wheel.INP").write_text(text)
        return read_mesh(tmp_path / "wheel.INP", **options)

    return read


def bare(points=POINTS):
    return deck(points).removeprefix(UNITS).split("*ELSET")[0]


def project(mesh, modes=3, rpm=0):
    return Project(geometry=mesh, blade_part=STEEL, sweep={"from_rpm": rpm, "to_rpm": rpm, "modes": modes})


def hertz(project, nodal_diameters):
    return bs.natural_frequencies(project).frequencies_hz[list(nodal_diameters), 0]


def assert_is_the_ring(result):
    sector, (steel,) = result.mesh.sector, result.mesh.materials
    np.testing.assert_allclose(sector.nodes[sector.elements], POINTS[ELEMENTS], atol=1e-14)
    found = np.flatnonzero(sector.fixed.all(axis=1)), sector.low_face, sector.high_face
    assert [nodes.tolist() for nodes in found] == [BORE.tolist(), LOW.tolist(), HIGH.tolist()]
    assert (sector.in_blade.tolist(), sector.sectors, result.speed_rpm) == ([False, False, True], 12, 6000)
    assert (*steel.elastic_constants(20), steel.density) == pytest.approx((2.1e11, 0.3, 7850), rel=1e-6)


def test_a_deck_that_states_everything_needs_no_note(read):
    for text in (DECK, DECK.replace("SHIGH, SLOW", "SLOW, SHIGH")):
        assert_is_the_ring(result := read(text))
        assert result.notes == result.not_understood == result.mesh.warnings == ()


@pytest.mark.parametrize(
    ("name", "nodes", "blade", "rpm"), [("wheel24", 927, 40, None), ("blisk-16k", 5281, 504, 12000)]
)
def test_reference_decks(cases, name, nodes, blade, rpm):
    result = read_mesh(cases / f"{name}.inp")
    sector = result.mesh.sector
    assert (len(sector.nodes), sector.in_blade.sum(), result.speed_rpm) == (nodes, blade, rpm)
    assert (result.notes, sector.kinds, sector.node_axes) == ((), None, None)
    low, high = (sector.nodes[face] @ [1, 1j, 0] for face in (sector.low_face, sector.high_face))
    np.testing.assert_allclose(high, low * np.exp(2j * np.pi / 24), atol=1e-16, rtol=0)


def test_a_deck_loads_no_heavy_library(tmp_path):
    (tmp_path / "a.inp").write_text(DECK)
    code = "import sys, bladestudio.formats.mesh_import as m; m.read_mesh(sys.argv[1]); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code, tmp_path / "a.inp"], text=True).split()
    assert not {"scipy.spatial", "scipy.interpolate", "scipy.optimize", "meshio", "gmsh"} & set(loaded)


@pytest.mark.parametrize(
    ("units", "length", "young", "density"),
    [
        ("mm", 1e-3, "210000.", "7.85e-9"),
        ("cm", 1e-2, "2.1e12", "7.85"),
        ("in", 0.0254, "30457924.9", "7.345449e-4"),
    ],
)
def test_units_follow_from_the_material(read, units, length, young, density):
    text = deck(POINTS / length).replace("2.1e11", young).replace("7850.", density)
    unstated = text.removeprefix(UNITS)
    assert_is_the_ring(result := read(unstated))
    assert f"read in {units}, " in result.notes[0]
    assert read(unstated, units=units).notes == ()
    assert "although it states m" in read(text, units=units).notes[0]
    for wrong, options in ((text, {}), (unstated, {"units": "m"})):
        with pytest.raises(InputError, match=rf"line \d+: .*implausible in m, kg, s.*--units {units}"):
            read(wrong, **options)


def test_a_material_in_mixed_units_is_refused(read):
    with pytest.raises(InputError, match="Density is mass per volume"):
        read(DECK.removeprefix(UNITS).replace("2.1e11", "3e7"))


def test_a_bare_mesh_is_in_metres_only_if_that_is_plausible(read):
    assert re.search(r"CHECK THE UNITS.* 0\.18 m across.*--units", read(bare()).mesh.warnings[0])
    for scale in (1e3, 1e-3):
        with pytest.raises(InputError, match=r"does not state its units.*--units"):
            read(bare(scale * POINTS))
    result = read(bare(1e3 * POINTS), units="MM")
    np.testing.assert_allclose(result.mesh.sector.nodes, POINTS, atol=1e-14)
    assert result.mesh.warnings == ()


def test_an_analysis_without_supports_is_free_and_a_bare_mesh_is_clamped(read):
    result = read(DECK.replace("BORE, 1, 3\n", ""))
    assert not result.mesh.sector.fixed.any()
    assert re.search("touch the next sector but are not tied.*no supports", " ".join(result.notes))
    result = read(bare())
    assert np.flatnonzero(result.mesh.sector.fixed[:, 0]).tolist() == BORE.tolist()
    assert "The bore, 8 nodes, is clamped" in " ".join(result.notes)
    assert not read(bare(), support="none").mesh.sector.fixed.any()


def test_the_sector_count(read):
    untied = DECK.replace(TIE, "")
    assert_is_the_ring(result := read(untied))
    assert "one of 12 sectors" in " ".join(result.notes)
    assert_is_the_ring(read(untied, sectors=12))
    assert not read(untied, sectors=1).mesh.sector.cyclic
    for text, count, message in (
        (untied, 13, "no two faces match"),
        (DECK, 24, "has 12 sectors, not 24"),
        (DECK, 0, "between 1 and"),
    ):
        with pytest.raises(InputError, match=message):
            read(text, sectors=count)


def test_a_spin_about_minus_z_turns_the_wheel_over(read):
    sector = read(
        DECK.replace("176044, 0., 0., 0., 0., 0., 1.", "176044, 0., 0., 0., 0., 0., -1.")
    ).mesh.sector
    np.testing.assert_allclose(sector.nodes, POINTS * [1, -1, -1], atol=1e-14)


def test_an_unknown_suffix():
    with pytest.raises(InputError, match=r"a\.stl: .*not known.*\.cdb"):
        open_mesh("a.stl")


def test_what_was_not_understood_is_saved_with_the_mesh(read, tmp_path):
    result = read(DECK.replace("*BOUNDARY", "*EQUATION\n2\n9, 1, 1., 10, 1, -1.\n*BOUNDARY"))
    assert "EQUATION" in result.not_understood[0]
    save_study(project(result.mesh), tmp_path / "a.bladestudio")
    saved = load_study(tmp_path / "a.bladestudio").project.geometry.warnings
    assert saved == tuple(f"Not understood and left out: {card}" for card in result.not_understood)


@pytest.mark.parametrize(
    ("name", "nodal_diameter", "expected", "tolerance"),
    [
        ("segment", 2, [130230.4, 819388.7, 1130438, 1834951, 2129782], 5e-4),
        ("segmenttet", 1, [490479.7, 1333984, 1408012], 1e-2),
    ],
)
def test_the_calculix_segments(shared, name, nodal_diameter, expected, tolerance):
    mesh = read_mesh(shared / "public/calculix" / f"{name}.inp").mesh
    assert not mesh.sector.fixed.any()
    (found,) = hertz(project(mesh, modes=5), [nodal_diameter])
    np.testing.assert_allclose(found[-len(expected) :], expected, rtol=tolerance)


@pytest.mark.skipif(not shutil.which("ccx"), reason="CalculiX is not installed")
@pytest.mark.parametrize(
    ("name", "first", "tolerance"),
    [
        ("ansys/sector.cdb", 0, 0.02),
        ("gmsh/blade_sector.msh", 1, 0.005),
        ("gmsh/leissa_disk_sector.msh", 2, 0.005),
    ],
)
def test_public_sectors_agree_with_calculix_on_their_export(shared, tmp_path, name, first, tolerance):
    model, path = project(read_mesh(shared / "public" / name).mesh), tmp_path / "export.inp"
    write_deck(model, path, 0)
    path.write_text(re.sub(r"NMIN=0, NMAX=\d+", f"NMIN={first}, NMAX=2", path.read_text()))
    expected = calculix.frequencies(path)
    diameters = range(first, 3)
    np.testing.assert_allclose(hertz(model, diameters), [expected[n] for n in diameters], rtol=tolerance)


def test_any_axis_gives_the_same_frequencies_at_speed():
    file = grid(Kind.BRICK20, (4, 2, 1), disk(sectors=7, skew=0.3, cone=0.01))[0]
    here, there = (project(imported(f, units="m").mesh, rpm=20000) for f in (file, scrambled(file, 4)[0]))
    np.testing.assert_allclose(hertz(there, range(4)), hertz(here, range(4)), rtol=1e-5)


def test_tied_faces_give_the_frequencies_of_matching_ones():
    files = (grid(Kind.BRICK20, (8, 2, 2), disk(sectors=7, mismatch=amount))[0] for amount in (0, 0.3))
    paired, tied = (imported(replace(file, units="m")).mesh for file in files)
    assert paired.sector.tie_nodes is None
    assert tied.sector.tie_nodes is not None
    np.testing.assert_allclose(
        hertz(project(tied, 2), range(4)), hertz(project(paired, 2), range(4)), rtol=5e-3
    )


def test_ansys_input_under_the_suffix_that_nastran_shares(shared, tmp_path):
    (path := tmp_path / "ds.dat").write_bytes((shared / "public" / "ansys" / "sector.cdb").read_bytes())
    assert read_mesh(path).mesh.sector.sectors == 15
