"""Quasi-steady damping of bending: a velocity V across the flow W changes the incidence by V/W."""

import numpy as np
from scipy.interpolate import PchipInterpolator

from bladestudio.analysis.damping.results import LEAST_SLOPE, LiftResult
from bladestudio.core.errors import InputError
from bladestudio.model.damping_tools import LiftCurve

_QUASI_STEADY = 0.1
"""The reduced frequency on the half chord up to which the wake's lag is small."""


def _size(curve: LiftCurve, slope: float) -> tuple[float | None, list[str]]:
    """δ = c / (2 m f), with c = ½ ρ W b dC/dα for each unit of span."""
    if not (curve.gas_density and curve.velocity and curve.chord and curve.line_mass and curve.frequency_hz):
        return None, []
    decrement = (
        curve.gas_density * curve.velocity * curve.chord * slope / (4 * curve.line_mass * curve.frequency_hz)
    )
    reduced = np.pi * curve.frequency_hz * curve.chord / curve.velocity
    doubt = (
        f"The reduced frequency is {reduced:.2g}. Above {_QUASI_STEADY:g} the flow is not quasi-steady, and "
        "the true damping may be half of this or less."
    )
    return decrement, [doubt] if reduced > _QUASI_STEADY else []


def lift_damping(curve: LiftCurve) -> LiftResult:
    """The flow damps where the lift rises, and feeds the vibration where it falls."""
    angles, lifts = np.array([(point.incidence_deg, point.lift) for point in curve.points]).T
    at = curve.incidence_deg
    if not angles[0] <= at <= angles[-1]:
        raise InputError(
            f"Incidence: {at:g}° is outside the lift curve, {angles[0]:g}° to {angles[-1]:g}°. Add rows."
        )
    smooth = PchipInterpolator(angles, lifts)  # It adds no stall that the points do not have.
    slope, rising = float(np.degrees(smooth(at, 1))), np.diff(lifts) > 0
    turns = angles[1:-1][rising[1:] != rising[:-1]]
    stall = float(turns[np.abs(turns - at).argmin()]) if len(turns) else None
    decrement, warnings = _size(curve, slope)
    if slope <= LEAST_SLOPE:
        warnings.insert(
            0, f"Stall flutter: at {at:g}° the lift no longer rises, so the flow can feed the vibration."
        )
    elif stall is not None and abs(stall - at) < curve.margin_deg:
        warnings.insert(
            0, f"Risk of stall flutter: the lift curve turns at {stall:g}°, only {abs(stall - at):.2g}° away."
        )
    elif min(at - angles[0], angles[-1] - at) < curve.margin_deg:
        warnings.append("The lift curve ends within the margin, so stall may be nearer than it shows.")
    drawn = np.union1d(np.linspace(angles[0], angles[-1], 200), angles)
    return LiftResult(
        decrement=decrement,
        slope=slope,
        lift=float(smooth(at)),
        stall_deg=stall,
        incidence_deg=drawn,
        lifts=smooth(drawn),
        slopes=np.degrees(smooth(drawn, 1)),
        warnings=tuple(warnings),
    )
