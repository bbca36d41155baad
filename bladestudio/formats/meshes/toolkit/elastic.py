"""The least symmetry that a file's nine elastic constants need."""

from collections.abc import Mapping, Sequence

import numpy as np

from bladestudio.formats.meshes.mesh_file import FileMaterial

_FAMILIES = (
    ("young", "young_2", "young_3"),
    ("poisson", "poisson_13", "poisson_23"),
    ("shear_12", "shear_13", "shear_23"),
)
# Eight-column fields carry about five digits.
_SAME = 2e-4


def simplest_material(
    name: str,
    place: str,
    density: float | None,
    temperatures: Sequence[float | None],
    values: Mapping[str, np.ndarray],
) -> FileMaterial:
    """`values` holds all nine constants, each (temperatures,), with ν12 / E1 = ν21 / E2."""

    def same(first: np.ndarray, second: np.ndarray) -> bool:
        return np.allclose(first, second, rtol=_SAME, atol=0)

    def table(*names: str) -> dict[str, tuple[tuple[float | None, float], ...]]:
        return {key: tuple(zip(temperatures, values[key].tolist(), strict=True)) for key in names}

    if not all(same(values[other], values[first]) for first, *others in _FAMILIES for other in others):
        return FileMaterial(name, place, density, table(*values), "orthotropic")
    if same(2 * values["shear_12"] * (1 + values["poisson"]), values["young"]):
        return FileMaterial(name, place, density, table("young", "poisson"))
    return FileMaterial(name, place, density, table("young", "poisson", "shear_12"), "cubic")
