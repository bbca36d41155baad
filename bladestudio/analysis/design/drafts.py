"""A design on the draft mesh, as quickly as it can be had."""

from dataclasses import dataclass

import numpy as np

from bladestudio.analysis.design.designs import judged
from bladestudio.analysis.design.dimensions import DIMENSIONS, as_mapping, with_changes
from bladestudio.analysis.design.meshes import Mesher, at_density
from bladestudio.analysis.modes import sweep as campbell
from bladestudio.analysis.modes.results import SweepResult
from bladestudio.analysis.resonance.results import ResonanceResult
from bladestudio.analysis.structure.results import MeshResult
from bladestudio.analysis.structure.solid import solving
from bladestudio.core.progress import Progress
from bladestudio.model.design import Change
from bladestudio.model.project import Project


@dataclass(frozen=True, eq=False)
class DraftDesign:
    """`project` has the `changes` in it. `mesher` is that of the design that they were made to."""

    changes: tuple[Change, ...]
    project: Project
    mesher: Mesher
    meshed: MeshResult
    sweep: SweepResult
    resonances: ResonanceResult | None
    margin_percent: float | None

    @property
    def warnings(self) -> tuple[str, ...]:
        results = filter(None, (self.meshed, self.sweep, self.resonances))
        return tuple(text for each in results for text in each.warnings)


def first_draft(project: Project, progress: Progress) -> DraftDesign:
    """Of the project as it stands."""
    base = at_density(project, "draft")
    mesher = Mesher(base)
    meshed = mesher.meshed(base)
    with solving():
        sweep = campbell.run(base, meshed, progress)
    return DraftDesign((), base, mesher, meshed, sweep, *judged(base, sweep))


def changed_draft(
    first: DraftDesign, changes: tuple[Change, ...], near: DraftDesign, progress: Progress
) -> DraftDesign:
    """`near` is a draft of the same project. Its modes serve if only the vane count differs."""
    project = with_changes(first.project, as_mapping(changes))
    if same := next((each for each in (near, first) if each.project.geometry == project.geometry), None):
        meshed, sweep = same.meshed, same.sweep
    else:
        meshed = first.mesher.meshed(project)
        with solving():
            sweep = campbell.run(project, meshed, progress)
    return DraftDesign(changes, project, first.mesher, meshed, sweep, *judged(project, sweep))


def estimate(changes: tuple[Change, ...], latest: DraftDesign, other: DraftDesign) -> np.ndarray | None:
    """`SweepResult.frequencies_hz` for these changes, on the straight line through two drafts.

    None unless the three designs differ in the same one dimension of their shape.
    """
    wanted, here, there = map(as_mapping, (changes, latest.changes, other.changes))
    names = [name for name in DIMENSIONS if name != "vane count"]
    ahead, behind = (np.array([each.get(n, 0) - here.get(n, 0) for n in names]) for each in (wanted, there))
    if (
        other.mesher is not latest.mesher
        or np.count_nonzero(ahead) != 1
        or ((ahead != 0) != (behind != 0)).any()
    ):
        return None
    hertz = latest.sweep.frequencies_hz
    return np.asarray(hertz + ahead.sum() / behind.sum() * (other.sweep.frequencies_hz - hertz))
