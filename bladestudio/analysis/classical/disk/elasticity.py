"""Harmonic solid-of-revolution elements: cubic triangles with (u, v, w) = (U cos nθ, V sin nθ, W cos nθ)."""

import numpy as np
from numpy.polynomial import legendre
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, eigsh

from bladestudio.analysis.classical.disk.section_mesh import section_mesh
from bladestudio.analysis.classical.disk.shape import DiskShape
from bladestudio.fem.elements.tensors import isotropic
from bladestudio.fem.linalg.factorization import sparse_factor

_DEGREE = 3
_POWERS = np.array([(i, j) for i in range(_DEGREE + 1) for j in range(_DEGREE + 1 - i)])
_LATTICE = np.c_[_DEGREE - _POWERS.sum(axis=1), _POWERS]
"""(10, 3): each node's area coordinates, times the degree."""


def _reference() -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """At q points of a collapsed Gauss rule: area coordinates (q, 3), weights, shapes and their slopes."""
    x, weight = legendre.leggauss(_DEGREE + 2)
    x, weight = (x + 1) / 2, weight / 2
    points = np.c_[np.repeat(x, len(x)), np.outer(1 - x, x).ravel()]

    def monomials(at: np.ndarray, powers: np.ndarray) -> np.ndarray:
        return np.asarray((at[:, None] ** np.maximum(powers, 0)).prod(axis=2))

    to_nodes = np.linalg.inv(monomials(_POWERS / _DEGREE, _POWERS))
    slopes = [_POWERS[:, k] * monomials(points, _POWERS - np.eye(2, dtype=int)[k]) @ to_nodes for k in (0, 1)]
    weights = np.outer(weight * (1 - x), weight).ravel()
    return (
        np.c_[1 - points.sum(axis=1), points],
        weights,
        monomials(points, _POWERS) @ to_nodes,
        np.array(slopes),
    )


def _numbered(points: np.ndarray, triangles: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Nodes (n, 2) and elements (e, 10). A node is known by the corners that it lies between."""
    keys = np.sort(np.where(_LATTICE > 0, triangles[:, None] * (_DEGREE + 1) + _LATTICE, -1), axis=2)
    _, first, elements = np.unique(keys.reshape(-1, 3), axis=0, return_index=True, return_inverse=True)
    return (_LATTICE / _DEGREE @ points[triangles]).reshape(-1, 2)[first], elements.reshape(
        len(triangles), -1
    )


def _strains(shapes: np.ndarray, slopes: np.ndarray, radius: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Strain (e, q, 6, 30) is the first plus n times the second, as rr, θθ, zz, rz, rθ, θz."""
    (along_r, along_z), over_r = slopes, shapes / radius[..., None]
    plain, turning = np.zeros((2, *radius.shape, 6, shapes.shape[1], 3))
    plain[:, :, 0, :, 0], plain[:, :, 1, :, 0], plain[:, :, 2, :, 2] = along_r, over_r, along_z
    plain[:, :, 3, :, 0], plain[:, :, 3, :, 2] = along_z, along_r
    plain[:, :, 4, :, 1], plain[:, :, 5, :, 1] = along_r - over_r, along_z
    turning[:, :, 1, :, 1], turning[:, :, 4, :, 0], turning[:, :, 5, :, 2] = over_r, -over_r, -over_r
    return plain.reshape(*radius.shape, 6, -1), turning.reshape(*radius.shape, 6, -1)


def _held(disk: DiskShape, nodes: np.ndarray) -> np.ndarray:
    (r, z), slack = nodes.T, 1e-9 * disk.radius[-1]
    if disk.clamp is None:
        return np.zeros(len(nodes), bool)
    if disk.clamp == disk.radius[0]:
        return np.asarray(r < disk.clamp + slack)
    front, back = (np.abs(z - np.interp(r, disk.radius, face)) < slack for face in (disk.front, disk.back))
    return np.asarray((front | back) & (r < disk.clamp * (1 + 2e-6)))


class ElasticDisk:
    """`nodes` (n, 2) are those that can move; each has U, V and W. At n = 0, V is a twist about the axis."""

    def __init__(self, disk: DiskShape, largest: float, fineness: float = 1.0) -> None:
        points, triangles = section_mesh(disk, largest, fineness)
        nodes, elements = _numbered(points, triangles)
        areal, weights, shapes, slopes = _reference()
        corners = points[triangles]
        jacobian, radius = corners[:, 1:] - corners[:, :1], corners[..., 0] @ areal.T
        volume = np.abs(np.linalg.det(jacobian))[:, None] * weights * radius
        strains = _strains(shapes, np.einsum("exk,kqa->xeqa", np.linalg.inv(jacobian), slopes), radius)
        hooke = isotropic(np.array(disk.young), np.array(disk.poisson))
        unknowns = (3 * elements[..., None] + np.arange(3)).reshape(len(elements), -1)
        rows, columns = (each.ravel() for each in np.broadcast_arrays(unknowns[..., None], unknowns[:, None]))
        moving = ~_held(disk, nodes)
        free = np.repeat(moving, 3)

        def assembled(blocks: np.ndarray) -> sparse.csc_array:
            matrix = sparse.csc_array((blocks.ravel(), (rows, columns)))[free][:, free]
            matrix.eliminate_zeros()
            return matrix

        def energy(a: np.ndarray, b: np.ndarray) -> sparse.csc_array:
            flat = len(a), -1, a.shape[-1]
            stress = (volume[..., None, None] * (hooke @ b)).reshape(flat)
            return assembled(a.reshape(flat).transpose(0, 2, 1) @ stress)

        (plain, turning), mixed = strains, energy(*strains)
        self.disk, self.nodes = disk, nodes[moving]
        self._stiffness = energy(plain, plain), mixed + mixed.T, energy(turning, turning)
        self.mass = assembled(np.kron(disk.density * (shapes.T * volume[:, None]) @ shapes, np.eye(3)))

    def modes(self, nodal_diameter: int, count: int) -> tuple[np.ndarray, np.ndarray]:
        """The lowest elastic modes: Hz (count,), and vectors of unit mass (3 n, count)."""
        disk, rigid = self.disk, 2 * self.disk.rigid_bending(nodal_diameter)
        stiffness = sum(nodal_diameter**power * part for power, part in enumerate(self._stiffness))
        factor = sparse_factor(stiffness + disk.shift * self.mass)
        inverse = LinearOperator(self.mass.shape, factor.solve, dtype=float)
        start = np.random.default_rng(0).standard_normal(self.mass.shape[0])
        values, vectors = eigsh(
            stiffness, count + rigid, self.mass, -disk.shift, OPinv=inverse, v0=start, tol=1e-9
        )
        rising = np.argsort(values)[rigid:]
        return np.sqrt(values[rising]) / (2 * np.pi), vectors[:, rising]
