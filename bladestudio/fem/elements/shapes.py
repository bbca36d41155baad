"""Shape functions and integration rules of every kind of element, from the monomials that each spans."""

import functools
import itertools
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from bladestudio.core.elements import Kind, groups

Rule = tuple[np.ndarray, np.ndarray]
"""Points (p, d) in the element's own coordinates, and weights (p,)."""


def _monomials(points: np.ndarray, powers: np.ndarray) -> np.ndarray:
    return np.prod(points[:, None, :] ** powers, axis=2)


@dataclass(frozen=True)
class Shape:
    """`nodes` (k, d) in the element's coordinates; d is 2 for a shell.

    Stress is taken at `stress_points`, where it is best, and carried to the nodes by `extrapolation`.
    """

    nodes: np.ndarray
    powers: np.ndarray
    rule: Rule
    mass_rule: Rule
    stress_points: np.ndarray
    stress_powers: np.ndarray

    @functools.cached_property
    def _coefficients(self) -> np.ndarray:
        return np.linalg.inv(_monomials(self.nodes, self.powers))

    def values(self, points: np.ndarray) -> np.ndarray:
        """Shape functions (p, k) at points (p, d)."""
        return _monomials(points, self.powers) @ self._coefficients

    def gradients(self, points: np.ndarray) -> np.ndarray:
        """Their derivatives (p, d, k) with respect to the element's coordinates."""
        slopes = [
            self.powers[:, axis] * _monomials(points, np.maximum(self.powers - unit, 0))
            for axis, unit in enumerate(np.eye(points.shape[1], dtype=int))
        ]
        return np.stack(slopes, axis=1) @ self._coefficients

    @functools.cached_property
    def extrapolation(self) -> np.ndarray:
        """(k, stress points)."""
        fit = np.linalg.pinv(_monomials(self.stress_points, self.stress_powers))
        return _monomials(self.nodes, self.stress_powers) @ fit


def _product(*rules: Rule) -> Rule:
    points = [np.concatenate(each) for each in itertools.product(*(rule[0] for rule in rules))]
    return np.array(points), np.prod(list(itertools.product(*(rule[1] for rule in rules))), axis=1)


def _line(order: int, low: float = -1.0, high: float = 1.0) -> Rule:
    points, weights = np.polynomial.legendre.leggauss(order)
    return low + (points[:, None] + 1) * (high - low) / 2, weights * (high - low) / 2


def _simplex(dimension: int, order: int) -> Rule:
    """The symmetric rule of degree 1 or 2; above that, a cube's rule of this order folded onto it."""
    volume = 1 / 2 if dimension == 2 else 1 / 6
    if order == 1:
        return np.full((1, dimension), 1 / (dimension + 1)), np.array([volume])
    if order == 2:
        near = (1 - 1 / np.sqrt(dimension + 2)) / (dimension + 1)
        points = near + (1 - (dimension + 1) * near) * np.eye(dimension + 1)[:, 1:]
        return points, np.full(dimension + 1, volume / (dimension + 1))
    points, weights = _product(*[_line(order, 0, 1)] * dimension)
    left = np.cumprod(np.hstack([np.ones((len(points), 1)), 1 - points[:, :-1]]), axis=1)
    return points * left, weights * left.prod(axis=1)


def _powers(text: str) -> np.ndarray:
    return np.array([[int(digit) for digit in word] for word in text.split()])


_SQUARE = [(-1, -1), (1, -1), (1, 1), (-1, 1)]
_TRIANGLE = [(0, 0), (1, 0), (0, 1)]
_CUBE = [(*corner, z) for z in (-1, 1) for corner in _SQUARE]
_TET = [(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)]
_WEDGE = [(*corner, z) for z in (-1, 1) for corner in _TRIANGLE]
_PYRAMID = [*((*corner, -1) for corner in _SQUARE), (0, 0, 0)]

_LINEAR = "000 100 010 001"
_QUADRATIC = f"{_LINEAR} 110 101 011 200 020 002"
_TRILINEAR = f"{_LINEAR} 110 101 011 111"
_SERENDIPITY = f"{_QUADRATIC} 111 210 201 120 021 102 012 211 121 112"
_WEDGE_LINEAR = f"{_LINEAR} 101 011"
# A pyramid is a brick whose top has shrunk to a point; these stay single-valued there.
_PYRAMID_LINEAR = "000 001 101 011 111"
_PYRAMID_QUADRATIC = f"{_PYRAMID_LINEAR} 002 102 012 112 202 022 212 122"


