"""What the response analysis finds. SI unless a name says otherwise; an amplitude is zero to peak.

Under order k the meshed sector moves as Re(motion × exp(iωt)), with ω = kΩ, and sector j as that times
exp(2πi jk/N) along its own axes. The `nodal_diameter` here is therefore always signed, with or without
Coriolis forces: negative for a wave that runs with the rotation. Give that one to `SweepFields.stress`.
"""

from bladestudio.analysis.resonance.results import Resonance
from bladestudio.analysis.result import Result
from bladestudio.model.base import Floats, Numbers, Record
from bladestudio.model.damping import Damping
from bladestudio.model.loads import SpeedLaw


class OrderLoad(Record):
    """The forces of one source at one order, at a level of 1 on its `law`.

    generalized (q,) acts on the coordinates of the pencil. remainder (triples, 3) is the static response
    that the pencil lacks. Loads that are not `phased` add to the others at the worst phase.
    """

    source: str
    law: SpeedLaw
    phased: bool
    generalized: Numbers
    remainder: Numbers


class OrderResponse(Record):
    """The steady response to one order at rising `speeds_rpm` (p,), which crowd round each peak.

    amplitude (p,) is the largest displacement of any node. The motion at point i is coordinates[i] (r,)
    on the shapes that `equations.shapes_of` gives: the columns of `weights` on the sweep's basis, then the
    remainder of each load. The curve stops where the order passes the solved modes. It is empty, with a
    `message`, if there is no force or a resonance of this order has no positive damping.
    """

    order: int
    nodal_diameter: int | None
    loads: tuple[OrderLoad, ...]
    speeds_rpm: Floats
    amplitude: Floats
    coordinates: Numbers
    weights: Numbers
    message: str = ""


class Peak(Record):
    """The greatest steady response near one row of the resonance table; of a near miss, that at its speed.

    `amplitude` is the largest displacement, and `node` has it. Without a force or a positive damping the
    numbers are None and `message` says why. `coordinates` are as in `OrderResponse`.
    For a pass through the peak: `modal_forces` (loads,) is each load's pull on the mode at a level of 1,
    and the natural frequency runs as `natural_hz` (3,), a polynomial in rpm from the resonance's speed with
    the constant first.
    """

    resonance: Resonance
    nodal_diameter: int | None
    speed_rpm: float | None = None
    frequency_hz: float | None = None
    damping_ratio: float | None = None
    amplitude: float | None = None
    node: int | None = None
    message: str = ""
    coordinates: Numbers | None = None
    modal_forces: Numbers | None = None
    natural_hz: Floats | None = None


class Flutter(Record):
    """A solved mode whose total damping is negative, between these speeds of the sweep."""

    nodal_diameter: int | None
    label: str
    damping_ratio: float
    from_rpm: float
    to_rpm: float


class Placement(Record):
    """How a point force or a pressure field fits the mesh. `distance` is the largest from point to mesh.

    Of pressures: `error_percent` is the RMS difference between the given ones and the mapped field read
    back at their points, over their RMS; `covered_percent` is the share of the blade's area that got any.
    """

    source: str
    item: str
    distance: float
    node: int | None = None
    error_percent: float | None = None
    covered_percent: float | None = None


class ResponseResult(Result):
    """`peaks` has one entry for each row of the resonance table, and `orders` one for each of its orders.

    `from_rpm` and `to_rpm` are the ends of the sweep.
    """

    peaks: tuple[Peak, ...]
    orders: tuple[OrderResponse, ...]
    damping: Damping
    from_rpm: float
    to_rpm: float
    flutter: tuple[Flutter, ...] = ()
    placements: tuple[Placement, ...] = ()
