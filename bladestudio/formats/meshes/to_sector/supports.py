"""Held directions, in the frame of the built mesh."""

import numpy as np

from bladestudio.core.vectors import rotation
from bladestudio.formats.meshes.to_sector.choices import Support
from bladestudio.formats.meshes.to_sector.shape import MendedMesh

_TOLERANCE = 1e-9


class Supports:
    """fixed (n, 2, 3): the held translations and rotations, along the columns of axes (n, 3, 3)."""

    def __init__(self, shape: MendedMesh, support: Support) -> None:
        file, count = shape.file, len(shape.used)
        self.fixed = np.zeros((count, 2, 3), bool)
        self.axes = np.tile(np.eye(3), (count, 1, 1))
        if not isinstance(support, str):
            self.fixed[shape.indices(support, "node")] = True
        elif support == "file":
            for column, held in enumerate((file.fixed, file.fixed_rotation)):
                self.fixed[:, column] = False if held is None else held & shape.used[:, None]
            if file.node_axes is not None:
                self.axes[:] = file.node_axes
        if not shape.surface.sheets.any():
            self.fixed[:, 1] = False

    @property
    def clamped(self) -> np.ndarray:
        return np.asarray(self.fixed[:, 0].all(axis=1))

    def _projectors(self, nodes: np.ndarray) -> np.ndarray:
        """(k, 2, 3, 3), onto the held directions."""
        axes = self.axes[nodes, None]
        return (axes * self.fixed[nodes, :, None]) @ axes.swapaxes(2, 3)

    def turn_by(self, rotation: np.ndarray) -> None:
        held = np.flatnonzero(self.fixed.any(axis=(1, 2)))
        self.axes[held] = rotation @ self.axes[held]

    def share(self, low: np.ndarray, high: np.ndarray, sectors: int) -> None:
        """Paired nodes are one point of the wheel, so what holds one holds the other."""
        held = (self.fixed[low] | self.fixed[high]).any(axis=(1, 2))
        low, high, pitch = low[held], high[held], rotation(2 * np.pi / sectors)
        both = self._projectors(low) + pitch.T @ self._projectors(high) @ pitch
        strengths, directions = np.linalg.eigh(both)
        spans = (directions * (strengths > 1e-6)[:, :, None]) @ directions.swapaxes(2, 3)
        # The uneven weight parts the directions that hold a translation from those that hold a rotation.
        axes = np.linalg.eigh(spans[:, 0] + 0.4 * spans[:, 1])[1]
        axes[:, :, 2] = np.cross(axes[:, :, 0], axes[:, :, 1])
        self.fixed[low] = self.fixed[high] = np.einsum("kia,ktij,kja->kta", axes, spans, axes) > 0.5
        self.axes[low], self.axes[high] = axes, pitch @ axes

    def simplify(self, low: np.ndarray, high: np.ndarray) -> bool:
        """Use X, Y and Z wherever they can state the support; say whether they can everywhere.

        Paired nodes keep axes that turn into each other unless the same flags suit both.
        """
        held = np.flatnonzero(self.fixed.any(axis=(1, 2)))
        shares = np.zeros(self.fixed.shape)
        shares[held] = np.einsum("ktii->kti", self._projectors(held))
        plain = np.all(np.abs(shares - shares.round()) < _TOLERANCE, axis=(1, 2))
        plain[low] = plain[high] = plain[low] & (np.abs(shares[low, :, 0] - shares[low, :, 1]) < 0.5).all(
            axis=1
        )
        self.fixed[plain], self.axes[plain] = shares[plain] > 0.5, np.eye(3)
        return bool(plain.all())
