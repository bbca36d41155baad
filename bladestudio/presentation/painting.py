"""A picture of the mesh as data. The report paints it; the window has its 3D view instead."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bladestudio.model.mesh import SectorMesh
from bladestudio.model.units import UnitSystem, display_unit
from bladestudio.presentation.wording import titled


@dataclass(frozen=True, eq=False)
class SectorPanel:
    """`values` (n,) colour it; without them its elements are outlined. `motion` (n, 3) has any scale."""

    title: str = ""
    values: np.ndarray | None = None
    motion: np.ndarray | None = None
    turn_deg: float = 35


@dataclass(frozen=True, eq=False)
class WheelPanel:
    """`motion` (sectors, n, 3) is real, along each sector's own axes, and colours it by its size.

    It is left out for a model that is one piece, or too large to paint.
    """

    title: str = ""
    motion: np.ndarray | None = None


@dataclass(frozen=True, eq=False)
class Painting:
    """Panels in rows of `across`, each `height` inches tall, with one colour scale named `legend`."""

    mesh: SectorMesh
    panels: Sequence[SectorPanel | WheelPanel]
    caption: str
    legend: str = ""
    across: int = 0
    height: float = 2.5


def both_sides(
    mesh: SectorMesh, values: np.ndarray, scale: tuple[str, str], caption: str, units: UnitSystem
) -> Painting:
    """A stored value at each node, seen from two sides. `scale` is its title and its quantity."""
    shown = values / display_unit(scale[1], units).factor
    panels = [SectorPanel(values=shown, turn_deg=turn) for turn in (25, 205)]
    return Painting(mesh, panels, f"{caption} Seen from both sides.", titled(*scale, units), height=3.0)
