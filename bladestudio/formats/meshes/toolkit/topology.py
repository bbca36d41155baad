"""Other programs' orders of an element's nodes."""

import numpy as np

from bladestudio.core.elements import Kind, groups
from bladestudio.formats.meshes.toolkit.source import SourceFiles

LINEAR = {
    Kind.BRICK20: Kind.BRICK8,
    Kind.BRICK20_REDUCED: Kind.BRICK8,
    Kind.TET10: Kind.TET4,
    Kind.WEDGE15: Kind.WEDGE6,
    Kind.PYRAMID13: Kind.PYRAMID5,
}
# By corner count: the corners of the mirror image, and the two faces that a solid's height joins.
_MIRRORED = {4: (0, 2, 1, 3), 5: (0, 3, 2, 1, 4), 6: (0, 2, 1, 3, 5, 4), 8: (0, 3, 2, 1, 4, 7, 6, 5)}
_ENDS = {4: ((0, 1, 2, 0), (3,)), 5: ((0, 1, 2, 3), (4,)), 6: ((0, 1, 2, 0), (3, 4, 5))}


def midside_order(kind: Kind, edges: str) -> list[int]:
    """The columns to take from rows whose midside nodes follow `edges`, such as "01 12 20"."""
    theirs = [set(map(int, edge)) for edge in edges.split()]
    return [*range(kind.corner_count), *(kind.corner_count + theirs.index(set(e)) for e in kind.edges)]


def mirror_order(kind: Kind) -> list[int]:
    """The columns that turn a solid element inside out."""
    corners = _MIRRORED[kind.corner_count]
    edges = " ".join(f"{corners.index(a)}{corners.index(b)}" for a, b in kind.edges)
    return [*corners, *midside_order(kind, edges)[kind.corner_count : kind.node_count]]


def make_right_handed(points: np.ndarray, elements: np.ndarray, kinds: np.ndarray) -> None:
    """Renumber, in place, the solids that are numbered the other way round, as some formats allow."""
    for kind, indices, rows in groups(elements, kinds):
        if kind.is_shell:
            continue
        base, top = _ENDS.get(kind.corner_count, ((0, 1, 2, 3), (4, 5, 6, 7)))
        rings = [base, *([(*top, top[0])[:4]] if len(top) > 1 else [])]
        normal = sum(
            np.cross(points[rows[:, c]] - points[rows[:, a]], points[rows[:, d]] - points[rows[:, b]])
            for a, b, c, d in rings
        )
        height = points[rows[:, top]].mean(axis=1) - points[rows[:, sorted(set(base))]].mean(axis=1)
        left = (normal * height).sum(axis=1) < 0
        elements[indices[left], : kind.node_count] = rows[left][:, mirror_order(kind)]


def by_midsides(
    source: SourceFiles, kind: Kind, rows: np.ndarray, lines: np.ndarray
) -> list[tuple[Kind, np.ndarray]]:
    """Sorts rows (e, k), in which 0 is a node left out, into kinds: each with its mask (e,)."""
    if (short := (rows[:, : kind.corner_count] == 0).any(axis=1)).any():
        raise source.error(
            lines[short][0], "an element lacks corner nodes. If the file was cut short, export it again."
        )
    if kind not in LINEAR:
        return [(kind, np.ones(len(rows), bool))]
    given = rows[:, kind.corner_count : kind.node_count] != 0
    full, bare = given.all(axis=1), ~given.any(axis=1)
    if (partial := ~full & ~bare).any():
        raise source.error(
            lines[partial][0],
            "an element has only some of its midside nodes. Add the others (EMID in ANSYS), or mesh "
            "with one element order throughout. If the file was cut short, export it again.",
        )
    return [(kind, full), (LINEAR[kind], bare)]
