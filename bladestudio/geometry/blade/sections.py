"""From a table or imported coordinates to the stack of outlines through which a blade is lofted."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from bladestudio.core.errors import InputError
from bladestudio.core.vectors import dot, length, radius_of, unit
from bladestudio.geometry.blade.airfoils import airfoil_sides, centroid
from bladestudio.geometry.blade.outline import Outline, distinct, outline_of, smooth_side
from bladestudio.geometry.curves import along, arc_lengths, cubic, mm, subdivide
from bladestudio.model.wheel import Airfoil, ImportedBlade, SectionBlade, SectionCurves, TipCrop

Blade = SectionBlade | ImportedBlade


@dataclass(frozen=True)
class Stack:
    """Outlines from root to tip, and their distances (s,) from the root along the span, in m.

    In every outline, low side to high side crossed with leading to trailing edge points to the tip.
    """

    outlines: tuple[Outline, ...]
    heights: np.ndarray
    crop: TipCrop

    @property
    def span(self) -> float:
        return float(self.heights[-1])

    def patches(self, across: np.ndarray, chordwise: np.ndarray) -> np.ndarray:
        """Points (s, a, b, 3) of every section at fractions of its thickness and chord."""
        return np.stack([outline.patch(across, chordwise) for outline in self.outlines])


@lru_cache(maxsize=4)
def stack_of(blade: Blade) -> Stack:
    """The blade's outlines. Raises `InputError` for a section that cannot exist."""
    return _table_stack(blade) if isinstance(blade, SectionBlade) else _imported_stack(blade)


def _table_stack(blade: SectionBlade) -> Stack:
    _check_table(blade)
    radii = np.array([section.radius for section in blade.sections])
    rows = np.array(
        [
            (s.chord, s.thickness, np.radians(s.camber_deg), np.radians(s.stagger_deg), s.lean, s.sweep)
            for s in blade.sections
        ]
    )
    # The dimensions are interpolated, not the coordinates: a twisted blade then keeps its chord.
    parts = np.maximum(np.ceil(16 * np.diff(radii) / np.ptp(radii)), 4 if len(radii) < 30 else 2)
    dense = subdivide(radii, parts.astype(int))
    between = cubic(radii, rows.round(15), monotone=True)(dense)
    airfoil = blade.shape if blade.airfoil == "file" and blade.shape else blade.airfoil
    outlines = [_placed(airfoil, radius, row) for radius, row in zip(dense, between, strict=True)]
    return Stack(tuple(outlines), dense - dense[0], blade.crop)


def _placed(airfoil: str | Airfoil, radius: float, row: np.ndarray) -> Outline:
    """An airfoil in the plane x = radius, with its centroid on the stacking line."""
    chord, thickness, camber, stagger, lean, sweep = row
    sides = airfoil_sides(airfoil, chord, thickness, camber)
    cos, sin = np.cos(stagger), np.sin(stagger)
    axes = np.array([[0, sin, cos], [0, cos, -sin]])
    low, high = (sides - centroid(sides)) @ axes + np.array([radius, lean, sweep])
    if airfoil == "rectangle":
        return Outline(low, high, np.stack([low[0], high[0]]), np.stack([low[-1], high[-1]]))
    return outline_of(low, high)


def _check_table(blade: SectionBlade) -> None:
    for row, section in enumerate(blade.sections, 1):
        greatest = section.chord * (20 if blade.airfoil == "rectangle" else 0.5)
        if abs(section.camber_deg) > 1:
            # Beyond the camber line's radius of curvature, the concave side would fold over itself.
            greatest = min(greatest, 0.75 * section.chord / np.sin(np.radians(abs(section.camber_deg)) / 2))
        if not 1e-4 * section.chord <= section.thickness <= greatest:
            raise InputError(
                f"Blade section {row}: a thickness of {mm(section.thickness)} is impossible with this "
                f"airfoil, camber and chord ({mm(section.chord)}). Give one between "
                f"{mm(1e-4 * section.chord)} and {mm(greatest)}, or change the chord."
            )
    span = blade.sections[-1].radius - blade.sections[0].radius
    chords = [section.chord for section in blade.sections]
    if not max(chords) / 200 <= span <= 1000 * min(chords) or min(chords) < 1e-5:
        raise InputError(
            f"Blade sections: a span of {mm(span)} with chords from {mm(min(chords))} to {mm(max(chords))} "
            "cannot be meshed. Check the radii, the chords and their units."
        )


def _imported_stack(blade: ImportedBlade) -> Stack:
    pairs = [_smooth_sides(section, number) for number, section in enumerate(blade.sections, 1)]
    fractions = np.linspace(0.05, 0.95, 19)
    samples = np.array([[along(side, fractions) for side in pair] for pair in pairs])
    centres = samples.mean(axis=(1, 2))
    heights = arc_lengths(centres)
    _check_order(samples, heights)
    # Thickness with a sign: positive where the suction side is the high one.
    normals = np.cross(np.gradient(samples.mean(axis=1), axis=1), np.gradient(centres, axis=0)[:, None])
    thickness = dot(samples[:, 0] - samples[:, 1], unit(normals))
    outlines = []
    for number, (pair, signed) in enumerate(zip(pairs, thickness, strict=True), 1):
        sign = 1 if signed.sum() > 0 else -1
        if (sign * signed).min() <= 1e-6 * length(pair[0][-1] - pair[0][0]):
            raise InputError(
                f"Blade section {number}: its two sides touch or cross near "
                f"{fractions[np.argmin(sign * signed)]:.0%} of the chord. Correct its coordinates."
            )
        outlines.append(outline_of(*pair[::-sign]))
    return Stack(tuple(outlines), heights, blade.crop)


def _check_order(samples: np.ndarray, heights: np.ndarray) -> None:
    """`samples` (s, 2, p, 3) are points along both sides of every section."""
    climbs = np.minimum(np.diff(radius_of(samples).mean(axis=(1, 2))), np.diff(heights))
    chords = unit((samples[:, :, -1] - samples[:, :, 0]).sum(axis=1))
    twists = np.degrees(np.arccos(np.clip(dot(chords[1:], chords[:-1]), -1, 1)))
    for number, (climb, twist) in enumerate(zip(climbs, twists, strict=True), 2):
        if climb <= 1e-6 * heights[-1]:
            raise InputError(
                f"Blade section {number} lies no further from the spin axis (Z) than section {number - 1}. "
                "The sections must follow each other from root to tip; remove or reorder it."
            )
        if twist > 60:
            raise InputError(
                f"Blade section {number} is turned by {twist:.0f}° against section {number - 1}, which would "
                "pinch the blade between them. Check the order of its points, or add sections."
            )


def _smooth_sides(section: SectionCurves, number: int) -> list[np.ndarray]:
    sides = [distinct(section.suction), distinct(section.pressure)]
    if min(length(side[-1] - side[0]) for side in sides) < 1e-6:
        raise InputError(
            f"Blade section {number}: a side ends where it starts. Each side must run from the leading "
            "edge to the trailing edge; check the coordinates and their units."
        )
    return [smooth_side(side) for side in sides]
