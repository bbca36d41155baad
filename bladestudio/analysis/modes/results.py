"""The results of the sweep and of its convergence check. SI unless a name says otherwise."""

from typing import Literal

from bladestudio.analysis.result import Result
from bladestudio.analysis.structure.results import Solid
from bladestudio.model.base import Floats, Integers, Numbers, Record
from bladestudio.model.settings import Prestress

RIGID = "rigid body"
"""The label of such a mode."""
Wave = Literal["backward", "forward", "standing"]


class DiameterModel(Record):
    """The small model of one nodal diameter, in q coordinates in which the mass is the identity.

    coefficients (m, q) turn them into those of `SweepResult.basis`. stiffness (samples, q, q) holds at
    `SweepResult.sample_rpm`; so does blade_share, whose quadratic form gives the blade's share of a
    mode's strain energy. participation (blade modes, q) gives the root
    of twice the strain energy in each mode of the clamped blade. Coriolis forces would add
    Ω xᴴ gyroscopic x to the angular frequency of the backward wave x. The lowest `rigid` modes are
    those of a rigid body.
    """

    coefficients: Numbers
    stiffness: Numbers
    blade_share: Numbers
    participation: Numbers
    gyroscopic: Numbers
    rigid: int


class SweepResult(Result):
    """Modes of d nodal diameters at s speeds.

    nodal_diameters: (None,) for a model that is not cyclic. With Coriolis forces a positive one is the
    backward wave, and the forward waves follow as negative ones.
    frequencies_hz, blade_share (0 to 1), labels: (d, s, modes), in rising order of frequency.
    waves: likewise, which way each mode runs; None without Coriolis forces.
    branches (d, s, modes): [i, j, b] is the index of the mode that branch b, followed by its shape, is
    at speed j. match (d, s - 1, modes): each branch's modal assurance from one speed to the next.
    The other fields give the modes at any speed of the range; see `analysis.modes.shapes` and
    `fem.solvers.reduced.Pencil`. With `logarithmic`, the harmonics hold the logarithm of the stiffness.
    """

    solid: Solid
    prestress: Prestress
    method: Literal["fast", "plain"]
    coriolis: bool
    speeds_rpm: Floats
    nodal_diameters: tuple[int | None, ...]
    frequencies_hz: Floats
    blade_share: Floats
    labels: tuple[tuple[tuple[str, ...], ...], ...]
    waves: tuple[tuple[tuple[str, ...], ...], ...] | None
    branches: Integers
    match: Floats
    error_estimate: float
    sample_rpm: Floats
    knee_rpm: float
    logarithmic: bool
    shift: float
    noise: float
    sample_displacement: Numbers
    basis: Numbers
    harmonics: tuple[DiameterModel, ...]
    blade_mode_labels: tuple[str, ...]

    def covers(self, speed_rpm: float) -> bool:
        return bool(self.speeds_rpm[0] <= speed_rpm <= self.speeds_rpm[-1])


class EngineOrder(Record):
    """An order, the sources that make it, and the nodal diameter that it excites."""

    order: int
    sources: tuple[str, ...]
    nodal_diameter: int | None


class ConvergenceResult(Result):
    """Frequencies (d, s, modes) on the project's mesh and on a finer one, at the ends of the sweep."""

    speeds_rpm: Floats
    nodal_diameters: tuple[int | None, ...]
    unknowns: int
    finer_unknowns: int
    frequencies_hz: Floats
    finer_frequencies_hz: Floats
    largest_change_percent: float
