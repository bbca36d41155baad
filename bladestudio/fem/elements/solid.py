"""Solid elements of one kind, St Venant–Kirchhoff, in total Lagrangian form. See `Group`."""

from copy import copy
from functools import cached_property

import numpy as np

from bladestudio.core.elements import Kind
from bladestudio.core.parallel import slices, spread
from bladestudio.fem.elements.shapes import jacobians, shape_of
from bladestudio.fem.elements.tensors import COLUMNS, FULL, ROWS, as_strain, inverse, turned_stress

_EYE = np.eye(3)
_CHUNK_NUMBERS = 400_000
"""Of the strain matrices built at once, so that they stay in the cache."""


class SolidGroup:
    """Elements `rows` (e, k) on `nodes` (n, 3), with elasticity (e, 6, 6) and density (e,)."""

    def __init__(
        self, kind: Kind, nodes: np.ndarray, rows: np.ndarray, elasticity: np.ndarray, density: np.ndarray
    ) -> None:
        self.dof_blocks, self._kind, self._shape = rows, kind, shape_of(kind)
        self._coordinates, self._elasticity, self._density = nodes[rows], elasticity, density
        self._thermal: np.ndarray | None = None
        self._chunk = max(_CHUNK_NUMBERS // (18 * kind.node_count * len(self._shape.rule[1])), 1)

    def heated(self, elasticity: np.ndarray, strain: np.ndarray) -> "SolidGroup":
        _ = self._rule, self._stress_slopes
        group = copy(self)
        group._elasticity, group._thermal = elasticity, strain
        group.__dict__.pop("_enhanced", None)
        return group

    def _elastic(self, strain: np.ndarray, points: np.ndarray, part: slice = slice(None)) -> np.ndarray:
        """A total strain (e, p, 6) at these points, less the thermal one."""
        if self._thermal is not None:
            strain[..., :3] -= (self._thermal[part] @ self._shape.values(points).T)[..., None]
        return strain

    def _slopes_at(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Shape-function gradients (e, p, 3, k) and Jacobians (e, p)."""
        local = self._shape.gradients(points)
        tangents = local.reshape(-1, local.shape[2]) @ self._coordinates
        inverses, determinants = inverse(tangents.reshape(len(tangents), -1, 3, 3))
        return inverses @ local, determinants

    @cached_property
    def _rule(self) -> tuple[np.ndarray, np.ndarray]:
        """Gradients and volumes at the integration points."""
        slopes, determinants = self._slopes_at(self._shape.rule[0])
        return slopes, determinants * self._shape.rule[1]

    @cached_property
    def _enhanced(self) -> tuple[np.ndarray, np.ndarray] | None:
        """Wilson's nine incompatible modes of the 8-node brick, with Taylor's correction, as strains.

        Returns their strains (e, 48, 9), and the map (e, 9, 48) from a strain to the amounts that relax it.
        The material is linear in the Green strain, so this condensation is exact at any deflection.
        """
        if self._kind != Kind.BRICK8:
            return None
        points, volumes = self._shape.rule[0], self._rule[1]
        inverses, determinants = inverse(self._shape.gradients(np.zeros((1, 3))) @ self._coordinates[:, None])
        bubbles = inverses * points[:, None, :] * (determinants / volumes)[:, :, None, None]
        modes = _strain_matrix(np.broadcast_to(_EYE, bubbles.shape), bubbles)
        work = (self._elasticity[:, None] @ modes * volumes[:, :, None, None]).reshape(-1, 48, 9)
        modes = modes.reshape(-1, 48, 9)
        return modes, np.linalg.solve(work.mT @ modes, work.mT)

    def _relaxed(self, strains: np.ndarray, part: slice) -> np.ndarray:
        """Strains (e, p, 6, ...) less what the incompatible modes take out of them."""
        if self._enhanced is None:
            return strains
        modes, amounts = (each[part] for each in self._enhanced)
        return strains - (modes @ (amounts @ strains.reshape(len(strains), 48, -1))).reshape(strains.shape)

    def _gradient(
        self, displacement: np.ndarray, slopes: np.ndarray, part: slice = slice(None)
    ) -> np.ndarray:
        """∂uᵢ/∂Xⱼ (e, p, 3, 3)."""
        flat = slopes.reshape(len(slopes), -1, slopes.shape[3]) @ displacement[self.dof_blocks[part]]
        return flat.reshape(len(slopes), -1, 3, 3).mT

    def _hooke(self, strain: np.ndarray, part: slice = slice(None)) -> np.ndarray:
        return self._relaxed(strain, part) @ self._elasticity[part]

    def mass(self) -> np.ndarray:
        points, weights = self._shape.mass_rule
        values, size = self._shape.values(points), self._kind.node_count
        masses = jacobians(self._kind, self._coordinates, points) * weights * self._density[:, None]
        return (masses @ (values[:, :, None] * values[:, None, :]).reshape(-1, size**2)).reshape(
            -1, size, size
        )

    def internal_force(self, displacement: np.ndarray) -> np.ndarray:
        def forces(part: slice) -> np.ndarray:
            slopes, volumes = (each[part] for each in rule)
            gradient = self._gradient(displacement, slopes, part)
            stress = (
                self._hooke(self._elastic(_strain(gradient, True), self._shape.rule[0], part), part)
                * volumes[:, :, None]
            )
            piola = stress[..., FULL] @ np.ascontiguousarray(gradient.mT + _EYE)
            return _stacked(slopes).mT @ _stacked(piola)

        rule, _ = self._rule, self._enhanced
        return np.concatenate(spread(forces, slices(len(self.dof_blocks), 12 * self._chunk)))

    def point_stress(self, displacement: np.ndarray, step: np.ndarray) -> np.ndarray:
        gradient = self._gradient(displacement, self._rule[0])
        change = (gradient.mT + _EYE) @ self._gradient(step, self._rule[0])
        return self._hooke(self._elastic(_strain(gradient, True) + as_strain(change), self._shape.rule[0]))

    def tangent(self, displacement: np.ndarray, large: bool, stress: np.ndarray | None = None) -> np.ndarray:
        def fill(part: slice) -> None:
            slopes, volumes = rule[0][part], rule[1][part][:, :, None, None]
            gradient = self._gradient(displacement, slopes, part)
            strain = self._elastic(_strain(gradient, large), self._shape.rule[0], part)
            acting = self._hooke(strain, part) if stress is None else stress[part]
            strains = self._relaxed(_strain_matrix(gradient * large + _EYE, slopes), part)
            stresses = (self._elasticity[part, None] * volumes) @ strains
            np.matmul(_stacked(strains).mT, _stacked(stresses), out=matrices[part])
            stiffening = _stacked(slopes).mT @ _stacked(acting[..., FULL] * volumes @ slopes)
            for start in range(0, 3 * size, size):
                matrices[part, start : start + size, start : start + size] += stiffening

        rule, _, size = self._rule, self._enhanced, self._kind.node_count
        matrices = np.empty((len(self.dof_blocks), 3 * size, 3 * size))
        spread(fill, slices(len(self.dof_blocks), self._chunk))
        return matrices

    def stress(self, displacement: np.ndarray, large: bool, motion: np.ndarray | None = None) -> np.ndarray:
        slopes = self._stress_slopes
        gradient = self._gradient(displacement, slopes)
        deformation = gradient * large + _EYE
        if motion is None:
            strain = self._elastic(_strain(gradient, large), self._shape.stress_points)
        else:
            strain = as_strain(deformation.mT @ self._gradient(motion, slopes))
        cauchy = turned_stress(self._hooke(strain), deformation) / inverse(deformation)[1][..., None]
        return self._shape.extrapolation @ cauchy

    @cached_property
    def _stress_slopes(self) -> np.ndarray:
        return self._slopes_at(self._shape.stress_points)[0]

    def largest_strain(self, displacement: np.ndarray, large: bool) -> float:
        return float(np.abs(_strain(self._gradient(displacement, self._stress_slopes), large)).max())

    def largest_rotation(self, displacement: np.ndarray) -> float:
        gradient = self._gradient(displacement, self._stress_slopes)
        return float(np.sqrt(((gradient - gradient.mT) ** 2).sum(axis=(2, 3)).max() / 8))


def _stacked(arrays: np.ndarray) -> np.ndarray:
    """(e, p, r, c) as (e, p × r, c), so that one product sums over the points."""
    return arrays.reshape(len(arrays), -1, arrays.shape[3])


def _strain(gradient: np.ndarray, large: bool) -> np.ndarray:
    """Green's strain (e, p, 6), or its linear part."""
    return as_strain(gradient + np.ascontiguousarray(gradient.mT) @ gradient / 2 if large else gradient)


def _strain_matrix(deformation: np.ndarray, slopes: np.ndarray) -> np.ndarray:
    """δE per freedom (e, p, 6, 3k): δEₘₙ = sym(Fᵢₘ gₙ) δuᵢ."""
    factors = np.zeros((*deformation.shape[:2], 6, 3, 3))
    for row, (m, n) in enumerate(zip(ROWS, COLUMNS, strict=True)):
        factors[:, :, row, :, n], factors[:, :, row, :, m] = deformation[..., m], deformation[..., n]
    return (factors.reshape(*deformation.shape[:2], 18, 3) @ slopes).reshape(*deformation.shape[:2], 6, -1)
