"""A project's steady loads as an input: what they need, what depends on them, and where they fall short."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from bladestudio.analysis.structure.results import Solid
from bladestudio.analysis.structure.solid import material_axes, outside_table, part_index, parts
from bladestudio.core.vectors import radius_of
from bladestudio.model.material import Part
from bladestudio.model.mesh import SectorMesh
from bladestudio.model.project import Project


def lacks(project: Project) -> str:
    for place, part in parts(project).items() if project.loads.temperature else ():
        if not part.material.known("expansion"):
            return (
                f"The temperature field needs the thermal expansion of the {place}. "
                "Add it to the material's table, or choose a material that has it."
            )
    return ""


def inputs(project: Project) -> Any:
    used = [part.material for part in parts(project).values()] if project.loads.temperature else []
    return project.loads, [(*map(m.known, ("young", "poisson", "expansion")), m.directional) for m in used]


def loaded(project: Project, solid: Solid) -> Solid:
    """The solid with the project's loads, and with the tables that a temperature field needs."""
    if project.loads.temperature is None:
        return solid.model_copy(update={"loads": project.loads})
    return solid.replace(
        loads=project.loads,
        materials=[part.material for part in parts(project).values()],
        material_index=part_index(project, solid.mesh),
        material_axes=material_axes(project, solid.mesh),
    )


def part_nodes(
    project: Project, mesh: SectorMesh, speed_rpm: float
) -> list[tuple[str, Part, np.ndarray, np.ndarray]]:
    """For each material in use: its place, its part, its nodes, and their temperatures in °C at this
    speed.
    """
    found, index, field = [], part_index(project, mesh), project.loads.temperature
    for number, (place, part) in enumerate(parts(project).items()):
        if len(nodes := np.unique(mesh.elements[index == number])):
            radius = radius_of(mesh.nodes[nodes])
            temperatures = field.at(radius, speed_rpm) if field else np.full(len(nodes), part.temperature_c)
            found.append((place, part, nodes, temperatures))
    return found


def warnings(project: Project, mesh: SectorMesh, speeds_rpm: Iterable[float]) -> list[str]:
    if project.loads.temperature is None:
        return []
    found = {}
    for speed in sorted(speeds_rpm):
        for place, part, _, temperatures in part_nodes(project, mesh, speed):
            for name, title in (("young", "moduli"), ("expansion", "thermal expansion")):
                # A mean coefficient hardly changes between room temperature and its first row.
                judged = (
                    np.maximum(temperatures, part.material.known(name)[0][0])
                    if name == "expansion"
                    else temperatures
                )
                if outside := outside_table(part, name, judged):
                    found[place, name] = (
                        f"At {speed:.0f} rpm the temperature field takes the "
                        f"{place} to {outside[0]:.0f} °C, outside "
                        f"its table of {title}. The value at {outside[1]:g} °C is "
                        "used. Add a row for this temperature."
                    )
    return list(found.values())
