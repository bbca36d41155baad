"""Matrices of a reduced model that only the design tools need."""

import numpy as np
import scipy.sparse

from bladestudio.analysis.mistuning.model import ReducedModel


class BladeForces:
    """K_j x for every blade j at once, where K_j is the derivative of K by that blade's stiffness.

    Coordinates a and b meet only in two harmonics of j, so the sum over b is sparse and that over j an FFT.
    """

    def __init__(self, model: ReducedModel) -> None:
        size, blades = model.size, model.blades
        rows = np.arange(size)[:, None] * blades + model.harmonics
        columns = np.broadcast_to(np.arange(size), rows.shape)
        entries = model.blade_stiffness.ravel() * (blades / 2), (rows.ravel(), columns.ravel())
        self._terms, self._size = scipy.sparse.csr_array(entries, (size * blades, size)), size

    def __call__(self, motion: np.ndarray) -> np.ndarray:
        """(n, N), for coordinates (n,)."""
        if np.iscomplexobj(motion):
            return np.asarray(self(motion.real) + 1j * self(motion.imag))
        return np.asarray(np.fft.ifft((self._terms @ motion).reshape(self._size, -1)).real)


def tip_rows(model: ReducedModel) -> np.ndarray:
    """(N, n): the watched point of each blade. By reciprocity a row is also a force of 1 N there."""
    return model.amplitude_rows[:, 0]
