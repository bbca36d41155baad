"""What the balancing analyses find.

Unbalances are in kg·m; `unit` is only how tables show them. A `parameter` is that of a Rayleigh law, and a
`limit` is the value that `exceedance_percent` of rotors exceed.
"""

from bladestudio.analysis.result import Result
from bladestudio.model.balancing import UnbalanceUnit
from bladestudio.model.base import Floats, Record


class RayleighFit(Record):
    """Of `sizes` (rotors,), with its confidence interval. Pearson's test is None for a small batch."""

    sizes: Floats
    parameter: float
    lower: float
    upper: float
    chi_squared: float | None = None
    degrees_of_freedom: int | None = None
    p_value: float | None = None


class BatchResult(Result):
    """Both fits are of the splitting joint: the kink in mrad and the offset in m.

    That kink is the angle between the halves' axes. `one_kink_mrad` is without what other joints add to it.
    """

    kink_mrad: RayleighFit
    offset: RayleighFit
    one_kink_mrad: float
    confidence_percent: float
    names: tuple[str, ...]


class UnbalanceResult(Result):
    """The total initial unbalance. `contributions` (2, joints) are the parameters due to each kink and each
    offset alone; `errors` (2, joints) are those of the kinks in rad and the offsets in m.
    """

    parameter: float
    limit: float
    permissible: float | None
    mass: float
    errors: Floats
    contributions: Floats
    names: tuple[str, ...]
    positions: Floats
    exceedance_percent: float
    unit: UnbalanceUnit

    @property
    def shares(self) -> Floats:
        """(2, joints): of the variance, so that they add up to 1."""
        return (self.contributions / (self.parameter or 1)) ** 2


class CriticalResult(Result):
    """shapes and slopes (modes, positions), with a peak deflection of 1, to which `modal_masses` belong.

    `bearing_forces` (modes,) is the larger bearing's force in N for each m of that peak; None for a table.
    """

    speeds_rpm: Floats
    modal_masses: Floats
    positions: Floats
    shapes: Floats
    slopes: Floats
    bearing_forces: Floats | None = None


class SchemeOutcome(Record):
    """The modal unbalance at one critical speed (from 1) under one scheme (1 to 4), and what it causes.

    `weight` is the parameter of the largest correction. `amplitude` is the most likely one, in m, where the
    rotor deflects most; the other vibration figures belong to the `limit`, and the velocity is r.m.s.
    """

    critical: int
    speed_rpm: float
    scheme: int
    rank: int
    parameter: float
    limit: float
    above_permissible_percent: float | None
    weight: float | None
    amplitude: float
    limit_amplitude: float
    bearing_velocity: float
    bearing_force: float | None


class BalancingResult(Result):
    """`parameters` (critical speeds, schemes) has 2 columns for a rotor that cannot be balanced in halves.

    Scheme 4 is trimmed for each critical speed in turn. `trims[i, j]` is the parameter at critical speed j
    when the trim is for i; it has no rows without that scheme.
    """

    parameters: Floats
    trims: Floats
    outcomes: tuple[SchemeOutcome, ...]
    permissible: float | None
    exceedance_percent: float
    unit: UnbalanceUnit


class BestPlanes(Record):
    """For one scheme and one critical speed, or for the worst of all if `critical` is None.

    `planes` holds A, C1, C2, B, or A, B for scheme 2. `present` is the parameter with the stated planes.
    `profile` (points, 3): a plane's index, its position, and the least parameter with it there.
    """

    critical: int | None
    scheme: int
    planes: tuple[float, ...]
    parameter: float
    present: float | None
    profile: Floats


class PlanesResult(Result):
    best: tuple[BestPlanes, ...]
    unit: UnbalanceUnit

    @property
    def overall(self) -> tuple[BestPlanes, ...]:
        """Those for the worst of all critical speeds, or for the only one."""
        return tuple(each for each in self.best if each.critical is None) or self.best
