"""From a wheel's dimensions to one sector of triangular shells: blade, disk and their joint."""

import numpy as np

from bladestudio.core.elements import Kind
from bladestudio.core.errors import InputError
from bladestudio.core.vectors import angle_of, from_cylindrical, length, radius_of, turned
from bladestudio.geometry.blade.clearance import seated_hub
from bladestudio.geometry.blade.hub import Hub
from bladestudio.geometry.blade.sections import Stack, stack_of
from bladestudio.geometry.shell.blade import camber_sheet
from bladestudio.geometry.shell.disk import MidSurface, Web
from bladestudio.geometry.shell.joint import RootJoint
from bladestudio.geometry.shell.rim import RimLayout
from bladestudio.geometry.shell.sheet import Sheet
from bladestudio.geometry.shell.validity import shell_warnings
from bladestudio.geometry.spacing import Demands, Density
from bladestudio.model.mesh import SectorMesh
from bladestudio.model.wheel import Disk, Wheel

__all__ = ["build_shell_mesh", "shell_warnings"]


def build_shell_mesh(wheel: Wheel, density: str = "normal", demands: Demands | None = None) -> SectorMesh:
    """One sector at the density "draft", "normal", "fine" or, to check "fine" against, "finest".

    Normals point to the back face in the disk and outwards in the rim strip. Any fillet is left out.
    Raises `InputError` for a wheel that cannot exist or cannot be meshed.
    """
    if wheel.shroud:
        raise InputError("The shell model has no shroud. Choose the solid model, or remove the shroud.")
    rank, stack = Density.named(density).rank, stack_of(wheel.blade)
    # The error falls only with the square of a shell's size, so the steps are larger than for bricks.
    level = Density(rank, 1.5**rank, demands or Demands())
    hub = seated_hub(wheel, stack)
    if wheel.disk and hub:
        return _bladed_disk(wheel, wheel.disk, hub, stack, level)
    blade = camber_sheet(wheel, stack, Density(rank, 1.5 * level.scale, level.demands))
    return _sector([blade], blade.points[:, 0], np.zeros((2, 0, 3)), wheel.blade_count)


def _bladed_disk(wheel: Wheel, disk: Disk, hub: Hub, stack: Stack, density: Density) -> SectorMesh:
    profile, sectors = MidSurface(disk, hub), wheel.blade_count
    blade = camber_sheet(wheel, stack, density, hub, profile.middle)
    radius, root = profile.radii[-1], blade.points[:, 0]
    layout = RimLayout(profile.faces, profile.middle, radius, 2 * np.pi * radius / sectors, density)
    strip = layout.strip(np.column_stack([radius * angle_of(root), root[:, 2]]))
    # Sheets are joined where their points are equal, so all take those on the rim from one formula.
    root[:], surface = _on_hub(strip.root, hub, radius), _on_hub(strip.points, hub, radius)
    rim = _on_hub(np.stack(np.broadcast_arrays(strip.arcs, profile.middle), axis=-1), hub, radius)
    first = float(length(np.diff(root, axis=0)).mean()) * density.scale
    web = Web(profile, rim, strip.arcs / radius, first, density)
    if surface.shape[1] == 1:
        sheets = [web.sheet()]
    else:
        sheets = RootJoint(profile, web, surface, strip.spine, blade).sheets()
    faces = np.concatenate([sheets[0].points[[-1, 0]], surface[[0, -1]]], axis=1)
    return _free_to_shear(_sector([*sheets, blade], web.clamped(sheets[0]), faces, sectors))


def _free_to_shear(mesh: SectorMesh) -> SectorMesh:
    """Metal that is sheared beside a clamp turns in its plane. Holding that turn would stiffen the disk."""
    radii = radius_of(mesh.nodes)
    at_edge = radii >= radii[mesh.fixed[:, 0]].max() * (1 - 1e-9)
    return mesh.replace(fixed_rotation=mesh.fixed & ~np.outer(at_edge, [False, False, True]))


def _on_hub(unrolled: np.ndarray, hub: Hub, radius: float) -> np.ndarray:
    """Points (..., 3) from their arc at this radius and their z."""
    return from_cylindrical(hub.radius(unrolled[..., 1]), unrolled[..., 0] / radius, unrolled[..., 1])


def _sector(sheets: list[Sheet], clamped: np.ndarray, faces: np.ndarray, sectors: int) -> SectorMesh:
    """The mesh of the sheets, the blade's last. `clamped` (c, 3) and `faces` (2, f, 3) are their points."""
    blocks = [*(sheet.points.reshape(-1, 3) for sheet in sheets), clamped, *faces]
    nodes, numbers = np.unique(np.concatenate(blocks), axis=0, return_inverse=True)
    *own, held, low, high = np.split(numbers.ravel(), np.cumsum([len(block) for block in blocks[:-1]]))
    triangles = [sheet.triangles() for sheet in sheets]
    elements = np.concatenate([each[rows] for each, rows in zip(own, triangles, strict=True)])
    thickness = np.concatenate([s.thickness.ravel()[rows] for s, rows in zip(sheets, triangles, strict=True)])
    kept = (elements != np.roll(elements, 1, axis=1)).all(axis=1)
    low, high = np.unique([low, high], axis=1)
    nodes[high] = turned(nodes[low], 2 * np.pi / sectors)
    fixed = np.repeat(np.isin(np.arange(len(nodes)), held)[:, None], 3, axis=1)
    return SectorMesh(
        nodes=nodes,
        elements=elements[kept],
        kinds=np.full(kept.sum(), Kind.SHELL3),
        thickness=thickness[kept],
        in_blade=(np.arange(len(elements)) >= len(elements) - len(triangles[-1]))[kept],
        fixed=fixed,
        fixed_rotation=fixed,
        low_face=low,
        high_face=high,
        sectors=sectors,
    )
