"""Build the smallest reduced model that agrees with a richer one, and say how closely it does."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from bladestudio.analysis.mistuning.assembly import assemble, with_table_damping
from bladestudio.analysis.mistuning.basis import Basis, BasisBuilder
from bladestudio.analysis.mistuning.case import ForcedCase
from bladestudio.analysis.mistuning.model import Deviations, ReducedModel
from bladestudio.analysis.mistuning.solution import modes, respond
from bladestudio.analysis.mistuning.watch import von_mises_terms, watched
from bladestudio.analysis.mistuning.waves import condensed, coordinates, sector_weights
from bladestudio.analysis.modes.results import SweepResult
from bladestudio.analysis.modes.shapes import frequencies_at
from bladestudio.analysis.structure.stress import nodal_average
from bladestudio.core.errors import InputError
from bladestudio.core.progress import Progress, Ticker, silent

FREQUENCY_GOAL = 1e-4
AMPLITUDE_GOAL = 3e-3
_TOLERANCES = (1e-2, 1e-3, 3e-4, 1e-4, 3e-5, 1e-5, 3e-6)
_WORST_FREQUENCY_ERROR = 2e-3
_LIMITS = (0.5, 2.0)
"""Of the ratio of a blade's stiffness, or mass, to the nominal one."""
_MOST_COORDINATES = 3000
_CHECK_LOSS_FACTOR = 2e-3
_TOO_LARGE = "The mistuning is too large for the reduced model"
_WHOLE_WHEEL = "solve the whole wheel by finite elements (bladestudio modes with --whole-wheel)"


@dataclass(frozen=True)
class Reduction:
    """A model with what turns its coordinates back into fields.

    `shapes` (r, n) give each coordinate on `basis.vectors`, whose stresses are `stresses` (points, 6, r).
    """

    model: ReducedModel
    basis: Basis
    shapes: np.ndarray
    stresses: np.ndarray

    def sector_weights(self, vectors: np.ndarray) -> np.ndarray:
        """(N, r, ...): each sector's motion on `basis.vectors`, for coordinates (n, ...)."""
        return sector_weights(self.shapes, self.model.diameters, self.model.blades, vectors)


def require_moderate(deviations: Deviations) -> None:
    for name, values in (
        ("stiffness", deviations.stiffness),
        ("stiffness", deviations.modal),
        ("mass", deviations.mass),
    ):
        if values is not None and (outside := (1 + values < _LIMITS[0]) | (1 + values > _LIMITS[1])).any():
            place = tuple(np.argwhere(outside)[0])
            raise InputError(
                f"{_TOO_LARGE}: the {name} of blade {place[0] + 1} deviates "
                f"by {100 * values[place]:+.4g} %, and "
                f"the model holds from {100 * (_LIMITS[0] - 1):+g} to {100 * (_LIMITS[1] - 1):+g} %. Check "
                f"whether the numbers are fractions or percent, or {_WHOLE_WHEEL}."
            )


def _reach(sweep: SweepResult, case: ForcedCase, extremes: tuple[float, float]) -> tuple[float, float]:
    """The tuned eigenvalues that can enter the band. Coriolis forces shift them by up to the speed."""
    low, high = case.band_hz[0] / extremes[1] ** 0.5, case.band_hz[1] / extremes[0] ** 0.5
    solved = frequencies_at(sweep, case.speed_rpm)
    if high > (top := solved[:, -1].min()):
        raise InputError(
            f"The mistuned band needs the tuned modes up to {high:.5g} Hz, and one nodal diameter is solved "
            f"only to {top:.5g} Hz. Solve for more modes, or lower the band."
        )
    if not ((solved >= low) & (solved <= high)).any():
        raise InputError(
            f"The wheel has no mode from {case.band_hz[0]:.5g} to {case.band_hz[1]:.5g} Hz. "
            "Move or widen the band."
        )
    whirl = case.speed_rpm / 60 * sweep.coriolis
    return (2 * np.pi * max(low - whirl, 0)) ** 2, (2 * np.pi * (high + whirl)) ** 2


def _stresses(builder: BasisBuilder, basis: Basis) -> np.ndarray:
    """Two real shapes go through as one complex one. No neighbour is averaged in: each sector has its own."""
    mesh, body, count = builder.sweep.solid.mesh, builder.sector.body, basis.vectors.shape[1]
    alone = mesh.model_copy(update={"tie_nodes": np.zeros((0, 1), int), "tie_weights": np.zeros((0, 1))})
    pairs = np.ascontiguousarray(np.pad(basis.vectors, ((0, 0), (0, count % 2)))).view(complex)
    found = np.stack([nodal_average(alone, body, builder.stress(pair)) for pair in pairs.T], axis=-1)
    return found.view(float)[..., :count]


def _watch_rows(sweep: SweepResult, basis: Basis, case: ForcedCase, stresses: np.ndarray) -> list[np.ndarray]:
    mesh, (low, high) = sweep.solid.mesh, basis.demand.window
    shapes = np.hstack([each.shapes[:, (each.values >= low) & (each.values <= high)] for each in basis.waves])
    shapes = np.hstack([shapes, shapes.conj()])
    shapes = shapes[:, np.argsort(-np.abs(basis.force @ shapes.conj()), kind="stable")]
    nodes = mesh.region_nodes("blade")
    points = np.concatenate([nodes, nodes + len(mesh.nodes)]) if mesh.has_shells else nodes
    stress = watched(von_mises_terms(stresses[points]), shapes)
    if case.probe is not None:
        return [(case.probe @ basis.vectors)[None], stress]
    return [watched(basis.vectors.reshape(-1, 3, len(shapes))[nodes], shapes), stress]


