"""The immutable result of each analysis, as saved in the project file. SI unless a name says otherwise."""

from typing import Self

import numpy as np

from bladestudio.analysis.result import Result
from bladestudio.model.base import Floats, Integers, Record
from bladestudio.model.loads import Loads
from bladestudio.model.material import Material
from bladestudio.model.mesh import SectorMesh


class Solid(Record):
    """A mesh with the elastic constants (Pa) and density (kg/m³) of each element.

    Where any material is not isotropic, `elasticity` (e, 6, 6) replaces the modulus and Poisson's ratio:
    stress per strain along X, Y and Z, as xx, yy, zz, xy, yz, zx with engineering shear.
    A solved analysis adds its `loads` and, for a temperature field, each element's material and its axes.
    """

    mesh: SectorMesh
    young: Floats
    poisson: Floats
    density: Floats
    elasticity: Floats | None = None
    loads: Loads = Loads()
    materials: tuple[Material, ...] = ()
    material_index: Integers | None = None
    material_axes: Floats | None = None

    def of_elements(self, chosen: np.ndarray, mesh: SectorMesh) -> Self:
        """The materials of the `chosen` elements on `mesh`, which `SectorMesh.of_elements` made of them."""
        arrays = {name: value[chosen] for name, value in self if isinstance(value, np.ndarray)}
        return self.replace(mesh=mesh, **arrays)


class MeshResult(Result):
    """Quality and mass properties. Masses and inertias are of all blades and the whole disk.

    jacobian_ratio (e,): least over greatest Jacobian in each element; 1 is perfect.
    aspect_ratio (e,): longest over shortest side. `blade_mass` is that of one blade.
    """

    solid: Solid
    unknowns: int
    jacobian_ratio: Floats
    aspect_ratio: Floats
    blade_mass: float
    disk_mass: float
    total_mass: float
    polar_inertia: float
    diametral_inertia: float


class SpanStress(Record):
    """Stress in the blade at each `radius`: the peak von Mises and the section's mean radial stress."""

    radius: Floats
    peak_von_mises: Floats
    mean_radial: Floats
