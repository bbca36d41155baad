"""The coloured regions of a mesh, and the key that names them."""

from dataclasses import dataclass
from html import escape

import numpy as np

from bladestudio.gui.text import tr
from bladestudio.model.mesh import SectorMesh

DISK_COLOUR, BLADE_COLOUR = "#96a0ac", "#6eaade"


@dataclass(frozen=True, eq=False)
class ColouredRegion:
    """Nodes that are marked with dots, and whose facets are coloured."""

    title: str
    colour: str
    nodes: np.ndarray


def regions_of(
    first_face: np.ndarray, second_face: np.ndarray, held: np.ndarray
) -> tuple[ColouredRegion, ...]:
    """Later ones are drawn over earlier ones."""
    return (
        ColouredRegion(tr("Cyclic face 1"), "#f0b429", first_face),
        ColouredRegion(tr("Cyclic face 2"), "#c2459f", second_face),
        ColouredRegion(tr("Support"), "#00875f", held),
    )


def own_regions(mesh: SectorMesh) -> tuple[ColouredRegion, ...]:
    return regions_of(mesh.low_face, mesh.high_face, np.flatnonzero(mesh.fixed.any(axis=1)))


def key_text(mesh: SectorMesh, regions: tuple[ColouredRegion, ...], axis_colour: str) -> str:
    """Rich text that names the colours on show."""
    entries = [(tr("Blade"), BLADE_COLOUR, "■")] if mesh.region("blade").any() else []
    entries += [(tr("Disk"), DISK_COLOUR, "■")] if not mesh.region("blade").all() else []
    entries += [(region.title, region.colour, "■") for region in regions if len(region.nodes)]
    entries += [(tr("Spin axis"), axis_colour, "➜")] if regions else []
    return " &nbsp; ".join(
        f'<span style="color:{colour}">{glyph}\u2060&nbsp;</span>{escape(title).replace(" ", "&nbsp;")}'
        for title, colour, glyph in entries
    )
