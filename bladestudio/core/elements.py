"""The kinds of element and their topology. Nodes are numbered as in Abaqus and CalculiX.

A mesh holds its elements as one array (e, w), as wide as its widest kind; a shorter row is filled
up with its first node.
"""

from collections.abc import Iterator
from enum import IntEnum

import numpy as np

_Topology = tuple[tuple[int, ...], ...]


class Kind(IntEnum):
    """The numbers are stored in project files."""

    BRICK20 = 0
    BRICK20_REDUCED = 1
    BRICK8 = 2
    TET10 = 3
    TET4 = 4
    WEDGE15 = 5
    WEDGE6 = 6
    PYRAMID13 = 7
    PYRAMID5 = 8
    SHELL3 = 9
    SHELL4 = 10

    @property
    def node_count(self) -> int:
        return int("".join(filter(str.isdigit, self.name)))

    @property
    def is_shell(self) -> bool:
        return self.name.startswith("SHELL")

    @property
    def _family(self) -> str:
        return self.name if self.is_shell else self.name.removesuffix("_REDUCED").rstrip("0123456789")

    @property
    def edges(self) -> _Topology:
        """Pairs of corners, in the order of the midside nodes where there are any."""
        return _EDGES[self._family]

    @property
    def corner_count(self) -> int:
        return max(map(max, self.edges)) + 1

    @property
    def faces(self) -> _Topology:
        """Corners, counter-clockwise from outside, then any midside nodes; in Abaqus's order S1, S2..."""
        faces = _FACES[self._family]
        if self.node_count == self.corner_count:
            return faces
        middle = {frozenset(edge): self.corner_count + i for i, edge in enumerate(self.edges)}
        return tuple((*f, *(middle[frozenset(edge)] for edge in _ring(*f))) for f in faces)

    @property
    def title(self) -> str:
        noun = {"TET": "tetrahedron", "SHELL3": "shell", "SHELL4": "shell"}.get(self._family, self._family)
        return f"{self.node_count}-node {noun.lower()}" + (
            " (reduced integration)" if "REDUCED" in self.name else ""
        )


def _ring(*corners: int) -> _Topology:
    return tuple(zip(corners, corners[1:] + corners[:1], strict=True))


_EDGES = {
    "BRICK": (*_ring(0, 1, 2, 3), *_ring(4, 5, 6, 7), (0, 4), (1, 5), (2, 6), (3, 7)),
    "TET": (*_ring(0, 1, 2), (0, 3), (1, 3), (2, 3)),
    "WEDGE": (*_ring(0, 1, 2), *_ring(3, 4, 5), (0, 3), (1, 4), (2, 5)),
    "PYRAMID": (*_ring(0, 1, 2, 3), (0, 4), (1, 4), (2, 4), (3, 4)),
    "SHELL3": _ring(0, 1, 2),
    "SHELL4": _ring(0, 1, 2, 3),
}
_FACES: dict[str, _Topology] = {
    "BRICK": ((0, 3, 2, 1), (4, 5, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7)),
    "TET": ((0, 2, 1), (0, 1, 3), (1, 2, 3), (2, 0, 3)),
    "WEDGE": ((0, 2, 1), (3, 4, 5), (0, 1, 4, 3), (1, 2, 5, 4), (2, 0, 3, 5)),
    "PYRAMID": ((0, 3, 2, 1), (0, 1, 4), (1, 2, 4), (2, 3, 4), (3, 0, 4)),
    "SHELL3": ((0, 1, 2),),
    "SHELL4": ((0, 1, 2, 3),),
}


def groups(elements: np.ndarray, kinds: np.ndarray) -> Iterator[tuple[Kind, np.ndarray, np.ndarray]]:
    """For each kind present: it, the indices of its elements, and their nodes without the filling."""
    for kind in map(Kind, np.unique(kinds).tolist()):
        indices = np.flatnonzero(kinds == kind)
        yield kind, indices, elements[indices, : kind.node_count]


def filled(elements: np.ndarray, width: int) -> np.ndarray:
    """Rows (e, k) filled up to `width` with their first node."""
    return np.hstack([elements, np.repeat(elements[:, :1], width - elements.shape[1], axis=1)])


def outer_faces(
    elements: np.ndarray, kinds: np.ndarray
) -> Iterator[tuple[Kind, int, np.ndarray, np.ndarray]]:
    """For each kind and each side in its `faces`: the elements (f,) in which no other element shares that
    face, and its nodes (f, k).
    """
    faces, keys = [], []
    for kind, indices, rows in groups(elements, kinds):
        for side, face in enumerate(kind.faces):
            faces.append((kind, side, indices, rows[:, face]))
            # A face's three lowest corners identify it.
            keys.append(np.sort(rows[:, [node for node in face if node < kind.corner_count]])[:, :3])
    _, same, counts = np.unique(np.vstack(keys), axis=0, return_inverse=True, return_counts=True)
    lone = np.split(counts[same.ravel()] == 1, np.cumsum([len(each) for each in keys])[:-1])
    for (kind, side, indices, rows), outer in zip(faces, lone, strict=True):
        yield kind, side, indices[outer], rows[outer]
