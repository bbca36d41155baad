"""The analyses: what each needs, which inputs it depends on, and the function that answers it."""

from dataclasses import replace

from bladestudio.analysis.balancing import entry as balancing
from bladestudio.analysis.classical.beam import entry as beam
from bladestudio.analysis.classical.beam.results import BeamResult
from bladestudio.analysis.classical.disk import entry as disk
from bladestudio.analysis.classical.disk.results import ElasticityResult, PlateResult
from bladestudio.analysis.classical.ring import entry as ring
from bladestudio.analysis.classical.ring.results import RingResult
from bladestudio.analysis.correlation import gauges
from bladestudio.analysis.correlation.results import GaugeResult
from bladestudio.analysis.crack import entry as crack
from bladestudio.analysis.damping.entry import DAMPING_TOOLS
from bladestudio.analysis.declaration import Analysis
from bladestudio.analysis.design import entry as detuning
from bladestudio.analysis.fatigue import allowables, life, verdict
from bladestudio.analysis.fatigue.results import AllowableResult, FatigueResult, LifeResult
from bladestudio.analysis.mistuning import entry as mistuning
from bladestudio.analysis.mistuning.monte_carlo import entry as scatter
from bladestudio.analysis.mistuning.monte_carlo.results import MonteCarloResult
from bladestudio.analysis.mistuning.results import MistuningResult
from bladestudio.analysis.mistuning.studies.entry import TOOLS
from bladestudio.analysis.modes import convergence
from bladestudio.analysis.modes import sweep as campbell
from bladestudio.analysis.modes.results import ConvergenceResult, SweepResult
from bladestudio.analysis.resonance import search as resonances
from bladestudio.analysis.resonance.results import ResonanceResult
from bladestudio.analysis.response import steady
from bladestudio.analysis.response.results import ResponseResult
from bladestudio.analysis.static import equilibrium as static
from bladestudio.analysis.static.results import StaticResult
from bladestudio.analysis.structure import load_case, meshing, results
from bladestudio.model.project import Project

_FORCED = ("modes", "resonances", "response")

ANALYSES = {
    analysis.name: analysis
    for analysis in (
        Analysis("mesh", "Mesh", results.MeshResult, meshing.run, meshing.inputs, (), meshing.lacks),
        Analysis(
            "static",
            "Static stress",
            StaticResult,
            static.run,
            static.inputs,
            ("mesh",),
            load_case.lacks,
            effort=3,
        ),
        Analysis(
            "modes",
            "Modes",
            SweepResult,
            campbell.run,
            campbell.inputs,
            ("mesh",),
            load_case.lacks,
            effort=20,
        ),
        Analysis(
            "resonances",
            "Resonances",
            ResonanceResult,
            resonances.run,
            resonances.inputs,
            ("modes",),
            resonances.lacks,
        ),
        Analysis(
            "response",
            "Forced response",
            ResponseResult,
            steady.run,
            steady.inputs,
            ("modes", "resonances"),
            steady.lacks,
            effort=3,
        ),
        Analysis("fatigue", "Fatigue", FatigueResult, verdict.run, verdict.inputs, _FORCED),
        Analysis("life", "Life", LifeResult, life.run, life.inputs, _FORCED, life.lacks),
        Analysis(
            "allowables",
            "Allowable amplitudes",
            AllowableResult,
            allowables.run,
            allowables.inputs,
            ("modes",),
            allowables.lacks,
            effort=2,
        ),
        Analysis("gauges", "Test data", GaugeResult, gauges.run, gauges.inputs, ("modes",), gauges.lacks),
        Analysis(
            "mistuning",
            "Mistuning",
            MistuningResult,
            mistuning.run,
            mistuning.inputs,
            ("modes",),
            mistuning.lacks,
            effort=8,
        ),
        Analysis(
            "monte_carlo",
            "Monte Carlo",
            MonteCarloResult,
            scatter.run,
            scatter.inputs,
            ("modes",),
            scatter.lacks,
            effort=40,
        ),
        Analysis("beam", "Beam blade", BeamResult, beam.run, beam.inputs, (), beam.lacks),
        *(replace(Analysis(*tool), effort=30) for tool in TOOLS),
        Analysis("disk_rings", "Disk by rings", PlateResult, disk.run_rings, disk.inputs, (), disk.lacks),
        Analysis(
            "disk_elasticity",
            "Disk by elasticity",
            ElasticityResult,
            disk.run_elasticity,
            disk.inputs,
            lacks=disk.lacks,
        ),
        *(Analysis(*tool) for tool in DAMPING_TOOLS),
        Analysis(
            "convergence",
            "Mesh convergence",
            ConvergenceResult,
            convergence.run,
            convergence.inputs,
            ("mesh",),
            convergence.lacks,
            effort=60,
        ),
        Analysis("shrouded_ring", "Shrouded ring", RingResult, ring.run, ring.inputs, (), ring.lacks),
        *crack.ANALYSES,
        *balancing.ANALYSES,
        *detuning.ANALYSES,
    )
}

DEFAULT_ANALYSES = ("mesh", "static", "modes", "resonances", "response", "fatigue")
_SIDE_ANALYSES = ("life", "allowables", "gauges", "mistuning")


def usual_analyses(project: Project) -> list[str]:
    """The default ones, and those side questions whose inputs are stated: nobody is asked for the others."""
    return [*DEFAULT_ANALYSES, *(name for name in _SIDE_ANALYSES if not ANALYSES[name].missing(project))]
