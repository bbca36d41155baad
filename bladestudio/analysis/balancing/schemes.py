"""The modal unbalance that each of Gleizer's four schemes leaves, as coefficients of the joints' errors."""

import numpy as np

from bladestudio.analysis.balancing.joints import Piece, Places, in_planes, unbalance_of
from bladestudio.analysis.balancing.layout import masses_of
from bladestudio.analysis.balancing.results import CriticalResult
from bladestudio.model.rotor import Rotor


class Schemes:
    """A scheme gives coefficients (…, modes, errors). Planes are positions, or arrays (…) of them."""

    def __init__(self, rotor: Rotor, errors: np.ndarray, modes: CriticalResult) -> None:
        self._modes, masses = modes, masses_of(rotor)
        shapes, slopes = self.shape_at(masses.positions).T, self._at(modes.slopes, masses.positions).T
        pieces: tuple[Piece, ...] = ("whole",) if rotor.split is None else ("whole", "left", "right")
        found = {piece: unbalance_of(rotor, masses, errors, piece) for piece in pieces}
        self._rigid = {piece: (each.static, each.moment) for piece, each in found.items()}
        self._modal = {piece: each.modal(shapes, slopes) for piece, each in found.items()}

    def _at(self, curves: np.ndarray, positions: Places) -> np.ndarray:
        return np.stack([np.interp(positions, self._modes.positions, curve) for curve in curves], axis=-1)

    def shape_at(self, positions: Places) -> np.ndarray:
        """(…, modes)."""
        return self._at(self._modes.shapes, positions)

    def bow(self, a: Places, c: Places, b: Places) -> np.ndarray:
        """(…, modes): the modal unbalance of a unit weight in C with its counterweights in A and B."""
        share = np.asarray((c - a) / (b - a))[..., None]
        return self.shape_at(c) - (1 - share) * self.shape_at(a) - share * self.shape_at(b)

    def weights(self, piece: Piece, left: Places, right: Places) -> tuple[np.ndarray, np.ndarray]:
        """Each (…, errors): what a low-speed machine asks for on the "whole", "left" or "right" piece."""
        static, moment = self._rigid[piece]
        return in_planes(-static, -moment, left, right)

    def _balanced(self, piece: Piece, left: Places, right: Places) -> np.ndarray:
        first, second = self.weights(piece, left, right)
        return self._modal[piece] + _outer(self.shape_at(left), first) + _outer(self.shape_at(right), second)

    def unbalanced(self) -> np.ndarray:
        """Scheme 1: equation (15)."""
        return self._modal["whole"]

    def two_planes(self, a: Places, b: Places) -> np.ndarray:
        """Scheme 2: equation (19)."""
        return self._balanced("whole", a, b)

    def inner_weights(self, a: Places, c1: Places, c2: Places, b: Places) -> tuple[np.ndarray, np.ndarray]:
        """Those in C1 and C2, once each half is balanced: equations (21) and (22)."""
        return self.weights("left", a, c1)[1], self.weights("right", c2, b)[0]

    def halves(self, a: Places, c1: Places, c2: Places, b: Places) -> np.ndarray:
        """Scheme 3: equation (24)."""
        first, second = self.inner_weights(a, c1, c2, b)
        return self.two_planes(a, b) + _outer(self.bow(a, c1, b), first) + _outer(self.bow(a, c2, b), second)

    def trimmed(self, a: Places, c1: Places, c2: Places, b: Places) -> np.ndarray:
        """Scheme 4, each mode with its own trim: equations (26) and (27)."""
        return self._balanced("left", a, c1) + self._balanced("right", c2, b)


def _outer(by_mode: np.ndarray, by_error: np.ndarray) -> np.ndarray:
    return by_mode[..., :, None] * by_error[..., None, :]
