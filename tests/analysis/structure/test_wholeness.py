"""A model with a loose or a missing part gives no verdict."""

from pathlib import Path

import numpy as np
import pytest

import bladestudio as bs
from bladestudio.core.elements import Kind
from bladestudio.core.errors import SolveError
from bladestudio.model.attachment import loose_elements
from bladestudio.model.import_log import ImportLog
from bladestudio.study.review import Review
from tests import solids
from tests.formats.blades.test_geomturbo import blade_text, file_text

BLADE = solids.bar(0.05, 0.01, 0.004, hub=0.151, counts=(3, 1, 1))
DISK = solids.annulus(counts=(3, 1, 1))
SWEEP = {"to_rpm": 3000, "speed_count": 2, "modes": 8, "prestress": "linear"}
OPERATION = bs.Operation(
    sources=[bs.Source(name="Vanes", count=5)], bands=[bs.Band(name="Cruise", low_rpm=2000, high_rpm=2100)]
)


def apart(blade_held=(False, False, False), disk_held=True):
    """A disk, and a blade that does not touch it."""
    return DISK.replace(
        nodes=np.vstack([DISK.nodes, BLADE.nodes]),
        elements=np.vstack([DISK.elements, BLADE.elements + len(DISK.nodes)]),
        in_blade=np.arange(6) >= 3,
        fixed=np.vstack([DISK.fixed & disk_held, BLADE.fixed & blade_held]),
    )


def deck(path, mesh, extra=""):
    lines = ["*NODE", *(f"{n}, {x:.12g}, {y:.12g}, {z:.12g}" for n, (x, y, z) in enumerate(mesh.nodes, 1))]
    for number, row in enumerate(mesh.elements[:, : Kind.BRICK20.corner_count] + 1, 1):
        lines.append(f"*ELEMENT, TYPE=C3D8, ELSET={'BLADE' if mesh.in_blade[number - 1] else 'DISK'}")
        lines.append(", ".join(map(str, (number, *row))))
    lines += ["*NSET, NSET=FIXED", *map(str, np.flatnonzero(mesh.fixed[:, 0]) + 1)]
    path.write_text("\n".join([*lines, extra]))
    return bs.read_mesh(path, "m", 1, axis="z")


def kinds(result):
    return [each.kind for each in result.reservations if each.voids]


@pytest.mark.parametrize(
    "mesh", [apart(), apart(disk_held=False), apart((False, False, True))], ids=["held", "free", "axially"]
)
def test_a_blade_that_nothing_holds_is_loose(mesh):
    assert loose_elements(mesh).tolist() == mesh.in_blade.tolist()


def test_what_a_support_or_a_cyclic_face_reaches_is_not_loose():
    held, free = apart((True, True, True)), DISK.replace(fixed=np.zeros_like(DISK.fixed))
    tied = apart().replace(low_face=[*DISK.low_face, 5], high_face=[*DISK.high_face, len(DISK.nodes)])
    assert not any(loose_elements(mesh).any() for mesh in (held, free, tied))


def test_a_loose_blade_gives_no_verdict():
    study = bs.solve(solids.project(apart(), sweep=SWEEP, operation=OPERATION), ["resonances"])
    finding = Review(study).findings["resonances"]
    assert finding.grade == "not judged" and "nothing holds the blade (3 of the 6" in finding.sentence
    released = study.results["mesh"].replace(revision=0, reservations=())
    assert bs.Study(study.project, {"mesh": released}).superseded("mesh")


@pytest.mark.parametrize("name", ["static", "modes"])
def test_a_solver_that_finds_no_equilibrium_names_the_loose_blade(name):
    project = solids.project(apart(), static={"speed_rpm": 3e5}, sweep={"to_rpm": 3e5, "speed_count": 2})
    with pytest.raises(SolveError, match="nothing holds the blade"):
        bs.solve(project, [name])


