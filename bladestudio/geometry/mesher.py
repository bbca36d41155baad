"""From a wheel's dimensions to one sector of 20-node bricks.

The blade and the disk are each a lattice of points (a, b, k, 3) with 2n + 1 points for n elements along
each axis. They are joined by giving the blade's base the numbers of the rim's points under it.
"""

from collections.abc import Iterator

import numpy as np

from bladestudio.core.errors import InputError
from bladestudio.core.vectors import turned
from bladestudio.geometry.blade.clearance import check_fillet, check_neighbours
from bladestudio.geometry.blade.fillet import Fillet
from bladestudio.geometry.blade.hub import Hub, check_seat, hub_of
from bladestudio.geometry.blade.loft import Divisions, Loft
from bladestudio.geometry.blade.sections import Stack, stack_of
from bladestudio.geometry.blade.shroud import Platform
from bladestudio.geometry.bricks import bricks, numbered
from bladestudio.geometry.curves import mm
from bladestudio.geometry.disk.lattice import disk_lattice
from bladestudio.geometry.disk.rim import flush_borders, rim_layouts
from bladestudio.geometry.quality import check_elements, inverted_elements
from bladestudio.geometry.spacing import Demands, Density
from bladestudio.model.mesh import SectorMesh
from bladestudio.model.wheel import Disk, Wheel

_BLADE_CURE = (
    "The sections there change too abruptly or cross each other: add sections or smooth the change, "
    "reduce the fillet, or try a finer mesh."
)
_DISK_CURE = (
    "Leave more room between the blades (fewer blades, less stagger, a smaller fillet), widen the rim, "
    "or make the disk profile change less abruptly."
)


def build_mesh(wheel: Wheel, density: str = "normal", demands: Demands | None = None) -> SectorMesh:
    """One sector at the density "draft", "normal", "fine" or, to check "fine" against, "finest".

    Raises `InputError` for a wheel that cannot exist or cannot be meshed.
    """
    level, stack = Density.named(density, demands), stack_of(wheel.blade)
    return _bladed_disk(wheel, wheel.disk, stack, level) if wheel.disk else _blade_alone(wheel, stack, level)


def _blade_alone(wheel: Wheel, stack: Stack, density: Density) -> SectorMesh:
    check_neighbours(stack, None, wheel.blade_count)
    # With no disk to pay for, the blade can afford more elements.
    divisions = Divisions(stack, Density(density.rank, 1.2 * density.scale, density.demands))
    loft = Loft(stack, None, divisions.across, divisions.chordwise)
    if wheel.fillet_radius:
        fillet = Fillet(loft, None, wheel.fillet_radius, np.ones((2, 2), bool))
        blade = fillet.blade(divisions.spanwise, density)
        check_fillet(blade[:, :, 0], wheel.fillet_radius, wheel.blade_count)
    else:
        blade = loft.at(stack.span * divisions.spanwise[None, None])
    if wheel.shroud is None:
        return _clamped_blade(blade, wheel.blade_count)
    start = fillet.top if wheel.fillet_radius else np.zeros(1)
    platform = Platform(wheel, wheel.shroud, loft, blade, start, divisions.spanwise, density)
    return platform.added_to(_clamped_blade(platform.blade, wheel.blade_count))


def _clamped_blade(blade: np.ndarray, sectors: int) -> SectorMesh:
    """The mesh of a blade's lattice, checked."""
    numbers = numbered(blade)
    mesh = _sector(blade.reshape(-1, 3), [numbers], numbers[:, :, 0], numbers[:0], sectors)
    check_elements(mesh, _BLADE_CURE)
    return mesh


