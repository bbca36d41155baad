"""Automatic detuning: search on the draft mesh, then confirm by the analyses that Solve runs."""

from dataclasses import dataclass

import numpy as np

from bladestudio.analysis.design.designs import SolvedShape
from bladestudio.analysis.design.dimensions import as_mapping, listed, with_changes
from bladestudio.analysis.design.meshes import at_density
from bladestudio.analysis.design.results import Design, DetuningResult, Trial
from bladestudio.analysis.design.search import DetuningSearch, Point
from bladestudio.core.errors import InputError, SolveError
from bladestudio.core.progress import Progress, part
from bladestudio.geometry.curves import mm
from bladestudio.model.design import Change, DetuningLimits
from bladestudio.model.project import Project

_MOST_CONFIRMATIONS = 4
_WORTH_CONFIRMING = 0.9
"""Of the size of a design that has passed."""
_NOTABLE_RIM_CHANGE = 0.02
_MISSES = {
    "in band": "A resonance lies inside an operating band.",
    "margin too small": "A resonance lies within the required margin.",
    "not judged": "The orders reach modes above those that were solved. Solve for more modes.",
}


def _ceilings(limits: DetuningLimits, before: Design) -> np.ndarray:
    """The most mass and the highest stress allowed."""

    def raised(value: float, percent: float | None) -> float:
        return np.inf if percent is None or not value else value * (1 + percent / 100)

    stress = min(raised(before.peak_stress, limits.stress_rise_percent), limits.stress_limit or np.inf)
    return np.array([raised(before.mass, limits.mass_rise_percent), stress])


def _shortfalls(design: Design, ceilings: np.ndarray) -> tuple[str, ...]:
    excesses = np.array([design.mass, design.peak_stress]) / ceilings - 1
    return (
        *([_MISSES[design.verdict]] if design.verdict != "clear" else []),
        *(
            f"The {name} is {100 * excess:.2g} % above its limit."
            for name, excess in zip(("mass", "peak static stress"), excesses, strict=True)
            if excess > 1e-9
        ),
    )


def _rim_warnings(*old_and_new: Project) -> list[str]:
    """The rim's width is in no list of changes, but may be what moves a mode."""
    disks = (getattr(project.geometry, "disk", None) for project in old_and_new)
    widths = [disk.profile[-1].back - disk.profile[-1].front for disk in disks if disk]
    if not widths or abs(widths[1] / widths[0] - 1) < _NOTABLE_RIM_CHANGE:
        return []
    return [f"The rim follows the blade's root, so its width goes from {mm(widths[0])} to {mm(widths[1])}."]


@dataclass(frozen=True)
class _Candidate:
    """`distance` is the design's size, plus the search's weight of what it misses."""

    changes: tuple[Change, ...]
    design: Design
    shortfalls: tuple[str, ...]
    distance: float


def run(project: Project, progress: Progress) -> DetuningResult:
    density = "fine" if project.mesh.density == "fine" else "normal"
    real = at_density(project, density)
    solved = SolvedShape.of(real, part(progress, 0.0, 0.25, "Present design: "))
    before = solved.design(real)
    if before.resonances and not before.resonances.complete:
        raise InputError(before.resonances.warnings[0])
    ceilings = _ceilings(project.detuning.limits, before)
    best, steps = _Candidate((), before, _shortfalls(before, ceilings), np.inf), []
    warnings: list[str] = []
    if best.shortfalls:
        search = DetuningSearch(project, solved, ceilings, part(progress, 0.25, 0.3, "Draft mesh: "))
        best = _Candidate((), before, best.shortfalls, search.merit(search.start))
        best, warnings = _improved(best, search, real, solved, ceilings, part(progress, 0.3, 1.0))
        steps = [
            Trial(changes=listed(changes), design=point.solved.design(with_changes(project, changes)))
            if isinstance(point, Point)
            else Trial(changes=listed(changes), fault=point)
            for changes, point in search.tried
        ]
        warnings += [
            f"The search could not always vary the {name}: the least change of it needed another layout of "
            "the mesh. Try it in a design sweep."
            for name in sorted(search.stuck)
        ]
        warnings += _rim_warnings(project, with_changes(project, as_mapping(best.changes)))
        if best.shortfalls and search.lacks_modes():
            warnings.append(
                "Some designs within the bounds were ruled out because their orders reach the highest mode "
                "that was solved. Solve for more modes."
            )
    return DetuningResult(
        found=not best.shortfalls,
        changes=best.changes,
        density=density,
        before=before,
        after=best.design,
        shortfalls=best.shortfalls,
        steps=tuple(steps),
        warnings=(*warnings, *best.design.warnings),
    )


def _improved(
    best: _Candidate,
    search: DetuningSearch,
    real: Project,
    unchanged: SolvedShape,
    ceilings: np.ndarray,
    progress: Progress,
) -> tuple[_Candidate, list[str]]:
    """Each confirmation tells the search how far the draft mesh errs there, to either side."""
    seen = [search.start]
    for attempt in range(_MOST_CONFIRMATIONS):
        share = part(progress, 1 - 0.25**attempt, 1 - 0.25 ** (attempt + 1))
        point = search.descend(part(share, 0.0, 0.6))
        # Where no design passes, a second confirmation would only polish the nearest one.
        if point in seen or (attempt and search.shortfall(point)):
            break
        if not best.shortfalls and search.merit(point) > _WORTH_CONFIRMING * best.distance:
            break
        seen.append(point)
        changes = search.changes(point.shares, point.vanes)
        changed, confirming = with_changes(real, changes), part(share, 0.6, 1.0, "Confirming: ")
        try:
            solved = SolvedShape.of(changed, confirming) if point.shares.any() else unchanged
        except (InputError, SolveError) as error:
            return best, [f"A design of the search could not be confirmed. {error}"]
        search.calibrate(point, solved)
        design = solved.design(changed)
        candidate = _Candidate(listed(changes), design, _shortfalls(design, ceilings), search.merit(point))
        best = min(best, candidate, key=lambda each: (bool(each.shortfalls), each.distance))
    return best, []
