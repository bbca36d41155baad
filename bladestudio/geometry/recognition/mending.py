"""Putting a file's elements into the form that the solver expects."""

import functools
import itertools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from bladestudio.core.elements import Kind, filled, groups
from bladestudio.fem.elements.shapes import jacobians, shape_of

_LINEAR = (Kind.WEDGE6, Kind.PYRAMID5, Kind.TET4, Kind.SHELL3)
_QUADRATIC = (Kind.WEDGE15, Kind.PYRAMID13, Kind.TET10)


@dataclass
class Elements:
    """rows (e, w), kinds (e,) and thickness (e, w) as in `SectorMesh`; how many were mended, and how."""

    rows: np.ndarray
    kinds: np.ndarray
    thickness: np.ndarray | None
    collapsed: int = 0
    mirrored: int = 0

    def _reorder(self, indices: np.ndarray, kind: Kind, order: Sequence[int]) -> None:
        self.kinds[indices] = kind
        for table in (self.rows, self.thickness):
            if table is not None:
                table[indices] = filled(table[indices][:, order], table.shape[1])


def mend(nodes: np.ndarray, rows: np.ndarray, kinds: np.ndarray, thickness: np.ndarray | None) -> Elements:
    """Collapsed elements become the kind that they are, and a kind that is mirrored throughout is turned."""
    mesh = Elements(rows.copy(), kinds.astype(np.int64), None if thickness is None else thickness.copy())
    for kind, indices, own in groups(rows, kinds):
        corners = own[:, : kind.corner_count]
        repeats = (np.diff(np.sort(corners, axis=1), axis=1) == 0).any(axis=1)
        patterns = (corners[repeats, :, None] == corners[repeats, None, :]).argmax(axis=2)
        codes = patterns @ 8 ** np.arange(kind.corner_count)
        for code in set(codes.tolist()):
            alike = np.flatnonzero(codes == code)
            if found := _uncollapsed(kind, tuple(patterns[alike[0]].tolist())):
                mesh._reorder(indices[repeats][alike], *found)
                mesh.collapsed += len(alike)
    width = 0
    for kind, indices, own in groups(mesh.rows, mesh.kinds.copy()):
        width = max(width, kind.node_count)
        if not kind.is_shell and _inside_out(kind, nodes, own[:1]) and _inside_out(kind, nodes, own):
            places = shape_of(kind).nodes
            mirror = (places[:, None, [1, 0, 2]] == places).all(axis=2).argmax(axis=1)
            mesh._reorder(indices, kind, mirror.tolist())
            mesh.mirrored += len(indices)
    mesh.rows = mesh.rows[:, :width]
    shells = mesh.thickness is not None and (mesh.kinds >= Kind.SHELL3).any()
    mesh.thickness = mesh.thickness[:, :width] if shells and mesh.thickness is not None else None
    return mesh


def _inside_out(kind: Kind, nodes: np.ndarray, rows: np.ndarray) -> bool:
    centre = shape_of(kind).rule[0].mean(axis=0, keepdims=True)
    return bool((jacobians(kind, nodes[rows], centre) < 0).all())


def _outlines(kind: Kind, names: Sequence[int]) -> set[frozenset[tuple[int, int]]]:
    """The faces that keep an area when the corners have these names, each as its directed edges."""

    def outline(face: Iterable[int]) -> frozenset[tuple[int, int]]:
        ring = [names[node] for node in face if node < kind.corner_count]
        return frozenset((a, b) for a, b in itertools.pairwise([*ring, ring[0]]) if a != b)

    return {edges for edges in map(outline, kind.faces) if len(edges) > 2}


@functools.cache
def _uncollapsed(kind: Kind, pattern: tuple[int, ...]) -> tuple[Kind, list[int]] | None:
    """The kind with the same faces, and its nodes' places in the row. `pattern`: each corner's first twin."""
    distinct, faces = sorted(set(pattern)), _outlines(kind, pattern)
    quadratic = kind.node_count > kind.corner_count
    middles = {
        frozenset((pattern[a], pattern[b])): kind.corner_count + i for i, (a, b) in enumerate(kind.edges)
    }
    for target in _QUADRATIC if quadratic else _LINEAR:
        if (target.corner_count, len(target.faces), target.is_shell) == (
            len(distinct),
            len(faces),
            kind.is_shell,
        ):
            for order in itertools.permutations(distinct):
                if _outlines(target, order) == faces:
                    edges = target.edges if quadratic else ()
                    return target, [*order, *(middles[frozenset((order[a], order[b]))] for a, b in edges)]
    return None
