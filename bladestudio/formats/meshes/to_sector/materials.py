"""A file's materials in SI, at the file's temperatures."""

import numpy as np

from bladestudio.core.errors import InputError
from bladestudio.formats.faults import located
from bladestudio.formats.meshes.mesh_file import FileMaterial, MeshFile
from bladestudio.formats.meshes.to_sector.units import SYSTEMS, check_material
from bladestudio.geometry.recognition.regions import element_means
from bladestudio.model.material import DirectionalPoint, Material

_TEMPERATURE_BANDS = 32


def convert_materials(
    file: MeshFile, units: str, notes: list[str]
) -> tuple[tuple[Material, ...], np.ndarray]:
    """The materials in use, and the index (e,) of each element's."""
    stated = np.full(len(file.elements), -1) if file.material_index is None else file.material_index
    if stated.min() < 0:
        raise InputError(
            f"{file.name}: element {file.element_numbers[stated.argmin()]} has no material. Give it one "
            "or, if the file was cut short, export it again."
        )
    materials: list[Material] = []
    index = np.zeros_like(stated)
    for number, material in enumerate(file.materials):
        if len(own := np.flatnonzero(stated == number)):
            _check_complete(material)
            check_material(material, units)
            temperatures, band = _temperatures(file, material, own, notes)
            index[own] = len(materials) + band
            materials += [_converted(material, units, t, len(temperatures) > 1) for t in temperatures]
    return tuple(materials), index


def _check_complete(material: FileMaterial) -> None:
    for title, value in (("density", material.density), ("Young's modulus", material.constants.get("young"))):
        if not value:
            raise InputError(
                f"{material.place}: the material '{material.name[:60]}' has no {title}, without which there "
                "are no frequencies. Add it, or import the mesh without the file's materials."
            )


def _temperatures(
    file: MeshFile, material: FileMaterial, elements: np.ndarray, notes: list[str]
) -> tuple[list[float | None], np.ndarray | int]:
    """The temperatures at which to take the material, None for its whole table, and each element's."""
    if all(len(pairs) < 2 for pairs in material.constants.values()):
        return [None], 0
    nodal = np.full(len(file.nodes), np.nan) if file.temperatures is None else file.temperatures
    if np.isnan(nodal[file.elements[elements]]).all():
        notes.append(
            f"{material.place}: this material depends on temperature, and the file sets none. Its table "
            "is read in °C and used at the project's temperature (20 °C unless set)."
        )
        return [None], 0
    each = element_means(nodal, file.elements[elements], file.kinds[elements])
    if np.isnan(each).any():
        raise InputError(
            f"{material.place}: this material depends on temperature, and element "
            f"{file.element_numbers[elements[np.isnan(each).argmax()]]} has none. Give all its nodes one."
        )
    # Taking the constants at the file's own temperature is right on any temperature scale.
    steps = (each - each.min()) / max(np.ptp(each), 1e-6) * (_TEMPERATURE_BANDS - 1)
    _, band = np.unique(steps.round(), return_inverse=True)
    means = np.bincount(band, each) / np.bincount(band)
    notes.append(
        f"{material.place}: the constants are those at the file's temperature, {means[0]:g}"
        + (f" to {means[-1]:g}, in {len(means)} steps." if len(means) > 1 else ".")
    )
    return means.tolist(), band


def _converted(material: FileMaterial, units: str, temperature: float | None, banded: bool) -> Material:
    rows: dict[bool, dict[float, dict[str, float]]] = {False: {}, True: {}}
    tabled = temperature is None and any(len(pairs) > 1 for pairs in material.constants.values())
    known = sorted({t for pairs in material.constants.values() for t, _ in pairs if t is not None})
    for name, pairs in material.constants.items():
        if not pairs:
            continue
        scale = 1.0 if name.startswith("poisson") else SYSTEMS[units].modulus
        table = np.transpose(sorted((t or 0.0, value) for t, value in pairs))
        for row in known if tabled else [20.0]:
            value = float(np.interp(row if temperature is None else temperature, *table)) * scale
            rows[name in DirectionalPoint.model_fields].setdefault(row, {"temperature_c": row})[name] = value
    name = (material.name.strip() or "Material")[:180] + (f" at {temperature:.5g}" if banded else "")
    with located(f"{material.place}: material '{name[:60]}'", joint=". "):
        return Material.checked(
            {
                "name": name,
                "density": (material.density or 0.0) * SYSTEMS[units].density,
                "source": material.place,
                "symmetry": material.symmetry,
                "table": list(rows[False].values()),
                "directional": list(rows[True].values()),
            }
        )
