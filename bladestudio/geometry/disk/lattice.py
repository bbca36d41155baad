"""The disk's lattice: the rim's surface swept down to the bore between the faces of the profile."""

from itertools import pairwise

import numpy as np

from bladestudio.core.errors import InputError
from bladestudio.core.vectors import from_cylindrical
from bladestudio.geometry.blade.hub import Hub
from bladestudio.geometry.curves import interpolate, lerp
from bladestudio.geometry.disk.rim import Rim
from bladestudio.geometry.spacing import Density, demand, spread
from bladestudio.model.wheel import Disk

_SHARP_TURN = np.radians(65)
_MOST_ELEMENTS = 200_000


def disk_lattice(
    disk: Disk, hub: Hub, rim: Rim, first: float, density: Density, evenness: float
) -> tuple[np.ndarray, np.ndarray]:
    """Points (a, b, k, 3) from bore to rim, and which of them (a, b, k) are clamped.

    `first` is the depth in m of the draft element under the blade. `evenness`, from 0 to 1, is how far
    the rim's pattern gives way to even spacing towards the bore.
    """
    arcs, z = np.moveaxis(rim.points, -1, 0)
    stations, clamped_row = _stations(disk, hub)
    places = _levels(stations, clamped_row, first, density)
    if arcs.size * len(places) > 8 * _MOST_ELEMENTS:
        raise InputError(
            f"Disk profile: its {len(disk.profile)} rows would need more than {_MOST_ELEMENTS} elements. "
            "Use fewer rows or a coarser mesh."
        )
    radii, fronts, backs = interpolate(places, np.arange(len(stations)), stations).T
    # 0 up to the last station below the rim, 1 on its surface.
    rise = np.maximum(places - (len(stations) - 2), 0)
    # Only the top layer follows a rim that was stretched to meet the root.
    skin = np.concatenate([np.zeros(len(places) - 2), [0.5, 1]])
    shares = (z - z[:, :1]) / (z[:, -1:] - z[:, :1])
    # The top layer keeps the rim's pattern, so that the elements under the root and fillet stand upright.
    depths = np.maximum(radii[-3] - radii, 0)
    arcs, shares = _relaxed(arcs, shares, depths, backs[-1] - fronts[-1], rim.pitch, evenness)
    front = fronts + skin * (z[:, :1, None] - fronts[-1])
    back = backs + skin * (z[:, -1:, None] - backs[-1])
    surface = hub.radius(lerp(front[..., -1:], back[..., -1:], shares)) + rim.heights[..., None] * skin
    ceiling = hub.radii(fronts[-1], backs[-1]).min()
    bow = _bows(radii + rise * (ceiling - radii[-1]), (backs - fronts) / 2) * 4 * shares * (1 - shares)
    radius, angle = radii + rise * (surface - radii[-1]) + bow, arcs / rim.radius
    points = from_cylindrical(radius, angle, lerp(front, back, shares))
    clamped = np.zeros(radius.shape, bool)
    if disk.support == "bore":
        clamped[:, :, 0] = True
    else:
        clamped[:, [0, -1]] = places <= clamped_row + 1e-9
    return points, clamped


def _stations(disk: Disk, hub: Hub) -> tuple[np.ndarray, int]:
    """Rows (n, 3) of radius, front and back, one of them at the end of the clamp, and that row's index."""
    rows = np.array([(station.radius, station.front, station.back) for station in disk.profile])
    corners = hub.radius(rows[-1, 1:])
    rows[-1, 0] = hub.radii(*rows[-1, 1:]).mean()
    if disk.support == "bore" or disk.clamp_radius is None:
        return rows, 0
    clamp = disk.clamp_radius
    nearest = int(np.abs(rows[:-1, 0] - clamp).argmin())
    if abs(rows[nearest, 0] - clamp) <= 1e-6 * clamp:
        return rows, nearest
    faces = [np.interp(clamp, [*rows[:-1, 0], corners[side]], rows[:, 1 + side]) for side in (0, 1)]
    row = int(np.searchsorted(rows[:, 0], clamp))
    return np.insert(rows, row, [clamp, *faces], axis=0), row


