import importlib.util
from concurrent.futures import ThreadPoolExecutor

import gmsh
import numpy as np
import psutil
import pytest
from scipy.spatial import KDTree
from scipy.spatial.transform import Rotation

from bladestudio.core.elements import Kind
from bladestudio.core.errors import Cancelled, InputError
from bladestudio.fem.elements.shapes import jacobians, shape_of
from bladestudio.formats import step
from bladestudio.formats.step import read_step
from tests.formats.meshes.mesh_samples import volumes, write

TILT, SHIFT = Rotation.from_rotvec([0.3, 0.4, 0.0]), np.array([10.0, -20.0, 5.0])
PITCH = 2 * np.pi / 15


def _sector(occ):
    """A ring's sector and a blade that touches it, tilted and moved off the origin."""
    occ.addCylinder(0, 0, 0, 0, 0, 10, 60, 1, PITCH)
    occ.cut([(3, 1)], [(3, occ.addCylinder(0, 0, -1, 0, 0, 12, 30))])
    blade = [(3, occ.addBox(55, -1, 2, 35, 2, 6))]
    occ.rotate(blade, 0, 0, 0, 0, 0, 1, PITCH / 2)
    occ.rotate(occ.getEntities(3), 0, 0, 0, 0.6, 0.8, 0, 0.5)
    occ.translate(occ.getEntities(3), *SHIFT)


def _wheel(occ):
    blades = [(3, occ.addBox(15, -2, 0, 15, 4, 4)) for _ in range(4)]
    for turn, blade in enumerate(blades):
        occ.rotate([blade], 0, 0, 0, 0, 0, 1, turn * np.pi / 2)
    occ.fuse([(3, occ.addCylinder(0, 0, 0, 0, 0, 4, 20))], blades)


def _tube(occ):
    occ.cut(
        [(3, occ.addCylinder(0, 0, 0, 0, 0, 30, 50, -1, np.pi))],
        [(3, occ.addCylinder(0, 0, -1, 0, 0, 32, 49.5))],
    )


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("step")
    gmsh.initialize([], readConfigFiles=False, interruptible=False)
    gmsh.option.setNumber("General.Terminal", 0)
    for name, build in (("sector", _sector), ("wheel", _wheel), ("tube", _tube)):
        gmsh.clear()
        build(gmsh.model.occ)
        gmsh.model.occ.synchronize()
        gmsh.write(str(folder / f"{name}.step"))
    gmsh.finalize()
    return folder


def test_sector_about_a_skew_axis_from_a_worker_thread(folder):
    with ThreadPoolExecutor(1) as pool:
        mesh = pool.submit(read_step, folder / "sector.step").result()
    axis = TILT.apply([0, 0, 1])
    assert (mesh.sectors, mesh.units, set(mesh.kinds)) == (15, "mm", {Kind.TET10})
    np.testing.assert_allclose(mesh.cyclic_axis.direction, axis, atol=1e-9)
    np.testing.assert_allclose(np.cross(mesh.cyclic_axis.point - SHIFT, axis), 0, atol=1e-7)
    local = TILT.inv().apply(mesh.nodes - SHIFT)
    low, high = sorted(mesh.cyclic_faces, key=lambda face: local[face, 1].mean())
    assert sorted(low) == np.flatnonzero(np.abs(local[:, 1]) < 1e-6).tolist()
    assert len(low) == len(high)
    assert KDTree(local[high]).query(Rotation.from_rotvec([0, 0, PITCH]).apply(local[low]))[0].max() < 1e-6
    ring, blade = (mesh.element_sets[f"Solid {number}"] for number in (1, 2))
    assert volumes(mesh)[ring].sum() == pytest.approx(PITCH / 2 * (60**2 - 30**2) * 10, rel=1e-5)
    assert volumes(mesh)[blade].sum() == pytest.approx(35 * 2 * 6)
    assert KDTree(mesh.nodes).query(mesh.nodes, 2)[0][:, 1].min() > 1e-3


def test_whole_wheel_in_metres(folder):
    text = (folder / "wheel.step").read_text().replace(".MILLI.", "$")
    mesh = read_step(write(folder, "колесо.stp", text), size=6.0)
    assert (mesh.sectors, mesh.cyclic_faces, mesh.units) == (None, None, "m")
    assert np.ptp(mesh.nodes, axis=0) == pytest.approx([60, 60, 4])
    assert volumes(mesh).min() > 0


def test_coarse_elements_on_a_thin_half_tube_do_not_fold(folder):
    mesh = read_step(folder / "tube.step", sectors=2, size=0.06)
    np.testing.assert_allclose(mesh.cyclic_axis.direction, [0, 0, 1], atol=1e-9)
    assert jacobians(Kind.TET10, mesh.nodes[mesh.elements], shape_of(Kind.TET10).nodes).min() > 0
    assert any("bent less than the surface" in note for note in mesh.notes)


def test_an_inch_is_not_taken_for_the_millimetre_that_defines_it():
    text = """#1=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));
    #2 = ( CONVERSION_BASED_UNIT('inch',#3) LENGTH_UNIT() NAMED_UNIT(#4) );
    #5=(GLOBAL_UNIT_ASSIGNED_CONTEXT((#2,
    #6,#7)));"""
    assert step._declared_unit(text) == "in"


def test_cancelling_ends_the_process(folder):
    before, started = set(psutil.Process().children()), set()

    def progress(fraction, text):
        started.update(set(psutil.Process().children()) - before)
        if started:
            raise Cancelled

    with pytest.raises(Cancelled):
        read_step(folder / "sector.step", progress=progress)
    assert not any(process.is_running() for process in started)


def test_faults(folder, monkeypatch):
    text = (folder / "sector.step").read_text()
    with pytest.raises(InputError, match=r"a.step, line \d+: the file ends"):
        read_step(write(folder, "a.step", text[:5000]))
    with pytest.raises(InputError, match=r"a.step: .*CAD program"):
        read_step(write(folder, "a.step", text.replace("CARTESIAN_POINT(", "((")))
    with pytest.raises(InputError, match="limit of 2,000,000 elements"):
        read_step(folder / "sector.step", sectors=1, size=1e-5)
    monkeypatch.setattr(step, "_WORKER", ("-c", "raise SystemExit(3)"))
    with pytest.raises(InputError, match="gmsh stopped without a result"):
        read_step(folder / "sector.step")
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    with pytest.raises(InputError, match=r'"cad" extra .* pip install gmsh'):
        read_step(folder / "sector.step")
