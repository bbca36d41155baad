"""From the project to the reduced model on which a study runs."""

from collections.abc import Sequence

import numpy as np

from bladestudio.analysis.mistuning.case import case_of, require_blades
from bladestudio.analysis.mistuning.model import Deviations, ReducedModel
from bladestudio.analysis.mistuning.reduction import reduce_wheel, require_moderate
from bladestudio.analysis.modes.results import SweepResult
from bladestudio.core.errors import InputError
from bladestudio.core.progress import Progress
from bladestudio.model.project import Project


def tuned(sweep: SweepResult) -> Deviations:
    require_blades(sweep.solid.mesh)
    return Deviations(np.zeros(sweep.solid.mesh.sectors))


def model_for(
    project: Project,
    sweep: SweepResult,
    wheels: Sequence[Deviations],
    extremes: tuple[float, float],
    progress: Progress,
) -> ReducedModel:
    """Checked on `wheels`, and wide enough for any blade within the `extremes` of `Deviations`."""
    try:
        require_moderate(Deviations(np.array(extremes) - 1))
    except InputError:
        raise InputError(
            "The mistuning is too large for the reduced model: a blade's stiffness can deviate by "
            f"{100 * (extremes[0] - 1):+.3g} to {100 * (extremes[1] - 1):+.3g} %. Lower the scatter or the "
            "deviations, and check what the numbers are said to be."
        ) from None
    return reduce_wheel(sweep, case_of(project, sweep, extremes), wheels, extremes, progress).model
