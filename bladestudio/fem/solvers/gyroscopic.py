"""Coriolis forces: (K + 2ωΩ H − ω² M) x = 0 for the motion x exp(iωt), with H = i M [z×] Hermitian.

A root ω > 0 is a wave of this phase; a root ω < 0 is the wave that runs the other way.
"""

import numpy as np

from bladestudio.fem.linalg.lapack import NotPositive, lowest_modes

_GROWTH = 0.02
"""Of the speed: a free rotor's double root splits by this much from rounding and truncation alone."""


def whirling(values: np.ndarray, coupling: np.ndarray, speed: float) -> tuple[np.ndarray, np.ndarray]:
    """All 2q roots ω, rising, and unit vectors (q, 2q), for K = diag(values), M = I and H = `coupling`.

    Past a critical speed K has negative values and the motion may still be stable; if it is not, this
    raises `NotPositive`.
    """
    size, roots = len(values), np.sqrt(np.abs(values))
    matrix = np.block(
        [[np.zeros((size, size)), np.diag(np.sign(values) * roots)], [np.diag(roots), 2 * speed * coupling]]
    )
    if values.min() >= 0:
        omegas, states = np.linalg.eigh(matrix)
    else:
        found, states = np.linalg.eig(matrix)
        if np.abs(found.imag).max() > _GROWTH * speed:
            raise NotPositive
        omegas, states = np.sort(found.real), states[:, np.argsort(found.real)]
    # A rigid-body mode that stands still lies wholly in the first half of the state.
    vectors = np.where(np.linalg.norm(states[size:], axis=0) > 1e-6, states[size:], states[:size])
    return omegas, vectors / np.linalg.norm(vectors, axis=0)


def lowest_whirls(
    stiffness: np.ndarray, mass: np.ndarray, coupling: np.ndarray, shift: float, speed: float, count: int
) -> tuple[np.ndarray, np.ndarray]:
    """The `count` slowest roots of each direction, as pairs by rising size, with xᴴ K x = 1.

    `stiffness` includes `shift` times the mass.
    """
    values, modes = lowest_modes(stiffness, mass, len(mass))
    kept = (values > 0) & (values < 1e10 * values[0])
    values, modes = values[kept], modes[:, kept] * np.sqrt(values[kept])
    omegas, vectors = whirling(values - shift, modes.conj().T @ coupling @ modes, speed)
    steps = np.arange(min(count, len(values)))
    chosen = np.column_stack([len(values) + steps, len(values) - 1 - steps]).ravel()
    vectors = vectors[:, chosen]
    return omegas[chosen], modes @ (vectors / np.sqrt(values @ np.abs(vectors) ** 2))