def _answers(model: ReducedModel, wheels: Sequence[Deviations]) -> tuple[np.ndarray, np.ndarray]:
    """Each wheel's frequencies by their number, and its peak under even damping and no Coriolis forces."""
    damping = model.loss_factor + 2 * model.damping_ratio or _CHECK_LOSS_FACTOR
    even = replace(model, loss_factor=damping, damping_ratio=0.0, gyroscopic=None)
    hertz = [np.pad(modes(model, wheel)[0], (model.modes_below, 0)) for wheel in wheels]
    return np.array(hertz), np.array([respond(even, replace(w, damping=None)).peak().value for w in wheels])


def reduce_wheel(
    sweep: SweepResult,
    case: ForcedCase,
    wheels: Sequence[Deviations],
    extremes: tuple[float, float],
    progress: Progress = silent,
) -> Reduction:
    """The model for blades that differ as those of `wheels` do, at most by `extremes`."""
    blades, tick, reach = sweep.solid.mesh.sectors, Ticker(progress), _reach(sweep, case, extremes)
    tick.report(0.0, f"Prestress at {case.speed_rpm:.0f} rpm")
    builder = BasisBuilder(sweep, case.speed_rpm, tick)
    basis = builder.build(case, reach, wheels)
    if (size := len(coordinates(basis.waves, blades)[1])) > _MOST_COORDINATES:
        raise InputError(
            f"This band needs {size} coordinates, past the limit of {_MOST_COORDINATES}. Narrow it."
        )
    tick.report(0.8, "Checking the reduced model")
    stresses, noise = _stresses(builder, basis), sweep.noise * any(builder.sector.rigid_counts)
    rows = _watch_rows(sweep, basis, case, stresses)
    rich = replace(assemble(basis, basis.waves, case, blades, rows, sweep.coriolis), noise=noise)
    ratio = with_table_damping(rich, basis, case).damping_ratio
    hertz, peaks = _answers(replace(rich, damping_ratio=ratio), wheels)
    which, number = np.nonzero((hertz > max(case.band_hz[0], 0)) & (hertz <= case.band_hz[1]))
    for tolerance in _TOLERANCES:
        tick()
        waves = [condensed(each, basis.demand, tolerance) for each in basis.waves]
        model = replace(assemble(basis, waves, case, blades, rows, sweep.coriolis), noise=noise)
        own_hertz, own_peaks = _answers(replace(model, damping_ratio=ratio), wheels)
        error = float(np.abs(own_hertz[which, number] / hertz[which, number] - 1).max(initial=0))
        peak_error = float((np.abs(own_peaks - peaks) / np.maximum(peaks, 1e-300)).max())
        if error <= FREQUENCY_GOAL and peak_error <= AMPLITUDE_GOAL:
            break
    if error > _WORST_FREQUENCY_ERROR:
        raise InputError(
            f"{_TOO_LARGE}: its frequencies are off by {100 * error:.2g} %. Instead, {_WHOLE_WHEEL}."
        )
    warnings = (*_warnings(basis, error, peak_error), *_prestress_warnings(basis, wheels))
    model = replace(model, frequency_error=error, amplitude_error=peak_error, warnings=warnings)
    return Reduction(with_table_damping(model, basis, case), basis, coordinates(waves, blades)[0], stresses)


def _warnings(basis: Basis, error: float, peak_error: float) -> tuple[str, ...]:
    warnings = []
    if error > 5 * FREQUENCY_GOAL or peak_error > 3 * AMPLITUDE_GOAL:
        warnings.append(
            f"The reduced model differs from a richer one by {100 * error:.2g} % in frequency and "
            f"{100 * peak_error:.2g} % in amplitude. Check it by finite elements."
        )
    if not basis.blade_labels:
        warnings.append(
            "The elements marked as the blade are not one piece held at a root. All of them in one sector "
            "deviate together."
        )
    return tuple(warnings)


def _prestress_warnings(basis: Basis, wheels: Sequence[Deviations]) -> list[str]:
    """Unequal blades also pull unevenly on the disk, whose stiffening the model keeps as it is tuned."""
    pull = max(0.0 if wheel.mass is None else float(np.abs(wheel.mass).max()) for wheel in wheels)
    shares, (low, high) = [0.0], basis.demand.window
    for each in basis.waves:
        inside = (each.values > max(low, 1e-4 * high)) & (each.values <= high)
        shapes = each.shapes[:, inside]
        shares += list(
            np.abs((shapes.conj() * (basis.disk_stiffening @ shapes)).sum(axis=0)) / each.values[inside]
        )
    if (error := pull * max(shares)) <= 2 * _WORST_FREQUENCY_ERROR:
        return []
    return [
        "Blades of unequal mass stress the disk unevenly, which the reduced model leaves out. At this speed "
        f"that may move frequencies by about {100 * error:.1g} %. Check it by finite elements."
    ]
