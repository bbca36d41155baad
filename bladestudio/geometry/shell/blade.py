"""A blade's camber surface, with its thickness along the normal."""

import numpy as np

from bladestudio.core.vectors import dot, length, unit
from bladestudio.geometry.blade.hub import Hub
from bladestudio.geometry.blade.loft import Divisions, Loft
from bladestudio.geometry.blade.sections import Stack
from bladestudio.geometry.shell.sheet import Sheet, cell_count
from bladestudio.geometry.spacing import Density, with_midpoints
from bladestudio.model.wheel import SectionBlade, Wheel

_SIDES_AND_MIDDLE = np.array([0.0, 0.5, 1.0])
_IN_PLANE = 0.05  # of the root's thickness
_TOUCHING = 1e-3  # of the root's greatest distance from the disk's mid-surface


def camber_sheet(
    wheel: Wheel, stack: Stack, density: Density, hub: Hub | None = None, middle: float = 0.0
) -> Sheet:
    """The lattice runs along the chord, then from root to tip.

    With a `hub`, the root has a node wherever it crosses z = `middle`, the disk's mid-surface.
    """
    chordwise, spanwise = _divisions(wheel, stack, density)
    if hub is None:
        return _sheet(stack, None, chordwise, spanwise)
    dense = np.linspace(0, 1, 201)
    root = Loft(stack, hub, _SIDES_AND_MIDDLE, dense).root
    offsets = root[1, :, 2] - middle
    reach = np.abs(offsets).max()
    pinned: list[int] = []
    if reach <= _IN_PLANE * length(root[2] - root[0]).max():
        near = np.inf
    else:
        near = _TOUCHING * reach
        chordwise, pinned = _through(chordwise, _crossings(dense, offsets, near))
    sheet = _sheet(stack, hub, chordwise, spanwise)
    misses = sheet.points[:, 0, 2] - middle
    moved = np.abs(misses) <= near
    moved[pinned] = True
    sheet.points[moved, :, 2] -= misses[moved, None] * (1 - spanwise)
    sheet.points[moved, 0, 2] = middle
    return sheet


def _divisions(wheel: Wheel, stack: Stack, density: Density) -> tuple[np.ndarray, np.ndarray]:
    """Fractions of the chord and the span: the draft solid's pattern, with several cells to a brick."""
    bricks = Divisions(stack, Density.named("draft", density.demands))
    columns = 2 * cell_count(max(4, 0.35 * len(bricks.chordwise)), density)
    steps = np.linspace(0, 1, columns + 1)
    plain = isinstance(wheel.blade, SectionBlade) and wheel.blade.airfoil == "rectangle"
    chordwise = steps - (0.3 if plain else 0.6) * np.sin(2 * np.pi * steps) / (2 * np.pi)
    rows = np.linspace(0, 1, cell_count(1.1 * len(bricks.spanwise), density) + 1)
    return chordwise, np.interp(rows, np.linspace(0, 1, len(bricks.spanwise)), bricks.spanwise)


def _crossings(fractions: np.ndarray, offsets: np.ndarray, near: float) -> np.ndarray:
    """The fractions at which `offsets` pass from more than `near` on one side to the other."""
    clear = np.abs(offsets) > near
    fractions, offsets = fractions[clear], offsets[clear]
    before = np.flatnonzero(offsets[:-1] * offsets[1:] < 0)
    return fractions[before] - offsets[before] * np.diff(fractions)[before] / np.diff(offsets)[before]


def _through(fractions: np.ndarray, targets: np.ndarray) -> tuple[np.ndarray, list[int]]:
    """`fractions` stretched so that an inner one falls on each of the rising `targets`, and their indices."""
    pins = {1 + int(np.abs(fractions[1:-1] - target).argmin()): target for target in targets}
    return np.interp(fractions, [0, *fractions[list(pins)], 1], [0, *pins.values(), 1]), list(pins)


def _sheet(stack: Stack, hub: Hub | None, chordwise: np.ndarray, spanwise: np.ndarray) -> Sheet:
    loft = Loft(stack, hub, _SIDES_AND_MIDDLE, with_midpoints(chordwise))
    low, points, high = loft.at(stack.span * spanwise[None, None])
    normals = unit(np.cross(*np.gradient(points, axis=(0, 1), edge_order=2)))
    thickness = np.abs(dot(high - low, normals))
    # A straight line between two nodes cuts off the bulge of the section; give that area to the nodes.
    widths = length(np.diff(points[::2], axis=0))
    bulges = 2 / 3 * (thickness[1::2] - (thickness[2::2] + thickness[:-2:2]) / 2) * widths
    gained, shared = (np.pad(each, ((1, 1), (0, 0))) for each in (bulges, widths))
    added = (gained[1:] + gained[:-1]) / (shared[1:] + shared[:-1])
    return Sheet(points[::2].copy(), np.maximum(thickness[::2] + added, thickness[::2] / 2))
