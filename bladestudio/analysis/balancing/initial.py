"""The total unbalance of the rotor as assembled, and each joint's share in it."""

import math

import numpy as np

from bladestudio.analysis.balancing.batch import estimate
from bladestudio.analysis.balancing.joints import parameter_of, unbalance_of
from bladestudio.analysis.balancing.layout import check_rotor, masses_of
from bladestudio.analysis.balancing.rayleigh import exceeded
from bladestudio.analysis.balancing.results import UnbalanceResult
from bladestudio.core.errors import InputError
from bladestudio.model.balancing import Balancing

_NEARLY_ALL = 0.8


def _errors(settings: Balancing) -> tuple[np.ndarray, tuple[str, ...]]:
    """(2, joints) in rad and m, and the warnings of the batch if they come from it."""
    kink, offset = settings.errors.kink_mrad, settings.errors.offset
    warnings: tuple[str, ...] = ()
    if settings.errors.source != "typed":
        found = estimate(settings.rotor, settings.batch)
        upper, warnings = settings.errors.source == "upper limit", found.warnings
        kink, offset = (each.upper if upper else each.parameter for each in (found.kink_mrad, found.offset))
        if found.one_kink_mrad < _NEARLY_ALL * found.kink_mrad.parameter:
            warnings += (
                f"The batch's kink of {found.kink_mrad.parameter:.3g} mrad is the angle between the halves, "
                f"to which all joints add; one joint's is about {found.one_kink_mrad:.2g} mrad. The results "
                "err on the high side.",
            )
    joints = settings.rotor.joints
    kinks = [kink if joint.kink_mrad is None else joint.kink_mrad for joint in joints]
    offsets = [offset if joint.offset is None else joint.offset for joint in joints]
    return np.array([kinks, offsets], float) * np.array([[1e-3], [1]]), warnings


def initial_unbalance(settings: Balancing) -> UnbalanceResult:
    rotor, speed = settings.rotor, settings.service_rpm
    check_rotor(rotor)
    (errors, warnings), masses = _errors(settings), masses_of(rotor)
    if not errors.any():
        raise InputError("Every kink and offset is zero, so there is no unbalance. State the joint errors.")
    static, mass = unbalance_of(rotor, masses, errors).static, float(masses.mass.sum())
    parameter = float(parameter_of(static))
    return UnbalanceResult(
        parameter=parameter,
        limit=float(exceeded(parameter, settings.exceedance_percent / 100)),
        permissible=1e-3 * settings.grade * mass / (speed * math.pi / 30) if speed else None,
        mass=mass,
        errors=errors,
        contributions=np.abs(static).reshape(2, -1),
        names=tuple(joint.name for joint in rotor.joints),
        positions=np.array([joint.position for joint in rotor.joints]),
        exceedance_percent=settings.exceedance_percent,
        unit=settings.unit,
        warnings=warnings,
    )
