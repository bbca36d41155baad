"""The analyses that choose a pattern: the order of a set, the worst case, and two types of blade."""

from collections.abc import Iterator

import numpy as np

from bladestudio.analysis.mistuning.model import Deviations
from bladestudio.analysis.mistuning.monte_carlo import wheel
from bladestudio.analysis.mistuning.monte_carlo.sampling import Judge, Scatter, percent_of, stiffness_of
from bladestudio.analysis.mistuning.monte_carlo.tally import Tally
from bladestudio.analysis.mistuning.studies.intentional import TypeSearch, square_waves
from bladestudio.analysis.mistuning.studies.order import OrderSearch
from bladestudio.analysis.mistuning.studies.results import (
    BladeOrderResult,
    Fitting,
    IntentionalPatternResult,
    WorstPatternResult,
)
from bladestudio.analysis.mistuning.studies.unbalance import Balance
from bladestudio.analysis.mistuning.studies.worst import steady_peak, worst_pattern
from bladestudio.analysis.modes.results import SweepResult
from bladestudio.core.errors import InputError, SolveError
from bladestudio.core.progress import Progress, Ticker, part
from bladestudio.model.blades import blades_of
from bladestudio.model.mistuning import Mistuning
from bladestudio.model.mistuning_studies import BladeOrder
from bladestudio.model.project import Project

_RANDOM_ORDERS = range(1000)
_WITH_ERROR = range(1000, 1200)
_UNSEEN = range(1000, 2000)
"""Samples that no search uses, and which therefore do not flatter its choice."""
_FRAGILE = 1.1


def _tally(factors: np.ndarray) -> Tally:
    return Tally().plus(factors[np.isfinite(factors)])


def _flutter(factors: np.ndarray, what: str) -> Iterator[str]:
    if count := int(np.isinf(factors).sum()):
        yield f"{count} of {len(factors)} {what} flutter. The statistics leave them out."


def _balance(settings: BladeOrder) -> Balance:
    weights = np.array([blade.moment_weight or 0.0 for blade in settings.blades])
    disk = settings.disk_unbalance * np.exp(1j * np.radians(settings.disk_angle_deg))
    return Balance(weights, complex(disk), settings.unbalance_limit or np.inf)


def _fitting(search: OrderSearch, order: np.ndarray, settings: BladeOrder) -> Fitting:
    factor, unbalance = search.factor(order), search.balance.of(order)
    fitting = Fitting(factor=factor if np.isfinite(factor) else None)
    if any(blade.moment_weight is None for blade in settings.blades):
        return fitting
    return fitting.replace(unbalance=abs(unbalance), unbalance_deg=np.angle(unbalance, deg=True) % 360)


def order_blades(project: Project, sweep: SweepResult, progress: Progress) -> BladeOrderResult:
    settings, count = project.studies.blade_order, len(wheel.tuned(sweep).stiffness)
    if len(settings.blades) != count:
        raise InputError(
            f"The set has {len(settings.blades)} blades, and the wheel {count} slots. List one blade for "
            "each slot."
        )
    pattern = settings.pattern(tuple(blade.value for blade in settings.blades))
    blades = Deviations(blades_of(Mistuning(patterns=(pattern,)), count).modulus)
    error = Scatter(settings.error_percent / 100, "frequency", settings.seed)

    def shuffled(index: int) -> Deviations:
        return blades.reordered(np.random.default_rng([settings.seed, 1, index + 1]).permutation(count))

    checks = [blades, *map(shuffled, range(4))]
    model = wheel.model_for(project, sweep, checks, error.extremes(blades), part(progress, 0, 0.15))
    judge, tick = Judge.of(model, settings.measure), Ticker(part(progress, 0.15, 1))
    search = OrderSearch(judge, blades, _balance(settings), error, tick)
    order = search.best(settings.trials, settings.seed)
    tick.report(0.8, "Comparing with random orders")
    random = judge.factors(shuffled, _RANDOM_ORDERS, tick)
    erring = search.factors_with_error(order, _WITH_ERROR)
    factor = search.factor(order)
    warnings = [
        *judge.warnings(),
        *_flutter(random, "random orders"),
        *_flutter(erring, "wheels in the best order, with the measuring error,"),
    ]
    if (upper := _tally(erring).percentile(95) if np.isfinite(erring).any() else 0) > _FRAGILE * factor:
        warnings.append(
            f"With the measuring error, this order's factor of {factor:.3g} becomes {upper:.3g} or more in "
            "one wheel of twenty. Design to that, or measure more closely."
        )
    return BladeOrderResult(
        baseline=judge.baseline,
        settings=settings,
        order=order,
        frequency_percent=percent_of(blades.stiffness[order], "frequency"),
        best=_fitting(search, order, settings),
        listed=_fitting(search, np.arange(count), settings),
        random=_tally(random),
        random_orders=len(random),
        beaten=int((random > factor).sum()),
        with_error=_tally(erring),
        warnings=tuple(warnings),
    )


