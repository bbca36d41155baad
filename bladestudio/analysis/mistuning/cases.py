"""The built-in cases of mistuning: each gives its quantities as computed, reference and tolerance in %."""

import numpy as np

from bladestudio.analysis.mistuning.spring_mass import SpringMass
from bladestudio.core.progress import Progress
from bladestudio.model.mistuning import Mistuning, Pattern
from bladestudio.model.project import Project
from bladestudio.model.settings import SweepSettings
from bladestudio.study.study import solve

Quantities = dict[str, tuple[float, float, float]]

PATTERN_PERCENT = (
    *(-0.52, -1.87, -1.82, -0.39, -5.01, -0.85, 1.42, 7.62, 2.93, 2.72, 2.77, -4.92),
    *(-8.07, -4.91, 5.93, -6.92, -0.41, 0.43, 1.84, -5.47, 2.39, 3.81, 4.11, 3.92),
)
"""Do Manh Tung's table 4.1, taken as deviations of stiffness."""


def spring_mass() -> Quantities:
    """The dissertation's parameters, against a direct eigensolution of all 48 masses."""
    model = SpringMass(
        blades=24,
        blade_mass=0.00165,
        blade_stiffness=108025,
        disk_mass=0.007,
        disk_stiffness=320,
        coupling_stiffness=155590,
    )
    tuned, mistuned = (
        model.tuned_hz()[:, 0].tolist(),
        model.mistuned_hz(np.array(PATTERN_PERCENT) / 100).tolist(),
    )
    return {
        **{f"nd{nd}_hz": (tuned[nd], hertz, 0.02) for nd, hertz in ((2, 348.1), (6, 883.2), (12, 1098.7))},
        **{
            f"mistuned_mode{n}_hz": (mistuned[n - 1], hertz, 0.02)
            for n, hertz in ((16, 1015.9), (24, 1101.3))
        },
    }


def model_wheel(project: Project, progress: Progress) -> Quantities:
    """The 24-blade wheel under order 5, against a finite-element solution of the whole wheel."""
    pattern = Pattern(quantity="stiffness", unit="percent", values=PATTERN_PERCENT)
    settings = Mistuning(
        patterns=(pattern,),
        order=5,
        from_hz=700,
        to_hz=840,
        loss_factor=0.006,
        force="axial",
        amplitude="tip",
    )
    study = solve(
        project.replace(mistuning=settings, sweep=SweepSettings(to_rpm=0, modes=2)), "mistuning", progress
    )
    return {"amplification": (study.result("mistuning").response.amplitude.amplification, 1.173, 3)}
