"""The results of the design tools. SI unless a name says otherwise."""

from typing import Literal

import numpy as np

from bladestudio.analysis.resonance.results import ResonanceResult
from bladestudio.analysis.result import Result
from bladestudio.model.base import Floats, Integers, Record
from bladestudio.model.design import Change, ChosenMode, Dimension, Parameter
from bladestudio.model.mesh import SectorMesh

Verdict = Literal["in band", "margin too small", "not judged", "clear"]


class SensitivityResult(Result):
    """`hz_per_unit` (dimensions, nodal diameters, modes) is per percent, or per degree of stagger.

    `frequencies_hz` and `labels` are (nodal diameters, modes). `mass_percent` (dimensions,) is the
    wheel's gain in mass for the same unit.
    """

    speed_rpm: float
    dimensions: tuple[Dimension, ...]
    nodal_diameters: tuple[int | None, ...]
    frequencies_hz: Floats
    labels: tuple[tuple[str, ...], ...]
    hz_per_unit: Floats
    mass_percent: Floats


def percent_rates(result: SensitivityResult) -> np.ndarray:
    """(dimensions, nodal diameters, modes): percent of frequency per unit; 0 for a rigid body's modes."""
    return np.asarray(
        100 * result.hz_per_unit / np.where(result.frequencies_hz > 0, result.frequencies_hz, np.inf)
    )


class MetalMap(Result):
    """`hz_per_kg` (n,): how the frequency moves with a thin layer of metal at each node, on every blade.

    It has a meaning at the `surface` nodes alone, and is 0 elsewhere.
    """

    mesh: SectorMesh
    mode: ChosenMode
    label: str
    frequency_hz: float
    surface: Integers
    hz_per_kg: Floats


class Design(Record):
    """A solved design. `margin_percent` is its least margin in speed or frequency; None without bands.

    `frequencies_hz` and `labels` (nodal diameters, modes) hold at `speed_rpm`, and `campbell_hz`
    (nodal diameters, speeds, modes) at `speeds_rpm`. `peak_stress` is von Mises's, at the static speed.
    """

    verdict: Verdict
    margin_percent: float | None
    resonances: ResonanceResult | None
    mass: float
    peak_stress: float
    speed_rpm: float
    nodal_diameters: tuple[int | None, ...]
    frequencies_hz: Floats
    labels: tuple[tuple[str, ...], ...]
    speeds_rpm: Floats
    campbell_hz: Floats
    warnings: tuple[str, ...]


class Trial(Record):
    """A design by its `changes` or its `name`; or the `fault` for which it could not be solved."""

    name: str = ""
    changes: tuple[Change, ...] = ()
    design: Design | None = None
    fault: str = ""


class DesignSweepResult(Result):
    """`trials` run through the last parameter's values fastest."""

    parameters: tuple[Parameter, ...]
    density: str
    trials: tuple[Trial, ...]


class ComparisonResult(Result):
    """The present design, then the saved ones."""

    trials: tuple[Trial, ...]


class DetuningResult(Result):
    """`before` and `after` were solved on the mesh `density`, as Solve would; `steps` on the draft mesh.

    `after` is clear and within the limits if `found`. Otherwise it is the nearest design that was met,
    and `shortfalls` say what it misses.
    """

    found: bool
    changes: tuple[Change, ...]
    density: str
    before: Design
    after: Design
    shortfalls: tuple[str, ...]
    steps: tuple[Trial, ...]
