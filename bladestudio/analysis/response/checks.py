"""The built-in case of forced response."""

from bladestudio.analysis.checks import Quantities, Solver
from bladestudio.analysis.modes.checks import model_wheel
from bladestudio.analysis.response.frequency import frequency_response
from bladestudio.core.progress import Progress
from bladestudio.model.damping import Damping, FamilyDamping
from bladestudio.model.forcing import PointForce, PointForces
from bladestudio.model.settings import Operation, Source, SweepSettings


def wheel24_forced(solve: Solver, progress: Progress) -> Quantities:
    """1 N along the axis at the middle of each tip, in order 5, against a whole-wheel solution."""
    source = Source(count=5, forcing=PointForces(forces=(PointForce(x=0.096, force_z=1),)))
    project = model_wheel().replace(
        sweep=SweepSettings(to_rpm=0, modes=2),
        operation=Operation(sources=(source,)),
        damping=Damping(families=(FamilyDamping(measure="loss_factor", material=0.006),)),
    )
    swept = frequency_response(solve(project, ["response"]), 5, 0, 700, 840)
    return {"peak_mm": (1e3 * float(swept.amplitude.max()), 3.058, 4)}
