"""The parts of a wheel that share one material and one set of factors, and what their data lack."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from bladestudio.analysis.fatigue import criteria
from bladestudio.analysis.structure.solid import deck_materials, outside_table, part_index, parts
from bladestudio.model.fatigue import StrengthFactors
from bladestudio.model.material import Material, Part
from bladestudio.model.mesh import SectorMesh
from bladestudio.model.project import Project


@dataclass(frozen=True)
class Zone:
    """`rows` (k,) index a stress field, so that a shell's node comes once for each face."""

    name: Literal["blade", "disk"]
    part: Part
    factors: StrengthFactors
    rows: np.ndarray
    from_deck: bool

    @property
    def material(self) -> Material:
        return self.part.material

    @property
    def title(self) -> str:
        return f"the {self.name} ({self.material.name[:40]})"

    def gap(self, criterion: str, temperatures: np.ndarray) -> str:
        """Why some of its nodes cannot be judged; empty if all can."""
        material = self.material
        cure = "Enter it on the material's page."
        if self.from_deck:
            cure = "Choose a material that has it under Blade material, and use that instead of the deck's."
        if not material.fatigue.endurance:
            return f"There is no endurance limit for {self.title}. {cure}"
        if np.isnan(criteria.endurance_limit(material, self.factors, temperatures)).any():
            last = material.fatigue.endurance[-1].temperature_c
            return (
                f"The endurance limit of {self.title} is known only up to {last:g} °C. "
                "Add a hotter row, or give a temperature factor."
            )
        if criteria.criterion_for(material, criterion) != "psi" and not material.known("tensile_strength"):
            lacking = "neither ψ nor a" if criterion == "psi" else "no"
            return f"There is {lacking} tensile strength for {self.title}. {cure}"
        return ""

    def cautions(self, criterion: str, temperatures: np.ndarray) -> list[str]:
        """Where its data are stretched. The texts hold no temperature of a node, so they do not multiply."""
        material, title, found = self.material, self.title, []
        if self.gap(criterion, temperatures):
            return []
        last = material.fatigue.endurance[-1].temperature_c
        if self.factors.temperature is None and criteria.beyond_endurance(material, temperatures).any():
            found.append(
                f"The endurance limit of {title} is known only up to {last:g} °C. Above that it is estimated "
                "to fall as the tensile strength does. Add a hotter row, or give a temperature factor."
            )
        if self.factors.temperature and not criteria.takes_temperature_factor(material, temperatures).all():
            found.append(
                f"The temperature factor of {title} is not applied up to {last:g} °C, because its table of "
                "endurance limits already allows for the heat."
            )
        if criteria.criterion_for(material, criterion) != criterion:
            found.append(f"There is no ψ for {title}, so Goodman's line is used.")
        outside = outside_table(self.part, "tensile_strength", temperatures)
        if not material.known("tensile_strength"):
            found.append(f"There is no tensile strength for {title}, so its mean stress is not checked.")
        elif outside and outside[0] > outside[1]:
            found.append(
                f"The tensile strength of {title} is not known above {outside[1]:g} °C; that value is used."
            )
        if material.symmetry != "isotropic":
            found.append(
                f"The fatigue criteria are isotropic, but {title} is not: give its weakest direction's data."
            )
        return found


def zones_of(project: Project, mesh: SectorMesh) -> list[Zone]:
    """The blade's first. A node between two zones is judged in both."""
    index, count, found = part_index(project, mesh), len(mesh.nodes), []
    from_deck = bool(deck_materials(project))
    names: tuple[Literal["blade", "disk"], ...] = ("blade", "disk")
    for name in names:
        for number, part in enumerate(parts(project).values()):
            nodes = np.unique(mesh.elements[(index == number) & mesh.region(name)])
            if len(nodes):
                rows = np.concatenate([nodes, nodes + count]) if mesh.has_shells else nodes
                found.append(Zone(name, part, getattr(project.fatigue, name), rows, from_deck))
    return found


def strength_inputs(project: Project) -> object:
    """What the allowed stress depends on, beside the modes."""
    settings = project.fatigue
    materials = [
        (m.name, m.fatigue.endurance, m.fatigue.psi, m.known("tensile_strength"), m.known("yield_strength"))
        for m in (part.material for part in parts(project).values())
    ]
    return settings.criterion, settings.blade, settings.disk, materials
