"""The four schemes with the stated planes: their ranking, their weights and the vibration that they leave."""

from itertools import pairwise

import numpy as np

from bladestudio.analysis.balancing.joints import parameter_of, split_readings
from bladestudio.analysis.balancing.layout import check_on_rotor, masses_of, millimetres
from bladestudio.analysis.balancing.rayleigh import exceedance, exceeded
from bladestudio.analysis.balancing.results import (
    BalancingResult,
    CriticalResult,
    SchemeOutcome,
    UnbalanceResult,
)
from bladestudio.analysis.balancing.schemes import Schemes
from bladestudio.core.errors import InputError
from bladestudio.model.balancing import Balancing
from bladestudio.model.rotor import SAME_PLACE

Planes = tuple[float, float, float, float]

_HEAVY = 5
"""A correction is heavy at this many times the rotor's unbalance as a machine reads it at the bearings."""
_ROUNDING = 1e-9


def planes_of_halves(settings: Balancing) -> Planes | None:
    """A, C1, C2 and B, if the rotor splits and each half has its two planes. Raises `InputError`."""
    planes, split = settings.planes, settings.rotor.split
    check_on_rotor(settings.rotor, {f"Plane {name.upper()}": z for name, z in planes if z is not None})
    if split is None or planes.a is None or planes.b is None:
        return None
    c1, c2 = (split if z is None else z for z in (planes.c1, planes.c2))
    for name, side, overshoot in (("C1", "left", c1 - split), ("C2", "right", split - c2)):
        if overshoot > SAME_PLACE:
            raise InputError(
                f"Plane {name} is not on the {side} half: the rotor splits at {millimetres(split)}. Move the "
                "plane, or leave it empty."
            )
    return (planes.a, c1, c2, planes.b) if min(c1 - planes.a, planes.b - c2) >= SAME_PLACE else None


def _largest_weight(schemes: Schemes, planes: Planes, first: np.ndarray, second: np.ndarray) -> float:
    """With these weights in C1 and C2, and those in A and B that restore the balance: equation (20)."""
    a, c1, c2, b = planes
    in_a, in_b = schemes.weights("whole", a, b)
    on_b = (first * (c1 - a) + second * (c2 - a)) / (b - a)
    inner = [first + second] if c2 - c1 < SAME_PLACE else [first, second]
    return float(parameter_of(np.array([in_a - first - second + on_b, in_b - on_b, *inner])).max())


def _trims(schemes: Schemes, planes: Planes) -> tuple[np.ndarray, list[float | None]]:
    """For the trim of each critical speed: the parameter at all of them, and its largest weight.

    The trim is the lightest pair of weights in C1 and C2, with counterweights in A and B that keep the
    low-speed balance. It has no weight where the mode runs straight through the planes: then none acts.
    """
    a, c1, c2, b = planes
    before, (first, second) = schemes.halves(*planes), schemes.inner_weights(*planes)
    bows = np.array([schemes.bow(a, c1, b), schemes.bow(a, c2, b)])
    trims, weights = [], []
    for bow, excess in zip(bows.T, before - schemes.trimmed(*planes), strict=True):
        acts = bow @ bow > 1e-12
        added = -np.outer(bow, excess) * (1 / (bow @ bow) if acts else 0)
        trims.append(parameter_of(before + bows.T @ added))
        needless = parameter_of(excess) <= _ROUNDING * parameter_of(schemes.unbalanced()).max()
        weight = _largest_weight(schemes, planes, first + added[0], second + added[1])
        weights.append(weight if acts or needless else None)
    return np.array(trims), weights


def _weight_warnings(weights: list[list[float | None]], reading: float) -> list[str]:
    warnings = []
    if (heaviest := max(weight or 0 for weight in weights[0][:3])) > _HEAVY * reading:
        warnings.append(
            f"The correction planes lie so close that the weights are {heaviest / reading:.0f} times the "
            "rotor's unbalance. Move them apart."
        )
    for number, (*others, trim) in enumerate(weights, 1):
        if len(others) == 3 and (trim is None or trim > _HEAVY * max(reading, others[2] or 0)):
            warnings.append(
                f"Mode {number} runs almost straight through planes A, C and B, so scheme 4 needs very heavy "
                "weights for it, or must give up the low-speed balance. Move a plane, or use scheme 3."
            )
    return warnings


