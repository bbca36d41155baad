"""What the search for a detuned design knows of the neighbourhood of one solved design."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bladestudio.analysis.design.designs import SolvedShape
from bladestudio.analysis.design.equilibrium import Equilibrium
from bladestudio.analysis.design.meshes import Motion
from bladestudio.analysis.design.sensitivity import frequency_rates, mass_rate, stress_rates
from bladestudio.analysis.modes.shapes import frequencies_at
from bladestudio.core.progress import Progress, Ticker, part
from bladestudio.model.project import Project

_WIDEST_RATIO = 1.5
"""Of the speeds that share one set of sensitivities."""
_MOST_SPEEDS = 6
_HOT_SHARE = 0.5
_HOT_NODES = 300


@dataclass(frozen=True)
class Slopes:
    """Per unit of each dimension, along the first axis.

    `squares` (n, nodal diameters, modes, bands, points) are those of half the frequency's square, which
    changes little with speed. `mass` (n,) is a share. `stress` (n, hot) belongs to the most stressed nodes,
    and it and their own stress `hot` are shares of the peak.
    """

    squares: np.ndarray
    mass: np.ndarray
    hot: np.ndarray
    stress: np.ndarray


def _shared_speeds(speeds: np.ndarray) -> np.ndarray:
    """For each of `speeds`, the middle of the group that it falls in."""
    floor = max(speeds.min(), speeds.max() / 20)
    widest = max(_WIDEST_RATIO, (speeds.max() / floor) ** (1 / _MOST_SPEEDS))
    shared = np.full(speeds.shape, np.nan)
    while (left := np.isnan(shared)).any():
        group = left & (speeds <= widest * max(speeds[left].min(), floor))
        shared[group] = (speeds[group].min() + speeds[group].max()) / 2
    return shared


def slopes_of(
    project: Project,
    solved: SolvedShape,
    motions: Sequence[Motion],
    speeds: np.ndarray,
    excited: set[int | None],
    progress: Progress,
) -> Slopes:
    """At the `speeds` (bands, points). Only the `excited` nodal diameters get any."""
    sweep, limits, count = solved.sweep, project.detuning.limits, len(motions)
    squares = np.zeros((count, *sweep.frequencies_hz[:, 0].shape, *speeds.shape))
    rows = [row for row, diameter in enumerate(sweep.nodal_diameters) if diameter in excited]
    shared = _shared_speeds(speeds)
    for done, speed in enumerate(groups := np.unique(shared).tolist() if motions else []):
        step = part(progress, 0.8 * done / len(groups), 0.8 * (done + 1) / len(groups))
        state = Equilibrium(sweep.solid, speed, sweep.prestress == "large", Ticker(part(step, 0, 0)))
        rates = np.zeros(squares.shape[:3])
        rates[:, rows] = frequency_rates(
            sweep, state, motions, [sweep.nodal_diameters[r] for r in rows], step
        )
        squares[..., shared == speed] = (rates * frequencies_at(sweep, speed))[..., None]
    hot, stress, peak = np.ones(1), np.zeros((count, 1)), solved.static.peak_von_mises
    if motions and peak and (limits.stress_limit or limits.stress_rise_percent is not None):
        settings, tick = project.static, Ticker(part(progress, 0.8, 1))
        state = Equilibrium(sweep.solid, settings.speed_rpm, settings.prestress == "large", tick)
        shares = state.on(sweep.solid).von_mises(state.displacement) / peak
        nodes = np.argsort(-shares)[: min(_HOT_NODES, int((shares > _HOT_SHARE).sum()))]
        hot, stress = shares[nodes], np.zeros((count, len(nodes)))
        for row, motion in zip(stress, motions, strict=True):
            tick()
            row[:] = stress_rates(state, motion)[nodes] / peak
    return Slopes(squares, np.array([mass_rate(sweep.solid, motion) for motion in motions]), hot, stress)
