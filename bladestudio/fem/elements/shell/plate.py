"""Bending and transverse shear: Katili's discrete Kirchhoff–Mindlin triangle and quadrilateral (1993).

The normal's tilt β is linear between the nodes, plus a parabola along each side. The side, taken as a
Timoshenko beam, divides its misfit dw/ds + β between that parabola and a constant shear strain. Each
node's freedoms are w and the rotations about x and y.
"""

import numpy as np

from bladestudio.core.elements import Kind
from bladestudio.fem.elements.shapes import shape_of
from bladestudio.fem.elements.shell.facet import sides, strain_rows, stretching

_TILTS = np.array([[0.0, -1.0], [1.0, 0.0]])
"""β for a unit rotation about x, and about y."""


def plate(
    kind: Kind, corners: np.ndarray, thickness: np.ndarray, moduli: np.ndarray, transverse: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Stiffness (e, 3k, 3k), and the curvatures at the nodes (e, k, 3, 3k)."""
    shape, edges = shape_of(kind), sides(corners)
    lengths = np.linalg.norm(edges, axis=2)
    tangents = edges / lengths[..., None]
    misfit = _misfit(tangents, lengths)
    sheared = _shear_share(tangents, lengths, thickness, moduli, transverse)[..., None]
    parabolas, shears = -1.5 * (1 - sheared) * misfit, sheared * misfit * lengths[..., None]

    def strains(points: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Curvatures (e, p, 3, 3k), shear strains (e, p, 2, 3k) and Jacobians (e, p)."""
        local = shape.gradients(points)
        jacobians = local @ corners[:, None]
        inverses = np.linalg.inv(jacobians)
        bubbles, flows = _side_functions(shape.values(points)[:, None], local, kind)
        tilting = [strain_rows(inverses @ local, tilt[:, None]) for tilt in _TILTS]
        linear = np.stack([0 * tilting[0], *tilting], axis=-1).reshape(len(corners), len(points), 3, -1)
        curvatures = linear + strain_rows(inverses @ bubbles, tangents.mT[:, None]) @ parabolas[:, None]
        return curvatures, inverses @ flows @ shears[:, None], np.linalg.det(jacobians)

    points, weights = shape.mass_rule
    curvatures, slips, jacobians = strains(points)
    depths = thickness @ shape.values(points).T
    volumes = depths * jacobians * weights
    stiffness = _integral(curvatures, moduli, volumes * depths**2 / 12) + _integral(
        slips, transverse, volumes
    )
    sampled = strains(shape.stress_points)[0]
    return stiffness, np.einsum("kp,epij->ekij", shape.extrapolation, sampled)


def _integral(strains: np.ndarray, moduli: np.ndarray, weights: np.ndarray) -> np.ndarray:
    rows = (len(strains), -1, strains.shape[-1])
    return strains.reshape(rows).mT @ (moduli[:, None] @ strains * weights[..., None, None]).reshape(rows)


def _misfit(tangents: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """(e, k, 3k): each side's slope plus the mean tilt of its ends along it."""
    starts = np.eye(lengths.shape[1])
    ends = np.roll(starts, 1, axis=1)
    slopes = (ends - starts) / lengths[..., None]
    tilts = (starts + ends)[..., None] / 2 * (tangents @ _TILTS.T)[:, :, None]
    return np.concatenate([slopes[..., None], tilts], axis=-1).reshape(*lengths.shape, -1)


def _shear_share(
    tangents: np.ndarray,
    lengths: np.ndarray,
    thickness: np.ndarray,
    moduli: np.ndarray,
    transverse: np.ndarray,
) -> np.ndarray:
    """φ/(1 + φ) of each side (e, k), where φ = 12 D / (κ G h L²)."""
    bent = stretching(tangents) * [1, 1, 2]
    depths = (thickness + np.roll(thickness, -1, axis=1)) / 2
    ratio = (bent @ moduli * bent).sum(axis=-1) / (tangents @ transverse * tangents).sum(axis=-1)
    phi = ratio * (depths / lengths) ** 2
    return phi / (1 + phi)


def _side_functions(values: np.ndarray, slopes: np.ndarray, kind: Kind) -> tuple[np.ndarray, np.ndarray]:
    """Gradients (p, 2, k) of each side's parabola, and the shear field whose integral along it alone is 1.

    `values` (p, 1, k) and `slopes` (p, 2, k) are the shape functions'.
    """
    next_values, next_slopes = np.roll(values, -1, axis=2), np.roll(slopes, -1, axis=2)
    bubbles = 4 * (values * next_slopes + next_values * slopes)
    flows = values * next_slopes - next_values * slopes
    if kind == Kind.SHELL3:
        return bubbles, flows
    # In a quadrilateral those products fade quadratically towards the far side, and should do so linearly.
    near = values + next_values
    return bubbles / near - 4 * values * next_values * (slopes + next_slopes) / near**2, flows / near
