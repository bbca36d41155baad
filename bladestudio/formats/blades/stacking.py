"""From files of points to the sides of a blade's sections, root first, about Z."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from bladestudio.core.errors import InputError
from bladestudio.core.vectors import length, radius_of, unit
from bladestudio.formats.blades.axis import about_z, find_axis
from bladestudio.formats.blades.grouping import Piece, proposals, whole_sections
from bladestudio.formats.blades.loops import section_sides
from bladestudio.formats.blades.points import PointFile
from bladestudio.formats.faults import located
from bladestudio.geometry.curves import along, arc_lengths
from bladestudio.model.wheel import MAX_IMPORTED_SECTIONS

_SAMPLES = np.linspace(0, 1, 21)


class OneSection(InputError):
    """The files hold a single section, perhaps one of a series."""


@dataclass(frozen=True)
class Sides:
    """The two sides (p, 3) of each section, in the files' numbers."""

    suction: list[np.ndarray]
    pressure: list[np.ndarray]
    notes: tuple[str, ...]


def stacked_sides(files: list[PointFile], axis: str | None) -> Sides:
    """The first division of the points that makes a blade. If none does, the fault of the first."""
    faults = []
    for pieces in proposals(files):
        try:
            return _stack(whole_sections(pieces), axis)
        except InputError as fault:
            faults.append((fault, pieces))
    if len(files) == 1 and isinstance(faults[0][0], OneSection):
        # A table without labels: a division into whole sections, if there is one, names the real fault.
        for later, pieces in faults[1:]:
            if len(pieces) > 2 and min(len(piece.points) for piece in pieces) > 20 and _alike(pieces):
                raise later
    raise faults[0][0]


def _alike(pieces: list[Piece]) -> bool:
    sizes = [length(np.ptp(piece.points, axis=0)) for piece in pieces]
    walked = [arc_lengths(piece.points)[-1] for piece in pieces]
    return bool(
        np.median(np.divide(walked, np.maximum(sizes, 1e-300))) > 1.8 and min(sizes) > 0.3 * max(sizes)
    )


def _stack(sections: list[Piece], axis: str | None) -> Sides:
    if len(sections) < 2:
        raise OneSection(
            f"{sections[0].place}: only one section was found, and a blade needs two or more. Choose the "
            "files of all sections, or separate the sections by a section column or blank lines."
        )
    if len(sections) > MAX_IMPORTED_SECTIONS:
        raise InputError(
            f"{sections[0].place}: {len(sections)} sections are past the limit of {MAX_IMPORTED_SECTIONS}. "
            "Export fewer."
        )
    notes: tuple[str, ...] = ()
    if axis is None:
        axis, note = find_axis([section.points for section in sections])
        notes = (note,)
    pairs = [_sides(section, axis) for section in sections]
    middles = [(along(first, _SAMPLES) + along(second, _SAMPLES)) / 2 for first, second in pairs]
    order = np.argsort([radius_of(middle).mean() for middle in middles], kind="stable")
    for below, above in pairwise(order):
        _check_step(middles[below], middles[above], sections[below].place, sections[above].place)
    first, second = ([pairs[index][side] for index in order] for side in (0, 1))
    if sum(arc_lengths(side)[-1] for side in first) < sum(arc_lengths(side)[-1] for side in second):
        first, second = second, first
    return Sides(first, second, notes)


def _sides(section: Piece, axis: str) -> tuple[np.ndarray, np.ndarray]:
    points = about_z(section.points, axis)
    with located(f"{section.place}: the section that starts here", joint=" "):
        if radius_of(points).min() < 0.1 * np.ptp(points, axis=0).max():
            raise InputError(
                f"lies at the spin axis ({axis[-1]}). Measure the coordinates from the wheel's axis, "
                "not from the blade's root, and check which axis it is."
            )
        return section_sides(points)


def _check_step(below: np.ndarray, above: np.ndarray, first: str, second: str) -> None:
    """Two camber lines (p, 3) must lie one above the other: not be parts or copies of one section."""
    step, chord = above.mean(axis=0) - below.mean(axis=0), below[-1] - below[0]
    outwards = below.mean(axis=0) * [1, 1, 0]
    normal = unit(outwards - unit(chord) * (outwards @ unit(chord)))
    if step @ normal <= max(0.3 * length(step), 1e-4 * length(chord)):
        raise InputError(
            f"The sections at {first} and at {second} do not lie one above the other. Remove a repeated "
            "section or a second blade, and check the spin axis."
        )
