"""Meshes of changed designs that keep the element counts of the design that they came from."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from bladestudio.analysis.design.dimensions import Changes, with_changes, within_range
from bladestudio.analysis.structure import meshing
from bladestudio.analysis.structure.results import MeshResult, Solid
from bladestudio.core.errors import InputError
from bladestudio.core.progress import silent
from bladestudio.geometry.mesher import build_mesh
from bladestudio.geometry.shell.mesher import build_shell_mesh
from bladestudio.geometry.spacing import Demands
from bladestudio.model.design import Dimension
from bladestudio.model.mesh import ImportedMesh, SectorMesh
from bladestudio.model.project import Project
from bladestudio.model.wheel import Wheel

_STEP = 0.02  # percent or degrees


def at_density(project: Project, density: str) -> Project:
    return project.replace(mesh=project.mesh.replace(density=density))


class Mesher:
    """For designs near `base`, at its density."""

    def __init__(self, base: Project) -> None:
        self._base, self._demands = base, Demands()
        _build(base, self._demands)

    def mesh(self, project: Project) -> SectorMesh:
        return _build(project, Demands(self._demands))

    def meshed(self, project: Project) -> MeshResult:
        if not isinstance(project.geometry, Wheel):
            return meshing.run(project, silent)
        result = meshing.run(project.replace(geometry=ImportedMesh(sector=self.mesh(project))), silent)
        return result.model_copy(update={"warnings": tuple(meshing.model_warnings(project))})

    def rates(self, dimension: Dimension, mesh: SectorMesh, changes: Changes) -> "Motion | None":
        """How the `mesh` of the base with these `changes` moves for a unit of one dimension.

        None if its layout cannot follow.
        """
        sides, here = [], changes.get(dimension, 0.0)
        for there in within_range(self._base, dimension, here - _STEP, here + _STEP):
            if abs(there - here) > _STEP / 10:
                with suppress(InputError):
                    moved = _motion(mesh, self.mesh(with_changes(self._base, {**changes, dimension: there})))
                    sides += [moved.times(1 / (there - here))] if moved else []
        # A side on which the mesher relaxes its pattern differently moves many times as fast.
        slowest = min((side.size for side in sides), default=0.0)
        sides = [side for side in sides if side.size <= 5 * slowest]
        return Motion(*(np.mean(parts, axis=0) for parts in zip(*sides, strict=True))) if sides else None


class Motion(NamedTuple):
    """Of a mesh's nodes (n, 3) and of its shells' thickness (e, w), in m."""

    nodes: np.ndarray
    thickness: np.ndarray

    @property
    def size(self) -> float:
        return float(max(np.abs(part).max() for part in self))

    def times(self, factor: float) -> "Motion":
        return Motion(self.nodes * factor, self.thickness * factor)

    def applied(self, solid: Solid) -> Solid:
        mesh = solid.mesh
        thickness = None if mesh.thickness is None else mesh.thickness + self.thickness
        moved = mesh.model_copy(update={"nodes": mesh.nodes + self.nodes, "thickness": thickness})
        return solid.model_copy(update={"mesh": moved})


def _motion(base: SectorMesh, other: SectorMesh) -> Motion | None:
    """None unless both have the same elements, however their nodes are numbered."""
    if base.elements.shape != other.elements.shape or base.nodes.shape != other.nodes.shape:
        return None
    partner = np.zeros(len(base.nodes), int)
    partner[base.elements] = other.elements
    if (partner[base.elements] != other.elements).any():
        return None
    shells = base.thickness is not None and other.thickness is not None
    thickness = np.subtract(other.thickness, base.thickness) if shells else np.zeros(1)  # type: ignore[arg-type]
    return Motion(other.nodes[partner] - base.nodes, thickness)


def _build(project: Project, demands: Demands) -> SectorMesh:
    if not isinstance(project.geometry, Wheel):
        return meshing.sector_mesh(project, project.mesh.density)
    build = build_shell_mesh if project.mesh.model == "shell" else build_mesh
    return build(project.geometry, project.mesh.density, demands)
