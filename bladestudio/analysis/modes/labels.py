"""Names for modes.

The clamped blade's modes at rest are named by how its sections move. A mode of the wheel then takes
the name of the one that holds most of the blade's strain energy, or "disk" if the disk holds more.
"""

from collections import Counter

import numpy as np

from bladestudio.analysis.structure.loading import sector_of
from bladestudio.analysis.structure.results import Solid
from bladestudio.analysis.structure.solid import clamped_blade, quadrature_of, root_nodes
from bladestudio.core.errors import SolveError
from bladestudio.core.graphs import pieces
from bladestudio.core.progress import Ticker
from bladestudio.fem.solvers.sweep import solve_sweep
from bladestudio.model.loads import Loads

_SLICES = 12
_FLAP, _EDGE = 0, 1
_NAMES = ("{}F", "{}E", "{}T", "{}A", "chordwise {}")
# An edgewise mode of a twisted blade always flaps as well, and a chordwise one twists.
_EMPHASIS = np.array([1.0, 2.0, 1.0, 1.0, 1.5])
_DOMINANT = 0.35


def label(blade_share: float, participation: np.ndarray, blade_labels: tuple[str, ...]) -> str:
    """`participation`: of each clamped-blade mode. Empty where the model does not mark its blade."""
    if not blade_labels:
        return ""
    if blade_share < 0.5:
        return "disk"
    energy = np.abs(participation) ** 2
    return blade_labels[energy.argmax()] if energy.max() >= _DOMINANT * energy.sum() else "mixed"


def blade_modes(solid: Solid, count: int, tick: Ticker) -> tuple[tuple[str, ...], np.ndarray]:
    """Labels of the clamped blade's modes, and the forces (modes, 3 × blocks) that hold each at unit energy.

    The work of those forces on any displacement is that mode's part in it, whatever the root does.
    """
    size = 3 * len(solid.mesh.nodes) * (1 + solid.mesh.has_shells)
    if not root_nodes(solid.mesh).any():
        return (), np.zeros((0, size))
    try:
        blade = clamped_blade(solid).replace(loads=Loads())
        sector = sector_of(blade, tick)
        # The blades of a whole wheel are many pieces, whose modes all come many times over.
        alone = len(np.unique(pieces(len(blade.mesh.nodes), blade.mesh.elements)[blade.mesh.elements])) == 1
        count = min(count, sector.size // 4)
        sweep = solve_sweep(sector, [0.0], count, large=False) if alone and count else None
    except SolveError:
        sweep = None
    if sweep is None or any(sector.rigid_counts):
        return (), np.zeros((0, size))
    values, vectors = sweep.pencils[0].modes(0.0)
    shapes = sweep.solver.basis() @ (sweep.pencils[0].coefficients @ vectors[:, :count])
    shapes = (shapes * np.exp(-0.5j * np.angle((shapes**2).sum(axis=0)))).real / np.sqrt(values[:count])
    fields = (sector.to_nodes @ shapes).reshape(-1, 3, count)

    body = sector.body
    local = fields[body.dof_blocks].transpose(0, 2, 1, 3).reshape(-1, 3 * body.width, count)
    element_forces = (body.tangent(body.at_rest(), 0.0, False) @ local).reshape(-1, 3, body.width, count)
    forces = np.zeros((size // 3, 3, count))
    np.add.at(forces, body.dof_blocks, element_forces.transpose(0, 2, 1, 3))
    return shape_names(_motion_energies(blade, fields[: len(body.nodes)])), forces.reshape(-1, count).T


def shape_names(energies: np.ndarray, flat: bool = True) -> tuple[str, ...]:
    """Of modes in rising order, from their energies (4 or 5, modes) in the motions that `_NAMES` lists.

    Twist couples the two bendings, but each edgewise mode of a `flat` blade lies above the flapwise one
    of its order.
    """
    seen: Counter[int] = Counter()
    labels = []
    for kind in (energies.T * _EMPHASIS[: len(energies)]).argmax(axis=1).tolist():
        if kind == _EDGE and flat and seen[_EDGE] >= seen[_FLAP]:
            kind = _FLAP
        seen[kind] += 1
        labels.append(_NAMES[kind].format(seen[kind]))
    return tuple(labels)


def _motion_energies(blade: Solid, fields: np.ndarray) -> np.ndarray:
    """Kinetic energy (5, modes) of flap, edge, twist, stretch, and the bending of the sections."""
    rule = quadrature_of(blade.mesh)
    airfoil = np.flatnonzero(blade.mesh.region("airfoil")[rule.owners])
    values, masses = rule.values[airfoil], (rule.volumes * blade.density[rule.owners])[airfoil]
    points = values @ blade.mesh.nodes
    outwards = np.average(points, axis=0, weights=masses) * [1, 1, 0]
    outwards = outwards / np.linalg.norm(outwards) if outwards.any() else np.array([1.0, 0, 0])
    axes = np.array([outwards, np.cross([0, 0, 1], outwards), [0, 0, 1]])
    points = points @ axes.T
    motion = axes @ (values @ fields.reshape(len(fields), -1)).reshape(len(points), 3, -1)
    span = points[:, 0] - points[:, 0].min()
    station = np.minimum((span / span.max() * _SLICES).astype(int), _SLICES - 1)
    inside = [station == index for index in np.unique(station)]
    return np.sum([_slice_energies(points[i], masses[i], motion[i]) for i in inside], axis=0)


def _slice_energies(points: np.ndarray, masses: np.ndarray, motion: np.ndarray) -> np.ndarray:
    """The same for one slice: points (p, 3) and motion (p, 3, modes) as span, tangential, axial."""
    root = np.sqrt(masses)[:, None]
    offsets = points - np.average(points, axis=0, weights=masses)
    section = offsets[:, 1:]
    normal, chord = np.linalg.eigh((root * section).T @ (root * section))[1].T
    rigid = np.stack(np.broadcast_arrays(normal, chord, section[:, ::-1] * [-1, 1]), axis=-1)
    # Each rigid motion may vary along the slice, or plain bending would pass for a bent section.
    design = (np.concatenate([rigid, rigid * offsets[:, :1, None]], axis=-1) * root[:, :, None]).reshape(
        -1, 6
    )
    target = (motion[:, 1:] * root[:, :, None]).reshape(len(design), -1)
    amounts = np.linalg.lstsq(design, target)[0]
    flap, edge, twist = (((design[:, i::3] @ amounts[i::3]) ** 2).sum(axis=0) for i in range(3))
    stretch = (masses @ motion[:, 0]) ** 2 / masses.sum()
    return np.array([flap, edge, twist, stretch, ((target - design @ amounts) ** 2).sum(axis=0)])
