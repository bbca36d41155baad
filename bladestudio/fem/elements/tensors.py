"""Symmetric tensors as six numbers: xx, yy, zz, xy, yz, zx. Strains hold engineering shear."""

import numpy as np

ROWS, COLUMNS = [0, 1, 2, 0, 1, 2], [0, 1, 2, 1, 2, 0]
FULL = np.array([[0, 3, 5], [3, 1, 4], [5, 4, 2]])
"""`stress[..., FULL]` is the 3 × 3 tensor."""
_HALVES = np.array([0.5, 0.5, 0.5, 1, 1, 1])


def inverse(tensors: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Inverses and determinants of 3 × 3 matrices."""
    cofactors = np.cross(tensors[..., [1, 2, 0], :], tensors[..., [2, 0, 1], :])
    determinants = (tensors[..., 0, :] * cofactors[..., 0, :]).sum(axis=-1)
    return cofactors.mT / determinants[..., None, None], determinants


def as_strain(gradient: np.ndarray) -> np.ndarray:
    """The symmetric part (..., 6) of matrices (..., 3, 3)."""
    return (gradient[..., ROWS, COLUMNS] + gradient[..., COLUMNS, ROWS]) * _HALVES


def turned_stress(stress: np.ndarray, turn: np.ndarray) -> np.ndarray:
    """turn · stress · turnᵀ."""
    return (turn @ stress[..., FULL] @ turn.mT)[..., ROWS, COLUMNS]


def isotropic(young: np.ndarray, poisson: np.ndarray) -> np.ndarray:
    """Stress per strain (e, 6, 6)."""
    shear, normal = young / (2 + 2 * poisson), np.array([1.0, 1, 1, 0, 0, 0])
    lame = 2 * shear * poisson / (1 - 2 * poisson)
    return np.multiply.outer(lame, np.outer(normal, normal)) + np.multiply.outer(shear, np.diag(1 + normal))


def turned_elasticity(elasticity: np.ndarray, axes: np.ndarray) -> np.ndarray:
    """Stress per strain (e, 6, 6) of a material whose own axes are the columns of `axes` (e, 3, 3)."""
    bond = turned_stress(np.eye(6), axes[:, None])
    return bond.mT @ elasticity @ bond
