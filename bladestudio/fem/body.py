"""Elements of any kinds as one body that spins about Z.

Displacements are DOF blocks (t, 3), as `Group` explains. `speed_sq` is Ω², the square of the angular speed,
in (rad/s)². Element arrays are as wide as the widest kind, and zero where an element has no block.
"""

from collections.abc import Iterable
from copy import copy
from functools import cached_property
from itertools import repeat

import numpy as np
from scipy import sparse

from bladestudio.core.elements import filled, groups
from bladestudio.fem.elements.group import Group
from bladestudio.fem.elements.solid import SolidGroup


class Body:
    """Nodes (n, 3); for each element its nodes, kind, elasticity (6, 6), density and any thickness."""

    def __init__(
        self,
        nodes: np.ndarray,
        elements: np.ndarray,
        kinds: np.ndarray,
        elasticity: np.ndarray,
        density: np.ndarray,
        thickness: np.ndarray | None = None,
    ) -> None:
        self.nodes, self.has_shells = nodes, False
        self.wave_speed = float(np.sqrt((elasticity[:, 0, 0] / density).mean()))
        self._groups: list[Group] = []
        self._by_kind = list(groups(elements, kinds))
        for kind, indices, rows in self._by_kind:
            material = elasticity[indices], density[indices]
            if kind.is_shell:
                from bladestudio.fem.elements.shell.group import (
                    ShellGroup,  # Most models can do without its import.
                )

                assert thickness is not None
                self._groups.append(
                    ShellGroup(kind, nodes, rows, thickness[indices, : kind.node_count], *material)
                )
                self.has_shells = True
            else:
                self._groups.append(SolidGroup(kind, nodes, rows, *material))
        self.size = len(nodes) * (1 + self.has_shells)
        self.width = max(group.dof_blocks.shape[1] for group in self._groups)
        self.dof_blocks = self._merged([filled(group.dof_blocks, self.width) for group in self._groups], 0)
        self.used = self._merged([np.ones(group.dof_blocks.shape, bool) for group in self._groups], 1)
        """(e, width): false where `dof_blocks` is only filled up."""
        self.in_use = np.isin(np.arange(self.size), self.dof_blocks)
        """(t,): whether any element has the block."""
        self.translates = np.arange(self.size) < len(nodes)

    def _merged(self, parts: Iterable[np.ndarray], *axes: int) -> np.ndarray:
        """The groups' arrays in the order of the elements, with these axes made up to the width."""
        arrays = list(parts)
        if len(arrays) == 1:
            return arrays[0]
        shape = [self.width if axis in axes else size for axis, size in enumerate(arrays[0].shape)]
        merged = np.zeros((sum(map(len, arrays)), *shape[1:]), np.result_type(*arrays))
        for (_, indices, _), array in zip(self._by_kind, arrays, strict=True):
            merged[:, *map(slice, array.shape[1:])][indices] = array
        return merged

    def heated(self, elasticity: np.ndarray, strain: np.ndarray) -> "Body":
        """The same body with another elasticity (e, 6, 6), and a thermal strain (e, w) at the elements'
        nodes.
        """
        _ = self.spinning_mass
        body = copy(self)
        body._groups = [
            group.heated(elasticity[indices], strain[indices, : kind.node_count])
            for group, (kind, indices, _) in zip(self._groups, self._by_kind, strict=True)
        ]
        return body

    def at_rest(self) -> np.ndarray:
        return np.zeros((self.size, 3))

    @cached_property
    def element_mass(self) -> np.ndarray:
        """(e, width, width), of one direction."""
        return self._merged((group.mass() for group in self._groups), 1, 2)

    @cached_property
    def mass(self) -> sparse.csr_array:
        """(t, t), of one direction."""
        rows, columns = np.repeat(self.dof_blocks, self.width, axis=1), np.tile(self.dof_blocks, self.width)
        return sparse.csr_array(
            (self.element_mass.ravel(), (rows.ravel(), columns.ravel())), (self.size,) * 2
        )

    @cached_property
    def spinning_mass(self) -> sparse.csr_array:
        """That of the translations: spin acts on a shell's rotary inertia by too little to count."""
        keep = sparse.diags_array(self.translates * 1.0)
        return (keep @ self.mass @ keep).tocsr() if self.has_shells else self.mass

    def centrifugal_force(self, displacement: np.ndarray, speed_sq: float) -> np.ndarray:
        """Forces (t, 3) on the displaced body."""
        return self.spinning_mass @ (
            (np.resize(self.nodes, (self.size, 3)) + displacement) * [speed_sq, speed_sq, 0]
        )

    def internal_force(self, displacement: np.ndarray) -> np.ndarray:
        """Forces (t, 3) that hold the body in this shape."""
        each = self._merged((group.internal_force(displacement) for group in self._groups), 1).reshape(-1, 3)
        return np.column_stack([np.bincount(self.dof_blocks.ravel(), forces, self.size) for forces in each.T])

    def point_stress(
        self, displacement: np.ndarray, step: np.ndarray, scale: float = 1.0
    ) -> list[np.ndarray]:
        """Each group's stress after `step`, to first order in that step, times `scale`; for `tangent`."""
        return [scale * group.point_stress(displacement, step) for group in self._groups]

    def tangent(
        self, displacement: np.ndarray, speed_sq: float, large: bool, stress: list[np.ndarray] | None = None
    ) -> np.ndarray:
        """Element matrices (e, 3 width, 3 width): elastic + stress stiffening − spin softening."""
        stresses: Iterable[np.ndarray | None] = repeat(None) if stress is None else stress
        parts = (
            group.tangent(displacement, large, acting).reshape(-1, *(3, group.dof_blocks.shape[1]) * 2)
            for group, acting in zip(self._groups, stresses, strict=False)
        )
        matrices = self._merged(parts, 2, 4)
        softening = speed_sq * self.element_mass
        if self.has_shells:
            moving = self.translates[self.dof_blocks]
            softening *= moving[:, :, None] & moving[:, None, :]
        for axis in (0, 1):
            matrices[:, axis, :, axis] -= softening
        return matrices.reshape(-1, 3 * self.width, 3 * self.width)

    def stress(self, displacement: np.ndarray, large: bool, motion: np.ndarray | None = None) -> np.ndarray:
        """`Group.stress` (e, width, 6), in step with `dof_blocks`."""
        return self._merged((group.stress(displacement, large, motion) for group in self._groups), 1)

    def largest_strain(self, displacement: np.ndarray, large: bool) -> float:
        return max(group.largest_strain(displacement, large) for group in self._groups)

    def largest_rotation(self, displacement: np.ndarray) -> float:
        return max(group.largest_rotation(displacement) for group in self._groups)