def _speed_warnings(settings: Balancing, speeds: np.ndarray) -> list[str]:
    warnings, service = [], settings.service_rpm
    cut_short = settings.modes.source == "shaft" and len(speeds) == settings.modes.count
    if cut_short and service and speeds.max() < service:
        warnings.append(
            f"Every critical speed listed lies below the service speed of {service:.0f} rpm, so the rotor "
            "may pass through more. Ask for more critical speeds."
        )
    for low, high in pairwise(np.argsort(speeds)):
        if speeds[high] / speeds[low] - 1 < 4 * settings.damping_percent / 100:
            warnings.append(
                f"The peaks of critical speeds {low + 1} and {high + 1} overlap at this damping. The "
                "vibration counts one mode at a time, and may be too low."
            )
    return warnings


def compare(settings: Balancing, initial: UnbalanceResult, modes: CriticalResult) -> BalancingResult:
    rotor, a, b = settings.rotor, settings.planes.a, settings.planes.b
    assert a is not None and b is not None
    planes, schemes = planes_of_halves(settings), Schemes(rotor, initial.errors, modes)
    left = [schemes.unbalanced(), schemes.two_planes(a, b)]
    two_planes = float(parameter_of(np.array(schemes.weights("whole", a, b))).max())
    weights: list[list[float | None]] = [[None, two_planes] for _ in modes.speeds_rpm]
    trims, warnings = np.zeros((0, len(weights))), _speed_warnings(settings, modes.speeds_rpm)
    if planes:
        left += [schemes.halves(*planes), schemes.trimmed(*planes)]
        trims, trim_weights = _trims(schemes, planes)
        in_halves = _largest_weight(schemes, planes, *schemes.inner_weights(*planes))
        weights = [[None, two_planes, in_halves, weight] for weight in trim_weights]
        if split_readings(rotor, masses_of(rotor), a, b) is None:
            warnings.append(
                "Readings on this rotor cannot tell a kink at the split from an offset, which scheme 4 "
                "relies on. State the parts of both halves, with their inertias."
            )
    elif rotor.split is None:
        warnings.append("Schemes 3 and 4 are left out. Under Joints, switch Splits here on for one joint.")
    else:
        warnings.append(
            f"Schemes 3 and 4 are left out: the rotor splits at {millimetres(rotor.split)}, and they need "
            "plane A to the left of that and plane B to the right."
        )
    parameters = parameter_of(np.array(left)).T
    parameters[parameters < _ROUNDING * parameters.max()] = 0
    reading = float(parameter_of(np.array(schemes.weights("whole", *rotor.supports))).max())
    at_bearings = np.abs(schemes.shape_at(np.array(rotor.supports))).max(axis=0)
    outcomes = []
    for (mode, scheme), parameter in np.ndenumerate(parameters):
        limit, speed = float(exceeded(parameter, settings.exceedance_percent / 100)), modes.speeds_rpm[mode]
        per_unbalance = 1 / (2 * settings.damping_percent / 100 * modes.modal_masses[mode])
        peak, permissible, forces = limit * per_unbalance, initial.permissible, modes.bearing_forces
        outcomes.append(
            SchemeOutcome(
                critical=mode + 1,
                speed_rpm=speed,
                scheme=scheme + 1,
                rank=1 + int((parameters[mode] < (1 - _ROUNDING) * parameter).sum()),
                parameter=parameter,
                limit=limit,
                above_permissible_percent=permissible and 100 * float(exceedance(permissible, parameter)),
                weight=weights[mode][scheme],
                amplitude=parameter * per_unbalance,
                limit_amplitude=peak,
                bearing_velocity=peak * at_bearings[mode] * speed * np.pi / 30 / np.sqrt(2),
                bearing_force=None if forces is None else peak * forces[mode],
            )
        )
    return BalancingResult(
        parameters=parameters,
        trims=trims,
        outcomes=tuple(outcomes),
        permissible=initial.permissible,
        exceedance_percent=settings.exceedance_percent,
        unit=settings.unit,
        warnings=(*warnings, *(_weight_warnings(weights, reading) if reading else ())),
    )
