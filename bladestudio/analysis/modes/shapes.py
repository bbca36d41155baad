"""The modes of a solved sweep at any speed inside its range.

The wheel spins about +Z. Sector j, turned by j × 2π/N, moves as Re(shape × exp(i(ωt + j × 2π nd/N))) along
its own axes: a wave that runs against the rotation. The conjugate is the forward wave.
"""

from dataclasses import dataclass

import numpy as np

from bladestudio.analysis.modes.labels import label
from bladestudio.analysis.modes.results import RIGID, DiameterModel, SweepResult, Wave
from bladestudio.analysis.structure.loading import SteadyLoads, uneven_laws
from bladestudio.analysis.structure.solid import body_of
from bladestudio.analysis.structure.stress import nodal_average, peak_length
from bladestudio.core.errors import InputError
from bladestudio.fem.solvers.interpolation import SpeedGrid
from bladestudio.fem.solvers.prestress import speed_sq_of
from bladestudio.fem.solvers.reduced import Pencil

_LEAST_WHIRL = 1e-3
PEAK_AMPLITUDE = 1e-3
"""In m: a free vibration has no size of its own, so shapes and modal stresses are given for this one."""


@dataclass(frozen=True)
class Mode:
    """`shape` (n, 3) is complex, in m, with a peak of 1 mm that it reaches at phase 0.

    `rotation` (n, 3) is that of a shell model's nodes. `wave` is empty without Coriolis forces.
    """

    nodal_diameter: int | None
    speed_rpm: float
    number: int
    frequency_hz: float
    label: str
    blade_share: float
    shape: np.ndarray
    rotation: np.ndarray | None = None
    wave: str = ""

    @property
    def motion(self) -> np.ndarray:
        """(blocks, 3): the shape, then any rotations."""
        return self.shape if self.rotation is None else np.vstack([self.shape, self.rotation])


@dataclass(frozen=True)
class Spectrum:
    """The lowest modes of one nodal diameter at one speed; `vectors` (q, modes) have unit mass."""

    frequencies_hz: np.ndarray
    vectors: np.ndarray
    blade_share: np.ndarray
    labels: tuple[str, ...]


def hertz(eigenvalues: np.ndarray) -> np.ndarray:
    return np.sqrt(eigenvalues) / (2 * np.pi)


def wave_direction(nodal_diameter: int, sectors: int) -> Wave:
    """Of a signed nodal diameter, seen from the wheel."""
    if 2 * nodal_diameter % sectors == 0:
        return "standing"
    return "backward" if nodal_diameter > 0 else "forward"


def wave_of(
    pencil: Pencil, nodal_diameter: int | None, sectors: int, speed_sq: float, vector: np.ndarray
) -> str:
    """Which way a mode runs round the wheel, seen from the wheel; of a whole model, which way it whirls."""
    if pencil.gyroscopic is None:
        return ""
    if nodal_diameter is None:
        whirl = np.vdot(vector, pencil.gyroscopic @ vector).real if speed_sq else 0.0
        return "standing" if abs(whirl) < _LEAST_WHIRL else "backward" if whirl > 0 else "forward"
    return wave_direction(nodal_diameter, sectors)


def spectrum(
    pencil: Pencil, harmonic: DiameterModel, speed_sq: float, blade_labels: tuple[str, ...], count: int
) -> Spectrum:
    values, vectors = pencil.modes(speed_sq)
    values, vectors = values[:count], vectors[:, :count]
    in_blade = vectors.conj() * (pencil.grid.interpolate(harmonic.blade_share, speed_sq) @ vectors)
    shares = np.clip(in_blade.sum(axis=0).real, 0, 1)
    parts = (harmonic.participation @ vectors).T
    labels = [label(share, part, blade_labels) for share, part in zip(shares, parts, strict=True)]
    for index in np.flatnonzero(pencil.rigid_share(vectors) > 0.5):
        labels[index] = RIGID
    return Spectrum(hertz(values), vectors, shares, tuple(labels))


def harmonic_of(sweep: SweepResult, nodal_diameter: int | None) -> DiameterModel:
    if nodal_diameter not in sweep.nodal_diameters:
        known = [diameter for diameter in sweep.nodal_diameters if diameter is not None]
        cure = f"Use {min(known)} to {max(known)}." if known else "The model is not cyclic: use None."
        raise InputError(f"There is no nodal diameter {nodal_diameter}. {cure}")
    return sweep.harmonics[sweep.nodal_diameters.index(nodal_diameter)]


