"""From each nodal diameter's shapes to the real coordinates of the whole wheel."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bladestudio.analysis.mistuning.basis import Basis
from bladestudio.analysis.mistuning.case import ForcedCase
from bladestudio.analysis.mistuning.model import ReducedModel
from bladestudio.analysis.mistuning.waves import Waves, coordinates, sector_turns
from bladestudio.analysis.modes.labels import label
from bladestudio.analysis.response.damping import mode_damping

_BACKWARD = np.array([[1, -1j], [1j, 1]]) / 2
"""Projects a cosine and a sine wave onto the wave that runs against the rotation."""


def assemble(
    basis: Basis,
    waves: Sequence[Waves],
    case: ForcedCase,
    blades: int,
    rows: Sequence[np.ndarray],
    coriolis: bool,
) -> ReducedModel:
    """`rows` (p, r) and (s, r) pick a blade's amplitude and stress."""
    shapes, values, diameters = coordinates(waves, blades)
    turns = sector_turns(diameters, blades)

    def on_each(row: np.ndarray) -> np.ndarray:
        return np.ascontiguousarray(((row @ shapes) * turns[:, None, :]).real)

    def both(matrix: np.ndarray) -> np.ndarray:
        return np.array([shapes.conj().T, shapes.T]) @ (matrix @ shapes)

    pushed = on_each(np.array([basis.force.real, basis.force.imag]))
    phases = sector_turns(np.array([case.order % blades]), blades)[:, 0]
    model = ReducedModel(
        blades=blades,
        speed_rpm=case.speed_rpm,
        band_hz=case.band_hz,
        order=case.order,
        eigenvalues=values,
        diameters=diameters,
        blade_stiffness=both(basis.stiffness),
        blade_mass=both(basis.mass),
        blade_stiffening=both(basis.stiffening),
        participation=on_each(basis.participation),
        force=phases @ (pushed[:, 0] + 1j * pushed[:, 1]),
        amplitude_rows=on_each(rows[0]),
        stress_rows=on_each(rows[1]),
        loss_factor=case.loss_factor,
        damping_ratio=case.damping_ratio,
        modes_below=sum(each.dropped * (1 + (2 * each.diameter % blades != 0)) for each in waves),
    )
    if not (coriolis and case.speed_rpm):
        return model
    twice = case.speed_rpm * np.pi / 15
    whole = model.on_blades(both(twice * basis.gyroscopic), np.ones(blades))
    return replace(model, gyroscopic=whole, blade_gyroscopic=both(twice * basis.blade_gyroscopic))


def families(model: ReducedModel, basis: Basis) -> list[str]:
    """The name of each coordinate's mode, as the tables of the tuned wheel give it."""
    blade = model.on_blades(model.blade_stiffness + model.blade_stiffening, np.ones(model.blades)).diagonal()
    shares = blade / np.maximum(model.eigenvalues, 1e-300)
    parts = np.sqrt((model.participation**2).sum(axis=0)).T
    return [label(share, part, basis.blade_labels) for share, part in zip(shares, parts, strict=True)]


def with_table_damping(model: ReducedModel, basis: Basis, case: ForcedCase) -> ReducedModel:
    """The project's damping of the most excited mode goes to all; what differs from it is `coupling`."""
    if case.damping is None:
        return model
    names, (low, high) = families(model, basis), basis.demand.window
    inside = (model.eigenvalues >= max(low, model.noise)) & (model.eigenvalues <= high)
    excited = names[int((np.abs(model.force) * inside).argmax())]
    even = max(mode_damping(case.damping.replace(by_diameter=()), excited, 0, model.blades) or 0.0, 0.0)
    coupling, index = np.zeros((model.size, model.size), complex), 0
    while index < model.size:
        diameter = int(model.diameters[index])
        width = 1 if 2 * diameter % model.blades == 0 else 2
        if inside[index]:
            ratios = (
                mode_damping(case.damping, names[index], wave, model.blades) for wave in (diameter, -diameter)
            )
            back, forth = ((ratio or 0.0) - even for ratio in ratios)
            block = back if width == 1 else back * _BACKWARD + forth * _BACKWARD.conj()
            coupling[index : index + width, index : index + width] = 2j * model.eigenvalues[index] * block
        index += width
    return replace(
        model, damping_ratio=model.damping_ratio + even, coupling=coupling if coupling.any() else None
    )
