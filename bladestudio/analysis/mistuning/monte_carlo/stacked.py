"""The peaks of many evenly damped wheels at once.

It is the search of `Response.peak` on stacks of arrays. For a small model, calling NumPy costs more than
the arithmetic, and holds the interpreter; a stack pays that once, and lets the other cores work.
"""

import numpy as np

from bladestudio.analysis.mistuning.model import Deviations, ReducedModel
from bladestudio.analysis.mistuning.solution import AROUND, CLOSER

_MOST_COORDINATES = 100
_LEAST_LOSS = 1e-6


def stackable(model: ReducedModel, base: Deviations) -> bool:
    """Whether wheels that differ from `base` in their moduli can go through `stacked_peaks`."""
    plain = all(
        each is None for each in (model.coupling, model.gyroscopic, base.modal, base.mass, base.damping)
    )
    damped = (
        model.loss_factor + 2 * model.damping_ratio > _LEAST_LOSS and model.eigenvalues.min() > model.noise
    )
    return bool(plain and damped and model.size <= _MOST_COORDINATES)


def _kept(keep: np.ndarray, *arrays: np.ndarray) -> list[np.ndarray]:
    """The marked entries of each row, in rows as long as the longest; the first of them fills the rest."""
    counts = keep.sum(axis=1, keepdims=True)
    places = np.argsort(~keep, axis=1, kind="stable")[:, : counts.max()]
    places = np.where(np.arange(places.shape[1]) < counts, places, places[:, :1])
    return [np.take_along_axis(each, places, axis=1) for each in arrays]


def _search_points(poles: np.ndarray, band: tuple[float, float]) -> list[np.ndarray]:
    """Frequencies (b, f) half a half-width apart round the poles (b, n) in Hz, and each one's spacing."""
    steps = 2 ** np.floor(np.log2(0.7 * poles.imag))[:, :, None]
    hertz = ((np.round(poles.real[:, :, None] / steps) + AROUND) * steps).reshape(len(poles), -1)
    hertz = np.hstack([np.clip(hertz, *band), np.tile(band, (len(poles), 1))])
    steps = np.pad(np.repeat(steps[:, :, 0], len(AROUND), axis=1), ((0, 0), (0, 2)))
    rising = np.argsort(hertz, axis=1, kind="stable")
    hertz, steps = (np.take_along_axis(each, rising, axis=1) for each in (hertz, steps))
    return _kept(np.diff(hertz, prepend=-1) > 0, hertz, steps)


def stacked_peaks(model: ReducedModel, wheels: list[Deviations], stress: bool) -> np.ndarray:
    """(b, 2): each wheel's largest amplitude in m, or stress in Pa, and its frequency in Hz."""
    values, vectors = np.linalg.eigh(np.array([model.matrices(wheel)[0] for wheel in wheels]))
    watched = model.stress_rows if stress else model.amplitude_rows
    rows = watched.reshape(-1, model.size) @ vectors
    if stress:
        rows *= np.repeat([wheel.stress_factors for wheel in wheels], watched.shape[1], axis=1)[:, :, None]
    values = values / (2 * np.pi) ** 2
    structural = values + 1j * model.loss_factor * np.abs(values)
    viscous = 2j * model.damping_ratio * np.sqrt(np.abs(values))
    loads = (model.force @ vectors)[:, :, None] / (2 * np.pi) ** 2

    def envelope(hertz: np.ndarray) -> np.ndarray:
        below = structural[:, :, None] - hertz[:, None] ** 2
        if model.damping_ratio:
            below += viscous[:, :, None] * hertz[:, None]
        motions = rows @ np.divide(loads, below, out=below).view(float)
        return np.asarray(np.abs(motions.view(complex)).max(axis=1))

    band = max(model.band_hz[0], 1e-6 * model.band_hz[1]), model.band_hz[1]
    hertz, steps = _search_points(viscous / 2 + np.sqrt(structural + viscous**2 / 4), band)
    for share in (0.9, 0.99):
        sizes = envelope(hertz)
        hertz, steps = _kept(sizes >= share * sizes.max(axis=1, keepdims=True), hertz, steps)
        hertz = np.clip(hertz[:, :, None] + steps[:, :, None] * CLOSER, *band).reshape(len(wheels), -1)
        steps = np.repeat(steps / 4, len(CLOSER), axis=1)
    sizes = envelope(hertz)
    return np.column_stack([sizes.max(axis=1), hertz[np.arange(len(wheels)), sizes.argmax(axis=1)]])
