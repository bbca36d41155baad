"""Finding a material's own axes from its stiffness. Matrices (..., 6, 6) are as in `fem.elements.tensors`."""

import numpy as np

from bladestudio.fem.elements.tensors import FULL, turned_elasticity

DECK_ORDER = [0, 1, 2, 3, 5, 4]
"""A deck has 13 before 23."""

_ORTHOTROPIC = np.eye(6, dtype=bool)
_ORTHOTROPIC[:3, :3] = True
_KELVIN = np.sqrt([1, 1, 1, 2, 2, 2])


def in_axes(elasticity: np.ndarray, axes: np.ndarray) -> np.ndarray:
    """The stiffness as seen along the columns of `axes` (e, 3, 3)."""
    return turned_elasticity(elasticity, axes.mT)


def coupling(elasticity: np.ndarray) -> np.ndarray:
    """The largest term that an orthotropic material lacks in its own axes, over the largest of all."""
    return np.abs(elasticity[..., ~_ORTHOTROPIC]).max(axis=-1) / np.abs(elasticity).max(axis=(-2, -1))


def principal_axes(elasticity: np.ndarray) -> np.ndarray:
    """The right-handed axes (e, 3, 3) in which each stiffness is nearest to orthotropic."""
    # Three of the six strains that cause a stress of their own shape are pure stretches along those axes.
    strains = np.linalg.eigh(elasticity * np.outer(_KELVIN, _KELVIN))[1].mT / _KELVIN
    # In a cubic crystal two of them are alike, and it may take a blend to stretch each axis differently.
    candidates = np.concatenate([strains, strains[:, 1:] + 0.37 * strains[:, :-1]], axis=1)
    best, least = np.tile(np.eye(3), (len(elasticity), 1, 1)), coupling(elasticity)
    for strain in np.moveaxis(candidates, 1, 0):
        axes = np.linalg.eigh(strain[:, FULL])[1]
        axes[:, :, 2] = np.cross(axes[:, :, 0], axes[:, :, 1])
        found = coupling(in_axes(elasticity, axes))
        better = (found < least) & (least > 1e-13)
        best[better], least[better] = axes[better], found[better]
    return best