@functools.cache
def shape_of(kind: Kind) -> Shape:
    cube = {order: _product(*[_line(order)] * 3) for order in (2, 3)}
    wedge = {order: _product(_simplex(2, order), _line(order)) for order in (2, 3)}
    pyramid = {order: _product(_line(order), _line(order), _line(order + 1, -1, 0)) for order in (2, 3)}
    square, wedge_nine = _product(_line(2), _line(2)), _product(_simplex(2, 2), _line(3))
    corners, powers, rule, mass_rule, stress_rule, stress_powers = {
        Kind.BRICK20: (_CUBE, _SERENDIPITY, cube[3], cube[3], cube[2], _TRILINEAR),
        Kind.BRICK20_REDUCED: (_CUBE, _SERENDIPITY, cube[2], cube[2], cube[2], _TRILINEAR),
        Kind.BRICK8: (_CUBE, _TRILINEAR, cube[2], cube[2], cube[2], _TRILINEAR),
        Kind.TET10: (_TET, _QUADRATIC, _simplex(3, 2), _simplex(3, 4), _simplex(3, 2), _LINEAR),
        Kind.TET4: (_TET, _LINEAR, _simplex(3, 1), _simplex(3, 2), _simplex(3, 1), "000"),
        Kind.WEDGE15: (
            _WEDGE,
            f"{_QUADRATIC} 111 201 021 102 012",
            wedge_nine,
            wedge[3],
            wedge[2],
            _WEDGE_LINEAR,
        ),
        Kind.WEDGE6: (_WEDGE, _WEDGE_LINEAR, wedge[2], wedge[2], wedge[2], _WEDGE_LINEAR),
        Kind.PYRAMID13: (_PYRAMID, _PYRAMID_QUADRATIC, pyramid[3], pyramid[3], pyramid[2], "000 001 101 011"),
        Kind.PYRAMID5: (_PYRAMID, _PYRAMID_LINEAR, pyramid[2], pyramid[2], pyramid[2], "000"),
        Kind.SHELL3: (_TRIANGLE, "00 10 01", _simplex(2, 2), _simplex(2, 3), _simplex(2, 2), "00 10 01"),
        Kind.SHELL4: (_SQUARE, "00 10 01 11", square, square, square, "00 10 01 11"),
    }[kind]
    ends = np.array(corners, float)
    middles = ends[np.array(kind.edges)].mean(axis=1)
    if corners is _PYRAMID:
        middles[4:, :2] *= 2
    nodes = np.vstack([ends, middles])[: kind.node_count]
    return Shape(nodes, _powers(powers), rule, mass_rule, stress_rule[0], _powers(stress_powers))


@functools.cache
def face_rule(node_count: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Of a facet with 3, 4, 6 or 8 nodes: shape functions (p, k), their gradients (p, 2, k) and weights."""
    triangle = node_count % 3 == 0
    corners = np.array(_TRIANGLE if triangle else _SQUARE, float)
    nodes = np.vstack([corners, (corners + np.roll(corners, -1, axis=0)) / 2])[:node_count]
    powers = _powers("00 10 01 11 20 02 21 12")[:node_count]
    rule = _simplex(2, 3) if triangle else _product(_line(3), _line(3))
    shape = Shape(nodes, powers, rule, rule, rule[0], powers)
    return shape.values(rule[0]), shape.gradients(rule[0]), rule[1]


def jacobians(kind: Kind, coordinates: np.ndarray, points: np.ndarray) -> np.ndarray:
    """Determinants (e, p) for node coordinates (e, k, 3). Of a shell: the area, signed by its mean normal."""
    local = shape_of(kind).gradients(points)
    tangents = (local.reshape(-1, kind.node_count) @ coordinates).reshape(
        len(coordinates), len(points), -1, 3
    )
    normals = np.cross(tangents[:, :, 0], tangents[:, :, 1])
    if not kind.is_shell:
        return (normals * tangents[:, :, 2]).sum(axis=-1)
    return np.linalg.norm(normals, axis=-1) * np.sign(
        (normals * normals.mean(axis=1, keepdims=True)).sum(axis=-1)
    )


def to_points(factors: np.ndarray, rows: np.ndarray, node_count: int) -> sparse.csr_array:
    """(e × p, n): from a nodal field to the points of the `rows` (e, k), by each point's `factors` (p, k)."""
    columns = np.repeat(rows, len(factors), axis=0)
    values, starts = np.tile(factors.ravel(), len(rows)), np.arange(len(columns) + 1) * rows.shape[1]
    return sparse.csr_array((values, columns.ravel(), starts), (len(columns), node_count))


@dataclass(frozen=True)
class Quadrature:
    """Integration over a mesh: `values` (p, n) takes a nodal field to the points, which `owners` hold."""

    values: sparse.csr_array
    volumes: np.ndarray
    owners: np.ndarray


def quadrature(
    nodes: np.ndarray, elements: np.ndarray, kinds: np.ndarray, thickness: np.ndarray | None
) -> Quadrature:
    """`thickness` (e, w) is that of shells at their nodes."""
    matrices, volumes, owners = [], [], []
    for kind, indices, rows in groups(elements, kinds):
        points, weights = shape_of(kind).mass_rule
        values, each = shape_of(kind).values(points), jacobians(kind, nodes[rows], points) * weights
        if kind.is_shell and thickness is not None:
            each *= thickness[indices, : kind.node_count] @ values.T
        matrices.append(to_points(values, rows, len(nodes)))
        volumes.append(each.ravel())
        owners.append(np.repeat(indices, len(points)))
    return Quadrature(sparse.vstack(matrices, "csr"), np.concatenate(volumes), np.concatenate(owners))