def _levels(stations: np.ndarray, clamped_row: int, first: float, density: Density) -> np.ndarray:
    """The lattice's levels as fractional row numbers of `stations`, each whole number among them."""
    steps = np.diff(stations, axis=0)
    walls = np.concatenate([[0], np.cumsum(np.hypot(steps[:, :1], steps[:, 1:]).mean(axis=1))])
    largest = max(walls[-1] / 5, 1e-3 * first)
    # Where a face turns sharply, stress gathers within a fraction of the disk's thickness.
    turns = np.abs(np.diff(np.arctan2(steps[:, 1:], steps[:, :1]), axis=0)).max(axis=1, initial=0)
    sharp = np.flatnonzero(turns > _SHARP_TURN) + 1
    at_turns = np.maximum(0.25 * (stations[sharp, 2] - stations[sharp, 1]), largest / 25)
    levels = [np.zeros(1)]
    for row, (start, end) in enumerate(pairwise(walls)):
        fractions = (1 - np.cos(np.linspace(0, np.pi, 33))) / 2
        wall = lerp(start, end, fractions)
        sizes = np.minimum(first + 0.9 * (walls[-1] - wall), largest)
        sizes = np.minimum(sizes, largest / 2.5 + 0.9 * np.abs(wall - walls[clamped_row]))
        from_turns = at_turns + 0.9 * np.abs(wall[:, None] - walls[sharp])
        sizes = np.minimum(sizes, from_turns.min(axis=1, initial=np.inf))
        # Round a small bore the stress falls off over a distance of its radius.
        sizes = np.minimum(sizes, 0.7 * lerp(stations[row, 0], stations[row + 1, 0], fractions))
        running = demand(wall, sizes)
        levels.append(row + spread(fractions, running, density.count(min(running[-1], 20)))[1:])
    return np.concatenate(levels)


def _relaxed(
    arcs: np.ndarray, shares: np.ndarray, depths: np.ndarray, width: float, pitch: float, evenness: float
) -> tuple[np.ndarray, np.ndarray]:
    """Arcs and shares of the width (a, b, k): the rim's at the top, evening out with depth."""
    even_arcs = np.linspace(-pitch / 2, pitch / 2, len(arcs))[:, None] + arcs.mean()
    even_shares = np.linspace(0, 1, arcs.shape[1])
    travel = max(np.abs(even_arcs - arcs).max(), width * np.abs(even_shares - shares).max())
    blend = np.minimum(depths / (2 * travel + 1e-3 * pitch), 1) * evenness
    # Straight lines within each layer: a kink at a midside node would distort the element.
    blend[1::2] = (blend[2::2] + blend[:-2:2]) / 2
    return (
        lerp(arcs[..., None], even_arcs[..., None], blend),
        lerp(shares[..., None], even_shares[:, None], blend),
    )


def _bows(radii: np.ndarray, half_widths: np.ndarray) -> np.ndarray:
    """How far the middle of each level (k,) bows outwards.

    At a step in the profile, straight levels would lie along the step's face and squeeze the elements
    between them into slivers that lock. So they fan into the thicker part, and flatten out again there.
    """
    corners, widths = radii[::2], half_widths[::2]
    bows = _fan(corners, widths) - _fan(-corners[::-1], widths[::-1])[::-1]
    return np.interp(np.arange(len(radii)) / 2, np.arange(len(corners)), bows)


def _fan(places: np.ndarray, half_widths: np.ndarray) -> np.ndarray:
    """The bow towards rising `places` that is due to the disk's widening in that direction."""
    bows = [0.0]
    for step, widening in zip(np.diff(places), np.diff(half_widths), strict=True):
        bows.append(max(bows[-1] + 0.7 * max(widening, 0) - 0.45 * step, 0))
    room = np.maximum(0.45 * (places[-1] - places), 1e-300)
    return room * np.tanh(np.minimum(bows, 20 * room) / room)
