"""The built-in cases of the beam."""

import numpy as np

from bladestudio.analysis.checks import Quantities, Solver
from bladestudio.analysis.classical.beam.results import BeamResult
from bladestudio.core.progress import Progress
from bladestudio.model.beam import BeamSettings, BeamStation
from bladestudio.model.material import Material, Part
from bladestudio.model.project import Project
from bladestudio.model.settings import SweepSettings

_LENGTH, _RIGIDITY, _LINE_MASS = 0.07, 18.0, 0.936
_YOUNG, _DENSITY = 2e11, 7800.0


def _strip(solve: Solver, top_rpm: float) -> BeamResult:
    """Example 1 of Belousov and Frolov, 40 × 3 mm, from the spin axis outwards and flapping along it."""
    section = {"area": _LINE_MASS / _DENSITY, "flap_inertia": _RIGIDITY / _YOUNG, "edge_inertia": 1.6e-8}
    stations = [
        BeamStation(radius=r, torsion_constant=3.43e-10, setting_deg=90, **section) for r in (0, _LENGTH)
    ]
    project = Project(
        blade_part=Part(material=Material.constant("Steel", _YOUNG, 0.3, _DENSITY)),
        sweep=SweepSettings(to_rpm=top_rpm),
        beam=BeamSettings(stations=tuple(stations), modes=10, shear=False),
    )
    result: BeamResult = solve(project, ["beam"]).result("beam")
    return result


def cantilever(solve: Solver, progress: Progress) -> Quantities:
    """Against closed forms."""
    result = _strip(solve, 0)
    tip_load, uniform_load = result.rayleigh
    return {
        "exact_f1_hz": (float(result.uniform.frequencies_hz[0]), 500.81, 0.05),
        "integral_f1_hz": (float(result.iterated[0].frequencies_hz[-1]), 500.81, 0.05),
        "rayleigh_tip_load_hz": (tip_load.value, 508.15, 0.05),
        "rayleigh_uniform_load_hz": (uniform_load.value, 502.81, 0.05),
    }


def rotating_beam(solve: Solver, progress: Progress) -> Quantities:
    """Against Wright, Smith, Thresher and Wang (1982); speeds and frequencies in units of √(EI / m l⁴)."""
    references = {(3, 1): 4.797, (6, 2): 26.809, (12, 1): 13.17, (12, 2): 37.603, (12, 3): 79.615}
    unit_hz = np.sqrt(_RIGIDITY / _LINE_MASS) / _LENGTH**2 / (2 * np.pi)
    results = {speed: _strip(solve, 60 * speed * unit_hz) for speed in (3, 6, 12)}
    quantities = {}
    for (speed, mode), reference in references.items():
        hertz = results[speed].frequencies_hz[-1, results[speed].labels.index(f"{mode}F")]
        quantities[f"speed{speed}_mode{mode}"] = (float(hertz / unit_hz), reference, 0.05)
    return quantities
