"""The radial growth of the tip, with that by a uniform temperature, which the solver does not see."""

import numpy as np

from bladestudio.analysis.static.results import StaticResult
from bladestudio.analysis.structure.loading import thermal_strain
from bladestudio.analysis.structure.solid import ROOM_TEMPERATURE_C, TABLE_SLACK_K, part_index, parts
from bladestudio.core.vectors import radius_of
from bladestudio.model.mesh import SectorMesh
from bladestudio.model.project import Project


def _free_expansion(project: Project, mesh: SectorMesh) -> float:
    """In m: the thermal strain of the metal at each radius, summed from the axis to the tip."""
    strains = [
        thermal_strain(part.material, np.array(part.temperature_c), ROOM_TEMPERATURE_C)
        if part.material.known("expansion")
        else 0.0
        for part in parts(project).values()
    ]
    radius = radius_of(mesh.nodes)[mesh.elements]
    inner, outer = radius.min(axis=1), radius.max(axis=1)
    edges, (first, last) = np.unique([inner, outer], return_inverse=True)

    def between_edges(values: np.ndarray) -> np.ndarray:
        return np.cumsum(np.bincount(first, values, len(edges)) - np.bincount(last, values, len(edges)))[:-1]

    counts = between_edges(np.ones(len(inner)))
    strain = between_edges(np.array(strains)[part_index(project, mesh)]) / np.maximum(counts, 1)
    # The support grows with the metal that it holds.
    return float(strain[0] * edges[0] + strain @ np.diff(edges))


def tip_growth(project: Project, static: StaticResult) -> float:
    """In m, from the cold wheel at rest."""
    return static.tip_growth + (0.0 if project.loads.temperature else _free_expansion(project, static.mesh))


def growth_causes(project: Project) -> str:
    """What `tip_growth` includes, in words."""
    causes = "Spin, gas load" if project.loads.gas else "Spin"
    if project.loads.temperature:
        return f"{causes} and the temperature field"
    heated = {
        place: part
        for place, part in parts(project).items()
        if abs(part.temperature_c - ROOM_TEMPERATURE_C) > TABLE_SLACK_K
    }
    if unknown := [place for place, part in heated.items() if not part.material.known("expansion")]:
        return f"{causes}; not the heat of the {' and '.join(unknown)}, whose expansion is not known"
    return f"{causes} and heat from {ROOM_TEMPERATURE_C:g} °C" if heated else causes
