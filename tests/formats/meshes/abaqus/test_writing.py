"""Decks of imported and shell models: run in CalculiX, compared with the solver, and read back."""

import re
from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from bladestudio.core.elements import Kind
from bladestudio.core.errors import InputError
from bladestudio.core.vectors import rotation
from bladestudio.export.deck.writer import write_deck
from bladestudio.formats.mesh_import import read_mesh
from bladestudio.model.material import Material, Orientation, Part
from bladestudio.model.mesh import ImportedMesh, SectorMesh
from bladestudio.model.project import Project
from bladestudio.model.settings import SweepSettings
from bladestudio.study.study import solve
from tests import calculix
from tests.formats.meshes.abaqus.decks import AXIS, edited
from tests.formats.meshes.meshes import Z, disk, grid, imported

SECTORS, RPM = 6, 20000
STEEL = Part(material=Material.constant("Steel", 2e11, 0.3, 7800))
_SHEAR = {"shear_12": 1.3e11}
_ORTHO = {"young_2": 1.7e11, "young_3": 2.2e11, "poisson_13": 0.2, "poisson_23": 0.3}
_TILT = Orientation(tilt_deg=25, tilt_direction_deg=40, secondary_deg=20)


def directional(symmetry, orientation=_TILT, **constants):
    table = [{"young": 1.25e11, "poisson": 0.39}]
    values = {"name": "Crystal", "density": 8700, "table": table, "symmetry": symmetry}
    return Part(
        material=Material.checked(values | {"directional": [_SHEAR | constants]}), orientation=orientation
    )


CUBIC = directional("cubic")
ORTHOTROPIC = directional("orthotropic", shear_13=6e10, shear_23=9e10, **_ORTHO)
SQUARE = directional(
    "orthotropic", shear_13=6e10, shear_23=6e10, **_ORTHO | {"young_2": 1.25e11, "poisson_13": 0.3}
)


def sector(kind=Kind.BRICK20, counts=(3, 2, 1), held="123", at=0, axis_held="", part=STEEL, **shape):
    """Held radially (1), tangentially (2) or axially (3) at the bore (0) or the rim (1)."""
    file, own = grid(kind, counts, disk(SECTORS, **shape))
    fixed = np.outer(own[:, 0] == at, [i in held for i in "123"])
    fixed[0] |= [i in axis_held for i in "123"]
    file = replace(
        file,
        fixed=fixed,
        fixed_rotation=fixed if kind.is_shell else None,
        node_axes=rotation(np.angle(file.nodes @ [1, 1j, 0])),
        units="m",
        sectors=SECTORS,
        cyclic_axis=Z,
        cyclic_faces=tuple(np.flatnonzero(own[:, 1] == side) for side in (0, 1)),
        element_sets={"BLADE": np.flatnonzero(own[file.elements, 0].min(axis=1) > 0.6)},
    )
    sweep = SweepSettings(modes=2, from_rpm=RPM, to_rpm=RPM, speed_count=1)
    return Project(geometry=imported(file).mesh, blade_part=part, sweep=sweep)


def solid_of(project):
    return solve(project, ["mesh"]).result("mesh").solid


def hertz(project):
    """(nodal diameter, speed, mode)"""
    return solve(project, ["modes"]).result("modes").frequencies_hz


def written(project, folder, rpm=RPM):
    """The deck, and the project with the model that is read from it."""
    write_deck(project, path := folder / "wheel.inp", rpm)
    found = read_mesh(path)
    assert (found.not_understood, found.speed_rpm or 0) == ((), rpm)
    assert found.coriolis == project.sweep.coriolis
    return path, project.replace(geometry=found.mesh)


SAME_ELEMENTS = {
    "reduced integration": {"kind": Kind.BRICK20_REDUCED, "counts": (3, 2, 2)},
    "skew supports": {"held": "23"},
    "faces that do not match": {"mismatch": 0.3, "counts": (4, 2, 2), "held": "23"},
    "no supports": {"held": ""},
    "cubic": {"part": CUBIC},
    "orthotropic": {"part": ORTHOTROPIC},
    "square": {"part": SQUARE},
    "nodes on the axis": {"inner": 0, "at": 1},
    "a support on the axis": {"inner": 0, "at": 1, "axis_held": "3"},
}


