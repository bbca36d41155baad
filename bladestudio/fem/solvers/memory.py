"""Refuse a model that cannot fit in memory before it starts to swap."""

import psutil

from bladestudio.core.errors import SolveError
from bladestudio.fem.dofs import Sector

_NUMBERS_PER_PAIR = 26
"""For each pair of an element's nodes: gradients, mass and two sets of stiffness matrices."""


def too_large(detail: str = "") -> SolveError:
    return SolveError(
        f"The model is too large for this computer's memory{detail}. "
        "Use a coarser mesh or fewer modes, or close other programs."
    )


def _require(numbers: int) -> None:
    needed, free = 8 * numbers, psutil.virtual_memory().available
    if needed > free:
        raise too_large(f": it needs about {needed / 1e9:.1f} GB and {free / 1e9:.1f} GB are free")


def require_for_elements(count: int, width: int) -> None:
    """A lower bound that can be checked before anything is built."""
    _require(count * width**2 * _NUMBERS_PER_PAIR)


def require_for_sector(sector: Sector, modes: int) -> None:
    """One factorization, with its work space or, later, the face's matrices and the basis's arrays."""
    factor, work = sector.ordering.stored_numbers()
    columns = 100 + 6 * modes if modes else 10
    faces = (7 if modes else 4) * sector.face_size**2
    elements = sector.body.dof_blocks.size * sector.body.width * _NUMBERS_PER_PAIR
    _require(elements + factor + max(work, faces + 4 * columns * sector.size))
