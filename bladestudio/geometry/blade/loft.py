"""The solid between a blade's sections, and the choice of lattice lines on it."""

import numpy as np

from bladestudio.core.errors import InputError
from bladestudio.core.vectors import dot, length, unit
from bladestudio.geometry.blade.hub import Hub
from bladestudio.geometry.blade.sections import Stack
from bladestudio.geometry.curves import cubic, mm
from bladestudio.geometry.spacing import Density, demand, even, spread, with_midpoints
from bladestudio.model.wheel import TipCrop

_UNCROPPED = 0.2  # of the span: below it, a crop moves no point of the lattice


class Loft:
    """Spanwise splines through the points (a, b) of every section: a across, b along the chord.

    With a hub, the root is lowered onto it along X, and the sections above by less and less. A crop
    draws the lattice's lines back along the blade's surface.
    """

    def __init__(self, stack: Stack, hub: Hub | None, across: np.ndarray, chordwise: np.ndarray) -> None:
        self.across, self.chordwise, self.span = across, chordwise, stack.span
        patches = stack.patches(across, chordwise)
        if hub:
            patches[..., 0] += _drop(patches[0], hub) * (1 - stack.heights / stack.span)[:, None, None]
        self._spline = cubic(stack.heights, patches)
        self._cut = stack.span * _cut_depths(stack.crop, chordwise)[:, None]
        self.root: np.ndarray = patches[0]
        self.root_slope: np.ndarray = self._spline(0.0, 1)

    def at(self, heights: np.ndarray) -> np.ndarray:
        """Points (a, b, k, 3) at distances from the root that broadcast to (a, b, k)."""
        knots = self._spline.x
        heights = (
            heights - self._cut * (np.maximum(heights / self.span - _UNCROPPED, 0) / (1 - _UNCROPPED)) ** 2
        )
        rows, columns, _ = np.indices((*self.root.shape[:2], 1), sparse=True)
        piece = np.clip(np.searchsorted(knots, heights) - 1, 0, len(knots) - 2)
        step = (heights - knots[piece])[..., None]
        cube, square, slope, start = self._spline.c[:, piece, rows, columns]
        return ((cube * step + square) * step + slope) * step + start


def _cut_depths(crop: TipCrop, chordwise: np.ndarray) -> np.ndarray:
    """The share of the span that is cut off the tip at these fractions of the chord."""
    from_edge = {"leading": chordwise, "trailing": 1 - chordwise, "both": 0.5 - np.abs(chordwise - 0.5)}
    return crop.depth_percent / 100 * np.maximum(1 - 100 * from_edge[crop.corner] / crop.width_percent, 0)


def _drop(root: np.ndarray, hub: Hub) -> np.ndarray:
    x, y, z = np.moveaxis(root, -1, 0)
    radius = hub.radius(z)
    if (np.abs(y) > 0.9 * radius).any():
        raise InputError(
            f"The blade does not sit on the rim: its root reaches {mm(np.abs(y).max())} to the side, on a "
            f"rim of {mm(radius.min())} radius. Reduce the root's chord, stagger or lean."
        )
    return np.sqrt(radius**2 - y**2) - x


class Divisions:
    """Lattice fractions across the thickness, along the chord and along the span that suit a blade.

    `rim_depth` is the depth in m of a draft element under its root.
    """

    def __init__(self, stack: Stack, density: Density) -> None:
        patches = stack.patches(np.array([0.0, 1.0]), np.linspace(0, 1, 9))
        chords = length(np.diff(patches.mean(axis=1), axis=1)).sum(axis=1)
        thicknesses = length(patches[:, 1] - patches[:, 0]).max(axis=1)
        self.rim_depth = float(np.clip(thicknesses[0], chords[0] / 12, chords[0]))
        stoutness = float((thicknesses / chords).max())
        slenderness = stack.span / np.maximum(chords, thicknesses).mean()
        columns = np.clip(8.7 * slenderness**-0.45, 4, 16)
        self.across = even(density.rising_count(min(0.55 * columns * stoutness, 6)))
        steps = np.linspace(0, 1, density.rising_count(columns / max(1, np.sqrt(stoutness))) + 1)
        # Closer at the edges, where the thickness changes fastest and the root stress peaks.
        self.chordwise = with_midpoints(steps - 0.62 * np.sin(2 * np.pi * steps) / (2 * np.pi))
        directions = unit(patches[:, :, -1].mean(axis=1) - patches[:, :, 0].mean(axis=1))
        twists = np.arccos(np.clip(dot(directions[1:], directions[:-1]), -1, 1))
        changes = 4 * twists + np.abs(np.diff(np.log([chords, thicknesses]))).sum(axis=0)
        self.spanwise = _spanwise(stack, np.clip(7.2 * slenderness**0.35, 3, 22), changes, density)


def _spanwise(stack: Stack, rows: float, changes: np.ndarray, density: Density) -> np.ndarray:
    """`rows` draft elements, closer at the root, and more where the sections change by `changes` (s - 1,)."""
    given = stack.heights / stack.span
    places = np.union1d(np.linspace(0, 1, 101) ** 2, given)
    running = demand(places, np.minimum(0.3 + 0.55 * rows * places, 1.1) / rows)
    running += 0.6 * np.interp(places, given, np.concatenate([[0], np.cumsum(changes)]))
    return spread(places, running, density.rising_count(min(running[-1], 60)))
