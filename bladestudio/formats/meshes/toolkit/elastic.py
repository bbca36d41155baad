"""The least symmetry that a file's elastic constants need."""

from collections.abc import Mapping, Sequence

import numpy as np

from bladestudio.formats.meshes.mesh_file import FileMaterial

_FAMILIES = (
    ("young", "young_2", "young_3"),
    ("poisson", "poisson_13", "poisson_23"),
    ("shear_12", "shear_13", "shear_23"),
)
ENGINEERING_CONSTANTS = tuple(name for family in _FAMILIES for name in family)
"""In the order of an Abaqus deck."""
# Eight-column fields carry about five digits.
_SAME = 2e-4


def simplest_material(
    name: str,
    place: str,
    density: float | None,
    temperatures: Sequence[float | None],
    values: Mapping[str, np.ndarray],
    rounded: bool = True,
) -> FileMaterial:
    """`values` holds E and ν, or all nine constants, each (temperatures,), with ν12 / E1 = ν21 / E2.

    Unless they are `rounded`, only equal constants are alike, and nine never make an isotropic material.
    """

    def same(first: np.ndarray, second: np.ndarray) -> bool:
        return np.allclose(first, second, rtol=_SAME if rounded else 1e-9, atol=0)

    def table(*names: str) -> dict[str, tuple[tuple[float | None, float], ...]]:
        return {key: tuple(zip(temperatures, values[key].tolist(), strict=True)) for key in names}

    if len(values) == 2:
        return FileMaterial(name, place, density, table(*values))
    if not all(same(values[other], values[first]) for first, *others in _FAMILIES for other in others):
        return FileMaterial(name, place, density, table(*values), "orthotropic")
    if rounded and same(2 * values["shear_12"] * (1 + values["poisson"]), values["young"]):
        return FileMaterial(name, place, density, table("young", "poisson"))
    return FileMaterial(name, place, density, table("young", "poisson", "shear_12"), "cubic")
