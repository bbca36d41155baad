"""Where a blade is pushed, and the few points at which its amplitude and stress are watched."""

import numpy as np

from bladestudio.core.vectors import radius_of
from bladestudio.model.mesh import SectorMesh

_MISSED = 0.01
_SLIGHT = 0.7
_INSTANTS = np.radians([0, 20, -20, 40, -40, 65, -65, 90])
_MOST_ROWS = 12
_TIP_SHARE = 0.15


def tip_of(mesh: SectorMesh) -> tuple[int, dict[str, np.ndarray]]:
    """The node in the middle of the blade's tip, and the axial, tangential and normal directions there."""
    nodes = mesh.region_nodes("airfoil")
    radius = radius_of(mesh.nodes[nodes])
    nodes = nodes[radius >= radius.max() - _TIP_SHARE * np.ptp(radius)]
    centre, axial = mesh.nodes[nodes].mean(axis=0), np.array([0, 0, 1.0])
    outwards = centre * [1, 1, 0] / (radius_of(centre) or 1)
    across = np.array([np.cross(axial, outwards), axial])
    offsets = mesh.nodes[nodes] - centre
    section = offsets @ across.T
    normal = np.linalg.eigh(section.T @ section)[1][:, 0] @ across
    node = nodes[(offsets @ outwards - np.hypot(*section.T)).argmax()]
    return int(node), {"axial": axial, "tangential": across[0], "normal": normal}


def von_mises_terms(stress: np.ndarray) -> np.ndarray:
    """Of stresses (points, 6, ...): six terms whose length is the von Mises stress."""
    normal = stress[:, :3] - stress[:, [1, 2, 0]]
    return np.concatenate([normal / np.sqrt(2), np.sqrt(3) * stress[:, 3:]], axis=1)


def watched(fields: np.ndarray, modes: np.ndarray) -> np.ndarray:
    """Rows (p, r), each one direction at one point, that between them catch the peak of every mode.

    `fields` (points, components, r) are those of real shapes; `modes` (r, k) are the weightiest first.
    """
    flat = fields.reshape(-1, fields.shape[2])
    rows = np.zeros((0, fields.shape[2]))
    for mode in modes.T:
        values, peak = (flat @ mode.real + 1j * (flat @ mode.imag)).reshape(fields.shape[:2]), 0.0
        squares = (values**2).sum(axis=1)
        strongest = np.angle(squares[((np.abs(values) ** 2).sum(axis=1) + np.abs(squares)).argmax()]) / 2
        # Mistuning makes waves stand, and a blade may then move as any instant of the travelling wave.
        for turn in np.exp(-1j * (strongest + _INSTANTS)):
            instant = (values * turn).real
            lengths = np.linalg.norm(instant, axis=1)
            point, peak = int(lengths.argmax()), peak or lengths.max()
            missed = lengths[point] - np.abs(rows @ (mode * turn).real).max(initial=0)
            if len(rows) < _MOST_ROWS and missed > _MISSED * peak and lengths[point] > _SLIGHT * peak:
                rows = np.vstack([rows, instant[point] @ fields[point] / lengths[point]])
    return rows if len(rows) else np.zeros((1, fields.shape[2]))
