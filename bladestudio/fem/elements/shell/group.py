"""Shell elements as a `Group`: a flat membrane and plate, strained by measures that ignore rigid motion."""

from copy import copy
from functools import cached_property

import numpy as np

from bladestudio.core.elements import Kind
from bladestudio.fem.elements.shapes import jacobians, shape_of
from bladestudio.fem.elements.shell.deformation import Deformation, Reference, flat_freedoms
from bladestudio.fem.elements.shell.facet import ShellFacets, plane_moduli, unit_stresses
from bladestudio.fem.elements.shell.membrane import membrane
from bladestudio.fem.elements.shell.plate import plate


class ShellGroup:
    """nodes (n, 3) of the whole mesh, rows (e, k) of node indices, and thickness (e, k) at those nodes.

    elasticity (e, 6, 6) is stress per strain in global axes; density is (e,). All in SI.
    """

    def __init__(
        self,
        kind: Kind,
        nodes: np.ndarray,
        rows: np.ndarray,
        thickness: np.ndarray,
        elasticity: np.ndarray,
        density: np.ndarray,
    ) -> None:
        self.dof_blocks = np.hstack([rows, rows + len(nodes)])
        self._kind, self._points, self._thickness = kind, nodes[rows], thickness
        self._elasticity, self._density = elasticity, density
        self._facets = ShellFacets.of(self._points)
        self._reference = Reference(kind, self._facets, rows, len(nodes))
        self._node_count = len(nodes)
        self._thermal: np.ndarray | float = 0.0

    def heated(self, elasticity: np.ndarray, strain: np.ndarray) -> "ShellGroup":
        group = copy(self)
        measures = np.arange(6 * self._kind.node_count - 6)
        group._elasticity, group._thermal = elasticity, strain.mean(axis=1, keepdims=True) * (measures < 2)
        for cached in ("_moduli", "_flat"):
            group.__dict__.pop(cached, None)
        return group

    @cached_property
    def _moduli(self) -> tuple[np.ndarray, np.ndarray]:
        return plane_moduli(self._elasticity, self._facets.axes)

    @cached_property
    def _flat(self) -> tuple[np.ndarray, np.ndarray]:
        """Per unit measure: stiffness (e, q, q), and strains (e, 2k, 3, q) of the top and bottom faces."""
        corners, freedoms = self._facets.corners, flat_freedoms(self._facets)
        shape = (len(corners), 3 * self._kind.node_count, -1)
        in_plane, out_of_plane = (freedoms[:, :, own].reshape(shape) for own in ([0, 1, 5], [2, 3, 4]))
        stretching, strains = membrane(corners, self._thickness, self._moduli[0])
        bending, curvatures = plate(self._kind, corners, self._thickness, *self._moduli)
        stiffness = in_plane.mT @ stretching @ in_plane + out_of_plane.mT @ bending @ out_of_plane
        middle = strains @ in_plane[:, None]
        bent = curvatures @ out_of_plane[:, None] * self._thickness[..., None, None] / 2
        return (stiffness + stiffness.mT) / 2, np.concatenate([middle + bent, middle - bent], axis=1)

    @cached_property
    def _at_rest(self) -> Deformation:
        return Deformation(self._reference, np.zeros((2 * self._node_count, 3)))

    def _deformed(self, displacement: np.ndarray, large: bool) -> tuple[Deformation, np.ndarray]:
        """The shape about which motions are linear, and the elastic part of the measures (e, q)."""
        if not large:
            return self._at_rest, self._at_rest.change(displacement) - self._thermal
        deformation = Deformation(self._reference, displacement)
        return deformation, deformation.measures - self._thermal

    def _forces(self, measures: np.ndarray) -> np.ndarray:
        return (self._flat[0] @ measures[..., None])[..., 0]

    def _face_strains(self, measures: np.ndarray) -> np.ndarray:
        return np.einsum("ekiq,eq->eki", self._flat[1], measures)

    def mass(self) -> np.ndarray:
        """The mean of the consistent and the lumped mass, whose errors in frequency have opposite signs."""
        shape, count = shape_of(self._kind), self._kind.node_count
        points, weights = shape.mass_rule
        values = shape.values(points)
        depths = self._thickness @ values.T
        masses = jacobians(self._kind, self._points, points) * weights * depths * self._density[:, None]
        products = values[:, :, None] * (values[:, None] + np.eye(count)) / 2
        matrices = np.zeros((len(masses), 2 * count, 2 * count))
        matrices[:, :count, :count] = np.tensordot(masses, products, 1)
        matrices[:, count:, count:] = np.tensordot(masses * depths**2 / 12, products, 1)
        return matrices

    def internal_force(self, displacement: np.ndarray) -> np.ndarray:
        deformation, measures = self._deformed(displacement, True)
        return deformation.nodal_forces(self._forces(measures))

    def point_stress(self, displacement: np.ndarray, step: np.ndarray) -> np.ndarray:
        """The forces (e, q) that work on the measures of deformation."""
        deformation, measures = self._deformed(displacement, True)
        return self._forces(measures + deformation.change(step))

    def tangent(self, displacement: np.ndarray, large: bool, stress: np.ndarray | None = None) -> np.ndarray:
        deformation, measures = self._deformed(displacement, large)
        return deformation.hessian(self._flat[0], self._forces(measures) if stress is None else stress)

    def stress(self, displacement: np.ndarray, large: bool, motion: np.ndarray | None = None) -> np.ndarray:
        deformation, measures = self._deformed(displacement, large)
        strains = self._face_strains(measures if motion is None else deformation.change(motion))
        tangents = deformation.vectors[:, :2]
        normals = np.cross(tangents[:, :1], tangents[:, 1:])
        pushed = unit_stresses(np.concatenate([tangents, normals], axis=1))[:, :, [0, 1, 3]]
        return strains @ (pushed @ self._moduli[0]).mT / np.linalg.norm(normals, axis=2, keepdims=True)

    def largest_strain(self, displacement: np.ndarray, large: bool) -> float:
        return float(np.abs(self._face_strains(self._deformed(displacement, large)[1]) * [1, 1, 0.5]).max())

    def largest_rotation(self, displacement: np.ndarray) -> float:
        return float(np.linalg.norm(displacement[self._reference.rotation_rows], axis=1).max())
