"""From a wheel's dimensions to one sector of 20-node bricks.

The blade and the disk are each a lattice of points (a, b, k, 3) with 2n + 1 points for n elements along
each axis. They are joined by giving the blade's base the numbers of the rim's points under it.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from bladestudio.core.errors import InputError
from bladestudio.core.vectors import turned
from bladestudio.geometry.blade.clearance import check_fillet, seated_hub
from bladestudio.geometry.blade.fillet import Fillet
from bladestudio.geometry.blade.hub import Hub
from bladestudio.geometry.blade.loft import Divisions, Loft
from bladestudio.geometry.blade.sections import stack_of
from bladestudio.geometry.blade.shroud import Platform
from bladestudio.geometry.bricks import bricks, numbered
from bladestudio.geometry.curves import mm
from bladestudio.geometry.disk.lattice import disk_lattice
from bladestudio.geometry.disk.rim import flush_borders, rim_layouts
from bladestudio.geometry.quality import check_elements, inverted_elements
from bladestudio.geometry.spacing import Demands, Density, Place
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
    level, stack, disk = Density.named(density, demands), stack_of(wheel.blade), wheel.disk
    hub, sectors = seated_hub(wheel, stack), wheel.blade_count
    # With no disk to pay for, the blade can afford more elements.
    divisions = Divisions(stack, level if disk else replace(level, scale=1.2 * level.scale))
    loft = Loft(stack, hub, divisions.across, divisions.chordwise)
    blade, start, footprint, base = _rooted(wheel, loft, hub, divisions.spanwise, level)
    platform = None
    if wheel.shroud:
        platform = Platform(wheel, wheel.shroud, loft, blade, start, divisions.spanwise, level)
        blade = platform.blade
    mesh = _clamped_blade(blade, sectors)  # Also on a disk: no layout of the rim can mend the blade.
    if disk and hub:
        # Evening out a strongly skewed pattern can fold it on the way; the disk then keeps more of it.
        mesh = _first_sound(
            _joined(
                *disk_lattice(disk, hub, rim, divisions.rim_depth, level, evenness),
                blade,
                rim.footprint[base],
                sectors,
            )
            for rim in rim_layouts(footprint, hub, _faces(disk), sectors, level)
            for evenness in (1.0, 0.4, 0.0)
        )
    return platform.added_to(mesh) if platform else mesh


def _rooted(
    wheel: Wheel, loft: Loft, hub: Hub | None, spanwise: np.ndarray, density: Density
) -> tuple[np.ndarray, np.ndarray, np.ndarray, Place]:
    """The blade's lattice, the heights where any fillet ends, the footprint, and the base's place in it."""
    disk, radius, whole = wheel.disk, wheel.fillet_radius, np.s_[:, :]
    if not radius:
        return loft.at(loft.span * spanwise[None, None]), np.zeros(1), loft.root, whole
    flush = flush_borders(loft.root, _faces(disk), hub) if disk and hub else np.zeros((2, 2), bool)
    fillet = Fillet(loft, hub, radius, ~flush)
    blade = fillet.blade(spanwise, density)
    footprint, base = blade[:, :, 0], whole
    if disk and hub:
        footprint, base = fillet.footprint(footprint, hub, density)
        _check_toe(footprint, _faces(disk), hub, radius)
    check_fillet(footprint, radius, wheel.blade_count)
    return blade, fillet.top, footprint, base


def _faces(disk: Disk) -> tuple[float, float]:
    """The z of the rim's front and back."""
    return disk.profile[-1].front, disk.profile[-1].back


def _clamped_blade(blade: np.ndarray, sectors: int) -> SectorMesh:
    """The mesh of a blade's lattice, checked."""
    numbers = numbered(blade)
    mesh = _sector(blade.reshape(-1, 3), [numbers], numbers[:, :, 0], numbers[:0], sectors)
    check_elements(mesh, _BLADE_CURE)
    return mesh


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
