"""The results of the blade as a beam. SI unless a name says otherwise."""

from bladestudio.analysis.result import Result
from bladestudio.model.base import Floats, Record
from bladestudio.model.beam import Ends


class BeamSections(Record):
    """Arrays (s,) from root to tip. `fibre` is None where it is not known at every station.

    The centroid and the shear centre (s, 2) are given by Y and Z.
    """

    radius: Floats
    area: Floats
    flap_inertia: Floats
    edge_inertia: Floats
    torsion_constant: Floats
    setting_deg: Floats
    centroid: Floats
    shear_centre: Floats
    fibre: Floats | None


class UniformBeam(Record):
    """The exact flapwise modes, at rest, of a beam that has the root's section throughout.

    shapes, stresses (modes, p): at even steps along the span, each with a peak of 1. `peak_stress` (modes,)
    is per m of peak deflection. A rigid swing has the root 0.
    """

    ends: Ends
    roots: Floats
    frequencies_hz: Floats
    shapes: Floats
    stresses: Floats
    peak_stress: Floats | None


class IteratedMode(Record):
    """One mode by integral equations. shapes (i + 1, p) begin with the guess; frequencies_hz (i,)."""

    frequencies_hz: Floats
    shapes: Floats


class Estimate(Record):
    """`method` is a key that stays the same from release to release."""

    method: str
    value: float


class Effect(Record):
    """The frequencies of the modes `BeamResult.labels`; None for one that is no longer among the lowest."""

    name: str
    frequencies_hz: tuple[float | None, ...]


class BeamResult(Result):
    """The element model's modes, named at rest and followed by their shapes, beside the classical methods.

    frequencies_hz (speeds, modes); band_hz (2, speeds, modes): least and greatest within the tolerance.
    southwell (modes,): B in f² = f₀² + B n², from the shapes at rest.
    shapes (modes, 4, nodes): at rest, at `node_radius`: the flapwise, edgewise and radial deflections and
    the twist times the half-width, with a peak of 1.
    `plane_hz` (by elements), `iterated` and `rayleigh` (Hz) are for flapwise bending without twist or
    shear, at rest. `southwell_estimates` are for the first mode.
    """

    sections: BeamSections
    labels: tuple[str, ...]
    speeds_rpm: Floats
    frequencies_hz: Floats
    band_hz: Floats | None
    southwell: Floats
    node_radius: Floats
    shapes: Floats
    uniform: UniformBeam
    plane_hz: Floats
    iterated: tuple[IteratedMode, ...]
    rayleigh: tuple[Estimate, ...]
    southwell_estimates: tuple[Estimate, ...]
    effects: tuple[Effect, ...]
