"""The mode that the user has selected. Each function raises `Unavailable` without one."""

import numpy as np

from bladestudio.analysis.modes.shapes import Mode, modal_stress, mode_at
from bladestudio.presentation.context import Context, Unavailable


def picked_mode(context: Context) -> Mode:
    sweep, pick = context.result("modes"), context.pick
    if pick is None:
        raise Unavailable("Select a mode.")
    place = pick.nodal_diameter, pick.speed_rpm, pick.number
    return context.cached("mode", (sweep.fingerprint, place), lambda: mode_at(sweep, *place))


def picked_stress(context: Context) -> np.ndarray:
    """Complex (n, 6), in Pa."""
    sweep, mode = context.result("modes"), picked_mode(context)
    key = sweep.fingerprint, mode.nodal_diameter, mode.speed_rpm, mode.number
    return context.cached("mode stress", key, lambda: modal_stress(sweep, mode))
