"""The built-in cases of crack growth."""

from bladestudio.analysis.checks import Quantities, Solver
from bladestudio.analysis.crack.results import ThresholdCurve
from bladestudio.core.progress import Progress
from bladestudio.model.crack import CrackLevel, CrackLife, GrowthLaw
from bladestudio.model.project import Project


def _leading_edge(solve: Solver, stress_mpa: float, length_mm: float) -> ThresholdCurve:
    crack = CrackLife(
        law=GrowthLaw.steel("14Kh17N2"), stress=1e6 * stress_mpa, initial_length=1e-3 * length_mm
    )
    curve: ThresholdCurve = solve(Project(crack=crack), ["crack_curves"]).result("crack_curves").locations[0]
    return curve


def crack(solve: Solver, progress: Progress) -> Quantities:
    """The first rotor blade's leading edge, grown to 15 mm, against quadrature of the printed law."""
    return {
        "threshold_at_1mm_mpa": (_leading_edge(solve, 390, 1).threshold_stress / 1e6, 146.5, 0.1),
        "cycles_390mpa_from_0p1mm": (_leading_edge(solve, 390, 0.1).cycles or 0.0, 160412, 0.1),
        "cycles_220mpa_from_4mm": (_leading_edge(solve, 220, 4).cycles or 0.0, 171336, 0.1),
        "cycles_390mpa_from_4mm": (_leading_edge(solve, 390, 4).cycles or 0.0, 10567, 0.1),
    }


def crack_blocks(solve: Solver, progress: Progress) -> Quantities:
    """The same crack from 1 mm under two levels with delay, against block-by-block quadrature."""
    levels = CrackLevel(stress=250e6, cycles=5000), CrackLevel(stress=150e6, cycles=100_000)
    project = Project(crack=CrackLife(law=GrowthLaw.steel("15Kh12N2VMF"), levels=levels))
    result = solve(project, ["crack_life"]).result("crack_life")
    return {"cycles": (result.growth.life_cycles or 0.0, 20846957, 1)}
