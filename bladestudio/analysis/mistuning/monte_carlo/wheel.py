"""From the project to the reduced model on which a study runs."""

from collections.abc import Iterator, Sequence

import numpy as np

from bladestudio.analysis.mistuning.case import case_of, require_blades
from bladestudio.analysis.mistuning.model import Deviations, ReducedModel
from bladestudio.analysis.mistuning.monte_carlo.results import Baseline
from bladestudio.analysis.mistuning.monte_carlo.sampling import Judge
from bladestudio.analysis.mistuning.reduction import reduce_wheel, require_moderate
from bladestudio.analysis.mistuning.solution import LEAST_DAMPING, respond
from bladestudio.analysis.modes.results import SweepResult
from bladestudio.core.errors import InputError, SolveError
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


def judge_of(model: ReducedModel, measure: str) -> Judge:
    """Raises unless the tuned wheel has a steady peak to compare with."""
    least = respond(model, model.tuned).least_damping_ratio
    if least <= -LEAST_DAMPING:
        raise SolveError("The tuned wheel flutters, so there is no amplification factor. Add damping.")
    if least < LEAST_DAMPING:
        raise InputError("A mode of the band has no damping. State a loss factor under Mistuning.")
    return Judge.of(model, measure)


def baseline(judge: Judge) -> Baseline:
    model = judge.model
    return Baseline(
        blades=model.blades,
        speed_rpm=model.speed_rpm,
        order=model.order,
        band_hz=model.band_hz,
        measure="stress" if judge.stress else "amplitude",
        tuned_hz=judge.tuned.frequency_hz,
        model_error_percent=100 * model.amplitude_error,
    )


def warnings(judge: Judge) -> Iterator[str]:
    yield from judge.model.warnings
    if not judge.model.band_hz[0] * (1 + 1e-9) < judge.tuned.frequency_hz < judge.model.band_hz[1]:
        yield (
            "The tuned wheel's largest response lies on an end of the band, so the factors do not compare "
            "resonances. Widen the band or change the order, under Mistuning."
        )
