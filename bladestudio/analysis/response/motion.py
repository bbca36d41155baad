"""The motion of a solved response: complex, (blocks, 3), in m, with the signed nodal diameter of its
`Peak` or `OrderResponse`.
"""

import numpy as np

from bladestudio.analysis.modes.results import SweepResult
from bladestudio.analysis.response.equations import ResponseEquations, motion_of
from bladestudio.analysis.response.results import OrderResponse, Peak, ResponseResult
from bladestudio.core.errors import InputError


def order_response(response: ResponseResult, order: int) -> OrderResponse:
    for each in response.orders:
        if each.order == order:
            return each
    known = ", ".join(str(each.order) for each in response.orders[:20])
    raise InputError(f"No source gives order {order}. Use one of {known}, or add a source.")


def peak_motion(sweep: SweepResult, response: ResponseResult, peak: Peak) -> np.ndarray:
    """The steady motion at a peak. Raises `InputError` with the peak's message if it has none."""
    if peak.coordinates is None:
        raise InputError(peak.message)
    curve = order_response(response, peak.resonance.order)
    return motion_of(sweep, curve.weights, curve.loads, peak.coordinates)


def order_motion(sweep: SweepResult, response: ResponseResult, order: int, speed_rpm: float) -> np.ndarray:
    """The steady motion at any speed that the order's curve covers; elsewhere it raises `InputError`."""
    curve = order_response(response, order)
    if curve.message:
        raise InputError(curve.message)
    equations = ResponseEquations.of(sweep, curve.nodal_diameter, curve.loads, response.damping)
    state = equations.at(speed_rpm)
    if speed_rpm > curve.speeds_rpm[-1] * (1 + 1e-9):
        raise InputError(
            f"Past {curve.speeds_rpm[-1]:.0f} rpm order {order} lies above the solved modes. Solve for more."
        )
    return equations.motion(np.hstack(equations.solve(state, np.array([order * speed_rpm / 60])))[0])
