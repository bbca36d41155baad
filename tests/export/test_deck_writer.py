import csv

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bladestudio.core.errors import InputError
from bladestudio.export.deck.text import real
from bladestudio.export.deck.writer import write_deck
from bladestudio.formats.mesh_import import read_mesh
from bladestudio.geometry.presets import starter_wheel
from bladestudio.model.material import Material, Part
from bladestudio.model.project import Project
from bladestudio.model.settings import SweepSettings
from bladestudio.model.wheel import MeshSettings
from bladestudio.study.study import solve
from tests import calculix
from tests.study.sample_study import MESH, PROJECT


def generated(support):
    wheel = starter_wheel()
    disk = wheel.disk.replace(support="faces", clamp_radius=0.04) if support == "faces" else wheel.disk
    return Project(
        geometry=wheel.replace(disk=disk if support else None),
        blade_part=Part(material=Material.constant("Titanium", 1.14e11, 0.33, 4430)),
        disk_part=Part(material=Material.constant("Steel", 2.1e11, 0.3, 7850)),
        mesh=MeshSettings(density="draft"),
    )


def solid_of(project):
    return solve(project, ["mesh"]).result("mesh").solid


@pytest.mark.parametrize("support", ["bore", "faces", None])
def test_a_generated_wheel_reads_back(tmp_path, support):
    project = generated(support)
    write_deck(project, tmp_path / "wheel.inp", 12345.6)
    deck = read_mesh(tmp_path / "wheel.inp")
    before, after = solid_of(project), solid_of(Project(geometry=deck.mesh))
    assert (deck.speed_rpm, deck.notes, after.mesh.sectors) == (12345.6, (), 23)
    np.testing.assert_allclose(after.mesh.nodes, before.mesh.nodes, rtol=0, atol=1e-14)
    for name in ("elements", "in_blade", "fixed"):
        np.testing.assert_array_equal(getattr(after.mesh, name), getattr(before.mesh, name))
    for name in ("young", "poisson", "density"):
        np.testing.assert_array_equal(getattr(after, name), getattr(before, name))
    first, second = (dict(zip(s.mesh.low_face, s.mesh.high_face, strict=True)) for s in (before, after))
    assert first == second


def test_calculix_gives_the_reference_frequencies(cases, ccx, tmp_path):
    project = Project(geometry=read_mesh(cases / "wheel24.inp").mesh, sweep=SweepSettings(modes=2))
    write_deck(project, tmp_path / "wheel.inp", 0)
    assert "*STATIC" not in (tmp_path / "wheel.inp").read_text()
    found = calculix.frequencies(tmp_path / "wheel.inp", ccx)
    rows = list(csv.DictReader((cases / "wheel24.csv").read_text().splitlines()))
    rows = [row for row in rows if int(row["mode"]) <= 2]
    assert len(rows) == sum(map(len, found.values()))
    for row in rows:
        computed = found[int(row["nodal_diameter"])][int(row["mode"]) - 1]
        assert computed == pytest.approx(float(row["frequency_hz"]), rel=1e-5)


def _ring(case):
    fixed = MESH.fixed.copy()
    fixed[[MESH.low_face[-1], MESH.high_face[-1]], 2] = case == "held axially on the faces"
    faces = {"low_face": [], "high_face": []} if case == "not cyclic" else {}
    return PROJECT.replace(geometry=PROJECT.geometry.replace(sector=MESH.replace(fixed=fixed, **faces)))


@pytest.mark.parametrize("case", ["cyclic", "not cyclic", "held axially on the faces"])
def test_calculix_agrees_with_the_solver_at_speed(ccx, tmp_path, case):
    project = _ring(case).replace(name="a\n*END STEP\r\x85" + "ж" * 180)
    project = project.replace(static=project.static.replace(speed_rpm=project.sweep.to_rpm))
    write_deck(project, tmp_path / "wheel.inp")
    found, ours = calculix.frequencies(tmp_path / "wheel.inp", ccx), solve(project, ["modes"]).result("modes")
    assert tuple(found) == ours.nodal_diameters
    np.testing.assert_allclose(list(found.values()), ours.frequencies_hz[:, -1], rtol=1e-4)
    assert (
        read_mesh(tmp_path / "wheel.inp").mesh.sector.fixed.tolist() == project.geometry.sector.fixed.tolist()
    )


@given(st.floats(-1e-1, 1e-1, allow_subnormal=False) | st.floats(-1e30, 1e30, allow_subnormal=False))
def test_numbers_fit_their_field(value):
    assert len(real(value)) <= 20
    assert float(real(value)) == pytest.approx(value, rel=1e-13, abs=1e-110)


@pytest.mark.parametrize(("project", "rpm"), [(Project(), None), (PROJECT, -1), (PROJECT, float("nan"))])
def test_nothing_is_written_for_bad_input(tmp_path, project, rpm):
    with pytest.raises(InputError):
        write_deck(project, tmp_path / "wheel.inp", rpm)
    assert not list(tmp_path.iterdir())
