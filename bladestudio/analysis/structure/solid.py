"""From a project to a solid with materials, and from there to the finite-element objects."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from bladestudio.analysis.structure.results import Solid
from bladestudio.core.elements import Kind
from bladestudio.core.graphs import flags, pieces
from bladestudio.core.parallel import serial_blas
from bladestudio.core.vectors import rotation
from bladestudio.fem.body import Body
from bladestudio.fem.constraints.boundary import Boundary
from bladestudio.fem.constraints.contact import contact_equations
from bladestudio.fem.constraints.mpc import Constraints
from bladestudio.fem.dofs import Sector
from bladestudio.fem.elements.shapes import Quadrature, quadrature
from bladestudio.fem.elements.tensors import isotropic, turned_elasticity
from bladestudio.fem.solvers.memory import require_for_elements, too_large
from bladestudio.model.material import Material, Part
from bladestudio.model.mesh import ImportedMesh, SectorMesh
from bladestudio.model.project import Project

ROOM_TEMPERATURE_C = 20.0
TABLE_SLACK_K = 10.0
"""Tables start at 20, 21 or 25 °C, and all of these mean room temperature."""


@contextmanager
def solving() -> Iterator[None]:
    """The conditions under which every solver runs."""
    try:
        with serial_blas():
            yield
    except MemoryError:
        raise too_large() from None


def deck_materials(project: Project) -> tuple[Material, ...]:
    """An imported mesh's own. If there are any, they take the place of the project's."""
    return project.geometry.materials if isinstance(project.geometry, ImportedMesh) else ()


def parts(project: Project) -> dict[str, Part]:
    """The materials in use, by the name of their place. `part_index` points into them."""
    wheel, blade = project.wheel, project.blade_part
    if materials := deck_materials(project):
        temperature = blade.temperature_c if blade else ROOM_TEMPERATURE_C
        return {
            f"deck's material {number}": Part(material=material, temperature_c=temperature)
            for number, material in enumerate(materials, 1)
        }
    if blade is None:
        return {}
    if wheel and wheel.disk is None:
        return {"blade": blade}
    return {"blade": blade, "disk": project.disk_part or blade}


def part_index(project: Project, mesh: SectorMesh) -> np.ndarray:
    geometry = project.geometry
    if isinstance(geometry, ImportedMesh) and geometry.materials:
        return np.asarray(geometry.material_index)
    return np.where(mesh.region("blade"), 0, 1)


def constants(part: Part) -> tuple[Any, ...]:
    """What a solution takes from the part: density, elastic constants and any orientation."""
    material = part.material
    orientation = () if material.symmetry == "isotropic" else (part.orientation,)
    return material.density, *material.elastic_constants(part.temperature_c), *orientation


def outside_table(part: Part, name: str, temperatures: np.ndarray) -> tuple[float, float] | None:
    """The temperature farthest outside the rows that give this property, and that of the nearest row."""
    known = [temperature for temperature, _ in part.material.known(name)]
    if not known:
        return None
    nearest = np.clip(temperatures, known[0], known[-1])
    worst = np.abs(nearest - temperatures).argmax()
    far = abs(nearest[worst] - temperatures[worst]) > TABLE_SLACK_K
    return (float(temperatures[worst]), float(nearest[worst])) if far else None


def beyond_table(part: Part) -> float | None:
    """The temperature of the nearest row of moduli, if the part's own lies outside them."""
    outside = outside_table(part, "young", np.array([part.temperature_c]))
    return outside[1] if outside else None


def make_solid(project: Project, mesh: SectorMesh) -> Solid:
    used, index = list(parts(project).values()), part_index(project, mesh)
    density, young, poisson = np.array([constants(part)[:3] for part in used])[index].T
    elasticity = None
    if (axes := material_axes(project, mesh)) is not None:
        own = np.linalg.inv([part.material.compliance(part.temperature_c) for part in used])
        elasticity = turned_elasticity(own[index], axes)
    return Solid(mesh=mesh, young=young, poisson=poisson, density=density, elasticity=elasticity)


def material_axes(project: Project, mesh: SectorMesh) -> np.ndarray | None:
    """Each element's material directions as columns (e, 3, 3); None if every material is isotropic."""
    used, geometry = parts(project).values(), project.geometry
    if all(part.material.symmetry == "isotropic" for part in used):
        return None
    if isinstance(geometry, ImportedMesh) and geometry.materials:
        stated = geometry.material_axes
        return np.tile(np.eye(3), (len(mesh.elements), 1, 1)) if stated is None else stated
    own = np.array([part.orientation.axes() for part in used])
    return np.asarray(rotation(_radial_angles(mesh)) @ own[part_index(project, mesh)])


