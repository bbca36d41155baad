"""Sections as a file gives them, put into the order and position that an `ImportedBlade` promises."""

import numpy as np

from bladestudio.core.errors import InputError
from bladestudio.core.vectors import angle_of, length, radius_of, turned
from bladestudio.geometry.blade.sections import stack_of
from bladestudio.geometry.curves import along, arc_lengths
from bladestudio.model.wheel import ImportedBlade

_SAMPLES = np.linspace(0, 1, 21)


def oriented_blade(suction: list[np.ndarray], pressure: list[np.ndarray], source: str) -> ImportedBlade:
    """A blade from the two sides (p, 3) of each section, in m, about the spin axis Z.

    The sections of a side may run from root to tip or from tip to root, and the points either way
    along the chord. The end at the lower Z is taken as the leading edge, and the blade is turned
    about Z until the middle of its span lies on +X. Raises `InputError` if they make no blade.
    """
    suction, pressure = _root_first(suction), _root_first(pressure)
    heading = np.array([0, 0, 1.0])
    for number, (first, second) in enumerate(zip(suction, pressure, strict=True)):
        # Each section follows the one below, since a strongly staggered one says little by itself.
        suction[number] = _running(first, heading)
        heading = suction[number][-1] - suction[number][0]
        pressure[number] = _running(second, heading)
    samples = np.array([[along(side, _SAMPLES) for side in sides] for sides in (suction, pressure)])
    centres = samples.mean(axis=(0, 2))
    if np.ptp(radius_of(samples).mean(axis=(0, 2))) < 0.2 * length(centres[-1] - centres[0]):
        raise InputError(
            "The sections follow each other along Z, not away from it. Z must be the spin axis: "
            "exchange the coordinates."
        )
    turn = -float(angle_of(along(centres, 0.5))) if arc_lengths(centres)[-1] else 0.0
    sections = [
        {"suction": turned(first, turn), "pressure": turned(second, turn)}
        for first, second in zip(suction, pressure, strict=True)
    ]
    blade = ImportedBlade.checked({"source": source, "sections": sections})
    stack_of(blade)
    return blade


def _root_first(sides: list[np.ndarray]) -> list[np.ndarray]:
    first, last = (radius_of(along(sides[end], _SAMPLES)).mean() for end in (0, -1))
    return list(sides) if first <= last else sides[::-1]


def _running(side: np.ndarray, heading: np.ndarray) -> np.ndarray:
    return side if (side[-1] - side[0]) @ heading >= 0 else side[::-1]
