"""Linear contact between two faces, as an exact constraint on their mean displacements.

The contact force is then an even traction, with no moment about the face's middle. Tying a point or a
line instead would give a joint that grows softer with every refinement of the mesh.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse


@dataclass(frozen=True)
class Contact:
    """For each joint, `weights` (c,) times the motion of `nodes` (j, 2, c) is the same on both sides.

    If it `slides`, that holds along `normals` (j, 3) only. The second side of the last joint belongs to
    the next sector. Each equation is solved for one node of the first side, the pivot.
    """

    nodes: np.ndarray
    weights: np.ndarray
    normals: np.ndarray
    slides: bool

    @property
    def pivots(self) -> np.ndarray:
        return self.nodes[:, 0, self.weights.argmax()]

    @property
    def directions(self) -> int:
        """How many of a pivot's `axes` are tied."""
        return 1 if self.slides else 3

    @property
    def axes(self) -> np.ndarray:
        """(j, 3, 3), as columns: the normal, and two directions in the face."""
        across = np.cross([0, 0, 1], self.normals)
        axes = np.stack([self.normals, across, np.cross(self.normals, across)], axis=-1)
        return np.asarray(axes / np.linalg.norm(axes, axis=1, keepdims=True))

    def across(self, size: int) -> sparse.csr_array:
        """(size, size): how the pivots follow nodes of the next sector."""
        return self._following(self.pivots[-1:], self.nodes[-1:, 1], size)

    def within(self, size: int) -> sparse.csr_array:
        """The same for nodes of this sector. The pivots' own columns are to be left out."""
        others = self._following(self.pivots[:-1], self.nodes[:-1, 1], size)
        return others - self._following(self.pivots, self.nodes[:, 0], size)

    def _following(self, pivots: np.ndarray, faces: np.ndarray, size: int) -> sparse.csr_array:
        weights = np.tile(self.weights / self.weights.max(), len(pivots))
        return sparse.csr_array(
            (weights, (np.repeat(pivots, len(self.weights)), faces.ravel())), (size, size)
        )
