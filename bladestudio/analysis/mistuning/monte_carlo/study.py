"""The Monte Carlo study: how far random mistuning raises the largest response."""

import time
from collections.abc import Callable, Iterator
from contextlib import closing
from itertools import repeat

from bladestudio.analysis.mistuning.model import Deviations, whitehead_bound
from bladestudio.analysis.mistuning.monte_carlo import wheel
from bladestudio.analysis.mistuning.monte_carlo.results import MonteCarloResult, ScatterLevel
from bladestudio.analysis.mistuning.monte_carlo.sampling import Judge, Scatter, batches, solve_batch
from bladestudio.analysis.mistuning.monte_carlo.weibull import fit_weibull
from bladestudio.analysis.mistuning.wheel import wheel_deviations
from bladestudio.analysis.modes.results import SweepResult
from bladestudio.core.errors import SolveError
from bladestudio.core.pool import Pool, in_order, open_pool
from bladestudio.core.progress import InterimStep, Progress, Ticker, part, silent
from bladestudio.model.mistuning_studies import MonteCarlo
from bladestudio.model.project import Project

_REDRAW_S = 0.25
_RECHECK_TOLERANCE = 0.01
_POOR_FIT = 0.05


def _levels(settings: MonteCarlo) -> list[tuple[float, int]]:
    """Percent and samples, the main level first. The curve is finest at small scatter, where it is steep."""
    steps = range(1, settings.curve_levels + 1)
    curve = [float(f"{settings.curve_to_percent * (k / len(steps)) ** 2:.2g}") for k in steps]
    others = sorted({min(each, settings.curve_to_percent) for each in curve} - {settings.scatter_percent})
    return [
        (settings.scatter_percent, settings.samples),
        *((each, settings.curve_samples) for each in others),
    ]


def _growing(
    pool: Pool, judge: Judge, settings: MonteCarlo, tick: Callable[[], None]
) -> Iterator[tuple[ScatterLevel, ...]]:
    """The levels so far, after each batch."""
    done: tuple[ScatterLevel, ...] = ()
    for percent, count in _levels(settings):
        level = ScatterLevel(scatter_percent=percent)
        tasks = zip(repeat(Scatter.of(settings, percent)), batches(judge.model, range(count)))
        for peaks in in_order(pool, tasks, tick):
            level = level.plus(peaks, judge.model.band_hz)
            yield (*done, level)
        done = (*done, level)


def simulate(
    judge: Judge, base: Deviations, settings: MonteCarlo, progress: Progress = silent
) -> MonteCarloResult:
    """Each report of progress is a `InterimStep` that carries the result so far."""
    tick, total, due = Ticker(progress), sum(count for _, count in _levels(settings)), 0.0
    baseline = judge.baseline

    def result(levels: tuple[ScatterLevel, ...]) -> MonteCarloResult:
        return MonteCarloResult(
            baseline=baseline, quantity=settings.quantity, main=levels[0], curve=levels[1:]
        )

    tick.report(0.0, "Starting the samples")
    with closing(open_pool(solve_batch, (judge, base))) as pool:
        for levels in _growing(pool, judge, settings, tick):
            if time.monotonic() >= due and levels[0].factors.size:
                step = InterimStep(f"Sampling a scatter of {levels[-1].scatter_percent:g} %", result(levels))
                tick.report(sum(level.samples for level in levels) / total, step)
                due = time.monotonic() + _REDRAW_S
    if not levels[0].factors.size:
        raise SolveError("Every random wheel flutters, so none has a steady response. Add damping.")
    found = result(levels).replace(weibull=fit_weibull(levels[0].factors, whitehead_bound(baseline.blades)))
    return found.replace(warnings=(*judge.warnings(), *_warnings(found)))


def _warnings(result: MonteCarloResult) -> Iterator[str]:
    levels, main, bound = (result.main, *result.curve), result.main, whitehead_bound(result.baseline.blades)
    total = sum(level.samples for level in levels)
    if count := sum(level.fluttering for level in levels):
        yield (
            f"{count} of {total} random wheels flutter. The statistics leave them out, and so flatter the "
            "design."
        )
    if count := sum(level.at_band_end for level in levels):
        yield (
            f"{count} of {total} random wheels have their largest response on an end of the band, so their "
            "resonance lies outside it and their factor is too low. Widen the band."
        )
    if main.worst_factor >= bound:
        yield (
            f"A factor of {main.worst_factor:.3g} passes Whitehead's limit of {bound:.3g}, which holds for "
            "the amplitude in one isolated family. No Weibull law is fitted."
        )
    # The second term is what chance alone gives in 95 % of studies (Kolmogorov).
    elif result.weibull and result.weibull.misfit > _POOR_FIT + 1.36 / main.factors.size**0.5:
        yield (
            f"The Weibull law misses the samples' distribution by {100 * result.weibull.misfit:.0f} %. Use "
            "the samples' own percentiles."
        )


def run(project: Project, sweep: SweepResult, progress: Progress) -> MonteCarloResult:
    settings = project.studies.monte_carlo
    base = wheel.tuned(sweep)
    if settings.about == "pattern":
        base = wheel_deviations(project, sweep, lambda *_: progress(0.0, "Deviations of the blades"))
    own = Scatter.of(settings, settings.scatter_percent)
    widest = Scatter.of(settings, max(_levels(settings))[0])
    checks = [scatter.wheel(index, base) for scatter in {own: 0, widest: 0} for index in range(4)]
    extremes = widest.extremes(base)
    model = wheel.model_for(project, sweep, checks, extremes, part(progress, 0, 0.15))
    result = simulate(Judge.of(model, settings.measure), base, settings, part(progress, 0.15, 0.9))

    # The model was sized on ordinary wheels. The worst one is localised, and matters most.
    worst = own.wheel(result.main.worst_sample, base)
    step = InterimStep("Checking the worst wheel", result)
    model = wheel.model_for(
        project, sweep, [worst], extremes, lambda done, _: progress(0.9 + done / 10, step)
    )
    error = Judge.of(model, settings.measure).factor(worst) / result.main.worst_factor - 1
    if abs(error) <= _RECHECK_TOLERANCE:
        return result
    warning = (
        f"The worst wheel's factor changes by {100 * error:+.2g} % in a reduced model built for it alone: "
        "the samples strain the model. Lower the scatter or the curve's end, or check that wheel by finite "
        "elements."
    )
    return result.replace(warnings=(*result.warnings, warning))
