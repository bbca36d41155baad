"""The built-in cases of mistuning."""

import numpy as np

from bladestudio.analysis.checks import Quantities, Solver
from bladestudio.analysis.mistuning.spring_mass import SpringMass
from bladestudio.analysis.modes.checks import model_wheel
from bladestudio.core.progress import Progress
from bladestudio.model.mistuning import Mistuning, Pattern
from bladestudio.model.settings import SweepSettings

_PATTERN_PERCENT = (
    -0.52, -1.87, -1.82, -0.39, -5.01, -0.85, 1.42, 7.62, 2.93, 2.72, 2.77, -4.92,
    -8.07, -4.91, 5.93, -6.92, -0.41, 0.43, 1.84, -5.47, 2.39, 3.81, 4.11, 3.92,
)  # fmt: skip
"""Do Manh Tung's table 4.1, taken as deviations of stiffness."""


def spring_mass(solve: Solver, progress: Progress) -> Quantities:
    """The dissertation's parameters, against a direct eigensolution of all 48 masses."""
    model = SpringMass(
        blades=24,
        blade_mass=0.00165,
        blade_stiffness=108025,
        disk_mass=0.007,
        disk_stiffness=320,
        coupling_stiffness=155590,
    )
    tuned = model.tuned_hz()[:, 0].tolist()
    mistuned = model.mistuned_hz(np.array(_PATTERN_PERCENT) / 100).tolist()
    return {
        "nd2_hz": (tuned[2], 348.1, 0.02),
        "nd6_hz": (tuned[6], 883.2, 0.02),
        "nd12_hz": (tuned[12], 1098.7, 0.02),
        "mistuned_mode16_hz": (mistuned[15], 1015.9, 0.02),
        "mistuned_mode24_hz": (mistuned[23], 1101.3, 0.02),
    }


def wheel24_mistuned(solve: Solver, progress: Progress) -> Quantities:
    """The 24-blade wheel under order 5, against a finite-element solution of the whole wheel."""
    pattern = Pattern(quantity="stiffness", unit="percent", values=_PATTERN_PERCENT)
    settings = Mistuning(
        patterns=(pattern,),
        order=5,
        from_hz=700,
        to_hz=840,
        loss_factor=0.006,
        force="axial",
        amplitude="tip",
    )
    project = model_wheel().replace(mistuning=settings, sweep=SweepSettings(to_rpm=0, modes=2))
    result = solve(project, ["mistuning"]).result("mistuning")
    return {"amplification": (result.response.amplitude.amplification, 1.173, 3)}