def _bladed_disk(wheel: Wheel, disk: Disk, stack: Stack, density: Density) -> SectorMesh:
    hub, faces = hub_of(wheel.blade), (disk.profile[-1].front, disk.profile[-1].back)
    check_seat(hub, disk, stack.span)
    check_neighbours(stack, hub, wheel.blade_count)
    divisions = Divisions(stack, density)
    loft = Loft(stack, hub, divisions.across, divisions.chordwise)
    if wheel.fillet_radius:
        fillet = Fillet(loft, hub, wheel.fillet_radius, ~flush_borders(loft.root, faces, hub))
        blade = fillet.blade(divisions.spanwise, density)
        footprint, base = fillet.footprint(blade[:, :, 0], hub, density)
        _check_toe(footprint, faces, hub, wheel.fillet_radius)
        check_fillet(footprint, wheel.fillet_radius, wheel.blade_count)
    else:
        blade = loft.at(stack.span * divisions.spanwise[None, None])
        footprint, base = loft.root, np.s_[:, :]
    start, platform = fillet.top if wheel.fillet_radius else np.zeros(1), None
    if wheel.shroud:
        platform = Platform(wheel, wheel.shroud, loft, blade, start, divisions.spanwise, density)
        blade = platform.blade
    _clamped_blade(blade, wheel.blade_count)  # No layout of the rim can mend a fault of the blade.
    # Evening out a strongly skewed pattern can fold it on the way; the disk then keeps more of it.
    mesh = _first_sound(
        _joined(
            *disk_lattice(disk, hub, rim, divisions.rim_depth, density, evenness),
            blade,
            rim.footprint[base],
            wheel.blade_count,
        )
        for rim in rim_layouts(footprint, hub, faces, wheel.blade_count, density)
        for evenness in (1.0, 0.4, 0.0)
    )
    return platform.added_to(mesh) if platform else mesh


def _first_sound(meshes: Iterator[SectorMesh]) -> SectorMesh:
    folded = None
    for mesh in meshes:
        if not inverted_elements(mesh).size:
            return mesh
        folded = folded or mesh
    if folded:
        check_elements(folded, _DISK_CURE)
    raise InputError(f"The rim between the blades cannot be meshed without inverted elements. {_DISK_CURE}")


def _joined(
    body: np.ndarray, clamped: np.ndarray, blade: np.ndarray, seat: np.ndarray, sectors: int
) -> SectorMesh:
    """The blade on the disk's `body`; `seat` (a, b) indexes the flattened top of the body."""
    body[-1] = turned(body[0], 2 * np.pi / sectors)
    below, above = numbered(body), numbered(blade) + clamped.size
    above[:, :, 0] = below[:, :, -1].ravel()[seat]
    points = np.concatenate([body.reshape(-1, 3), blade.reshape(-1, 3)])
    return _sector(points, [below, above], below[clamped], below[[0, -1]], sectors)


def _check_toe(footprint: np.ndarray, faces: tuple[float, float], hub: Hub, radius: float) -> None:
    front, back = footprint[..., 2].min(), footprint[..., 2].max()
    if front < faces[0] - hub.slack or back > faces[1] + hub.slack:
        raise InputError(
            f"Root fillet: with a radius of {mm(radius)} it reaches from z = {mm(front)} to {mm(back)}, but "
            f"the rim only from {mm(faces[0])} to {mm(faces[1])}. Widen the rim or reduce the fillet radius."
        )


def _sector(
    points: np.ndarray, lattices: list[np.ndarray], clamped: np.ndarray, faces: np.ndarray, sectors: int
) -> SectorMesh:
    """The mesh of numbered `lattices`, the blade's last, without the points that are no nodes."""
    blocks = [bricks(numbers) for numbers in lattices]
    used, elements = np.unique(np.concatenate(blocks), return_inverse=True)
    elements = elements.reshape(-1, 20)
    low, high = (np.searchsorted(used, face[np.isin(face, used)]) for face in np.array_split(faces, 2))
    return SectorMesh(
        nodes=points[used],
        elements=elements,
        in_blade=np.arange(len(elements)) >= len(elements) - len(blocks[-1]),
        fixed=np.repeat(np.isin(used, clamped)[:, None], 3, axis=1),
        low_face=low,
        high_face=high,
        sectors=sectors,
    )