def pencil_at(sweep: SweepResult, nodal_diameter: int | None, speed_rpm: float) -> tuple[Pencil, float]:
    """The small model of a nodal diameter, and the Ω² at which to ask it."""
    low, high = sweep.sample_rpm[0], sweep.sample_rpm[-1]
    if not low * (1 - 1e-9) <= speed_rpm <= high * (1 + 1e-9):
        raise InputError(
            f"{speed_rpm:g} rpm is outside the solved range, {low:g} to {high:g} rpm. "
            "Widen it and solve again."
        )
    grid = SpeedGrid(
        np.array([speed_sq_of(rpm) for rpm in sweep.sample_rpm]),
        speed_sq_of(sweep.knee_rpm),
        sweep.logarithmic,
        uneven_laws(sweep.solid.loads),
    )
    harmonic = harmonic_of(sweep, nodal_diameter)
    gyroscopic = harmonic.gyroscopic if sweep.coriolis else None
    matrices = harmonic.stiffness, harmonic.coefficients, gyroscopic
    return Pencil(grid, *matrices, sweep.shift, harmonic.rigid, sweep.noise), speed_sq_of(speed_rpm)


def spectrum_at(sweep: SweepResult, nodal_diameter: int | None, speed_rpm: float) -> Spectrum:
    pencil, speed_sq = pencil_at(sweep, nodal_diameter, speed_rpm)
    count = sweep.frequencies_hz.shape[2]
    return spectrum(pencil, harmonic_of(sweep, nodal_diameter), speed_sq, sweep.blade_mode_labels, count)


def diameter_frequencies(sweep: SweepResult, nodal_diameter: int | None, speed_rpm: float) -> np.ndarray:
    """In Hz, rising."""
    pencil, speed_sq = pencil_at(sweep, nodal_diameter, speed_rpm)
    return hertz(pencil.values(speed_sq)[: sweep.frequencies_hz.shape[2]])


def frequencies_at(sweep: SweepResult, speed_rpm: float) -> np.ndarray:
    """In Hz: (nodal diameters, modes)."""
    return np.array([diameter_frequencies(sweep, diameter, speed_rpm) for diameter in sweep.nodal_diameters])


def modes_at(sweep: SweepResult, speed_rpm: float) -> tuple[np.ndarray, np.ndarray, list[tuple[str, ...]]]:
    """Frequencies in Hz, the blade's share of strain energy, and labels: each (nodal diameters, modes)."""
    spectra = [spectrum_at(sweep, diameter, speed_rpm) for diameter in sweep.nodal_diameters]
    frequencies, shares = (
        np.array([s.frequencies_hz for s in spectra]),
        np.array([s.blade_share for s in spectra]),
    )
    return frequencies, shares, [s.labels for s in spectra]


def mode_at(sweep: SweepResult, nodal_diameter: int | None, speed_rpm: float, number: int) -> Mode:
    """Mode `number`, counted from 1 in rising order, at any speed of the sweep's range."""
    found = spectrum_at(sweep, nodal_diameter, speed_rpm)
    if not 1 <= number <= len(found.labels):
        raise InputError(f"There is no mode {number}. Use 1 to {len(found.labels)}, or solve for more modes.")
    index = number - 1
    (pencil, speed_sq), mesh = pencil_at(sweep, nodal_diameter, speed_rpm), sweep.solid.mesh
    motion = expand(sweep, pencil.coefficients @ found.vectors[:, index])
    lengths = peak_length(motion[: len(mesh.nodes)])
    peak = motion[lengths.argmax()]
    turn = np.exp(-0.5j * np.angle(peak @ peak))
    direction = (peak * turn).real
    motion *= turn * np.sign(direction[np.abs(direction).argmax()]) * PEAK_AMPLITUDE / lengths.max()
    return Mode(
        *(nodal_diameter, speed_rpm, number, float(found.frequencies_hz[index]), found.labels[index]),
        blade_share=float(found.blade_share[index]),
        shape=motion[: len(mesh.nodes)],
        rotation=motion[len(mesh.nodes) :] if mesh.has_shells else None,
        wave=wave_of(pencil, nodal_diameter, mesh.sectors, speed_sq, found.vectors[:, index]),
    )


def expand(sweep: SweepResult, weights: np.ndarray) -> np.ndarray:
    """The complex displacement (blocks, 3) of weights (m,) on the sweep's basis."""
    parts = sweep.basis @ np.column_stack([weights.real, weights.imag]).astype(sweep.basis.dtype)
    return parts.astype(float).view(complex).reshape(-1, 3)


def modal_stress(sweep: SweepResult, mode: Mode) -> np.ndarray:
    """The complex stress amplitude (n, 6), in Pa, of the mode's shape: xx, yy, zz, xy, yz, zx.

    With shells it is (2n, 6): their top faces, then their bottom faces.
    """
    pencil, speed_sq = pencil_at(sweep, mode.nodal_diameter, mode.speed_rpm)
    mesh, body = sweep.solid.mesh, body_of(sweep.solid)
    if sweep.solid.loads.temperature:
        body = SteadyLoads(sweep.solid, body).body(speed_sq)
    static = pencil.grid.interpolate(sweep.sample_displacement, speed_sq)
    phase = np.exp(2j * np.pi * (mode.nodal_diameter or 0) / mesh.sectors)
    return nodal_average(mesh, body, body.stress(static, sweep.prestress == "large", mode.motion), phase)
