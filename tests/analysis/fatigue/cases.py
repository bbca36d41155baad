"""A slender steel bar, spinning and shaken by two orders, whose answers beam theory gives."""

from functools import cache

import numpy as np

import bladestudio as bs
from bladestudio.model.damping import Damping, FamilyDamping
from bladestudio.model.forcing import FourierSeries, HarmonicTerm, LoadStation
from bladestudio.presentation.context import Context
from bladestudio.study.analyses import ANALYSES
from tests import solids

LENGTH, WIDTH, THICKNESS, HUB = 0.2, 0.01, 0.008, 0.6
LIMIT, PSI, TENSILE, RATIO = 300e6, 0.3, 900e6, 0.002
# N = 10⁷ (300 MPa / σ)⁵
DATA = bs.FatigueData(
    endurance=(bs.EndurancePoint(limit=LIMIT),),
    psi=PSI,
    curve=(
        bs.SnPoint(cycles=1e7 / 5**5, amplitude=5 * LIMIT),
        bs.SnPoint(cycles=1e7 / 2**5, amplitude=2 * LIMIT),
    ),
)
STEEL = bs.Material(
    name="Steel",
    density=solids.DENSITY,
    table=(bs.MaterialPoint(young=solids.YOUNG, poisson=0, tensile_strength=TENSILE),),
    fatigue=DATA,
)


def source(name, count, lift):
    """A uniform load of amplitude `lift`, in N/m."""
    stations, terms = (LoadStation(span_percent=0, lift=lift),), (HarmonicTerm(amplitude_percent=100),)
    return bs.Source(name=name, count=count, forcing=FourierSeries(stations=stations, terms=terms))


def damping(ratio):
    return Damping(families=(FamilyDamping(measure="damping_ratio", aerodynamic=ratio),))


def forced(mesh, sources, **sweep):
    return solids.project(mesh).replace(
        blade_part=bs.Part(material=STEEL),
        sweep=bs.SweepSettings(
            **{"to_rpm": 3000, "speed_count": 4, "modes": 4, "prestress": "linear", **sweep}
        ),
        operation=bs.Operation(sources=sources),
        damping=damping(RATIO),
    )


@cache
def bar():
    """It bends about its width, which lies along the axis."""
    mesh = solids.bar(LENGTH, THICKNESS, WIDTH, HUB, counts=(40, 1, 1))
    project = forced(mesh, (source("Struts", 5, 3.0), source("Vanes", 24, 6.0)))
    return bs.solve(project, ["response"])


def edited(study, analysis, material=None, **fields):
    """The result of an analysis after these edits."""
    if material:
        fields["blade_part"] = bs.Part(material=material)
    return bs.solve(study.with_project(study.project.replace(**fields)), [analysis]).result(analysis)


def finding(study, analysis, result):
    return ANALYSES[analysis].finding(result, Context(study.project, {}, "mm"))


def margin_of(result, order, label="1F"):
    (margin,) = [m for m in result.margins if (m.resonance.order, m.resonance.label) == (order, label)]
    return margin


def curvature(share, root=1.875104):
    """Of a cantilever's mode at a share of its length, for a unit tip deflection."""
    x, mix = root * share, (np.cosh(root) + np.cos(root)) / (np.sinh(root) + np.sin(root))
    return (root / LENGTH) ** 2 * (np.cosh(x) + np.cos(x) - mix * (np.sinh(x) + np.sin(x))) / 2


def root_mean(speed_rpm):
    return solids.DENSITY * (speed_rpm * np.pi / 30) ** 2 * ((HUB + LENGTH) ** 2 - HUB**2) / 2