def find_worst(project: Project, sweep: SweepResult, progress: Progress) -> WorstPatternResult:
    settings, count = project.studies.worst_pattern, len(wheel.tuned(sweep).stiffness)
    low, high = stiffness_of(np.array([-1, 1]) * settings.tolerance_percent / 100, settings.quantity)
    checks = list(map(Deviations, np.random.default_rng(0).uniform(low, high, (4, count))))
    model = wheel.model_for(project, sweep, checks, (1 + low, 1 + high), part(progress, 0, 0.15))
    judge, tick = Judge.of(model, settings.measure), Ticker(part(progress, 0.15, 0.85))
    worst = Deviations(worst_pattern(judge, (low, high), settings.starts, settings.seed, tick))
    # A search exploits a model's errors too, so the answer comes from a model checked on this very wheel.
    model = wheel.model_for(project, sweep, [*checks, worst], (1 + low, 1 + high), part(progress, 0.85, 1))
    judge = Judge.of(model, settings.measure)
    peak = steady_peak(judge, worst)
    return WorstPatternResult(
        baseline=judge.baseline,
        quantity=settings.quantity,
        percent=percent_of(worst.stiffness, settings.quantity),
        factor=peak.value,
        frequency_hz=peak.frequency_hz,
        blade=peak.blade + 1,
        warnings=tuple(judge.warnings()),
    )


def mix_types(project: Project, sweep: SweepResult, progress: Progress) -> IntentionalPatternResult:
    settings, tuned = project.studies.intentional_pattern, wheel.tuned(sweep)
    stiff, soft = stiffness_of(np.array([1, -1]) * settings.difference_percent / 200, settings.quantity)
    scatter = Scatter(settings.scatter_percent / 100, settings.quantity, settings.seed)
    waves = np.array(square_waves(len(tuned.stiffness)))
    bases = [tuned, *(Deviations(soft + (stiff - soft) * waves[k]) for k in (0, len(waves) // 2, -1))]
    checks = [scatter.wheel(index, base) for index, base in enumerate(bases)]
    model = wheel.model_for(project, sweep, checks, scatter.extremes(bases[1]), part(progress, 0, 0.15))
    judge, tick = Judge.of(model, settings.measure), Ticker(part(progress, 0.15, 1))
    search = TypeSearch(judge, (stiff, soft), scatter, tick)
    types = search.best(settings.candidates)
    tick.report(0.8, "Judging the pattern on new random wheels")
    chosen = search.wheel(types)
    scattered, plain = search.factors(chosen, _UNSEEN), search.factors(tuned, _UNSEEN)
    if np.isinf(scattered).all() or np.isinf(plain).all():
        raise SolveError("Every random wheel flutters, so none has a steady response. Add damping.")
    warnings = [
        *judge.warnings(),
        *_flutter(scattered, "wheels with the pattern"),
        *_flutter(plain, "wheels without it"),
    ]
    if _tally(scattered).percentile(95) >= _tally(plain).percentile(95):
        warnings.append(
            "No pattern tried does better than blades of one type. Try a larger difference, or use one type."
        )
    return IntentionalPatternResult(
        baseline=judge.baseline,
        quantity=settings.quantity,
        type_a=np.array(types),
        percent=np.where(types, 0.5, -0.5) * settings.difference_percent,
        factor=factor if np.isfinite(factor := judge.factor(chosen)) else None,
        scattered=_tally(scattered),
        plain=_tally(plain),
        warnings=tuple(warnings),
    )
