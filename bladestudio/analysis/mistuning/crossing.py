"""The worst blade of the stated set at each resonance of the tuned wheel, for the fatigue verdict."""

from collections.abc import Sequence

import numpy as np

from bladestudio.analysis.mistuning import forced
from bladestudio.analysis.mistuning.cantilever import deviations_of, shape_ratios
from bladestudio.analysis.mistuning.case import case_of, leading_blade_mode, require_blades
from bladestudio.analysis.mistuning.reduction import reduce_wheel, require_moderate
from bladestudio.analysis.mistuning.solution import respond
from bladestudio.analysis.modes.results import SweepResult
from bladestudio.analysis.resonance.results import Resonance
from bladestudio.analysis.response.results import Peak
from bladestudio.core.errors import BladeStudioError, InputError
from bladestudio.core.progress import Progress, Ticker, part
from bladestudio.model.blades import Blades, blades_of
from bladestudio.model.mistuning import Mistuning
from bladestudio.model.project import Project

_BESIDE = 0.02


def _worst_blade(
    project: Project,
    sweep: SweepResult,
    blades: Blades,
    ratios: dict[str, np.ndarray],
    row: Resonance,
    progress: Progress,
) -> tuple[float, int]:
    """Round a crossing, or at the very frequency that a near miss is driven at."""
    settings = Mistuning(order=row.order, family=row.mode, speed_rpm=row.speed_rpm)
    deviations, driven = (
        deviations_of(blades, ratios, leading_blade_mode(settings, sweep)),
        row.order * row.speed_rpm / 60,
    )
    require_moderate(deviations)
    low, high = (
        np.sort([driven, row.frequency_hz]) * np.sqrt(deviations.extremes) * (1 - _BESIDE, 1 + _BESIDE)
    )
    project = project.replace(mistuning=settings.replace(from_hz=low, to_hz=high))
    case = case_of(project, sweep, deviations.extremes)
    reduction = reduce_wheel(sweep, case, [deviations], deviations.extremes, progress)
    wheels = [respond(reduction.model, each) for each in (deviations, reduction.model.tuned)]
    if reason := forced.obstacle(*map(forced.stability_of, wheels)):
        raise InputError(reason)
    own, tuned = (
        forced.stress_everywhere(
            reduction, sweep.solid.mesh, each, each.peak(True).frequency_hz if row.crossing else driven
        )
        for each in wheels
    )
    return float(own.max() / tuned.max()), int(own.argmax()) + 1


def worst_blades(
    project: Project, sweep: SweepResult, peaks: Sequence[Peak], progress: Progress
) -> tuple[list[tuple[float, int] | None], list[str]]:
    """For each peak, the largest stress of any blade over the tuned one, and that blade's number from 1.

    It takes the project's own forces and damping, as the tuned response does. Where a peak has an
    amplitude and yet gets None, the list of doubts says why.
    """
    found: list[tuple[float, int] | None] = [None] * len(peaks)
    try:
        require_blades(sweep.solid.mesh)
        blades = blades_of(project.mistuning, sweep.solid.mesh.sectors)
        ratios = shape_ratios(sweep.solid, blades, Ticker(part(progress, 0.0, 0.0)))
    except BladeStudioError as error:
        return found, [f"The stated blades are left out. {error}"]
    moving, doubts = [index for index, peak in enumerate(peaks) if peak.amplitude], []
    for done, index in enumerate(moving):
        row = peaks[index].resonance
        share = part(progress, done / len(moving), (done + 1) / len(moving), f"Mistuned, order {row.order}: ")
        try:
            found[index] = _worst_blade(project, sweep, blades, ratios, row, share)
        except BladeStudioError as error:
            doubts.append(
                f"The stated blades are left out of order {row.order} at {row.speed_rpm:.0f} rpm. {error}"
            )
    more = f"They are left out of {len(doubts) - 2} more resonances."
    return found, doubts if len(doubts) <= 3 else [*doubts[:2], more]
