"""What a set of like elements must offer to be part of a `Body`.

A displacement is an array (t, 3) of DOF blocks, three degrees of freedom each: first each node's
translation and then, in a body with shells, each node's total rotation vector. An element with k blocks has
3k DOFs: its k x components, then y, then z. Stresses and strains are as xx, yy, zz, xy, yz, zx, with
engineering shear.
"""

from typing import Protocol

import numpy as np


class Group(Protocol):
    dof_blocks: np.ndarray
    """(e, k): a solid's nodes; a shell's nodes, then the same plus the number of nodes in the mesh."""

    def heated(self, elasticity: np.ndarray, strain: np.ndarray) -> "Group":
        """The same elements with another elasticity (e, 6, 6), and a thermal strain (e, nodes)."""

    def mass(self) -> np.ndarray:
        """(e, k, k), the same in each of the three directions."""

    def internal_force(self, displacement: np.ndarray) -> np.ndarray:
        """(e, k, 3): the gradient of the strain energy, for large displacements and rotations."""

    def point_stress(self, displacement: np.ndarray, step: np.ndarray) -> np.ndarray:
        """An array of the stresses after `step`, to first order in that step; for `tangent` alone."""

    def tangent(self, displacement: np.ndarray, large: bool, stress: np.ndarray | None = None) -> np.ndarray:
        """(e, 3k, 3k), symmetric: the elastic stiffness plus the stress stiffening.

        With `large` it is the derivative of `internal_force`. Otherwise the elastic part is that at rest
        and the stiffening is linear in the displacement. A `point_stress` may stand in for the stress.
        """

    def stress(self, displacement: np.ndarray, large: bool, motion: np.ndarray | None = None) -> np.ndarray:
        """Cauchy stress (e, k, 6) at the nodes; of a shell, on its top face and then on its bottom one.

        With `motion`, a small real or complex displacement on top, it is the stress that this adds.
        """

    def largest_strain(self, displacement: np.ndarray, large: bool) -> float: ...

    def largest_rotation(self, displacement: np.ndarray) -> float:
        """In radians, by small-deflection theory."""
