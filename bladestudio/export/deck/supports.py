"""The supports and the cyclic faces of a deck."""

from collections.abc import Iterator

import numpy as np

from bladestudio.analysis.structure.solid import boundary_of
from bladestudio.export.deck.text import alike, named_set, reals
from bladestudio.model.mesh import SectorMesh


class DeckSupports:
    """held (n, 6), translations then rotations, along the columns of axes (n, 3, 3).

    CalculiX refuses a support on the dependent face of a tie. So a clamped node is left out of the tie,
    and a node that is partly held hands its support to the low face, from which the tie brings it back.
    """

    def __init__(self, mesh: SectorMesh) -> None:
        self.mesh, count = mesh, len(mesh.nodes)
        boundary = boundary_of(mesh).shared_supports()
        fixed, self.axes = boundary.fixed[:count].copy(), boundary.axes[:count].copy()
        high, weights = mesh.high_face, boundary.weights[: len(mesh.high_face)]
        nearest = boundary.followed[np.arange(len(high)), weights.argmax(axis=1)]
        looser = (fixed[nearest].sum(axis=1) < fixed[high].sum(axis=1)) & ~fixed[high].all(axis=1)
        fixed[nearest[looser]] = fixed[high[looser]]
        self.axes[nearest[looser]] = boundary.turn.T @ self.axes[high[looser]]
        clamped = np.all(fixed, axis=1)
        clamped[high] |= (clamped[boundary.followed[: len(high)]] | (np.abs(weights) < 1e-9)).all(axis=1)
        fixed[high] = clamped[high, None]
        turns = np.zeros_like(fixed) if mesh.fixed_rotation is None else mesh.fixed_rotation
        self.held = np.hstack([fixed, turns & mesh.has_shells])
        self.axes[(self.held.reshape(-1, 2, 3).sum(axis=2) % 3 == 0).all(axis=1)] = np.eye(3)
        self.axis = boundary.on_axis[boundary.on_axis < count]
        self.high = high[~clamped[high]]
        # CalculiX interpolates between the nodes of whole element faces, so none of those may be absent.
        self.low = nearest[~clamped[high]] if mesh.tie_nodes is None else np.append(mesh.low_face, self.axis)
        self._straighten()

    @property
    def cyclic(self) -> bool:
        return len(self.high) > 0

    @property
    def skew(self) -> np.ndarray:
        """(n,)"""
        return (self.axes != np.eye(3)).any(axis=(1, 2))

    def _straighten(self) -> None:
        """Drop local axes wherever the held directions can be stated along X, Y and Z."""
        nodes = np.flatnonzero(self.skew)
        share = np.einsum("nij,nkj->nki", self.axes[nodes] ** 2, self.held[nodes].reshape(-1, 2, 3))
        plain = (np.abs(share - share.round()) < 1e-14).all(axis=(1, 2))
        self.held[nodes[plain]], self.axes[nodes[plain]] = share[plain].reshape(-1, 6) > 0.5, np.eye(3)

    def _groups(self) -> Iterator[tuple[str, np.ndarray, np.ndarray]]:
        """A set's name, its nodes, and the directions that it holds."""
        clamped = np.all(self.held[:, :3], axis=1)
        yield "CLAMPED", clamped, np.array([1, 3])
        for i, name in enumerate(("X", "Y", "Z", "ABOUT_X", "ABOUT_Y", "ABOUT_Z")):
            yield f"HELD_{name}", self.held[:, i] & (~clamped | (i > 2)), np.array([i + 1, i + 1])

    def boundary_lines(self) -> list[str]:
        return [f"{name}, {first}, {last}" for name, held, (first, last) in self._groups() if held.any()]

    def cards(self) -> Iterator[str]:
        skew = np.flatnonzero(self.skew)
        for number, members in enumerate(alike(self.axes[skew]), 1):
            yield from named_set("NSET", f"LOCAL{number}", skew[members])
            yield f"*TRANSFORM, NSET=LOCAL{number}, TYPE=R"
            yield from reals(self.axes[skew[members[0]]].T[:2].ravel())
        for name, held, _ in self._groups():
            yield from named_set("NSET", name, np.flatnonzero(held))
        if lines := self.boundary_lines():
            yield from ("*BOUNDARY", *lines)
        if self.cyclic:
            yield from self._cyclic_symmetry()

    def _cyclic_symmetry(self) -> Iterator[str]:
        for name, face in (("LOW", self.low), ("HIGH", self.high)):
            yield from named_set("NSET", name, np.unique(face))
            yield from (f"*SURFACE, NAME=S{name}, TYPE=NODE", name)
        # CalculiX pairs the nearest nodes in radius and Z, but interpolates if they are further apart than
        # the tolerance. Its default is so small that rounding alone exceeds it.
        tolerance = 1e-6 * np.abs(self.mesh.nodes).max()
        yield f"*TIE, CYCLIC SYMMETRY, NAME=FACES, POSITION TOLERANCE={tolerance:.1e}"
        yield "SHIGH, SLOW"
        yield f"*CYCLIC SYMMETRY MODEL, N={self.mesh.sectors}, NGRAPH=1, TIE=FACES"
        yield "0., 0., 0., 0., 0., 1."

    def steadying(self) -> list[tuple[int, int]]:
        """Nodes and directions that take away just the rigid-body motions that a static step cannot have."""
        arms = self.mesh.nodes / np.abs(self.mesh.nodes).max()
        along = np.swapaxes(self.axes, 1, 2)
        # (n, 6, 6): how far each direction moves in a unit shift along X, Y, Z and a unit turn about them.
        motions = np.block([[along, np.cross(arms[:, None], along)], [0 * along, along]])
        motions = motions[..., [2, 5]] if self.cyclic else motions
        held = motions[self.held]
        sizes, directions = np.linalg.eigh(held.T @ held)
        remaining = motions[:, :3] @ directions[:, sizes <= 1e-13 * sizes.max()]
        usable = np.zeros(len(arms), bool)
        usable[self.mesh.elements] = True
        usable[self.mesh.high_face] = usable[self.axis] = False
        remaining[~usable] = 0
        chosen = []
        for _ in range(remaining.shape[2]):
            node, direction = divmod(int(np.linalg.norm(remaining, axis=2).argmax()), 3)
            chosen.append((node, direction))
            unit = remaining[node, direction] / np.linalg.norm(remaining[node, direction])
            remaining = remaining - (remaining @ unit)[..., None] * unit
        return chosen
