"""The rigid-body motions that the constraints leave to the pieces of a mesh."""

import numpy as np
from scipy import sparse

from bladestudio.core.errors import SolveError
from bladestudio.core.graphs import pieces
from bladestudio.fem.body import Body
from bladestudio.fem.constraints.mpc import Constraints

_MOST_PIECES = 500
_LEAST_LEVER = 1e-7
"""Of the model's size: supports that are nearer to a line than this leave it free to turn."""
_LEAST_MISFIT = 1e-6
"""The root mean square by which a rigid motion may miss the other equations, since meshes are rounded."""


def _unit_motions(body: Body, axes: np.ndarray) -> np.ndarray:
    """(3t, 6): how far each DOF moves in a shift along X, Y and Z, and in a turn of like size about them."""
    along, moves = axes.swapaxes(1, 2), body.translates[:, None, None]
    turns = np.where(moves, np.cross(np.resize(body.nodes, (body.size, 1, 3)), along), along)
    motions = np.concatenate([along * moves, turns / np.abs(body.nodes).max()], axis=2)
    return (motions * body.in_use[:, None, None]).reshape(-1, 6)


def rigid_counts(body: Body, constraints: Constraints) -> list[int]:
    """How many rigid-body modes each nodal diameter has. Rounding would hide them from a factorization."""
    piece_of = np.resize(pieces(len(body.nodes), body.dof_blocks % len(body.nodes)), body.size)
    present = np.unique(piece_of[body.dof_blocks[:, 0]])
    if len(present) > _MOST_PIECES:
        raise SolveError(f"The mesh falls into {len(present)} loose pieces. Merge its coincident nodes.")
    motions, supports = _unit_motions(body, constraints.axes), constraints.supports
    own, following = constraints.matrix[:, : len(motions)], constraints.matrix[:, len(motions) :]
    pushed, others = (own + following) @ motions, supports < 0
    # The supports come first, piece by piece: they leave most models nothing to try on the other equations.
    free = [sparse.csc_array((len(motions), 0))]
    for piece in present:
        rows = np.vstack([pushed[~others & (piece_of[supports] == piece)], np.zeros((6, 6))])
        _, sizes, mixes = np.linalg.svd(rows, full_matrices=False)
        inside = np.repeat(piece_of == piece, 3)[:, None]
        free.append(sparse.csc_array(motions @ mixes[sizes <= _LEAST_LEVER].T * inside))
    shapes = sparse.hstack(free, "csr")
    misfits = [side[others] @ shapes for side in (own, following)]
    tried = np.unique(np.concatenate([each.indices for each in misfits]))
    if not len(tried):
        return [shapes.shape[1]] * len(constraints.phases)
    here, there = np.hsplit(np.linalg.qr(np.hstack([each[:, tried].toarray() for each in misfits]), "r"), 2)
    least = _LEAST_MISFIT * np.sqrt(others.sum())
    return [shapes.shape[1] - int(np.linalg.matrix_rank(here + z * there, least)) for z in constraints.phases]