@pytest.mark.parametrize("name", SAME_ELEMENTS)
def test_calculix_and_the_deck_read_back_agree_with_the_solver(ccx, tmp_path, name):
    project = sector(**SAME_ELEMENTS[name])
    path, again = written(project, tmp_path)
    ours, theirs = hertz(project), calculix.frequencies(path, ccx)
    rigid = 2 * (name == "no supports")
    np.testing.assert_allclose(hertz(again), ours, rtol=1e-5, atol=rigid)
    exact = [0, 2, 3] if "axis" in name else [0, 1, 2, 3]
    np.testing.assert_allclose([theirs[d] for d in exact], ours[exact, -1], rtol=1e-4, atol=rigid)
    # With one nodal diameter the axis moves on a circle. CalculiX cannot say so, and is a little softer.
    assert ((ours[1, -1] * 0.99 - rigid < theirs[1]) & (theirs[1] < ours[1, -1] * 1.0001 + rigid)).all()


@pytest.mark.parametrize("kind", [Kind.BRICK8, Kind.TET10, Kind.TET4, Kind.WEDGE15, Kind.WEDGE6])
def test_other_solids(ccx, tmp_path, kind):
    project = sector(kind, (6, 6, 1))
    path, again = written(project, tmp_path, 0)
    for name in ("kinds", "elements", "fixed", "high_face"):
        np.testing.assert_array_equal(*(getattr(each.geometry.sector, name) for each in (project, again)))
    # CalculiX integrates these elements by other rules. The twisting of the disk is least affected.
    twisting = hertz(project.replace(sweep=SweepSettings(modes=2, speed_count=1)))[0, 0, 1]
    assert calculix.frequencies(path, ccx)[0][1] == pytest.approx(twisting, rel=0.01)


@pytest.mark.parametrize("kind", [Kind.PYRAMID5, Kind.PYRAMID13])
def test_pyramids_are_collapsed_bricks(ccx, tmp_path, kind):
    cube = np.array([(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)] * 2) + np.repeat(
        [[0, 0, 0], [0, 0, 1]], 4, axis=0
    )
    cells = np.array(
        [
            [*(cube[list(face[::-1])] + [x, 0, 0]), [x + 0.5, 0.5, 0.5]]
            for x in range(6)
            for face in Kind.BRICK8.faces
        ]
    )
    points = np.hstack([cells, cells[:, np.array(kind.edges)].mean(axis=2)])[:, : kind.node_count]
    nodes, elements = np.unique(points.reshape(-1, 3), axis=0, return_inverse=True)
    mesh = SectorMesh(
        nodes=nodes / 100,
        elements=elements.reshape(36, -1),
        kinds=[kind] * 36,
        in_blade=[True] * 36,
        fixed=np.outer(nodes[:, 0] == 0, [True] * 3),
        low_face=[],
        high_face=[],
        sectors=1,
    )
    project = Project(
        geometry=ImportedMesh(sector=mesh), blade_part=STEEL, sweep=SweepSettings(modes=2, speed_count=1)
    )
    path, again = written(project, tmp_path, 0)
    np.testing.assert_allclose(hertz(again), hertz(project), rtol=1e-6)
    # The elements differ in bending, but any mesh that is whole stretches as a rod does.
    write_deck(project.replace(sweep=SweepSettings(modes=8)), path, 0)
    stretching = (2e11 / 7800) ** 0.5 / (4 * 0.06)
    assert np.abs(calculix.frequencies(path, ccx)[None] / stretching - 1).min() < 0.02


def _tapered(project):
    mesh = project.geometry.sector
    thickness = 0.004 - 0.02 * np.hypot(*mesh.nodes[:, :2].T)[mesh.elements]
    thickness[mesh.in_blade] = 0.001
    return project.replace(geometry=project.geometry.replace(sector=mesh.replace(thickness=thickness)))


