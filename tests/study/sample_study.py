"""A small solved study for the tests of the project file, the autosave and the deck writer."""

from functools import cache

import numpy as np

from bladestudio.model.material import Material
from bladestudio.model.mesh import ImportedMesh, SectorMesh
from bladestudio.model.project import Project
from bladestudio.model.settings import Band, Operation, Source, SweepSettings
from bladestudio.study.study import Study, solve
from tests.formats.meshes.small_deck import ELEMENTS, GRID, HIGH, LOW, POINTS, SECTORS

MESH = SectorMesh(
    nodes=POINTS,
    elements=ELEMENTS,
    in_blade=[False, False, True],
    fixed=np.repeat(GRID[:, :1] == -1, 3, axis=1),
    low_face=LOW,
    high_face=HIGH,
    sectors=SECTORS,
)
PROJECT = Project(
    name="Колесо <b>1</b>",
    geometry=ImportedMesh(
        sector=MESH,
        materials=(
            Material.constant("Steel", 2.1e11, 0.3, 7850),
            Material.constant("Ti", 1.14e11, 1 / 3, 4430),
        ),
        material_index=[0, 0, 1],
    ),
    sweep=SweepSettings(speed_count=3, modes=2),
    operation=Operation(sources=(Source(count=12),), bands=(Band(low_rpm=5000, high_rpm=9000),)),
)


@cache
def study(basis_columns=None):
    """Solved. With `basis_columns`, padded with random numbers so that saving takes a while."""
    if basis_columns is None:
        return solve(PROJECT)
    basis = np.random.default_rng(0).random((POINTS.size, basis_columns), np.float32)
    return Study(PROJECT, {"modes": study().results["modes"].replace(basis=basis)})