def test_the_import_names_a_loose_part_and_a_later_support_settles_it(tmp_path):
    found = deck(tmp_path / "a.inp", apart())
    (warning,) = (text for text in found.mesh.warnings if "nothing holds the blade" in text)
    assert "Element 4 of a.inp" in warning and warning in found.notes
    sector = found.mesh.sector
    held = found.mesh.replace(sector=sector.replace(fixed=sector.fixed | (sector.nodes[:, :1] > 0.2)))
    result = bs.solve(solids.project(sector).replace(geometry=held), ["mesh"]).result("mesh")
    assert not result.reservations and not any("nothing holds" in text for text in result.warnings)


def test_a_free_wheel_spins_and_a_free_blade_rings_but_does_not_spin():
    disk, blade = (mesh.replace(fixed=np.zeros_like(mesh.fixed)) for mesh in (DISK, BLADE))
    assert (
        not bs.solve(solids.project(disk, static={"speed_rpm": 3000}), ["static"])
        .results["static"]
        .reservations
    )
    at_rest = solids.project(blade, sweep={"to_rpm": 0, "speed_count": 1, "modes": 8})
    assert not bs.solve(at_rest, ["modes"]).result("modes").reservations
    spun = bs.solve(solids.project(blade, sweep=SWEEP), ["static", "modes"])
    assert kinds(spun.result("static")) == kinds(spun.result("modes")) == ["loose part"]


@pytest.mark.parametrize(("element", "missing"), [("B31", True), ("T3D2", False)])
def test_a_beam_is_a_missing_part_and_the_mark_of_an_edge_is_not(tmp_path, element, missing):
    extra = f"*NODE\n900, 0.3, 0, 0\n*ELEMENT, TYPE={element}\n900, 1, 900\n"
    project = solids.project(BLADE).replace(geometry=deck(tmp_path / "a.inp", BLADE, extra).mesh)
    assert kinds(bs.solve(project, ["mesh"]).result("mesh")) == (["part left out"] if missing else [])


def wheel_of(path, rows):
    path.write_text(file_text(rows=rows))
    return solids.project(BLADE, sweep=SWEEP | {"modes": 2}, operation=OPERATION).replace(
        geometry=bs.Wheel(blade_count=23, blade=bs.read_blade(path).blade), mesh={"density": "draft"}
    )


def test_splitters_void_every_result_of_a_reopened_project(tmp_path):
    project = wheel_of(tmp_path / "a.geomTurbo", [blade_text() + blade_text()])
    bs.save_study(bs.Study(project), tmp_path / "a.bladestudio")
    bs.save_study(
        bs.solve(bs.load_study(tmp_path / "a.bladestudio"), ["resonances"]), tmp_path / "a.bladestudio"
    )
    study = bs.load_study(tmp_path / "a.bladestudio")
    assert all(kinds(result) == ["part left out"] for result in study.results.values())
    finding = Review(study).findings["resonances"]
    assert finding.grade == "not judged" and "splitter" in finding.sentence


def test_a_second_row_voids_and_so_do_splitters_that_only_the_log_names(tmp_path):
    rows = wheel_of(tmp_path / "a.geomTurbo", [blade_text(), blade_text()])
    assert kinds(bs.solve(rows, ["mesh"]).result("mesh")) == ["part left out"]
    whole = bs.solve(wheel_of(tmp_path / "a.geomTurbo", [blade_text()]), ["mesh"])
    assert not whole.result("mesh").reservations
    note = "Only the main blade was read. The row's splitter blades (1) are left out."
    logged = whole.with_project(
        whole.project.replace(import_log=ImportLog(source="a.geomTurbo", notes=[note]))
    )
    assert kinds(bs.solve(logged, ["mesh"]).result("mesh")) == ["part left out"]


@pytest.mark.parametrize("card", ["*MASS, ELSET=EALL\n0.01", "*EQUATION\n2\n1, 1, 1., 2, 1, -1."])
def test_a_mass_or_an_equation_that_is_not_read_voids_the_results(tmp_path, card):
    text = (Path(__file__).parents[2] / "cases" / "wheel24.inp").read_text()
    (path := tmp_path / "attached.inp").write_text(text.replace("*MATERIAL", f"{card}\n*MATERIAL", 1))
    (reservation,) = (
        bs.solve(bs.Project(geometry=bs.read_mesh(path).mesh), ["mesh"]).result("mesh").reservations
    )
    assert reservation.voids and card.split()[0].rstrip(",") in reservation.text
