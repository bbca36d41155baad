"""Linear contact between two faces, as an exact constraint on their mean displacements.

The contact force is then an even traction, with no moment about the face's middle. Tying a point or a
line instead would give a joint that grows softer with every refinement of the mesh.
"""

import numpy as np

from bladestudio.core.vectors import unit
from bladestudio.fem.constraints.mpc import Equations, terms


def contact_equations(
    nodes: np.ndarray, weights: np.ndarray, normals: np.ndarray, slides: bool, axes: np.ndarray
) -> tuple[Equations, np.ndarray]:
    """For each joint, `weights` (c,) times the motion of `nodes` (j, 2, c) is the same on both sides.

    If it `slides`, that holds along `normals` (j, 3) only. The second side of the last joint is in the next
    sector. Also returns `axes` (t, 3, 3), with those of each joint's dependent node turned to its normal.
    """
    dependent, axes, across = nodes[:, 0, weights.argmax()], axes.copy(), np.cross([0, 0, 1], normals)
    axes[dependent] = unit(np.stack([normals, across, np.cross(normals, across)], axis=1)).mT
    joint, axis = np.indices((len(nodes), 1 if slides else 3)).reshape(2, -1)
    along, last, size = axes[dependent[joint], :, axis], (joint == len(nodes) - 1)[:, None], len(axes)
    own = terms(nodes[joint, 0], weights, along, size) - terms(nodes[joint, 1], weights * ~last, along, size)
    following = -terms(nodes[joint, 1], weights * last, along, size)
    return Equations("the contact", own, following, tuple(dependent)), axes
