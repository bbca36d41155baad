"""The best correction planes: every allowed combination is tried, so no local minimum can mislead."""

from collections.abc import Callable

import numpy as np

from bladestudio.analysis.balancing.comparison import planes_of_halves
from bladestudio.analysis.balancing.joints import parameter_of
from bladestudio.analysis.balancing.layout import extent
from bladestudio.analysis.balancing.results import BestPlanes, CriticalResult, PlanesResult, UnbalanceResult
from bladestudio.analysis.balancing.schemes import Schemes
from bladestudio.core.errors import InputError
from bladestudio.core.progress import Progress, part
from bladestudio.model.balancing import Balancing

_STEPS = 50


def _places(settings: Balancing) -> np.ndarray:
    """The stated planes count as places that take weights."""
    rotor, planes = settings.rotor, settings.planes
    places = [each.position for each in rotor.parts if each.takes_weights]
    places += [z for _, z in planes if z is not None]
    if rotor.split is not None and None in (planes.c1, planes.c2):
        places.append(rotor.split)
    if settings.search == "anywhere":
        places += np.linspace(*extent(rotor), _STEPS + 1).round(9).tolist()
    return np.unique(places)


def _pairs(places: np.ndarray, gap: float) -> np.ndarray:
    """(pairs, 2)."""
    return places[np.argwhere(places - places[:, None] >= gap * (1 - 1e-9))]


def _with_worst(coefficients: np.ndarray) -> np.ndarray:
    """(…, modes + 1): the parameter of each mode, then the largest of them."""
    parameters = parameter_of(coefficients)
    return np.concatenate([parameters, parameters.max(axis=-1, keepdims=True)], axis=-1)


def _profile(pairs: np.ndarray, values: np.ndarray, first: int) -> list[tuple[int, float, float]]:
    return [
        (first + side, place, values[pairs[:, side] == place].min())
        for side in (0, 1)
        for place in np.unique(pairs[:, side])
    ]


def _best(
    scheme: int, found: list[tuple[np.ndarray, np.ndarray]], planes: np.ndarray, present: np.ndarray | None
) -> list[BestPlanes]:
    """`found` holds, for each pair of planes, its choices (pairs, 2) and their least values (pairs, aims)."""
    criticals = len(planes) - 1
    # One trim cannot serve all critical speeds, so scheme 4 has no planes for all.
    aims = criticals + (criticals > 1 and scheme != 4)
    return [
        BestPlanes(
            critical=aim + 1 if aim < criticals else None,
            scheme=scheme,
            planes=tuple(planes[aim]),
            parameter=found[0][1][:, aim].min(),
            present=None if present is None else present[aim],
            profile=np.vstack([_profile(p, values[:, aim], 2 * n) for n, (p, values) in enumerate(found)]),
        )
        for aim in range(aims)
    ]


def _in_halves(
    leaves: Callable[..., np.ndarray], lefts: np.ndarray, rights: np.ndarray, progress: Progress
) -> tuple[list[tuple[np.ndarray, np.ndarray]], np.ndarray]:
    by_left, partners, by_right = [], [], np.array(np.inf)
    for index, (a, c1) in enumerate(lefts):
        progress(index / len(lefts), "Searching for the best planes")
        values = _with_worst(leaves(a, c1, *rights.T))
        by_left.append(values.min(axis=0))
        partners.append(values.argmin(axis=0))
        by_right = np.minimum(by_right, values)
    winners = np.argmin(by_left, axis=0)
    planes = np.c_[lefts[winners], rights[np.array(partners)[winners, np.arange(len(winners))]]]
    return [(lefts, np.array(by_left)), (rights, by_right)], planes


def best_planes(
    settings: Balancing, initial: UnbalanceResult, modes: CriticalResult, progress: Progress
) -> PlanesResult:
    rotor, stated, halves = settings.rotor, settings.planes, planes_of_halves(settings)
    schemes, places = Schemes(rotor, initial.errors, modes), _places(settings)
    gap = settings.gap_percent / 100 * (rotor.supports[1] - rotor.supports[0])
    cure = "Let more parts take weights, let the planes lie anywhere, or lower the least gap."
    if not len(pairs := _pairs(places, gap)):
        raise InputError(f"No two places for weights lie the least gap apart. {cure}")
    values = _with_worst(schemes.two_planes(*pairs.T))
    a, b = stated.a, stated.b
    present = None if a is None or b is None else _with_worst(schemes.two_planes(a, b))
    best, warnings = _best(2, [(pairs, values)], pairs[values.argmin(axis=0)], present), []
    if rotor.split is not None:
        lefts, rights = pairs[pairs[:, 1] <= rotor.split], pairs[pairs[:, 0] >= rotor.split]
        if len(lefts) and len(rights):
            for index, leaves in enumerate((schemes.halves, schemes.trimmed)):
                found, planes = _in_halves(leaves, lefts, rights, part(progress, index / 2, (index + 1) / 2))
                best += _best(3 + index, found, planes, _with_worst(leaves(*halves)) if halves else None)
        else:
            warnings.append(f"The search leaves out schemes 3 and 4: a half has no pair of planes. {cure}")
    best.sort(key=lambda each: (each.critical or np.inf, each.scheme))
    return PlanesResult(best=tuple(best), unit=settings.unit, warnings=tuple(warnings))


def with_planes(settings: Balancing, best: BestPlanes) -> Balancing:
    """With the planes that were found. After scheme 2, C1 and C2 stay if they still lie between A and B."""
    a, *inner, b = best.planes
    kept = [z if z is not None and a < z < b else None for z in (settings.planes.c1, settings.planes.c2)]
    c1, c2 = inner or kept
    return settings.replace(planes=settings.planes.replace(a=a, c1=c1, c2=c2, b=b))
