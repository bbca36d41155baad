"""Nested dissection of a mesh: the order of elimination, and the tree of dense fronts that follows."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

_LEAF_DOFS = 1500
"""Counted element by element. Larger leaves waste arithmetic; smaller ones, interpreter time."""

Run = tuple[slice, slice]


@dataclass
class Front:
    """A patch of elements. It eliminates the unknowns `own` and passes on the sorted unknowns `border`."""

    elements: np.ndarray
    nodes: np.ndarray
    children: list["Front"]
    own: slice = field(init=False)
    border: np.ndarray = field(init=False)
    runs: list[Run] = field(init=False)
    """The border as contiguous stretches: where each lies in it, and where in the parent's front."""

    def walk(self) -> Iterator["Front"]:
        """Children before parents."""
        for child in self.children:
            yield from child.walk()
        yield self

    @property
    def unknowns(self) -> np.ndarray:
        return np.concatenate([np.arange(self.own.start, self.own.stop), self.border])


def dissect(points: np.ndarray, elements: np.ndarray, free: np.ndarray) -> Front:
    """Split the mesh again and again. Each node marked `free` goes to the smallest patch that holds it."""
    x, y, z = points[elements].mean(axis=1).T
    centres = np.column_stack([x, y, z])
    polar = np.column_stack([np.hypot(x, y), np.angle((x + 1j * y) / ((x + 1j * y).mean() or 1))])
    leaf = _LEAF_DOFS // (3 * elements.shape[1])

    def split(patch: np.ndarray, open_nodes: np.ndarray) -> Front:
        if len(patch) <= leaf:
            return Front(patch, open_nodes, [])
        offsets = centres[patch] - centres[patch].mean(axis=0)
        principal = offsets @ np.linalg.eigh(offsets.T @ offsets)[1]
        keys = np.column_stack([patch, offsets, principal, polar[patch]])
        order, cut, first, last = _best_cut(elements[patch], open_nodes, keys)
        halves = [
            (patch[order[:cut]], open_nodes[last < cut]),
            (patch[order[cut:]], open_nodes[first >= cut]),
        ]
        return Front(patch, open_nodes[(first < cut) & (last >= cut)], [split(*half) for half in halves])

    return split(np.arange(len(elements)), np.flatnonzero(free))


def _best_cut(
    elements: np.ndarray, open_nodes: np.ndarray, keys: np.ndarray
) -> tuple[np.ndarray, int, np.ndarray, np.ndarray]:
    """Of the orders given by the columns of `keys`, the one with the smallest fairly even separator.

    Returns that order, the cut's place in it, and the first and last place of each open node.
    """
    count = len(elements)
    orders = np.argsort(keys.T, axis=1, kind="stable")
    cuts = np.arange(max(count // 4, 1), count - count // 4)
    if not len(open_nodes):
        return orders[0], count // 2, open_nodes, open_nodes
    flat = elements.ravel()
    slots = np.argsort(flat, kind="stable")
    slots = slots[np.isin(flat[slots], open_nodes)]
    starts = np.flatnonzero(np.diff(flat[slots], prepend=-1))
    places = np.argsort(orders, axis=1)[:, slots // elements.shape[1]]
    first, last = np.minimum.reduceat(places, starts, axis=1), np.maximum.reduceat(places, starts, axis=1)
    shared = [
        np.cumsum(np.bincount(a, minlength=count) - np.bincount(b, minlength=count))[cuts - 1]
        for a, b in zip(first, last, strict=True)
    ]
    costs = (np.array(shared) + 1) / (cuts * (count - cuts))
    best, cut = np.unravel_index(costs.argmin(), costs.shape)
    return orders[best], int(cuts[cut]), first[best], last[best]


def node_order(root: Front, elements: np.ndarray, node_count: int) -> np.ndarray:
    """Sort each front's nodes by the leaf in which they first occur, which keeps borders in few runs.

    Returns that leaf for every node, so that the caller can sort the nodes that it keeps for last.
    """
    leaf_of = np.zeros(node_count, int)
    leaves = [front for front in root.walk() if not front.children]
    for index, front in reversed(list(enumerate(leaves))):
        leaf_of[elements[front.elements]] = index
    for front in root.walk():
        front.nodes = front.nodes[np.argsort(leaf_of[front.nodes], kind="stable")]
    return leaf_of


def link(root: Front, element_dofs: np.ndarray, node_sizes: np.ndarray, size: int) -> None:
    """Number the unknowns front by front and find the borders. Index `size` marks a held DOF."""
    start = 0
    for front in root.walk():
        front.own = slice(start, start + int(node_sizes[front.nodes].sum()))
        start = front.own.stop
        parts = [child.border for child in front.children] or [element_dofs[front.elements].ravel()]
        touched = np.unique(np.concatenate(parts))
        front.border = touched[(touched >= start) & (touched < size)]
        for child in front.children:
            places = np.searchsorted(front.unknowns, child.border)
            # No run straddles the end of the parent's own unknowns.
            breaks = (np.diff(places, prepend=-2) != 1) | (places == front.own.stop - front.own.start)
            edges = [*np.flatnonzero(breaks).tolist(), len(places)]
            child.runs = [
                (slice(a, b), slice(int(places[a]), int(places[a]) + b - a)) for a, b in pairwise(edges)
            ]
