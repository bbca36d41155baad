"""Sets of nodes, and the pieces into which links join them."""

import numpy as np


def components(count: int, one: np.ndarray, other: np.ndarray) -> np.ndarray:
    """Labels (count,), from 0 up, that are equal for the items which the links (one, other) connect."""
    root = np.arange(count)
    while (apart := root[one] != root[other]).any():
        one, other = one[apart], other[apart]
        np.minimum.at(root, np.maximum(root[one], root[other]), np.minimum(root[one], root[other]))
        while (root[root] != root).any():
            root = root[root]
    return (np.cumsum(root == np.arange(count)) - 1)[root]


def flags(count: int, indices: np.ndarray) -> np.ndarray:
    """(count,), true at the indices."""
    chosen = np.zeros(count, bool)
    chosen[indices] = True
    return chosen


def pieces(node_count: int, *rows: np.ndarray) -> np.ndarray:
    """For each node, the number of the piece that it is joined into by these rows (r, k) of nodes."""
    starts = np.concatenate([np.repeat(each[:, 0], each.shape[1]) for each in rows])
    ends = np.concatenate([each.ravel() for each in rows])
    return components(node_count, starts, ends)
