"""From the project's settings to one speed, band, force and damping."""

from dataclasses import dataclass

import numpy as np

from bladestudio.analysis.mistuning.watch import tip_of
from bladestudio.analysis.modes.crossings import roots
from bladestudio.analysis.modes.interference import excited_diameter, signed_diameter
from bladestudio.analysis.modes.order_spectrum import source_orders
from bladestudio.analysis.modes.results import SweepResult
from bladestudio.analysis.modes.shapes import (
    Spectrum,
    diameter_frequencies,
    frequencies_at,
    harmonic_of,
    spectrum_at,
)
from bladestudio.analysis.response.forces import Forces
from bladestudio.analysis.structure.solid import root_nodes
from bladestudio.core.errors import InputError
from bladestudio.model.damping import Damping
from bladestudio.model.mesh import SectorMesh
from bladestudio.model.mistuning import Mistuning
from bladestudio.model.project import Project


@dataclass(frozen=True)
class ForcedCase:
    """`forces` (nodal blocks, 3) act on blade 1. `probe` (3 × nodal blocks,), if any, picks the amplitude.

    `damping` holds the project's tables, which add to the loss factor and the damping ratio.
    `real_force` is false for the unit force at the tip.
    """

    speed_rpm: float
    band_hz: tuple[float, float]
    order: int
    forces: np.ndarray
    probe: np.ndarray | None = None
    loss_factor: float = 0.0
    damping_ratio: float = 0.0
    damping: Damping | None = None
    real_force: bool = False


def require_blades(mesh: SectorMesh) -> None:
    if not mesh.cyclic:
        raise InputError("Mistuning needs one sector of a wheel with its disk; this model is not cyclic.")
    if not root_nodes(mesh).any():
        raise InputError(
            "Mistuning needs to know which elements are the blade. Import the mesh again and name that set "
            "(--blade-set on the command line)."
        )


def _excited_wave(settings: Mistuning, sweep: SweepResult) -> int:
    if settings.family > (solved := sweep.frequencies_hz.shape[2]):
        raise InputError(f"Mode {settings.family} is not among the {solved} solved. Solve for more modes.")
    return (signed_diameter if sweep.coriolis else excited_diameter)(settings.order, sweep.solid.mesh.sectors)


def _speed(settings: Mistuning, sweep: SweepResult) -> float:
    wave = _excited_wave(settings, sweep)
    if settings.speed_rpm is not None:
        return settings.speed_rpm
    speeds, index, per_rpm = sweep.speeds_rpm, settings.family - 1, abs(settings.order) / 60
    gaps = sweep.frequencies_hz[sweep.nodal_diameters.index(wave), :, index] - per_rpm * speeds
    found = roots(lambda rpm: diameter_frequencies(sweep, wave, rpm)[index] - per_rpm * rpm, speeds, gaps)
    return float(found[0] if found else speeds[0])


def excited_spectrum(settings: Mistuning, sweep: SweepResult) -> Spectrum:
    """The tuned modes of the nodal diameter that the order excites."""
    return spectrum_at(sweep, _excited_wave(settings, sweep), _speed(settings, sweep))


def leading_blade_mode(settings: Mistuning, sweep: SweepResult) -> int:
    """The mode of the clamped blade, counted from 0, that is strongest in the mode studied."""
    vector = excited_spectrum(settings, sweep).vectors[:, settings.family - 1]
    parts = np.abs(harmonic_of(sweep, _excited_wave(settings, sweep)).participation @ vector)
    return int(parts.argmax()) if len(parts) else 0


def _source_forces(project: Project, mesh: SectorMesh, order: int, speed_rpm: float) -> np.ndarray:
    """(nodal blocks, 3). A source whose clocking is not known is turned into step with the others."""
    total, sources = (
        np.zeros((len(mesh.nodes) * (1 + mesh.has_shells), 3), complex),
        project.operation.sources,
    )
    forces, nodal = Forces(mesh, sources), total[: len(mesh.nodes)]
    stated = [
        (index, source.forcing)
        for index, source in enumerate(sources)
        if source.forcing and order in source_orders(source)
    ]
    for index, forcing in sorted(stated, key=lambda each: each[1].clocking_deg is None):
        if (own := forces.of(index, order)) is not None:
            turn = np.exp(1j * np.angle(np.vdot(own, nodal))) if forcing.clocking_deg is None else 1
            nodal += own * turn * forcing.law.factor(speed_rpm)
    return total


def _band(settings: Mistuning, tuned_hz: np.ndarray, extremes: tuple[float, float]) -> tuple[float, float]:
    """By default, wide enough for the whole family however it is mistuned."""
    family_hz = tuned_hz[:, settings.family - 1]
    low = 0.98 * family_hz.min() * extremes[0] ** 0.5 if settings.from_hz is None else settings.from_hz
    high = 1.02 * family_hz.max() * extremes[1] ** 0.5 if settings.to_hz is None else settings.to_hz
    if not tuned_hz.all():
        # Towards 0 Hz a free wheel's response grows without bound, and that is no resonance.
        low = max(low, 0.5 * tuned_hz[tuned_hz > 0].min(initial=high))
    if high <= low:
        raise InputError(f"The band from {low:.5g} to {high:.5g} Hz is empty. State both of its ends.")
    return float(low), float(high)


def tip_force(mesh: SectorMesh, direction: str) -> np.ndarray:
    """1 N at the middle of the tip, as (nodal blocks, 3)."""
    node, directions = tip_of(mesh)
    forces = np.zeros((len(mesh.nodes) * (1 + mesh.has_shells), 3))
    forces[node] = directions.get(direction, directions["normal"])
    return forces


def case_of(project: Project, sweep: SweepResult, extremes: tuple[float, float]) -> ForcedCase:
    """`extremes` are those of `Deviations`."""
    settings, mesh = project.mistuning, sweep.solid.mesh
    require_blades(mesh)
    speed = _speed(settings, sweep)
    band = _band(settings, frequencies_at(sweep, speed), extremes)
    tip, damping = tip_force(mesh, settings.force), project.damping
    if (settings.loss_factor, settings.damping_ratio) != (None, None):
        damping = damping.replace(families=())
    forces = _source_forces(project, mesh, settings.order, speed) if settings.force == "sources" else 0 * tip
    return ForcedCase(
        speed,
        band,
        settings.order,
        forces if forces.any() else tip,
        tip.ravel() if settings.amplitude == "tip" else None,
        settings.loss_factor or 0.0,
        settings.damping_ratio or 0.0,
        damping,
        bool(forces.any()),
    )