def test_shells_are_written_as_a_whole_wheel(ccx, tmp_path):
    project = _tapered(sector(Kind.SHELL4, (12, 12, 1))).replace(sweep=SweepSettings(modes=1, speed_count=1))
    path, _ = written(project, tmp_path, 0)
    lowest = np.sort(np.repeat(hertz(project)[:3, 0, 0], [1, 2, 2]))
    np.testing.assert_allclose(calculix.frequencies(path, ccx)[None][:5], lowest, rtol=0.03)


@pytest.mark.parametrize(
    ("kind", "part"),
    [(Kind.SHELL3, CUBIC), (Kind.SHELL4, ORTHOTROPIC.replace(orientation=Orientation(secondary_deg=0)))],
)
def test_shells_read_back(ccx, tmp_path, kind, part):
    project = _tapered(sector(kind, (3, 2, 1), held="23", part=part))
    project = project.replace(sweep=SweepSettings(modes=2, speed_count=1))
    path, again = written(project, tmp_path, 0)
    assert len(calculix.frequencies(path, ccx)[None]) == 2 * SECTORS
    before, after = solid_of(project), solid_of(again)
    count = len(before.density)
    np.testing.assert_allclose(after.mesh.thickness[:count], before.mesh.thickness, rtol=1e-12)
    np.testing.assert_allclose(
        after.elasticity[:count], before.elasticity, atol=1e-8 * before.elasticity.max()
    )
    assert hertz(again)[0, 0, 0] == pytest.approx(hertz(project)[:, 0].min(), rel=1e-5)


def test_coriolis_forces_are_written_on_a_whole_wheel(ccx, tmp_path):
    project = sector(counts=(2, 1, 1), cone=0.08)
    project = project.replace(sweep=project.sweep.replace(coriolis=True))
    dat, _ = calculix.run(written(project, tmp_path)[0], ccx)
    table = re.search(r"(?:^ *\d.*\n)+", dat.split("E I G E N V A L U E   O U T P U T")[2], re.M)[0]
    theirs = sorted(float(line.split()[2]) for line in table.splitlines())
    np.testing.assert_allclose(theirs[:4], np.sort(hertz(project)[:, -1], axis=None)[:4], rtol=2e-3)


def test_a_whole_wheel_needs_matching_faces(tmp_path):
    project = sector(mismatch=0.3, counts=(4, 2, 2))
    with pytest.raises(InputError, match=r"no Coriolis forces with cyclic symmetry.*mesh both faces alike"):
        write_deck(project.replace(sweep=SweepSettings(coriolis=True)), tmp_path / "wheel.inp", RPM)
    assert not list(tmp_path.iterdir())


def test_a_deck_with_an_orientation_gives_what_calculix_makes_of_it(ccx, tmp_path):
    a, b, _ = Rotation.from_rotvec([0.3, -0.5, 0.8]).as_matrix().T.round(6).tolist()
    text = edited(
        "*ELASTIC\n2.1e11, 0.3", "*ELASTIC, TYPE=ORTHO\n25e10, 9e10, 2e11, 7e10, 5e10, 3e11, 6e10, 8e10\n1e11"
    )
    text = edited("*SOLID", f"*ORIENTATION, NAME=O\n{str(a + b)[1:-1]}\n3, 20.\n*SOLID", text)
    text = edited(
        "*BOUNDARY\nBORE, 1, 3", f"*TRANSFORM, NSET=BORE, TYPE=C\n{AXIS}\n*BOUNDARY\nBORE, 1, 3", text
    )
    text = edited("SYMMETRY, NAME", "SYMMETRY, POSITION TOLERANCE=1e-7, NAME", text)
    (path := tmp_path / "wheel.inp").write_text(
        edited("MATERIAL=STEEL", "MATERIAL=STEEL, ORIENTATION=O", text)
    )
    project = Project(geometry=read_mesh(path).mesh, sweep=SweepSettings(modes=2, to_rpm=6000, speed_count=2))
    np.testing.assert_allclose(
        list(calculix.frequencies(path, ccx).values()), hertz(project)[:, -1], rtol=1e-4
    )
