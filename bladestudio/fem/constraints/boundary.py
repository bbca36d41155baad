"""Supports and cyclic faces, and the rigid-body motions that they leave free."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from bladestudio.core.errors import SolveError
from bladestudio.fem.body import Body
from bladestudio.fem.constraints.contact import Contact
from bladestudio.fem.elements.tensors import rotation, transposed

_MOST_PIECES = 500


@dataclass(frozen=True)
class Boundary:
    """Of a body's triples. `fixed` (t, 3) are the held directions, along the columns of `axes` (t, 3, 3).

    Each triple of `high` moves as the neighbouring sector's `followed` (h, k) with `weights` (h, k).
    Those belong to `low` or to `on_axis`. All are empty for a model that is not cyclic.
    """

    fixed: np.ndarray
    axes: np.ndarray
    low: np.ndarray
    high: np.ndarray
    followed: np.ndarray
    weights: np.ndarray
    on_axis: np.ndarray
    sectors: int
    contact: Contact | None = None

    @property
    def turn(self) -> np.ndarray:
        return rotation(2 * np.pi / self.sectors)

    def with_rotations(self, fixed_rotation: np.ndarray) -> "Boundary":
        """The same for a body with shells, whose rotations turn from sector to sector as vectors do."""
        count = len(self.fixed)
        low, high, followed, on_axis = (
            np.concatenate([each, each + count])
            for each in (self.low, self.high, self.followed, self.on_axis)
        )
        fixed, axes = np.vstack([self.fixed, fixed_rotation]), np.vstack([self.axes, self.axes])
        return Boundary(
            fixed,
            axes,
            low,
            high,
            followed,
            np.vstack([self.weights] * 2),
            on_axis,
            self.sectors,
            self.contact,
        )

    def shared_supports(self) -> "Boundary":
        """Paired triples are one point of the wheel, so what holds the high one holds the low one too."""
        paired = np.abs(self.weights).max(axis=1, initial=0) > 1 - 1e-9
        high, low = self.high[paired], self.followed[paired, np.abs(self.weights[paired]).argmax(axis=1)]

        def held(triples: np.ndarray) -> np.ndarray:
            return self.axes[triples] * self.fixed[triples, None, :] @ transposed(self.axes[triples])

        extents, directions = np.linalg.eigh(held(low) + self.turn.T @ held(high) @ self.turn)
        both = extents > 1e-8
        if (both.sum(axis=1) > np.maximum(self.fixed[low].sum(axis=1), self.fixed[high].sum(axis=1))).any():
            raise SolveError(
                "Partners on the two cyclic faces are held in different directions, such as both along X, "
                "which is not cyclic. Hold them radially, tangentially, axially or fully."
            )
        looser = both.sum(axis=1) > self.fixed[low].sum(axis=1)
        fixed, axes = self.fixed.copy(), self.axes.copy()
        fixed[low[looser]], axes[low[looser]] = both[looser], directions[looser]
        return replace(self, fixed=fixed, axes=axes)


def pieces(node_count: int, *rows: np.ndarray) -> np.ndarray:
    """For each node, the number of the piece that it is joined into by these rows (r, k) of nodes."""
    from scipy.sparse.csgraph import connected_components

    starts = np.concatenate([np.repeat(each[:, 0], each.shape[1]) for each in rows])
    ends = np.concatenate([each.ravel() for each in rows])
    links = sparse.coo_array((np.ones(len(starts)), (starts, ends)), (node_count, node_count))
    return np.asarray(connected_components(links, directed=False)[1])


def rigid_counts(body: Body, boundary: Boundary) -> list[int]:
    """How many rigid-body modes each nodal diameter has. Rounding would hide them from a factorization."""
    count, cyclic = len(body.nodes), len(boundary.low) > 0 or boundary.contact is not None
    piece_of = pieces(
        count, body.triples % count, np.column_stack([boundary.high, boundary.followed]) % count
    )
    present = np.unique(piece_of[body.triples[:, 0]])
    if len(present) > _MOST_PIECES:
        raise SolveError(f"The mesh falls into {len(present)} loose pieces. Merge its coincident nodes.")
    counts = np.zeros(boundary.sectors // 2 + 1 if cyclic else 1, int)
    triple, axis = np.nonzero(boundary.fixed & np.isin(np.arange(body.size), body.triples)[:, None])
    along, moves = boundary.axes[triple, :, axis], body.translates[triple, None]
    arms = body.nodes[triple % count] / np.abs(body.nodes).max()
    # How far each support would be moved by a unit shift along X, Y, Z and a unit turn about them.
    motions = np.hstack([along * moves, np.where(moves, np.cross(arms, along), along)])

    def free(rows: np.ndarray) -> int:
        return rows.shape[1] - int((np.linalg.svd(rows, compute_uv=False) > 1e-7).sum())

    for piece in present:
        rows = motions[piece_of[triple % count] == piece]
        if not (piece_of[boundary.low % count] == piece).any():
            counts += free(rows)
        else:
            counts[0] += free(rows[:, [2, 5]])
            sideways = rows[:, [0, 1, 3, 4]]
            counts[1] += free(
                sideways if boundary.sectors == 2 else sideways[:, ::2] + 1j * sideways[:, 1::2]
            )
    return [int(each) for each in counts]
