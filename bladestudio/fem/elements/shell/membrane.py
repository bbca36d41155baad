"""Stretching and in-plane bending: Felippa's optimal triangle with drilling freedoms (OPT, 2003).

A quadrilateral is the blend of its two divisions into such triangles. Each node's freedoms are u, v and
the rotation about the normal.
"""

import numpy as np

from bladestudio.fem.elements.shell.facet import sides, strain_rows, stretching

_EDGE_BOW = 1.5
_AT_FIRST_CORNER = np.array([[1, 2, 1], [0, 1, -1], [-1, -1, -2]])
_PATTERN = np.array([np.roll(_AT_FIRST_CORNER, corner, axis=(0, 1)) for corner in range(3)])
"""(corner, side, node): strain along each side per rotation of each node against the element's own."""
_LEAST_SCALE = 0.01
_QUARTERS = np.array([[3, 0, 1], [0, 1, 2], [1, 2, 3], [2, 3, 0]])


def membrane(corners: np.ndarray, thickness: np.ndarray, moduli: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Stiffness (e, 3k, 3k), and the strains at the nodes (e, k, 3, 3k)."""
    scale = _bending_scale(moduli)
    if corners.shape[1] == 3:
        return _triangle(corners, thickness, moduli, scale)
    stiffness, strains = np.zeros((len(corners), 12, 12)), np.zeros((len(corners), 4, 3, 12))
    areas = np.stack([_area(corners[:, nodes]) for nodes in _QUARTERS], axis=1)
    # A division that cuts off a sliver counts for less, and one that leaves the element for nothing.
    merits = (np.maximum(areas, 0) * np.maximum(np.roll(areas, 2, axis=1), 0)) ** 2
    shares = 2 * merits / merits.sum(axis=1, keepdims=True)
    for nodes, share in zip(_QUARTERS, shares.T, strict=True):
        used, own = np.flatnonzero(share > 1e-20), (3 * nodes[:, None] + np.arange(3)).ravel()
        part = _triangle(corners[used][:, nodes], thickness[used][:, nodes], moduli[used], scale[used])
        stiffness[np.ix_(used, own, own)] += share[used, None, None] * part[0]
        # A node on the dividing diagonal has both triangles.
        at_nodes = share[used, None] * [0.5, 1, 0.5]
        strains[np.ix_(used, nodes, np.arange(3), own)] += at_nodes[..., None, None] * part[1]
    return stiffness, strains


def _area(corners: np.ndarray) -> np.ndarray:
    (x1, y1), (x2, y2) = (corners[:, 1:] - corners[:, :1]).transpose(1, 2, 0)
    return (x1 * y2 - x2 * y1) / 2


def _bending_scale(moduli: np.ndarray) -> np.ndarray:
    """The factor (e,) that makes a rectangle's energy of in-plane bending exact: (1 − 4ν²)/2 if isotropic."""
    angles = np.arange(6) * np.pi / 6
    stress = stretching(np.column_stack([np.cos(angles), np.sin(angles)]))
    strain = stress * [1, 1, 2]
    stiff, soft = (strain @ moduli * strain).sum(-1), (stress @ np.linalg.inv(moduli) * stress).sum(-1)
    return np.maximum(2 / (stiff * soft).mean(axis=1) - 1.5, _LEAST_SCALE)


def _triangle(
    corners: np.ndarray, thickness: np.ndarray, moduli: np.ndarray, scale: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    edges, area = sides(corners), _area(corners)[:, None, None]
    outwards = edges[..., ::-1] * [1, -1]
    slopes = -np.roll(outwards, -1, axis=1).mT / (2 * area)
    # A side bows outwards as its end turns further than its start.
    bows = strain_rows(outwards.mT, outwards.mT) * _EDGE_BOW / (12 * area)
    along_axes = [strain_rows(slopes, direction[:, None]) for direction in np.eye(2)]
    mean = np.stack([*along_axes, np.roll(bows, 1, axis=2) - bows], axis=-1).reshape(-1, 3, 9)

    own_turn = np.stack([-slopes[:, 1], slopes[:, 0], 0 * slopes[:, 0]], axis=-1).reshape(-1, 1, 9) / 2
    from_sides = np.linalg.inv(stretching(edges)) * area
    varying = from_sides[:, None] @ _PATTERN @ (np.eye(9)[2::3] - own_turn)[:, None]

    midside = (varying + np.roll(varying, 1, axis=1)) / 2
    higher = (midside.mT @ moduli[:, None] @ midside).mean(axis=1) * scale[:, None, None]
    volume = area * thickness.mean(axis=1)[:, None, None]
    return volume * (mean.mT @ moduli @ mean + higher), mean[:, None] + varying
