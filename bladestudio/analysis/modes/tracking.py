"""Following modes from speed to speed by their shapes."""

import numpy as np

CERTAIN_MATCH = 0.8
"""Below this modal assurance a branch's step is shown as uncertain."""


def follow(vectors: list[np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
    """Branches through orthonormal modes (q, k) at s speeds.

    Returns which mode each branch is at each speed (s, k), and its assurance at each step (s - 1, k).
    """
    from scipy.optimize import linear_sum_assignment  # Slow to import; the command line can do without.

    count = vectors[0].shape[1]
    branches, match = np.empty((len(vectors), count), int), np.empty((len(vectors) - 1, count))
    branches[0] = np.arange(count)
    for step in range(len(match)):
        assurance = np.abs(vectors[step][:, branches[step]].conj().T @ vectors[step + 1]) ** 2
        # Where no shape fits, as for a mode that leaves the set, the nearest in order is taken.
        distance = np.abs(branches[step][:, None] - np.arange(count))
        rows, branches[step + 1] = linear_sum_assignment(assurance - 1e-6 * distance**2, maximize=True)
        match[step] = assurance[rows, branches[step + 1]]
    return branches, match
