"""Resonance analysis of bladed disks.

The names in `__all__` are the public interface, and the reference manual lists them. Every submodule
is private. Names are imported on first use, so that the command line starts quickly.
"""

from importlib import import_module
from typing import Any

__version__ = "0.2.0"

_HOMES = {
    "core.errors": "BladeStudioError Cancelled InputError SolveError",
    "model.material": "DirectionalPoint Material MaterialPoint Orientation Part",
    "model.loads": "GasLoad GasStation Loads SpeedLaw SpeedPoint TemperatureField TemperatureStation",
    "model.shroud": "Shroud",
    "model.wheel": "Disk DiskStation MeshSettings Section SectionBlade TipCrop Wheel",
    "model.settings": "Band Operation Source StaticSettings SweepSettings",
    "model.forcing": "FourierSeries HarmonicTerm LoadStation PartialAdmission PointForce PointForces "
    "PressureField Pressures Profile Wakes",
    "model.damping": "Damping DiameterDamping FamilyDamping",
    "model.endurance": "EndurancePoint FatigueData SnPoint",
    "model.fatigue": "Duty Dwell FatigueSettings StrengthFactors Transit",
    "model.gauges": "Gauge GaugePeak GaugeTest",
    "analysis.correlation.reader": "read_gauge_peaks",
    "model.response": "ResponseSettings",
    "model.mistuning": "Mistuning Pattern",
    "analysis.mistuning.reader": "read_mistuning",
    "analysis.mistuning.lowest": "mistuned_frequencies",
    "analysis.mistuning.spring_mass": "SpringMass fit_spring_mass",
    "model.mistuning_studies": "BladeOrder Identification Imitation IntentionalPattern MeasuredBlade "
    "MeasuredModes MistuningStudies MonteCarlo WorstPattern",
    "core.pool": "on_cluster",
    "analysis.mistuning.blade_readers": "read_blade_set read_measured_modes",
    "model.beam": "BeamSettings BeamStation",
    "model.disk_alone": "DiskAlone",
    "model.damping_tools": "DampingTools Decay DecayRecord FrictionDamper HysteresisLoop LiftCurve LiftPoint "
    "ResonanceCurve SolvedMode TypedMode",
    "analysis.damping.readers": "read_decay read_loop read_resonance_curve",
    "model.shrouded_ring": "ShroudedRing",
    "model.crack": "CrackLevel CrackLife CrackPoint DefectTest GrowthData GrowthDelay GrowthLaw GrowthRate "
    "GrowthReading",
    "model.crack_shapes": "BladeCrack EdgeCrack FactorPoint SurfaceCrack TabledCrack",
    "analysis.crack.reader": "read_crack_growth",
    "model.rotor": "Bearing Rotor RotorJoint RotorPart ShaftSegment",
    "model.balancing": "Balancing CorrectionPlanes CriticalSpeed JointErrors MeasuredRotor RotorBatch "
    "RotorModes ShapePoint",
    "analysis.balancing.reader": "read_rotor_batch",
    "model.design": "Bound ChosenMode DesignSweep Detuning DetuningLimits Parameter SavedDesign",
    "analysis.design.dimensions": "saved_design with_changes",
    "model.project": "Project",
    "model.signatures": "Signatures",
    "geometry.presets": "fitted_disk flat_wheel",
    "study.study": "Study solve",
    "analysis.modes.frequencies": "natural_frequencies",
    "analysis.modes.shapes": "frequencies_at modal_stress mode_at",
    "analysis.response.motion": "order_motion peak_motion",
    "analysis.response.frequency": "frequency_response",
    "analysis.response.passage": "passage",
    "analysis.structure.stress": "von_mises",
    "study.verification": "verify",
    "study.project_file": "load_study save_study",
    "analysis.response.readers": "read_pressures read_profile",
    "study.examples": "examples",
    "formats.materials": "find_material library_materials",
    "geometry.blade.airfoils": "with_airfoil",
    "formats.blades.reader": "read_airfoil read_blade",
    "formats.mesh_import": "read_mesh",
    "export.vtu_results": "export_vtu",
    "export.deck.writer": "write_deck",
    "export.report.writing": "write_report",
}
_MODULES = {name: module for module, names in _HOMES.items() for name in names.split()}

__all__ = sorted(_MODULES)


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'bladestudio' has no attribute '{name}'")
    return getattr(import_module(f"bladestudio.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