def _radial_angles(mesh: SectorMesh) -> np.ndarray:
    """Where "radial" points in each element. A blade is one crystal; a disk is alike all round."""
    centres = mesh.nodes[mesh.elements].mean(axis=1) @ [1, 1j, 0]
    in_blade = mesh.region("blade")
    blade = mesh.elements[in_blade]
    crystal = pieces(len(mesh.nodes), blade)[blade[:, 0]]
    sums = np.zeros(len(mesh.nodes), complex)
    np.add.at(sums, crystal, centres[in_blade])
    roots = np.flatnonzero(root_nodes(mesh))
    centres[in_blade] = sums[crystal]
    if len(np.unique(crystal)) == 1 and len(roots):
        # A lone blade lies along +X by convention, however it leans.
        centres[in_blade] = 1 if sums.sum().real > 0.9 * abs(sums.sum()) else sums.sum()
    return np.angle(centres)


def body_of(solid: Solid) -> Body:
    mesh = solid.mesh
    require_for_elements(len(mesh.elements), mesh.elements.shape[1] * (1 + mesh.has_shells))
    elasticity = isotropic(solid.young, solid.poisson) if solid.elasticity is None else solid.elasticity
    return Body(mesh.nodes, mesh.elements, mesh.element_kinds, elasticity, solid.density, mesh.thickness)


def quadrature_of(mesh: SectorMesh) -> Quadrature:
    return quadrature(mesh.nodes, mesh.elements, mesh.element_kinds, mesh.thickness)


def boundary_of(mesh: SectorMesh) -> Boundary:
    """Of the mesh's DOF blocks: its nodes and, with shells, their rotations."""
    followed = mesh.low_face[:, None] if mesh.tie_nodes is None else mesh.tie_nodes
    axes = np.tile(np.eye(3), (len(mesh.nodes), 1, 1)) if mesh.node_axes is None else mesh.node_axes
    boundary = Boundary(
        fixed=mesh.fixed,
        axes=axes,
        low=mesh.low_face,
        high=mesh.high_face,
        followed=followed,
        weights=np.ones(followed.shape) if mesh.tie_weights is None else mesh.tie_weights,
        on_axis=mesh.axis_nodes if mesh.axis_nodes is not None and mesh.cyclic else np.zeros(0, int),
        sectors=mesh.sectors,
    )
    if not mesh.has_shells:
        return boundary
    return boundary.with_rotations(
        np.zeros_like(mesh.fixed) if mesh.fixed_rotation is None else mesh.fixed_rotation
    )


def constraints_of(mesh: SectorMesh) -> Constraints:
    """Everything that holds or joins the mesh, as equations."""
    boundary = boundary_of(mesh).shared_supports()
    equations, axes, touching = boundary.equations(), boundary.axes, np.zeros((0, 1), int)
    if joints := mesh.joints:
        contact, axes = contact_equations(joints.nodes, joints.weights, joints.normals, joints.slides, axes)
        equations, touching = (*equations, contact), joints.nodes.reshape(-1, 1)
    numbering = boundary.on_axis, boundary.low, *touching, boundary.high
    return Constraints(equations, axes, mesh.sectors, mesh.cyclic, numbering)


def support_warnings(sector: Sector) -> list[str]:
    if not any(sector.rigid_counts):
        return []
    if sector.rigid_counts[-1] > (6 if len(sector.rigid_counts) < 3 else 0):
        return [
            "A part of the model shares no node with the rest and is not held. Join it, or it floats freely."
        ]
    return ["The model is not fully supported, so its lowest modes are those of a rigid body."]


def shell_flags(mesh: SectorMesh) -> np.ndarray:
    """(e,), true for the shells."""
    return np.isin(mesh.element_kinds, [kind for kind in Kind if kind.is_shell])


def root_nodes(mesh: SectorMesh) -> np.ndarray:
    """Flags (n,) of the blade's nodes that the disk or a support holds."""
    blade, disk = (flags(len(mesh.nodes), mesh.region_nodes(name)) for name in ("blade", "disk"))
    return blade & (disk | mesh.fixed.any(axis=1))


def clamped_blade(solid: Solid) -> Solid:
    """The blade's elements on the same nodes, clamped where they meet the disk."""
    mesh, blade = solid.mesh, solid.mesh.region("blade")
    root = np.repeat(root_nodes(mesh)[:, None], 3, axis=1)
    return solid.of_elements(blade, mesh.of_elements(blade, fixed=root, fixed_rotation=root))
