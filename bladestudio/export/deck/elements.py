"""The nodes and elements of a deck."""

from collections.abc import Iterator

import numpy as np

from bladestudio.core.elements import Kind
from bladestudio.export.deck.text import named_set, numbers, reals
from bladestudio.formats.meshes.abaqus.element_types import WRITTEN
from bladestudio.model.mesh import SectorMesh

# CalculiX has no pyramids, so they become bricks whose top face is drawn into the apex.
_COLLAPSED = {
    Kind.PYRAMID5: ("C3D8", [0, 1, 2, 3, 4, 4, 4, 4]),
    Kind.PYRAMID13: ("C3D20", [0, 1, 2, 3, 4, 4, 4, 4, 5, 6, 7, 8, 4, 4, 4, 4, 9, 10, 11, 12]),
}


def mesh_cards(mesh: SectorMesh) -> Iterator[str]:
    yield "*NODE, NSET=NALL"
    for number, point in enumerate(mesh.nodes.tolist(), 1):
        yield f"{number}, {next(reals(point))}"
    for kind, indices, elements in mesh.groups():
        name, order = _COLLAPSED.get(kind) or (WRITTEN[kind], list(range(kind.node_count)))
        yield f"*ELEMENT, TYPE={name}, ELSET=EALL"
        for row in np.column_stack([indices, elements[:, order]]).tolist():
            yield from numbers(row, 11)
    yield from named_set("ELSET", "BLADE", np.flatnonzero(mesh.region("blade")))
    yield from named_set("ELSET", "DISK", np.flatnonzero(mesh.region("disk")))
