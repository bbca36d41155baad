"""How many elements each density asks for, and where their nodes fall along a line.

A line of n elements has 2n + 1 lattice points: corners at the even places, midside nodes between.
"""

from dataclasses import dataclass, field

import numpy as np

from bladestudio.core.errors import InputError
from bladestudio.geometry.curves import subdivide

Place = tuple[slice, slice]

_SCALES = {"draft": 1.0, "normal": 1.5, "fine": 2.0, "finest": 2.45}


_KEPT_WITHIN = 0.3
WIDEST_BRICK = np.radians(16)  # round the wheel, in the draft mesh


class Demands:
    """The draft elements that each line of a mesh deserved, in the order in which they were asked for.

    Given those of a like shape, its element counts are kept while they still suit. The mesh then has the
    same topology, and its results differ by the change of shape alone.
    """

    def __init__(self, like: "Demands | None" = None) -> None:
        self._earlier = iter(like._asked if like else ())
        self._asked: list[float] = []

    def settled(self, draft: float) -> float:
        earlier = next(self._earlier, draft)
        self._asked.append(earlier if abs(draft - earlier) <= _KEPT_WITHIN * max(earlier, 1) else draft)
        return self._asked[-1]


@dataclass(frozen=True)
class Density:
    """`rank` counts from 0 for draft; `scale` is the number of elements for each of the draft mesh."""

    rank: int
    scale: float
    demands: Demands = field(default_factory=Demands)

    @classmethod
    def named(cls, name: str, demands: Demands | None = None) -> "Density":
        if name not in _SCALES:
            raise InputError(f"Mesh density: '{name}' is not known. Use draft, normal or fine.")
        return cls(list(_SCALES).index(name), _SCALES[name], demands or Demands())

    def count(self, draft: float) -> int:
        """Elements along a line that deserves `draft` of them in the draft mesh."""
        return _count(self.demands.settled(draft) * self.scale)

    def rising_count(self, draft: float) -> int:
        """The same, but at least one more at each density, however short the line."""
        draft = self.demands.settled(draft)
        return max(_count(draft * self.scale), _count(draft) + self.rank)


def _count(deserved: float) -> int:
    return max(1, int(np.ceil(deserved - 0.3)))


def place_of(block: np.ndarray, row: int, column: int) -> Place:
    """Where `block` (a, b, ...) lies in a larger lattice if it starts at `row` and `column`."""
    return slice(row, row + block.shape[0]), slice(column, column + block.shape[1])


def with_midpoints(corners: np.ndarray) -> np.ndarray:
    return subdivide(corners, 2)


def even(count: int) -> np.ndarray:
    """Lattice fractions of `count` equal elements."""
    return np.linspace(0, 1, 2 * count + 1)


def demand(places: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    """The running number of elements along `places` (p,) if they have the `sizes` (p,) there."""
    return np.concatenate([[0], np.cumsum(np.diff(places) * (1 / sizes[1:] + 1 / sizes[:-1]) / 2)])


def spread(places: np.ndarray, running: np.ndarray, count: int) -> np.ndarray:
    """Lattice places of `count` elements that share a running `demand` equally."""
    return with_midpoints(np.interp(np.linspace(running[0], running[-1], count + 1), running, places))


def growing(distance: float, first: float, largest: float, density: Density) -> np.ndarray:
    """Lattice fractions of a line whose draft elements grow from the size `first` to `largest`."""
    fractions = np.linspace(0, 1, 65) ** 2
    running = demand(fractions * distance, np.minimum(first + 0.8 * fractions * distance, largest))
    return spread(fractions, running, density.count(running[-1]))
